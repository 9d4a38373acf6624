//! Applies a construction to a list of seeds, stage after stage.

use itertools::Itertools;

use super::construction::Construction;
use super::seeds::Seeds;
use crate::boolean::{MAX_VARS, TruthTable};
use crate::error::{Result, bail, check_range};
use crate::expr::{Seed, Side};
use crate::message::{Message, message, setting};
use crate::random::{Purpose, Rng};

const DEFAULT_G_VARS: usize = 4;
/// The bits of all results together: 64 functions of the largest size.
const MAX_BITS: usize = 64 << MAX_VARS;

pub(crate) struct Stages {
    /// The last stage's function, for each group of seeds.
    pub tables: Vec<TruthTable>,
    /// What was assumed on the user's behalf.
    pub notes: Vec<Message>,
}

impl Construction {
    /// What `gpcons apply` does: one function for each group among the seeds, with each result as
    /// all the seeds of the next stage. Too few seeds for a group are used in turn, and missing
    /// seeds g are drawn at random; a [`Control`](crate::Control) gets a note of either.
    ///
    /// # Errors
    /// As for [`Construction::apply`], and if the seeds are no whole number of groups.
    pub fn apply_times(
        &self,
        seeds: &Seeds,
        times: usize,
        rng_seed: u64,
    ) -> Result<Vec<TruthTable>> {
        let Stages { tables, notes } = self.apply_repeatedly(seeds, times, rng_seed)?;
        notes.iter().for_each(crate::control::note);
        Ok(tables)
    }
    /// Which of `given` functions a seed gets. If they are too few for a group, they go in turn to
    /// the seeds that the tree names.
    fn position_of(&self, seed: Seed, given: usize) -> usize {
        if given >= self.seed_count(seed.side) {
            return seed.index;
        }
        self.named_seeds(seed.side).filter(|other| *other < seed).count() % given.max(1)
    }

    /// One side of a group, from at most that many functions.
    fn filled(&self, side: Side, given: &[TruthTable]) -> Vec<TruthTable> {
        let seeds = (0..self.seed_count(side)).map(|index| Seed { side, index });
        seeds.filter_map(|seed| given.get(self.position_of(seed, given.len())).cloned()).collect()
    }

    /// Says which seed gets which function, if they are too few for that to go without saying.
    fn note_on_filling(&self, side: Side, given: usize) -> Option<Message> {
        (1..self.seed_count(side)).contains(&given).then(|| {
            let mut uses = (self.named_seeds(side))
                .map(|seed| format!("{seed} is its seed {}", self.position_of(seed, given) + 1));
            format!("with less than a whole group in the file, {}", uses.join(", ")).into()
        })
    }

    fn check_counts(&self, given: &Seeds) -> Result<()> {
        let [f_count, g_count] = [Side::F, Side::G].map(|side| self.seed_count(side));
        let [f, g] = [given.f.len(), given.g.len()];
        if f > f_count && !f.is_multiple_of(f_count) {
            bail!(
                Input,
                "a group is the {f_count} seeds f0 to f{}, and the seed file's {f} leave some over",
                f_count - 1
            );
        }
        if g > g_count {
            bail!(Input, "the construction takes {g_count} seeds g, but {g} are given");
        }
        if self.expr.terminals().iter().all(|terminal| terminal.seed().is_none()) {
            bail!(Input, "the tree names no seed; seeds are f0, f1, .. in lower case");
        }
        Ok(())
    }

    /// Refuses a stage that would be too large, before any is built.
    fn check_growth(&self, given: &Seeds, g_vars: usize, times: usize) -> Result<()> {
        let groups = given.f.len().div_ceil(self.seed_count(Side::F));
        let mut vars = given.vars();
        for stage in 0..=times {
            if vars > MAX_VARS || groups << vars > MAX_BITS {
                bail!(
                    Limit,
                    "stage {stage} would build {groups} function(s) of {vars} variables, past the \
                     limit of {MAX_VARS} variables and {} MiB in all",
                    MAX_BITS >> 23
                );
            }
            vars = self.frame.encoding.built_vars(vars, g_vars, self.frame.extra_vars());
        }
        Ok(())
    }

    fn stage(&self, f: &[TruthTable], g: &[TruthTable]) -> Result<TruthTable> {
        self.apply(&Seeds { f: self.filled(Side::F, f), g: g.to_vec() })
    }

    /// `given.f` holds whole groups, or less than one. Every group and stage has the same seeds g.
    pub(crate) fn apply_repeatedly(
        &self,
        given: &Seeds,
        times: usize,
        rng_seed: u64,
    ) -> Result<Stages> {
        check_range(setting("times"), times, 1..=MAX_VARS)?;
        self.check_counts(given)?;
        let mut notes = Vec::from_iter(self.note_on_filling(Side::F, given.f.len()));
        notes.extend(self.note_on_filling(Side::G, given.g.len()));
        let mut g = self.filled(Side::G, &given.g);
        if g.len() < self.seed_count(Side::G) {
            let mut rng = Rng::new(rng_seed, Purpose::Build, &[]);
            g.resize_with(self.seed_count(Side::G), || {
                TruthTable::random_bent(DEFAULT_G_VARS, &mut rng)
            });
            let chosen = format!(", the seeds g are the bent functions {}", g.iter().join(", "));
            notes.push(message!("without ", setting("g_seed_file"), chosen));
        }
        self.check_growth(given, g.first().map_or(0, TruthTable::vars), times)?;
        let tables = given.f.chunks(self.seed_count(Side::F)).map(|group| {
            (1..times).try_fold(self.stage(group, &g)?, |built, _| self.stage(&[built], &g))
        });
        Ok(Stages { tables: tables.collect::<Result<_>>()?, notes })
    }
}
