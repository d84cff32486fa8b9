//! Hands the journal over as blobs, which the page stores without reading them.

use diskloupe::{Disk, Outcome, Sink};
use js_sys::Uint8Array;
use web_sys::{Blob, File, FileReaderSync};

use super::sink::BlobSink;
use crate::failure::Result;

pub fn write(disk: &Disk, step: usize) -> Result<((), Blob)> {
    let mut sink = BlobSink::default();
    sink.write(&disk.journal_part(step)?)?;
    Ok(((), sink.finish()?))
}

pub fn labels(disk: &Disk, parts: Vec<File>) -> Result<Vec<String>> {
    Ok(disk.journal_labels(&read(parts)?)?)
}

pub fn replay(disk: &mut Disk, parts: Vec<File>) -> Result<Outcome> {
    disk.replay(&read(parts)?)?;
    Ok(Outcome::default())
}

fn read(parts: Vec<File>) -> Result<Vec<u8>> {
    let whole = Blob::new_with_blob_sequence(&js_sys::Array::from_iter(parts))?;
    Ok(Uint8Array::new(&FileReaderSync::new()?.read_as_array_buffer(&whole)?.into()).to_vec())
}
