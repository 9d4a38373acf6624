//! Sorts functions into classes by their canonical forms; no two are ever compared directly.

use std::hash::Hash;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::canonical::exact_canonical;
use super::relation::Relation;
use super::whole_seeds::block_universe;
use crate::error::{Context, Error, Result};
use crate::expr::{Expr, Function};
use crate::parallel;

/// The positions of equal items, in order of first appearance.
pub(crate) fn grouped<T: Hash + Eq>(items: impl IntoIterator<Item = T>) -> Vec<Vec<usize>> {
    let mut numbers = FxHashMap::default();
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (position, item) in items.into_iter().enumerate() {
        let number = *numbers.entry(item).or_insert(groups.len());
        if number == groups.len() {
            groups.push(Vec::new());
        }
        groups[number].push(position);
    }
    groups
}

/// The first function that a relation cannot take.
#[derive(Debug)]
pub(crate) struct Refusal {
    pub position: usize,
    pub error: Error,
}

/// The classes as ascending positions, in order of their first members.
pub(crate) fn classes_of(
    functions: &[Function],
    relation: Relation,
) -> std::result::Result<Vec<Vec<usize>>, Refusal> {
    // One member stands for each class of a finer relation that is cheaper to decide.
    let cheaper =
        (relation == Relation::Affine).then(|| classes_of(functions, Relation::Npn).ok()).flatten();
    let finer = cheaper.unwrap_or_else(|| grouped(functions));
    let universe = block_universe(functions);
    let keys = parallel::try_map(&finer, |class| {
        let form = exact_canonical(&functions[class[0]], relation, &universe);
        form.map(|form| form.key).map_err(|error| Refusal { position: class[0], error })
    })?;
    let merged = grouped(&keys).into_iter().map(|parts| {
        parts.iter().flat_map(|&part| &finer[part]).copied().sorted_unstable().collect()
    });
    Ok(merged.collect())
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
/// If a tree has more live terminals than the relation allows: 8 for `perm` and `npn`, and 4 seeds
/// and 4 variables for `affine`.
pub fn classify(trees: &[Expr], relation: Relation) -> Result<Vec<Vec<usize>>> {
    let functions: Vec<Function> = (trees.iter().enumerate())
        .map(|(position, tree)| Function::of(tree).at(format_args!("tree {position}")))
        .try_collect()?;
    classes_of(&functions, relation)
        .map_err(|Refusal { position, error }| error.at(format_args!("tree {position}")))
}
