//! Box plots of tree size, before and after simplification.

use maud::html;

use super::boxes::{Axis, MARGIN, Spread, WIDTH};
use super::canvas::{BLUE, ORANGE, legend, svg};
use crate::report::analysis::Analysis;
use crate::words::one_line;

const ROW: f64 = 54.0;
const TOP: f64 = 26.0;

/// The sizes of one experiment's trees.
pub(crate) struct Sizes<'a> {
    title: &'a str,
    pub before: Spread,
    pub after: Spread,
}

impl<'a> Sizes<'a> {
    pub(crate) fn of(analysis: &'a Analysis) -> Self {
        Self {
            title: &analysis.title,
            before: Spread::of(analysis.trees.iter().map(|tree| tree.simplified.size_before)),
            after: Spread::of(analysis.trees.iter().map(|tree| tree.simplified.size)),
        }
    }
}

pub(crate) fn box_plot(rows: &[Sizes]) -> String {
    let axis = Axis::spanning(0.0, rows.iter().map(|row| row.before.most).fold(5.0, f64::max));
    let bottom = TOP + ROW * rows.len() as f64;
    let content = html! {
        (legend(MARGIN, 6.0, BLUE, "as given"))
        (legend(MARGIN + 90.0, 6.0, ORANGE, "simplified"))
        (axis.grid(TOP, bottom, "nodes"))
        @for (index, row) in rows.iter().enumerate() {
            @let y = TOP + ROW * index as f64;
            text x=(MARGIN) y=(y + 13.0) { (one_line(row.title)) }
            (axis.one_box(row.before, y + 26.0, BLUE))
            (axis.one_box(row.after, y + 42.0, ORANGE))
        }
    };
    svg(WIDTH, bottom + 36.0, "Box plots of tree size", &content)
}
