//! Things that a program holds, as opposed to the files and flags of a command.

use super::listener::Listener;
use crate::boolean::TruthTable;
use crate::construct::Shape;
use crate::corpus::{Formula, load};
use crate::error::{Result, bail};
use crate::expr::{Expr, Terminal, Tree};
use crate::input::{Form, Lone, ReadOptions, Reader, Tabulated, looks_like_an_sbox, single_table};
use crate::message::{message, setting};
use crate::words::excerpt;

pub(crate) enum Item {
    /// `vars` is its size, if a search made it: such a tree need not name every variable.
    Formula {
        text: String,
        shape: Shape,
        vars: Option<usize>,
    },
    Function(TruthTable),
}

/// The form of a text that is to be one function, where the text alone settles that.
fn form_of(text: &str, vars: Option<usize>, listener: &dyn Listener) -> Option<Form> {
    let fits = vars.is_none_or(|vars| text.len() == (1usize << vars).div_ceil(4));
    if Lone::of(text) == Lone::SomethingElse || !fits {
        return ["0", "1"].contains(&text).then_some(Form::Formula);
    }
    // With its size given, only the constant 1 is still open to doubt.
    if text.bytes().all(|digit| b"01".contains(&digit)) && (vars.is_none() || text == "1") {
        let taken = format!("took {} as hex; if it is bits or a formula, give ", excerpt(text));
        listener.note(message!(taken, setting("form")));
    }
    Some(Form::Hex)
}

/// The one function of a text. Text that can be hex is hex, as in SageMath.
pub(crate) fn function_of(
    text: &str,
    mut options: ReadOptions,
    listener: &dyn Listener,
) -> Result<TruthTable> {
    options.check()?;
    options.form = options.form.or_else(|| form_of(text.trim(), options.vars, listener));
    if options.form == Some(Form::Hex) && Lone::of(text) != Lone::SomethingElse {
        return single_table(text, Form::Hex, options);
    }
    let items = listener.reading(Reader::new(options), |reader| load::tables_in(text, reader))?;
    match <[_; 1]>::try_from(Tabulated::functions(items)) {
        Ok([only]) => Ok(only.table),
        Err(all) => {
            bail!(Input, "the text holds {} functions, not one; `read` takes a file", all.len())
        }
    }
}

impl Item {
    /// Where a formula or a function can stand, text is a formula unless it is surely hex.
    pub(crate) fn of_text(text: String, listener: &dyn Listener) -> Result<Self> {
        if Lone::of(&text) == Lone::Hex {
            let table = function_of(&text, ReadOptions::default(), listener)?;
            if looks_like_an_sbox(&table, ReadOptions::default()) {
                let taken = "as a truth table, but its digits are a permutation";
                let hint = "for an S-box, pass SBox(..)";
                listener.note(format!("took {} {taken}; {hint}", excerpt(&text)).into());
            }
            return Ok(Self::Function(table));
        }
        Ok(Self::Formula { text, shape: Shape::default(), vars: None })
    }

    pub(crate) fn is_function(&self) -> bool {
        matches!(self, Self::Function(_))
    }

    /// A function gets a tree over `x0, x1, ..`. Errors call it `source`.
    pub(crate) fn formula(&self, source: String) -> Result<Formula> {
        Ok(match self {
            Self::Formula { text, shape, .. } => {
                Formula::new(Tree::new(source, text.parse()?), *shape)
            }
            Self::Function(table) => {
                Formula::new(Tree::new(source, table.to_tree()?), Shape::default())
            }
        })
    }

    pub(super) fn has_seeds(&self) -> Result<bool> {
        let Self::Formula { text, .. } = self else { return Ok(false) };
        Ok(!text.parse::<Expr>()?.terminals().iter().all(Terminal::is_variable))
    }

    pub(super) fn function(&self, listener: &dyn Listener) -> Result<TruthTable> {
        match self {
            Self::Function(table) => Ok(table.clone()),
            Self::Formula { text, .. } if self.has_seeds()? => {
                let tree = excerpt(text);
                bail!(Input, "{tree} is a construction with seeds; `apply` makes functions of it")
            }
            Self::Formula { text, vars, .. } => {
                let options =
                    ReadOptions { form: Some(Form::Formula), vars: *vars, ..Default::default() };
                function_of(text, options, listener)
            }
        }
    }
}
