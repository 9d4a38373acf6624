//! Plots as SVG, each complete in itself. Their size does not grow with the number of trees.

mod classes;
mod convergence;
mod sizes;
mod tree;

use maud::{Markup, html};

pub(super) use classes::{graph, matrix};
pub(super) use convergence::convergence;
pub(super) use sizes::{Spread, box_plot};
pub(super) use tree::tree;

const BLUE: &str = "#2166ac";
const ORANGE: &str = "#d6731a";
const GRID: &str = "#e4e8ed";
const INK: &str = "#1c2430";

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
fn class_colour(class: usize) -> &'static str {
    ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#8c8c8c"][class % 7]
}

/// One decimal is finer than a screen, and hides any difference in how machines round.
fn px(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

fn svg(width: f64, height: f64, label: &str, content: &Markup) -> String {
    let (width, height) = (px(width), px(height));
    let image = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height) viewBox={ "0 0 " (width) " " (height) }
            role="img" aria-label=(label) font-family="sans-serif" font-size="12" fill=(INK) {
            rect width=(width) height=(height) fill="#fff" {}
            (content)
        }
    };
    image.into_string()
}

/// About five round values that span the range.
fn ticks(low: f64, high: f64) -> Vec<f64> {
    let steps = (-2..10).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
    let step = steps.into_iter().find(|step| (high - low) / step <= 6.0).unwrap_or(high - low);
    let (first, last) = ((low / step).floor(), (high / step).ceil());
    (0..=((last - first) as usize).clamp(1, 8))
        .map(|index| ((first + index as f64) * step * 100.0).round() / 100.0)
        .collect()
}
