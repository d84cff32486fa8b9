//! The facade that both front ends call.

mod add;
mod browse;
mod drive;
mod edit;
mod export;
mod history;
mod identify;
mod info;
mod inspect;
mod journal;
mod layout;
mod naming;
mod new;
mod open;
mod preview;
mod repair;
mod save;
mod search;
mod seen;
mod start_up;
mod travel;
mod undelete;
mod volume;
mod walk;

pub use add::Decision;
pub use drive::{Losses, Request};
pub use edit::{Edit, Outcome};
pub use history::History;
pub use info::{DiskInfo, Effort, VolumeInfo};
pub use inspect::{
    BlockView, Cell, ChangedBlocks, Disagreement, FieldChange, LookupStep, Numbering, Owner, Patch,
    Piece,
};
pub use new::{Kind, PartitionPlan, Preset, Recipe, Sample, parse_size};
pub use open::OpenOptions;
pub use repair::Repair;
pub use save::SaveFormat;
pub use search::{Hit, Search};
pub use walk::Visit;

use crate::container::{self, Container};
use crate::io::{Overlay, Rope, Source, Window};
use crate::model::{Environment, Error, Job, Result};
use history::Steps;
use layout::Layout;
use std::cell::RefCell;
use std::rc::Rc;
use volume::Volume;

/// An open disk image, with its edits.
///
/// Volumes are numbered from 1. Paths run from a volume's root, with `/` between the names, and
/// the empty path is the root itself.
pub struct Disk {
    name: String,
    /// The file as it was opened, which is never written.
    file: Rc<dyn Source>,
    /// The disk inside it, before any edit.
    opened: Rc<dyn Source>,
    wrappers: Vec<Box<dyn Container>>,
    members: Vec<String>,
    options: OpenOptions,
    image: Rc<Overlay>,
    /// The disk as it was last saved, if it ever was.
    saved: Option<Rope>,
    layout: Layout,
    steps: Steps,
    /// The edit whose changes were last asked for.
    compared: RefCell<Option<Rc<inspect::Compared>>>,
    planned: RefCell<Option<Box<repair::Plan>>>,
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
        Self::open_with(file, name, &OpenOptions::default(), environment)
    }

    /// Opens an image that takes a choice of disk, or a password. Saving gives the whole file, with
    /// any other disks as they were.
    pub fn open_with(
        file: Rc<dyn Source>,
        name: &str,
        options: &OpenOptions,
        environment: Rc<dyn Environment>,
    ) -> Result<Self> {
        let (password, job) = (options.password.as_deref(), Job::new(&*environment, "Unpacking"));
        let request = container::Request::new(options.member, password, identify::is_disk, job);
        let unwrapped = container::unwrap(file.clone(), request)?;
        let image = Rc::new(Overlay::new(Rope::of(unwrapped.disk.clone())));
        let (disk, flaws) =
            (Window::whole(&image), unwrapped.wrappers.last().map_or(&[][..], |it| it.flaws()));
        let layout = match Layout::read(&disk) {
            // The other disks must stay within reach, and missing sectors may be the cause.
            Err(error @ (Error::Blank | Error::Foreign { .. }))
                if !unwrapped.members.is_empty() || !flaws.is_empty() =>
            {
                Layout::unreadable(&disk, &flaws.first().map_or(error, |flaw| flaw.clone().into()))
            }
            Err(Error::Foreign { reason }) if !unwrapped.wrappers.is_empty() => {
                return Err(identify::inside(&unwrapped.wrappers, &reason));
            }
            // It can be given a partition table.
            Err(error @ Error::Blank) if disk.size() >= drive::SMALLEST_DRIVE => {
                Layout::unreadable(&disk, &error)
            }
            layout => layout?,
        }
        .with_flaws(flaws);
        Ok(Self {
            name: name.into(),
            file,
            opened: unwrapped.disk,
            wrappers: unwrapped.wrappers,
            members: unwrapped.members,
            options: options.clone(),
            image,
            saved: None,
            layout,
            steps: Steps::default(),
            compared: RefCell::default(),
            planned: RefCell::default(),
            environment,
        })
    }

    /// The file that holds the disk as it is now, inside the wrappers that it came in. Write it
    /// out with [`copy`](crate::copy). Without an edit, it is the very source that was opened.
    /// With one, it lacks a wrapper that cannot be written: see [`DiskInfo::save_notice`].
    pub fn save(&self) -> Result<Rc<dyn Source>> {
        if self.steps.is_at_start() {
            return Ok(self.file.clone());
        }
        self.wrap(self.image.snapshot())
    }

    /// Opens another disk of the same file, with its own password or else with this one's. The file
    /// has this disk's edits up to the last [`Self::mark_saved`], so that saving again does not
    /// take them back.
    pub fn other_member(&self, member: u32, password: Option<&str>) -> Result<Self> {
        let saved = self.saved.clone().filter(|_| self.lost_wrapper().is_none());
        let file = saved.map_or(Ok(self.file.clone()), |disk| self.wrap(disk))?;
        let password = password.or(self.options.password.as_deref()).map(Into::into);
        let options = OpenOptions { member, password };
        Self::open_with(file, &self.name, &options, self.environment.clone())
    }

    fn wrap(&self, disk: Rope) -> Result<Rc<dyn Source>> {
        let disk: Rc<dyn Source> = Rc::new(disk);
        let job = self.job("Packing");
        let mut kept = self.wrappers.iter().rev().take_while(|wrapper| wrapper.is_writable());
        kept.try_fold(disk, |contents, wrapper| wrapper.wrap(contents, job))
    }

    fn flaws(&self) -> &[crate::model::Finding] {
        self.wrappers.last().map_or(&[], |wrapper| wrapper.flaws())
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
