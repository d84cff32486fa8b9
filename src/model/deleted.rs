//! Files that were deleted, but have left traces.

use super::Timestamp;
use serde::{Deserialize, Serialize};

/// How sure it is that a deleted file comes back as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Confidence {
    /// Every block proves that it is the file's.
    Certain,
    /// Its blocks are all free, and nothing suggests that they were used since.
    Likely,
    /// Its blocks are free, but some may hold something else.
    Doubtful,
    /// Other files have taken some of its blocks. It can be extracted in part, but not restored.
    Overwritten,
}

/// A deleted file. It stands for that file until the next edit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DeletedFile {
    /// Names it for the other calls. It is where its header or entry lies on the disk.
    pub id: u64,
    /// Its name, as far as that is left.
    pub name: String,
    /// The folder that it was in, if that can be told. It may be deleted too.
    pub folder: Option<String>,
    /// Its length in bytes.
    pub size: u64,
    /// When it last changed.
    pub modified: Option<Timestamp>,
    /// How sure its recovery is.
    pub confidence: Confidence,
    /// Why, in a sentence.
    pub reason: String,
}
