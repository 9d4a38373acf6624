//! How the runs ended on each draw of seeds: a row for each experiment, and a bar for each draw.

use maud::{Markup, html};

use super::canvas::{BLUE, ORANGE, legend, px, svg};
use crate::words::one_line;

const MAX_DRAWS: usize = 20;
const WIDTH: f64 = 400.0;
const MARGIN: f64 = 8.0;
const TOP: f64 = 44.0;
const ROW: f64 = 56.0;
const BAR: f64 = 32.0;
const GREY: &str = "#c3cad3";

/// How the runs of one draw ended.
pub(in crate::report) struct Tally {
    pub runs: usize,
    pub general: usize,
    pub overfitted: usize,
}

pub(in crate::report) struct DrawnRow<'a> {
    pub title: &'a str,
    pub draws: Vec<Tally>,
}

fn bar(tally: &Tally, x: f64, bottom: f64, width: f64) -> Markup {
    // Each layer covers the lower part of the one before.
    let layers = [
        (tally.runs, GREY),
        ((tally.general + tally.overfitted).min(tally.runs), ORANGE),
        (tally.general, BLUE),
    ];
    html! {
        @for (at, &(runs, colour)) in layers.iter().enumerate() {
            @if runs > layers.get(at + 1).map_or(0, |&(above, _)| above) {
                @let height = px(BAR * runs as f64 / tally.runs as f64);
                rect x=(px(x)) y=(px(bottom - height)) width=(px(width)) height=(height)
                    fill=(colour) {}
            }
        }
    }
}

pub(in crate::report) fn by_draw(rows: &[DrawnRow]) -> String {
    let draws = rows.iter().map(|row| row.draws.len()).max().unwrap_or(1).min(MAX_DRAWS);
    let step = (WIDTH - 2.0 * MARGIN) / draws as f64;
    let bottom = TOP + ROW * rows.len() as f64;
    let content = html! {
        (legend(MARGIN, 6.0, BLUE, "proved general"))
        (legend(MARGIN + 130.0, 6.0, GREY, "other"))
        (legend(MARGIN, 22.0, ORANGE, "good on the training seeds, but not general"))
        @for (index, row) in rows.iter().enumerate() {
            @let y = TOP + ROW * index as f64;
            text x=(MARGIN) y=(y + 13.0) { (one_line(row.title)) }
            @for (draw, tally) in row.draws.iter().take(draws).enumerate() {
                (bar(tally, MARGIN + step * draw as f64, y + 18.0 + BAR, step - 2.0))
            }
        }
        text x=(WIDTH / 2.0) y=(bottom + 12.0) text-anchor="middle" { "draws 0 to " (draws - 1) }
    };
    svg(WIDTH, bottom + 20.0, "Outcomes of the runs on each draw of seeds", &content)
}
