//! What travels with a file between a volume and the host.

use super::Timestamp;
use crate::io::Source;
use std::fmt;
use std::rc::Rc;

/// A file's contents.
#[derive(Clone)]
pub(crate) struct Forks {
    pub(crate) data: Rc<dyn Source>,
    pub(crate) resource: Option<Rc<dyn Source>>,
}

impl Forks {
    pub(crate) fn resource_or_empty(&self) -> Rc<dyn Source> {
        self.resource.clone().unwrap_or_else(|| Rc::new(Vec::new()))
    }
}

/// Everything about an entry but its name and contents. A file system takes what it can store.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Metadata {
    pub(crate) modified: Option<Timestamp>,
    pub(crate) created: Option<Timestamp>,
    pub(crate) comment: Option<String>,
    pub(crate) protection: Option<Protection>,
    pub(crate) finder: Option<FinderInfo>,
    pub(crate) locked: Option<bool>,
    /// Those of Human68k's attributes that users may set.
    pub(crate) attributes: Option<u8>,
}

/// Both halves of what the Macintosh's Finder keeps about an entry, as they are stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct FinderInfo(pub(crate) [u8; 32]);

/// The Amiga's protection bits, as they are stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Protection(pub(crate) u32);

impl Protection {
    /// The owner's bits, from bit 7 down to bit 0.
    pub(crate) const FLAGS: [(char, &str); 8] = [
        ('h', "Hold"),
        ('s', "Script"),
        ('p', "Pure"),
        ('a', "Archived"),
        ('r', "Readable"),
        ('w', "Writable"),
        ('e', "Executable"),
        ('d', "Deletable"),
    ];

    /// The four lowest bits forbid when they are set, so that zero allows everything.
    const INVERTED: u32 = 0x0F;

    /// Whether each of [`Self::FLAGS`] is on.
    pub(crate) fn flags(self) -> [bool; 8] {
        std::array::from_fn(|index| (self.0 ^ Self::INVERTED) & (0x80 >> index) != 0)
    }

    /// Sets the owner's bits, and keeps those for groups and others.
    pub(crate) fn with_flags(self, flags: [bool; 8]) -> Self {
        let owner = flags.iter().fold(0, |bits, &on| bits << 1 | u32::from(on));
        Self(self.0 & !0xFF | (owner ^ Self::INVERTED))
    }
}

impl fmt::Display for Protection {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letters = Self::FLAGS.iter().zip(self.flags());
        letters.map(|(&(letter, _), on)| if on { letter } else { '-' }).collect::<String>().fmt(out)
    }
}
