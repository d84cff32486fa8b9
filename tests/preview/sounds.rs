//! 8SVX. Python's `wave` reads what it is turned into.

use crate::looking::{assert_reason, look, survive};
use crate::support::builders::iff::{form, sound};
use crate::support::disks::noise;
use crate::support::tools::Workshop;
use diskloupe::Preview;

/// The channels, the rate and the signed samples.
fn heard(file: &[u8]) -> String {
    let Preview::Sound { wav, .. } = look(file) else { panic!("{:?}", look(file)) };
    let shop = Workshop::new();
    shop.write("sound.wav", &wav);
    let script = "import wave; w = wave.open('sound.wav'); \
        print(w.getnchannels(), w.getframerate(), [it - 128 for it in w.readframes(99)], end='')";
    shop.run("python3", &["-c", script])
}

#[test]
fn samples_keep_their_values_and_their_rate() {
    assert_eq!(heard(&sound(8363, 1, 0, 2, &[0, 127, 128])), "1 8363 [0, 127, -128]");
    assert_eq!(heard(&sound(22050, 1, 0, 6, &[1, 2, 3, 4])), "2 22050 [1, 3, 2, 4]");
}

#[test]
fn deltas_add_up_from_the_first_level() {
    let body = [0, 10, 0xF0, 0x8B];
    assert_eq!(heard(&sound(8000, 1, 1, 2, &body)), "1 8000 [31, -3, -3, 0]");
    assert_eq!(heard(&sound(8000, 1, 2, 2, &body)), "1 8000 [74, -54, -54, -50]");
}

#[test]
fn an_instrument_plays_one_octave_and_a_slow_sound_repeats_its_samples() {
    assert_eq!(heard(&sound(8000, 2, 0, 2, &[1, 2, 3, 4, 5, 6])), "1 8000 [1, 2]");
    assert_eq!(heard(&sound(2000, 1, 0, 2, &[1, 2])), "1 4000 [1, 1, 2, 2]");
}

#[test]
fn a_malformed_sound_says_what_is_wrong() {
    assert_reason(&sound(0, 1, 0, 2, &[1, 2]), "its rate is only 0");
    assert_reason(&sound(8000, 1, 9, 2, &[1, 2]), "unknown method 9");
    assert_reason(&sound(8000, 1, 1, 2, &[1, 2]), "it has no samples");
    assert_reason(&form("8SVX", &[]), "it has no VHDR chunk");
    survive(&sound(8000, 1, 0, 6, &noise(41)));
    survive(&sound(8000, 3, 1, 6, &noise(41)));
}
