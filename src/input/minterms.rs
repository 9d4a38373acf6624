//! A function as logic design lists it: by the numbers of the inputs on which it is 1, its
//! *minterms*, or 0, its *maxterms*; with any don't cares.

use std::sync::LazyLock;

use regex::Regex;

use super::entry::{Content, Entry};
use super::layout::Layout;
use super::reader::Reader;
use super::sboxes::numbers;
use super::{labels, literals, values};
use crate::boolean::{MAX_VARS, TruthTable};
use crate::error::{Result, bail};
use crate::expr::{Function, Ports, Terminal};

pub(super) struct Minterms {
    listed: String,
    /// Whether the function is 0 on the listed inputs.
    are_zeros: bool,
    pub dont_cares: String,
}

/// Whether a text is only decimal numbers, in any brackets.
pub(super) fn is_list(text: &str) -> bool {
    !text.trim().is_empty() && values::words(text).all(values::is_decimal)
}

fn letters(label: &str) -> String {
    label.chars().filter(char::is_ascii_alphabetic).collect::<String>().to_lowercase()
}

pub(super) fn names_dont_cares(label: &str) -> bool {
    let letters = letters(label);
    letters.contains("dontcare") || matches!(&*letters, "d" | "dc" | "dcs" | "dcset")
}

/// Whether a text starts as `Σm(..` does, or stands under a label such as `minterms`.
pub(super) fn may_start(label: &str, text: &str) -> bool {
    text.starts_with(['Σ', '∑', 'Π', '∏', '\\', '$', 's', 'S', 'm', 'M'])
        && text.contains(['(', '{'])
        || names_terms(label).is_some()
}

/// Whether the label says maxterms, if it says either.
fn names_terms(label: &str) -> Option<bool> {
    let letters = letters(label);
    let stem = letters.trim_end_matches("list").trim_end_matches('s');
    stem.ends_with("maxterm").then_some(true).or(stem.ends_with("minterm").then_some(false))
}

impl Minterms {
    /// `is_told` says that any list of numbers is one of minterms.
    pub(super) fn of(label: &str, text: &str, is_told: bool) -> Option<Self> {
        static SUM: LazyLock<Regex> = LazyLock::new(|| {
            let list = r"(?:\\left)?\\?[({]([0-9,\s]*)(?:\\right)?\\?[)}]";
            let sum = r"(?:Σ|∑|\\sum|\\Sigma|(?i:sum|sigma))";
            let product = r"(?:Π|∏|\\prod|\\Pi)";
            literals::pattern(&format!(
                r"(?x) ^\$?\s* (?: {sum}[\s_]*m? | m | ({product}[\s_]*[Mm]? | M) ) \s* {list}
                (?: \s* (?:[+·*.,]|\\cdot)? \s* (?:{sum}|{product})? [\s_]* (?i:dc?) \s* {list} )?
                [\s.;$\\]* $"
            ))
        });
        if let Some(found) = SUM.captures(text) {
            let [listed, dont_cares] =
                [2, 3].map(|at| found.get(at).map_or("", |it| it.as_str()).to_owned());
            return Some(Self { listed, are_zeros: found.get(1).is_some(), dont_cares });
        }
        let are_zeros = names_terms(label).or(is_told.then_some(false))?;
        if !is_list(text) || values::open_brackets(text) != 0 {
            return None;
        }
        Some(Self { listed: text.to_owned(), are_zeros, dont_cares: String::new() })
    }

    /// A label that lists the variables names the highest bit of a number first, as textbooks do.
    pub(super) fn entry(&self, source: String, label: &str, reader: &mut Reader) -> Result<Entry> {
        let listed = numbers(values::words(&self.listed), 10)?;
        let open = numbers(values::words(&self.dont_cares), 10)?;
        let needed =
            listed.iter().chain(&open).map(|row| (u32::BITS - row.leading_zeros()) as usize);
        let needed = needed.fold(1, usize::max);
        let names = labels::declared_inputs(label).unwrap_or_default();
        let given = Some(names.len()).filter(|&count| count > 0).or(reader.options.vars);
        let vars = given.unwrap_or(needed.min(MAX_VARS));
        if needed > vars {
            bail!(Input, "these inputs take {needed} variables, and there are only {vars}");
        }
        if given.is_none() {
            let taken = format!(
                "{source}: took {vars} variables, the fewest that have these inputs; for more"
            );
            reader.suggest(taken, reader.vars_setting());
        }
        let mut seen = TruthTable::constant(vars, false);
        let mut table_of = |numbers: &[u32]| {
            let mut table = TruthTable::constant(vars, false);
            for &number in numbers {
                let row =
                    if names.is_empty() { number } else { number.reverse_bits() >> (32 - vars) };
                if seen.get(row as usize) {
                    bail!(Input, "the input {number} is there twice");
                }
                [&mut seen, &mut table].into_iter().for_each(|each| each.set(row as usize));
            }
            Ok(table)
        };
        let (listed, open) = (table_of(&listed)?, table_of(&open)?);
        let table = if self.are_zeros { !&(&listed | &open) } else { listed };
        let mut entry = Entry::new(source, Content::Table { table, names: names.clone() });
        if !open.is_zero() {
            reader.check_dont_cares("this function", &names)?;
            let inputs =
                if names.is_empty() { Terminal::table_inputs(vars) } else { names.clone() };
            entry.dont_cares = Some(Function::of_table(&open, &inputs));
        }
        entry.ports = (!names.is_empty()).then(|| Ports::of(names));
        Ok(entry.laid_out(Layout::Minterms))
    }
}
