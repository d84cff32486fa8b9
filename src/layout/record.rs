//! A structure from a disk, spelled out through its field table.

use super::field::Sense;
use super::{FieldInfo, Form, Shape};
use crate::model::Arrange;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// One on-disk structure, decoded for people to read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record {
    /// What it is, such as "Partition block DH0".
    pub title: String,
    /// Where it starts on the disk.
    pub offset: u64,
    /// Its fields, in the order of their bytes.
    pub fields: Vec<DecodedField>,
}

/// One field of a [`Record`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DecodedField {
    /// The title of the structure that it is part of.
    pub structure: String,
    /// The field's name, in plain words.
    pub name: String,
    /// Where it starts on the disk.
    pub offset: u64,
    /// Its length in bytes.
    pub length: u64,
    /// What it holds, with flags and codes spelled out.
    pub value: String,
    /// A sentence on what it is for.
    pub meaning: String,
    /// The kind of structure that it leads to, if it is a pointer.
    pub points_to: Option<String>,
    /// Where on the disk that is. Only a [`BlockView`](crate::BlockView) fills this in.
    pub target: Option<u64>,
    /// For a checksum, whether it is right. If it is not, the value says what it should be.
    pub checksum: Option<bool>,
    /// What [`Patch::Field`](crate::Patch::Field) takes for it.
    pub form: Form,
    #[serde(skip)]
    pub(crate) inner: Inner,
}

/// What the inspector needs to work on a field further.
#[derive(Clone, Debug, Default)]
pub(crate) struct Inner {
    /// What a pointer holds.
    pub(crate) number: Option<i64>,
    /// The bytes that a checksum should have.
    pub(crate) expected: Vec<u8>,
    /// An array's items, and how they are read.
    items: Option<(Shape, Sense)>,
}

impl PartialEq for Inner {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Record {
    /// Decodes `bytes`, found at `offset` on the disk, through one or more tables.
    pub(crate) fn decode(
        title: impl Into<String>,
        offset: u64,
        bytes: &[u8],
        tables: &[&[FieldInfo]],
    ) -> Self {
        let title = title.into();
        let decode = |info: &FieldInfo| {
            let range = info.place.range(bytes.len());
            let own = bytes.get(range.clone()).filter(|bytes| !bytes.is_empty())?;
            let start = offset + range.start as u64;
            let name = info.name.to_lowercase().replace('_', " ");
            let field = DecodedField::new(
                &title,
                name,
                start..start + own.len() as u64,
                String::new(),
                info.meaning.trim(),
            );
            Some(field.holding(own, info.shape, info.place.sense))
        };
        let mut fields: Vec<_> = tables.iter().copied().flatten().filter_map(decode).collect();
        fields.arrange(|field| field.offset);
        Self { title, offset, fields }
    }

    /// A structure whose fields no table can give, since their number and places vary.
    pub(crate) fn of(title: &str, fields: Vec<DecodedField>) -> Self {
        Self { title: title.into(), offset: fields.first().map_or(0, |field| field.offset), fields }
    }

    /// Bytes that one sentence explains, such as padding.
    pub(crate) fn filler(title: &str, bytes: Range<u64>, name: &str, meaning: &str) -> Self {
        Self::of(title, vec![DecodedField::new(title, name, bytes, String::new(), meaning)])
    }

    pub(crate) fn field_at(&mut self, offset: u64) -> Option<&mut DecodedField> {
        self.fields.iter_mut().find(|field| field.offset == offset)
    }

    /// Judges the big-endian checksum that lies at `place`.
    pub(crate) fn verified(mut self, place: Range<u64>, expected: u32, found: u32) -> Self {
        if let Some(field) = self.field_at(place.start) {
            let bytes = expected.to_be_bytes();
            field.inner.expected = bytes
                .iter()
                .copied()
                .skip(4usize.saturating_sub(crate::io::clamp(field.length)))
                .collect();
            field.checksum = Some(expected == found);
            field.value += &if expected == found {
                " (right)".into()
            } else {
                format!(" (should be 0x{expected:08X})")
            };
        }
        self
    }
}

impl DecodedField {
    pub(crate) fn new(
        structure: &str,
        name: impl Into<String>,
        bytes: Range<u64>,
        value: String,
        meaning: &str,
    ) -> Self {
        Self {
            structure: structure.into(),
            name: name.into(),
            offset: bytes.start,
            length: bytes.end - bytes.start,
            value,
            meaning: meaning.into(),
            points_to: None,
            target: None,
            checksum: None,
            form: Form::Hex,
            inner: Inner::default(),
        }
    }

    /// Makes it a pointer to the structure of this kind and number.
    pub(crate) fn pointing_to(mut self, kind: &str, number: Option<i64>) -> Self {
        (self.points_to, self.inner.number) = (Some(kind.into()), number);
        self
    }

    /// Where its bytes lie on the disk.
    pub fn bytes(&self) -> Range<u64> {
        self.offset..self.offset + self.length
    }

    fn holding(mut self, bytes: &[u8], shape: Shape, sense: Sense) -> Self {
        let number = (shape.number)(bytes);
        let hex = |number: i64| format!("0x{number:0width$X}", width = bytes.len() * 2);
        self.value = match (sense, number) {
            (Sense::Hex, Some(number)) => hex(number),
            (Sense::Flags(names), Some(number)) => {
                let set: Vec<_> = names
                    .iter()
                    .filter(|(mask, _)| number & mask != 0)
                    .map(|&(_, name)| name)
                    .collect();
                if set.is_empty() {
                    hex(number)
                } else {
                    format!("{} ({})", hex(number), set.join(", "))
                }
            }
            (Sense::OneOf(names), Some(number)) => {
                let known = names.iter().find(|&&(code, _)| code == number);
                format!("{number} ({})", known.map_or("unknown", |&(_, name)| name))
            }
            _ => (shape.show)(bytes),
        };
        self.form = shape.form;
        self.inner.items = shape.item.map(|item| (*item, sense));
        match sense {
            Sense::PointsTo(kind) => self.pointing_to(kind, number),
            _ => self,
        }
    }

    /// An array's items as fields of their own. With `fold`, equal neighbours share one.
    pub(crate) fn expand(self, bytes: &[u8], fold: bool) -> Vec<Self> {
        let Some((shape, sense)) =
            self.inner.items.filter(|(shape, _)| bytes.len().is_multiple_of(shape.size))
        else {
            return vec![self];
        };
        let (items, mut index): (Vec<_>, _) = (bytes.chunks(shape.size).collect(), 0);
        let expand = |run: &[&[u8]]| {
            let name = match run.len() {
                1 => format!("{}[{index}]", self.name),
                count => format!("{}[{index}–{}]", self.name, index + count - 1),
            };
            let start = self.offset + (index * shape.size) as u64;
            index += run.len();
            let field = Self::new(
                &self.structure,
                name,
                start..self.offset + (index * shape.size) as u64,
                String::new(),
                &self.meaning,
            );
            let field = field.holding(run.first().copied().unwrap_or_default(), shape, sense);
            Self { form: if run.len() == 1 { field.form } else { Form::Hex }, ..field }
        };
        items.chunk_by(|a, b| fold && a == b).map(expand).collect()
    }
}
