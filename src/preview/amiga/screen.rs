//! How the Amiga's display turns the values of pixels into colours, and what shape it gives them.

use crate::preview::Decoded;
use crate::preview::picture::{Colour, look_up};

const INTERLACED: u32 = 0x0004;
const SUPER_HIRES: u32 = 0x0020;
const HALF_BRITE: u32 = 0x0080;
const HOLD_AND_MODIFY: u32 = 0x0800;
/// Says that the upper half of the mode names a monitor. Without it, that half is rubbish.
const HAS_MONITOR: u32 = 0x1000;
const HIRES: u32 = 0x8000;
/// The monitors after the default, NTSC and PAL give the bits for resolution other meanings.
const LAST_TELEVISION: u32 = 2;

#[derive(Clone, Copy, PartialEq)]
enum Colouring {
    Palette,
    HalfBrite,
    HoldAndModify,
    Direct,
}

pub(super) struct Screen {
    colouring: Colouring,
    depth: u8,
    palette: Vec<Colour>,
}

impl Screen {
    pub(super) fn new(depth: u8, mode: Option<u32>, mut palette: Vec<Colour>) -> Decoded<Self> {
        // Early programs left the mode out. Six planes were then always one of these two.
        let mode = mode.unwrap_or(match (depth, palette.len()) {
            (6, 1..=16) => HOLD_AND_MODIFY,
            (6, 17..=32) => HALF_BRITE,
            _ => 0,
        });
        let colouring = match depth {
            24 | 32 => Colouring::Direct,
            5..=8 if mode & HOLD_AND_MODIFY != 0 => Colouring::HoldAndModify,
            6 if mode & HALF_BRITE != 0 => Colouring::HalfBrite,
            1..=8 => Colouring::Palette,
            0 => return Err("it is a palette without a picture".into()),
            _ => return Err(format!("it has {depth} planes, and only 1 to 8, 24 or 32 are read")),
        };
        if palette.is_empty() && colouring != Colouring::Direct {
            let last = (1u32 << depth) - 1;
            let greys = (0..=last).map(|index| u8::try_from(index * 255 / last).unwrap_or(0xFF));
            palette = greys.map(|grey| [grey, grey, grey, 0xFF]).collect();
        }
        if colouring == Colouring::HalfBrite {
            let halved = |[red, green, blue, _]: Colour| [red / 2, green / 2, blue / 2, 0xFF];
            let bright = (0..32u8).map(|index| look_up(&palette, index));
            palette = bright.clone().chain(bright.map(halved)).collect();
        }
        Ok(Self { colouring, depth, palette })
    }

    pub(super) fn name(&self) -> String {
        match self.colouring {
            Colouring::Palette => format!("{} colours", 1 << self.depth),
            Colouring::HalfBrite => "Extra Half-Brite".into(),
            Colouring::HoldAndModify => format!("HAM{}", self.control_shift() + 2),
            Colouring::Direct => format!("{} bits", self.depth),
        }
    }

    /// Whether a pixel's value stands for one colour of the palette.
    pub(super) fn is_indexed(&self) -> bool {
        matches!(self.colouring, Colouring::Palette | Colouring::HalfBrite)
    }

    /// With five or seven planes, the upper control bit is simply missing.
    fn control_shift(&self) -> u8 {
        if self.depth > 6 { 6 } else { 4 }
    }

    /// The colour of a pixel, given the one to its left.
    pub(super) fn colour(&self, value: u32, left: Option<Colour>) -> Colour {
        let [low, green, blue, opacity] = value.to_le_bytes();
        match self.colouring {
            Colouring::Palette | Colouring::HalfBrite => look_up(&self.palette, low),
            Colouring::Direct => [low, green, blue, if self.depth == 32 { opacity } else { 0xFF }],
            Colouring::HoldAndModify => {
                let shift = self.control_shift();
                let data = low & ((1 << shift) - 1);
                // HAM8 sets the upper six bits of a component, and holds the other two.
                let level = |held: u8| if shift == 4 { data * 0x11 } else { data << 2 | held & 3 };
                let [red, green, blue, _] = left.unwrap_or_else(|| look_up(&self.palette, 0u8));
                match low >> shift {
                    0 => look_up(&self.palette, data),
                    1 => [red, green, level(blue), 0xFF],
                    2 => [level(red), green, blue, 0xFF],
                    _ => [red, level(green), blue, 0xFF],
                }
            }
        }
    }
}

/// The shape of a pixel. Many programs state that of low resolution, or none, whatever the mode.
pub(super) fn aspect(stated: (u8, u8), mode: u32) -> (u8, u8) {
    let is_within = |tenths: u16| {
        let (x, y) = (u16::from(stated.0), u16::from(stated.1));
        x.min(y) > 0 && x.max(y) * 10 <= x.min(y) * tenths
    };
    let is_television = mode & HAS_MONITOR == 0 || mode >> 16 <= LAST_TELEVISION;
    let across = match (mode & HIRES != 0, mode & SUPER_HIRES != 0) {
        (true, true) => 4,
        (true, false) => 2,
        (false, _) => 1,
    };
    let down = if mode & INTERLACED != 0 { 2 } else { 1 };
    let implied = if is_television && across != down { (down, across) } else { (1, 1) };
    let is_contradicted = implied != (1, 1) && is_within(13);
    if is_within(50) && !is_contradicted { stated } else { implied }
}
