//! The paper's second phase: a construction on fresh seeds of every size, with real truth tables.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use itertools::Itertools;
use serde::Serialize;

use super::options::SeedKind;
use super::supply::Supply;
use crate::boolean::{MAX_VARS, TruthTable};
use crate::construct::build::CONCATENATION;
use crate::construct::{Construction, Seeds};
use crate::error::{Result, bail, check_range};
use crate::expr::{Seed, Side};
use crate::message::setting;
use crate::parallel;
use crate::random::{Purpose, Rng};

/// Seeds up to this size are evolved; larger ones are concatenations of smaller ones.
const LARGEST_EVOLVED: usize = 6;
const SMALLEST_SEED: usize = 3;
/// The variables of the bent seeds g.
const G_VARS: usize = 4;
const MAX_SEEDS: usize = 16;
const MAX_GROUPS: usize = 1000;
/// The bits that the seeds of the largest size may take together.
const MAX_SEED_BITS: usize = 1 << 31;

/// How a construction does at one size.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SizeResult {
    /// The variables of the built functions.
    pub vars: usize,
    /// The nonlinearity of the seeds.
    pub seed_nonlinearity: usize,
    /// The least nonlinearity over the groups.
    pub nonlinearity: usize,
    /// Whether every group's function is balanced.
    pub balanced: bool,
    /// What a general construction gives at least, on these seeds.
    pub general_bound: usize,
}

impl SizeResult {
    pub(crate) fn holds(&self) -> bool {
        self.balanced && self.nonlinearity >= self.general_bound
    }
}

/// The functions that stand for one seed, such as f1. By size, there is one for each group.
#[derive(Default)]
struct Column {
    by_size: BTreeMap<usize, Vec<TruthTable>>,
}

impl Column {
    fn new(seed: Seed, sizes: &BTreeSet<usize>, groups: usize, rng_seed: u64) -> Result<Self> {
        let kind = match seed.side {
            Side::F => SeedKind::Balanced,
            Side::G => SeedKind::Bent,
        };
        let mut column = Self::default();
        for &vars in sizes.iter().rev() {
            if column.by_size.contains_key(&vars) {
                continue;
            }
            // Each chain of sizes has its own stream, so the range asked for changes no seed.
            let base = if vars <= LARGEST_EVOLVED { vars } else { LARGEST_EVOLVED - vars % 2 };
            let labels = [seed.side as u64, seed.index as u64, base as u64];
            let mut supply = Supply::new(Rng::new(rng_seed, Purpose::TestSeeds, &labels), &[]);
            column.by_size.insert(base, (0..groups).map(|_| supply.fresh(base, kind)).collect());
            for size in (base + 2..=vars).step_by(2) {
                column
                    .by_size
                    .insert(size, concatenated(&column.by_size[&(size - 2)], kind, &mut supply)?);
            }
        }
        Ok(column)
    }
}

/// As many seeds with two more variables, each made of two neighbours.
fn concatenated(
    smaller: &[TruthTable],
    kind: SeedKind,
    supply: &mut Supply,
) -> Result<Vec<TruthTable>> {
    let concatenation = Construction::new(CONCATENATION.parse()?)?;
    let larger = smaller.iter().zip(smaller.iter().cycle().skip(1)).map(|(own, next)| {
        let joined = concatenation.apply(&Seeds::new(vec![own.clone(), next.clone()]))?;
        Ok(supply.variant(&joined, kind))
    });
    larger.collect()
}

/// The seeds that all constructions are tried on.
struct Bench {
    f: Vec<Column>,
    g: Vec<Column>,
    groups: usize,
}

fn pick(columns: &[Column], vars: usize, group: usize) -> Vec<TruthTable> {
    columns.iter().map(|column| column.by_size[&vars][group].clone()).collect()
}

/// The most seeds of one side that any of the constructions needs.
fn seed_count(constructions: &[Construction], side: Side) -> usize {
    constructions.iter().map(|construction| construction.seed_count(side)).max().unwrap_or(0)
}

impl Bench {
    fn new(
        constructions: &[Construction],
        sizes: &RangeInclusive<usize>,
        groups: usize,
        rng_seed: u64,
    ) -> Result<Self> {
        let f_sizes = constructions.iter().flat_map(|each| seed_sizes(each, sizes)).collect();
        let [f, g] = [(Side::F, f_sizes), (Side::G, [G_VARS].into())].map(|(side, sizes)| {
            let seeds = (0..seed_count(constructions, side)).map(|index| Seed { side, index });
            parallel::try_map(&seeds.collect_vec(), |&seed| {
                Column::new(seed, &sizes, groups, rng_seed)
            })
        });
        Ok(Self { f: f?, g: g?, groups })
    }

    fn group(&self, construction: &Construction, seed_vars: usize, group: usize) -> Seeds {
        Seeds {
            f: pick(&self.f[..construction.seed_count(Side::F)], seed_vars, group),
            g: pick(&self.g[..construction.seed_count(Side::G)], G_VARS, group),
        }
    }

    fn at_size(&self, construction: &Construction, seed_vars: usize) -> Result<SizeResult> {
        let first = self.group(construction, seed_vars, 0);
        let mut result = SizeResult {
            vars: construction.frame.built_vars(&first),
            seed_nonlinearity: first.nonlinearity(),
            nonlinearity: usize::MAX,
            balanced: true,
            general_bound: construction.frame.general_bound(&first),
        };
        for group in 0..self.groups {
            let built = construction.apply(&self.group(construction, seed_vars, group))?;
            result.nonlinearity = result.nonlinearity.min(built.nonlinearity());
            result.balanced &= built.is_balanced();
        }
        Ok(result)
    }

    fn at_all_sizes(
        &self,
        construction: &Construction,
        sizes: &RangeInclusive<usize>,
    ) -> Result<Vec<SizeResult>> {
        let seed_sizes = seed_sizes(construction, sizes);
        if seed_sizes.is_empty() {
            let parity =
                if construction.frame.encoding.definition().blocks == 2 { "even " } else { "" };
            bail!(
                Setting,
                "`{}` builds no {parity}size from {} to {} out of seeds of at least \
                 {SMALLEST_SEED} variables",
                construction.expr,
                sizes.start(),
                sizes.end()
            );
        }
        seed_sizes.into_iter().map(|seed_vars| self.at_size(construction, seed_vars)).collect()
    }
}

/// The sizes of the seeds f that give functions of these sizes, ascending.
fn seed_sizes(
    Construction { frame, .. }: &Construction,
    sizes: &RangeInclusive<usize>,
) -> Vec<usize> {
    (SMALLEST_SEED..=*sizes.end())
        .filter(|&size| {
            sizes.contains(&frame.encoding.built_vars(size, G_VARS, frame.extra_vars()))
        })
        .collect()
}

/// Tries each construction on `groups` groups of balanced seeds for every size that it can build
/// in `sizes`. Each seed has its own random stream, so a tree's results do not depend on the
/// others.
///
/// # Errors
/// If a size is past 24, or a construction can build none of the sizes or has more than 16 seeds.
pub fn test(
    constructions: &[Construction],
    sizes: RangeInclusive<usize>,
    groups: usize,
    rng_seed: u64,
) -> Result<Vec<Vec<SizeResult>>> {
    check_range(setting("sizes.end").flagged("max_vars"), *sizes.end(), SMALLEST_SEED..=MAX_VARS)?;
    check_range(setting("sizes.start").flagged("min_vars"), *sizes.start(), 1..=*sizes.end())?;
    let [f_count, g_count] = [Side::F, Side::G].map(|side| seed_count(constructions, side));
    if f_count.max(g_count) > MAX_SEEDS {
        bail!(Limit, "a tree names a seed past the limit of {MAX_SEEDS} for testing");
    }
    let most_groups = ((MAX_SEED_BITS >> sizes.end()) / f_count.max(1)).min(MAX_GROUPS);
    check_range(setting("groups"), groups, 1..=most_groups)?;
    let bench = Bench::new(constructions, &sizes, groups, rng_seed)?;
    parallel::try_map(constructions, |construction| bench.at_all_sizes(construction, &sizes))
}

#[cfg(test)]
mod tests {

    use super::*;
    use crate::expr::parse;

    fn results(text: &str, sizes: RangeInclusive<usize>) -> Vec<SizeResult> {
        test(&[Construction::new(parse(text)).unwrap()], sizes, 8, 0).unwrap().remove(0)
    }

    #[test]
    fn the_concatenation_gives_the_papers_table() {
        let rows = results(CONCATENATION, 7..=18);
        let values =
            [12, 26, 56, 116, 240, 488, 992, 2000, 4032, 8096, 16256, 32576, 65280, 130688];
        assert_eq!(rows.iter().map(|row| row.seed_nonlinearity).collect_vec(), values[..12]);
        assert_eq!(rows.iter().map(|row| row.nonlinearity).collect_vec(), values[2..]);
        assert!(rows.iter().all(SizeResult::holds));
    }

    #[test]
    fn dobbertins_construction_gives_the_records() {
        let rows = results("IF([y=0], f(x), x.y)", 6..=18);
        assert_eq!(
            rows.iter().map(|row| row.nonlinearity).collect_vec(),
            [26, 116, 492, 2010, 8120, 32628, 130800]
        );
    }

    #[test]
    fn a_construction_that_is_not_general_fails_on_the_same_seeds_whatever_the_range() {
        let rothaus = "f0*f1 + f0*f2 + f1*f2 + (f0+f1)*v0 + (f0+f2)*v1 + v0*v1";
        let rows = results(rothaus, 7..=12);
        assert!(!rows.iter().any(SizeResult::holds));
        assert_eq!(results(rothaus, 10..=10), rows[3..4]);
    }
}
