//! The run-length code that the Amiga calls ByteRun1 and the Macintosh PackBits.

/// Unpacks from the front of `input` until `output` has at least `length` bytes. The last run may
/// go past that. Gives false if the input ends first.
pub(super) fn unpack(input: &mut &[u8], output: &mut Vec<u8>, length: usize) -> bool {
    while output.len() < length {
        let Some(&code) = input.split_off_first() else { return false };
        match usize::from(code) {
            128 => {}
            code @ ..128 => match input.split_off(..=code) {
                Some(literal) => output.extend_from_slice(literal),
                None => return false,
            },
            code => match input.split_off_first() {
                Some(&byte) => output.resize(output.len() + 257 - code, byte),
                None => return false,
            },
        }
    }
    true
}
