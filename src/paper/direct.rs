//! The paper's table of direct search. No seeds are involved, so here the run is the unit.
//!
//! Each size is a claim of its own, but for those at which all the paper's runs end at one value.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::claim::{Claim, Standing, Suspect};
use super::printed::{self, Direct};
use super::trials::spaced;
use crate::corpus::Results;
use crate::report::document::{Cell, Document, Table};
use crate::report::statistics::{Difference, SIGNIFICANCE, Sample, Share, holm, p_text};

/// A mean is reproduced if it is shown to lie within this part of the paper's own range of values.
const MARGIN: f64 = 0.25;

const SMALL_BUDGET: &str = "Direct search depends on its budget, and this study's is smaller than \
    the paper's.";
const ABOUT_THE_TABLE: &str = "Direct search has no seeds, so its runs are independent. Each size \
    gets two tests: Welch's for the mean, and Fisher's for the runs that reach the paper's best \
    value. The paper gives no variance, so we take the greatest that its least, mean and best \
    values allow. The p-values have Holm's correction over all tests at the stated depth. The \
    intervals have none, so one may leave out 0 where its test rejects nothing. A size counts as \
    reproduced if neither test rejects it, and the whole 95% interval of the mean is within a \
    quarter of the paper's range of values.";

/// Our runs at one size and depth.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct DirectRuns {
    pub vars: usize,
    pub depth: usize,
    pub evals: u64,
    /// 0 for a run that is not balanced.
    #[serde(with = "spaced")]
    pub nonlinearities: Vec<usize>,
}

/// What is compared of two sets of runs.
#[derive(Clone, Copy)]
struct Figures {
    sample: Sample,
    /// The runs that reach the paper's best value.
    at_best: Share,
}

#[derive(Clone, Copy)]
enum Quantity {
    Mean,
    RunsAtBest,
}

/// One quantity of one set of runs, less that of another.
#[derive(Clone, Copy)]
struct Gap {
    value: f64,
    p_value: f64,
}

impl DirectRuns {
    pub(super) fn of(Results { experiment, runs }: &Results) -> Self {
        let scores = runs.iter().map(|run| &run.score);
        Self {
            vars: experiment.vars(),
            depth: experiment.gp().depth,
            evals: experiment.gp().evals,
            nonlinearities: scores
                .map(|score| score.nonlinearity * usize::from(score.balanced))
                .collect(),
        }
    }

    /// The paper's best value is one too high where it is odd.
    fn figures(&self, printed: Direct) -> Figures {
        let at_best =
            Share::of(self.nonlinearities.iter().map(|&value| value >= printed.best & !1));
        Figures { sample: Sample::of(&self.nonlinearities), at_best }
    }

    fn has_the_papers_budget(&self) -> bool {
        self.evals == printed::EVALS && self.nonlinearities.len() >= printed::DIRECT_RUNS
    }
}

impl Direct {
    fn figures(self) -> Figures {
        let runs = printed::DIRECT_RUNS;
        Figures {
            sample: Sample::at_its_widest(runs, self.least as f64, self.mean, self.best as f64),
            at_best: Share::new(self.percent_at_best * runs / 100, runs),
        }
    }

    fn is_steady(self) -> bool {
        self.least == self.best
    }
}

impl Quantity {
    const BOTH: [Self; 2] = [Self::Mean, Self::RunsAtBest];

    fn name(self) -> &'static str {
        match self {
            Self::Mean => "the mean",
            Self::RunsAtBest => "the runs at the best value",
        }
    }

    /// `None` if there are too few runs for a test.
    fn gap(self, first: Figures, second: Figures) -> Option<Gap> {
        let Difference { value, p_value, .. } = first.sample.minus(second.sample)?;
        let rate = |share: Share| share.hits as f64 / share.trials as f64;
        Some(match self {
            Self::Mean => Gap { value, p_value },
            Self::RunsAtBest => Gap {
                value: rate(first.at_best) - rate(second.at_best),
                p_value: first.at_best.fisher(second.at_best),
            },
        })
    }
}

/// One size at the stated depth, beside the paper's.
struct Size<'a> {
    printed: Direct,
    ours: &'a DirectRuns,
    /// Our mean less the paper's.
    means: Difference,
    /// Ours less the paper's for each of [`Quantity::BOTH`], with corrected p-values.
    gaps: [Gap; 2],
}

fn sizes(searches: &[DirectRuns]) -> Vec<Size<'_>> {
    let sizes = printed::DIRECT.into_iter().filter_map(|printed| {
        let ours =
            searches.iter().find(|it| it.vars == printed.vars && it.depth == printed::DEPTH)?;
        let figures = ours.figures(printed);
        let [of_mean, at_best] = Quantity::BOTH.map(|each| each.gap(figures, printed.figures()));
        let means = figures.sample.minus(printed.figures().sample)?;
        Some(Size { printed, ours, means, gaps: [of_mean?, at_best?] })
    });
    let mut sizes = sizes.collect_vec();
    let corrected =
        holm(&sizes.iter().flat_map(|size| size.gaps).map(|gap| gap.p_value).collect_vec());
    for (gap, p_value) in sizes.iter_mut().flat_map(|size| &mut size.gaps).zip(corrected) {
        gap.p_value = p_value;
    }
    sizes
}

impl Size<'_> {
    /// The depths that close this gap: they move the quantity significantly towards the paper's,
    /// and leave it not significantly short of that.
    fn closing_depths(&self, quantity: Quantity, gap: Gap, searches: &[DirectRuns]) -> Vec<usize> {
        let deeper =
            searches.iter().filter(|it| it.vars == self.ours.vars && it.depth > self.ours.depth);
        let tried = deeper.filter_map(|search| {
            let figures = search.figures(self.printed);
            let moved = quantity.gap(figures, self.ours.figures(self.printed))?;
            let left = quantity.gap(figures, self.printed.figures())?;
            let falls_short = left.value * gap.value > 0.0 && left.p_value <= SIGNIFICANCE;
            let closes = moved.value * gap.value < 0.0 && !falls_short;
            Some((closes.then_some(search.depth), moved.p_value))
        });
        let (depths, p_values): (Vec<_>, Vec<_>) = tried.unzip();
        let significant =
            depths.into_iter().zip(holm(&p_values)).filter(|&(_, p)| p <= SIGNIFICANCE);
        significant.filter_map(|(depth, _)| depth).collect()
    }

    fn rejected(&self) -> impl Iterator<Item = (Quantity, Gap)> {
        Quantity::BOTH.into_iter().zip(self.gaps).filter(|(_, gap)| gap.p_value <= SIGNIFICANCE)
    }

    /// Depth is the cause if it closes the gap in each quantity that is rejected.
    fn greater_depth(&self, searches: &[DirectRuns]) -> Suspect {
        let closed = self.rejected().map(|(quantity, gap)| {
            let depths = self.closing_depths(quantity, gap, searches);
            let listed = depths.iter().join(" or ");
            (!depths.is_empty())
                .then(|| format!("depth {listed} closes the gap in {}", quantity.name()))
        });
        match closed.collect::<Option<Vec<_>>>() {
            Some(closed) => Suspect {
                is_shown: true,
                finding: format!(
                    "{}. The paper states depth {}; that its trees were deeper is an inference.",
                    closed.join(", and "),
                    printed::DEPTH
                ),
            },
            None => Suspect {
                is_shown: false,
                finding: "No greater depth that we tried closes the gap.".to_owned(),
            },
        }
    }

    fn claim(&self, searches: &[DirectRuns]) -> Claim {
        let Self { printed, means: Difference { value, interval, .. }, gaps, .. } = self;
        let text = format!("Direct search gives the table's results at n = {}", printed.vars);
        let evidence = format!(
            "Our mean less the paper's is {value:+.1} ({}). {} runs reach its best value, against \
             its {} ({}).",
            p_text(gaps[0].p_value),
            self.ours.figures(*printed).at_best,
            printed.figures().at_best,
            p_text(gaps[1].p_value)
        );
        if self.rejected().count() > 0 {
            return Claim::contradicted(text, &evidence, &[self.greater_depth(searches)]);
        }
        let margin = MARGIN * (printed.best - printed.least) as f64;
        let is_matched = -margin <= interval.low && interval.high <= margin;
        let standing = if is_matched { Standing::Reproduced } else { Standing::Undecided };
        Claim::new(text, standing, evidence).and(&format!(
            "Neither test rejects it, {} the 95% interval of the means' difference, \
             {:.1} to {:.1}, \
             {} the margin of {margin:.1} on either side.",
            if is_matched { "and" } else { "but" },
            interval.low,
            interval.high,
            if is_matched { "is within" } else { "reaches beyond" },
        ))
    }
}

fn always_the_same(sizes: &[&Size]) -> Claim {
    let listed = sizes.iter().map(|size| size.printed.vars).join(", ");
    let text = format!("Direct search always ends at one value at n = {listed}");
    let shares = sizes.iter().map(|Size { printed, ours, .. }| {
        Share::of(ours.nonlinearities.iter().map(|&value| value == printed.best))
    });
    let shares = shares.collect_vec();
    let counts = shares.iter().zip(sizes);
    let counts = counts.map(|(runs, size)| format!("{runs} runs give {}", size.printed.best));
    let evidence = counts.collect_vec().join(", ") + ".";
    if shares.iter().all(|runs| runs.is_all()) {
        return Claim::new(text, Standing::Reproduced, evidence);
    }
    Claim::contradicted(text, &evidence, &[])
}

pub(super) fn claims(searches: &[DirectRuns]) -> Vec<Claim> {
    let sizes = sizes(searches);
    if sizes.is_empty() || !sizes.iter().all(|size| size.ours.has_the_papers_budget()) {
        let text = "Direct search gives the table's results";
        return vec![Claim::new(text, Standing::Undecided, SMALL_BUDGET)];
    }
    let (steady, varying): (Vec<&Size>, Vec<&Size>) =
        sizes.iter().partition(|it| it.printed.is_steady());
    let of_steady = (!steady.is_empty()).then(|| always_the_same(&steady));
    of_steady.into_iter().chain(varying.iter().map(|size| size.claim(searches))).collect()
}

fn printed_row(printed: Direct) -> Vec<Cell> {
    let mut row = vec![Cell::number(printed.vars), Cell::text("the paper")];
    row.extend([printed::DIRECT_RUNS, printed.least, printed.best].map(Cell::number));
    row.extend([Cell::number(printed.mean), Cell::Missing, Cell::Missing]);
    row.extend([Cell::number(printed.figures().at_best.hits), Cell::Missing]);
    row
}

fn row(search: &DirectRuns, size: &Size) -> Vec<Cell> {
    let values = &search.nonlinearities;
    let Figures { sample, at_best } = search.figures(size.printed);
    let interval = sample.minus(size.printed.figures().sample).map(|means| means.interval);
    let [of_mean, of_best] = size
        .gaps
        .map(|gap| Cell::optional((search.depth == printed::DEPTH).then(|| p_text(gap.p_value))));
    vec![
        Cell::number(search.vars),
        Cell::text(format!("depth {}", search.depth)),
        Cell::number(values.len()),
        Cell::optional(values.iter().min()),
        Cell::optional(values.iter().max()),
        Cell::number(format!("{:.1}", sample.mean)),
        Cell::optional(interval.map(|it| format!("{:.1} to {:.1}", it.low, it.high))),
        of_mean,
        Cell::number(at_best.hits),
        of_best,
    ]
}

pub(super) fn table(document: &mut Document, searches: &[DirectRuns]) {
    let mut rows = Vec::new();
    for size in sizes(searches) {
        let ours = searches.iter().filter(|search| search.vars == size.printed.vars);
        rows.push(printed_row(size.printed));
        rows.extend(ours.sorted_by_key(|search| search.depth).map(|search| row(search, &size)));
    }
    let header = [
        "variables",
        "search",
        "runs",
        "least",
        "best",
        "mean",
        "mean less the paper's",
        "test of the mean",
        "runs at the paper's best",
        "test of those",
    ];
    document.heading(2, "Direct search");
    document.paragraph(ABOUT_THE_TABLE);
    document.table("direct", Table::new(header, rows));
}
