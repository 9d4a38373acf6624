//! A tree, with the nodes that its output does not need in grey.

use itertools::Itertools;
use maud::html;

use super::{INK, px, svg};
use crate::expr::{Expr, children, subtree_sizes};

const MAX_NODES: usize = 200;
const LEVEL: f64 = 38.0;
const DEAD: &str = "#b4bcc6";

/// `dead` has a flag for each node, or none. A tree too large to read is not drawn.
pub(in crate::report) fn tree(expr: &Expr, dead: &[bool]) -> Option<String> {
    let nodes = Some(expr.nodes()).filter(|nodes| nodes.len() <= MAX_NODES)?;
    let (sizes, labels) =
        (subtree_sizes(nodes), nodes.iter().map(|&node| expr.label(node)).collect_vec());
    // Each subtree gets a strip wide enough for its operands' strips and for its own label.
    let mut widths = vec![0.0; nodes.len()];
    for at in (0..nodes.len()).rev() {
        widths[at] = children(&sizes, at)
            .map(|child| widths[child])
            .sum::<f64>()
            .max(8.0 * labels[at].chars().count() as f64 + 14.0);
    }
    let (mut lefts, mut ys) = (vec![0.0; nodes.len()], vec![16.0; nodes.len()]);
    for at in 0..nodes.len() {
        let mut left = lefts[at]
            + (widths[at] - children(&sizes, at).map(|child| widths[child]).sum::<f64>()) / 2.0;
        for child in children(&sizes, at) {
            (lefts[child], ys[child]) = (left, ys[at] + LEVEL);
            left += widths[child];
        }
    }
    let margin = (130.0 - widths[0]).max(0.0) / 2.0;
    let x = |at: usize| px(margin + lefts[at] + widths[at] / 2.0);
    let content = html! {
        @for (grey, colour) in [(true, DEAD), (false, INK)] {
            @let shown = |at: &usize| dead.get(*at).copied().unwrap_or(false) == grey;
            @let edge = |at: usize| children(&sizes, at).filter(shown).map(|child| format!("M{} {} {} {}", x(at), ys[at] + 4.0, x(child), ys[child] - 12.0)).join("");
            path d=((0..nodes.len()).map(edge).join("")) stroke=(colour) {}
            g fill=(colour) text-anchor="middle" {
                @for at in (0..nodes.len()).filter(shown) { text x=(x(at)) y=(ys[at]) { (labels[at]) } }
            }
        }
    };
    Some(svg(
        widths[0] + 2.0 * margin,
        ys.iter().copied().fold(0.0, f64::max) + 8.0,
        "A tree",
        &content,
    ))
}
