//! An experiment: settings and seeds, from which any one run can be computed on its own.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::direct::DirectScorer;
use super::engine::{Outcome, evolve};
use super::fitness::Scorer;
use super::genome::{Alphabet, Genome};
use super::seeds::{self, Wanted};
use super::semantic::SemanticBreeder;
use super::settings::digest;
use super::variation::TreeBreeder;
use super::{EvolveOptions, GpOptions, SearchOptions, Settings, Variation};
use crate::boolean::TruthTable;
use crate::construct::{Construction, Seeds};
use crate::error::{Result, bail};
use crate::expr::read::Reader;
use crate::expr::{Expr, Function, Node, Terminal};
use crate::random::{Purpose, Rng};
use crate::simplify::Simplifier;

/// All that decides an experiment's results; it is the first line of the experiment's file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Setup {
    Evolve { settings: Settings, training: Vec<Seeds>, unseen: Vec<Seeds> },
    Search { settings: SearchOptions },
}

/// How a tree does on some groups of seeds, or as a function of its own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Score {
    /// The least nonlinearity among the built functions of the largest size.
    pub nonlinearity: usize,
    /// Whether all built functions are balanced.
    pub balanced: bool,
    /// Whether all are balanced and have at least the target's nonlinearity.
    pub reached_target: bool,
    /// For a construction: whether all are balanced and meet the general bound.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub met_general_bound: Option<bool>,
}

/// The result of one run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    /// Its number, from 0.
    pub run: usize,
    /// The best tree.
    pub expr: Expr,
    /// That tree's fitness.
    pub fitness: f64,
    /// The evaluations that the run made.
    pub evaluations: u64,
    /// How the tree does on what it was trained on.
    #[serde(flatten)]
    pub score: Score,
    /// For a construction: how it does on eight groups of seeds that the run never saw.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unseen: Option<Score>,
    /// Each improvement of the best fitness, with the evaluations made by then.
    pub history: Vec<(u64, f64)>,
}

/// Settings and seeds. Its runs are independent, and each is the same on any machine.
#[derive(Clone, Debug, PartialEq)]
pub struct Experiment(pub(crate) Setup);

/// The settings that differ from `defaults`, as `name=value`.
fn differences(settings: &impl Serialize, defaults: &impl Serialize) -> Vec<String> {
    use serde_json::{Value, to_value};
    let (Ok(Value::Object(settings)), Ok(defaults)) = (to_value(settings), to_value(defaults))
    else {
        return Vec::new();
    };
    let difference = |(name, value): (&String, &Value)| {
        let name = name.replace('_', "-");
        match value {
            Value::Bool(_) => name,
            Value::String(text) => format!("{name}={text}"),
            Value::Array(_) => format!("{name}={}", digest(&value.to_string())),
            _ => format!("{name}={value}"),
        }
    };
    settings
        .iter()
        .filter(|(name, value)| defaults.get(name) != Some(value))
        .map(difference)
        .collect()
}

impl Experiment {
    /// Checks the options and finds or reads the seeds.
    ///
    /// # Errors
    /// If the settings are impossible or past a limit, or the seed file does not fit them.
    pub fn evolve(options: &EvolveOptions) -> Result<Self> {
        Self::evolve_reading(options, &mut Reader::default())
    }

    pub(crate) fn evolve_reading(options: &EvolveOptions, reader: &mut Reader) -> Result<Self> {
        let wanted = Wanted { kind: Some(options.seed_kind), one_size: true, ..Wanted::default() };
        let given = options
            .seed_file
            .as_ref()
            .map(|path| seeds::read_seed_file(path, wanted, reader))
            .transpose()?
            .unwrap_or_default();
        let settings = Settings::new(options, &given)?;
        let (training, unseen) = seeds::groups(&settings, &given);
        Ok(Self(Setup::Evolve { settings, training, unseen }))
    }

    /// A direct search for balanced functions.
    ///
    /// # Errors
    /// If a setting is past its limit.
    pub fn search(options: &SearchOptions) -> Result<Self> {
        options.check().map(|()| Self(Setup::Search { settings: options.clone() }))
    }

    /// For a setup that was read from a file.
    pub(crate) fn checked(setup: Setup) -> Result<Self> {
        match &setup {
            Setup::Search { settings } => settings.check()?,
            Setup::Evolve { settings, training, unseen } => {
                settings.check()?;
                let fits = |group: &Seeds| {
                    (group.f.len(), group.g.len()) == (settings.seeds, settings.g_seeds)
                };
                if training.len() != settings.groups
                    || unseen.is_empty()
                    || !training.iter().chain(unseen).all(fits)
                {
                    bail!("the seeds do not match the settings");
                }
            }
        }
        Ok(Self(setup))
    }

    pub(crate) fn gp(&self) -> &GpOptions {
        match &self.0 {
            Setup::Evolve { settings, .. } => &settings.gp,
            Setup::Search { settings } => &settings.gp,
        }
    }

    /// The settings, if this experiment evolves constructions.
    pub(crate) fn settings(&self) -> Option<&Settings> {
        if let Setup::Evolve { settings, .. } = &self.0 { Some(settings) } else { None }
    }

    /// The variables of the functions that it scores.
    pub(crate) fn vars(&self) -> usize {
        match &self.0 {
            Setup::Evolve { settings, .. } => settings.built_vars(),
            Setup::Search { settings } => settings.vars,
        }
    }

    fn differences(&self) -> Vec<String> {
        match &self.0 {
            Setup::Evolve { settings, .. } => differences(settings, &settings.defaults()),
            Setup::Search { settings } => differences(settings, &SearchOptions::new(settings.vars)),
        }
    }

    /// The paper's name for it, such as `(2,5,12,B)`, and every setting that is not the default.
    pub fn title(&self) -> String {
        let name = self.settings().map_or_else(
            || format!("search n={}", self.vars()),
            |settings| format!("({})", settings.tuple().join(",")),
        );
        [name].into_iter().chain(self.differences()).join(" ")
    }

    /// Different settings give different names, so no experiment takes another's file.
    pub(crate) fn file_name(&self) -> String {
        let name = self.settings().map_or_else(
            || format!("search-{}", self.vars()),
            |settings| settings.tuple().join("-"),
        );
        let stem = [name].into_iter().chain(self.differences()).join("_");
        // File systems end names at 255 bytes.
        match stem.split_at_checked(200).filter(|(_, rest)| !rest.is_empty()) {
            Some((start, _)) => format!("{start}_{}.jsonl", digest(&stem)),
            None => stem + ".jsonl",
        }
    }

    /// The stream depends on what is evolved and how, but not on the budget: more runs or
    /// evaluations carry on from the same beginnings.
    fn rng(&self, run: usize) -> Rng {
        let what = self.settings().map_or(Vec::new(), |s| {
            vec![
                s.encoding as usize,
                s.seeds,
                s.seed_kind as usize,
                s.extra_vars,
                s.fitness as usize,
                s.penalty as usize,
            ]
        });
        let labels = what
            .into_iter()
            .chain([self.vars(), self.gp().objective.into(), run])
            .map(|label| label as u64)
            .collect_vec();
        Rng::new(self.gp().rng_seed, Purpose::Run, &labels)
    }

    /// Computes run number `run`.
    ///
    /// # Errors
    /// If semantic variation ends in a function that no tree within the limits is found for.
    pub fn run(&self, run: usize) -> Result<Run> {
        let (gp, mut rng) = (self.gp(), self.rng(run));
        let (outcome, score, unseen) = match &self.0 {
            Setup::Search { settings } => {
                let (vars, target) = (settings.vars, gp.target_for(settings.vars));
                let alphabet = Alphabet::new((0..vars).map(Terminal::extra).collect());
                let mut scorer = DirectScorer::new(&alphabet, gp);
                let is_done =
                    |_: &Genome, fitness: f64| gp.stop_at_target && fitness >= target as f64;
                let outcome = evolve(
                    &mut TreeBreeder::new(&alphabet, gp.depth),
                    |tree| scorer.fitness(tree),
                    is_done,
                    gp,
                    &mut rng,
                );
                let table = Node::table(&alphabet.decode(&outcome.best), vars);
                let (nonlinearity, balanced) = (table.nonlinearity(), table.is_balanced());
                let score = Score {
                    nonlinearity,
                    balanced,
                    reached_target: balanced && nonlinearity >= target,
                    met_general_bound: None,
                };
                (outcome.try_map(|tree| Ok(alphabet.expr(&tree)))?, score, None)
            }
            Setup::Evolve { settings, training, unseen } => {
                let outcome = evolve_construction(settings, training, &mut rng)?;
                let (score, unseen) = (
                    score(&outcome.best, settings, training)?,
                    score(&outcome.best, settings, unseen)?,
                );
                (outcome, score, Some(unseen))
            }
        };
        let Outcome { best: expr, fitness, evaluations, history } = outcome;
        Ok(Run { run, expr, fitness, evaluations, score, unseen, history })
    }
}

impl<I> Outcome<I> {
    fn try_map(self, expr: impl FnOnce(I) -> Result<Expr>) -> Result<Outcome<Expr>> {
        Ok(Outcome {
            best: expr(self.best)?,
            fitness: self.fitness,
            evaluations: self.evaluations,
            history: self.history,
        })
    }
}

/// Measures a tree on whole truth tables, apart from the fitness code.
fn score(expr: &Expr, settings: &Settings, groups: &[Seeds]) -> Result<Score> {
    let construction = Construction { expr: expr.clone(), frame: settings.frame() };
    let largest = groups.iter().map(Seeds::vars).max();
    let mut score = Score {
        nonlinearity: usize::MAX,
        balanced: true,
        reached_target: true,
        met_general_bound: None,
    };
    let mut met_bound = true;
    for seeds in groups {
        let built = construction.apply(seeds)?;
        let (balanced, nonlinearity) = (built.is_balanced(), built.nonlinearity());
        if Some(seeds.vars()) == largest {
            score.nonlinearity = score.nonlinearity.min(nonlinearity);
        }
        score.balanced &= balanced;
        score.reached_target &= balanced && nonlinearity >= settings.gp.target_for(built.vars());
        met_bound &= balanced && nonlinearity >= construction.frame.general_bound(seeds);
    }
    Ok(Score { met_general_bound: Some(met_bound), ..score })
}

fn evolve_construction(
    settings: &Settings,
    training: &[Seeds],
    rng: &mut Rng,
) -> Result<Outcome<Expr>> {
    let (gp, alphabet) = (&settings.gp, Alphabet::new(settings.terminal_list()));
    let mut scorer = Scorer::new(settings, &alphabet, training)?;
    let reached = |expr: Result<Expr>| {
        expr.and_then(|expr| score(&expr, settings, training))
            .is_ok_and(|score| score.reached_target)
    };
    match settings.variation {
        Variation::Tree => {
            let is_done = |tree: &Genome, _| gp.stop_at_target && reached(Ok(alphabet.expr(tree)));
            evolve(
                &mut TreeBreeder::new(&alphabet, gp.depth),
                |tree| scorer.of_tree(tree),
                is_done,
                gp,
                rng,
            )
            .try_map(|tree| Ok(alphabet.expr(&tree)))
        }
        Variation::Semantic => {
            let recover = |words: &Vec<u64>, effort: usize| {
                let table = TruthTable::from_words(alphabet.terminals.len(), words);
                Simplifier::new()
                    .effort(effort)
                    .formula(&Function::new(alphabet.terminals.clone(), &table).live())
            };
            let is_done = |table: &Vec<u64>, _| gp.stop_at_target && reached(recover(table, 0));
            evolve(
                &mut SemanticBreeder::new(&alphabet, gp.depth),
                |table| scorer.of_table(table),
                is_done,
                gp,
                rng,
            )
            .try_map(|table| recover(&table, 2))
        }
    }
}
