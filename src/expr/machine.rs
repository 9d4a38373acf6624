//! Evaluates a tree on whole truth tables, one cache-sized block at a time.
//!
//! Every operator becomes the same step, a choice between two possibly negated operands, so that
//! neither compiling nor running a tree branches on what the tree holds.

use std::borrow::Borrow;

use fearless_simd::{Level, dispatch, prelude::*, u64x8};

use super::{Node, Op};
use crate::boolean::kernel::{self, Aligned};
use crate::boolean::{variable_word, word_count};

const VECTOR: usize = 8;
const MAX_BLOCK: usize = 8 * VECTOR;

// The slots: two constants, the terminals, then one for each height of the stack.
const ZERO: u32 = 0;
const ONE: u32 = 1;
const FIRST_TERMINAL: u32 = 2;

/// What the terminals stand for.
pub(crate) enum Inputs {
    /// This many independent variables.
    Variables(usize),
    /// One table for each terminal; all have the same number of words.
    Tables(Vec<Vec<u64>>),
}

/// How one kind of node compiles.
#[derive(Clone, Copy)]
pub(crate) struct Opcode {
    arity: u8,
    /// Where the condition and the two branches are, in a window of the stack: 2, 1 and 0 are the
    /// operands, and above them lie `slots`.
    picks: [u8; 3],
    /// Bit 0 negates the first branch, and bit 1 the second.
    negate: u32,
    slots: [u32; 2],
}

impl Opcode {
    pub(crate) fn of(node: Node) -> Self {
        let constants = [ZERO, ONE];
        let (picks, negate, slots) = match node {
            Node::Const(value) => ([0; 3], 0, [u32::from(value); 2]),
            Node::Leaf(index) => ([0; 3], 0, [FIRST_TERMINAL + index; 2]),
            Node::Call(low) => ([2, 4, 3], 0, [FIRST_TERMINAL + low, FIRST_TERMINAL + low + 1]),
            Node::Op(Op::Or) => ([2, 4, 1], 0, constants),
            Node::Op(Op::Xor) => ([2, 1, 1], 1, constants),
            Node::Op(Op::And) => ([2, 1, 3], 0, constants),
            Node::Op(Op::And2) => ([1, 3, 2], 0, constants),
            Node::Op(Op::Xnor) => ([2, 1, 1], 2, constants),
            Node::Op(Op::Not) => ([2, 3, 4], 0, constants),
            Node::Op(Op::If) => ([2, 1, 0], 0, constants),
        };
        Self { arity: node.arity() as u8, picks, negate, slots }
    }
}

#[derive(Clone, Copy, Default)]
struct Step {
    sources: [u32; 3],
    target: u32,
    negate: u32,
}

/// Keeps its memory between trees, so that a run allocates nothing.
pub(crate) struct Machine {
    level: Level,
    inputs: Inputs,
    terminals: usize,
    words: usize,
    /// The words in one slot.
    width: usize,
    slots: Aligned<u64>,
    /// The block that the terminals' slots hold.
    loaded: Option<usize>,
    stack: Vec<u32>,
    steps: Vec<Step>,
    output: Aligned<u64>,
}

impl Machine {
    pub(crate) fn new(inputs: Inputs) -> Self {
        Self::at_level(inputs, kernel::level())
    }

    fn at_level(inputs: Inputs, level: Level) -> Self {
        let (terminals, words) = match &inputs {
            Inputs::Variables(vars) => (*vars, word_count(*vars)),
            Inputs::Tables(tables) => (tables.len(), tables.first().map_or(1, Vec::len)),
        };
        let width = words.next_power_of_two().clamp(VECTOR, MAX_BLOCK);
        let (slots, output) = Default::default();
        Self {
            level,
            inputs,
            terminals,
            words,
            width,
            slots,
            loaded: None,
            stack: Vec::new(),
            steps: Vec::new(),
            output,
        }
    }

    /// The table of the tree whose nodes are given in prefix order. Below six variables, the word
    /// repeats the table.
    pub(crate) fn run(
        &mut self,
        tree: impl DoubleEndedIterator<Item = impl Borrow<Opcode>> + ExactSizeIterator,
    ) -> &[u64] {
        let (steps, result, slots) = self.compile(tree);
        if self.slots.reserve(slots * self.width) {
            self.slots[self.width..2 * self.width].fill(u64::MAX);
            self.loaded = None;
        }
        let blocks = self.words.div_ceil(self.width);
        let result = result * self.width..(result + 1) * self.width;
        if blocks == 1 {
            self.run_block(0, steps);
            return &self.slots[result][..self.words];
        }
        self.output.reserve(blocks * self.width);
        for block in 0..blocks {
            self.run_block(block, steps);
            self.output[block * self.width..][..self.width]
                .copy_from_slice(&self.slots[result.clone()]);
        }
        &self.output[..self.words]
    }

    /// Returns the number of steps, the slot of the result and the number of slots.
    fn compile(
        &mut self,
        tree: impl DoubleEndedIterator<Item = impl Borrow<Opcode>> + ExactSizeIterator,
    ) -> (usize, usize, usize) {
        // Three spare entries let every node read three operands.
        const FLOOR: usize = 3;
        if self.steps.len() < tree.len() {
            self.steps.resize(tree.len(), Step::default());
            self.stack.resize(tree.len() + 8, ZERO);
        }
        let first_free = FIRST_TERMINAL as usize + self.terminals;
        let (stack, steps) = (&mut self.stack[..], &mut self.steps[..]);
        let (mut height, mut count, mut highest) = (FLOOR, 0, FLOOR);
        for opcode in tree.rev() {
            let opcode = opcode.borrow();
            let window = &mut stack[height - FLOOR..][..8];
            (window[3], window[4]) = (opcode.slots[0], opcode.slots[1]);
            height -= usize::from(opcode.arity);
            let target = (first_free + height - FLOOR) as u32;
            // A leaf's step is overwritten by the next.
            let step = &mut steps[count];
            for (source, pick) in step.sources.iter_mut().zip(&opcode.picks) {
                *source = window[usize::from(pick & 7)];
            }
            (step.target, step.negate) = (target, opcode.negate);
            count += usize::from(opcode.arity > 0);
            stack[height] =
                std::hint::select_unpredictable(opcode.arity > 0, target, opcode.slots[0]);
            height += 1;
            highest = highest.max(height);
        }
        (count, stack[FLOOR] as usize, first_free + highest - FLOOR)
    }

    fn run_block(&mut self, block: usize, steps: usize) {
        if self.loaded != Some(block) {
            self.load(block);
        }
        let (steps, slots) = (&self.steps[..steps], &mut self.slots[..]);
        dispatch!(self.level, simd => match self.width / VECTOR {
            1 => execute::<_, 1>(simd, steps, slots),
            2 => execute::<_, 2>(simd, steps, slots),
            4 => execute::<_, 4>(simd, steps, slots),
            _ => execute::<_, 8>(simd, steps, slots),
        });
    }

    fn load(&mut self, block: usize) {
        let (start, before) = (block * self.width, self.loaded.replace(block));
        let slots = self.slots.chunks_exact_mut(self.width).skip(FIRST_TERMINAL as usize);
        for (index, slot) in slots.take(self.terminals).enumerate() {
            match (&self.inputs, before) {
                (Inputs::Tables(tables), _) => {
                    let words = &tables[index][start..self.words.min(start + self.width)];
                    slot[..words.len()].copy_from_slice(words);
                }
                (Inputs::Variables(_), None) => {
                    slot.iter_mut()
                        .enumerate()
                        .for_each(|(at, word)| *word = variable_word(index, start + at));
                }
                // Only variables that are constant within a block differ between blocks.
                (Inputs::Variables(_), Some(_)) if slot[0] != variable_word(index, start) => {
                    slot.fill(variable_word(index, start));
                }
                _ => {}
            }
        }
    }
}

#[inline(always)]
fn execute<S: Simd, const VECTORS: usize>(simd: S, steps: &[Step], slots: &mut [u64]) {
    let (slots, _) = slots.as_chunks_mut::<VECTOR>().0.as_chunks_mut::<VECTORS>();
    for step in steps {
        let (condition, then, otherwise) = (
            &slots[step.sources[0] as usize],
            &slots[step.sources[1] as usize],
            &slots[step.sources[2] as usize],
        );
        let mut results = [u64x8::splat(simd, 0); VECTORS];
        for (at, result) in results.iter_mut().enumerate() {
            let then =
                u64x8::load_array(simd, then[at]) ^ u64::from(step.negate & 1).wrapping_neg();
            let otherwise =
                u64x8::load_array(simd, otherwise[at]) ^ u64::from(step.negate >> 1).wrapping_neg();
            *result = otherwise ^ (u64x8::load_array(simd, condition[at]) & (then ^ otherwise));
        }
        for (result, target) in results.iter().zip(&mut slots[step.target as usize]) {
            result.store_array(target);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::boolean::TruthTable;
    use crate::expr::random_expr;
    use crate::random::Rng;

    fn plain(nodes: &[Node], inputs: &[TruthTable]) -> TruthTable {
        let mut stack: Vec<TruthTable> = Vec::new();
        for &node in nodes.iter().rev() {
            let operands: Vec<_> = (0..node.arity()).map(|_| stack.pop().unwrap()).collect();
            stack.push(match node {
                Node::Const(value) => TruthTable::constant(inputs[0].vars(), value),
                Node::Leaf(index) => inputs[index as usize].clone(),
                Node::Call(_) => unreachable!(),
                Node::Op(op) => op.apply_to(&operands.iter().collect::<Vec<_>>()),
            });
        }
        stack.pop().unwrap()
    }

    #[test]
    fn every_level_matches_a_plain_evaluation() {
        let mut rng = Rng::for_test(10);
        for vars in 1..=15 {
            let names: Vec<_> = (0..vars).map(|var| format!("x{var}")).collect();
            let variables: Vec<_> = (0..vars).map(|var| TruthTable::variable(vars, var)).collect();
            let tables: Vec<_> = (0..vars).map(|_| TruthTable::random(vars, &mut rng)).collect();
            for (_, level) in kernel::levels() {
                let words = tables.iter().map(|table| table.words().to_vec()).collect();
                let mut machines = [
                    (Machine::at_level(Inputs::Variables(vars), level), &variables),
                    (Machine::at_level(Inputs::Tables(words), level), &tables),
                ];
                for depth in [0, 2, 6, 4] {
                    let tree = random_expr(&names.join(" "), depth, &mut rng);
                    for (machine, inputs) in &mut machines {
                        let words = machine.run(tree.nodes().iter().map(|&node| Opcode::of(node)));
                        assert_eq!(
                            TruthTable::from_words(vars, words),
                            plain(tree.nodes(), inputs)
                        );
                    }
                }
            }
        }
    }
}
