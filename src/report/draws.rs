//! Experiments that were repeated on several draws of training seeds.
//!
//! All runs of an experiment share one draw, and it decides their outcome far more than their own
//! luck does. So what an experiment does in general is a share of draws, not of runs.

use itertools::Itertools;

use super::analysis::{Analysis, Outcomes};
use super::document::{Block, Cell, Document, Figure, MAX_DETAILED, Table, plot};
use super::plots::{self, DrawnRow, Tally};
use super::statistics::Share;
use crate::construct::Verdict;
use crate::equiv::grouped;

const ABOUT_DRAWS: &str = "A draw is one choice of the training seeds, which all runs of an \
    experiment share. The table counts the draws on which every run reached the target or was \
    proved general, and those on which at least one did. An interval is Wilson's 95% for the \
    column before it. The last column counts runs.";
const ABOUT_PLOT: &str =
    "Outcomes by draw of training seeds. Each bar is the runs of one draw, for up to 20 draws.";

/// One experiment on all its draws.
pub(crate) struct Repeated<'a> {
    pub title: String,
    pub draws: Vec<&'a Analysis>,
}

/// An experiment with a seed file trains on the same seeds whatever its random seed.
fn shared_title(analysis: &Analysis) -> String {
    let is_drawn = analysis.settings().is_some_and(|settings| settings.seed_file.is_none());
    match &analysis.results {
        Some(results) if is_drawn => results.experiment.title_without_draw(),
        _ => analysis.experiment.clone(),
    }
}

/// The experiments that have more than one draw.
pub(crate) fn repeated<'a>(analyses: &[&'a Analysis]) -> Vec<Repeated<'a>> {
    let evolved = analyses.iter().copied().filter(|each| each.settings().is_some()).collect_vec();
    let groups = grouped(evolved.iter().copied().map(shared_title)).into_iter().map(|group| {
        let draws = group.iter().map(|&at| evolved[at]);
        let draws = draws.sorted_by_key(|each| each.draw()).unique_by(|each| each.draw());
        Repeated { title: shared_title(evolved[group[0]]), draws: draws.collect() }
    });
    groups.filter(|group| group.draws.len() > 1).collect()
}

fn outcomes(analysis: &Analysis) -> Outcomes {
    analysis.outcomes.unwrap_or_default()
}

fn general(analysis: &Analysis) -> usize {
    analysis.with_verdict(Verdict::General).count()
}

impl Repeated<'_> {
    /// The draws on which every run is counted, an interval, and the draws on which some run is.
    fn shares(&self, count: impl Fn(&Analysis) -> usize) -> [Cell; 3] {
        let every = Share::of(self.draws.iter().map(|each| count(each) == each.trees.len()));
        let some = self.draws.iter().filter(|each| count(each) > 0).count();
        [Cell::number(every.hits), Cell::number(every.interval()), Cell::number(some)]
    }

    fn row(&self) -> Vec<Cell> {
        let runs: usize = self.draws.iter().map(|each| each.trees.len()).sum();
        let at_optimum: Option<usize> =
            self.draws.iter().map(|each| outcomes(each).at_optimum).sum();
        let mut row = vec![Cell::text(&self.title), Cell::number(self.draws.len())];
        let has_target = self.draws.iter().all(|each| each.target().is_some());
        let at_target = self.shares(|each| outcomes(each).reached_target);
        row.extend(at_target.map(|cell| if has_target { cell } else { Cell::Missing }));
        row.extend(self.shares(general));
        row.push(Cell::optional(at_optimum.map(|hits| Share::new(hits, runs))));
        row
    }

    fn drawn(&self) -> DrawnRow<'_> {
        let tallies = self.draws.iter().map(|each| Tally {
            runs: each.trees.len(),
            general: general(each),
            overfitted: outcomes(each).overfitted,
        });
        DrawnRow { title: &self.title, draws: tallies.collect() }
    }
}

pub(crate) fn figure(experiments: &[Repeated]) -> Figure {
    let rows = experiments.iter().take(MAX_DETAILED).map(Repeated::drawn).collect_vec();
    plot("draws".to_owned(), ABOUT_PLOT, plots::by_draw(&rows))
}

pub(crate) fn table(experiments: &[Repeated]) -> Table {
    let header = [
        "experiment",
        "draws",
        "all at target",
        "interval",
        "some at target",
        "all general",
        "interval",
        "some general",
        "runs at optimum",
    ];
    Table::new(header, experiments.iter().map(Repeated::row))
}

impl Document {
    /// Nothing, unless some experiment has several draws.
    pub(crate) fn draws(&mut self, analyses: &[&Analysis]) {
        let experiments = repeated(analyses);
        if !experiments.is_empty() {
            self.heading(2, "Over the draws of seeds");
            self.paragraph(ABOUT_DRAWS);
            self.table("draws", table(&experiments));
            self.blocks.push(Block::Figures(vec![figure(&experiments)]));
        }
    }
}
