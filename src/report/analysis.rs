//! All that a report says about one experiment, as plain values.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::{Itertools, izip};
use rayon::prelude::*;
use serde::Serialize;

use super::partition::{Count, Partition};
use crate::construct::{Construction, Encoding, Frame, Proof, Prover, Verdict};
use crate::corpus::{Batch, Results};
use crate::equiv::{Relation, Transformation, classes_of, compare_functions, grouped, seedless};
use crate::error::{Context, Result};
use crate::evolve::{Experiment, Penalty, Settings};
use crate::expr::{Expr, Function};
use crate::measure::Cost;
use crate::parallel;
use crate::simplify::{self, Simplified, Simplifier};

/// The trees of more than four live terminals that get a search; among more, none does.
const MAX_SEARCHED: usize = 200;
const SEARCH_EFFORT: usize = 2;
/// Among more trees than this, none goes through the e-graph, which takes a millisecond for each.
const MAX_REWRITTEN: usize = 5000;
/// The derivation of a larger tree would fill the page.
const MAX_DERIVED_NODES: usize = 200;
const MAX_DERIVATION_BYTES: usize = 2000;
/// Further classes keep their verdicts and names, but not the text of their lemmas.
const MAX_LEMMAS: usize = 200;
/// For larger built functions, finding the best possible fitness would hold a report up.
const MAX_OPTIMUM_VARS: usize = 14;
const MAX_SCORED_OPTIMUM_VARS: usize = 8;

/// What is found out about one tree.
#[derive(Serialize)]
pub(crate) struct TreeRow {
    pub source: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    #[serde(flatten)]
    pub simplified: Simplified,
    /// Its position in the list of classes.
    pub class: usize,
    /// None for a tree that names no seed, and so is no construction.
    pub verdict: Option<Verdict>,
    /// What turns the tree into its class's formula.
    pub transformation: Option<Transformation>,
}

/// What is found out about one class.
#[derive(Serialize)]
pub(crate) struct Class {
    /// Positions in the list of trees.
    pub members: Vec<usize>,
    /// The position of the member that `expr` comes from.
    #[serde(skip)]
    simplest: usize,
    /// The smallest of its members' simplified trees.
    pub expr: Expr,
    pub size: usize,
    pub seeds_used: Vec<String>,
    pub proof: Option<Proof>,
    /// The sizes of the `exact` classes within it.
    #[serde(skip)]
    pub identical: Vec<usize>,
    /// The smallest member that simplification shrank, or else the smallest.
    #[serde(skip)]
    pub example: Expr,
    #[serde(skip)]
    pub function: Function,
}

/// How the runs of an experiment went.
#[derive(Clone, Copy, Default, Serialize)]
pub(crate) struct Outcomes {
    /// The nonlinearity to reach; `None` under the user's own score.
    pub target: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target_score: Option<f64>,
    /// The user's own score, on the worst function of the best run by that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub best_score: Option<f64>,
    pub reached_target: usize,
    pub reached_target_on_unseen: usize,
    pub best_nonlinearity: Option<usize>,
    /// Good on their training seeds, but not general.
    pub overfitted: usize,
    /// Those of them that already fail on the unseen seeds.
    pub overfitted_on_unseen: usize,
    /// Naming dead terminals under the `text` penalty.
    pub dodged_penalty: usize,
    /// The best fitness that any tree can have on the training seeds, where that is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub optimum: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_optimum: Option<usize>,
}

/// One experiment. Its fields are those of report.json.
#[derive(Serialize)]
pub(crate) struct Analysis {
    pub experiment: String,
    pub title: String,
    pub relation: Relation,
    /// None where a relation's limit is passed.
    pub relations: BTreeMap<Relation, Option<Count>>,
    pub seeds_used: Vec<String>,
    /// Whether the true classes and live seeds may be fewer.
    pub upper_bound: bool,
    /// The simplifier's effort above four live terminals.
    pub effort: usize,
    pub outcomes: Option<Outcomes>,
    /// Largest first.
    pub classes: Vec<Class>,
    pub trees: Vec<TreeRow>,
    #[serde(skip)]
    pub results: Option<Results>,
}

/// It takes the fitness of up to 65,536 tables. A report never runs the user's code.
fn is_optimum_worth_finding(experiment: &Experiment) -> bool {
    let gp = experiment.gp();
    let is_quick = match gp.written_score().ok().flatten() {
        Some(score) => score.cost() < Cost::Heavy && experiment.vars() <= MAX_SCORED_OPTIMUM_VARS,
        None => experiment.vars() <= MAX_OPTIMUM_VARS,
    };
    let was_asked_for = experiment.settings().is_some_and(|settings| settings.stop_at_optimum);
    gp.callable.is_none() && (is_quick || was_asked_for)
}

impl Outcomes {
    fn of(Results { experiment, runs }: &Results, trees: &[TreeRow]) -> Self {
        let by_text =
            experiment.settings().is_some_and(|settings| settings.penalty == Penalty::Text);
        let gp = experiment.gp();
        let optimum = is_optimum_worth_finding(experiment).then(|| experiment.optimum()).flatten();
        let at_optimum = optimum.map(|best| runs.iter().filter(|run| run.fitness >= best).count());
        let mut outcomes = Self {
            target: experiment.target().filter(|_| !gp.has_own_score()).map(|it| it as usize),
            target_score: gp.target_score,
            best_score: runs.iter().filter_map(|run| run.score.least_score).reduce(f64::max),
            optimum,
            at_optimum,
            ..Self::default()
        };
        for (run, tree) in runs.iter().zip(trees) {
            let fails_unseen = run.unseen.as_ref().is_some_and(|unseen| !unseen.is_good(gp));
            let is_not_general = !gp.has_own_score()
                && matches!(tree.verdict, Some(Verdict::Refuted | Verdict::Conditional));
            let overfitted = run.score.is_good(gp) && (fails_unseen || is_not_general);
            let nonlinearity = run.score.balanced.then_some(run.score.nonlinearity);
            outcomes.reached_target += usize::from(run.score.reached_target);
            outcomes.reached_target_on_unseen +=
                usize::from(run.unseen.as_ref().is_some_and(|unseen| unseen.reached_target));
            outcomes.best_nonlinearity = outcomes.best_nonlinearity.max(nonlinearity);
            outcomes.overfitted += usize::from(overfitted);
            outcomes.overfitted_on_unseen += usize::from(overfitted && fails_unseen);
            outcomes.dodged_penalty += usize::from(by_text && !tree.simplified.dead.is_empty());
        }
        outcomes
    }
}

/// For each position, the number of the group that has it.
fn group_numbers<'a>(groups: impl Iterator<Item = &'a Vec<usize>>, positions: usize) -> Vec<usize> {
    let mut numbers = vec![0; positions];
    for (number, group) in groups.enumerate() {
        group.iter().for_each(|&at| numbers[at] = number);
    }
    numbers
}

/// `value` for every position. It is computed once for all that have the same key, in parallel.
fn once_for_each<K: std::hash::Hash + Eq, T: Clone + Send>(
    keys: impl ExactSizeIterator<Item = K>,
    value: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let positions = keys.len();
    let groups = grouped(keys);
    let values = parallel::try_map(&groups, |group| value(group[0]))?;
    Ok(group_numbers(groups.iter(), positions)
        .into_iter()
        .map(|group| values[group].clone())
        .collect())
}

/// What the tree at `at` is to be proved over. A tree that is no construction, or is in no one
/// encoding, has nothing.
fn frame_of(batch: &Batch, at: usize) -> Option<Frame> {
    let is_construction = match batch.results {
        Some(_) => !batch.is_search(),
        None => batch.trees[at].expr.terminals().iter().any(|terminal| terminal.seed().is_some()),
    };
    Some(batch.construction(at).ok().filter(|_| is_construction)?.frame)
}

/// Equivalent trees share a verdict if they agree in this.
#[derive(PartialEq, Eq, Hash)]
struct Wiring {
    encoding: Encoding,
    variables: usize,
}

/// A batch with its trees simplified: what the rest of the analysis starts from.
struct Analyst<'a> {
    batch: &'a Batch,
    partition: &'a Partition,
    prover: &'a Prover,
    simplified: Vec<Simplified>,
    frames: Vec<Option<Frame>>,
}

impl<'a> Analyst<'a> {
    fn new(
        batch: &'a Batch,
        partition: &'a Partition,
        prover: &'a Prover,
        effort: usize,
    ) -> Result<Self> {
        let trees = &batch.trees;
        let small_effort = if trees.len() <= MAX_REWRITTEN { SEARCH_EFFORT } else { 0 };
        let simplified = once_for_each(trees.iter().map(|tree| &tree.expr), |at| {
            let is_small = partition.functions[at].terminals.len() <= 4;
            let simplifier = Simplifier::new().effort(if is_small { small_effort } else { effort });
            simplifier.simplify(&trees[at].expr).at(&trees[at].source)
        })?;
        let frames = (0..trees.len()).map(|at| frame_of(batch, at)).collect();
        Ok(Self { batch, partition, prover, simplified, frames })
    }

    /// `None` also for a tree too large to prove.
    fn prove(&self, at: usize) -> Option<Proof> {
        let frame = self.frames[at].clone()?;
        self.prover.prove(&Construction { expr: self.simplified[at].expr.clone(), frame }).ok()
    }

    fn wiring(&self, at: usize) -> Option<Wiring> {
        let frame = self.frames[at].as_ref()?;
        Some(Wiring { encoding: frame.encoding, variables: frame.variables.len() })
    }

    fn class(&self, members: &[usize], keeps_lemma: bool) -> Class {
        let Self { batch, partition, simplified, .. } = self;
        let functions = &partition.functions;
        let positions = members.iter().copied();
        let simplest = (positions.clone())
            .min_by_key(|&at| (simplified[at].size, &functions[at].terminals, at))
            .unwrap_or(0);
        let example = (positions.clone())
            .min_by_key(|&at| {
                (simplified[at].size == simplified[at].size_before, simplified[at].size_before)
            })
            .unwrap_or(0);
        let proof = self.prove(simplest).map(|proof| {
            if keeps_lemma {
                proof
            } else {
                Proof { lemma: String::new(), latex: String::new(), ..proof }
            }
        });
        Class {
            members: members.to_vec(),
            simplest,
            expr: simplified[simplest].expr.clone(),
            size: simplified[simplest].size,
            seeds_used: partition.seeds_used(positions.clone()),
            proof,
            identical: grouped(positions.map(|at| &functions[at])).iter().map(Vec::len).collect(),
            example: batch.trees[example].expr.clone(),
            function: functions[simplest].clone(),
        }
    }

    /// Largest first.
    fn classes(&self) -> Vec<Class> {
        let by_size =
            self.partition.classes.iter().sorted_by_key(|class| Reverse(class.len())).collect_vec();
        by_size
            .par_iter()
            .enumerate()
            .map(|(number, members)| self.class(members, number < MAX_LEMMAS))
            .collect()
    }

    fn verdict(&self, at: usize, class: &Class) -> Option<Verdict> {
        if self.wiring(at) == self.wiring(class.simplest) {
            return class.proof.as_ref().map(|proof| proof.verdict);
        }
        self.prove(at).map(|proof| proof.verdict)
    }

    fn rows(self, classes: &[Class]) -> Result<Vec<TreeRow>> {
        let Partition { functions, relation, .. } = self.partition;
        let class_of = group_numbers(classes.iter().map(|class| &class.members), functions.len());
        let alike = (0..functions.len()).map(|at| (class_of[at], self.wiring(at)));
        let verdicts = once_for_each(alike, |at| Ok(self.verdict(at, &classes[class_of[at]])))?;
        let transformations = once_for_each(functions.iter(), |at| {
            let comparison =
                compare_functions(&functions[at], &classes[class_of[at]].function, *relation)?;
            Ok(comparison.transformation().cloned())
        })?;
        let rows = izip!(&self.batch.trees, self.simplified, class_of, verdicts, transformations);
        let rows = rows.map(|(tree, simplified, class, verdict, transformation)| TreeRow {
            source: tree.source.clone(),
            label: tree.label.clone(),
            simplified,
            class,
            verdict,
            transformation,
        });
        Ok(rows.collect())
    }
}

impl Analysis {
    pub(crate) fn of(batch: &Batch, partition: &Partition, prover: &Prover) -> Result<Self> {
        let functions = &partition.functions;
        let searched = functions.iter().filter(|function| function.terminals.len() > 4).count();
        let effort = if searched <= MAX_SEARCHED { SEARCH_EFFORT } else { 0 };
        let analyst = Analyst::new(batch, partition, prover, effort)?;
        let classes = analyst.classes();
        let trees = analyst.rows(&classes)?;
        let counts = Relation::ALL.map(|relation| {
            // The search among whole functions may stay undecided, so a report does not count by
            // it.
            let is_exact = !seedless::takes_over(functions, relation);
            let classes = is_exact.then(|| classes_of(functions, relation).ok()).flatten();
            (relation, classes.map(|classes| Count::of(&classes)))
        });
        let results = batch.results.as_ref();
        Ok(Self {
            experiment: batch.name.clone(),
            title: results.map_or_else(|| batch.name.clone(), |results| results.experiment.title()),
            relation: partition.relation,
            relations: counts.into(),
            seeds_used: partition.seeds_used(0..trees.len()),
            upper_bound: partition.is_upper_bound(),
            effort,
            outcomes: results.map(|results| Outcomes::of(results, &trees)),
            classes,
            trees,
            results: results.cloned(),
        })
    }

    pub(crate) fn settings(&self) -> Option<&Settings> {
        self.results.as_ref()?.experiment.settings()
    }

    pub(crate) fn has_own_score(&self) -> bool {
        self.results.as_ref().is_some_and(|results| results.experiment.gp().has_own_score())
    }

    pub(super) fn target(&self) -> Option<f64> {
        self.results.as_ref()?.experiment.target()
    }

    /// The random seed, which stands for the draw of training seeds.
    pub(crate) fn draw(&self) -> Option<u64> {
        self.settings().map(|settings| settings.gp.rng_seed)
    }

    pub(crate) fn with_verdict(&self, verdict: Verdict) -> impl Iterator<Item = &TreeRow> {
        self.trees.iter().filter(move |tree| tree.verdict == Some(verdict))
    }

    /// The known construction that the tree's class is.
    pub(crate) fn name_of(&self, tree: &TreeRow) -> Option<&str> {
        self.classes[tree.class].proof.as_ref()?.known_as.as_deref()
    }

    /// For each number of live seeds, how many trees have it.
    pub(crate) fn live_seed_counts(&self) -> BTreeMap<usize, usize> {
        self.trees
            .iter()
            .map(|tree| tree.simplified.seeds_used.len())
            .counts()
            .into_iter()
            .collect()
    }
}

impl Class {
    pub(crate) fn dead_nodes(&self) -> Vec<bool> {
        simplify::dead_nodes(&self.example)
    }

    /// The steps from the example to its own simplest form, if there are any and they fit a page.
    pub(super) fn derivation(&self) -> Option<String> {
        let tree = Some(&self.example).filter(|tree| tree.size() <= MAX_DERIVED_NODES)?;
        let result = Simplifier::new().effort(SEARCH_EFFORT).explain(true).simplify(tree).ok()?;
        let steps = result.steps.filter(|steps| !steps.is_empty())?;
        let mut lines = simplify::derivation_lines(tree, &steps);
        let mut shown = steps.len();
        while shown > 0 && lines.iter().map(String::len).sum::<usize>() > MAX_DERIVATION_BYTES {
            shown -= 1;
            lines = simplify::derivation_lines(tree, &steps[..shown]);
            lines.push(format!("..; `gpcons simplify --explain` gives all {} steps", steps.len()));
        }
        Some(lines.join("\n"))
    }
}
