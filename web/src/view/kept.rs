//! Lists the edits that are kept for images that are not open.

use yew::prelude::*;

use super::dialogs::frame::Frame;
use super::widgets::{Button, Icon};
use super::{Page, use_page};
use crate::app::App;
use crate::commands::{open, restore};
use crate::state::{Action, Dialog, Kept, Opening};
use crate::text::{counted, quoted, visible};

pub fn dialog() -> Html {
    html! { <Frame key="kept" title="Stored edits" cancel="Close" wide=true><KeptEdits /></Frame> }
}

/// After a crash the images come back one by one, and the first screen goes with the first of them.
pub fn reminder(Page { app, state }: &Page) -> Option<Html> {
    let is_waiting = |kept: &&Kept| kept.opening.is_some() && kept.journal.note.edits > 0;
    let name = &state.interrupted.iter().find(is_waiting)?.journal.note.name;
    Some(html! {
        <div class="banner boxed lasting">
            { Icon::WARNING.html() }
            <p role="note">{ format!("The edits of {} are still waiting to be restored.", quoted(name)) }</p>
            <Button label="Stored edits…" onclick={app.action(|()| Action::Ask(Dialog::Kept))} />
        </div>
    })
}

#[component]
pub fn KeptEdits() -> Html {
    let (Page { app, state }, list) = (use_page(), use_state(|| None));
    let (reader, setter) = (app.clone(), list.setter());
    use_effect_with((state.forgotten, state.interrupted.len()), move |_| {
        reader.run(async move |app| {
            setter.set(Some(restore::list(app).await));
            Ok(())
        })
    });
    match list.as_deref() {
        Some([]) if state.disk.is_some() => {
            html! { <p>{ "This browser keeps no edits for other images." }</p> }
        }
        None | Some([]) => Html::default(),
        Some(all) => html! {
            <section class="kept" aria-label="Unfinished work">
                <header>
                    <h2>{ "Unfinished work" }</h2>
                    if all.len() > 1 {
                        { discard(&app, "Discard all", all) }
                    }
                </header>
                <ul>{ for all.iter().map(|kept| item(&app, kept)) }</ul>
            </section>
        },
    }
}

fn item(app: &App, kept: &Kept) -> Html {
    let (note, opening) = (&kept.journal.note, Opening::Kept(kept.clone()));
    let edits = counted(note.edits, "edit");
    let detail = match (note.edits, &kept.opening) {
        _ if note.member == 0 => "Edits that this version of Diskloupe cannot read".into(),
        (0, _) => "No unsaved edits".into(),
        (_, Some(_)) => format!("{edits}, not saved"),
        (_, None) => format!("{edits}, not saved. Open the image to restore."),
    };
    html! {
        <li>
            <div><strong>{ visible(&note.name) }</strong><p class="muted">{ detail }</p></div>
            { discard(app, "Discard", std::slice::from_ref(kept)) }
            if kept.opening.is_some() {
                <Button
                    label={if note.edits > 0 { "Restore" } else { "Open again" }}
                    class="primary"
                    onclick={app.command(async move |app, ()| open::ask(app, opening).await)}
                />
            }
        </li>
    }
}

fn discard(app: &App, label: &'static str, some: &[Kept]) -> Html {
    let some = some.to_vec();
    let onclick = app.command(async move |app, ()| restore::discard(app, some).await);
    html! { <Button {label} class="destructive" {onclick} /> }
}
