//! Names that every host accepts, and that turn back into the original.

use super::uaem;
use crate::model::{composed, rearranges};
use std::fmt::Write;

/// Where macOS puts the AppleDouble files of a zip.
pub(super) const APPLE_DOUBLE_FOLDER: &str = "__MACOSX";

/// Stands for the empty name, which a damaged disk can have.
const EMPTY: &str = "%";

/// A name that is safe to create in a folder on any common host: one path component, never `.`
/// or `..`, and no Windows device. What a host forbids is written as `%` and two hex digits, and
/// adding the file to a disk again restores it. A character that could disguise the name by
/// reordering it becomes `%u` and four digits, for good.
pub fn host_name(name: &str) -> String {
    escape(name, |_| false)
}

/// Escapes what [`host_name`] does, and whatever else `also` picks below U+0100.
pub(super) fn escape(name: &str, also: impl Fn(char) -> bool) -> String {
    if name.is_empty() {
        return EMPTY.into();
    }
    // Left as they are, these would be dropped or misread on the way back in.
    let disguise = is_device(name) || is_clutter(name) || name.starts_with("._");
    let sidecar_dot = uaem::owner_of(name).map(str::len);
    let mut escaped = String::with_capacity(name.len());
    for (index, c) in name.char_indices() {
        let rest = name.get(index + c.len_utf8()..).unwrap_or_default();
        let forbidden = match c {
            '/' | '\\' | ':' | '*' | '?' | '"' | '<' | '>' | '|' => true,
            '%' => hex_pair(rest).is_some(),
            '.' | ' ' if rest.is_empty() => true,
            _ => {
                c.is_control() || (disguise && index == 0) || sidecar_dot == Some(index) || also(c)
            }
        };
        match u8::try_from(c) {
            Ok(byte) if forbidden => drop(write!(escaped, "%{byte:02x}")),
            _ if rearranges(c) => drop(write!(escaped, "%u{:04x}", u32::from(c))),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// The name that a host file should have on a volume.
///
/// A download called `a%20b` was never escaped by us, and keeps its name. A sidecar shows that an
/// emulator or we named the file, so with one every escape is undone.
pub(super) fn volume_name(host: &str, has_sidecar: bool) -> String {
    let host = composed(host);
    let plain = unescape(&host, |_| true);
    if has_sidecar || host_name(&plain).eq_ignore_ascii_case(&host) { plain } else { host }
}

/// Undoes the escapes of the bytes that `wanted` picks.
pub(super) fn unescape(text: &str, wanted: impl Fn(u8) -> bool) -> String {
    let mut parts = text.split('%');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match hex_pair(part).filter(|&(byte, _)| wanted(byte)) {
            Some((byte, rest)) => plain.extend([char::from(byte)].into_iter().chain(rest.chars())),
            None => plain.extend(['%'].into_iter().chain(part.chars())),
        }
    }
    plain
}

pub(super) fn hex_pair(text: &str) -> Option<(u8, &str)> {
    let (digits, rest) = text.split_at_checked(2)?;
    let hex = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    Some((u8::from_str_radix(digits, 16).ok().filter(|_| hex)?, rest))
}

/// Windows takes these for devices, whatever follows a dot.
fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or_else(|| stem.strip_prefix("LPT"));
    ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem.as_str())
        || port
            .is_some_and(|number| number.chars().count() == 1 && "0123456789¹²³".contains(number))
}

/// What file managers leave in folders unasked.
pub(super) fn is_clutter(name: &str) -> bool {
    const CLUTTER: &[&str] = &[
        ".DS_Store",
        ".localized",
        ".Spotlight-V100",
        ".TemporaryItems",
        ".Trashes",
        ".fseventsd",
        APPLE_DOUBLE_FOLDER,
        "Thumbs.db",
        "ehthumbs.db",
        "desktop.ini",
        "$RECYCLE.BIN",
        "System Volume Information",
        ".directory",
    ];
    CLUTTER.iter().any(|clutter| clutter.eq_ignore_ascii_case(name))
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn what_a_host_forbids_is_escaped() {
        for (name, escaped) in [
            ("..", ".%2e"),
            ("a/b\\c", "a%2fb%5cc"),
            ("con.txt", "%63on.txt"),
            ("COM1", "%43OM1"),
            ("console", "console"),
            ("what?\n", "what%3f%0a"),
            ("100% sure", "100% sure"),
            ("%41", "%2541"),
            ("notes.uaem", "notes%2euaem"),
            ("Thumbs.db", "%54humbs.db"),
        ] {
            assert_eq!(host_name(name), escaped);
            assert_eq!(volume_name(escaped, false), name);
        }
    }

    #[test]
    fn escapes_that_we_would_not_write_are_undone_only_beside_a_sidecar() {
        assert_eq!(volume_name("a%20b", false), "a%20b");
        assert_eq!(volume_name("a%20b", true), "a b");
    }

    #[test]
    fn a_name_cannot_hide_its_extension_by_turning_the_writing_round() {
        assert_eq!(host_name("photo\u{202E}gpj.exe"), "photo%u202egpj.exe");
    }

    #[test]
    fn decomposed_names_are_composed() {
        assert_eq!(volume_name("U\u{308}ber", false), "Über");
    }

    proptest! {
        #[test]
        fn every_name_comes_back(name in "[%./\\\\:2e5aCON _\\x00\\x1b\\x85é]{1,8}") {
            let escaped = host_name(&name);
            assert!(!escaped.contains(['/', '\\', ':', '\0']) && !escaped.ends_with(['.', ' ']));
            assert_eq!(volume_name(&escaped, false), name);
        }
    }
}
