//! Hands files and the image to the user.

use super::{journal, survey};
use crate::app::{App, Job};
use crate::browser::download::download;
use crate::failure::{Failure, Result};
use crate::protocol::{Call, Download, Extract, MarkSaved, Save, SaveAs};
use crate::state::{Action, DiskAction};
use crate::text::{counted, quoted};

/// Downloads the selection, or with nothing selected the whole folder.
pub async fn extract(app: &App, as_zip: bool) -> Result {
    let disk = app.disk()?;
    let packaging =
        disk.packaging().ok_or_else(|| Failure::new("this volume has no files to extract"))?;
    let names = disk.folder.selected().map(|entry| entry.name.clone()).collect();
    let job = app.job("Extracting").await?;
    deliver(app, &job, Extract { folder: disk.folder.place, names, packaging, as_zip }).await
}

pub async fn save(app: &App) -> Result {
    store(app, Save {}).await
}

pub async fn save_as(app: &App, call: SaveAs) -> Result {
    store(app, call).await?;
    app.dispatch(Action::CloseDialog);
    Ok(())
}

async fn store(app: &App, call: impl Call<Reply = Download>) -> Result {
    let job = app.job("Saving").await?;
    deliver(app, &job, call).await.map_err(|failure| failure.context("the image was not saved"))?;
    app.dispatch(DiskAction::Surveyed(app.call(MarkSaved {}).await?));
    app.run(journal::keep);
    Ok(())
}

pub async fn deliver(app: &App, job: &Job, call: impl Call<Reply = Download>) -> Result {
    let (Download { name, outcome }, blobs) = job.call_with(call, Vec::new()).await?;
    if job.is_cancelled() {
        return Err(Failure::Cancelled);
    }
    blobs.iter().try_for_each(|blob| download(blob, &name))?;
    let status = format!("{} is in your browser’s downloads.", quoted(&name));
    app.dispatch(Action::Done { status, notices: outcome.notices });

    let Some(first) = outcome.damage.first() else { return Ok(()) };
    survey::look_again(app).await?;
    let faults = counted(outcome.damage.len(), "fault");
    Err(Failure::new(format!(
        "the download has what could be read, but {faults} got in the way. The first: {first}"
    )))
}
