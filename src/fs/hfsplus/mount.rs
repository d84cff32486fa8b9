//! Recognises a volume, bare or in an HFS wrapper, and opens its trees.

use super::structures::{Header, Wrapper};
use super::tree::Tree;
use super::volume::{ATTRIBUTES, CATALOG, EXTENTS, HEADER_OFFSET, HEADER_SIZE, Volume};
use crate::fs::Probe;
use crate::io::Window;
use crate::model::{Findings, Machine, Placement, Result};
use std::cell::OnceCell;

pub(crate) fn probe(outer: &Window, placement: &Placement) -> Result<Probe> {
    if placement.machine.is_some_and(|it| it != Machine::Macintosh) {
        return Ok(Probe::Unknown);
    }
    let first = outer.read_up_to(HEADER_OFFSET, HEADER_SIZE)?;
    let window = match first.first_chunk() {
        Some(b"H+" | b"HX") => outer.clone(),
        Some(b"BD") if Wrapper::EMBEDDED_SIGNATURE.get(&first) == b"H+" => {
            let size = u64::from(Wrapper::BLOCK_SIZE.get(&first));
            let [sector, start, blocks] =
                [Wrapper::FIRST_BLOCK_SECTOR, Wrapper::EMBEDDED_START, Wrapper::EMBEDDED_BLOCKS]
                    .map(|field| u64::from(field.get(&first)));
            let start = (sector * 512 + start * size).min(outer.size());
            outer.part(start, (blocks * size).min(outer.size() - start))
        }
        _ => return Ok(Probe::Unknown),
    };
    let header = window.stored_up_to(HEADER_OFFSET, HEADER_SIZE)?;
    let block_size = header.get(Header::BLOCK_SIZE);
    if !matches!(header.bytes.first_chunk(), Some(b"H+\0\x04" | b"HX\0\x05"))
        || header.bytes.len() < HEADER_SIZE
        || !block_size.is_power_of_two()
        || !(512..=1 << 20).contains(&block_size)
    {
        let reason = "it is meant to hold HFS+, but its volume header is lost or makes no sense";
        return Ok(Probe::Unreadable { format: "HFS+".into(), reason: reason.into() });
    }
    let empty = || Tree::open("extents tree", &window, Vec::new());
    let mut volume = Volume {
        outer: outer.clone(),
        header,
        extents: empty()?,
        catalog: empty()?,
        attributes: empty()?,
        name: String::new(),
        originals: OnceCell::new(),
        window,
    };
    let open = |volume: &Volume, name, file| {
        Tree::open(name, &volume.window, volume.special_runs(file, &mut Findings::default())?)
    };
    volume.extents = open(&volume, "extents tree", EXTENTS)?;
    volume.catalog = open(&volume, "catalog", CATALOG)?;
    volume.attributes = open(&volume, "attributes tree", ATTRIBUTES)?;
    let root = Findings::default().absorb(volume.root_row())?;
    volume.name = root.map(|row| row.name()).unwrap_or_default();
    Ok(Probe::Mounted(Box::new(volume)))
}
