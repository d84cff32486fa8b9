//! The facade that both front ends call.

mod add;
mod browse;
mod edit;
mod export;
mod history;
mod identify;
mod info;
mod new;
mod volume;
mod walk;

pub use add::Decision;
pub use edit::{Edit, Outcome};
pub use history::History;
pub use info::{DiskInfo, Effort, VolumeInfo};
pub use new::{Kind, PartitionPlan, Recipe, Sample, parse_size};
pub use walk::Visit;

use crate::container::{self, Container};
use crate::io::{Overlay, Rope, Source, Window};
use crate::model::{Environment, Error, Job, Result};
use history::Steps;
use std::rc::Rc;
use volume::{Layout, Volume};

/// An open disk image, with its edits.
///
/// Volumes are numbered from 1. Paths run from a volume's root, with `/` between the names, and
/// the empty path is the root itself.
pub struct Disk {
    name: String,
    /// The file as it was opened, which is never written.
    file: Rc<dyn Source>,
    wrappers: Vec<Box<dyn Container>>,
    image: Rc<Overlay>,
    layout: Layout,
    steps: Steps,
    environment: Rc<dyn Environment>,
}

impl Disk {
    /// Opens an image, recognising it by content. `name` is only for showing and for saving.
    ///
    /// This succeeds for any disk that is recognised, even if nothing on it can be read:
    /// [`Self::first_volume`] then says why.
    pub fn open(
        file: Rc<dyn Source>,
        name: &str,
        environment: Rc<dyn Environment>,
    ) -> Result<Self> {
        let unwrapped = container::unwrap(file.clone(), Job::new(&*environment, "Unpacking"))?;
        let image = Rc::new(Overlay::new(Rope::of(unwrapped.disk)));
        let layout = Layout::read(&Window::whole(&image))?;
        Ok(Self {
            name: name.into(),
            file,
            wrappers: unwrapped.wrappers,
            image,
            layout,
            steps: Steps::default(),
            environment,
        })
    }

    /// The file that holds the disk as it is now, inside the wrappers that it came in. Write it
    /// out with [`copy`](crate::copy). Without an edit, it is the very source that was opened.
    pub fn save(&self) -> Result<Rc<dyn Source>> {
        if self.steps.is_at_start() {
            return Ok(self.file.clone());
        }
        let disk: Rc<dyn Source> = Rc::new(self.image.snapshot());
        let job = self.job("Packing");
        self.wrappers.iter().rev().try_fold(disk, |contents, wrapper| wrapper.wrap(contents, job))
    }

    fn job<'a>(&'a self, task: &'a str) -> Job<'a> {
        Job::new(&*self.environment, task)
    }

    fn volume(&self, number: u32) -> Result<&Volume> {
        let volumes = &self.layout.volumes;
        let volume = volumes.iter().find(|volume| volume.number == number);
        volume.ok_or(Error::NoSuchVolume { number, count: volumes.len() as u64 })
    }
}
