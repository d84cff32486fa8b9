//! What several file systems tell users in the same words.

use crate::model::{Error, Timestamp, size_label};

/// The notice for a date that had to be moved. `system` starts the sentence.
pub(super) fn moved_date(system: &str, name: &str, wanted: Timestamp, stored: Timestamp) -> String {
    let (wanted, stored) = (wanted.label(), stored.label());
    format!("{system} cannot hold the date {wanted}, so \"{name}\" has {stored}")
}

/// `fault` is the rest of a sentence that starts with the name.
pub(super) fn unfit_volume_name(name: &str, fault: &str, fitted: &str) -> Error {
    Error::Invalid(format!("the name \"{name}\" {fault}; \"{fitted}\" would fit"))
}

pub(super) fn volume_too_small(name: &str, size: u64, least: u64) -> Error {
    let (size, least) = (size_label(size), size_label(least));
    Error::Invalid(format!("{name} would have {size}, and a volume needs at least {least}"))
}

pub(super) fn no_deleted_file(id: u64) -> Error {
    Error::Invalid(format!("there is no deleted file at byte {id}"))
}

pub(super) fn overwritten(name: &str, units: &str) -> Error {
    Error::Invalid(format!(
        "\"{name}\" cannot be restored, since some of its {units} have been used again; extract what is left of it"
    ))
}
