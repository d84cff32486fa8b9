//! A disk image that is the data fork of a MacBinary file.

use super::{Container, Request, Unwrapped, refusal, require_size};
use crate::io::{Rope, Source, read_prefix};
use crate::macintosh::macbinary::{Header, MacBinary, SIZE};
use crate::macintosh::{NDIF_REASON, NDIF_TYPE};
use crate::model::{Charset, Error, Job, Result};
use std::ops::Range;
use std::rc::Rc;

const NAME: &str = "MacBinary";
/// No Macintosh disk is smaller.
const SMALLEST_DISK: u64 = 32 << 10;

struct Wrapper {
    file: Rc<dyn Source>,
    data: Range<u64>,
}

pub(super) fn open(file: &Rc<dyn Source>, _: Request) -> Result<Option<Unwrapped>> {
    let Some(header) = Header::recognise(&read_prefix(&**file, SIZE)?, file.size()) else {
        return Ok(None);
    };
    if let Some(reason) = header.fault(file.size()) {
        return Err(refusal(NAME, reason));
    }
    let data = header.data();
    if MacBinary::CODES.raw(&header.0).starts_with(NDIF_TYPE.as_bytes()) {
        return Err(Error::Foreign { reason: NDIF_REASON.into() });
    }
    if data.end - data.start < SMALLEST_DISK {
        let name = Charset::MacRoman.decode(&MacBinary::NAME.get(&header.0));
        let reason = format!(
            "it is the Macintosh file \"{name}\" in MacBinary; open a disk and add it to that"
        );
        return Err(Error::Foreign { reason });
    }
    let contents = Rc::new(Rope::part(file, data.clone()));
    Ok(Some(Unwrapped { container: Box::new(Wrapper { file: file.clone(), data }), contents }))
}

impl Container for Wrapper {
    fn name(&self) -> &'static str {
        NAME
    }

    fn wrap(&self, contents: Rc<dyn Source>, _: Job) -> Result<Rc<dyn Source>> {
        require_size(NAME, self.data.end - self.data.start, &*contents)?;
        let before = Rope::part(&self.file, 0..self.data.start);
        let after = Rope::part(&self.file, self.data.end..self.file.size());
        Ok(Rc::new(Rope::joined([Rc::new(before), contents, Rc::new(after)])))
    }
}
