//! Numbers that tell entries of the same name apart.

/// Counting up from 2 for each of thousands of namesakes would take quadratic time, so past the
/// first few, no number is offered twice.
#[derive(Default)]
pub(crate) struct CopyNumbers(u64);

impl CopyNumbers {
    const FEW: u64 = 10;

    /// The numbers to try for one entry, without end.
    pub(crate) fn offers(&mut self) -> impl Iterator<Item = u64> {
        (2..Self::FEW).chain(std::iter::repeat_with(|| {
            self.0 += 1;
            Self::FEW - 1 + self.0
        }))
    }
}
