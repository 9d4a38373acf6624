//! A tree's algebraic normal form, without its whole truth table.
//!
//! An evolved function is an XOR of subtrees over few variables each, and a child shares most of
//! them with its parents. So each is expanded on its own variables only, and remembered.

use std::ops::Range;

use fearless_simd::dispatch;
use rustc_hash::FxHashMap;

use crate::boolean::{anf, bits, kernel, word_count};
use crate::evolve::genome::{Alphabet, Gene, Genome};
use crate::expr::machine::{Inputs, Machine, Opcode};
use crate::expr::{Node, Op};

/// With more products than this in one summand, the truth table is the cheaper form.
const MAX_MONOMIALS: usize = 2048;
/// The memory is emptied when it holds this many summands or monomials.
const MAX_SUMMANDS: usize = 1 << 14;
const MAX_STORED: usize = 1 << 20;

/// A polynomial less its constant, which changes only the spectrum's sign. Products are masks of
/// variables.
#[derive(Default)]
pub(super) struct Polynomial {
    pub linear: u32,
    /// For each variable, those with which it forms a product of two.
    pub partners: [u32; 32],
    /// The products of three or more, ascending.
    pub higher: Vec<u32>,
}

/// Expands trees. A *summand* is a largest subtree under the XORs, XNORs and NOTs at the top.
pub(super) struct Expander {
    nodes: Box<[Node; 64]>,
    /// By number of variables.
    machines: Vec<Machine>,
    /// From a summand's symbols to its monomials in `stored`.
    known: FxHashMap<Box<[u8]>, Range<usize>>,
    stored: Vec<u32>,
    // Memory that is kept between trees.
    symbols: Vec<u8>,
    words: Vec<u64>,
    polynomial: Polynomial,
}

/// How many of the variables in `support` come before `var`.
#[inline(always)]
pub(super) fn rank(support: u32, var: usize) -> usize {
    (support & ((1 << var) - 1)).count_ones() as usize
}

/// Turns a table into its coefficients, and counts the monomials.
#[inline(always)]
fn count_monomials(words: &mut [u64], vars: usize) -> usize {
    anf::mobius(words, vars);
    words.iter().map(|word| word.count_ones() as usize).sum()
}

/// Moves bit `i` of `value` to the bit in `places[i]`.
#[inline(always)]
fn deposit(value: usize, places: &[u32; 32]) -> u32 {
    bits(value as u64).fold(0, |spread, bit| spread | places[bit % 32])
}

impl Expander {
    pub(super) fn new(alphabet: &Alphabet) -> Self {
        Self {
            nodes: alphabet.table(|node| node),
            machines: (0..=alphabet.terminals.len())
                .map(|vars| Machine::new(Inputs::Variables(vars)))
                .collect(),
            known: FxHashMap::default(),
            stored: Vec::new(),
            symbols: Vec::new(),
            words: Vec::new(),
            polynomial: Polynomial::default(),
        }
    }

    /// Stores the monomials of a summand, unless they are too many.
    fn store(&mut self, genes: &[Gene]) -> Option<Range<usize>> {
        let nodes = genes.iter().map(|gene| self.nodes[gene.symbol()]);
        let support =
            nodes.clone().filter_map(Node::leaf).fold(0u32, |support, var| support | 1 << var);
        let vars = support.count_ones() as usize;
        let opcodes = nodes.map(|node| Opcode::of(node.renumbered(|var| rank(support, var))));
        self.words.clear();
        self.words.extend(self.machines[vars].run(opcodes));
        self.words[0] &= u64::MAX >> 64usize.saturating_sub(1 << vars);
        let words = &mut self.words[..word_count(vars)];
        if dispatch!(kernel::level(), _ => count_monomials(words, vars)) > MAX_MONOMIALS {
            return None;
        }
        let mut places = [0; 32];
        places.iter_mut().zip(bits(support.into())).for_each(|(place, var)| *place = 1 << var);
        let start = self.stored.len();
        for (index, &word) in words.iter().enumerate().filter(|(_, word)| **word != 0) {
            let high = deposit(index << 6, &places);
            self.stored.extend(bits(word).map(|low| high | deposit(low, &places)));
        }
        Some(start..self.stored.len())
    }

    /// Adds the summand at these positions to the polynomial, unless it has too many monomials.
    fn add_summand(&mut self, genes: &[Gene], summand: Range<usize>) -> Option<()> {
        let monomials = match self.known.get(&self.symbols[summand.clone()]) {
            Some(range) => range.clone(),
            None => {
                let range = self.store(&genes[summand.clone()])?;
                self.known.insert(self.symbols[summand].into(), range.clone());
                range
            }
        };
        self.stored[monomials].iter().for_each(|&monomial| self.polynomial.add(monomial));
        Some(())
    }

    /// The tree's polynomial; `None` if its truth table is the cheaper form.
    pub(super) fn expand(&mut self, tree: &Genome) -> Option<&mut Polynomial> {
        if self.known.len() >= MAX_SUMMANDS || self.stored.len() >= MAX_STORED {
            self.known.clear();
            self.stored.clear();
        }
        let genes = tree.genes();
        self.symbols.clear();
        self.symbols.extend(genes.iter().map(|gene| gene.symbol() as u8));
        self.polynomial.linear = 0;
        self.polynomial.partners = [0; 32];
        self.polynomial.higher.clear();
        let mut at = 0;
        while let Some(gene) = genes.get(at) {
            match self.nodes[gene.symbol()] {
                Node::Op(Op::Xor | Op::Xnor | Op::Not) => at += 1,
                Node::Leaf(var) => {
                    self.polynomial.linear ^= 1 << var;
                    at += 1;
                }
                Node::Op(_) | Node::Const(_) | Node::Call(_) => {
                    self.add_summand(genes, at..at + gene.size())?;
                    at += gene.size();
                }
            }
        }
        self.polynomial.cancel_pairs();
        Some(&mut self.polynomial)
    }
}

impl Polynomial {
    #[inline(always)]
    fn add(&mut self, monomial: u32) {
        let rest = monomial & monomial.wrapping_sub(1);
        if rest == 0 {
            self.linear ^= monomial;
        } else if rest.is_power_of_two() {
            self.partners[monomial.trailing_zeros() as usize % 32] ^= rest;
            self.partners[rest.trailing_zeros() as usize % 32] ^= monomial ^ rest;
        } else {
            self.higher.push(monomial);
        }
    }

    /// Sorts the higher products, and drops those that were added twice.
    fn cancel_pairs(&mut self) {
        self.higher.sort_unstable();
        let mut kept = 0;
        for at in 0..self.higher.len() {
            if kept > 0 && self.higher[kept - 1] == self.higher[at] {
                kept -= 1;
            } else {
                self.higher[kept] = self.higher[at];
                kept += 1;
            }
        }
        self.higher.truncate(kept);
    }
}
