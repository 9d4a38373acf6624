//! The Walsh spectrum of a built function, in terms of its seeds' spectra.
//!
//! A mask on F's inputs has a part `a` on the seeds' inputs and a part `b` on the variables. With C
//! the construction's own table over s seeds, and `c(u, b) = W_C(u, b) / 2^s`,
//!
//! ```text
//! W_F(a, b) = sum over u of c(u, b) W_{u.f}(a),
//! ```
//!
//! where `u.f` is the XOR of the seeds that `u` selects. Each `b` is one *case*. The *gain* is the
//! most by which a case can multiply the seeds' peak S. docs/methods/proofs.md derives the
//! verdicts.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::encoding::Factors;
use super::frame::Frame;
use super::verdict::Verdict;
use crate::boolean::bits;
use crate::expr::{Function, Side, Terminal};

/// Beyond this many different factors W_g in one case, the triangle inequality replaces trying
/// all of their signs.
const MAX_SIGNS: usize = 10;

/// The spectrum of one XOR of seeds f.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Factor {
    Seeds {
        /// Their numbers; none gives the zero function.
        seeds: Vec<usize>,
        /// In the inner encoding the spectrum is read at `(a, 0)` or at `(a, 1)`.
        last: Option<bool>,
    },
    /// Of halves from both sides, or of none: no spectrum of whole seeds gives it.
    Halves(Vec<Terminal>),
}

/// One summand of a case.
#[derive(Clone, Debug)]
pub(super) struct Term {
    /// A small fraction over a power of two, so it is exact.
    pub coefficient: f64,
    pub f: Factor,
    /// The seeds g whose XOR gives the second factor, in the two-sided encoding.
    pub g: Option<Vec<usize>>,
}

pub(super) struct Spectrum {
    pub factors: Factors,
    /// The terms of `W_F(.., b)`, by `b`.
    pub cases: Vec<Vec<Term>>,
    extra_vars: usize,
}

impl Factor {
    /// The whole seeds that it is the XOR of.
    pub(super) fn whole_seeds(&self) -> &[usize] {
        match self {
            Self::Seeds { seeds, .. } => seeds,
            Self::Halves(_) => &[],
        }
    }

    /// Whether it is 0 at `a = 0` once that XOR is balanced.
    fn vanishes_by_balance(&self) -> bool {
        matches!(self, Self::Seeds { seeds, last: None | Some(false) } if !seeds.is_empty())
    }
}

fn numbers(terminals: &[Terminal], side: Side) -> Vec<usize> {
    let seeds = terminals.iter().filter_map(Terminal::seed);
    seeds.filter(|seed| seed.side == side).map(|seed| seed.index).collect()
}

/// The spectrum of an XOR of halves, in terms of whole seeds where that is possible.
fn terms_of_halves(halves: Vec<Terminal>, coefficient: f64) -> Vec<Term> {
    let mut sides = halves.iter().map(|half| matches!(half, Terminal::Half(_, true)));
    let Ok(high) = sides.all_equal_value() else {
        return vec![Term { coefficient, f: Factor::Halves(halves), g: None }];
    };
    // W_f(a, 0) and W_f(a, 1) are the sum and the difference of the halves' spectra.
    let terms = [false, true].map(|last| Term {
        coefficient: if high && last { -coefficient / 2.0 } else { coefficient / 2.0 },
        f: Factor::Seeds { seeds: numbers(&halves, Side::F), last: Some(last) },
        g: None,
    });
    terms.into()
}

/// `coefficient` times the spectrum of the XOR of the selected terminals.
fn terms_of(selected: Vec<Terminal>, coefficient: f64, factors: Factors) -> Vec<Term> {
    let f = Factor::Seeds { seeds: numbers(&selected, Side::F), last: None };
    match factors {
        Factors::Seeds => vec![Term { coefficient, f, g: None }],
        Factors::TwoSides => vec![Term { coefficient, f, g: Some(numbers(&selected, Side::G)) }],
        Factors::Halves => terms_of_halves(selected, coefficient),
    }
}

/// One case, from the values `W_C(u, b)` for all `u`. Like terms are collected.
fn case(values: &[i32], terminals: &[Terminal], factors: Factors) -> Vec<Term> {
    let mut sums = BTreeMap::new();
    for (selection, &value) in values.iter().enumerate().filter(|(_, value)| **value != 0) {
        let selected = bits(selection as u64).map(|var| terminals[var].clone()).collect();
        for term in terms_of(selected, f64::from(value) / values.len() as f64, factors) {
            *sums.entry((term.f, term.g)).or_insert(0.0) += term.coefficient;
        }
    }
    let terms = sums.into_iter().map(|((f, g), coefficient)| Term { coefficient, f, g });
    terms
        .filter(|term| term.coefficient != 0.0)
        .sorted_by_key(|term| term.f.whole_seeds().len())
        .collect()
}

/// The gain of a case if the factors W_g at the set bits of `signs` are negative.
fn gain_with_signs(terms: &[Term], g_factors: &[&Option<Vec<usize>>], signs: usize) -> f64 {
    let mut by_factor: BTreeMap<&Factor, f64> = BTreeMap::new();
    for term in terms {
        let is_negative = bits(signs as u64).any(|at| *g_factors[at] == term.g);
        *by_factor.entry(&term.f).or_default() +=
            if is_negative { -term.coefficient } else { term.coefficient };
    }
    by_factor.values().map(|sum| sum.abs()).sum()
}

fn gain_of_case(terms: &[Term]) -> f64 {
    let g_factors = terms.iter().map(|term| &term.g).unique().collect_vec();
    if g_factors.len() > MAX_SIGNS {
        return terms.iter().map(|term| term.coefficient.abs()).sum();
    }
    // A bent function's Walsh values differ only in sign, and negating all changes nothing.
    let all_signs = 0..1 << g_factors.len().saturating_sub(1);
    all_signs.map(|signs| gain_with_signs(terms, &g_factors, signs)).fold(0.0, f64::max)
}

impl Spectrum {
    /// `function` is over seed terminals and then all variables of the frame.
    pub(super) fn of(function: &Function, frame: &Frame, factors: Factors) -> Self {
        let seeded = function.terminals.len() - frame.variables.len();
        let values = function.table.walsh_spectrum();
        let cases =
            values.chunks(1 << seeded).map(|values| case(values, &function.terminals, factors));
        Self { factors, cases: cases.collect(), extra_vars: frame.extra_vars() }
    }

    fn terms(&self) -> impl Iterator<Item = &Term> {
        self.cases.iter().flatten()
    }

    /// The most by which the spectrum can multiply S (and a bent g's magnitude), if every factor
    /// is bounded as the seeds are.
    pub(super) fn gain(&self) -> f64 {
        self.cases.iter().map(|terms| gain_of_case(terms)).fold(0.0, f64::max)
    }

    /// Whether every factor is the spectrum of an XOR of one or more whole seeds.
    pub(super) fn is_bounded(&self) -> bool {
        self.terms().all(|term| {
            !term.f.whole_seeds().is_empty() && term.g.as_ref().is_none_or(|g| !g.is_empty())
        })
    }

    /// Whether `W_F(0)` is made only of values that balance makes zero.
    pub(super) fn is_balanced(&self) -> bool {
        self.cases[0].iter().all(|term| term.f.vanishes_by_balance())
    }

    /// Whether the gain is `2^(k/2)`, the least that Parseval's identity allows.
    pub(super) fn has_least_gain(&self) -> bool {
        self.is_bounded()
            && self.extra_vars.is_multiple_of(2)
            && self.gain() == f64::from(1 << (self.extra_vars / 2))
    }

    /// The XORs of several seeds of one side that occur.
    pub(super) fn sums(&self, side: Side) -> Vec<&[usize]> {
        let seeds = self.terms().map(|term| match side {
            Side::F => term.f.whole_seeds(),
            Side::G => term.g.as_deref().unwrap_or_default(),
        });
        seeds.filter(|seeds| seeds.len() > 1).sorted().dedup().collect()
    }

    pub(super) fn has_sums(&self) -> bool {
        !self.sums(Side::F).is_empty() || !self.sums(Side::G).is_empty()
    }

    /// The largest g such that F is (m + g)-resilient whenever the seeds and their XORs that occur
    /// are m-resilient. Each factor is 0 until its mask has m + 1 ones, and a case adds the ones of
    /// its `b`. A term without any seed is not 0 at the mask 0, so then no g holds for every m.
    pub(super) fn resiliency_gain(&self) -> Option<usize> {
        if self.factors == Factors::Halves {
            return None;
        }
        let gains = self.cases.iter().enumerate().flat_map(|(b, terms)| {
            terms.iter().map(move |term| {
                let sides = [term.f.whole_seeds(), term.g.as_deref().unwrap_or_default()];
                let factors = sides.iter().filter(|seeds| !seeds.is_empty()).count();
                Some(b.count_ones() as usize + factors.checked_sub(1)?)
            })
        });
        gains.min().flatten()
    }

    /// The verdict, if the spectrum alone gives one.
    pub(super) fn verdict(&self) -> Option<Verdict> {
        if !self.is_balanced() || !self.has_least_gain() {
            return None;
        }
        Some(if self.has_sums() { Verdict::Conditional } else { Verdict::General })
    }
}
