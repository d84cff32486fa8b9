//! The command line, run as users run it.

#![cfg(unix)]

mod contract;
mod editing;
mod extracting;
mod mending;
mod saving;
mod shell;
mod wrappers;
mod x68000;
