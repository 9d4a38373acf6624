//! Sorts functions into classes by their canonical forms; no two are ever compared directly.

use itertools::Itertools;

use super::canonical::exact_canonical;
use super::ea::Rules;
use super::graph::EquivalenceGraph;
use super::grouping::grouped;
use super::relation::Relation;
use super::seedless;
use super::whole_seeds::block_universe;
use crate::error::{Context, Error, Result, bail};
use crate::expr::{Expr, Function};
use crate::parallel;

/// The first function that a relation cannot take.
#[derive(Debug)]
pub(crate) struct Refusal {
    pub position: usize,
    pub error: Error,
}

fn undecided<T>() -> Result<T> {
    bail!(Limit, "the budget ran out before the function's class was decided")
}

/// A function without seeds is equivalent to none with them, so the two kinds are sorted apart.
pub(super) fn with_seedless_apart(
    functions: &[Function],
    relation: Relation,
    rules: Rules,
) -> std::result::Result<Vec<Vec<usize>>, Refusal> {
    for (position, function) in functions.iter().enumerate() {
        seedless::check(function, relation).map_err(|error| Refusal { position, error })?;
    }
    let (whole, seeded): (Vec<usize>, Vec<usize>) =
        (0..functions.len()).partition(|&at| seedless::is_seedless(&functions[at]));
    let tables = whole.iter().map(|&at| &functions[at].table);
    let of_whole = rules.classes(tables, |_| {}).map_err(|error| Refusal { position: 0, error })?;
    // A plain list of classes has no way to say that two of them may be one.
    if let Some(&at) = of_whole.undecided().first() {
        return undecided().map_err(|error| Refusal { position: whole[at], error });
    }
    let mut classes: Vec<Vec<usize>> =
        of_whole.members.iter().map(|class| class.iter().map(|&at| whole[at]).collect()).collect();
    if !seeded.is_empty() {
        let of_seeded =
            classes_of(&seeded.iter().map(|&at| functions[at].clone()).collect_vec(), relation);
        let of_seeded = of_seeded
            .map_err(|Refusal { position, error }| Refusal { position: seeded[position], error })?;
        classes.extend(of_seeded.iter().map(|class| class.iter().map(|&at| seeded[at]).collect()));
    }
    classes.sort();
    Ok(classes)
}

/// The classes as ascending positions, in order of their first members.
pub(crate) fn classes_of(
    functions: &[Function],
    relation: Relation,
) -> std::result::Result<Vec<Vec<usize>>, Refusal> {
    if seedless::takes_over(functions, relation) {
        return with_seedless_apart(functions, relation, seedless::rules(relation));
    }
    // One member stands for each class of a finer relation that is cheaper to decide.
    let cheaper =
        (relation == Relation::Affine).then(|| classes_of(functions, Relation::Npn).ok()).flatten();
    let finer = cheaper.unwrap_or_else(|| grouped(functions));
    let universe = block_universe(functions);
    let keys = parallel::try_map(&finer, |class| {
        let form = exact_canonical(&functions[class[0]], relation, &universe);
        form.map(|form| form.key).map_err(|error| Refusal { position: class[0], error })
    })?;
    let mut graph = EquivalenceGraph::new(functions.len());
    finer.iter().for_each(|class| graph.join(class, 1));
    for same_form in grouped(&keys) {
        graph.join(&same_form.iter().map(|&part| finer[part][0]).collect_vec(), 1);
    }
    Ok(graph.classes())
}

/// Sorts trees into classes. Each class lists positions in `trees`, and the classes come in order
/// of their first members. Trees that [`compare`](crate::compare) leaves undecided are kept apart.
///
/// ```
/// use gpcons::{Relation, classify};
///
/// let trees = ["f0 AND v0".parse()?, "f0 OR v0".parse()?, "v1 AND f1".parse()?];
/// assert_eq!(classify(&trees, Relation::Perm)?, [vec![0, 2], vec![1]]);
/// assert_eq!(classify(&trees, Relation::Npn)?, [vec![0, 1, 2]]);
/// # Ok::<(), gpcons::Error>(())
/// ```
///
/// # Errors
/// If a tree has more live terminals than the relation allows: 8 for `perm` and `npn`, 4 seeds
/// and 4 variables for `affine`, and 16 for a tree without seeds under `affine` and `ea`. Under
/// `ea`, also if it has seeds. Also if the budget of [`crate::EaOptions`] runs out.
pub fn classify(trees: &[Expr], relation: Relation) -> Result<Vec<Vec<usize>>> {
    let functions: Vec<Function> = (trees.iter().enumerate())
        .map(|(position, tree)| Function::of(tree).at(format_args!("tree {position}")))
        .try_collect()?;
    classes_of(&functions, relation)
        .map_err(|Refusal { position, error }| error.at(format_args!("tree {position}")))
}
