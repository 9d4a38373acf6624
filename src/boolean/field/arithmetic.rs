//! Products, powers and traces, through tables of logarithms.

use super::modulus::{Modulus, product};
use crate::boolean::linear::Columns;
use crate::control::checkpoint;

pub(crate) struct Field {
    pub modulus: Modulus,
    /// Those of a *generator*, of which every element but 0 is a power. It is `a` if `a` is one.
    powers: Vec<u32>,
    /// The exponent of each element but 0.
    logarithms: Vec<u32>,
}

/// The trace from the subfield GF(2^from) to its subfield GF(2^to).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Subfields {
    pub from: usize,
    pub to: usize,
}

impl Field {
    pub(crate) fn new(modulus: Modulus) -> Self {
        let size = 1 << modulus.degree();
        // In GF(2), the only generator is 1.
        let generator = (2..size).find(|&element| modulus.has_generator(element)).unwrap_or(1);
        let next = |&power: &u32| Some(product(power as usize, generator, modulus.bits()) as u32);
        let powers: Vec<u32> = std::iter::successors(Some(1), next).take(size - 1).collect();
        checkpoint();
        let mut logarithms = vec![0; size];
        (0..).zip(&powers).for_each(|(exponent, &power)| logarithms[power as usize] = exponent);
        Self { modulus, powers, logarithms }
    }

    pub(crate) fn degree(&self) -> usize {
        self.modulus.degree()
    }

    /// The number of elements other than 0.
    pub(super) fn order(&self) -> usize {
        self.powers.len()
    }

    pub(crate) fn power_of_generator(&self, exponent: u64) -> usize {
        self.powers[(exponent % self.order() as u64) as usize] as usize
    }

    /// `x` is not 0.
    pub(super) fn logarithm(&self, x: usize) -> u64 {
        self.logarithms[x].into()
    }

    pub(crate) fn product(&self, x: usize, y: usize) -> usize {
        if x == 0 || y == 0 {
            return 0;
        }
        self.power_of_generator(self.logarithm(x) + self.logarithm(y))
    }

    /// Every power of 0 is 0 here, the inverse too. The exponent is below 2^32.
    pub(crate) fn power(&self, x: usize, exponent: u64) -> usize {
        if x == 0 { 0 } else { self.power_of_generator(self.logarithm(x) * exponent) }
    }

    /// It is 0 if `y` is.
    pub(crate) fn quotient(&self, x: usize, y: usize) -> usize {
        self.product(x, self.power(y, self.order() as u64 - 1))
    }

    /// Whether `x` lies in GF(2^degree), for a degree that divides the field's.
    pub(super) fn is_in_subfield(&self, x: usize, degree: usize) -> bool {
        degree == self.degree() || self.power(x, 1 << degree) == x
    }

    /// A trace is linear, so it has a matrix.
    pub(crate) fn trace_matrix(&self, Subfields { from, to }: Subfields) -> Columns {
        let trace = |x| (0..from).step_by(to).fold(0, |sum, bit| sum ^ self.power(x, 1 << bit));
        (0..self.degree()).map(|bit| trace(1 << bit)).collect()
    }
}
