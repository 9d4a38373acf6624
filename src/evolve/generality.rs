//! The paper's second phase: a construction on fresh seeds of every size, with real truth tables.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rayon::prelude::*;
use serde::Serialize;

use super::SeedKind;
use super::seeds::Supply;
use crate::boolean::{MAX_VARS, TruthTable};
use crate::construct::build::CONCATENATION;
use crate::construct::{Construction, Encoding, Seeds};
use crate::error::{Result, bail, check_range};
use crate::expr::Side;
use crate::random::{Purpose, Rng};

/// Seeds up to this size are evolved; larger ones are concatenations of smaller ones.
const LARGEST_EVOLVED: usize = 6;
const SMALLEST_SEED: usize = 3;
/// The variables of the bent seeds g.
const G_VARS: usize = 4;
const MAX_SEEDS: usize = 16;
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

/// The seeds of one role, such as f1, by size: one for each group.
struct Column {
    supply: Supply,
    by_size: BTreeMap<usize, Vec<TruthTable>>,
}

impl Column {
    fn fill(&mut self, vars: usize, kind: SeedKind, groups: usize) -> Result<()> {
        if self.by_size.contains_key(&vars) {
            return Ok(());
        }
        let seeds = if vars <= LARGEST_EVOLVED {
            (0..groups).map(|_| self.supply.fresh(vars, kind)).collect()
        } else {
            self.fill(vars - 2, kind, groups)?;
            let (smaller, concatenation) =
                (&self.by_size[&(vars - 2)], Construction::new(CONCATENATION.parse()?)?);
            let pair = |group: usize| {
                Seeds::new(vec![smaller[group].clone(), smaller[(group + 1) % groups].clone()])
            };
            (0..groups)
                .map(|group| Ok(self.supply.variant(&concatenation.apply(&pair(group))?)))
                .collect::<Result<_>>()?
        };
        self.by_size.insert(vars, seeds);
        Ok(())
    }
}

/// The size of the seeds f that give a function of `vars` variables.
fn seed_vars(construction: &Construction, vars: usize) -> Option<usize> {
    let frame = &construction.frame;
    (SMALLEST_SEED..=vars)
        .find(|&size| frame.encoding.built_vars(size, G_VARS, frame.extra_vars()) == vars)
}

/// Tries each construction on `groups` groups of balanced seeds for every size that it can build
/// in `sizes`. Each seed has its own random stream, so a tree's results do not depend on the others.
///
/// # Errors
/// If a size is past 24, or a construction can build none of the sizes or has more than 16 seeds.
pub fn test(
    constructions: &[Construction],
    sizes: RangeInclusive<usize>,
    groups: usize,
    rng_seed: u64,
) -> Result<Vec<Vec<SizeResult>>> {
    check_range("--max-vars", *sizes.end(), SMALLEST_SEED..=MAX_VARS)?;
    check_range("--min-vars", *sizes.start(), 1..=*sizes.end())?;
    let count = |side| {
        constructions.iter().map(|construction| construction.seed_count(side)).max().unwrap_or(0)
    };
    if count(Side::F).max(count(Side::G)) > MAX_SEEDS {
        bail!("a tree names a seed past the limit of {MAX_SEEDS} for testing");
    }
    check_range(
        "--groups",
        groups,
        1..=((MAX_SEED_BITS >> sizes.end()) / count(Side::F).max(1)).min(1000),
    )?;
    let needed: std::collections::BTreeSet<usize> = constructions
        .iter()
        .flat_map(|construction| sizes.clone().filter_map(|vars| seed_vars(construction, vars)))
        .collect();
    let columns = |side: Side, kind, sizes: &[usize]| {
        let column = |index: usize| {
            // Each chain of sizes starts its own stream, so the range asked for changes no seed.
            let mut by_size = BTreeMap::new();
            for &vars in sizes.iter().rev() {
                if !by_size.contains_key(&vars) {
                    let base =
                        if vars <= LARGEST_EVOLVED { vars } else { LARGEST_EVOLVED - vars % 2 };
                    let supply = Supply::new(Rng::new(
                        rng_seed,
                        Purpose::TestSeeds,
                        &[side as u64, index as u64, base as u64],
                    ));
                    let mut column = Column { supply, by_size: BTreeMap::new() };
                    column.fill(vars, kind, groups)?;
                    by_size.append(&mut column.by_size);
                }
            }
            Ok(by_size)
        };
        (0..count(side)).into_par_iter().map(column).collect::<Result<Vec<_>>>()
    };
    let (f, g) = (
        columns(Side::F, SeedKind::Balanced, &Vec::from_iter(needed))?,
        columns(Side::G, SeedKind::Bent, &[G_VARS])?,
    );

    let at_size = |construction: &Construction, vars: usize, size: usize| {
        let mut result = SizeResult {
            vars,
            seed_nonlinearity: 0,
            nonlinearity: usize::MAX,
            balanced: true,
            general_bound: 0,
        };
        for group in 0..groups {
            let take = |columns: &[BTreeMap<usize, Vec<TruthTable>>], side, size| {
                columns[..construction.seed_count(side)]
                    .iter()
                    .map(|column| column[&size][group].clone())
                    .collect()
            };
            let seeds = Seeds { f: take(&f, Side::F, size), g: take(&g, Side::G, G_VARS) };
            let built = construction.apply(&seeds)?;
            result.nonlinearity = result.nonlinearity.min(built.nonlinearity());
            result.balanced &= built.is_balanced();
            if group == 0 {
                (result.seed_nonlinearity, result.general_bound) =
                    (seeds.nonlinearity(), construction.frame.general_bound(&seeds));
            }
        }
        Ok(result)
    };
    let of_tree = |construction: &Construction| {
        let results = sizes
            .clone()
            .filter_map(|vars| Some(at_size(construction, vars, seed_vars(construction, vars)?)))
            .collect::<Result<Vec<_>>>()?;
        if results.is_empty() {
            let parity = if construction.frame.encoding == Encoding::Block { "even " } else { "" };
            bail!(
                "`{}` builds no {parity}size from {} to {} out of seeds of at least {SMALLEST_SEED} variables",
                construction.expr,
                sizes.start(),
                sizes.end()
            );
        }
        Ok(results)
    };
    constructions.par_iter().map(of_tree).collect::<Vec<_>>().into_iter().collect()
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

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
