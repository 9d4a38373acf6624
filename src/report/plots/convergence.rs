//! The best fitness of each run against its evaluations.

use itertools::Itertools;
use maud::html;

use super::{BLUE, GRID, ORANGE, px, svg, ticks};
use crate::evolve::Run;

const MAX_CURVES: usize = 30;
const LEFT: f64 = 56.0;
const RIGHT: f64 = 372.0;
const TOP: f64 = 10.0;
const BOTTOM: f64 = 204.0;

fn fitness_at(run: &Run, evaluations: u64) -> f64 {
    let reached = run.history.iter().take_while(|(at, _)| *at <= evaluations).last();
    reached.or(run.history.first()).map_or(run.fitness, |(_, fitness)| *fitness)
}

/// The curves begin at `start` evaluations, past the poor first trees that would flatten the rest.
pub(in crate::report) fn convergence(runs: &[Run], start: u64) -> String {
    let end = runs.iter().map(|run| run.evaluations).max().unwrap_or(0).max(2 * start);
    let x = |evaluations: u64| {
        px(LEFT
            + (RIGHT - LEFT) * (evaluations.max(start) as f64 / start as f64).ln()
                / (end as f64 / start as f64).ln())
    };
    let values = runs.iter().flat_map(|run| [fitness_at(run, start), run.fitness]);
    let (low, high) = values.minmax_by(f64::total_cmp).into_option().unwrap_or((0.0, 1.0));
    let ticks = ticks(low, high);
    let y = |fitness: f64| {
        px(BOTTOM - (BOTTOM - TOP) * (fitness - ticks[0]) / (ticks[ticks.len() - 1] - ticks[0]))
    };
    let steps = |points: Vec<(u64, f64)>, until: u64| {
        let corners = points
            .into_iter()
            .map(|(at, fitness)| (x(at), y(fitness)))
            .dedup_by(|a, b| a.1 == b.1)
            .enumerate();
        corners
            .map(
                |(index, (x, y))| {
                    if index == 0 { format!("M{x} {y}") } else { format!("H{x}V{y}") }
                },
            )
            .join("")
            + &format!("H{}", x(until))
    };
    let curve = |run: &Run| {
        steps(
            [(start, fitness_at(run, start))]
                .into_iter()
                .chain(run.history.iter().copied().filter(|(at, _)| *at > start))
                .collect(),
            run.evaluations,
        )
    };
    let median = (0..=100).map(|step| {
        let at = (start as f64 * (end as f64 / start as f64).powf(f64::from(step) / 100.0)).round()
            as u64;
        (
            at,
            runs.iter()
                .map(|run| fitness_at(run, at))
                .sorted_by(f64::total_cmp)
                .nth(runs.len() / 2)
                .unwrap_or(0.0),
        )
    });
    let content = html! {
        @for &tick in &ticks {
            path d={ "M" (LEFT) " " (y(tick)) "H" (RIGHT) } stroke=(GRID) {}
            text x=(LEFT - 5.0) y=(px(y(tick) + 4.0)) text-anchor="end" { (tick) }
        }
        @for tick in (0..19).map(|power| 10u64.pow(power)).filter(|tick| (start..=end).contains(tick)) {
            path d={ "M" (x(tick)) " " (TOP) "V" (BOTTOM) } stroke=(GRID) {}
            text x=(x(tick)) y=(BOTTOM + 15.0) text-anchor="middle" { (tick) }
        }
        text x=((LEFT + RIGHT) / 2.0) y=(BOTTOM + 32.0) text-anchor="middle" { "evaluations" }
        g fill="none" stroke=(BLUE) stroke-opacity="0.3" {
            @for run in runs.iter().take(MAX_CURVES) { path d=(curve(run)) {} }
        }
        path d=(steps(median.collect(), end)) fill="none" stroke=(ORANGE) stroke-width="2" {}
    };
    svg(RIGHT + 24.0, BOTTOM + 38.0, "Best fitness against evaluations", &content)
}
