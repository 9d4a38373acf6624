//! How each thing that was read is written: to tell the user, and to see that `--as` was obeyed.

use super::options::Form;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Layout {
    Formula,
    Hex,
    /// JSON, or the log of a run, whose fields say what they are.
    Stored,
    Letters,
    Bits,
    /// Numbers as Verilog and VHDL write them, or with `0b`.
    Literal,
    Decimal,
    Rows,
    List,
    Digits,
    Pairs,
    Headed,
    Support,
    Minterms,
    /// Over a finite field.
    Polynomial,
    Pla,
    Blif,
    Verilog,
}

impl Layout {
    /// `None` for what needs no word, or has one of its own.
    pub(super) fn name(self) -> Option<&'static str> {
        Some(match self {
            Self::Formula | Self::Hex | Self::Stored | Self::Polynomial => return None,
            Self::Letters => "products of letters",
            Self::Bits => "bits",
            Self::Literal => "literals, with f(0) last",
            Self::Decimal => "decimal numbers",
            Self::Rows => "rows",
            Self::List => "a list",
            Self::Digits => "a string of digits",
            Self::Pairs => "pairs",
            Self::Headed => "a table with headers",
            Self::Support => "supports",
            Self::Minterms => "minterms",
            Self::Pla => "a PLA",
            Self::Blif => "BLIF",
            Self::Verilog => "Verilog",
        })
    }

    pub(super) fn obeys(self, form: Form) -> bool {
        let layouts: &[Self] = match form {
            Form::Formula | Form::Letters => &[
                Self::Formula,
                Self::Letters,
                Self::Stored,
                Self::Pla,
                Self::Blif,
                Self::Verilog,
                Self::Polynomial,
            ],
            Form::Hex => &[Self::Hex, Self::Literal, Self::Stored],
            Form::Bits => &[Self::Bits, Self::Literal, Self::Pairs, Self::Headed],
            Form::AnfVector => &[Self::Hex, Self::Bits, Self::Literal],
            Form::Decimal => &[Self::Decimal],
            Form::Rows => &[Self::Rows],
            Form::Sbox => &[Self::List, Self::Digits, Self::Pairs, Self::Headed, Self::Polynomial],
            Form::Support => &[Self::Support],
            Form::Minterms => &[Self::Minterms, Self::Support],
            Form::Trace => &[Self::Polynomial],
        };
        layouts.contains(&self)
    }
}
