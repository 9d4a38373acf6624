//! Applies a construction to a list of seeds, stage after stage.

use itertools::Itertools;

use super::build::random_bent;
use super::{Construction, Seeds};
use crate::boolean::{MAX_VARS, TruthTable};
use crate::error::{Result, bail, check_range};
use crate::expr::{Seed, Side, Terminal};
use crate::random::{Purpose, Rng};

const DEFAULT_G_VARS: usize = 4;
/// The bits of all results together: 64 functions of the largest size.
const MAX_BITS: usize = 64 << MAX_VARS;

pub(crate) struct Stages {
    /// The last stage's function, for each group of seeds.
    pub tables: Vec<TruthTable>,
    /// What was assumed on the user's behalf.
    pub notes: Vec<String>,
}

impl Construction {
    /// Each seed of a group, with its position in `seeds`. If those are too few, they go in turn to the
    /// seeds that the tree names.
    fn group(&self, side: Side, seeds: &[TruthTable]) -> Vec<(Seed, usize)> {
        let count = self.seed_count(side);
        let named = self
            .expr
            .terminals()
            .iter()
            .filter_map(Terminal::seed)
            .filter(|seed| seed.side == side)
            .dedup()
            .collect_vec();
        let line = |seed: Seed| {
            if seeds.len() >= count {
                seed.index
            } else {
                named.partition_point(|other| *other < seed) % seeds.len().max(1)
            }
        };
        (0..count).map(|index| Seed { side, index }).map(|seed| (seed, line(seed))).collect()
    }

    /// `f` holds whole groups, or less than one. Every group and stage has the same seeds `g`.
    pub(crate) fn apply_repeatedly(
        &self,
        f: &[TruthTable],
        g: &[TruthTable],
        times: usize,
        rng_seed: u64,
    ) -> Result<Stages> {
        check_range("--times", times, 1..=MAX_VARS)?;
        let [f_count, g_count] = [Side::F, Side::G].map(|side| self.seed_count(side));
        if f.len() > f_count && !f.len().is_multiple_of(f_count) {
            bail!(
                "a group is the {f_count} seeds f0 to f{}, and the seed file's {} leave some over",
                f_count - 1,
                f.len()
            );
        }
        if g.len() > g_count {
            bail!("the construction takes {g_count} seeds g, but {} are given", g.len());
        }
        let mut notes = Vec::new();
        if self.expr.terminals().iter().all(|terminal| terminal.seed().is_none()) {
            bail!("the tree names no seed; seeds are f0, f1, .. in lower case");
        }
        for (side, seeds) in [(Side::F, f), (Side::G, g)]
            .into_iter()
            .filter(|(side, seeds)| (1..self.seed_count(*side)).contains(&seeds.len()))
        {
            let named = self.group(side, seeds).into_iter().filter(|(seed, _)| {
                self.expr.terminals().iter().any(|terminal| terminal.seed() == Some(*seed))
            });
            notes.push(format!(
                "with less than a whole group in the file, {}",
                named.map(|(seed, line)| format!("{seed} is its seed {}", line + 1)).join(", ")
            ));
        }
        let filled = |side, seeds: &[TruthTable]| {
            self.group(side, seeds)
                .into_iter()
                .filter_map(|(_, line)| seeds.get(line).cloned())
                .collect_vec()
        };
        let mut g = filled(Side::G, g);
        if g.len() < g_count {
            let mut rng = Rng::new(rng_seed, Purpose::Build, &[]);
            g = (0..g_count).map(|_| random_bent(DEFAULT_G_VARS, &mut rng)).collect();
            notes.push(format!(
                "without --g-seed-file, the seeds g are the bent functions {}",
                itertools::join(&g, ", ")
            ));
        }
        let grown = |vars: usize| {
            Some(self.frame.encoding.built_vars(
                vars,
                g.first().map_or(0, TruthTable::vars),
                self.frame.extra_vars(),
            ))
        };
        let mut sizes = std::iter::successors(f.first().map(TruthTable::vars), |&vars| grown(vars))
            .take(times + 1)
            .enumerate();
        let groups = f.len().div_ceil(f_count);
        if let Some((stage, vars)) =
            sizes.find(|&(_, vars)| vars > MAX_VARS || groups << vars > MAX_BITS)
        {
            bail!(
                "stage {stage} would build {groups} function(s) of {vars} variables, past the limit of {MAX_VARS} variables and {} MiB in all",
                MAX_BITS >> 23
            );
        }
        let stage = |f: &[TruthTable]| self.apply(&Seeds { f: filled(Side::F, f), g: g.clone() });
        let chain =
            |group: &[TruthTable]| (1..times).try_fold(stage(group)?, |built, _| stage(&[built]));
        Ok(Stages { tables: f.chunks(f_count).map(chain).collect::<Result<_>>()?, notes })
    }
}
