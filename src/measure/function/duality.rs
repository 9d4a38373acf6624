//! Bent functions and their relatives.
//!
//! Each Walsh value of a bent function is `2^(n/2)` times a sign, and those signs make another bent
//! function, its *dual*.

use super::cache::Measured;
use crate::boolean::{BitOrder, TruthTable};
use crate::measure::property::Compute::{Flag, Integer, Text};
use crate::measure::property::{Cost, Property};

pub(super) const PROPERTIES: &[Property<Measured>] = &[
    Property {
        name: "dual",
        meaning: "The dual of a bent function, in hex: the function that is 1 where the Walsh \
            value is negative. It is undefined for any other function.",
        cost: Cost::Transform,
        limit: None,
        compute: Text(|f| {
            let dual = || TruthTable::from_fn(f.vars(), |mask| f.spectrum()[mask] < 0);
            f.is_bent().then(|| dual().to_hex(BitOrder::Sage))
        }),
    },
    Property {
        name: "self_dual",
        meaning: "1 for a bent function that is its own dual, -1 for one that is its dual's \
            negation (anti-self-dual), and 0 for any other function.",
        cost: Cost::Transform,
        limit: None,
        compute: Integer(|f| {
            Some(
                [1, -1]
                    .into_iter()
                    .find(|&sign| f.dual_distance(sign) == Some(0))
                    .unwrap_or(0)
                    .into(),
            )
        }),
    },
    Property {
        name: "dual_distance",
        meaning: "How far f is from self-dual: the sum of |W(a) - 2^(n/2) (-1)^f(a)| over all \
            masks, divided by 2^(n/2+1) and rounded up. For a bent function that is the number of \
            values in which it differs from its dual. It is undefined for an odd size.",
        cost: Cost::Transform,
        limit: None,
        compute: Integer(|f| f.dual_distance(1).map(i128::from)),
    },
    Property {
        name: "anti_dual_distance",
        meaning: "The same for anti-self-dual, with + in place of the -.",
        cost: Cost::Transform,
        limit: None,
        compute: Integer(|f| f.dual_distance(-1).map(i128::from)),
    },
    Property {
        name: "negabent",
        meaning: "Whether all nega-Hadamard values N(a) have one magnitude. N(a) is the sum W(a), \
            with the term of each input x multiplied by i^(ones in x).",
        cost: Cost::Transform,
        limit: None,
        compute: Flag(|f| negabent_distance(f) == 0),
    },
    Property {
        name: "negabent_distance",
        meaning: "How far f is from negabent: the sum of the distances of |N(a)|^2 from 2^n, \
            divided by 2^n and rounded up.",
        cost: Cost::Transform,
        limit: None,
        compute: Integer(|f| Some(negabent_distance(f).into())),
    },
];

impl Measured {
    /// How far it is from self-dual for the sign 1, and from anti-self-dual for -1.
    pub(crate) fn dual_distance(&self, sign: i32) -> Option<u64> {
        let magnitude: i32 = self.vars().is_multiple_of(2).then(|| 1 << (self.vars() / 2))?;
        let gaps = self.spectrum().iter().enumerate().map(|(mask, value)| {
            let wanted = if self.table.get(mask) { -magnitude } else { magnitude };
            u64::from(value.abs_diff(sign * wanted))
        });
        Some(gaps.sum::<u64>().div_ceil(2 * magnitude as u64))
    }
}

/// Let g be f plus the sum of all products of two variables. Then `|N(a)|^2` is the mean of the
/// squared Walsh values of g at `a` and at its complement.
fn negabent_distance(f: &Measured) -> u64 {
    let all_pairs = TruthTable::from_fn(f.vars(), |input| input.count_ones() & 2 != 0);
    let spectrum = (&f.table ^ &all_pairs).walsh_spectrum();
    let squares = spectrum.iter().map(|value| u64::from(value.unsigned_abs()).pow(2));
    let flat = f.table.rows() as u64;
    let gaps = squares.clone().zip(squares.rev()).map(|(a, b)| a.midpoint(b).abs_diff(flat));
    gaps.sum::<u64>().div_ceil(flat)
}
