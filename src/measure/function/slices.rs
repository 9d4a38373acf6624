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
            Value::Integers((0..=f.vars()).map(|ones| nonlinearity_on(&f.table, ones)).collect())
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

/// In the difference of these two spectra, the inputs off the slice cancel.
fn nonlinearity_on(f: &TruthTable, ones: usize) -> i64 {
    checkpoint();
    let slice = TruthTable::from_fn(f.vars(), |input| input.count_ones() as usize == ones);
    let [kept, negated] = [f.clone(), f ^ &slice].map(|each| each.walsh_spectrum());
    let peak = kept.iter().zip(negated).fold(0, |peak, (a, b)| peak.max(a.abs_diff(b) / 2));
    (slice.weight() as i64 - i64::from(peak)) / 2
}
