//! Dates: seconds since 1904, in local time.

use crate::layout::{Codec, Form, U32};
use crate::model::Timestamp;

const EPOCH_SECONDS: i64 = -2_082_844_800;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct MacDate(pub(crate) u32);

impl MacDate {
    /// Gives nothing before 1904, or after February 2040.
    pub(crate) fn exact(time: Timestamp) -> Option<Self> {
        u32::try_from(time.local_millis().div_euclid(1000) - EPOCH_SECONDS).ok().map(Self)
    }

    pub(crate) fn nearest(time: Timestamp) -> Self {
        Self::exact(time).unwrap_or(Self(if time.local_millis() < 0 { 0 } else { u32::MAX }))
    }

    pub(crate) fn timestamp(self) -> Timestamp {
        Timestamp::from_local_millis((i64::from(self.0) + EPOCH_SECONDS) * 1000)
    }
}

impl Codec for MacDate {
    type Value = Self;
    const SIZE: usize = 4;
    const FORM: Form = Form::Number;

    fn read(bytes: &[u8]) -> Self {
        Self(U32::read(bytes))
    }

    fn write(bytes: &mut [u8], value: Self) {
        U32::write(bytes, value.0);
    }

    fn show(bytes: &[u8]) -> String {
        match Self::read(bytes) {
            Self(0) => "never".into(),
            date => date.timestamp().label(),
        }
    }
}
