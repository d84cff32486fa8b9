//! The inspector, on disks of every machine.

#[path = "../support/mod.rs"]
mod support;

mod changes;
mod coverage;
mod magnetic;
mod maps;
mod pointers;
mod specimens;
