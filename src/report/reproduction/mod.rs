//! The report of the study `paper`: each figure and claim of the paper beside what the runs show.
//!
//! Every verdict is computed from the data, so a smaller study may well give other ones.

mod claim;
mod direct;
mod examined;
mod grid;

use itertools::Itertools;

use super::analysis::Analysis;
use super::document::Document;
use super::paper;
use super::subject::{SecondPhase, Subject, held};
use crate::construct::Prover;
use crate::error::Result;
use claim::{Claim, Standing};

pub(super) struct Reproduction<'a> {
    pub finding: String,
    pub document: Document,
    /// The eight experiments that the paper looks into.
    pub examined: Vec<&'a Analysis>,
}

pub(super) fn of<'a>(
    subject: &'a Subject,
    phase: &SecondPhase,
    prover: &Prover,
) -> Result<Reproduction<'a>> {
    let all = subject.analyses.iter().collect_vec();
    let find = |row: &paper::Examined| {
        all.iter()
            .copied()
            .find(|analysis| paper::row_for(analysis).is_some_and(|other| other.name == row.name))
    };
    let eight = paper::EXAMINED.iter().filter_map(find).collect_vec();
    let grid = grid::Grid::new(&all, phase);
    let groups = [
        ("The first phase", grid.first_phase_claims()),
        ("The second phase", grid.second_phase_claims()),
        ("The eight experiments", examined::claims(&eight, prover)?),
        ("Direct search and records", direct::claims(&subject.searches)),
    ];
    let count = |standing| {
        groups
            .iter()
            .flat_map(|(_, claims)| claims)
            .filter(|claim| claim.standing == standing)
            .count()
    };
    let [holds, differs, undecided] =
        [Standing::Holds, Standing::Differs, Standing::Undecided].map(count);
    let finding = format!(
        "Of {} claims and tables of the paper, {holds} hold, {differs} differ from our \
         results, and {undecided} cannot be decided. {}",
        holds + differs + undecided,
        super::summary::finding(&eight)
    );

    let mut document = Document::default();
    let budgets = all
        .iter()
        .filter_map(|analysis| analysis.settings())
        .map(|settings| (settings.gp.runs, settings.gp.evals))
        .unique();
    document.paragraph(format!(
        "The paper is \"{}\" (Carlet, Djurasevic, Jakobovic, Mariot and Picek). \
         The grid here has {} experiments, each of {}; the paper's have \
         30 runs of 500000. \
         Rates come with Wilson's 95% interval and are compared by \
         Fisher's exact test. Nonlinearities are compared by Mann and \
         Whitney's test, with 0 for an unbalanced run. \
         Tests are one-sided at 5%, with Holm's correction within a \
         claim. Runs of one experiment share their training seeds.",
        paper::TITLE,
        all.len(),
        budgets.map(|(runs, evals)| format!("{runs} runs of {evals} evaluations")).join(" or ")
    ));
    document.heading(2, "The paper's claims");
    for (title, claims) in &groups {
        document.heading(3, title);
        document.blocks.extend(claims.iter().map(Claim::block));
    }
    direct::tables(&mut document, &subject.searches)?;
    grid.table(&mut document);
    document.classes(&eight);
    document.sizes(&eight);
    examined::tables(&mut document, &eight, prover)?;
    document.details(&eight);
    document.runs(&all, Some(&held(phase)));
    Ok(Reproduction { finding, document, examined: eight })
}
