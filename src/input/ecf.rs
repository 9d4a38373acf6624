//! Logs of the Evolutionary Computation Framework (ECF), with which the paper's authors work:
//! plain text with elements such as `<Tree size="3">XOR f0 v0 </Tree>` in it.

use super::formula;
use super::text::{Fault, Text};
use crate::expr::{Expr, Tree};

/// Some line of a log starts with one of these.
const MARKS: [&str; 6] = [
    "<Tree",
    "<HallOfFame",
    "<Individual",
    "<Milestone",
    "Evaluating initial population",
    "Best of run:",
];

pub(super) fn is_log(text: &Text) -> bool {
    text.code_lines().any(|line| MARKS.iter().any(|mark| line.text.trim_start().starts_with(mark)))
}

fn cut_short() -> Fault {
    Fault::new(0, "this <Tree> has no end: the log was cut short")
}

fn declared_size(tag: &str) -> Option<usize> {
    tag.split("size=\"").nth(1)?.split('"').next()?.parse().ok()
}

/// The tree of the `<Tree>` element at the start of `text`, if it holds one.
fn element(text: &str, xnor_implies: bool) -> Result<Option<Expr>, Fault> {
    let body_start = text.find('>').ok_or_else(cut_short)? + 1;
    let body_end = body_start + text[body_start..].find('<').ok_or_else(cut_short)?;
    let body = &text[body_start..body_end];
    // The parameters of the genotype are in a <Tree> too, as <Entry> elements.
    if body.trim().is_empty() && text[body_end..].starts_with("<Entry") {
        return Ok(None);
    }
    if !text[body_end..].starts_with("</Tree") {
        return Err(cut_short());
    }
    let expr = formula::read(body, xnor_implies).map_err(|fault| fault.shifted(body_start))?;
    let nodes = body.split_whitespace().count();
    match declared_size(&text[..body_start]).filter(|&size| size != nodes) {
        Some(size) => {
            Err(Fault::new(0, format!("this tree has {nodes} nodes, but its tag says {size}")))
        }
        None => Ok(Some(expr)),
    }
}

pub(super) fn trees(text: &Text, xnor_implies: bool) -> Result<Vec<Tree>, Fault> {
    let mut trees = Vec::new();
    for line in text.lines() {
        for start in line.text.match_indices("<Tree").map(|(at, _)| line.start + at) {
            let found = element(&text.content[start..], xnor_implies);
            let expr = found.map_err(|fault| fault.shifted(start))?;
            trees.extend(expr.map(|expr| Tree::new(text.place(line.number), expr)));
        }
    }
    if trees.is_empty() {
        let end = text.content.trim_end().len();
        return Err(Fault::new(end, "this ECF log ends before its run did: it has no <Tree>"));
    }
    Ok(trees)
}
