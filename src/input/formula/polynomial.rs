//! An ANF that is too long to be a tree, read straight into a truth table.

use super::lexer::{Dialect, Lexer};
use super::reading::Habits;
use super::token::Symbol;
use crate::boolean::{MAX_VARS, TruthTable};
use crate::expr::{Op, Terminal};

pub(in crate::input) struct Polynomial {
    pub table: TruthTable,
    /// Sorted; name `i` is variable `i`.
    pub names: Vec<Terminal>,
    pub habits: Habits,
}

/// The terms so far, each as the mask of its names in their order of appearance.
#[derive(Default)]
struct Terms {
    names: Vec<Terminal>,
    finished: Vec<u32>,
    open: u32,
}

impl Terms {
    fn multiply(&mut self, name: Terminal) -> Option<()> {
        let known = self.names.iter().position(|known| *known == name);
        let place = known.unwrap_or(self.names.len());
        if known.is_none() {
            self.names.push(name);
        }
        (place < MAX_VARS).then(|| self.open |= 1 << place)
    }

    fn finish(self, habits: Habits) -> Polynomial {
        let vars = self.names.len();
        let mut coefficients = vec![0; crate::boolean::word_count(vars)];
        for term in self.finished {
            coefficients[term as usize / 64] ^= 1 << (term % 64);
        }
        let mut order: Vec<usize> = (0..vars).collect();
        order.sort_by_key(|&at| &self.names[at]);
        Polynomial {
            table: TruthTable::from_words(vars, &coefficients).mobius().select(&order),
            names: order.iter().map(|&at| self.names[at].clone()).collect(),
            habits,
        }
    }
}

/// `None` if the text is anything but an XOR of products of variables.
pub(in crate::input) fn read(text: &str, dialect: Dialect) -> Option<Polynomial> {
    let mut terms = Terms::default();
    let mut habits = Habits::default();
    let mut after_factor = false;
    let mut lexer = Lexer::new(text, dialect);
    loop {
        let symbol = lexer.next_token().ok()?.symbol;
        let is_factor = matches!(symbol, Symbol::Terminal(_) | Symbol::Constant(_));
        habits.juxtaposition |= is_factor && after_factor;
        match symbol {
            Symbol::Terminal(name) if name.is_variable() => terms.multiply(name)?,
            Symbol::Constant(true) if !after_factor => {}
            _ if !after_factor => return None,
            Symbol::End => {
                terms.finished.push(terms.open);
                return Some(terms.finish(habits));
            }
            sign if sign == Symbol::plain(Op::Xor) => {
                terms.finished.push(std::mem::take(&mut terms.open))
            }
            sign if sign == Symbol::plain(Op::And) => habits.product_sign = true,
            _ => return None,
        }
        after_factor = is_factor;
    }
}
