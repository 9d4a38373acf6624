//! Sentences on an experiment with the user's own score.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::construct::Proof;
use crate::corpus::Results;
use crate::evolve::{Penalty, Run};
use crate::words::{counted, one_line, rounded};

const PENALTY: &str = "The penalty divides the fitness, so it does nothing at 0, and below 0 it \
    favours formulas that leave terminals out. Make the score positive, or add --penalty none.";

/// The first of equals.
pub(crate) fn best_run(results: &Results) -> Option<&Run> {
    results.runs.iter().rev().max_by(|a, b| a.fitness.total_cmp(&b.fitness))
}

/// "the score 116, with nonlinearity 116, degree 7": all that the score names, for one run.
pub(crate) fn in_words(results: &Results, run: &Run) -> String {
    let named = results.experiment.gp().written_score().into_iter().flatten();
    let names = named.flat_map(|score| score.properties().iter().map(|it| it.name).collect_vec());
    let values = names.filter_map(|name| Some(format!("{name} {}", run.score.property(name)?)));
    let values = Some(values.collect_vec().join(", ")).filter(|values| !values.is_empty());
    let score = run.score.least_score.map(|score| format!("the score {}", rounded(score)));
    let parts = [score.unwrap_or("an undefined score".to_owned())].into_iter().chain(values);
    parts.collect_vec().join(", with ")
}

/// For an experiment that evolved constructions; nothing if it has the paper's goal.
pub(super) fn outcomes(results: &Results) -> Vec<String> {
    let settings = results.experiment.settings().filter(|settings| settings.gp.has_own_score());
    let Some((settings, best)) = settings.zip(best_run(results)) else { return Vec::new() };
    let mut lines = vec![format!(
        "The best run has the fitness {}. Its worst function has {}.",
        if best.fitness.is_finite() { rounded(best.fitness) } else { "undefined".to_owned() },
        one_line(&in_words(results, best))
    )];
    let undefined = results.runs.iter().filter(|run| !run.fitness.is_finite()).count();
    if undefined > 0 {
        lines.push(format!("In {}, no formula had a defined score.", counted(undefined, "run")));
    }
    let is_blunt = (f64::MIN..=0.0).contains(&best.fitness) && settings.penalty != Penalty::None;
    lines.extend(is_blunt.then(|| PENALTY.to_owned()));
    lines
}

fn self_dual_from(kinds: &BTreeMap<String, i32>) -> String {
    let anti = kinds.iter().filter(|&(_, &kind)| kind < 0).map(|(seed, _)| seed).join(" ");
    if anti.is_empty() {
        "keeps self-duality".to_owned()
    } else {
        format!("self-dual with anti-self-dual {anti}")
    }
}

/// What a proof shows beside its verdict, in a few words.
pub(super) fn proved(proof: &Proof) -> String {
    let is_sure = proof.keeps_bentness && proof.conditions.is_empty();
    let gain = proof.resiliency_gain.filter(|&gain| gain > 0);
    let claims = is_sure.then(|| "keeps bentness".to_owned()).into_iter();
    let claims = claims.chain(proof.self_dual_from.first().map(self_dual_from));
    claims.chain(gain.map(|gain| format!("resiliency gain {gain}"))).join("; ")
}
