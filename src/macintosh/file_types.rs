//! The type and creator that a host file gets from its name.

/// Extensions, and the type followed by the creator of a program that most Macs have.
const CODES: &[(&str, &[u8; 8])] = &[
    ("txt text md me nfo log csv ini c h cp cpp p pas s asm r bas py pl sh xml json", b"TEXTttxt"),
    ("htm html", b"TEXTMOSS"),
    ("rtf", b"RTF MSWD"),
    ("doc", b"WDBNMSWD"),
    ("xls", b"XLS XCEL"),
    ("pdf", b"PDF CARO"),
    ("ps", b"TEXTvgrd"),
    ("pict pct", b"PICTttxt"),
    ("mac pntg", b"PNTGMPNT"),
    ("gif", b"GIFfogle"),
    ("jpg jpeg", b"JPEGogle"),
    ("png", b"PNGfogle"),
    ("tif tiff", b"TIFFogle"),
    ("bmp", b"BMPfogle"),
    ("aif aiff", b"AIFFTVOD"),
    ("wav", b"WAVETVOD"),
    ("mid midi", b"MidiTVOD"),
    ("mp3", b"MPG3TVOD"),
    ("mov qt", b"MooVTVOD"),
    ("mpg mpeg", b"MPEGTVOD"),
    ("sit", b"SITDSIT!"),
    ("cpt", b"PACTCPCT"),
    ("hqx", b"TEXTSITx"),
    ("bin", b"BINASITx"),
    ("zip", b"ZIP SITx"),
    ("gz tgz", b"GzipSITx"),
    ("tar", b"TARFSITx"),
    ("lha lzh", b"LHA LARC"),
    ("image dc42", b"dImgdCpy"),
];

pub(super) fn codes_for(name: &str) -> &'static [u8; 8] {
    let name = name.to_lowercase();
    let extension = match name.rsplit_once('.') {
        Some((_, extension)) => extension,
        None if ["readme", "read me", "licence", "license"].contains(&name.as_str()) => "txt",
        None => "",
    };
    let known =
        CODES.iter().find(|(extensions, _)| extensions.split(' ').any(|it| it == extension));
    known.map_or(b"????????", |(_, codes)| codes)
}
