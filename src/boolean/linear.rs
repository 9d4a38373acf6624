//! Linear algebra over GF(2), where a vector is an integer's bits and addition is XOR.
//!
//! A matrix is a list of *columns*: column `i` is the image of the vector with only bit `i` set.

use smallvec::SmallVec;

use super::word::bits;
use crate::random::Rng;

/// A matrix by its columns.
pub(crate) type Columns = SmallVec<[usize; 8]>;

/// The matrix that changes nothing.
pub(crate) fn identity(size: usize) -> Columns {
    (0..size).map(|bit| 1 << bit).collect()
}

/// The matrix times the vector. Bits beyond the last column are dropped.
#[inline]
pub(crate) fn apply(columns: &[usize], vector: usize) -> usize {
    bits(vector as u64).filter_map(|bit| columns.get(bit)).fold(0, |sum, column| sum ^ column)
}

/// Whether a number has an odd count of ones; for `a & x`, that is the product `a.x`.
#[inline]
pub(crate) fn parity(vector: usize) -> bool {
    vector.count_ones() % 2 == 1
}

/// A basis of the vectors of so many bits whose product with each of the rows is 0.
pub(crate) fn null_space(rows: &[usize], size: usize) -> Vec<usize> {
    let mut basis = identity(size).to_vec();
    for row in rows {
        if let Some(at) = basis.iter().position(|vector| parity(vector & row)) {
            let pivot = basis.remove(at);
            basis
                .iter_mut()
                .filter(|vector| parity(**vector & row))
                .for_each(|vector| *vector ^= pivot);
        }
    }
    basis
}

/// A square matrix with its rows as columns.
pub(crate) fn transposed(columns: &[usize]) -> Columns {
    let rows = 0..columns.len();
    rows.map(|row| columns.iter().rev().fold(0, |bits, column| bits << 1 | column >> row & 1))
        .collect()
}

/// The inverse of a square matrix, by Gaussian elimination; `None` if it has none.
pub(crate) fn inverse(columns: &[usize]) -> Option<Columns> {
    // The steps that turn the matrix into the identity turn the identity into the inverse.
    let mut reduced = Columns::from_slice(columns);
    let mut inverse = identity(columns.len());
    for bit in 0..columns.len() {
        let pivot = (bit..columns.len()).find(|&at| reduced[at] >> bit & 1 == 1)?;
        reduced.swap(bit, pivot);
        inverse.swap(bit, pivot);
        for other in 0..columns.len() {
            if other != bit && reduced[other] >> bit & 1 == 1 {
                reduced[other] ^= reduced[bit];
                inverse[other] ^= inverse[bit];
            }
        }
    }
    Some(inverse)
}

/// All sums of the vectors added so far.
#[derive(Clone, Default)]
pub(crate) struct Span {
    /// Each lacks the highest bits of those before it.
    basis: SmallVec<[usize; 18]>,
}

impl Span {
    pub(crate) fn rank(&self) -> usize {
        self.basis.len()
    }

    pub(crate) fn basis(&self) -> &[usize] {
        &self.basis
    }

    /// Adds a vector, and tells whether it was outside the span.
    pub(crate) fn add(&mut self, vector: usize) -> bool {
        let rest = self.basis.iter().fold(vector, |rest, member| rest.min(rest ^ member));
        if rest != 0 {
            self.basis.push(rest);
        }
        rest != 0
    }
}

/// A uniformly random invertible matrix.
pub(crate) fn random_invertible(size: usize, rng: &mut Rng) -> Columns {
    let mut span = Span::default();
    let draws = std::iter::repeat_with(|| rng.below(1 << size));
    draws.filter(|&column| span.add(column)).take(size).collect()
}

/// The map `x -> columns * x + offset`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct AffineMap {
    pub columns: Columns,
    pub offset: usize,
}

impl AffineMap {
    pub(crate) fn identity(size: usize) -> Self {
        Self { columns: identity(size), offset: 0 }
    }

    pub(crate) fn at(&self, point: usize) -> usize {
        apply(&self.columns, point) ^ self.offset
    }

    /// The map that applies `inner` first, and then this one.
    pub(crate) fn after(&self, inner: &Self) -> Self {
        let columns = inner.columns.iter().map(|&column| apply(&self.columns, column)).collect();
        Self { columns, offset: self.at(inner.offset) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inverse_undoes_its_matrix_and_a_singular_matrix_has_none() {
        let mut rng = Rng::for_test(30);
        for size in 0..=12 {
            let matrix = random_invertible(size, &mut rng);
            let undone = inverse(&matrix).unwrap();
            assert!((0..1 << size).all(|x| apply(&undone, apply(&matrix, x)) == x));
        }
        assert_eq!(inverse(&[3, 6, 5]), None);
    }
}
