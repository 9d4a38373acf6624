//! Evaluates all nodes of a small tree at once, one node in each byte lane.
//!
//! In every round each node fetches its operands by a shuffle, so after as many rounds as the tree
//! is deep the root is right. A pass yields one byte of the truth table. This pays only where a
//! shuffle over 128 bytes is one instruction, which means AVX-512.

use fearless_simd::{prelude::*, u8x64};

use super::genome::{Alphabet, CHUNK, Genome};
use crate::expr::Op;
use crate::expr::word::WordForm;

const MAX_NODES: usize = 128;

/// One byte for each node, in two vectors.
type Bytes<S> = [u8x64<S>; 2];

pub(super) struct Lanes {
    /// For each byte of the table, the five masks of [`WordForm`] by symbol.
    masks: Vec<[[u8; 64]; 5]>,
    symbols: usize,
    rounds: usize,
}

#[inline(always)]
fn pick<S: Simd>([low, high]: Bytes<S>, from: u8x64<S>) -> u8x64<S> {
    low.concat_swizzle_dyn(high, from & (MAX_NODES - 1) as u8)
}

impl Lanes {
    /// For at most six terminals.
    pub(super) fn new(alphabet: &Alphabet, forms: &[WordForm; 64], max_depth: usize) -> Self {
        let masks_of = |byte: usize| {
            std::array::from_fn(|mask| forms.map(|form| form.masks[mask].to_le_bytes()[byte]))
        };
        Self {
            masks: (0..1 << alphabet.terminals.len().saturating_sub(3)).map(masks_of).collect(),
            symbols: alphabet.nodes.len(),
            rounds: max_depth,
        }
    }

    /// The tree's table, and a mask of its calls and leaves; `None` for a tree too large.
    #[inline(always)]
    pub(super) fn evaluate<S: Simd>(&self, simd: S, tree: &Genome) -> Option<(u64, u64)> {
        if tree.len() > MAX_NODES {
            return None;
        }
        let (mut symbols, mut sizes) = ([0; MAX_NODES], [0; MAX_NODES]);
        for at in (0..MAX_NODES).step_by(CHUNK) {
            // Past the end any genes will do, since no node of the tree reads them.
            let chunk = tree.chunk(at.min(tree.len()));
            for lane in 0..CHUNK {
                (symbols[at + lane], sizes[at + lane]) =
                    (chunk[lane].symbol() as u8, chunk[lane].size() as u8);
            }
        }
        let load = |bytes: &[u8; MAX_NODES]| {
            [u8x64::from_slice(simd, &bytes[..64]), u8x64::from_slice(simd, &bytes[64..])]
        };
        let (symbols, sizes) = (load(&symbols), load(&sizes));
        let first = load(&std::array::from_fn(|at| at as u8 + 1));
        let second = [first[0] + pick(sizes, first[0]), first[1] + pick(sizes, first[1])];
        let third = [second[0] + pick(sizes, second[0]), second[1] + pick(sizes, second[1])];

        let mut table = 0;
        for (byte, by_symbol) in self.masks.iter().enumerate() {
            let mut masks = [[symbols[0]; 5]; 2];
            for (masks, symbols) in masks.iter_mut().zip(symbols) {
                for (mask, by_symbol) in masks.iter_mut().zip(by_symbol) {
                    *mask = u8x64::load_array(simd, *by_symbol).swizzle_dyn(symbols);
                }
            }
            let mut values = [masks[0][2], masks[1][2]];
            for _ in 0..self.rounds {
                let before = values;
                for (half, [m0, m1, m2, m3, m4]) in masks.into_iter().enumerate() {
                    let (a, b, c) = (
                        pick(before, first[half]),
                        pick(before, second[half]),
                        pick(before, third[half]) & m1,
                    );
                    values[half] = (b & m0) ^ c ^ m2 ^ (a & ((b & m3) ^ c ^ m4));
                }
            }
            table |= u64::from(values[0][0]) << (8 * byte);
        }
        let (within, mut named) = (u128::MAX >> (MAX_NODES - tree.len()), 0);
        for symbol in Op::ALL.len()..self.symbols {
            let (low, high) = (
                symbols[0].simd_eq(symbol as u8).to_bitmask(),
                symbols[1].simd_eq(symbol as u8).to_bitmask(),
            );
            named |= u64::from((u128::from(high) << 64 | u128::from(low)) & within != 0) << symbol;
        }
        Some((table, named))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::boolean::{TruthTable, kernel};
    use crate::construct::Encoding;
    use crate::evolve::engine::Breeder;
    use crate::evolve::variation::TreeBreeder;
    use crate::expr::Node;
    use crate::random::Rng;

    #[test]
    fn lanes_give_the_plain_table_and_the_named_symbols() {
        let (mut tree, mut rng) = (Genome::default(), Rng::for_test(26));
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
                    (tree.len() <= MAX_NODES).then(|| (Node::table(&nodes, vars), named));
                assert_eq!(
                    found.map(|(word, named)| (TruthTable::from_words(vars, &[word]), named >> 7)),
                    expected
                );
            }
        }
    }
}
