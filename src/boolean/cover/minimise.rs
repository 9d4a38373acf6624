//! The search for a small cover of one function.

use itertools::Itertools;

use super::cube::Cube;
use super::matrix::{MAX_ENTRIES, Matrix};
use super::problem::Problem;
use super::{primes, refine};
use crate::boolean::TruthTable;

/// Listing all primes takes three times as long with each further variable.
const ALL_PRIMES_VARS: usize = 14;

pub(crate) struct Cover {
    pub cubes: Vec<Cube>,
    /// Whether it is proved that no cover has fewer.
    pub is_minimum: bool,
}

impl Problem {
    /// The best choice that it finds among all primes; `None` if they are too many.
    fn among_all_primes(&self) -> Option<Cover> {
        let vars = Some(self.vars()).filter(|&vars| vars <= ALL_PRIMES_VARS)?;
        let mut primes = primes::primes(&self.upper);
        if primes.iter().map(|prime| prime.size(vars)).sum::<usize>() > MAX_ENTRIES {
            return None;
        }
        // Of primes that serve alike, the earlier is taken.
        primes.sort_by_key(|prime| prime.fixed.count_ones());
        let columns = primes.iter().map(|prime| {
            prime.rows(vars).filter(|&row| self.lower.get(row)).map(|row| row as u32).collect()
        });
        let choice = Matrix::new(columns.collect()).solve();
        let cubes = choice.columns.iter().map(|&column| primes[column]).collect();
        Some(Cover { cubes, is_minimum: choice.is_minimum })
    }

    /// For a problem that needs all its variables.
    fn solve(&self, given: Option<Vec<Cube>>) -> Cover {
        let searched = self.among_all_primes().unwrap_or_else(|| {
            let cubes = refine::refined(self, primes::irredundant(&self.lower, &self.upper));
            Cover { is_minimum: cubes.len() <= 1, cubes }
        });
        let given =
            given.filter(|_| !searched.is_minimum).map(|cubes| refine::refined(self, cubes));
        match given {
            Some(cubes) if cubes.len() < searched.cubes.len() => Cover { cubes, is_minimum: false },
            _ => searched,
        }
    }

    /// A small cover, sorted. It has no more cubes than `given`, which must be a cover too.
    pub(crate) fn minimised(&self, given: Option<&[Cube]>) -> Cover {
        let vars = [&self.lower, &self.upper].into_iter().flat_map(TruthTable::support);
        let vars = vars.sorted().dedup().collect_vec();
        let narrowed = Self { lower: self.lower.select(&vars), upper: self.upper.select(&vars) };
        let given = given.map(|cubes| cubes.iter().map(|cube| cube.select(&vars)).collect());
        let Cover { cubes, is_minimum } = narrowed.solve(given);
        Cover { cubes: cubes.iter().map(|cube| cube.spread(&vars)).sorted().collect(), is_minimum }
    }
}
