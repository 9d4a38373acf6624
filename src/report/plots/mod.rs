//! Plots as SVG, each complete in itself. Their size does not grow with the number of trees.

mod canvas;
mod classes;
mod convergence;
mod draws;
mod sizes;
mod spectrum;
mod tree;

pub(super) use classes::{graph, matrix};
pub(super) use convergence::convergence;
pub(super) use draws::{DrawnRow, Tally, by_draw};
pub(crate) use sizes::{Sizes, Spread, box_plot};
pub(super) use spectrum::spectrum;
pub(crate) use tree::{can_draw, tree};
