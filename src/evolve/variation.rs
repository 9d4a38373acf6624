//! The paper's variation: five crossovers, chosen uniformly, and subtree mutation.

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

pub(super) struct TreeBreeder<'a> {
    alphabet: &'a Alphabet,
    max_depth: usize,
    level: Level,
    pairs: Vec<(u32, u32)>,
    subtree: Genome,
    unmutated: Genome,
}

/// An operator with probability 0.9, else a leaf.
#[inline(always)]
fn koza_point(tree: &Genome, rng: &mut Rng) -> usize {
    let genes = tree.genes();
    let leaf = (rng.below(10) == 0) | (genes.len() == 1);
    let fits = |at: usize| (genes[at].arity() == 0) == leaf;
    loop {
        // Four draws at a time make the loop's exit predictable.
        let mut point = rng.below(genes.len());
        for _ in 0..3 {
            point = select_unpredictable(fits(point), point, rng.below(genes.len()));
        }
        if fits(point) {
            return point;
        }
    }
}

/// A subtree whose size is uniform among those of `1..2 * removed` that the tree has.
#[inline(always)]
fn fair_point(tree: &Genome, removed: usize, found: &mut [(u32, u32)], rng: &mut Rng) -> usize {
    let genes = tree.genes();
    let most = (2 * removed - 1).min(genes.len());
    let mut size = 1;
    if most > 1 {
        let small = genes.iter().fold(0u64, |sizes, gene| sizes | 1 << gene.size().min(63));
        size = loop {
            let size = 1 + rng.below(most);
            if small >> size.min(63) & 1 == 1
                && (size < 63 || genes.iter().any(|gene| gene.size() == size))
            {
                break size;
            }
        };
    }
    let mut count = 0;
    for (at, gene) in (0..).zip(genes) {
        found[count].0 = at;
        count += usize::from(gene.size() == size);
    }
    found[rng.below(count)].0 as usize
}

/// The common region: the nodes whose ancestors have equal arities in both trees.
#[inline(always)]
fn common_region(first: &Genome, second: &Genome, pairs: &mut [(u32, u32)]) -> usize {
    let (first, second) = (first.genes(), second.genes());
    let (mut i, mut j, mut count) = (0, 0, 0);
    while let (Some(a), Some(b)) = (first.get(i), second.get(j)) {
        pairs[count] = (i as u32, j as u32);
        count += 1;
        let inside = a.arity() == b.arity();
        i += select_unpredictable(inside, 1, a.size());
        j += select_unpredictable(inside, 1, b.size());
    }
    count
}

/// The nodes whose paths from the root exist in both trees.
#[inline(always)]
fn shared_paths(first: &Genome, second: &Genome, pairs: &mut [(u32, u32)]) -> usize {
    let (first, second) = (first.genes(), second.genes());
    let (mut i, mut j, mut count) = (0, 0, 0);
    while let (Some(a), Some(b)) = (first.get(i), second.get(j)) {
        pairs[count] = (i as u32, j as u32);
        let shared = a.depth() == b.depth();
        count += usize::from(shared);
        // The deeper node is a child that the other tree lacks.
        i += select_unpredictable(a.depth() > b.depth(), a.size(), usize::from(shared));
        j += select_unpredictable(b.depth() > a.depth(), b.size(), usize::from(shared));
    }
    count
}

#[inline(always)]
fn uniform(parents: [&Genome; 2], child: &mut Genome, visited: &mut [(u32, u32)], rng: &mut Rng) {
    child.clear();
    let [first, second] = parents.map(Genome::genes);
    let (mut i, mut j, mut count) = (0, 0, 0);
    // `.0` lists the first parent's nodes in the region; `.1` maps each to its place in the child.
    while let (Some(a), Some(b)) = (first.get(i), second.get(j)) {
        (visited[count].0, visited[i].1) = (i as u32, child.len() as u32);
        let inside = a.arity() == b.arity();
        let (from_a, from_b) =
            (select_unpredictable(inside, 1, a.size()), select_unpredictable(inside, 1, b.size()));
        let coin = rng.coin();
        let parent = select_unpredictable(coin, parents[0], parents[1]);
        child.append(
            parent,
            select_unpredictable(coin, i, j),
            select_unpredictable(coin, from_a, from_b),
        );
        (i, j, count) = (i + from_a, j + from_b, count + 1);
    }
    visited[i].1 = child.len() as u32;
    for &(i, _) in &visited[..count] {
        let (start, end) =
            (visited[i as usize].1, visited[i as usize + first[i as usize].size()].1);
        child.set_size(start as usize, (end - start) as usize);
    }
}

impl<'a> TreeBreeder<'a> {
    pub(super) fn new(alphabet: &'a Alphabet, max_depth: usize) -> Self {
        Self {
            alphabet,
            max_depth,
            level: kernel::level(),
            pairs: Vec::new(),
            subtree: Genome::default(),
            unmutated: Genome::default(),
        }
    }

    /// Writes the child to `self.unmutated`.
    #[inline(always)]
    fn cross(&mut self, kind: Crossover, [first, second]: [&Genome; 2], rng: &mut Rng) {
        if self.pairs.len() <= first.len().max(second.len()) {
            self.pairs.resize(first.len().max(second.len()) + 1, (0, 0));
        }
        let pairs = &mut self.pairs[..];
        let (at, donor, from) = match kind {
            Crossover::Uniform => return uniform([first, second], &mut self.unmutated, pairs, rng),
            // Both points have one depth, so the child is never too deep.
            Crossover::OnePoint | Crossover::ContextPreserving => {
                let count = if kind == Crossover::OnePoint {
                    common_region(first, second, pairs)
                } else {
                    shared_paths(first, second, pairs)
                };
                let (at, from) = pairs[rng.below(count)];
                (at as usize, second, from as usize)
            }
            Crossover::Simple | Crossover::SizeFair => {
                let mut points = (0, first, 0);
                for _ in 0..ATTEMPTS {
                    let (at, from) = if kind == Crossover::Simple {
                        (koza_point(first, rng), koza_point(second, rng))
                    } else {
                        let at = rng.below(first.len());
                        (at, fair_point(second, first.genes()[at].size(), pairs, rng))
                    };
                    if first.genes()[at].depth() + second.height(from) <= self.max_depth {
                        points = (at, second, from);
                        break;
                    }
                }
                points
            }
        };
        self.unmutated.splice(first, at, donor, from);
    }

    #[inline(always)]
    fn mutate(&mut self, child: &mut Genome, rng: &mut Rng) {
        let at = rng.below(self.unmutated.len());
        let leaves_from = select_unpredictable(rng.coin(), self.max_depth, 0);
        self.subtree.grow(
            self.alphabet,
            Growth {
                root_depth: self.unmutated.genes()[at].depth(),
                max_depth: self.max_depth,
                leaves_from,
            },
            rng,
        );
        child.splice(&self.unmutated, at, &self.subtree, 0);
    }
}

impl Breeder for TreeBreeder<'_> {
    type Individual = Genome;

    fn random(&mut self, tree: &mut Genome, rng: &mut Rng) {
        let leaves_from = if rng.coin() { self.max_depth } else { 1 };
        tree.grow(
            self.alphabet,
            Growth { root_depth: 0, max_depth: self.max_depth, leaves_from },
            rng,
        );
    }

    #[inline]
    fn breed(&mut self, parents: [&Genome; 2], child: &mut Genome, rng: &mut Rng) {
        dispatch!(self.level, _ => {
            let draw = rng.below(2 * Crossover::ALL.len());
            self.cross(Crossover::ALL[draw / 2], parents, rng);
            if draw.is_multiple_of(2) {
                self.mutate(child, rng);
            } else {
                std::mem::swap(child, &mut self.unmutated);
            }

        });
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
        let (mut paths, mut open) = (Vec::new(), vec![Vec::new()]);
        for gene in tree.genes() {
            let path = open.pop().unwrap();
            open.extend(
                (0..gene.arity()).rev().map(|child| [&path[..], &[(gene.arity(), child)]].concat()),
            );
            paths.push(path);
        }
        paths
    }

    #[test]
    fn children_are_well_formed_within_the_depth_and_the_same_at_every_level() {
        for (extra_vars, max_depth) in [1, 2].into_iter().cartesian_product([1, 2, 5, 8]) {
            let alphabet = Alphabet::new(Encoding::Inner.terminals(2, 0, extra_vars));
            let lineage = |(_, level)| {
                let mut rng = Rng::for_test(18);
                let mut breeder = TreeBreeder { level, ..TreeBreeder::new(&alphabet, max_depth) };
                let (mut parents, mut child) =
                    (random_pair(&mut breeder, &mut rng), Genome::default());
                for step in 0..1000 {
                    breeder.breed([&parents[0], &parents[1]], &mut child, &mut rng);
                    assert!(child.check(&alphabet) <= max_depth);
                    std::mem::swap(&mut parents[step % 2], &mut child);
                }
                alphabet.expr(&parents[0])
            };
            assert!(kernel::levels().into_iter().map(lineage).all_equal());
        }
    }

    #[test]
    fn the_regions_are_those_of_their_definitions() {
        let alphabet = Alphabet::new(Encoding::External.terminals(2, 0, 2));
        let (mut breeder, mut rng) = (TreeBreeder::new(&alphabet, 4), Rng::for_test(19));
        for _ in 0..300 {
            let [first, second] = random_pair(&mut breeder, &mut rng);
            let (a, b) = (paths(&first), paths(&second));
            let plain = |same: &dyn Fn(usize, usize) -> bool| {
                (0..a.len())
                    .cartesian_product(0..b.len())
                    .filter(|&(i, j)| same(i, j))
                    .map(|(i, j)| (i as u32, j as u32))
                    .collect_vec()
            };
            let mut pairs = vec![(0, 0); 200];
            let count = common_region(&first, &second, &mut pairs);
            assert_eq!(pairs[..count], plain(&|i, j| a[i] == b[j]));
            let count = shared_paths(&first, &second, &mut pairs);
            assert_eq!(
                pairs[..count],
                plain(&|i, j| a[i].iter().map(|step| step.1).eq(b[j].iter().map(|step| step.1)))
            );
        }
    }

    #[test]
    fn points_follow_their_distributions() {
        let alphabet = Alphabet::new(Encoding::External.terminals(2, 0, 2));
        let (mut tree, mut rng) = (Genome::default(), Rng::for_test(20));
        tree.grow(&alphabet, Growth { root_depth: 0, max_depth: 7, leaves_from: 7 }, &mut rng);
        let operators =
            (0..10_000).filter(|_| tree.genes()[koza_point(&tree, &mut rng)].arity() > 0).count();
        assert!((8850..9150).contains(&operators), "{operators}");

        let mut found = vec![(0, 0); tree.len() + 1];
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
        let (mut breeder, mut rng) = (TreeBreeder::new(&alphabet, 4), Rng::for_test(21));
        let placed = |tree: &Genome| {
            paths(tree)
                .into_iter()
                .zip(tree.genes().iter().map(|gene| gene.symbol()))
                .collect::<BTreeSet<_>>()
        };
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
