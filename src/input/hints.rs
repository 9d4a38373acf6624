//! Notes on formulas that have one documented meaning, but were probably written with another.

use itertools::Itertools;

use super::entry::Entry;
use super::formula::Habits;
use super::numbering::Style;
use super::options::Form;
use super::reader::Reader;
use crate::expr::Terminal;
use crate::message::{message, setting};
use crate::words::excerpt;

/// A formula, and how it is written.
pub(super) struct Written<'a> {
    pub entry: &'a Entry,
    pub habits: Habits,
}

impl Written<'_> {
    fn names(&self) -> Vec<String> {
        self.entry.terminals().iter().map(Terminal::label).collect()
    }

    /// A name that looks like a product of letters, as `ab` does in `ab + cd`.
    fn letter_product(&self) -> Option<String> {
        let names = self.names();
        let are_letters = names.iter().all(|name| {
            name.chars().all(|letter| letter.is_ascii_alphabetic()) && name.chars().all_unique()
        });
        let are_ascending = names.iter().all(|name| name.chars().is_sorted());
        let share_letters = !names.concat().chars().all_unique();
        let is_sum = self.habits.plus || self.habits.negation && self.habits.juxtaposition;
        let is_likely =
            is_sum && !self.habits.product_sign && are_letters && (are_ascending || share_letters);
        names.into_iter().find(|name| is_likely && name.len() > 1)
    }

    /// An ANF has no NOT, and it is logic design that calls variables A, B and C.
    fn suggests_or(&self) -> bool {
        let are_capitals =
            self.names().iter().all(|name| name.chars().all(|letter| letter.is_ascii_uppercase()));
        self.habits.plus
            && (self.habits.negation || are_capitals && self.entry.terminals().len() > 1)
    }
}

/// At most one note of each kind for a file.
pub(super) fn note_other_readings(formulas: &[Written], style: Style, reader: &mut Reader) {
    let product =
        formulas.iter().find_map(|formula| Some((formula.entry, formula.letter_product()?)));
    if let Some((entry, name)) = product.filter(|_| reader.options.form.is_none() && !style.letters)
    {
        reader.note(message!(
            format!("{}: took {} as one variable; ", entry.source, excerpt(&name)),
            "if it is a product of letters, add ",
            Form::Letters.setting()
        ));
    }
    let is_open =
        reader.options.plus.is_none() && formulas.iter().all(|formula| !formula.habits.other_sum);
    if let Some(formula) = formulas.iter().find(|formula| is_open && formula.suggests_or()) {
        let taken = format!("{}: took `+` as XOR; if it means OR, add ", formula.entry.source);
        reader.note(message!(taken, setting("plus").to("or")));
    }
}
