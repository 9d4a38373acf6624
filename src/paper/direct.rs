//! The paper's table of direct search. No seeds are involved, so here the run is the unit.

use itertools::Itertools;

use super::claim::{Claim, Standing, Suspect};
use super::printed::{self, Direct};
use crate::corpus::Results;
use crate::report::document::{Cell, Document, Table};
use crate::report::statistics::{Difference, SIGNIFICANCE, Sample, Share, holm, p_text};

/// A mean is reproduced if it is shown to lie within this part of the paper's own range of values.
const MARGIN: f64 = 0.25;

const SMALL_BUDGET: &str = "Direct search depends on its budget, and this study's is smaller than \
    the paper's.";
const ABOUT_THE_TABLE: &str = "Direct search has no seeds, so its runs are independent. The paper \
    gives no variance; we take the greatest that its least, mean and best values allow. Means are \
    compared by Welch's test, and the runs that reach the paper's best by Fisher's. The p-value is \
    the lesser of the two, after Holm's correction over all tests at the stated depth. A mean \
    counts as reproduced if no test rejects it and its whole 95% interval is within a quarter of \
    the paper's range.";

/// Our runs at one size and depth.
pub(super) struct DirectRuns {
    pub vars: usize,
    pub depth: usize,
    pub evals: u64,
    /// 0 for a run that is not balanced.
    pub nonlinearities: Vec<usize>,
}

impl DirectRuns {
    pub(super) fn of(Results { experiment, runs }: &Results) -> Self {
        let scores = runs.iter().map(|run| &run.score);
        Self {
            vars: experiment.vars(),
            depth: experiment.gp().depth,
            evals: experiment.gp().evals,
            nonlinearities: scores
                .map(|own| own.nonlinearity * usize::from(own.balanced))
                .collect(),
        }
    }

    fn sample(&self) -> Sample {
        Sample::of(&self.nonlinearities)
    }

    /// The runs that reach the paper's best value, which is one too high where it is odd.
    fn at_best(&self, printed: Direct) -> Share {
        Share::of(self.nonlinearities.iter().map(|&value| value >= printed.best & !1))
    }

    fn has_the_papers_budget(&self) -> bool {
        self.evals == printed::EVALS && self.nonlinearities.len() >= printed::DIRECT_RUNS
    }
}

impl Direct {
    fn sample(self) -> Sample {
        Sample::at_its_widest(printed::DIRECT_RUNS, self.least as f64, self.mean, self.best as f64)
    }

    fn at_best(self) -> Share {
        Share::new(self.percent_at_best * printed::DIRECT_RUNS / 100, printed::DIRECT_RUNS)
    }
}

/// One size at the stated depth, beside the paper's.
struct Size<'a> {
    printed: Direct,
    ours: &'a DirectRuns,
    /// Our mean less the paper's.
    gap: Difference,
    /// The lesser of its two tests, corrected.
    p_value: f64,
}

fn sizes(searches: &[DirectRuns]) -> Vec<Size<'_>> {
    let sizes = printed::DIRECT.into_iter().filter_map(|printed| {
        let ours =
            searches.iter().find(|own| own.vars == printed.vars && own.depth == printed::DEPTH);
        let gap = ours?.sample().minus(printed.sample())?;
        Some(Size { printed, ours: ours?, gap, p_value: 1.0 })
    });
    let mut sizes = sizes.collect_vec();
    let tests = sizes.iter().flat_map(|Size { printed, ours, gap, .. }| {
        [gap.p_value, ours.at_best(*printed).fisher(printed.at_best())]
    });
    let corrected = holm(&tests.collect_vec());
    for (size, both) in sizes.iter_mut().zip(corrected.chunks(2)) {
        size.p_value = both.iter().copied().fold(1.0, f64::min);
    }
    sizes
}

impl Size<'_> {
    fn is_rejected(&self) -> bool {
        self.p_value <= SIGNIFICANCE
    }

    fn is_matched(&self) -> bool {
        let margin = MARGIN * (self.printed.best - self.printed.least) as f64;
        -margin <= self.gap.interval.low && self.gap.interval.high <= margin
    }

    fn in_words(&self) -> String {
        format!("{:+.1} at n = {} ({})", self.gap.value, self.printed.vars, p_text(self.p_value))
    }
}

/// Depth is the cause if, at every size that is rejected, a deeper search moves significantly
/// towards the paper's mean, and does not end significantly short of it.
fn greater_depth(sizes: &[&Size], searches: &[DirectRuns]) -> Suspect {
    let tried = sizes.iter().cartesian_product(searches).filter_map(|(size, deeper)| {
        let is_deeper = deeper.vars == size.printed.vars && deeper.depth > printed::DEPTH;
        let moved = deeper.sample().minus(size.ours.sample()).filter(|_| is_deeper)?;
        let left = deeper.sample().minus(size.printed.sample())?;
        let falls_short = left.value * size.gap.value > 0.0 && left.p_value <= SIGNIFICANCE;
        let closes = moved.value * size.gap.value < 0.0 && !falls_short;
        Some(Deeper { search: deeper, closes_the_gap: closes, p_value: moved.p_value })
    });
    let tried = tried.collect_vec();
    let corrected = holm(&tried.iter().map(|deeper| deeper.p_value).collect_vec());
    let explained = tried.iter().zip(corrected);
    let explained = explained.filter(|(deeper, p)| deeper.closes_the_gap && *p <= SIGNIFICANCE);
    let explained = explained.map(|(deeper, _)| deeper.search).collect_vec();
    let mut rejected = sizes.iter().filter(|size| size.is_rejected());
    let is_shown = rejected.all(|size| explained.iter().any(|own| own.vars == size.printed.vars));
    let places = explained.iter().map(|own| format!("depth {} at n = {}", own.depth, own.vars));
    let finding = match places.collect_vec().join(", ") {
        none if none.is_empty() => "A greater depth does not close the gap.".to_owned(),
        places => format!(
            "Deeper trees close the gap: {places}. The paper states depth {}; that its trees were \
             deeper is an inference.",
            printed::DEPTH
        ),
    };
    Suspect { is_shown, finding }
}

/// A search with deeper trees than the paper states.
struct Deeper<'a> {
    search: &'a DirectRuns,
    closes_the_gap: bool,
    /// Of its difference from the stated depth.
    p_value: f64,
}

fn listed(sizes: &[&Size]) -> String {
    sizes.iter().map(|size| size.printed.vars).join(", ")
}

fn always_the_same(sizes: &[&Size]) -> Claim {
    let text = format!("Direct search always ends at one value at n = {}", listed(sizes));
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

fn same_results(sizes: &[&Size], searches: &[DirectRuns]) -> Claim {
    let text = format!("Direct search gives the table's results at n = {}", listed(sizes));
    let gaps = sizes.iter().map(|size| size.in_words()).join(", ");
    let evidence = format!("Our mean less the paper's is {gaps}.");
    let rejected = sizes.iter().copied().filter(|size| size.is_rejected()).collect_vec();
    if !rejected.is_empty() {
        let evidence = format!("{evidence} That is significant at n = {}.", listed(&rejected));
        Claim::contradicted(text, &evidence, &[greater_depth(sizes, searches)])
    } else if sizes.iter().all(|size| size.is_matched()) {
        Claim::new(text, Standing::Reproduced, evidence)
    } else {
        Claim::new(text, Standing::Undecided, evidence).and("The intervals are too wide to decide.")
    }
}

/// The sizes that make one claim.
#[derive(PartialEq, Eq, PartialOrd, Ord, Clone, Copy)]
enum Sort {
    /// All the paper's runs end at one value.
    Steady,
    Odd,
    // The even sizes are split, so that gaps of opposite signs are not pooled.
    EvenAndAbove,
    EvenAndBelow,
}

fn sort_of(size: &Size) -> Sort {
    if size.printed.least == size.printed.best {
        Sort::Steady
    } else if size.printed.vars % 2 == 1 {
        Sort::Odd
    } else if size.gap.value > 0.0 {
        Sort::EvenAndAbove
    } else {
        Sort::EvenAndBelow
    }
}

pub(super) fn claims(searches: &[DirectRuns]) -> Vec<Claim> {
    let sizes = sizes(searches);
    if sizes.is_empty() || !sizes.iter().all(|size| size.ours.has_the_papers_budget()) {
        let text = "Direct search gives the table's results";
        return vec![Claim::new(text, Standing::Undecided, SMALL_BUDGET)];
    }
    let claims = sizes.iter().map(sort_of).sorted().dedup().map(|sort| {
        let some = sizes.iter().filter(|size| sort_of(size) == sort).collect_vec();
        if sort == Sort::Steady { always_the_same(&some) } else { same_results(&some, searches) }
    });
    claims.collect()
}

fn printed_row(printed: Direct) -> Vec<Cell> {
    let mut row = vec![Cell::number(printed.vars), Cell::text("the paper")];
    row.extend([printed::DIRECT_RUNS, printed.least].map(Cell::number));
    row.extend([Cell::number(printed.mean), Cell::number(printed.best)]);
    row.extend([Cell::number(printed.at_best().hits), Cell::Missing, Cell::Missing]);
    row
}

fn row(search: &DirectRuns, size: &Size) -> Vec<Cell> {
    let values = &search.nonlinearities;
    let gap = search.sample().minus(size.printed.sample());
    vec![
        Cell::number(search.vars),
        Cell::text(format!("depth {}", search.depth)),
        Cell::number(values.len()),
        Cell::optional(values.iter().min()),
        Cell::number(format!("{:.1}", search.sample().mean)),
        Cell::optional(values.iter().max()),
        Cell::number(search.at_best(size.printed).hits),
        Cell::optional(
            gap.map(|gap| format!("{:.1} to {:.1}", gap.interval.low, gap.interval.high)),
        ),
        Cell::optional((search.depth == printed::DEPTH).then(|| p_text(size.p_value))),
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
        "mean",
        "best",
        "runs at the paper's best",
        "mean less the paper's",
        "test",
    ];
    document.heading(2, "Direct search");
    document.paragraph(ABOUT_THE_TABLE);
    document.table("direct", Table::new(header, rows));
}
