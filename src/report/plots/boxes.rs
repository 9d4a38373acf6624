//! What box plots are made of.

use itertools::Itertools;
use maud::{Markup, html};

use super::canvas::{GRID, INK, px, tick_label, ticks};

pub(super) const WIDTH: f64 = 460.0;
pub(super) const MARGIN: f64 = 16.0;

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
    pub(crate) fn of(values: impl Iterator<Item = usize>) -> Self {
        Self::of_reals(values.map(|value| value as f64))
    }

    /// Quartiles interpolate between neighbours, as in R and NumPy.
    pub(crate) fn of_reals(values: impl IntoIterator<Item = f64>) -> Self {
        let sorted = values.into_iter().sorted_by(f64::total_cmp).collect_vec();
        let [least, lower_quartile, median, upper_quartile, most] =
            [0, 1, 2, 3, 4].map(|quarter| {
                let place = quarter * sorted.len().saturating_sub(1);
                let [below, above] = [place / 4, place.div_ceil(4)]
                    .map(|at| sorted.get(at).map_or(0.0, |&value| value));
                below + (above - below) * (place % 4) as f64 / 4.0
            });
        Self { least, lower_quartile, median, upper_quartile, most }
    }

    fn in_order(self) -> [f64; 5] {
        [self.least, self.lower_quartile, self.median, self.upper_quartile, self.most]
    }
}

/// The axis along which the boxes lie.
pub(super) struct Axis {
    ticks: Vec<f64>,
}

impl Axis {
    pub(super) fn spanning(low: f64, high: f64) -> Self {
        Self { ticks: ticks(low, high) }
    }

    fn x(&self, value: f64) -> f64 {
        let [low, high] = [self.ticks[0], self.ticks[self.ticks.len() - 1]];
        px(MARGIN + (value - low) / (high - low) * (WIDTH - 2.0 * MARGIN))
    }

    pub(super) fn grid(&self, top: f64, bottom: f64, name: &str) -> Markup {
        html! {
            @for &tick in &self.ticks {
                path d={ "M" (self.x(tick)) " " (top) "V" (bottom) } stroke=(GRID) {}
                text x=(self.x(tick)) y=(bottom + 14.0) text-anchor="middle" { (tick_label(tick)) }
            }
            text x=(WIDTH / 2.0) y=(bottom + 30.0) text-anchor="middle" { (name) }
        }
    }

    pub(super) fn one_box(&self, spread: Spread, y: f64, colour: &str) -> Markup {
        let [least, lower, median, upper, most] = spread.in_order().map(|value| self.x(value));
        let whiskers = format!("M{least} {}v6m0-3H{most}m0-3v6", y - 3.0);
        let width = px((upper - lower).max(1.0));
        html! {
            path d=(whiskers) stroke=(colour) fill="none" {}
            rect x=(lower) y=(y - 5.0) width=(width) height="10" fill=(colour) {}
            path d={ "M" (median) " " (y - 7.0) "v14" } stroke=(INK) stroke-width="1.5" {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quartiles_interpolate() {
        assert_eq!(Spread::of([10, 1, 4, 2].into_iter()).in_order(), [1.0, 1.75, 3.0, 5.5, 10.0]);
    }
}
