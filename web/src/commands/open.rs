//! Opens a disk in place of the one on show.

use diskloupe::Recipe;

use super::{navigate, survey};
use crate::app::App;
use crate::browser::link::{Link, Trail};
use crate::failure::{Failure, Result};
use crate::place::Place;
use crate::protocol::{ListCatalog, Open, Opened, Origin};
use crate::state::{Action, Dialog, Opening};
use crate::text::quoted;

pub async fn start(app: &App) -> Result {
    app.dispatch(Action::Catalog(app.call(ListCatalog {}).await?));
    follow_link(app).await
}

/// Shows what the address names: at the start, and after Back or Forward.
pub async fn follow_link(app: &App) -> Result {
    let Link { sample, place } = Link::current();
    let shown = app.disk().ok().map(|disk| disk.link());
    match (sample, shown) {
        (Some(key), shown)
            if shown.as_ref().is_none_or(|shown| shown.sample.as_ref() != Some(&key)) =>
        {
            ask(app, Opening::Sample { key, place }).await
        }
        (_, Some(_)) => {
            navigate::show_files(app, place.unwrap_or_else(|| Place::root(1)), Trail::Overwrite)
                .await
        }
        (_, None) => Ok(()),
    }
}

/// Opens a disk, but asks first if that would lose edits.
pub async fn ask(app: &App, opening: Opening) -> Result {
    if app.state().has_unsaved_edits() {
        app.dispatch(Action::Ask(Dialog::Discard(opening)));
        return Ok(());
    }
    proceed(app, opening).await
}

pub async fn proceed(app: &App, opening: Opening) -> Result {
    app.dispatch(Action::CloseDialog);
    match opening {
        Opening::File(file) => {
            let name = quoted(&file.name());
            let opened = open(app, Open { origin: Origin::File, place: None }, Some(file)).await;
            opened.map_err(|failure| failure.context(&name))
        }
        Opening::Sample { key, place } => {
            let opened = open(app, Open { origin: Origin::Sample(key), place }, None).await;
            opened.map_err(|failure| failure.context("the sample cannot be opened"))
        }
        Opening::Member(number) => {
            open(app, Open { origin: Origin::Member(number), place: None }, None).await
        }
        Opening::New => {
            app.dispatch(Action::Ask(Dialog::NewDisk));
            Ok(())
        }
    }
}

pub async fn create(app: &App, recipe: Recipe) -> Result {
    open(app, Open { origin: Origin::New(recipe), place: None }, None).await
}

async fn open(app: &App, call: Open, file: Option<web_sys::File>) -> Result {
    let revision = || app.disk().ok().map(|disk| (disk.serial, disk.revision));
    let agreed_to_lose = revision();
    let job = app.job_on_any_disk("Opening").await?;
    if revision() != agreed_to_lose && app.state().has_unsaved_edits() {
        return Err(Failure::new("an edit was still under way; save the image, or try again"));
    }
    let sample = if let Origin::Sample(key) = &call.origin { Some(key.clone()) } else { None };
    let asked_for = call.place.clone();
    let (Opened { view, problem }, _) =
        job.call_with(call, file.into_iter().map(Into::into).collect()).await?;
    let missing = asked_for.filter(|_| !view.found);
    app.dispatch(Action::Opened { view, sample });
    if let Some(place) = missing {
        navigate::report_missing(app, &place);
    }
    survey::check_if_small(app).await?;
    problem.map_or(Ok(()), Err)
}
