//! The loader in a volume's boot record, and the file that it loads.

use super::boot::{BRANCH, Bpb, SasiTail, ScsiTail};
use super::fat::runs;
use super::mount::SCSI_MAKER;
use super::volume::Volume;
use super::write::Medium;
use crate::io::Window;
use crate::model::{Findings, Fix, Result, StartUpStep, Target};

/// Whether a boot record's branch leads to code, and not to zeros or to a halt.
fn has_loader(sector: &[u8]) -> bool {
    let [BRANCH, distance @ 1..=0x7F, rest @ ..] = sector else { return false };
    !matches!(rest.get(usize::from(*distance)..), None | Some([] | [0, 0, ..] | [BRANCH, 0xFE, ..]))
}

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

/// Gives a partition the code of another's boot record, and leaves its own BPB in the middle.
/// Says whether the other had any.
pub(crate) fn copy_loader(from: &Window, to: &Window, medium: Medium) -> Result<bool> {
    let (mut sector, own) = (from.read_up_to(0, 1024)?, to.stored(0, 1024)?);
    if sector.len() < 1024 || !has_loader(&sector) {
        return Ok(false);
    }
    let end =
        if medium == Medium::Sasi { SasiTail::LOADER } else { ScsiTail::LOADER }.range(1024).start;
    let bpb = Bpb::SECTOR_SIZE.range(1024).start..end;
    sector.splice(bpb.clone(), own.bytes.get(bpb).unwrap_or_default().iter().copied());
    to.write(0, sector)?;
    relocate(to, medium).map(|()| true)
}

/// Makes a boot record say where its partition starts now.
pub(crate) fn relocate(volume: &Window, medium: Medium) -> Result<()> {
    let mut sector = volume.stored(0, 256)?;
    let start = |unit: u64| u32::try_from(volume.absolute(0) / unit).unwrap_or(0);
    match medium {
        Medium::Scsi if sector.get(Bpb::MAKER) == SCSI_MAKER => {
            sector.set(ScsiTail::START, start(1024))
        }
        Medium::Sasi if super::boot::shape(&sector).is_some() && sector.get(Bpb::SECTORS) != 0 => {
            sector.set(SasiTail::START, start(256))
        }
        _ => return Ok(()),
    }
    volume.write(0, sector.bytes)
}
