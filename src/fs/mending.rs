//! What the repairs of all file systems share.

use crate::model::counted;
use std::collections::BTreeMap;

/// The folder for what has lost its own. Every file system can hold the name.
pub(crate) const LOST_AND_FOUND: &str = "Rescued";
/// The file for blocks that are marked as used, hold something, and belong to nothing.
pub(crate) const LOST_BLOCKS: &str = "Lost blocks";

/// What a repair does, in sentences. The same thing for many entries is one sentence.
#[derive(Default)]
pub(crate) struct Log(BTreeMap<&'static str, Vec<String>>, Vec<String>);

impl Log {
    /// `what` is a sentence with `{}` where the entries' names go.
    pub(crate) fn entry(&mut self, what: &'static str, name: String) {
        self.0.entry(what).or_default().push(name);
    }

    pub(crate) fn say(&mut self, sentence: impl Into<String>) {
        self.1.push(sentence.into());
    }

    pub(crate) fn into_sentences(self) -> Vec<String> {
        let sentence = |(what, names): (&str, Vec<String>)| {
            let shown: Vec<_> = names.iter().take(5).map(|name| format!("\"{name}\"")).collect();
            let more = names
                .len()
                .checked_sub(5)
                .filter(|&it| it > 0)
                .map(|it| format!(" and {}", counted(it as u64, "other")));
            what.replace("{}", &(shown.join(", ") + &more.unwrap_or_default()))
        };
        self.0.into_iter().map(sentence).chain(self.1).collect()
    }
}

pub(crate) const RENAMED: &str = "Rename {}, whose name is unusable or taken.";
pub(crate) const GATHERED: &str = "Put {} into the folder Rescued, since no folder leads there.";
pub(crate) const COPIED: &str = "Give {} a copy of the blocks that it shares with another file. One of the two has wrong contents.";
pub(crate) const SHORTENED: &str = "Shorten {} to what is left of it. The rest cannot be found.";
