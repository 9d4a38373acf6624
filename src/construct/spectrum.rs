//! The Walsh spectrum of a built function, in terms of its seeds' spectra.
//!
//! With C the construction's own table and `c(u, b) = W_C(u, b) / 2^s`,
//! `W_F(a, b)` is the sum over `u` of `c(u, b) W_{u.f}(a)`, where `u.f` is the XOR of the seeds
//! that `u` selects. docs/proofs.md derives this and the verdicts from it.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::encoding::{Encoding, Frame};
use crate::boolean::bits;
use crate::expr::{Function, Kind, Side, Terminal};

/// Beyond this many different factors W_g in one case, the triangle inequality replaces trying
/// all of their signs.
const MAX_SIGNS: usize = 10;

/// The spectrum of one XOR of seeds f.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Factor {
    /// Of these seeds; none gives the zero function. In the inner encoding it is read at
    /// `(a, 0)` or `(a, 1)`.
    Seeds(Vec<usize>, Option<bool>),
    /// Of halves from both sides, or of none: no spectrum of whole seeds gives it.
    Halves(Vec<Terminal>),
}

#[derive(Clone, Debug)]
pub(super) struct Term {
    /// A small dyadic fraction, so it is exact.
    pub coefficient: f64,
    pub f: Factor,
    /// The seeds g whose XOR gives the second factor, in the two-sided encoding.
    pub g: Option<Vec<usize>>,
}

pub(super) struct Spectrum {
    /// The terms of `W_F(.., b)`, by `b`.
    pub cases: Vec<Vec<Term>>,
    extra_vars: usize,
}

/// What the inner encoding's XOR of halves is in terms of whole seeds, with the weights.
fn inner_factors(halves: Vec<Terminal>) -> Vec<(Factor, f64)> {
    let side = |half: &Terminal| matches!(half, Terminal::Half(_, true));
    let Ok(high) = halves.iter().map(side).all_equal_value() else {
        return vec![(Factor::Halves(halves), 1.0)];
    };
    // W_f(a, 0) and W_f(a, 1) are the sum and the difference of the halves' spectra.
    let seeds = indices(&halves, Side::F);
    vec![
        (Factor::Seeds(seeds.clone(), Some(false)), 0.5),
        (Factor::Seeds(seeds, Some(true)), if high { -0.5 } else { 0.5 }),
    ]
}

fn indices(terminals: &[Terminal], side: Side) -> Vec<usize> {
    terminals
        .iter()
        .filter_map(Terminal::seed)
        .filter(|seed| seed.side == side)
        .map(|seed| seed.index)
        .collect()
}

/// The function over its seed terminals and then all variables of the frame.
pub(super) fn framed(function: &Function, frame: &Frame) -> Function {
    let seeded = function.terminals.iter().filter(|terminal| terminal.kind() != Kind::Variable);
    function.over(&seeded.chain(&frame.variables).cloned().collect_vec())
}

impl Spectrum {
    /// `function` is over seed terminals and then all variables of the frame.
    pub(super) fn of(function: &Function, frame: &Frame) -> Self {
        let seeded = function.terminals.len() - frame.variables.len();
        let case = |values: &[i32]| {
            let mut sums = BTreeMap::new();
            for (selection, &value) in values.iter().enumerate().filter(|(_, value)| **value != 0) {
                let selected =
                    bits(selection as u64).map(|var| function.terminals[var].clone()).collect_vec();
                let g = (frame.encoding == Encoding::TwoSided).then(|| indices(&selected, Side::G));
                let factors = match frame.encoding {
                    Encoding::Inner => inner_factors(selected),
                    _ => vec![(Factor::Seeds(indices(&selected, Side::F), None), 1.0)],
                };
                for (f, weight) in factors {
                    *sums.entry((f, g.clone())).or_insert(0.0) +=
                        weight * f64::from(value) / f64::from(1 << seeded);
                }
            }
            let terms = sums
                .into_iter()
                .filter(|(_, sum)| *sum != 0.0)
                .map(|((f, g), coefficient)| Term { coefficient, f, g });
            terms
                .sorted_by_key(
                    |term| if let Factor::Seeds(seeds, _) = &term.f { seeds.len() } else { 0 },
                )
                .collect()
        };
        Self {
            cases: function.table.walsh_spectrum().chunks(1 << seeded).map(case).collect(),
            extra_vars: frame.extra_vars(),
        }
    }

    fn terms(&self) -> impl Iterator<Item = &Term> {
        self.cases.iter().flatten()
    }

    /// The most by which the spectrum can multiply S (and a bent g's magnitude), if every factor
    /// is bounded as the seeds are.
    pub(super) fn gain(&self) -> f64 {
        let of_case = |terms: &Vec<Term>| {
            let signed = terms.iter().map(|term| &term.g).unique().collect_vec();
            if signed.len() > MAX_SIGNS {
                return terms.iter().map(|term| term.coefficient.abs()).sum();
            }
            // A bent function's Walsh values differ only in sign.
            let with_signs = |signs: usize| {
                let value = |term: &Term| match signed.iter().position(|g| **g == term.g) {
                    Some(at) if signs >> at & 1 == 1 => -term.coefficient,
                    _ => term.coefficient,
                };
                let by_factor = terms.iter().sorted_by_key(|term| &term.f).chunk_by(|term| &term.f);
                by_factor
                    .into_iter()
                    .map(|(_, terms)| terms.map(value).sum::<f64>().abs())
                    .sum::<f64>()
            };
            (0..1 << signed.len().saturating_sub(1)).map(with_signs).fold(0.0, f64::max)
        };
        self.cases.iter().map(of_case).fold(0.0, f64::max)
    }

    /// Whether every factor is the spectrum of an XOR of one or more whole seeds.
    pub(super) fn is_bounded(&self) -> bool {
        self.terms().all(|term| {
            matches!(&term.f, Factor::Seeds(seeds, _) if !seeds.is_empty())
                && term.g.as_ref().is_none_or(|g| !g.is_empty())
        })
    }

    /// Whether `W_F(0)` is made only of values that balance makes zero.
    pub(super) fn is_balanced(&self) -> bool {
        self.cases[0].iter().all(
            |term| matches!(&term.f, Factor::Seeds(seeds, None | Some(false)) if !seeds.is_empty()),
        )
    }

    /// Whether the gain is `2^(k/2)`, the least that Parseval's identity allows.
    pub(super) fn has_least_gain(&self) -> bool {
        self.is_bounded()
            && self.extra_vars.is_multiple_of(2)
            && self.gain() == f64::from(1 << (self.extra_vars / 2))
    }

    /// The XORs of several seeds that occur, of the seeds f and of the seeds g.
    pub(super) fn sums(&self, side: Side) -> Vec<&[usize]> {
        let seeds = self.terms().filter_map(|term| match (side, &term.f) {
            (Side::G, _) => term.g.as_deref(),
            (Side::F, Factor::Seeds(seeds, _)) => Some(seeds),
            (Side::F, Factor::Halves(_)) => None,
        });
        seeds.filter(|seeds| seeds.len() > 1).sorted().dedup().collect()
    }
}
