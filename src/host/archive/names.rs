//! Works out which alphabet an archive's names are in. Few archives say.

use crate::model::{Charset, latin1};

/// The upper half of the IBM PC's code page 437.
const CP437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";

#[derive(Clone, Copy)]
pub(super) enum Alphabet {
    Utf8,
    Cp437,
    Known(Charset),
}

impl Alphabet {
    /// Judges all the texts of an archive together. `maker` is the alphabet of the machine that
    /// made it, if it says, and `volume` that of the volume that the files go to.
    pub(super) fn guess(texts: &[&[u8]], maker: Option<Charset>, volume: Charset) -> Self {
        let is_japanese = |c: char| matches!(c, '\u{3000}'..='\u{9FFF}' | '\u{FF01}'..='\u{FF5E}');
        let decoded: Vec<Vec<char>> =
            texts.iter().map(|it| Charset::ShiftJis.decode_text(it).chars().collect()).collect();
        let is_valid = !decoded.iter().flatten().any(|c| matches!(c, '\u{E000}'..='\u{F8FF}'));
        // An accented letter and the one after it pass for one kanji, but hardly for two in a row.
        let reads_well = decoded
            .iter()
            .any(|it| it.windows(2).any(|pair| pair.iter().copied().all(is_japanese)));
        let is_likely = reads_well || matches!(volume, Charset::ShiftJis | Charset::MacJapanese);
        match maker {
            _ if texts.iter().all(|it| str::from_utf8(it).is_ok()) => Self::Utf8,
            Some(Charset::Latin1) => Self::Known(Charset::Latin1),
            _ if is_valid && is_likely => Self::Known(Charset::ShiftJis),
            Some(charset) => Self::Known(charset),
            None => Self::Cp437,
        }
    }

    pub(super) fn decode(self, bytes: &[u8]) -> String {
        let in_cp437 = |&byte: &u8| {
            usize::from(byte)
                .checked_sub(128)
                .and_then(|it| CP437.chars().nth(it))
                .unwrap_or(byte.into())
        };
        match self {
            Self::Utf8 => str::from_utf8(bytes).map_or_else(|_| latin1(bytes), Into::into),
            Self::Cp437 => bytes.iter().map(in_cp437).collect(),
            Self::Known(charset) => charset.decode(bytes),
        }
    }
}
