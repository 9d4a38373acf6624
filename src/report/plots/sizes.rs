//! Box plots of tree size, before and after simplification.

use itertools::Itertools;
use maud::{Markup, html};

use super::{BLUE, GRID, INK, ORANGE, px, svg, ticks};
use crate::text::one_line;

const WIDTH: f64 = 460.0;
const MARGIN: f64 = 16.0;
const ROW: f64 = 54.0;
const TOP: f64 = 26.0;

/// The least value, the three quartiles and the greatest.
#[derive(Clone, Copy)]
pub(in crate::report) struct Spread(pub [f64; 5]);

impl Spread {
    /// Quartiles interpolate between neighbours, as in R and NumPy.
    pub(in crate::report) fn of(values: impl Iterator<Item = usize>) -> Self {
        let sorted = values.sorted().collect_vec();
        Self([0, 1, 2, 3, 4].map(|quarter| {
            let place = quarter * sorted.len().saturating_sub(1);
            let at = |index: usize| sorted.get(index).map_or(0.0, |&value| value as f64);
            at(place / 4) + (at(place.div_ceil(4)) - at(place / 4)) * (place % 4) as f64 / 4.0
        }))
    }
}

fn one_box(spread: Spread, y: f64, colour: &str, x: impl Fn(f64) -> f64) -> Markup {
    let [least, lower, median, upper, most] = spread.0.map(x);
    html! {
        path d={ "M" (least) " " (y - 3.0) "v6m0-3H" (most) "m0-3v6" } stroke=(colour) fill="none" {}
        rect x=(lower) y=(y - 5.0) width=(px((upper - lower).max(1.0))) height="10" fill=(colour) {}
        path d={ "M" (median) " " (y - 7.0) "v14" } stroke=(INK) stroke-width="1.5" {}
    }
}

/// Each row is a title with its sizes before and after.
pub(in crate::report) fn box_plot(rows: &[(&str, Spread, Spread)]) -> String {
    let ticks = ticks(0.0, rows.iter().map(|(_, before, _)| before.0[4]).fold(5.0, f64::max));
    let x = |size: f64| px(MARGIN + size / ticks[ticks.len() - 1] * (WIDTH - 2.0 * MARGIN));
    let bottom = TOP + ROW * rows.len() as f64;
    let content = html! {
        @for (at, colour, label) in [(MARGIN, BLUE, "as given"), (MARGIN + 90.0, ORANGE, "simplified")] {
            rect x=(at) y="6" width="10" height="10" fill=(colour) {}
            text x=(at + 15.0) y="15" { (label) }
        }
        @for &tick in &ticks {
            path d={ "M" (x(tick)) " " (TOP) "V" (bottom) } stroke=(GRID) {}
            text x=(x(tick)) y=(bottom + 14.0) text-anchor="middle" { (tick) }
        }
        text x=(WIDTH / 2.0) y=(bottom + 30.0) text-anchor="middle" { "nodes" }
        @for (index, (title, before, after)) in rows.iter().enumerate() {
            @let y = TOP + ROW * index as f64;
            text x=(MARGIN) y=(y + 13.0) { (one_line(title)) }
            (one_box(*before, y + 26.0, BLUE, x))
            (one_box(*after, y + 42.0, ORANGE, x))
        }
    };
    svg(WIDTH, bottom + 36.0, "Box plots of tree size", &content)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quartiles_interpolate() {
        assert_eq!(Spread::of([10, 1, 4, 2].into_iter()).0, [1.0, 1.75, 3.0, 5.5, 10.0]);
    }
}
