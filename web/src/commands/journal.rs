//! Keeps the unsaved edits of the open disk in the browser.

use diskloupe::size_label;

use crate::app::App;
use crate::failure::{Failure, Result};
use crate::journal::Journal;
use crate::protocol::{CountEdits, WriteJournal};
use crate::state::{Action, DiskAction};

/// A journal must fit into the worker's memory twice over to be restored.
const LARGEST: u64 = 256 << 20;

/// Brings the journal to the disk's present number of edits, as far as they can be kept. It must
/// follow each edit, undo and redo before the next one starts.
pub async fn record(app: &App) -> Result {
    let edits = app.call(CountEdits {}).await?;
    let mut journal = (*app.disk()?.journal).clone();
    journal.parts.truncate(edits);
    journal.note.edits = edits;
    let mut size: f64 = journal.parts.iter().map(|part| part.size()).sum();
    let mut fault = None;
    for step in journal.parts.len()..edits {
        match app.call_with(WriteJournal { step }, Vec::new()).await {
            Ok(((), part)) if size + part[0].size() <= LARGEST as f64 => {
                size += part[0].size();
                journal.parts.extend(part);
                continue;
            }
            Ok(_) => {
                fault = Some(format!("the browser keeps up to {} of edits", size_label(LARGEST)))
            }
            Err(Failure::Cancelled) => return Err(Failure::Cancelled),
            Err(failure) => fault = Some(failure.message().into()),
        }
        break;
    }
    app.dispatch(DiskAction::Recorded(journal, fault));
    Ok(())
}

/// Brings what is stored up to date. If that fails, the older edits stay, and the page says so.
pub async fn keep(app: &App) -> Result {
    take_over(app, None).await
}

/// Like [`keep`], and drops a journal that was replayed, once its edits are safe in the new one.
pub async fn take_over(app: &App, old: Option<Journal>) -> Result {
    let Ok(disk) = app.disk() else { return Ok(()) };
    let (journal, _turn) = (&disk.journal, app.storage_turn().await);
    let fault = if disk.has_unsaved_edits() && journal.note.edits > 0 {
        journal.store().await.err().map(|failure| failure.message().to_owned())
    } else {
        journal.remove().await.ok().and(None)
    };
    if let Some(old) = old {
        if journal.count_stored() >= old.parts.len() {
            let _ = old.remove().await;
        }
        app.dispatch(Action::Forgot(old.id));
    }
    if app.disk().is_ok_and(|now| {
        now.serial == disk.serial && (fault.is_some() || now.storage_fault.is_some())
    }) {
        app.dispatch(DiskAction::Stored(fault));
    }
    Ok(())
}

/// Drops edits that the user has given up.
pub async fn forget(app: &App, journal: &Journal) {
    let _turn = app.storage_turn().await;
    let _ = journal.remove().await;
    app.dispatch(Action::Forgot(journal.id.clone()));
}
