//! Nothing is lost: not when a read fails, work is cancelled, or the program ends.

#[path = "../support/mod.rs"]
mod support;

mod interruptions;
mod journal;
