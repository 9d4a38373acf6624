//! A smallest tree for every function of four variables, and for every function of five that has
//! one of at most ten nodes. Each library is computed on first use.
//!
//! Trees are enumerated by size, from operands that are smallest themselves. Renaming variables
//! changes no size, so the largest operand runs over one member of each renaming class only, and
//! every new function brings its renamings along.

use std::sync::LazyLock;

use itertools::iproduct;
use rustc_hash::FxHashMap;

use crate::boolean::WORD_VARIABLES;
use crate::expr::{Node, Op};

/// The five-variable library is complete up to this size.
pub(super) const FIVE_COMPLETE_TO: usize = 10;

/// The start of [`FOUR`]: it has most functions that people bring, in a small part of the time.
pub(super) static SMALL_FOUR: LazyLock<Library> = LazyLock::new(|| Library::new(4, 10));
pub(super) static FOUR: LazyLock<Library> = LazyLock::new(|| Library::new(4, 15));
pub(super) static FIVE: LazyLock<Library> = LazyLock::new(|| Library::new(5, FIVE_COMPLETE_TO));

/// The root of a function's smallest tree, with the tables of its operands.
#[derive(Clone, Copy)]
struct Recipe {
    /// `None` for a constant or a variable.
    op: Option<Op>,
    operands: [u32; 3],
}

/// A function in the index, which files it under the high half of its table.
#[derive(Clone, Copy)]
struct Enumerated {
    low_half: u16,
    size: u8,
}

/// A function of the library, and the size of its smallest tree.
#[derive(Clone, Copy)]
pub(super) struct Smallest {
    pub table: u32,
    pub size: u8,
}

/// Tables are 32 bits long; one of four variables is there twice.
pub(super) struct Library {
    vars: usize,
    recipes: FxHashMap<u32, Recipe>,
    /// For four variables, which tables have a recipe: far quicker to ask than the map.
    seen: Box<[bool; 1 << 16]>,
    /// By the high half of the table, and then by size.
    entries: Vec<Enumerated>,
    /// Where the entries of each high half begin.
    bucket_starts: Vec<u32>,
}

/// The table with variables `low < high` exchanged.
#[inline]
pub(super) fn swapped(table: u64, low: usize, high: usize) -> u64 {
    let shift = (1 << high) - (1 << low);
    let moved = (table ^ table >> shift) & WORD_VARIABLES[low] & !WORD_VARIABLES[high];
    table ^ moved ^ moved << shift
}

/// The functions of one minimum size.
#[derive(Default)]
struct Level {
    all: Vec<u32>,
    /// One of each set of functions that differ only in the names of their variables.
    representatives: Vec<u32>,
}

/// Each way to share out the nodes of a tree of `size` among its root's operands; 0 for those
/// beyond the arity. Where the operands may trade places, the smaller is first.
fn operand_sizes(op: Op, size: usize) -> impl Iterator<Item = [usize; 3]> {
    let [first, second, third] =
        [0, 1, 2].map(|index| if index < op.arity() { 1..size } else { 0..1 });
    let commutes = op.arity() == 2 && op != Op::And2;
    iproduct!(first, second, third)
        .map(<[usize; 3]>::from)
        .filter(move |[a, b, c]| a + b + c + 1 == size && !(commutes && a > b))
}

/// The table with variable `var` and the one above it exchanged.
fn with_next(table: u32, var: usize) -> u32 {
    swapped(table.into(), var, var + 1) as u32
}

impl Library {
    fn new(vars: usize, max_size: usize) -> Self {
        let mut library = Self {
            vars,
            recipes: FxHashMap::default(),
            seen: Box::new([false; 1 << 16]),
            entries: Vec::new(),
            bucket_starts: Vec::new(),
        };
        let mut levels = vec![Level::default(), Level::default()];
        for table in [0, u64::MAX, WORD_VARIABLES[0]] {
            library.add(table as u32, Recipe { op: None, operands: [0; 3] }, &mut levels[1]);
        }
        for size in 2..=max_size {
            let level = library.next_level(&levels, size);
            levels.push(level);
        }
        library.index(&levels);
        library
    }

    /// The functions whose smallest trees have this size.
    fn next_level(&mut self, levels: &[Level], size: usize) -> Level {
        let mut level = Level::default();
        for op in [Op::If, Op::Xor, Op::And, Op::Or, Op::And2, Op::Xnor, Op::Not] {
            for sizes in operand_sizes(op, size) {
                let largest = (0..3).max_by_key(|&index| sizes[index]).unwrap_or(0);
                let operands = [0, 1, 2].map(|index| match sizes[index] {
                    0 => &[0][..],
                    size if index == largest => &levels[size].representatives,
                    size => &levels[size].all,
                });
                self.combine(op, operands, &mut level);
            }
        }
        level
    }

    /// Adds what is new among the results of `op` on these choices of operands.
    fn combine(&mut self, op: Op, [first, second, third]: [&[u32]; 3], level: &mut Level) {
        for (&a, &b) in iproduct!(first, second) {
            let [without, with] = [0, u64::MAX].map(|c| op.apply(a.into(), b.into(), c) as u32);
            for &c in third {
                let table = c & with | !c & without;
                if !self.has(table) {
                    self.add(table, Recipe { op: Some(op), operands: [a, b, c] }, level);
                }
            }
        }
    }

    #[inline]
    fn has(&self, table: u32) -> bool {
        if self.vars == 4 {
            self.seen[usize::from(table as u16)]
        } else {
            self.recipes.contains_key(&table)
        }
    }

    /// Adds a function that is new, with all its renamings.
    fn add(&mut self, table: u32, recipe: Recipe, level: &mut Level) {
        self.recipes.insert(table, recipe);
        level.representatives.push(table);
        let mut open = vec![(table, recipe)];
        while let Some((table, Recipe { op, operands })) = open.pop() {
            level.all.push(table);
            self.seen[usize::from(table as u16)] = true;
            for var in 1..self.vars {
                let renamed = with_next(table, var - 1);
                self.recipes.entry(renamed).or_insert_with(|| {
                    let recipe =
                        Recipe { op, operands: operands.map(|table| with_next(table, var - 1)) };
                    open.push((renamed, recipe));
                    recipe
                });
            }
        }
    }

    fn half_bits(&self) -> usize {
        1 << (self.vars - 1)
    }

    fn low_half(&self, table: u32) -> u32 {
        table & ((1 << self.half_bits()) - 1)
    }

    fn high_half(&self, table: u32) -> u32 {
        self.low_half(table >> self.half_bits())
    }

    fn index(&mut self, levels: &[Level]) {
        let mut buckets = vec![Vec::new(); 1 << self.half_bits()];
        for (size, level) in levels.iter().enumerate() {
            for &table in &level.all {
                let entry = Enumerated { low_half: self.low_half(table) as u16, size: size as u8 };
                buckets[self.high_half(table) as usize].push(entry);
            }
        }
        self.bucket_starts.push(0);
        for bucket in buckets {
            self.entries.extend(bucket);
            self.bucket_starts.push(self.entries.len() as u32);
        }
    }

    fn bucket(&self, high_half: u32) -> &[Enumerated] {
        let [start, end] =
            [0, 1].map(|next| self.bucket_starts[high_half as usize + next] as usize);
        &self.entries[start..end]
    }

    /// A smallest function below the size `bound` that is 1 on `on` and 0 on `off`.
    pub(super) fn smallest(&self, on: u32, off: u32, mut bound: usize) -> Option<Smallest> {
        let free = self.high_half(!(on | off));
        let [low_on, low_care] = [on, on | off].map(|rows| self.low_half(rows) as u16);
        let mut best = None;
        // Each subset of the free rows of the high half gives one bucket to look through.
        let mut subset = 0u32;
        loop {
            let high = self.high_half(on) | subset;
            let mut smaller =
                self.bucket(high).iter().take_while(|entry| usize::from(entry.size) < bound);
            if let Some(entry) = smaller.find(|entry| entry.low_half & low_care == low_on) {
                let table = high << self.half_bits() | u32::from(entry.low_half);
                let table = if self.vars == 4 { table << 16 | table } else { table };
                bound = entry.size.into();
                best = Some(Smallest { table, size: entry.size });
            }
            subset = subset.wrapping_sub(free) & free;
            if subset == 0 {
                return best;
            }
        }
    }

    /// Appends the tree of a table that [`Self::smallest`] gave; variable `i` becomes `leaves[i]`.
    pub(super) fn push_tree(&self, table: u32, leaves: &[Node], nodes: &mut Vec<Node>) {
        let Recipe { op, operands } = self.recipes[&table];
        match op {
            Some(op) => {
                nodes.push(Node::Op(op));
                operands[..op.arity()]
                    .iter()
                    .for_each(|&operand| self.push_tree(operand, leaves, nodes));
            }
            None => {
                let var = WORD_VARIABLES[..self.vars].iter().position(|&word| word as u32 == table);
                nodes.push(var.map_or(Node::Const(table != 0), |var| {
                    leaves.get(var).copied().unwrap_or(Node::Const(false))
                }));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::random::Rng;

    fn histogram(library: &Library) -> Vec<usize> {
        library
            .entries
            .iter()
            .map(|entry| entry.size)
            .sorted()
            .dedup_with_count()
            .map(|(count, _)| count)
            .collect()
    }

    #[test]
    fn five_variable_sizes_match_an_enumeration_without_symmetry() {
        let mut seen: std::collections::HashSet<u32> =
            WORD_VARIABLES[..5].iter().chain(&[0, !0]).map(|&word| word as u32).collect();
        let mut levels = vec![vec![0], seen.iter().copied().collect_vec()];
        for size in 2..=FIVE_COMPLETE_TO {
            let mut level = Vec::new();
            for (op, a, b, c) in iproduct!(Op::ALL, 1..size, 0..size, 0..size) {
                if a + b + c + 1 == size
                    && (b > 0) == (op.arity() > 1)
                    && (c > 0) == (op.arity() > 2)
                {
                    let tables = iproduct!(&levels[a], &levels[b], &levels[c])
                        .map(|(&a, &b, &c)| op.apply(a.into(), b.into(), c.into()) as u32);
                    level.extend(tables.filter(|&table| seen.insert(table)));
                }
            }
            levels.push(level);
        }
        assert_eq!(histogram(&FIVE), levels[1..].iter().map(Vec::len).collect_vec());
    }

    #[test]
    fn a_partial_function_gets_its_smallest_completion() {
        let mut rng = Rng::for_test(12);
        let sizes = (0..1u32 << 16)
            .map(|table| FOUR.smallest(table, !table, 99).unwrap().size)
            .collect_vec();
        for _ in 0..100 {
            let [table, care] = [rng.word(), rng.word()].map(|word| word as u16 as u32);
            let least = (0..1 << 16)
                .filter(|other| (other ^ table) & care == 0)
                .map(|other| sizes[other as usize])
                .min();
            assert_eq!(
                FOUR.smallest(table & care, !table & care, 99).map(|found| found.size),
                least
            );
        }
    }
}
