//! Pointers, lookups and diagrams.

use crate::specimens::{self, field, filled, first_piece, sample};
use diskloupe::Purpose;

#[test]
fn every_step_of_a_lookup_after_the_mount_has_a_reason() {
    for (name, disk) in specimens::all() {
        let steps = disk.trace(1, "dir/long").unwrap();
        assert_eq!(
            steps[0].purpose == Purpose::Table,
            disk.info().unwrap().scheme.is_some(),
            "{name}"
        );
        let searching = steps.iter().skip_while(|step| !step.note.contains("\"dir\""));
        assert!(searching.clone().count() >= 3, "{name}: {steps:#?}");
        assert!(
            searching.clone().all(|step| step.via.is_some() || !step.note.is_empty()),
            "{name}: {steps:#?}"
        );
        let last = steps.last().unwrap();
        let data = disk
            .pieces(1, "dir/long")
            .unwrap()
            .into_iter()
            .find(|it| it.purpose == Purpose::Data)
            .unwrap();
        assert_eq!(
            (last.offset, last.via.as_ref().unwrap().target),
            (data.offset, Some(data.offset)),
            "{name}"
        );
    }
}

#[test]
fn a_lookup_walks_a_hash_chain_only_as_far_as_it_must() {
    let disk = sample("amiga");
    let visited = |name| {
        let steps = disk.trace(1, &format!("Docs/Same slot/{name}")).unwrap();
        steps
            .iter()
            .filter(|step| step.title == "File header")
            .map(|step| step.via.as_ref().unwrap().name.clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(visited("file_1a"), ["slots[56]"]);
    assert_eq!(visited("file_5u"), ["slots[56]", "next in chain", "next in chain"]);
    assert!(disk.trace(1, "Docs/nothing").is_err());
}

#[test]
fn pointers_in_a_partition_table_lead_to_the_volume() {
    for (kind, offset, name) in [
        ("amiga-rdb", 512, "low cylinder"),
        ("mac-apm", 1536, "first block"),
        ("x68000-scsi", 2048, "start"),
    ] {
        let disk = filled(kind, None, Some(8 << 20));
        let target = field(&disk, offset, name).target.unwrap();
        assert_eq!(disk.inspect(target).unwrap().owner.purpose, Purpose::Boot, "{kind}");
    }
}

#[test]
fn a_hash_table_is_drawn_with_its_chains() {
    let diagrams = sample("amiga").diagrams(1, "Docs/Same slot/file_24").unwrap();
    let row = &diagrams[0].rows[0];
    let nodes: Vec<_> = row.nodes.iter().map(|it| (it.label.as_str(), it.highlighted)).collect();
    assert_eq!(
        (row.label.as_str(), nodes),
        ("Slot 56", vec![("file_1a", false), ("file_24", true), ("file_5u", false)])
    );
}

#[test]
fn a_tree_is_drawn_with_the_way_to_the_entry() {
    let disk = sample("mac");
    let tree = disk.diagrams(1, "Elements/Zinc").unwrap().remove(0);
    assert!(tree.is_tree && tree.rows.len() == 3);
    let way: Vec<_> = tree
        .rows
        .iter()
        .map(|row| row.nodes.iter().position(|it| it.highlighted).unwrap())
        .collect();
    let leaf = &tree.rows[2].nodes[way[2]];
    assert_eq!(
        (leaf.parent, leaf.offset),
        (Some(way[1] as u32), first_piece(&disk, "Elements/Zinc") / 512 * 512)
    );
}

#[test]
fn a_fat_chain_is_drawn_with_its_jump() {
    let disk = filled("x68000-2hd", None, None);
    let nodes = disk.diagrams(1, "dir/long").unwrap().remove(0).rows.remove(0).nodes;
    let jump = nodes.iter().find(|it| it.highlighted).unwrap();
    assert_eq!(
        (nodes.len(), jump.label.as_str(), jump.detail.as_str()),
        (41, "Cluster 4", "next is 7")
    );
    assert_eq!(disk.inspect(jump.offset).unwrap().field_at(jump.offset).unwrap().name, "cluster 4");
}
