//! Symmetries that move whole seeds, and so several terminals at once, or exchange the blocks.

use itertools::{Itertools, iproduct};

use crate::expr::block::Bit;
use crate::expr::{Function, Kind, Seed, Terminal};

/// The terminal as it reads `seed` instead of its own.
pub(super) fn reading(terminal: &Terminal, seed: Seed) -> Terminal {
    match terminal {
        Terminal::Seed(_) => Terminal::Seed(seed),
        Terminal::Half(_, value) => Terminal::Half(seed.index, *value),
        Terminal::Block(bit) => match &**bit {
            Bit::Seed(_, vector) => Terminal::Block(Bit::Seed(seed.index, vector.clone()).into()),
            _ => terminal.clone(),
        },
        Terminal::Variable(_) => terminal.clone(),
    }
}

fn with_blocks_swapped(terminal: &Terminal) -> Terminal {
    match terminal {
        Terminal::Block(bit) => Terminal::Block(bit.swapped().into()),
        other => other.clone(),
    }
}

/// The block terminals that the functions name, with their images under every symmetry. Block
/// terminals overlap in meaning, so tables compare only over one common list.
pub(super) fn block_universe<'a>(
    functions: impl IntoIterator<Item = &'a Function>,
) -> Vec<Terminal> {
    let named = functions
        .into_iter()
        .flat_map(|function| &function.terminals)
        .filter(|terminal| terminal.kind() == Kind::Block)
        .unique()
        .collect_vec();
    let seeds = named.iter().filter_map(|terminal| terminal.seed()).unique().collect_vec();
    let renamed = iproduct!(&named, &seeds).map(|(terminal, &seed)| reading(terminal, seed));
    let all = renamed.chain(named.iter().map(|&terminal| terminal.clone()));
    all.flat_map(|terminal| [with_blocks_swapped(&terminal), terminal]).sorted().dedup().collect()
}

/// Every way to permute the seeds that `moves` selects, negate them if asked, and exchange the
/// blocks, as the columns and offset of a substitution. The identity comes first.
pub(super) fn substitutions(
    terminals: &[Terminal],
    moves: impl Fn(&Terminal) -> bool,
    negate: bool,
) -> Vec<(Vec<usize>, usize)> {
    let seed_of = |terminal: &Terminal| terminal.seed().filter(|_| moves(terminal));
    let seeds = terminals.iter().filter_map(seed_of).unique().collect_vec();
    let number =
        |terminal: &Terminal| seeds.iter().position(|&seed| Some(seed) == seed_of(terminal));
    let orders = seeds
        .iter()
        .permutations(seeds.len())
        .filter(|order| order.iter().zip(&seeds).all(|(new, old)| new.side == old.side));
    let swaps = 0..=usize::from(terminals.iter().any(|terminal| terminal.kind() == Kind::Block));
    let arrangements = orders.cartesian_product(swaps).filter_map(|(order, swap)| {
        let column = |terminal: &Terminal| {
            let image = number(terminal)
                .map_or_else(|| terminal.clone(), |number| reading(terminal, *order[number]));
            let image = if swap == 1 { with_blocks_swapped(&image) } else { image };
            terminals.binary_search(&image).ok().map(|position| 1 << position)
        };
        terminals.iter().map(column).collect::<Option<Vec<usize>>>()
    });
    let offset = |negated: usize| {
        terminals
            .iter()
            .positions(|terminal| number(terminal).is_some_and(|number| negated >> number & 1 == 1))
            .map(|position| 1 << position)
            .sum()
    };
    let offsets = (0..if negate { 1 << seeds.len() } else { 1 }).map(offset).collect_vec();
    arrangements.cartesian_product(offsets).collect()
}
