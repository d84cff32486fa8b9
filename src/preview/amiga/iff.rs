//! The Interchange File Format: a `FORM` of tagged chunks.

use crate::io::clamp;
use crate::layout::{Codec, U32};
use crate::preview::Decoded;

/// The type of the form that these bytes start with.
pub(in crate::preview) fn kind(bytes: &[u8]) -> Option<&[u8]> {
    bytes.strip_prefix(b"FORM")?.get(4..8)
}

#[derive(Clone, Copy)]
pub(super) struct Form<'a>(&'a [u8]);

impl<'a> Form<'a> {
    /// Many programs wrote the form's own length wrongly, so it is taken to fill the file.
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self(bytes.get(12..).unwrap_or_default())
    }

    /// The contents of the chunks with this tag. The last may be cut short.
    pub(super) fn all(self, tag: &str) -> impl Iterator<Item = &'a [u8]> {
        let mut rest = self.0;
        let chunks = std::iter::from_fn(move || {
            let (tag, length) = rest.split_off(..8)?.split_at(4);
            let length = clamp(U32::read(length).into()).min(rest.len());
            let contents = rest.split_off(..length)?;
            rest = rest.get(length % 2..).unwrap_or_default();
            Some((tag, contents))
        });
        chunks.filter(move |chunk| chunk.0 == tag.as_bytes()).map(|chunk| chunk.1)
    }

    pub(super) fn find(self, tag: &str) -> Option<&'a [u8]> {
        self.all(tag).next()
    }

    pub(super) fn require(self, tag: &str, length: usize) -> Decoded<&'a [u8]> {
        match self.find(tag) {
            None => Err(format!("it has no {tag} chunk")),
            Some(chunk) if chunk.len() < length => Err(format!("its {tag} chunk is cut short")),
            Some(chunk) => Ok(chunk),
        }
    }
}
