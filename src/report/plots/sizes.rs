//! Box plots of tree size, before and after simplification.

use itertools::Itertools;
use maud::{Markup, html};

use super::canvas::{BLUE, GRID, INK, ORANGE, legend, px, svg, ticks};
use crate::report::analysis::Analysis;
use crate::words::one_line;

const WIDTH: f64 = 460.0;
const MARGIN: f64 = 16.0;
const ROW: f64 = 54.0;
const TOP: f64 = 26.0;

/// How some values are spread.
#[derive(Clone, Copy)]
pub(crate) struct Spread {
    pub least: f64,
    pub lower_quartile: f64,
    pub median: f64,
    pub upper_quartile: f64,
    pub most: f64,
}

impl Spread {
    /// Quartiles interpolate between neighbours, as in R and NumPy.
    pub(crate) fn of(values: impl Iterator<Item = usize>) -> Self {
        let sorted = values.sorted().collect_vec();
        let [least, lower_quartile, median, upper_quartile, most] =
            [0, 1, 2, 3, 4].map(|quarter| {
                let place = quarter * sorted.len().saturating_sub(1);
                let [below, above] = [place / 4, place.div_ceil(4)]
                    .map(|at| sorted.get(at).map_or(0.0, |&value| value as f64));
                below + (above - below) * (place % 4) as f64 / 4.0
            });
        Self { least, lower_quartile, median, upper_quartile, most }
    }

    fn in_order(self) -> [f64; 5] {
        [self.least, self.lower_quartile, self.median, self.upper_quartile, self.most]
    }
}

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

/// Where a size is on an axis that ends at `end`.
fn x(size: f64, end: f64) -> f64 {
    px(MARGIN + size / end * (WIDTH - 2.0 * MARGIN))
}

fn one_box(spread: Spread, y: f64, colour: &str, end: f64) -> Markup {
    let [least, lower, median, upper, most] = spread.in_order().map(|size| x(size, end));
    let whiskers = format!("M{least} {}v6m0-3H{most}m0-3v6", y - 3.0);
    let width = px((upper - lower).max(1.0));
    html! {
        path d=(whiskers) stroke=(colour) fill="none" {}
        rect x=(lower) y=(y - 5.0) width=(width) height="10" fill=(colour) {}
        path d={ "M" (median) " " (y - 7.0) "v14" } stroke=(INK) stroke-width="1.5" {}
    }
}

pub(crate) fn box_plot(rows: &[Sizes]) -> String {
    let ticks = ticks(0.0, rows.iter().map(|row| row.before.most).fold(5.0, f64::max));
    let end = ticks[ticks.len() - 1];
    let bottom = TOP + ROW * rows.len() as f64;
    let content = html! {
        (legend(MARGIN, 6.0, BLUE, "as given"))
        (legend(MARGIN + 90.0, 6.0, ORANGE, "simplified"))
        @for &tick in &ticks {
            path d={ "M" (x(tick, end)) " " (TOP) "V" (bottom) } stroke=(GRID) {}
            text x=(x(tick, end)) y=(bottom + 14.0) text-anchor="middle" { (tick) }
        }
        text x=(WIDTH / 2.0) y=(bottom + 30.0) text-anchor="middle" { "nodes" }
        @for (index, row) in rows.iter().enumerate() {
            @let y = TOP + ROW * index as f64;
            text x=(MARGIN) y=(y + 13.0) { (one_line(row.title)) }
            (one_box(row.before, y + 26.0, BLUE, end))
            (one_box(row.after, y + 42.0, ORANGE, end))
        }
    };
    svg(WIDTH, bottom + 36.0, "Box plots of tree size", &content)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quartiles_interpolate() {
        assert_eq!(Spread::of([10, 1, 4, 2].into_iter()).in_order(), [1.0, 1.75, 3.0, 5.5, 10.0]);
    }
}
