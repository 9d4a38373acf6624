//! Conditions and scores: arithmetic over the table of properties.
//!
//! A text is parsed once, into a tree whose leaves point into the table. Evaluating that computes
//! only the properties that it reaches, so `if(balanced, nonlinearity, 0)` needs no transform for
//! an unbalanced function. The crates for expressions that we know evaluate all variables first,
//! or give errors no place, so the language is our own.

mod demand;
mod names;
mod parser;
mod term;
mod token;

pub(crate) use demand::Demand;
pub(crate) use term::Call;
pub(super) use token::split_at_commas;

use std::panic::AssertUnwindSafe;

use super::function::Measured;
use super::property::{Cost, Measurable, Property, greatest_cost, limits_passed};
use super::value::Value;
use crate::error::Result;
use term::{Callback, Term};

/// Up to here, a float holds every whole number.
const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// A number that is computed from properties.
pub(crate) struct Score<M: 'static = Measured> {
    text: String,
    term: Term<M>,
    /// Those that it names, each once.
    properties: Vec<&'static Property<M>>,
}

impl<M: Measurable> Score<M> {
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let parser::Parsed { term, properties } =
            parser::parse(text).map_err(|mistake| mistake.shown_in(text))?;
        Ok(Self { text: text.trim().to_owned(), term, properties })
    }

    /// The user's own code, under a name.
    pub(crate) fn calling(name: &str, call: Call<M>) -> Self {
        Self::of_callback(name, Callback { is_flag: false, call: AssertUnwindSafe(call) })
    }

    fn of_callback(name: &str, callback: Callback<M>) -> Self {
        Self { text: name.to_owned(), term: Term::Call(callback), properties: Vec::new() }
    }

    pub(crate) fn cost(&self) -> Cost {
        match self.term {
            Term::Call(_) => Cost::Heavy,
            _ => greatest_cost(&self.properties),
        }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn properties(&self) -> &[&'static Property<M>] {
        &self.properties
    }

    pub(crate) fn is_flag(&self) -> bool {
        self.term.is_flag()
    }

    /// `None` if it needs a property that is undefined, or divides by 0.
    #[inline]
    pub(crate) fn number(&self, subject: &M) -> Option<f64> {
        self.term.number(subject)
    }

    pub(crate) fn value(&self, subject: &M) -> Value {
        match self.number(subject) {
            None => Value::Undefined,
            Some(number) if self.is_flag() => Value::Flag(number != 0.0),
            Some(number) if number.fract() == 0.0 && number.abs() <= EXACT => {
                Value::Integer(number as i128)
            }
            Some(number) => Value::Real(number),
        }
    }
}

/// A score that is yes or no.
pub(crate) struct Condition<M: 'static = Measured>(Score<M>);

impl<M: Measurable> Condition<M> {
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let score = Score::parse(text)?;
        if !score.is_flag() {
            return Err(token::Mistake::no_condition(0..text.len(), text).shown_in(text));
        }
        Ok(Self(score))
    }

    pub(crate) fn text(&self) -> &str {
        self.0.text()
    }

    /// The user's own code, under a name. It gives 0 for no.
    pub(crate) fn calling(name: &str, call: Call<M>) -> Self {
        Self(Score::of_callback(name, Callback { is_flag: true, call: AssertUnwindSafe(call) }))
    }

    pub(crate) fn properties(&self) -> &[&'static Property<M>] {
        &self.0.properties
    }

    pub(crate) fn cost(&self) -> Cost {
        self.0.cost()
    }

    /// Why it is undefined, as far as limits are the cause.
    pub(crate) fn limits_passed(&self, subject: &M) -> Vec<String> {
        limits_passed(&self.0.properties, subject)
    }

    /// `None` if that is undefined.
    #[inline]
    pub(crate) fn holds(&self, subject: &M) -> Option<bool> {
        self.0.number(subject).map(|number| number != 0.0)
    }
}

impl Condition {
    /// What it plainly demands of single properties, for functions of this size.
    pub(crate) fn demands(&self, vars: usize) -> Vec<Demand> {
        self.0.term.demands(vars)
    }
}

#[cfg(test)]
mod tests;
