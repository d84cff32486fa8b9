//! Files on the user's computer, read a slice at a time.

use std::io;

use diskloupe::Source;
use js_sys::Uint8Array;
use web_sys::{Blob, File, FileReaderSync};

use crate::text::quoted;

pub struct FileSource {
    file: File,
    size: u64,
}

impl FileSource {
    pub fn new(file: File) -> Self {
        // Asked once, since a browser may report a new size after the file has changed.
        Self { size: file.size() as u64, file }
    }

    pub fn slice(&self, offset: u64, length: u64) -> io::Result<Blob> {
        self.file
            .slice_with_f64_and_f64(offset as f64, (offset + length) as f64)
            .map_err(|_| self.unreadable())
    }

    pub fn read_all(&self) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; usize::try_from(self.size).map_err(io::Error::other)?];
        self.read_at(0, &mut bytes)?;
        Ok(bytes)
    }

    /// A download made of slices of a changed file fails without a word, so this asks beforehand.
    pub fn require_unchanged(&self) -> io::Result<()> {
        self.size.checked_sub(1).map_or(Ok(()), |last| self.read_at(last, &mut [0]))
    }

    fn unreadable(&self) -> io::Error {
        io::Error::other(format!(
            "{} has changed or gone since you chose it, and the browser will not read it any more. \
             Choose the file again to go on",
            quoted(&self.file.name())
        ))
    }
}

impl Source for FileSource {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        // Each read is a round trip to the browser, however little it asks for.
        if buffer.is_empty() {
            return Ok(());
        }
        let slice = self.slice(offset, buffer.len() as u64)?;
        let read = FileReaderSync::new().and_then(|reader| reader.read_as_array_buffer(&slice));
        match read.map(|bytes| Uint8Array::new(&bytes)) {
            Ok(bytes) if bytes.length() as usize == buffer.len() => {
                bytes.copy_to(buffer);
                Ok(())
            }
            _ => Err(self.unreadable()),
        }
    }
}
