//! Changes that move several terminals at once.
//!
//! In the inner and block encodings, one seed is read by several terminals, which must be renamed
//! and negated together. The blocks x and y can trade places too.

use itertools::{Itertools, iproduct};

use crate::boolean::linear::{AffineMap, Columns};
use crate::expr::block::Bit;
use crate::expr::{Function, Kind, Seed, Terminal};

/// The terminal as it reads `seed` instead of its own.
fn reading(terminal: &Terminal, seed: Seed) -> Terminal {
    match terminal {
        Terminal::Seed(_) => Terminal::Seed(seed),
        Terminal::Half(_, value) => Terminal::Half(seed.index, *value),
        Terminal::Block(bit) => match &**bit {
            Bit::Seed(_, vector) => Terminal::Block(Bit::Seed(seed.index, vector.clone()).into()),
            Bit::Dot(..) | Bit::IsZero(_) | Bit::Parity(_) | Bit::Compare(..) => terminal.clone(),
        },
        Terminal::Variable(_) => terminal.clone(),
    }
}

fn with_blocks_swapped(terminal: &Terminal) -> Terminal {
    if let Terminal::Block(bit) = terminal {
        Terminal::Block(bit.swapped().into())
    } else {
        terminal.clone()
    }
}

/// The block terminals that the functions name, with their images under every change. Block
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

/// Some terminals, and the seeds that move among them.
struct Moving<'a> {
    terminals: &'a [Terminal],
    seeds: Vec<Seed>,
    /// For each terminal, the position in `seeds` of the seed that it moves with.
    owners: Vec<Option<usize>>,
}

impl Moving<'_> {
    /// Where each terminal goes; `None` if some image is not among the terminals.
    fn arrangement(&self, order: &[Seed], swap_blocks: bool) -> Option<Columns> {
        let columns = self.terminals.iter().zip(&self.owners).map(|(terminal, owner)| {
            let image = owner.map_or_else(|| terminal.clone(), |at| reading(terminal, order[at]));
            let image = if swap_blocks { with_blocks_swapped(&image) } else { image };
            self.terminals.binary_search(&image).ok().map(|position| 1 << position)
        });
        columns.collect()
    }

    /// The mask of the terminals that read the seeds in the mask `negated`.
    fn readers(&self, negated: usize) -> usize {
        let readers =
            self.owners.iter().positions(|owner| owner.is_some_and(|at| negated >> at & 1 == 1));
        readers.map(|position| 1 << position).sum()
    }
}

/// Every way to permute the seeds of the terminals that `moves` selects, negate them if asked, and
/// exchange the blocks. The identity comes first.
pub(super) fn changes(
    terminals: &[Terminal],
    moves: impl Fn(&Terminal) -> bool,
    negate: bool,
) -> Vec<AffineMap> {
    let read = terminals.iter().map(|each| each.seed().filter(|_| moves(each))).collect_vec();
    let seeds = read.iter().flatten().copied().unique().collect_vec();
    let owners = read.iter().map(|own| seeds.iter().position(|&seed| Some(seed) == *own)).collect();
    let moving = Moving { terminals, seeds, owners };

    let seeds = &moving.seeds;
    let orders = seeds.iter().copied().permutations(seeds.len());
    let orders =
        orders.filter(|order| order.iter().zip(seeds).all(|(new, old)| new.side == old.side));
    let has_blocks = terminals.iter().any(|terminal| terminal.kind() == Kind::Block);
    let swaps: &[bool] = if has_blocks { &[false, true] } else { &[false] };
    let arrangements =
        iproduct!(orders, swaps).filter_map(|(order, &swap)| moving.arrangement(&order, swap));
    let negations = if negate { 1 << seeds.len() } else { 1 };
    let offsets = (0..negations).map(|negated| moving.readers(negated)).collect_vec();
    iproduct!(arrangements, offsets)
        .map(|(columns, offset)| AffineMap { columns, offset })
        .collect()
}
