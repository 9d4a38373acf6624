//! Times library calls on a file of hex tables, for benches/peers/compare.py.
//!
//! `timings nonlinearity|npn|ea FILE` prints the microseconds for one table, and a figure to check
//! against the peer's: the sum of the nonlinearities, or the number of classes.

use std::collections::HashSet;
use std::hint::black_box;
use std::time::Instant;

use gpcons::{BitOrder, EaOptions, TruthTable};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    // `cargo bench` runs this too, with nothing to time.
    let [_, job, file] = &arguments[..] else { return Ok(()) };
    let tables: Vec<_> = std::fs::read_to_string(file)?
        .lines()
        .map(|hex| TruthTable::from_hex(hex, BitOrder::Sage))
        .collect::<Result<_, _>>()?;
    let work = || match job.as_str() {
        "npn" => {
            black_box(&tables).iter().map(TruthTable::npn_canonical).collect::<HashSet<_>>().len()
        }
        "ea" => {
            let classes = EaOptions::default().classify(black_box(&tables));
            classes.ok().flatten().map_or(0, |classes| classes.len())
        }
        _ => black_box(&tables).iter().map(TruthTable::nonlinearity).sum(),
    };
    let (figure, start, mut rounds) = (work(), Instant::now(), 0);
    while start.elapsed().as_secs_f64() < 0.5 {
        black_box(work());
        rounds += 1;
    }
    println!("{} {figure}", start.elapsed().as_secs_f64() * 1e6 / (rounds * tables.len()) as f64);
    Ok(())
}
