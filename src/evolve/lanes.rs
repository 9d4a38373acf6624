//! Evaluates all nodes of a small tree at once, one node in each byte lane.
//!
//! In every round each node fetches its operands by a shuffle, so after as many rounds as the tree
//! is deep the root is right. A pass yields one byte of the truth table. This pays only where a
//! shuffle over 128 bytes is one instruction, which means AVX-512.

use fearless_simd::{prelude::*, u8x64};

use super::genome::{Alphabet, CHUNK, Genome};
use crate::expr::Op;
use crate::expr::word::{Masks, WordForm};

const MAX_NODES: usize = 128;

/// One byte for each node, in two vectors.
type Bytes<S> = [u8x64<S>; 2];

/// What a small tree computes, and what it names.
pub(super) struct Evaluated {
    pub table: u64,
    /// A mask of the calls and leaves among its symbols.
    pub symbols: u64,
}

pub(super) struct Lanes {
    /// For each byte of the table, the five [`Masks`] by symbol.
    masks: Vec<[[u8; 64]; 5]>,
    symbols: usize,
    rounds: usize,
}

/// The byte at the position in each lane of `from`.
#[inline(always)]
fn pick<S: Simd>([low, high]: Bytes<S>, from: u8x64<S>) -> u8x64<S> {
    low.concat_swizzle_dyn(high, from & (MAX_NODES - 1) as u8)
}

#[inline(always)]
fn load<S: Simd>(simd: S, bytes: &[u8; MAX_NODES]) -> Bytes<S> {
    [u8x64::from_slice(simd, &bytes[..64]), u8x64::from_slice(simd, &bytes[64..])]
}

/// The positions just after the subtrees at `starts`.
#[inline(always)]
fn after<S: Simd>(starts: Bytes<S>, sizes: Bytes<S>) -> Bytes<S> {
    [starts[0] + pick(sizes, starts[0]), starts[1] + pick(sizes, starts[1])]
}

/// A tree, spread over the lanes.
struct Spread<S: Simd> {
    symbols: Bytes<S>,
    /// The positions of each node's three operands; those beyond its arity are of no account.
    operands: [Bytes<S>; 3],
}

impl<S: Simd> Spread<S> {
    #[inline(always)]
    fn of(simd: S, tree: &Genome) -> Self {
        let mut symbols = [0; MAX_NODES];
        let mut sizes = [0; MAX_NODES];
        for at in (0..MAX_NODES).step_by(CHUNK) {
            // Past the end any genes will do, since no node of the tree reads them.
            let chunk = tree.chunk(at.min(tree.len()));
            for lane in 0..CHUNK {
                symbols[at + lane] = chunk[lane].symbol() as u8;
                sizes[at + lane] = chunk[lane].size() as u8;
            }
        }
        let sizes = load(simd, &sizes);
        let first = load(simd, &std::array::from_fn(|at| at as u8 + 1));
        let second = after(first, sizes);
        Self { symbols: load(simd, &symbols), operands: [first, second, after(second, sizes)] }
    }

    /// One byte of the root's table.
    #[inline(always)]
    fn byte(&self, simd: S, by_symbol: &[[u8; 64]; 5], rounds: usize) -> u8 {
        let mut masks = [[self.symbols[0]; 5]; 2];
        for (masks, symbols) in masks.iter_mut().zip(self.symbols) {
            for (mask, by_symbol) in masks.iter_mut().zip(by_symbol) {
                *mask = u8x64::load_array(simd, *by_symbol).swizzle_dyn(symbols);
            }
        }
        let masks = [Masks::from_array(masks[0]), Masks::from_array(masks[1])];
        let [first, second, third] = self.operands;
        let mut values = [masks[0].constant, masks[1].constant];
        for _ in 0..rounds {
            let before = values;
            for half in 0..2 {
                let a = pick(before, first[half]);
                let b = pick(before, second[half]);
                values[half] = masks[half].apply(a, b, pick(before, third[half]));
            }
        }
        values[0][0]
    }

    /// Whether one of the first `len` nodes is this symbol.
    #[inline(always)]
    fn has(&self, symbol: u8, len: usize) -> bool {
        let low = self.symbols[0].simd_eq(symbol).to_bitmask();
        let high = self.symbols[1].simd_eq(symbol).to_bitmask();
        (u128::from(high) << 64 | u128::from(low)) & u128::MAX >> (MAX_NODES - len) != 0
    }
}

/// One byte of each mask, by symbol.
fn byte_of_masks(forms: &[WordForm; 64], byte: usize) -> [[u8; 64]; 5] {
    std::array::from_fn(|mask| forms.map(|form| form.masks.to_array()[mask].to_le_bytes()[byte]))
}

impl Lanes {
    /// For at most six terminals.
    pub(super) fn new(alphabet: &Alphabet, forms: &[WordForm; 64], max_depth: usize) -> Self {
        let bytes = 1 << alphabet.terminals.len().saturating_sub(3);
        Self {
            masks: (0..bytes).map(|byte| byte_of_masks(forms, byte)).collect(),
            symbols: alphabet.nodes.len(),
            rounds: max_depth,
        }
    }

    /// `None` for a tree too large.
    #[inline(always)]
    pub(super) fn evaluate<S: Simd>(&self, simd: S, tree: &Genome) -> Option<Evaluated> {
        if tree.len() > MAX_NODES {
            return None;
        }
        let spread = Spread::of(simd, tree);
        let mut result = Evaluated { table: 0, symbols: 0 };
        for (byte, by_symbol) in self.masks.iter().enumerate() {
            result.table |= u64::from(spread.byte(simd, by_symbol, self.rounds)) << (8 * byte);
        }
        for symbol in Op::ALL.len()..self.symbols {
            result.symbols |= u64::from(spread.has(symbol as u8, tree.len())) << symbol;
        }
        Some(result)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::boolean::{TruthTable, kernel};
    use crate::construct::Encoding;
    use crate::evolve::engine::Breeder;
    use crate::evolve::variation::TreeBreeder;
    use crate::expr::machine;
    use crate::random::Rng;

    #[test]
    fn lanes_give_the_plain_table_and_the_named_symbols() {
        let mut tree = Genome::default();
        let mut rng = Rng::for_test(26);
        for (encoding, seeds, extra_vars) in [
            (Encoding::External, 1, 1),
            (Encoding::External, 2, 2),
            (Encoding::External, 4, 2),
            (Encoding::Inner, 1, 2),
        ] {
            let alphabet = Alphabet::new(encoding.terminals(seeds, 0, extra_vars));
            let vars = alphabet.terminals.len();
            for round in 0..600 {
                let lanes = Lanes::new(&alphabet, &alphabet.table(WordForm::of_any), 1 + round % 7);
                TreeBreeder::new(&alphabet, lanes.rounds).random(&mut tree, &mut rng);
                let nodes = alphabet.decode(&tree);
                let named =
                    tree.genes().iter().fold(0, |named, gene| named | 1 << gene.symbol()) >> 7;
                let found =
                    fearless_simd::dispatch!(kernel::level(), simd => lanes.evaluate(simd, &tree));
                let expected =
                    (tree.len() <= MAX_NODES).then(|| (machine::table_of(&nodes, vars), named));
                assert_eq!(
                    found.map(|found| (
                        TruthTable::from_words(vars, &[found.table]),
                        found.symbols >> 7
                    )),
                    expected
                );
            }
        }
    }
}
