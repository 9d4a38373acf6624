//! Puts the reproduction's report together: the verdicts first, then their grounds.

use itertools::Itertools;

use super::claim::{Claim, MIN_DRAWS};
use super::grid::Grids;
use super::outcomes::Outcomes;
use super::trials::Draw;
use super::verdicts::{self, Chapter};
use super::{direct, examined, examples, first_phase, misprints, printed, second_phase};
use crate::construct::Prover;
use crate::error::Result;
use crate::report::analysis::Analysis;
use crate::report::document::{Block, Cell, Document, NamedTable, Table};
use crate::report::draws::{self, Repeated};
use crate::report::subject::{Subject, held};
use crate::report::{Report, sections};

const ABOUT_CENTRAL: &str = "The paper concludes that, with certain settings, every run finds a \
    general construction; that two additional variables generally do better than one; that general \
    constructions all give the same nonlinearity; that many are equivalent; and that those which \
    it analysed are one construction, the concatenation, which is a case of the known indirect \
    sum. It ends with the hypothesis that there is no other.";
const ABOUT_COMPARISONS: &str = "Each draw counts once, by whether it is as the claim says, level, \
    or the other way round. The test is the two-sided sign test, with Holm's correction over the \
    readings of a claim. The first reading of each is the one that is judged.";
const ABOUT_VARIANTS: &str = "The paper does not say how it varied its seeds, which objective the \
    eight experiments used, or which of equally fit trees it kept. Our setup has a random affine \
    change, objective 2 and the first tree. Each other column changes one of these, and counts the \
    draws that then show the claim. Those columns have only the first draws, so a claim that few \
    draws show can be missing from them by chance.";
const ABOUT_THE_FIRST_DRAW: &str = "From here on, the report shows the eight experiments on their \
    first draw, as the paper shows them on its own. tables/draws.csv sums up every experiment over \
    its draws, and tables/runs.csv has each on each draw. The folder outcomes has all that the \
    verdicts rest on.";

/// The eight experiments in the paper's order, each with the most runs that the study gave it.
fn the_eight<'a>(all: &[&'a Analysis]) -> Vec<Repeated<'a>> {
    let rows = printed::EXAMINED.iter().map(|row| {
        let is_it = |each: &&Analysis| printed::row_for(each).is_some_and(|it| it.name == row.name);
        let draws = all.iter().copied().filter(is_it).max_set_by_key(|each| each.trees.len());
        Repeated { title: row.name.to_string(), draws }
    });
    rows.collect()
}

fn finding(claims: &[&Claim], misprints: usize, all: &[&Analysis]) -> String {
    let (central, details): (Vec<&Claim>, Vec<&Claim>) = claims.iter().partition(|it| it.central);
    let evals = all.iter().filter_map(|each| each.settings()).map(|each| each.gp.evals).min();
    let reduced = evals.filter(|&evals| evals < printed::EVALS).map(|evals| {
        format!(" These runs have {evals} evaluations, where the paper's have {}.", printed::EVALS)
    });
    format!(
        "Of the {} claims that carry the paper's conclusion: {}. Of its {} details: {}. Apart from \
         these it has {misprints} misprints.{}",
        central.len(),
        verdicts::counts(&central),
        details.len(),
        verdicts::counts(&details),
        reduced.unwrap_or_default()
    )
}

fn method(document: &mut Document, grids: &Grids, eight: &[Repeated], claims: &[&Claim]) {
    let runs = |seeds: usize| {
        let trials = grids.iter().flat_map(|grid| grid.with(|setting| setting.seeds == seeds));
        Cell::optional(trials.map(|trial| trial.tally.runs).min()).as_str().to_owned()
    };
    document.paragraph(sections::TERMS);
    document.heading(2, "How claims are judged");
    document.paragraph(format!(
        "The paper is \"{}\" (Carlet, Djurasevic, Jakobovic, Mariot and Picek). It trains each \
         experiment on one draw of seeds, and whether runs end general turns mostly on that \
         draw. So we repeat every experiment with fresh seeds and fresh runs, and the \
         draw is the unit of each interval and test. The grid has {} draws, with {} runs of each \
         setting with two seeds and {} of each with four. Claims about the runs of one setting use \
         further experiments of {} runs. The eight experiments that the paper looks into have at \
         least {} draws.",
        printed::TITLE,
        grids.iter().count(),
        runs(2),
        runs(4),
        printed::RUNS,
        Cell::optional(eight.iter().map(|experiment| experiment.draws.len()).min()).as_str(),
    ));
    document.paragraph(format!(
        "A claim is reproduced if all of at least {MIN_DRAWS} draws show it, or, for a comparison, \
         if a test at 5% confirms it. It depends on the seeds if at least two draws show it and at \
         least two do not; each draw has fresh runs too, and we do not separate their luck from \
         the seeds'. It depends on the reading if the paper supports two readings equally, and \
         they give different verdicts. If no draw shows it, it differs where an experiment here \
         gives a sufficient cause, and is otherwise not reproduced, with the cause unknown. It is \
         undecided if the study is too small to tell, or if a single draw is the exception. It \
         holds in an amended form if it fails as worded, but is proved with the changes that its \
         evidence names. Where the paper's words have several fair readings, the one nearest to \
         them is judged, and the others stand beside it. Intervals are Wilson's."
    ));
    verdicts::on_one_draw(claims).into_iter().for_each(|sentence| document.paragraph(sentence));
}

fn first_screen(document: &mut Document, claims: &[&Claim], eight: &[Repeated]) {
    let those = |central| Claim::table(claims.iter().copied().filter(|it| it.central == central));
    document.heading(2, "The claims that carry the conclusion");
    document.paragraph(ABOUT_CENTRAL);
    document.blocks.push(Block::Table(those(true)));
    document.heading(2, "The details");
    document.blocks.push(Block::Table(those(false)));
    document.blocks.push(Block::Figures(vec![draws::figure(eight)]));

    let mut table = Claim::table(claims.iter().copied());
    table.header.push("weight".to_owned());
    for (row, claim) in table.rows.iter_mut().zip(claims) {
        row.push(Cell::text(if claim.central { "central" } else { "detail" }));
    }
    document.tables.push(NamedTable { name: "claims", table });
}

fn grounds(document: &mut Document, grids: &Grids, draws: &[&Draw]) {
    document.heading(2, "Comparisons");
    document.paragraph(ABOUT_COMPARISONS);
    let both = [first_phase::one_variable_against_two(grids), examined::seeds_by_fitness(draws)];
    let header = ["claim", "draws as claimed", "level", "the other way round", "test"];
    document.table("comparisons", Table::new(header, both.iter().flat_map(|each| each.rows())));
    document.heading(2, "Other setups that the paper allows");
    document.paragraph(ABOUT_VARIANTS);
    document.table("readings", examined::variants(draws));
}

pub(crate) fn report(subject: &Subject, prover: &Prover) -> Result<Report> {
    let phase = &subject.second_phase()?;
    let outcomes = Outcomes::of(subject, phase)?;
    let all = subject.analyses.iter().collect_vec();
    let draws = outcomes.draws.values().collect_vec();
    let grids = Grids::of(&draws);
    let eight = the_eight(&all);
    let misprints = misprints::all(prover)?;
    let chapters = verdicts::chapters(&outcomes, prover)?;
    let claims = chapters.iter().flat_map(|chapter| &chapter.claims).collect_vec();

    let mut document = Document::default();
    first_screen(&mut document, &claims, &eight);
    method(&mut document, &grids, &eight, &claims);
    document.heading(2, "The evidence");
    for Chapter { title, claims } in &chapters {
        document.heading(3, title);
        document.blocks.extend(claims.iter().map(Claim::block));
    }
    misprints::section(&mut document, &misprints);
    document.paragraph(misprints::doubt_about_equivalence(prover)?);
    grounds(&mut document, &grids, &draws);
    direct::table(&mut document, &outcomes.searches);
    misprints::records_table(&mut document)?;
    second_phase::table(&mut document, phase);

    let examined = eight.iter().filter_map(|each| each.draws.first().copied()).collect_vec();
    document.paragraph(ABOUT_THE_FIRST_DRAW);
    document.classes(&examined);
    document.sizes(&examined);
    examples::tables(&mut document, &examined, prover)?;
    document.details(&examined);
    document.tables.extend([
        NamedTable { name: "draws", table: draws::table(&draws::repeated(&all)) },
        NamedTable { name: "runs", table: sections::runs_table(&all, Some(&held(phase))) },
    ]);
    let finding = finding(&claims, misprints.len(), &all);
    let report =
        Report::assemble("The paper, reproduced", finding, document, &claims, &examined, subject)?;
    Ok(report.with_files(outcomes.files()?))
}
