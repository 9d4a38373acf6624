//! Gaussian elimination. Ranks, inverses, kernels and solutions all come from [`Span`].

use smallvec::SmallVec;

use crate::boolean::bits;

/// A row of bits.
pub(crate) trait Vector: Clone {
    /// The position of its first 1; `None` for the zero vector.
    fn lead(&self) -> Option<usize>;
    fn has(&self, bit: usize) -> bool;
    /// Adds a vector that is 0 before the position `lead`.
    fn add(&mut self, other: &Self, lead: usize);
}

/// A vector that says that the unknowns at its ones sum to 0.
pub(crate) trait Equation: Vector {
    fn holds_for(&self, unknowns: &Self) -> bool;
    fn flip(&mut self, bit: usize);
}

macro_rules! integers_are_vectors {
    ($($integer:ty),+) => {$(
        impl Vector for $integer {
            #[inline(always)]
            fn lead(&self) -> Option<usize> {
                (*self != 0).then(|| self.trailing_zeros() as usize)
            }

            #[inline(always)]
            fn has(&self, bit: usize) -> bool {
                self >> bit & 1 == 1
            }

            #[inline(always)]
            fn add(&mut self, other: &Self, _: usize) {
                *self ^= other;
            }
        }
    )+};
}
integers_are_vectors!(usize, u64, u128);

impl Equation for u128 {
    fn holds_for(&self, unknowns: &Self) -> bool {
        (self & unknowns).count_ones().is_multiple_of(2)
    }

    fn flip(&mut self, bit: usize) {
        *self ^= 1 << bit;
    }
}

/// The image of a vector under a linear map. Elimination goes by the image, and does to the
/// origin whatever it does to that, so it stays known where each result comes from.
#[derive(Clone, Copy)]
pub(crate) struct Traced<V> {
    pub image: V,
    pub origin: V,
}

impl<V: Vector> Vector for Traced<V> {
    #[inline(always)]
    fn lead(&self) -> Option<usize> {
        self.image.lead()
    }

    #[inline(always)]
    fn has(&self, bit: usize) -> bool {
        self.image.has(bit)
    }

    #[inline(always)]
    fn add(&mut self, other: &Self, lead: usize) {
        self.image.add(&other.image, lead);
        self.origin.add(&other.origin, 0);
    }
}

#[derive(Clone)]
struct Pivot<V> {
    vector: V,
    lead: usize,
}

/// All sums of the vectors added so far.
#[derive(Clone)]
pub(crate) struct Span<V = usize> {
    /// A basis, in which each vector is 0 at the leads of those before it.
    pivots: SmallVec<[Pivot<V>; 18]>,
}

impl<V> Default for Span<V> {
    fn default() -> Self {
        Self { pivots: SmallVec::new() }
    }
}

impl<V: Vector> Span<V> {
    pub(crate) fn rank(&self) -> usize {
        self.pivots.len()
    }

    pub(crate) fn basis(&self) -> impl Iterator<Item = &V> {
        self.pivots.iter().map(|pivot| &pivot.vector)
    }

    /// The positions that elimination has settled; all others are *free*.
    pub(crate) fn leads(&self) -> impl Iterator<Item = usize> {
        self.pivots.iter().map(|pivot| pivot.lead)
    }

    /// The vector plus whichever sum of the span makes it 0 at all leads.
    #[inline(always)]
    pub(crate) fn reduced(&self, vector: V) -> V {
        self.reduced_from(0, vector)
    }

    /// The same for a vector that is 0 at the leads before the `first`.
    #[inline(always)]
    fn reduced_from(&self, first: usize, mut vector: V) -> V {
        for pivot in &self.pivots[first..] {
            if vector.has(pivot.lead) {
                vector.add(&pivot.vector, pivot.lead);
            }
        }
        vector
    }

    /// Takes a reduced vector into the basis, or gives it back if it is zero.
    #[inline(always)]
    fn keep(&mut self, vector: V) -> Option<V> {
        let Some(lead) = vector.lead() else { return Some(vector) };
        self.pivots.push(Pivot { vector, lead });
        None
    }

    /// Adds a vector, and tells whether it was outside the span.
    #[inline(always)]
    pub(crate) fn add(&mut self, vector: V) -> bool {
        self.keep(self.reduced(vector)).is_none()
    }

    /// Adds up to 64 vectors. A basis that is too large for the cache is then fetched only once.
    #[inline(always)]
    pub(crate) fn add_batch(&mut self, mut batch: Vec<V>) {
        for Pivot { vector: pivot, lead } in &self.pivots {
            // Testing all vectors first spares a branch for each that could not be predicted.
            let having = batch.iter().rev().fold(0, |all, v| all << 1 | u64::from(v.has(*lead)));
            for at in bits(having) {
                batch[at].add(pivot, *lead);
            }
        }
        let old_rank = self.rank();
        for vector in batch {
            self.keep(self.reduced_from(old_rank, vector));
        }
    }
}

impl<V: Equation> Span<V> {
    /// The solution of all equations that agrees with `unknowns` at the free positions.
    pub(crate) fn solution(&self, mut unknowns: V) -> V {
        // No equation has the lead of an earlier one, so mending those leaves it true.
        for pivot in self.pivots.iter().rev() {
            if !pivot.vector.holds_for(&unknowns) {
                unknowns.flip(pivot.lead);
            }
        }
        unknowns
    }
}

/// A basis of the sums of origins whose images sum to 0: one for each image that is a sum of
/// earlier ones, in their order.
pub(crate) fn relations<V: Vector>(vectors: impl IntoIterator<Item = Traced<V>>) -> Vec<V> {
    let mut span = Span::default();
    let zeros = vectors.into_iter().filter_map(|vector| span.keep(span.reduced(vector)));
    zeros.map(|zero| zero.origin).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::random::Rng;

    #[test]
    fn a_span_holds_just_the_sums_and_its_solutions_solve_it() {
        let mut rng = Rng::for_test(31);
        for count in (0..12).cycle().take(100) {
            let vectors: Vec<u128> = (0..count).map(|_| rng.below(256) as u128).collect();
            let mut sums = BTreeSet::from([0]);
            let [mut one_by_one, mut in_batches] = [Span::default(), Span::default()];
            for &vector in &vectors {
                assert_eq!(one_by_one.add(vector), !sums.contains(&vector));
                sums = sums.iter().flat_map(|&sum| [sum, sum ^ vector]).collect();
            }
            vectors.chunks(3).for_each(|batch| in_batches.add_batch(batch.to_vec()));
            for span in [one_by_one, in_batches] {
                assert!(
                    (0..256).all(|vector| (span.reduced(vector) == 0) == sums.contains(&vector))
                );
                let solution = span.solution(rng.below(256) as u128);
                assert!(vectors.iter().all(|equation| equation.holds_for(&solution)));
            }
        }
    }
}
