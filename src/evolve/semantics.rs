//! A tree's *semantics*: its truth table over its own terminals, on which alone its fitness
//! depends.

use fearless_simd::dispatch;

use super::genome::{Alphabet, Genome};
use super::lanes::{Evaluated, Lanes};
use crate::boolean::{TruthTable, kernel, word_count};
use crate::expr::machine::{Inputs, Machine, Opcode};
use crate::expr::possible::possible_rows;
use crate::expr::word::WordForm;

/// What a tree computes, and what it names.
pub(super) struct Meaning<'a> {
    /// Zero on the rows that cannot occur.
    pub table: &'a [u64],
    /// A mask that has the calls and leaves among its symbols.
    pub symbols: u64,
}

/// Evaluates trees, each by the quickest means that can take it.
pub(super) struct Semantics {
    forms: Box<[WordForm; 64]>,
    opcodes: Box<[Opcode; 64]>,
    /// For at most six terminals, on a processor that suits it.
    lanes: Option<Lanes>,
    /// For more than six terminals.
    machine: Option<Machine>,
    care: TruthTable,
    table: Vec<u64>,
}

/// Evaluates a tree of at most six terminals node by node, from its end.
#[inline(always)]
fn on_one_word(tree: &Genome, forms: &[WordForm; 64]) -> Evaluated {
    // The top of the stack stays in a register; the depth limit keeps the rest within 32.
    let mut stack = [0u64; 32];
    let mut height = 2usize;
    let mut top = 0;
    let mut symbols = 0;
    for gene in tree.genes().iter().rev() {
        let second = stack[height.wrapping_sub(1) % 32];
        let third = stack[height.wrapping_sub(2) % 32];
        stack[height % 32] = top;
        top = forms[gene.symbol()].apply(top, second, third);
        height = height + 1 - gene.arity();
        symbols |= 1 << gene.symbol();
    }
    Evaluated { table: top, symbols }
}

impl Semantics {
    pub(super) fn new(alphabet: &Alphabet, max_depth: usize) -> Self {
        let vars = alphabet.terminals.len();
        let forms = alphabet.table(WordForm::of_any);
        Self {
            lanes: (vars <= 6 && kernel::has_wide_shuffles())
                .then(|| Lanes::new(alphabet, &forms, max_depth)),
            forms,
            opcodes: alphabet.table(Opcode::of),
            machine: (vars > 6).then(|| Machine::new(Inputs::Variables(vars))),
            care: possible_rows(&alphabet.terminals),
            table: vec![0; word_count(vars)],
        }
    }

    #[inline(always)]
    pub(super) fn of(&mut self, tree: &Genome) -> Meaning<'_> {
        if let Some(machine) = &mut self.machine {
            let words = tree.run_on(machine, &self.opcodes);
            for (kept, (word, care)) in
                self.table.iter_mut().zip(words.iter().zip(self.care.words()))
            {
                *kept = word & care;
            }
            let symbols = tree.genes().iter().fold(0, |symbols, gene| symbols | 1 << gene.symbol());
            return Meaning { table: &self.table, symbols };
        }
        let Evaluated { table, symbols } = if let Some(lanes) = &self.lanes
            && let Some(evaluated) = dispatch!(kernel::level(), simd => lanes.evaluate(simd, tree))
        {
            evaluated
        } else {
            on_one_word(tree, &self.forms)
        };
        self.table[0] = table & self.care.words()[0];
        Meaning { table: &self.table[..1], symbols }
    }
}
