//! One row of a field table.

use super::{Array, Codec, Shape};
use std::marker::PhantomData;
use std::ops::Range;

/// Implemented by [`structure!`](super::structure).
pub(crate) trait Structure {
    const FIELDS: &'static [FieldInfo];
}

#[derive(Clone, Copy)]
enum Edge {
    FromStart(usize),
    /// For structures whose length depends on the block size.
    FromEnd(usize),
}

impl Edge {
    #[inline]
    fn resolve(self, total: usize) -> usize {
        match self {
            Self::FromStart(offset) => offset.min(total),
            Self::FromEnd(offset) => total.saturating_sub(offset),
        }
    }
}

/// What a number stands for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Sense {
    Plain,
    Hex,
    Flags(&'static [(i64, &'static str)]),
    OneOf(&'static [(i64, &'static str)]),
    PointsTo(&'static str),
}

/// Where a field lies, and how to read what it says.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    start: Edge,
    length: usize,
    end: Option<Edge>,
    pub(super) sense: Sense,
}

/// A field that starts this many bytes into its structure.
pub(crate) const fn at(offset: usize) -> Place {
    Place { start: Edge::FromStart(offset), length: 0, end: None, sense: Sense::Plain }
}

/// A field that starts this many bytes before the end of its structure.
pub(crate) const fn from_end(offset: usize) -> Place {
    Place { start: Edge::FromEnd(offset), ..at(0) }
}

impl Place {
    /// Gives the length of a field whose type does not.
    pub(crate) const fn bytes(self, length: usize) -> Self {
        Self { length, ..self }
    }

    /// The field runs on until this many bytes before the structure's end.
    pub(crate) const fn until_last(self, offset: usize) -> Self {
        Self { end: Some(Edge::FromEnd(offset)), ..self }
    }

    pub(crate) const fn hex(self) -> Self {
        Self { sense: Sense::Hex, ..self }
    }

    /// Names the bits, by mask.
    pub(crate) const fn flags(self, names: &'static [(i64, &'static str)]) -> Self {
        Self { sense: Sense::Flags(names), ..self }
    }

    /// Names the codes that the field may hold.
    pub(crate) const fn one_of(self, names: &'static [(i64, &'static str)]) -> Self {
        Self { sense: Sense::OneOf(names), ..self }
    }

    /// Names the structure whose block number the field holds.
    pub(crate) const fn points_to(self, structure: &'static str) -> Self {
        Self { sense: Sense::PointsTo(structure), ..self }
    }

    #[inline]
    pub(super) fn range(&self, total: usize) -> Range<usize> {
        let start = self.start.resolve(total);
        let end = self.end.map_or(start + self.length, |end| end.resolve(total));
        start..end.clamp(start, total)
    }
}

/// A typed field. It is a constant, so an access compiles to one at a fixed offset.
pub(crate) struct Field<C> {
    place: Place,
    codec: PhantomData<C>,
}

impl<C> Clone for Field<C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C> Copy for Field<C> {}

impl<C: Codec> Field<C> {
    pub(crate) const fn new(place: Place) -> Self {
        let place = if place.length == 0 { place.bytes(C::SIZE) } else { place };
        Self { place, codec: PhantomData }
    }

    pub(crate) const fn info(self, name: &'static str, meaning: &'static str) -> FieldInfo {
        FieldInfo { name, meaning, place: self.place, shape: Shape::of::<C>() }
    }

    /// The field's bytes within a structure of this length.
    #[inline]
    pub(crate) fn range(self, total: usize) -> Range<usize> {
        self.place.range(total)
    }

    #[inline]
    pub(crate) fn raw(self, structure: &[u8]) -> &[u8] {
        structure.get(self.range(structure.len())).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn raw_mut(self, structure: &mut [u8]) -> &mut [u8] {
        let range = self.range(structure.len());
        structure.get_mut(range).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn get(self, structure: &[u8]) -> C::Value {
        C::read(self.raw(structure))
    }

    #[inline]
    pub(crate) fn set(self, structure: &mut [u8], value: C::Value) {
        C::write(self.raw_mut(structure), value);
    }
}

impl<C: Codec> Field<Array<C>> {
    /// How many items fit in a structure of this length.
    #[inline]
    pub(crate) fn count(self, total: usize) -> usize {
        self.range(total).len() / C::SIZE
    }

    /// One item, as a field of its own. Past the last item that field has no bytes.
    #[inline]
    pub(crate) fn item(self, total: usize, index: usize) -> Field<C> {
        let start = if index < self.count(total) {
            self.range(total).start + index * C::SIZE
        } else {
            total
        };
        Field::new(Place { sense: self.place.sense, ..at(start) })
    }
}

/// A field with its type erased, for explaining it.
pub(crate) struct FieldInfo {
    pub(super) name: &'static str,
    pub(super) meaning: &'static str,
    pub(super) place: Place,
    pub(super) shape: Shape,
}
