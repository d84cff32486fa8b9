//! Stores what describes an entry or the volume: dates, Finder information, locks and names.

use super::Editor;
use crate::fs::hfs::catalog::ROOT;
use crate::fs::hfs::item::Item;
use crate::fs::hfs::mdb::{self, Mdb, SOFTWARE_LOCK};
use crate::fs::hfs::properties;
use crate::fs::messages;
use crate::macintosh::{MacDate, names};
use crate::model::{Charset, Metadata, Result, Timestamp, Value};

pub(super) fn encode_volume_name(charset: Charset, name: &str) -> Result<Vec<u8>> {
    match names::fault(charset, name, mdb::LONGEST_NAME) {
        None => Ok(names::encode(charset, name).unwrap_or_default()),
        Some(fault) => {
            let fitted = names::fit(charset, name, "", mdb::LONGEST_NAME);
            Err(messages::unfit_volume_name(name, &fault, &fitted))
        }
    }
}

impl Editor<'_> {
    pub(super) fn date_for(&mut self, name: &str, date: Timestamp) -> MacDate {
        MacDate::exact(date).unwrap_or_else(|| {
            let nearest = MacDate::nearest(date);
            let notice = messages::moved_date("HFS", name, date, nearest.timestamp());
            if self.notices.last() != Some(&notice) {
                self.notices.push(notice);
            }
            nearest
        })
    }

    /// Takes over whatever the metadata says.
    pub(super) fn apply(&mut self, item: &mut Item, name: &str, metadata: &Metadata) {
        let modified = metadata.modified.map_or(self.now, |date| self.date_for(name, date));
        item.data.set(item.modified(), modified);
        if let Some(created) = metadata.created {
            item.data.set(item.created(), self.date_for(name, created));
        }
        if let Some(info) = metadata.finder {
            item.set_finder_info(info);
        }
        if let (Some(locked), true) = (metadata.locked, item.is_file()) {
            item.set_locked(locked);
        }
    }

    pub(super) fn set_for_volume(&mut self, key: &str, value: &Value) -> Result<()> {
        self.changed = true;
        if key == properties::NAME {
            let (name, root) = (
                encode_volume_name(self.volume.charset, value.as_text()?)?,
                self.volume.folder(ROOT)?,
            );
            self.volume.mdb.borrow_mut().set(Mdb::NAME, name.clone());
            return self.relink(root.clone(), root.parent, name);
        }
        let ([locked], mut mdb) = (value.as_flags()?, self.volume.mdb.borrow_mut());
        let others = mdb.get(Mdb::ATTRIBUTES) & !SOFTWARE_LOCK;
        mdb.set(Mdb::ATTRIBUTES, others | if locked { SOFTWARE_LOCK } else { 0 });
        Ok(())
    }

    /// Makes the words that named the folder `old` name the folder `new`.
    pub(super) fn redirect_start_up(&mut self, old: u32, new: u32) {
        let mut mdb = self.volume.mdb.borrow_mut();
        let others = (0..3).map(|index| Mdb::OTHER_FOLDERS.item(mdb::SIZE, index));
        for field in others.chain([Mdb::BLESSED_FOLDER, Mdb::MAC_OS_X_FOLDER]) {
            if old != 0 && mdb.get(field) == old {
                mdb.set(field, new);
            }
        }
    }
}
