//! Two trees side by side: the transformation between them, or why there is none.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use super::canonical::{Canonical, exact_canonical};
use super::{Relation, symmetry};
use crate::boolean::bits;
use crate::error::{Result, bail};
use crate::expr::{Builder, Expr, Function, Kind, Op, Side, Terminal};

/// What turns one tree into another: substitutions, all made at once, and perhaps a final NOT.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Transformation {
    /// Each terminal of the first tree that changes, and what takes its place.
    pub substitute: Vec<(String, Expr)>,
    /// Whether the output is negated.
    pub negate_output: bool,
}

/// The answer to whether two trees are equivalent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Comparison {
    /// They are, and this turns the first into the second.
    Equivalent(Transformation),
    /// They are not, for this reason.
    Different(String),
    /// Their tables differ, but they have block terminals with `rot` or `wt`, so perhaps only on
    /// inputs that cannot occur.
    Undecided,
}

impl fmt::Display for Transformation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let substitutions =
            self.substitute.iter().map(|(name, image)| format!("{name} -> {image}")).join(", ");
        match (substitutions.is_empty(), self.negate_output) {
            (true, false) => write!(out, "no change"),
            (true, true) => write!(out, "negate the output"),
            (false, false) => write!(out, "{substitutions}"),
            (false, true) => write!(out, "{substitutions}; negate the output"),
        }
    }
}

/// The columns of the inverse of an invertible matrix over GF(2).
fn inverse(columns: &[usize]) -> Vec<usize> {
    let mut pairs =
        columns.iter().enumerate().map(|(var, &column)| (column, 1usize << var)).collect_vec();
    for var in 0..pairs.len() {
        let pivot = (var..pairs.len()).find(|&at| pairs[at].0 >> var & 1 == 1).unwrap_or(var);
        pairs.swap(var, pivot);
        let (column, source) = pairs[var];
        for (_, pair) in
            pairs.iter_mut().enumerate().filter(|(at, pair)| *at != var && pair.0 >> var & 1 == 1)
        {
            *pair = (pair.0 ^ column, pair.1 ^ source);
        }
    }
    pairs.into_iter().map(|(_, source)| source).collect()
}

/// Goes from the first function to the common form, and from there back to the second.
fn transformation(
    first: &Function,
    from: &Canonical,
    second: &Function,
    to: &Canonical,
) -> Result<Transformation> {
    // Directions that are dead in the first function still need names, for the map to be invertible.
    let unused = (0..).map(Terminal::extra).filter(|name| !to.inputs.contains(name));
    let names = to
        .inputs
        .iter()
        .cloned()
        .chain(unused)
        .take(from.inputs.len().max(to.inputs.len()))
        .collect_vec();
    let into_form =
        inverse(&to.columns).into_iter().chain((to.inputs.len()..names.len()).map(|var| 1 << var));
    let out_of_form = |point: usize| {
        bits(point as u64)
            .filter_map(|var| from.columns.get(var))
            .fold(0, |sum, column| sum ^ column)
    };
    let columns = into_form.map(out_of_form).collect_vec();
    let offset = bits(to.offset as u64).fold(from.offset, |sum, var| sum ^ columns[var]);
    let negate_output = from.negated != to.negated;

    let image =
        first.over(&from.inputs).table.substitute(&columns, offset).negated_if(negate_output);
    let target = second.over(&to.inputs);
    if !image.agrees(&target.table.extended(names.len()), &target.care().extended(names.len())) {
        bail!("internal error: a transformation failed its check; please report these trees");
    }
    let substitution = |(var, terminal): (usize, &Terminal)| {
        let (sources, negated) = (
            columns.iter().positions(|column| column >> var & 1 == 1).collect_vec(),
            offset >> var & 1 == 1,
        );
        let unchanged = matches!(sources[..], [source] if names[source] == *terminal && !negated);
        (!unchanged && first.terminals.contains(terminal)).then(|| {
            let mut builder = Builder::default();
            let leaves = sources.iter().map(|&source| builder.leaf(&names[source])).collect();
            let sum = builder.join(Op::Xor, leaves, false);
            let root = builder.negated_if(negated, sum);
            (terminal.to_string(), builder.finish(root))
        })
    };
    Ok(Transformation {
        substitute: from.inputs.iter().enumerate().filter_map(substitution).collect(),
        negate_output,
    })
}

/// An input on which the first function differs from the second, or from its negation.
fn difference(first: &Function, second: &Function, negate: bool) -> Option<String> {
    let terminals =
        first.terminals.iter().chain(&second.terminals).cloned().sorted().dedup().collect_vec();
    let (first, second) = (terminals.len() <= crate::boolean::MAX_VARS)
        .then(|| (first.over(&terminals), second.over(&terminals)))?;
    let row = (&(&first.table ^ &second.table).negated_if(negate) & &first.care()).ones().next()?;
    let input = terminals
        .iter()
        .enumerate()
        .map(|(var, name)| format!("{name} = {}", row >> var & 1))
        .join(", ");
    let place = if input.is_empty() { String::new() } else { format!("at {input} ") };
    Some(format!(
        "{place}the first gives {} and the second {}",
        u8::from(first.table.get(row)),
        u8::from(second.table.get(row))
    ))
}

fn reason(
    first: &Function,
    from: &Canonical,
    second: &Function,
    to: &Canonical,
    relation: Relation,
) -> String {
    if relation <= Relation::Output {
        let inputs = [false, true].into_iter().take(1 + usize::from(relation == Relation::Output));
        let found: Option<Vec<_>> =
            inputs.map(|negate| difference(first, second, negate)).collect();
        return found.map_or_else(
            || "they depend on different terminals".to_owned(),
            |found| found.join(", yet "),
        );
    }
    let kinds = [
        (Kind::Seed(Side::F), "seeds f"),
        (Kind::Seed(Side::G), "seeds g"),
        (Kind::Variable, "variables"),
    ];
    for (kind, name) in kinds {
        let [a, b] = [from, to].map(|form| {
            form.inputs[..form.key.table.vars()].iter().filter(|input| input.kind() == kind).count()
        });
        if a != b {
            return format!("the number of live {name} is {a} in the first and {b} in the second");
        }
    }
    format!("their canonical truth tables are {} and {}", from.key.table, to.key.table)
}

pub(crate) fn compare_functions(
    first: &Function,
    second: &Function,
    relation: Relation,
) -> Result<Comparison> {
    let universe = symmetry::block_universe([first, second]);
    // The finest relation that holds gives the plainest transformation.
    for finer in Relation::ALL.into_iter().filter(|&finer| finer < relation) {
        if let (Ok(from), Ok(to)) =
            (exact_canonical(first, finer, &universe), exact_canonical(second, finer, &universe))
            && from.key == to.key
        {
            return transformation(first, &from, second, &to).map(Comparison::Equivalent);
        }
    }
    let (from, to) = (
        exact_canonical(first, relation, &universe)?,
        exact_canonical(second, relation, &universe)?,
    );
    if from.key != to.key && (first.has_unknown_rows() || second.has_unknown_rows()) {
        return Ok(Comparison::Undecided);
    }
    if from.key != to.key {
        return Ok(Comparison::Different(reason(first, &from, second, &to, relation)));
    }
    transformation(first, &from, second, &to).map(Comparison::Equivalent)
}

/// Decides whether two trees are equivalent. A transformation is checked before it is returned.
///
/// # Errors
/// As [`classify`](crate::classify).
pub fn compare(first: &Expr, second: &Expr, relation: Relation) -> Result<Comparison> {
    compare_functions(&Function::of(first)?, &Function::of(second)?, relation)
}
