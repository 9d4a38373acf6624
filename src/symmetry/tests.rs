//! The search against plain versions of itself, and against what is known.

use std::sync::Arc;

use itertools::Itertools;

use super::landscape::Landscape;
use super::map::{Parts, Symmetry};
use super::orbits::Orbits;
use super::sampler::Sampler;
use super::tabu::{Aim, Tabu, Zeros};
use super::{FindOptions, Finder, Finding, Immunity, permutations, spec};
use crate::boolean::kernel::{levels, plain_spectrum};
use crate::boolean::{TruthTable, linear};
use crate::random::Rng;

fn generators(specs: &[impl AsRef<str>], vars: usize) -> Vec<Symmetry> {
    spec::generators(&specs.iter().map(|spec| spec.as_ref().to_owned()).collect_vec(), vars)
        .unwrap()
}

fn landscape(specs: &[&str], vars: usize) -> Arc<Landscape> {
    let generators = generators(specs, vars);
    let orbits = Orbits::of(vars, &generators);
    Arc::new(Landscape::new(vars, generators, orbits))
}

fn has_symmetry(f: &TruthTable, symmetry: &Symmetry) -> bool {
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
    let mut signed = 0;
    for _ in 0..60 {
        let mut groups = sampler.chain(&mut rng).groups;
        groups.extend(permutations::sample(8, 64, &mut rng).groups);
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

/// The same search in 64 bits, straight from its description.
struct PlainTabu<'a> {
    landscape: &'a Landscape,
    aim: Aim,
    negative: Vec<bool>,
    free_from: Vec<usize>,
    step: usize,
}

impl PlainTabu<'_> {
    fn sign(&self, orbit: usize) -> i64 {
        if self.negative[orbit] { -1 } else { 1 }
    }

    fn walsh(&self) -> Vec<i64> {
        let orbits = 0..self.negative.len();
        let columns = orbits.clone().map(|column| orbits.clone().map(move |orbit| (orbit, column)));
        columns
            .map(|terms| {
                terms
                    .map(|(orbit, column)| {
                        self.sign(orbit) * i64::from(self.landscape.row(orbit)[column])
                    })
                    .sum()
            })
            .collect()
    }

    fn cost_of_changing(&self, orbit: usize, walsh: &[i64]) -> i64 {
        let columns = itertools::izip!(walsh, self.landscape.row(orbit), &self.landscape.columns);
        let costs = columns.map(|(walsh, &sum, column)| {
            let is_zero = self.aim.zeros == Zeros::UpToWeight(1) && column.least_weight <= 1;
            let threshold = if is_zero { 0 } else { i64::from(self.aim.threshold) };
            ((walsh / 2 - self.sign(orbit) * i64::from(sum)).abs() - threshold).max(0).pow(2)
        });
        costs.sum()
    }

    fn step(&mut self, rng: &mut Rng) {
        let size = self.negative.len();
        let draw = rng.word();
        let walsh = self.walsh();
        let free = (0..size).filter(|&orbit| self.free_from[orbit] <= self.step);
        let ties = free.min_set_by_key(|&orbit| self.cost_of_changing(orbit, &walsh));
        let orbit = ties[(((draw >> 32) * ties.len() as u64) >> 32) as usize];
        let [shortest, longest] = self.aim.tenure.map(|steps| steps.min(size / 2));
        self.negative[orbit] ^= true;
        self.step += 1;
        self.free_from[orbit] =
            self.step + shortest + ((draw as u32 as usize * (longest - shortest + 1)) >> 32);
    }
}

#[test]
fn every_level_takes_the_steps_of_the_plain_search() {
    // At 16 variables the first state is constant, whose Walsh value is past 16 bits even when
    // halved.
    let symmetric = ["rotation", "(0 1)"];
    let all_matrices =
        ["rotation", "[3,2,4,8,16,32,64,128,256,512,1024,2048,4096,8192,16384,32768]"];
    for (specs, vars) in [
        (&["dihedral"][..], 9),
        (&["rotation"], 10),
        (&["rotation"], 3),
        (&["rotation:3"], 9),
        (&symmetric, 16),
        (&all_matrices, 16),
    ] {
        let landscape = landscape(specs, vars);
        let size = landscape.size();
        for (level, zeros) in
            levels().into_iter().cartesian_product([Zeros::None, Zeros::UpToWeight(1)])
        {
            let aim = Aim { threshold: 11, zeros, tenure: [3, 12] };
            let mut tabu = Tabu::new(&landscape, aim, level.level);
            let mut plain = PlainTabu {
                landscape: &landscape,
                aim,
                negative: vec![false; size],
                free_from: vec![0; size],
                step: 0,
            };
            let mut rng = Rng::for_test(51);
            for _ in 0..150 {
                plain.step(&mut rng.clone());
                let peak = tabu.walk(1, u32::MAX, &mut rng).peak;
                assert_eq!(tabu.negative, plain.negative, "{specs:?} on {}", level.name);
                let plain_peak =
                    plain.walsh().iter().map(|value| value.unsigned_abs() as u32 / 2).max();
                assert!(peak == plain_peak || peak.is_none() && zeros != Zeros::None);
            }
        }
    }
}

/// Runs a search, and checks that the function has the symmetries that come with it.
fn find(vars: usize, nonlinearity: usize, change: impl FnOnce(&mut FindOptions)) -> Finding {
    let mut options = FindOptions { nonlinearity: Some(nonlinearity), ..FindOptions::new(vars) };
    change(&mut options);
    let finding = Finder::new(&options).unwrap().run(0).unwrap();
    let symmetries = generators(&finding.group, vars);
    assert!(symmetries.iter().all(|symmetry| has_symmetry(&finding.table, symmetry)));
    assert_eq!(Orbits::of(vars, &symmetries).list.len(), finding.orbits);
    finding
}

#[test]
fn a_survey_reaches_known_profiles() {
    for [vars, resiliency, degree, nonlinearity] in
        [[5, 0, 4, 12], [7, 2, 4, 56], [8, 1, 6, 116], [9, 1, 7, 240]]
    {
        let finding = find(vars, nonlinearity, |options| {
            options.resiliency = Some(resiliency);
            options.degree = Some(degree);
        });
        let measured = finding.table.properties();
        assert!(finding.found && measured.resiliency >= resiliency as i32);
        assert_eq!([measured.degree, measured.nonlinearity], [degree, nonlinearity]);
    }
    let immune = find(8, 116, |options| {
        options.balanced = true;
        options.immunity = Some(Immunity::Optimal);
    });
    assert!(immune.found && immune.table.is_balanced() && immune.algebraic_immunity == Some(4));
    assert!((3..=14).all(|vars| find(vars, 2, |_| {}).found));
}

#[test]
fn a_spent_budget_gives_the_best_seen() {
    let finding = find(9, 244, |options| options.steps = Some(30_000));
    assert!(!finding.found && finding.steps == 30_000 && finding.groups_tried > 1);
    assert_eq!(finding.nonlinearity, finding.best_groups[0].nonlinearity);
    // All functions of this group are tried long before the default budget ends.
    let symmetric = find(9, 242, |options| options.group = vec!["rotation".into(), "(0 1)".into()]);
    assert!(!symmetric.found && symmetric.nonlinearity == 240);
}

#[test]
fn what_cannot_be_is_refused_by_name() {
    type Change = fn(&mut FindOptions);
    let cases: [(usize, usize, Change, &str); 10] = [
        (8, 121, |_| {}, "Parseval"),
        (11, 1001, |_| {}, "Hou"),
        (8, 120, |options| options.balanced = true, "not bent"),
        (8, 118, |options| options.resiliency = Some(1), "Sarkar and Maitra"),
        (8, 0, |options| options.immunity = Some(Immunity::AtLeast(5)), "Courtois"),
        (8, 120, |options| options.degree = Some(5), "Rothaus"),
        (8, 0, |options| (options.resiliency, options.degree) = (Some(2), Some(6)), "Siegenthaler"),
        (3, 2, |options| options.group = vec!["[1,2,3]".into()], "singular"),
        (3, 2, |options| options.group = vec!["[1,2,4],constant=1".into()], "own opposite"),
        (16, 2, |options| options.group = vec!["rotation".into()], "4116 orbits"),
    ];
    for (vars, nonlinearity, change, cause) in cases {
        let mut options =
            FindOptions { nonlinearity: Some(nonlinearity), ..FindOptions::new(vars) };
        change(&mut options);
        let error = Finder::new(&options).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn full_degree_is_refused_only_where_no_odd_nonlinearity_is_left() {
    let options = |vars, nonlinearity, degree| FindOptions {
        nonlinearity,
        degree: Some(degree),
        ..FindOptions::new(vars)
    };
    let refusal = |options| Finder::new(&options).unwrap_err().to_string();
    assert!(refusal(options(5, Some(12), 5)).ends_with("by Hou's bound it is at most 11, not 12"));
    assert!(refusal(options(7, None, 7)).contains("at most 55, not 56; that nonlinearity is the"));
    assert!(refusal(options(8, None, 7)).contains("not 7; that nonlinearity is the default"));
    assert!(refusal(options(8, Some(120), 7)).ends_with("at most 4, not 7"));
    assert!(Finder::as_stored(&options(5, Some(12), 5)).is_ok());
    assert!(Finder::new(&options(9, Some(242), 9)).is_ok());
    assert!(Finder::new(&options(5, Some(11), 5)).unwrap().run(0).unwrap().found);
}
