//! A truth table as one decimal number, whose bit i is f(i). A cellular automaton's rule is one.

use num_bigint::BigUint;

use super::entry::Entry;
use super::groups::Group;
use super::layout::Layout;
use super::options::Form;
use super::reader::Reader;
use super::text::{Line, Text};
use super::values::is_decimal;
use crate::boolean::{BitOrder, TruthTable};
use crate::error::{Context, Result, bail};
use crate::message::{Message, message};
use crate::words::excerpt;

/// Converting takes time as the square of the length.
const MAX_VARS: usize = 16;
const MAX_DIGITS: usize = 20_000;
/// An elementary automaton looks at three cells.
const RULE_VARS: usize = 3;

fn number(word: &str) -> Result<BigUint> {
    if word.len() > MAX_DIGITS {
        bail!(Limit, "a decimal table is past the limit of {MAX_VARS} variables; write it in hex");
    }
    match BigUint::parse_bytes(word.as_bytes(), 10).filter(|_| is_decimal(word)) {
        Some(number) => Ok(number),
        None => bail!(Input, "{} is not a decimal number", excerpt(word)),
    }
}

fn fewest_vars(number: &BigUint) -> usize {
    number.bits().next_power_of_two().ilog2() as usize
}

/// The end of an error about a word that is no hex table, but could be a decimal one.
pub(super) fn remedy(word: &str, reader: &Reader) -> Option<Message> {
    let vars = reader.vars_setting().to(fewest_vars(&number(word).ok()?));
    Some(message!("; if it is a decimal number, add ", Form::Decimal.setting(), " ", vars))
}

fn entry(source: String, number: &BigUint, vars: usize, reader: &Reader) -> Result<Entry> {
    if vars > MAX_VARS {
        bail!(Limit, "{source}: a decimal table is past the limit of {MAX_VARS} variables");
    }
    if fewest_vars(number) > vars {
        let fault = format!("{source}: this number is too large for {vars} variables; set ");
        bail!(Input, [fault, reader.vars_setting()]);
    }
    let table = TruthTable::from_fn(vars, |row| number.bit(row as u64));
    let table = if reader.options.bit_order == BitOrder::Sage { table } else { table.reversed() };
    Ok(Entry::of_table(source, table).laid_out(Layout::Decimal))
}

/// Each number is a function, and all have one size.
pub(super) fn read(text: &Text, groups: &[Group], reader: &mut Reader) -> Result<Vec<Entry>> {
    let mut numbers = Vec::new();
    for group in groups {
        let source = text.place(group.first_line);
        for word in group.words() {
            numbers.push((source.clone(), number(word).at(&source)?));
        }
    }
    let fewest = numbers.iter().map(|(_, number)| fewest_vars(number)).fold(0, usize::max);
    if reader.options.vars.is_none() {
        let place = text.place(groups[0].first_line);
        let taken = format!("{place}: took {fewest} variables, the fewest that will do; for more");
        reader.suggest(taken, reader.vars_setting());
    }
    let vars = reader.options.vars.unwrap_or(fewest);
    Reader::default().count(numbers.len() << vars.min(MAX_VARS))?;
    numbers.into_iter().map(|(source, number)| entry(source, &number, vars, reader)).collect()
}

/// The function of a line such as `Rule 30`.
pub(super) fn rule(text: &Text, line: Line, reader: &Reader) -> Option<Result<Entry>> {
    let code = line.code().trim();
    let digits =
        code.get(..4).filter(|word| word.eq_ignore_ascii_case("rule")).map(|_| &code[4..])?;
    let number = number(digits.trim_matches([' ', ':', '=', '_', '.', ';'])).ok()?;
    let vars = reader.options.vars.unwrap_or(RULE_VARS);
    let entry = entry(text.place(line.number), &number, vars, reader);
    Some(entry.map(|entry| Entry { label: Some(code.to_owned()), ..entry }))
}
