//! A function that a search has met, and the tests that it must pass, from the cheapest on.
//!
//! All work is counted in estimated nanoseconds, so that no clock decides anything.

use std::cmp::Reverse;
use std::sync::Arc;

use super::goal::{Goal, names_products};
use super::map::{Parts, Symmetry};
use crate::boolean::TruthTable;
use crate::boolean::immunity::ball_size;
use crate::boolean::zeros::Change;
use crate::measure::{Condition, Cost, Measured};
use crate::random::Rng;

/// The screen stops before a degree with so many monomials, which would take seconds.
const SCREENED_MONOMIALS: usize = 7000;

/// How good a function is; greater is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Standing {
    pub meets_goal: bool,
    /// Whether it has the balance and resiliency of the goal.
    pub has_zeros: bool,
    /// How many of the cheap conditions it fails.
    failures: Reverse<usize>,
    /// By how much its absolute indicator passes the goal's.
    excess: Reverse<i64>,
    pub nonlinearity: usize,
}

/// Where a function comes from.
#[derive(Clone)]
pub(crate) enum Origin {
    /// A search among the functions with these symmetries.
    Group(Vec<Symmetry>),
    /// Any other way, in words.
    Other(String),
}

pub(crate) struct Candidate {
    pub standing: Standing,
    pub function: Measured,
    pub origin: Origin,
    /// The conditions that it is known to fail.
    pub unmet: Vec<String>,
    /// What testing it has taken.
    pub work: u64,
}

fn has_zeros(f: &Measured, goal: &Goal) -> bool {
    match (goal.resiliency, goal.slice) {
        (None, _) => true,
        (Some(least), None) => f.resiliency() >= least as i32,
        (Some(_), Some(_)) => (2 * f.table.weight()).abs_diff(goal.points()) <= 1,
    }
}

/// Whether no `g` of at most this degree brings the fast algebraic immunity below the goal. It adds
/// what that took to `work`.
pub(super) fn resists(f: &TruthTable, goal: &Goal, most: usize, work: &mut u64) -> bool {
    let (vars, least) = (goal.vars, goal.fast_immunity);
    let mut degrees = (1..=most).take_while(|&degree| {
        2 * degree < least.min(vars) && ball_size(vars, degree) <= SCREENED_MONOMIALS
    });
    degrees.all(|degree| {
        let floor = least.min(vars) - 1 - degree;
        let [rows, columns] = [degree, vars - floor - 1].map(|it| ball_size(vars, it) as u64);
        *work +=
            3 * rows * (1 << (vars - degree)) + 60 * columns + rows * rows * (1 + columns / 8000);
        f.product_degrees(degree, floor, drop).last().is_some_and(|&product| product > floor)
    })
}

impl Candidate {
    /// Tests only the cheap conditions.
    pub(crate) fn new(table: TruthTable, origin: Origin, goal: &Goal) -> Self {
        let f = Measured::quiet(table);
        let cheap = goal.conditions.iter().filter(|condition| condition.cost() < Cost::Heavy);
        let failed = cheap.filter(|condition| condition.holds(&f) != Some(true));
        let unmet: Vec<String> = failed.map(|condition| condition.text().to_owned()).collect();
        let excess = goal.indicator.map_or(0, |most| (f.absolute_indicator() as i64 - most).max(0));
        let standing = Standing {
            meets_goal: false,
            has_zeros: has_zeros(&f, goal),
            failures: Reverse(unmet.len()),
            excess: Reverse(excess),
            nonlinearity: goal
                .slice
                .map_or_else(|| f.nonlinearity(), |ones| f.nonlinearity_on(ones)),
        };
        Self { standing, function: f, origin, unmet, work: 2000 + (12 << goal.vars) }
    }

    /// The same, after moving the function's Walsh zeros to where the goal needs them.
    pub(crate) fn with_zeros_moved(
        table: TruthTable,
        mut origin: Origin,
        goal: &Goal,
        rng: &mut Rng,
    ) -> Self {
        let change = match goal.resiliency {
            None => None,
            Some(0) => Change::to_balanced(&table, rng),
            Some(_) => Change::to_resilient(&table, rng),
        };
        let Some(change) = change else { return Self::new(table, origin, goal) };
        let table = change.apply(&table);
        if let Origin::Group(generators) = &mut origin {
            let columns = change.matrix.columns;
            let change = Symmetry::new(&Parts { columns, linear: change.mask, ..Parts::default() });
            generators.iter_mut().for_each(|generator| *generator = generator.conjugated(&change));
        }
        Self::new(table, origin, goal)
    }

    pub(super) fn passes_cheap_tests(&self) -> bool {
        self.standing.has_zeros && self.standing.failures.0 == 0
    }

    /// The *screen*: the quick part of the test for the fast algebraic immunity.
    pub(super) fn passes_screen(&mut self, goal: &Goal) -> bool {
        let passes = resists(&self.function.table, goal, goal.vars, &mut self.work);
        if !passes {
            let asks_for_it = |condition: &&Arc<Condition>| {
                let mut demands = condition.demands(goal.vars).into_iter();
                demands.any(|it| {
                    it.name == "fast_algebraic_immunity" && it.least >= goal.fast_immunity as i64
                })
            };
            self.unmet
                .extend(goal.conditions.iter().find(asks_for_it).map(|it| it.text().to_owned()));
        }
        passes
    }

    fn work_of(condition: &Condition, vars: usize) -> u64 {
        let immunity = (1 << (3 * vars).saturating_sub(19)) + (128 << vars);
        if names_products(condition) {
            3 * immunity
        } else if condition.properties().iter().any(|it| it.name == "algebraic_immunity") {
            immunity
        } else {
            20_000 + (32 << vars)
        }
    }

    /// Tests the heavy conditions, as far as the first that fails.
    pub(super) fn verify(&mut self, goal: &Goal) {
        let mut heavy = goal.conditions.iter().filter(|condition| condition.cost() == Cost::Heavy);
        let failed = heavy.find(|condition| {
            self.work += Self::work_of(condition, goal.vars);
            condition.holds(&self.function) != Some(true)
        });
        self.unmet.extend(failed.map(|condition| condition.text().to_owned()));
        self.standing.meets_goal = self.unmet.is_empty() && self.standing.has_zeros;
    }
}
