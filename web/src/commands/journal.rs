//! Keeps the unsaved edits of the open disk in the browser.

use diskloupe::size_label;
use web_sys::Blob;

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
    let disk = app.disk()?;
    let mut journal = (*disk.journal).clone();
    // A further edit makes no room for the one that did not fit, and trying that is slow.
    let is_stuck = journal.parts.len() < journal.note.edits.min(edits);
    let mut fault = disk.journal_fault.filter(|_| is_stuck);
    journal.parts.truncate(edits);
    journal.note.edits = edits;
    while fault.is_none() && journal.parts.len() < edits {
        match next_part(app, &journal).await {
            Ok(part) => journal.parts.extend(part),
            Err(Failure::Cancelled) => return Err(Failure::Cancelled),
            Err(failure) => fault = Some(failure.message().into()),
        }
    }
    app.dispatch(DiskAction::Recorded(journal, fault));
    Ok(())
}

async fn next_part(app: &App, Journal { parts, .. }: &Journal) -> Result<Vec<Blob>> {
    let ((), part) = app.call_with(WriteJournal { step: parts.len() }, Vec::new()).await?;
    match parts.iter().chain(&part).map(Blob::size).sum::<f64>() <= LARGEST as f64 {
        true => Ok(part),
        false => {
            Err(Failure::new(format!("the browser keeps up to {} of edits", size_label(LARGEST))))
        }
    }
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
