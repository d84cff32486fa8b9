//! What the repairs of all file systems share.

use crate::model::counted;
use std::collections::BTreeMap;

/// The folder for what has lost its own. Every file system can hold the name.
pub(super) const LOST_AND_FOUND: &str = "Rescued";
/// The file for blocks that are marked as used, hold something, and belong to nothing.
pub(super) const LOST_BLOCKS: &str = "Lost blocks";

/// What a repair does, in sentences. The same thing for many entries is one sentence.
#[derive(Default)]
pub(super) struct Log {
    /// The names for each sentence about entries.
    entries: BTreeMap<&'static str, Vec<String>>,
    others: Vec<String>,
}

impl Log {
    /// `what` is a sentence with `{}` where the entries' names go.
    pub(super) fn entry(&mut self, what: &'static str, name: String) {
        self.entries.entry(what).or_default().push(name);
    }

    pub(super) fn say(&mut self, sentence: impl Into<String>) {
        self.others.push(sentence.into());
    }

    pub(super) fn lost_blocks(&mut self, count: u64) {
        let blocks = counted(count, "block");
        self.say(format!(
            "Keep {blocks} that belong to no known file as \"{LOST_AND_FOUND}/{LOST_BLOCKS}\"."
        ));
    }

    pub(super) fn into_sentences(self) -> Vec<String> {
        let sentence = |(what, names): (&str, Vec<String>)| {
            let shown: Vec<_> = names.iter().take(5).map(|name| format!("\"{name}\"")).collect();
            let more = names
                .len()
                .checked_sub(5)
                .filter(|&it| it > 0)
                .map(|it| format!(" and {}", counted(it as u64, "other")));
            what.replace("{}", &(shown.join(", ") + &more.unwrap_or_default()))
        };
        self.entries.into_iter().map(sentence).chain(self.others).collect()
    }
}

pub(super) const RENAMED: &str = "Rename {}, whose name is unusable or taken.";
pub(super) const GATHERED: &str = "Put {} into the folder Rescued, since no folder leads there.";
pub(super) const COPIED: &str = "Give {} a copy of the blocks that it shares with another file. One of the two has wrong contents.";
pub(super) const SHORTENED: &str = "Shorten {} to what is left of it. The rest cannot be found.";
