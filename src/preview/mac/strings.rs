//! The resources that are read as text: strings, lists of them, and versions.

use crate::layout::{Codec, U16};
use crate::model::Charset;
use crate::preview::Decoded;

pub(super) type Reader = fn(&[u8], Charset) -> Decoded<String>;

pub(super) fn reader(kind: [u8; 4]) -> Option<Reader> {
    Some(match &kind {
        b"STR " => |mut bytes, charset| string(&mut bytes, charset),
        b"STR#" => list,
        b"TEXT" => |bytes, charset| Ok(charset.decode_text(bytes)),
        b"vers" => version,
        _ => return None,
    })
}

fn string(rest: &mut &[u8], charset: Charset) -> Decoded<String> {
    let length = rest.split_off_first().copied();
    let bytes = length.and_then(|length| rest.split_off(..usize::from(length)));
    Ok(charset.decode_text(bytes.ok_or("it ends in a string")?))
}

/// Programs ask for these strings by number, from 1.
fn list(mut rest: &[u8], charset: Charset) -> Decoded<String> {
    let count = U16::read(rest.split_off(..2).ok_or("it ends before its count")?);
    let lines = (1..=count).map(|number| Ok(format!("{number}\t{}", string(&mut rest, charset)?)));
    Ok(lines.collect::<Decoded<Vec<_>>>()?.join("\n"))
}

/// The number in binary-coded decimal, a region, and then a short and a long text.
fn version(mut rest: &[u8], charset: Charset) -> Decoded<String> {
    let Some(&[major, minor, stage, build, _, _]) = rest.split_off(..6) else {
        return Err("it ends in its number".into());
    };
    let mut number = format!("{major:x}.{:x}", minor >> 4);
    if minor & 0x0F != 0 {
        number += &format!(".{:x}", minor & 0x0F);
    }
    let stages = [(0x20, "d"), (0x40, "a"), (0x60, "b")];
    if let Some((_, letter)) = stages.iter().find(|it| it.0 == stage) {
        number += &format!("{letter}{build:x}");
    }
    let (short, long) = (string(&mut rest, charset)?, string(&mut rest, charset)?);
    let short = Some(short).filter(|short| *short != number).unwrap_or_default();
    let lines = [format!("Version {number}"), short, long];
    Ok(lines.into_iter().filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n"))
}
