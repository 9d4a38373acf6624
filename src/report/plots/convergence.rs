//! The best fitness of each run against its evaluations, which are on a logarithmic axis.

use itertools::Itertools;
use maud::{Markup, html};

use super::canvas::{BLUE, GRID, ORANGE, px, svg, tick_label, ticks};
use crate::evolve::Run;

const MAX_CURVES: usize = 30;
/// The median is taken at so many places, and at the start.
const MEDIAN_STEPS: u32 = 100;
const LEFT: f64 = 56.0;
const RIGHT: f64 = 372.0;
const TOP: f64 = 10.0;
const BOTTOM: f64 = 204.0;
pub(super) const HEIGHT: f64 = BOTTOM + 38.0;

/// The best fitness after some evaluations.
#[derive(Clone, Copy)]
struct Level {
    evaluations: u64,
    fitness: f64,
}

fn improvements(run: &Run) -> impl Iterator<Item = Level> {
    run.history.iter().map(|&(evaluations, fitness)| Level { evaluations, fitness })
}

/// Minus infinity while the user's score has not been defined.
fn fitness_at(run: &Run, evaluations: u64) -> f64 {
    let reached = improvements(run).take_while(|level| level.evaluations <= evaluations).last();
    reached.map_or(f64::NEG_INFINITY, |level| level.fitness)
}

pub(super) struct Axes {
    /// The evaluations at the left and at the right.
    start: u64,
    end: u64,
    /// The fitnesses that are marked, from the bottom to the top.
    ticks: Vec<f64>,
}

impl Axes {
    pub(super) fn of<'a>(runs: impl Iterator<Item = &'a Run> + Clone, start: u64) -> Self {
        let end = runs.clone().map(|run| run.evaluations).max().unwrap_or(0).max(2 * start);
        let firsts = runs.clone().filter_map(|run| {
            improvements(run)
                .find(|it| it.evaluations > start)
                .filter(|_| !fitness_at(run, start).is_finite())
        });
        let values = runs.flat_map(|run| [fitness_at(run, start), run.fitness]);
        let values = values.chain(firsts.map(|level| level.fitness)).filter(|it| it.is_finite());
        let low = values.clone().reduce(f64::min).unwrap_or(0.0);
        Self { start, end, ticks: ticks(low, values.reduce(f64::max).unwrap_or(1.0)) }
    }

    fn ratio(&self, evaluations: u64) -> f64 {
        evaluations.max(self.start) as f64 / self.start as f64
    }

    fn x(&self, evaluations: u64) -> f64 {
        px(LEFT + (RIGHT - LEFT) * self.ratio(evaluations).ln() / self.ratio(self.end).ln())
    }

    fn y(&self, fitness: f64) -> f64 {
        let [low, high] = [self.ticks[0], self.ticks[self.ticks.len() - 1]];
        px(BOTTOM - (BOTTOM - TOP) * (fitness - low) / (high - low))
    }

    /// A path through the levels, which stays at the last of them until `until`.
    fn stairs(&self, levels: impl Iterator<Item = Level>, until: u64) -> String {
        let defined = levels.filter(|level| level.fitness.is_finite());
        let corners = defined.map(|level| [self.x(level.evaluations), self.y(level.fitness)]);
        let mut path = String::new();
        for [x, y] in corners.dedup_by(|[_, before], [_, after]| before == after) {
            path += &if path.is_empty() { format!("M{x} {y}") } else { format!("H{x}V{y}") };
        }
        if path.is_empty() { path } else { format!("{path}H{}", self.x(until)) }
    }

    fn curve(&self, run: &Run) -> String {
        let first = Level { evaluations: self.start, fitness: fitness_at(run, self.start) };
        let later = improvements(run).filter(|level| level.evaluations > self.start);
        self.stairs([first].into_iter().chain(later), run.evaluations)
    }

    pub(super) fn median(&self, runs: &[Run]) -> String {
        let levels = (0..=MEDIAN_STEPS).map(|step| {
            let share = f64::from(step) / f64::from(MEDIAN_STEPS);
            let evaluations = (self.start as f64 * self.ratio(self.end).powf(share)).round() as u64;
            let mut sorted =
                runs.iter().map(|run| fitness_at(run, evaluations)).sorted_by(f64::total_cmp);
            Level { evaluations, fitness: sorted.nth(runs.len() / 2).unwrap_or(0.0) }
        });
        self.stairs(levels, self.end)
    }

    pub(super) fn grid(&self) -> Markup {
        let powers = (0..19).map(|power| 10u64.pow(power));
        let middle = (LEFT + RIGHT) / 2.0;
        html! {
            @for &tick in &self.ticks {
                path d={ "M" (LEFT) " " (self.y(tick)) "H" (RIGHT) } stroke=(GRID) {}
                text x=(LEFT - 5.0) y=(px(self.y(tick) + 4.0))
                    text-anchor="end" { (tick_label(tick)) }
            }
            @for tick in powers.filter(|tick| (self.start..=self.end).contains(tick)) {
                path d={ "M" (self.x(tick)) " " (TOP) "V" (BOTTOM) } stroke=(GRID) {}
                text x=(self.x(tick)) y=(BOTTOM + 15.0) text-anchor="middle" { (tick) }
            }
            text x=(middle) y=(BOTTOM + 32.0) text-anchor="middle" { "evaluations" }
        }
    }
}

/// The curves begin at `start` evaluations, past the poor first trees that would flatten the rest.
pub(in crate::report) fn convergence(runs: &[Run], start: u64) -> String {
    let axes = Axes::of(runs.iter(), start);
    let content = html! {
        (axes.grid())
        g fill="none" stroke=(BLUE) stroke-opacity="0.3" {
            @for run in runs.iter().take(MAX_CURVES) { path d=(axes.curve(run)) {} }
        }
        path d=(axes.median(runs)) fill="none" stroke=(ORANGE) stroke-width="2" {}
    };
    svg(RIGHT + 24.0, HEIGHT, "Best fitness against evaluations", &content)
}
