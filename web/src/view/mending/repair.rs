//! Shows what a repair would do, and asks whether to do it.

use diskloupe::Repair;
use yew::prelude::*;

use super::listed;
use crate::app::App;
use crate::commands::mend;
use crate::text::{sentence, visible};
use crate::view::dialogs::frame::Frame;

pub fn dialog(app: &App, plan: &Repair) -> Html {
    let (title, submit, advice) = match (plan.actions.is_empty(), plan.remaining.is_empty()) {
        (false, _) => ("Repair this disk?", "Repair", "Undo takes the whole repair back."),
        (true, true) => ("Nothing to repair", "", "No damage was found. Oddities are left alone."),
        (true, false) => ("This cannot be repaired", "", "Whatever can be read can be extracted."),
    };
    let onsubmit = app.command(async |app, ()| mend::repair(app).await);
    let remaining = plan.remaining.iter().map(|finding| sentence(&finding.to_string()));
    // Actions and refusals start with a volume's name, which must keep its case.
    html! {
        <Frame key="repair" {title} {submit} {onsubmit} wide=true>
            { listed("What will be done", plan.actions.iter().map(|it| visible(it))) }
            { listed("What is refused", plan.refusals.iter().map(|it| visible(it))) }
            { listed("Damage that will remain", remaining) }
            <p class="muted">{ advice }</p>
        </Frame>
    }
}
