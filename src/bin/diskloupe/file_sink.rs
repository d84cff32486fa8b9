//! The host's files and streams as sinks.

use diskloupe::{Sink, Source, copy};
use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};

/// Fills a new, empty file. Zeros become holes.
pub fn fill(file: &File, content: &dyn Source) -> io::Result<()> {
    let mut sink = FileSink { file, position: 0, written: 0 };
    copy(content, &mut sink)?;
    if sink.written < sink.position { file.set_len(sink.position) } else { Ok(()) }
}

struct FileSink<'a> {
    file: &'a File,
    position: u64,
    /// Where the last write ended, which is where the host's own position stands.
    written: u64,
}

impl Sink for FileSink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.written != self.position {
            self.file.seek(SeekFrom::Start(self.position))?;
        }
        self.file.write_all(bytes)?;
        self.position += bytes.len() as u64;
        self.written = self.position;
        Ok(())
    }

    fn zeros(&mut self, length: u64) -> io::Result<()> {
        self.position += length;
        Ok(())
    }

    /// Lets the kernel copy, or on some file systems share, the range. If that fails for any
    /// reason, plain reads and writes do the range over, and theirs is the error to report.
    #[cfg(target_os = "linux")]
    fn link(&mut self, source: &dyn Source, mut offset: u64, length: u64) -> io::Result<bool> {
        use crate::file_source::{ImageFile, LazyFile};
        let (source, end, mut position): (&dyn std::any::Any, _, _) =
            (source, self.position + length, self.position);
        let mut copy_from = |from: &File| {
            while position < end {
                let left = usize::try_from(end - position).unwrap_or(usize::MAX);
                let (offset, position) = (Some(&mut offset), Some(&mut position));
                if rustix::fs::copy_file_range(from, offset, self.file, position, left)? == 0 {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Ok(())
        };
        let copied = match (source.downcast_ref::<ImageFile>(), source.downcast_ref::<LazyFile>()) {
            (Some(image), _) => copy_from(&image.file).is_ok(),
            (_, Some(added)) => added.with_file(copy_from).is_ok(),
            _ => false,
        };
        if copied {
            self.position = end;
        }
        Ok(copied)
    }
}

/// Sends bytes to any stream.
pub struct Stream<W>(pub W);

impl<W: Write> Sink for Stream<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)
    }
}
