//! What is checked besides the files and their blocks: the trees, and the counts.

use super::structures::{CatalogKey, CatalogRecord, Header, JOURNALED, UNMOUNTED};
use super::volume::Volume;
use crate::macintosh::btree::TreeHeader;
use crate::model::{Finding, Findings, Job, Result};
use std::collections::BTreeMap;

pub(super) fn structures(volume: &Volume, findings: &mut Findings, job: Job) -> Result<()> {
    let (header, attributes) = (&volume.header, volume.header.get(Header::ATTRIBUTES));
    if attributes & UNMOUNTED == 0 {
        let message = match attributes & JOURNALED {
            0 => "the volume was not unmounted cleanly",
            _ => {
                "the volume was not unmounted cleanly, and the changes in its journal are not shown"
            }
        };
        findings.push(Finding::oddity(header.place(Header::ATTRIBUTES), message));
    }
    for tree in [&volume.extents, &volume.catalog, &volume.attributes] {
        let (mut count, stated) = (0u64, tree.header.get(TreeHeader::LEAF_RECORDS));
        let counted = tree.each(|_| {
            count += 1;
            job.step(count, stated.into())
        });
        if !tree.runs.is_empty()
            && findings.absorb(counted)?.is_some()
            && count != u64::from(stated)
        {
            let message = format!("the {} misstates the number of its records", tree.name);
            let fault = Finding::damage(tree.header.place(TreeHeader::LEAF_RECORDS), message);
            findings.push(fault.values(count, stated));
        }
    }
    // A catalog that cannot be read to its end was reported above.
    let mut of_folders = Findings::default();
    if Findings::default().absorb(folders(volume, &mut of_folders))?.is_some() {
        findings.extend(of_folders.into_vec());
    }
    Ok(())
}

fn folders(volume: &Volume, findings: &mut Findings) -> Result<()> {
    let (mut stated, mut held, mut last) = (BTreeMap::new(), BTreeMap::new(), 0);
    volume.catalog.each(|row| {
        let parent = row.key.get(CatalogKey::PARENT);
        if parent < std::mem::replace(&mut last, parent) {
            findings.push(Finding::damage(row.key.range(), "the catalog's keys are out of order"));
        }
        if row.is_folder() {
            let count = CatalogRecord::ENTRIES;
            stated.insert(row.catalog_id(), (row.data.get(count), row.data.place(count)));
        }
        if (row.is_folder() || row.is_file()) && parent > 1 {
            held.entry(parent).or_insert((0u32, row.key.range())).0 += 1;
        }
        Ok(())
    })?;
    for (folder, (count, place)) in stated {
        let found = held.remove(&folder).map_or(0, |it| it.0);
        if found != count {
            let message = format!("folder {folder} misstates the number of its entries");
            findings.push(Finding::damage(place, message).values(found, count));
        }
    }
    findings.extend(held.into_iter().map(|(folder, (_, place))| {
        Finding::damage(place, format!("some entries are in folder {folder}, which does not exist"))
    }));
    Ok(())
}
