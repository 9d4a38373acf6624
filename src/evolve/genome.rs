//! Trees as evolution holds them: a *genome* has one word, a *gene*, for each node, in prefix
//! order.
//!
//! A gene knows its depth and the size of its subtree, so no operator has to walk a tree to find
//! them. Genes move in whole chunks, running past the end into padding, which turns the copies
//! into a few vector moves.

use std::hint::select_unpredictable;

use crate::expr::machine::{Machine, Opcode};
use crate::expr::{Expr, Kind, Node, Op, Terminal};
use crate::random::Rng;

/// The genes that are copied at once.
pub(super) const CHUNK: usize = 16;
const DEPTH_SHIFT: u32 = 8;
const SIZE_SHIFT: u32 = 12;

/// From the low end: 6 bits of symbol, 2 of arity, 4 of depth, 20 of size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Gene(u32);

impl Gene {
    /// The node's position in the [`Alphabet`].
    #[inline(always)]
    pub(super) fn symbol(self) -> usize {
        self.0 as usize & 63
    }

    #[inline(always)]
    pub(super) fn arity(self) -> usize {
        self.0 as usize >> 6 & 3
    }

    #[inline(always)]
    pub(super) fn depth(self) -> usize {
        (self.0 >> DEPTH_SHIFT & 15) as usize
    }

    #[inline(always)]
    pub(super) fn size(self) -> usize {
        (self.0 >> SIZE_SHIFT) as usize
    }
}

/// The symbols of a run: the seven operators, any calls, then the leaves.
pub(super) struct Alphabet {
    pub terminals: Vec<Terminal>,
    /// The node that each symbol stands for.
    pub nodes: Vec<Node>,
    /// How many of the symbols take operands.
    operators: usize,
    /// The gene of each symbol, at depth 0 and without a size.
    genes: [Gene; 64],
}

impl Alphabet {
    pub(super) fn new(terminals: Vec<Terminal>) -> Self {
        let numbered = (0..).zip(&terminals);
        let calls = numbered
            .clone()
            .filter(|(_, terminal)| matches!(terminal, Terminal::Half(_, false)))
            .map(|(at, _)| Node::Call(at));
        let leaves = numbered
            .filter(|(_, terminal)| terminal.kind() != Kind::Half)
            .map(|(at, _)| Node::Leaf(at));
        let nodes: Vec<Node> =
            Op::ALL.map(Node::Op).into_iter().chain(calls).chain(leaves).collect();
        let genes = std::array::from_fn(|symbol| {
            Gene((symbol | nodes.get(symbol).map_or(0, |node| node.arity()) << 6) as u32)
        });
        Self {
            operators: nodes.iter().filter(|node| node.arity() > 0).count(),
            nodes,
            terminals,
            genes,
        }
    }

    /// The alphabet of direct search: the variables `v0..` and no seeds.
    pub(super) fn of_variables(vars: usize) -> Self {
        Self::new((0..vars).map(Terminal::extra).collect())
    }

    /// A value for each symbol, in an array that any gene can index unchecked.
    pub(super) fn table<T>(&self, value: impl Fn(Node) -> T) -> Box<[T; 64]> {
        Box::new(std::array::from_fn(|symbol| {
            value(self.nodes.get(symbol).copied().unwrap_or(Node::Const(false)))
        }))
    }

    /// How many calls and leaves are not among the symbols in the mask.
    #[inline(always)]
    pub(super) fn missing(&self, symbols: u64) -> u32 {
        (self.nodes.len() - Op::ALL.len()) as u32 - (symbols >> Op::ALL.len()).count_ones()
    }

    pub(super) fn decode(&self, genome: &Genome) -> Vec<Node> {
        genome.genes().iter().map(|gene| self.nodes[gene.symbol()]).collect()
    }

    pub(super) fn expr(&self, genome: &Genome) -> Expr {
        Expr::new(&self.decode(genome), &self.terminals)
    }
}

/// How a random subtree is drawn.
#[derive(Clone, Copy)]
pub(super) struct Growth {
    pub root_depth: usize,
    pub max_depth: usize,
    /// Above this depth only operators are drawn.
    pub leaves_from: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Genome {
    /// At least a chunk longer than the tree.
    padded: Vec<Gene>,
    len: usize,
}

impl PartialEq for Genome {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.genes() == other.genes()
    }
}

impl Genome {
    #[inline(always)]
    pub(super) fn genes(&self) -> &[Gene] {
        &self.padded[..self.len]
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// The tree's table on the machine's inputs; `opcodes` are by symbol.
    #[inline(always)]
    pub(super) fn run_on<'a>(&self, machine: &'a mut Machine, opcodes: &[Opcode; 64]) -> &'a [u64] {
        machine.run(self.genes().iter().map(|gene| &opcodes[gene.symbol()]))
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    #[inline(always)]
    fn reserve(&mut self, len: usize) {
        if self.padded.len() < len + CHUNK {
            self.padded.resize((len + CHUNK).next_multiple_of(4 * CHUNK), Gene::default());
        }
    }

    /// The chunk at `at`; past the tree's end it holds anything.
    #[inline(always)]
    pub(super) fn chunk(&self, at: usize) -> [Gene; CHUNK] {
        let chunk = &self.padded[at..at + CHUNK];
        std::array::from_fn(|lane| chunk[lane])
    }

    /// Appends `count` genes of `source` from `from` on, each changed by `change(offset, gene)`.
    #[inline(always)]
    fn append_with(
        &mut self,
        source: &Self,
        from: usize,
        count: usize,
        change: impl Fn(u32, u32) -> u32,
    ) {
        let mut done = 0;
        loop {
            let chunk = source.chunk(from + done);
            for (lane, gene) in self.padded[self.len + done..][..CHUNK].iter_mut().enumerate() {
                *gene = Gene(change((done + lane) as u32, chunk[lane].0));
            }
            done += CHUNK;
            if done >= count {
                break;
            }
        }
        self.len += count;
    }

    /// Appends genes as they are, sizes included.
    #[inline(always)]
    pub(super) fn append(&mut self, source: &Self, from: usize, count: usize) {
        self.reserve(self.len + count);
        self.append_with(source, from, count, |_, gene| gene);
    }

    /// Becomes `host` with its subtree at `at` replaced by the subtree of `donor` at `from`.
    #[inline(always)]
    pub(super) fn splice(&mut self, host: &Self, at: usize, donor: &Self, from: usize) {
        let old = host.genes()[at];
        let new = donor.genes()[from];
        // What to add to the genes of the ancestors, and to those of the new subtree.
        let growth = (new.size().wrapping_sub(old.size()) as u32) << SIZE_SHIFT;
        let descent = (old.depth().wrapping_sub(new.depth()) as u32) << DEPTH_SHIFT;
        self.clear();
        self.reserve(host.len + new.size());
        // An earlier node is an ancestor if its subtree reaches past `at`.
        self.append_with(host, 0, at, |position, gene| {
            gene.wrapping_add(if position + (gene >> SIZE_SHIFT) > at as u32 { growth } else { 0 })
        });
        self.append_with(donor, from, new.size(), |_, gene| gene.wrapping_add(descent));
        self.append_with(host, at + old.size(), host.len - at - old.size(), |_, gene| gene);
    }

    /// The levels below the node at `at`.
    #[inline(always)]
    pub(super) fn height(&self, at: usize) -> usize {
        let root = self.genes()[at];
        let mut deepest = 0;
        for done in (0..root.size()).step_by(CHUNK) {
            let left = (root.size() - done) as u32;
            for (lane, gene) in (0..).zip(self.chunk(at + done)) {
                deepest = deepest.max(if lane < left { gene.0 >> DEPTH_SHIFT & 15 } else { 0 });
            }
        }
        deepest as usize - root.depth()
    }

    #[inline(always)]
    pub(super) fn set_size(&mut self, at: usize, size: usize) {
        let gene = &mut self.padded[at];
        gene.0 = gene.0 & ((1 << SIZE_SHIFT) - 1) | (size as u32) << SIZE_SHIFT;
    }

    /// Sets every size from the depths.
    #[inline(always)]
    fn measure(&mut self) {
        // By depth: the nodes that wait for their parent.
        let mut waiting = [0; 17];
        for at in (0..self.len).rev() {
            let depth = self.padded[at].depth();
            let size = 1 + std::mem::take(&mut waiting[depth + 1]);
            waiting[depth] += size;
            self.set_size(at, size);
        }
    }

    /// Becomes a random subtree.
    #[inline(always)]
    pub(super) fn grow(&mut self, alphabet: &Alphabet, growth: Growth, rng: &mut Rng) {
        self.clear();
        // A stack of the depths of the nodes still to draw, four bits each, under a leading 1.
        let mut open = 1u128 << 4 | growth.root_depth as u128;
        while open > 1 {
            let depth = open as usize & 15;
            let first = select_unpredictable(depth >= growth.max_depth, alphabet.operators, 0);
            let last = select_unpredictable(
                depth < growth.leaves_from.min(growth.max_depth),
                alphabet.operators,
                alphabet.nodes.len(),
            );
            let gene = alphabet.genes[(first + rng.below(last - first)) & 63];
            self.reserve(self.len + 1);
            self.padded[self.len] = Gene(gene.0 | (depth as u32) << DEPTH_SHIFT);
            self.len += 1;
            let children = 4 * gene.arity();
            open = open >> 4 << children | ((0x111 * (depth + 1)) & ((1 << children) - 1)) as u128;
        }
        self.measure();
    }
}

#[cfg(test)]
impl Genome {
    /// Checks the depths and sizes against a plain walk, and returns the height.
    pub(super) fn check(&self, alphabet: &Alphabet) -> usize {
        let nodes = alphabet.decode(self);
        let sizes = crate::expr::subtree_sizes(&nodes);
        assert_eq!(sizes[0], self.len);
        for (at, gene) in self.genes().iter().enumerate() {
            let depth = (0..at).filter(|&above| above + sizes[above] > at).count();
            assert_eq!(
                (gene.size(), gene.depth(), gene.arity()),
                (sizes[at], depth, nodes[at].arity())
            );
        }
        let height = self.genes().iter().map(|gene| gene.depth()).max().unwrap();
        assert_eq!(self.height(0), height);
        height
    }
}
