//! Plots as SVG, each complete in itself. Their size does not grow with the number of trees.

mod boxes;
mod canvas;
mod classes;
mod convergence;
mod draws;
mod fitness;
mod heat;
mod sizes;
mod spectrum;
mod tree;

pub(crate) use boxes::Spread;
pub(super) use classes::{graph, matrix};
pub(super) use convergence::convergence;
pub(super) use draws::{DrawnRow, Tally, by_draw};
pub(super) use fitness::{Series, fitness_boxes, medians};
pub(super) use heat::heat_map;
pub(crate) use sizes::{Sizes, box_plot};
pub(super) use spectrum::spectrum;
pub(crate) use tree::{can_draw, tree};
