//! Extracted files as one zip archive.

use super::Destination;
use crate::io::{Sink, Source, copy};
use crate::model::{Result, Timestamp};
use std::cell::Cell;
use std::io::{self, Write};
use std::rc::{Rc, Weak};
use zip::write::{SimpleFileOptions, StreamWriter};
use zip::{CompressionMethod, DateTime, ZipWriter};

type Failure = Cell<Option<io::Error>>;

/// A `ZipWriter` that is dropped ends its archive, and prints to stderr if it cannot. So it is never
/// told of a failure, and what it writes after one, or after the work was given up, goes nowhere.
struct Outlet<'a> {
    sink: &'a mut dyn Sink,
    failure: Weak<Failure>,
}

impl Write for Outlet<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(failure) = self.failure.upgrade()
            && let Err(error) = self.sink.write(bytes)
        {
            failure.set(Some(error));
            self.failure = Weak::new();
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Files are stored, not compressed: the archive only goes to the user's own disk.
pub(crate) struct ZipDestination<'a> {
    /// Comes first, so that it is dropped before the writer and shuts the [`Outlet`].
    failure: Rc<Failure>,
    writer: ZipWriter<StreamWriter<Outlet<'a>>>,
    written: &'a dyn Fn(u64) -> Result<()>,
}

impl<'a> ZipDestination<'a> {
    /// `written` hears of each piece of content, and may cancel.
    pub(crate) fn new(sink: &'a mut dyn Sink, written: &'a dyn Fn(u64) -> Result<()>) -> Self {
        let failure = Rc::default();
        let writer = ZipWriter::new_stream(Outlet { sink, failure: Rc::downgrade(&failure) });
        Self { failure, writer, written }
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        self.writer.finish()?;
        report(&self.failure)
    }
}

fn report(failure: &Failure) -> io::Result<()> {
    failure.take().map_or(Ok(()), Err)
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
        self.writer.add_directory(path.join("/"), options(modified))?;
        report(&self.failure)
    }

    fn file(
        &mut self,
        path: &[String],
        modified: Option<Timestamp>,
        content: &dyn Source,
    ) -> io::Result<()> {
        let large = content.size() >= u32::MAX.into();
        self.writer.start_file(path.join("/"), options(modified).large_file(large))?;
        report(&self.failure)?;
        copy(content, self)
    }

    fn keeps_date(&self, _: Timestamp) -> bool {
        false
    }
}

impl Sink for ZipDestination<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        (self.written)(bytes.len() as u64).map_err(io::Error::other)?;
        self.writer.write_all(bytes)?;
        report(&self.failure)
    }
}
