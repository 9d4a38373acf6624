//! An experiment: settings and seeds, from which any one run can be computed on its own.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::options::{EvolveOptions, GpOptions, SearchOptions};
use super::run::{self, Run, Training};
use super::seed_file::read_seed_file;
use super::seeds::{Draw, Draws};
use super::settings::Settings;
use crate::boolean::TruthTable;
use crate::construct::Seeds;
use crate::error::{OrInternal, Result, bail};
use crate::input::Reader;
use crate::random::{Purpose, Rng};

/// All that decides an experiment's results; it is the first line of the experiment's file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Setup {
    Evolve { settings: Settings, training: Vec<Seeds>, unseen: Vec<Seeds> },
    Search { settings: SearchOptions },
}

/// Settings and seeds. Its runs are independent, and each is the same on any machine.
#[derive(Clone, Debug)]
pub struct Experiment {
    pub(crate) setup: Setup,
    /// Computed once for all runs.
    optimum: OnceLock<Option<f64>>,
}

impl PartialEq for Experiment {
    fn eq(&self, other: &Self) -> bool {
        self.setup == other.setup
    }
}

impl Experiment {
    /// Checks the options and finds or reads the seeds.
    ///
    /// # Errors
    /// If the settings are impossible or past a limit, or the seed file does not fit them.
    pub fn evolve(options: &EvolveOptions) -> Result<Self> {
        let mut reader = Reader::default();
        let experiment = Self::evolve_with(options, &mut reader, &Draws::default());
        reader.notes.iter().for_each(crate::control::note);
        experiment
    }

    /// The same, for a caller that wants the notes on the seed file, or makes many experiments.
    pub(crate) fn evolve_with(
        options: &EvolveOptions,
        reader: &mut Reader,
        draws: &Draws,
    ) -> Result<Self> {
        let given = match &options.seed_file {
            Some(path) => read_seed_file(path, options.wanted_seeds(), reader)?,
            None => Vec::new(),
        };
        Self::evolve_from(options, &given, draws)
    }

    /// `given` stand for the functions of the seed file, and are as the options want them.
    pub(crate) fn evolve_from(
        options: &EvolveOptions,
        given: &[TruthTable],
        draws: &Draws,
    ) -> Result<Self> {
        let settings = Settings::new(options, given)?;
        let Draw { training, unseen } = draws.for_settings(&settings, given);
        Ok(Self { setup: Setup::Evolve { settings, training, unseen }, optimum: OnceLock::new() })
    }

    /// A direct search for functions.
    ///
    /// # Errors
    /// If a setting is past its limit.
    pub fn search(options: &SearchOptions) -> Result<Self> {
        let settings = SearchOptions { gp: options.gp.settled()?, ..*options };
        Self::checked(Setup::Search { settings })
    }

    /// For a setup that was read from a file.
    pub(crate) fn checked(setup: Setup) -> Result<Self> {
        match &setup {
            Setup::Search { settings } => settings.check()?,
            Setup::Evolve { settings, training, unseen } => {
                settings.check()?;
                let mut groups = training.iter().chain(unseen);
                if training.len() != settings.groups
                    || unseen.is_empty()
                    || groups.any(|group| {
                        group.f.len() != settings.seeds || group.g.len() != settings.g_seeds
                    })
                {
                    bail!(Input, "the seeds do not match the settings");
                }
            }
        }
        Ok(Self { setup, optimum: OnceLock::new() })
    }

    pub(crate) fn gp(&self) -> &GpOptions {
        match &self.setup {
            Setup::Evolve { settings, .. } => &settings.gp,
            Setup::Search { settings } => &settings.gp,
        }
    }

    /// The settings, if this experiment evolves constructions.
    pub(crate) fn settings(&self) -> Option<&Settings> {
        match &self.setup {
            Setup::Evolve { settings, .. } => Some(settings),
            Setup::Search { .. } => None,
        }
    }

    /// The variables of the functions that it scores.
    pub(crate) fn vars(&self) -> usize {
        match &self.setup {
            Setup::Evolve { settings, .. } => settings.built_vars(),
            Setup::Search { settings } => settings.vars,
        }
    }

    /// The nonlinearity that its runs are to reach, or the user's own score.
    pub(crate) fn target(&self) -> Option<f64> {
        self.gp().target_for(self.vars())
    }

    /// The oldest version of the file format that can hold it.
    pub(crate) fn format_version(&self) -> u32 {
        match self.settings() {
            _ if self.gp().has_own_score() => 3,
            Some(own) if own.seed_kind.is_about_duality() || own.g_kind.is_about_duality() => 3,
            Some(own) if own.stop_at_optimum || own.raw_seeds || own.last_best => 2,
            _ => 1,
        }
    }

    /// The best fitness that any construction can have on the training seeds, where that is known.
    pub(crate) fn optimum(&self) -> Option<f64> {
        *self.optimum.get_or_init(|| match &self.setup {
            Setup::Evolve { settings, training, .. } => Training::new(settings, training).optimum(),
            Setup::Search { .. } => None,
        })
    }

    /// The stream depends on what is evolved and how, but not on the budget: more runs or
    /// evaluations carry on from the same beginnings.
    fn rng(&self, run: usize) -> Rng {
        let mut labels = self.settings().map_or(Vec::new(), |settings| {
            vec![
                settings.encoding as u64,
                settings.seeds as u64,
                settings.seed_kind as u64,
                settings.extra_vars as u64,
                settings.fitness as u64,
                settings.penalty as u64,
            ]
        });
        labels.extend([self.vars() as u64, self.gp().scoring() as u64, run as u64]);
        Rng::new(self.gp().rng_seed, Purpose::Run, &labels)
    }

    /// Computes run number `run`.
    ///
    /// # Errors
    /// If semantic variation ends in a function that no tree within the limits is found for, or the
    /// experiment was read from a file and is scored by code.
    pub fn run(&self, run: usize) -> Result<Run> {
        let Some(host) = self.gp().callable.as_ref().and_then(|code| code.host) else {
            return self.compute(run);
        };
        let mut result = None;
        host(&mut || result = Some(self.compute(run)));
        result.or_internal("a run was not carried out")?
    }

    fn compute(&self, run: usize) -> Result<Run> {
        let mut rng = self.rng(run);
        match &self.setup {
            Setup::Search { settings } => run::of_search(run, settings, &mut rng),
            Setup::Evolve { settings, training, unseen } => {
                let ceiling = settings.stop_at_optimum.then(|| self.optimum()).flatten();
                Training::new(settings, training).ending_at(ceiling).run(run, unseen, &mut rng)
            }
        }
    }
}
