//! Several direct searches side by side: their last fitnesses, and their ways there.

use itertools::Itertools;
use maud::html;

use super::boxes::{Axis, MARGIN, Spread, WIDTH};
use super::canvas::{class_colour, legend, svg};
use super::convergence::{Axes, HEIGHT};
use crate::evolve::Run;
use crate::words::one_line;

const ROW: f64 = 38.0;
const TOP: f64 = 6.0;
const LEGEND_ROW: f64 = 16.0;
/// About so many characters fit a plot's width.
const MAX_TITLE: usize = 66;

/// One experiment.
pub(in crate::report) struct Series<'a> {
    pub title: String,
    pub runs: &'a [Run],
    pub fitness: Spread,
}

/// The titles without the words that all share, since a plot has little room.
fn labels(all: &[Series]) -> Vec<String> {
    let words = all.iter().map(|series| series.title.split(' ').collect_vec()).collect_vec();
    let is_shared = |word: &&&str| words.iter().all(|others| others.contains(word));
    let labels = all.iter().zip(&words).map(|(series, own)| {
        let is_short = all.iter().all(|series| series.title.len() <= MAX_TITLE);
        let differing = own.iter().filter(|word| !is_shared(word)).join(" ");
        let label = match &*differing {
            _ if is_short || all.len() == 1 => &series.title,
            "" => "the default",
            differing => differing,
        };
        let start: String = one_line(label).chars().take(MAX_TITLE).collect();
        if label.chars().count() > MAX_TITLE { start + " .." } else { start }
    });
    labels.collect()
}

pub(in crate::report) fn fitness_boxes(all: &[Series]) -> String {
    let low = all.iter().map(|series| series.fitness.least).fold(f64::MAX, f64::min);
    let high = all.iter().map(|series| series.fitness.most).fold(f64::MIN, f64::max);
    let axis = Axis::spanning(low, high);
    let bottom = TOP + ROW * all.len() as f64;
    let content = html! {
        (axis.grid(TOP, bottom, "fitness"))
        @for (index, (series, label)) in all.iter().zip(labels(all)).enumerate() {
            @let y = TOP + ROW * index as f64;
            text x=(MARGIN) y=(y + 13.0) { (label) }
            (axis.one_box(series.fitness, y + 26.0, class_colour(index)))
        }
    };
    svg(WIDTH, bottom + 36.0, "Box plots of fitness", &content)
}

/// The curves begin at `start` evaluations, past the poor first trees that would flatten the rest.
pub(in crate::report) fn medians(all: &[Series], start: u64) -> String {
    let axes = Axes::of(all.iter().flat_map(|series| series.runs), start);
    let content = html! {
        (axes.grid())
        @for (index, (series, label)) in all.iter().zip(labels(all)).enumerate() {
            @let colour = class_colour(index);
            path d=(axes.median(series.runs)) fill="none" stroke=(colour) stroke-width="2" {}
            (legend(MARGIN, HEIGHT + LEGEND_ROW * index as f64, colour, &label))
        }
    };
    let height = HEIGHT + LEGEND_ROW * all.len() as f64 + 4.0;
    svg(WIDTH, height, "Median fitness against evaluations", &content)
}
