//! The function on each *slice*: the inputs with one number of ones. Some stream ciphers feed their
//! filter only with the inputs of one slice.

use super::cache::Measured;
use crate::boolean::TruthTable;
use crate::control::checkpoint;
use crate::measure::property::Compute::{Count, Flag, List};
use crate::measure::property::{Cost, Property};
use crate::measure::value::Value;

pub(super) const PROPERTIES: &[Property<Measured>] = &[
    Property {
        name: "weightwise_balanced",
        meaning: "Whether the function is as near to balanced as it can be on each slice 1 to \
            n - 1. Slice k is the inputs with k ones.",
        cost: Cost::Pass,
        limit: None,
        compute: Flag(|f| weightwise_imbalance(f) == 0),
    },
    Property {
        name: "weightwise_imbalance",
        meaning: "The fewest values to change to make the function weightwise balanced.",
        cost: Cost::Pass,
        limit: None,
        compute: Count(weightwise_imbalance),
    },
    Property {
        name: "weightwise_nonlinearities",
        meaning: "For each slice 0 to n, the fewest values to change so that the function is \
            affine on that slice.",
        cost: Cost::Heavy,
        limit: None,
        compute: List(|f| {
            Value::Integers((0..=f.vars()).map(|ones| f.nonlinearity_on(ones) as i64).collect())
        }),
    },
    Property {
        name: "symmetric",
        meaning: "Whether the function is constant on each slice, so that the order of its \
            variables does not matter.",
        cost: Cost::Pass,
        limit: None,
        compute: Flag(|f| symmetric_distance(f) == 0),
    },
    Property {
        name: "symmetric_distance",
        meaning: "The fewest values to change to make the function symmetric.",
        cost: Cost::Pass,
        limit: None,
        compute: Count(symmetric_distance),
    },
];

/// For each slice, how often the function is 0 there and how often 1.
fn counts(f: &Measured) -> Vec<[usize; 2]> {
    let mut counts = vec![[0; 2]; f.vars() + 1];
    for input in 0..f.table.rows() {
        counts[input.count_ones() as usize][usize::from(f.table.get(input))] += 1;
    }
    counts
}

fn weightwise_imbalance(f: &Measured) -> usize {
    counts(f).into_iter().map(|[zeros, ones]| zeros.abs_diff(ones) / 2).sum()
}

fn symmetric_distance(f: &Measured) -> usize {
    counts(f).into_iter().map(|[zeros, ones]| zeros.min(ones)).sum()
}

impl Measured {
    /// On the slice with so many ones. In the difference of the two spectra, the inputs off the
    /// slice cancel.
    pub(crate) fn nonlinearity_on(&self, ones: usize) -> usize {
        checkpoint();
        let slice = TruthTable::slice(self.vars(), ones);
        let negated = (&self.table ^ &slice).walsh_spectrum();
        let gaps =
            self.spectrum().iter().zip(negated).map(|(kept, negated)| kept.abs_diff(negated));
        (slice.weight() - gaps.fold(0, u32::max) as usize / 2) / 2
    }
}
