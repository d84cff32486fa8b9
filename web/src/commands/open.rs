//! Opens a disk in place of the one on show.

use diskloupe::Recipe;
use web_sys::File;

use super::{journal, lessons, links, navigate, shelf, survey};
use crate::app::{App, Job};
use crate::browser::address::{self, Trail};
use crate::browser::fetch::{self, Fetched, Transfer};
use crate::failure::{Failure, Result};
use crate::link::{Address, Spot};
use crate::protocol::{ListCatalog, Open, Opened, Origin};
use crate::state::{Action, Dialog, DiskAction, Locked, Opening};
use crate::text::quoted;

pub async fn start(app: &App) -> Result {
    app.dispatch(Action::Catalog(app.call(ListCatalog {}).await?));
    links::follow(app).await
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
            // A link to a place on a local disk has been waiting for that disk.
            let link = address::current();
            let waiting = link.disk.is_none() && app.disk().is_err();
            let spot = if waiting { link.spot } else { Spot::default() };
            let name = quoted(&file.name());
            let opened = open(app, begin(app).await?, (Origin::File, Some(file)), None, spot).await;
            opened.map_err(|failure| failure.context(&name))
        }
        Opening::Link(address, spot) => open_address(app, address, spot).await,
        Opening::Lesson(course, step, spot) => {
            open_address(app, course.lesson.disk.clone(), Spot::default()).await?;
            app.dispatch(DiskAction::Study(Some(course)));
            lessons::resume(app, Some(step), spot).await
        }
        Opening::Member(number) => {
            let (job, address) = (begin(app).await?, app.disk()?.address);
            open(app, job, (Origin::Member(number), None), address, Spot::default()).await
        }
        Opening::Inside(file) => {
            let (job, name) = (begin(app).await?, quoted(file.name()));
            let opened = open(app, job, (Origin::Inside(file), None), None, Spot::default()).await;
            opened.map_err(|failure| failure.context(&name))
        }
        Opening::Shelved(serial) => shelf::bring(app, begin(app).await?, serial, false).await,
        Opening::New => {
            app.dispatch(Action::Ask(Dialog::NewDisk));
            Ok(())
        }
    }
}

/// Opens a file, and keeps the disk on show open too.
pub async fn beside(app: &App, file: File) -> Result {
    let (job, name) = (app.job("Opening").await?, quoted(&file.name()));
    let supply = (Origin::Beside(app.disk()?.serial), Some(file));
    open(app, job, supply, None, Spot::default()).await.map_err(|failure| failure.context(&name))
}

pub async fn create(app: &App, recipe: Recipe) -> Result {
    open(app, begin(app).await?, (Origin::New(recipe), None), None, Spot::default()).await
}

pub async fn unlock(app: &App, locked: Locked, password: String) -> Result {
    let Locked { origin, file, address, spot } = locked;
    let origin = Origin::Unlocked(Box::new(origin), password);
    open(app, begin(app).await?, (origin, file), address, spot).await
}

async fn open_address(app: &App, address: Address, spot: Spot) -> Result {
    let job = begin(app).await?;
    let (name, origin) = resolve(&job, &address).await?;
    open(app, job, origin, Some(address), spot).await.map_err(|failure| failure.context(&name))
}

/// An origin, and the file that goes with it.
type Supply = (Origin, Option<File>);

/// Also gives the words that lead a message about this disk.
async fn resolve(job: &Job, address: &Address) -> Result<(String, Supply)> {
    let location = match address {
        Address::Sample(key) => {
            return Ok(("the sample cannot be opened".into(), (Origin::Sample(key.clone()), None)));
        }
        Address::Url(url) => fetch::locate(url)?,
    };
    let name = quoted(&location.name);
    job.report(&format!("Opening from {}", location.host), 0, 0);
    Ok(match Transfer::new(location, job)?.image().await? {
        Fetched::Ranges(remote) => (name, (Origin::Remote(remote), None)),
        Fetched::Whole(file) => (name, (Origin::File, Some(file))),
    })
}

async fn begin(app: &App) -> Result<Job> {
    let revision = || app.disk().ok().map(|disk| (disk.serial, disk.revision));
    let agreed_to_lose = revision();
    let job = app.job_on_any_disk("Opening").await?;
    if revision() != agreed_to_lose && app.state().has_unsaved_edits() {
        return Err(Failure::new("an edit was still under way; save the image, or try again"));
    }
    Ok(job)
}

async fn open(
    app: &App,
    job: Job,
    (origin, file): Supply,
    address: Option<Address>,
    spot: Spot,
) -> Result {
    let old = app.disk().ok();
    let came_from = match origin {
        Origin::Member(_) => old.as_ref().and_then(|disk| disk.file.clone()),
        _ => file.as_ref().filter(|_| address.is_none()).map(journal::name_of),
    };
    let is_beside = origin.keeps_as().is_some();
    let call = Open { origin: origin.clone(), place: spot.place.clone() };
    let mut opened = match job.call_with(call, file.iter().cloned().map(Into::into).collect()).await
    {
        Err(Failure::Locked(_)) if !matches!(origin, Origin::Unlocked(..) | Origin::Member(_)) => {
            app.dispatch(Action::Ask(Dialog::Password(Locked { origin, file, address, spot })));
            return Ok(());
        }
        reply => reply?.0,
    };
    let members = opened.view.overview.info.members.len();
    if let Some(number) = spot.member.filter(|&number| number as usize <= members) {
        // The first disk has replaced the old one by now, so it stays if the other cannot be read.
        let call = Open { origin: Origin::Member(number), place: spot.place.clone() };
        opened = app.call(call).await.unwrap_or_else(|it| Opened { problem: Some(it), ..opened });
    }
    let Opened { view, problem } = opened;
    let is_there = view.found && spot == Spot { place: spot.place.clone(), ..Spot::default() };
    if is_beside {
        app.dispatch(Action::Shelve);
    }
    app.dispatch(Action::Opened { view, address });
    app.dispatch(DiskAction::CameFrom(came_from));
    if let Some(old) = old.filter(|old| old.has_unsaved_edits() && !is_beside) {
        journal::forget(&old).await;
    }
    if !is_there {
        navigate::show(app, spot, Trail::Overwrite).await?;
    }
    survey::check_if_small(app).await?;
    journal::offer(app).await?;
    problem.map_or(Ok(()), Err)
}
