//! Stable sorting that is compiled once. The standard library's is compiled anew for each
//! comparison, at several kilobytes each, and every visitor of the page downloads them all.

use std::cmp::Ordering;

/// Up to this length, insertion is the fastest way and needs no memory.
const SHORT: usize = 16;

/// In place of the slices' `sort_by` and its kin.
pub trait Sorting<T> {
    /// Equal entries keep their order.
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// From the lowest key to the highest.
    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    /// For keys that are slow to work out.
    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Sorting<T> for [T] {
    #[inline(never)]
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        if self.len() > SHORT {
            let sources = sorted_positions(self.len(), &mut |a, b| compare(&self[a], &self[b]));
            return rearrange(self, sources);
        }
        for mut at in 1..self.len() {
            while at > 0 && compare(&self[at], &self[at - 1]).is_lt() {
                self.swap(at, at - 1);
                at -= 1;
            }
        }
    }

    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        rearrange(self, sorted_positions(keys.len(), &mut |a, b| keys[a].cmp(&keys[b])));
    }
}

#[inline(never)]
fn sorted_positions(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..count).collect();
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

/// `sources` has, for each place, where its entry stands now.
#[inline(never)]
fn rearrange<T>(entries: &mut [T], mut sources: Vec<usize>) {
    for start in 0..sources.len() {
        let mut at = start;
        while sources[at] != start {
            let source = std::mem::replace(&mut sources[at], at);
            entries.swap(at, source);
            at = source;
        }
        sources[at] = at;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_keys_keep_their_order_at_any_length() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..100 {
            let given: Vec<(u8, usize)> = (0..length).map(|at| (random.u8(..7), at)).collect();
            let [mut expected, mut plain, mut cached] = [(); 3].map(|()| given.clone());
            expected.sort_unstable();
            plain.order_by_key(|entry| entry.0);
            cached.order_by_cached_key(|entry| entry.0);
            assert_eq!((&plain, &cached), (&expected, &expected));
        }
    }
}
