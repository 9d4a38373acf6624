//! The search for the least form of a graph.
//!
//! A *node* has a colour for each point, and a basis of the points that are told apart so far. Its
//! children each single out one more. The *trace* sums up all that happens on the way down, and the
//! form is the least among the leaves with the least trace. Two leaves with the same form differ by
//! an automorphism, which spares the search every branch that it maps onto an earlier one.

use std::cmp::{Ordering, Reverse};

use itertools::Itertools;
use num_bigint::BigUint;
use petgraph::unionfind::UnionFind;

use super::graph::{Framed, Graph};
use super::refinement::{Refiner, recoloured};
use crate::boolean::linear::{AffineMap, Span};
use crate::control::checkpoint;
use crate::error::{Error, OrInternal, Result};

/// The least work that a round counts as, for what it costs besides its vectors.
const LEAST_WORK: u64 = 256;

/// What stands for a graph's class.
#[derive(Clone)]
pub(super) struct Form {
    /// Ascending. Two graphs of one size are equivalent exactly if these are equal.
    pub points: Vec<usize>,
    /// It takes those to the graph's own.
    pub frame: AffineMap,
    pub automorphisms: BigUint,
}

#[derive(Clone)]
struct Node {
    /// By the position of a point.
    colours: Vec<u32>,
    /// Positions of points, of which the first is the origin.
    basis: Vec<usize>,
    /// That of their differences from it.
    span: Span,
    /// The length of its trace.
    events: usize,
}

/// Leaves compare by their points, and then by where the path to them lies among those.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    points: Vec<usize>,
    path: Vec<usize>,
}

struct Best {
    key: Key,
    framed: Framed,
    path: Vec<usize>,
    /// The automorphisms that fix the path down to the deepest unfinished node.
    automorphisms: BigUint,
}

/// Why a node ends before its last child.
enum Stop {
    /// Its trace is worse than the best.
    Worse,
    /// An automorphism shows that all below this depth has been seen before.
    BackTo(usize),
    OutOfWork,
    Broken(Error),
}

type Step<T = ()> = std::result::Result<T, Stop>;

struct Canoniser<'a> {
    graph: &'a Graph,
    refiner: Refiner<'a>,
    work_left: u64,
    trace: Vec<u32>,
    best: Option<Best>,
    /// The points that are singled out.
    path: Vec<usize>,
    /// Each as the position to which it takes each point.
    automorphisms: Vec<Vec<u32>>,
}

impl Node {
    fn origin(&self, graph: &Graph) -> Option<usize> {
        self.basis.first().map(|&at| graph.points[at])
    }

    /// Whether the basis already decides the point's coordinates.
    fn reaches(&self, graph: &Graph, at: usize) -> bool {
        self.origin(graph).is_some_and(|origin| self.span.reduced(graph.points[at] ^ origin) == 0)
    }

    fn take_into_basis(&mut self, graph: &Graph, at: usize) {
        if self.origin(graph).is_none_or(|origin| self.span.add(graph.points[at] ^ origin)) {
            self.basis.push(at);
        }
    }

    /// The points of each colour, in the order of the colours.
    fn cells(&self) -> Vec<Vec<usize>> {
        let sorted = (0..self.colours.len()).sorted_unstable_by_key(|&at| (self.colours[at], at));
        let cells = sorted.chunk_by(|&at| self.colours[at]);
        cells.into_iter().map(|(_, cell)| cell.collect()).collect()
    }

    /// The points among which to single one out. A cell of two costs next to nothing, and otherwise
    /// the largest tells the most.
    fn target(&self, graph: &Graph) -> Option<Vec<usize>> {
        let mut cells = self.cells();
        cells.iter_mut().for_each(|cell| cell.retain(|&at| !self.reaches(graph, at)));
        let open = cells.into_iter().filter(|cell| !cell.is_empty());
        open.min_by_key(|cell| (cell.len() != 2, Reverse(cell.len())))
    }
}

impl Canoniser<'_> {
    fn spend(&mut self, work: usize) -> Step {
        checkpoint();
        // The root is free, so that no budget is too small for an ordinary S-box.
        if !self.path.is_empty() {
            let work = LEAST_WORK.max(work as u64);
            self.work_left = self.work_left.checked_sub(work).ok_or(Stop::OutOfWork)?;
        }
        Ok(())
    }

    /// Compares an event with that of the best trace, which a better one replaces.
    fn push(&mut self, event: u32, node: &mut Node) -> Step {
        match self.trace.get(node.events).map_or(Ordering::Less, |best| event.cmp(best)) {
            Ordering::Greater => return Err(Stop::Worse),
            Ordering::Equal => {}
            Ordering::Less => {
                self.trace.truncate(node.events);
                self.trace.push(event);
                self.best = None;
            }
        }
        node.events += 1;
        Ok(())
    }

    fn is_leaf(&self, node: &Node) -> bool {
        node.basis.len() > self.graph.rank
    }

    /// Goes on until the basis is whole, or a round tells no more points apart. The first round
    /// from an origin may only colour the other vectors, so one more always follows it.
    fn refine(&mut self, node: &mut Node) -> Step {
        let graph = self.graph;
        self.refiner.clear();
        let mut cells_before = 0;
        while !self.is_leaf(node) {
            self.spend((1 << graph.bits) + 64 * graph.points.len())?;
            let origin = node.origin(graph);
            self.refiner.round(&mut node.colours, origin);
            self.push(node.colours.iter().fold(0, |sum, &it| sum.wrapping_add(it)), node)?;
            let cells = node.cells();
            let alone = cells.iter().filter(|cell| cell.len() == 1);
            alone.for_each(|cell| node.take_into_basis(graph, cell[0]));
            if origin != node.origin(graph) {
                self.refiner.clear();
                cells_before = 0;
            } else if cells.len() <= std::mem::replace(&mut cells_before, cells.len()) {
                break;
            }
        }
        Ok(())
    }

    fn reach_leaf(&mut self, node: &Node) -> Step {
        let framed = self.graph.framed(&node.basis).map_err(Stop::Broken)?;
        let key = Key {
            points: framed.images.iter().copied().sorted_unstable().collect(),
            path: self.path.iter().map(|&at| framed.images[at]).collect(),
        };
        match self.best.as_ref().filter(|best| best.key <= key) {
            None => {
                let automorphisms = BigUint::from(1u8);
                self.best = Some(Best { key, framed, path: self.path.clone(), automorphisms });
                Ok(())
            }
            Some(best) if best.key < key => Ok(()),
            Some(best) => {
                let fork = best.path.iter().zip(&self.path).take_while(|(a, b)| a == b).count();
                let places = best.framed.images.iter().map(|&image| framed.frame.at(image));
                let inputs = places.map(|point| self.graph.input_part(point) as u32);
                self.automorphisms.push(inputs.collect());
                Err(Stop::BackTo(fork))
            }
        }
    }

    fn try_child(&mut self, node: &Node, at: usize) -> Step {
        let depth = self.path.len();
        let mut child = node.clone();
        child.colours[at] = recoloured(child.colours[at], depth as u32 + 1);
        child.take_into_basis(self.graph, at);
        self.path.push(at);
        let outcome = self.visit(child);
        self.path.truncate(depth);
        match outcome {
            Err(Stop::Worse) => Ok(()),
            Err(Stop::BackTo(fork)) if fork == depth => Ok(()),
            other => other,
        }
    }

    /// Joins the points of a cell that the automorphisms from number `first` on exchange, as far as
    /// those fix the path.
    fn join_orbits(&self, orbits: &mut UnionFind<usize>, cell: &[usize], first: usize) {
        let fixes_path = |moves: &&Vec<u32>| self.path.iter().all(|&at| moves[at] as usize == at);
        for moves in self.automorphisms[first..].iter().filter(fixes_path) {
            cell.iter().for_each(|&at| _ = orbits.union(at, moves[at] as usize));
        }
    }

    /// Tries one point from each orbit of the cell.
    fn branch(&mut self, node: &Node, cell: &[usize]) -> Step {
        let mut orbits = UnionFind::new(node.colours.len());
        let mut tried: Vec<usize> = Vec::new();
        let mut joined = 0;
        for &at in cell {
            if tried.iter().all(|&other| orbits.find_mut(other) != orbits.find_mut(at)) {
                tried.push(at);
                self.try_child(node, at)?;
                self.join_orbits(&mut orbits, cell, joined);
                joined = self.automorphisms.len();
            }
        }
        if let Some(best) = self.best.as_mut().filter(|best| best.path.starts_with(&self.path)) {
            let chosen = best.path.get(self.path.len()).or_internal("the best leaf has children");
            let chosen = *chosen.map_err(Stop::Broken)?;
            best.automorphisms *= cell.iter().filter(|&&at| orbits.equiv(at, chosen)).count();
        }
        Ok(())
    }

    fn visit(&mut self, mut node: Node) -> Step {
        self.refine(&mut node)?;
        let target = node.target(self.graph);
        self.push(target.as_ref().map_or(0, |cell| cell.len() as u32), &mut node)?;
        match target {
            Some(cell) => self.branch(&node, &cell),
            None => self.reach_leaf(&node),
        }
    }
}

/// `None` if that takes more than so much work, counted in vectors visited.
pub(super) fn least(graph: &Graph, work: u64) -> Result<Option<Form>> {
    let mut search = Canoniser {
        graph,
        refiner: Refiner::new(graph),
        work_left: work,
        trace: Vec::new(),
        best: None,
        path: Vec::new(),
        automorphisms: Vec::new(),
    };
    let colours = vec![0; graph.points.len()];
    match search.visit(Node { colours, basis: Vec::new(), span: Span::default(), events: 0 }) {
        Ok(()) => {
            let best = search.best.or_internal("the search for a form reached no leaf")?;
            let automorphisms = best.automorphisms * graph.idle_maps();
            Ok(Some(Form { points: best.key.points, frame: best.framed.frame, automorphisms }))
        }
        Err(Stop::OutOfWork) => Ok(None),
        Err(Stop::Broken(error)) => Err(error),
        Err(Stop::Worse | Stop::BackTo(_)) => Err(Error::internal("the search left its root")),
    }
}
