//! Random groups that only permute the variables.
//!
//! Resiliency asks for Walsh zeros at all masks with few ones. Only a permutation moves those masks
//! among each other, so that they take few columns.

use std::ops::Range;

use super::map::Symmetry;
use super::sampler::Samples;
use crate::random::Rng;

/// The further symmetries to try, if the rotation leaves too many orbits.
const TRIES: usize = 24;

/// The variables, cut into runs of random lengths.
fn cycles(vars: usize, rng: &mut Rng) -> Vec<Range<usize>> {
    let mut cycles: Vec<Range<usize>> = Vec::new();
    let mut start = 0;
    while start < vars {
        let left = vars - start;
        let repeated = cycles.last().map(Range::len).filter(|&length| length <= left && rng.coin());
        // The larger of two draws favours long cycles, which leave few orbits.
        let length = repeated.unwrap_or_else(|| 1 + rng.below(left).max(rng.below(left)));
        cycles.push(start..start + length);
        start += length;
    }
    cycles
}

/// Moves place `i` of each of these cycles to `place(i, length)`, modulo its length.
fn within(vars: usize, cycles: &[Range<usize>], place: impl Fn(usize, usize) -> usize) -> Symmetry {
    let mut places: Vec<usize> = (0..vars).collect();
    for cycle in cycles {
        for var in cycle.clone() {
            places[var] = cycle.start + place(var - cycle.start, cycle.len()) % cycle.len();
        }
    }
    Symmetry::permutation(places)
}

fn further(vars: usize, cycles: &[Range<usize>], rng: &mut Rng) -> Symmetry {
    let one = std::slice::from_ref(&cycles[rng.below(cycles.len())]);
    let factor = 2 + rng.below(vars);
    match rng.below(8) {
        0..3 => within(vars, one, |place, _| place + 1),
        3..5 => within(vars, cycles, |place, _| place * factor),
        5..7 => within(vars, one, |place, _| place * factor),
        _ => within(vars, one, |place, _| if place < 2 { 1 - place } else { place }),
    }
}

/// A rotation of some cycles, perhaps with their reversal, and with whatever more it takes to have
/// at most `most` orbits.
pub(super) fn sample(vars: usize, most: usize, rng: &mut Rng) -> Samples {
    let cycles = cycles(vars, rng);
    let mut generators = vec![within(vars, &cycles, |place, _| place + 1)];
    if rng.coin() {
        generators.push(within(vars, &cycles, |place, length| length - place));
    }
    let mut samples = Samples::default();
    let mut orbits = samples.orbits(vars, &generators);
    for _ in 0..TRIES {
        if orbits.list.len() <= most {
            samples.add(vars, &generators, orbits);
            break;
        }
        let next = further(vars, &cycles, rng);
        if next.is_invertible() {
            generators.push(next);
            let fewer = samples.orbits(vars, &generators);
            if fewer.list.len() < orbits.list.len() {
                orbits = fewer;
            } else {
                generators.pop();
            }
        }
    }
    samples
}
