//! Matrices with integers as columns: column `i` is the image of the vector with only bit `i` set.

use std::ops::BitXor;

use smallvec::SmallVec;

use super::span::{Span, Traced, relations};
use crate::boolean::bits;
use crate::random::Rng;

/// A matrix by its columns.
pub(crate) type Columns = SmallVec<[usize; 8]>;

/// The matrix that changes nothing.
pub(crate) fn identity(size: usize) -> Columns {
    (0..size).map(|bit| 1 << bit).collect()
}

/// An integer that holds a vector. A narrow one keeps many matrices in the cache.
pub(crate) trait Column: Copy + Default + BitXor<Output = Self> {
    fn widened(self) -> u64;
}

impl Column for usize {
    fn widened(self) -> u64 {
        self as u64
    }
}

impl Column for u32 {
    fn widened(self) -> u64 {
        self.into()
    }
}

/// The matrix times the vector. Bits beyond the last column are dropped.
#[inline]
pub(crate) fn apply<C: Column>(columns: &[C], vector: C) -> C {
    let chosen = bits(vector.widened()).filter_map(|bit| columns.get(bit));
    chosen.fold(C::default(), |sum, &column| sum ^ column)
}

/// The matrix that applies `inner` first, and then `outer`.
#[inline]
pub(crate) fn product<C: Column, M: AsMut<[C]> + Clone>(outer: &[C], inner: &M) -> M {
    let mut product = inner.clone();
    product.as_mut().iter_mut().for_each(|column| *column = apply(outer, *column));
    product
}

/// Whether a number has an odd count of ones; for `a & x`, that is the product `a.x`.
#[inline]
pub(crate) fn parity(vector: usize) -> bool {
    vector.count_ones() % 2 == 1
}

/// A basis of the vectors of so many bits whose product with each of the rows is 0.
pub(crate) fn null_space(rows: &[usize], size: usize) -> Vec<usize> {
    // Independent rows are few enough for all products with them to fit one integer.
    let mut span = Span::default();
    let rows: Columns = rows.iter().copied().filter(|&row| span.add(row)).collect();
    relations(identity(size).into_iter().map(|unit| Traced {
        image: rows.iter().fold(0, |image, row| image << 1 | usize::from(row & unit != 0)),
        origin: unit,
    }))
}

/// A square matrix with its rows as columns.
pub(crate) fn transposed(columns: &[usize]) -> Columns {
    let rows = 0..columns.len();
    rows.map(|row| columns.iter().rev().fold(0, |bits, column| bits << 1 | column >> row & 1))
        .collect()
}

/// A square matrix together with its inverse.
pub(crate) struct Invertible {
    pub columns: Columns,
    pub inverse: Columns,
}

impl Invertible {
    pub(crate) fn identity(size: usize) -> Self {
        Self { columns: identity(size), inverse: identity(size) }
    }

    /// The matrix of the first vectors that are independent; `None` if there are not enough.
    pub(crate) fn among(vectors: impl IntoIterator<Item = usize>, size: usize) -> Option<Self> {
        let mut span = Span::default();
        let independent = vectors.into_iter().filter(|&image| {
            let origin = 1 << span.rank();
            span.add(Traced { image, origin })
        });
        let columns = independent.take(size).collect();
        let origins = identity(size).into_iter().map(|unit| {
            let rest = span.reduced(Traced { image: unit, origin: 0 });
            (rest.image == 0).then_some(rest.origin)
        });
        Some(Self { columns, inverse: origins.collect::<Option<_>>()? })
    }

    pub(crate) fn transposed(&self) -> Self {
        Self { columns: transposed(&self.columns), inverse: transposed(&self.inverse) }
    }
}

/// The inverse of a square matrix; `None` if it has none.
pub(crate) fn inverse(columns: &[usize]) -> Option<Columns> {
    Invertible::among(columns.iter().copied(), columns.len()).map(|matrix| matrix.inverse)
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
        Self { columns: product(&self.columns, &inner.columns), offset: self.at(inner.offset) }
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

    #[test]
    fn the_null_space_spans_all_that_is_orthogonal_to_the_rows() {
        let mut rng = Rng::for_test(32);
        for count in (0..8).chain([100]) {
            let rows: Vec<usize> = (0..count).map(|_| rng.below(128)).collect();
            let basis = null_space(&rows, 7);
            let mut sums: Vec<_> = (0..1 << basis.len()).map(|some| apply(&basis, some)).collect();
            sums.sort_unstable();
            let plain = (0..128).filter(|vector| rows.iter().all(|row| !parity(row & vector)));
            assert_eq!(sums, plain.collect::<Vec<_>>());
        }
    }
}
