//! Brings back the edits that an earlier visit, or a worker that has crashed, left unsaved.

use super::{edit, journal, open};
use crate::app::App;
use crate::failure::Result;
use crate::journal::{Home, Journal};
use crate::link::{Address, Spot};
use crate::protocol::{Origin, ReadJournal, Replay};
use crate::state::{Action, Dialog, Kept, Opening, Supply};
use crate::text::{counted, quoted};

/// All that can be restored, from the newest, but for the edits of the open images.
pub async fn list(app: &App) -> Vec<Kept> {
    let _turn = app.storage_turn().await;
    let (stored, state) = (Journal::all().await.unwrap_or_default(), app.state());
    let mut all = state.interrupted.to_vec();
    for journal in stored {
        let is_open = state.disks().iter().any(|disk| disk.journal.id == journal.id);
        if !is_open && all.iter().all(|kept| kept.journal.id != journal.id) {
            all.push(Kept { opening: opening(&journal), journal });
        }
    }
    all
}

fn opening(Journal { note, .. }: &Journal) -> Option<Box<Opening>> {
    let spot = Spot { member: Some(note.member).filter(|&number| number > 1), ..Spot::default() };
    Some(Box::new(match note.home.clone() {
        Home::Inside | Home::Local(_) => return None,
        Home::Sample(key) => Opening::Link(Address::Sample(key), spot),
        Home::Url(url) => Opening::Link(Address::Url(url), spot),
        Home::New(recipe, time) => Opening::Supplied(Supply::of(Origin::New(recipe, time))),
    }))
}

/// Offers the newest edits that fit the disk that has just been opened.
pub async fn offer(app: &App) -> Result {
    let (opened, mut misfit) = (app.disk()?.journal, None);
    for Kept { mut journal, .. } in list(app).await {
        let note = journal.note.clone();
        if (&note.name, note.member) != (&opened.note.name, opened.note.member) || note.edits == 0 {
            continue;
        }
        match labels(app, &mut journal).await {
            _ if !app
                .disk()
                .is_ok_and(|now| now.journal.id == opened.id && now.journal.note.edits == 0) =>
            {
                return Ok(());
            }
            Ok(labels) => {
                app.dispatch(Action::Ask(Dialog::Replay(labels, journal)));
                return Ok(());
            }
            Err(failure) => {
                misfit = Some(format!(
                    "this browser keeps {} for an image called {}, which cannot be restored here: {}",
                    counted(note.edits, "edit"),
                    quoted(&note.name),
                    failure.message()
                ))
            }
        }
    }
    if let Some(notice) = misfit {
        app.dispatch(Action::Done { status: String::new(), notices: vec![notice] });
    }
    Ok(())
}

async fn labels(app: &App, journal: &mut Journal) -> Result<Vec<String>> {
    journal.load().await?;
    Ok(app.call_with(ReadJournal {}, journal.parts.clone()).await?.0)
}

pub async fn replay(app: &App, mut old: Journal) -> Result {
    let job = app.job("Restoring").await?;
    old.load().await?;
    edit::perform_with(app, &job, Replay {}, old.parts.clone()).await?;
    drop(job);
    let lost = old.note.edits.saturating_sub(old.parts.len());
    let notice =
        format!("{} could not be kept, and must be made again", counted(lost, "later edit"));
    let status = format!("Restored {}.", counted(old.parts.len(), "edit"));
    app.dispatch(Action::Done {
        status,
        notices: (lost > 0).then_some(notice).into_iter().collect(),
    });
    journal::take_over(app, Some(old)).await
}

/// Opens an image again, with its edits.
pub async fn resume(app: &App, Kept { journal, opening }: Kept) -> Result {
    let Some(opening) = opening else { return Ok(()) };
    if !open::replace(app, *opening).await? {
        return Ok(());
    }
    if journal.note.edits > 0 {
        return replay(app, journal).await;
    }
    journal::forget(app, &journal).await;
    Ok(())
}

/// Drops the edits of other images, which may leave room for those of the open one.
pub async fn discard(app: &App, all: Vec<Kept>) -> Result {
    for kept in all {
        journal::forget(app, &kept.journal).await;
    }
    journal::keep(app).await
}
