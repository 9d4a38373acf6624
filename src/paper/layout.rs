//! Puts the reproduction's report together: the verdicts first, then their grounds.

use itertools::Itertools;

use super::claim::{Claim, MIN_DRAWS, Standing};
use super::direct::{self, DirectRuns};
use super::grid::Grids;
use super::printed;
use super::trials::Draw;
use super::{examined, examples, first_phase, misprints, second_phase};
use crate::construct::Prover;
use crate::error::Result;
use crate::report::analysis::Analysis;
use crate::report::document::{Block, Document, NamedTable, Table};
use crate::report::draws::{self, Repeated};
use crate::report::subject::{Subject, held};
use crate::report::{Report, sections};

const ABOUT_COMPARISONS: &str = "Each draw counts once, by whether fewer, as many or more settings \
    of the first sort reach the target than of their counterparts. The test is the two-sided sign \
    test, with Holm's correction within a claim. A claim is split where its parts lean different \
    ways.";
const ABOUT_READINGS: &str = "The paper does not say how it varied its seeds, which objective the \
    eight experiments used, or which of equally fit trees it kept. Our reading is a random affine \
    change, objective 2 and the first tree. Each other column changes one of these, and counts the \
    draws that then show the claim.";
const ABOUT_THE_FIRST_DRAW: &str = "From here on, the report shows the eight experiments on their \
    first draw, as the paper shows them on its own. tables/runs.csv has every experiment on every \
    draw.";

/// The claims of one part of the paper.
struct Chapter {
    title: &'static str,
    claims: Vec<Claim>,
}

/// The eight experiments in the paper's order, each with the most runs that the study gave it.
fn the_eight<'a>(all: &[&'a Analysis]) -> Vec<Repeated<'a>> {
    let rows = printed::EXAMINED.iter().map(|row| {
        let is_it = |own: &&Analysis| printed::row_for(own).is_some_and(|it| it.name == row.name);
        let draws = all.iter().copied().filter(is_it).max_set_by_key(|own| own.trees.len());
        Repeated { title: row.name.to_string(), draws }
    });
    rows.collect()
}

fn finding(claims: &[&Claim], misprints: usize, all: &[&Analysis]) -> String {
    let standings =
        [Standing::Reproduced, Standing::DependsOnSeeds, Standing::Differs, Standing::Undecided];
    let [reproduced, depending, differing, undecided] =
        standings.map(|wanted| claims.iter().filter(|claim| claim.standing == wanted).count());
    let evals = all.iter().filter_map(|own| own.settings()).map(|own| own.gp.evals).min();
    let reduced = evals.filter(|&evals| evals < printed::EVALS).map(|evals| {
        format!(" These runs have {evals} evaluations, where the paper's have {}.", printed::EVALS)
    });
    format!(
        "Of the paper's {} claims: {reproduced} reproduced, {depending} depending on the seeds, \
         {differing} differing for a tested cause, and {undecided} undecided. Apart from these it \
         has {misprints} misprints.{}",
        claims.len(),
        reduced.unwrap_or_default()
    )
}

fn method(document: &mut Document, grids: &Grids, eight: &[Repeated]) {
    let runs = |seeds: usize| {
        let trials = grids.trials().filter(|trial| trial.setting.seeds == seeds);
        trials.map(|trial| trial.runs.len()).min().unwrap_or(0)
    };
    document.paragraph(sections::TERMS);
    document.heading(2, "How claims are judged");
    document.paragraph(format!(
        "The paper is \"{}\" (Carlet, Djurasevic, Jakobovic, Mariot and Picek). It trains each \
         experiment on one draw of seeds, and that draw decides the outcome far more than a run's \
         own luck does. So we repeat every experiment with fresh seeds and fresh runs, and the \
         draw is the unit of each interval and test. The grid has {} draws, with {} runs of each \
         setting with two seeds and {} of each with four. The eight experiments that the paper \
         looks into have at least {} draws.",
        printed::TITLE,
        grids.iter().count(),
        runs(2),
        runs(4),
        eight.iter().map(|experiment| experiment.draws.len()).min().unwrap_or(0),
    ));
    document.paragraph(format!(
        "A claim is reproduced if all of at least {MIN_DRAWS} draws show it, or, for a comparison, \
         if a test at 5% confirms it. It depends on the seeds if some draws show it and others do \
         not; the paper's draw may well be one that does. It differs if our results are otherwise \
         and an experiment here shows why. Any other claim is undecided. Intervals are Wilson's."
    ));
}

fn first_screen(document: &mut Document, claims: &[&Claim], eight: &[Repeated]) {
    let header = ["claim", "verdict", "draws that show it"];
    let table = Table::new(header, claims.iter().map(|claim| claim.row()));
    let plot = Block::Figures(vec![draws::figure(eight)]);
    document.blocks.push(Block::Beside(vec![Block::Table(table.clone()), plot]));
    document.tables.push(NamedTable { name: "claims", table });
}

fn grounds(document: &mut Document, grids: &Grids, draws: &[Draw]) {
    document.heading(2, "Comparisons");
    document.paragraph(ABOUT_COMPARISONS);
    let rows = first_phase::comparisons(grids).into_iter().flat_map(|each| each.rows());
    let header = ["claim", "draws worse", "the same", "better", "test"];
    document.table("comparisons", Table::new(header, rows));
    document.heading(2, "Other readings of the paper");
    document.paragraph(ABOUT_READINGS);
    document.table("readings", examined::readings(draws));
}

pub(crate) fn report(subject: &Subject, prover: &Prover) -> Result<Report> {
    let phase = &subject.second_phase()?;
    let all = subject.analyses.iter().collect_vec();
    let draws = Draw::all_of(&subject.analyses, phase);
    let grids = Grids::of(&draws);
    let searches = subject.searches.iter().map(DirectRuns::of).collect_vec();
    let eight = the_eight(&all);
    let misprints = misprints::all(prover)?;
    let chapters = [
        Chapter { title: "The first phase", claims: first_phase::claims(&grids) },
        Chapter { title: "The second phase", claims: second_phase::claims(&grids) },
        Chapter { title: "The eight experiments", claims: examined::claims(&draws) },
        Chapter { title: "The conclusion", claims: vec![examples::hypothesis(prover)?] },
        Chapter { title: "Direct search", claims: direct::claims(&searches) },
    ];
    let claims = chapters.iter().flat_map(|chapter| &chapter.claims).collect_vec();
    let finding = finding(&claims, misprints.len(), &all);

    let mut document = Document::default();
    first_screen(&mut document, &claims, &eight);
    method(&mut document, &grids, &eight);
    document.heading(2, "The evidence");
    for Chapter { title, claims } in &chapters {
        document.heading(3, title);
        document.blocks.extend(claims.iter().map(Claim::block));
    }
    misprints::section(&mut document, &misprints);
    grounds(&mut document, &grids, &draws);
    direct::table(&mut document, &searches);
    misprints::records_table(&mut document)?;
    second_phase::table(&mut document, &grids);
    document.draws_table(&draws::repeated(&all));

    let examined = eight.iter().filter_map(|each| each.draws.first().copied()).collect_vec();
    document.paragraph(ABOUT_THE_FIRST_DRAW);
    document.classes(&examined);
    document.sizes(&examined);
    examples::tables(&mut document, &examined, prover)?;
    document.details(&examined);
    let table = sections::runs_table(&all, Some(&held(phase)));
    document.tables.push(NamedTable { name: "runs", table });
    Report::assemble("The paper, reproduced", finding, document, &claims, &examined, subject)
}
