//! gzip, which is all that `.adz` and `.hdz` are.

use super::{Container, Unwrapped};
use crate::io::{Rope, Source, SourceReader, clamp, read_prefix};
use crate::model::{Error, Job, Result, size_label};
use flate2::bufread::GzDecoder;
use flate2::{Compression, GzBuilder, GzHeader};
use std::io::{self, BufReader, Read, Write};
use std::rc::Rc;

const NAME: &str = "gzip";
const MAGIC: [u8; 3] = [0x1F, 0x8B, 8];
const CHUNK: u64 = 1 << 20;

/// Unpacked data stays in memory, except for pages of zeros.
const MOST_STORED: u64 = 1 << 30;
const MOST_UNPACKED: u64 = 64 << 30;

struct Gzip {
    header: GzHeader,
}

pub(super) fn open(file: &Rc<dyn Source>, job: Job) -> Result<Option<Unwrapped>> {
    if read_prefix(&**file, MAGIC.len())? != MAGIC {
        return Ok(None);
    }
    let mut input = BufReader::with_capacity(256 << 10, SourceReader::new(&**file));
    let (mut contents, mut stored, mut header) = (Rope::default(), 0, None);
    let mut chunk = Vec::new();
    // A file may hold several streams in a row, and transfer programs pad it after the last.
    while starts_stream(&**file, input.get_ref().position() - input.buffer().len() as u64)? {
        let mut decoder = GzDecoder::new(&mut input);
        while (&mut decoder).take(CHUNK).read_to_end(&mut chunk).map_err(explain)? > 0 {
            let end = contents.size();
            contents.push_sparse(&chunk);
            chunk.clear();
            stored += contents.stored_since(end);
            require_within(stored, MOST_STORED, "of data")?;
            require_within(contents.size(), MOST_UNPACKED, "in all")?;
            job.step(decoder.get_ref().get_ref().position(), file.size())?;
        }
        header = header.or_else(|| decoder.header().cloned());
    }
    let container = Box::new(Gzip { header: header.unwrap_or_default() });
    Ok(Some(Unwrapped { container, contents: Rc::new(contents) }))
}

fn starts_stream(file: &dyn Source, offset: u64) -> io::Result<bool> {
    // A file that ends within the signature is truncated, which the decoder then says.
    let mut bytes = vec![0; clamp(file.size().saturating_sub(offset)).min(MAGIC.len())];
    file.read_at(offset, &mut bytes)?;
    Ok(!bytes.is_empty() && MAGIC.starts_with(&bytes))
}

fn require_within(size: u64, limit: u64, what: &str) -> Result<()> {
    if size <= limit {
        return Ok(());
    }
    let limit = size_label(limit);
    let reason = format!("it holds more than {limit} {what}; unpack it first, and open the result");
    Err(Error::Container { format: NAME, reason })
}

fn explain(error: io::Error) -> Error {
    let reason = match error.kind() {
        io::ErrorKind::UnexpectedEof => {
            "it is truncated, and ends in the middle of its data".into()
        }
        io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
            format!("it is damaged ({error})")
        }
        _ => return error.into(),
    };
    Error::Container { format: NAME, reason }
}

impl Container for Gzip {
    fn name(&self) -> &'static str {
        NAME
    }

    fn wrap(&self, contents: Rc<dyn Source>, job: Job) -> Result<Rc<dyn Source>> {
        let mut builder = GzBuilder::new().mtime(self.header.mtime());
        if let Some(name) = self.header.filename() {
            builder = builder.filename(name);
        }
        if let Some(comment) = self.header.comment() {
            builder = builder.comment(comment);
        }
        let mut encoder = builder.write(Vec::new(), Compression::default());
        let (mut file, mut chunk) = (Rope::default(), Vec::new());
        for offset in (0..contents.size()).step_by(clamp(CHUNK)) {
            job.step(offset, contents.size())?;
            chunk.resize(clamp((contents.size() - offset).min(CHUNK)), 0);
            contents.read_at(offset, &mut chunk)?;
            encoder.write_all(&chunk)?;
            file.push_sparse(&std::mem::take(encoder.get_mut()));
        }
        file.push_sparse(&encoder.finish()?);
        Ok(Rc::new(file))
    }
}
