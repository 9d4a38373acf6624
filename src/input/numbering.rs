//! Turns a formula into a function, by deciding which variable each of its names is.

use itertools::Itertools;

use super::reader::Reader;
use crate::boolean::{MAX_VARS, TruthTable, word_count};
use crate::error::{Result, bail};
use crate::expr::{MAX_NODES, Terminal, Tree};
use crate::message::{message, setting};

/// Where a formula's terminals go among the function's variables.
struct Placement {
    places: Vec<usize>,
    /// The function's size, unless the user gives a larger one.
    vars: usize,
}

/// A circuit's inputs are the variables, in their order.
fn by_inputs(terminals: &[Terminal], inputs: &[Terminal]) -> Result<Placement> {
    let places = terminals.iter().map(|own| inputs.iter().position(|input| input == own));
    let Some(places) = places.collect() else {
        bail!(Input, "a seed has only one of its halves among the inputs");
    };
    Ok(Placement { places, vars: inputs.len() })
}

/// The terminals' numbers, if they are variables of one stem and all below `limit`.
fn numbers(terminals: &[Terminal], limit: usize) -> Option<Vec<usize>> {
    let names: Vec<_> = terminals.iter().map(Terminal::numbered).collect::<Option<_>>()?;
    let fit = names.iter().map(|name| name.stem).all_equal()
        && names.iter().all(|name| name.number < limit);
    fit.then(|| names.iter().map(|name| name.number).collect())
}

/// Names such as `x0, x2` are the variables of those numbers; others take the variables in order.
fn by_names(tree: &Tree, given_vars: Option<usize>, reader: &mut Reader) -> Placement {
    let terminals = tree.expr.terminals();
    let source = &tree.source;
    let places = numbers(terminals, given_vars.unwrap_or(MAX_VARS)).unwrap_or_else(|| {
        reader.note(format!("{source}: x0, x1, .. stand for {}", terminals.iter().join(", ")));
        (0..terminals.len()).collect()
    });
    let vars = places.last().map_or(0, |last| last + 1);
    let named = places.len();
    if given_vars.is_none() && vars > named {
        reader.note(message!(
            format!("{source}: variables count from 0, so this function has {vars}; "),
            format!("for only the {named} that it names, add "),
            setting("vars").to(named)
        ));
    }
    Placement { places, vars }
}

/// A tree as a function.
pub(super) fn table_of(
    tree: &Tree,
    given_vars: Option<usize>,
    reader: &mut Reader,
) -> Result<TruthTable> {
    let table = tree.expr.truth_table()?;
    let placement = match &tree.ports {
        Some(ports) => by_inputs(tree.expr.terminals(), &ports.inputs)?,
        None => by_names(tree, given_vars, reader),
    };
    let vars = given_vars.unwrap_or(placement.vars);
    if vars < placement.vars {
        bail!(Input, "this function has {} variables, not {vars}", placement.vars);
    }
    Ok(table.spread(vars, &placement.places))
}

/// A product such as `x0*x3`, or `1`, as the mask of its variables.
fn monomial(term: &str) -> Option<usize> {
    let mut mask = 0;
    for factor in term.split('*').map(str::trim).filter(|&factor| factor != "1") {
        let var: usize = factor.strip_prefix('x')?.parse().ok()?;
        mask |= (var < MAX_VARS).then(|| 1 << var)?;
    }
    Some(mask)
}

/// An ANF over `x0, x1, ..` that is too long to be a tree.
pub(super) fn long_anf(code: &str, given_vars: Option<usize>) -> Option<TruthTable> {
    if code.len() < MAX_NODES {
        return None;
    }
    let monomials: Vec<usize> = code.split('+').map(monomial).collect::<Option<_>>()?;
    let needed = monomials.iter().max()?.checked_ilog2().map_or(0, |top| top as usize + 1);
    let vars = Some(given_vars.unwrap_or(needed)).filter(|&vars| vars >= needed)?;
    let mut coefficients = vec![0; word_count(vars)];
    for monomial in monomials {
        coefficients[monomial / 64] ^= 1 << (monomial % 64);
    }
    Some(TruthTable::from_words(vars, &coefficients).mobius())
}
