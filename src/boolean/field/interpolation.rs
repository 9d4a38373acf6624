//! From a function's values back to its polynomial over the field.
//!
//! Every function is exactly one polynomial of degree below 2^n. If its values are 0 and 1, the
//! coefficient of `x^(2d)` is the square of that of `x^d`. So the terms whose exponents differ by
//! doubling sum to one trace.

use itertools::Itertools;

use super::arithmetic::Field;
use super::modulus::written;
use crate::boolean::TruthTable;

impl Field {
    /// That of `x^d` is the sum of `f(x) x^(2^n - 1 - d)` over all `x`.
    fn coefficient(&self, f: &TruthTable, exponent: usize) -> usize {
        match self.order() - exponent {
            0 => f.weight() % 2,
            _ if exponent == 0 => f.get(0).into(),
            rest => f.ones().fold(0, |sum, x| sum ^ self.power(x, rest as u64)),
        }
    }

    /// `None` if its coefficient is 0.
    fn term(&self, f: &TruthTable, exponent: usize) -> Option<String> {
        let factor = match self.coefficient(f, exponent) {
            0 => return None,
            1 => None,
            element if element.is_power_of_two() => Some(written(element, 'a')),
            element if self.modulus.is_primitive() => {
                Some(format!("a^{}", self.logarithm(element)))
            }
            element => Some(format!("({})", written(element, 'a'))),
        };
        let power = match exponent {
            0 => "1".to_owned(),
            1 => "x".to_owned(),
            _ => format!("x^{exponent}"),
        };
        Some(factor.into_iter().chain([power]).join("*"))
    }

    /// How often doubling takes to bring the exponent back; `None` if it passes a smaller one.
    fn period_if_least(&self, exponent: usize) -> Option<usize> {
        let doubled = |times: usize| (exponent << times) % self.order();
        let period = (1..self.degree()).find(|&times| doubled(times) <= exponent);
        period.map_or(Some(self.degree()), |times| (doubled(times) == exponent).then_some(times))
    }

    /// The function, which has the field's size, as a sum of powers of `x`.
    pub(crate) fn polynomial_of(&self, f: &TruthTable) -> String {
        sum((0..=self.order()).rev().filter_map(|exponent| self.term(f, exponent)))
    }

    /// The same as a sum of traces.
    pub(crate) fn trace_form_of(&self, f: &TruthTable) -> String {
        let traces = (1..self.order()).rev().filter_map(|exponent| {
            let period = self.period_if_least(exponent)?;
            let term = self.term(f, exponent)?;
            let subfield =
                if period < self.degree() { format!("_1^{period}") } else { String::new() };
            Some(format!("Tr{subfield}({term})"))
        });
        sum(self.term(f, self.order()).into_iter().chain(traces).chain(self.term(f, 0)))
    }
}

fn sum(mut terms: impl Iterator<Item = String>) -> String {
    Some(terms.join(" + ")).filter(|text| !text.is_empty()).unwrap_or_else(|| "0".to_owned())
}
