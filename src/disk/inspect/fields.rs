//! Gives every byte of a stretch exactly one field.

use super::stretch::Stretch;
use crate::disk::Disk;
use crate::io::clamp;
use crate::layout::{Bytes, Codec, DecodedField, Form};
use crate::model::{Claim, Findings, Purpose, Result};
use std::ops::Range;

impl Disk {
    /// The fields of `part`, which lies within a stretch and within the block `unit`.
    pub(super) fn fields(
        &self,
        stretch: &Stretch,
        part: Range<u64>,
        unit: &Range<u64>,
        bytes: &[u8],
        fold: bool,
    ) -> Result<Vec<DecodedField>> {
        let slice = |range: Range<u64>| {
            bytes.get(clamp(range.start.checked_sub(unit.start)?)..clamp(range.end - unit.start))
        };
        let fs = stretch.fs()?;
        let claimed = fs.zip(stretch.claim.as_ref().map(|(claim, _)| claim));
        let declared: Vec<DecodedField> = match claimed {
            Some((fs, claim)) => {
                let records = Findings::default().absorb(fs.explain(claim, unit.clone()))?;
                records.unwrap_or_default().into_iter().flat_map(|record| record.fields).collect()
            }
            None if stretch.volume.is_some() => Vec::new(),
            None => {
                let fields = self
                    .layout
                    .records
                    .iter()
                    .chain(&self.layout.more_records)
                    .flat_map(|record| &record.fields);
                fields
                    .filter(|field| field.offset < part.end && part.start < field.bytes().end)
                    .cloned()
                    .collect()
            }
        };
        let mut layers = background(stretch, part.clone(), declared.is_empty());
        for field in declared {
            match slice(field.bytes()) {
                Some(own) => layers.extend(field.expand(own, fold)),
                None => layers.push(field),
            }
        }

        // A later field covers an earlier one, as a record does the area that it lies in.
        let mut tops = vec![0; clamp(part.end - part.start)];
        for (index, field) in layers.iter().enumerate() {
            let [start, end] = [field.offset, field.bytes().end]
                .map(|it| clamp(it.clamp(part.start, part.end) - part.start));
            tops.get_mut(start..end).unwrap_or_default().fill(index);
        }
        let (mut fields, mut start) = (Vec::new(), part.start);
        for run in tops.chunk_by(|a, b| a == b) {
            let (range, index) =
                (start..start + run.len() as u64, run.first().copied().unwrap_or(0));
            start = range.end;
            let Some(mut field) = layers.get(index).cloned() else { continue };
            if field.bytes() != range || field.value.is_empty() {
                if field.value.is_empty() || field.length > 8 {
                    field.value = Bytes::show(slice(range.clone()).unwrap_or_default());
                }
                (field.offset, field.length, field.form) =
                    (range.start, range.end - range.start, Form::Hex);
            }
            if let (Some(kind), Some(number), None) =
                (&field.points_to, field.inner.number, field.target)
            {
                field.target = match claimed {
                    Some((fs, claim)) => {
                        Findings::default().absorb(fs.target(kind, number, claim))?.flatten()
                    }
                    None => u64::try_from(number)
                        .ok()
                        .and_then(|it| it.checked_mul(self.layout.pointer_unit)),
                };
            }
            field.target = field.target.filter(|&target| target < self.image.size());
            fields.push(field);
        }
        Ok(fields)
    }
}

/// What the bytes of a stretch are where no structure says otherwise.
fn background(stretch: &Stretch, part: Range<u64>, is_bare: bool) -> Vec<DecodedField> {
    let what = stretch.owner().what;
    let field = |name: &str, bytes, meaning: &str| {
        DecodedField::new(&what, name, bytes, String::new(), meaning)
    };
    let (name, meaning) = match (stretch.purpose, &stretch.claim) {
        (Purpose::Data | Purpose::Resource, Some((claim, _))) if is_bare => {
            return contents(claim, part, field);
        }
        (Purpose::Table, _) => {
            ("unused", "Set aside for the partition table, which does not use it.")
        }
        (Purpose::Driver, _) => ("code", "Set aside for the driver's code."),
        (Purpose::Free, _) => ("free", Purpose::Free.legend().2),
        (Purpose::Unowned, _) => ("unowned", Purpose::Unowned.legend().2),
        (Purpose::Reserved, _) => ("reserved", Purpose::Reserved.legend().2),
        (Purpose::Unknown, _) => ("contents", Purpose::Unknown.legend().2),
        _ => (
            "unexplained",
            "These bytes do not have the shape of the structure that should be here.",
        ),
    };
    vec![field(name, part, meaning)]
}

fn contents(
    claim: &Claim,
    part: Range<u64>,
    field: impl Fn(&str, Range<u64>, &str) -> DecodedField,
) -> Vec<DecodedField> {
    let first = claim.position_of(part.start);
    let end = part.end.min(part.start.saturating_add(claim.fork_length.saturating_sub(first)));
    let meaning = format!(
        "Bytes {first} to {} of the file, just as they are.",
        (first + end - part.start).saturating_sub(1)
    );
    vec![
        field(
            "slack",
            part.clone(),
            "The rest of the file's last block. It may hold whatever was here before.",
        ),
        field("contents", part.start..end, &meaning),
    ]
}
