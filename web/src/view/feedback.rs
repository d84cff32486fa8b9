//! Errors, notices and progress.

use yew::prelude::*;

use super::Page;
use super::widgets::{Button, Icon};
use crate::state::{Action, RunningJob, State};
use crate::text::{counted, percent, sentence};

const MOST_NOTICES: usize = 3;

/// The last failure, or else the notices of the last success.
pub fn error(Page { app, state }: &Page) -> Html {
    let (class, role, icon, text) = match &state.error {
        Some(failure) => ("error", "alert", Icon::DAMAGE, sentence(failure.message())),
        None if state.notices.is_empty() || state.dialog.is_some() => return Html::default(),
        None => ("notice", "note", Icon::WARNING, summary(&state.notices)),
    };
    html! {
        <div key={class} class={classes!("banner", "boxed", class)}>
            { icon.html() }
            <p {role}>{ text }</p>
            if state.dialog.is_none() {
                <Button
                    label="Dismiss"
                    class="quiet bare-icon"
                    icon={Icon::CLOSE}
                    onclick={app.action(|()| Action::Dismiss)}
                />
            }
        </div>
    }
}

fn summary(notices: &[String]) -> String {
    let mut sentences: Vec<_> =
        notices.iter().take(MOST_NOTICES).map(|notice| sentence(notice)).collect();
    if notices.len() > MOST_NOTICES {
        sentences.push(format!("And {}.", counted(notices.len() - MOST_NOTICES, "more notice")));
    }
    sentences.join(" ")
}

pub fn job(state: &State) -> Html {
    let Some(RunningJob { progress, ticket }) = state.job.clone() else { return Html::default() };
    let done = (progress.total > 0).then(|| percent(progress.done, progress.total).to_string());
    html! {
        <div class="job">
            <span class="clip">
                { format!("{}…", progress.task) }
                <span class="muted">{ done.as_ref().map(|done| format!(" {done}%")) }</span>
            </span>
            <progress aria-label={progress.task} max="100" value={done} />
            <Button
                label="Cancel"
                title="Stop, and change nothing"
                onclick={move |()| ticket.revoke()}
            />
        </div>
    }
}
