//! Undo and redo.

use super::Disk;
use crate::io::Change;
use serde::{Deserialize, Serialize};

/// The edits so far.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct History {
    /// What each edit in force did, from the first to the one that undo takes back.
    pub done: Vec<String>,
    /// What each undone edit did, from the one that redo brings back.
    pub undone: Vec<String>,
    /// Whether the disk differs from the one that was opened or last saved.
    pub unsaved: bool,
}

struct Step {
    label: String,
    change: Change,
}

pub(super) struct Steps {
    steps: Vec<Step>,
    /// How many of them are in force.
    position: usize,
    /// The position of the saved disk, unless that state can no longer be reached.
    saved: Option<usize>,
}

impl Default for Steps {
    fn default() -> Self {
        Self { steps: Vec::new(), position: 0, saved: Some(0) }
    }
}

impl Steps {
    /// For a disk that no file holds yet.
    pub(super) fn never_saved() -> Self {
        Self { saved: None, ..Self::default() }
    }

    pub(super) fn is_at_start(&self) -> bool {
        self.position == 0
    }

    pub(super) fn push(&mut self, label: String, change: Change) {
        self.steps.truncate(self.position);
        self.saved = self.saved.filter(|&saved| saved <= self.position);
        self.steps.push(Step { label, change });
        self.position += 1;
    }
}

impl Disk {
    /// The edits so far.
    pub fn history(&self) -> History {
        let mut done: Vec<_> = self.steps.steps.iter().map(|step| step.label.clone()).collect();
        let undone = done.split_off(self.steps.position);
        History { done, undone, unsaved: self.steps.saved != Some(self.steps.position) }
    }

    /// Takes the last edit back, and says what it was. Gives nothing if there is none.
    pub fn undo(&mut self) -> Option<String> {
        self.steps.position = self.steps.position.checked_sub(1)?;
        self.unmount();
        let step = self.steps.steps.get(self.steps.position)?;
        self.image.undo(&step.change);
        Some(step.label.clone())
    }

    /// Brings the last undone edit back, and says what it was. Gives nothing if there is none.
    pub fn redo(&mut self) -> Option<String> {
        self.unmount();
        let step = self.steps.steps.get(self.steps.position)?;
        self.steps.position += 1;
        self.image.redo(&step.change);
        Some(step.label.clone())
    }

    /// Notes that the result of [`Self::save`] was stored. The edits can still be undone.
    pub fn mark_saved(&mut self) {
        self.steps.saved = Some(self.steps.position);
        self.saved = (!self.steps.is_at_start()).then(|| self.image.snapshot());
    }

    pub(super) fn unmount(&mut self) {
        self.layout.volumes.iter_mut().for_each(super::volume::Volume::unmount);
    }
}
