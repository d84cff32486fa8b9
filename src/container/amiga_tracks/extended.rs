//! Extended ADF, in which each track is either its sectors or raw MFM.

use super::{Floppy, MOST_TRACKS, NO_SECTORS, State, USUAL_TRACKS};
use crate::container::{Request, Unwrapped, refusal};
use crate::io::{Source, clamp, read_prefix, read_up_to};
use crate::layout::{Text, U8, U16, U32, at, structure};
use crate::model::Result;
use std::rc::Rc;

const NAME: &str = "extended ADF";
pub(in crate::container) const NEW_MAGIC: &[u8] = b"UAE-1ADF";
pub(in crate::container) const OLD_MAGIC: &[u8] = b"UAE--ADF";
/// Five revolutions of a high-density track.
const LONGEST_TRACK: usize = 128 << 10;

structure! {
    /// The start of the newer kind of file.
    Header {
        /// "UAE-1ADF".
        SIGNATURE: Text = at(0).bytes(8),
        /// The number of tracks.
        TRACKS: U16 = at(10),
    }

    /// Describes a track of the newer kind of file.
    NewTrack {
        /// How many revolutions it holds, less one.
        REVOLUTIONS: U8 = at(2),
        /// How it is stored.
        KIND: U8 = at(3).one_of(&[(0, "sectors"), (1, "raw MFM")]),
        /// The bytes that it takes in the file.
        STORED: U32 = at(4),
        /// Its length in bits.
        BITS: U32 = at(8),
    }

    /// Describes a track of the older kind of file.
    OldTrack {
        /// The word that comes before the raw MFM, or 0 if the track is stored as sectors.
        SYNC: U16 = at(0).hex(),
        /// The bytes that it takes in the file.
        STORED: U16 = at(2),
    }
}

pub(in crate::container) fn open(
    file: &Rc<dyn Source>,
    request: Request,
) -> Result<Option<Unwrapped>> {
    let header = read_prefix(&**file, 12)?;
    let is_new = header.starts_with(NEW_MAGIC);
    let (start, count, row) = match is_new {
        true => (12, usize::from(Header::TRACKS.get(&header)), 12),
        false if header.starts_with(OLD_MAGIC) => (8, USUAL_TRACKS, 4),
        false => return Ok(None),
    };
    let table = read_up_to(&**file, start, count * row)?;
    let (mut floppy, mut offset) = (Floppy::default(), start + (count * row) as u64);
    if offset >= file.size() {
        return Err(refusal(NAME, "it is truncated, and ends before its first track"));
    }
    for (track, row) in table.chunks_exact(row).take(MOST_TRACKS).enumerate() {
        request.job.step(offset, file.size())?;
        let stored: u64 = if is_new {
            NewTrack::STORED.get(row).into()
        } else {
            OldTrack::STORED.get(row).into()
        };
        let data = read_up_to(&**file, offset, clamp(stored).min(LONGEST_TRACK))?;
        offset += stored;
        match (is_new, NewTrack::KIND.get(row), OldTrack::SYNC.get(row)) {
            (true, 0, _) => {
                // The room for a track may be more than its sectors fill.
                let used = data.get(..clamp((NewTrack::BITS.get(row) / 8).into()));
                let used = used.filter(|it| !it.is_empty()).unwrap_or(&data);
                floppy.put_track(track, used, State::Sound);
            }
            (true, ..) => floppy.put_raw(track, &data, clamp(NewTrack::BITS.get(row).into())),
            (false, _, 0) => floppy.put_track(track, &data, State::Sound),
            (false, _, sync) => {
                floppy.put_raw(track, &[&sync.to_be_bytes()[..], &data].concat(), usize::MAX);
            }
        }
    }
    floppy.finish(NAME, NO_SECTORS).map(Some)
}
