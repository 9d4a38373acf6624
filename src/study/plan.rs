//! From a study file to its experiments.

use std::path::Path;

use itertools::Itertools;
use rayon::prelude::*;

use super::grid::{self, Combination, Options, at_key};
use crate::corpus::Plan;
use crate::error::{Error, Result, bail};
use crate::evolve::{EvolveOptions, Experiment, GpOptions, Wanted, read_seed_file};
use crate::input::{Reader, Text};
use crate::message::{Message, message};
use crate::symmetry::{FindOptions, Finder};
use crate::words::counted;

const QUICK_RUNS: usize = 10;
const QUICK_EVALS: u64 = 50_000;

const QUICK_STEPS: u64 = 500_000;

/// A study that comes with gpcons.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum BuiltIn {
    Paper,
    Encodings,
    Open,
}

impl BuiltIn {
    const ALL: [Self; 3] = [Self::Paper, Self::Encodings, Self::Open];

    fn name(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::Encodings => "encodings",
            Self::Open => "open",
        }
    }

    fn text(self) -> Text {
        let content = match self {
            Self::Paper => include_str!("built_in/paper.toml"),
            Self::Encodings => include_str!("built_in/encodings.toml"),
            Self::Open => include_str!("built_in/open.toml"),
        };
        Text::new(self.name(), content)
    }
}

/// What the command line changes in every experiment.
#[derive(Clone, Copy, Default)]
pub(crate) struct Overrides {
    pub quick: bool,
    pub rng_seed: Option<u64>,
}

impl Overrides {
    fn apply(self, gp: &mut GpOptions) {
        gp.rng_seed = self.rng_seed.unwrap_or(gp.rng_seed);
        if self.quick {
            gp.runs = gp.runs.min(QUICK_RUNS);
            gp.evals = gp.evals.min(QUICK_EVALS.max(gp.population as u64));
        }
    }

    fn apply_to_find(self, options: &mut FindOptions) {
        options.rng_seed = self.rng_seed.unwrap_or(options.rng_seed);
        if self.quick {
            options.runs = options.runs.min(QUICK_RUNS);
            options.steps = Some(options.steps.map_or(QUICK_STEPS, |steps| steps.min(QUICK_STEPS)));
        }
    }
}

pub(crate) struct Study {
    /// Fit for a folder's name.
    pub name: String,
    pub built_in: Option<BuiltIn>,
    pub experiments: Vec<Plan>,
    /// Why impossible combinations are left out.
    pub skipped: Vec<Message>,
}

/// A combination that is no experiment.
struct Impossible {
    label: String,
    cause: Error,
}

/// A seed file or a terminal that cannot be read is a mistake, not an impossible combination. The
/// seed file's path is made relative to the study's.
fn check_inputs(options: &mut EvolveOptions, source: &Path, text: &Text) -> Result<()> {
    if let Some(path) = &mut options.seed_file {
        *path = source.with_file_name("").join(&path);
        let wanted = Wanted { one_size: true, ..Wanted::default() };
        read_seed_file(path, wanted, &mut Reader::default())
            .map_err(|error| at_key(text, "seed_file", error))?;
    }
    options.own_terminals().map(drop).map_err(|error| at_key(text, "terminals", error))
}

fn experiment(
    Combination { label, options }: &Combination,
) -> std::result::Result<Plan, Impossible> {
    let experiment = match options {
        Options::Evolve(options) => Experiment::evolve(options).map(Plan::from),
        Options::Search(options) => Experiment::search(options).map(Plan::from),
        Options::Find(options) => Finder::new(options).map(|finder| Plan::Find(finder.into())),
    };
    experiment.map_err(|cause| Impossible { label: label.clone(), cause })
}

/// One notice for each cause.
fn notices(impossible: &[Impossible]) -> Vec<Message> {
    let groups = crate::equiv::grouped(impossible.iter().map(|each| each.cause.to_string()));
    let notices = groups.iter().map(|group| {
        let Impossible { label, cause } = &impossible[group[0]];
        let which = if group.len() == 1 && !label.is_empty() {
            label.clone()
        } else {
            counted(group.len(), "combination")
        };
        message!(format!("skipped {which}: "), cause.message().clone())
    });
    notices.collect()
}

impl Study {
    /// `source` is the name of a built-in study, or a file.
    pub(crate) fn load(source: &Path, overrides: Overrides) -> Result<Self> {
        let built_in = BuiltIn::ALL.into_iter().find(|study| source.as_os_str() == study.name());
        if built_in.is_none() && !source.is_file() {
            let names = BuiltIn::ALL.map(BuiltIn::name).join(", ");
            bail!(
                Input,
                "there is no study file {}; the built-in studies are {names}",
                source.display()
            );
        }
        let text = built_in.map_or_else(|| Text::read(source), |study| Ok(study.text()))?;
        let mut combinations = grid::expand(&text)?;
        for combination in &mut combinations {
            match &mut combination.options {
                Options::Search(options) => overrides.apply(&mut options.gp),
                Options::Find(options) => overrides.apply_to_find(options),
                Options::Evolve(options) => {
                    overrides.apply(&mut options.gp);
                    check_inputs(options, source, &text)?;
                }
            }
        }
        let outcomes: Vec<_> = combinations.par_iter().map(experiment).collect();
        let (experiments, impossible): (Vec<_>, Vec<_>) = outcomes.into_iter().partition_result();
        if experiments.is_empty() {
            let cause = impossible.first().map(|first| first.cause.message().clone());
            let cause =
                cause.unwrap_or_else(|| "it has no [[evolve]], [[search]] or [[find]]".into());
            bail!(Input, [format!("{}: the study has nothing to run: ", text.name), cause]);
        }
        let ending = if overrides.quick { "-quick" } else { "" };
        Ok(Self {
            name: format!("{}{ending}", source.file_stem().unwrap_or_default().display()),
            built_in,
            experiments: experiments.into_iter().unique_by(Plan::file_name).collect(),
            skipped: notices(&impossible),
        })
    }

    /// Whether it is the reproduction of the paper, which has a report of its own.
    pub(crate) fn is_the_papers(&self) -> bool {
        self.built_in == Some(BuiltIn::Paper)
    }

    pub(crate) fn runs(&self) -> usize {
        self.experiments.iter().map(|experiment| experiment.runs()).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_papers_grid_has_every_possible_combination() {
        let Study { experiments, skipped, .. } =
            Study::load(Path::new("paper"), Overrides::default()).unwrap();
        let evolved = experiments
            .iter()
            .filter(|plan| matches!(plan, Plan::Gp(gp) if gp.settings().is_some()))
            .count();
        // Four sizes, two k, two seed counts, two objectives, three fitnesses; bent at half of
        // them.
        assert_eq!([evolved, experiments.len() - evolved], [96 + 48, 10]);
        assert_eq!(skipped.len(), 3);
        assert!(
            skipped.iter().all(|notice| notice.to_string().contains("bent functions exist only"))
        );
    }
}
