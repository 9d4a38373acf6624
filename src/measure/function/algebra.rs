//! What the function is as a polynomial.

use super::cache::Measured;
use crate::measure::property::Compute::{Count, Flag, Text};
use crate::measure::property::{Cost, Limit, Property};

/// Each coefficient takes a pass over all inputs.
const OVER_A_FIELD: Limit<Measured> = Limit {
    words: "1 to 12 variables, which must be the degree of any modulus that is given",
    is_past: |f| f.vars() > 12 || f.field().is_none(),
};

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
        name: "terms",
        meaning: "The number of products in the ANF, the constant 1 included.",
        cost: Cost::Transform,
        limit: None,
        compute: Count(|f| f.coefficients().weight()),
    },
    Property {
        name: "homogeneous",
        meaning: "Whether all products of the ANF have the same number of variables.",
        cost: Cost::Transform,
        limit: None,
        compute: Flag(|f| homogeneous_distance(f) == 0),
    },
    Property {
        name: "homogeneous_distance",
        meaning: "The products of the ANF that have fewer variables than the degree.",
        cost: Cost::Transform,
        limit: None,
        compute: Count(homogeneous_distance),
    },
    Property {
        name: "polynomial",
        meaning: "The function as a polynomial in x over the field GF(2^n).",
        cost: Cost::Heavy,
        limit: Some(OVER_A_FIELD),
        compute: Text(|f| Some(f.field()?.polynomial_of(&f.table))),
    },
    Property {
        name: "trace_form",
        meaning: "That polynomial as a sum of traces.",
        cost: Cost::Heavy,
        limit: Some(OVER_A_FIELD),
        compute: Text(|f| Some(f.field()?.trace_form_of(&f.table))),
    },
];

fn homogeneous_distance(f: &Measured) -> usize {
    let degree = f.degree();
    f.coefficients().ones().filter(|monomial| (monomial.count_ones() as usize) < degree).count()
}

impl Measured {
    pub(crate) fn degree(&self) -> usize {
        self.coefficients().most_ones()
    }
}
