//! The kernels, beside the `fwht` crate. Set `GPCONS_SIMD` to time another vector level.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use gpcons::{BitOrder, TruthTable};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// A random function, as a table and as the signs that `fwht` takes.
fn random_function(vars: usize) -> (TruthTable, Vec<i32>) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(vars as u64);
    let words: Vec<u64> = (0..1 << (vars - 6)).map(|_| rng.next_u64()).collect();
    let hex: String = words.iter().rev().map(|word| format!("{word:016x}")).collect();
    let signs =
        (0..1 << vars).map(|row| 1 - 2 * (words[row / 64] >> (row % 64) & 1) as i32).collect();
    (TruthTable::from_hex(&hex, BitOrder::Sage).unwrap(), signs)
}

fn peer_spectrum(signs: &[i32]) -> Vec<i32> {
    let mut values = signs.to_vec();
    fwht::fwht_slice(&mut values).unwrap();
    values
}

fn peer_nonlinearity(signs: &[i32]) -> usize {
    (signs.len()
        - peer_spectrum(signs).iter().map(|value| value.unsigned_abs() as usize).max().unwrap())
        / 2
}

fn kernels(criterion: &mut Criterion) {
    for vars in [9, 12, 16, 20] {
        let (table, signs) = random_function(vars);
        assert_eq!(
            (table.walsh_spectrum(), table.nonlinearity()),
            (peer_spectrum(&signs), peer_nonlinearity(&signs))
        );
        let id = |name| BenchmarkId::new(name, vars);
        let mut group = criterion.benchmark_group("nonlinearity");
        group.bench_function(id("gpcons"), |bench| bench.iter(|| black_box(&table).nonlinearity()));
        group.bench_function(id("fwht"), |bench| {
            bench.iter(|| peer_nonlinearity(black_box(&signs)))
        });
        group.finish();
        let mut group = criterion.benchmark_group("spectrum");
        group.bench_function(id("gpcons"), |bench| {
            bench.iter(|| black_box(&table).walsh_spectrum())
        });
        group.bench_function(id("fwht"), |bench| bench.iter(|| peer_spectrum(black_box(&signs))));
        group.finish();
    }
}

criterion_group!(benches, kernels);
criterion_main!(benches);
