//! What the Walsh spectrum shows.

use itertools::Itertools;

use super::cache::Measured;
use crate::measure::property::Compute::{Count, Flag, Integer, List, Spectrum};
use crate::measure::property::{Cost, Property};
use crate::measure::value::Value;

pub(super) const PROPERTIES: &[Property<Measured>] = &[
    Property {
        name: "walsh_spectrum",
        meaning: "For each mask a, the Walsh value W(a): the inputs x on which f(x) equals the \
            parity of a AND x, less the other inputs.",
        cost: Cost::Transform,
        limit: None,
        compute: Spectrum(|f| f.spectrum().iter().map(|&value| value.into()).collect()),
    },
    Property {
        name: "walsh_histogram",
        meaning: "Each Walsh value that occurs, with how often it does.",
        cost: Cost::Transform,
        limit: None,
        compute: List(|f| Value::Counts(histogram(f.spectrum()))),
    },
    Property {
        name: "walsh_values",
        meaning: "The number of different Walsh values.",
        cost: Cost::Transform,
        limit: None,
        compute: Count(|f| histogram(f.spectrum()).len()),
    },
    Property {
        name: "five_valued_distance",
        meaning: "The number of masks whose Walsh value is not one of the five most frequent.",
        cost: Cost::Transform,
        limit: None,
        compute: Count(|f| {
            let counts = histogram(f.spectrum()).into_iter().map(|(_, count)| count);
            f.table.rows() - counts.k_largest(5).sum::<usize>()
        }),
    },
    Property {
        name: "nonlinearity",
        meaning: "The fewest values to change to get an affine function.",
        cost: Cost::Transform,
        limit: None,
        compute: Count(Measured::nonlinearity),
    },
    Property {
        name: "peak_count",
        meaning: "The number of Walsh values that have the largest magnitude.",
        cost: Cost::Transform,
        limit: None,
        compute: Count(|f| f.peak().count as usize),
    },
    Property {
        name: "bent",
        meaning: "Whether all Walsh values have one magnitude.",
        cost: Cost::Transform,
        limit: None,
        compute: Flag(Measured::is_bent),
    },
    Property {
        name: "plateaued",
        meaning: "Whether all Walsh values but 0 have one magnitude.",
        cost: Cost::Transform,
        limit: None,
        compute: Flag(Measured::is_plateaued),
    },
    Property {
        name: "correlation_immunity",
        meaning: "The largest m such that W(a) = 0 for every mask a with 1 to m ones.",
        cost: Cost::Transform,
        limit: None,
        compute: Count(Measured::correlation_immunity),
    },
    Property {
        name: "resiliency",
        meaning: "The correlation immunity of a balanced function, and -1 for any other.",
        cost: Cost::Transform,
        limit: None,
        compute: Integer(|f| Some(f.resiliency().into())),
    },
];

/// Each value with how often it occurs, ascending.
pub(crate) fn histogram(spectrum: &[i32]) -> Vec<(i32, usize)> {
    // All values have one parity, and none is larger than their number.
    let peak = spectrum.iter().fold(0, |peak, value| value.abs().max(peak));
    let mut counts = vec![0u32; peak as usize + 1];
    spectrum.iter().for_each(|value| counts[(value + peak) as usize / 2] += 1);
    let values = (-peak..).step_by(2).zip(counts);
    values.filter(|&(_, count)| count > 0).map(|(value, count)| (value, count as usize)).collect()
}

/// The largest m such that the values are 0 at all positions with 1 to m ones.
pub(super) fn zeros_up_to<T: Copy + Default + PartialEq>(values: &[T]) -> usize {
    let vars = values.len().ilog2() as usize;
    // Most functions fail at a single variable, which spares a pass over all positions.
    if (0..vars).any(|var| values[1 << var] != T::default()) {
        return 0;
    }
    let others = values.iter().positions(|&value| value != T::default()).filter(|&at| at != 0);
    others.map(|at| at.count_ones() as usize - 1).fold(vars, usize::min)
}

/// For a caller that has a spectrum of its own.
pub(crate) fn resiliency(spectrum: &[i32]) -> i32 {
    if spectrum[0] == 0 { zeros_up_to(spectrum) as i32 } else { -1 }
}

impl Measured {
    pub(crate) fn nonlinearity(&self) -> usize {
        self.peak().nonlinearity(self.vars())
    }

    pub(crate) fn is_bent(&self) -> bool {
        self.peak().count as usize == self.table.rows()
    }

    /// The squares of all values sum to `4^n`, so the others are 0 if the largest make that up.
    pub(crate) fn is_plateaued(&self) -> bool {
        let peak = self.peak();
        u64::from(peak.magnitude).pow(2) * u64::from(peak.count) == 1 << (2 * self.vars())
    }

    pub(crate) fn correlation_immunity(&self) -> usize {
        zeros_up_to(self.spectrum())
    }

    pub(crate) fn resiliency(&self) -> i32 {
        if self.table.is_balanced() { resiliency(self.spectrum()) } else { -1 }
    }
}
