//! The paper's variation: five crossovers, chosen uniformly, and subtree mutation.
//!
//! A crossover picks a *point* in each parent, and puts the second's subtree there in place of the
//! first's. The five differ in how they pick; docs/methods/evolution.md describes them. Random
//! trees defeat the processor's guesses, so the loops here select values instead of branching.

use std::hint::select_unpredictable;

use fearless_simd::{Level, dispatch};

use super::engine::Breeder;
use super::genome::{Alphabet, Genome, Growth};
use crate::boolean::kernel;
use crate::random::Rng;

/// After this many children that are too deep, the child is a copy of the first parent.
const ATTEMPTS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Crossover {
    Simple,
    SizeFair,
    OnePoint,
    Uniform,
    ContextPreserving,
}

impl Crossover {
    const ALL: [Self; 5] =
        [Self::Simple, Self::SizeFair, Self::OnePoint, Self::Uniform, Self::ContextPreserving];
}

/// A position in each parent.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Points {
    first: u32,
    second: u32,
}

impl Points {
    #[inline(always)]
    fn new(first: usize, second: usize) -> Self {
        Self { first: first as u32, second: second as u32 }
    }
}

/// Lists that are kept between children, each longer than either parent.
#[derive(Default)]
struct Scratch {
    points: Vec<Points>,
    positions: Vec<u32>,
    places: Vec<u32>,
}

pub(super) struct TreeBreeder<'a> {
    alphabet: &'a Alphabet,
    max_depth: usize,
    level: Level,
    scratch: Scratch,
    subtree: Genome,
    unmutated: Genome,
}

#[inline(always)]
fn is_leaf(tree: &Genome, at: usize) -> bool {
    tree.genes()[at].arity() == 0
}

/// An operator with probability 0.9, else a leaf, as Koza picks.
#[inline(always)]
fn koza_point(tree: &Genome, rng: &mut Rng) -> usize {
    let wants_leaf = (rng.below(10) == 0) | (tree.len() == 1);
    loop {
        // Four draws at a time make the loop's exit predictable.
        let mut point = rng.below(tree.len());
        for _ in 0..3 {
            let fits = is_leaf(tree, point) == wants_leaf;
            point = select_unpredictable(fits, point, rng.below(tree.len()));
        }
        if is_leaf(tree, point) == wants_leaf {
            return point;
        }
    }
}

/// A size that is uniform among those of `1..=most` that the tree's subtrees have.
#[inline(always)]
fn occurring_size(tree: &Genome, most: usize, rng: &mut Rng) -> usize {
    let genes = tree.genes();
    // A mask of the sizes, in which the top bit stands for all large ones.
    let sizes = genes.iter().fold(0u64, |sizes, gene| sizes | 1 << gene.size().min(63));
    loop {
        let size = 1 + rng.below(most);
        if sizes >> size.min(63) & 1 == 1
            && (size < 63 || genes.iter().any(|gene| gene.size() == size))
        {
            return size;
        }
    }
}

/// A subtree that is on average as large as the `removed` one, so that trees do not bloat.
#[inline(always)]
fn fair_point(tree: &Genome, removed: usize, found: &mut [u32], rng: &mut Rng) -> usize {
    let most = (2 * removed - 1).min(tree.len());
    let size = if most > 1 { occurring_size(tree, most, rng) } else { 1 };
    let mut count = 0;
    for (at, gene) in (0..).zip(tree.genes()) {
        found[count] = at;
        count += usize::from(gene.size() == size);
    }
    found[rng.below(count)] as usize
}

/// The *common region*: the nodes whose ancestors have equal arities in both trees.
#[inline(always)]
fn common_region<'a>(parents: [&Genome; 2], found: &'a mut [Points]) -> &'a [Points] {
    let [first, second] = parents.map(Genome::genes);
    let [mut i, mut j, mut count] = [0; 3];
    while let Some(a) = first.get(i)
        && let Some(b) = second.get(j)
    {
        found[count] = Points::new(i, j);
        count += 1;
        let inside = a.arity() == b.arity();
        i += select_unpredictable(inside, 1, a.size());
        j += select_unpredictable(inside, 1, b.size());
    }
    &found[..count]
}

/// The nodes whose paths from the root exist in both trees.
#[inline(always)]
fn shared_paths<'a>(parents: [&Genome; 2], found: &'a mut [Points]) -> &'a [Points] {
    let [first, second] = parents.map(Genome::genes);
    let [mut i, mut j, mut count] = [0; 3];
    while let Some(a) = first.get(i)
        && let Some(b) = second.get(j)
    {
        found[count] = Points::new(i, j);
        let shared = a.depth() == b.depth();
        count += usize::from(shared);
        // The deeper node is a child that the other tree lacks.
        i += select_unpredictable(a.depth() > b.depth(), a.size(), usize::from(shared));
        j += select_unpredictable(b.depth() > a.depth(), b.size(), usize::from(shared));
    }
    &found[..count]
}

/// A coin picks each node of the common region, and whole subtrees at its border.
#[inline(always)]
fn uniform(parents: [&Genome; 2], child: &mut Genome, scratch: &mut Scratch, rng: &mut Rng) {
    // The first parent's nodes in the region, and by node, where it stands in the child.
    let region = &mut scratch.positions[..];
    let places = &mut scratch.places[..];
    child.clear();
    let [first, second] = parents.map(Genome::genes);
    let [mut i, mut j, mut count] = [0; 3];
    while let Some(a) = first.get(i)
        && let Some(b) = second.get(j)
    {
        region[count] = i as u32;
        places[i] = child.len() as u32;
        let inside = a.arity() == b.arity();
        let from_a = select_unpredictable(inside, 1, a.size());
        let from_b = select_unpredictable(inside, 1, b.size());
        let coin = rng.coin();
        child.append(
            select_unpredictable(coin, parents[0], parents[1]),
            select_unpredictable(coin, i, j),
            select_unpredictable(coin, from_a, from_b),
        );
        i += from_a;
        j += from_b;
        count += 1;
    }
    places[i] = child.len() as u32;
    for &at in &region[..count] {
        let start = places[at as usize];
        let end = places[at as usize + first[at as usize].size()];
        child.set_size(start as usize, (end - start) as usize);
    }
}

impl<'a> TreeBreeder<'a> {
    pub(super) fn new(alphabet: &'a Alphabet, max_depth: usize) -> Self {
        Self {
            alphabet,
            max_depth,
            level: kernel::level(),
            scratch: Scratch::default(),
            subtree: Genome::default(),
            unmutated: Genome::default(),
        }
    }

    /// Points for simple or size-fair crossover at which the child is not too deep.
    #[inline(always)]
    fn free_points(
        &mut self,
        kind: Crossover,
        [first, second]: [&Genome; 2],
        rng: &mut Rng,
    ) -> Option<Points> {
        for _ in 0..ATTEMPTS {
            let [at, from] = if kind == Crossover::Simple {
                [koza_point(first, rng), koza_point(second, rng)]
            } else {
                let at = rng.below(first.len());
                [at, fair_point(second, first.genes()[at].size(), &mut self.scratch.positions, rng)]
            };
            if first.genes()[at].depth() + second.height(from) <= self.max_depth {
                return Some(Points::new(at, from));
            }
        }
        None
    }

    /// Writes the child to `self.unmutated`.
    #[inline(always)]
    fn cross(&mut self, kind: Crossover, parents: [&Genome; 2], rng: &mut Rng) {
        let [first, second] = parents;
        let room = first.len().max(second.len()) + 1;
        if self.scratch.points.len() < room {
            self.scratch.points.resize(room, Points::default());
            self.scratch.positions.resize(room, 0);
            self.scratch.places.resize(room, 0);
        }
        let points = match kind {
            Crossover::Uniform => {
                return uniform(parents, &mut self.unmutated, &mut self.scratch, rng);
            }
            // Both points have one depth, so the child is never too deep.
            Crossover::OnePoint => Some(rng.pick(common_region(parents, &mut self.scratch.points))),
            Crossover::ContextPreserving => {
                Some(rng.pick(shared_paths(parents, &mut self.scratch.points)))
            }
            Crossover::Simple | Crossover::SizeFair => self.free_points(kind, parents, rng),
        };
        // Without points, the first parent replaces its own root, which copies it.
        let donor = if points.is_some() { second } else { first };
        let points = points.unwrap_or_default();
        self.unmutated.splice(first, points.first as usize, donor, points.second as usize);
    }

    /// Writes `self.unmutated` to `child`, with a new subtree at a random node.
    #[inline(always)]
    fn mutate(&mut self, child: &mut Genome, rng: &mut Rng) {
        let at = rng.below(self.unmutated.len());
        let growth = Growth {
            root_depth: self.unmutated.genes()[at].depth(),
            max_depth: self.max_depth,
            leaves_from: select_unpredictable(rng.coin(), self.max_depth, 0),
        };
        self.subtree.grow(self.alphabet, growth, rng);
        child.splice(&self.unmutated, at, &self.subtree, 0);
    }

    /// One draw decides the crossover, and whether a mutation follows.
    #[inline(always)]
    fn breed_inline(&mut self, parents: [&Genome; 2], child: &mut Genome, rng: &mut Rng) {
        let draw = rng.below(2 * Crossover::ALL.len());
        self.cross(Crossover::ALL[draw / 2], parents, rng);
        if draw.is_multiple_of(2) {
            self.mutate(child, rng);
        } else {
            std::mem::swap(child, &mut self.unmutated);
        }
    }
}

impl Breeder for TreeBreeder<'_> {
    type Individual = Genome;

    /// A coin makes the tree *full*, with all leaves at the greatest depth, or *grown* freely.
    fn random(&mut self, tree: &mut Genome, rng: &mut Rng) {
        let leaves_from = if rng.coin() { self.max_depth } else { 1 };
        let growth = Growth { root_depth: 0, max_depth: self.max_depth, leaves_from };
        tree.grow(self.alphabet, growth, rng);
    }

    #[inline]
    fn breed(&mut self, parents: [&Genome; 2], child: &mut Genome, rng: &mut Rng) {
        dispatch!(self.level, _ => self.breed_inline(parents, child, rng));
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use itertools::Itertools;

    use super::*;
    use crate::construct::Encoding;

    fn random_pair(breeder: &mut TreeBreeder, rng: &mut Rng) -> [Genome; 2] {
        [(); 2].map(|()| {
            let mut tree = Genome::default();
            breeder.random(&mut tree, rng);
            tree
        })
    }

    /// Each node's path from the root: for every step, the parent's arity and the child's number.
    fn paths(tree: &Genome) -> Vec<Vec<(usize, usize)>> {
        let mut paths = Vec::new();
        let mut open = vec![Vec::new()];
        for gene in tree.genes() {
            let path = open.pop().unwrap();
            open.extend(
                (0..gene.arity()).rev().map(|child| [&path[..], &[(gene.arity(), child)]].concat()),
            );
            paths.push(path);
        }
        paths
    }

    /// The end of a line of 1000 children, each of which is checked.
    fn lineage(alphabet: &Alphabet, max_depth: usize, level: Level) -> crate::Expr {
        let mut rng = Rng::for_test(18);
        let mut breeder = TreeBreeder { level, ..TreeBreeder::new(alphabet, max_depth) };
        let mut parents = random_pair(&mut breeder, &mut rng);
        let mut child = Genome::default();
        for step in 0..1000 {
            breeder.breed([&parents[0], &parents[1]], &mut child, &mut rng);
            assert!(child.check(alphabet) <= max_depth);
            std::mem::swap(&mut parents[step % 2], &mut child);
        }
        alphabet.expr(&parents[0])
    }

    fn points_where(
        [first, second]: [&Genome; 2],
        same: impl Fn(usize, usize) -> bool,
    ) -> Vec<Points> {
        let all = (0..first.len()).cartesian_product(0..second.len());
        all.filter(|&(i, j)| same(i, j)).map(|(i, j)| Points::new(i, j)).collect()
    }

    /// Each node's path with its symbol.
    fn placed(tree: &Genome) -> BTreeSet<(Vec<(usize, usize)>, usize)> {
        paths(tree).into_iter().zip(tree.genes().iter().map(|gene| gene.symbol())).collect()
    }

    #[test]
    fn children_are_well_formed_within_the_depth_and_the_same_at_every_level() {
        for (extra_vars, max_depth) in [1, 2].into_iter().cartesian_product([1, 2, 5, 8]) {
            let alphabet = Alphabet::new(Encoding::Inner.terminals(2, 0, extra_vars));
            let levels = kernel::levels().into_iter();
            assert!(levels.map(|named| lineage(&alphabet, max_depth, named.level)).all_equal());
        }
    }

    #[test]
    fn the_regions_are_those_of_their_definitions() {
        let alphabet = Alphabet::new(Encoding::External.terminals(2, 0, 2));
        let mut breeder = TreeBreeder::new(&alphabet, 4);
        let mut rng = Rng::for_test(19);
        for _ in 0..300 {
            let [first, second] = random_pair(&mut breeder, &mut rng);
            let parents = [&first, &second];
            let [a, b] = parents.map(paths);
            let mut found = [Points::default(); 200];
            assert_eq!(
                common_region(parents, &mut found),
                points_where(parents, |i, j| a[i] == b[j])
            );
            let [a, b] = [a, b].map(|paths| {
                paths
                    .iter()
                    .map(|path| path.iter().map(|&(_, child)| child).collect_vec())
                    .collect_vec()
            });
            assert_eq!(
                shared_paths(parents, &mut found),
                points_where(parents, |i, j| a[i] == b[j])
            );
        }
    }

    #[test]
    fn points_follow_their_distributions() {
        let alphabet = Alphabet::new(Encoding::External.terminals(2, 0, 2));
        let mut tree = Genome::default();
        let mut rng = Rng::for_test(20);
        tree.grow(&alphabet, Growth { root_depth: 0, max_depth: 7, leaves_from: 7 }, &mut rng);
        let operators =
            (0..10_000).filter(|_| tree.genes()[koza_point(&tree, &mut rng)].arity() > 0).count();
        assert!((8850..9150).contains(&operators), "{operators}");

        let mut found = vec![0; tree.len() + 1];
        let counts = (0..20_000)
            .map(|_| tree.genes()[fair_point(&tree, 50, &mut found, &mut rng)].size())
            .counts();
        let sizes: BTreeSet<_> =
            tree.genes().iter().map(|gene| gene.size()).filter(|&size| size < 100).collect();
        assert_eq!(counts.keys().copied().collect::<BTreeSet<_>>(), sizes);
        assert!(
            counts.values().all(|count| count.abs_diff(20_000 / sizes.len()) < 150),
            "{counts:?}"
        );
    }

    #[test]
    fn uniform_crossover_takes_each_node_from_the_same_place_in_a_parent() {
        let alphabet = Alphabet::new(Encoding::External.terminals(2, 0, 2));
        let mut breeder = TreeBreeder::new(&alphabet, 4);
        let mut rng = Rng::for_test(21);
        let mut mixed = 0;
        for _ in 0..300 {
            let [first, second] = random_pair(&mut breeder, &mut rng);
            breeder.cross(Crossover::Uniform, [&first, &second], &mut rng);
            let child = placed(&breeder.unmutated);
            assert!(child.is_subset(&(&placed(&first) | &placed(&second))));
            mixed += usize::from(child != placed(&first) && child != placed(&second));
        }
        assert!(mixed > 100);
    }
}
