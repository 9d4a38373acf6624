//! Gaussian elimination. Ranks, inverses, kernels and solutions all come from [`Span`].

use smallvec::SmallVec;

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

    /// That of the vector that joined the basis last.
    pub(super) fn last_lead(&self) -> Option<usize> {
        self.pivots.last().map(|pivot| pivot.lead)
    }

    /// The vector plus whichever sum of the span makes it 0 at all leads.
    #[inline(always)]
    pub(crate) fn reduced(&self, mut vector: V) -> V {
        for pivot in &self.pivots {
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

    /// Changes the basis so that each vector is 0 at the leads of all others. The ones of a vector
    /// at the leads then say at once which of the basis reduce it.
    #[inline(always)]
    pub(super) fn separate_leads(&mut self) {
        for count in 1..self.pivots.len() {
            let (earlier, later) = self.pivots.split_at_mut(count);
            let Pivot { vector, lead } = &later[0];
            for pivot in earlier.iter_mut().filter(|pivot| pivot.vector.has(*lead)) {
                pivot.vector.add(vector, *lead);
            }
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
            let mut span = Span::default();
            for &vector in &vectors {
                assert_eq!(span.add(vector), !sums.contains(&vector));
                sums = sums.iter().flat_map(|&sum| [sum, sum ^ vector]).collect();
            }
            let mut separated = span.clone();
            separated.separate_leads();
            for span in [span, separated] {
                assert!(
                    (0..256).all(|vector| (span.reduced(vector) == 0) == sums.contains(&vector))
                );
                let solution = span.solution(rng.below(256) as u128);
                assert!(vectors.iter().all(|equation| equation.holds_for(&solution)));
            }
        }
    }
}
