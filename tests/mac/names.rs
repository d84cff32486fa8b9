//! Names in two alphabets, and bytes that are in neither.

use crate::raw::{Raw, floppy, macbinary};
use crate::support::disks::*;
use crate::support::tools::Workshop;
use diskloupe::{Disk, Error};

fn encoding(disk: &Disk) -> String {
    disk.info().unwrap().volumes[0].encoding.clone().unwrap()
}

#[test]
fn japanese_is_guessed_from_the_names_and_can_be_switched() {
    let mut disk = floppy();
    let Err(Error::Obstacles(obstacles)) = disk.edit(1, &add("表計算ソフト", b"")) else {
        panic!()
    };
    assert!(obstacles[0].message.contains("MacJapanese has it"), "{obstacles:?}");
    disk.set_encoding(1, "mac-japanese").unwrap();
    disk.edit(1, &add("表計算ソフト", b"\x83\x65\x83\x58\x83\x67\r")).unwrap();
    assert!(
        saved(&disk)
            .windows(13)
            .any(|it| it == b"\x0C\x95\x5C\x8C\x76\x8E\x5A\x83\x5C\x83\x74\x83\x67")
    );

    let mut disk = open(&saved(&disk));
    assert_eq!(
        (encoding(&disk), paths(&disk, 1)),
        ("mac-japanese".into(), vec!["表計算ソフト".into()])
    );
    let content =
        disk.content(1, &disk.entry(1, "表計算ソフト").unwrap(), diskloupe::Fork::Data).unwrap();
    assert_eq!(
        disk.preview(1, &content).unwrap(),
        diskloupe::Preview::Text { text: "テスト\n".into(), truncated: false }
    );
    disk.set_encoding(1, "mac-roman").unwrap();
    assert_eq!(paths(&disk, 1), ["ï\\åvéZÉ\\ÉtÉg"]);
    assert!(!disk.history().unsaved && disk.set_encoding(1, "klingon").is_err());
}

#[test]
fn a_new_japanese_volume_stays_japanese_while_it_is_empty() {
    let disk = create(&recipe("mac-volume", "hfs-japanese", None));
    assert_eq!(encoding(&open(&saved(&disk))), "mac-japanese");
}

#[test]
fn any_bytes_in_a_name_survive_a_trip_through_the_host() {
    for file_system in ["hfs", "hfs-japanese"] {
        let mut disk = create(&recipe("mac-volume", file_system, None));
        let all: Vec<u8> =
            (1..=255).filter(|&byte| byte != b':').chain([0xF0, 0x52, 0x81]).collect();
        for name in all.chunks(29).chain([&b"Icon\r"[..], b"..", b"a/b", b"._x", b".DS_Store"]) {
            disk.edit(1, &add("file", &macbinary(name, b"TEXTttxt", name, b"r"))).unwrap();
        }
        let mut raw = Raw::of(&disk);
        raw.poke(raw.key("a/b") + 9, &[0]);
        let (mut disk, mut copy) = (raw.open(), create(&recipe("mac-volume", file_system, None)));
        disk.set_encoding(1, &encoding(&copy)).unwrap();
        copy.edit(
            1,
            &diskloupe::Edit::add(
                "",
                crate::forks::through_a_zip(&disk, diskloupe::Packaging::Sidecar),
            ),
        )
        .unwrap();
        assert_eq!(paths(&copy, 1), paths(&disk, 1));
        assert!(paths(&copy, 1).contains(&"a:\0".into()) && paths(&copy, 1).len() == 14);
    }
}

#[test]
fn perl_decodes_mac_japanese_as_we_do() {
    let pairs = (0x81..=0x9F).chain(0xE0..=0xEA).flat_map(|lead| {
        (0x40..=0xFC).filter(|&it| it != 0x7F).map(move |trail| vec![lead, trail])
    });
    let units: Vec<Vec<u8>> =
        pairs.chain([0x5C, 0x7E, 0x80, 0xA1, 0xDF, 0xFD, 0xFE, 0xFF].map(|it| vec![it])).collect();
    let text = units.join(&b'\n');
    let shop = Workshop::new();
    shop.write("text", &text);
    let script = "use Encode; use Unicode::Normalize; binmode STDOUT, ':utf8'; print NFC(decode('MacJapanese', $_)) while <>";
    let theirs = shop.run("perl", &["-e", script, "text"]);

    let mut disk = create(&recipe("mac-volume", "hfs-japanese", None));
    disk.edit(1, &add("text", &text)).unwrap();
    let content = disk.content(1, &disk.entry(1, "text").unwrap(), diskloupe::Fork::Data).unwrap();
    let diskloupe::Preview::Text { text: ours, .. } = disk.preview(1, &content).unwrap() else {
        panic!()
    };
    let decoded: Vec<_> =
        ours.lines().zip(theirs.lines()).filter(|(ours, _)| !ours.starts_with('‹')).collect();
    assert!(decoded.len() > 6900, "{}", decoded.len());
    // Perl marks the one-byte ellipsis with a private character.
    let differing: Vec<_> = decoded
        .iter()
        .filter(|(ours, theirs)| *ours != theirs.trim_end_matches('\u{F87F}'))
        .collect();
    assert!(differing.is_empty(), "{differing:?}");
}
