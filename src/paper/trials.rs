//! The plain facts by which claims are judged, so that tests can make them up.

use std::collections::BTreeMap;

use itertools::{Itertools, izip};

use super::printed;
use crate::construct::Verdict;
use crate::equiv::Relation;
use crate::evolve::generality::SizeResult;
use crate::evolve::{Fitness, Objective, PaperName, Run, SeedKind, Settings};
use crate::expr::{Expr, Node, Op};
use crate::report::analysis::{Analysis, TreeRow};
use crate::report::subject::SecondPhase;

/// The names in the catalogue of the concatenation, and of its case with both seeds the same.
pub(super) const CONCATENATIONS: [&str; 2] = ["concatenation", "direct sum"];

/// What tells the study's experiments apart, but for their draw and budget.
#[derive(Clone, Copy, Debug, PartialEq)]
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
}

/// The nonlinearities at one size of the second phase.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Tested {
    pub seeds: usize,
    /// 0 if a function is not balanced.
    pub built: usize,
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
    pub is_concatenation: bool,
    pub size: usize,
    /// Whether its root is an IF whose condition is a single literal.
    pub is_piecewise: bool,
    pub live_seeds: Vec<String>,
    /// From 7 variables on; empty unless it did well enough in training to be tested.
    pub second_phase: Vec<Tested>,
}

pub(super) fn is_piecewise(expr: &Expr) -> bool {
    let [Node::Op(Op::If), condition @ ..] = expr.nodes() else { return false };
    matches!(condition.iter().find(|node| **node != Node::Op(Op::Not)), Some(Node::Leaf(_)))
}

impl Ending {
    fn of(run: &Run, tree: &TreeRow, known_as: Option<&str>, tested: &[SizeResult]) -> Self {
        let is_general = tree.verdict == Some(Verdict::General);
        let second_phase = tested.iter().filter(|size| size.vars >= 7).map(|size| Tested {
            seeds: size.seed_nonlinearity,
            built: if size.balanced { size.nonlinearity } else { 0 },
        });
        Self {
            fitness: run.fitness,
            nonlinearity: if run.score.balanced { run.score.nonlinearity } else { 0 },
            reached_target: run.score.reached_target,
            reached_target_on_unseen: run.unseen.as_ref().is_some_and(|on| on.reached_target),
            is_general,
            is_concatenation: is_general
                && known_as.is_some_and(|name| CONCATENATIONS.contains(&name)),
            size: run.expr.size(),
            is_piecewise: is_piecewise(&run.expr),
            live_seeds: tree.simplified.seeds_used.clone(),
            second_phase: second_phase.collect(),
        }
    }

    /// The paper's own meaning of general: at least its table's values, at every size.
    pub(super) fn passes_second_phase(&self) -> bool {
        let mut sizes = self.second_phase.iter().zip(printed::CONSTRUCTED);
        sizes.len() == printed::CONSTRUCTED.len() && sizes.all(|(own, least)| own.built >= least)
    }
}

/// One experiment on one draw of seeds.
#[derive(Clone)]
pub(super) struct Trial {
    pub setting: Setting,
    pub runs: Vec<Ending>,
    /// How many different truth tables its trees have.
    pub solutions: usize,
}

impl Trial {
    fn of(analysis: &Analysis, tested: &[Option<Vec<SizeResult>>]) -> Option<Self> {
        let runs = izip!(&analysis.results.as_ref()?.runs, &analysis.trees, tested);
        let runs = runs.map(|(run, tree, tested)| {
            Ending::of(run, tree, analysis.name_of(tree), tested.as_deref().unwrap_or_default())
        });
        Some(Self {
            setting: Setting::of(analysis.settings()?),
            runs: runs.collect(),
            solutions: analysis.relations.get(&Relation::Exact)?.as_ref()?.classes,
        })
    }

    /// Whether it finds what the paper calls a locally optimal construction.
    pub(super) fn finds_target(&self) -> bool {
        self.runs.iter().any(|run| run.reached_target)
    }

    pub(super) fn best_nonlinearity(&self) -> usize {
        self.runs.iter().map(|run| run.nonlinearity).max().unwrap_or(0)
    }

    /// The seeds that are live in any of its trees.
    pub(super) fn seeds_used(&self) -> Vec<&str> {
        let names = self.runs.iter().flat_map(|run| &run.live_seeds);
        names.map(String::as_str).sorted().dedup().collect()
    }
}

/// Everything that was run on one draw of seeds.
#[derive(Clone, Default)]
pub(super) struct Draw {
    pub trials: Vec<Trial>,
}

impl Draw {
    pub(super) fn all_of(analyses: &[Analysis], phase: &SecondPhase) -> Vec<Self> {
        let mut draws = BTreeMap::<_, Self>::new();
        for (analysis, tested) in analyses.iter().zip(phase) {
            draws.entry(analysis.draw()).or_default().trials.extend(Trial::of(analysis, tested));
        }
        draws.into_values().collect()
    }

    /// A setting may have been run twice, with few runs for the grid and with more on its own.
    pub(super) fn with(&self, setting: Setting) -> impl Iterator<Item = &Trial> {
        self.trials.iter().filter(move |trial| trial.setting == setting)
    }
}
