//! Dates: days since 1978, minutes since midnight, and fiftieths of a second.

use crate::layout::{Codec, U32};
use crate::model::Timestamp;

const EPOCH_MILLIS: i64 = 252_460_800_000;
const DAY_MILLIS: i64 = 86_400_000;
const MINUTE_MILLIS: i64 = 60_000;
const TICK_MILLIS: i64 = 20;

/// A directory cache has 16 bits for the day, which last until the year 2157.
const LAST_DAY: i64 = 0xFFFF;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp {
    pub(super) days: u32,
    pub(super) minutes: u32,
    pub(super) ticks: u32,
}

impl Stamp {
    /// The nearest date that can be stored.
    pub(super) fn nearest(time: Timestamp) -> Self {
        let millis = (time.local_millis() - EPOCH_MILLIS).clamp(0, (LAST_DAY + 1) * DAY_MILLIS - 1);
        let narrow = |count: i64| u32::try_from(count).unwrap_or(0);
        Self {
            days: narrow(millis / DAY_MILLIS),
            minutes: narrow(millis % DAY_MILLIS / MINUTE_MILLIS),
            ticks: narrow(millis % MINUTE_MILLIS / TICK_MILLIS),
        }
    }

    pub(super) fn can_hold(time: Timestamp) -> bool {
        (0..=LAST_DAY).contains(&(time.local_millis() - EPOCH_MILLIS).div_euclid(DAY_MILLIS))
    }

    /// Gives nothing for numbers that are no date.
    pub(super) fn timestamp(self) -> Option<Timestamp> {
        let millis = EPOCH_MILLIS
            + i64::from(self.days) * DAY_MILLIS
            + i64::from(self.minutes) * MINUTE_MILLIS
            + i64::from(self.ticks) * TICK_MILLIS;
        Some(Timestamp::from_local_millis(millis)).filter(|time| time.local_millis() == millis)
    }
}

impl Codec for Stamp {
    type Value = Self;
    const SIZE: usize = 12;

    fn read(bytes: &[u8]) -> Self {
        let long = |index: usize| U32::read(bytes.get(index * 4..).unwrap_or_default());
        Self { days: long(0), minutes: long(1), ticks: long(2) }
    }

    fn write(bytes: &mut [u8], value: Self) {
        for (long, count) in bytes.chunks_exact_mut(4).zip([value.days, value.minutes, value.ticks])
        {
            U32::write(long, count);
        }
    }

    fn show(bytes: &[u8]) -> String {
        Self::read(bytes).timestamp().map_or("no date".into(), Timestamp::label)
    }
}
