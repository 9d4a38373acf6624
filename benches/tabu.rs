//! The steps a second of `gpcons find`, beside a plain loop that does the same search.
//!
//! Both search the functions of 11 variables that the group of docs/records.md fixes.

use std::hint::black_box;
use std::time::Instant;

use gpcons::{FindOptions, Finder};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

const VARS: usize = 11;
const GROUP: [[usize; VARS]; 2] = [
    [8, 16, 32, 3, 6, 12, 128, 256, 192, 1024, 1536],
    [1, 16, 12, 5, 19, 60, 64, 384, 128, 512, 1024],
];
const THRESHOLD: i32 = 44;
const STEPS: usize = 2_000_000;
const ROUNDS: usize = 5;

fn image(columns: &[usize], point: usize) -> usize {
    columns.iter().enumerate().fold(0, |sum, (bit, column)| sum ^ ((point >> bit & 1) * column))
}

/// For each point, the least point of its orbit.
fn leaders() -> Vec<usize> {
    let mut leaders: Vec<usize> = (0..1 << VARS).collect();
    // No orbit has more points than the group has elements.
    for _ in 0..63 {
        for point in 0..1 << VARS {
            let least = GROUP.iter().map(|matrix| leaders[image(matrix, point)]).min();
            leaders[point] = least.unwrap_or(point).min(leaders[point]);
        }
    }
    leaders
}

/// For each orbit, what it adds to each distinct Walsh value.
fn contributions() -> Vec<Vec<i32>> {
    let leaders = leaders();
    let orbits: Vec<usize> = (0..1 << VARS).filter(|&point| leaders[point] == point).collect();
    let mut columns = std::collections::BTreeSet::new();
    for mask in 0..1usize << VARS {
        let mut sums = vec![0; 1 << VARS];
        for (point, &leader) in leaders.iter().enumerate() {
            sums[leader] += if (point & mask).count_ones() % 2 == 0 { 1 } else { -1 };
        }
        columns.insert(orbits.iter().map(|&leader| sums[leader]).collect::<Vec<i32>>());
    }
    (0..orbits.len()).map(|orbit| columns.iter().map(|column| column[orbit]).collect()).collect()
}

fn cost_after(walsh: &[i32], row: &[i32]) -> i32 {
    let excesses = walsh.iter().zip(row).map(|(value, part)| (value - 2 * part).abs() - THRESHOLD);
    excesses.map(|excess| excess.max(0).pow(2)).sum()
}

/// Returns the least cost, so that the work cannot be left out.
fn plain_search(mut rows: Vec<Vec<i32>>) -> i32 {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let size = rows.len();
    let mut walsh: Vec<i32> = (0..size).map(|at| rows.iter().map(|row| row[at]).sum()).collect();
    let mut free_from = vec![0; size];
    let mut least = i32::MAX;
    for step in 0..STEPS {
        let free = (0..size).filter(|&orbit| free_from[orbit] <= step);
        let costs = free.map(|orbit| (cost_after(&walsh, &rows[orbit]), orbit));
        let Some((cost, orbit)) = costs.min() else { break };
        for (value, part) in walsh.iter_mut().zip(&mut rows[orbit]) {
            *value -= 2 * *part;
            *part = -*part;
        }
        free_from[orbit] = step + 4 + rng.next_u64() as usize % 10;
        least = least.min(cost);
    }
    least
}

/// Millions of steps a second.
fn rate(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    STEPS as f64 / start.elapsed().as_secs_f64() / 1e6
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    let mut options = FindOptions::new(VARS);
    options.group = GROUP.iter().map(|matrix| format!("{matrix:?}")).collect();
    // No function of the group meets this, so the search takes all its steps.
    options.nonlinearity = Some(1000);
    options.balanced = true;
    options.steps = Some(STEPS as u64);
    let finder = Finder::new(&options)?;
    let rows = contributions();
    let mut own = Vec::new();
    let mut plain = Vec::new();
    for round in 0..ROUNDS {
        own.push(rate(|| assert_eq!(finder.run(round).map(|run| run.steps).ok(), options.steps)));
        plain.push(rate(|| assert!(black_box(plain_search(rows.clone())) < i32::MAX)));
    }
    let [own, plain] = [own, plain].map(median);
    println!("million steps a second: gpcons {own:.1}, plain {plain:.1} ({:.1}x)", own / plain);
    Ok(())
}
