//! The steps a second of `gpcons find --start`, beside a plain loop that does the same search.
//!
//! Both change single values of a bent function, and score all changes by one transform.

use std::hint::black_box;
use std::time::Instant;

use gpcons::{BuildOptions, Family, FindOptions, Finder, TruthTable};

const ROUNDS: usize = 5;
const TENURE: usize = 6;

fn transform(values: &mut [f32]) {
    for half in (0..values.len().ilog2()).map(|level| 1 << level) {
        for block in values.chunks_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            for (low, high) in low.iter_mut().zip(high) {
                (*low, *high) = (*low + *high, *low - *high);
            }
        }
    }
}

/// Returns the last Walsh values, so that the work cannot be left out.
fn plain_search(start: &TruthTable, steps: usize) -> Vec<f32> {
    let rows = 1usize << start.vars();
    let root = (rows as f32).sqrt();
    let cost = |value: f32| ((value.abs() - 1.1 * root).max(0.0) * 8.0 / root).powi(8);
    let mut walsh: Vec<f32> = start.walsh_spectrum().iter().map(|&value| value as f32).collect();
    let mut signs = walsh.clone();
    transform(&mut signs);
    signs.iter_mut().for_each(|sign| *sign = sign.signum());
    let mut free_from = vec![0; rows];
    for step in 0..steps {
        let mut scores: Vec<f32> = walsh.iter().map(|&w| cost(w - 2.0) - cost(w + 2.0)).collect();
        transform(&mut scores);
        let free = (0..rows).filter(|&point| free_from[point] <= step);
        let scored = free.map(|point| (scores[point] * signs[point], point));
        let Some((_, point)) = scored.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        for (mask, value) in walsh.iter_mut().enumerate() {
            let change = if (mask & point).count_ones() % 2 == 0 { 2.0 } else { -2.0 };
            *value -= change * signs[point];
        }
        signs[point] *= -1.0;
        free_from[point] = step + TENURE;
    }
    walsh
}

/// The median of some rounds, in thousands of steps a second.
fn rate(steps: usize, work: impl Fn(usize)) -> f64 {
    let time = |round| {
        let start = Instant::now();
        work(round);
        start.elapsed()
    };
    let mut times: Vec<_> = (0..ROUNDS).map(time).collect();
    times.sort();
    steps as f64 / times[ROUNDS / 2].as_secs_f64() / 1e3
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    for vars in [12, 14, 16] {
        let mut dillon = BuildOptions::new(vars);
        dillon.family = Some(Family::Dillon);
        let start = dillon.build(&[])?.table;
        let steps = 1usize << (32 - vars);
        let mut options = FindOptions::new(vars);
        // No flips reach this, so the search takes all its steps.
        options.nonlinearity = Some(start.nonlinearity() - 4);
        options.balanced = true;
        options.start = vec![start.clone()];
        options.steps = Some(steps as u64);
        let finder = Finder::new(&options)?;
        let own = rate(steps, |round| {
            assert_eq!(finder.run(round).map(|run| run.steps).ok(), options.steps);
        });
        let plain = rate(steps / 16, |_| drop(black_box(plain_search(&start, steps / 16))));
        println!(
            "{vars} variables, thousand steps a second: gpcons {own:.0}, plain {plain:.1} ({:.1}x)",
            own / plain
        );
    }
    Ok(())
}
