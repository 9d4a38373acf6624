//! The canonical form of a function under any relation, with the way to it.

use itertools::Itertools;
use smallvec::SmallVec;

use super::{Relation, affine, npn, symmetry};
use crate::boolean::{TruthTable, bits};
use crate::error::{Result, bail};
use crate::expr::{Function, Kind, Side, Terminal};

/// The most terminals that `perm` and `npn` move one by one.
pub(super) const MAX_MOVABLE: usize = 8;
const MAX_BLOCK_TERMINALS: usize = 16;
const MAX_WHOLE_SEEDS: usize = 4;

pub(super) type Columns = SmallVec<[usize; 8]>;

/// What a search returns: `table` is start number `start` under `TruthTable::substitute`.
pub(super) struct Choice {
    pub table: TruthTable,
    pub start: usize,
    pub columns: Columns,
    pub offset: usize,
}

/// Equal for two functions exactly if they are equivalent.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key {
    /// The inputs' names where they matter, and else their kinds.
    names: Vec<Terminal>,
    kinds: SmallVec<[Kind; 8]>,
    pub table: TruthTable,
}

/// The key's table at `z` is `negated` XOR the function at `offset ^ columns[i] ^ ..`, over the
/// set bits of `z`. The columns are invertible; those beyond the key's inputs are dead.
pub(super) struct Canonical {
    pub key: Key,
    pub inputs: Vec<Terminal>,
    pub columns: Columns,
    pub offset: usize,
    pub negated: bool,
}

/// The function over the terminals that the symmetries need.
fn widened(function: &Function, universe: &[Terminal]) -> Result<Function> {
    let other_halves = function.terminals.iter().filter_map(|terminal| match *terminal {
        Terminal::Half(seed, value) => Some(Terminal::Half(seed, !value)),
        _ => None,
    });
    let has_blocks = function.terminals.iter().any(|terminal| terminal.kind() == Kind::Block);
    let added = other_halves.chain(universe.iter().filter(|_| has_blocks).cloned()).collect_vec();
    if added.is_empty() {
        return Ok(function.clone());
    }
    let terminals =
        added.into_iter().chain(function.terminals.iter().cloned()).sorted().dedup().collect_vec();
    if terminals.len() > MAX_BLOCK_TERMINALS {
        bail!(
            "comparing these trees takes {} terminals with their images, past the limit of {MAX_BLOCK_TERMINALS}",
            terminals.len()
        );
    }
    Ok(function.over(&terminals))
}

fn group(terminal: &Terminal) -> Option<u8> {
    match terminal.kind() {
        Kind::Seed(Side::F) => Some(0),
        Kind::Seed(Side::G) => Some(1),
        Kind::Variable => Some(2),
        Kind::Half | Kind::Block => None,
    }
}

fn check_limits(terminals: &[Terminal], relation: Relation) -> Result<()> {
    let movable = terminals.iter().filter_map(group).count();
    let variables = terminals.iter().filter(|terminal| terminal.kind() == Kind::Variable).count();
    let seeds = terminals.len() - variables;
    if relation == Relation::Affine
        && variables > 0
        && (variables > affine::MAX_VARIABLES || seeds > affine::MAX_SEEDS)
    {
        bail!(
            "{seeds} live seed terminals and {variables} variables are past the limit of {} and {} for `affine`; try --relation npn",
            affine::MAX_SEEDS,
            affine::MAX_VARIABLES
        );
    }
    if movable > MAX_MOVABLE || (movable > 0 && terminals.len() > npn::MAX_INPUTS) {
        bail!(
            "{} live terminals are past the limit of {MAX_MOVABLE} for `{relation}`; try --relation exact or output",
            terminals.len()
        );
    }
    if movable < terminals.len()
        && terminals.iter().filter_map(Terminal::seed).unique().count() > MAX_WHOLE_SEEDS
    {
        bail!(
            "this encoding has a limit of {MAX_WHOLE_SEEDS} seeds for `{relation}`; try --relation exact or output"
        );
    }
    Ok(())
}

/// `function` has live terminals only; `universe` is that of all functions to compare it with.
pub(super) fn exact_canonical(
    function: &Function,
    relation: Relation,
    universe: &[Terminal],
) -> Result<Canonical> {
    let Function { terminals, table } = widened(function, universe)?;
    let moves = relation >= Relation::Perm;
    if moves {
        check_limits(&terminals, relation)?;
    }
    let groups: SmallVec<[_; 8]> = terminals.iter().map(group).collect();
    let seeds = terminals.iter().take_while(|terminal| terminal.kind() != Kind::Variable).count();
    let is_affine = relation == Relation::Affine && seeds < terminals.len();
    let identity = || (0..terminals.len()).map(|var| 1 << var);

    // What the searches do not cover is tried in full, each case as one start.
    let outer = (moves && (is_affine || groups.contains(&None))).then(|| {
        symmetry::substitutions(
            &terminals,
            |terminal| is_affine || group(terminal).is_none(),
            relation >= Relation::Npn,
        )
    });
    let mut starts = match &outer {
        Some(outer) => {
            outer.iter().map(|(columns, offset)| table.substitute(columns, *offset)).collect()
        }
        None => vec![table],
    };
    let cases = starts.len();
    if relation >= Relation::Output {
        let care = crate::expr::block::possible_rows(&terminals);
        (0..cases).for_each(|start| starts.push(&starts[start] ^ &care));
    }
    let Choice { table, start, mut columns, mut offset } = if is_affine {
        affine::exact_canonical(&starts, seeds)
    } else if moves && groups.iter().any(Option::is_some) {
        npn::exact_canonical(&starts, &groups, relation >= Relation::Npn)
    } else {
        let start = starts.iter().position_min().unwrap_or(0);
        Choice { table: starts.swap_remove(start), start, columns: identity().collect(), offset: 0 }
    };
    if let Some((outer_columns, outer_offset)) = outer.as_ref().map(|outer| &outer[start % cases]) {
        let through =
            |vector: usize| bits(vector as u64).fold(0, |sum, var| sum ^ outer_columns[var]);
        columns.iter_mut().for_each(|column| *column = through(*column));
        offset = through(offset) ^ outer_offset;
    }
    let names = terminals
        .iter()
        .filter(|terminal| !moves || terminal.kind() == Kind::Block)
        .cloned()
        .collect();
    let kinds = terminals[..table.vars()].iter().map(Terminal::kind).collect();
    Ok(Canonical {
        key: Key { names, kinds, table },
        inputs: terminals,
        columns,
        offset,
        negated: start >= cases,
    })
}
