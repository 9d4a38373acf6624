//! What the function is as a polynomial.

use super::cache::Measured;
use crate::measure::property::Compute::{Count, Integer, Text};
use crate::measure::property::{Cost, Limit, Property};

pub(super) const PROPERTIES: &[Property<Measured>] = &[
    Property {
        name: "anf",
        meaning: "The algebraic normal form (ANF): the function as an XOR of products of \
            variables.",
        cost: Cost::Transform,
        limit: None,
        compute: Text(|f| Some(f.table.anf())),
    },
    Property {
        name: "degree",
        meaning: "The most variables in any product of the ANF; 0 for both constants.",
        cost: Cost::Transform,
        limit: None,
        compute: Count(Measured::degree),
    },
    Property {
        name: "algebraic_immunity",
        meaning: "The least degree of an annihilator of f or of its negation. An annihilator of f \
            is a nonzero function that is 0 wherever f is 1.",
        cost: Cost::Heavy,
        limit: Some(Limit {
            words: "up to 16 variables, and for more only if it is low",
            is_past: |f| f.algebraic_immunity().is_none(),
        }),
        compute: Integer(|f| f.algebraic_immunity().map(|immunity| immunity as i128)),
    },
];

impl Measured {
    pub(crate) fn degree(&self) -> usize {
        self.coefficients().most_ones()
    }
}
