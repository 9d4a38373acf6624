//! The search against plain versions of itself, and against what is known.

use itertools::Itertools;

use super::aim::{Aim, Shifts, Zeros};
use super::block::CUBED_UP_TO;
use super::landscape::Landscape;
use super::map::{Parts, Symmetry};
use super::orbits::Orbits;
use super::permutations::Permutations;
use super::sampler::Sampler;
use super::spec;
use super::tabu::Tabu;
use crate::boolean::kernel::{levels, plain_spectrum};
use crate::boolean::{TruthTable, linear};
use crate::random::Rng;

pub(crate) fn generators(specs: &[impl AsRef<str>], vars: usize) -> Vec<Symmetry> {
    spec::generators(&specs.iter().map(|spec| spec.as_ref().to_owned()).collect_vec(), vars)
        .unwrap()
}

fn landscape(specs: &[&str], vars: usize) -> Landscape {
    let generators = generators(specs, vars);
    let orbits = Orbits::of(vars, &generators);
    Landscape::new(vars, generators, orbits)
}

pub(crate) fn has_symmetry(f: &TruthTable, symmetry: &Symmetry) -> bool {
    let Parts { columns, shift, linear, constant } = symmetry.parts();
    (0..f.rows()).all(|x| {
        f.get(linear::apply(&columns, x) ^ shift)
            == f.get(x) ^ ((x & linear).count_ones() % 2 == 1) ^ constant
    })
}

#[test]
fn named_groups_have_their_known_numbers_of_orbits() {
    for (spec, vars, orbits) in [
        ("rotation", 9, 60),
        ("dihedral", 9, 46),
        ("rotation:3", 9, 176),
        ("dihedral:3", 9, 104),
        ("frobenius", 8, 36),
        ("(0 1 2 3 4 5 6 7)", 9, 72),
        ("()", 4, 16),
    ] {
        assert_eq!(landscape(&[spec], vars).size(), orbits, "{spec}");
    }
}

#[test]
fn a_sampled_group_reads_back_and_its_columns_are_the_whole_spectrum() {
    let mut rng = Rng::for_test(50);
    let sampler = Sampler::new(8, 10..=100);
    let permutations = Permutations { vars: 8, most_orbits: 64, slice: None, may_complement: true };
    let mut signed = 0;
    for _ in 0..60 {
        let mut groups = sampler.chain(&mut rng).groups;
        groups.extend(permutations.sample(&mut rng).groups);
        for group in groups {
            let written = group.generators.iter().map(Symmetry::to_string).collect_vec();
            assert_eq!(generators(&written, 8), group.generators);
            signed += usize::from(group.has_forced_zero);

            let negative = (0..group.size()).map(|_| rng.coin()).collect_vec();
            let f = group.table(&negative);
            assert!(group.generators.iter().all(|generator| has_symmetry(&f, generator)));
            let spectrum = plain_spectrum(&f);
            let mut energy = 0;
            for (at, column) in group.columns.iter().enumerate() {
                let terms = negative
                    .iter()
                    .enumerate()
                    .map(|(orbit, &negative)| group.row(orbit)[at] * if negative { -1 } else { 1 });
                assert_eq!(terms.sum::<i32>(), spectrum[column.leader]);
                energy += column.size * spectrum[column.leader].pow(2) as usize;
            }
            assert_eq!(energy, 1 << 16);
        }
    }
    assert!(signed > 0);
}

/// The same search in 64 bits, which measures the whole function after each possible change.
struct PlainTabu<'a> {
    landscape: &'a Landscape,
    aim: Aim,
    negative: Vec<bool>,
    free_from: Vec<usize>,
    step: usize,
}

impl PlainTabu<'_> {
    /// The magnitudes of the Walsh columns, in the search's units.
    fn walsh(&self, f: &TruthTable) -> Vec<i64> {
        let spectrum = f.walsh_spectrum();
        let value = |mask: usize| match self.aim.duality {
            _ if self.landscape.is_a_slice() => {
                let slice = (0..f.rows()).filter(|&x| self.landscape.member(x).is_some());
                slice.map(|x| if f.get(x) ^ linear::parity(x & mask) { -1 } else { 1 }).sum()
            }
            Some(sign) => {
                (spectrum[mask] - (sign << (f.vars() / 2)) * if f.get(mask) { -1 } else { 1 }) / 2
            }
            None => spectrum[mask] / 2,
        };
        self.landscape.columns.iter().map(|column| i64::from(value(column.leader)).abs()).collect()
    }

    fn shifts(&self, f: &TruthTable) -> Vec<i64> {
        let all = f.autocorrelation();
        self.landscape.shifts().iter().map(|shifts| all[shifts.leader].abs() / 4).collect()
    }

    fn cost_of_changing(&self, orbit: usize) -> i64 {
        let mut negative = self.negative.clone();
        negative[orbit] ^= true;
        let f = self.landscape.table(&negative);
        let walsh =
            self.walsh(&f).into_iter().zip(&self.landscape.columns).map(|(value, column)| {
                let is_zero = self.aim.zeros != Zeros::None && column.least_weight <= 1;
                (value - if is_zero { 0 } else { self.aim.threshold.into() }).max(0).pow(2)
            });
        let shifts = self.aim.shifts.map_or(0, |aim| {
            let excesses =
                self.shifts(&f).into_iter().map(|value| (value - i64::from(aim.threshold)).max(0));
            excesses.map(|excess| excess * excess.min(CUBED_UP_TO.into()).pow(2)).sum()
        });
        i64::from(self.aim.weight) * walsh.sum::<i64>() + shifts
    }

    /// Returns the leading peak.
    fn step(&mut self, rng: &mut Rng) -> u32 {
        let size = self.negative.len();
        let draw = rng.word();
        let free = (0..size).filter(|&orbit| self.free_from[orbit] <= self.step);
        let ties = free.min_set_by_key(|&orbit| self.cost_of_changing(orbit));
        let orbit = ties[(((draw >> 32) * ties.len() as u64) >> 32) as usize];
        let [shortest, longest] = self.aim.tenure.map(|steps| steps.min(size / 2));
        self.negative[orbit] ^= true;
        self.step += 1;
        self.free_from[orbit] =
            self.step + shortest + ((draw as u32 as usize * (longest - shortest + 1)) >> 32);
        let f = self.landscape.table(&self.negative);
        let leading = if self.aim.shifts.is_some() { self.shifts(&f) } else { self.walsh(&f) };
        leading.into_iter().max().unwrap() as u32
    }
}

const PLAIN: Aim = Aim {
    threshold: 11,
    limit: u16::MAX,
    weight: 1,
    zeros: Zeros::None,
    duality: None,
    shifts: None,
    tenure: [3, 12],
};

#[track_caller]
fn check_steps(landscape: &Landscape, aim: Aim, steps: usize) {
    let size = landscape.size();
    let mut tabus =
        levels().into_iter().map(|it| Tabu::new(landscape, aim, it.level)).collect_vec();
    let mut plain = PlainTabu {
        landscape,
        aim,
        negative: vec![false; size],
        free_from: vec![0; size],
        step: 0,
    };
    let mut rng = Rng::for_test(51);
    for _ in 0..steps {
        let peaks =
            tabus.iter_mut().map(|it| it.walk(1, u32::MAX, &mut rng.clone()).peak).collect_vec();
        let plain_peak = plain.step(&mut rng);
        assert!(tabus.iter().all(|tabu| tabu.negative == plain.negative), "{aim:?}");
        let is_right = |&peak: &Option<u32>| {
            peak == Some(plain_peak) || peak.is_none() && aim.zeros != Zeros::None
        };
        assert!(peaks.iter().all(is_right), "{aim:?}");
    }
}

#[test]
fn every_level_takes_the_steps_of_the_plain_search() {
    // At 16 variables the first state is constant, whose Walsh value is past 16 bits even when
    // halved.
    let symmetric = ["rotation", "(0 1)"];
    let all_matrices =
        ["rotation", "[3,2,4,8,16,32,64,128,256,512,1024,2048,4096,8192,16384,32768]"];
    for (specs, vars, steps) in [
        (&["dihedral"][..], 9, 100),
        (&["rotation"], 10, 60),
        (&["rotation"], 3, 100),
        (&["rotation:3"], 9, 60),
        (&symmetric, 16, 10),
        (&all_matrices, 16, 10),
    ] {
        for zeros in [Zeros::None, Zeros::AtWeights([0, 1])] {
            check_steps(&landscape(specs, vars), Aim { zeros, ..PLAIN }, steps);
        }
    }
}

#[test]
fn so_does_it_for_the_autocorrelation_for_self_duality_and_on_a_slice() {
    let shifts = Some(Shifts { threshold: 3, limit: 4, zeros: 0, weight: 1 });
    let with_signs = ["[2,4,8,16,32,64,128,1]", "[1,2,4,8,16,32,64,128],shift=255,constant=1"];
    // The last has too many orbits to keep their couplings.
    for (specs, vars) in
        [(&["rotation"][..], 8), (&with_signs, 8), (&["rotation:3"], 9), (&["(0 1)"], 9)]
    {
        for weight in [0, 4] {
            check_steps(&landscape(specs, vars), Aim { shifts, weight, ..PLAIN }, 40);
        }
    }
    for duality in [Some(1), Some(-1)] {
        check_steps(&landscape(&["rotation"], 8), Aim { duality, threshold: 0, ..PLAIN }, 40);
    }
    for (vars, ones) in [(8, 4), (7, 3)] {
        let generators = generators(&["(0 1 2)(3 4 5)"], vars);
        let orbits = Orbits::within(vars, Some(ones), &generators);
        check_steps(&Landscape::new(vars, generators, orbits), Aim { threshold: 4, ..PLAIN }, 40);
    }
}
