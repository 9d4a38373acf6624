//! Random groups that permute the variables.
//!
//! Resiliency asks for Walsh zeros at all masks with few ones. Only a permutation moves those masks
//! among each other, so that they take few columns. The same holds for slices, and for
//! self-duality. Complementing all inputs, or the output, leaves each mask in its place.

use std::ops::Range;

use super::map::{Parts, Symmetry};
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

/// What groups are wanted.
#[derive(Clone, Copy)]
pub(super) struct Permutations {
    pub vars: usize,
    pub most_orbits: usize,
    pub slice: Option<usize>,
    pub may_complement: bool,
}

/// The permutation, and at random the complements of all inputs and of the output.
fn complemented(permutation: Symmetry, rng: &mut Rng) -> Symmetry {
    let shift = if rng.coin() { (1 << permutation.vars) - 1 } else { 0 };
    Symmetry::new(&Parts { shift, constant: rng.coin(), ..permutation.parts() })
}

impl Permutations {
    /// A rotation of some cycles, perhaps with their reversal, and with whatever more it takes to
    /// have few enough orbits.
    pub(super) fn sample(self, rng: &mut Rng) -> Samples {
        let vars = self.vars;
        let cycles = cycles(vars, rng);
        let mut first = vec![within(vars, &cycles, |place, _| place + 1)];
        first.extend(rng.coin().then(|| within(vars, &cycles, |place, length| length - place)));
        let complements = self.may_complement && rng.coin();
        first.extend((complements && rng.coin()).then(|| Symmetry::identity(vars)));
        let mut samples = Samples { slice: self.slice, ..Samples::default() };
        let mut generators = Vec::new();
        let mut orbits = samples.orbits(vars, &generators);
        for at in 0..first.len() + TRIES {
            if at >= first.len() && orbits.list.len() <= self.most_orbits && !generators.is_empty()
            {
                samples.add(vars, &generators, orbits);
                break;
            }
            let next = first.get(at).copied().unwrap_or_else(|| further(vars, &cycles, rng));
            if next.is_invertible() {
                generators.push(if complements { complemented(next, rng) } else { next });
                let fewer = samples.orbits(vars, &generators);
                if fewer.are_possible() && fewer.list.len() < orbits.list.len() {
                    orbits = fewer;
                } else {
                    generators.pop();
                }
            }
        }
        samples
    }
}
