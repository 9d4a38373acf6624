//! An *S-box*: a function with several output bits, as ciphers use them.
//!
//! Each output bit is a Boolean function, called a *coordinate*. The XOR of any nonempty set of
//! coordinates is a *component*. An attack may use any component, so the S-box is only as
//! nonlinear as its worst one.

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use super::{TruthTable, bits};

/// The nonlinearity takes a transform for each component, so input and output bits add up.
const MAX_BITS_FOR_NONLINEARITY: usize = 30;
/// The differential uniformity looks at every pair of inputs.
const MAX_INPUTS_FOR_DIFFERENCES: usize = 14;

pub(crate) struct SBox {
    /// The output for each input; their number is a power of two.
    values: Vec<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct SBoxProperties {
    pub inputs: usize,
    pub outputs: usize,
    /// Whether it takes each value of its inputs' size once.
    pub bijective: bool,
    /// The least of any component; `None` past the limit.
    pub nonlinearity: Option<usize>,
    /// The largest of any coordinate.
    pub degree: usize,
    /// The most inputs x with one S(x) + S(x + a), for any a but 0; `None` past the limit.
    pub differential_uniformity: Option<usize>,
}

impl SBox {
    /// `None` unless there is a value for each input of one bit or more.
    pub(crate) fn new(values: Vec<u32>) -> Option<Self> {
        (values.len() > 1 && values.len().is_power_of_two()).then_some(Self { values })
    }

    pub(crate) fn inputs(&self) -> usize {
        self.values.len().ilog2() as usize
    }

    /// As many bits as the largest value needs.
    pub(crate) fn outputs(&self) -> usize {
        self.values.iter().fold(1, |all, value| all | value).ilog2() as usize + 1
    }

    /// The least significant first.
    pub(crate) fn coordinates(&self) -> Vec<TruthTable> {
        let coordinates = (0..self.outputs())
            .map(|bit| TruthTable::from_fn(self.inputs(), |row| self.values[row] >> bit & 1 == 1));
        coordinates.collect()
    }

    fn nonlinearity(&self, coordinates: &[TruthTable]) -> Option<usize> {
        if self.inputs().max(6) + coordinates.len() > MAX_BITS_FOR_NONLINEARITY {
            return None;
        }
        let zero = TruthTable::constant(self.inputs(), false);
        let components = (1..1u64 << coordinates.len())
            .into_par_iter()
            .map(|mask| bits(mask).fold(zero.clone(), |sum, bit| &sum ^ &coordinates[bit]));
        components.map(|component| component.nonlinearity()).min()
    }

    /// How often the most common output difference occurs for this input difference.
    fn most_common_difference(&self, shift: usize) -> usize {
        let rows = 0..self.values.len();
        let differences = rows.map(|row| self.values[row] ^ self.values[row ^ shift]);
        differences.sorted_unstable().dedup_with_count().map(|(count, _)| count).max().unwrap_or(0)
    }

    fn differential_uniformity(&self) -> Option<usize> {
        if self.inputs() > MAX_INPUTS_FOR_DIFFERENCES {
            return None;
        }
        (1..self.values.len()).into_par_iter().map(|shift| self.most_common_difference(shift)).max()
    }

    pub(crate) fn properties(&self) -> SBoxProperties {
        let coordinates = self.coordinates();
        SBoxProperties {
            inputs: self.inputs(),
            outputs: coordinates.len(),
            bijective: coordinates.len() == self.inputs() && self.values.iter().all_unique(),
            nonlinearity: self.nonlinearity(&coordinates),
            degree: coordinates.iter().map(TruthTable::degree).max().unwrap_or(0),
            differential_uniformity: self.differential_uniformity(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The product in AES's field of 256 elements.
    fn times(a: u32, b: u32) -> u32 {
        let product = bits(b.into()).fold(0, |sum, bit| sum ^ a << bit);
        (8..15).rev().fold(product, |rest, bit| rest ^ ((rest >> bit & 1) * (0x11b << (bit - 8))))
    }

    #[test]
    fn inversion_in_a_field_has_the_figures_of_the_aes() {
        let inverses = (0..256).map(|x| (0..256).find(|&y| times(x, y) == 1).unwrap_or(0));
        let expected = SBoxProperties {
            inputs: 8,
            outputs: 8,
            bijective: true,
            nonlinearity: Some(112),
            degree: 7,
            differential_uniformity: Some(4),
        };
        assert_eq!(SBox::new(inverses.collect()).unwrap().properties(), expected);
    }

    #[test]
    fn good_coordinates_can_have_a_linear_sum() {
        let sbox = SBox::new(vec![0, 2, 0, 1]).unwrap();
        assert!(sbox.coordinates().iter().all(|coordinate| coordinate.nonlinearity() == 1));
        assert_eq!(sbox.properties().nonlinearity, Some(0));
    }
}
