//! The canonical form of a function under any relation, with the way to it.

use itertools::Itertools;
use smallvec::SmallVec;

use super::choice::Choice;
use super::relation::Relation;
use super::{affine, npn, whole_seeds};
use crate::boolean::TruthTable;
use crate::boolean::linear::AffineMap;
use crate::error::{Result, bail};
use crate::expr::possible::possible_rows;
use crate::expr::{Function, Kind, Terminal};
use crate::message::{Message, message, setting};

const MAX_BLOCK_TERMINALS: usize = 16;
const MAX_WHOLE_SEEDS: usize = 4;

/// Equal for two functions exactly if they are equivalent.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key {
    /// The inputs' names where they matter, and else their kinds.
    names: Vec<Terminal>,
    kinds: SmallVec<[Kind; 8]>,
    pub table: TruthTable,
}

/// The key's table at `z` is `negated` XOR the function at `map(z)`.
pub(super) struct Canonical {
    pub key: Key,
    /// The terminals that the function is taken over.
    pub inputs: Vec<Terminal>,
    /// It is invertible; its columns beyond the key's inputs are dead directions.
    pub map: AffineMap,
    pub negated: bool,
}

/// The function over all terminals that its own can be turned into.
fn widened(function: &Function, universe: &[Terminal]) -> Result<Function> {
    let other_halves = function.terminals.iter().filter_map(|terminal| {
        let Terminal::Half(seed, value) = *terminal else { return None };
        Some(Terminal::Half(seed, !value))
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
            Limit,
            "comparing these trees takes {} terminals with their images, past the limit of \
             {MAX_BLOCK_TERMINALS}",
            terminals.len()
        );
    }
    Ok(function.over(&terminals))
}

/// The terminal's kind, if it can be renamed by itself.
fn movable_kind(terminal: &Terminal) -> Option<Kind> {
    match terminal.kind() {
        kind @ (Kind::Seed(_) | Kind::Variable) => Some(kind),
        Kind::Half | Kind::Block => None,
    }
}

fn try_instead(relations: &str) -> Message {
    message!("; try ", setting("relation").to(relations))
}

fn check_limits(terminals: &[Terminal], relation: Relation) -> Result<()> {
    let count = terminals.len();
    let movable = terminals.iter().filter_map(movable_kind).count();
    let variables = terminals.iter().filter(|terminal| terminal.is_variable()).count();
    let seeds = count - variables;
    if relation == Relation::Affine
        && variables > 0
        && (variables > affine::MAX_VARIABLES || seeds > affine::MAX_SEEDS)
    {
        let fault = format!(
            "{seeds} live seed terminals and {variables} variables are past the limit of {} and \
             {} for `affine`",
            affine::MAX_SEEDS,
            affine::MAX_VARIABLES
        );
        bail!(Limit, [fault, try_instead("npn")]);
    }
    if movable > npn::MAX_MOVABLE || (movable > 0 && count > npn::MAX_INPUTS) {
        let limit = npn::MAX_MOVABLE;
        let fault =
            format!("{count} live terminals are past the limit of {limit} for `{relation}`");
        bail!(Limit, [fault, try_instead("exact or output")]);
    }
    let whole_seeds = terminals.iter().filter_map(Terminal::seed).unique();
    if movable < count && whole_seeds.count() > MAX_WHOLE_SEEDS {
        let fault =
            format!("this encoding has a limit of {MAX_WHOLE_SEEDS} seeds for `{relation}`");
        bail!(Limit, [fault, try_instead("exact or output")]);
    }
    Ok(())
}

/// Whether variables are to be mixed, and not just renamed.
fn is_affine(terminals: &[Terminal], relation: Relation) -> bool {
    relation == Relation::Affine && terminals.iter().any(Terminal::is_variable)
}

/// The changes that the searches do not cover, and which are therefore all tried.
fn outer_changes(terminals: &[Terminal], relation: Relation) -> Option<Vec<AffineMap>> {
    let is_affine = is_affine(terminals, relation);
    let has_tied = terminals.iter().any(|terminal| movable_kind(terminal).is_none());
    (relation.permutes() && (is_affine || has_tied)).then(|| {
        whole_seeds::changes(
            terminals,
            |terminal| is_affine || movable_kind(terminal).is_none(),
            relation.negates_inputs(),
        )
    })
}

/// The least table that the search for this relation reaches from any of the starts.
fn search(mut starts: Vec<TruthTable>, terminals: &[Terminal], relation: Relation) -> Choice {
    let kinds: SmallVec<[_; 8]> = terminals.iter().map(movable_kind).collect();
    if is_affine(terminals, relation) {
        let seeds = terminals.iter().take_while(|terminal| !terminal.is_variable()).count();
        affine::exact_canonical(&starts, seeds)
    } else if relation.permutes() && kinds.iter().any(Option::is_some) {
        npn::exact_canonical(&starts, &kinds, relation.negates_inputs())
    } else {
        let start = starts.iter().position_min().unwrap_or(0);
        Choice {
            table: starts.swap_remove(start),
            start,
            map: AffineMap::identity(terminals.len()),
        }
    }
}

/// `function` has live terminals only; `universe` is that of all functions to compare it with.
pub(super) fn exact_canonical(
    function: &Function,
    relation: Relation,
    universe: &[Terminal],
) -> Result<Canonical> {
    let Function { terminals, table } = widened(function, universe)?;
    if relation.permutes() {
        check_limits(&terminals, relation)?;
    }
    // One start for each outer change, and then all of those again with the output negated.
    let outer = outer_changes(&terminals, relation);
    let mut starts = match &outer {
        Some(changes) => changes.iter().map(|change| table.after(change)).collect(),
        None => vec![table],
    };
    let cases = starts.len();
    if relation.negates_output() {
        let care = possible_rows(&terminals);
        (0..cases).for_each(|start| starts.push(&starts[start] ^ &care));
    }
    let Choice { table, start, mut map } = search(starts, &terminals, relation);
    if let Some(changes) = outer {
        map = changes[start % cases].after(&map);
    }
    let named = terminals.iter().filter(|each| !relation.permutes() || each.kind() == Kind::Block);
    let kinds = terminals[..table.vars()].iter().map(Terminal::kind).collect();
    let key = Key { names: named.cloned().collect(), kinds, table };
    Ok(Canonical { key, inputs: terminals, map, negated: start >= cases })
}
