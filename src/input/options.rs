//! What a user can say about how text is to be read.

use super::modulus;
use crate::boolean::field::Modulus;
use crate::boolean::{BitOrder, MAX_VARS};
use crate::error::{Result, check_range};
use crate::message::{Setting, setting};

const HEADING: &str = "Reading";

/// What a text that could be read in several ways is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Form {
    /// Truth tables in hex digits
    Hex,
    /// The values f(0), f(1), .. as 0 and 1
    Bits,
    /// Formulas or ANFs
    Formula,
    /// Formulas in which each letter is a variable: abd+ace
    Letters,
    /// Rows of inputs and outputs
    Rows,
    /// The inputs on which the function is 1
    Support,
    /// The values of an S-box, which stands for its coordinate functions
    Sbox,
    /// The coefficients of the ANF, listed as a truth table is
    AnfVector,
    /// Truth tables as decimal numbers, such as the rules of cellular automata
    Decimal,
    /// The numbers of the inputs on which the function is 1, with any don't cares
    Minterms,
    /// Polynomials in x over the field GF(2^n) whose values are 0 and 1, such as Tr(x^3)
    Trace,
}

/// What the sign `+` means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Plus {
    /// Exclusive or, as in an ANF
    Xor,
    /// Or, as in logic design
    Or,
}

/// How to read functions and trees. With the defaults, gpcons tells each form from the text, and
/// notes wherever another reading is likely.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::Args)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What the text is (default: told from the text)
    #[arg(long = "as", value_enum, value_name = "FORM", help_heading = HEADING)]
    pub form: Option<Form>,
    /// The number of variables of each function that is read
    #[arg(long = "vars", id = "input_vars", value_name = "N", help_heading = HEADING)]
    pub vars: Option<usize>,
    /// How hex input lists a function's values; output is always in SageMath's order
    #[arg(long, value_enum, default_value_t, value_name = "ORDER", help_heading = HEADING)]
    pub bit_order: BitOrder,
    /// Whether the first variable is x0 or x1 (default: x0, but x1 in products such as x1x2)
    #[arg(long, value_name = "0|1", help_heading = HEADING)]
    pub first_var: Option<usize>,
    /// What + means (default: xor)
    #[arg(long, value_enum, value_name = "OP", help_heading = HEADING)]
    pub plus: Option<Plus>,
    /// Read `a XNOR b` as `NOT(a) OR b`, as some code by the paper's authors computes it
    #[arg(long, help_heading = HEADING)]
    pub xnor_implies: bool,
    /// The polynomial that defines GF(2^n), such as x^8+x^4+x^3+x+1 or 0x11b (default: Conway's)
    #[arg(long, value_name = "M", value_parser = modulus::parse, help_heading = HEADING)]
    pub modulus: Option<u32>,
}

impl Form {
    pub(super) fn is_formula(self) -> bool {
        matches!(self, Self::Formula | Self::Letters | Self::Trace)
    }

    /// The setting that chooses this form.
    pub(super) fn setting(self) -> Setting {
        let value = clap::ValueEnum::to_possible_value(&self);
        setting("form").flagged("as").to(value.as_ref().map_or("", |value| value.get_name()))
    }
}

impl ReadOptions {
    pub(crate) fn check(&self) -> Result<()> {
        check_range(setting("vars"), self.vars.unwrap_or(0), 0..=MAX_VARS)?;
        Modulus::chosen(self.modulus)?;
        check_range(setting("first_var"), self.first_var.unwrap_or(0), 0..=1)
    }

    /// For a reader that wants S-boxes, whatever else a text could be.
    pub(crate) fn for_sboxes(self) -> Self {
        Self { form: self.form.or(Some(Form::Sbox)), ..self }
    }

    /// Only what is about the signs of a formula.
    pub(crate) fn for_formulas(self) -> Self {
        Self { plus: self.plus, xnor_implies: self.xnor_implies, ..Self::default() }
    }
}
