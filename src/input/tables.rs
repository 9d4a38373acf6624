//! Truth tables written out, as hex digits or as bits.

use itertools::Itertools;

use super::prose::starts_as_prose;
use super::reader::Reader;
use super::text::{Line, Text};
use crate::boolean::digits::digits;
use crate::boolean::{BitOrder, TruthTable};
use crate::error::{Context, Result, bail};
use crate::message::{message, setting};

/// What a text that could be read in several ways is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Form {
    /// Hex digits
    Hex,
    /// The values f(0), f(1), .. as 0 and 1
    Bits,
    /// A formula or an ANF
    Formula,
}

/// What the user says about the functions to be read.
#[derive(Clone, Copy, Default)]
pub(crate) struct TableOptions {
    pub order: BitOrder,
    pub form: Option<Form>,
    /// The number of variables.
    pub vars: Option<usize>,
}

/// A function, and where it was found.
pub(crate) struct Found {
    pub source: String,
    pub table: TruthTable,
}

fn is_bits(code: &str) -> bool {
    digits(code, 2).is_ok()
}

/// One long word of nearly all hex digits is a table with a typo, not a name.
fn is_mistyped_hex(word: &str) -> bool {
    let strays = word.chars().filter(|symbol| !symbol.is_ascii_hexdigit()).count();
    word.len() >= 8 && word.chars().all(char::is_alphanumeric) && 8 * strays <= word.len()
}

fn is_digits(code: &str) -> bool {
    is_mistyped_hex(code.trim())
        || [16, 2].into_iter().any(|radix| digits(code, radix).is_ok_and(|found| !found.is_empty()))
}

/// Whether a file of a folder is meant to hold truth tables.
pub(super) fn holds_tables(text: &Text) -> bool {
    text.code_lines().take(2).any(|line| is_digits(line.code()) || line.text.contains("\"hex\""))
}

/// Hex that every reader here takes for hex.
pub(crate) fn unambiguous_hex(table: &TruthTable) -> String {
    let hex = table.to_string();
    if is_bits(&hex) { format!("0x{hex}") } else { hex }
}

impl TableOptions {
    /// The whole text as one table. Without `form`, text of only 0 and 1 is bits.
    pub(crate) fn table(&self, code: &str) -> Result<TruthTable> {
        let table = if self.form.map_or_else(|| is_bits(code), |form| form == Form::Bits) {
            TruthTable::from_bits(&digits(code, 2)?)?
        } else {
            TruthTable::from_hex_digits(&digits(code, 16)?, self.order, self.vars)?
        };
        if let Some(vars) = self.vars.filter(|&vars| vars != table.vars()) {
            bail!(Input, "this table has {} variables, not {vars}", table.vars());
        }
        Ok(table)
    }

    fn bits_per_digit(&self) -> usize {
        if self.form == Some(Form::Bits) { 1 } else { 4 }
    }

    /// The number of digits on a line; 0 if it has anything else.
    fn length_of(&self, line: &Line) -> usize {
        digits(line.code(), 1 << self.bits_per_digit()).map_or(0, |digits| digits.len())
    }
}

/// Whether lines of these lengths could be one table, wrapped at a fixed width.
fn could_be_wrapped(lengths: &[usize]) -> bool {
    let [full @ .., last] = lengths else { return false };
    full.first().is_some_and(|width| last <= width)
        && full.iter().all_equal()
        && lengths.iter().sum::<usize>().is_power_of_two()
}

/// The lines of a text that is to hold tables.
pub(super) struct List<'a> {
    text: &'a Text,
    title: Option<Line<'a>>,
    /// The lines below any title.
    pub lines: Vec<Line<'a>>,
}

impl<'a> List<'a> {
    pub(super) fn of(text: &'a Text) -> Self {
        let mut lines = text.code_lines().collect_vec();
        let has_title =
            lines.len() > 1 && !is_digits(lines[0].code()) && starts_as_prose(lines[0].code());
        Self { text, title: has_title.then(|| lines.remove(0)), lines }
    }

    pub(super) fn starts_with_digits(&self) -> bool {
        self.lines.first().is_some_and(|line| is_digits(line.code()))
    }

    /// Notes the title, and fixes the form for the whole file, so that one hex line of only 0 and
    /// 1 is not taken as bits.
    fn begin(&self, options: TableOptions, reader: &mut Reader) -> TableOptions {
        if let Some(title) = self.title {
            reader.note_title(self.text, title);
        }
        let all_bits = self.lines.iter().all(|line| is_bits(line.code()));
        let guess = if all_bits { Form::Bits } else { Form::Hex };
        TableOptions { form: Some(options.form.unwrap_or(guess)), ..options }
    }

    /// Some lines as one table.
    fn joined(&self, lines: &[Line], options: TableOptions) -> Result<Found> {
        let source = self.text.place(lines[0].number);
        let table = options.table(&lines.iter().map(Line::code).join(" ")).at(&source)?;
        Ok(Found { source, table })
    }

    /// One table a line.
    pub(super) fn by_line(&self, options: TableOptions, reader: &mut Reader) -> Result<Vec<Found>> {
        let options = self.begin(options, reader);
        self.lines.iter().map(|line| self.joined(&[*line], options)).collect()
    }

    /// Tables that may be wrapped over neighbouring lines.
    pub(super) fn by_paragraph(
        &self,
        options: TableOptions,
        reader: &mut Reader,
    ) -> Result<Vec<Found>> {
        let options = self.begin(options, reader);
        let mut found = Vec::new();
        for lines in self.lines.chunk_by(|above, below| above.number + 1 == below.number) {
            found.extend(match options.vars {
                Some(vars) => self.of_known_size(lines, vars, options)?,
                None => self.of_unknown_size(lines, options, reader)?,
            });
        }
        Ok(found)
    }

    /// Each table takes lines until it has enough digits.
    fn of_known_size(
        &self,
        lines: &[Line],
        vars: usize,
        options: TableOptions,
    ) -> Result<Vec<Found>> {
        let wanted = (1usize << vars).div_ceil(options.bits_per_digit());
        let mut found = Vec::new();
        let mut first = 0;
        let mut length = 0;
        for (last, line) in lines.iter().enumerate() {
            length += options.length_of(line);
            if length >= wanted || last + 1 == lines.len() {
                found.push(self.joined(&lines[first..=last], options)?);
                first = last + 1;
                length = 0;
            }
        }
        Ok(found)
    }

    /// The lines are several tables if each is a whole one, and else one wrapped table.
    fn of_unknown_size(
        &self,
        lines: &[Line],
        options: TableOptions,
        reader: &mut Reader,
    ) -> Result<Vec<Found>> {
        let lengths = lines.iter().map(|line| options.length_of(line)).collect_vec();
        if could_be_wrapped(&lengths) {
            let whole = self.joined(lines, options);
            if !lengths.iter().all(|length| length.is_power_of_two()) {
                return Ok(vec![whole?]);
            }
            if let Ok(Found { source, table }) = whole {
                let count = lines.len();
                reader.note(message!(
                    format!("{source}: took these {count} lines as {count} functions; "),
                    "if they are one wrapped table, add ",
                    setting("vars").to(table.vars())
                ));
            }
        }
        lines.iter().map(|line| self.joined(&[*line], options)).collect()
    }
}
