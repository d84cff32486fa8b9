//! The questions that the page may be asking.

use std::collections::BTreeMap;
use std::rc::Rc;

use diskloupe::{Action, BlockView, Decision, Obstacle, Property};
use web_sys::File;

use super::{Course, Mending};
use crate::link::{Address, Spot};
use crate::place::Place;
use crate::protocol::Origin;

#[derive(Clone, PartialEq)]
pub enum Dialog {
    /// May unsaved edits be given up for another disk?
    Discard(Opening),
    NewDisk,
    /// Shows a link that could not be copied.
    Link(String),
    /// A dropped file is itself a disk image.
    OpenOrAdd {
        file: File,
        folder: Place,
    },
    /// An add met names that are taken or do not fit, even after the `decided` ones.
    Obstacles {
        folder: Place,
        obstacles: Rc<[Obstacle]>,
        decided: BTreeMap<String, Decision>,
    },
    Mend(Mending),
    Password(Locked),
    SaveAs,
    /// The files for this folder include an archive.
    Unpack(Place),
    /// The files for this folder would lose these things.
    CannotTravel(Place, Vec<String>),
    Search,
    /// Offers the edits with these labels, from this journal.
    Replay(Vec<String>, Rc<[u8]>),
    Name(Naming),
    Move,
    Lessons,
    /// Asks for a new value for the byte at this offset, or for its field.
    Patch(Rc<BlockView>, u64),
    Property {
        place: Place,
        property: Property,
    },
    Act {
        place: Place,
        action: Action,
    },
}

#[derive(Clone, PartialEq)]
pub enum Opening {
    File(File),
    Link(Address, Spot),
    New,
    Member(u32),
    /// An image that is a file on the open disk.
    Inside(Place),
    /// The image with this serial, which is open already.
    Shelved(u32),
    /// With the step to begin at, and what to show in place of that step's own view.
    Lesson(Course, usize, Option<Spot>),
}

/// An opening that waits for its password.
#[derive(Clone, PartialEq)]
pub struct Locked {
    pub origin: Origin,
    pub file: Option<File>,
    pub address: Option<Address>,
    pub spot: Spot,
}

#[derive(Clone, PartialEq)]
pub enum Naming {
    NewFolder {
        parent: Place,
    },
    /// With a `folder`, the entry also moves there.
    Rename {
        entry: Place,
        folder: Option<String>,
    },
}
