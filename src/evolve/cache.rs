//! Fitness by truth table, in fixed memory. A slot holds the whole table, so a hit is exact.

const EMPTY: u64 = u64::MAX;

/// A hash table in which a new key simply takes the slot of an old one.
pub(super) struct Cache {
    /// Each slot is the value's bits and then the key. No fitness is a NaN, as `EMPTY` is.
    slots: Vec<u64>,
    /// What is left of a hash after this shift is the number of its slot.
    shift: u32,
}

#[inline(always)]
fn mix(word: u64) -> u64 {
    (word ^ word >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// A sum over the words, which vector instructions can compute side by side.
#[inline(always)]
fn hash(key: &[u64]) -> u64 {
    let mixed = (0..).zip(key).map(|(at, &word)| mix(word.wrapping_add(mix(at))));
    mix(mixed.fold(0, u64::wrapping_add))
}

/// A comparison without an early exit, for the same reason.
#[inline(always)]
fn differ(old: &[u64], new: &[u64]) -> bool {
    old.iter().zip(new).fold(0, |differences, (old, new)| differences | old ^ new) != 0
}

impl Cache {
    /// For keys of `words` words, in about `bytes`, but with no more slots than `uses` can fill.
    pub(super) fn new(words: usize, bytes: usize, uses: u64) -> Self {
        let bits =
            (bytes / 8 / words).min(usize::try_from(uses).unwrap_or(usize::MAX)).max(2).ilog2();
        Self { slots: vec![EMPTY; (words + 1) << bits], shift: 64 - bits }
    }

    #[inline(always)]
    pub(super) fn get_or(&mut self, key: &[u64], compute: impl FnOnce() -> f64) -> f64 {
        let width = key.len() + 1;
        let slot = &mut self.slots[(hash(key) >> self.shift) as usize * width..][..width];
        if slot[0] == EMPTY || differ(&slot[1..], key) {
            slot[0] = compute().to_bits();
            slot[1..].copy_from_slice(key);
        }
        f64::from_bits(slot[0])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_that_share_a_slot_keep_their_own_values() {
        let mut cache = Cache::new(2, 0, 100);
        for key in (0..100).chain([u64::MAX]) {
            assert_eq!(cache.get_or(&[u64::MAX, key], || key as f64), key as f64);
            assert_eq!(cache.get_or(&[u64::MAX, key], || -1.0), key as f64);
        }
    }
}
