//! The vocabulary that every format and the facade share.

mod anatomy;
mod charset;
mod diagram;
mod entry;
mod environment;
mod error;
mod finding;
mod metadata;
mod property;
mod region;
mod text;
mod timestamp;

pub use anatomy::Purpose;
pub(crate) use anatomy::{Claim, Floppy, Grid, coalesce};
pub(crate) use charset::{Charset, raw_char};
pub use diagram::{Diagram, DiagramNode, DiagramRow};
pub(crate) use entry::Node;
pub use entry::{Content, Entry, EntryKind, Fork, Listing};
pub(crate) use environment::Job;
pub use environment::{Environment, FixedClock};
pub use error::{Error, Obstacle, ObstacleKind, Result};
pub(crate) use finding::Findings;
pub use finding::{Finding, Severity};
pub(crate) use metadata::{FinderInfo, Forks, Metadata, Protection};
pub use property::{Action, Choice, Flag, Property, Value};
pub(crate) use region::{Machine, Placement};
pub use region::{Region, Role};
pub(crate) use text::{counted, join_path, latin1, shorten, transliterate};
pub use text::{printable, size_label};
pub use timestamp::Timestamp;
