//! Evaluates a tree on whole truth tables, one cache-sized block of rows at a time.
//!
//! A tree is first compiled into steps over *slots*, each of which holds one block of one table.
//! Every operator becomes the same step, `IF(condition, then, otherwise)` with either branch
//! perhaps negated: `a AND b` is `IF(a, b, 0)`, and `a XOR b` is `IF(a, NOT b, b)`. So neither
//! compiling nor running a tree branches on what the tree holds.

use std::borrow::Borrow;

use fearless_simd::{Level, dispatch, prelude::*, u64x8};

use super::node::{Node, Op};
use crate::boolean::kernel::{self, Aligned};
use crate::boolean::{TruthTable, variable_word, word_count};

/// The words in one vector, and the most in one block.
const VECTOR: usize = 8;
const MAX_BLOCK: usize = 8 * VECTOR;

// The slots: two constants, the terminals, then one for each height of the stack.
const ZERO: u32 = 0;
const ONE: u32 = 1;
const FIRST_TERMINAL: u32 = 2;

// What a step can pick as a source. These are places in a window of the compiler's stack: the
// operands A, B and C lie on top of it, and above them are put the opcode's own two slots.
const C: u8 = 0;
const B: u8 = 1;
const A: u8 = 2;
const LOW: u8 = 3;
const HIGH: u8 = 4;

const NEGATE_THEN: u32 = 1;
const NEGATE_OTHERWISE: u32 = 2;

/// What the terminals stand for.
pub(crate) enum Inputs {
    /// This many independent variables.
    Variables(usize),
    /// One table for each terminal; all have the same number of words.
    Tables(Vec<Vec<u64>>),
}

impl Inputs {
    fn terminals(&self) -> usize {
        match self {
            Self::Variables(vars) => *vars,
            Self::Tables(tables) => tables.len(),
        }
    }

    /// The words in each table.
    fn words(&self) -> usize {
        match self {
            Self::Variables(vars) => word_count(*vars),
            Self::Tables(tables) => tables.first().map_or(1, Vec::len),
        }
    }
}

/// How one kind of node compiles.
#[derive(Clone, Copy)]
pub(crate) struct Opcode {
    arity: u8,
    /// The condition and the two branches.
    picks: [u8; 3],
    negate: u32,
    /// The slots that `LOW` and `HIGH` pick: mostly the constants, and for a leaf its own.
    slots: [u32; 2],
}

impl Opcode {
    pub(crate) fn of(node: Node) -> Self {
        let plain =
            Self { arity: node.arity() as u8, picks: [C; 3], negate: 0, slots: [ZERO, ONE] };
        match node {
            Node::Const(value) => Self { slots: [u32::from(value); 2], ..plain },
            Node::Leaf(index) => Self { slots: [FIRST_TERMINAL + index; 2], ..plain },
            Node::Call(low) => Self {
                picks: [A, HIGH, LOW],
                slots: [FIRST_TERMINAL + low, FIRST_TERMINAL + low + 1],
                ..plain
            },
            Node::Op(Op::Or) => Self { picks: [A, HIGH, B], ..plain },
            Node::Op(Op::Xor) => Self { picks: [A, B, B], negate: NEGATE_THEN, ..plain },
            Node::Op(Op::And) => Self { picks: [A, B, LOW], ..plain },
            Node::Op(Op::And2) => Self { picks: [B, LOW, A], ..plain },
            Node::Op(Op::Xnor) => Self { picks: [A, B, B], negate: NEGATE_OTHERWISE, ..plain },
            Node::Op(Op::Not) => Self { picks: [A, LOW, HIGH], ..plain },
            Node::Op(Op::If) => Self { picks: [A, B, C], ..plain },
        }
    }
}

/// One operator, with the slots that it reads and writes.
#[derive(Clone, Copy, Default)]
struct Step {
    sources: [u32; 3],
    target: u32,
    negate: u32,
}

/// A compiled tree; the steps themselves stay in the machine.
struct Program {
    steps: usize,
    /// The slot that holds the root's table in the end.
    result: usize,
    /// How many slots it needs.
    slots: usize,
}

/// Keeps its memory between trees, so that a run allocates nothing.
pub(crate) struct Machine {
    level: Level,
    inputs: Inputs,
    terminals: usize,
    /// The words in a whole table.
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

/// The truth table of a tree whose terminals are the variables `0..vars`.
pub(crate) fn table_of(nodes: &[Node], vars: usize) -> TruthTable {
    TruthTable::from_words(vars, Machine::new(Inputs::Variables(vars)).run_nodes(nodes))
}

impl Machine {
    pub(crate) fn new(inputs: Inputs) -> Self {
        Self::at_level(inputs, kernel::level())
    }

    fn at_level(inputs: Inputs, level: Level) -> Self {
        Self {
            level,
            terminals: inputs.terminals(),
            words: inputs.words(),
            width: inputs.words().next_power_of_two().clamp(VECTOR, MAX_BLOCK),
            inputs,
            slots: Aligned::default(),
            loaded: None,
            stack: Vec::new(),
            steps: Vec::new(),
            output: Aligned::default(),
        }
    }

    /// As [`Self::run`], for a caller that has no opcodes at hand.
    pub(crate) fn run_nodes(&mut self, nodes: &[Node]) -> &[u64] {
        self.run(nodes.iter().map(|&node| Opcode::of(node)))
    }

    /// The table of the tree whose nodes are given in prefix order. Below six variables, the word
    /// repeats the table.
    pub(crate) fn run(
        &mut self,
        tree: impl DoubleEndedIterator<Item = impl Borrow<Opcode>> + ExactSizeIterator,
    ) -> &[u64] {
        let program = self.compile(tree);
        self.run_program(program)
    }

    fn run_program(&mut self, program: Program) -> &[u64] {
        if self.slots.reserve(program.slots * self.width) {
            self.slots[ONE as usize * self.width..][..self.width].fill(u64::MAX);
            self.loaded = None;
        }
        let blocks = self.words.div_ceil(self.width);
        let result = program.result * self.width..(program.result + 1) * self.width;
        if blocks == 1 {
            self.run_block(0, program.steps);
            return &self.slots[result][..self.words];
        }
        self.output.reserve(blocks * self.width);
        for block in 0..blocks {
            self.run_block(block, program.steps);
            self.output[block * self.width..][..self.width]
                .copy_from_slice(&self.slots[result.clone()]);
        }
        &self.output[..self.words]
    }

    /// Goes through the tree backwards, with a stack of the slots that hold finished subtrees.
    fn compile(
        &mut self,
        tree: impl DoubleEndedIterator<Item = impl Borrow<Opcode>> + ExactSizeIterator,
    ) -> Program {
        // Three spare entries let every node read three operands.
        const FLOOR: usize = 3;
        if self.steps.len() < tree.len() {
            self.steps.resize(tree.len(), Step::default());
            self.stack.resize(tree.len() + 8, ZERO);
        }
        let first_free = FIRST_TERMINAL as usize + self.terminals;
        let stack = &mut self.stack[..];
        let steps = &mut self.steps[..];
        let mut height = FLOOR;
        let mut highest = FLOOR;
        let mut count = 0;
        for opcode in tree.rev() {
            let opcode = opcode.borrow();
            // A window of eight, and `& 7` below, spare the bounds checks.
            let window = &mut stack[height - FLOOR..][..8];
            [window[usize::from(LOW)], window[usize::from(HIGH)]] = opcode.slots;
            height -= usize::from(opcode.arity);
            let target = (first_free + height - FLOOR) as u32;
            // A leaf's step is overwritten by the next.
            let step = &mut steps[count];
            for (source, pick) in step.sources.iter_mut().zip(&opcode.picks) {
                *source = window[usize::from(pick & 7)];
            }
            step.target = target;
            step.negate = opcode.negate;
            count += usize::from(opcode.arity > 0);
            stack[height] =
                std::hint::select_unpredictable(opcode.arity > 0, target, opcode.slots[0]);
            height += 1;
            highest = highest.max(height);
        }
        Program { steps: count, result: stack[FLOOR] as usize, slots: first_free + highest - FLOOR }
    }

    fn run_block(&mut self, block: usize, steps: usize) {
        if self.loaded != Some(block) {
            self.load(block);
        }
        let steps = &self.steps[..steps];
        let slots = &mut self.slots[..];
        dispatch!(self.level, simd => match self.width / VECTOR {
            1 => execute::<_, 1>(simd, steps, slots),
            2 => execute::<_, 2>(simd, steps, slots),
            4 => execute::<_, 4>(simd, steps, slots),
            _ => execute::<_, 8>(simd, steps, slots),
        });
    }

    /// Fills the terminals' slots with one block of their tables.
    fn load(&mut self, block: usize) {
        let start = block * self.width;
        let is_first = self.loaded.replace(block).is_none();
        let slots = self.slots.chunks_exact_mut(self.width).skip(FIRST_TERMINAL as usize);
        for (index, slot) in slots.take(self.terminals).enumerate() {
            if let Inputs::Tables(tables) = &self.inputs {
                let words = &tables[index][start..self.words.min(start + self.width)];
                slot[..words.len()].copy_from_slice(words);
            } else if is_first {
                for (at, word) in slot.iter_mut().enumerate() {
                    *word = variable_word(index, start + at);
                }
            } else if slot[0] != variable_word(index, start) {
                // Only variables that are constant within a block differ between blocks.
                slot.fill(variable_word(index, start));
            }
        }
    }
}

/// Carries out the steps on slots of `VECTORS` vectors each.
#[inline(always)]
fn execute<S: Simd, const VECTORS: usize>(simd: S, steps: &[Step], slots: &mut [u64]) {
    let slots = slots.as_chunks_mut::<VECTOR>().0.as_chunks_mut::<VECTORS>().0;
    for step in steps {
        let [condition, then, otherwise] = step.sources.map(|slot| slot as usize);
        let negate_then = u64::from(step.negate & NEGATE_THEN).wrapping_neg();
        let negate_otherwise = u64::from(step.negate / NEGATE_OTHERWISE).wrapping_neg();
        let target = step.target as usize;
        // Each vector is stored at once, since AVX2 has too few registers for a whole slot.
        #[expect(clippy::needless_range_loop, reason = "the target may be one of the sources")]
        for at in 0..VECTORS {
            let then = u64x8::load_array(simd, slots[then][at]) ^ negate_then;
            let otherwise = u64x8::load_array(simd, slots[otherwise][at]) ^ negate_otherwise;
            let condition = u64x8::load_array(simd, slots[condition][at]);
            (otherwise ^ (condition & (then ^ otherwise))).store_array(&mut slots[target][at]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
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
            for level in kernel::levels().iter().map(|named| named.level) {
                let words = tables.iter().map(|table| table.words().to_vec()).collect();
                let mut machines = [
                    (Machine::at_level(Inputs::Variables(vars), level), &variables),
                    (Machine::at_level(Inputs::Tables(words), level), &tables),
                ];
                for depth in [0, 2, 6, 4] {
                    let tree = random_expr(&names.join(" "), depth, &mut rng);
                    for (machine, inputs) in &mut machines {
                        let words = machine.run_nodes(tree.nodes());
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
