//! The paper's claims about the eight experiments that it looks into. Each describes 30 runs on
//! one draw of seeds, so it is judged by the share of our draws that show the same.

use itertools::Itertools;

use super::claim::{Claim, Standing, Suspect};
use super::printed::{self, Examined};
use super::trials::{Draw, Ending, Setting, Trial};
use crate::evolve::{Fitness, Objective, PaperName};
use crate::report::document::{Cell, Table};
use crate::report::plots::Spread;
use crate::report::statistics::{SIGNIFICANCE, Share, Signs, holm, median, p_text};

/// How far a count of different solutions may be from the paper's. Between two sets of 30 runs on
/// the same seeds, it varies about this much.
const SOLUTIONS_TOLERANCE: f64 = 3.0;

/// A way to take what the paper leaves open.
#[derive(Clone, Copy)]
pub(super) enum Reading {
    Ours,
    RawSeeds,
    ObjectiveOne,
    LastBest,
}

impl Reading {
    const OTHERS: [Self; 3] = [Self::RawSeeds, Self::ObjectiveOne, Self::LastBest];

    fn name(self) -> &'static str {
        match self {
            Self::Ours => "our reading",
            Self::RawSeeds => "seeds straight from GP",
            Self::ObjectiveOne => "objective 1",
            Self::LastBest => "the last best tree",
        }
    }

    pub(super) fn of(self, name: PaperName) -> Setting {
        let ours = Setting::named(name);
        match self {
            Self::Ours => ours,
            Self::RawSeeds => Setting { raw_seeds: true, ..ours },
            Self::ObjectiveOne => Setting { objective: Objective::Nonlinearity, ..ours },
            Self::LastBest => Setting { last_best: true, ..ours },
        }
    }
}

/// One of the eight on one draw, beside the paper's figures for it.
#[derive(Clone, Copy)]
struct Beside<'a> {
    printed: &'static Examined,
    trial: &'a Trial,
}

/// A figure that shows how near a draw comes to a statement.
struct Measure {
    name: &'static str,
    of: fn(&[Beside]) -> f64,
}

/// What the paper says of some of the eight.
struct Statement {
    text: &'static str,
    about: fn(PaperName) -> bool,
    holds: fn(&[Beside]) -> bool,
    measure: Option<Measure>,
    remark: &'static str,
}

fn runs<'a>(experiments: &[Beside<'a>]) -> impl Iterator<Item = &'a Ending> {
    experiments.iter().flat_map(|each| &each.trial.runs)
}

fn all_general(experiments: &[Beside]) -> bool {
    runs(experiments).all(|run| run.is_general)
}

fn median_size(experiments: &[Beside]) -> f64 {
    median(runs(experiments).map(|run| run.size as f64)).unwrap_or(0.0)
}

fn mean(experiments: &[Beside], value: fn(&Beside) -> usize) -> f64 {
    experiments.iter().map(value).sum::<usize>() as f64 / experiments.len() as f64
}

fn solutions(experiments: &[Beside]) -> f64 {
    mean(experiments, |each| each.trial.solutions)
}

fn has_the_papers_solutions(experiments: &[Beside]) -> bool {
    let printed = mean(experiments, |each| each.printed.classes);
    (solutions(experiments) - printed).abs() <= SOLUTIONS_TOLERANCE
}

fn uses_the_papers_number_of_seeds(experiments: &[Beside]) -> bool {
    experiments.iter().all(|each| each.trial.seeds_used().len() == each.printed.seeds_used)
}

/// Of each experiment that has one: the smallest tree that meets the paper's three criteria.
fn simplest<'a>(experiments: &[Beside<'a>]) -> impl Iterator<Item = &'a Ending> {
    experiments.iter().filter_map(|Beside { trial, .. }| {
        let quartile = Spread::of(trial.runs.iter().map(|run| run.size)).lower_quartile;
        let fitting = trial.runs.iter().filter(|run| run.is_piecewise);
        fitting.filter(|run| run.size as f64 <= quartile).min_by_key(|run| run.size)
    })
}

fn is_four_seeds_under_c(name: PaperName) -> bool {
    name.seeds == 4 && name.fitness == Fitness::C
}

fn is_four_seeds_under_a_or_b(name: PaperName) -> bool {
    name.seeds == 4 && name.fitness != Fitness::C
}

const fn always_general(text: &'static str, about: fn(PaperName) -> bool) -> Statement {
    Statement { text, about, holds: all_general, measure: None, remark: "" }
}

const fn solution_count(text: &'static str, about: fn(PaperName) -> bool) -> Statement {
    Statement {
        text,
        about,
        holds: has_the_papers_solutions,
        measure: Some(Measure { name: "count", of: solutions }),
        remark: "A draw shows it if its mean count of different truth tables is within 3 of the \
            paper's.",
    }
}

const STATEMENTS: [Statement; 12] = [
    always_general("The six on 5-variable seeds always end general", |name| name.seed_vars == 5),
    always_general("(2,4,4,B) always ends general", |name| {
        name.seed_vars == 4 && matches!(name.fitness, Fitness::B)
    }),
    always_general("(2,4,4,C) always ends general", |name| {
        name.seed_vars == 4 && matches!(name.fitness, Fitness::C)
    }),
    Statement {
        text: "The median tree has 35 to 40 nodes",
        about: |_| true,
        holds: |all| (35.0..=40.0).contains(&median_size(all)),
        measure: Some(Measure { name: "median", of: median_size }),
        remark: "",
    },
    solution_count("Two seeds give 11 to 15 different solutions", |name| name.seeds == 2),
    solution_count("Four seeds give 14 solutions under A and B", is_four_seeds_under_a_or_b),
    solution_count("Four seeds give 27 solutions under C", is_four_seeds_under_c),
    Statement {
        text: "Of two seeds, both are used",
        about: |name| name.seeds == 2,
        holds: uses_the_papers_number_of_seeds,
        measure: None,
        remark: "A seed counts as used if it is live in any tree of the experiment.",
    },
    Statement {
        text: "Under A and B, no tree uses more than two of four seeds",
        about: is_four_seeds_under_a_or_b,
        holds: |some| runs(some).all(|run| run.live_seeds.len() <= 2),
        measure: None,
        remark: "",
    },
    Statement {
        text: "Those trees never use f2 or f3",
        about: is_four_seeds_under_a_or_b,
        holds: |some| runs(some).flat_map(|run| &run.live_seeds).all(|seed| seed.as_str() < "f2"),
        measure: None,
        remark: "",
    },
    Statement {
        text: "Under C, all four seeds are used",
        about: is_four_seeds_under_c,
        holds: uses_the_papers_number_of_seeds,
        measure: None,
        remark: "We count over the experiment's trees, since the paper's own example has two live \
            seeds, and no general construction has more.",
    },
    Statement {
        text: "The simplest tree of each experiment is the concatenation",
        about: |_| true,
        holds: |all| simplest(all).count() > 0 && simplest(all).all(|run| run.is_concatenation),
        measure: None,
        remark: "This counts the experiments that have a tree with the paper's three criteria, and \
            takes the direct sum as the concatenation of a seed with itself.",
    },
];

impl Statement {
    /// `None` unless the draw has all the experiments, each with the paper's number of runs.
    fn experiments<'a>(&self, draw: &'a Draw, reading: Reading) -> Option<Vec<Beside<'a>>> {
        let rows = printed::EXAMINED.iter().filter(|printed| (self.about)(printed.name));
        let found = rows.map(|printed| {
            let mut trials = draw.with(reading.of(printed.name));
            Some(Beside { printed, trial: trials.find(|trial| trial.runs.len() == printed::RUNS)? })
        });
        found.collect()
    }

    fn holds_on(&self, draw: &Draw, reading: Reading) -> Option<bool> {
        self.experiments(draw, reading).map(|experiments| (self.holds)(&experiments))
    }

    fn share(&self, draws: &[Draw], reading: Reading) -> Share {
        Share::of(draws.iter().filter_map(|draw| self.holds_on(draw, reading)))
    }

    /// The least and the greatest value of the measure over the draws.
    fn range(&self, draws: &[Draw], reading: Reading) -> Option<String> {
        let Measure { name, of } = self.measure.as_ref()?;
        let values = draws.iter().filter_map(|draw| Some(of(&self.experiments(draw, reading)?)));
        let (least, most) = values.minmax().into_option()?;
        Some(format!("the {name} is {least:.0} to {most:.0}"))
    }

    /// Another reading is the cause if significantly more draws show the statement under it.
    fn suspects(&self, draws: &[Draw]) -> Vec<Suspect> {
        let signs = Reading::OTHERS.map(|reading| {
            Signs::of(draws.iter().filter_map(|draw| {
                Some(self.holds_on(draw, reading)?.cmp(&self.holds_on(draw, Reading::Ours)?))
            }))
        });
        let p_values = holm(&signs.map(Signs::p_value));
        let suspects = Reading::OTHERS.into_iter().zip(p_values).map(|(reading, p)| {
            let range = self.range(draws, reading).map(|range| format!(", and {range}"));
            let finding = format!(
                "With {}, {} draws show it ({}){}.",
                reading.name(),
                self.share(draws, reading),
                p_text(p),
                range.unwrap_or_default()
            );
            Suspect { is_shown: p <= SIGNIFICANCE, finding }
        });
        suspects.collect()
    }

    fn claim(&self, draws: &[Draw]) -> Claim {
        let share = self.share(draws, Reading::Ours);
        if share.trials == 0 {
            let lack = format!("It is about {} runs, and this study has fewer.", printed::RUNS);
            return Claim::new(self.text, Standing::Undecided, lack);
        }
        let range = self.range(draws, Reading::Ours);
        Claim::by_draws(self.text, share, &self.suspects(draws))
            .and(&range.map(|range| format!("Under our reading {range}.")).unwrap_or_default())
            .and(self.remark)
    }

    fn row(&self, draws: &[Draw]) -> Vec<Cell> {
        let readings = [Reading::Ours].into_iter().chain(Reading::OTHERS);
        let shares = readings.map(|reading| self.share(draws, reading));
        let cells = shares.map(|share| Cell::optional((share.trials > 0).then_some(share)));
        [Cell::text(self.text)].into_iter().chain(cells).collect()
    }
}

pub(super) fn claims(draws: &[Draw]) -> Vec<Claim> {
    STATEMENTS.iter().map(|statement| statement.claim(draws)).collect()
}

/// The draws that show each statement, under each reading.
pub(super) fn readings(draws: &[Draw]) -> Table {
    let header = ["claim", Reading::Ours.name()].into_iter();
    let header = header.chain(Reading::OTHERS.map(Reading::name));
    Table::new(header, STATEMENTS.iter().map(|statement| statement.row(draws)))
}
