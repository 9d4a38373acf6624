//! *Free flips*: a tabu search over single values, which starts from a good function.
//!
//! The start may be unbalanced, or lie too near a function of low degree. A few dozen flips cure
//! that at little cost in nonlinearity. A factor g that is 0 on all flipped points still sees the
//! start's low degree, so whenever hits fail, the search must keep further from the start.

use fearless_simd::{dispatch, prelude::*};
use itertools::Itertools;

use super::gradient::{Cost, Graded, Numbers};
use crate::boolean::immunity::ball_size;
use crate::boolean::linear::Span;
use crate::boolean::{TruthTable, kernel};
use crate::control::checkpoint;
use crate::random::Rng;
use crate::symmetry::{Attempt, Candidate, Goal, Origin, Walker};

/// A flipped point rests for up to so many steps.
const TENURE: usize = 10;
/// Relative to the gradient, the first pull on the Walsh values that resiliency needs as 0, and its
/// growth with each step until they are.
const FIRST_PULL: f32 = 0.001;
const PULL_GROWTH: f32 = 1.01;
/// The pull takes some 700 steps to grow in full, so a stretch lasts that much longer, and a bit
/// more.
const PULLING_STEPS: usize = 1000;
/// An attempt ends when its tests have taken so many times the work of all its steps.
const TESTING_SHARE: u64 = 8;
/// So many failed hits add `2^(n/2)` to the distance.
const FAILURES_PER_ROOT: usize = 64;
/// Other first flips may do with a shorter distance, so each new beginning forgets some failures.
const FORGIVEN_ONE_IN: usize = 8;

/// The search from one start.
pub(super) struct Flips {
    pub start: TruthTable,
    /// It completes "flips from".
    pub name: String,
    pub steers_shifts: bool,
}

/// What each attempt draws for itself. The ranges are those that did best at 11 to 16 variables.
pub(super) struct Habits {
    walsh: Cost,
    shifts: Option<Cost>,
    /// The first flips, which are random and never undone. Without them all flips tend to fall into
    /// one hyperplane, where a linear g can avoid them.
    random_flips: usize,
    /// The steps before it starts again, beside those that it takes to get far enough away.
    stretch: usize,
}

pub(super) struct State {
    pub table: TruthTable,
    signs: Numbers,
    pub walsh: Graded,
    pub shifts: Option<Graded>,
    /// The masks whose Walsh value must be 0: none, mask 0, or for resiliency 0 and a basis.
    zeros: Vec<usize>,
    pull: f32,
    /// The points that differ from the start.
    flipped: Vec<usize>,
    /// Points, each with the step from which it may change again.
    resting: Vec<[usize; 2]>,
    age: usize,
}

impl Habits {
    pub(super) fn draw(
        vars: usize,
        steers_shifts: bool,
        needs_distance: bool,
        rng: &mut Rng,
    ) -> Self {
        let root = ((1 << vars) as f32).sqrt();
        let weight = if steers_shifts { rng.pick(&[0.0, 0.0, 1.0]) } else { 1.0 };
        let threshold = root * rng.pick(&[110, 115]) as f32 / 100.0;
        let most_random = if needs_distance { 16 } else { 2 };
        Self {
            walsh: Cost { threshold, scale: 8.0 / root, weight, step: 2.0 },
            shifts: steers_shifts.then_some(Cost {
                threshold: 0.0,
                scale: 4.0 / root,
                weight: 1.0,
                step: 4.0,
            }),
            random_flips: (most_random >> rng.below(3)).min(root as usize / 4)
                * usize::from(rng.below(4) > 0 || vars > 12),
            stretch: root as usize
                * if needs_distance { rng.pick(&[2, 4, 32]) } else { rng.pick(&[1, 2]) },
        }
    }
}

#[cfg(test)]
impl Habits {
    pub(super) fn plain_cost(&self, f: &TruthTable) -> f64 {
        let cost = |of: Cost, value: f64| {
            f64::from(of.weight)
                * ((value.abs() - f64::from(of.threshold)).max(0.0) * f64::from(of.scale)).powi(8)
        };
        let walsh = f.walsh_spectrum().into_iter().map(|value| cost(self.walsh, value.into()));
        let shifts = f
            .autocorrelation()
            .into_iter()
            .skip(1)
            .filter_map(|value| Some(cost(self.shifts?, value as f64)));
        walsh.chain(shifts).sum()
    }
}

/// All masks, with the least Walsh magnitudes first, and equals in a random order.
fn quietest_masks(f: &TruthTable, rng: &mut Rng) -> Vec<usize> {
    let spectrum = f.walsh_spectrum();
    let mut masks = (0..f.rows()).collect_vec();
    rng.shuffle(&mut masks);
    masks.sort_by_key(|&mask| spectrum[mask].abs());
    masks
}

impl State {
    /// A linear function is added to the start, to bring its quietest mask to 0.
    #[inline(always)]
    pub(super) fn new<S: Simd>(
        simd: S,
        start: &TruthTable,
        goal: &Goal,
        habits: &Habits,
        rng: &mut Rng,
    ) -> Self {
        let vars = start.vars();
        let masks = if goal.resiliency.is_some() { quietest_masks(start, rng) } else { vec![0] };
        let table = start ^ &TruthTable::linear(vars, masks[0]);
        let mut span = Span::default();
        let basis = masks.iter().map(|mask| mask ^ masks[0]).filter(|&mask| span.add(mask));
        let wanted = goal.resiliency.map_or(0, |order| 1 + order * vars);
        let zeros = [0].into_iter().chain(basis).take(wanted).collect();
        let spectrum = table.walsh_spectrum();
        let shifts = habits.shifts.map(|cost| {
            Graded::new(
                Numbers::of(kernel::autocorrelation(&spectrum).into_iter().map(|it| it as f32)),
                cost,
            )
        });
        let mut state = Self {
            signs: Numbers::of((0..table.rows()).map(|x| if table.get(x) { -1.0 } else { 1.0 })),
            walsh: Graded::new(Numbers::of(spectrum.iter().map(|&it| it as f32)), habits.walsh),
            table,
            shifts,
            zeros,
            pull: FIRST_PULL,
            flipped: Vec::new(),
            resting: Vec::new(),
            age: 0,
        };
        state.shift_values(simd, 0, 0.0);
        state
    }

    /// As flipping this point would, if it had this sign.
    #[inline(always)]
    fn shift_values<S: Simd>(&mut self, simd: S, point: usize, sign: f32) {
        self.walsh.shift(simd, &TruthTable::linear(self.table.vars(), point), 2.0 * sign);
        if let Some(shifts) = &mut self.shifts {
            // The value at shift 0 never counts, and this makes it 0.
            shifts.values[0] = 4.0 * sign * self.signs[point];
            shifts.shift(simd, &self.table.shifted(point), 4.0 * sign);
        }
    }

    #[inline(always)]
    pub(super) fn flip<S: Simd>(&mut self, simd: S, point: usize, rest: usize) {
        self.shift_values(simd, point, self.signs[point]);
        self.signs[point] *= -1.0;
        self.table.assign(point, !self.table.get(point));
        match self.flipped.iter().position(|&other| other == point) {
            Some(at) => _ = self.flipped.swap_remove(at),
            None => self.flipped.push(point),
        }
        self.age += 1;
        self.resting.retain(|&[_, free_from]| free_from > self.age);
        self.resting.push([point, self.age.saturating_add(rest)]);
        self.pull = if self.has_zeros() { FIRST_PULL } else { (self.pull * PULL_GROWTH).min(1.0) };
    }

    fn has_zeros(&self) -> bool {
        self.zeros.iter().all(|&mask| self.walsh.values[mask] == 0.0)
    }

    /// For balance alone, only flips towards it are allowed: those of a sign like W(0)'s.
    fn direction(&self) -> f32 {
        if self.zeros.len() == 1 { self.walsh.values[0] } else { 0.0 }
    }

    /// Turns the gradient of the Walsh values into the scores of all flips.
    #[inline(always)]
    fn score<S: Simd>(&mut self, simd: S) {
        let Graded { values, gradient, .. } = &mut self.walsh;
        if let Some(shifts) = &mut self.shifts {
            shifts.gradient.transform(simd);
            gradient.add_products(simd, [&shifts.gradient, values], 1.0 / self.table.rows() as f32);
        }
        if self.zeros.len() > 1 {
            let pull = self.pull * (gradient.norm(simd) + f32::EPSILON);
            self.zeros.iter().for_each(|&mask| gradient[mask] = pull * values[mask]);
        }
        gradient.transform(simd);
    }

    /// The best flip that is allowed. None may be undone while fewer than `distance` points differ.
    #[inline(always)]
    pub(super) fn best_flip<S: Simd>(&mut self, simd: S, distance: usize) -> Option<usize> {
        self.score(simd);
        let locked = if self.flipped.len() < distance { &self.flipped[..] } else { &[] };
        let barred = self.resting.iter().map(|[point, _]| point).chain(locked);
        barred.clone().for_each(|&point| self.signs[point] = f32::NAN);
        let best = self.walsh.gradient.best_place(simd, &self.signs, self.direction());
        barred
            .for_each(|&point| self.signs[point] = if self.table.get(point) { -1.0 } else { 1.0 });
        best
    }

    fn random_flip(&self, rng: &mut Rng) -> Option<usize> {
        let first = rng.below(self.table.rows());
        let mut points = (0..self.table.rows()).map(|offset| first ^ offset);
        points.find(|point| {
            self.signs[*point] * self.direction() >= 0.0 && !self.flipped.contains(point)
        })
    }

    /// The peak that the search watches, if all else is as the goal wants it.
    fn leading_peak(&self, wanted_walsh_peak: f32) -> Option<f32> {
        let peak = match &self.shifts {
            Some(shifts) => (self.walsh.peak <= wanted_walsh_peak).then_some(shifts.peak),
            None => Some(self.walsh.peak),
        };
        peak.filter(|_| self.has_zeros())
    }
}

/// With fewer flips than there are monomials of degree up to e, some g of that degree is 0 on all
/// of them. The fast algebraic immunity is then at most 2e plus the start's degree.
fn least_distance(start: &TruthTable, goal: &Goal) -> usize {
    match goal.fast_immunity.saturating_sub(start.degree() + 1) / 2 {
        0 => 0,
        degree => ball_size(goal.vars, degree),
    }
}

/// One attempt under way.
struct Walk<'a> {
    flips: &'a Flips,
    goal: &'a Goal,
    habits: Habits,
    attempt: Attempt,
    least_distance: usize,
    /// The hits that have failed.
    failures: usize,
    /// Only a leading peak below this is of interest.
    below: f32,
    /// The best state that is no hit.
    nearest: Option<TruthTable>,
}

impl Walk<'_> {
    /// How many points must differ from the start.
    fn distance(&self) -> usize {
        self.least_distance + self.failures * (1usize << self.goal.vars).isqrt() / FAILURES_PER_ROOT
    }

    fn candidate(&self, table: TruthTable, rng: &mut Rng) -> Candidate {
        let origin = Origin::Other(format!("flips from {}", self.flips.name));
        Candidate::with_zeros_moved(table, origin, self.goal, rng)
    }

    fn consider(&mut self, state: &State, rng: &mut Rng) {
        let goal = self.goal;
        let is_far_enough = state.flipped.len() + 1 >= self.distance();
        let peak = state.leading_peak(goal.peak() as f32);
        let Some(peak) = peak.filter(|&peak| peak < self.below && is_far_enough) else { return };
        if peak > goal.indicator.map_or(goal.peak() as f32, |most| most as f32) {
            self.nearest = Some(state.table.clone());
            self.below = peak;
            return;
        }
        let hit = self.candidate(state.table.clone(), rng);
        if self.attempt.offer(hit, goal.resiliency.is_some(), goal, rng) {
            self.below = peak;
        } else {
            self.failures += 1;
        }
    }

    fn is_done(&self, steps: u64) -> bool {
        self.attempt.steps >= steps
            || self.attempt.work > TESTING_SHARE * steps * self.flips.step_work()
            || self.attempt.has_succeeded() && !self.goal.is_open_ended
    }

    /// From the start until it is time to start again.
    #[inline(always)]
    fn stretch<S: Simd>(&mut self, simd: S, steps: u64, rng: &mut Rng, is_moot: &dyn Fn() -> bool) {
        let mut state = State::new(simd, &self.flips.start, self.goal, &self.habits, rng);
        self.attempt.work += 30 << self.goal.vars;
        self.failures -= self.failures / FORGIVEN_ONE_IN;
        let pulling = if self.goal.resiliency > Some(0) { PULLING_STEPS } else { 0 };
        while state.age < self.habits.stretch + pulling + 2 * self.distance()
            && !self.is_done(steps)
            && !is_moot()
        {
            checkpoint();
            self.attempt.steps += 1;
            let (point, rest) = if state.age < self.habits.random_flips {
                (state.random_flip(rng), usize::MAX)
            } else {
                (state.best_flip(simd, self.distance()), 1 + rng.below(TENURE))
            };
            let Some(point) = point else { break };
            state.flip(simd, point, rest);
            self.consider(&state, rng);
        }
    }
}

impl Walker for Flips {
    fn step_work(&self) -> u64 {
        (200 + (1 << self.start.vars()) * 5 / 8) << usize::from(self.steers_shifts)
    }

    fn attempt(
        &self,
        steps: u64,
        goal: &Goal,
        rng: &mut Rng,
        is_moot: &dyn Fn() -> bool,
    ) -> Attempt {
        let needs_distance = goal.fast_immunity > 0 || goal.immunity > 0;
        let mut walk = Walk {
            flips: self,
            goal,
            habits: Habits::draw(goal.vars, self.steers_shifts, needs_distance, rng),
            attempt: Attempt::default(),
            least_distance: least_distance(&self.start, goal),
            failures: 0,
            below: f32::MAX,
            nearest: None,
        };
        while !walk.is_done(steps) && !is_moot() {
            dispatch!(kernel::level(), simd => walk.stretch(simd, steps, rng, is_moot));
        }
        if !is_moot() {
            walk.attempt.finish(goal.resiliency.is_some(), goal, rng);
        }
        if walk.attempt.best.is_none() {
            let nearest = walk.nearest.take().unwrap_or_else(|| self.start.clone());
            let nearest = walk.candidate(nearest, rng);
            walk.attempt.keep(nearest);
        }
        walk.attempt
    }
}
