//! Trees without seeds are whole functions, and go to `ea` wherever a relation calls for that.

use itertools::Itertools;

use super::answer::{Comparison, Transformation, image_of, keeps};
use super::ea::{EaComparison, EaMap, EaOptions, Rules};
use super::relation::Relation;
use crate::boolean::linear::AffineMap;
use crate::error::{Result, bail};
use crate::expr::{Function, Terminal};

/// Up to so many variables, `affine` tries every matrix.
const EXHAUSTED_VARS: usize = 4;

pub(super) fn is_seedless(function: &Function) -> bool {
    function.terminals.iter().all(Terminal::is_variable)
}

pub(crate) fn takes_over<'a>(
    functions: impl IntoIterator<Item = &'a Function>,
    relation: Relation,
) -> bool {
    let mut large =
        functions.into_iter().filter(|function| function.terminals.len() > EXHAUSTED_VARS);
    relation >= Relation::Ea || (relation == Relation::Affine && large.any(is_seedless))
}

pub(super) fn rules(relation: Relation) -> Rules {
    Rules::new(relation.scope(), EaOptions::default())
}

pub(crate) const NO_SEEDS: &str = "`ea` compares whole functions, but this is a construction with \
    seeds; compare it under `affine`, or make functions of it with `gpcons apply`";

pub(super) fn check(function: &Function, relation: Relation) -> Result<()> {
    if relation == Relation::Ccz {
        bail!(Setting, "`ccz` compares S-boxes, and not trees or single functions");
    }
    if is_seedless(function) {
        return Rules::check_size(function.terminals.len());
    }
    if relation == Relation::Ea {
        bail!(Input, "{NO_SEEDS}");
    }
    Ok(())
}

/// The map in the trees' own names. Where the second has fewer variables, new ones follow.
fn transformation(map: &EaMap, first: &Function, second: &Function) -> Transformation {
    let unused = (0..).map(Terminal::extra).filter(|name| !second.terminals.contains(name));
    let names =
        second.terminals.iter().cloned().chain(unused).take(map.columns.len()).collect_vec();
    let inputs = AffineMap { columns: map.columns.iter().copied().collect(), offset: map.shift };
    let changed = first
        .terminals
        .iter()
        .enumerate()
        .filter(|&(var, name)| !keeps(var, name, &inputs, &names));
    let added = AffineMap {
        columns: (0..names.len()).map(|var| map.linear >> var & 1).collect(),
        offset: 0,
    };
    Transformation {
        substitute: changed
            .map(|(var, name)| (name.to_string(), image_of(var, &inputs, &names)))
            .collect(),
        negate_output: map.constant == 1,
        add: (map.linear != 0).then(|| image_of(0, &added, &names)),
    }
}

pub(super) fn compare(
    first: &Function,
    second: &Function,
    relation: Relation,
) -> Result<Comparison> {
    [first, second].into_iter().try_for_each(|function| check(function, relation))?;
    if !(is_seedless(first) && is_seedless(second)) {
        return Ok(Comparison::Different("only one of them has live seeds".to_owned()));
    }
    Ok(match rules(relation).compare(&first.table, &second.table)? {
        EaComparison::Equivalent(map) => {
            Comparison::Equivalent(transformation(&map, first, second))
        }
        EaComparison::Different(reason) => Comparison::Different(reason),
        EaComparison::Undecided => Comparison::Undecided,
    })
}
