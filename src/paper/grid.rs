//! The paper's grid of settings, on each draw of seeds that has all of it.

use itertools::Itertools;

use super::claim::ByDraw;
use super::trials::{Draw, Setting, Trial};

/// Two settings that differ in one point, on the same draw.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub first: &'a Trial,
    pub second: &'a Trial,
}

/// The grid on one draw.
pub(super) struct Grid<'a> {
    pub draw: &'a Draw,
    /// One for each setting.
    trials: Vec<&'a Trial>,
}

impl<'a> Grid<'a> {
    /// Where a setting was run twice it takes the fewer runs, as the settings beside it have.
    fn of(draw: &'a Draw) -> Self {
        let mut trials = Vec::<&Trial>::new();
        for trial in draw.trials.iter().sorted_by_key(|trial| trial.tally.runs) {
            let is_stated = !(trial.setting.raw_seeds || trial.setting.last_best);
            if is_stated && trials.iter().all(|other| other.setting != trial.setting) {
                trials.push(trial);
            }
        }
        Self { draw, trials }
    }

    pub(super) fn with(&self, test: impl Fn(Setting) -> bool) -> impl Iterator<Item = &'a Trial> {
        self.trials.iter().copied().filter(move |trial| test(trial.setting))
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
        self.with(test).map(|trial| trial.tally.best_nonlinearity).fold(0, usize::max)
    }
}

/// For each draw of the study, its grid if that is whole.
pub(super) struct Grids<'a>(Vec<Option<Grid<'a>>>);

impl<'a> Grids<'a> {
    pub(super) fn of(draws: &[&'a Draw]) -> Self {
        let grids = draws.iter().copied().map(Grid::of).collect_vec();
        let whole = grids.iter().map(|grid| grid.trials.len()).fold(0, usize::max);
        Self(
            grids
                .into_iter()
                .map(|grid| Some(grid).filter(|it| it.trials.len() == whole))
                .collect(),
        )
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Grid<'a>> {
        self.0.iter().flatten()
    }

    /// For each draw of the study; `None` where it has no grid, or `value` has none.
    pub(super) fn each<T, C: FromIterator<Option<T>>>(
        &self,
        value: impl Fn(&Grid<'a>) -> Option<T>,
    ) -> C {
        self.0.iter().map(|grid| value(grid.as_ref()?)).collect()
    }

    /// The draws on which something holds.
    pub(super) fn showing(&self, holds: impl Fn(&Grid<'a>) -> bool) -> ByDraw {
        self.each(|grid| Some(holds(grid)))
    }

    /// A count, summed over these settings on all draws.
    pub(super) fn total(
        &self,
        test: impl Fn(Setting) -> bool,
        count: fn(&Trial) -> usize,
    ) -> usize {
        self.iter().map(|grid| grid.with(&test).map(count).sum::<usize>()).sum()
    }
}

impl Pair<'_> {
    /// 1 if only the first finds the target, -1 if only the second does, and else 0.
    pub(super) fn lead(&self) -> i64 {
        i64::from(self.first.tally.finds_target()) - i64::from(self.second.tally.finds_target())
    }
}
