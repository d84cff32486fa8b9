//! What users can see and set of an entry or the volume.

use super::entry::{DirEntry, SWITCHES};
use super::fat::{Cluster, runs};
use super::volume::{ROOT_ID, Volume};
use crate::model::{Entry, Property, Result, Value, counted};

const NAME: &str = "name";
pub(super) const MODIFIED: &str = "modified";
const ATTRIBUTES: &str = "attributes";

pub(super) fn of(volume: &Volume, entry: &Entry) -> Result<Vec<Property>> {
    if entry.node.id == ROOT_ID {
        return Ok(vec![
            Property::editable(NAME, "Volume label", Value::Text(volume.label_text())),
            Property::text("Clusters", volume.shape.clusters()),
            Property::text("Root holds", format!("{} entries", volume.shape.root_entries)),
        ]);
    }
    let slot = volume.slot_at(entry.node.id)?;
    let switches = SWITCHES.map(|(mask, _, label)| (label, slot.attributes() & mask != 0));
    let chain = volume.fat()?.borrow().chain(&slot, usize::MAX);
    Ok(vec![
        Property::editable(MODIFIED, "Date", Value::Date(slot.0.get(DirEntry::MODIFIED))),
        Property::editable(ATTRIBUTES, "Attributes", Value::flags(switches)),
        Property::text("Clusters", describe(&chain.clusters)),
    ])
}

fn describe(clusters: &[Cluster]) -> String {
    let pieces = runs(clusters).map(|(Cluster(first), Cluster(last))| {
        if first == last { first.to_string() } else { format!("{first}–{last}") }
    });
    match &pieces.collect::<Vec<_>>()[..] {
        [] => "none".into(),
        few @ ([_] | [_, _] | [_, _, _]) => few.join(", "),
        many => format!("{} in {}", clusters.len(), counted(many.len() as u64, "piece")),
    }
}
