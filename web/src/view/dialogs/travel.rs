//! The questions about files from an archive or another volume.

use yew::prelude::*;

use super::frame::Frame;
use crate::app::App;
use crate::commands::{add, copy};
use crate::place::Place;
use crate::text::sentence;
use crate::view::Page;
use crate::view::widgets::Button;

fn go_on(app: &App, folder: Place) -> Callback<()> {
    app.command(async move |app, ()| add::retry(app, folder, Default::default()).await)
}

pub fn unpack(Page { app, state }: &Page, folder: Place) -> Html {
    let target = state.disk.as_ref().map(|disk| disk.title(&folder)).unwrap_or_default();
    let alternative =
        html! { <Button label="Add as it is" onclick={go_on(app, folder.clone())} /> };
    let onsubmit = app.command(async move |app, ()| copy::unpack(app, folder).await);
    html! {
        <Frame key="unpack" title="Unpack the archive?" submit="Unpack" {onsubmit} {alternative}>
            <p>{ format!("Its files can go into {target}, with their dates and comments.") }</p>
        </Frame>
    }
}

pub fn losses(Page { app, .. }: &Page, folder: Place, losses: &[String]) -> Html {
    let onsubmit = go_on(app, folder);
    html! {
        <Frame key="losses" title="Not everything can travel" submit="Add anyway" {onsubmit}>
            { for losses.iter().map(|loss| html! { <p>{ sentence(loss) }</p> }) }
        </Frame>
    }
}
