//! The paper's claims about the eight experiments that it looks into. Each describes 30 runs on
//! one draw of seeds, so it is judged by the share of our draws that show the same.

use itertools::Itertools;

use super::claim::{ByDraw, Claim, Standing, Suspect};
use super::comparison::{Comparison, Part};
use super::printed::{self, Examined};
use super::trials::{Draw, Formula, Setting, Solutions, Tally, Trial};
use crate::evolve::{Fitness, Objective, PaperName};
use crate::report::document::{Cell, Table};
use crate::report::statistics::{SIGNIFICANCE, Signs, holm, median, p_text};

/// How far a count of different solutions may be from the paper's. Between two sets of 30 runs on
/// the same seeds, it varies about this much.
const SOLUTIONS_TOLERANCE: f64 = 3.0;

/// A way to set up what the paper leaves open.
#[derive(Clone, Copy)]
pub(super) enum Variant {
    Ours,
    RawSeeds,
    ObjectiveOne,
    LastBest,
}

impl Variant {
    const OTHERS: [Self; 3] = [Self::RawSeeds, Self::ObjectiveOne, Self::LastBest];

    fn name(self) -> &'static str {
        match self {
            Self::Ours => "our setup",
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

type Test = fn(&[Beside]) -> bool;

/// A figure that shows how near a draw comes to a statement.
struct Measure {
    name: &'static str,
    of: fn(&[Beside]) -> f64,
}

/// What the paper says of some of the eight.
struct Statement {
    text: &'static str,
    about: fn(PaperName) -> bool,
    /// By the reading that is nearest to the paper's words.
    holds: Test,
    /// Whether a draw has what the statement is about.
    can_tell: Test,
    other_readings: &'static [(&'static str, Test)],
    /// Whether those are just as near.
    is_ambiguous: bool,
    measure: Option<Measure>,
    remark: &'static str,
    is_central: bool,
}

fn tallies<'a>(experiments: &[Beside<'a>]) -> impl Iterator<Item = &'a Tally> {
    experiments.iter().map(|each| &each.trial.tally)
}

fn is_all_general(tally: &Tally) -> bool {
    tally.proved_general == tally.runs
}

fn median_size(experiments: &[Beside]) -> f64 {
    let sizes = tallies(experiments).flat_map(|tally| &tally.sizes);
    median(sizes.map(|&size| size as f64)).unwrap_or(f64::NAN)
}

fn mean(experiments: &[Beside], value: impl Fn(&Beside) -> usize) -> f64 {
    experiments.iter().map(value).sum::<usize>() as f64 / experiments.len() as f64
}

fn has_the_papers_count(experiments: &[Beside], classes: fn(Solutions) -> usize) -> bool {
    let ours = mean(experiments, |each| classes(each.trial.solutions));
    (ours - mean(experiments, |each| each.printed.classes)).abs() <= SOLUTIONS_TOLERANCE
}

/// The most live seeds of any one tree.
fn most_live_seeds(tally: &Tally) -> usize {
    tally
        .by_live_seeds
        .iter()
        .enumerate()
        .map(|(live, &trees)| live * trees.min(1))
        .fold(0, usize::max)
}

fn is_four_seeds_under_c(name: PaperName) -> bool {
    name.seeds == 4 && name.fitness == Fitness::C
}

fn is_four_seeds_under_a_or_b(name: PaperName) -> bool {
    name.seeds == 4 && name.fitness != Fitness::C
}

const fn plain(text: &'static str, about: fn(PaperName) -> bool, holds: Test) -> Statement {
    Statement {
        text,
        about,
        holds,
        can_tell: |_| true,
        other_readings: &[],
        is_ambiguous: false,
        measure: None,
        remark: "",
        is_central: false,
    }
}

const fn always_general(text: &'static str, about: fn(PaperName) -> bool) -> Statement {
    plain(text, about, |some| tallies(some).all(is_all_general))
}

const fn solution_count(text: &'static str, about: fn(PaperName) -> bool) -> Statement {
    Statement {
        other_readings: &[
            ("if only equal tables are the same", |some| {
                has_the_papers_count(some, |it| it.exact_classes)
            }),
            ("if inputs may be permuted too", |some| {
                has_the_papers_count(some, |it| it.perm_classes)
            }),
        ],
        measure: Some(Measure {
            name: "count",
            of: |some| mean(some, |each| each.trial.solutions.output_classes),
        }),
        remark: "Trees are the same if their tables are equal up to negating the output, the \
            first relation that the paper names. A draw shows it if its mean count is within 3 of \
            the paper's. Counts vary about that much on the same seeds, so the runs' luck has a \
            part in this.",
        ..plain(text, about, |some| has_the_papers_count(some, |it| it.output_classes))
    }
}

/// The paper's table has one number of seeds for each experiment, so all of these count alike.
const fn seed_count(text: &'static str, about: fn(PaperName) -> bool) -> Statement {
    Statement {
        other_readings: &[("if the count is the most seeds that one tree uses", |some| {
            some.iter().all(|it| most_live_seeds(&it.trial.tally) == it.printed.seeds_used)
        })],
        is_ambiguous: true,
        remark: "That counts the seeds of all trees of an experiment together, as the paper's text \
            does. The caption of its table counts for each tree, and by the census no general tree \
            has more than two live seeds.",
        ..plain(text, about, |some| {
            some.iter().all(|it| it.trial.tally.seeds_used.len() == it.printed.seeds_used)
        })
    }
}

const STATEMENTS: [Statement; 14] = [
    Statement {
        remark: "This is the wording of the paper's conclusion. A draw shows it if that holds for \
            at least one of the eight experiments.",
        is_central: true,
        ..plain(
            "With certain settings, every run ends general",
            |_| true,
            |all| tallies(all).any(is_all_general),
        )
    },
    always_general("The six on 5-variable seeds always end general", |name| name.seed_vars == 5),
    always_general("(2,4,4,B) always ends general", |name| {
        name.seed_vars == 4 && matches!(name.fitness, Fitness::B)
    }),
    always_general("(2,4,4,C) always ends general", |name| {
        name.seed_vars == 4 && matches!(name.fitness, Fitness::C)
    }),
    Statement {
        measure: Some(Measure { name: "median", of: median_size }),
        ..plain(
            "With two seeds, the median tree has about 35 to 40 nodes",
            |name| name.seeds == 2,
            |all| (35.0..=40.0).contains(&median_size(all)),
        )
    },
    Statement {
        remark: "A draw shows it if the experiments with two seeds have on average at most two \
            thirds as many different solutions as runs, up to negating the output.",
        is_central: true,
        ..plain(
            "Many runs are equivalent",
            |name| name.seeds == 2,
            |some| {
                3.0 * mean(some, |each| each.trial.solutions.output_classes)
                    <= 2.0 * printed::RUNS as f64
            },
        )
    },
    solution_count("Two seeds give about 13 solutions on average (11 to 15 each)", |name| {
        name.seeds == 2
    }),
    solution_count("Four seeds give 14 solutions under A and B", is_four_seeds_under_a_or_b),
    solution_count("Four seeds give 27 solutions under C", is_four_seeds_under_c),
    seed_count("Of two seeds, both are used", |name| name.seeds == 2),
    seed_count("Under A and B, two of the four seeds are used", is_four_seeds_under_a_or_b),
    plain("Under A and B, f2 and f3 are never used", is_four_seeds_under_a_or_b, |some| {
        tallies(some).flat_map(|tally| &tally.seeds_used).all(|seed| seed.as_str() < "f2")
    }),
    seed_count("Under C, all four seeds are used", is_four_seeds_under_c),
    Statement {
        remark: "As in the paper, this is about the experiments in which every run ends general. \
            A draw shows it if each has the concatenation among its trees. The only other general \
            construction is the direct sum, the concatenation of a seed with itself. The catalogue \
            checks that the concatenation is a case of the indirect sum, as the paper says.",
        can_tell: |all| tallies(all).any(is_all_general),
        other_readings: &[(
            "if it must be the smallest tree that meets the paper's criteria",
            |all| {
                let simplest = ending_general(all).filter_map(|tally| tally.simplest);
                simplest.dedup().eq([Formula::Concatenation])
            },
        )],
        is_central: true,
        // By the census, a general tree with two live seeds is the concatenation.
        ..plain(
            "Every experiment finds the concatenation",
            |_| true,
            |all| ending_general(all).all(|tally| most_live_seeds(tally) == 2),
        )
    },
];

fn ending_general<'a>(experiments: &[Beside<'a>]) -> impl Iterator<Item = &'a Tally> {
    tallies(experiments).filter(|tally| is_all_general(tally))
}

/// `None` unless the draw has all these experiments, each with the paper's number of runs.
fn experiments(
    draw: &Draw,
    about: fn(PaperName) -> bool,
    variant: Variant,
) -> Option<Vec<Beside<'_>>> {
    let rows = printed::EXAMINED.iter().filter(|printed| about(printed.name));
    rows.map(|printed| Some(Beside { printed, trial: draw.in_full(variant.of(printed.name))? }))
        .collect()
}

impl Statement {
    fn by_draw(&self, draws: &[&Draw], variant: Variant, holds: Test) -> ByDraw {
        let telling =
            |draw| experiments(draw, self.about, variant).filter(|it| (self.can_tell)(it));
        draws.iter().map(|draw| Some(holds(&telling(draw)?))).collect()
    }

    /// The least and the greatest value of the measure over the draws.
    fn range(&self, draws: &[&Draw], variant: Variant) -> Option<String> {
        let Measure { name, of } = self.measure.as_ref()?;
        let values =
            draws.iter().filter_map(|draw| Some(of(&experiments(draw, self.about, variant)?)));
        let (least, most) = values.minmax().into_option()?;
        Some(format!("the {name} is {least:.0} to {most:.0}"))
    }

    /// Another setup is the cause if significantly more draws show the statement under it.
    fn suspects(&self, draws: &[&Draw]) -> Vec<Suspect> {
        let ours = self.by_draw(draws, Variant::Ours, self.holds);
        let others = Variant::OTHERS.map(|variant| self.by_draw(draws, variant, self.holds));
        let signs = others.each_ref().map(|other| {
            Signs::of(
                other.0.iter().zip(&ours.0).filter_map(|(&other, &ours)| Some(other?.cmp(&ours?))),
            )
        });
        let p_values = holm(&signs.map(Signs::p_value));
        let suspects =
            itertools::izip!(Variant::OTHERS, others, p_values).map(|(variant, other, p)| {
                let range = self.range(draws, variant).map(|range| format!(", and {range}"));
                let is_shown = p <= SIGNIFICANCE;
                let test =
                    is_shown.then(|| format!(" ({} for that share against ours)", p_text(p)));
                let finding = format!(
                    "With {}, {} draws show it{}{}.",
                    variant.name(),
                    other.share(),
                    test.unwrap_or_default(),
                    range.unwrap_or_default()
                );
                Suspect { is_shown, finding }
            });
        suspects.collect()
    }

    fn claim(&self, draws: &[&Draw]) -> Claim {
        let by_draw = self.by_draw(draws, Variant::Ours, self.holds);
        let range = self.range(draws, Variant::Ours).map(|range| format!("In our setup {range}."));
        let claim = Claim::by_draws(self.text, by_draw, &self.suspects(draws))
            .and(self.remark)
            .and(&range.unwrap_or_default());
        let claim = self.other_readings.iter().fold(claim, |claim, &(reading, holds)| {
            let other = self.by_draw(draws, Variant::Ours, holds);
            let is_at_odds = Claim::by_draws("", other.clone(), &[]).standing != claim.standing;
            let standing = if self.is_ambiguous && is_at_odds {
                Standing::DependsOnReading
            } else {
                claim.standing
            };
            Claim { standing, ..claim }.or_read(reading, &other)
        });
        Claim { central: self.is_central, ..claim }
    }

    fn row(&self, draws: &[&Draw]) -> Vec<Cell> {
        let variants = [Variant::Ours].into_iter().chain(Variant::OTHERS);
        let shares = variants.map(|variant| self.by_draw(draws, variant, self.holds).share());
        let cells = shares.map(|share| Cell::optional((share.trials > 0).then_some(share)));
        [Cell::text(self.text)].into_iter().chain(cells).collect()
    }
}

/// The contrast that the paper draws from its table, and explains by the fitness functions.
pub(super) fn seeds_by_fitness(draws: &[&Draw]) -> Comparison {
    let orders = |seeds: fn(&Tally) -> usize| {
        let orders = draws.iter().map(|draw| {
            let [under_a_or_b, under_c] =
                [is_four_seeds_under_a_or_b, is_four_seeds_under_c].map(|about| {
                    Some(mean(&experiments(draw, about, Variant::Ours)?, |it| {
                        seeds(&it.trial.tally)
                    }))
                });
            Some(under_a_or_b?.total_cmp(&under_c?))
        });
        orders.collect()
    };
    let in_all_trees = |tally: &Tally| {
        tally.by_live_seeds.iter().enumerate().map(|(live, trees)| live * trees).sum()
    };
    Comparison {
        text: "Fewer of four seeds are used under A and B than under C",
        method: "We count the seeds of all trees of an experiment together, and compare the mean \
            of A and B with C.",
        judged: Part { label: "for all trees together", orders: orders(|it| it.seeds_used.len()) },
        others: vec![
            Part { label: "by the tree with the most seeds", orders: orders(most_live_seeds) },
            Part { label: "by the mean over the trees", orders: orders(in_all_trees) },
        ],
    }
}

pub(super) fn claims(draws: &[&Draw]) -> Vec<Claim> {
    let mut claims = STATEMENTS.iter().map(|statement| statement.claim(draws)).collect_vec();
    // It belongs after the counts of seeds, and before the last statement.
    claims.insert(claims.len() - 1, seeds_by_fitness(draws).claim());
    claims
}

/// The draws that show each statement, under each setup.
pub(super) fn variants(draws: &[&Draw]) -> Table {
    let header = ["claim", Variant::Ours.name()].into_iter();
    let header = header.chain(Variant::OTHERS.map(Variant::name));
    Table::new(header, STATEMENTS.iter().map(|statement| statement.row(draws)))
}
