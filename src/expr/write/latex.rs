//! Formulas for LaTeX's math mode.
//!
//! TeX ends a line of mathematics only after a binary operator or a relation. A tree of nested IFs
//! or NOTs has none, so a long formula gets further places to break.

use super::latex_text::{self, BREAK, escape, in_pieces};
use super::paper::fill;
use super::walk::spell;
use crate::expr::block::{Sign, Spelling};
use crate::expr::{Expr, Node, Op, Terminal};

/// A formula of at most this many characters, in the paper's notation, fits in any line.
const SHORT: usize = 48;
/// A longer name may be cut between lines.
const NAME_PIECE: usize = 20;
/// The same for a name with characters that are shown by their numbers, and so are far wider.
const WIDE_NAME_PIECE: usize = 3;

/// The spelling of block terminals.
pub(crate) const BLOCKS: Spelling = Spelling {
    plus: " \\oplus ",
    dot: " \\cdot ",
    word: |word| format!("\\mathrm{{{word}}}"),
    seed: |index| format!("f_{{{index}}}"),
    sign: |sign| match sign {
        Sign::AtMost => " \\le ",
        Sign::AtLeast => " \\ge ",
        Sign::Less | Sign::Equal | Sign::Greater => sign.text(),
    },
};

/// A terminal.
pub(crate) fn terminal(terminal: &Terminal) -> String {
    match terminal {
        Terminal::Block(bit) => bit.spelt(&BLOCKS),
        Terminal::Half(index, value) => format!("f_{{{index}}}({})", u8::from(*value)),
        Terminal::Seed(_) | Terminal::Variable(_) => name(&terminal.label()),
    }
}

/// One Latin or Greek letter, with any digits after it as a subscript.
fn lettered(name: &str) -> Option<String> {
    let first = name.chars().next().filter(|first| first.is_alphabetic())?;
    let digits = &name[first.len_utf8()..];
    if digits.len() > NAME_PIECE || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let letter = if first.is_ascii() { &name[..1] } else { latex_text::symbol(first)? };
    Some(if digits.is_empty() { letter.to_owned() } else { format!("{letter}_{{{digits}}}") })
}

fn name(name: &str) -> String {
    if let Some(letter) = lettered(name) {
        letter
    } else if name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        in_pieces(name, NAME_PIECE, |piece| format!("\\mathit{{{piece}}}"))
    } else {
        let is_wide = name.contains(latex_text::lacks_a_glyph);
        let length = if is_wide { WIDE_NAME_PIECE } else { NAME_PIECE };
        in_pieces(name, length, |piece| format!("\\mbox{{{}}}", escape(piece)))
    }
}

fn operator(op: Op) -> &'static str {
    match op {
        Op::Or => "\\lor",
        Op::Xor => "\\oplus",
        Op::And => "\\land",
        Op::And2 => "\\land \\lnot",
        Op::Xnor => "\\odot",
        Op::Not => "\\lnot",
        Op::If => "\\mathrm{IF}",
    }
}

fn label(expr: &Expr, node: Node) -> String {
    match node {
        Node::Leaf(index) => terminal(&expr.terminals()[index as usize]),
        Node::Const(_) => expr.label(node),
        Node::Call(_) => name(&expr.label(node)),
        Node::Op(op) => operator(op).to_owned(),
    }
}

/// Whether a formula may need more than one line.
pub(crate) fn is_long(expr: &Expr) -> bool {
    let text = expr.to_string();
    text.len() > SHORT || text.contains(latex_text::lacks_a_glyph)
}

/// A tree.
pub(crate) fn formula(expr: &Expr) -> String {
    /// The most gaps in a row without a place to break.
    const UNBROKEN: usize = 12;
    let breaks = is_long(expr);
    let mut unbroken = 0;
    spell(expr, |text, gap| {
        fill(text, gap, || label(expr, gap.node));
        let is_between_operands = (1..gap.node.arity()).contains(&gap.written);
        unbroken += 1;
        if is_between_operands && gap.node.arity() == 2 {
            unbroken = 0;
        } else if breaks && (is_between_operands || unbroken == UNBROKEN) {
            text.push_str(BREAK);
            unbroken = 0;
        }
    })
}

/// A tree between dollar signs, as a paragraph of its own would hold it.
pub(crate) fn paragraph(expr: &Expr) -> String {
    format!("${}$", formula(expr))
}
