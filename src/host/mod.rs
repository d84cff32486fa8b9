//! Files on their way between a volume and the user's computer.

mod export;
mod import;
mod names;
mod uaem;
mod zip;

pub(crate) use self::zip::ZipDestination;
pub(crate) use export::Exporter;
pub use export::{Destination, Packaging};
pub(crate) use import::{Body, Item, import};
pub use import::{HostFile, companion_names};
pub use names::host_name;
