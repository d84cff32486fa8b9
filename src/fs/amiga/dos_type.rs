//! The eight variants of the file system.

use std::fmt;

/// The last byte of the signature. It is a number and not a set of flags: 6 and 7 have long
/// names, although they have the bit that gives 4 and 5 a directory cache.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct DosType(u8);

impl DosType {
    pub(super) const OLD: Self = Self(0);
    pub(super) const FAST: Self = Self(1);

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..8).map(Self)
    }

    /// MultiUser's volumes have signatures of their own, and the same structures.
    pub(super) fn from_tag(tag: [u8; 4]) -> Option<Self> {
        match tag {
            [b'D', b'O', b'S', number @ 0..8] | [b'm', b'u', b'F', number @ 0..6] => {
                Some(Self(number))
            }
            [b'm', b'u', b'F', b'S'] => Some(Self(3)),
            _ => None,
        }
    }

    pub(crate) fn tag(self) -> [u8; 4] {
        [b'D', b'O', b'S', self.0]
    }

    pub(crate) fn number(self) -> u8 {
        self.0
    }

    pub(crate) fn key(self) -> String {
        format!("dos{}", self.0)
    }

    /// Whether data blocks hold nothing but data.
    pub(super) fn is_fast(self) -> bool {
        self.0 % 2 == 1
    }

    /// Whether accented letters ignore case too.
    pub(super) fn is_international(self) -> bool {
        self.0 >= 2
    }

    pub(super) fn has_cache(self) -> bool {
        matches!(self.0, 4 | 5)
    }

    pub(super) fn has_long_names(self) -> bool {
        self.0 >= 6
    }
}

impl fmt::Display for DosType {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variant = match self.0 {
            0 | 1 => "",
            2 | 3 => ", international",
            4 | 5 => ", directory cache",
            _ => ", long names",
        };
        write!(out, "{}{variant} (DOS{})", if self.is_fast() { "FFS" } else { "OFS" }, self.0)
    }
}
