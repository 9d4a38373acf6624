//! Lines of one shape, in which one column counts: `0 -> 12`, `S[0] = 12;` or `m0 0 0 1`.
//!
//! Whatever is the same on every line is only punctuation, so no language needs a rule of its own.

use itertools::Itertools;

use super::indexed::{self, Index, Indexed, Values, count_from, is_numeral};
use super::layout::Layout;
use super::options::{Form, ReadOptions};
use super::text::{Fault, Line};
use super::values::{self, Value};
use super::{labels, prose, rows, selection};
use crate::message::message;

const LEAST_LINES: usize = 4;
/// From so many on, small numbers under labels that count are an S-box, whole or not.
const MANY_LINES: usize = 12;
/// A longer value is a truth table, or a figure.
const SHORT: usize = 3;
/// The words of code that may stand between an input and its output. Others make it a log.
const JOINTS: [&str; 9] =
    ["when", "case", "return", "then", "else", "elif", "break", "assign", "lut"];

/// What a run of lines turns out to be.
pub(super) enum Finding<'a> {
    Values(Indexed),
    /// Rows of inputs and outputs, without their index.
    Rows(Vec<Line<'a>>),
    SomethingElse,
}

/// Lines that differ only in their numbers.
pub(super) struct Run<'a> {
    lines: Vec<Line<'a>>,
    cells: Vec<Vec<String>>,
    /// The first column that changes.
    index: usize,
    /// The lines that it takes, with any rules among them.
    pub length: usize,
}

fn is_alike(first: &[String], other: &[String], index: usize) -> bool {
    let is_cell = |word: &String| is_numeral(word) || matches!(&**word, "-" | "x" | "X");
    let mut after = first.iter().zip(other).skip(index + 1);
    first.len() == other.len()
        && first[..index] == other[..index]
        && [first, other].iter().all(|cells| is_numeral(without_stem(&cells[index])))
        && after.all(|(a, b)| a == b || is_cell(a) && is_cell(b))
}

/// Textbooks call the rows m0, m1, ...
fn without_stem(word: &str) -> &str {
    word.strip_prefix(['m', 'M']).map_or(word, |number| number.trim_start_matches('_'))
}

/// Whether the numbers count from 0 once or several times over, or take each input once.
fn is_whole(numbers: &[usize]) -> bool {
    numbers
        .chunk_by(|_, &next| next != 0)
        .all(|part| part.len() >= LEAST_LINES && count_from(0, 1, part))
        || count_from(0, 1, &numbers.iter().copied().sorted_unstable().collect_vec())
}

/// A line from the second word on.
fn after_first_word(line: Line<'_>) -> Line<'_> {
    let is_in_word = |symbol: char| symbol.is_alphanumeric() || symbol == '_';
    let rest =
        line.text.trim_start_matches(|symbol| !is_in_word(symbol)).trim_start_matches(is_in_word);
    let rest = rest.trim_start_matches(|symbol: char| !is_in_word(symbol) && symbol != '-');
    line.part(line.text.len() - rest.len()..line.text.len())
}

impl<'a> Run<'a> {
    /// The run at the start of these lines. It looks at only a few unless there is one.
    pub(super) fn at(lines: &[Line<'a>]) -> Option<Self> {
        let first = indexed::cells(lines.first()?.code());
        if first.len() < 2 || !first.iter().any(|word| is_numeral(without_stem(word))) {
            return None;
        }
        let mut run =
            Self { lines: vec![lines[0].only_code()], cells: vec![first], index: 0, length: 1 };
        let mut rules = 0;
        for (at, line) in lines.iter().enumerate().skip(1) {
            rules = if prose::is_rule(line.code().trim()) { rules + 1 } else { 0 };
            if rules == 1 {
                continue;
            }
            let cells = indexed::cells(line.code());
            if run.cells.len() == 1 {
                run.index = run.cells[0].iter().zip(&cells).position(|(a, b)| a != b)?;
            }
            if !is_alike(&run.cells[0], &cells, run.index) {
                break;
            }
            run.lines.push(line.only_code());
            run.cells.push(cells);
            run.length = at + 1;
            if run.lines.len() == LEAST_LINES && !run.column(run.index).all_unique() {
                return None;
            }
        }
        (run.lines.len() >= LEAST_LINES).then_some(run)
    }

    fn column(&self, at: usize) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(move |cells| &*cells[at])
    }

    /// The columns after the index that hold values. A letter that never changes is a name.
    pub(super) fn data(&self) -> Vec<usize> {
        let is_data = |&at: &usize| {
            let first = &self.cells[0][at];
            !self.column(at).all_equal()
                || values::is_decimal(first)
                || Value::of_cell(first).is_some()
        };
        (self.index + 1..self.cells[0].len()).filter(is_data).collect()
    }

    fn counting(&self, test: impl Fn(&[usize]) -> bool) -> Option<Index> {
        Index::of(self.column(self.index).map(without_stem), test)
    }

    fn is_log(&self) -> bool {
        let words = self.cells[0].iter().map(|word| word.to_lowercase());
        words.filter(|word| prose::is_prose(word) && !is_numeral(word)).any(|word| {
            let is_port =
                ["box", "put", "out", "data", "table"].iter().any(|part| word.contains(part));
            !is_port && !JOINTS.contains(&&*word)
        })
    }

    /// Whether the cells after the index spell that index in binary, from either end.
    fn has_rows(&self, index: &Index) -> bool {
        let inputs = index.numbers.len().next_power_of_two().ilog2() as usize;
        let spelt = self.lines.iter().map(|&line| rows::input(after_first_word(line).text, inputs));
        let Some(spelt) = spelt.collect::<Option<Vec<_>>>() else { return false };
        let first = index.numbers.iter().copied().fold(usize::MAX, usize::min);
        let numbers = index.numbers.iter().map(|number| number - first);
        let reversed =
            spelt.iter().map(|input| input.reverse_bits() >> (usize::BITS as usize - inputs));
        self.index == 0 && (numbers.clone().eq(spelt.iter().copied()) || numbers.eq(reversed))
    }

    fn lists(&self, index: &Index, column: usize) -> Vec<Values> {
        let rows = itertools::izip!(&index.numbers, &self.lines, self.column(column)).collect_vec();
        let is_several = index.numbers.iter().filter(|&&number| number == 0).count() > 1;
        let label = self.cells[0][..self.index].last().filter(|word| !JOINTS.contains(&&***word));
        let lists = rows.chunk_by(|_, next| !is_several || *next.0 != 0).map(|rows| Values {
            line: rows[0].1.number,
            label: label.cloned(),
            words: rows.iter().sorted_by_key(|row| row.0).map(|row| row.2.to_owned()).collect(),
        });
        lists.collect()
    }

    /// Under a label, as in `0: e8`, a value is a table unless it makes sense as an output.
    fn pairs(&self, column: usize, options: ReadOptions) -> Result<Finding<'a>, Fault> {
        let is_told = options.form.is_some();
        let is_row = rows::width(self.lines[0].text).is_some() && options.form != Some(Form::Sbox);
        let Some(index) =
            self.counting(|numbers| is_whole(numbers) || count_from(numbers[0], 1, numbers))
        else {
            return Ok(Finding::SomethingElse);
        };
        if index.radix == 2 && is_row || self.is_log() && !is_told {
            return Ok(Finding::SomethingElse);
        }
        let lists = self.lists(&index, column);
        let is_complete =
            is_whole(&index.numbers) && lists.iter().all(|list| list.words.len().is_power_of_two());
        if is_complete && (is_told || lists.iter().all(|list| list.are_below(list.words.len()))) {
            return Ok(Finding::Values(Indexed { lists, layout: Layout::Pairs }));
        }
        let mut lengths = self.column(column).map(|word| values::bare_digits(word).len());
        let could_be_tables = lengths.clone().all_equal() || lengths.any(|length| length > SHORT);
        let count = self.lines.len();
        let is_cut_sbox = count >= MANY_LINES && lists[0].are_below(count.next_power_of_two());
        if !labels::split(self.lines[0]).label.is_empty()
            && !is_cut_sbox
            && could_be_tables
            && !is_told
            && !lists[0].are_bits()
        {
            return Ok(Finding::SomethingElse);
        }
        Err(self.lines[0].fault(match is_complete {
            true => message!(
                format!(
                    "the values of these {count} pairs have more bits than their \
                 inputs; for an S-box add "
                ),
                Form::Sbox.setting(),
                ", and for a truth table on each line ",
                selection::column_setting().to(2)
            ),
            false => message!(
                format!(
                    "a column of these {count} lines counts from {}, but the inputs of a \
                     table go from 0 \
                     and are a power of two",
                    index.numbers[0]
                ),
                selection::remedy()
            ),
        }))
    }

    /// Lines that each start with the input of their first value, as in a hex dump.
    fn dump(&self, data: &[usize]) -> Option<Indexed> {
        self.counting(|numbers| data.len() >= 4 && count_from(0, data.len(), numbers))?;
        let words = self.cells.iter().flat_map(|cells| data.iter().map(|&at| cells[at].clone()));
        let values = Values { line: self.lines[0].number, label: None, words: words.collect() };
        Some(Indexed { lists: vec![values], layout: Layout::Headed })
    }

    pub(super) fn finding(&self, options: ReadOptions) -> Result<Finding<'a>, Fault> {
        let index = self.counting(|numbers| is_whole(numbers) || count_from(1, 1, numbers));
        let has_rows = index.is_some_and(|index| index.radix != 2 && self.has_rows(&index));
        if has_rows && options.form.is_none_or(|form| form == Form::Rows) {
            return Ok(Finding::Rows(self.lines.iter().copied().map(after_first_word).collect()));
        }
        match self.data()[..] {
            _ if !matches!(options.form, None | Some(Form::Sbox | Form::Bits)) => {
                Ok(Finding::SomethingElse)
            }
            [column]
                if options.form != Some(Form::Bits)
                    || self.column(column).all(|word| word.len() == 1) =>
            {
                self.pairs(column, options)
            }
            ref data => Ok(self.dump(data).map_or(Finding::SomethingElse, Finding::Values)),
        }
    }
}

/// Several pairs to a line, as in `{0: 12, 1: 5, ..}`.
pub(super) fn in_one_list(lines: &[Line], options: ReadOptions) -> Option<Indexed> {
    let start =
        lines.iter().take(LEAST_LINES * 2).flat_map(|line| indexed::words(line.start_of(256)));
    let start = start.step_by(2).take(LEAST_LINES).collect_vec();
    let counts = |inputs: &[usize]| inputs.len() >= LEAST_LINES && count_from(0, 1, inputs);
    Index::of(start.iter().map(String::as_str), counts).filter(|index| index.radix != 2)?;
    let words = lines.iter().flat_map(|line| indexed::words(line.text)).collect_vec();
    Index::of(words.iter().step_by(2).map(String::as_str), counts)?;
    let is_marked =
        lines.iter().any(|line| line.text.contains([':', '>', '→']) || line.text.contains("), ("));
    let is_told_whole = options.vars.is_some_and(|vars| 1 << vars == words.len());
    // Four numbers can count by chance.
    if !words.len().is_multiple_of(2)
        || is_told_whole
        || !is_marked && words.len() < 4 * LEAST_LINES
    {
        return None;
    }
    let words = words.into_iter().skip(1).step_by(2).collect();
    Some(Indexed {
        lists: vec![Values { line: lines[0].number, label: None, words }],
        layout: Layout::Pairs,
    })
}
