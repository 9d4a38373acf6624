//! *Automorphisms*: the maps that carry a function's graph to itself.
//!
//! Two vectors that an automorphism exchanges lead the search to the same forms, so only one of
//! them is tried. The vectors that automorphisms move among each other are an *orbit*.

use super::colouring::Side;
use crate::boolean::linear::{self, Columns, product};
use crate::random::Rng;

/// If some automorphisms move the chosen vector, at most so many of the others are passed on.
const MAX_KEPT: usize = 8;

#[derive(Clone)]
pub(super) struct Automorphism {
    primal: Columns,
    /// What it does to linear functions: the transpose of the inverse.
    dual: Columns,
}

/// A matrix as two tables, for the low and the high bits of a vector.
struct Lookup {
    low: Vec<u32>,
    high: Vec<u32>,
    low_bits: usize,
}

fn all_sums(columns: &[usize]) -> Vec<u32> {
    let mut sums = Vec::with_capacity(1 << columns.len());
    sums.push(0);
    for &column in columns {
        (0..sums.len()).for_each(|at| sums.push(sums[at] ^ column as u32));
    }
    sums
}

impl Lookup {
    fn of(columns: &[usize]) -> Self {
        let (low, high) = columns.split_at(columns.len() / 2);
        Self { low: all_sums(low), high: all_sums(high), low_bits: low.len() }
    }

    fn apply(&self, vector: usize) -> usize {
        (self.low[vector & (self.low.len() - 1)] ^ self.high[vector >> self.low_bits]) as usize
    }
}

impl Automorphism {
    /// The map that takes each vector of one basis to that of another; `None` if either is no
    /// basis.
    pub(super) fn between(from: &[usize], to: &[usize]) -> Option<Self> {
        let primal = product(to, &linear::inverse(from)?);
        Some(Self { dual: linear::transposed(&linear::inverse(&primal)?), primal })
    }

    fn matrix(&self, side: Side) -> &[usize] {
        match side {
            Side::Primal => &self.primal,
            Side::Dual => &self.dual,
        }
    }

    pub(super) fn apply(&self, side: Side, vector: usize) -> usize {
        linear::apply(self.matrix(side), vector)
    }

    fn after(&self, inner: &Self) -> Self {
        Self {
            primal: product(&self.primal, &inner.primal),
            dual: product(&self.dual, &inner.dual),
        }
    }

    fn inverse(&self) -> Self {
        Self { primal: linear::transposed(&self.dual), dual: linear::transposed(&self.primal) }
    }
}

/// For each vector in the orbit of `start`, the generator by which it was first reached.
fn reached_by(generators: &[Automorphism], side: Side, start: usize) -> Vec<Option<u32>> {
    let lookups: Vec<Lookup> =
        generators.iter().map(|each| Lookup::of(each.matrix(side))).collect();
    let mut reached = vec![None; 1 << generators[0].primal.len()];
    reached[start] = Some(0);
    let mut orbit = vec![start];
    let mut done = 0;
    while let Some(&vector) = orbit.get(done) {
        done += 1;
        for (number, lookup) in (0..).zip(&lookups) {
            let image = lookup.apply(vector);
            if reached[image].is_none() {
                reached[image] = Some(number);
                orbit.push(image);
            }
        }
    }
    reached
}

/// Some products of the generators that fix `vector`: random ones, each followed by the way back
/// from where it takes that vector (Schreier's generators).
pub(super) fn fixing(
    generators: &[Automorphism],
    side: Side,
    vector: usize,
    rng: &mut Rng,
) -> Vec<Automorphism> {
    let mut fixing: Vec<Automorphism> =
        generators.iter().filter(|each| each.apply(side, vector) == vector).cloned().collect();
    if fixing.len() == generators.len() {
        return fixing;
    }
    fixing.truncate(MAX_KEPT);
    let reached = reached_by(generators, side, vector);
    let inverses: Vec<Automorphism> = generators.iter().map(Automorphism::inverse).collect();
    let size = generators[0].primal.len();
    let mut random = generators[0].clone();
    for _ in 0..size {
        for generator in generators.iter().filter(|_| rng.coin()) {
            random = generator.after(&random);
        }
        let mut back = random.clone();
        while let Some(number) = Some(back.apply(side, vector))
            .filter(|&image| image != vector)
            .and_then(|image| reached[image])
        {
            back = inverses[number as usize].after(&back);
        }
        if back.primal != linear::identity(size) {
            fixing.push(back);
        }
    }
    fixing
}

#[derive(Clone, Copy)]
struct Member {
    /// Another member of its orbit, or itself for the one that stands for the orbit.
    parent: u32,
    size: u32,
    is_tried: bool,
}

/// The orbits within one cell, as far as they are known.
pub(super) struct Orbits {
    /// The cell, ascending.
    vectors: Vec<u32>,
    members: Vec<Member>,
}

impl Orbits {
    pub(super) fn new(vectors: Vec<u32>) -> Self {
        let members =
            (0..vectors.len() as u32).map(|parent| Member { parent, size: 1, is_tried: false });
        Self { members: members.collect(), vectors }
    }

    pub(super) fn len(&self) -> usize {
        self.vectors.len()
    }

    fn root(&mut self, mut at: usize) -> usize {
        while self.members[at].parent as usize != at {
            let grandparent = self.members[self.members[at].parent as usize].parent;
            self.members[at].parent = grandparent;
            at = grandparent as usize;
        }
        at
    }

    /// The vector at this position, unless one of its orbit has been tried.
    pub(super) fn try_out(&mut self, at: usize) -> Option<usize> {
        let root = self.root(at);
        let was_tried = std::mem::replace(&mut self.members[root].is_tried, true);
        (!was_tried).then_some(self.vectors[at] as usize)
    }

    fn join(&mut self, first: usize, second: usize) {
        let mut roots = [self.root(first), self.root(second)];
        roots.sort_by_key(|&root| self.members[root].size);
        let [small, large] = roots;
        if small != large {
            let Member { size, is_tried, .. } = self.members[small];
            self.members[small].parent = large as u32;
            self.members[large].size += size;
            self.members[large].is_tried |= is_tried;
        }
    }

    /// `places` is scratch space with an entry for each vector.
    pub(super) fn merge(&mut self, generators: &[Automorphism], side: Side, places: &mut [u32]) {
        if generators.is_empty() {
            return;
        }
        (0..).zip(&self.vectors).for_each(|(at, &vector)| places[vector as usize] = at);
        for generator in generators {
            let lookup = Lookup::of(generator.matrix(side));
            for at in 0..self.vectors.len() {
                let image = lookup.apply(self.vectors[at] as usize);
                // It keeps all colours, so the image is in the cell.
                if self.vectors.get(places[image] as usize) == Some(&(image as u32)) {
                    self.join(at, places[image] as usize);
                }
            }
        }
    }

    /// `None` for a vector outside the cell.
    pub(super) fn size_of(&mut self, vector: usize) -> Option<u32> {
        let root = self.root(self.vectors.binary_search(&(vector as u32)).ok()?);
        Some(self.members[root].size)
    }
}
