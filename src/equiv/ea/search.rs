//! The search for the least form of a function.
//!
//! A *node* is a colouring. Its children each single out one vector of one cell. All that happens
//! on the way down is summed up in a *trace*, and the form is the least table among the leaves with
//! the least trace. Every choice goes by colours, sizes and depth alone, never by a vector's
//! number; so equivalent functions have the same tree, and the same form.

use std::cmp::{Ordering, Reverse};

use num_bigint::BigUint;

use super::automorphism::{self, Automorphism, Orbits};
use super::colouring::{Cell, Cells, Colouring, Side, mixed, point};
use super::leaf::{self, Leaf};
use super::split::Scope;
use super::{derivatives, shears};
use crate::boolean::TruthTable;
use crate::error::{self, Error, OrInternal};
use crate::random::{Purpose, Rng};

/// Only clashing hashes could lead so deep; the function then stays undecided.
const MAX_DEPTH: usize = 64;
/// The least work that a step counts as, for what it costs besides its vectors.
const LEAST_WORK: u64 = 256;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Leaf,
    Refined(u32),
    Branches(u32),
}

/// A vector that is singled out.
#[derive(Clone, Copy, PartialEq)]
struct Choice {
    side: Side,
    vector: usize,
}

/// Why a node ends before its last child.
enum Stop {
    /// Its trace is worse than the best.
    Worse,
    /// An automorphism shows that all below this depth has been seen before.
    BackTo(usize),
    OutOfWork,
    /// The search is in a state that it cannot be in, as this says.
    Broken(&'static str),
}

/// The best leaf so far.
pub(super) struct Best {
    pub leaf: Leaf,
    path: Vec<Choice>,
    /// The automorphisms that fix the path down to the deepest unfinished node.
    pub automorphisms: BigUint,
}

/// A node with children.
struct Fork {
    /// Automorphisms that fix the path to it.
    generators: Vec<Automorphism>,
    has_inherited: bool,
}

/// What a node's ancestors have done.
#[derive(Clone, Copy)]
struct Past {
    events: usize,
    used_derivatives: bool,
}

/// A cell to branch on.
#[derive(Clone, Copy)]
struct Target {
    side: Side,
    cell: Cell,
}

struct Canoniser<'a> {
    f: &'a TruthTable,
    scope: Scope,
    work_left: u64,
    rng: Rng,
    scratch: Vec<u32>,
    primal_cells: Cells,
    dual_cells: Cells,
    derivatives: Vec<u32>,
    trace: Vec<Event>,
    best: Option<Best>,
    path: Vec<Choice>,
    /// One for each choice of the path.
    forks: Vec<Fork>,
}

fn moves(automorphism: &Automorphism, from: Choice, to: Choice) -> bool {
    from.side == to.side && automorphism.apply(from.side, from.vector) == to.vector
}

impl Canoniser<'_> {
    fn spend(&mut self, work: usize) -> Result<(), Stop> {
        crate::control::checkpoint();
        self.work_left =
            self.work_left.checked_sub(LEAST_WORK.max(work as u64)).ok_or(Stop::OutOfWork)?;
        Ok(())
    }

    fn cells(&self, side: Side) -> &Cells {
        match side {
            Side::Primal => &self.primal_cells,
            Side::Dual => &self.dual_cells,
        }
    }

    /// Compares an event with that of the best trace, which a better one replaces.
    fn push(&mut self, event: Event, past: &mut Past) -> Result<(), Stop> {
        match self.trace.get(past.events).map_or(Ordering::Less, |best| event.cmp(best)) {
            Ordering::Greater => return Err(Stop::Worse),
            Ordering::Equal => {}
            Ordering::Less => {
                self.trace.truncate(past.events);
                self.trace.push(event);
                self.best = None;
            }
        }
        past.events += 1;
        Ok(())
    }

    /// The least uniquely coloured points that are a basis, if there are enough.
    fn unique_basis(&self, colouring: &Colouring) -> Option<Vec<usize>> {
        let points = (0..self.f.rows()).map(|input| point(self.f, input));
        leaf::least_basis(
            self.f.vars(),
            self.primal_cells.unique(colouring.side(Side::Primal), points),
        )
    }

    /// Refines each side by the other until that tells no more vectors apart, or tells a basis.
    fn refine(
        &mut self,
        colouring: &mut Colouring,
        mut from: Side,
        past: &mut Past,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let mut cells_before = 0;
        for round in 0.. {
            // The first refinement is free, so that no budget is too small for an ordinary
            // function.
            if !self.path.is_empty() {
                self.spend(self.scratch.len())?;
            }
            let summary = colouring.spread(from, &mut self.scratch);
            self.push(Event::Refined(summary), past)?;
            from = from.other();
            if round == 0 {
                continue;
            }
            let cells =
                if from == Side::Primal { &mut self.primal_cells } else { &mut self.dual_cells };
            cells.count(colouring.side(from));
            let count = cells.len();
            if let Some(basis) =
                (from == Side::Primal).then(|| self.unique_basis(colouring)).flatten()
            {
                return Ok(Some(basis));
            }
            if count <= std::mem::replace(&mut cells_before, count) {
                break;
            }
        }
        Ok(None)
    }

    /// A cell of two costs next to nothing. Otherwise the largest tells the most.
    fn target(&self) -> Option<Target> {
        let sides = [Side::Primal, Side::Dual].into_iter();
        let targets =
            sides.flat_map(|side| self.cells(side).iter().map(move |cell| Target { side, cell }));
        targets.filter(|target| target.cell.size > 1).min_by_key(|Target { side, cell }| {
            (cell.size != 2, Reverse(cell.size), *side == Side::Dual, cell.colour)
        })
    }

    fn needs_derivatives(&self, target: Target, past: Past) -> bool {
        let size = target.cell.size as usize;
        !past.used_derivatives
            && self.f.vars() >= 7
            && 2 * size >= self.f.rows()
            && self.f.degree() > 2
    }

    fn add_derivatives(&mut self, colouring: &mut Colouring) -> Result<(), Stop> {
        let rows = self.f.rows();
        if self.derivatives.is_empty() {
            self.spend(rows * (rows / 32))?;
            self.derivatives = derivatives::hashes(self.f);
        }
        for (direction, &hash) in self.derivatives.iter().enumerate() {
            colouring.add(Side::Primal, direction, hash);
            colouring.add(Side::Primal, direction + rows, hash);
        }
        Ok(())
    }

    fn solve_shears(&self, colouring: &Colouring) -> Option<shears::Solved> {
        let size = self.scratch.len();
        let sides = [Side::Primal, Side::Dual];
        let [vectors, functions] =
            sides.map(|side| self.cells(side).iter().filter(|cell| cell.size == 1).count());
        if vectors * functions < size {
            return None;
        }
        let [vectors, functions] =
            sides.map(|side| self.cells(side).unique(colouring.side(side), 0..size));
        shears::solve(self.f, self.scope, vectors, functions)
    }

    /// Gives it to each fork whose path it fixes.
    fn record(&mut self, automorphism: &Automorphism) {
        let fixed =
            self.path.iter().take_while(|&&choice| moves(automorphism, choice, choice)).count();
        for fork in self.forks.iter_mut().take(fixed + 1) {
            fork.generators.push(automorphism.clone());
        }
    }

    /// `shears` are a basis of the automorphisms that fix the whole path.
    fn reach_leaf(
        &mut self,
        points: &[usize],
        shears: &[Automorphism],
        mut past: Past,
    ) -> Result<(), Stop> {
        self.push(Event::Leaf, &mut past)?;
        let leaf = Leaf::of(self.f, points, self.scope);
        let Some(best) = self.best.as_ref().filter(|best| best.leaf.table <= leaf.table) else {
            let automorphisms = BigUint::from(1u8) << shears.len();
            self.best = Some(Best { leaf, path: self.path.clone(), automorphisms });
            shears.iter().for_each(|shear| self.record(shear));
            return Ok(());
        };
        let same = (best.leaf.table == leaf.table)
            .then(|| Automorphism::between(&best.leaf.basis, &leaf.basis));
        let Some(automorphism) = same.flatten() else { return Ok(()) };
        let pairs = best.path.iter().zip(&self.path);
        let fork = pairs.clone().take_while(|(old, new)| old == new).count();
        // Only if hashes clash can it fail to carry the old path to this one.
        let carries_path = pairs.take(fork + 1).all(|(&old, &new)| moves(&automorphism, old, new));
        self.record(&automorphism);
        if carries_path { Err(Stop::BackTo(fork)) } else { Ok(()) }
    }

    /// Adds to a fork's automorphisms some of those above it, once they are needed.
    fn inherit(&mut self, depth: usize) -> Result<(), Stop> {
        if depth == 0 || std::mem::replace(&mut self.forks[depth].has_inherited, true) {
            return Ok(());
        }
        self.inherit(depth - 1)?;
        let Choice { side, vector } = self.path[depth - 1];
        let above = &self.forks[depth - 1].generators;
        // Those found below this fork are above it too, and are no news.
        if above.len() > self.forks[depth].generators.len() {
            let inherited = automorphism::fixing(above, side, vector, &mut self.rng);
            self.forks[depth].generators.extend(inherited);
            self.spend(self.scratch.len())?;
        }
        Ok(())
    }

    fn try_child(&mut self, colouring: &Colouring, choice: Choice, past: Past) -> Result<(), Stop> {
        let depth = self.path.len();
        let mut child = colouring.clone();
        child.add(choice.side, choice.vector, mixed(depth as u32 + 1));
        self.path.push(choice);
        let outcome = self.visit(child, choice.side, past);
        self.path.truncate(depth);
        self.forks.truncate(depth + 1);
        match outcome {
            Ok(()) | Err(Stop::Worse) => Ok(()),
            Err(Stop::BackTo(fork)) if fork == depth => Ok(()),
            Err(stop) => Err(stop),
        }
    }

    /// Tries one vector from each orbit of the cell.
    fn branch(
        &mut self,
        colouring: &Colouring,
        Target { side, cell }: Target,
        past: Past,
    ) -> Result<(), Stop> {
        let depth = self.path.len();
        if depth == MAX_DEPTH {
            return Err(Stop::OutOfWork);
        }
        let vectors = (0..).zip(colouring.side(side)).filter(|&(_, &colour)| colour == cell.colour);
        let mut orbits = Orbits::new(vectors.map(|(vector, _)| vector).collect());
        let mut order: Vec<usize> = (0..orbits.len()).collect();
        self.forks.push(Fork { generators: Vec::new(), has_inherited: false });
        let mut merged = 0;
        while !order.is_empty() {
            let Some(vector) = orbits.try_out(order.swap_remove(self.rng.below(order.len())))
            else {
                continue;
            };
            self.try_child(colouring, Choice { side, vector }, past)?;
            self.inherit(depth)?;
            let new = &self.forks[depth].generators[merged..];
            orbits.merge(new, side, &mut self.scratch);
            merged += new.len();
            self.spend(new.len() * orbits.len() / 2)?;
        }
        if let Some(best) = self.best.as_mut().filter(|best| best.path.starts_with(&self.path)) {
            let orbit = best.path.get(depth).and_then(|choice| orbits.size_of(choice.vector));
            best.automorphisms *= orbit.ok_or(Stop::Broken("the best leaf is in no orbit"))?;
        }
        Ok(())
    }

    /// `changed` is the side with news for the other.
    fn visit(
        &mut self,
        mut colouring: Colouring,
        changed: Side,
        mut past: Past,
    ) -> Result<(), Stop> {
        if let Some(points) = self.refine(&mut colouring, changed, &mut past)? {
            return self.reach_leaf(&points, &[], past);
        }
        // If all colours were unique, so would a basis be.
        let target = self.target().ok_or(Stop::Broken("unique colours gave no basis"))?;
        if self.needs_derivatives(target, past) {
            self.add_derivatives(&mut colouring)?;
            return self.visit(colouring, Side::Primal, Past { used_derivatives: true, ..past });
        }
        if let Some(shears::Solved { points, automorphisms }) = self.solve_shears(&colouring) {
            return self.reach_leaf(&points, &automorphisms, past);
        }
        self.push(Event::Branches(target.cell.size), &mut past)?;
        self.branch(&colouring, target, past)
    }
}

/// The least form of `f`; `None` if that takes more than so much work, counted in vectors visited.
pub(super) fn least(f: &TruthTable, scope: Scope, work: u64) -> error::Result<Option<Best>> {
    let size = 4 * f.rows();
    let mut search = Canoniser {
        f,
        scope,
        work_left: work,
        rng: Rng::new(0, Purpose::Equivalence, &[]),
        scratch: vec![0; size],
        primal_cells: Cells::new(size),
        dual_cells: Cells::new(size),
        derivatives: Vec::new(),
        trace: Vec::new(),
        best: None,
        path: Vec::new(),
        forks: Vec::new(),
    };
    let start = Past { events: 0, used_derivatives: false };
    match search.visit(Colouring::of(f, scope), Side::Primal, start) {
        Ok(()) => search.best.or_internal("the search for a form reached no leaf").map(Some),
        Err(Stop::OutOfWork) => Ok(None),
        Err(Stop::Broken(what)) => Err(Error::internal(what)),
        Err(Stop::Worse | Stop::BackTo(_)) => Err(Error::internal("the search left its root")),
    }
}
