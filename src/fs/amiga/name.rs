//! Names and comments: their letters, their limits, and how a name finds its hash slot.

use super::DosType;
use crate::fs::messages;
use crate::model::{Result, latin1, printable, shorten, transliterate};

pub(super) const LONGEST_CLASSIC: usize = 30;
const LONGEST_LONG: usize = 107;
pub(super) const LONGEST_COMMENT: usize = 79;

/// No Amiga writes a slash into a name, or an empty name, but a damaged disk may have either. The
/// stand-ins lie outside Latin-1, so they cannot be taken for another name.
pub(super) fn display(name: &[u8]) -> String {
    match name {
        [] => "∅".into(),
        _ if name.contains(&b'/') => latin1(name).replace('/', "∕"),
        _ => latin1(name),
    }
}

pub(super) fn to_latin1(text: &str) -> Option<Vec<u8>> {
    let restore = |c| if c == '∕' { '/' } else { c };
    text.chars().map(|c| u8::try_from(restore(c)).ok()).collect()
}

pub(super) fn longest(dos_type: DosType) -> usize {
    if dos_type.has_long_names() { LONGEST_LONG } else { LONGEST_CLASSIC }
}

fn allowed_in_name(c: char) -> bool {
    c <= 'ÿ' && !c.is_control() && c != '/' && c != ':'
}

/// Why a name cannot be stored, as the rest of a sentence that starts with it.
pub(super) fn fault(name: &str, longest: usize) -> Option<String> {
    let length = name.chars().count();
    match name.chars().find(|&c| !allowed_in_name(c)) {
        Some(c) if c > 'ÿ' => {
            Some(format!("has the character \"{c}\", which the Amiga's Latin-1 alphabet lacks"))
        }
        Some(c) => {
            Some(format!("has a \"{}\", which no Amiga name may have", printable(&c.to_string())))
        }
        None if length == 0 => Some("is empty, and a name needs at least one character".into()),
        None if length > longest => {
            Some(format!("has {length} characters, and the limit on this volume is {longest}"))
        }
        None => None,
    }
}

pub(super) fn fit(name: &str, suffix: &str, longest: usize) -> String {
    shorten(&transliterate(name, allowed_in_name), suffix, |name| name.chars().count() <= longest)
}

/// The bytes of a volume's or a partition's name, which never is a long one.
pub(crate) fn encode_volume_name(name: &str) -> Result<Vec<u8>> {
    match fault(name, LONGEST_CLASSIC) {
        None => Ok(to_latin1(name).unwrap_or_default()),
        Some(fault) => {
            Err(messages::unfit_volume_name(name, &fault, &fit(name, "", LONGEST_CLASSIC)))
        }
    }
}

/// The name in capitals, by the volume's own rule. Two names are the same if this is.
pub(super) fn fold(name: &[u8], dos_type: DosType) -> Vec<u8> {
    let capital = |&byte: &u8| match byte {
        0xE0..=0xFE if byte != 0xF7 && dos_type.is_international() => byte - 0x20,
        _ => byte.to_ascii_uppercase(),
    };
    name.iter().map(capital).collect()
}

/// The hash slot of a name that is already folded.
pub(super) fn slot(folded: &[u8], slots: usize) -> usize {
    let hash =
        folded.iter().fold(folded.len(), |hash, &byte| (hash * 13 + usize::from(byte)) & 0x7FF);
    hash % slots.max(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_three_well_known_names_share_a_slot() {
        for name in ["file_1a", "FILE_24", "file_5u"] {
            assert_eq!(slot(&fold(name.as_bytes(), DosType::OLD), 72), 56);
        }
    }

    #[test]
    fn accented_letters_fold_only_on_international_volumes() {
        let international = DosType::from_tag(*b"DOS\x03").unwrap();
        assert_eq!(fold(b"a\xE9\xF7\xFF", DosType::FAST), b"A\xE9\xF7\xFF");
        assert_eq!(fold(b"a\xE9\xF7\xFF", international), b"A\xC9\xF7\xFF");
    }

    #[test]
    fn a_fitted_name_keeps_what_it_can() {
        assert_eq!(fit("Dvořák’s 9th: 新世界….mod", "", 30), "Dvorák's 9th_ ___....mod");
    }
}
