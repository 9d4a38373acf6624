//! Scratch memory that starts on a cache line, so that no vector access spans two.

use std::ops::{Deref, DerefMut};

const CACHE_LINE: usize = 64;

/// A slice that can grow. `storage` has some slack, so that the slice can begin at `start`.
#[derive(Default)]
pub(crate) struct Aligned<T> {
    storage: Vec<T>,
    start: usize,
}

impl<T: Copy + Default> Aligned<T> {
    /// Makes room for `len` items. Returns true if it had to grow, which zeroes the contents.
    #[inline(always)]
    pub(crate) fn reserve(&mut self, len: usize) -> bool {
        let grows = self.len() < len;
        if grows {
            let slack = CACHE_LINE / size_of::<T>();
            self.storage = vec![T::default(); len + slack];
            self.start = self.storage.as_ptr().align_offset(CACHE_LINE).min(slack);
        }
        grows
    }
}

impl<T> Deref for Aligned<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.storage[self.start..]
    }
}

impl<T> DerefMut for Aligned<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.storage[self.start..]
    }
}
