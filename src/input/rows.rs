//! A truth table as textbooks and spreadsheets have it: a row for each input, with its outputs.
//!
//! The rows come in any order, and the first column is the first variable. A `-` or an `x` is a
//! don't care: among the inputs it stands for both values, and as an output for either.

use itertools::Itertools;

use super::entry::{Content, Entry};
use super::layout::Layout;
use super::options::Form;
use super::reader::Reader;
use super::text::{Line, Text};
use super::values::{self, Value};
use super::{formula, labels, prose, selection};
use crate::boolean::cover::Cube;
use crate::boolean::{MAX_VARS, TruthTable};
use crate::error::{Context, Result, bail};
use crate::expr::{Function, Ports, Terminal};
use crate::words::counted;

/// Inputs and outputs together.
const MAX_COLUMNS: usize = 64;
const MAX_NAMED_ROWS: usize = 4;
/// The inputs that all rows together may stand for.
const MAX_EXPANDED: usize = 16 << MAX_VARS;

/// One line of cells, each a bit of the masks.
#[derive(Clone, Copy)]
struct Row {
    width: usize,
    ones: u64,
    /// The cells that are `-` or `x`.
    open: u64,
    /// The number of inputs, if the line shows where they end.
    boundary: Option<usize>,
    /// Whether the cells are more than one string of bits.
    is_spaced: bool,
}

fn cells(word: &str) -> Option<Vec<Option<bool>>> {
    match (Value::of_cell(word), word) {
        (Some(Value::Zero), _) => Some(vec![Some(false)]),
        (Some(Value::One), _) => Some(vec![Some(true)]),
        (None, "x" | "X" | "-") => Some(vec![None]),
        (None, _) if word.len() <= MAX_COLUMNS && values::is_bit_string(word) => {
            Some(word.bytes().map(|bit| Some(bit == b'1')).collect())
        }
        _ => None,
    }
}

impl Row {
    fn of(line: &str) -> Option<Self> {
        // `f(0,1,1) = 1`.
        let line = line.find('(').filter(|_| line.contains('=')).map_or(line, |at| &line[at..]);
        let inside = line.trim_matches(['|', ' ']);
        let sides = ["->", "→", "=", ":", "|"]
            .iter()
            .find_map(|mark| inside.split(mark).collect_array::<2>());
        let mut row =
            Self { width: 0, ones: 0, open: 0, boundary: None, is_spaced: sides.is_some() };
        for (index, side) in sides.as_ref().map_or(&[inside][..], |sides| sides).iter().enumerate()
        {
            row.boundary = row.boundary.or((index == 1).then_some(row.width));
            values::words(side).try_for_each(|word| row.add(word))?;
        }
        let mut words = values::words(inside);
        row.is_spaced |= words.clone().nth(1).is_some();
        if let Some([inputs, _]) = words
            .by_ref()
            .collect_array()
            .filter(|[inputs, _]| inputs.len() > 1 && values::is_bit_string(inputs))
        {
            row.boundary = row.boundary.or(Some(inputs.len()));
        }
        (row.width > 0).then_some(row)
    }

    fn add(&mut self, word: &str) -> Option<()> {
        for cell in cells(word)? {
            let bit = 1u64.checked_shl(self.width as u32)?;
            self.ones |= if cell == Some(true) { bit } else { 0 };
            self.open |= if cell.is_none() { bit } else { 0 };
            self.width += 1;
        }
        Some(())
    }

    fn input(self, inputs: usize) -> usize {
        (self.ones & ((1 << inputs) - 1)) as usize
    }

    /// All inputs that it stands for.
    fn cube(self, inputs: usize) -> Cube {
        Cube { fixed: !self.open as u32 & ((1 << inputs) - 1), values: self.input(inputs) as u32 }
    }

    fn outputs(self, inputs: usize) -> [u64; 2] {
        [self.ones >> inputs, self.open >> inputs]
    }
}

/// The number of cells, if the line can be a row.
pub(super) fn width(line: &str) -> Option<usize> {
    Row::of(line).map(|row| row.width)
}

/// The first cells of a row as a number, if it has an output after them.
pub(super) fn input(line: &str, inputs: usize) -> Option<usize> {
    Row::of(line).filter(|row| row.width > inputs).map(|row| row.input(inputs))
}

/// Whether a colon or an `=` divides a row, as in `011: 1`, where it would else end a label.
pub(super) fn is_marked_row(line: &str) -> bool {
    line.contains([':', '=']) && Row::of(line).is_some_and(|row| row.boundary >= Some(2))
}

pub(super) fn is_row(line: &str) -> bool {
    width(line).is_some_and(|width| width > 2)
}

/// Whether a line with don't cares starts a table. By itself it could be a formula or a title.
pub(super) fn starts_open_rows(line: &str, next: &str) -> bool {
    Row::of(line)
        .is_some_and(|row| row.open != 0 && row.width > 2 && width(next) == Some(row.width))
}

/// Whether two lines of a CSV file have as many cells, be some of them empty.
pub(super) fn has_same_commas(first: &str, second: &str) -> bool {
    let [first, second] = [first, second].map(|line| line.matches([',', ';']).count());
    first > 1 && first == second
}

/// Whether a line below a header has bits in all its cells but one.
pub(super) fn is_damaged_row(line: &str, width: usize) -> bool {
    width > 2 && values::words(line).filter(|word| cells(word).is_some()).count() + 1 == width
}

/// The cells of a header. An output may be called `f(a, b)`, and in CSV a name may have spaces.
pub(super) fn header_cells(line: &str) -> Vec<&str> {
    let line = formula::without_ending(line.trim_end_matches("\\hline"));
    let mut depth = 0;
    let outside = line.matches(|symbol| {
        depth += i32::from(symbol == '(') - i32::from(symbol == ')');
        depth == 0 && matches!(symbol, ',' | ';' | '\t' | '&')
    });
    let is_delimited = outside.count() > 0;
    let mut depth = 0;
    let cells = line.split(|symbol: char| {
        depth += i32::from(symbol == '(') - i32::from(symbol == ')');
        depth == 0
            && (matches!(symbol, ',' | ';' | '\t' | '&' | '|')
                || symbol.is_whitespace() && !is_delimited)
    });
    let cells =
        cells.map(|cell| cell.trim_matches(|end: char| end.is_whitespace() || "\"$".contains(end)));
    cells.filter(|cell| !matches!(*cell, "" | "->" | "→")).take(MAX_COLUMNS + 1).collect()
}

/// The number of inputs, if a single bar or arrow in the header shows where they end.
fn header_boundary(line: &str) -> Option<usize> {
    let marks = ["->", "→", "|"].iter();
    let [inputs, _] = marks
        .filter(|_| !line.starts_with('|'))
        .find_map(|mark| line.split(mark).collect_array())?;
    Some(header_cells(inputs).len()).filter(|&count| count > 0)
}

/// The number of cells, if the line can be a header.
pub(super) fn header_width(line: &str) -> Option<usize> {
    let starts_with_name =
        line.trim_start_matches(['"', '$', '|', ' ']).starts_with(char::is_alphabetic);
    if !starts_with_name || width(line).is_some() {
        return None;
    }
    let cells = header_cells(line);
    let are_names =
        cells.iter().all(|cell| cell.starts_with(char::is_alphabetic) && !cell.contains('='));
    (are_names && !line.ends_with(':')).then_some(cells.len())
}

/// A cell of the header as a variable, in any spelling that a formula could have.
fn input_name(cell: &str) -> Option<Terminal> {
    let formula = formula::read(cell, false).ok().filter(|expr| expr.size() == 1);
    let own = formula.and_then(|expr| expr.terminals().first().cloned());
    own.or_else(|| Terminal::named(&cell.replace(char::is_whitespace, "_")).ok())
}

/// Rows of one width, and their lines.
struct Rows<'a> {
    text: &'a Text,
    lines: Vec<Line<'a>>,
    rows: Vec<Row>,
    width: usize,
}

fn spelt(input: usize, inputs: usize) -> String {
    (0..inputs).map(|var| input >> var & 1).join(" ")
}

impl Rows<'_> {
    fn place(&self, row: usize) -> String {
        self.text.place(self.lines[row].number)
    }

    /// As the user or the rows say, or else as many as make the table about whole.
    fn inputs(&self, vars: Option<usize>) -> usize {
        let distinct = self.rows.iter().map(|row| [row.ones, row.open]).unique().count();
        let most = self.width.max(2) - 1;
        let fitting = ((distinct + distinct / 2).ilog2() as usize).clamp(1, most);
        vars.or(self.rows[0].boundary).unwrap_or_else(|| {
            // Rows that stand for several inputs each are fewer than the inputs.
            let has_open_inputs = self.rows.iter().any(|row| row.open & ((2 << fitting) - 1) != 0);
            let mut counts = (fitting..=most.min(MAX_VARS)).filter(|_| has_open_inputs);
            // A column that is open in every row is an input that makes no difference.
            let is_output = |column: usize| self.rows.iter().any(|row| row.open >> column & 1 == 0);
            let found = counts.find(|&count| is_output(count) && self.by_input(count).is_ok());
            // Rows that share an input while others are missing have more inputs, and lack some.
            let distinct_inputs =
                |count| self.rows.iter().map(|row| row.input(count)).unique().count();
            let is_too_few = |&count: &usize| distinct_inputs(count) < distinct.min(1 << count);
            let cut_short = || (fitting..=most.min(MAX_VARS)).find(|count| !is_too_few(count));
            found.or_else(|| cut_short().filter(|_| !has_open_inputs)).unwrap_or(fitting)
        })
    }

    /// Whether there is just one row for each input.
    fn is_whole(&self, inputs: usize) -> bool {
        inputs < self.width.min(MAX_VARS + 1)
            && self.rows.len() == 1 << inputs
            && self.rows.iter().map(|row| row.input(inputs)).all_unique()
    }

    /// Lines of 4, 8 or 16 bits can also be truth tables, one a line. Chance seldom makes those
    /// start with every input once.
    fn are_rows_rather_than_tables(&self, inputs: usize) -> bool {
        let is_counting = self.rows.iter().map(|row| row.input(inputs).reverse_bits()).is_sorted();
        self.rows[0].is_spaced
            && self.width > 2
            && self.is_whole(inputs)
            && (inputs > 2 || inputs == 2 && is_counting)
    }

    fn check_missing(&self, seen: &[Option<usize>], inputs: usize) -> Result<()> {
        let missing = seen.iter().positions(Option::is_none).collect_vec();
        if missing.is_empty() {
            return Ok(());
        }
        let named =
            missing.iter().take(MAX_NAMED_ROWS).map(|&input| spelt(input, inputs)).join(", ");
        let more = if missing.len() > MAX_NAMED_ROWS { ", .." } else { "" };
        let verb = if missing.len() == 1 { "is" } else { "are" };
        bail!(
            Input,
            "{}: in this table of {}, {} of {} rows {verb} missing: {named}{more}",
            self.place(0),
            counted(inputs, "input"),
            missing.len(),
            seen.len()
        )
    }

    /// For each input, the position of its row.
    fn by_input(&self, inputs: usize) -> Result<Vec<usize>> {
        if inputs >= self.width || inputs > MAX_VARS {
            bail!(
                Input,
                "{}: rows of {} values cannot have {inputs} inputs, of at most {MAX_VARS}, \
                 and an output",
                self.place(0),
                self.width
            );
        }
        if self.rows.iter().map(|row| row.cube(inputs).size(inputs)).sum::<usize>() > MAX_EXPANDED {
            bail!(Limit, "{}: these rows overlap too much; write them as a PLA", self.place(0));
        }
        let mut seen = vec![None; 1 << inputs];
        for (at, row) in self.rows.iter().enumerate() {
            if row.width != self.width {
                bail!(
                    Input,
                    "{}: this row has {} values, but the first has {}",
                    self.place(at),
                    row.width,
                    self.width
                );
            }
            for input in row.cube(inputs).rows(inputs) {
                let first = *seen[input].get_or_insert(at);
                if self.rows[first].outputs(inputs) != row.outputs(inputs) {
                    bail!(
                        Input,
                        "{}: this row contradicts line {} on the input {}",
                        self.place(at),
                        self.text.number_in_file(self.lines[first].number),
                        spelt(input, inputs)
                    );
                }
            }
        }
        self.check_missing(&seen, inputs)?;
        Ok(seen.into_iter().flatten().collect())
    }

    /// The inputs on which one column has a don't care, if there are such.
    fn dont_cares(
        &self,
        column: usize,
        by_input: &[usize],
        names: &[Terminal],
        reader: &Reader,
    ) -> Result<Option<Function>> {
        let is_open = |row: &Row| row.open >> column & 1 == 1;
        let Some(first) = self.rows.iter().position(is_open) else { return Ok(None) };
        reader.check_dont_cares("this table", names).at(self.place(first))?;
        let inputs = by_input.len().ilog2() as usize;
        let open = TruthTable::from_fn(inputs, |input| is_open(&self.rows[by_input[input]]));
        let numbered = Terminal::table_inputs(inputs);
        Ok(Some(Function::of_table(&open, if names.is_empty() { &numbered } else { names })))
    }

    fn entries(&self, inputs: usize, header: &[&str], reader: &Reader) -> Result<Vec<Entry>> {
        let by_input = self.by_input(inputs)?;
        let names: Option<Vec<Terminal>> =
            header.iter().take(inputs).map(|cell| input_name(cell)).collect();
        let Some(names) = names.filter(|names| names.iter().all_unique()) else {
            bail!(
                Input,
                "{}: the header above must give each input a name of its own",
                self.place(0)
            );
        };
        let entries = (inputs..self.width).map(|column| {
            let table = TruthTable::from_fn(inputs, |input| {
                self.rows[by_input[input]].ones >> column & 1 == 1
            });
            let ending = if self.width > inputs + 1 {
                format!(":y{}", column - inputs)
            } else {
                String::new()
            };
            Ok(Entry {
                layout: Layout::Rows,
                label: header.get(column).map(|&cell| cell.to_owned()),
                ports: (!names.is_empty()).then(|| Ports::of(names.clone())),
                dont_cares: self.dont_cares(column, &by_input, &names, reader)?,
                ..Entry::new(
                    self.place(0) + &ending,
                    Content::Table { table, names: names.clone() },
                )
            })
        });
        entries.collect()
    }
}

/// The lines as rows, if they all can be. One flat list that is wrapped over them is none.
fn parse<'a>(text: &'a Text, lines: &[Line<'a>], must: bool) -> Result<Option<Rows<'a>>> {
    let lines = lines
        .iter()
        .copied()
        .filter(|line| values::words(line.text).next().is_some())
        .collect_vec();
    let is_wrapped = lines.first().is_none_or(|first| {
        values::open_brackets(first.text) > 0 && !first.text.contains([')', ']', '}'])
    });
    if is_wrapped {
        return Ok(None);
    }
    let mut rows = Vec::new();
    for line in &lines {
        match Row::of(line.text) {
            Some(row) => rows.push(row),
            None if must || labels::names_a_row(labels::split(*line).label) => {
                return Err(text.error(line.fault("this row has a value other than 0 and 1")));
            }
            None => return Ok(None),
        }
    }
    Ok(Some(Rows { text, width: rows[0].width, lines, rows }))
}

impl Rows<'_> {
    /// Whether lines without a header are rows. If they are more likely tables, a note says so
    /// where there is doubt.
    fn are_meant(&self, inputs: usize, reader: &mut Reader) -> bool {
        let first = self.rows[0];
        let total: usize = self.rows.iter().map(|row| row.width).sum();
        let could_be_tables =
            self.width.is_power_of_two() || total.is_power_of_two() || self.width > MAX_VARS + 8;
        let has_dont_cares = self.rows.iter().any(|row| row.open != 0);
        if first.is_spaced && has_dont_cares
            || !could_be_tables && (first.is_spaced || self.is_whole(inputs))
        {
            return true;
        }
        let place = self.place(0);
        let are_rows = self.are_rows_rather_than_tables(inputs);
        let are_many = self.rows.len() > 4 && self.rows.len().ilog2() as usize + 2 >= self.width;
        if are_rows && first.boundary.is_none() {
            reader.suggest(
                format!(
                    "{place}: took these lines as rows of inputs and outputs; if each is a function"
                ),
                Form::Bits.setting(),
            );
        } else if !are_rows && are_many && first.is_spaced && self.width > 2 {
            reader.suggest(
                format!(
                    "{place}: took each line as a function; if they are rows of inputs and outputs"
                ),
                Form::Rows.setting(),
            );
        }
        are_rows
    }
}

impl Rows<'_> {
    /// Rows whose inputs are one string of bits can also be tables with a verdict, or binary pairs.
    fn note_other_readings(&self, inputs: usize, reader: &mut Reader) {
        let first = self.lines[0].text.replace([':', '='], " ");
        let Some([input, output]) = values::words(&first).collect_array() else { return };
        let place = self.place(0);
        if input.len() == inputs && output.len() > 1 && values::is_bit_string(output) {
            let taken = format!(
                "{place}: took the first bit of a row as x0; if these are numbers in binary"
            );
            reader.suggest(taken, Form::Sbox.setting());
        } else if input.len() == inputs && inputs >= 4 && inputs.is_power_of_two() {
            let taken = format!(
                "{place}: took these lines as the rows of one function; if each has a table"
            );
            reader.suggest(taken, selection::column_setting().to(1));
        }
    }
}

/// `None` if the lines are something else than rows, which `are_rows` rules out.
pub(super) fn read(
    text: &Text,
    header: Option<Line>,
    lines: &[Line],
    are_rows: bool,
    reader: &mut Reader,
) -> Result<Option<Vec<Entry>>> {
    let options = reader.options;
    let is_told = are_rows || options.form == Some(Form::Rows);
    if !is_told && (options.form.is_some() || lines.len() < 2) {
        return Ok(None);
    }
    let mut names = header.map_or(Vec::new(), |header| header_cells(header.text));
    // The lines come without their index, but the header may name it.
    let has_index =
        are_rows && lines.first().and_then(|line| width(line.text)) == names.len().checked_sub(1);
    names.drain(..usize::from(has_index).min(names.len()));
    // A sentence can have as many words as the tables below it have values.
    let is_headed =
        names.len() > 1 && !names.iter().take(names.len() / 2).all(|name| prose::is_prose(name));
    let Some(rows) = parse(text, lines, is_told || is_headed)? else { return Ok(None) };
    let boundary = header.filter(|_| !has_index).and_then(|header| header_boundary(header.text));
    let told = options.vars.or(boundary);
    let inputs = rows.inputs(told);
    if !is_told && !is_headed && !rows.are_meant(inputs, reader) {
        return Ok(None);
    }
    let entries = rows.entries(inputs, &names, reader)?;
    if options.form.is_none() {
        rows.note_other_readings(inputs, reader);
    }
    if entries.len() > 1 && told.is_none() && rows.rows[0].boundary.is_none() {
        let taken = format!(
            "{}: took the first {inputs} columns as inputs; for another number",
            rows.place(0)
        );
        reader.suggest(taken, reader.vars_setting());
    }
    Ok(Some(entries))
}
