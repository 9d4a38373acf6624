//! The steady-state loop: three individuals meet, and a child of the best two replaces the worst.

use std::hint::select_unpredictable;

use super::GpOptions;
use crate::random::Rng;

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

pub(super) struct Outcome<I> {
    /// The first individual with the best fitness of the run.
    pub best: I,
    pub fitness: f64,
    pub evaluations: u64,
    /// Each improvement: the evaluations so far, and the new best fitness.
    pub history: Vec<(u64, f64)>,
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

/// Runs until the evaluations are spent, or `is_done` accepts a new best individual.
pub(super) fn evolve<B: Breeder>(
    breeder: &mut B,
    mut fitness: impl FnMut(&B::Individual) -> f64,
    mut is_done: impl FnMut(&B::Individual, f64) -> bool,
    options: &GpOptions,
    rng: &mut Rng,
) -> Outcome<B::Individual> {
    let size = options.population;
    let (mut population, mut scores) = (vec![B::Individual::default(); size], vec![0.0; size]);
    let mut child = B::Individual::default();
    let mut outcome = Outcome {
        best: child.clone(),
        fitness: f64::NEG_INFINITY,
        evaluations: 0,
        history: Vec::new(),
    };
    while outcome.evaluations < options.evals {
        let (place, inherited) = if outcome.evaluations < size as u64 {
            breeder.random(&mut child, rng);
            (outcome.evaluations as usize, None)
        } else {
            let [a, b, c] = tournament(size, rng);
            let (worse, first) = select_unpredictable(scores[b] < scores[a], (b, a), (a, b));
            let (worst, second) =
                select_unpredictable(scores[c] < scores[worse], (c, worse), (worse, c));
            // Ranking them must not decide which parent receives the other's subtree.
            let (first, second) =
                select_unpredictable(rng.coin(), (first, second), (second, first));
            breeder.breed([&population[first], &population[second]], &mut child, rng);
            // A child that equals a parent has that parent's fitness.
            (worst, [first, second].into_iter().find(|&parent| population[parent] == child))
        };
        let score = inherited.map_or_else(|| fitness(&child), |parent| scores[parent]);
        outcome.evaluations += 1;
        if score > outcome.fitness {
            (outcome.best, outcome.fitness) = (child.clone(), score);
            outcome.history.push((outcome.evaluations, score));
            if is_done(&child, score) {
                break;
            }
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
    struct Counting(u64);

    impl Breeder for Counting {
        type Individual = u64;

        fn random(&mut self, individual: &mut u64, _: &mut Rng) {
            self.0 += 1;
            *individual = self.0;
        }

        fn breed(&mut self, [first, second]: [&u64; 2], child: &mut u64, _: &mut Rng) {
            assert_eq!([*first.min(second), *first.max(second)], [self.0 - 1, self.0]);
            self.random(child, &mut Rng::for_test(0));
        }
    }

    #[test]
    fn the_best_two_breed_and_every_evaluation_is_a_child() {
        let options = GpOptions { population: 3, evals: 100, ..GpOptions::default() };
        let run = |goal| {
            evolve(
                &mut Counting(0),
                |&number| number as f64,
                |&number, _| number == goal,
                &options,
                &mut Rng::for_test(23),
            )
        };
        assert_eq!((run(0).best, run(0).evaluations, run(0).history.len()), (100, 100, 100));
        assert_eq!(run(40).evaluations, 40);
    }
}
