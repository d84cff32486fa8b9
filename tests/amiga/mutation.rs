//! Random faults in the structures. Nothing may panic or hang, and no edit may add damage.

use crate::peer;
use crate::raw::{BLOCK, CHECKSUM, Raw};
use crate::support::disks::*;
use crate::support::mutation::survive;
use amiga_ffs::Metadata;
use fastrand::Rng;

fn specimen(dos: u8) -> Raw {
    Raw::of(&peer::made(dos, BLOCK, |peer, root| {
        let (plain, comment) = (Metadata::new(), [b'c'; 79]);
        let folder = peer.create_dir(root, b"dir", &plain).unwrap();
        let long_name = vec![b'n'; peer.max_name_len()];
        peer.create_file(folder, &long_name, &Metadata::new().comment(&comment), b"").unwrap();
        let file = peer.create_file(root, b"file_1a", &plain, &noise(38_000)).unwrap();
        peer.create_file(root, b"file_24", &plain, &noise(600)).unwrap();
        peer.create_hardlink(folder, b"link", &plain, file).unwrap();
        peer.create_hardlink(root, b"file_5u", &plain, folder).unwrap();
        peer.create_softlink(root, b"soft", &plain, b"dir/link").unwrap();
    }))
}

/// The blocks that hold a structure, each with the offset of its checksum.
fn structures(raw: &Raw) -> Vec<(usize, usize)> {
    let sums_to_zero = |block| (0..128).map(|at| raw.get(block, at * 4)).sum::<usize>() as u32 == 0;
    let checksum = |block| match raw.get(block, 0) {
        2 | 16 | 33 | 64 => Some(CHECKSUM),
        8 => (raw.get(block, 8) < 3).then_some(CHECKSUM),
        _ if [b"RDSK", b"PART", b"FSHD", b"LSEG", b"BADB"]
            .iter()
            .any(|id| raw.0[block * BLOCK..].starts_with(*id)) =>
        {
            Some(8)
        }
        0 => None,
        _ => sums_to_zero(block).then_some(0),
    };
    (0..raw.0.len() / BLOCK).filter_map(|block| Some((block, checksum(block)?))).collect()
}

fn mutate(raw: &mut Raw, structures: &[(usize, usize)], rng: &mut Rng) {
    let (block, checksum) = structures[rng.usize(..structures.len())];
    let in_use: Vec<_> = (0..128).filter(|&long| raw.get(block, long * 4) != 0).collect();
    let offset = 4 * match rng.u8(..4) {
        0 => rng.usize(..128),
        1 => rng.usize(116..128),
        _ => rng.choice(in_use).unwrap_or(0),
    };
    let old = raw.get(block, offset);
    let value = match rng.u8(..6) {
        0 => old ^ rng.usize(1..256) << (8 * rng.usize(..4)),
        1 => old.wrapping_add(rng.usize(..5)).wrapping_sub(2),
        2 => rng.choice([0, 1, 2, 3, 4, 0x7FFF_FFFF, 1 << 31, !0, !2, !3]).unwrap(),
        3 => rng.usize(..1800),
        _ => structures[rng.usize(..structures.len())].0,
    };
    raw.poke(block, offset, value);
    if rng.u8(..5) > 0 {
        raw.seal(block, checksum, if checksum == 8 { raw.get(block, 4).min(128) } else { 128 });
    }
}

fn run(sound: &Raw, seed: u64) {
    let edits = [
        add("dir/new", &noise(3000)),
        replace("file_24", b"other"),
        rename("file_24", "renamed"),
        delete("file_1a"),
        move_to("soft", "dir"),
        delete("dir"),
    ];
    let structures = structures(sound);
    let edited = survive(&sound.0, seed, 400, &edits, |bytes, rng| {
        let mut raw = Raw(std::mem::take(bytes));
        mutate(&mut raw, &structures, rng);
        *bytes = raw.0;
    });
    assert!(edited > 0, "every mutation was fatal, so no edit was tried");
}

#[test]
fn a_mutated_volume_is_either_refused_or_edited_without_damage() {
    for dos in [0, 1, 4, 5, 6, 7] {
        run(&specimen(dos), dos.into());
    }
}

#[test]
fn a_mutated_partition_table_is_either_refused_or_edited_without_damage() {
    run(&crate::rdb::drive_with_every_list(), 8);
}
