//! Draws an experiment's groups of seeds.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::options::SeedKind;
use super::settings::{MAX_FOUND_VARS, Settings};
use super::supply::Supply;
use crate::boolean::TruthTable;
use crate::construct::Seeds;
use crate::random::{Purpose, Rng};

/// The groups that an experiment keeps out of training, as in the paper.
const UNSEEN_GROUPS: usize = 8;

/// All groups of one experiment.
#[derive(Clone)]
pub(super) struct Draw {
    pub training: Vec<Seeds>,
    pub unseen: Vec<Seeds>,
}

/// What the seeds f, or the seeds g, of one group are like.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Sort {
    count: usize,
    vars: usize,
    kind: SeedKind,
}

/// All that decides a draw.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Order {
    f: Sort,
    g: Sort,
    groups: usize,
    several_sizes: bool,
    raw: bool,
    rng_seed: u64,
    /// These are used first, in their order, and then as random affine changes.
    given: Vec<TruthTable>,
}

impl Order {
    fn new(settings: &Settings, given: &[TruthTable]) -> Self {
        Self {
            f: Sort { count: settings.seeds, vars: settings.seed_vars, kind: settings.seed_kind },
            g: Sort { count: settings.g_seeds, vars: settings.g_vars, kind: settings.g_kind },
            groups: settings.groups,
            several_sizes: settings.encoding.definition().evolution.several_sizes,
            raw: settings.raw_seeds,
            rng_seed: settings.gp.rng_seed,
            given: given.to_vec(),
        }
    }

    /// The size of the seeds f of group number `index`. An encoding that trains on several sizes
    /// starts two below the largest, and is tried on the one above.
    fn size_of_group(&self, index: usize) -> usize {
        let largest = self.f.vars;
        let step = if self.f.kind.is_bent() { 2 } else { 1 };
        if !self.several_sizes {
            largest
        } else if index >= self.groups {
            (largest + step).min(MAX_FOUND_VARS)
        } else {
            let sizes_below = (self.groups - 1).min(2).saturating_sub(index);
            largest.saturating_sub(step * sizes_below).max(2 + step)
        }
    }

    fn found(&self, vars: usize, kind: SeedKind, supply: &mut Supply) -> TruthTable {
        if self.raw { supply.raw(vars, kind) } else { supply.fresh(vars, kind) }
    }

    fn group(&self, index: usize, supply: &mut Supply) -> Seeds {
        let Self { f, g, given, .. } = self;
        let f = (index * f.count..(index + 1) * f.count).map(|at| match given.get(at) {
            Some(seed) => seed.clone(),
            None if given.is_empty() => {
                self.found(self.size_of_group(index), f.kind.at(at), supply)
            }
            None => supply.variant(&given[at % given.len()], f.kind),
        });
        let f = f.collect();
        Seeds { f, g: (0..g.count).map(|at| self.found(g.vars, g.kind.at(at), supply)).collect() }
    }

    fn draw(&self) -> Draw {
        let mut supply = Supply::new(Rng::new(self.rng_seed, Purpose::Seeds, &[]), &self.given);
        let all = 0..self.groups + UNSEEN_GROUPS;
        let mut training: Vec<Seeds> = all.map(|index| self.group(index, &mut supply)).collect();
        Draw { unseen: training.split_off(self.groups), training }
    }
}

/// The draws made so far. Finding seeds takes time, and most experiments of a study share theirs.
#[derive(Default)]
pub(crate) struct Draws(Mutex<FxHashMap<Order, Arc<OnceLock<Draw>>>>);

impl Draws {
    /// `given` are the functions of the seed file.
    pub(super) fn for_settings(&self, settings: &Settings, given: &[TruthTable]) -> Draw {
        let order = Order::new(settings, given);
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = Arc::clone(known.entry(order.clone()).or_default());
        drop(known);
        slot.get_or_init(|| order.draw()).clone()
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::construct::Encoding;
    use crate::evolve::EvolveOptions;

    fn all_seeds(options: EvolveOptions, given: &[TruthTable]) -> Vec<TruthTable> {
        let Draw { training, unseen } =
            Order::new(&Settings::new(&options, given).unwrap(), given).draw();
        training.into_iter().chain(unseen).flat_map(|group| group.f).collect()
    }

    #[test]
    fn seeds_of_every_size_are_of_the_best_quality_and_all_differ() {
        let balanced = [(3, 2), (4, 4), (5, 12), (6, 26), (7, 56), (8, 116)]
            .map(|size| (SeedKind::Balanced, size));
        let bent = [(4, 6), (6, 28), (8, 120)].map(|size| (SeedKind::Bent, size));
        for (seed_kind, (vars, nonlinearity)) in balanced.into_iter().chain(bent) {
            let seeds = all_seeds(
                EvolveOptions {
                    seeds: Some(4),
                    seed_vars: Some(vars),
                    seed_kind,
                    ..EvolveOptions::default()
                },
                &[],
            );
            assert_eq!(seeds.iter().unique().count(), 48);
            assert!(seeds.iter().all(|seed| seed.nonlinearity() == nonlinearity
                && seed.is_balanced() == (seed_kind == SeedKind::Balanced)));
        }
    }

    #[test]
    fn mixed_seeds_are_self_dual_and_anti_self_dual_in_turn() {
        let options = |vars| EvolveOptions {
            seed_kind: SeedKind::MixedDual,
            seed_vars: Some(vars),
            ..EvolveOptions::default()
        };
        let given = ["x0*x1 + x2*x3", "x0*x1 + x0 + x1 + x2*x3"];
        let given = given.map(|text| crate::expr::parse(text).truth_table().unwrap());
        for seeds in [all_seeds(options(4), &given), all_seeds(options(8), &[])] {
            assert!(seeds.iter().unique().count() >= 20);
            for (seed, sign) in seeds.iter().zip([1, -1].into_iter().cycle()) {
                assert_eq!(seed.measure("self_dual").unwrap(), crate::Value::Integer(sign));
            }
        }
    }

    #[test]
    fn given_seeds_come_first_and_their_variants_fill_up() {
        let given = [0, 1, 2].map(|seed| TruthTable::random_balanced(6, &mut Rng::for_test(seed)));
        let seeds = all_seeds(EvolveOptions::default(), &given);
        assert_eq!((&seeds[..3], seeds.iter().unique().count()), (&given[..], 24));
        assert!(
            seeds
                .iter()
                .zip(given.iter().cycle())
                .all(|(seed, base)| seed.nonlinearity() == base.nonlinearity())
        );
    }

    #[test]
    fn block_groups_span_several_sizes() {
        let seeds =
            all_seeds(EvolveOptions { encoding: Encoding::Block, ..EvolveOptions::default() }, &[]);
        assert_eq!(seeds.iter().map(TruthTable::vars).collect_vec()[..6], [3, 4, 5, 5, 6, 6]);
    }

    #[test]
    fn raw_seeds_are_good_and_differ_from_each_other_and_from_changed_ones() {
        let raw = all_seeds(EvolveOptions { raw_seeds: true, ..EvolveOptions::default() }, &[]);
        assert!(raw.iter().all(|seed| seed.is_balanced() && seed.nonlinearity() == 12));
        assert_eq!(raw.iter().unique().count(), 24);
        assert_ne!(raw[0], all_seeds(EvolveOptions::default(), &[])[0]);
    }
}
