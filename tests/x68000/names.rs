//! Names of 18 and 3 bytes in Shift-JIS.

use crate::raw::*;
use crate::support::disks::*;
use diskloupe::{Decision, Edit, ObstacleKind};

#[test]
fn names_are_stored_as_human68k_stores_them() {
    let cases: [(&str, &[u8]); 6] = [
        ("MixedCas.Txt", b"MixedCasTxt\x20\0"),
        ("abcdefghijklmnopqr.txt", b"abcdefghtxt\x20ijklmnopqr"),
        ("表示ソ能.txt", b"\x95\x5C\x8E\xA6\x83\x5C\x94\x5Ctxt\x20\0"),
        ("A日本語の名前.txt", b"A\x93\xFA\x96\x7B\x8C\xEA\x82txt\x20\xCC\x96\xBC\x91\x4F\0"),
        ("蕁.txt", b"\x05\x40      txt"),
        ("ｶﾅ", b"\xB6\xC5         "),
    ];
    for (name, stored) in cases {
        let bytes = saved(&edited(floppy(), &[add(name, b"x")]));
        assert_eq!(&bytes[ROOT..][..stored.len()], stored, "{name}");
        assert_eq!(paths(&open(&bytes), 1), [name]);
    }
}

#[test]
fn case_is_ignored_but_not_in_the_second_byte_of_a_character() {
    let mut disk = edited(floppy(), &[add("ア.txt", b"a"), add("ヂ.txt", b"di")]);
    assert_eq!(read(&disk, 1, "ヂ.TXT"), b"di");
    assert_eq!(obstacles(&mut disk, &add("ア.TXT", b""))[0].kind, ObstacleKind::Replaceable);
}

#[test]
fn decomposed_kana_and_either_wave_dash_or_minus_name_the_same_file() {
    let forms = ["か\u{3099}\u{301C}\u{2212}", "が\u{FF5E}\u{FF0D}"];
    for (added, sought) in [(forms[0], forms[1]), (forms[1], forms[0])] {
        let disk = edited(floppy(), &[add(added, b"x")]);
        assert_eq!(saved(&disk)[ROOT..][..7], *b"\x82\xAA\x81\x60\x81\x7C ");
        assert_eq!(read(&disk, 1, sought), b"x");
    }
}

#[test]
fn an_unfit_name_gets_its_reason_and_a_name_that_fits() {
    for (name, words, suggestion) in [
        ("あいうえおかきくけこ.txt", "20 bytes", "あいうえおかきくけ.txt"),
        ("Aあいうえおかきくけ", "19 bytes", "Aあいうえおかきく"),
        ("page.html", "4 bytes in its extension", "page.htm"),
        ("a.tar.gz", "more than one dot", "a_tar.gz"),
        (".profile", "starts with a dot", "profile"),
        ("my file", "a space", "my_file"),
        ("a+b", "\"+\"", "a_b"),
        ("-x", "switch", "_x"),
        ("café", "Shift-JIS lacks", "cafe"),
    ] {
        let obstacle = obstacles(&mut floppy(), &add(name, b"")).remove(0);
        assert!(obstacle.message.contains(words), "{}", obstacle.message);
        assert_eq!((obstacle.kind, &*obstacle.suggestion), (ObstacleKind::Unfit, suggestion));
    }
}

#[test]
fn names_alike_in_eight_bytes_clash_until_the_user_goes_ahead() {
    let (one, two) = ("SAMEHEAD_one.txt", "samehead_two.TXT");
    let start =
        || edited(floppy(), &[add(one, b"1"), add("other", b"2"), add(&format!("d/{two}"), b"2")]);
    let folder = Edit::MakeFolder { parent: String::new(), name: two.into() };
    for edit in [add(two, b"2"), rename("other", two), move_to(&format!("d/{two}"), ""), folder] {
        let obstacle = obstacles(&mut start(), &edit).remove(0);
        assert_eq!(
            (obstacle.kind, &*obstacle.suggestion),
            (ObstacleKind::Confusable, "2_samehead_two.TXT")
        );
        assert!(obstacle.message.contains(one) && obstacle.message.contains("first 8 bytes"));
        let disk = edited(start(), &[Edit::GoAhead(Box::new(edit))]);
        assert_eq!(disk.entry(1, two).unwrap().name, two);
        assert_eq!(read(&disk, 1, one), b"1");
    }
    let decisions = [("x".into(), Decision::GoAhead(two.into()))].into();
    let edit = Edit::Add { folder: String::new(), files: vec![host_file("x", b"2")], decisions };
    assert_eq!(read(&edited(start(), &[edit]), 1, two), b"2");
    assert_eq!(read(&edited(start(), &[rename(one, two)]), 1, two), b"1");
}

#[test]
fn the_names_suggested_for_thousands_alike_can_all_be_taken() {
    let files: Vec<_> =
        (0..3000).map(|it| host_file(&format!("d/screenshot{it}.pic"), b"")).collect();
    let mut disk = floppy();
    let met = obstacles(&mut disk, &Edit::add("", files.clone())).into_iter();
    let decisions = met.map(|it| (it.item, Decision::Rename(it.suggestion))).collect();
    disk.edit(1, &Edit::Add { folder: String::new(), files, decisions }).unwrap();
    assert_eq!(disk.list(1, "d").unwrap().entries.len(), 3000);
    assert_eq!(disk.check(None).unwrap(), []);
}

#[test]
fn odd_bytes_in_a_stored_name_still_lead_to_its_file() {
    for stored in [&b"A/B"[..], b"\xF5\x41", b"a.b", b"\x81", b"           "] {
        let mut bytes = specimen();
        put(&mut bytes, slot(0), stored);
        let disk = open(&bytes);
        let entries = disk.list(1, "").unwrap().entries;
        let entry = entries.iter().find(|it| it.size == Some(3000)).unwrap();
        assert_eq!(read(&disk, 1, &entry.name), noise(3000), "{stored:?}");
    }
}
