//! The paper's claims about its grid of settings, in the first phase and the second.

use itertools::Itertools;

use super::claim::{Claim, Standing};
use crate::construct::Verdict;
use crate::evolve::generality::SizeResult;
use crate::evolve::{Fitness, Objective, Run, SeedKind, Settings};
use crate::report::analysis::Analysis;
use crate::report::document::{Cell, Document, Table};
use crate::report::paper;
use crate::report::statistics::{Rate, SIGNIFICANCE, p_text, significant, tends_below};
use crate::report::subject::SecondPhase;

struct Entry<'a> {
    analysis: &'a Analysis,
    settings: &'a Settings,
    runs: &'a [Run],
    tested: &'a [Option<Vec<SizeResult>>],
}

pub(super) struct Grid<'a>(Vec<Entry<'a>>);

fn nonlinearity(run: &Run) -> usize {
    if run.score.balanced { run.score.nonlinearity } else { 0 }
}

/// The paper's own meaning of general: its table's values at every size from 7 on.
fn gives_the_papers_row(sizes: &[SizeResult]) -> bool {
    sizes
        .iter()
        .filter(|size| size.vars >= 7)
        .zip(paper::CONSTRUCTED)
        .all(|(size, printed)| size.balanced && size.nonlinearity >= printed)
}

impl Entry<'_> {
    fn nonlinearities(&self) -> Vec<usize> {
        self.runs.iter().map(nonlinearity).collect()
    }

    fn general(&self) -> usize {
        self.tested.iter().flatten().filter(|sizes| gives_the_papers_row(sizes)).count()
    }
}

/// A claim that the first rate is below the second.
fn below(
    text: &'static str,
    (first_name, first): (&str, Rate),
    (second_name, second): (&str, Rate),
) -> Claim {
    let (p, opposite) = (first.below(second), second.below(first));
    let standing = match (p <= SIGNIFICANCE, opposite <= SIGNIFICANCE) {
        (true, _) => Standing::Holds,
        (_, true) => Standing::Differs,
        _ => Standing::Undecided,
    };
    Claim {
        text,
        standing,
        evidence: format!(
            "The target is reached in {first} with {first_name}, and in {second} with \
             {second_name}; {}.",
            p_text(p.min(opposite))
        ),
    }
}

fn listed<'a>(titles: impl Iterator<Item = &'a String>) -> String {
    let titles = titles.unique().collect_vec();
    match titles.len() {
        0 => String::new(),
        1..=4 => format!(" [{}]", titles.iter().join("; ")),
        _ => format!(" [{}; ..]", titles[..3].iter().join("; ")),
    }
}

impl<'a> Grid<'a> {
    pub(super) fn new(analyses: &[&'a Analysis], phase: &'a SecondPhase) -> Self {
        let entry = |(&analysis, tested): (&&'a Analysis, &'a Vec<_>)| {
            Some(Entry {
                analysis,
                settings: analysis.settings()?,
                runs: &analysis.results.as_ref()?.runs,
                tested,
            })
        };
        Self(analyses.iter().zip(phase).filter_map(entry).collect())
    }

    fn with(&self, test: impl Fn(&Settings) -> bool) -> impl Iterator<Item = &Entry<'a>> {
        self.0.iter().filter(move |entry| test(entry.settings))
    }

    fn success(&self, test: impl Fn(&Settings) -> bool) -> Rate {
        Rate::of(self.with(test).flat_map(|entry| entry.runs).map(|run| run.score.reached_target))
    }

    fn best(&self, test: impl Fn(&Settings) -> bool) -> usize {
        self.with(test).flat_map(Entry::nonlinearities).max().unwrap_or(0)
    }

    /// Over the pairs that `change` maps one to the other: their number, and the first members that
    /// are significantly worse than the second.
    fn worse_than(&self, change: impl Fn(&Settings) -> Vec<Settings>) -> (usize, Vec<&Entry<'a>>) {
        let pairs = self.0.iter().flat_map(|entry| {
            change(entry.settings).into_iter().filter_map(move |other| {
                Some((entry, self.0.iter().find(|entry| *entry.settings == other)?))
            })
        });
        let pairs = pairs.collect_vec();
        let p_values = pairs
            .iter()
            .map(|(first, second)| tends_below(&first.nonlinearities(), &second.nonlinearities()))
            .collect_vec();
        (pairs.len(), significant(&p_values).into_iter().map(|at| pairs[at].0).collect())
    }

    fn objective_claims(&self) -> [Claim; 2] {
        let [(pairs, worse), (_, better)] = [
            [Objective::WithPeakCount, Objective::Nonlinearity],
            [Objective::Nonlinearity, Objective::WithPeakCount],
        ]
        .map(|[own, instead]| {
            self.worse_than(move |settings| {
                let mut other = settings.clone();
                other.gp.objective = instead as u8;
                Vec::from_iter((settings.gp.scoring() == own).then_some(other))
            })
        });
        let titles = |entries: &[&Entry]| listed(entries.iter().map(|entry| &entry.analysis.title));
        let settled = self.with(|s| s.gp.scoring() == Objective::Nonlinearity).filter(|entry| {
            entry.nonlinearities().iter().all(|&value| {
                value
                    == self.best(|s| {
                        (s.seed_vars, s.extra_vars, s.seed_kind)
                            == (
                                entry.settings.seed_vars,
                                entry.settings.extra_vars,
                                entry.settings.seed_kind,
                            )
                    })
            })
        });
        [
            Claim::new(
                "Objective 2 is never worse than objective 1.",
                worse.is_empty(),
                format!(
                    "It is significantly worse in {} of {pairs} pairs of settings{}.",
                    worse.len(),
                    titles(&worse)
                ),
            )
            .or_because(&format!(
                "Of those, {} have fitness A or B, which sum over the groups, while the \
                 nonlinearity compared is the worst group's.",
                worse.iter().filter(|entry| entry.settings.fitness != Fitness::C).count()
            )),
            Claim::new(
                "Objective 2 is almost always better.",
                2 * better.len() > pairs,
                format!(
                    "It is significantly better in {} of {pairs} pairs; we take the claim to need \
                     most of them.",
                    better.len()
                ),
            )
            .or_because(&format!(
                "In {} pairs, every run under objective 1 already has the best nonlinearity \
                 that any run of its shape finds.",
                settled.count()
            )),
        ]
    }

    fn bent_claims(&self) -> [Claim; 3] {
        let of =
            |kind, vars: usize| move |s: &Settings| s.seed_kind == kind && s.built_vars() == vars;
        let bests = [5, 6]
            .map(|vars| [SeedKind::Bent, SeedKind::Balanced].map(|kind| self.best(of(kind, vars))));
        let [[bent5, balanced5], [bent6, balanced6]] = bests;
        let at = |text, vars| {
            below(
                text,
                ("bent seeds", self.success(of(SeedKind::Bent, vars))),
                ("balanced ones", self.success(of(SeedKind::Balanced, vars))),
            )
        };
        [
            Claim::new(
                "Bent seeds give the same results as balanced ones at 5 and 6 variables.",
                bests.iter().all(|[bent, balanced]| bent == balanced),
                format!(
                    "The best nonlinearity with bent and with balanced seeds is {bent5} and \
                     {balanced5} at 5 variables, and {bent6} and {balanced6} at 6."
                ),
            ),
            at("Bent seeds do worse at 7 variables.", 7).or_because(
                "With one additional variable, f0 XOR v0 is balanced for any bent f0, and has \
                 the best nonlinearity there is at 5 and 7 variables.",
            ),
            at("Bent seeds do worse at 8 variables.", 8),
        ]
    }

    pub(super) fn first_phase_claims(&self) -> Vec<Claim> {
        let mut claims = Vec::from(self.objective_claims());
        let [one, two] = [1, 2].map(|k| self.success(|s| s.extra_vars == k));
        claims.push(below(
            "One additional variable reaches the target less often than two.",
            ("one", one),
            ("two", two),
        ));
        claims.extend(self.bent_claims());

        let [a, others] = [true, false]
            .map(|is_a| self.success(|s| s.seeds == 2 && (s.fitness == Fitness::A) == is_a));
        let evidence =
            format!("With two seeds it reaches the target in {a}; B and C do in {others}.");
        claims.push(
            Claim::new(
                "Fitness A finds no locally optimal construction with two seeds.",
                a.hits == 0,
                evidence,
            )
            .or_because(
                "The paper itself lists (2,5,12,A) among the experiments that always \
                 succeed. Its formula for A also asks for equality with the target, which the \
                 fraction of objective 2 rules out; gpcons asks for at least the target.",
            ),
        );
        let other_fitnesses = |s: &Settings| {
            [Fitness::A, Fitness::B, Fitness::C]
                .into_iter()
                .filter(|&fitness| s.seeds == 4 && fitness != s.fitness)
                .map(|fitness| Settings { fitness, ..s.clone() })
                .collect()
        };
        let (pairs, worse) = self.worse_than(other_fitnesses);
        let evidence = format!(
            "One is significantly worse than another in {} of {pairs} comparisons{}.",
            worse.len(),
            listed(worse.iter().map(|entry| &entry.analysis.title))
        );
        claims.push(
            Claim::new(
                "With four seeds, fitness A, B and C do not differ.",
                worse.is_empty(),
                evidence,
            )
            .or_because(
                "A and B can gain on some groups while they lose on others, \
                 which C does not reward.",
            ),
        );

        let reached = self.success(|s| s.built_vars() == 6);
        let evidence = format!(
            "It is reached in {reached}, and the best is {}. From 4-variable seeds a general \
             construction gives 24.",
            self.best(|s| s.built_vars() == 6)
        );
        claims.push(Claim::new(
            "No construction reaches nonlinearity 26 with 6 variables.",
            reached.hits == 0,
            evidence,
        ));
        claims
    }

    pub(super) fn second_phase_claims(&self) -> Vec<Claim> {
        let passed = |test: &dyn Fn(&Settings) -> bool| {
            Rate::of(
                self.with(test)
                    .flat_map(|entry| entry.tested.iter().flatten())
                    .map(|sizes| gives_the_papers_row(sizes)),
            )
        };
        let (one, bent) =
            (passed(&|s| s.extra_vars == 1), passed(&|s| s.seed_kind == SeedKind::Bent));
        let others =
            self.with(|s| s.extra_vars == 2 && s.seed_kind == SeedKind::Balanced).collect_vec();
        let lacking = others.iter().filter(|entry| entry.general() < 2).collect_vec();
        let tested = self
            .0
            .iter()
            .flat_map(|entry| entry.tested.iter().zip(&entry.analysis.trees))
            .filter_map(|(sizes, tree)| Some((sizes.as_ref()?, tree)))
            .collect_vec();
        let agreeing = tested
            .iter()
            .filter(|(sizes, tree)| {
                gives_the_papers_row(sizes) == (tree.verdict == Some(Verdict::General))
            })
            .count();
        let rows = self.general_rows();
        vec![
            Claim::new(
                "Constructions with one additional variable are not general.",
                one.hits == 0,
                format!(
                    "Of those that pass the first phase, {one} give the paper's values at every \
                     size. By Parseval's identity none can."
                ),
            ),
            Claim::new(
                "Constructions evolved on bent seeds are not general.",
                bent.hits == 0,
                format!(
                    "Of those that pass the first phase, {bent} give the paper's values at \
                     every size."
                ),
            ),
            Claim::new(
                "Every setting with two additional variables and balanced seeds gives general \
                 constructions in several runs.",
                lacking.is_empty(),
                format!(
                    "{} of {} settings do in at least two runs; the others number {}{}.",
                    others.len() - lacking.len(),
                    others.len(),
                    lacking.len(),
                    listed(lacking.iter().map(|entry| &entry.analysis.title))
                ),
            )
            .or_because(
                "On seeds of 3 or 4 variables, four training groups admit constructions that are \
                 not general, and some of those have the better fitness.",
            ),
            Claim::new(
                "All general constructions give the same nonlinearities, those of the paper's \
                 table.",
                rows.len() == 1 && rows[0].iter().map(|(_, built)| *built).eq(paper::CONSTRUCTED),
                format!(
                    "They give {} different row(s) of values. The second phase and the proofs \
                     agree on {agreeing} of the {} runs tested.",
                    rows.len(),
                    tested.len()
                ),
            ),
        ]
    }

    /// The different rows that passing runs give: the seeds' and the built nonlinearity by size.
    fn general_rows(&self) -> Vec<Vec<(usize, usize)>> {
        let passing = self
            .0
            .iter()
            .flat_map(|entry| entry.tested.iter().flatten())
            .filter(|sizes| gives_the_papers_row(sizes));
        passing
            .map(|sizes| {
                sizes
                    .iter()
                    .filter(|size| size.vars >= 7)
                    .map(|size| (size.seed_nonlinearity, size.nonlinearity))
                    .collect_vec()
            })
            .unique()
            .collect()
    }

    pub(super) fn table(&self, document: &mut Document) {
        document.heading(2, "What general constructions give");
        let rows = self.general_rows();
        let row = |(at, printed): (usize, usize)| {
            let values = |pick: fn(&(usize, usize)) -> usize| {
                Cell::number(
                    rows.iter().filter_map(|row| row.get(at)).map(pick).unique().join(", "),
                )
            };
            vec![
                Cell::number(at + 7),
                values(|pair| pair.0),
                values(|pair| pair.1),
                Cell::number(printed),
            ]
        };
        document.table(
            "constructed",
            Table::new(
                ["variables", "seed nonlinearity", "nonlinearity", "paper"],
                paper::CONSTRUCTED.into_iter().enumerate().map(row),
            ),
        );
    }
}
