//! Draws an experiment's groups of seeds.

use super::options::SeedKind;
use super::settings::{MAX_FOUND_VARS, Settings};
use super::supply::Supply;
use crate::boolean::TruthTable;
use crate::construct::Seeds;
use crate::random::{Purpose, Rng};

/// The groups that an experiment keeps out of training, as in the paper.
const UNSEEN_GROUPS: usize = 8;

/// All groups of one experiment.
pub(super) struct Draw {
    pub training: Vec<Seeds>,
    pub unseen: Vec<Seeds>,
}

/// The size of the seeds f of group number `index`. An encoding that trains on several sizes
/// starts two below the largest, and is tried on the one above.
fn size_of_group(settings: &Settings, index: usize) -> usize {
    let largest = settings.seed_vars;
    let step = if settings.seed_kind == SeedKind::Bent { 2 } else { 1 };
    if !settings.encoding.definition().evolution.several_sizes {
        largest
    } else if index >= settings.groups {
        (largest + step).min(MAX_FOUND_VARS)
    } else {
        let sizes_below = (settings.groups - 1).min(2).saturating_sub(index);
        largest.saturating_sub(step * sizes_below).max(2 + step)
    }
}

fn group(settings: &Settings, index: usize, given: &[TruthTable], supply: &mut Supply) -> Seeds {
    let positions = index * settings.seeds..(index + 1) * settings.seeds;
    let f = positions.map(|at| match given.get(at) {
        Some(seed) => seed.clone(),
        None if given.is_empty() => {
            supply.fresh(size_of_group(settings, index), settings.seed_kind)
        }
        None => supply.variant(&given[at % given.len()]),
    });
    let f = f.collect();
    let g = (0..settings.g_seeds).map(|_| supply.fresh(settings.g_vars, settings.g_kind));
    Seeds { f, g: g.collect() }
}

/// `given` functions are used first, in their order, and then as random affine changes.
pub(super) fn draw(settings: &Settings, given: &[TruthTable]) -> Draw {
    let mut supply = Supply::new(Rng::new(settings.gp.rng_seed, Purpose::Seeds, &[]), given);
    let all = 0..settings.groups + UNSEEN_GROUPS;
    let mut training: Vec<Seeds> =
        all.map(|index| group(settings, index, given, &mut supply)).collect();
    Draw { unseen: training.split_off(settings.groups), training }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::construct::Encoding;
    use crate::evolve::EvolveOptions;

    fn all_seeds(options: EvolveOptions, given: &[TruthTable]) -> Vec<TruthTable> {
        let Draw { training, unseen } = draw(&Settings::new(&options, given).unwrap(), given);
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
}
