//! Takes the two character tables that the library needs from `encoding_rs`. Linking that crate
//! instead would put the tables of all its encodings into the page.

use encoding_rs::{Encoding, MACINTOSH, SHIFT_JIS};
use std::path::PathBuf;
use std::{env, fs, io};

/// The character for these bytes as a big-endian 16-bit number, or 0 if they are not one.
fn entry(encoding: &'static Encoding, bytes: &[u8]) -> [u8; 2] {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    match text.unwrap_or_default().encode_utf16().collect::<Vec<_>>()[..] {
        [unit] => unit.to_be_bytes(),
        _ => [0, 0],
    }
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    let roman: Vec<u8> = (0x80..=0xFF).flat_map(|byte| entry(MACINTOSH, &[byte])).collect();
    fs::write(folder.join("mac_roman"), roman)?;
    let pairs = (0x81..=0x9F)
        .chain(0xE0..=0xEF)
        .flat_map(|lead| (0x40..=0xFC).map(move |trail| [lead, trail]));
    fs::write(
        folder.join("shift_jis"),
        pairs.flat_map(|pair| entry(SHIFT_JIS, &pair)).collect::<Vec<_>>(),
    )
}
