//! One symmetry that a function may have: `f(Ax + b) = f(x) + c.x + d`.
//!
//! It moves the pair `(x, f(x))` to another such pair. With a constant 1 as a further coordinate,
//! that move is a matrix of size `n + 2`, and symmetries combine as matrices multiply.

use crate::boolean::linear::{self, Columns, Vector};

/// The most variables that the search takes. Half a Walsh value then just fits 16 bits.
pub(crate) const MAX_VARS: usize = 16;
pub(super) const MAX_SIZE: usize = MAX_VARS + 2;

/// A square matrix by its columns; those beyond its size are 0.
pub(super) type Matrix = [u32; MAX_SIZE];

/// As a vector of all its entries, a matrix is an unknown of linear equations.
impl Vector for Matrix {
    fn lead(&self) -> Option<usize> {
        let at = self.iter().position(|&column| column != 0)?;
        Some(32 * at + self[at].trailing_zeros() as usize)
    }

    fn has(&self, bit: usize) -> bool {
        self[bit / 32] >> (bit % 32) & 1 == 1
    }

    fn add(&mut self, other: &Self, _: usize) {
        self.iter_mut().zip(other).for_each(|(sum, other)| *sum ^= other);
    }
}

/// The four parts of a symmetry.
#[derive(Clone, Default, PartialEq, Debug)]
pub(super) struct Parts {
    /// A.
    pub columns: Columns,
    /// b.
    pub shift: usize,
    /// c.
    pub linear: usize,
    /// d.
    pub constant: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct Symmetry {
    pub vars: usize,
    /// Bit `vars` of a vector is the function's value, and the next is the constant 1.
    pub(super) matrix: Matrix,
}

impl Symmetry {
    pub(super) fn new(parts: &Parts) -> Self {
        let vars = parts.columns.len();
        let mut matrix = [0; MAX_SIZE];
        for (var, column) in parts.columns.iter().enumerate() {
            matrix[var] = (column | (parts.linear >> var & 1) << vars) as u32;
        }
        matrix[vars] = 1 << vars;
        matrix[vars + 1] = (parts.shift | usize::from(parts.constant) << vars | 2 << vars) as u32;
        Self { vars, matrix }
    }

    /// `f(Ax) = f(x)`.
    pub(super) fn linear(columns: Columns) -> Self {
        Self::new(&Parts { columns, ..Parts::default() })
    }

    /// Variable `i` goes to `places[i]`.
    pub(super) fn permutation(places: impl IntoIterator<Item = usize>) -> Self {
        Self::linear(places.into_iter().map(|place| 1 << place).collect())
    }

    pub(super) fn identity(vars: usize) -> Self {
        Self::permutation(0..vars)
    }

    pub(super) fn parts(&self) -> Parts {
        let vars = self.vars;
        let inputs = (1 << vars) - 1;
        let columns = &self.matrix[..vars];
        Parts {
            columns: columns.iter().map(|&column| column as usize & inputs).collect(),
            shift: self.matrix[vars + 1] as usize & inputs,
            linear: columns
                .iter()
                .rev()
                .fold(0, |mask, column| mask << 1 | (column >> vars) as usize),
            constant: self.matrix[vars + 1] >> vars & 1 == 1,
        }
    }

    /// The symmetry that the Walsh spectrum then has: `W(A^T a + c) = (-1)^(b.a + d) W(a)`.
    pub(super) fn dual(&self) -> Self {
        let Parts { columns, shift, linear, constant } = self.parts();
        Self::new(&Parts {
            columns: linear::transposed(&columns),
            shift: linear,
            linear: shift,
            constant,
        })
    }

    pub(super) fn after(&self, inner: &Self) -> Self {
        Self { vars: self.vars, matrix: linear::product(&self.matrix, &inner.matrix) }
    }

    pub(super) fn power(&self, exponent: usize) -> Self {
        let digits = (0..usize::BITS - exponent.leading_zeros()).rev();
        digits.fold(Self::identity(self.vars), |power, digit| {
            let square = power.after(&power);
            if exponent >> digit & 1 == 1 { square.after(self) } else { square }
        })
    }

    pub(super) fn is_invertible(&self) -> bool {
        let mut span = linear::Span::default();
        self.matrix[..self.vars + 2].iter().all(|&column| span.add(column as usize))
    }

    /// How often it must be applied to change nothing.
    pub(super) fn order(&self) -> usize {
        let mut order = 1;
        let mut power = *self;
        for start in (0..self.vars + 2).map(|bit| 1 << bit) {
            let images =
                std::iter::successors(Some(power.matrix[u32::ilog2(start) as usize]), |&point| {
                    Some(linear::apply(&power.matrix, point))
                });
            let length = 1 + images.take_while(|&point| point != start).count();
            order *= length;
            power = power.power(length);
        }
        order
    }

    /// What it becomes for the function that `change` makes of this one's.
    pub(super) fn conjugated(&self, change: &Self) -> Self {
        change.after(self).after(&change.power(change.order() - 1))
    }

    /// For each input, its image; bit `vars` of that tells whether the value there is the opposite.
    pub(super) fn images(&self) -> Vec<u32> {
        let mut images = Vec::with_capacity(1 << self.vars);
        images.push(self.matrix[self.vars + 1] ^ 2 << self.vars);
        for &column in &self.matrix[..self.vars] {
            let half = images.len();
            images.extend_from_within(..);
            images[half..].iter_mut().for_each(|image| *image ^= column);
        }
        images
    }
}
