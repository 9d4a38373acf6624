//! Values that stand beside an *index*: a column or a row that counts 0, 1, 2, .. and so is no
//! data. This is what both kinds share; `pairs` finds the columns, and `headed` the rows.

use itertools::Itertools;

use super::entry::{Content, Entry};
use super::layout::Layout;
use super::literals;
use super::options::{Form, ReadOptions};
use super::sboxes::{numbers, radix};
use super::tables::of_values;
use super::text::Text;
use super::values::{self, Value};
use crate::error::{Context, Result, bail};
use crate::sbox::SBox;

/// A longer line is no row of a printed table.
const MAX_LINE: usize = 4096;

/// The numbers and names of a line, whatever separates them.
pub(super) fn words(line: &str) -> Vec<String> {
    let line = literals::plain(line).replace("->", " ");
    let words = line.split(|symbol: char| !(symbol.is_alphanumeric() || "_.-−".contains(symbol)));
    let words = words.map(|word| word.trim_end_matches('.'));
    words.filter(|word| !matches!(*word, "" | "hline")).map(str::to_owned).collect()
}

/// The same, or none for a line that is too long to be a row.
pub(super) fn cells(line: &str) -> Vec<String> {
    if line.len() > MAX_LINE { Vec::new() } else { words(line) }
}

pub(super) fn is_numeral(word: &str) -> bool {
    values::is_value(word) || word == "T"
}

/// An index column or row.
pub(super) struct Index {
    pub numbers: Vec<usize>,
    pub radix: u32,
}

fn number(word: &str, radix: u32) -> Option<usize> {
    let digits = match radix {
        2 => literals::binary_digits(word).unwrap_or(word),
        16 => values::bare_digits(word),
        _ => word,
    };
    usize::from_str_radix(digits, radix).ok()
}

impl Index {
    /// The words as numbers, in the first radix under which they pass the test.
    pub(super) fn of<'a>(
        words: impl Iterator<Item = &'a str> + Clone,
        test: impl Fn(&[usize]) -> bool,
    ) -> Option<Self> {
        [10, 16, 2].into_iter().find_map(|radix| {
            let numbers: Vec<usize> =
                words.clone().map(|word| number(word, radix)).collect::<Option<_>>()?;
            test(&numbers).then_some(Self { numbers, radix })
        })
    }
}

/// Whether the numbers go up from `first` in equal steps.
pub(super) fn count_from(first: usize, step: usize, numbers: &[usize]) -> bool {
    numbers.iter().enumerate().all(|(at, number)| number.checked_sub(first) == Some(at * step))
}

/// The values of one function or S-box, in the order of their inputs.
pub(super) struct Values {
    pub line: usize,
    pub label: Option<String>,
    pub words: Vec<String>,
}

impl Values {
    pub(super) fn are_bits(&self) -> bool {
        self.words.iter().all(|word| Value::of_cell(word).is_some())
    }

    pub(super) fn numbers(&self) -> Result<Vec<u32>> {
        let words = self.words.iter().map(String::as_str);
        numbers(words.clone(), radix(words))
    }

    /// Whether it has no more output bits than `count` inputs have.
    pub(super) fn are_below(&self, count: usize) -> bool {
        self.are_bits()
            || self.numbers().is_ok_and(|all| all.iter().all(|&value| (value as usize) < count))
    }

    fn content(&self, options: ReadOptions) -> Result<Content> {
        if let Some(wanted) =
            options.vars.map(|vars| 1 << vars).filter(|&it| it != self.words.len())
        {
            bail!(Input, "this table has {} values, not {wanted}", self.words.len());
        }
        if options.form == Some(Form::Bits) || self.are_bits() && options.form != Some(Form::Sbox) {
            let spelt = self.words.iter().map(|word| match &**word {
                "T" => "1",
                "F" => "0",
                other => other,
            });
            return Ok(Content::Table { table: of_values(spelt)?, names: Vec::new() });
        }
        SBox::new(self.numbers()?).map(Content::SBox)
    }
}

/// Some functions or S-boxes, without their index.
pub(super) struct Indexed {
    pub lists: Vec<Values>,
    pub layout: Layout,
}

impl Indexed {
    pub(super) fn entries(&self, text: &Text, options: ReadOptions) -> Result<Vec<Entry>> {
        let entries = self.lists.iter().map(|values| {
            let source = text.place(values.line);
            let content = values.content(options).at(&source)?;
            Ok(Entry {
                label: values.label.clone(),
                ..Entry::new(source, content).laid_out(self.layout)
            })
        });
        entries.try_collect()
    }
}
