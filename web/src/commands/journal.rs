//! Keeps the unsaved edits of a local file in the browser, and offers them when it is opened again.

use std::rc::Rc;

use web_sys::File;

use super::edit;
use crate::app::App;
use crate::browser::storage;
use crate::failure::Result;
use crate::protocol::{ReadJournal, Replay, WriteJournal};
use crate::state::{Action, Dialog, DiskAction, OpenDisk};

/// Tells files apart without reading them. The journal's own fingerprint has the last word.
pub fn name_of(file: &File) -> String {
    format!("{} {} {}", file.name(), file.size(), file.last_modified())
}

fn key(disk: &OpenDisk) -> Option<String> {
    disk.file.as_ref().map(|file| format!("{file} {}", disk.overview.info.member))
}

/// Brings what is stored up to date. If that fails, the older edits stay, and the page says so.
pub async fn keep(app: &App) -> Result {
    let disk = app.disk()?;
    let (Some(key), history) = (key(&disk), &disk.overview.history) else { return Ok(()) };
    let store = async || match history.unsaved && !history.done.is_empty() {
        true => storage::put(&key, &app.call(WriteJournal {}).await?).await,
        false => storage::remove(&key).await,
    };
    let fault = store().await.err().map(|failure| failure.message().to_owned());
    if app.disk()?.serial == disk.serial && app.disk()?.journal_fault != fault {
        app.dispatch(DiskAction::Journalled(fault));
    }
    Ok(())
}

pub async fn offer(app: &App) -> Result {
    let Some(key) = key(&app.disk()?) else { return Ok(()) };
    let Ok(Some(journal)) = storage::get(&key).await else { return Ok(()) };
    let labels = app.call(ReadJournal { journal: journal.clone() }).await;
    let labels = labels.map_err(|failure| failure.context("earlier edits cannot be restored"))?;
    app.dispatch(Action::Ask(Dialog::Replay(labels, journal.into())));
    Ok(())
}

pub async fn replay(app: &App, journal: Rc<[u8]>) -> Result {
    edit::perform(app, &app.job("Editing").await?, Replay { journal: journal.to_vec() }).await
}

/// Drops the edits that are stored for a disk, which the user has given up.
pub async fn forget(disk: &OpenDisk) {
    if let Some(key) = key(disk) {
        let _ = storage::remove(&key).await;
    }
}
