//! Says which image a journal is for. Users have notes stored, so every later release must read
//! this version.

use diskloupe::{Recipe, Timestamp};
use serde::{Deserialize, Serialize};

const VERSION: u8 = 1;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub name: String,
    /// Which disk of its file it is, from 1.
    pub member: u32,
    pub home: Home,
    /// How many edits were made. The journal lacks the last ones if they could not be kept.
    pub edits: usize,
}

/// Where the image can be had again.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Home {
    /// It is a file inside another image.
    #[default]
    Inside,
    /// A file on the user's computer, with the Unix time of its last change in milliseconds.
    Local(i64),
    Sample(String),
    Url(String),
    New(Recipe, Timestamp),
}

impl Note {
    pub fn to_bytes(&self) -> Vec<u8> {
        postcard::to_allocvec(&(VERSION, self)).unwrap_or_default()
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        postcard::from_bytes(bytes.strip_prefix(&[VERSION])?).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A change to `Recipe` breaks this, and then needs a new version.
    #[test]
    fn version_1_is_read_and_a_later_one_is_not() {
        let stored = b"\x01\x05a.adf\x01\x04\x08amiga-dd\0\0\0\0\0\0\x0A\x03";
        let home = Home::New(Recipe::new("amiga-dd"), Timestamp::from_local_millis(5));
        let note = Note { name: "a.adf".into(), member: 1, home, edits: 3 };
        assert_eq!(note.to_bytes(), stored);
        assert_eq!(Note::from_bytes(stored), Some(note));
        assert_eq!(Note::from_bytes(&[&[2], &stored[1..]].concat()), None);
    }
}
