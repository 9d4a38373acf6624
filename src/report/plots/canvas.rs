//! What all plots share: colours, the frame, and the ticks of an axis.

use maud::{Markup, html};

pub(super) const BLUE: &str = "#2166ac";
pub(super) const ORANGE: &str = "#d6731a";
pub(super) const GRID: &str = "#e4e8ed";
pub(super) const INK: &str = "#1c2430";

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub(super) fn class_colour(class: usize) -> &'static str {
    const COLOURS: [&str; 7] =
        ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#8c8c8c"];
    COLOURS[class % COLOURS.len()]
}

/// A coordinate. One decimal is finer than a screen, and hides any difference in how machines
/// round.
pub(super) fn px(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

/// A whole image; `label` is for readers who cannot see it.
pub(super) fn svg(width: f64, height: f64, label: &str, content: &Markup) -> String {
    let [width, height] = [width, height].map(px);
    let image = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height)
            viewBox={ "0 0 " (width) " " (height) } role="img" aria-label=(label)
            font-family="sans-serif" font-size="12" fill=(INK)
        {
            rect width=(width) height=(height) fill="#fff" {}
            (content)
        }
    };
    image.into_string()
}

/// A square of this colour, with its meaning beside it.
pub(super) fn legend(x: f64, y: f64, colour: &str, label: &str) -> Markup {
    html! {
        rect x=(x) y=(y) width="10" height="10" fill=(colour) {}
        text x=(x + 15.0) y=(y + 9.0) { (label) }
    }
}

/// About five round values that span the range, and at least two.
pub(super) fn ticks(low: f64, high: f64) -> Vec<f64> {
    // A step that is too fine for the values' size would vanish in rounding.
    let least_step = if low == high { 0.01f64 } else { 0.0 }.max(low.abs().max(high.abs()) * 1e-7);
    let mut steps =
        (-12..308).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
    let fits = |step: &f64| *step >= least_step * 0.99 && (high - low) / step <= 6.0;
    let Some(step) = steps.find(fits) else { return vec![low, high] };
    let first = (low / step).floor();
    let last = (high / step).ceil();
    let ticks =
        (0..=((last - first) as usize).clamp(1, 8)).map(|index| (first + index as f64) * step);
    // Going through text drops the digits that are only rounding.
    ticks.map(|tick| format!("{tick:.11e}").parse().unwrap_or(tick)).collect()
}

pub(super) fn tick_label(tick: f64) -> String {
    let is_long = tick != 0.0 && !(1e-4..1e9).contains(&tick.abs());
    if is_long { format!("{tick:e}") } else { tick.to_string() }
}
