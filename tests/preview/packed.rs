//! PowerPacker. No free tool writes it, so `ancient` judges the packer here.

use crate::looking::{assert_reason, bits, form, groups, look, survive};
use crate::support::disks::noise;
use crate::support::tools::Workshop;
use diskloupe::Preview;

const WIDTHS: [u8; 4] = [9, 10, 11, 11];

/// A number as parts of `width` bits, of which all but the last are as large as can be.
fn count(number: usize, width: u32) -> Vec<(usize, u32)> {
    let most = (1 << width) - 1;
    [vec![(most, width); number / most], vec![(number % most, width)]].concat()
}

fn pack(file: &[u8]) -> Vec<u8> {
    let input: Vec<u8> = file.iter().rev().copied().collect();
    let (mut codes, mut done, mut at) = (Vec::new(), 0, 0);
    let literals = |bytes: &[u8]| match bytes.len().checked_sub(1) {
        None => vec![(1, 1)],
        Some(last) => {
            let bytes = bytes.iter().map(|&byte| (byte.into(), 8)).collect();
            [vec![(0, 1)], count(last, 2), bytes].concat()
        }
    };
    while at < input.len() {
        let common =
            |back| (at..input.len()).take_while(|&it| input[it] == input[it - back]).count();
        let best = (1..=at.min(512)).map(|back| (common(back), back)).max_by_key(|it| it.0);
        let Some((length @ 2.., back)) = best else {
            at += 1;
            continue;
        };
        codes.extend(literals(&input[done..at]));
        let kind = (length - 2).min(3);
        codes.push((kind, 2));
        match kind {
            3 if back <= 128 => codes.extend([(0, 1), (back - 1, 7)]),
            3 => codes.extend([(1, 1), (back - 1, WIDTHS[3].into())]),
            _ => codes.push((back - 1, WIDTHS[kind].into())),
        }
        codes.extend(length.checked_sub(5).map(|more| count(more, 3)).unwrap_or_default());
        at += length;
        done = at;
    }
    if done < at {
        codes.extend(literals(&input[done..]));
    }
    let mut stream = bits(codes);
    let unused = stream.len().next_multiple_of(32) - stream.len();
    stream.reverse();
    stream.resize(stream.len() + unused, 0);
    let trailer = ((file.len() << 8 | unused) as u32).to_be_bytes();
    [&b"PP20"[..], &WIDTHS, &groups(&stream, 8), &trailer].concat()
}

fn unpack(file: &[u8]) -> (Vec<u8>, Preview) {
    match look(file) {
        Preview::Packed { bytes, inside, .. } => (bytes.to_vec(), *inside),
        other => panic!("{other:?}"),
    }
}

fn varied() -> Vec<u8> {
    let few = noise(900).iter().map(|byte| byte % 5).collect();
    [noise(300), few, vec![7; 50], noise(200), noise(200), b"end".into()].concat()
}

#[test]
fn a_file_unpacks_to_what_ancient_makes_of_it() {
    let (shop, packed) = (Workshop::new(), pack(&varied()));
    shop.write("packed", &packed);
    shop.run_line("ancient decompress packed unpacked");
    assert_eq!(shop.read("unpacked"), varied());
    assert_eq!(unpack(&packed), (varied(), Preview::Binary));
}

#[test]
fn what_was_packed_is_previewed_but_not_unpacked_again() {
    let text = Preview::Text { text: "Grüße, Grüße\n".into(), truncated: false };
    assert_eq!(unpack(&pack(b"Gr\xFC\xDFe, Gr\xFC\xDFe\n")).1, text);
    let picture = form(
        "ILBM",
        &[("BMHD", &[&[0, 1, 0, 1, 0, 0, 0, 0, 1][..], &[0; 11]].concat()), ("BODY", &[0; 2])],
    );
    assert!(matches!(unpack(&pack(&picture)).1, Preview::Pictures { .. }));
    let twice = unpack(&pack(&pack(&varied()))).1;
    assert!(matches!(twice, Preview::Unshown { reason } if reason.contains("packed twice")));
}

#[test]
fn a_malformed_packed_file_says_what_is_wrong() {
    let packed = pack(&varied());
    let mut boastful = packed.clone();
    boastful[packed.len() - 4] = 0xFF;
    assert_reason(&boastful, "less than its stated length");
    assert_reason(&[b"PX20", &packed[4..]].concat(), "encrypted with a password");
    assert_reason(b"PP20\0\0\0\0\x01", "it ends in its header");
    assert_reason(&[&packed[..8], &packed[100..]].concat(), "less than its stated length");
    survive(&packed);
}
