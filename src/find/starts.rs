//! The functions from which free flips start.

use std::sync::Arc;

use super::flips::Flips;
use crate::boolean::TruthTable;
use crate::construct::build::{self, Family, PATTERSON_WIEDEMANN_VARS};
use crate::error::Result;
use crate::random::Rng;
use crate::symmetry::{Attempt, Candidate, Origin, Search, Task};

/// From this size on, `build` gives more than a survey soon does.
const BUILT_FROM_VARS: usize = 11;
/// The steps of a task, for each unit of `2^(n/2)`. A function needs about half that many flips
/// for balance, and up to three times as many for its fast algebraic immunity.
const STEPS_PER_ROOT: u64 = 48;
/// A round has as many tasks as take this work, within these bounds.
const ROUND_WORK: u64 = 20_000_000;
const TASKS: [u64; 2] = [2, 64];

#[derive(Clone)]
struct Start {
    table: TruthTable,
    name: &'static str,
}

pub(super) struct Starts {
    /// The user's, or else those of `build` once the first round has made them.
    fixed: Vec<Start>,
    pub are_the_users: bool,
    rounds: u64,
}

fn built(vars: usize, rng: &mut Rng) -> Result<Vec<Start>> {
    let tables =
        if vars >= BUILT_FROM_VARS { build::most_nonlinear(vars, rng)? } else { Vec::new() };
    let built = tables.into_iter().map(|table| Start { table, name: "a function of `build`" });
    // Those have so much structure that flips must go far from them, so a less nonlinear start can
    // do better. At smaller sizes a survey soon gives one.
    let published = (vars == PATTERSON_WIEDEMANN_VARS).then(|| build::patterson_wiedemann(rng));
    let name = "Patterson and Wiedemann's function";
    Ok(built.chain(published.transpose()?.map(|table| Start { table, name })).collect())
}

/// A start may meet the goal by itself.
fn offer_unchanged(Start { table, name }: Start, search: &mut Search) {
    let mut rng = search.next_rng();
    let goal = &search.goal;
    let mut attempt = Attempt::default();
    let mut start = Candidate::new(table, Origin::Other(format!("{name}, as it is")), goal);
    if !start.standing.has_zeros {
        start = Candidate::with_zeros_moved(start.function.table, start.origin, goal, &mut rng);
    }
    attempt.offer(start, false, goal, &mut rng);
    attempt.finish(false, goal, &mut rng);
    // It is no hit of the search, so its faults say nothing about the conditions.
    attempt.rejections.clear();
    search.record(attempt);
}

impl Starts {
    pub(super) fn new(users: &[TruthTable]) -> Self {
        let fixed =
            users.iter().map(|table| Start { table: table.clone(), name: "the given start" });
        Self { fixed: fixed.collect(), are_the_users: !users.is_empty(), rounds: 0 }
    }

    /// Those worth a task now. An even size has a bent function of high degree, and those of
    /// `build` are such functions with their flips already spent.
    fn promising(&self, search: &Search, rng: &mut Rng) -> Result<Vec<Start>> {
        let goal = &search.goal;
        if self.are_the_users {
            return Ok(self.fixed.clone());
        }
        let mut starts = self.fixed.clone();
        if goal.vars.is_multiple_of(2) {
            let table = Family::Dillon.member(goal.vars, None, rng)?.table;
            starts = vec![Start { table, name: "Dillon's bent function" }];
        }
        let of_survey = search.best.iter().filter(|best| matches!(best.origin, Origin::Group(_)));
        starts.extend(
            of_survey.map(|best| Start {
                table: best.function.table.clone(),
                name: "the survey's best",
            }),
        );
        starts.retain(|start| start.table.nonlinearity() > goal.nonlinearity);
        Ok(starts)
    }

    pub(super) fn round(&mut self, search: &mut Search) -> Result<()> {
        let vars = search.goal.vars;
        if self.rounds == 0 && !self.are_the_users {
            self.fixed = built(vars, &mut search.next_rng())?;
        }
        if self.rounds < self.fixed.len() as u64 {
            offer_unchanged(self.fixed[self.rounds as usize].clone(), search);
        }
        self.rounds += 1;
        let steps = STEPS_PER_ROOT * (1u64 << vars).isqrt();
        let mut rng = search.next_rng();
        let mut tasks = Vec::new();
        for _ in 0..(ROUND_WORK / (steps << vars)).clamp(TASKS[0], TASKS[1]) {
            let mut starts = self.promising(search, &mut rng)?;
            search.work += 20 << vars;
            if !starts.is_empty() {
                let Start { table, name } = starts.swap_remove(rng.below(starts.len()));
                let steers_shifts = search.goal.indicator.is_some();
                let walker = Arc::new(Flips { start: table, name: name.to_owned(), steers_shifts });
                tasks.push(Task { walker, steps, group: None });
            }
        }
        search.carry_out(tasks);
        Ok(())
    }

    /// Whether another round would have anything to do.
    pub(super) fn can_reach(&self, search: &Search) -> bool {
        let goal = &search.goal;
        let is_above = |nonlinearity| nonlinearity > goal.nonlinearity;
        self.are_the_users
            || self.rounds <= self.fixed.len() as u64
            || goal.vars.is_multiple_of(2) && !goal.is_bent
            || self.fixed.iter().any(|start| is_above(start.table.nonlinearity()))
            || search.best.iter().any(|best| is_above(best.standing.nonlinearity))
    }
}
