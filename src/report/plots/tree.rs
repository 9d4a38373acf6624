//! A tree, with the nodes that its output does not need in grey.

use itertools::Itertools;
use maud::{Markup, html};

use super::canvas::{INK, px, svg};
use crate::expr::{Expr, children, subtree_sizes};

const MAX_NODES: usize = 200;
/// The distance between the levels, and the least width of a drawing.
const LEVEL: f64 = 38.0;
const LEAST_WIDTH: f64 = 130.0;
const DEAD: &str = "#b4bcc6";

/// Where each node goes.
struct Layout {
    sizes: Vec<usize>,
    labels: Vec<String>,
    xs: Vec<f64>,
    ys: Vec<f64>,
    width: f64,
}

fn width_of_operands(sizes: &[usize], widths: &[f64], at: usize) -> f64 {
    children(sizes, at).map(|child| widths[child]).sum()
}

impl Layout {
    /// Each subtree gets a strip wide enough for its operands' strips and for its own label.
    fn of(expr: &Expr) -> Self {
        let count = expr.size();
        let sizes = subtree_sizes(expr.nodes());
        let labels = expr.nodes().iter().map(|&node| expr.label(node)).collect_vec();
        let mut widths = vec![0.0; count];
        for at in (0..count).rev() {
            let label = 8.0 * labels[at].chars().count() as f64 + 14.0;
            widths[at] = width_of_operands(&sizes, &widths, at).max(label);
        }
        let mut lefts = vec![0.0; count];
        let mut ys = vec![16.0; count];
        for at in 0..count {
            let mut left = lefts[at] + (widths[at] - width_of_operands(&sizes, &widths, at)) / 2.0;
            for child in children(&sizes, at) {
                lefts[child] = left;
                ys[child] = ys[at] + LEVEL;
                left += widths[child];
            }
        }
        let margin = (LEAST_WIDTH - widths[0]).max(0.0) / 2.0;
        let xs = (0..count).map(|at| px(margin + lefts[at] + widths[at] / 2.0)).collect();
        Self { sizes, labels, xs, ys, width: widths[0] + 2.0 * margin }
    }

    /// The nodes that `shown` selects, each with the edge that leads to it.
    fn layer(&self, colour: &str, shown: impl Fn(usize) -> bool) -> Markup {
        let Self { sizes, labels, xs, ys, .. } = self;
        let mut edges = String::new();
        for at in 0..sizes.len() {
            for child in children(sizes, at).filter(|&child| shown(child)) {
                edges +=
                    &format!("M{} {} {} {}", xs[at], ys[at] + 4.0, xs[child], ys[child] - 12.0);
            }
        }
        html! {
            path d=(edges) stroke=(colour) {}
            g fill=(colour) text-anchor="middle" {
                @for at in (0..sizes.len()).filter(|&at| shown(at)) {
                    text x=(xs[at]) y=(ys[at]) { (labels[at]) }
                }
            }
        }
    }
}

/// A larger tree could not be read.
pub(crate) fn can_draw(expr: &Expr) -> bool {
    expr.size() <= MAX_NODES
}

/// `dead` has a flag for each node, or none. A tree too large to read is not drawn.
pub(crate) fn tree(expr: &Expr, dead: &[bool]) -> Option<String> {
    let layout = can_draw(expr).then(|| Layout::of(expr))?;
    let content = html! {
        (layout.layer(DEAD, |at| dead.get(at) == Some(&true)))
        (layout.layer(INK, |at| dead.get(at) != Some(&true)))
    };
    Some(svg(layout.width, layout.ys.iter().copied().fold(0.0, f64::max) + 8.0, "A tree", &content))
}

impl Expr {
    /// The tree as an SVG image, with the nodes that its output does not need in grey. `None` above
    /// 200 nodes or 16 terminals.
    pub fn drawing(&self) -> Option<String> {
        const MAX_TERMINALS: usize = 16;
        let is_small = can_draw(self) && self.terminals().len() <= MAX_TERMINALS;
        tree(self, &is_small.then(|| crate::simplify::dead_nodes(self))?)
    }
}
