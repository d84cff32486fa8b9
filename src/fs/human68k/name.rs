//! Names in Shift-JIS. The second byte of a character can look like `\` or a letter, so nothing
//! here goes byte by byte.

use crate::model::Charset::ShiftJis;
use crate::model::{Error, Result, printable, raw_char, transliterate};

const STEM: usize = 18;
const EXTENSION: usize = 3;
/// How much of the stem stock Human68k compares.
const COMPARED: usize = 8;
/// Wildcards, and what separates paths and commands.
const FORBIDDEN: &[u8] = b"\"'*+,/:;<=>?[\\]|\x7F";

pub(super) struct Name {
    pub(super) stem: Vec<u8>,
    pub(super) extension: Vec<u8>,
}

impl Name {
    /// Fails with the rest of a sentence that starts with the name.
    pub(super) fn parse(text: &str) -> std::result::Result<Self, String> {
        let (stem, extension) = text.rsplit_once('.').unwrap_or((text, ""));
        let name = Self { stem: encode(stem, false)?, extension: encode(extension, false)? };
        let too_long = |length: usize, place: &str, most: usize| {
            format!(
                "has {length} bytes {place}, and Human68k allows {most}; most Japanese characters take two"
            )
        };
        Err(match (name.stem.len(), name.extension.len()) {
            _ if text.is_empty() => "is empty".into(),
            (0, _) => "starts with a dot, which Human68k does not allow".into(),
            _ if text.ends_with('.') => "ends with a dot, which Human68k would drop".into(),
            _ if stem.contains('.') => {
                "has more than one dot, which Human68k does not allow".into()
            }
            _ if stem.starts_with('-') => {
                "starts with \"-\", which Human68k takes for a switch".into()
            }
            (length, _) if length > STEM => too_long(length, "before its extension", STEM),
            (_, length) if length > EXTENSION => too_long(length, "in its extension", EXTENSION),
            _ => return Ok(name),
        })
    }

    /// A label runs on from the stem into the extension, without a dot.
    pub(super) fn of_label(text: &str) -> Result<Self> {
        let refusal = |fault: String| Error::Invalid(format!("the label \"{text}\" {fault}"));
        let mut stem = encode(text.trim_matches(' '), true).map_err(refusal)?;
        let (length, most) = (stem.len(), STEM + EXTENSION);
        if length > most {
            return Err(refusal(format!("has {length} bytes, and Human68k allows {most}")));
        }
        let extension = stem.split_off(length.min(STEM));
        Ok(Self { stem, extension })
    }

    pub(super) fn dots(count: usize) -> Self {
        Self { stem: vec![b'.'; count], extension: Vec::new() }
    }

    pub(super) fn bytes(&self) -> Vec<u8> {
        match (&self.stem[..], &self.extension[..]) {
            ([], []) => b" ".to_vec(),
            (stem, []) => stem.to_vec(),
            (stem, extension) => [stem, b".", extension].concat(),
        }
    }

    pub(super) fn text(&self) -> String {
        ShiftJis.decode(&self.bytes()).replace('/', &raw_char(b'/').to_string())
    }

    /// All that stock Human68k looks at.
    pub(super) fn compared(&self) -> Vec<u8> {
        let mut key = fold(&self.stem);
        key.resize(COMPARED, b' ');
        [key, fold(&self.extension)].concat()
    }

    /// Whether this is the system file, which start-up code reads in one piece.
    pub(super) fn is_system(&self) -> bool {
        self.compared() == b"human   sys"
    }
}

pub(super) fn fold(bytes: &[u8]) -> Vec<u8> {
    let mut folded = Vec::with_capacity(bytes.len());
    for character in ShiftJis.split(bytes) {
        match character {
            [single] => folded.push(single.to_ascii_lowercase()),
            pair => folded.extend(pair),
        }
    }
    folded
}

fn encode(text: &str, allow_spaces: bool) -> std::result::Result<Vec<u8>, String> {
    let shown = |c: char| printable(&c.to_string()).into_owned();
    let bytes = ShiftJis.encode(text);
    let bytes = bytes.map_err(|c| format!("holds \"{}\", which Shift-JIS lacks", shown(c)))?;
    let fault = ShiftJis.split(&bytes).find_map(|character| match *character {
        [b' '] if !allow_spaces => Some("holds a space, where Human68k ends a name".into()),
        [byte] if byte < b' ' || FORBIDDEN.contains(&byte) => {
            Some(format!("holds \"{}\", which Human68k does not allow", shown(byte.into())))
        }
        _ => None,
    });
    fault.map_or(Ok(bytes), Err)
}

/// The nearest name that can be stored. Where a suffix would fall outside the compared bytes and so
/// make no difference, it goes first: `2_screenshot.pic`.
pub(super) fn fit(name: &str, suffix: &str) -> String {
    let name = name.trim_matches('.');
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    let plain = |text| transliterate(text, |c| c != '.' && encode(&c.to_string(), false).is_ok());
    let stem = match plain(stem) {
        stem if stem.is_empty() => "file".into(),
        stem if stem.starts_with('-') => stem.replacen('-', "_", 1),
        stem => stem,
    };
    let stem = match suffix.trim_start_matches('_') {
        "" => stem,
        _ if length(&stem) + suffix.len() <= COMPARED => stem + suffix,
        mark => format!("{mark}_{stem}"),
    };
    let whole = format!("{}.{}", cut(&stem, STEM), cut(&plain(extension), EXTENSION));
    whole.trim_end_matches('.').into()
}

fn length(text: &str) -> usize {
    ShiftJis.encode(text).map_or(0, |bytes| bytes.len())
}

fn cut(text: &str, most_bytes: usize) -> String {
    let mut used = 0;
    let fits = |c: &char| {
        used += length(&c.to_string());
        used <= most_bytes
    };
    text.chars().take_while(fits).collect()
}
