//! All claims with their verdicts, and what can be said of them together.

use std::path::Path;

use itertools::Itertools;

use super::claim::{Claim, Standing};
use super::grid::Grids;
use super::outcomes::Outcomes;
use super::trials::Draw;
use super::{direct, examined, examples, first_phase, second_phase};
use crate::construct::Prover;
use crate::error::Result;
use crate::words::counted;

/// The claims of one part of the paper.
pub(super) struct Chapter {
    pub title: &'static str,
    pub claims: Vec<Claim>,
}

pub(super) fn chapters(outcomes: &Outcomes, prover: &Prover) -> Result<Vec<Chapter>> {
    let draws: Vec<&Draw> = outcomes.draws.values().collect();
    let grids = Grids::of(&draws);
    Ok(vec![
        Chapter { title: "The first phase", claims: first_phase::claims(&grids) },
        Chapter { title: "The second phase", claims: second_phase::claims(&grids) },
        Chapter { title: "The eight experiments", claims: examined::claims(&draws) },
        Chapter { title: "The closing hypothesis", claims: vec![examples::hypothesis(prover)?] },
        Chapter { title: "Direct search", claims: direct::claims(&outcomes.searches) },
    ])
}

/// The verdicts from the outcomes that are kept in a report's folder, without any run.
pub(crate) fn judged_again(folder: &Path, prover: &Prover) -> Result<Vec<Claim>> {
    let chapters = chapters(&Outcomes::read(folder)?, prover)?;
    Ok(chapters.into_iter().flat_map(|chapter| chapter.claims).collect())
}

/// "2 reproduced, 1 undecided".
pub(super) fn counts(claims: &[&Claim]) -> String {
    let names = [
        (Standing::Reproduced, "reproduced"),
        (Standing::Amended, "holding in an amended form"),
        (Standing::DependsOnSeeds, "depending on the seeds"),
        (Standing::DependsOnReading, "depending on the reading"),
        (Standing::Differs, "differing with a possible cause"),
        (Standing::NotReproduced, "not reproduced for an unknown cause"),
        (Standing::Undecided, "undecided"),
    ];
    let mut counts = names.into_iter().filter_map(|(standing, name)| {
        let count = claims.iter().filter(|claim| claim.standing == standing).count();
        (count > 0).then(|| format!("{count} {name}"))
    });
    counts.join(", ")
}

/// Whether any one draw could have been the paper's. Only draws that can tell of every such claim
/// are counted.
pub(super) fn on_one_draw(claims: &[&Claim]) -> Option<String> {
    let depending = claims.iter().filter(|claim| claim.standing == Standing::DependsOnSeeds);
    let depending = depending.collect_vec();
    let draws = 0..depending.first()?.by_draw.0.len();
    let shown = draws.filter_map(|draw| {
        let outcomes = depending.iter().map(|claim| claim.by_draw.0.get(draw).copied().flatten());
        outcomes.map(|shows| shows.map(usize::from)).sum::<Option<usize>>()
    });
    let shown = shown.collect_vec();
    let most = *shown.iter().max()?;
    let outcome = match shown.iter().filter(|&&count| count == depending.len()).count() {
        0 => format!("none shows them all, and the most that one shows is {most}"),
        whole => format!("{whole} show them all"),
    };
    Some(format!(
        "Of the {} that can tell of each of the {} that depend on the seeds, {outcome}. Some of \
         these claims hold on so few draws that this does not rule out the paper's.",
        counted(shown.len(), "draw"),
        counted(depending.len(), "claim")
    ))
}
