//! A look inside a file.

use crate::io::{Source, read_prefix};
use crate::model::Result;
use serde::{Deserialize, Serialize};

/// How much of a text is shown.
const TEXT_BYTES: usize = 64 << 10;

/// What a file holds, ready to show.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Preview {
    /// Text with `\n` for its line ends, and no other control character but tabs.
    Text {
        /// The start of the text.
        text: String,
        /// Whether the file goes on after that.
        truncated: bool,
    },
    /// Nothing that is recognised. Show its bytes.
    Binary,
}

/// `decode` turns bytes into text in the way of the volume that the file is on.
pub(crate) fn preview(file: &dyn Source, decode: impl Fn(&[u8]) -> String) -> Result<Preview> {
    let bytes = read_prefix(file, TEXT_BYTES)?;
    let truncated = (bytes.len() as u64) < file.size();
    if !looks_like_text(&bytes) {
        return Ok(Preview::Binary);
    }
    // Files added from a modern computer are UTF-8, which older text hardly ever is by chance.
    let text = match std::str::from_utf8(&bytes) {
        Ok(text) => text.trim_start_matches('\u{FEFF}').into(),
        Err(error) if truncated && error.error_len().is_none() => {
            String::from_utf8_lossy(bytes.split_at(error.valid_up_to()).0).into()
        }
        Err(_) => decode(&bytes),
    };
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let lines = text
        .split('\n')
        .map(|line| line.split('\t').map(crate::model::printable).collect::<Vec<_>>().join("\t"));
    Ok(Preview::Text { text: lines.collect::<Vec<_>>().join("\n"), truncated })
}

/// Old text files hold terminal escapes and form feeds, and may be padded at their end.
fn looks_like_text(bytes: &[u8]) -> bool {
    let padding = bytes.iter().rev().take(128).take_while(|byte| matches!(byte, 0 | 0x1A)).count();
    let (body, _) = bytes.split_at(bytes.len() - padding);
    let strange = body.iter().filter(|&&byte| byte < 0x20 && !b"\t\n\r\x0C\x1B".contains(&byte));
    (bytes.is_empty() || !body.is_empty())
        && !body.contains(&0)
        && strange.count() * 50 <= body.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::latin1;

    fn text_of(bytes: &[u8]) -> Option<String> {
        match preview(&bytes.to_vec(), latin1).unwrap() {
            Preview::Text { text, .. } => Some(text),
            Preview::Binary => None,
        }
    }

    #[test]
    fn text_is_decoded_as_utf8_if_it_can_be_and_by_the_volume_otherwise() {
        assert_eq!(text_of("Grüße\r\n".as_bytes()).unwrap(), "Grüße\n");
        assert_eq!(text_of(b"Gr\xFC\xDFe\r\t\x1B[1m").unwrap(), "Grüße\n\t␛[1m");
    }

    #[test]
    fn programs_and_blank_files_are_not_text() {
        assert_eq!(text_of(b"\0\0\x03\xF3hunk"), None);
        assert_eq!(text_of(&[0; 40]), None);
    }
}
