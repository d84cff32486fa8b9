//! Files that wrap a disk image.

mod d88;
mod dim;
mod diskcopy;
mod gzip;
mod macbinary;

use crate::io::{Cache, Source, clamp};
use crate::model::{Error, Finding, Findings, Job, Result};
use std::rc::Rc;

/// Every wrapper that is recognised, in the order in which they are tried.
const FORMATS: &[Open] = &[gzip::open, dim::open, d88::open, diskcopy::open, macbinary::open];

const DEEPEST_NESTING: usize = 4;

/// Gives nothing if the file is not in its format.
type Open = fn(&Rc<dyn Source>, Job) -> Result<Option<Unwrapped>>;

/// A wrapper that was taken off, with what it takes to put it back.
pub(crate) trait Container {
    fn name(&self) -> &'static str;

    /// The file that holds these changed contents in the same way.
    fn wrap(&self, contents: Rc<dyn Source>, job: Job) -> Result<Rc<dyn Source>>;

    /// Checks the file as it was opened.
    fn check(&self, _findings: &mut Findings, _job: Job) -> Result<()> {
        Ok(())
    }

    /// The bytes of its contents that it lacks or cannot vouch for.
    fn flaws(&self) -> &[Finding] {
        &[]
    }

    /// The names of the disks that it holds, if it can hold several. It opens with the first.
    fn members(&self) -> Vec<String> {
        Vec::new()
    }

    /// The same file with another of its [`Self::members`] as the contents.
    fn open_member(&self, _index: usize, _job: Job) -> Result<Option<Unwrapped>> {
        Ok(None)
    }
}

pub(crate) struct Unwrapped {
    container: Box<dyn Container>,
    contents: Rc<dyn Source>,
}

/// A disk, and the wrappers that were around it from the outermost in.
pub(crate) struct Image {
    pub(crate) wrappers: Vec<Box<dyn Container>>,
    pub(crate) disk: Rc<dyn Source>,
    /// The names of all the disks in the file, if it holds several.
    pub(crate) members: Vec<String>,
}

/// Takes every wrapper off a file. `member` picks one of its disks, counting from 1.
pub(crate) fn unwrap(file: Rc<dyn Source>, member: u32, job: Job) -> Result<Image> {
    let mut image =
        Image { wrappers: Vec::new(), disk: Rc::new(Cache::new(file)), members: Vec::new() };
    let missing = |count: usize| Error::NoSuchMember { number: member, count: count as u64 };
    let index = clamp(u64::from(member).wrapping_sub(1));
    while let Some(mut layer) =
        FORMATS.iter().find_map(|open| open(&image.disk, job).transpose()).transpose()?
    {
        let members = layer.container.members();
        if image.members.is_empty() && members.len() > 1 {
            if index > 0 {
                layer = layer.container.open_member(index, job)?.ok_or(missing(members.len()))?;
            }
            image.members = members;
        }
        if image.wrappers.len() == DEEPEST_NESTING {
            let reason =
                format!("it lies inside {DEEPEST_NESTING} other wrappers, which is the limit");
            return Err(Error::Container { format: layer.container.name(), reason });
        }
        image.wrappers.push(layer.container);
        image.disk = layer.contents;
    }
    if index > 0 && image.members.is_empty() {
        return Err(missing(1));
    }
    Ok(image)
}
