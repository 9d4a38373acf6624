//! The paper's grid of settings, on each draw of seeds that has all of it.

use itertools::Itertools;

use super::trials::{Draw, Setting, Trial};
use crate::report::statistics::Share;

/// Two settings that differ in one point, on the same draw.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub first: &'a Trial,
    pub second: &'a Trial,
}

/// The grid on one draw: a trial for each setting.
pub(super) struct Grid<'a>(Vec<&'a Trial>);

impl<'a> Grid<'a> {
    /// Where a setting was run twice it takes the fewer runs, as the settings beside it have.
    fn of(draw: &'a Draw) -> Self {
        let mut trials = Vec::<&Trial>::new();
        for trial in draw.trials.iter().sorted_by_key(|trial| trial.runs.len()) {
            let is_stated = !(trial.setting.raw_seeds || trial.setting.last_best);
            if is_stated && trials.iter().all(|other| other.setting != trial.setting) {
                trials.push(trial);
            }
        }
        Self(trials)
    }

    pub(super) fn with(&self, test: impl Fn(Setting) -> bool) -> impl Iterator<Item = &'a Trial> {
        self.0.iter().copied().filter(move |trial| test(trial.setting))
    }

    /// Each setting that passes `test` with its counterpart, if the grid has that.
    pub(super) fn pairs(
        &self,
        test: impl Fn(Setting) -> bool,
        counterpart: impl Fn(Setting) -> Setting,
    ) -> Vec<Pair<'a>> {
        let pairs = self.with(test).filter_map(|first| {
            let wanted = counterpart(first.setting);
            Some(Pair { first, second: self.with(|setting| setting == wanted).next()? })
        });
        pairs.collect()
    }

    pub(super) fn best_nonlinearity(&self, test: impl Fn(Setting) -> bool) -> usize {
        self.with(test).map(Trial::best_nonlinearity).max().unwrap_or(0)
    }
}

pub(super) struct Grids<'a>(Vec<Grid<'a>>);

impl<'a> Grids<'a> {
    pub(super) fn of(draws: &'a [Draw]) -> Self {
        let grids = draws.iter().map(Grid::of);
        Self(grids.max_set_by_key(|grid| grid.0.len()))
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Grid<'a>> {
        self.0.iter()
    }

    /// The draws on which something holds.
    pub(super) fn share(&self, holds: impl Fn(&Grid<'a>) -> bool) -> Share {
        Share::of(self.iter().map(holds))
    }

    /// The trials of all draws.
    pub(super) fn trials(&self) -> impl Iterator<Item = &'a Trial> {
        self.iter().flat_map(|grid| grid.with(|_| true))
    }
}

impl Pair<'_> {
    /// 1 if only the first finds the target, -1 if only the second does, and else 0.
    pub(super) fn lead(&self) -> i64 {
        i64::from(self.first.finds_target()) - i64::from(self.second.finds_target())
    }
}
