//! What a file as a whole shows about the lines that could be read in two ways.
//!
//! `e8` is a table or a name, and `Results` a name or a title.

use rustc_hash::{FxHashMap, FxHashSet};

use super::entry::Content;
use super::labels;
use super::options::{Form, ReadOptions};
use super::prose::{self, Intent};
use super::statements::{Block, Body, Statement};
use super::text::{Line, Text};
use super::values::{self, Value};
use super::written::{self, Parsed};
use crate::expr::names::is_indexed;

/// What a text is taken for where nothing in it decides.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Leaning {
    Tables,
    /// Seeds, single letters and constants are trees.
    Trees,
    /// Whatever can be a formula is one.
    Formulas,
}

/// How much of a formula a line is that can be read as one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Strength {
    /// It could be plain words, as "Results" and "not balanced" are.
    Words,
    /// One name such as `x2`.
    Name,
    Sure,
}

pub(super) fn strength(statement: &Statement, parsed: &Parsed) -> Strength {
    let Content::Formula(expr) = &parsed.content else { return Strength::Sure };
    let code = statement.line.code().trim();
    let is_labelled = !statement.label.is_empty();
    if parsed.by_letters || (is_labelled && labels::names_a_function(&statement.label)) {
        Strength::Sure
    } else if expr.size() == 1 {
        if is_indexed(code) { Strength::Name } else { Strength::Words }
    } else if prose::intent(code) != Intent::Formula
        && expr.terminals().iter().all(|name| prose::is_prose(&name.label()))
    {
        Strength::Words
    } else {
        Strength::Sure
    }
}

/// Whether each line of a block of values could be a formula as well.
pub(super) fn could_be_formulas(label: &str, block: &Block, options: ReadOptions) -> bool {
    options.form.is_none()
        && !labels::names_a_table(label)
        && block.header.is_none()
        && !block.are_rows
        && block.lines.iter().all(|line| written::parse(line.text, label, options).is_ok())
}

/// Whether `gpcons simplify` printed this line, so that it is a tree however short.
fn is_own_tree(text: &Text, line: Line) -> bool {
    text.content[line.start..].lines().next().is_some_and(|whole| whole.contains(": size "))
}

/// Whether a word is surely a tree to a command that wants trees.
fn is_plain_leaf(word: &str) -> bool {
    let is_seed = word.strip_prefix('f').is_some_and(values::is_decimal);
    is_seed || word.len() == 1 || !word.len().is_power_of_two() || !values::is_hex(word)
}

pub(super) struct Evidence<'a> {
    text: &'a Text,
    /// All lines of values.
    pub value_lines: Vec<Line<'a>>,
    /// Whether some values can be no formula.
    pub has_sure_values: bool,
    pub has_sure_formulas: bool,
    has_names: bool,
    /// The lines that are surely notes.
    notes: usize,
    starts_with_table: bool,
    /// The lengths of the lines of values.
    lengths: FxHashSet<usize>,
    /// How many formulas have each name.
    uses: FxHashMap<String, usize>,
}

impl<'a> Evidence<'a> {
    pub(super) fn of(text: &'a Text, statements: &[Statement<'a>], options: ReadOptions) -> Self {
        let starts_with_table = statements.first().is_some_and(
            |first| matches!(&first.body, Body::Values(block) if block.lines[0].text.len() > 1),
        );
        let mut evidence = Self {
            text,
            value_lines: Vec::new(),
            has_sure_values: false,
            has_sure_formulas: false,
            has_names: false,
            notes: 0,
            starts_with_table,
            lengths: FxHashSet::default(),
            uses: FxHashMap::default(),
        };
        statements.iter().for_each(|statement| evidence.add(statement, options));
        evidence
    }

    fn add(&mut self, statement: &Statement<'a>, options: ReadOptions) {
        match &statement.body {
            Body::Values(block) => {
                self.has_sure_values =
                    self.has_sure_values || !could_be_formulas(&statement.label, block, options);
                self.value_lines.extend(&block.lines);
                self.lengths.insert(block.lines[0].text.len());
            }
            Body::Formula(parsed) => {
                let strength = strength(statement, parsed);
                self.has_sure_formulas |= strength == Strength::Sure;
                self.has_names |= strength == Strength::Name;
                if let Content::Formula(expr) = &parsed.content {
                    for name in
                        expr.terminal_names().into_iter().filter(|name| prose::is_prose(name))
                    {
                        *self.uses.entry(name).or_default() += 1;
                    }
                }
            }
            Body::Indexed(_) | Body::Minterms(_) | Body::Polynomial(_) => {
                self.has_sure_values = true
            }
            Body::Note => self.notes += 1,
            Body::NoteOr(_) | Body::Figure => {}
        }
    }

    /// Whether lines that could be either are formulas, and not tables.
    pub(super) fn favours_formulas(&self, leaning: Leaning) -> bool {
        if self.has_sure_formulas || self.value_lines.is_empty() && !self.has_sure_values {
            return true;
        }
        if self.has_sure_values {
            return false;
        }
        let lines = &self.value_lines;
        let is_column = lines.len() >= 4
            && lines.len().is_power_of_two()
            && lines.iter().all(|line| Value::of(line.text).is_some());
        let are_leaves = !is_column && lines.iter().all(|line| is_plain_leaf(line.text));
        match leaning {
            Leaning::Tables => self.has_names && !self.starts_with_table,
            Leaning::Trees => {
                self.has_names
                    || are_leaves
                    || lines.iter().all(|&line| is_own_tree(self.text, line))
            }
            Leaning::Formulas => true,
        }
    }

    /// A word with one wrong character, about as long as the tables around it.
    pub(super) fn is_damaged_table(&self, word: &str) -> bool {
        let mut lengths = word.len().saturating_sub(1)..=word.len() + 1;
        values::strays(word) == 1 && lengths.any(|length| self.lengths.contains(&length))
    }

    /// Whether a lone word among formulas is a heading, and not a variable.
    pub(super) fn is_heading(&self, line: Line, is_first: bool) -> bool {
        let word = line.code().trim().trim_end_matches(['.', ',']);
        let is_title = is_first && self.text.code_lines().nth(1).is_some();
        let is_in_prose = self.notes > 1 && !self.has_sure_formulas && !self.has_names;
        (is_title || is_in_prose || self.has_sure_formulas && word.starts_with(char::is_uppercase))
            && self.uses.get(word) == Some(&1)
            && !is_own_tree(self.text, line)
    }
}

/// Whether the user has said that the text is not formulas.
pub(super) fn forbids_formulas(options: ReadOptions, leaning: Leaning) -> bool {
    leaning != Leaning::Formulas && !options.form.is_none_or(Form::is_formula)
}
