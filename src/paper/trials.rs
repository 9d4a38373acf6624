//! The plain facts by which claims are judged. They are few enough to keep, and tests can make
//! them up.

use itertools::{Itertools, izip};
use serde::{Deserialize, Serialize};

use super::printed;
use crate::construct::Verdict;
use crate::equiv::Relation;
use crate::error::{OrInternal, Result};
use crate::evolve::generality::SizeResult;
use crate::evolve::{Fitness, Objective, PaperName, Run, SeedKind, Settings};
use crate::expr::{Expr, Node, Op};
use crate::report::analysis::{Analysis, TreeRow};
use crate::report::plots::Spread;

/// The paper's table of the second phase starts here.
pub(super) const FIRST_TESTED_VARS: usize = 7;

/// What tells the study's experiments apart, but for their draw and budget.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Setting {
    pub seeds: usize,
    pub seed_vars: usize,
    pub extra_vars: usize,
    pub kind: SeedKind,
    pub objective: Objective,
    pub fitness: Fitness,
    pub raw_seeds: bool,
    pub last_best: bool,
}

impl Setting {
    fn of(settings: &Settings) -> Self {
        let &Settings { seeds, seed_vars, extra_vars, fitness, raw_seeds, last_best, .. } =
            settings;
        let kind = settings.seed_kind;
        let objective = settings.gp.scoring();
        Self { seeds, seed_vars, extra_vars, kind, objective, fitness, raw_seeds, last_best }
    }

    /// One of the eight experiments.
    pub(super) fn named(PaperName { seeds, seed_vars, fitness, .. }: PaperName) -> Self {
        Self {
            seeds,
            seed_vars,
            extra_vars: 2,
            kind: SeedKind::Balanced,
            objective: Objective::WithPeakCount,
            fitness,
            raw_seeds: false,
            last_best: false,
        }
    }

    pub(super) fn built_vars(self) -> usize {
        self.seed_vars + self.extra_vars
    }

    /// Whether it is one of the eight experiments, under any reading of the paper.
    fn is_examined(self) -> bool {
        let objective = Objective::WithPeakCount;
        let plain = Self { objective, raw_seeds: false, last_best: false, ..self };
        printed::EXAMINED.iter().any(|row| Self::named(row.name) == plain)
    }
}

/// Which construction a tree is, up to an affine change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Formula {
    Concatenation,
    /// The concatenation of a seed with itself.
    DirectSum,
    #[default]
    Other,
}

impl Formula {
    /// By its name in the catalogue.
    pub(super) fn named(name: Option<&str>) -> Self {
        match name {
            Some("concatenation") => Self::Concatenation,
            Some("direct sum") => Self::DirectSum,
            _ => Self::Other,
        }
    }
}

/// How one run ended.
#[derive(Clone, Default)]
pub(super) struct Ending {
    pub fitness: f64,
    /// Of the worst training group; 0 unless all are balanced.
    pub nonlinearity: usize,
    pub reached_target: bool,
    pub reached_target_on_unseen: bool,
    pub is_general: bool,
    pub formula: Formula,
    pub size: usize,
    /// Whether its root is an IF whose condition is a single literal.
    pub is_piecewise: bool,
    pub live_seeds: Vec<String>,
    /// The nonlinearity at each size, or 0 where a function is not balanced. It is empty unless the
    /// run did well enough in training to be tested.
    pub second_phase: Vec<usize>,
}

pub(super) fn is_piecewise(expr: &Expr) -> bool {
    let [Node::Op(Op::If), condition @ ..] = expr.nodes() else { return false };
    matches!(condition.iter().find(|node| **node != Node::Op(Op::Not)), Some(Node::Leaf(_)))
}

pub(super) fn second_phase_values(tested: &[SizeResult]) -> Vec<usize> {
    let sizes = tested.iter().filter(|size| size.vars >= FIRST_TESTED_VARS);
    sizes.map(|size| if size.balanced { size.nonlinearity } else { 0 }).collect()
}

/// The paper's own meaning of general: at least its table's values, at every size.
pub(super) fn passes_second_phase(values: &[usize]) -> bool {
    let mut sizes = values.iter().zip(printed::CONSTRUCTED);
    sizes.len() == printed::CONSTRUCTED.len() && sizes.all(|(&value, least)| value >= least)
}

impl Ending {
    fn of(run: &Run, tree: &TreeRow, known_as: Option<&str>, tested: &[SizeResult]) -> Self {
        let is_general = tree.verdict == Some(Verdict::General);
        Self {
            fitness: run.fitness,
            nonlinearity: if run.score.balanced { run.score.nonlinearity } else { 0 },
            reached_target: run.score.reached_target,
            reached_target_on_unseen: run.unseen.as_ref().is_some_and(|on| on.reached_target),
            is_general,
            formula: Formula::named(known_as.filter(|_| is_general)),
            size: run.expr.size(),
            is_piecewise: is_piecewise(&run.expr),
            live_seeds: tree.simplified.seeds_used.clone(),
            second_phase: second_phase_values(tested),
        }
    }

    fn passes(&self) -> bool {
        passes_second_phase(&self.second_phase)
    }
}

/// A list in one cell of a CSV file.
pub(super) mod spaced {
    use std::fmt::Display;
    use std::str::FromStr;

    use itertools::Itertools;
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub(in crate::paper) fn serialize<S: Serializer>(
        items: &[impl Display],
        out: S,
    ) -> Result<S::Ok, S::Error> {
        out.serialize_str(&items.iter().join(" "))
    }

    pub(in crate::paper) fn deserialize<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(
        input: D,
    ) -> Result<Vec<T>, D::Error> {
        let text = String::deserialize(input)?;
        text.split_whitespace().map(|item| item.parse().map_err(de::Error::custom)).collect()
    }
}

/// How many different solutions an experiment's trees are, under three relations.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Solutions {
    pub exact_classes: usize,
    pub output_classes: usize,
    pub perm_classes: usize,
}

/// How the runs of one experiment ended. A number counts runs, unless its name says otherwise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Tally {
    pub runs: usize,
    pub best_fitness: f64,
    pub best_nonlinearity: usize,
    pub at_target: usize,
    pub at_target_on_unseen_too: usize,
    pub proved_general: usize,
    /// Of the second phase.
    pub tested: usize,
    pub passed: usize,
    pub passed_after_target: usize,
    pub with_the_tables_values: usize,
    pub tested_as_proved: usize,
    /// The seeds that are live in any tree.
    #[serde(with = "spaced")]
    pub seeds_used: Vec<String>,
    /// The trees with no live seed, with one, and so on.
    #[serde(with = "spaced")]
    pub by_live_seeds: Vec<usize>,
    /// The smallest tree that meets the paper's three criteria, if any does.
    pub simplest: Option<Formula>,
    /// Of each tree, for the eight experiments only.
    #[serde(with = "spaced")]
    pub sizes: Vec<usize>,
}

fn simplest(runs: &[Ending]) -> Option<&Ending> {
    let quartile = Spread::of(runs.iter().map(|run| run.size)).lower_quartile;
    let fitting = runs.iter().filter(|run| run.is_piecewise && run.size as f64 <= quartile);
    fitting.min_by_key(|run| run.size)
}

impl Tally {
    pub(super) fn of(setting: Setting, runs: &[Ending]) -> Self {
        let count = |test: &dyn Fn(&Ending) -> bool| runs.iter().filter(|run| test(run)).count();
        let is_tested = |run: &Ending| !run.second_phase.is_empty();
        let sizes = runs.iter().map(|run| run.size).filter(|_| setting.is_examined());
        Self {
            runs: runs.len(),
            best_fitness: runs.iter().map(|run| run.fitness).fold(f64::NEG_INFINITY, f64::max),
            best_nonlinearity: runs.iter().map(|run| run.nonlinearity).fold(0, usize::max),
            at_target: count(&|run| run.reached_target),
            at_target_on_unseen_too: count(&|run| {
                run.reached_target && run.reached_target_on_unseen
            }),
            proved_general: count(&|run| run.is_general),
            tested: count(&is_tested),
            passed: count(&Ending::passes),
            passed_after_target: count(&|run| run.reached_target && run.passes()),
            with_the_tables_values: count(&|run| run.second_phase == printed::CONSTRUCTED),
            tested_as_proved: count(&|run| is_tested(run) && run.passes() == run.is_general),
            seeds_used: runs
                .iter()
                .flat_map(|run| &run.live_seeds)
                .sorted()
                .dedup()
                .cloned()
                .collect(),
            by_live_seeds: (0..=setting.seeds)
                .map(|live| count(&|run| run.live_seeds.len() == live))
                .collect(),
            simplest: simplest(runs).map(|run| run.formula),
            sizes: sizes.collect(),
        }
    }

    /// Whether it finds what the paper calls a locally optimal construction.
    pub(super) fn finds_target(&self) -> bool {
        self.at_target > 0
    }
}

/// One experiment on one draw of seeds.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Trial {
    pub setting: Setting,
    pub tally: Tally,
    pub solutions: Solutions,
}

impl Trial {
    /// `tested` has the second phase of each run that was tested.
    pub(super) fn of(analysis: &Analysis, tested: &[Option<Vec<SizeResult>>]) -> Result<Self> {
        const NO_EXPERIMENT: &str = "a study has trees that are of no experiment";
        let runs = &analysis.results.as_ref().or_internal(NO_EXPERIMENT)?.runs;
        let runs = izip!(runs, &analysis.trees, tested).map(|(run, tree, tested)| {
            Ending::of(run, tree, analysis.name_of(tree), tested.as_deref().unwrap_or_default())
        });
        let classes = |relation| {
            let count = analysis.relations.get(&relation).copied().flatten();
            count.map(|count| count.classes).or_internal("the paper's trees passed a limit")
        };
        let setting = Setting::of(analysis.settings().or_internal(NO_EXPERIMENT)?);
        let solutions = Solutions {
            exact_classes: classes(Relation::Exact)?,
            output_classes: classes(Relation::Output)?,
            perm_classes: classes(Relation::Perm)?,
        };
        Ok(Self { setting, tally: Tally::of(setting, &runs.collect_vec()), solutions })
    }
}

/// Everything that was run on one draw of seeds.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Draw {
    pub trials: Vec<Trial>,
}

impl Draw {
    /// The setting with the paper's number of runs, if the draw has that.
    pub(super) fn in_full(&self, setting: Setting) -> Option<&Trial> {
        let mut trials = self.trials.iter();
        trials.find(|trial| trial.setting == setting && trial.tally.runs >= printed::RUNS)
    }
}
