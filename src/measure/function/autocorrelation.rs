//! How the function compares with itself under a shift of the input.

use super::cache::Measured;
use super::spectrum::zeros_up_to;
use crate::measure::property::Compute::{Count, Integer, List, Spectrum};
use crate::measure::property::{Cost, Property};
use crate::measure::value::Value;

pub(super) const PROPERTIES: &[Property<Measured>] = &[
    Property {
        name: "autocorrelation",
        meaning: "For each shift a, the inputs x on which f(x) equals f(x XOR a), less the other \
            inputs.",
        cost: Cost::Transform,
        limit: None,
        compute: Spectrum(|f| f.autocorrelation().to_vec()),
    },
    Property {
        name: "absolute_indicator",
        meaning: "The largest magnitude of the autocorrelation at any shift but 0.",
        cost: Cost::Transform,
        limit: None,
        compute: Count(Measured::absolute_indicator),
    },
    Property {
        name: "sum_of_squares_indicator",
        meaning: "The sum of the squared autocorrelation over all shifts, 0 included.",
        cost: Cost::Transform,
        limit: None,
        compute: Integer(|f| Some(f.sum_of_squares_indicator() as i128)),
    },
    Property {
        name: "propagation",
        meaning: "The largest l such that the autocorrelation is 0 at every shift with 1 to l \
            ones. From 1 on, the function meets the strict avalanche criterion.",
        cost: Cost::Transform,
        limit: None,
        compute: Count(|f| zeros_up_to(f.autocorrelation())),
    },
    Property {
        name: "linear_structures",
        meaning: "A basis of the shifts a for which f(x) XOR f(x XOR a) is constant.",
        cost: Cost::Transform,
        limit: None,
        compute: List(|f| Value::Integers(f.linear_structures().map(|a| a as i64).collect())),
    },
];

impl Measured {
    pub(crate) fn absolute_indicator(&self) -> usize {
        let shifted = self.autocorrelation()[1..].iter();
        shifted.fold(0, |most, value| (value.unsigned_abs() as u32).max(most)) as usize
    }

    /// By Parseval's identity that is the mean of the Walsh values' fourth powers.
    pub(crate) fn sum_of_squares_indicator(&self) -> u128 {
        let squares = self.spectrum().iter().map(|value| u64::from(value.unsigned_abs()).pow(2));
        squares.map(|square| u128::from(square).pow(2)).sum::<u128>() >> self.vars()
    }

    /// The least structure with each leading bit: together they span them all.
    pub(crate) fn linear_structures(&self) -> impl Iterator<Item = usize> {
        let autocorrelation = self.autocorrelation();
        (0..self.vars()).filter_map(|top| {
            (1 << top..2 << top).find(|&shift| autocorrelation[shift].abs() == autocorrelation[0])
        })
    }
}
