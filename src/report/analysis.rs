//! All that a report says about one experiment, as plain values.

use std::collections::BTreeMap;

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use crate::construct::{Construction, Proof, Prover, Verdict};
use crate::corpus::Results;
use crate::corpus::sources::Batch;
use crate::equiv::{Comparison, Relation, Transformation, classes_of, compare_functions, grouped};
use crate::error::{Context, Result};
use crate::evolve::{Penalty, Run, Settings};
use crate::expr::{Expr, Function, seed_names};
use crate::simplify::{self, Simplified, Simplifier};

/// The trees of more than four live terminals that get a search; among more, none does.
const MAX_SEARCHED: usize = 200;
const SEARCH_EFFORT: usize = 2;
/// Further classes keep their verdicts and names, but not the text of their lemmas.
const MAX_LEMMAS: usize = 200;

/// The classes of one batch under one relation.
pub(crate) struct Partition {
    pub functions: Vec<Function>,
    pub relation: Relation,
    /// In order of their first members.
    pub classes: Vec<Vec<usize>>,
}

impl Partition {
    /// With no relation it takes `perm`; or, for a stored experiment past that one's limit, `output`.
    pub(crate) fn of(batch: &Batch, relation: Option<Relation>) -> Result<Self> {
        let functions = batch
            .trees
            .par_iter()
            .map(|tree| Function::of(&tree.expr).at(&tree.source))
            .collect::<Vec<_>>();
        let functions: Vec<Function> = functions.into_iter().try_collect()?;
        let under = |relation| classes_of(&functions, relation).map(|classes| (relation, classes));
        let found = match under(relation.unwrap_or_default()) {
            Err(_) if relation.is_none() && batch.results.is_some() => under(Relation::Output),
            found => found,
        };
        let (relation, classes) =
            found.or_else(|(at, error)| Err(error).at(&batch.trees[at].source))?;
        Ok(Self { functions, relation, classes })
    }

    pub(crate) fn is_upper_bound(&self) -> bool {
        self.functions.iter().any(Function::has_unknown_rows)
    }

    pub(crate) fn seeds_used(&self, members: impl IntoIterator<Item = usize>) -> Vec<String> {
        seed_names(members.into_iter().flat_map(|at| &self.functions[at].terminals))
    }
}

#[derive(Clone, Copy, Serialize)]
pub(crate) struct Count {
    pub classes: usize,
    pub max_size: usize,
}

impl Count {
    pub(crate) fn of(classes: &[Vec<usize>]) -> Self {
        Self { classes: classes.len(), max_size: classes.iter().map(Vec::len).max().unwrap_or(0) }
    }
}

#[derive(Serialize)]
pub(crate) struct TreeRow {
    pub source: String,
    #[serde(flatten)]
    pub simplified: Simplified,
    /// Its position in the list of classes.
    pub class: usize,
    /// None for a tree that names no seed, and so is no construction.
    pub verdict: Option<Verdict>,
    /// What turns the tree into its class's formula.
    pub transformation: Option<Transformation>,
}

#[derive(Serialize)]
pub(crate) struct Class {
    pub members: Vec<usize>,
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
    pub target: usize,
    pub reached_target: usize,
    pub reached_target_on_unseen: usize,
    pub best_nonlinearity: Option<usize>,
    /// Good on their training seeds, but not general.
    pub overfitted: usize,
    /// Those of them that already fail on the unseen seeds.
    pub overfitted_on_unseen: usize,
    /// Naming dead terminals under the `text` penalty.
    pub dodged_penalty: usize,
}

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

pub(crate) fn did_well(score: &crate::evolve::Score) -> bool {
    score.reached_target || score.met_general_bound == Some(true)
}

fn outcomes(results: &Results, trees: &[TreeRow]) -> Outcomes {
    let (experiment, runs) = (&results.experiment, &results.runs);
    let count = |test: &dyn Fn(&Run, &TreeRow) -> bool| {
        runs.iter().zip(trees).filter(|(run, tree)| test(run, tree)).count()
    };
    let fails_unseen = |run: &Run| run.unseen.as_ref().is_some_and(|unseen| !did_well(unseen));
    let overfitted = |run: &Run, tree: &TreeRow| {
        did_well(&run.score)
            && (fails_unseen(run)
                || matches!(tree.verdict, Some(Verdict::Refuted | Verdict::Conditional)))
    };
    let by_text = experiment.settings().is_some_and(|settings| settings.penalty == Penalty::Text);
    Outcomes {
        target: experiment.gp().target_for(experiment.vars()),
        reached_target: count(&|run, _| run.score.reached_target),
        reached_target_on_unseen: count(&|run, _| {
            run.unseen.as_ref().is_some_and(|unseen| unseen.reached_target)
        }),
        best_nonlinearity: runs
            .iter()
            .filter(|run| run.score.balanced)
            .map(|run| run.score.nonlinearity)
            .max(),
        overfitted: count(&overfitted),
        overfitted_on_unseen: count(&|run, tree| overfitted(run, tree) && fails_unseen(run)),
        dodged_penalty: count(&|_, tree| by_text && !tree.simplified.dead.is_empty()),
    }
}

/// Computes `value` once for each group of positions, in parallel, and hands it to every member.
fn shared<T: Clone + Send>(
    groups: Vec<Vec<usize>>,
    value: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let values: Vec<T> = groups
        .par_iter()
        .map(|group| value(group[0]))
        .collect::<Vec<_>>()
        .into_iter()
        .try_collect()?;
    let placed = groups
        .iter()
        .zip(&values)
        .flat_map(|(group, value)| group.iter().map(move |&at| (at, value)));
    Ok(placed.sorted_by_key(|(at, _)| *at).map(|(_, value)| value.clone()).collect())
}

impl Analysis {
    pub(crate) fn of(batch: &Batch, partition: &Partition, prover: &Prover) -> Result<Self> {
        let Partition { functions, relation, classes } = partition;
        let trees = &batch.trees;
        let searched = functions.iter().filter(|function| function.terminals.len() > 4).count();
        let effort = if searched <= MAX_SEARCHED { SEARCH_EFFORT } else { 0 };
        let simplifier = Simplifier::new().effort(effort);
        let simplified = shared(grouped(trees.iter().map(|tree| &tree.expr)), |at| {
            simplifier.simplify(&trees[at].expr).at(&trees[at].source)
        })?;
        let classes =
            classes.iter().sorted_by_key(|class| std::cmp::Reverse(class.len())).collect_vec();
        let mut class_of = vec![0; trees.len()];
        classes
            .iter()
            .enumerate()
            .for_each(|(class, members)| members.iter().for_each(|&at| class_of[at] = class));

        // A tree of a text file that is in no one encoding, or too large to prove, gets no verdict.
        let is_construction = |at: usize| {
            batch
                .results
                .as_ref()
                .map_or(!seed_names(trees[at].expr.terminals()).is_empty(), |_| !batch.is_search())
        };
        let frames = (0..trees.len())
            .map(|at| {
                batch
                    .construction(at, None, None)
                    .ok()
                    .filter(|_| is_construction(at))
                    .map(|built| built.frame)
            })
            .collect_vec();
        let prove = |at: usize| {
            frames[at].clone().and_then(|frame| {
                prover.prove(&Construction { expr: simplified[at].expr.clone(), frame }).ok()
            })
        };
        let class = |(number, &members): (usize, &&Vec<usize>)| {
            let simplest = members
                .iter()
                .copied()
                .min_by_key(|&at| (simplified[at].size, &functions[at].terminals, at))
                .unwrap_or(0);
            let example = members
                .iter()
                .copied()
                .min_by_key(|&at| {
                    (simplified[at].size == trees[at].expr.size(), trees[at].expr.size())
                })
                .unwrap_or(0);
            let shortened = |proof: Proof| {
                if number < MAX_LEMMAS {
                    proof
                } else {
                    Proof { lemma: String::new(), latex: String::new(), ..proof }
                }
            };
            let class = Class {
                members: members.clone(),
                expr: simplified[simplest].expr.clone(),
                size: simplified[simplest].size,
                seeds_used: partition.seeds_used(members.iter().copied()),
                proof: prove(simplest).map(shortened),
                identical: grouped(members.iter().map(|&at| &functions[at]))
                    .iter()
                    .map(Vec::len)
                    .collect(),
                example: trees[example].expr.clone(),
                function: functions[simplest].clone(),
            };
            (class, simplest)
        };
        let (classes, simplest): (Vec<Class>, Vec<usize>) =
            classes.par_iter().enumerate().map(class).unzip();

        // Equivalent trees share a verdict as long as they are over as many variables.
        let shape =
            |at: usize| frames[at].as_ref().map(|frame| (frame.encoding, frame.variables.len()));
        let verdicts =
            shared(grouped((0..trees.len()).map(|at| (class_of[at], shape(at)))), |at| {
                let same = shape(at) == shape(simplest[class_of[at]]);
                Ok(if same {
                    classes[class_of[at]].proof.as_ref().map(|proof| proof.verdict)
                } else {
                    prove(at).map(|proof| proof.verdict)
                })
            })?;
        let transformations = shared(grouped(functions), |at| {
            let comparison =
                compare_functions(&functions[at], &classes[class_of[at]].function, *relation)?;
            Ok(if let Comparison::Equivalent(transformation) = comparison {
                Some(transformation)
            } else {
                None
            })
        })?;
        let rows = itertools::izip!(trees, simplified, class_of, verdicts, transformations);
        let rows = rows
            .map(|(tree, simplified, class, verdict, transformation)| TreeRow {
                source: tree.source.clone(),
                simplified,
                class,
                verdict,
                transformation,
            })
            .collect_vec();
        Ok(Self {
            experiment: batch.name.clone(),
            title: batch
                .results
                .as_ref()
                .map_or_else(|| batch.name.clone(), |results| results.experiment.title()),
            relation: *relation,
            relations: Relation::ALL
                .map(|relation| {
                    (
                        relation,
                        classes_of(functions, relation).ok().map(|classes| Count::of(&classes)),
                    )
                })
                .into(),
            seeds_used: partition.seeds_used(0..trees.len()),
            upper_bound: partition.is_upper_bound(),
            effort,
            outcomes: batch.results.as_ref().map(|results| outcomes(results, &rows)),
            classes,
            trees: rows,
            results: batch.results.clone(),
        })
    }

    pub(crate) fn settings(&self) -> Option<&Settings> {
        self.results.as_ref()?.experiment.settings()
    }

    pub(crate) fn with_verdict(&self, verdict: Verdict) -> impl Iterator<Item = &TreeRow> {
        self.trees.iter().filter(move |tree| tree.verdict == Some(verdict))
    }

    pub(crate) fn name_of(&self, tree: &TreeRow) -> Option<&str> {
        self.classes[tree.class].proof.as_ref()?.known_as.as_deref()
    }

    /// Each number of live seeds, with how many trees have it.
    pub(crate) fn live_seed_counts(&self) -> Vec<(usize, usize)> {
        self.trees
            .iter()
            .map(|tree| tree.simplified.seeds_used.len())
            .counts()
            .into_iter()
            .sorted()
            .collect()
    }
}

impl Class {
    pub(crate) fn dead_nodes(&self) -> Vec<bool> {
        simplify::dead_nodes(&self.example)
    }
}
