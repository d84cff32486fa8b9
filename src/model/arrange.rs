//! Sorting whose code all types share.
//!
//! Each call of a slice's own `sort` gets a copy of the algorithm, which adds about 6 KB to the page.

use std::cmp::Ordering;

/// Stable sorts.
pub(crate) trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Works out each key once.
    fn arrange<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let compare = |a, b| self.get(a).zip(self.get(b)).map(|(a, b)| compare(a, b));
        let order = order(self.len(), &|a, b| compare(a, b).unwrap_or(Ordering::Equal));
        permute(order, &mut |a, b| self.swap(a, b));
    }

    fn arrange<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        let order = order(keys.len(), &|a, b| keys.get(a).cmp(&keys.get(b)));
        permute(order, &mut |a, b| self.swap(a, b));
    }
}

/// For each place, the index of the item that belongs there.
fn order(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..length).collect();
    order.sort_by(|&a, &b| compare(a, b));
    order
}

/// Goes once round each cycle. A place that is settled points at itself.
fn permute(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut place = start;
        while let Some(from) = order.get_mut(place).map(|it| std::mem::replace(it, place))
            && from != start
            && from != place
        {
            swap(place, from);
            place = from;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn both_agree_with_the_standard_stable_sort(items: Vec<(bool, u8)>) {
            let (mut expected, mut by_key, mut by_order) = (items.clone(), items.clone(), items);
            expected.sort_by_key(|it| it.1 / 16);
            by_key.arrange(|it| it.1 / 16);
            by_order.arrange_by(|a, b| (a.1 / 16).cmp(&(b.1 / 16)));
            assert_eq!((&by_key, &by_order), (&expected, &expected));
        }
    }
}
