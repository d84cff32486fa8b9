//! Builds a download as a `Blob` of parts, so that its bytes are never all in the worker's memory.

use std::any::Any;
use std::io;

use diskloupe::{Sink, Source};
use js_sys::{Array, Uint8Array};
use wasm_bindgen::JsValue;
use web_sys::{Blob, BlobPropertyBag};

use super::source::FileSource;

/// Written bytes are handed to the browser, which can keep them on disk, in parts of this size.
const PART: usize = 4 << 20;

#[derive(Default)]
pub struct BlobSink {
    parts: Array,
    pending: Vec<u8>,
    /// Carries each full part to the browser. A new array would be paged in every time.
    carrier: Option<Uint8Array>,
    /// One part of zeros, of which every run of zeros is made.
    zeros: Option<Blob>,
    /// The files that have been test-read, told apart by address.
    tested: Vec<*const FileSource>,
}

impl BlobSink {
    pub fn finish(mut self) -> io::Result<Blob> {
        self.flush()?;
        // Without a type, a browser may guess one and add its extension to the name.
        let options = BlobPropertyBag::new();
        options.set_type("application/octet-stream");
        Blob::new_with_blob_sequence_and_options(&self.parts, &options).map_err(no_room)
    }

    fn flush(&mut self) -> io::Result<()> {
        let bytes = match self.pending.len() {
            0 => return Ok(()),
            PART => {
                let carrier =
                    self.carrier.get_or_insert_with(|| Uint8Array::new_with_length(PART as u32));
                carrier.copy_from(&self.pending);
                carrier.clone()
            }
            _ => Uint8Array::from(&self.pending[..]),
        };
        self.parts.push(&blob_of(&bytes)?.into());
        self.pending.clear();
        Ok(())
    }
}

impl Sink for BlobSink {
    fn write(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while let Some(filling) = bytes.split_off(..PART - self.pending.len()) {
            self.pending.extend_from_slice(filling);
            self.flush()?;
        }
        self.pending.extend_from_slice(bytes);
        Ok(())
    }

    fn zeros(&mut self, length: u64) -> io::Result<()> {
        self.flush()?;
        let zeros = match &self.zeros {
            Some(zeros) => zeros,
            None => self.zeros.insert(blob_of(&Uint8Array::new_with_length(PART as u32))?),
        };
        for start in (0..length).step_by(PART) {
            // A slice stops at the end of its blob.
            let part =
                zeros.slice_with_f64_and_f64(0.0, (length - start) as f64).map_err(no_room)?;
            self.parts.push(&part);
        }
        Ok(())
    }

    fn link(&mut self, source: &dyn Source, offset: u64, length: u64) -> io::Result<bool> {
        let Some(file) = (source as &dyn Any).downcast_ref::<FileSource>() else {
            return Ok(false);
        };
        if !self.tested.contains(&std::ptr::from_ref(file)) {
            file.require_unchanged()?;
            self.tested.push(file);
        }
        self.flush()?;
        self.parts.push(&file.slice(offset, length)?.into());
        Ok(true)
    }
}

fn blob_of(bytes: &Uint8Array) -> io::Result<Blob> {
    Blob::new_with_u8_array_sequence(&Array::of1(bytes)).map_err(no_room)
}

fn no_room(_: JsValue) -> io::Error {
    io::Error::other("the browser has no room for a download of this size")
}
