//! The steady-state loop: three individuals meet, and a child of the best two replaces the worst.

use std::hint::select_unpredictable;

use super::options::GpOptions;
use crate::control::checkpoint;
use crate::random::Rng;

const CHECKPOINT_EVERY: u64 = 256;

/// A way to make individuals. It writes into old ones, so that a run allocates nothing.
pub(super) trait Breeder {
    type Individual: Clone + Default + PartialEq;

    fn random(&mut self, individual: &mut Self::Individual, rng: &mut Rng);

    /// `child` is an old individual whose memory is used again.
    fn breed(
        &mut self,
        parents: [&Self::Individual; 2],
        child: &mut Self::Individual,
        rng: &mut Rng,
    );
}

/// Which of the individuals that share the best fitness is the run's result.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keep {
    First,
    Last,
}

/// How a run ended.
pub(super) struct Outcome<I> {
    /// An individual with the best fitness of the run.
    pub best: I,
    pub fitness: f64,
    pub evaluations: u64,
    /// Each improvement: the evaluations so far, and the new best fitness.
    pub history: Vec<(u64, f64)>,
}

impl<I> Outcome<I> {
    /// The same outcome, with its best individual in another form.
    pub(super) fn with_best<T>(&self, best: T) -> Outcome<T> {
        let Self { fitness, evaluations, .. } = *self;
        Outcome { best, fitness, evaluations, history: self.history.clone() }
    }
}

/// Who breeds, and whose place the child takes.
struct Selection {
    parents: [usize; 2],
    worst: usize,
}

/// Three different individuals in random order.
#[inline(always)]
fn tournament(size: usize, rng: &mut Rng) -> [usize; 3] {
    loop {
        let [a, b, c] = [rng.below(size), rng.below(size), rng.below(size)];
        if (a != b) & (a != c) & (b != c) {
            return [a, b, c];
        }
    }
}

#[inline(always)]
fn select(scores: &[f64], rng: &mut Rng) -> Selection {
    let [a, b, c] = tournament(scores.len(), rng);
    let [worse, first] = ordered_if(scores[b] < scores[a], b, a);
    let [worst, second] = ordered_if(scores[c] < scores[worse], c, worse);
    // Ranking them must not decide which parent receives the other's subtree.
    Selection { parents: ordered_if(rng.coin(), first, second), worst }
}

/// The two in this order if `keep`, and else exchanged, without a branch to mispredict.
#[inline(always)]
fn ordered_if(keep: bool, first: usize, second: usize) -> [usize; 2] {
    [select_unpredictable(keep, first, second), select_unpredictable(keep, second, first)]
}

/// Runs until the evaluations are spent, or `is_done` accepts a new best individual.
pub(super) fn evolve<B: Breeder>(
    breeder: &mut B,
    mut fitness: impl FnMut(&B::Individual) -> f64,
    mut is_done: impl FnMut(&B::Individual, f64) -> bool,
    options: &GpOptions,
    keep: Keep,
    rng: &mut Rng,
) -> Outcome<B::Individual> {
    let size = options.population;
    let mut population = vec![B::Individual::default(); size];
    let mut scores = vec![0.0; size];
    let mut child = B::Individual::default();
    let mut outcome = Outcome {
        best: child.clone(),
        fitness: f64::NEG_INFINITY,
        evaluations: 0,
        history: Vec::new(),
    };
    while outcome.evaluations < options.evals {
        if outcome.evaluations.is_multiple_of(CHECKPOINT_EVERY) {
            checkpoint();
        }
        let mut place = outcome.evaluations as usize;
        let mut twin = None;
        if outcome.evaluations < size as u64 {
            breeder.random(&mut child, rng);
        } else {
            let Selection { parents, worst } = select(&scores, rng);
            breeder.breed([&population[parents[0]], &population[parents[1]]], &mut child, rng);
            place = worst;
            twin = parents.into_iter().find(|&parent| population[parent] == child);
        }
        // A child that equals a parent has that parent's fitness.
        let score = twin.map_or_else(|| fitness(&child), |parent| scores[parent]);
        outcome.evaluations += 1;
        if score > outcome.fitness {
            outcome.best = child.clone();
            outcome.fitness = score;
            outcome.history.push((outcome.evaluations, score));
            if is_done(&child, score) {
                break;
            }
        } else if outcome.evaluations == 1 || keep == Keep::Last && score == outcome.fitness {
            // A run has a result even if no score is ever defined.
            outcome.best.clone_from(&child);
        }
        std::mem::swap(&mut population[place], &mut child);
        scores[place] = score;
    }
    outcome
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Individuals are numbers, and a child is one more than its better parent.
    struct Counting {
        last: u64,
    }

    fn run(goal: u64) -> Outcome<u64> {
        let options = GpOptions { population: 3, evals: 100, ..GpOptions::default() };
        let mut rng = Rng::for_test(23);
        evolve(
            &mut Counting { last: 0 },
            |&number| number as f64,
            |&number, _| number == goal,
            &options,
            Keep::First,
            &mut rng,
        )
    }

    impl Breeder for Counting {
        type Individual = u64;

        fn random(&mut self, individual: &mut u64, _: &mut Rng) {
            self.last += 1;
            *individual = self.last;
        }

        fn breed(&mut self, [first, second]: [&u64; 2], child: &mut u64, _: &mut Rng) {
            assert_eq!([*first.min(second), *first.max(second)], [self.last - 1, self.last]);
            self.random(child, &mut Rng::for_test(0));
        }
    }

    #[test]
    fn the_best_two_breed_and_every_evaluation_is_a_child() {
        assert_eq!((run(0).best, run(0).evaluations, run(0).history.len()), (100, 100, 100));
        assert_eq!(run(40).evaluations, 40);
    }

    #[test]
    fn of_equally_good_individuals_the_first_or_the_last_is_kept() {
        let options = GpOptions { population: 10, evals: 10, ..GpOptions::default() };
        let kept = [Keep::First, Keep::Last].map(|keep| {
            let fitness = |&number: &u64| (number % 4) as f64;
            let mut rng = Rng::for_test(23);
            evolve(&mut Counting { last: 0 }, fitness, |_, _| false, &options, keep, &mut rng).best
        });
        assert_eq!(kept, [3, 7]);
    }
}
