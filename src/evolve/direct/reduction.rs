//! The Walsh peak of a polynomial, from transforms far smaller than its own.
//!
//! An invertible affine change of the variables only reorders the spectrum. Such changes split off
//! products `x y` and variables that occur alone or not at all, whose spectra are known. What is
//! left falls into parts with no variable in common, and the spectrum is the product of theirs.

use rustc_hash::FxHashMap;

use super::polynomial::Polynomial;
use crate::boolean::kernel::{self, Aligned, Peak, PeakFinder};
use crate::boolean::{anf, bits, word_count};
use crate::evolve::fitness::imbalance;

/// The memory of parts is emptied when its keys hold this many monomials.
const MAX_REMEMBERED: usize = 1 << 21;

/// What is known of one part, apart from its linear terms.
#[derive(Default)]
struct Part {
    peak: Option<Peak>,
    /// For some linear terms, the distance from balance.
    imbalances: smallvec::SmallVec<[(u32, u32); 4]>,
}

pub(super) struct Reducer {
    vars: usize,
    numbers: FxHashMap<Box<[u32]>, usize>,
    parts: Vec<Part>,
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
        let (a, b) = (self.partners[x % 32] & !both, self.partners[y % 32] & !both);
        let when = |set: u32, var: usize| (set >> var & 1).wrapping_neg();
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
            self.linear ^= others & (self.linear >> x & 1).wrapping_neg();
        }
    }

    /// The variables that products link with the lowest of `open`.
    #[inline(always)]
    fn linked(&self, open: u32) -> u32 {
        let (mut part, mut seen) = (open & open.wrapping_neg(), 0);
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
            parts: Vec::new(),
            remembered: 0,
            monomials: Vec::new(),
            table: Aligned::default(),
            tabled: None,
        }
    }

    #[inline(always)]
    fn number(&mut self, polynomial: &Polynomial, part: u32) -> usize {
        polynomial.products(part, &mut self.monomials);
        self.numbers.get(&self.monomials[..]).copied().unwrap_or_else(|| {
            self.remembered += self.monomials.len() + 16;
            self.numbers.insert(self.monomials[..].into(), self.parts.len());
            self.parts.push(Part::default());
            self.parts.len() - 1
        })
    }

    /// Puts the part's truth table, over its own variables, into `self.table`.
    #[inline(always)]
    fn tabulate(&mut self, polynomial: &Polynomial, part: u32, number: usize) {
        let vars = part.count_ones() as usize;
        polynomial.products(part, &mut self.monomials);
        self.monomials.extend(bits((polynomial.linear & part).into()).map(|var| 1 << var));
        self.table.reserve(word_count(vars));
        let words = &mut self.table[..word_count(vars)];
        words.fill(0);
        for &monomial in &self.monomials {
            let row = bits(monomial.into())
                .fold(0, |row, var| row | 1 << (part & ((1 << var) - 1)).count_ones());
            words[row >> 6] |= 1 << (row & 63);
        }
        anf::mobius(words, vars);
        self.tabled = Some(number);
    }

    /// The peak of a balanced function, or else its distance from balance.
    pub(super) fn peak_if_balanced(
        &mut self,
        polynomial: &mut Polynomial,
        peaks: &mut PeakFinder,
    ) -> Result<Peak, u32> {
        if self.remembered > MAX_REMEMBERED {
            *self = Self::new(self.vars);
        }
        fearless_simd::dispatch!(kernel::level(), _ => self.reduce(polynomial, peaks))
    }

    #[inline(always)]
    fn reduce(&mut self, polynomial: &mut Polynomial, peaks: &mut PeakFinder) -> Result<Peak, u32> {
        let outer = polynomial
            .higher
            .iter()
            .fold((1u32 << self.vars) - 1, |outer, monomial| outer & !monomial);
        let mut products = 0;
        for x in bits(outer.into()) {
            // Splitting gives new partners only to variables that still have some.
            if let Some(y) = bits((polynomial.partners[x % 32] & outer).into()).next() {
                polynomial.split_product(x, y);
                products += 1;
            }
        }
        polynomial.separate_factors(outer);
        let used = polynomial
            .partners
            .iter()
            .fold(!outer & ((1 << self.vars) - 1), |used, partners| used | partners);
        let idle = self.vars as u32 - used.count_ones() - 2 * products;

        let mut parts = smallvec::SmallVec::<[(u32, usize); 8]>::new();
        let mut open = used;
        while open != 0 {
            let part = polynomial.linked(open);
            parts.push((part, self.number(polynomial, part)));
            open &= !part;
        }
        parts.sort_unstable_by_key(|(part, _)| part.count_ones());

        // |W(0)| is a product too, and a variable that occurs alone makes it zero.
        let mut sum = if polynomial.linear & !used == 0 { 1u32 << (products + idle) } else { 0 };
        for &(part, number) in &parts {
            if sum == 0 {
                break;
            }
            let linear = polynomial.linear & part;
            let known = self.parts[number]
                .imbalances
                .iter()
                .find(|(terms, _)| *terms == linear)
                .map(|&(_, distance)| distance);
            sum *= 2 * match known {
                Some(distance) => distance,
                None => {
                    self.tabulate(polynomial, part, number);
                    let (distance, imbalances) = (
                        imbalance(&self.table, part.count_ones() as usize),
                        &mut self.parts[number].imbalances,
                    );
                    imbalances.truncate(15);
                    imbalances.insert(0, (linear, distance));
                    distance
                }
            };
        }
        if sum != 0 {
            return Err(sum / 2);
        }
        let mut whole = Peak { magnitude: 1 << (products + idle), count: 1 << (2 * products) };
        for &(part, number) in parts.iter().rev() {
            let peak = match self.parts[number].peak {
                Some(peak) => peak,
                None => {
                    if self.tabled != Some(number) {
                        self.tabulate(polynomial, part, number);
                    }
                    *self.parts[number]
                        .peak
                        .insert(peaks.peak(&self.table, part.count_ones() as usize))
                }
            };
            whole = Peak {
                magnitude: whole.magnitude * peak.magnitude,
                count: whole.count * peak.count,
            };
        }
        Ok(whole)
    }
}
