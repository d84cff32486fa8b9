//! Files that wrap a disk image.

mod diskcopy;
mod gzip;
mod macbinary;

use crate::io::{Cache, Source};
use crate::model::{Error, Findings, Job, Result};
use std::rc::Rc;

/// Every wrapper that is recognised, in the order in which they are tried.
const FORMATS: &[Open] = &[gzip::open, diskcopy::open, macbinary::open];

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
}

struct Unwrapped {
    container: Box<dyn Container>,
    contents: Rc<dyn Source>,
}

/// A disk, and the wrappers that were around it from the outermost in.
pub(crate) struct Image {
    pub(crate) wrappers: Vec<Box<dyn Container>>,
    pub(crate) disk: Rc<dyn Source>,
}

/// Takes every wrapper off a file.
pub(crate) fn unwrap(file: Rc<dyn Source>, job: Job) -> Result<Image> {
    let mut image = Image { wrappers: Vec::new(), disk: Rc::new(Cache::new(file)) };
    while let Some(layer) =
        FORMATS.iter().find_map(|open| open(&image.disk, job).transpose()).transpose()?
    {
        if image.wrappers.len() == DEEPEST_NESTING {
            let reason =
                format!("it lies inside {DEEPEST_NESTING} other wrappers, which is the limit");
            return Err(Error::Container { format: layer.container.name(), reason });
        }
        image.wrappers.push(layer.container);
        image.disk = layer.contents;
    }
    Ok(image)
}
