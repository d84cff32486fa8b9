//! What the page says about the journal of the open image.

use yew::prelude::*;

use super::dialogs::frame::Frame;
use super::widgets::{Button, Icon};
use super::{Page, Scene};
use crate::commands::{journal, restore};
use crate::journal::{Home, Journal};
use crate::state::{Action, Dialog};
use crate::text::{counted, sentence, visible};

const MOST_LISTED: usize = 8;

pub fn offer(Page { app, state }: &Page, labels: &[String], kept: Journal) -> Html {
    let (edits, unwanted) = (kept.note.edits.max(labels.len()), kept.clone());
    let home = state.disk.as_ref().map(|disk| &disk.journal.note.home);
    let is_other_file = matches!(kept.note.home, Home::Local(_)) && home != Some(&kept.note.home);
    let onsubmit = app.command(async move |app, ()| restore::replay(app, kept).await);
    let onclick = app.command(async move |app, ()| {
        journal::forget(app, &unwanted).await;
        app.dispatch(Action::CloseDialog);
        Ok(())
    });
    let alternative = html! { <Button label="Discard edits" class="destructive" {onclick} /> };
    let earlier = labels.len().saturating_sub(MOST_LISTED);
    html! {
        <Frame
            key="replay"
            title="Restore your edits?"
            cancel="Not now"
            submit="Restore"
            disabled={labels.is_empty()}
            {onsubmit}
            {alternative}
        >
            <p>{ format!("You left this image with {} not saved.", counted(edits, "edit")) }</p>
            if !labels.is_empty() {
                <ol class="edits" start={(earlier + 1).to_string()}>
                    { for labels[earlier..].iter().map(|label| html! { <li>{ visible(label) }</li> }) }
                </ol>
            }
            if edits > labels.len() {
                <p>{ format!("The last {} could not be kept.", counted(edits - labels.len(), "edit")) }</p>
            }
            if is_other_file {
                <p class="muted">
                    { "The file has another date now, but the edits still fit it. \
                        If something else has written to it, look at Health before you save." }
                </p>
            }
        </Frame>
    }
}

/// Says so for as long as a reload would lose edits.
pub fn warning(Scene { app, disk, .. }: &Scene) -> Option<Html> {
    let journal = &disk.journal;
    let (fault, kept) = match (&disk.storage_fault, &disk.journal_fault) {
        (Some(fault), _) => (fault, journal.count_stored()),
        (None, fault) => (fault.as_ref()?, journal.parts.len()),
    };
    let lost = journal.note.edits.saturating_sub(kept);
    let text = format!(
        "save the image soon. Closing this tab would lose {}: {fault}",
        counted(lost, "edit")
    );
    (lost > 0 && disk.has_unsaved_edits()).then(|| html! {
        <div class="banner boxed lasting">
            { Icon::WARNING.html() }
            <p role="note" aria-live="polite">{ sentence(&text) }</p>
            if disk.storage_fault.is_some() {
                <Button label="Stored edits…" onclick={app.action(|()| Action::Ask(Dialog::Kept))} />
            }
        </div>
    })
}
