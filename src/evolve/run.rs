//! One run: the genetic programming itself, and then a measurement of its best tree.

use serde::{Deserialize, Deserializer, Serialize};

use super::direct::DirectScorer;
use super::engine::{Keep, Outcome, evolve};
use super::fitness::Scorer;
use super::genome::Alphabet;
use super::objective::UNDEFINED;
use super::options::{SearchOptions, Variation};
use super::performance::Score;
use super::semantic::SemanticBreeder;
use super::settings::Settings;
use super::variation::TreeBreeder;
use crate::boolean::TruthTable;
use crate::construct::Seeds;
use crate::error::Result;
use crate::expr::{Expr, Function, machine};
use crate::random::Rng;
use crate::simplify::Simplifier;

/// The simplifier's effort on the tree for a semantic run's best table.
const RECOVERY_EFFORT: usize = 2;

/// The result of one run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    /// Its number, from 0.
    pub run: usize,
    /// The best tree.
    pub expr: Expr,
    /// That tree's fitness. Where your own score is undefined, it is minus infinity, which JSON
    /// shows as `null`.
    #[serde(deserialize_with = "number_or_undefined")]
    pub fitness: f64,
    /// The evaluations that the run made.
    pub evaluations: u64,
    /// With `stop_at_optimum`, where the best possible fitness is known: whether the run has it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at_optimum: Option<bool>,
    /// How the tree does on what it was trained on.
    #[serde(flatten)]
    pub score: Score,
    /// For a construction: how it does on eight groups of seeds that the run never saw.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unseen: Option<Score>,
    /// Each improvement of the best fitness, with the evaluations made by then.
    pub history: Vec<(u64, f64)>,
}

fn number_or_undefined<'de, D: Deserializer<'de>>(from: D) -> std::result::Result<f64, D::Error> {
    Ok(Option::deserialize(from)?.unwrap_or(UNDEFINED))
}

impl Run {
    fn new(run: usize, outcome: Outcome<Expr>, score: Score, unseen: Option<Score>) -> Self {
        let Outcome { best: expr, fitness, evaluations, history } = outcome;
        Self { run, expr, fitness, evaluations, at_optimum: None, score, unseen, history }
    }
}

/// A run that evolves a function directly.
pub(super) fn of_search(
    run: usize,
    SearchOptions { vars, gp }: &SearchOptions,
    rng: &mut Rng,
) -> Result<Run> {
    let target = gp.target_for(*vars);
    let alphabet = Alphabet::of_variables(*vars);
    let mut scorer = DirectScorer::new(&alphabet, gp)?;
    let outcome = evolve(
        &mut TreeBreeder::new(&alphabet, gp.depth),
        |tree| scorer.fitness(tree),
        |_, fitness| gp.stop_at_target && Some(fitness) >= target,
        gp,
        Keep::First,
        rng,
    );
    let table = machine::table_of(&alphabet.decode(&outcome.best), *vars);
    let score = Score::of_functions(vec![table], gp)?;
    Ok(Run::new(run, outcome.with_best(alphabet.expr(&outcome.best)), score, None))
}

/// What a run that evolves a construction works with.
pub(super) struct Training<'a> {
    settings: &'a Settings,
    groups: &'a [Seeds],
    alphabet: Alphabet,
    /// The best possible fitness, if a run is to end there.
    ceiling: Option<f64>,
}

impl<'a> Training<'a> {
    pub(super) fn new(settings: &'a Settings, groups: &'a [Seeds]) -> Self {
        Self { settings, groups, alphabet: Alphabet::new(settings.terminal_list()), ceiling: None }
    }

    pub(super) fn ending_at(self, ceiling: Option<f64>) -> Self {
        Self { ceiling, ..self }
    }

    fn scorer(&self) -> Result<Scorer<'_>> {
        Scorer::new(self.settings, &self.alphabet, self.groups)
    }

    /// The best possible fitness, where that is known.
    pub(super) fn optimum(&self) -> Option<f64> {
        self.scorer().ok()?.optimum().filter(|best| best.is_finite())
    }

    fn is_at_ceiling(&self, fitness: f64) -> Option<bool> {
        self.ceiling.map(|ceiling| fitness >= ceiling)
    }

    /// Whether the run is to end with this tree. The tree is made only if that can be.
    fn ends_with(&self, fitness: f64, tree: impl FnOnce() -> Result<Expr>) -> bool {
        self.is_at_ceiling(fitness) == Some(true)
            || self.settings.gp.stop_at_target
                && (tree().and_then(|tree| Score::of(&tree, self.settings, self.groups)))
                    .is_ok_and(|score| score.reached_target)
    }

    fn keep(&self) -> Keep {
        if self.settings.last_best { Keep::Last } else { Keep::First }
    }

    fn evolve_trees(&self, scorer: &mut Scorer, rng: &mut Rng) -> Outcome<Expr> {
        let Self { settings, alphabet, .. } = self;
        let outcome = evolve(
            &mut TreeBreeder::new(alphabet, settings.gp.depth),
            |tree| scorer.of_tree(tree),
            |tree, fitness| self.ends_with(fitness, || Ok(alphabet.expr(tree))),
            &settings.gp,
            self.keep(),
            rng,
        );
        outcome.with_best(alphabet.expr(&outcome.best))
    }

    /// A tree for an individual that is only a table.
    fn recover(&self, words: &[u64], effort: usize) -> Result<Expr> {
        let terminals = self.alphabet.terminals.clone();
        let table = TruthTable::from_words(terminals.len(), words);
        Simplifier::new().effort(effort).formula(&Function::new(terminals, &table).live())
    }

    fn evolve_tables(&self, scorer: &mut Scorer, rng: &mut Rng) -> Result<Outcome<Expr>> {
        let outcome = evolve(
            &mut SemanticBreeder::new(&self.alphabet, self.settings.gp.depth),
            |table| scorer.of_table(table),
            |table, fitness| self.ends_with(fitness, || self.recover(table, 0)),
            &self.settings.gp,
            self.keep(),
            rng,
        );
        Ok(outcome.with_best(self.recover(&outcome.best, RECOVERY_EFFORT)?))
    }

    /// Computes one run, and measures its result on the training groups and on `unseen` ones.
    pub(super) fn run(&self, run: usize, unseen: &[Seeds], rng: &mut Rng) -> Result<Run> {
        let mut scorer = self.scorer()?;
        let outcome = match self.settings.variation {
            Variation::Tree => self.evolve_trees(&mut scorer, rng),
            Variation::Semantic => self.evolve_tables(&mut scorer, rng)?,
        };
        let score = Score::of(&outcome.best, self.settings, self.groups)?;
        let unseen = Score::of(&outcome.best, self.settings, unseen)?;
        let at_optimum = self.is_at_ceiling(outcome.fitness);
        Ok(Run { at_optimum, ..Run::new(run, outcome, score, Some(unseen)) })
    }
}
