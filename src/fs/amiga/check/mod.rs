//! Checks a whole volume.

mod cache;
mod links;
mod space;
mod tree;

pub(super) use tree::blocks_in_use;

use super::root::{self, Root};
use super::volume::Volume;
use crate::model::{Finding, Findings, Job, Result, counted};

pub(super) fn volume(volume: &Volume, findings: &mut Findings, job: Job) -> Result<()> {
    findings.extend(volume.findings.iter().cloned());
    findings.extend(size(volume));
    let root = volume.load(volume.shape.root)?;
    if !root::has_right_slot_count(&root.bytes) {
        let finding = Finding::oddity(
            root.place(Root::SLOT_COUNT),
            "the root misstates the size of its hash table",
        );
        findings.push(finding.values(volume.shape.slots(), root.get(Root::SLOT_COUNT)));
    }
    let used = blocks_in_use(volume, findings, job)?;
    space::check(volume, &root, used, findings)
}

/// Missing blocks that are in use are damage, which the walk of the tree finds.
fn size(volume: &Volume) -> Option<Finding> {
    let (expected, found) = (volume.shape.size(), volume.window.present());
    let place =
        volume.window.absolute(expected.min(found))..volume.window.absolute(expected.max(found));
    let bytes = counted(expected.abs_diff(found), "byte");
    let in_partition = volume.window.absolute(0) > 0;
    match found.cmp(&expected) {
        _ if in_partition => None,
        std::cmp::Ordering::Less => Some(Finding::oddity(
            place,
            format!("the image is truncated: it lacks the volume's last {bytes}"),
        )),
        std::cmp::Ordering::Greater => Some(Finding::oddity(
            place,
            format!("the image goes on for {bytes} after the volume's end"),
        )),
        std::cmp::Ordering::Equal => None,
    }
}
