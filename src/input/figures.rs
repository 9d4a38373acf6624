//! Tells a *figure*, such as a size or a score on a line of its own, from a small truth table.
//!
//! `12` is a table of three variables in hex. But beside functions of five that makes no sense,
//! while as their nonlinearity it does.

use itertools::Itertools;

use super::entry::Content;
use super::evidence::{self, Strength};
use super::reader::Reader;
use super::statements::{Block, Body, Statement};
use super::text::{Line, Text};
use super::values::{self, Value, is_bit_string, is_decimal};
use super::{labels, literals, selection};
use crate::words::excerpt;

/// More numbers than this in a row are a column of values.
const MAX_IN_A_ROW: usize = 3;
/// So many digits, or fewer, are a figure wherever the functions are not in hex.
const SHORT: usize = 3;

/// A line that is a whole table.
#[derive(Clone, Copy, PartialEq)]
struct Size {
    vars: usize,
    is_hex: bool,
}

fn size(line: &str) -> Option<Size> {
    let line = &literals::plain(line);
    let words = values::words(line);
    let bits = words
        .clone()
        .map(|word| Value::of(word).map(|_| 1).or(is_bit_string(word).then_some(word.len())));
    let (rows, is_hex) = match bits.sum::<Option<usize>>() {
        Some(rows) => (rows, false),
        None => (
            4 * values::bare_digits(words.exactly_one().ok().filter(|word| values::is_hex(word))?)
                .len(),
            true,
        ),
    };
    // A few bits with spaces between them are more likely a row.
    let is_row = rows < 8 && line.contains([' ', ',', '\t']);
    (rows.is_power_of_two() && !is_row).then(|| Size { vars: rows.ilog2() as usize, is_hex })
}

fn is_number(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    digits.splitn(2, '.').all(is_decimal)
}

/// Whether numbers that are alone on their lines belong to a list that is wrapped, or is a column.
fn is_one_list(block: &Block, lone: &[bool]) -> bool {
    let mut others = block.lines.iter().zip(lone).filter(|&(_, &is_lone)| !is_lone);
    let words = block.lines.iter().flat_map(|line| values::words(line.text));
    let count = words.clone().count();
    let is_one_a_line = count == block.lines.len();
    let digits = words.map(|word| values::is_hex(word).then(|| values::bare_digits(word).len()));
    let is_wrapped = digits.sum::<Option<usize>>().is_some_and(usize::is_power_of_two);
    let is_whole = count.is_power_of_two() && !is_one_a_line || is_wrapped;
    let is_column = is_one_a_line && count > MAX_IN_A_ROW;
    (is_whole || is_column) && others.any(|(line, _)| size(line.text).is_none())
}

/// For each line of a block, whether it is a number that stands by itself.
fn lone_numbers(label: &str, block: &Block) -> Vec<bool> {
    let mut open = 0;
    let mut goes_on = false;
    let lone = block.lines.iter().map(|line| {
        let is_short = line.text.len() <= SHORT || !is_bit_string(line.text);
        let is_lone = open == 0 && !goes_on && is_number(line.text) && is_short;
        open += values::open_brackets(line.text);
        goes_on = line.text.ends_with(',');
        is_lone
    });
    let mut lone = lone.collect_vec();
    if lone.contains(&true) && is_one_list(block, &lone) {
        lone.fill(false);
    }
    for run in lone.chunk_by_mut(|a, b| a == b).filter(|run| run.len() > MAX_IN_A_ROW) {
        run.fill(false);
    }
    if !label.is_empty() {
        lone[0] = is_number(block.lines[0].text)
            && block.lines.len() == 1
            && !labels::names_a_function(label);
    }
    lone
}

/// The functions of a file, apart from its lone numbers.
struct Functions {
    /// `None` for S-boxes, rows and whatever else takes several lines.
    vars: Option<usize>,
    are_hex: bool,
    are_formulas: bool,
}

impl Functions {
    /// `None` if they are so small, or so mixed, that any number could be one of them.
    fn of(statements: &[Statement]) -> Option<Self> {
        let (mut tables, mut numbers, mut terminals) = (Vec::new(), Vec::new(), None);
        for statement in statements {
            match &statement.body {
                Body::Values(block) => {
                    for (line, is_lone) in
                        block.lines.iter().zip(lone_numbers(&statement.label, block))
                    {
                        if is_lone {
                            numbers.extend(size(line.text))
                        } else {
                            tables.push(size(line.text))
                        }
                    }
                }
                Body::Formula(parsed)
                    if evidence::strength(statement, parsed) == Strength::Sure =>
                {
                    let named = match &parsed.content {
                        Content::Formula(expr) => expr.terminals().len(),
                        Content::Table { table, .. } => table.vars(),
                        Content::SBox(sbox) => sbox.inputs(),
                    };
                    terminals = terminals.max(Some(named));
                }
                Body::Indexed(_) | Body::Minterms(_) => tables.push(None),
                _ => {}
            }
        }
        let are_formulas = terminals.is_some();
        let Some(mut tables) = tables.into_iter().collect::<Option<Vec<_>>>() else {
            return Some(Self { vars: None, are_hex: false, are_formulas });
        };
        if tables.is_empty() {
            if are_formulas {
                return Some(Self { vars: terminals, are_hex: false, are_formulas });
            }
            // A table in hex may have only decimal digits.
            tables.push(numbers.into_iter().max_by_key(|size| size.vars)?);
        }
        let are_hex = tables.iter().any(|size| size.is_hex);
        let vars = tables.iter().map(|size| size.vars).min()?;
        let is_clear = vars >= 3 && (!are_hex || tables.iter().all(|size| size.vars == vars));
        is_clear.then_some(Self { vars: Some(vars), are_hex, are_formulas })
    }

    fn is_figure(&self, number: &str, is_labelled: bool) -> bool {
        if self.are_formulas && matches!(number, "0" | "1") {
            return false;
        }
        let Some(vars) = self.vars else {
            return !is_labelled && (number.len() <= SHORT || !is_decimal(number));
        };
        // Among hex, `01` is hex too.
        let marked = if self.are_hex && !is_labelled { "0x" } else { "" };
        let Some(own) = size(&format!("{marked}{number}")).map(|size| size.vars) else {
            // About as long as the tables, or longer, it is a damaged one.
            let digits = 1usize << vars.saturating_sub(2);
            return !(self.are_hex && is_decimal(number) && number.len() + 1 >= digits);
        };
        let is_small = number.parse::<u64>().is_ok_and(|value| value <= 1 << vars.min(32));
        match (is_labelled, self.are_hex) {
            (true, _) => own != vars,
            (false, true) => own + 2 <= vars && is_small,
            (false, false) if number.len() == 1 => own != vars,
            (false, false) => number.len() <= SHORT || own != vars && is_small,
        }
    }

    /// Notes a number that stays a table, though it has another size than the rest.
    fn note_misfit(&self, text: &Text, line: Line, reader: &mut Reader) {
        let Some(vars) = self.vars else { return };
        let Some(own) = size(line.text).filter(|own| own.is_hex && own.vars != vars) else {
            return;
        };
        let taken = format!(
            "{}: took {} as a function of {} variables, beside ones of {}; if it is a figure",
            text.place(line.number),
            excerpt(line.text),
            own.vars,
            vars
        );
        reader.suggest(taken, selection::match_setting());
    }
}

/// The statements, with each figure as one of its own.
pub(super) fn set_apart<'a>(
    text: &Text,
    statements: Vec<Statement<'a>>,
    reader: &mut Reader,
) -> Vec<Statement<'a>> {
    let Some(functions) = Functions::of(&statements) else { return statements };
    let mut parted = Vec::new();
    for statement in statements {
        let Body::Values(block) = &statement.body else {
            parted.push(statement);
            continue;
        };
        let mut label = statement.label.clone();
        let marked = block.lines.iter().zip(lone_numbers(&label, block)).map(|(&line, is_lone)| {
            let is_labelled = !label.is_empty() && block.lines.len() == 1;
            let is_figure = is_lone && functions.is_figure(line.text, is_labelled);
            if is_lone && !is_figure {
                functions.note_misfit(text, line, reader);
            }
            (line, is_figure)
        });
        let marked = marked.collect_vec();
        if marked.iter().all(|&(_, is_figure)| !is_figure) {
            parted.push(statement);
            continue;
        }
        for run in marked.chunk_by(|above, below| !above.1 && !below.1) {
            let (line, is_figure) = run[0];
            let lines = run.iter().map(|&(line, _)| line).collect();
            let body = if is_figure { Body::Figure } else { Body::Values(Block::of(lines)) };
            parted.push(Statement { line, label: std::mem::take(&mut label), body });
        }
    }
    parted
}
