//! PowerPacker. No free tool writes it, so `ancient` judges the packer here.

use crate::looking::{assert_reason, look, survive};
use crate::support::builders::iff::form;
use crate::support::builders::powerpacker::pack;
use crate::support::disks::noise;
use crate::support::tools::Workshop;
use diskloupe::Preview;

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
