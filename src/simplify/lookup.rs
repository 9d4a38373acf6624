//! The smallest known tree for a function of six variables with don't cares.
//!
//! The libraries know functions of four and five variables, so this tries each way to do without
//! one variable or two. Every table here is one word.

use rustc_hash::FxHashMap;

use super::library::{FIVE, FOUR, Library, SMALL_FOUR, swapped};
use crate::boolean::{TruthTable, WORD_VARIABLES};
use crate::expr::Node;

/// No tree over five live variables is smaller.
const LEAST_FIVE: usize = 7;
/// With more open rows in its high half, a search of the five-variable library costs too much.
const MAX_OPEN_ROWS: u32 = 9;

/// The rows on which a function must be 1, and those on which it must be 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Demand {
    pub on: u64,
    pub off: u64,
}

/// The rows that are in the set for either value of `var`.
#[inline]
fn for_either_value(rows: u64, var: usize) -> u64 {
    let low = (rows | rows >> (1 << var)) & !WORD_VARIABLES[var];
    low | low << (1 << var)
}

impl Demand {
    /// For tables of at most six variables.
    pub(super) fn of(table: &TruthTable, care: &TruthTable) -> Self {
        let [table, care] = [table, care].map(|rows| rows.extended(6).words()[0]);
        Self { on: table & care, off: !table & care }
    }

    /// The rows on which this table fails it.
    #[inline]
    pub(super) fn failures(self, table: u64) -> u64 {
        self.on & !table | self.off & table
    }

    #[inline]
    pub(super) fn is_met_by(self, table: u64) -> bool {
        self.failures(table) == 0
    }

    /// Whether two rows that differ only in `var` must get different values.
    #[inline]
    fn needs(self, var: usize) -> bool {
        let step = 1 << var;
        (self.on & self.off >> step | self.off & self.on >> step) & !WORD_VARIABLES[var] != 0
    }
}

/// A demand whose variables have been rearranged, with those that it does not need on top.
#[derive(Clone, Copy)]
struct Narrowed {
    demand: Demand,
    /// The variable that each position now holds.
    vars: [u8; 6],
}

impl Narrowed {
    /// Drops the variable at `position`, whose place that at `top` takes; `None` if it is needed.
    #[inline]
    fn without(mut self, position: usize, top: usize) -> Option<Self> {
        let on = for_either_value(self.demand.on, position);
        let off = for_either_value(self.demand.off, position);
        if on & off != 0 {
            return None;
        }
        self.demand = Demand { on: swapped(on, position, top), off: swapped(off, position, top) };
        self.vars.swap(position, top);
        Some(self)
    }

    /// The library's smallest tree for it, if that is smaller than `best`.
    fn look_up(self, library: &'static Library, best: Option<Known>) -> Option<Known> {
        let Demand { on, off } = self.demand;
        let found = library.smallest(on as u32, off as u32, size_to_beat(best))?;
        Some(Known { size: found.size, table: found.table, library, vars: self.vars })
    }

    /// The don't cares in the high half of a table of five variables.
    fn open_rows(self) -> u32 {
        (!(self.demand.on | self.demand.off) as u32 >> 16).count_ones()
    }
}

/// A tree of one of the libraries, and the variables that it is over.
#[derive(Clone, Copy)]
pub(super) struct Known {
    pub size: u8,
    table: u32,
    library: &'static Library,
    vars: [u8; 6],
}

impl Known {
    /// Appends the tree. Variables from `vars` up do not exist; they are dead, so 0 stands for
    /// them.
    pub(super) fn push_tree(&self, vars: usize, nodes: &mut Vec<Node>) {
        let leaves = self.vars.map(|var| {
            if usize::from(var) < vars { Node::Leaf(var.into()) } else { Node::Const(false) }
        });
        self.library.push_tree(self.table, &leaves, nodes);
    }
}

fn size_to_beat(best: Option<Known>) -> usize {
    best.map_or(usize::MAX, |known| known.size.into())
}

/// Exact if the demand is a whole function that is in a library.
pub(super) fn smallest_known(demand: Demand) -> Option<Known> {
    let six = Narrowed { demand, vars: [0, 1, 2, 3, 4, 5] };
    let fives: [_; 6] = std::array::from_fn(|var| six.without(var, 5));
    let mut best = None;
    for (dropped, five) in fives.iter().enumerate() {
        for four in (0..dropped).filter_map(|var| five.as_ref()?.without(var, 4)) {
            // A whole function has one size, whichever of its dead variables are dropped.
            if demand.on | demand.off == u64::MAX {
                return four.look_up(&SMALL_FOUR, None).or_else(|| four.look_up(&FOUR, None));
            }
            best = four.look_up(&FOUR, best).or(best);
        }
    }
    for five in fives.iter().flatten() {
        if size_to_beat(best) > LEAST_FIVE && five.open_rows() <= MAX_OPEN_ROWS {
            best = five.look_up(&FIVE, best).or(best);
        }
    }
    best
}

/// Remembers answers, in bounded memory.
#[derive(Default)]
pub(super) struct Lookup {
    answers: FxHashMap<Demand, Option<Known>>,
}

impl Lookup {
    const CAPACITY: usize = 1 << 18;

    pub(super) fn smallest(&mut self, demand: Demand) -> Option<Known> {
        // Most demands need all six variables; a fold finds that out without a branch.
        if (0..6).fold(true, |all, var| all & demand.needs(var)) {
            return None;
        }
        if self.answers.len() == Self::CAPACITY {
            self.answers.clear();
        }
        *self.answers.entry(demand).or_insert_with(|| smallest_known(demand))
    }
}
