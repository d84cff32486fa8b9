//! What the library needs from the program around it.

use super::{Error, Result, Timestamp};
use std::ops::ControlFlow;

/// The clock, and someone to tell about long work.
pub trait Environment {
    /// The local time, which edits are stamped with.
    fn now(&self) -> Timestamp;

    /// Called very often during long work, so it should be cheap. `total` is zero when it is not
    /// known. `Break` cancels the work, which then fails with [`Error::Cancelled`] and leaves the
    /// disk as it was.
    fn progress(&self, _task: &str, _done: u64, _total: u64) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// An environment in which it is always the same time, so that the same edits give the same bytes.
#[derive(Clone, Copy, Debug)]
pub struct FixedClock(pub Timestamp);

impl Environment for FixedClock {
    fn now(&self) -> Timestamp {
        self.0
    }
}

/// One named piece of long work.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    environment: &'a dyn Environment,
    task: &'a str,
}

impl<'a> Job<'a> {
    pub(crate) fn new(environment: &'a dyn Environment, task: &'a str) -> Self {
        Self { environment, task }
    }

    pub(crate) fn step(&self, done: u64, total: u64) -> Result<()> {
        match self.environment.progress(self.task, done, total) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Error::Cancelled),
        }
    }
}
