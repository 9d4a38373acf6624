//! Cuts a text into *statements*: formulas, blocks of values, and notes, each with any label.
//!
//! This looks at a few lines at a time. What only the whole file can settle is left to `listing`.

use itertools::Itertools;

use super::labels::{self, Labelled};
use super::options::{Form, ReadOptions};
use super::prose::{self, Intent};
use super::rows;
use super::text::{Fault, Line, Text};
use super::values::{self, open_brackets};
use super::written::{Parsed, ends_with_sum, is_letter_sum, parse, starts_with_sum, unaligned};
use crate::expr::names::keyword;

/// A word of this many hex digits is a table wherever it stands.
const SURELY_A_TABLE: usize = 16;

/// Lines of values with nothing else between them.
pub(super) struct Block<'a> {
    /// A line of names above them.
    pub header: Option<Line<'a>>,
    /// Without labels and comments.
    pub lines: Vec<Line<'a>>,
}

pub(super) enum Body<'a> {
    Values(Block<'a>),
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

fn code_of(line: Line<'_>) -> Line<'_> {
    line.part(0..line.code().len())
}

/// A table with other words on its line, which become its label.
fn table_among_words(line: Line<'_>) -> Option<Statement<'_>> {
    let code = code_of(line);
    let long =
        code.text.split_whitespace().filter(|word| values::is_long_table(word, SURELY_A_TABLE));
    let table = long.exactly_one().ok()?;
    let start = code.text.find(table)?;
    let label = code.text.split_whitespace().filter(|word| *word != table).join(" ");
    let block = Block { header: None, lines: vec![code.part(start..start + table.len())] };
    Some(Statement { line, label, body: Body::Values(block) })
}

fn note(line: Line<'_>) -> Statement<'_> {
    table_among_words(line).unwrap_or(Statement { line, label: String::new(), body: Body::Note })
}

struct Scanner<'a> {
    /// The lines that hold more than a comment.
    lines: Vec<Line<'a>>,
    next: usize,
    options: ReadOptions,
}

impl<'a> Scanner<'a> {
    fn peek(&self) -> Option<Line<'a>> {
        self.lines.get(self.next).copied().map(code_of)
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
        Ok(Block { header, lines })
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

    /// The formula that starts on `first`. It goes on while a bracket is open, and after or before
    /// a `+`. Comments become spaces, so that offsets stay those of the file.
    fn whole_formula(&mut self, first: Line) -> String {
        let mut joined = first.text.to_owned();
        let mut open = open_brackets(first.text);
        let mut last = first;
        let is_prefix = starts_with_sum(first);
        while let Some(line) = self.take_if(|line| {
            open > 0
                || ends_with_sum(last.text)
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
        let intent = if is_named { Intent::Formula } else { prose::intent(rest.text) };
        let first_unread = self.next;
        let text = if self.may_go_on(rest.text, intent) {
            self.whole_formula(rest)
        } else {
            rest.text.to_owned()
        };
        let body =
            match parse(&text, label, self.options).map_err(|fault| fault.shifted(rest.start)) {
                Ok(parsed) => Body::Formula(parsed),
                Err(fault) if intent == Intent::Formula || self.next > first_unread => {
                    return Err(fault);
                }
                Err(fault) => match table_among_words(line) {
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

    fn statement(&mut self, line: Line<'a>) -> Result<Statement<'a>, Fault> {
        let code = code_of(line);
        if prose::is_rule(code.text)
            || values::uncommented(code.text).trim().is_empty()
            || self.is_name_of_next(code)
        {
            return Ok(note(line));
        }
        if let Some(rules) = self.header(code) {
            let first = code_of(self.lines[self.next + rules]);
            self.next += rules + 1;
            return Ok(Statement {
                line,
                label: String::new(),
                body: Body::Values(self.block(first, Some(code))?),
            });
        }
        if self.allows_values()
            && self.peek().is_some_and(|next| rows::starts_open_rows(code.text, next.text))
        {
            let body = Body::Values(self.block(code, None)?);
            return Ok(Statement { line, label: String::new(), body });
        }
        let Some(Labelled { label, rest }) = self.labelled(code)? else { return Ok(note(line)) };
        let is_anf =
            labels::names_an_anf(label) && is_letter_sum(rest.text) && self.options.form.is_none();
        let values = if labels::names_a_row(label) {
            Labelled { label: "", rest: code }
        } else if rest.text.is_empty() {
            let zero = Parsed { by_letters: true, ..parse("0", label, self.options)? };
            return Ok(Statement { line, label: label.to_owned(), body: Body::Formula(zero) });
        } else if self.allows_values() && !is_anf && self.starts_values(rest) {
            Labelled { label, rest }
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
    let mut scanner = Scanner { lines: text.code_lines().collect(), next: 0, options };
    let mut statements = Vec::new();
    while let Some(&line) = scanner.lines.get(scanner.next) {
        scanner.next += 1;
        statements.push(scanner.statement(line)?);
    }
    Ok(statements)
}
