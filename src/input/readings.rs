//! Chooses what a paragraph of numbers is, where the user has not said.
//!
//! A reading *stands* if it accounts for every number and its result makes sense. If just one
//! stands, it is taken. Of several, the one that the manual names is taken, with a note. Otherwise
//! the paragraph is refused, with the flag for each reading.

use itertools::Itertools;

use super::entry::Entry;
use super::groups::Group;
use super::options::Form;
use super::reader::Reader;
use super::sboxes::{self, Cut, LEAST_SPACED_VALUES};
use super::shape::{self, Shape};
use super::tables::{self, Spelling, Tables};
use super::text::Text;
use super::{decimal, labels, selection};
use crate::error::{Error, ErrorKind, Result, bail};
use crate::message::{Message, message};

#[derive(Clone, Copy, PartialEq)]
enum Reading {
    /// The digits are those of truth tables.
    Tables,
    OneSBox,
    /// Each line or list is one.
    SeveralSBoxes,
}

/// A paragraph, and what stands around it.
pub(super) struct Paragraph<'a> {
    pub text: &'a Text,
    pub groups: &'a [Group<'a>],
    pub spelling: Spelling,
    pub label: &'a str,
    /// Whether the line above names its columns.
    pub has_header: bool,
}

impl Shape {
    /// Numbers of different lengths are not the digits of a table, unless they are only a few.
    fn can_be_joined(&self) -> bool {
        self.are_even_groups
            || self.is_column
            || self.are_quoted
            || !self.is_list && self.count < LEAST_SPACED_VALUES
    }

    /// The manual's rule for where numbers are an S-box rather than a table.
    fn is_sbox_by_the_manual(&self) -> bool {
        let are_many = self.count >= LEAST_SPACED_VALUES;
        if self.are_marked_binary {
            !self.is_column || are_many && self.is_narrow()
        } else if self.radix == 2 || self.are_quoted {
            self.is_list && are_many && self.is_narrow()
        } else {
            let is_no_table = !self.has_one_width || self.is_balanced && !self.is_column;
            self.is_list || are_many && self.are_short && is_no_table
        }
    }

    fn can_be_one_sbox(&self, label: &str) -> bool {
        let is_whole =
            self.count.is_power_of_two() && !self.values.is_empty() && !self.is_ascending();
        let is_likely = match self.radix {
            2 if !self.is_column => self.is_balanced && self.count >= LEAST_SPACED_VALUES,
            _ => {
                self.is_narrow()
                    && self.count >= if self.is_column { LEAST_SPACED_VALUES } else { 4 }
            }
        };
        // A list of wide numbers under any other name is a statistic.
        let is_named = self.is_narrow() || labels::may_name_an_sbox(label);
        is_whole && is_named && (is_likely || self.is_sbox_by_the_manual())
    }

    fn can_be_several_sboxes(&self) -> bool {
        self.lengths.len() > 1
            && !self.values.is_empty()
            && self.radix != 2
            && self.lines().all(sboxes::is_whole)
    }

    fn by_the_manual(&self, standing: &[Reading]) -> Option<Reading> {
        let is_sbox = self.is_sbox_by_the_manual()
            || self.lines().all(sboxes::is_permutation) && !self.values.is_empty();
        let preferred: &[Reading] = match is_sbox {
            true => &[Reading::SeveralSBoxes, Reading::OneSBox],
            false => &[Reading::Tables],
        };
        preferred.iter().copied().find(|reading| standing.contains(reading))
    }

    /// A list that is no S-box may be a support, which only the user can say.
    fn needs_a_flag(&self) -> bool {
        self.is_list && self.radix != 2 && !self.are_quoted
    }
}

impl Paragraph<'_> {
    fn place(&self) -> String {
        self.text.place(self.groups[0].first_line)
    }

    fn tables(&self, reader: &Reader) -> Result<Tables> {
        tables::read(self.text, self.groups, self.spelling, reader).map_err(|error| {
            let words = self.groups.iter().filter_map(|group| group.words().exactly_one().ok());
            let mut odd = words.filter(|word| {
                !word.len().is_power_of_two() && !super::values::is_bit_string(word)
            });
            match odd.next().and_then(|word| decimal::remedy(word, reader)) {
                Some(remedy) => error.followed_by(remedy),
                None => error,
            }
        })
    }

    fn refusal(&self, shape: &Shape) -> Error {
        let [support, sbox, hex] = [Form::Support, Form::Sbox, Form::Hex].map(Form::setting);
        let fault: Message = if !shape.count.is_power_of_two() {
            "are no S-box, which has a power of two of them".into()
        } else if shape.is_ascending() {
            message!("ascend, as an S-box seldom does (", sbox, " takes them as one)")
        } else {
            message!("do not look like an S-box (", sbox, " takes them as one)")
        };
        let remedy = message!(
            "; if the function is 1 on them, add ",
            support,
            ", and to join their digits ",
            hex
        );
        Error::new(
            ErrorKind::Input,
            message!(format!("{}: these {} numbers ", self.place(), shape.count), fault, remedy),
        )
    }

    /// Names the flag for each reading that stands, but is not taken.
    fn note_rivals(
        &self,
        shape: &Shape,
        taken: Reading,
        standing: &[Reading],
        reader: &mut Reader,
    ) {
        let (place, count) = (self.place(), shape.count);
        let [support, sbox] = [Form::Support, Form::Sbox].map(Form::setting);
        let digits = if shape.radix == 2 { Form::Bits } else { Form::Hex };
        let has_rival = standing.len() > 1;
        match taken {
            Reading::Tables
                if !shape.is_column
                    && shape.radix != 2
                    && !shape.are_quoted
                    && (has_rival || shape.are_short || shape.radix == 10) =>
            {
                let taken =
                    format!("{place}: joined these {count} numbers as hex digits; an S-box needs ");
                reader.suggest(
                    message!(taken, sbox, "; for the inputs on which a function is 1"),
                    support,
                );
            }
            Reading::Tables if has_rival => {
                let taken = format!(
                    "{place}: took these {count} numbers as truth tables; if they are an S-box"
                );
                reader.suggest(taken, sbox);
            }
            Reading::OneSBox | Reading::SeveralSBoxes if standing.contains(&Reading::Tables) => {
                let taken = format!(
                    "{place}: took these {count} numbers as S-box values; for the digits of tables"
                );
                reader.suggest(taken, digits.setting());
            }
            Reading::OneSBox if shape.is_column && shape.radix == 10 && !shape.is_narrow() => {
                let taken = format!(
                    "{place}: took these {count} numbers as S-box values; if each is a table"
                );
                reader.suggest(taken, Form::Decimal.setting());
            }
            Reading::Tables | Reading::OneSBox | Reading::SeveralSBoxes => {}
        }
    }

    pub(super) fn read(&self, reader: &mut Reader) -> Result<Vec<Entry>> {
        if shape::are_single_values(self.groups) {
            return Ok(self.tables(reader)?.taken(reader));
        }
        let shape = Shape::of(self.groups);
        if shape.has_columns(self.groups)
            || self.has_header && !shape.is_balanced && shape.radix != 2
        {
            let fault = format!(
                "{}: these lines are a table with several columns; choose one with ",
                self.place()
            );
            bail!(
                Input,
                [
                    fault,
                    selection::column_setting(),
                    ", or for all as one S-box add ",
                    Form::Sbox.setting()
                ]
            );
        }
        let tables = shape.can_be_joined().then(|| self.tables(reader));
        let standing = [
            (Reading::Tables, matches!(tables, Some(Ok(_)))),
            (Reading::OneSBox, shape.can_be_one_sbox(self.label)),
            (Reading::SeveralSBoxes, shape.can_be_several_sboxes()),
        ];
        let standing = standing
            .into_iter()
            .filter_map(|(reading, stands)| stands.then_some(reading))
            .collect_vec();
        let taken = match standing[..] {
            [Reading::Tables] if shape.needs_a_flag() => None,
            [only] => Some(only),
            _ => shape.by_the_manual(&standing),
        };
        taken.inspect(|&taken| self.note_rivals(&shape, taken, &standing, reader));
        match (taken, tables) {
            (Some(Reading::OneSBox), _) => sboxes::read(self.text, self.groups, Cut::Whole, reader),
            (Some(Reading::SeveralSBoxes), _) => {
                sboxes::read(self.text, self.groups, Cut::ByGroup, reader)
            }
            (Some(Reading::Tables), Some(tables)) => Ok(tables?.taken(reader)),
            (None, Some(Err(error))) if !shape.needs_a_flag() => Err(error),
            (None | Some(Reading::Tables), _) => Err(self.refusal(&shape)),
        }
    }
}
