//! Criteria on slices. The slices are independent, so each gets a survey of its own.

use itertools::Itertools;

use crate::boolean::TruthTable;
use crate::error::Result;
use crate::random::Rng;
use crate::symmetry::{Attempt, Candidate, Goal, Origin, Search, Style, Survey};

/// The search on one slice.
#[derive(Default)]
struct Part {
    survey: Option<Survey>,
    /// It is 0 off the slice.
    best: Option<Candidate>,
}

pub(super) struct Slices(Vec<Part>);

/// As near to balanced on the slice as it can be, and 0 elsewhere.
fn random_on(vars: usize, ones: usize, rng: &mut Rng) -> TruthTable {
    let mut points = TruthTable::slice(vars, ones).ones().collect_vec();
    rng.shuffle(&mut points);
    let mut table = TruthTable::constant(vars, false);
    let count = (points.len() + usize::from(rng.coin())) / 2;
    points[..count].iter().for_each(|&point| table.set(point));
    table
}

impl Part {
    fn is_done(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.standing.meets_goal)
    }

    /// Lends the run's budget to the slice's own goal for one round, unless that is met.
    fn advance(&mut self, goal: Goal, search: &mut Search) {
        // The goal may have risen since.
        if let Some(best) = &mut self.best {
            best.standing.meets_goal &= best.standing.nonlinearity >= goal.nonlinearity;
        }
        if !self.is_done() {
            let survey = &mut self.survey;
            self.best = search.aside(goal, self.best.take(), |search| {
                survey.get_or_insert_with(|| Survey::new(Style::PLAIN, &search.goal)).round(search);
            });
        }
    }
}

impl Slices {
    pub(super) fn new(vars: usize) -> Self {
        Self((0..=vars).map(|_| Part::default()).collect())
    }

    pub(super) fn round(&mut self, search: &mut Search) -> Result<()> {
        let vars = search.goal.vars;
        let mut rng = search.next_rng();
        let mut table = TruthTable::constant(vars, false);
        let mut are_all_done = true;
        for (ones, part) in self.0.iter_mut().enumerate() {
            let goal = search.goal.on_slice(ones)?;
            if goal.nonlinearity > 0 {
                part.advance(goal, search);
                are_all_done &= part.is_done();
            }
            let piece = part.best.as_ref().map(|best| best.function.table.clone());
            table = &table | &piece.unwrap_or_else(|| random_on(vars, ones, &mut rng));
        }
        let goal = &search.goal;
        let whole = Candidate::new(table, Origin::Other("a search on each slice".to_owned()), goal);
        let mut attempt = Attempt::default();
        attempt.work = (20 * vars as u64) << vars;
        if are_all_done {
            attempt.offer(whole, false, goal, &mut rng);
            attempt.finish(false, goal, &mut rng);
        } else {
            attempt.keep(whole);
        }
        // Only other pieces can meet whatever else is asked.
        if are_all_done && !attempt.has_succeeded() {
            *self = Self::new(vars);
        }
        search.record(attempt);
        (search.watch)(search);
        Ok(())
    }
}
