//! The supply of seeds: found by direct search, or read from a file.

use std::path::Path;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::engine::evolve;
use super::genome::Alphabet;
use super::variation::TreeBreeder;
use super::{GpOptions, SeedKind, Settings};
use crate::boolean::kernel::{self, PeakFinder};
use crate::boolean::{BitOrder, TruthTable};
use crate::construct::{Encoding, Seeds};
use crate::error::{Result, bail};
use crate::expr::Terminal;
use crate::expr::machine::{Inputs, Machine, Opcode};
use crate::expr::read::Reader;
use crate::expr::read::tables::TableOptions;
use crate::random::{Purpose, Rng};
use crate::text::Text;

/// The groups that an experiment keeps out of training, as in the paper.
const UNSEEN_GROUPS: usize = 8;
/// A search that has not succeeded by then does better to start again.
const EVALS_PER_TRY: u64 = 40_000;
/// The most searches for one size; further seeds are affine changes of their results.
const MAX_SEARCHES: usize = 16;
/// After this many repeats, a size is taken to have no more functions to give.
const MAX_REPEATS: usize = 200;

/// A function of this kind, found by the paper's direct search; `vars` is at most 8.
fn evolved(vars: usize, kind: SeedKind, rng: &mut Rng) -> TruthTable {
    let alphabet = Alphabet::new((0..vars).map(Terminal::extra).collect());
    let (opcodes, goal) = (alphabet.table(Opcode::of), kind.nonlinearity(vars) as f64);
    let (mut machine, mut peaks) =
        (Machine::new(Inputs::Variables(vars)), PeakFinder::new(kernel::level()));
    let options = GpOptions { evals: EVALS_PER_TRY, ..GpOptions::default() };
    loop {
        let fitness = |tree: &super::genome::Genome| {
            let words = machine.run(tree.genes().iter().map(|gene| &opcodes[gene.symbol()]));
            match kind {
                SeedKind::Balanced => super::fitness::objective(words, vars, 2, &mut peaks),
                SeedKind::Bent => {
                    super::fitness::balanced_objective(peaks.peak(words, vars), vars, 2)
                }
            }
        };
        let outcome = evolve(
            &mut TreeBreeder::new(&alphabet, options.depth),
            fitness,
            |_, score| score >= goal,
            &options,
            rng,
        );
        if outcome.fitness >= goal {
            return TruthTable::from_words(
                vars,
                machine.run(outcome.best.genes().iter().map(|gene| &opcodes[gene.symbol()])),
            );
        }
    }
}

/// Hands out seeds, none twice while others exist.
pub(super) struct Supply {
    rng: Rng,
    used: FxHashSet<TruthTable>,
    found: FxHashMap<(usize, SeedKind), Vec<TruthTable>>,
}

impl Supply {
    pub(super) fn new(rng: Rng) -> Self {
        Self { rng, used: FxHashSet::default(), found: FxHashMap::default() }
    }

    /// A random affine change of `base`.
    pub(super) fn variant(&mut self, base: &TruthTable) -> TruthTable {
        let variants =
            std::iter::repeat_with(|| base.random_affine_change(&mut self.rng)).take(MAX_REPEATS);
        variants
            .find_or_last(|variant| self.used.insert(variant.clone()))
            .unwrap_or_else(|| base.clone())
    }

    pub(super) fn fresh(&mut self, vars: usize, kind: SeedKind) -> TruthTable {
        let found = self.found.entry((vars, kind)).or_default();
        let base = if found.len() < MAX_SEARCHES {
            found.push(evolved(vars, kind, &mut self.rng));
            found[found.len() - 1].clone()
        } else {
            found[self.rng.below(found.len())].clone()
        };
        self.variant(&base)
    }
}

/// The training groups and the unseen ones. `given` functions are used first, in their order, and
/// then as random affine changes.
pub(super) fn groups(settings: &Settings, given: &[TruthTable]) -> (Vec<Seeds>, Vec<Seeds>) {
    let mut supply = Supply::new(Rng::new(settings.gp.rng_seed, Purpose::Seeds, &[]));
    supply.used.extend(given.iter().cloned());
    let (largest, step) =
        (settings.seed_vars, if settings.seed_kind == SeedKind::Bent { 2 } else { 1 });
    let mut group = |index: usize| {
        // The block encoding trains on the two sizes below as well, and is tried on the one above.
        let vars = match settings.encoding {
            Encoding::Block if index >= settings.groups => (largest + step).min(8),
            Encoding::Block => largest
                .saturating_sub(step * 2usize.min(settings.groups - 1).saturating_sub(index))
                .max(2 + step),
            _ => largest,
        };
        let f =
            (index * settings.seeds..(index + 1) * settings.seeds).map(|at| match given.get(at) {
                Some(seed) => seed.clone(),
                None if given.is_empty() => supply.fresh(vars, settings.seed_kind),
                None => supply.variant(&given[at % given.len()]),
            });
        let f = f.collect();
        Seeds {
            f,
            g: (0..settings.g_seeds)
                .map(|_| supply.fresh(settings.g_vars, settings.g_kind))
                .collect(),
        }
    };
    (
        (0..settings.groups).map(&mut group).collect(),
        (settings.groups..settings.groups + UNSEEN_GROUPS).map(group).collect(),
    )
}

/// What a seed file must hold besides well-formed tables.
#[derive(Clone, Copy, Default)]
pub(crate) struct Wanted {
    pub kind: Option<SeedKind>,
    pub one_size: bool,
    pub order: BitOrder,
}

/// The functions of a seed file, one a line.
pub(crate) fn read_seed_file(
    path: &Path,
    wanted: Wanted,
    reader: &mut Reader,
) -> Result<Vec<TruthTable>> {
    let text = Text::read(path)?;
    let found = TableOptions { order: wanted.order, ..TableOptions::default() }
        .one_per_line(&text, reader)?;
    let Some((first_place, first)) = found.first() else {
        bail!(
            "{}: the seed file holds no function; it takes one hex truth table a line",
            text.name
        );
    };
    for (place, seed) in &found {
        if wanted.one_size && seed.vars() != first.vars() {
            bail!(
                "{place}: this seed has {} variables, but the one at {first_place} has {}; seeds must all have one size",
                seed.vars(),
                first.vars()
            );
        }
        match wanted.kind {
            Some(SeedKind::Balanced) if !seed.is_balanced() => {
                let hint =
                    if seed.is_bent() { "; it is bent (see --seed-kind of evolve)" } else { "" };
                bail!(
                    "{place}: this seed is not balanced: it has {} ones in {} values{hint}",
                    seed.weight(),
                    seed.rows()
                );
            }
            Some(SeedKind::Bent) if !seed.is_bent() => bail!("{place}: this seed is not bent"),
            _ => {}
        }
    }
    Ok(found.into_iter().map(|(_, seed)| seed).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evolve::EvolveOptions;

    fn all_seeds(options: EvolveOptions, given: &[TruthTable]) -> Vec<TruthTable> {
        let (training, unseen) = groups(&Settings::new(&options, given).unwrap(), given);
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
