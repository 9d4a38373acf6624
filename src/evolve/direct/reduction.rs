//! The Walsh peak of a polynomial, from transforms far smaller than its own.
//!
//! An invertible affine change of the variables only reorders the spectrum. Such changes split off
//! products `x y` and variables that occur alone or not at all, whose spectra are known. What is
//! left falls into parts with no variable in common, and the spectrum is the product of theirs.

use fearless_simd::dispatch;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::polynomial::{Polynomial, rank};
use crate::boolean::kernel::{self, Aligned, Peak, PeakFinder};
use crate::boolean::{anf, bits, word_count};
use crate::evolve::objective::imbalance;

/// The memory of parts is emptied when its keys hold this many monomials.
const MAX_REMEMBERED: usize = 1 << 21;

/// How many choices of linear terms are remembered for each part.
const MAX_IMBALANCES: usize = 16;

/// All that the fitness needs to know of a function.
pub(super) enum Measure {
    Balanced(Peak),
    /// So many values would have to change.
    Unbalanced {
        distance: u32,
    },
}

/// A part's distance from balance, with these linear terms added.
#[derive(Clone, Copy)]
struct Imbalance {
    linear: u32,
    distance: u32,
}

/// What is known of one set of products. Linear terms only reorder its spectrum.
#[derive(Default)]
struct Known {
    peak: Option<Peak>,
    /// The latest first.
    imbalances: SmallVec<[Imbalance; 4]>,
}

/// A part of the polynomial at hand.
#[derive(Clone, Copy)]
struct Part {
    /// The mask of its variables.
    vars: u32,
    /// Where it is in the reducer's memory.
    number: usize,
}

/// What is left of a polynomial once the known spectra are split off.
struct Split {
    /// How many products `x y` were split off.
    products: u32,
    /// The variables that still occur in a product.
    used: u32,
    /// How many others there are, which occur alone or not at all.
    idle: u32,
}

/// All ones if `var` is in the set, and else zero.
#[inline(always)]
fn when(set: u32, var: usize) -> u32 {
    (set >> var & 1).wrapping_neg()
}

/// Measures polynomials, and remembers their parts, most of which a child shares with a parent.
pub(super) struct Reducer {
    vars: usize,
    /// From a part's products to its place in `known`.
    numbers: FxHashMap<Box<[u32]>, usize>,
    known: Vec<Known>,
    /// The size of the keys together.
    remembered: usize,
    monomials: Vec<u32>,
    table: Aligned<u64>,
    /// The part that `table` holds, with any linear terms.
    tabled: Option<usize>,
}

impl Polynomial {
    /// With A and B affine in the other variables, `xy + xA + yB` is `(x + B)(y + A) + AB`.
    /// This leaves `AB` of it.
    #[inline(always)]
    fn split_product(&mut self, x: usize, y: usize) {
        let both = 1 << x | 1 << y;
        // Here and below, `% 32` only spares a bounds check.
        let a = self.partners[x % 32] & !both;
        let b = self.partners[y % 32] & !both;
        self.linear =
            (self.linear ^ (a & b) ^ (a & when(self.linear, y)) ^ (b & when(self.linear, x)))
                & !both;
        for (var, partners) in self.partners.iter_mut().enumerate() {
            *partners =
                (*partners ^ (b & when(a, var)) ^ (a & when(b, var))) & !both & !when(both, var);
        }
    }

    /// Makes the factors of the `outer` variables independent: `xL + y(L + M)` is `(x + y)L + yM`.
    #[inline(always)]
    fn separate_factors(&mut self, outer: u32) {
        for x in bits(outer.into()) {
            let factor = self.partners[x % 32];
            if factor == 0 {
                continue;
            }
            let others = self.partners[factor.trailing_zeros() as usize % 32] & outer & !(1 << x);
            bits(others.into()).for_each(|y| self.partners[y % 32] ^= factor);
            bits(factor.into()).for_each(|var| self.partners[var % 32] ^= others);
            self.linear ^= others & when(self.linear, x);
        }
    }

    /// Splits off all that can go among the *outer* variables, those in no product of three.
    #[inline(always)]
    fn split(&mut self, vars: usize) -> Split {
        let all = (1u32 << vars) - 1;
        let outer = self.higher.iter().fold(all, |outer, monomial| outer & !monomial);
        let mut products = 0;
        for x in bits(outer.into()) {
            // Splitting gives new partners only to variables that still have some.
            if let Some(y) = bits((self.partners[x % 32] & outer).into()).next() {
                self.split_product(x, y);
                products += 1;
            }
        }
        self.separate_factors(outer);
        let used = self.partners.iter().fold(all & !outer, |used, partners| used | partners);
        Split { products, used, idle: vars as u32 - used.count_ones() - 2 * products }
    }

    /// The variables that products link with the lowest of `open`.
    #[inline(always)]
    fn linked(&self, open: u32) -> u32 {
        let mut part = open & open.wrapping_neg();
        let mut seen = 0;
        while part != seen {
            let new = part ^ seen;
            seen = part;
            part = bits(new.into()).fold(part, |part, var| part | self.partners[var % 32]);
            part = self.higher.iter().fold(part, |part, &monomial| {
                part | if monomial & part != 0 { monomial } else { 0 }
            });
        }
        part
    }

    /// The products within `part`.
    #[inline(always)]
    fn products(&self, part: u32, monomials: &mut Vec<u32>) {
        monomials.clear();
        monomials.extend(self.higher.iter().filter(|&monomial| monomial & part != 0));
        for var in bits(part.into()) {
            monomials.extend(
                bits((self.partners[var % 32] >> var).into()).map(|above| (1 | 1 << above) << var),
            );
        }
    }
}

impl Reducer {
    pub(super) fn new(vars: usize) -> Self {
        Self {
            vars,
            numbers: FxHashMap::default(),
            known: Vec::new(),
            remembered: 0,
            monomials: Vec::new(),
            table: Aligned::default(),
            tabled: None,
        }
    }

    /// The part over these variables, which gets a place in the memory if it is new.
    #[inline(always)]
    fn part(&mut self, polynomial: &Polynomial, vars: u32) -> Part {
        polynomial.products(vars, &mut self.monomials);
        let number = self.numbers.get(&self.monomials[..]).copied().unwrap_or_else(|| {
            self.remembered += self.monomials.len() + 16;
            self.numbers.insert(self.monomials[..].into(), self.known.len());
            self.known.push(Known::default());
            self.known.len() - 1
        });
        Part { vars, number }
    }

    /// The parts over the `used` variables, smallest first.
    #[inline(always)]
    fn parts(&mut self, polynomial: &Polynomial, mut used: u32) -> SmallVec<[Part; 8]> {
        let mut parts = SmallVec::<[Part; 8]>::new();
        while used != 0 {
            let vars = polynomial.linked(used);
            parts.push(self.part(polynomial, vars));
            used &= !vars;
        }
        parts.sort_unstable_by_key(|part| part.vars.count_ones());
        parts
    }

    /// Puts the part's truth table, over its own variables, into `self.table`.
    #[inline(always)]
    fn tabulate(&mut self, polynomial: &Polynomial, part: Part) {
        let vars = part.vars.count_ones() as usize;
        polynomial.products(part.vars, &mut self.monomials);
        self.monomials.extend(bits((polynomial.linear & part.vars).into()).map(|var| 1 << var));
        self.table.reserve(word_count(vars));
        let words = &mut self.table[..word_count(vars)];
        words.fill(0);
        for &monomial in &self.monomials {
            let row = bits(monomial.into()).fold(0, |row, var| row | 1 << rank(part.vars, var));
            words[row >> 6] |= 1 << (row & 63);
        }
        anf::mobius(words, vars);
        self.tabled = Some(part.number);
    }

    #[inline(always)]
    fn imbalance_of(&mut self, polynomial: &Polynomial, part: Part) -> u32 {
        let linear = polynomial.linear & part.vars;
        let mut remembered = self.known[part.number].imbalances.iter();
        if let Some(known) = remembered.find(|known| known.linear == linear) {
            return known.distance;
        }
        self.tabulate(polynomial, part);
        let distance = imbalance(&self.table, part.vars.count_ones() as usize);
        let remembered = &mut self.known[part.number].imbalances;
        remembered.truncate(MAX_IMBALANCES - 1);
        remembered.insert(0, Imbalance { linear, distance });
        distance
    }

    #[inline(always)]
    fn peak_of(&mut self, polynomial: &Polynomial, part: Part, peaks: &mut PeakFinder) -> Peak {
        if let Some(peak) = self.known[part.number].peak {
            return peak;
        }
        if self.tabled != Some(part.number) {
            self.tabulate(polynomial, part);
        }
        *self.known[part.number]
            .peak
            .insert(peaks.peak(&self.table, part.vars.count_ones() as usize))
    }

    /// The polynomial is changed on the way.
    pub(super) fn measure(
        &mut self,
        polynomial: &mut Polynomial,
        peaks: &mut PeakFinder,
    ) -> Measure {
        if self.remembered > MAX_REMEMBERED {
            *self = Self::new(self.vars);
        }
        dispatch!(kernel::level(), _ => self.measure_inline(polynomial, peaks))
    }

    #[inline(always)]
    fn measure_inline(&mut self, polynomial: &mut Polynomial, peaks: &mut PeakFinder) -> Measure {
        let Split { products, used, idle } = polynomial.split(self.vars);
        let parts = self.parts(polynomial, used);

        // |W(0)| is a product too, and a variable that occurs alone makes it zero.
        let mut at_zero =
            if polynomial.linear & !used == 0 { 1u32 << (products + idle) } else { 0 };
        for &part in &parts {
            if at_zero != 0 {
                at_zero *= 2 * self.imbalance_of(polynomial, part);
            }
        }
        if at_zero != 0 {
            return Measure::Unbalanced { distance: at_zero / 2 };
        }
        // Each product and each idle variable doubles the peak; a product has four values at it.
        let mut whole = Peak { magnitude: 1 << (products + idle), count: 1 << (2 * products) };
        for &part in parts.iter().rev() {
            let peak = self.peak_of(polynomial, part, peaks);
            whole.magnitude *= peak.magnitude;
            whole.count *= peak.count;
        }
        Measure::Balanced(whole)
    }
}
