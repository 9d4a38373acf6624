//! Sorts a block's values into *groups*: one for each list in brackets, and one for each other
//! line.

use std::borrow::Cow;

use super::text::{Fault, Line};
use super::{literals, values};

pub(super) struct Group<'a> {
    /// The numbers of its first line and its last.
    pub first_line: usize,
    pub last_line: usize,
    pub text: Cow<'a, str>,
    pub in_brackets: bool,
}

impl Group<'_> {
    pub(super) fn words(&self) -> impl Iterator<Item = &str> + Clone {
        values::words(&self.text)
    }

    /// Whether its values are written as separate numbers beyond doubt.
    pub(super) fn is_list(&self) -> bool {
        self.in_brackets || self.text.trim_end_matches([',', ';']).contains([',', ';'])
    }
}

/// What an open bracket is.
#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    List {
        has_lists: bool,
    },
    /// That of `np.int64(1)`, around one value.
    Scalar,
}

#[derive(Default)]
struct Collector<'a> {
    groups: Vec<Group<'a>>,
    open: Vec<Bracket>,
    text: String,
    /// The line of the first value in `text`.
    since: Option<usize>,
}

impl<'a> Collector<'a> {
    fn has_values(&self) -> bool {
        values::words(&self.text).next().is_some()
    }

    fn end_group(&mut self, line: Line, even_if_empty: bool) {
        let first_line = self.since.take().unwrap_or(line.number);
        if even_if_empty || self.has_values() {
            let text = self.text.clone().into();
            self.groups.push(Group {
                first_line,
                last_line: line.number,
                text,
                in_brackets: !self.open.is_empty(),
            });
        }
        self.text.clear();
    }

    fn open(&mut self, line: Line) -> Result<(), Fault> {
        let word = self.text.rsplit([' ', ',']).next().unwrap_or_default();
        if word.starts_with("np.") && !word.ends_with("array") {
            self.open.push(Bracket::Scalar);
            self.text.push(' ');
            return Ok(());
        }
        if self.has_values() {
            return Err(line.fault("this line has values outside its list"));
        }
        if let Some(Bracket::List { has_lists }) = self.open.last_mut() {
            *has_lists = true;
        }
        self.open.push(Bracket::List { has_lists: false });
        self.text.clear();
        self.since = Some(line.number);
        Ok(())
    }

    fn close(&mut self, line: Line) -> Result<(), Fault> {
        match self.open.last() {
            Some(&Bracket::List { has_lists }) => self.end_group(line, !has_lists),
            Some(Bracket::Scalar) => {}
            None => return Err(line.fault("this line closes a list that was never opened")),
        }
        self.open.pop();
        Ok(())
    }

    fn add(&mut self, line: Line<'a>) -> Result<(), Fault> {
        let text = literals::plain(line.text);
        // A comma at the end of a line says that the list goes on.
        let goes_on = text.trim_end().ends_with(',') && !text.ends_with(",,");
        if self.open.is_empty()
            && self.text.is_empty()
            && !goes_on
            && !text.contains(['(', '[', '{', ')', ']', '}'])
        {
            if values::words(&text).next().is_some() {
                self.groups.push(Group {
                    first_line: line.number,
                    last_line: line.number,
                    text,
                    in_brackets: false,
                });
            }
            return Ok(());
        }
        self.since.get_or_insert(line.number);
        for symbol in text.chars() {
            match symbol {
                '(' | '[' | '{' => self.open(line)?,
                ')' | ']' | '}' => self.close(line)?,
                // MATLAB ends the rows of a matrix in this way.
                ';' if !self.open.is_empty() => self.end_group(line, false),
                _ => self.text.push(symbol),
            }
        }
        self.text.push(' ');
        if self.open.is_empty() && !goes_on {
            self.end_group(line, false);
        }
        Ok(())
    }
}

pub(super) fn groups<'a>(lines: &[Line<'a>]) -> Result<Vec<Group<'a>>, Fault> {
    let mut collector = Collector::default();
    lines.iter().try_for_each(|&line| collector.add(line))?;
    if let Some(&last) = lines.last() {
        collector.end_group(last, false);
    }
    Ok(collector.groups)
}
