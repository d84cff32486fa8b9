//! A structure from a disk, spelled out through its field table.

use super::FieldInfo;
use super::field::Sense;
use serde::{Deserialize, Serialize};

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
}

impl Record {
    /// Decodes `bytes`, found at `offset` on the disk, through one or more tables.
    pub(crate) fn decode(
        title: impl Into<String>,
        offset: u64,
        bytes: &[u8],
        tables: &[&[FieldInfo]],
    ) -> Self {
        let infos = tables.iter().copied().flatten();
        let mut fields: Vec<_> = infos.filter_map(|info| info.decode(offset, bytes)).collect();
        fields.sort_by_key(|field| field.offset);
        Self { title: title.into(), offset, fields }
    }
}

impl FieldInfo {
    fn decode(&self, offset: u64, structure: &[u8]) -> Option<DecodedField> {
        let range = self.place.range(structure.len());
        let bytes = structure.get(range.clone()).filter(|bytes| !bytes.is_empty())?;
        let words = self.name.to_lowercase().replace('_', " ");
        Some(DecodedField {
            name: words,
            offset: offset + range.start as u64,
            length: bytes.len() as u64,
            value: self.value(bytes),
            meaning: self.meaning.trim().into(),
            points_to: match self.place.sense {
                Sense::PointsTo(structure) => Some(structure.into()),
                _ => None,
            },
        })
    }

    fn value(&self, bytes: &[u8]) -> String {
        let hex = |number: i64| format!("0x{number:0width$X}", width = bytes.len() * 2);
        match (self.place.sense, (self.number)(bytes)) {
            (Sense::Hex, Some(number)) => hex(number),
            (Sense::Flags(names), Some(number)) => {
                let set = names.iter().filter(|(mask, _)| number & mask != 0);
                let set: Vec<_> = set.map(|&(_, name)| name).collect();
                if set.is_empty() {
                    return hex(number);
                }
                format!("{} ({})", hex(number), set.join(", "))
            }
            (Sense::OneOf(names), Some(number)) => {
                let known = names.iter().find(|&&(code, _)| code == number);
                format!("{number} ({})", known.map_or("unknown", |&(_, name)| name))
            }
            _ => (self.show)(bytes),
        }
    }
}
