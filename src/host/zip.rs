//! Extracted files as one zip archive.

use super::Destination;
use crate::io::{Sink, SinkWriter, Source, copy};
use crate::model::{Job, Timestamp};
use std::io::{self, Write};
use zip::write::{SimpleFileOptions, StreamWriter};
use zip::{CompressionMethod, DateTime, ZipWriter};

/// Files are stored, not compressed: the archive only goes to the user's own disk.
pub(crate) struct ZipDestination<'a> {
    writer: ZipWriter<StreamWriter<SinkWriter<'a>>>,
    job: Job<'a>,
    written: u64,
    total: u64,
}

impl<'a> ZipDestination<'a> {
    /// `total` is about how many bytes of content will follow, for the sake of progress.
    pub(crate) fn new(sink: &'a mut dyn Sink, job: Job<'a>, total: u64) -> Self {
        Self { writer: ZipWriter::new_stream(SinkWriter(sink)), job, written: 0, total }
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
        self.written += bytes.len() as u64;
        self.job.step(self.written.min(self.total), self.total).map_err(io::Error::other)?;
        self.writer.write_all(bytes)
    }
}
