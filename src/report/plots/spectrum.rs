//! How often each value occurs in a Walsh spectrum.

use maud::html;

use super::canvas::{BLUE, GRID, px, svg, ticks};

const LEFT: f64 = 56.0;
const RIGHT: f64 = 504.0;
const TOP: f64 = 18.0;
const BOTTOM: f64 = 204.0;
/// With more bars, their counts would overlap.
const MAX_LABELLED: usize = 12;

/// The histogram has each value with its count, ascending.
pub(in crate::report) fn spectrum(histogram: &[(i32, usize)]) -> String {
    let peak = histogram.iter().map(|(value, _)| f64::from(value.abs())).fold(1.0, f64::max);
    let counts = ticks(0.0, histogram.iter().map(|&(_, count)| count as f64).fold(5.0, f64::max));
    let most = counts[counts.len() - 1];
    let x = |value: f64| px((LEFT + RIGHT) / 2.0 + value / peak * (RIGHT - LEFT - 30.0) / 2.0);
    let y = |count: f64| px(BOTTOM - count / most * (BOTTOM - TOP));
    let gaps = histogram.windows(2).map(|pair| x(pair[1].0.into()) - x(pair[0].0.into()));
    let width = px((0.8 * gaps.fold(20.0, f64::min)).max(1.0));
    let is_sparse = histogram.len() <= MAX_LABELLED && width > 15.0;
    let content = html! {
        @for &count in &counts {
            path d={ "M" (LEFT) " " (y(count)) "H" (RIGHT) } stroke=(GRID) {}
            text x=(LEFT - 6.0) y=(y(count) + 4.0) text-anchor="end" { (count) }
        }
        @for &(value, count) in histogram {
            @let middle = x(value.into());
            @let top = y(count as f64);
            rect x=(px(middle - width / 2.0)) y=(top) width=(width) height=(px(BOTTOM - top))
                fill=(BLUE) {}
            @if is_sparse {
                text x=(middle) y=(top - 4.0) text-anchor="middle" { (count) }
                text x=(middle) y=(BOTTOM + 14.0) text-anchor="middle" { (value) }
            }
        }
        @for value in [-peak, 0.0, peak].into_iter().filter(|_| !is_sparse) {
            text x=(x(value)) y=(BOTTOM + 14.0) text-anchor="middle" { (value) }
        }
        text x=((LEFT + RIGHT) / 2.0) y=(BOTTOM + 32.0) text-anchor="middle" { "Walsh value" }
        text transform="translate(13 111) rotate(-90)" text-anchor="middle" { "masks" }
    };
    svg(RIGHT + 8.0, BOTTOM + 40.0, "How often each Walsh value occurs", &content)
}
