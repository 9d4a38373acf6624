//! Direct searches: their tables, and their part of a report.

use itertools::Itertools;

use super::document::{Block, Cell, Document, Figure, MAX_DETAILED, Table, plot};
use super::plots::{self, Series, Spread};
use super::statistics::{self, Sample};
use super::{comparisons, functions};
use crate::boolean::TruthTable;
use crate::corpus::Results;
use crate::equiv::ea;
use crate::error::Result;
use crate::words::{counted, rounded};

const ABOUT_NONLINEARITY: &str =
    "The nonlinearity of each run's best function, over the runs in which that is balanced.";
const ABOUT_FITNESS: &str = "The fitness of each run's best function, over the runs in which it is \
    defined. The deviation is that of a sample. A success is a run that reached the target.";
const ABOUT_BOXES: &str =
    "The runs' fitness. Boxes span the quartiles, and whiskers the whole range.";
const ABOUT_MEDIANS: &str = "The median over the runs of the best fitness so far.";

fn has_own_score(results: &Results) -> bool {
    results.experiment.gp().has_own_score()
}

/// What the searches were for, and whether any did better than another.
pub(super) fn finding(searches: &[Results]) -> Result<String> {
    let goal = if searches.iter().any(has_own_score) { "" } else { " for balanced functions" };
    let subject = format!("{}{goal}", counted(searches.len(), "direct search experiment"));
    let pairs = comparisons::all(searches)?;
    if pairs.is_empty() {
        return Ok(format!("{subject}, and no constructions."));
    }
    let decided = pairs.iter().filter(|pair| pair.higher.is_some()).count();
    let all = counted(pairs.len(), "comparison");
    Ok(format!("{subject}; the difference is significant in {decided} of {all}."))
}

/// The nonlinearities of the runs that are balanced.
pub(super) fn nonlinearities(results: &Results) -> Vec<usize> {
    results.runs.iter().filter(|run| run.score.balanced).map(|run| run.score.nonlinearity).collect()
}

/// The functions of a direct search's runs; none if they are too large to compare.
pub(crate) fn searched_tables(results: &Results) -> Vec<TruthTable> {
    let vars = results.experiment.vars();
    let runs = results.runs.iter().filter(|_| vars <= ea::MAX_VARS);
    // Which variables a tree names makes no difference to its class.
    let tables = runs.flat_map(|run| run.expr.truth_table()).filter(|table| table.vars() <= vars);
    tables.map(|table| table.extended(vars)).collect()
}

fn successes(results: &Results) -> Cell {
    let count = results.runs.iter().filter(|run| run.score.reached_target).count();
    Cell::optional(results.experiment.target().map(|_| count))
}

fn nonlinearity_row(results: &Results) -> Vec<Cell> {
    let values = nonlinearities(results);
    let best = values.iter().max();
    vec![
        Cell::text(results.experiment.title()),
        Cell::number(results.runs.len()),
        Cell::number(values.len()),
        Cell::optional(values.iter().min()),
        Cell::optional(best.map(|_| format!("{:.1}", Sample::of(&values).mean))),
        Cell::optional(best),
        Cell::number(values.iter().filter(|value| Some(*value) == best).count()),
        Cell::optional(results.experiment.target()),
        successes(results),
    ]
}

/// For the searches with the paper's goal.
pub(crate) fn nonlinearity_table(searches: &[Results]) -> Table {
    let header = [
        "experiment",
        "runs",
        "balanced",
        "least",
        "mean",
        "best",
        "runs at best",
        "target",
        "at target",
    ];
    Table::new(header, searches.iter().filter(|it| !has_own_score(it)).map(nonlinearity_row))
}

/// Those that are defined.
fn fitnesses(results: &Results) -> Vec<f64> {
    results.runs.iter().map(|run| run.fitness).filter(|fitness| fitness.is_finite()).collect()
}

fn fitness_row(results: &Results) -> Vec<Cell> {
    let values = fitnesses(results);
    let sample = Sample::of_reals(&values);
    let figures = [
        values.iter().copied().reduce(f64::min),
        (sample.count > 0).then_some(sample.mean),
        (sample.count > 1).then(|| sample.variance.sqrt()),
        statistics::median(values.iter().copied()),
        values.iter().copied().reduce(f64::max),
    ];
    let mut row = vec![Cell::text(results.experiment.title())];
    row.extend([results.runs.len(), values.len()].map(Cell::number));
    row.extend(figures.map(|figure| Cell::optional(figure.map(rounded))));
    row.extend([Cell::optional(results.experiment.target()), successes(results)]);
    row
}

pub(crate) fn fitness_table(searches: &[Results]) -> Table {
    let header = [
        "experiment",
        "runs",
        "defined",
        "least",
        "mean",
        "deviation",
        "median",
        "best",
        "target",
        "successes",
    ];
    Table::new(header, searches.iter().map(fitness_row))
}

/// Only fitnesses of one size and one score share an axis.
fn on_one_axis(searches: &[Results]) -> Vec<Vec<&Results>> {
    let by_score = comparisons::by_size(searches).into_iter().flat_map(|group| {
        let scores = group.iter().map(|results| {
            let gp = results.experiment.gp();
            (&gp.score, gp.callable.as_ref().map(|code| &code.name))
        });
        let groups = crate::equiv::grouped(scores).into_iter();
        groups.map(|same| same.into_iter().map(|at| group[at]).collect_vec()).collect_vec()
    });
    by_score.take(MAX_DETAILED).collect()
}

fn figures(number: usize, group: &[&Results]) -> Vec<Figure> {
    let group = group.iter().filter(|results| !fitnesses(results).is_empty()).collect_vec();
    let Some(population) = group.iter().map(|it| it.experiment.gp().population).min() else {
        return Vec::new();
    };
    let series = group.iter().map(|results| Series {
        title: results.experiment.title(),
        runs: &results.runs,
        fitness: Spread::of_reals(fitnesses(results)),
    });
    let series = series.collect_vec();
    let medians = plots::medians(&series, population.div_ceil(10) as u64);
    vec![
        plot(format!("fitness-{number}"), ABOUT_BOXES, plots::fitness_boxes(&series)),
        plot(format!("search-convergence-{number}"), ABOUT_MEDIANS, medians),
    ]
}

impl Document {
    pub(super) fn searches(&mut self, searches: &[Results]) -> Result<()> {
        if searches.is_empty() {
            return Ok(());
        }
        self.heading(2, "Direct search");
        if !searches.iter().all(has_own_score) {
            self.paragraph(ABOUT_NONLINEARITY);
            self.table("searches", nonlinearity_table(searches));
        }
        self.paragraph(ABOUT_FITNESS);
        self.table("fitness", fitness_table(searches));
        for results in searches {
            let sentence = functions::different_in_words(&searched_tables(results));
            sentence
                .into_iter()
                .for_each(|text| self.paragraph(format!("{}: {text}", results.experiment.title())));
        }
        for (number, group) in (1..).zip(on_one_axis(searches)) {
            self.blocks.push(Block::Figures(figures(number, &group)));
        }
        let pairs = comparisons::all(searches)?;
        if !pairs.is_empty() {
            self.heading(3, "Which did better");
            self.paragraph(comparisons::ABOUT);
            self.table("comparisons", comparisons::table(&pairs));
        }
        if comparisons::by_size(searches).iter().map(Vec::len).sum::<usize>() < searches.len() {
            self.paragraph(format!(
                "The plots and tests take only the first {MAX_DETAILED} experiments of each size."
            ));
        }
        Ok(())
    }
}
