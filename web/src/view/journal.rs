//! What the page says about the edits that the browser keeps.

use std::rc::Rc;

use yew::prelude::*;

use super::dialogs::frame::Frame;
use super::widgets::Button;
use super::{Page, use_page};
use crate::browser::storage;
use crate::commands::journal;
use crate::state::{Action, OpenDisk};
use crate::text::{counted, sentence, visible};

const MOST_LISTED: usize = 8;

pub fn dialog(Page { app, .. }: &Page, labels: &[String], stored: Rc<[u8]>) -> Html {
    let onsubmit = app.command(async move |app, ()| journal::replay(app, stored).await);
    let onclick = app.command(async |app, ()| {
        journal::forget(&app.disk()?).await;
        app.dispatch(Action::CloseDialog);
        Ok(())
    });
    let alternative = html! { <Button label="Discard edits" class="destructive" {onclick} /> };
    let latest = labels.iter().skip(labels.len().saturating_sub(MOST_LISTED));
    html! {
        <Frame key="replay" title="Restore your edits?" submit="Restore" {onsubmit} {alternative}>
            <p>{ format!("You left this image with {} not saved.", counted(labels.len(), "edit")) }</p>
            <ul>{ for latest.map(|label| html! { <li>{ visible(label) }</li> }) }</ul>
        </Frame>
    }
}

pub fn badge(disk: &OpenDisk) -> Option<Html> {
    let fault = disk.journal_fault.as_ref().filter(|_| disk.has_unsaved_edits())?;
    let text = sentence(&format!("a reload would lose edits: {fault}"));
    Some(html! { <span class="badge danger clip" title={text.clone()}>{ text }</span> })
}

#[component]
pub fn Stored() -> Html {
    let (app, count) = (use_page().app, use_state(|| 0));
    let (found, cleared) = (count.setter(), count.setter());
    use_effect_with((), |()| {
        wasm_bindgen_futures::spawn_local(
            async move { found.set(storage::count().await.unwrap_or(0)) },
        );
    });
    let onclick = app.command(async move |_, _| storage::clear().await.map(|()| cleared.set(0)));
    html! {
        if *count > 0 {
            <p class="aside-note" role="note">
                { format!("This browser keeps unsaved edits for {}. They are offered when you open it again. ", counted(*count, "image")) }
                <button type="button" class="link" {onclick}>{ "Clear them" }</button>
            </p>
        }
    }
}
