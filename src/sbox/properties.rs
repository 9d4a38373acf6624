//! The table of properties of an S-box.

use itertools::Itertools;
use rayon::prelude::*;

use super::tables::{MAX_BOOMERANG_BITS, TableKind};
use super::values::SBox;
use crate::boolean::linear::{Span, Wide};
use crate::boolean::{TruthTable, bits};
use crate::control::checkpoint;
use crate::error::Result;
use crate::measure::Compute::{Count, Flag, Integer, Sometimes};
use crate::measure::{Column, Cost, Limit, Measurable, Property, Row, Value};

impl Measurable for SBox {
    const KIND: &str = "sbox";
    const ONE: &str = "an S-box";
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
        compute: Flag(SBox::is_bijective),
    },
    Property {
        name: "nonlinearity",
        meaning: "The least nonlinearity of any XOR of output bits.",
        cost: Cost::Heavy,
        limit: FOR_COMPONENTS,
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
        limit: FOR_DIFFERENCES,
        compute: Count(differential_uniformity),
    },
    Property {
        name: "min_degree",
        meaning: "The least degree of any XOR of output bits; -1 if one of those is 0 everywhere.",
        cost: Cost::Heavy,
        limit: Some(Limit { words: "up to 16 input bits", is_past: |sbox| sbox.inputs() > 16 }),
        compute: Integer(|sbox| Some(min_degree(sbox).map_or(-1, |degree| degree as i128))),
    },
    Property {
        name: "boomerang_uniformity",
        meaning: "The largest entry of the boomerang table outside its first row and column. It is \
            undefined unless the S-box is bijective.",
        cost: Cost::Heavy,
        limit: Some(Limit {
            words: "up to 10 input bits",
            is_past: |sbox| sbox.inputs() > MAX_BOOMERANG_BITS,
        }),
        compute: Integer(|sbox| {
            sbox.table(TableKind::Bct).ok()?.magnitudes().max().map(i128::from)
        }),
    },
    Property {
        name: "differential_branch_number",
        meaning: "The fewest bits in which two inputs and their two values differ, in all.",
        cost: Cost::Heavy,
        limit: FOR_DIFFERENCES,
        compute: Count(differential_branch_number),
    },
    Property {
        name: "linear_branch_number",
        meaning: "The fewest ones in an input mask and an output mask together, where the output \
            mask is not 0 and neither is their entry of the linear table.",
        cost: Cost::Heavy,
        limit: FOR_COMPONENTS,
        compute: Count(linear_branch_number),
    },
    Property {
        name: "fixed_points",
        meaning: "The number of inputs x with S(x) = x.",
        cost: Cost::Pass,
        limit: None,
        compute: Count(|sbox| (0..).zip(&sbox.values).filter(|&(x, &value)| x == value).count()),
    },
    Property {
        name: "apn",
        meaning: "Whether it is almost perfect nonlinear: its differential uniformity is 2. It is \
            undefined unless it has as many output bits as input bits.",
        cost: Cost::Heavy,
        limit: FOR_DIFFERENCES,
        compute: Sometimes(|sbox| {
            (sbox.inputs() == sbox.outputs()).then(|| {
                (1..sbox.values.len()).all(|shift| most_common_difference(&sbox.values, shift) == 2)
            })
        }),
    },
];

/// Each component takes a transform, and none is cheaper than that of one word.
const FOR_COMPONENTS: Option<Limit<SBox>> = Some(Limit {
    words: "up to 30 input and output bits together, and 24 output bits",
    is_past: |sbox| sbox.inputs().max(6) + sbox.outputs() > 30,
});
/// It looks at every pair of inputs.
const FOR_DIFFERENCES: Option<Limit<SBox>> =
    Some(Limit { words: "up to 14 input bits", is_past: |sbox| sbox.inputs() > 14 });

fn component(coordinates: &[TruthTable], mask: u64) -> TruthTable {
    checkpoint();
    let zero = TruthTable::constant(coordinates[0].vars(), false);
    bits(mask).fold(zero, |sum, bit| &sum ^ &coordinates[bit])
}

/// With the monomials of the highest degree first, elimination leaves the least degree in the
/// latest first term. `None` if some coordinates cancel.
fn min_degree(sbox: &SBox) -> Option<usize> {
    let monomials = (0..sbox.values.len()).sorted_by_key(|monomial| monomial.count_zeros());
    let monomials = monomials.collect_vec();
    let mut span = Span::default();
    let are_independent = sbox.coordinates().iter().all(|coordinate| {
        let coefficients = coordinate.mobius();
        span.add(Wide::from_fn(monomials.len(), |at| coefficients.get(monomials[at])))
    });
    let latest = span.leads().max().filter(|_| are_independent)?;
    Some(monomials[latest].count_ones() as usize)
}

/// The least of `ones(mask) + rest(mask)` over the masks below `count` but 0. A mask with as many
/// ones as the least so far cannot lower it.
fn branch_number(count: usize, rest: impl Fn(usize) -> Option<u32>) -> usize {
    let least = (1..count).fold(u32::MAX, |least, mask| match mask.count_ones() {
        ones if ones >= least => least,
        ones => rest(mask).map_or(least, |rest| least.min(ones + rest)),
    });
    least as usize
}

fn differential_branch_number(SBox { values, .. }: &SBox) -> usize {
    branch_number(values.len(), |shift| {
        checkpoint();
        (0..values.len()).map(|input| (values[input] ^ values[input ^ shift]).count_ones()).min()
    })
}

fn linear_branch_number(sbox: &SBox) -> usize {
    let coordinates = sbox.coordinates();
    branch_number(1 << sbox.outputs(), |mask| {
        let spectrum = component(&coordinates, mask as u64).walsh_spectrum();
        spectrum.iter().positions(|&value| value != 0).map(usize::count_ones).min()
    })
}

fn nonlinearity(sbox: &SBox) -> usize {
    let coordinates = sbox.coordinates();
    let masks = (1..1u64 << coordinates.len()).into_par_iter();
    masks.map(|mask| component(&coordinates, mask).nonlinearity()).reduce(|| usize::MAX, usize::min)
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
    /// Computes one property, or arithmetic over them. `gpcons properties` lists the names.
    ///
    /// # Errors
    /// If the text is malformed, or names no property of an S-box.
    pub fn measure(&self, what: &str) -> Result<Value> {
        Ok(Column::parse(what)?.value(self))
    }

    /// Every property, as the JSON of each coordinate has them under `sbox`.
    pub(crate) fn figures(&self) -> Row<'static> {
        Row(Self::properties().map(|property| (property.name, property.value(self))).collect())
    }
}
