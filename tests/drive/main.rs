//! The partition editor, drivers, the start-up check and undelete, on every machine.

#[path = "../support/mod.rs"]
mod support;

mod drivers;
mod editor;
mod outside_tools;
mod specimens;
mod start_up;
mod tables;
mod undelete;
