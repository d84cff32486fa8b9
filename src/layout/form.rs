//! A field's value as text that people type.

use crate::model::{Error, Result, latin1};
use serde::{Deserialize, Serialize};

/// How a field's value is typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Form {
    /// A number, in decimal or after `0x`, that is stored with its highest byte first.
    Number,
    /// The same, stored with its lowest byte first.
    LittleEndian,
    /// Latin-1 text, stored after its length.
    CountedText,
    /// Two hex digits for each byte.
    Hex,
}

impl Form {
    /// A field's bytes as the text that would give them.
    pub fn text(self, bytes: &[u8]) -> String {
        let number = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        match self {
            Self::Number => bytes.iter().fold(0, number).to_string(),
            Self::LittleEndian => bytes.iter().rev().fold(0, number).to_string(),
            Self::CountedText => latin1(&<super::Counted as super::Codec>::read(bytes)),
            Self::Hex => {
                bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
            }
        }
    }

    /// The bytes for a text, to be written at the start of a field of this length.
    pub fn parse(self, text: &str, length: usize) -> Result<Vec<u8>> {
        let (parsed, wanted) = match self {
            Self::Number => (number(text, length), "a number that fits"),
            Self::LittleEndian => (
                number(text, length).map(|it| it.into_iter().rev().collect()),
                "a number that fits",
            ),
            Self::CountedText => {
                let count = u8::try_from(text.chars().count()).ok();
                (
                    std::iter::once(count)
                        .chain(text.chars().map(|c| u8::try_from(c).ok()))
                        .collect(),
                    "Latin-1 text that fits",
                )
            }
            Self::Hex => (hex(text), "pairs of hex digits that fit"),
        };
        let refusal = || {
            Error::Invalid(format!(
                "\"{text}\" is not {wanted} into {}",
                crate::model::counted(length as u64, "byte")
            ))
        };
        parsed.filter(|bytes| (1..=length).contains(&bytes.len())).ok_or_else(refusal)
    }
}

fn number(text: &str, length: usize) -> Option<Vec<u8>> {
    let text = text.trim().to_ascii_lowercase();
    let value = match text.strip_prefix("0x").or(text.strip_prefix('$')) {
        Some(digits) => i128::from_str_radix(digits, 16).ok()?,
        None => text.parse().ok()?,
    };
    let limit = 1i128 << (8 * length.min(8));
    (-limit / 2..limit)
        .contains(&value)
        .then(|| value.to_be_bytes().into_iter().skip(16 - length.min(8)).collect())
}

fn hex(text: &str) -> Option<Vec<u8>> {
    let digits: Option<Vec<_>> =
        text.chars().filter(|c| !c.is_whitespace()).map(|c| c.to_digit(16)).collect();
    digits?
        .chunks(2)
        .map(|pair| if let [high, low] = pair { u8::try_from(high << 4 | low).ok() } else { None })
        .collect()
}
