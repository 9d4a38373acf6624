//! The sentences of a lemma, in any notation.

use itertools::Itertools;

use super::further;
use super::notation::{Case, Notation, Sign};
use super::plain::Plain;
use crate::boolean::TruthTable;
use crate::construct::construction::Construction;
use crate::construct::dobbertin::Match;
use crate::construct::duality::Duality;
use crate::construct::encoding::Factors;
use crate::construct::spectrum::{Factor, Spectrum, Term};
use crate::construct::verdict::Verdict;
use crate::construct::witness::Witness;
use crate::expr::write::latex;
use crate::expr::{Seed, Side, Terminal};

/// A lemma shows this many cases, and this many terms of each.
const MAX_CASES: usize = 32;
const MAX_TERMS: usize = 32;

/// What an encoding's argument finds for one construction.
pub(in crate::construct) enum Grounds {
    Spectrum(Spectrum),
    /// `None` if the theorem is not seen to apply.
    Dobbertin(Option<Match>),
}

impl Grounds {
    /// The verdict, if these grounds prove one.
    pub(in crate::construct) fn verdict(&self) -> Option<Verdict> {
        match self {
            Self::Spectrum(spectrum) => spectrum.verdict(),
            Self::Dobbertin(found) => found.as_ref().map(|_| Verdict::General),
        }
    }

    pub(in crate::construct) fn spectrum(&self) -> Option<&Spectrum> {
        match self {
            Self::Spectrum(spectrum) => Some(spectrum),
            Self::Dobbertin(_) => None,
        }
    }
}

/// All that is known of a construction.
pub(in crate::construct) struct Lemma<'a> {
    pub construction: &'a Construction,
    pub grounds: &'a Grounds,
    pub duality: &'a Duality,
    pub verdict: Verdict,
    pub witness: Option<&'a Witness>,
}

impl Lemma<'_> {
    pub(in crate::construct) fn written_in(&self, notation: &dyn Notation) -> String {
        let writer = Writer { notation };
        let Construction { expr, frame } = self.construction;
        let claims = match self.grounds {
            Grounds::Spectrum(spectrum) => {
                writer.by_spectrum(self.construction, spectrum, self.duality)
            }
            Grounds::Dobbertin(found) => {
                found.iter().flat_map(|each| writer.by_dobbertin(each)).collect()
            }
        };
        let setting = writer.setting(self.grounds, &frame.variables);
        let mut lines =
            vec![format!("Let {},", notation.math(&format!("F = {}", notation.formula(expr))))];
        if claims.is_empty() {
            lines.extend([
                format!("where {setting}."),
                "No catalogued theorem covers it.".to_owned(),
            ]);
        } else {
            lines.push(format!("where {setting}. Then"));
            lines.extend(claims);
        }
        lines.extend(self.witness.map(|witness| writer.counterexample(witness)));
        if self.verdict == Verdict::Unknown {
            lines.push(
                "No seeds were found on which it fails, and no proof that it is general."
                    .to_owned(),
            );
        }
        let has_long_hex = self.witness.is_some_and(|witness| witness.seed_vars > 5);
        notation.lemma(&lines, latex::is_long(expr) || has_long_hex)
    }
}

/// A number over a power of two, as a whole number or a fraction.
fn fraction(value: f64) -> String {
    let mut denominators = (0..40).map(|power| (1u64 << power) as f64);
    match denominators.find(|denominator| (value * denominator).fract() == 0.0) {
        Some(denominator) if denominator > 1.0 => {
            format!("({}/{denominator})", value * denominator)
        }
        _ => value.to_string(),
    }
}

/// The values of `variables` variables at the point `b`.
fn case_condition(b: usize, variables: usize) -> String {
    format!("b = ({})", (0..variables).map(|var| b >> var & 1).join(", "))
}

/// Puts sentences together in one notation.
struct Writer<'a> {
    notation: &'a dyn Notation,
}

/// What one factor of a product is, which decides how a number is put in front of it.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Letter,
    Digit,
}

impl Writer<'_> {
    /// Each of some small formulas, within a sentence.
    fn math<const N: usize>(&self, formulas: [&str; N]) -> [String; N] {
        formulas.map(|formula| self.notation.math(formula))
    }

    fn seeds(&self, side: Side, numbers: &[usize]) -> Vec<String> {
        numbers
            .iter()
            .map(|&index| self.notation.terminal(&Terminal::Seed(Seed { side, index })))
            .collect()
    }

    fn walsh_of_f(&self) -> String {
        self.notation.walsh(&["F".to_owned()])
    }

    /// `factor` times the rest; a factor of 1 is left out.
    fn scaled(&self, factor: f64, rest: &str, start: Start) -> String {
        match start {
            _ if factor == 1.0 => rest.to_owned(),
            Start::Letter => format!("{} {rest}", fraction(factor)),
            Start::Digit => {
                format!("{} {} {rest}", fraction(factor), self.notation.sign(Sign::Times))
            }
        }
    }

    /// What the letters stand for.
    fn setting(&self, grounds: &Grounds, variables: &[Terminal]) -> String {
        let [a, b, c, f, g, m, n, x, y, fewer] =
            self.math(["a", "b", "c", "f", "g", "m", "n", "x", "y", "n-1"]);
        let seeds = match grounds.spectrum().map(|spectrum| spectrum.factors) {
            Some(Factors::Seeds) => format!("the seeds have {n} variables, with mask {a}"),
            Some(Factors::TwoSides) => format!(
                "the seeds {f} have {n} variables, with mask {a}, the seeds {g} have {m} others, \
                 with mask {c}"
            ),
            Some(Factors::Halves) => {
                format!("the seeds have {n} variables, with mask {a} on the first {fewer}")
            }
            None => format!("{x} and {y} have {m} bits each"),
        };
        if variables.is_empty() {
            return seeds;
        }
        // Each name is mathematics of its own, so that a line can end between two.
        let mut names =
            variables.iter().map(|each| self.notation.math(&self.notation.terminal(each)));
        format!("{seeds}, and {b} is the mask on ({})", names.join(", "))
    }

    /// A term without its sign.
    fn term(&self, term: &Term) -> String {
        let notation = self.notation;
        let g = match term.g.as_deref() {
            None => String::new(),
            Some([]) => " 2^m [c = 0]".to_owned(),
            Some(seeds) => format!(" {}(c)", notation.walsh(&self.seeds(Side::G, seeds))),
        };
        let factor = term.coefficient.abs();
        match &term.f {
            Factor::Seeds { seeds, .. } if seeds.is_empty() => {
                self.scaled(factor, &format!("2^n [a = 0]{g}"), Start::Digit)
            }
            Factor::Halves(halves) if halves.is_empty() => self.scaled(
                factor,
                &format!("{} [a = 0]{g}", notation.power_of_two("n-1")),
                Start::Digit,
            ),
            Factor::Seeds { seeds, last } => {
                let last = last.map_or(String::new(), |last| format!(", {}", u8::from(last)));
                let walsh = notation.walsh(&self.seeds(Side::F, seeds));
                self.scaled(factor, &format!("{walsh}(a{last}){g}"), Start::Letter)
            }
            Factor::Halves(halves) => {
                let halves = halves.iter().map(|half| notation.terminal(half)).collect_vec();
                self.scaled(factor, &format!("{}(a){g}", notation.walsh(&halves)), Start::Letter)
            }
        }
    }

    fn sum(&self, terms: &[Term]) -> String {
        let Some(first) = terms.first() else { return "0".to_owned() };
        let mut sum = if first.coefficient < 0.0 { "-" } else { "" }.to_owned() + &self.term(first);
        for term in terms.iter().take(MAX_TERMS).skip(1) {
            sum +=
                &format!(" {} {}", if term.coefficient < 0.0 { '-' } else { '+' }, self.term(term));
        }
        if terms.len() > MAX_TERMS {
            sum += &format!(" + {}", self.notation.sign(Sign::Dots));
        }
        sum
    }

    /// The formula for F's spectrum.
    fn cases(&self, spectrum: &Spectrum, variables: usize) -> String {
        let c = if spectrum.factors == Factors::TwoSides { ", c" } else { "" };
        let b = if variables > 0 { ", b" } else { "" };
        let cases = spectrum.cases.iter().enumerate().take(MAX_CASES).map(|(b, terms)| {
            let condition = case_condition(b, variables);
            let length = Writer { notation: &Plain }.sum(terms).len() + condition.len();
            Case { value: self.sum(terms), condition, length }
        });
        self.notation.cases(&format!("{}(a{c}{b})", self.walsh_of_f()), &cases.collect_vec())
    }

    /// "the seeds and f0 XOR f1": all functions of one side that the bound makes demands of.
    fn demanded(&self, spectrum: &Spectrum, side: Side) -> String {
        let [f, g] = self.math(["f", "g"]);
        let seeds = match side {
            Side::F if spectrum.factors != Factors::TwoSides => "the seeds".to_owned(),
            Side::F => format!("the seeds {f}"),
            Side::G => format!("the seeds {g}"),
        };
        let sums = spectrum.sums(side).into_iter();
        let sums = sums.map(|sum| self.notation.math(&self.notation.xor(&self.seeds(side, sum))));
        [seeds].into_iter().chain(sums).join(" and ")
    }

    /// The least nonlinearity of F that follows from the gain.
    fn bound(&self, spectrum: &Spectrum, extra_vars: usize) -> String {
        let notation = self.notation;
        let two_sided = spectrum.factors == Factors::TwoSides;
        let size = if two_sided { "n+m" } else { "n" };
        let half_of_rows = match extra_vars as isize - 1 {
            0 if two_sided => notation.power_of_two(size),
            0 => "2^n".to_owned(),
            offset => notation.power_of_two(&format!("{size}{offset:+}")),
        };
        let loss = if two_sided {
            let peak = format!("{} S", notation.power_of_two("m/2"));
            self.scaled(spectrum.gain() / 2.0, &peak, Start::Digit)
        } else {
            self.scaled(spectrum.gain() / 2.0, "S", Start::Letter)
        };
        let [nl, at_least] = [Sign::Nonlinearity, Sign::AtLeast].map(|sign| notation.sign(sign));
        format!("{nl}(F) {at_least} {half_of_rows} - {loss}")
    }

    /// What can be said of F if the seeds are bent.
    fn if_bent(&self, spectrum: &Spectrum) -> String {
        let notation = self.notation;
        if spectrum.has_least_gain() {
            return format!("{} is bent", notation.math("F"));
        }
        let two_sided = spectrum.factors == Factors::TwoSides;
        let peak = notation.power_of_two(if two_sided { "(n+m)/2" } else { "n/2" });
        let [at_most, times] = [Sign::AtMost, Sign::Times].map(|sign| notation.sign(sign));
        let gain = fraction(spectrum.gain());
        notation.math(&format!("|{}| {at_most} {gain} {times} {peak}", self.walsh_of_f()))
    }

    /// What a spectrum whose factors are all bounded gives.
    fn consequences(&self, spectrum: &Spectrum, extra_vars: usize) -> [String; 3] {
        let [big_f, n, s, bound] = self.math(["F", "n", "S", &self.bound(spectrum, extra_vars)]);
        let seeds = self.demanded(spectrum, Side::F);
        let bent = match spectrum.factors {
            Factors::TwoSides => format!(", and {} are bent", self.demanded(spectrum, Side::G)),
            Factors::Seeds | Factors::Halves => String::new(),
        };
        let balanced = if spectrum.is_balanced() {
            format!("{big_f} is balanced and ")
        } else {
            String::new()
        };
        [
            format!(
                "Suppose that {seeds} are balanced with Walsh values of magnitude at most \
                 {s}{bent}."
            ),
            format!("Then, for every {n}, {balanced}{bound}."),
            format!("If instead {seeds} are bent, then {}.", self.if_bent(spectrum)),
        ]
    }

    fn by_spectrum(
        &self,
        Construction { frame, .. }: &Construction,
        spectrum: &Spectrum,
        duality: &Duality,
    ) -> Vec<String> {
        const NO_GAIN: &str = "Not every term is the spectrum of whole seeds, so this gives no \
            gain, for balanced seeds or bent ones.";
        const ODD: &str = "With an odd number of additional variables, no construction is general.";
        let mut lines = vec![self.cases(spectrum, frame.variables.len())];
        if spectrum.cases.len() > MAX_CASES {
            let b = self.notation.math("b");
            lines.push(format!("and so on, for {} values of {b} in all.", spectrum.cases.len()));
        }
        if spectrum.is_bounded() {
            lines.extend(self.consequences(spectrum, frame.extra_vars()));
        } else {
            lines.push(NO_GAIN.to_owned());
        }
        lines.extend(further::on_duality(duality, self.notation));
        lines.extend(further::on_resiliency(spectrum, self.notation));
        // That is proved for whole seeds of one side only.
        if spectrum.factors == Factors::Seeds && frame.extra_vars() % 2 == 1 {
            lines.push(ODD.to_owned());
        }
        lines
    }

    fn by_dobbertin(&self, Match { seed, w, u }: &Match) -> [String; 3] {
        let notation = self.notation;
        let [either, differs, dot, nl] =
            [Sign::PlusOrMinus, Sign::NotEqual, Sign::InnerProduct, Sign::Nonlinearity]
                .map(|sign| notation.sign(sign));
        let seed = self.seeds(Side::F, &[*seed]);
        let walsh = notation.walsh(&seed);
        let seed = &seed[0];
        let cases = [
            Case { value: format!("{either}{walsh}(0)"), condition: "a = 0".to_owned(), length: 0 },
            Case {
                value: format!("{either}2^m {either}{walsh}(a)"),
                condition: format!("a {differs} 0"),
                length: 0,
            },
        ];
        let [w_is, u_is, product, nonzero, seed_of_w, nonlinearity] = self.math([
            &format!("w = {}", notation.vector(w)),
            &format!("u = {}", notation.vector(u)),
            &format!("w{dot}u"),
            &format!("u {differs} 0"),
            &format!("{seed}(w)"),
            &format!("{nl}(F) = {} - 2^m + {nl}({seed})", notation.power_of_two("2m-1")),
        ]);
        let [big_f, m, u, zero, seed] = self.math(["F", "m", "u", "u = 0", seed]);
        [
            format!(
                "with {w_is} and {u_is}, {big_f} is {product} plus a function of {u} where \
                 {nonzero}, and {seed_of_w} plus a constant where {zero}. In these coordinates"
            ),
            notation.cases(&format!("{}(a, b)", self.walsh_of_f()), &cases),
            format!(
                "If {seed} is balanced then, for every {m}, {big_f} is balanced and {nonlinearity}."
            ),
        ]
    }

    /// `f0 = e4c9` for each seed of one side.
    fn values(&self, side: Side, tables: &[TruthTable]) -> Vec<String> {
        let names = self.seeds(side, &(0..tables.len()).collect_vec());
        let values = names.iter().zip(tables).map(|(name, table)| {
            format!("{} = {}", self.notation.math(name), self.notation.hex(&table.to_string()))
        });
        values.collect()
    }

    fn counterexample(&self, witness: &Witness) -> String {
        let Witness { seed_vars, nonlinearity, bound, .. } = witness;
        let seeds = [self.values(Side::F, &witness.seeds), self.values(Side::G, &witness.g_seeds)];
        let g_size = witness.g_seeds.first().map(|seed| format!("m = {}", seed.vars()));
        let sizes = [format!("n = {seed_vars}")].into_iter().chain(g_size);
        let fault = if witness.balanced {
            format!("has nonlinearity {nonlinearity}, short of the general bound {bound}")
        } else {
            "is not balanced".to_owned()
        };
        format!(
            "The construction is not general: for {} (in hex, with {}), {} {fault}.",
            seeds.concat().join(", "),
            sizes.map(|size| self.notation.math(&size)).join(" and "),
            self.notation.math("F")
        )
    }
}
