//! Which of two direct searches did better, by a rank test on their runs.

use itertools::Itertools;
use serde::Serialize;
use serde_json::Value;

use super::document::{Cell, MAX_DETAILED, Table};
use super::ranks::RankTest;
use super::statistics::{SIGNIFICANCE, holm, median};
use crate::corpus::Results;
use crate::equiv::grouped;
use crate::error::Result;
use crate::evolve::Run;
use crate::words::rounded;

pub(super) const ABOUT: &str = "Each two experiments of one size are compared by the two-sided \
    Mann-Whitney U test on their runs. With the same score they are compared on their fitness. \
    Else it is on the first property that both scores name, or on the nonlinearity. A is the share \
    of all pairs of runs in which the first experiment's is higher, with ties as halves. The \
    p-values are exact below 20 runs, and Holm's correction is over all rows. One experiment is \
    called higher only if the corrected p-value is below 0.05. The test takes runs as independent, \
    but experiments with one random seed can start from the same trees; give each its own to rule \
    that out.";

const FITNESS: &str = "fitness";
const NONLINEARITY: &str = "nonlinearity";

/// One row; its fields are those of report.json.
#[derive(Serialize)]
pub(crate) struct Comparison {
    first: String,
    second: String,
    on: &'static str,
    /// Of what is compared, in the first and the second; null in JSON if it is undefined.
    medians: [Option<f64>; 2],
    share_higher: f64,
    p_value: f64,
    corrected_p_value: f64,
    /// The experiment with significantly higher values, if either has them.
    pub higher: Option<String>,
}

/// The numbers by which its score goes.
fn named_properties(results: &Results) -> Result<Vec<&'static str>> {
    let gp = results.experiment.gp();
    let Some(score) = gp.written_score()? else { return Ok(vec![NONLINEARITY]) };
    let numbers = score.properties().iter().filter(|it| it.is_numeric() && !it.is_flag());
    Ok(numbers.map(|property| property.name).filter(|&name| name != "vars").collect())
}

/// Fitnesses under different scores cannot be compared, but the functions can.
fn yardstick([first, second]: [&Results; 2]) -> Result<&'static str> {
    let [own, other] = [first, second].map(|results| results.experiment.gp());
    if (own.objective, &own.score, &own.callable)
        == (other.objective, &other.score, &other.callable)
    {
        return Ok(FITNESS);
    }
    let theirs = named_properties(second)?;
    let shared = named_properties(first)?.into_iter().filter(|name| theirs.contains(name));
    // Where both go by the nonlinearity, that is what they are about.
    Ok(shared.min_by_key(|&name| name != NONLINEARITY).unwrap_or(NONLINEARITY))
}

/// An undefined value ranks last. So does an unbalanced function, if the goal is the paper's.
fn values(results: &Results, on: &str) -> Vec<f64> {
    let needs_balance = !results.experiment.gp().has_own_score();
    let value = |run: &Run| match on {
        FITNESS => Some(run.fitness),
        _ if needs_balance && !run.score.balanced => None,
        _ => run.score.property(on).as_ref().and_then(Value::as_f64),
    };
    results.runs.iter().map(|run| value(run).unwrap_or(f64::NEG_INFINITY)).collect()
}

/// The searches by their size. Of each size only the first few, since pairs grow fast.
pub(super) fn by_size(searches: &[Results]) -> Vec<Vec<&Results>> {
    let sizes = grouped(searches.iter().map(|results| results.experiment.vars()));
    let first = |group: Vec<usize>| group.into_iter().take(MAX_DETAILED).map(|at| &searches[at]);
    sizes.into_iter().map(|group| first(group).collect()).collect()
}

pub(crate) fn all(searches: &[Results]) -> Result<Vec<Comparison>> {
    let mut rows = Vec::new();
    for group in by_size(searches) {
        for pair in group.into_iter().array_combinations() {
            let on = yardstick(pair)?;
            let [own, other] = pair.map(|results| values(results, on));
            let Some(RankTest { share_higher, p_value }) = RankTest::of(&own, &other) else {
                continue;
            };
            let [first, second] = pair.map(|results| results.experiment.title());
            let corrected_p_value = p_value;
            rows.push(Comparison {
                first,
                second,
                on,
                medians: [own, other].map(|values| median(values).filter(|it| it.is_finite())),
                share_higher,
                p_value,
                corrected_p_value,
                higher: None,
            });
        }
    }
    let corrected = holm(&rows.iter().map(|row| row.p_value).collect_vec());
    for (row, p_value) in rows.iter_mut().zip(corrected) {
        let leader = if row.share_higher > 0.5 { &row.first } else { &row.second };
        row.higher = (p_value < SIGNIFICANCE).then(|| leader.clone());
        row.corrected_p_value = p_value;
    }
    Ok(rows)
}

impl Comparison {
    fn row(&self) -> Vec<Cell> {
        let p_value =
            |p: f64| Cell::number(if p < 0.001 { format!("{p:.1e}") } else { format!("{p:.3}") });
        let higher = match &self.higher {
            None => "no significant difference",
            Some(_) if self.share_higher > 0.5 => "the first",
            Some(_) => "the second",
        };
        vec![
            Cell::text(&self.first),
            Cell::text(&self.second),
            Cell::text(self.on),
            Cell::optional(self.medians[0].map(rounded)),
            Cell::optional(self.medians[1].map(rounded)),
            Cell::number(format!("{:.2}", self.share_higher)),
            p_value(self.p_value),
            p_value(self.corrected_p_value),
            Cell::text(higher),
        ]
    }
}

pub(super) fn table(comparisons: &[Comparison]) -> Table {
    let header = [
        "first",
        "second",
        "compared on",
        "first median",
        "second median",
        "A",
        "p",
        "corrected p",
        "higher",
    ];
    Table::new(header, comparisons.iter().map(Comparison::row))
}
