//! Sorts functions into classes by their canonical forms; no two are ever compared directly.

use std::hash::Hash;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::canonical::exact_canonical;
use super::{Relation, symmetry};
use crate::error::{Context, Error, Result};
use crate::expr::{Expr, Function};

/// The positions of equal items, in order of first appearance.
pub(crate) fn grouped<T: Hash + Eq>(items: impl IntoIterator<Item = T>) -> Vec<Vec<usize>> {
    let (mut numbers, mut groups) = (FxHashMap::default(), Vec::<Vec<usize>>::new());
    for (position, item) in items.into_iter().enumerate() {
        let number = *numbers.entry(item).or_insert(groups.len());
        if number == groups.len() {
            groups.push(Vec::new());
        }
        groups[number].push(position);
    }
    groups
}

/// The classes as ascending positions, in order of their first members. An error comes with the
/// position of the first function at fault.
pub(crate) fn classes_of(
    functions: &[Function],
    relation: Relation,
) -> std::result::Result<Vec<Vec<usize>>, (usize, Error)> {
    // One member stands for each class of a finer relation that is cheaper to decide.
    let cheaper =
        (relation == Relation::Affine).then(|| classes_of(functions, Relation::Npn).ok()).flatten();
    let finer = cheaper.unwrap_or_else(|| grouped(functions));
    let universe = symmetry::block_universe(functions);
    let key = |class: &Vec<usize>| {
        exact_canonical(&functions[class[0]], relation, &universe)
            .map(|form| form.key)
            .map_err(|error| (class[0], error))
    };
    let keys = finer
        .par_iter()
        .map(key)
        .collect::<Vec<_>>()
        .into_iter()
        .collect::<std::result::Result<Vec<_>, _>>()?;
    let merge = |parts: Vec<usize>| {
        let mut members: Vec<usize> =
            parts.iter().flat_map(|&part| finer[part].iter().copied()).collect();
        members.sort_unstable();
        members
    };
    Ok(grouped(&keys).into_iter().map(merge).collect())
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
    let function = |(position, tree)| Function::of(tree).at(format_args!("tree {position}"));
    let functions = trees.iter().enumerate().map(function).collect::<Result<Vec<_>>>()?;
    classes_of(&functions, relation)
        .or_else(|(position, error)| Err(error).at(format_args!("tree {position}")))
}
