//! The code in a partition's boot record, and the place on the disk that it goes by.

use super::boot::{BRANCH, Bpb, SasiTail, ScsiTail};
use super::mount::SCSI_MAKER;
use super::write::Medium;
use crate::io::Window;
use crate::model::Result;

/// Whether a boot record's branch leads to code, and not to zeros or to a halt.
pub(super) fn has_loader(sector: &[u8]) -> bool {
    let [BRANCH, distance @ 1..=0x7F, rest @ ..] = sector else { return false };
    !matches!(rest.get(usize::from(*distance)..), None | Some([] | [0, 0, ..] | [BRANCH, 0xFE, ..]))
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
