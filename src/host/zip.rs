//! Extracted files as one zip archive.

use super::Destination;
use crate::io::{Sink, SinkWriter, Source, copy};
use crate::model::{Result, Timestamp};
use std::io::{self, Write};
use zip::write::{SimpleFileOptions, StreamWriter};
use zip::{CompressionMethod, DateTime, ZipWriter};

/// Files are stored, not compressed: the archive only goes to the user's own disk.
pub(crate) struct ZipDestination<'a> {
    writer: ZipWriter<StreamWriter<SinkWriter<'a>>>,
    written: &'a dyn Fn(u64) -> Result<()>,
}

impl<'a> ZipDestination<'a> {
    /// `written` hears of each piece of content, and may cancel.
    pub(crate) fn new(sink: &'a mut dyn Sink, written: &'a dyn Fn(u64) -> Result<()>) -> Self {
        Self { writer: ZipWriter::new_stream(SinkWriter(sink)), written }
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        self.writer.finish()?;
        Ok(())
    }
}

fn options(modified: Option<Timestamp>) -> SimpleFileOptions {
    // A zip cannot hold a date before 1980, so those become its first day.
    let date =
        modified.map(Timestamp::parts).and_then(|(year, [month, day, hour, minute, second])| {
            DateTime::from_date_and_time(year.try_into().ok()?, month, day, hour, minute, second)
                .ok()
        });
    SimpleFileOptions::default()
        .compression_method(CompressionMethod::Stored)
        .last_modified_time(date.unwrap_or_default())
}

impl Destination for ZipDestination<'_> {
    fn folder(&mut self, path: &[String], modified: Option<Timestamp>) -> io::Result<()> {
        Ok(self.writer.add_directory(path.join("/"), options(modified))?)
    }

    fn file(
        &mut self,
        path: &[String],
        modified: Option<Timestamp>,
        content: &dyn Source,
    ) -> io::Result<()> {
        let large = content.size() >= u32::MAX.into();
        self.writer.start_file(path.join("/"), options(modified).large_file(large))?;
        copy(content, self)
    }

    fn keeps_date(&self, _: Timestamp) -> bool {
        false
    }
}

impl Sink for ZipDestination<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        (self.written)(bytes.len() as u64).map_err(io::Error::other)?;
        self.writer.write_all(bytes)
    }
}
