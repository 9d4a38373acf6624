//! What to say about a name that is not in the table.

use itertools::Itertools;

use crate::measure::property::Measurable;
use crate::words::excerpt;

/// The names that are part of the language.
const CALLS: [&str; 4] = ["min", "max", "abs", "if"];
/// Below this likeness, from 0 to 1, a suggestion would mislead more than help.
const LEAST_LIKENESS: f64 = 0.7;

/// Papers call the algebraic immunity AI, and the number of variables n.
fn abbreviates(word: &str, name: &str) -> bool {
    let initials = name.split('_').filter_map(|part| part.chars().next());
    (word.len() > 1 && initials.eq(word.chars())) || [word, name] == ["n", "vars"]
}

fn likeness(word: &str, name: &str) -> f64 {
    if abbreviates(word, name) {
        return 1.0;
    }
    let is_part = name.split('_').any(|part| part == word);
    strsim::jaro_winkler(word, name).max(if is_part { 0.9 } else { 0.0 })
}

pub(super) fn unknown<M: Measurable>(word: &str) -> String {
    let lower = word.to_lowercase();
    let names = M::properties().map(|property| property.name).chain(CALLS);
    let near = names.filter(|name| likeness(&lower, name) >= LEAST_LIKENESS);
    let nearest = near.max_set_by(|a, b| likeness(&lower, a).total_cmp(&likeness(&lower, b)));
    let help = match nearest[..] {
        [] => "`gpcons properties` lists them".to_owned(),
        _ => format!("did you mean `{}`?", nearest.join("` or `")),
    };
    format!("no property of {} is called {}; {help}", M::ONE, excerpt(word))
}
