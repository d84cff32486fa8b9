//! Wrappers and the file systems that are only read, on inputs that the tests or outside tools make.

#[path = "../support/mod.rs"]
mod support;

mod cards;
mod dart;
mod dms;
mod hfs_plus;
mod hfs_plus_builder;
mod pfs3;
mod pfs3_builder;
mod saving;
mod specimens;
mod tracks;
mod udif;
mod vhd;
mod zip;
