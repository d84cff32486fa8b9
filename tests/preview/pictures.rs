//! ILBM, MacPaint and the formats of the web. netpbm writes the files.

use crate::looking::{assert_reason, look, pictures, pixels, survive};
use crate::support::builders::iff::{form, header};
use crate::support::disks::noise;
use crate::support::tools::Workshop;
use diskloupe::{Picture, Preview};

/// Not a whole number of bytes.
const WIDTH: usize = 37;
const HEIGHT: usize = 12;

/// A PPM of at most this many colours, with runs and with noise.
fn original(colours: usize) -> Vec<u8> {
    let (palette, picks) = (noise(3 * colours), noise(WIDTH * HEIGHT));
    let index = |at: usize| if at % WIDTH < 24 { at / WIDTH } else { picks[at].into() } % colours;
    let pixels = (0..WIDTH * HEIGHT).flat_map(|at| palette[3 * index(at)..][..3].to_vec());
    format!("P6 {WIDTH} {HEIGHT} 255\n").bytes().chain(pixels).collect()
}

fn convert(pipeline: &str, input: &[u8]) -> Vec<u8> {
    let shop = Workshop::new();
    shop.write("in", input);
    shop.run("bash", &["-o", "pipefail", "-c", &format!("({pipeline}) <in >out")]);
    shop.read("out")
}

/// No component may be further from that in the PPM than `tolerance`.
#[track_caller]
fn assert_like(picture: &Picture, ppm: &[u8], tolerance: u8) {
    let expected = &ppm[ppm.len() - 3 * pixels(picture).len()..];
    let found = pixels(picture).iter().flat_map(|pixel| &pixel[..3]);
    let furthest = found.zip(expected).map(|(found, expected)| found.abs_diff(*expected)).max();
    assert!(furthest.unwrap() <= tolerance, "{furthest:?}");
}

/// The pixels of one row, of up to eight values, with further chunks.
fn row(depth: u8, masking: u8, values: &[u8], more: &[(&str, &[u8])]) -> Vec<[u8; 4]> {
    let plane = |bit| (0..values.len()).map(|x| (values[x] >> bit & 1) << (7 - x)).sum();
    let body: Vec<u8> = (0..depth + u8::from(masking == 1)).flat_map(|it| [plane(it), 0]).collect();
    let header = header(values.len() as u16, 1, depth, masking, [1, 1]);
    let file = form("ILBM", &[&[("BMHD", &header[..])], more, &[("BODY", &body)]].concat());
    pixels(&pictures(&file).1[0]).to_vec()
}

#[test]
fn an_ilbm_gives_back_the_pixels_that_netpbm_was_given() {
    for (colours, options, kind) in [
        (2, "-compress", "2 colours"),
        (32, "-nocompress", "32 colours"),
        (32, "-compress", "32 colours"),
        (256, "-fixplanes 8", "256 colours"),
        (256, "-24force", "24 bits"),
    ] {
        let ppm = original(colours);
        let (about, pictures, _) = pictures(&convert(&format!("ppmtoilbm {options}"), &ppm));
        assert_eq!(about, format!("IFF ILBM, 37 × 12, {kind}"));
        assert_like(&pictures[0], &ppm, 0);
    }
}

#[test]
fn ham_is_decoded_as_netpbm_decodes_it_but_for_the_bits_that_ham_lacks() {
    for (planes, tolerance) in [(6, 15), (8, 3)] {
        let file = convert(&format!("ppmtoilbm -hamforce -hamplanes {planes}"), &original(256));
        let (about, pictures, _) = pictures(&file);
        assert!(about.ends_with(&format!("HAM{planes}")), "{about}");
        assert_like(&pictures[0], &convert("ilbmtoppm | pamdepth 255", &file), tolerance);
    }
}

#[test]
fn ham6_starts_from_the_background_and_reaches_full_brightness() {
    let chunks = [("CMAP", &[0x10, 0x20, 0x30][..]), ("CAMG", &[0, 0, 8, 0])];
    let expected = [[0xFF, 0x22, 0x33, 0xFF], [0xFF, 0x22, 0x44, 0xFF], [0xFF, 0, 0x44, 0xFF]];
    assert_eq!(row(6, 0, &[0x2F, 0x14, 0x30], &chunks), expected);
    assert_eq!(row(6, 0, &[0x2F, 0x14, 0x30], &chunks[..1]), expected);
}

#[test]
fn the_sixth_plane_of_extra_half_brite_halves_a_colour() {
    let chunks = [("CMAP", &[0, 0, 0, 200, 101, 50][..]), ("CAMG", &[0, 0, 0, 0x80])];
    assert_eq!(row(6, 0, &[1, 33], &chunks), [[200, 101, 50, 0xFF], [100, 50, 25, 0xFF]]);
}

#[test]
fn a_mask_always_hides_pixels_and_a_transparent_colour_only_in_a_brush() {
    let opacity = |pixels: Vec<[u8; 4]>| pixels.iter().map(|it| it[3]).collect::<Vec<_>>();
    assert_eq!(opacity(row(1, 1, &[3, 1, 2], &[])), [0xFF, 0, 0xFF]);
    assert_eq!(opacity(row(1, 2, &[0, 1], &[("GRAB", &[0; 4])])), [0xFF, 0]);
    assert_eq!(opacity(row(1, 2, &[0, 1], &[])), [0xFF, 0xFF]);
}

#[test]
fn the_screen_mode_overrules_an_aspect_that_cannot_be_right() {
    for (stated, mode, expected) in [
        ([10, 11], 0u32, (10, 11)),
        ([5, 11], 0x8000, (5, 11)),
        ([10, 11], 0x8000, (1, 2)),
        ([0, 0], 0x0004, (2, 1)),
        ([0, 0], 0x8004, (1, 1)),
        ([200, 1], 0, (1, 1)),
        ([22, 22], 0x0003_9024, (22, 22)),
    ] {
        let (header, mode) = (header(1, 1, 1, 0, stated), mode.to_be_bytes());
        let file = form("ILBM", &[("BMHD", &header), ("CAMG", &mode), ("BODY", &[0; 2])]);
        assert_eq!(pictures(&file).1[0].aspect, expected, "{stated:?} {mode:x?}");
    }
}

#[test]
fn a_chunky_picture_and_the_first_frame_of_an_animation_are_shown() {
    let header = header(1, 2, 8, 0, [1, 1]);
    let chunky = form("PBM ", &[("BMHD", &header), ("BODY", &[7, 0, 9, 0])]);
    assert_eq!(pixels(&pictures(&chunky).1[0]), [[7, 7, 7, 0xFF], [9, 9, 9, 0xFF]]);
    let frame = convert("ppmtoilbm", &original(4));
    assert_eq!(pictures(&form("ANIM", &[("FORM", &frame[8..])])).1, pictures(&frame).1);
}

#[test]
fn a_malformed_ilbm_says_what_is_wrong() {
    let with = |header: &[u8]| form("ILBM", &[("BMHD", header), ("BODY", &[0; 600])]);
    assert_reason(&form("ILBM", &[]), "it has no BMHD chunk");
    assert_reason(&with(&[0; 8]), "its BMHD chunk is cut short");
    assert_reason(&with(&header(0, 9, 1, 0, [1, 1])), "it has no pixels");
    assert_reason(&with(&header(65535, 65535, 24, 0, [1, 1])), "the limit is 4 megapixels");
    assert_reason(&with(&header(2000, 2000, 1, 0, [1, 1])), "it ends after 2 of its 2000 rows");
    assert_reason(&with(&header(8, 8, 13, 0, [1, 1])), "it has 13 planes");
    assert_reason(&form("ILBM", &[("BODY", &vec![0; 9 << 20])]), "larger than 8 MiB");
}

#[test]
fn a_macpaint_page_is_recognised_by_its_rows() {
    let page = convert("pbmtext Diskloupe | pnmtile 576 720", b"");
    let file = convert("pbmtomacp", &page);
    assert_like(&pictures(&file).1[0], &convert("ppmtoppm", &page), 0);
    assert_reason(&file[..file.len() / 2], "of its 720 rows");
    for filler in [vec![0; 200_000], vec![0xFF; 60_000], noise(60_000)] {
        assert_eq!(look(&[vec![0; 512], filler].concat()), Preview::Binary);
    }
    survive(&convert("pbmtext Diskloupe | pbmtomacp", b""));
}

#[test]
fn pictures_for_the_browser_are_measured_and_passed_on() {
    for (tool, format) in [("pamtogif", "GIF"), ("pnmtopng", "PNG"), ("pnmtojpeg", "JPEG")] {
        let file = convert(tool, &original(16));
        let (about, media_type) =
            (format!("{format}, 37 × 12"), format!("image/{}", format.to_lowercase()));
        survive(&file);
        assert_eq!(look(&file), Preview::WebImage { about, media_type, bytes: file.into() });
    }
    assert_reason(b"GIF89a\xFF\xFF\xFF\xFF\0\0\0;", "the limit is 32 megapixels");
    assert_reason(b"\xFF\xD8\xFF\xE0\0\x04ab", "it has no frame header");
}

#[test]
fn a_known_format_is_named_unless_it_is_text() {
    assert_reason(&form("SMUS", &[]), "an IFF file of the type SMUS");
    assert_reason(b"\0\0\x03\xF3\0\0\0\0", "an Amiga program");
    for text in ["FORMAT DRIVE DF0:", "PP20 is the mark of PowerPacker.", "LZX is an archiver."] {
        assert!(matches!(look(text.as_bytes()), Preview::Text { .. }), "{text}");
    }
}

#[test]
fn no_fault_in_an_ilbm_causes_a_panic() {
    for options in ["-compress", "-nocompress", "-hamforce", "-24force"] {
        survive(&convert(&format!("ppmtoilbm {options}"), &original(8)));
    }
}
