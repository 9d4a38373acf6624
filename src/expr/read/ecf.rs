//! Logs of the Evolutionary Computation Framework: plain text with `<Tree>` elements in it.

use super::{Tree, formula};
use crate::text::{Fault, Text};

pub(super) fn is_log(text: &Text) -> bool {
    let marks = [
        "<Tree",
        "<HallOfFame",
        "<Individual",
        "<Milestone",
        "Evaluating initial population",
        "Best of run:",
    ];
    text.code_lines().any(|line| marks.iter().any(|mark| line.text.trim_start().starts_with(mark)))
}

pub(super) fn trees(text: &Text, xnor_implies: bool) -> Result<Vec<Tree>, Fault> {
    let content = &text.content;
    let (mut trees, mut line, mut counted) = (Vec::new(), 1, 0);
    for (start, _) in content.match_indices("<Tree") {
        let cut_short = || Fault::new(start, "this <Tree> has no end: the log was cut short");
        let (tag, rest) = content[start..].split_once('>').ok_or_else(cut_short)?;
        let (body, after) = rest.split_at(rest.find('<').ok_or_else(cut_short)?);
        // The parameters of the genotype are in a <Tree> too, as <Entry> elements.
        if body.trim().is_empty() && after.starts_with("<Entry") {
            continue;
        }
        if !after.starts_with("</Tree") {
            return Err(cut_short());
        }
        let expr =
            formula(body, xnor_implies).map_err(|fault| fault.shifted(start + tag.len() + 1))?;
        let nodes = body.split_whitespace().count();
        if let Some(size) = tag
            .split_once("size=\"")
            .and_then(|(_, rest)| rest.split('"').next()?.parse::<usize>().ok())
            && size != nodes
        {
            return Err(Fault::new(
                start,
                format!("this tree has {nodes} nodes, but its tag says {size}"),
            ));
        }
        line += content[counted..start].matches('\n').count();
        counted = start;
        trees.push(Tree::new(text.place(line), expr));
    }
    if trees.is_empty() {
        return Err(Fault::new(
            content.trim_end().len(),
            "this ECF log ends before its run did: it has no <Tree>",
        ));
    }
    Ok(trees)
}
