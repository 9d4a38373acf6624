//! The table of properties of an S-box.

use itertools::Itertools;
use rayon::prelude::*;

use super::values::SBox;
use crate::boolean::{TruthTable, bits};
use crate::control::checkpoint;
use crate::measure::Compute::{Count, Flag};
use crate::measure::{Cost, Limit, Measurable, Property, Row};

impl Measurable for SBox {
    const KIND: &str = "sbox";
    const FAMILIES: &[&[Property<Self>]] = &[PROPERTIES];
}

const PROPERTIES: &[Property<SBox>] = &[
    Property {
        name: "inputs",
        meaning: "The number of input bits.",
        cost: Cost::Pass,
        limit: None,
        compute: Count(SBox::inputs),
    },
    Property {
        name: "outputs",
        meaning: "The number of output bits.",
        cost: Cost::Pass,
        limit: None,
        compute: Count(SBox::outputs),
    },
    Property {
        name: "bijective",
        meaning: "Whether it has as many output bits as input bits, and takes each value once.",
        cost: Cost::Pass,
        limit: None,
        compute: Flag(|sbox| sbox.outputs() == sbox.inputs() && sbox.values.iter().all_unique()),
    },
    Property {
        name: "nonlinearity",
        meaning: "The least nonlinearity of any XOR of output bits.",
        cost: Cost::Heavy,
        // Each component takes a transform, and none is cheaper than that of one word.
        limit: Some(Limit {
            words: "up to 30 input and output bits together, and 24 output bits",
            is_past: |sbox| sbox.inputs().max(6) + sbox.outputs() > 30,
        }),
        compute: Count(nonlinearity),
    },
    Property {
        name: "degree",
        meaning: "The largest degree of any output bit.",
        cost: Cost::Transform,
        limit: None,
        compute: Count(|sbox| {
            sbox.coordinates().iter().map(TruthTable::degree).fold(0, usize::max)
        }),
    },
    Property {
        name: "differential_uniformity",
        meaning: "The most inputs x that share one value of S(x) XOR S(x XOR a), for any a but 0.",
        cost: Cost::Heavy,
        // It looks at every pair of inputs.
        limit: Some(Limit { words: "up to 14 input bits", is_past: |sbox| sbox.inputs() > 14 }),
        compute: Count(differential_uniformity),
    },
];

fn nonlinearity(sbox: &SBox) -> usize {
    let coordinates = sbox.coordinates();
    let zero = TruthTable::constant(sbox.inputs(), false);
    let components = (1..1u64 << coordinates.len()).into_par_iter().map(|mask| {
        checkpoint();
        bits(mask).fold(zero.clone(), |sum, bit| &sum ^ &coordinates[bit])
    });
    components.map(|component| component.nonlinearity()).reduce(|| usize::MAX, usize::min)
}

/// How often the most common output difference occurs for this input difference.
fn most_common_difference(values: &[u32], shift: usize) -> usize {
    checkpoint();
    let differences = (0..values.len()).map(|row| values[row] ^ values[row ^ shift]);
    differences.sorted_unstable().dedup_with_count().fold(0, |most, (count, _)| most.max(count))
}

fn differential_uniformity(SBox { values, .. }: &SBox) -> usize {
    let shifts = (1..values.len()).into_par_iter();
    shifts.map(|shift| most_common_difference(values, shift)).reduce(|| 0, usize::max)
}

impl SBox {
    /// Every property, as the JSON of each coordinate has them under `sbox`.
    pub(crate) fn figures(&self) -> Row<'static> {
        Row(Self::properties().map(|property| (property.name, property.value(self))).collect())
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    /// The product in AES's field of 256 elements.
    fn times(a: u32, b: u32) -> u32 {
        let product = bits(b.into()).fold(0, |sum, bit| sum ^ a << bit);
        (8..15).rev().fold(product, |rest, bit| rest ^ ((rest >> bit & 1) * (0x11b << (bit - 8))))
    }

    #[test]
    fn inversion_in_a_field_has_the_figures_of_the_aes() {
        let inverses = (0..256).map(|x| (0..256).find(|&y| times(x, y) == 1).unwrap_or(0));
        let expected = json!({
            "inputs": 8, "outputs": 8, "bijective": true, "nonlinearity": 112, "degree": 7,
            "differential_uniformity": 4,
        });
        assert_eq!(json!(SBox::new(inverses.collect()).unwrap().figures()), expected);
    }

    #[test]
    fn good_coordinates_can_have_a_linear_sum() {
        let sbox = SBox::new(vec![0, 2, 0, 1]).unwrap();
        assert!(sbox.coordinates().iter().all(|coordinate| coordinate.nonlinearity() == 1));
        assert_eq!(nonlinearity(&sbox), 0);
    }
}
