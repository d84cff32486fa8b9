//! Checks a whole volume.

mod family;
mod space;

use super::catalog::{self, FIRST_USER_ID, ROOT};
use super::item::Item;
use super::mdb::{self, CLEANLY_UNMOUNTED, Mdb};
use super::volume::Volume;
use crate::layout::Stored;
use crate::model::{Finding, Findings, Job, Result};
use family::Family;
use space::Space;

pub(super) fn volume(volume: &Volume, findings: &mut Findings, job: Job) -> Result<()> {
    let mdb = volume.mdb.borrow().clone();
    check_layout(volume, &mdb, findings)?;

    let mut space = Space::new(volume, &mdb, findings);
    let checked = volume.overflow.borrow().check(findings, job, |record, offset, _| {
        space.note_overflow(record, offset);
        Ok(())
    });
    findings.absorb(checked)?;
    space.claim_own(&mdb, findings);

    let mut family = Family::new(volume.charset);
    let checked = volume.catalog.borrow().check(findings, job, |record, offset, findings| {
        let Some(item) = Item::parse(record, offset) else {
            let place = offset..offset + record.len() as u64;
            findings.push(Finding::damage(
                place,
                "a record of the catalog is of no known kind, or too short",
            ));
            return Ok(());
        };
        // In the index, the key would be padded to the name's length, and so come to differ.
        if catalog::is_name_cut(record) {
            let fault = Finding::damage(item.key_place(), "the name is longer than its key");
            findings.about(|| family.path(&item), |findings| findings.push(fault));
        }
        if item.is_file() {
            findings.about(|| family.path(&item), |findings| space.claim_file(&item, findings));
        }
        family.note(item, findings);
        Ok(())
    });
    findings.absorb(checked)?;
    family.check(findings);
    check_counts(&family, &mdb, findings);
    space.check(&mdb, findings)
}

fn check_layout(volume: &Volume, mdb: &Stored, findings: &mut Findings) -> Result<()> {
    let window = &volume.area.window;
    let own_place = window.absolute(mdb::OFFSET);
    if mdb.offset != own_place {
        findings.push(Finding::damage(
            own_place..own_place + mdb::SIZE as u64,
            "the master directory block is lost",
        ));
    }
    if mdb.get(Mdb::ATTRIBUTES) & CLEANLY_UNMOUNTED == 0 {
        findings.push(Finding::oddity(
            mdb.place(Mdb::ATTRIBUTES),
            "the volume was not unmounted cleanly",
        ));
    }
    if volume.area.end() > window.present() {
        let message = "the volume is longer than its image or partition, which is truncated";
        findings.push(
            Finding::damage(mdb.place(Mdb::BLOCKS), message)
                .values(window.present(), volume.area.end()),
        );
    }
    let Some(offset) = volume.spare_mdb_offset() else {
        findings.push(Finding::oddity(
            mdb.place(Mdb::BLOCKS),
            "there is no room for the spare master directory block",
        ));
        return Ok(());
    };
    let spare = window.stored(offset, mdb::SIZE)?;
    let geometry = |it: &Stored| {
        (it.get(Mdb::BLOCKS), it.get(Mdb::BLOCK_SIZE), it.get(Mdb::FIRST_BLOCK_SECTOR))
    };
    let trees =
        |it: &Stored| [Mdb::EXTENTS_EXTENTS, Mdb::CATALOG_EXTENTS].map(|field| it.get(field));
    if spare.get(Mdb::SIGNATURE) != mdb::SIGNATURE {
        findings.push(Finding::oddity(
            spare.place(Mdb::SIGNATURE),
            "the spare master directory block is missing",
        ));
    } else if geometry(&spare) != geometry(mdb) || trees(&spare) != trees(mdb) {
        findings.push(Finding::oddity(
            spare.place(Mdb::CATALOG_EXTENTS),
            "the spare master directory block is out of date",
        ));
    }
    Ok(())
}

fn check_counts(family: &Family, mdb: &Stored, findings: &mut Findings) {
    let (root_files, root_folders) = family.entries_in(ROOT);
    for (place, found, expected, what) in [
        (mdb.place(Mdb::FILES), mdb.get(Mdb::FILES), family.files(), "files"),
        (
            mdb.place(Mdb::FOLDERS),
            mdb.get(Mdb::FOLDERS),
            family.folders().saturating_sub(1),
            "folders",
        ),
        (
            mdb.place(Mdb::ROOT_FILES),
            mdb.get(Mdb::ROOT_FILES).into(),
            root_files,
            "files in its top folder",
        ),
        (
            mdb.place(Mdb::ROOT_FOLDERS),
            mdb.get(Mdb::ROOT_FOLDERS).into(),
            root_folders,
            "folders in its top folder",
        ),
    ] {
        if found as usize != expected {
            let fault =
                Finding::damage(place, format!("the volume misstates the number of {what}"));
            findings.push(fault.values(expected, found));
        }
    }
    let least = family.highest_id().saturating_add(1).max(FIRST_USER_ID);
    if mdb.get(Mdb::NEXT_ID) < least {
        let fault = Finding::damage(
            mdb.place(Mdb::NEXT_ID),
            "the next ID to be given out is in use or reserved",
        );
        findings.push(fault.values(format!("at least {least}"), mdb.get(Mdb::NEXT_ID)));
    }
    if family.folder(ROOT).is_some_and(|root| root.name != mdb.get(Mdb::NAME)) {
        findings.push(Finding::oddity(
            mdb.place(Mdb::NAME),
            "the volume and its top folder have different names",
        ));
    }
    let blessed = mdb.get(Mdb::BLESSED_FOLDER);
    if blessed != 0 && family.folder(blessed).is_none() {
        findings.push(Finding::oddity(
            mdb.place(Mdb::BLESSED_FOLDER),
            "the blessed folder does not exist",
        ));
    }
}
