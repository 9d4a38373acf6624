//! Trace forms, and other polynomials over GF(2^n), in plain text or LaTeX.

mod exponent;
mod parser;
mod tokens;

use super::entry::{Content, Entry};
use super::formula::without_ending;
use super::layout::Layout;
use super::options::Form;
use super::prose;
use super::reader::Reader;
use super::text::{Fault, Text};
use crate::boolean::TruthTable;
use crate::boolean::field::{Field, Modulus};
use crate::error::{Context, Result, bail};
use crate::message::{message, setting};
use crate::sbox::SBox;
use tokens::Symbol;

/// A polynomial as its text has it. Reading it takes the field, which only the reader knows.
pub(super) struct Written {
    pub formula: String,
    /// Its offset in the text.
    pub start: usize,
}

/// Whether a formula is about a field, by its own words or by the form that the user gave.
pub(super) fn is_meant(formula: &str, form: Option<Form>) -> bool {
    let has_trace = formula.contains(['(', '[']) && prose::words(formula).any(tokens::is_trace);
    let is_polynomial = || {
        tokens::of(without_ending(formula)).is_ok_and(|all| {
            all.len() > 1 && all.iter().any(|token| token.symbol == Symbol::Variable)
        })
    };
    let is_candidate = match form {
        Some(Form::Trace) => true,
        Some(Form::Sbox) => has_trace || is_polynomial(),
        None | Some(Form::Formula) => has_trace,
        Some(_) => false,
    };
    is_candidate && !tokens::has_prose(formula)
}

fn modulus_for(reader: &Reader) -> Result<Modulus> {
    let chosen = Modulus::chosen(reader.options.modulus)?;
    match reader.options.vars.or(chosen.map(Modulus::degree)) {
        Some(vars) => Modulus::for_size(vars, chosen),
        None => bail!(
            Input,
            ["this is a polynomial over a field GF(2^n); give its n with ", reader.vars_setting()]
        ),
    }
}

/// The function or S-box with these values.
fn content(values: Vec<u32>, form: Option<Form>) -> Result<Content> {
    let vars = values.len().ilog2() as usize;
    if form == Some(Form::Sbox) {
        return SBox::new(values)?.with_outputs(vars).map(Content::SBox);
    }
    if values.iter().any(|&value| value > 1) {
        let fault = "this polynomial has values other than 0 and 1; for a function put it inside \
            Tr(..), and for an S-box add ";
        bail!(Input, [fault, Form::Sbox.setting()]);
    }
    let table = TruthTable::from_fn(vars, |input| values[input] == 1);
    Ok(Content::Table { table, names: Vec::new() })
}

impl Written {
    /// `field` keeps the field from one polynomial of a text to the next.
    pub(super) fn entry(
        &self,
        text: &Text,
        source: String,
        field: &mut Option<Field>,
        reader: &mut Reader,
    ) -> Result<Entry> {
        let locate = |fault: Fault| text.error(fault.shifted(self.start));
        let formula = without_ending(&self.formula);
        let tokens = tokens::of(formula).map_err(locate)?;
        let modulus = modulus_for(reader).at(&source)?;
        let names_root = tokens.iter().any(|token| token.symbol == Symbol::Root);
        let polynomial = parser::parse(tokens, formula.len(), modulus).map_err(locate)?;
        let which = format!("{}: {}", text.name, modulus.in_words());
        // Without `a`, another modulus only gives the same function in other coordinates.
        if names_root && reader.options.modulus.is_none() {
            reader.suggest(message!(which, "; for another"), setting("modulus"));
        } else if field.is_none() {
            reader.accounts.push(format!("{which}; input bit i is the coefficient of a^i").into());
        }
        if names_root && field.is_none() && !modulus.is_primitive() {
            let warning = "in most papers, α is";
            reader.note(format!("{}: this a is not primitive; {warning}", text.name));
        }
        let values = polynomial.values(field.get_or_insert_with(|| Field::new(modulus)));
        let content = values.and_then(|values| content(values, reader.options.form)).at(&source)?;
        Ok(Entry::new(source, content).laid_out(Layout::Polynomial))
    }
}

#[cfg(test)]
mod tests;
