//! IFF files.

pub fn form(kind: &str, chunks: &[(&str, &[u8])]) -> Vec<u8> {
    let chunk = |tag: &str, bytes: &[u8]| {
        let length = (bytes.len() as u32).to_be_bytes();
        [tag.as_bytes(), &length, bytes, &[0][..bytes.len() % 2]].concat()
    };
    let chunks = chunks.iter().flat_map(|(tag, bytes)| chunk(tag, bytes));
    chunk("FORM", &kind.bytes().chain(chunks).collect::<Vec<_>>())
}

pub fn header(width: u16, height: u16, depth: u8, masking: u8, aspect: [u8; 2]) -> Vec<u8> {
    let size = [width.to_be_bytes(), height.to_be_bytes()].concat();
    [&size[..], &[0; 4], &[depth, masking, 0, 0, 0, 1], &aspect, &size].concat()
}

pub fn sound(rate: u16, octaves: u8, compression: u8, channels: u8, body: &[u8]) -> Vec<u8> {
    let lengths = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0];
    let header = [&lengths[..], &rate.to_be_bytes(), &[octaves, compression, 0, 1, 0, 0]].concat();
    form("8SVX", &[("VHDR", &header), ("CHAN", &[0, 0, 0, channels]), ("BODY", body)])
}
