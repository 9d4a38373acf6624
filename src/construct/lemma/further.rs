//! The sentences of a lemma on goals other than nonlinearity.

use itertools::Itertools;

use super::notation::Notation;
use crate::construct::duality::{Duality, Kinds};
use crate::construct::spectrum::Spectrum;
use crate::expr::Terminal;

/// Further choices of seeds are only in the proof's fields.
const MAX_CHOICES: usize = 4;

fn kind_in_words(kind: i32) -> &'static str {
    if kind > 0 { "self-dual" } else { "anti-self-dual" }
}

/// "f0 and f2 are self-dual and f1 is anti-self-dual".
fn premise(kinds: &Kinds, notation: &dyn Notation) -> String {
    let parts = [1, -1].into_iter().filter_map(|wanted| {
        let seeds = kinds.iter().filter(|&(_, &kind)| kind == wanted);
        let name = |(&seed, _)| notation.math(&notation.terminal(&Terminal::Seed(seed)));
        let names = seeds.map(name).collect_vec();
        let verb = if names.len() == 1 { "is" } else { "are" };
        (!names.is_empty())
            .then(|| format!("{} {verb} {}", names.join(", "), kind_in_words(wanted)))
    });
    parts.collect_vec().join(" and ")
}

pub(super) fn on_duality(duality: &Duality, notation: &dyn Notation) -> Vec<String> {
    let results = [(1, &duality.self_dual), (-1, &duality.anti_self_dual)];
    let sentences = results.into_iter().flat_map(|(result, choices)| {
        choices.iter().take(MAX_CHOICES).map(move |kinds| {
            let (premise, big_f) = (premise(kinds, notation), notation.math("F"));
            format!("If {premise}, then {big_f} is {}.", kind_in_words(result))
        })
    });
    sentences.collect()
}

pub(super) fn on_resiliency(spectrum: &Spectrum, notation: &dyn Notation) -> Option<String> {
    let order = match spectrum.resiliency_gain()? {
        0 => notation.math("t"),
        gain => notation.math(&format!("(t+{gain})")),
    };
    let seeds = if spectrum.has_sums() { "the seeds and their XORs above" } else { "the seeds" };
    let [t, big_f] = ["t", "F"].map(|letter| notation.math(letter));
    Some(format!("If {seeds} are {t}-resilient, then {big_f} is {order}-resilient."))
}
