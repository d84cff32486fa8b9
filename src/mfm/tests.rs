use super::*;

fn noise(sectors: usize) -> Vec<u8> {
    let mut bytes = vec![0; sectors * SECTOR];
    fastrand::Rng::with_seed(bytes.len() as u64).fill(&mut bytes);
    bytes
}

fn bits_of(raw: &[u8]) -> Vec<u8> {
    raw.iter().flat_map(|byte| (0..8).rev().map(move |shift| byte >> shift & 1)).collect()
}

#[test]
fn a_track_comes_back_from_any_starting_bit() {
    for count in [11, 22] {
        let data = noise(count);
        let mut bits = bits_of(&encode_amiga_track(81, &data));
        bits.remove(0);
        for turn in [0, 1, 5627, 20, 3, 4001] {
            bits.rotate_left(turn);
            let raw: Vec<_> = bits
                .chunks(8)
                .map(|it| it.iter().fold(0, |byte, bit| byte << 1 | bit) << (8 - it.len()))
                .collect();
            let mut sectors = decode_amiga_track(&raw, bits.len());
            sectors.sort_by_key(|sector| sector.number);
            assert!(sectors.iter().all(|sector| sector.intact && sector.track == 81));
            let decoded: Vec<_> = sectors.into_iter().flat_map(|sector| sector.data).collect();
            assert!(decoded == data, "{count} sectors, turned by {turn}");
        }
    }
}

#[test]
fn changes_of_magnetism_are_never_too_close_or_too_far_apart() {
    let bits = bits_of(&encode_amiga_track(0, &noise(11)));
    let circle = [&bits[..], &bits[..4]].concat();
    assert!(!circle.windows(2).any(|it| it == [1, 1]) && !circle.windows(4).any(|it| it == [0; 4]));
}

#[test]
fn a_flipped_bit_spoils_its_sector_alone() {
    let mut raw = encode_amiga_track(0, &noise(11));
    raw[GAP + 3 * RAW_SECTOR + 100] ^= 1;
    raw[GAP + 5 * RAW_SECTOR + 9] ^= 1;
    let sectors = decode_amiga_track(&raw, raw.len() * 8);
    assert_eq!(sectors.iter().filter(|it| !it.intact).map(|it| it.number).collect::<Vec<_>>(), [3]);
    assert!(sectors.len() == 10 && sectors.iter().all(|it| it.number != 5));
}

#[test]
fn a_track_gives_256_sectors_at_most() {
    let endless = encode_amiga_track(0, &noise(11)).repeat(30);
    assert_eq!(decode_amiga_track(&endless, endless.len() * 8).len(), 256);
}
