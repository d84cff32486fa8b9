//! The questions that the page may be asking.

use std::collections::BTreeMap;
use std::rc::Rc;

use diskloupe::{Action, BlockView, Decision, Obstacle, Property};
use web_sys::File;

use super::Course;
use crate::link::{Address, Spot};
use crate::place::Place;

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
    /// With the step to begin at, and what to show in place of that step's own view.
    Lesson(Course, usize, Option<Spot>),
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
