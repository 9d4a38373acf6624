//! The smallest known tree for a partial function of six variables.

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

impl Demand {
    pub(super) fn new(table: u64, care: u64) -> Self {
        Self { on: table & care, off: !table & care }
    }

    /// For tables of at most six variables.
    pub(super) fn of(table: &TruthTable, care: &TruthTable) -> Self {
        Self::new(table.extended(6).words()[0], care.extended(6).words()[0])
    }

    #[inline]
    pub(super) fn is_met_by(self, table: u64) -> bool {
        self.on & !table | self.off & table == 0
    }

    /// The demand without `var`, whose place variable `top` takes; `None` if it needs `var`.
    #[inline]
    fn without(self, var: usize, top: usize) -> Option<Self> {
        let exists = |rows: u64| {
            let low = (rows | rows >> (1 << var)) & !WORD_VARIABLES[var];
            low | low << (1 << var)
        };
        let (on, off) = (exists(self.on), exists(self.off));
        (on & off == 0).then(|| Self { on: swapped(on, var, top), off: swapped(off, var, top) })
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
    /// Variables from `vars` up do not exist; they are dead, so 0 stands for them.
    pub(super) fn push_tree(&self, vars: usize, nodes: &mut Vec<Node>) {
        let leaves = self.vars.map(|var| {
            if usize::from(var) < vars { Node::Leaf(var.into()) } else { Node::Const(false) }
        });
        self.library.push_tree(self.table, &leaves, nodes);
    }
}

/// Exact if the demand is a whole function that is in a library.
pub(super) fn smallest_known(demand: Demand) -> Option<Known> {
    let mut best: Option<Known> = None;
    let bound = |best: &Option<Known>| best.map_or(usize::MAX, |known| known.size.into());
    let fives: [_; 6] = std::array::from_fn(|var| demand.without(var, 5));
    let fives = || {
        fives.iter().enumerate().filter_map(|(var, five)| {
            let mut vars = [0, 1, 2, 3, 4, 5];
            vars.swap(var, 5);
            Some((var, (*five)?, vars))
        })
    };
    let whole = demand.on | demand.off == u64::MAX;
    for (dropped, five, vars) in fives() {
        for (var, four) in (0..dropped).filter_map(|var| Some((var, five.without(var, 4)?))) {
            let mut vars = vars;
            vars.swap(var, 4);
            let find = |library: &'static Library| {
                let (size, table) =
                    library.smallest(four.on as u32, four.off as u32, bound(&best))?;
                Some(Known { size: size as u8, table, library, vars })
            };
            // A whole function has one size, whichever of its dead variables are dropped.
            if whole {
                return find(&SMALL_FOUR).or_else(|| find(&FOUR));
            }
            best = find(&FOUR).or(best);
        }
    }
    for (_, five, vars) in fives() {
        let (on, off) = (five.on as u32, five.off as u32);
        if bound(&best) > LEAST_FIVE
            && (!(on | off) >> 16).count_ones() <= MAX_OPEN_ROWS
            && let Some((size, table)) = FIVE.smallest(on, off, bound(&best))
        {
            best = Some(Known { size: size as u8, table, library: &FIVE, vars });
        }
    }
    best
}

/// Remembers answers, in bounded memory.
#[derive(Default)]
pub(super) struct Lookup(FxHashMap<Demand, Option<Known>>);

impl Lookup {
    const CAPACITY: usize = 1 << 18;

    pub(super) fn smallest(&mut self, demand: Demand) -> Option<Known> {
        let needs = |var: usize| {
            let step = 1 << var;
            (demand.on & demand.off >> step | demand.off & demand.on >> step) & !WORD_VARIABLES[var]
                != 0
        };
        if (0..6).fold(true, |all, var| all & needs(var)) {
            return None;
        }
        if self.0.len() == Self::CAPACITY {
            self.0.clear();
        }
        *self.0.entry(demand).or_insert_with(|| smallest_known(demand))
    }
}
