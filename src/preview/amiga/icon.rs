//! Workbench icons: the `.info` file beside a file or drawer.

use super::{colour_icon, new_icon, planes};
use crate::io::{Source, clamp, read_prefix};
use crate::layout::{Codec, U8, U16, U32, at, structure};
use crate::model::{Result, latin1, printable};
use crate::preview::picture::{Colour, look_up, rgb};
use crate::preview::{Decoded, Format, Picture, Preview};

pub(in crate::preview) const FORMAT: Format =
    Format { name: "Workbench icon", matches: |start| start.starts_with(MAGIC), decode };

/// What an icon's name adds to that of its file.
pub(crate) const SUFFIX: &str = ".info";

const MAGIC: &[u8] = b"\xE3\x10\0\x01";
const OBJECT_LENGTH: usize = 78;
const DRAWER_LENGTH: usize = 56;
/// From Workbench 2 on, a drawer says how its files are listed.
const DRAWER_VIEW_LENGTH: usize = 6;
const IMAGE_LENGTH: usize = 20;
const MOST_TOOL_TYPES: u32 = 4096;
/// A file list asks for many icons, so it takes only those of a usual size.
const LARGEST_LISTED: usize = 64 << 10;

/// An icon has no palette. These are the colours that each Workbench came with.
const WORKBENCH_1: [u32; 4] = [0x00_55AA, 0xFF_FFFF, 0x00_0022, 0xFF_8800];
/// The last four are those of MagicWB, for which nearly all icons of 8 colours were drawn.
const WORKBENCH_2: [u32; 8] =
    [0xAA_AAAA, 0x00_0000, 0xFF_FFFF, 0x66_88BB, 0x7B_7B7B, 0xAF_AFAF, 0xAA_907C, 0xFF_A997];

structure! {
    /// The start of an icon. Its pointers only say whether that part follows.
    DiskObject {
        /// The usual image.
        IMAGE: U32 = at(22),
        /// The image of the selected icon.
        SELECTED_IMAGE: U32 = at(26),
        /// 1 from Workbench 2 on.
        REVISION: U8 = at(47),
        /// What the icon stands for.
        KIND: U8 = at(48),
        /// The program that opens the file.
        DEFAULT_TOOL: U32 = at(50),
        /// The settings for that program.
        TOOL_TYPES: U32 = at(54),
        /// The window of a drawer.
        DRAWER: U32 = at(66),
        /// A window for the program. It was never used.
        TOOL_WINDOW: U32 = at(70),
    }

    /// The header before the planes of an image.
    Image {
        /// The pixels in a row.
        WIDTH: U16 = at(4),
        /// The number of rows.
        HEIGHT: U16 = at(6),
        /// The number of planes.
        DEPTH: U16 = at(8),
    }
}

/// The picture for a file list, if this is a sound icon.
pub(crate) fn picture(file: &dyn Source) -> Result<Option<Picture>> {
    if file.size() > LARGEST_LISTED as u64 || read_prefix(file, MAGIC.len())? != MAGIC {
        return Ok(None);
    }
    Ok(match decode(&read_prefix(file, LARGEST_LISTED)?) {
        Ok(Preview::Pictures { pictures, .. }) => pictures.into_iter().next(),
        _ => None,
    })
}

fn decode(mut rest: &[u8]) -> Decoded<Preview> {
    let rest = &mut rest;
    let object = take(rest, OBJECT_LENGTH, "header")?;
    let (is_drawer, is_revised) =
        (DiskObject::DRAWER.get(object) != 0, DiskObject::REVISION.get(object) == 1);
    if is_drawer {
        take(rest, DRAWER_LENGTH, "drawer's window")?;
    }
    let palette: &[u32] = if is_revised { &WORKBENCH_2 } else { &WORKBENCH_1 };
    let mut plain = Vec::new();
    for field in [DiskObject::IMAGE, DiskObject::SELECTED_IMAGE] {
        if field.get(object) != 0 {
            plain.extend(image(rest, palette)?);
        }
    }

    let mut notes = Vec::new();
    if DiskObject::DEFAULT_TOOL.get(object) != 0 {
        let tool = Some(string(rest, "default tool")?).filter(|tool| !tool.is_empty());
        notes.extend(tool.map(|tool| format!("Default tool: {}", shown(tool))));
    }
    let tool_types = match DiskObject::TOOL_TYPES.get(object) {
        0 => Vec::new(),
        _ => tool_types(rest)?,
    };
    notes.extend(new_icon::settings(&tool_types).map(shown));
    if DiskObject::TOOL_WINDOW.get(object) != 0 {
        // Some icons have the pointer and no text, and nothing after this is essential.
        let _ = string(rest, "tool window");
    }
    if is_drawer && is_revised && !rest.starts_with(b"FORM") {
        *rest = rest.get(DRAWER_VIEW_LENGTH..).unwrap_or_default();
    }

    // Later styles add their images to an icon of the first, which is often a mere dot.
    let styles = [
        ("Colour icon", colour_icon::pictures(rest)?),
        ("NewIcon", new_icon::pictures(&tool_types)?),
        ("Workbench icon", plain),
    ];
    let best = styles.into_iter().find(|style| !style.1.is_empty());
    let (style, pictures) = best.ok_or("it has no image")?;
    let kinds = ["a disk", "a drawer", "a tool", "a project", "the trashcan"];
    let kind = kinds.get(usize::from(DiskObject::KIND.get(object).wrapping_sub(1)));
    let about = kind.map_or(style.into(), |kind| format!("{style} of {kind}"));
    Ok(Preview::Pictures { about, pictures, notes })
}

fn take<'a>(rest: &mut &'a [u8], length: usize, part: &str) -> Decoded<&'a [u8]> {
    rest.split_off(..length).ok_or_else(|| format!("it ends in its {part}"))
}

fn string<'a>(rest: &mut &'a [u8], part: &str) -> Decoded<&'a [u8]> {
    let length = U32::read(take(rest, 4, part)?);
    let bytes = take(rest, clamp(length.into()), part)?;
    Ok(bytes.split(|&byte| byte == 0).next().unwrap_or_default())
}

fn shown(text: &[u8]) -> String {
    printable(&latin1(text)).into()
}

/// They are counted as the size of a list of pointers, with a null one at its end.
fn tool_types<'a>(rest: &mut &'a [u8]) -> Decoded<Vec<&'a [u8]>> {
    match (U32::read(take(rest, 4, "tool types")?) / 4).saturating_sub(1) {
        count @ ..=MOST_TOOL_TYPES => (0..count).map(|_| string(rest, "tool types")).collect(),
        count => Err(format!("it claims {count} tool types")),
    }
}

/// Nothing for an image without pixels.
fn image(rest: &mut &[u8], palette: &[u32]) -> Decoded<Option<Picture>> {
    let header = take(rest, IMAGE_LENGTH, "image")?;
    let (width, height) = (Image::WIDTH.get(header), Image::HEIGHT.get(header));
    let depth = match Image::DEPTH.get(header) {
        depth if depth == 0 || width == 0 || height == 0 => return Ok(None),
        depth @ ..=8 => usize::from(depth),
        depth => return Err(format!("its image has {depth} planes, and 8 is the most")),
    };
    Picture::check_size(width, height)?;
    let row_bytes = planes::row_bytes(width);
    let plane_bytes = row_bytes * usize::from(height);
    let bytes = take(rest, plane_bytes * depth, "image")?;

    let palette = if depth > 2 { &WORKBENCH_2 } else { palette };
    let palette: Vec<Colour> = palette.iter().copied().map(rgb).collect();
    let mut pixels = Vec::new();
    for start in (0..plane_bytes).step_by(row_bytes) {
        let rows = bytes.chunks(plane_bytes).filter_map(|plane| plane.get(start..));
        // On a deeper screen, the upper four colours are the last of the palette.
        let colour = |value: u32| look_up(&palette, clamp((value % 8).into()));
        pixels.extend(planes::merge(rows, width).into_iter().map(colour));
    }
    // Four colours mean the standard screen, whose pixels are twice as high as they are wide.
    // An icon that would tower there was drawn for a finer one.
    let aspect = if depth > 2 || height >= width { (1, 1) } else { (1, 2) };
    Ok(Some(Picture { aspect, ..Picture::new(width, height, pixels)? }))
}
