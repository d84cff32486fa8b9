//! File names. A Macintosh forbids the colon and allows the slash, so in a path the two swap.

use crate::model::{Charset, shorten, transliterate};

pub(crate) const CHARSETS: &[Charset] = &[Charset::MacRoman, Charset::MacJapanese];

/// Stands for a real colon, which only a damaged disk has in a name.
const STORED_COLON: &str = "\u{EF3A}";

pub(crate) fn display(charset: Charset, name: &[u8]) -> String {
    swap_separators(charset.decode(name))
}

pub(crate) fn swap_separators(text: String) -> String {
    if text.contains([':', '/']) { text.replace(':', STORED_COLON).replace('/', ":") } else { text }
}

/// Fails with the first character that the charset lacks.
pub(crate) fn encode(charset: Charset, name: &str) -> Result<Vec<u8>, char> {
    charset.encode(&name.replace(':', "/"))
}

/// Why a name cannot be stored, as the rest of a sentence that starts with it.
pub(crate) fn fault(charset: Charset, name: &str, longest: usize) -> Option<String> {
    match encode(charset, name) {
        Err(c) => {
            let other = CHARSETS.iter().find(|other| other.has(c));
            let advice = other.map(|other| {
                format!("; {} has it, if you switch the volume's encoding", other.choice().label)
            });
            Some(format!(
                "has the character \"{c}\", which {} lacks{}",
                charset.choice().label,
                advice.unwrap_or_default()
            ))
        }
        Ok(bytes) if bytes.is_empty() => {
            Some("is empty, and a name needs at least one character".into())
        }
        Ok(bytes) if bytes.contains(&b':') => {
            Some("has a colon, which no Macintosh name may have".into())
        }
        Ok(bytes) if bytes.len() > longest => {
            Some(format!("takes {} bytes, and the limit is {longest}", bytes.len()))
        }
        Ok(_) => None,
    }
}

pub(crate) fn fit(charset: Charset, name: &str, suffix: &str, longest: usize) -> String {
    let plain = transliterate(&name.replace(STORED_COLON, "-"), |c| charset.has(c));
    shorten(&plain, suffix, |name| fault(charset, name, longest).is_none())
}

/// Nothing on a volume says for sure which alphabet it uses, and accented MacRoman is often valid
/// Shift-JIS: "École" starts with a katakana. So it takes kana among three double-byte characters
/// in a row to count for Japanese, and more such names than ones that cannot be Japanese.
pub(crate) fn guess_charset<'a>(names: impl IntoIterator<Item = &'a [u8]>) -> Charset {
    let japanese = Charset::MacJapanese;
    let mut score = 0;
    for name in names.into_iter().filter(|name| !name.is_ascii()) {
        let units: Vec<_> = japanese.split(name).collect();
        let is_kana = |unit: &&[u8]| matches!(unit, [0x82, 0x9F..=0xF1] | [0x83, 0x40..=0x96]);
        let is_phrase =
            |run: &[&[u8]]| run.iter().all(|unit| unit.len() == 2) && run.iter().any(is_kana);
        if units.iter().any(|unit| matches!(unit, [lead] if japanese.is_lead(*lead))) {
            score -= 1;
        } else if units.windows(3).any(is_phrase) {
            score += 2;
        }
    }
    if score > 0 { japanese } else { Charset::MacRoman }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn guess(charset: Charset, names: &[&str]) -> Charset {
        let encoded: Vec<_> = names.iter().map(|name| charset.encode(name).unwrap()).collect();
        guess_charset(encoded.iter().map(Vec::as_slice))
    }

    #[test]
    fn french_is_not_taken_for_japanese() {
        assert_eq!(
            guess(Charset::MacRoman, &["École", "ÉTÉS", "Ça va", "Préférences"]),
            Charset::MacRoman
        );
        assert_eq!(guess(Charset::MacJapanese, &["System", "表計算ソフト"]), Charset::MacJapanese);
    }

    #[test]
    fn slashes_and_colons_both_come_back() {
        let shown = display(Charset::MacRoman, b"a/b:c");
        assert!(shown.starts_with("a:b") && !shown.contains('/'));
        assert_eq!(encode(Charset::MacRoman, &shown).unwrap(), b"a/b:c");
    }

    #[test]
    fn a_name_is_cut_between_characters() {
        assert_eq!(fit(Charset::MacJapanese, &"あ".repeat(20), "", 31), "あ".repeat(15));
    }
}
