//! Dates as the old machines kept them.

use super::Error;
use serde::{Deserialize, Serialize};
use std::fmt::{self, Write};
use std::str::FromStr;
use time::{Date, Month, OffsetDateTime, Time};

/// A wall-clock date and time, with no time zone, in the years 1 to 9999. As text it is
/// `1997-09-07T14:35:31`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "i64", into = "i64")]
pub struct Timestamp(i64);

impl Timestamp {
    const EARLIEST: i64 = -62_135_596_800_000;
    const LATEST: i64 = 253_402_300_799_999;

    /// From the milliseconds that a wall clock has counted since it showed 1970-01-01 00:00. That
    /// is Unix time plus the zone's offset.
    pub fn from_local_millis(millis: i64) -> Self {
        Self(millis.clamp(Self::EARLIEST, Self::LATEST))
    }

    /// The inverse of [`Self::from_local_millis`].
    pub fn local_millis(self) -> i64 {
        self.0
    }

    /// Gives nothing for a date that no calendar has.
    pub(crate) fn from_parts(
        year: i32,
        [month, day, hour, minute, second]: [u8; 5],
    ) -> Option<Self> {
        let date = Date::from_calendar_date(year, Month::try_from(month).ok()?, day).ok()?;
        let moment = date.with_time(Time::from_hms(hour, minute, second).ok()?);
        Some(Self::from_local_millis(moment.assume_utc().unix_timestamp() * 1000))
    }

    /// The year, then the month, day, hour, minute and second.
    pub(crate) fn parts(self) -> (i32, [u8; 5]) {
        let moment = OffsetDateTime::from_unix_timestamp(self.0.div_euclid(1000))
            .unwrap_or(OffsetDateTime::UNIX_EPOCH);
        let (hour, minute, second) = moment.to_hms();
        (moment.year(), [moment.month().into(), moment.day(), hour, minute, second])
    }

    pub(crate) fn subsecond_millis(self) -> i64 {
        self.0.rem_euclid(1000)
    }

    /// The date and time with a space between them, for sentences and tables.
    pub fn label(self) -> String {
        self.spelled(' ')
    }

    /// A listing spells a date in every row, and padded formatting would take a tenth of its time.
    fn spelled(self, separator: char) -> String {
        let (year, parts) = self.parts();
        let mut text = String::with_capacity(19);
        _ = write!(text, "{year:04}");
        for (before, part) in ['-', '-', separator, ':', ':'].into_iter().zip(parts) {
            text.extend([before, char::from(b'0' + part / 10), char::from(b'0' + part % 10)]);
        }
        text
    }

    fn parse(text: &str) -> Option<Self> {
        let (date, time) = text.trim().split_once(['T', ' ']).unwrap_or((text.trim(), "0:0"));
        let (time, fraction) = time.trim().split_once('.').unwrap_or((time.trim(), ""));
        let (year, month_and_day) = date.split_once('-').filter(|(year, _)| year.len() == 4)?;
        let numbers = |text: &str, separator| -> Option<Vec<u8>> {
            text.split(separator).map(|number| number.parse().ok()).collect()
        };
        let parts = match (&numbers(month_and_day, '-')?[..], &numbers(time, ':')?[..]) {
            (&[month, day], &[hour, minute]) => [month, day, hour, minute, 0],
            (&[month, day], &[hour, minute, second]) => [month, day, hour, minute, second],
            _ => return None,
        };
        let digits: Option<Vec<u32>> = fraction.chars().map(|digit| digit.to_digit(10)).collect();
        let millis: u32 = digits?.iter().zip([100, 10, 1]).map(|(digit, unit)| digit * unit).sum();
        Some(Self(Self::from_parts(year.parse().ok()?, parts)?.0 + i64::from(millis)))
    }
}

impl From<i64> for Timestamp {
    fn from(local_millis: i64) -> Self {
        Self::from_local_millis(local_millis)
    }
}

impl From<Timestamp> for i64 {
    fn from(timestamp: Timestamp) -> Self {
        timestamp.0
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.spelled('T'))
    }
}

impl FromStr for Timestamp {
    type Err = Error;

    /// Takes a space for the `T`, a fraction of a second, and a date without seconds or a time.
    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text).ok_or_else(|| {
            Error::Invalid(format!("\"{text}\" is not a date like 1994-02-01 13:45:00"))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_and_milliseconds_agree() {
        let date: Timestamp = "2000-02-29 01:02:03.5".parse().unwrap();
        assert_eq!(date.local_millis(), 951_786_123_500);
        assert_eq!(date.to_string(), "2000-02-29T01:02:03");
        assert_eq!(Timestamp::from_local_millis(-1).to_string(), "1969-12-31T23:59:59");
        assert_eq!(Timestamp::from_local_millis(i64::MAX).to_string(), "9999-12-31T23:59:59");
    }

    #[test]
    fn impossible_and_ambiguous_dates_are_refused() {
        for text in
            ["1999-02-29", "01/02/2024", "01-02-24", "2024-01-01 24:00", "2024-01-01 1:2:3.x"]
        {
            assert!(text.parse::<Timestamp>().is_err(), "{text}");
        }
    }
}
