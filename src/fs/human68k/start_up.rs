//! What an X68000 looks for on the volume that it starts from.

use super::boot::Bpb;
use super::fat::runs;
use super::loader::has_loader;
use super::volume::Volume;
use crate::model::{Findings, Fix, Result, StartUpStep, Target};

pub(super) fn steps(volume: &Volume) -> Result<Vec<StartUpStep>> {
    let sector = &volume.boot.sector;
    let details = [
        "The boot record branches to code. What that does was not checked.",
        "The boot record has no loader, so nothing starts Human68k.",
    ];
    let loader =
        StartUpStep::new("Loader", sector.place(Bpb::BRANCH), has_loader(&sector.bytes), details);
    let donor = (sector.offset > 0).then(|| Fix::operation(Target::Disk, "copy-drivers", &[]));

    let root = volume.slots([volume.shape.root()], &mut Findings::default())?;
    let system = root.members().find(|it| !it.is_folder() && it.name().is_system());
    let pieces = system
        .map(|it| {
            volume.fat().map(|fat| runs(&fat.borrow().chain(it, usize::MAX).clusters).count())
        })
        .transpose()?;
    let failure = match pieces {
        None => "The top folder has no such file. It comes with Human68k.",
        Some(_) => "The file is empty or in several pieces, and the loader reads it as one.",
    };
    let place = system.map_or(volume.on_disk(&volume.shape.root()).start, |it| it.0.offset);
    let file = StartUpStep::new(
        "HUMAN.SYS",
        place..place + 32,
        pieces == Some(1),
        ["It is in the top folder, in one piece.", failure],
    );
    Ok(vec![loader.fixed_by(donor), file])
}
