//! The Amiga's formats, through the public interface and against other people's implementations.

#[path = "../support/mod.rs"]
mod support;

mod peer;
mod random_edits;
