//! Labels: what stands before the `=` or `:` in front of a formula or a table.

use itertools::Itertools;

use super::formula;
use super::prose::{self, Intent};
use super::text::Line;
use super::values::{self, is_bit_string, is_decimal};
use crate::boolean::MAX_VARS;
use crate::expr::Terminal;
use crate::expr::names::is_indexed;

/// Labels with only these words, besides names such as `y0`, name a function.
const FUNCTION_WORDS: [&str; 12] =
    ["f", "g", "h", "y", "z", "s", "bf", "func", "function", "out", "output", "anf"];
/// These also say that it is a table.
const TABLE_WORDS: [&str; 6] = ["tt", "truth", "table", "truthtable", "hex", "bits"];
/// What follows these is about a function, and not itself one.
const REMARK_WORDS: [&str; 5] = ["walsh", "spectrum", "autocorrelation", "positions", "histogram"];

/// After a label that ends in one of these, decimal numbers are figures, however long.
const FIGURE_WORDS: &str = "nl nonlinearity nonlinearities degree degrees weight weights score \
    scores fitness cost seed seeds evaluations evals iterations generations steps samples count \
    counts time times timestamp distribution id";

pub(super) struct Labelled<'a> {
    /// Empty if there is none.
    pub label: &'a str,
    pub rest: Line<'a>,
}

/// The offsets at which `sign` stands by itself, outside all brackets and quotes.
fn separators(text: &str, sign: u8) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let mut depth = 0usize;
    let mut quoted = false;
    (0..bytes.len()).filter(move |&at| {
        match bytes[at] {
            b'"' => quoted = !quoted,
            b'(' | b'[' | b'{' if !quoted => depth += 1,
            b')' | b']' | b'}' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        bytes[at] == sign
            && depth == 0
            && !quoted
            && !bytes[..at].last().is_some_and(|before| b"=<>!".contains(before))
            && !bytes.get(at + 1).is_some_and(|after| b"=>".contains(after))
    })
}

/// Where the number of a numbered line, `3. ` or `3) `, ends.
fn after_numeral(text: &str) -> Option<usize> {
    let end = text.find(|symbol: char| !symbol.is_ascii_digit()).filter(|&end| end > 0)?;
    let rest = text[end..].strip_prefix(['.', ')'])?.strip_prefix(' ')?;
    // `1. 0. 0. 1.` is a list.
    (!rest.split_whitespace().next()?.ends_with('.')).then_some(end)
}

pub(super) fn split(line: Line<'_>) -> Labelled<'_> {
    let text = line.text;
    let separator = separators(text, b'=')
        .last()
        .or_else(|| separators(text, b':').last().filter(|&at| !text[..at].contains('?')))
        .or_else(|| after_numeral(text));
    let Some(at) = separator else { return Labelled { label: "", rest: line } };
    let label = text[..at].trim_matches(|end: char| end.is_whitespace() || "$&:".contains(end));
    Labelled { label: label.trim_start_matches("\\[").trim(), rest: line.part(at + 1..text.len()) }
}

/// The words of a label outside its brackets, in lower case.
fn words(label: &str) -> Vec<String> {
    let outside = label.split(['(', '[', '{']).enumerate().map(|(index, part)| {
        if index == 0 {
            part
        } else {
            part.rsplit_once([')', ']', '}']).map_or("", |(_, after)| after)
        }
    });
    let words = outside.flat_map(|part| part.split(|symbol: char| !symbol.is_alphanumeric()));
    words.filter(|word| !word.is_empty() && !is_decimal(word)).map(str::to_lowercase).collect()
}

fn has_word(label: &str, list: &[&str]) -> bool {
    words(label).iter().any(|word| list.contains(&word.as_str()))
}

pub(super) fn names_a_function(label: &str) -> bool {
    words(label).iter().all(|word| {
        let stem = word.trim_end_matches(|digit: char| digit.is_ascii_digit());
        is_indexed(word) || FUNCTION_WORDS.contains(&stem) || TABLE_WORDS.contains(&stem)
    })
}

pub(super) fn may_name_an_sbox(label: &str) -> bool {
    let lower = label.to_lowercase();
    names_a_function(label)
        || ["box", "sub", "lut", "tab", "perm"].iter().any(|part| lower.contains(part))
        || words(label).last().is_some_and(|last| last.len() <= 2 || is_indexed(last))
}

/// Whether the text before a number ends in a word such as "seed".
pub(super) fn names_a_figure(label: &str) -> bool {
    words(label).last().is_some_and(|last| FIGURE_WORDS.split(' ').any(|word| word == last))
}

pub(super) fn names_a_table(label: &str) -> bool {
    has_word(label, &TABLE_WORDS)
}

pub(super) fn names_hex(label: &str) -> bool {
    has_word(label, &["hex"])
}

pub(super) fn names_an_anf(label: &str) -> bool {
    label.rsplit([' ', '\t']).next().is_some_and(|last| last.eq_ignore_ascii_case("anf"))
}

/// `f(0,1,1) = 1` is a row of a table.
pub(super) fn names_a_row(label: &str) -> bool {
    let arguments = label.split_once('(').and_then(|(_, rest)| rest.strip_suffix(')'));
    arguments.is_some_and(|bits| bits.len() > 1 && bits.split([',', ' ']).all(is_bit_string))
}

impl Labelled<'_> {
    /// Whether it says something about a function, as `NL = 6` does.
    pub(super) fn is_remark(&self) -> bool {
        if self.label.is_empty() || names_a_row(self.label) {
            return false;
        }
        let value = formula::without_ending(self.rest.text);
        let is_figure = value.parse::<f64>().is_ok() && !value.contains(char::is_alphabetic);
        let is_table =
            is_decimal(value) && (value.len() >= 16 || value.len() >= 8 && is_bit_string(value));
        let is_function = names_a_function(self.label) && (value.len() > 1 || is_bit_string(value));
        has_word(self.label, &REMARK_WORDS)
            || (is_figure && !is_table && !is_function)
            || self.is_statistic()
    }

    /// Numbers under a word such as "NL". But `NL 6: 0001..` has the figure in its label, and a
    /// seed may be a function in bits.
    fn is_statistic(&self) -> bool {
        let mut numbers = values::words(self.rest.text);
        let are_bits = self.rest.text.len() >= 16 && numbers.clone().all(is_bit_string);
        !self.label.ends_with(|last: char| last.is_ascii_digit() || last == ')')
            && names_a_figure(self.label)
            && !are_bits
            && !self.rest.text.is_empty()
            && numbers.all(|word| is_decimal(&word.replace(['.', '-'], "")))
    }
}

/// The line up to any remarks at its end: `f = 6ac0` of `f = 6ac0, NL = 6`.
fn before_remarks(line: Line<'_>) -> Line<'_> {
    let mut end = line.text.len();
    for at in separators(line.text, b'=').collect_vec().into_iter().rev() {
        let before = line.text[..at].trim_end();
        let key_start = before
            .trim_end_matches(|symbol: char| !symbol.is_whitespace() && !",;=".contains(symbol))
            .len();
        let pair = Labelled { label: &before[key_start..], rest: line.part(at + 1..end) };
        if !pair.is_remark() {
            break;
        }
        end = key_start;
    }
    line.part(0..line.text[..end].trim_end_matches([' ', '\t', ',', ';']).len())
}

/// A line's label and what follows it; `None` if the line has nothing but remarks.
pub(super) fn without_remarks(line: Line<'_>) -> Option<Labelled<'_>> {
    let kept = before_remarks(line);
    if kept.text.len() == line.text.trim_end_matches([' ', '\t', ',', ';']).len() {
        return Some(split(line)).filter(|labelled| !labelled.is_remark());
    }
    let labelled = split(kept);
    let rest = labelled.rest.text;
    // The 1 of `TT: 1 NL=6` counts the tables.
    let is_count = rest.len() < 4 && values::is_value(rest) && !kept.text.contains('=');
    let is_content = !labelled.label.is_empty()
        || prose::intent(rest) == Intent::Formula
        || values::is_meant_as_values(rest);
    (is_content && !is_count && !labelled.is_remark()).then_some(labelled)
}

fn variable(text: &str) -> Option<Terminal> {
    let expr = formula::read(text, false).ok().filter(|expr| expr.size() == 1)?;
    expr.terminals().first().filter(|name| name.is_variable()).cloned()
}

fn is_ellipsis(text: &str) -> bool {
    let text = text.trim();
    matches!(text, ".." | "..." | "…" | "⋯") || (text.starts_with('\\') && text.ends_with("dots"))
}

/// The names strictly between two such as `x1` and `x6`, in that direction.
fn between(first: &Terminal, last: &Terminal) -> Option<Vec<Terminal>> {
    let [first, last] = [first.numbered()?, last.numbered()?];
    if first.stem != last.stem || first.number.abs_diff(last.number) >= MAX_VARS {
        return None;
    }
    let numbers = first.number.min(last.number) + 1..first.number.max(last.number);
    let mut names =
        numbers.map(|number| Terminal::variable(&format!("{}{number}", first.stem))).collect_vec();
    if first.number > last.number {
        names.reverse();
    }
    Some(names)
}

/// The variables in a label such as `f(a, b, c)` or `f(x_1, \dots, x_6)`.
pub(super) fn declared_inputs(label: &str) -> Option<Vec<Terminal>> {
    let arguments = label.split_once('(')?.1.strip_suffix(')')?.trim_end_matches("\\right");
    let mut inputs = Vec::new();
    let mut after_ellipsis = false;
    for argument in arguments.split(',').take(2 * MAX_VARS) {
        if !is_ellipsis(argument) {
            let name = variable(argument)?;
            if after_ellipsis {
                inputs.extend(between(inputs.last()?, &name)?);
            }
            inputs.push(name);
        }
        after_ellipsis = is_ellipsis(argument);
    }
    (!after_ellipsis && inputs.len() <= MAX_VARS && inputs.iter().all_unique()).then_some(inputs)
}
