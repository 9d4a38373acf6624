//! Applies a construction to a list of seeds, stage after stage.

use super::build::random_bent;
use super::{Construction, Seeds};
use crate::boolean::{MAX_VARS, TruthTable};
use crate::error::{Result, bail, check_range};
use crate::expr::Side;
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

fn in_turn(seeds: &[TruthTable], count: usize) -> Vec<TruthTable> {
    seeds.iter().cycle().take(count).cloned().collect()
}

impl Construction {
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
                "the construction takes {f_count} seeds at a time, and {} seeds leave some over",
                f.len()
            );
        }
        if g.len() > g_count {
            bail!("the construction takes {g_count} seeds g, but {} are given", g.len());
        }
        let mut notes = Vec::new();
        if f.len() < f_count || (1..g_count).contains(&g.len()) {
            notes.push(
                "there are fewer seeds than the construction names, so they are used again in turn"
                    .to_owned(),
            );
        }
        let mut g = in_turn(g, g_count);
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
        let stage = |f: &[TruthTable]| self.apply(&Seeds { f: in_turn(f, f_count), g: g.clone() });
        let chain =
            |group: &[TruthTable]| (1..times).try_fold(stage(group)?, |built, _| stage(&[built]));
        Ok(Stages { tables: f.chunks(f_count).map(chain).collect::<Result<_>>()?, notes })
    }
}
