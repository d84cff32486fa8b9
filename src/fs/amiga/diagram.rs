//! Pictures of a folder's hash table, and of a file's list of blocks.

use super::block::Block;
use super::header::{Folder, Header, Kind, Member};
use super::properties;
use super::volume::Volume;
use crate::model::{Diagram, DiagramNode, DiagramRow, Findings, Purpose, Result};

const MOST_ROWS: usize = 128;

pub(super) fn of(volume: &Volume, header: &Header) -> Result<Vec<Diagram>> {
    if header.kind.is_folder() {
        return Ok(vec![hash_table(volume, header, Block::NONE)?]);
    }
    let mut diagrams =
        vec![hash_table(volume, &volume.header(header.get(Member::PARENT))?, header.number)?];
    if header.kind == Kind::File {
        diagrams.push(block_lists(volume, header)?);
    }
    Ok(diagrams)
}

fn hash_table(volume: &Volume, folder: &Header, wanted: Block) -> Result<Diagram> {
    let node = |(_, header): &(usize, Header)| {
        let purpose = if header.kind == Kind::Folder { Purpose::Folder } else { Purpose::Index };
        let node = DiagramNode::new(
            header.shown_name(),
            format!("block {}", header.number),
            header.offset,
            purpose,
        );
        DiagramNode { highlighted: header.number == wanted, ..node }
    };
    let children = volume.children(folder, &mut Findings::default())?;
    let chains = children.chunk_by(|a, b| a.0 == b.0).enumerate();
    let shown = chains.filter(|(index, chain)| {
        *index < MOST_ROWS || chain.iter().any(|it| it.1.number == wanted)
    });
    let rows = shown.filter_map(|(_, chain)| {
        let slot = chain.first()?.0;
        Some(DiagramRow::new(
            format!("Slot {slot}"),
            Some(folder.place(folder.slot(Folder::SLOTS, slot)).start),
            chain.iter().map(node),
        ))
    });
    let caption = format!(
        "A name's hash picks one of {} slots. Names with the same hash form a chain, in which each header points to the next. Empty slots are left out.",
        volume.shape.slots()
    );
    Ok(Diagram::chains(format!("Hash table of {}", folder.shown_name()), &caption, rows.collect()))
}

fn block_lists(volume: &Volume, header: &Header) -> Result<Diagram> {
    let blocks = volume.file_blocks(header, &mut Findings::default())?;
    let mut listed = blocks.data.chunks(volume.shape.slots());
    let nodes = [header.number].into_iter().chain(blocks.extensions).map(|block| {
        let label =
            format!("{} {block}", if block == header.number { "Header" } else { "Extension" });
        let detail =
            format!("data: {}", properties::describe_blocks(listed.next().unwrap_or_default()));
        DiagramNode::new(label, detail, volume.place_of(block, 1).start, Purpose::Index)
    });
    let caption = format!(
        "A header lists up to {} data blocks. A longer file goes on in extension blocks.",
        volume.shape.slots()
    );
    Ok(Diagram::chains(
        format!("Blocks of {}", header.shown_name()),
        &caption,
        vec![DiagramRow::new("Lists".into(), None, nodes)],
    ))
}
