//! Searching, copying between disks, and unpacking archives.

#[path = "../support/mod.rs"]
mod support;

mod archives;
mod copying;
mod searching;
