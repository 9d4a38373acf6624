//! Cuts a text into *statements*: formulas, blocks of values, and notes, each with any label.
//!
//! This looks at a few lines at a time. What only the whole file can settle is left to `listing`.

use itertools::Itertools;

use super::headed::{self, Headed};
use super::indexed::Indexed;
use super::labels::{self, Labelled};
use super::minterms::{self, Minterms};
use super::options::{Form, ReadOptions};
use super::pairs::{Finding, Run};
use super::prose::{self, Intent};
use super::text::{Fault, Line, Text};
use super::values::{self, open_brackets};
use super::written::{
    self, Parsed, ends_with_sum, is_letter_sum, parse, starts_with_sum, unaligned,
};
use super::{literals, rows, trace};
use crate::expr::names::keyword;

/// A word of this many hex digits is a table wherever it stands.
const SURELY_A_TABLE: usize = 16;

/// Lines of values with nothing else between them.
pub(super) struct Block<'a> {
    /// A line of names above them.
    pub header: Option<Line<'a>>,
    /// Without labels and comments.
    pub lines: Vec<Line<'a>>,
    /// Whether they are surely rows of inputs and outputs.
    pub are_rows: bool,
}

impl<'a> Block<'a> {
    pub(super) fn of(lines: Vec<Line<'a>>) -> Self {
        Self { header: None, lines, are_rows: false }
    }
}

pub(super) enum Body<'a> {
    Values(Block<'a>),
    Indexed(Indexed),
    Minterms(Minterms),
    Polynomial(trace::Written),
    /// A number that says something about the functions.
    Figure,
    Formula(Parsed),
    Note,
    /// A note if the file has tables, and else this fault.
    NoteOr(Fault),
}

pub(super) struct Statement<'a> {
    /// Its first line, whole.
    pub line: Line<'a>,
    /// Empty if there is none.
    pub label: String,
    pub body: Body<'a>,
}

impl<'a> Statement<'a> {
    fn unlabelled(line: Line<'a>, body: Body<'a>) -> Self {
        Self { line, label: String::new(), body }
    }
}

/// A table with other words on its line, which become its label.
fn table_among_words(line: Line<'_>) -> Result<Option<Statement<'_>>, Fault> {
    let code = line.only_code();
    let words = code.text.split(|symbol: char| symbol.is_whitespace() || ",;".contains(symbol));
    let words = words.filter(|word| !word.is_empty());
    let long = [""].into_iter().chain(words.clone()).tuple_windows().filter(|&(before, word)| {
        let is_figure = values::is_decimal(word)
            && !values::is_bit_string(word)
            && labels::names_a_figure(before);
        values::is_long_table(word, SURELY_A_TABLE) && !is_figure
    });
    let table = match long.at_most_one() {
        Ok(None) => return Ok(None),
        Ok(Some((_, table))) => table,
        Err(_) => return Err(code.fault("this line has several tables among other words")),
    };
    let label = words.filter(|word| *word != table).join(" ");
    Ok(code.text.find(table).map(|start| {
        let block = Block::of(vec![code.part(start..start + table.len())]);
        Statement { line, label, body: Body::Values(block) }
    }))
}

fn note(line: Line<'_>) -> Result<Statement<'_>, Fault> {
    Ok(table_among_words(line)?.unwrap_or(Statement::unlabelled(line, Body::Note)))
}

struct Scanner<'a> {
    /// The lines that hold more than a comment.
    lines: Vec<Line<'a>>,
    next: usize,
    /// No index starts before this line, which saves looking at the same lines again.
    unindexed_until: usize,
    options: ReadOptions,
}

impl<'a> Scanner<'a> {
    fn peek(&self) -> Option<Line<'a>> {
        self.lines.get(self.next).map(Line::only_code)
    }

    fn take_if(&mut self, wanted: impl FnOnce(Line<'a>) -> bool) -> Option<Line<'a>> {
        let line = self.peek().filter(|&line| wanted(line))?;
        self.next += 1;
        Some(line)
    }

    fn allows_values(&self) -> bool {
        !self.options.form.is_some_and(Form::is_formula)
    }

    /// `f1` is hex too, but above a longer table it is that table's name.
    fn is_name_of_next(&self, code: Line) -> bool {
        code.text.len() <= 4
            && code.text.strip_prefix(['f', 'F']).is_some_and(values::is_decimal)
            && self.options.form.is_none()
            && self
                .lines
                .get(self.next)
                .map(Line::code)
                .is_some_and(|next| next.len() >= 7 && values::is_meant_as_values(next))
    }

    fn starts_values(&self, rest: Line) -> bool {
        let only_opens = open_brackets(rest.text) > 0 && values::words(rest.text).next().is_none();
        let upcoming = self.lines[self.next..].iter().take(2).map(Line::code);
        let first_values = upcoming
            .filter(|line| values::words(line).next().is_some())
            .take(1)
            .any(values::is_meant_as_values);
        let is_empty_set =
            self.options.form == Some(Form::Support) && values::words(rest.text).next().is_none();
        values::is_meant_as_values(rest.text) || (only_opens && first_values) || is_empty_set
    }

    /// The next line, if it goes on with unlabelled values.
    fn more_values(&mut self, columns: Option<usize>) -> Option<Line<'a>> {
        let line = self.peek()?;
        // A printed table may have a rule below each row.
        let below = self.lines.get(self.next + 1).and_then(|below| rows::width(below.code()));
        if columns.is_some() && below == columns && prose::is_rule(line.text) {
            self.next += 1;
            return self.take_if(|_| true);
        }
        let label = labels::split(line).label;
        let is_values = labels::names_a_row(label)
            || (label.is_empty()
                && (values::is_meant_as_values(line.text) || rows::is_row(line.text)))
            || columns.is_some_and(|width| rows::is_damaged_row(line.text, width));
        let is_empty_row = line.text.contains(',') && prose::is_rule(line.text);
        self.next += 1;
        if is_empty_row || (is_values && !self.is_name_of_next(line) && self.header(line).is_none())
        {
            return Some(line);
        }
        self.next -= 1;
        None
    }

    fn block(&mut self, first: Line<'a>, header: Option<Line<'a>>) -> Result<Block<'a>, Fault> {
        let columns = header.and_then(|header| rows::header_width(header.text));
        let mut lines = vec![first];
        let mut open = open_brackets(first.text);
        while let Some(line) =
            if open > 0 { self.take_if(|_| true) } else { self.more_values(columns) }
        {
            open += open_brackets(line.text);
            lines.push(line);
        }
        if open > 0 {
            return Err(first.fault("this list is never closed: is the file whole?"));
        }
        Ok(Block { header, ..Block::of(lines) })
    }

    /// If this line names the columns of the rows below it, how many rules come between.
    fn header(&self, line: Line) -> Option<usize> {
        let width = rows::header_width(line.text)?;
        let below = self.lines[self.next..].iter().map(Line::code);
        let rules = below.clone().take(2).take_while(|line| prose::is_rule(line)).count();
        let rows = below.skip(rules).take(4).filter(|row| {
            rows::width(row) == Some(width)
                || rows::has_same_commas(line.text, row) && rows::is_row(row)
        });
        let wanted = if width == 1 { 4 } else { 2 };
        let is_next_a_row = self.lines.get(self.next + rules).is_some_and(|next| {
            rows::width(next.code()).is_some() || rows::is_damaged_row(next.code(), width)
        });
        (is_next_a_row && rows.count() >= wanted && self.allows_values()).then_some(rules)
    }

    /// Values with an index, from the line before the next on. That line may be their header.
    fn indexed(&mut self) -> Result<Option<Body<'a>>, Fault> {
        let start = self.next - 1;
        let top = self.lines[start].only_code();
        if start < self.unindexed_until || !self.allows_values() {
            return Ok(None);
        }
        if self.peek().is_some_and(|next| headed::is_karnaugh_header(top, next)) {
            return Err(
                top.fault("this is a Karnaugh map, which gpcons does not read; list its minterms")
            );
        }
        let takes_values = matches!(self.options.form, None | Some(Form::Sbox | Form::Bits));
        if let Some(table) = Headed::at(&self.lines[start..]).filter(|_| takes_values) {
            self.unindexed_until = start + table.length;
            let values = table.values(top, self.options)?;
            self.next = if values.is_some() { self.unindexed_until } else { self.next };
            return Ok(values.map(Body::Indexed));
        }
        let below = self.lines[self.next..].iter().take(2);
        let rules = below.take_while(|line| prose::is_rule(line.code().trim())).count();
        let names = if top.text.len() < 256 && !top.text.contains('=') {
            rows::header_cells(top.text)
        } else {
            Vec::new()
        };
        let is_header = names.len() > 1
            && !names.iter().any(|name| name.starts_with(|first: char| first.is_ascii_digit()));
        let own = Run::at(&self.lines[start..]).map(|run| (start, run));
        let headed = || Some((self.next + rules, Run::at(&self.lines[self.next + rules..])?));
        let Some((first, run)) = own.or_else(|| is_header.then(headed).flatten()) else {
            return Ok(None);
        };
        let header = (first > start).then_some(top);
        let columns = run.data().len();
        let fits = |cells: usize| header.is_none() || (cells..=cells + 1).contains(&names.len());
        let body = match run.finding(self.options)? {
            Finding::Values(values) if fits(columns) => Body::Indexed(values),
            Finding::Rows(lines) if rows::width(lines[0].text).is_some_and(fits) => {
                Body::Values(Block { header, lines, are_rows: true })
            }
            // The line is only a title, and the run is found again below it.
            Finding::Values(_) | Finding::Rows(_) => return Ok(None),
            Finding::SomethingElse => {
                self.unindexed_until = first + run.length;
                return Ok(None);
            }
        };
        self.next = first + run.length;
        Ok(Some(body))
    }

    /// Rows such as `011: 1`. Three in a row are no numbered list, whose third number has a 2.
    fn marked_rows(&mut self, first: Line<'a>) -> Option<Block<'a>> {
        let below = self.lines.get(self.next..self.next + 2)?.iter().map(Line::code);
        let takes_rows = self.options.form.is_none_or(|form| form == Form::Rows);
        if !takes_rows
            || labels::names_a_row(labels::split(first).label)
            || ![first.text].into_iter().chain(below).all(rows::is_marked_row)
        {
            return None;
        }
        let rest = std::iter::from_fn(|| self.take_if(|line| rows::is_marked_row(line.text)));
        Some(Block { are_rows: true, ..Block::of([first].into_iter().chain(rest).collect()) })
    }

    /// A list of numbers that starts on `first`, with the lines that it is wrapped over.
    fn whole_list(&mut self, first: Line) -> String {
        let mut joined = first.text.to_owned();
        let mut open = open_brackets(first.text);
        let is_wrapped =
            |line: Line| line.text.starts_with(|first: char| "0123456789)]}".contains(first));
        while let Some(line) = self.take_if(|line| open > 0 && is_wrapped(line)) {
            open += open_brackets(line.text);
            joined = joined + " " + line.text;
        }
        joined
    }

    /// A list of minterms, with any don't cares on the line below it.
    fn minterms(&mut self, label: &str, rest: Line<'a>) -> Option<Minterms> {
        let is_told = self.options.form == Some(Form::Minterms);
        let is_told_list = is_told && (!label.is_empty() || rest.text.starts_with(['(', '[', '{']));
        if !(is_told || self.options.form.is_none())
            || !is_told_list && !minterms::may_start(label, rest.text)
        {
            return None;
        }
        let before = self.next;
        let Some(mut minterms) = Minterms::of(label, &self.whole_list(rest), is_told_list) else {
            self.next = before;
            return None;
        };
        let below = self.take_if(|line| {
            let Labelled { label, rest } = labels::split(line);
            minterms::names_dont_cares(label)
                && (rest.text.is_empty() || minterms::is_list(rest.text))
        });
        if let Some(line) = below {
            minterms.dont_cares += &format!(" {}", self.whole_list(labels::split(line).rest));
        }
        Some(minterms)
    }

    /// The formula that starts on `first`. It goes on while a bracket is open, and after or before
    /// a `+`. Comments become spaces, so that offsets stay those of the file.
    fn whole_formula(&mut self, first: Line) -> String {
        let mut joined = first.text.to_owned();
        let mut open = open_brackets(first.text);
        let mut last = first;
        let is_prefix = starts_with_sum(first);
        while let Some(line) = self.take_if(|line| {
            open > 0
                || ends_with_sum(last.text) && !labels::names_an_anf(labels::split(line).label)
                || (starts_with_sum(line) && !is_prefix && !prose::is_rule(line.text))
        }) {
            last = if ends_with_sum(last.text) || starts_with_sum(line) {
                unaligned(line)
            } else {
                line
            };
            joined.extend(std::iter::repeat_n(' ', last.start - first.start - joined.len()));
            joined.push_str(last.text);
            open += open_brackets(last.text);
        }
        // A bracket that the file never closes is the first line's fault.
        if open > 0 { first.text.to_owned() } else { joined }
    }

    /// Only a formula goes on over lines, and only one that has operators or starts a call.
    fn may_go_on(&self, text: &str, intent: Intent) -> bool {
        let starts_call =
            text.contains('(') && prose::words(text).next().and_then(keyword).is_some();
        intent == Intent::Formula
            || starts_call
            || text.starts_with('(') && intent != Intent::Note
            || self.peek().is_some_and(starts_with_sum)
    }

    fn formula(
        &mut self,
        line: Line<'a>,
        Labelled { label, rest }: Labelled<'a>,
    ) -> Result<Statement<'a>, Fault> {
        // LaTeX may align after the `=` too.
        let rest = if label.is_empty() { rest } else { unaligned(rest) };
        let is_named = !label.is_empty() && labels::names_a_function(label);
        let is_over_field = trace::is_meant(rest.text, self.options.form);
        let intent =
            if is_named || is_over_field { Intent::Formula } else { prose::intent(rest.text) };
        let first_unread = self.next;
        let text = if self.may_go_on(rest.text, intent) {
            self.whole_formula(rest)
        } else {
            rest.text.to_owned()
        };
        if is_over_field || self.next > first_unread && trace::is_meant(&text, self.options.form) {
            let body = Body::Polynomial(trace::Written { formula: text, start: rest.start });
            return Ok(Statement { line, label: label.to_owned(), body });
        }
        let body =
            match parse(&text, label, self.options).map_err(|fault| fault.shifted(rest.start)) {
                Ok(parsed) => Body::Formula(parsed),
                Err(fault) if intent == Intent::Formula || self.next > first_unread => {
                    return Err(fault);
                }
                Err(fault) => match table_among_words(line)? {
                    Some(table) => return Ok(table),
                    None if intent == Intent::Note || !label.is_empty() => Body::Note,
                    None => Body::NoteOr(fault),
                },
            };
        Ok(Statement { line, label: label.to_owned(), body })
    }

    /// A line's label and what follows it, without remarks; `None` if it is all notes.
    fn labelled(&mut self, code: Line<'a>) -> Result<Option<Labelled<'a>>, Fault> {
        let Some(mut labelled) = labels::without_remarks(code) else { return Ok(None) };
        if labelled.rest.text.is_empty() {
            if !code.text.ends_with('=') {
                return Ok(None);
            }
            // Lists of letter products write the zero function as nothing.
            if !labels::names_an_anf(labelled.label) {
                let below = self.take_if(|line| labels::split(line).label.is_empty());
                labelled.rest =
                    below.ok_or_else(|| Fault::new(code.end(), "nothing follows this `=`"))?;
            }
        }
        Ok(Some(labelled))
    }

    /// Values that take several lines to recognise.
    fn table(&mut self, code: Line<'a>) -> Result<Option<Body<'a>>, Fault> {
        if let Some(body) = self.indexed()? {
            return Ok(Some(body));
        }
        if let Some(rules) = self.header(code) {
            let first = self.lines[self.next + rules].only_code();
            self.next += rules + 1;
            let block = match self.marked_rows(first) {
                Some(block) => Block { header: Some(code), ..block },
                None => self.block(first, Some(code))?,
            };
            return Ok(Some(Body::Values(block)));
        }
        if self.allows_values()
            && self.peek().is_some_and(|next| rows::starts_open_rows(code.text, next.text))
        {
            return self.block(code, None).map(Body::Values).map(Some);
        }
        Ok(self.marked_rows(code).map(Body::Values))
    }

    /// A line of remarks, with the rest of any list that it opens.
    fn remark(&mut self, line: Line<'a>) -> Result<Statement<'a>, Fault> {
        let label = labels::split(line.only_code()).label;
        if prose::intent(label) == Intent::Formula && label.contains(['+', '⊕']) {
            return Err(line.fault("this line has a formula among other words"));
        }
        let mut open = open_brackets(line.code());
        while let Some(below) = self.take_if(|below| {
            open > 0 && values::words(below.text).all(|word| word.parse::<f64>().is_ok())
        }) {
            open += open_brackets(below.text);
        }
        note(line)
    }

    fn statement(&mut self, line: Line<'a>) -> Result<Statement<'a>, Fault> {
        let code = line.only_code();
        if prose::is_rule(code.text)
            || literals::plain(code.text).trim().is_empty()
            || self.is_name_of_next(code)
        {
            return note(line);
        }
        if let Some(body) = self.table(code)? {
            return Ok(Statement::unlabelled(line, body));
        }
        let Labelled { label, rest } = labels::split(code);
        if let Some(minterms) = self.minterms(label, rest) {
            return Ok(Statement { line, label: label.to_owned(), body: Body::Minterms(minterms) });
        }
        let Some(Labelled { label, rest }) = self.labelled(code)? else { return self.remark(line) };
        let is_anf =
            labels::names_an_anf(label) && is_letter_sum(rest.text) && self.options.form.is_none();
        let is_product =
            self.options.form.is_none() && written::is_declared_product(rest.text, label);
        let values = if labels::names_a_row(label) {
            Labelled { label: "", rest: code }
        } else if rest.text.is_empty() {
            let zero = Parsed { by_letters: true, ..parse("0", label, self.options)? };
            return Ok(Statement { line, label: label.to_owned(), body: Body::Formula(zero) });
        } else if self.allows_values()
            && !is_anf
            && !is_product
            && self.starts_values(literals::after_type(rest))
        {
            Labelled { label, rest: literals::after_type(rest) }
        } else {
            return self.formula(line, Labelled { label, rest });
        };
        Ok(Statement {
            line,
            label: values.label.to_owned(),
            body: Body::Values(self.block(values.rest, None)?),
        })
    }
}

pub(super) fn statements(text: &Text, options: ReadOptions) -> Result<Vec<Statement<'_>>, Fault> {
    let mut scanner =
        Scanner { lines: text.code_lines().collect(), next: 0, unindexed_until: 0, options };
    let mut statements = Vec::new();
    while let Some(&line) = scanner.lines.get(scanner.next) {
        scanner.next += 1;
        statements.push(scanner.statement(line)?);
    }
    Ok(statements)
}
