//! Amiga floppies that are stored track by track, so that some sectors may be missing or bad.

pub(super) mod extended;
pub(super) mod hfe;

use super::{Unwrapped, Unwritable, refusal};
use crate::mfm::{SECTOR, decode_amiga_track};
use crate::model::{Finding, Result, counted};
use std::collections::BTreeMap;

const USUAL_TRACKS: usize = 160;
/// No drive's head goes further.
const MOST_TRACKS: usize = 168;
const DOUBLE_DENSITY: usize = 11;
const HIGH_DENSITY: usize = 22;
const NO_SECTORS: &str = "none of its tracks has Amiga sectors, so the floppy is another machine's or has a format of its own";

/// From the worst to the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum State {
    Missing,
    Bad,
    Sound,
}

/// The best copy so far of each sector, by track and number.
#[derive(Default)]
pub(super) struct Floppy(BTreeMap<(usize, usize), (State, Vec<u8>)>);

impl Floppy {
    fn put(&mut self, track: usize, number: usize, data: &[u8], state: State) {
        if number < HIGH_DENSITY && self.state(track, number) < state {
            self.0.insert((track, number), (state, data.to_vec()));
        }
    }

    pub(super) fn put_track(&mut self, track: usize, data: &[u8], state: State) {
        for (number, sector) in data.chunks_exact(SECTOR).enumerate() {
            self.put(track, number, sector, state);
        }
    }

    /// The Amiga refuses a sector that names another track than the one it is on.
    fn put_raw(&mut self, track: usize, raw: &[u8], bits: usize) {
        for sector in decode_amiga_track(raw, bits) {
            if usize::from(sector.track) == track {
                let state = if sector.intact { State::Sound } else { State::Bad };
                self.put(track, sector.number.into(), &sector.data, state);
            }
        }
    }

    fn state(&self, track: usize, number: usize) -> State {
        self.0.get(&(track, number)).map_or(State::Missing, |sector| sector.0)
    }

    pub(super) fn finish(self, format: &'static str, if_empty: &str) -> Result<Unwrapped> {
        if self.0.is_empty() {
            return Err(refusal(format, if_empty));
        }
        // Copy protection puts a twelfth sector on a few tracks, which makes no high density.
        let high = self.0.keys().filter(|place| place.1 >= DOUBLE_DENSITY).count();
        let sectors = if high * 4 > self.0.len() { HIGH_DENSITY } else { DOUBLE_DENSITY };
        let is_sound =
            |track: &usize| (0..sectors).all(|it| self.state(*track, it) == State::Sound);
        let tracks =
            USUAL_TRACKS + (USUAL_TRACKS..MOST_TRACKS).take_while(is_sound).count() / 2 * 2;
        let places: Vec<_> =
            (0..tracks).flat_map(|track| (0..sectors).map(move |number| (track, number))).collect();

        let (mut disk, mut flaws) = (Vec::new(), Vec::new());
        for run in places.chunk_by(|a, b| self.state(a.0, a.1) == self.state(b.0, b.1)) {
            let start = disk.len() as u64;
            for place in run {
                disk.extend_from_slice(self.0.get(place).map_or(&[0; SECTOR], |it| &it.1[..]));
            }
            let Some(&(track, number)) = run.first() else { continue };
            let fault = match self.state(track, number) {
                State::Sound => continue,
                State::Bad => "has a wrong checksum for",
                State::Missing => "lacks",
            };
            let message = format!(
                "the {format} file {fault} {}, from sector {number} of cylinder {}, side {}",
                counted(run.len() as u64, "sector"),
                track / 2,
                track % 2
            );
            flaws.push(Finding::damage(start..disk.len() as u64, message));
        }
        Ok(Unwrapped::new(Unwritable::new(format, flaws), disk))
    }
}
