//! Formulas and plain text for LaTeX.

use super::paper::laid_out;
use crate::expr::{Expr, Node, Op, Terminal};

/// Text that typesets as itself.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for symbol in text.chars() {
        match symbol {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', symbol]),
            '\\' => escaped.push_str("\\textbackslash{}"),
            '^' => escaped.push_str("\\textasciicircum{}"),
            '~' => escaped.push_str("\\textasciitilde{}"),
            '<' => escaped.push_str("\\textless{}"),
            '>' => escaped.push_str("\\textgreater{}"),
            '|' => escaped.push_str("\\textbar{}"),
            // After `\\` in a table, these would be read as its arguments.
            '[' | ']' | '*' => escaped.extend(['{', symbol, '}']),
            _ if symbol.is_control() => escaped.push(' '),
            _ => escaped.push(symbol),
        }
    }
    escaped
}

/// A terminal, in math mode.
pub(crate) fn terminal(terminal: &Terminal) -> String {
    let label = terminal.label();
    match terminal {
        Terminal::Block(_) => {
            let upright =
                |text: String, word: &str| text.replace(word, &format!("\\mathrm{{{word}}}"));
            let text = ["parity", "dot", "rot", "wt"].into_iter().fold(label, upright);
            let text = text
                .replace('.', " \\cdot ")
                .replace('+', " \\oplus ")
                .replace("<=", " \\le ")
                .replace(">=", " \\ge ");
            terminal.seed().map_or(text.clone(), |seed| {
                text.replacen(&seed.to_string(), &name(&seed.to_string()), 1)
            })
        }
        Terminal::Half(index, value) => format!("f_{{{index}}}({})", u8::from(*value)),
        _ => name(&label),
    }
}

fn name(name: &str) -> String {
    match name.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() => name.to_owned(),
        [letter, digits @ ..]
            if letter.is_ascii_alphabetic() && digits.iter().all(u8::is_ascii_digit) =>
        {
            format!("{}_{{{}}}", &name[..1], &name[1..])
        }
        bytes if bytes.iter().all(u8::is_ascii_alphanumeric) => format!("\\mathit{{{name}}}"),
        _ => format!("\\mbox{{{}}}", escape(name)),
    }
}

/// A tree, in math mode.
pub(crate) fn formula(expr: &Expr) -> String {
    laid_out(expr, |node| match node {
        Node::Leaf(index) => terminal(&expr.terminals()[index as usize]),
        Node::Const(_) => expr.label(node),
        Node::Call(_) => name(&expr.label(node)),
        Node::Op(op) => match op {
            Op::Or => "\\lor",
            Op::Xor => "\\oplus",
            Op::And => "\\land",
            Op::And2 => "\\land \\lnot",
            Op::Xnor => "\\odot",
            Op::Not => "\\lnot",
            Op::If => "\\mathrm{IF}",
        }
        .to_owned(),
    })
}
