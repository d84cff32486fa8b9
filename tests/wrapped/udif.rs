//! UDIF, from a small builder whose files qemu-img reads too.

use crate::specimens::*;
use crate::support::disks::*;
use crate::support::mutation::mutate_bytes;
use crate::support::tools::Workshop;
use std::io::Read;

const CHUNK: usize = 40 << 10;
const RAW: usize = 1;
const ADC: usize = 0x8000_0004;
const ZLIB: usize = 0x8000_0005;
const BZIP2: usize = 0x8000_0006;

/// Repeats of the byte before become copies, in the short and the long form.
fn adc(data: &[u8]) -> Vec<u8> {
    let encode = |run: &[u8]| match run.len() as u8 - 1 {
        more @ 0..3 => [&[0x80 + more], run].concat(),
        more @ 3..=18 => vec![0x80, run[0], (more - 3) << 2, 0],
        more => vec![0x80, run[0], 0x40 + more - 4, 0, 0],
    };
    data.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(68)).flat_map(encode).collect()
}

fn pack(kind: usize, data: &[u8]) -> Vec<u8> {
    let (shop, mut packed) = (Workshop::new(), Vec::new());
    match kind {
        ADC => adc(data),
        ZLIB => {
            flate2::read::ZlibEncoder::new(data, Default::default())
                .read_to_end(&mut packed)
                .unwrap();
            packed
        }
        BZIP2 => {
            shop.write("a", data);
            shop.run_line("bzip2 a");
            shop.read("a.bz2")
        }
        _ => data.to_vec(),
    }
}

fn udif(disk: &[u8], kind: usize, in_xml: bool) -> Vec<u8> {
    let (mut file, mut table) = (Vec::new(), vec![0; 204]);
    poke(&mut table, 0, b"mish");
    poke_longs(&mut table, 200, &[disk.len() / CHUNK]);
    for (index, data) in disk.chunks(CHUNK).enumerate() {
        let kind = if data.iter().all(|&it| it == 0) { 2 } else { kind };
        let packed = if kind == 2 { Vec::new() } else { pack(kind, data) };
        let row = [kind, 0, 0, index * CHUNK / 512, 0, CHUNK / 512, 0, file.len(), 0, packed.len()];
        table.extend(row.iter().flat_map(|&it| (it as u32).to_be_bytes()));
        file.extend(packed);
    }
    let tables = if in_xml {
        let shop = Workshop::new();
        shop.write("table", &table);
        format!("<plist><data>\n{}</data></plist>", shop.run_line("openssl base64 -in table"))
            .into()
    } else {
        let mut head = vec![0; 260];
        poke_longs(&mut head, 0, &[256]);
        poke_longs(&mut head, 256, &[table.len()]);
        [head, table].concat()
    };
    let mut trailer = vec![0; 512];
    poke(&mut trailer, 0, b"koly\0\0\0\x04\0\0\x02\0");
    poke_longs(&mut trailer, if in_xml { 216 } else { 40 }, &[0, file.len(), 0, tables.len()]);
    poke_longs(&mut trailer, 496, &[disk.len() / 512]);
    [file, tables, trailer].concat()
}

fn mac() -> Vec<u8> {
    plain("mac-volume", Some(800 << 10))
}

#[test]
fn every_kind_of_chunk_gives_the_disk() {
    let disk = mac();
    for (kind, in_xml) in [(RAW, true), (ADC, false), (ZLIB, true), (BZIP2, true)] {
        assert_holds(&udif(&disk, kind, in_xml), &disk);
    }
}

#[test]
fn qemu_reads_the_same_disk() {
    let shop = Workshop::new();
    shop.write("a.dmg", &udif(&mac(), ZLIB, true));
    shop.run_line("qemu-img convert -f dmg -O raw a.dmg a.dsk");
    assert_holds(&shop.read("a.dmg"), &shop.read("a.dsk"));
}

#[test]
fn a_bad_chunk_is_damage_that_spares_the_others() {
    let mut disk = mac();
    disk[10 * CHUNK] = 1;
    let mut file = udif(&disk, ZLIB, true);
    let packed = pack(ZLIB, &disk[10 * CHUNK..][..CHUNK]);
    let start = file.windows(packed.len()).position(|it| it == packed).unwrap();
    file[start + packed.len() - 1] ^= 1;
    assert_damage(&file, "cannot be unpacked");
    assert_eq!(read(&open(&file), 1, "FILE"), noise(FILE_SIZE));
}

#[test]
fn a_compression_that_is_not_read_is_named() {
    assert_refused(&udif(&mac(), 0x8000_0007, true), "LZFSE");
}

/// A bad chunk shows only when it is read, so here any call may fail, as long as it does not panic.
#[test]
fn a_mutated_file_never_panics() {
    let (disk, mut rng) = (mac(), fastrand::Rng::with_seed(1));
    let raw = udif(&disk, RAW, false);
    mutate(&raw, 200, &[raw.len() - 1520..raw.len() - 512, raw.len() - 512..raw.len()]);
    for sound in [ADC, ZLIB, BZIP2].map(|kind| udif(&disk, kind, true)) {
        let fails = |_: &u32| {
            let mut file = sound.clone();
            mutate_bytes(&mut file, &[0..200, sound.len() - 1800..sound.len()], &mut rng);
            try_open(&file).and_then(|disk| disk.check(None)).map_or(true, |it| !it.is_empty())
        };
        assert!((0..100).filter(fails).count() > 0);
    }
}
