//! From a study file to its experiments.

use std::path::Path;

use itertools::Itertools;
use rayon::prelude::*;

use super::grid::{self, Combination, Options, Repeated, at_key, mistake};
use crate::corpus::Plan;
use crate::error::{Error, Result, bail, check_range};
use crate::evolve::{Draws, EvolveOptions, Experiment, GpOptions, Wanted, read_seed_file};
use crate::find::{FindOptions, Finder};
use crate::input::{Reader, Text};
use crate::message::{Message, message, setting};
use crate::words::counted;

const QUICK_RUNS: usize = 10;
const QUICK_EVALS: u64 = 50_000;
const QUICK_DRAWS: usize = 2;
const QUICK_STEPS: u64 = 500_000;

/// Draw `d` of a study with the random seed `s` has the random seed `s * MAX_DRAWS + d`, so studies
/// with different random seeds share no draw.
const MAX_DRAWS: usize = 1000;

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

    pub(crate) fn named(source: &Path) -> Option<Self> {
        Self::ALL.into_iter().find(|study| source.as_os_str() == study.name())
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
    /// The most evaluations of a run.
    pub evals: Option<u64>,
    /// The most draws of an experiment.
    pub draws: Option<usize>,
}

impl Overrides {
    fn apply(self, gp: &mut GpOptions) {
        gp.rng_seed = self.rng_seed.unwrap_or(gp.rng_seed);
        if let Some(most) = self.evals.or(self.quick.then_some(QUICK_EVALS)) {
            gp.evals = gp.evals.min(most.max(gp.population as u64));
        }
        if self.quick {
            gp.runs = gp.runs.min(QUICK_RUNS);
        }
    }

    fn most_draws(self) -> usize {
        self.draws.unwrap_or(if self.quick { QUICK_DRAWS } else { MAX_DRAWS })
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

/// A combination on one of its draws.
struct Drawn<'a> {
    combination: &'a Combination,
    /// `None` if it is not repeated.
    draw: Option<usize>,
}

impl<'a> Drawn<'a> {
    fn all_of(combination: &'a Combination) -> Vec<Self> {
        let count = match &combination.options {
            Options::Evolve(repeated) => repeated.draws,
            Options::Search(_) | Options::Find(_) => None,
        };
        match count {
            Some(count) => (0..count).map(|draw| Self { combination, draw: Some(draw) }).collect(),
            None => vec![Self { combination, draw: None }],
        }
    }

    fn evolution(&self, Repeated { options, .. }: &Repeated, draws: &Draws) -> Result<Experiment> {
        let mut options = options.clone();
        if let Some(draw) = self.draw {
            let first = options.gp.rng_seed.wrapping_mul(MAX_DRAWS as u64);
            options.gp.rng_seed = first.wrapping_add(draw as u64);
        }
        Experiment::evolve_with(&options, &mut Reader::default(), draws)
    }

    fn experiment(&self, draws: &Draws) -> std::result::Result<Plan, Impossible> {
        let experiment = match &self.combination.options {
            Options::Evolve(repeated) => self.evolution(repeated, draws).map(Plan::from),
            Options::Search(options) => Experiment::search(options).map(Plan::from),
            Options::Find(options) => Finder::new(options).map(|finder| Plan::Find(finder.into())),
        };
        let label = &self.combination.label;
        experiment.map_err(|cause| Impossible { label: label.clone(), cause })
    }
}

/// Checks the number of draws, and lowers it to `most`.
fn limit_draws(repeated: &mut Repeated, most: usize, text: &Text) -> Result<()> {
    let Some(draws) = &mut repeated.draws else { return Ok(()) };
    if !(1..=MAX_DRAWS).contains(draws) {
        return mistake(text, "draws", format!("`draws` must be from 1 to {MAX_DRAWS}"));
    }
    if repeated.options.seed_file.is_some() {
        let fault = "`draws` repeats an experiment on fresh seeds, but `seed_file` fixes them";
        return mistake(text, "draws", fault.to_owned());
    }
    *draws = most.min(*draws);
    Ok(())
}

/// The experiments of a study, the first draws first, and what was left out.
fn experiments(combinations: &[Combination], text: &Text) -> Result<Possible> {
    let mut all = Vec::new();
    for combination in combinations {
        all.extend(Drawn::all_of(combination));
        grid::check_count(text, all.len())?;
    }
    all.sort_by_key(|drawn| drawn.draw.unwrap_or(0));
    let draws = Draws::default();
    let outcomes: Vec<_> = all.par_iter().map(|drawn| drawn.experiment(&draws)).collect();
    let mut possible = Possible::default();
    for (drawn, outcome) in all.iter().zip(outcomes) {
        match outcome {
            Ok(experiment) => possible.experiments.push(experiment),
            Err(impossible) if drawn.draw.unwrap_or(0) == 0 => possible.impossible.push(impossible),
            Err(_) => {}
        }
    }
    Ok(possible)
}

#[derive(Default)]
struct Possible {
    experiments: Vec<Plan>,
    impossible: Vec<Impossible>,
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
        let built_in = BuiltIn::named(source);
        if built_in.is_none() && !source.is_file() {
            let names = BuiltIn::ALL.map(BuiltIn::name).join(", ");
            bail!(
                Input,
                "there is no study file {}; the built-in studies are {names}",
                source.display()
            );
        }
        let text = built_in.map_or_else(|| Text::read(source), |study| Ok(study.text()))?;
        check_range(setting("draws"), overrides.most_draws(), 1..=MAX_DRAWS)?;
        let mut combinations = grid::expand(&text)?;
        for combination in &mut combinations {
            match &mut combination.options {
                Options::Search(options) => overrides.apply(&mut options.gp),
                Options::Find(options) => overrides.apply_to_find(options),
                Options::Evolve(repeated) => {
                    overrides.apply(&mut repeated.options.gp);
                    limit_draws(repeated, overrides.most_draws(), &text)?;
                    check_inputs(&mut repeated.options, source, &text)?;
                }
            }
        }
        let Possible { experiments, impossible } = experiments(&combinations, &text)?;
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
        let combinations = grid::expand(&BuiltIn::Paper.text()).unwrap();
        let evolved = combinations.iter().filter_map(|combination| match &combination.options {
            Options::Evolve(repeated) => Some(repeated),
            Options::Search(_) | Options::Find(_) => None,
        });
        let grid = evolved.filter(|repeated| repeated.options.extra_vars.is_some());
        // Four sizes, two k, two seed counts, two kinds, two objectives and three fitnesses.
        assert_eq!(grid.map(|repeated| repeated.draws).collect_vec(), [Some(10); 192]);
    }

    fn titles(content: &str, overrides: Overrides) -> Result<Vec<String>> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("study.toml"), content).unwrap();
        let study = Study::load(&folder.path().join("study.toml"), overrides)?;
        Ok(study.experiments.iter().map(Plan::title).collect())
    }

    #[test]
    fn studies_with_different_random_seeds_share_no_draw() {
        let study = "draws = 3\n[evolve]\nseed_vars = [3, 4]";
        let overrides = Overrides { rng_seed: Some(2), draws: Some(2), ..Overrides::default() };
        assert_eq!(
            titles(study, overrides).unwrap(),
            ["(2,3,2,B)", "(2,4,4,B)", "(2,3,2,B)", "(2,4,4,B)"]
                .iter()
                .zip([2000, 2000, 2001, 2001])
                .map(|(name, seed)| format!("{name} rng-seed={seed}"))
                .collect_vec()
        );
        assert_eq!(titles("[evolve]", overrides).unwrap(), ["(2,5,12,B) rng-seed=2"]);
        let error = titles("[evolve]\ndraws = 0", overrides).unwrap_err().to_string();
        assert!(error.ends_with(":2:1: `draws` must be from 1 to 1000"), "{error}");
    }
}
