//! The result of one run of `find`.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::boolean::TruthTable;
use crate::message::Message;
use crate::words::{counted, excerpt, one_line};

/// How one group did in a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TriedGroup {
    /// Its generators, as [`FindOptions::group`](super::FindOptions::group) takes them.
    pub group: Vec<String>,
    /// The number of its orbits.
    pub orbits: usize,
    /// The steps that it was given.
    pub steps: u64,
    /// The best nonlinearity that it reached with the wanted balance and resiliency.
    pub nonlinearity: usize,
}

/// The result of one run, measured on its own truth table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The run's number, from 0.
    pub run: usize,
    /// Whether the function meets all criteria. If not, it is the best that the run saw.
    pub found: bool,
    /// Its number of variables.
    pub vars: usize,
    /// The function.
    #[serde(rename = "hex")]
    pub table: TruthTable,
    /// Its nonlinearity.
    pub nonlinearity: usize,
    /// Whether it is balanced.
    pub balanced: bool,
    /// Its resiliency; -1 if it is not balanced.
    pub resiliency: i32,
    /// Its algebraic degree.
    pub degree: usize,
    /// Its algebraic immunity.
    pub algebraic_immunity: Option<usize>,
    /// Symmetries that it has, as [`FindOptions::group`](super::FindOptions::group) takes them;
    /// none if it has an `origin`.
    pub group: Vec<String>,
    /// The number of their orbits.
    pub orbits: usize,
    /// The steps that the run took.
    pub steps: u64,
    /// The number of groups that it tried.
    pub groups_tried: usize,
    /// The best of those, best first.
    pub best_groups: Vec<TriedGroup>,
    /// How it came about, if that was not by a search in a group.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub origin: Option<String>,
    /// The version of the search that made the run: 1 for releases 1 and 2, and 2 since.
    #[serde(default = "first_method", skip_serializing_if = "is_first_method")]
    pub method: u32,
    /// The conditions that it fails; `None` for a run of method 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unmet: Option<Vec<String>>,
    /// For a run that found nothing: each condition that rejected functions which met all that the
    /// search steers by, with their number.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub rejected: BTreeMap<String, u64>,
    /// The value of what was to be maximised or minimised.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub objective: Option<f64>,
    /// Whether an established bound shows that no function has a better one.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub optimal: bool,
    /// The further properties that the conditions name.
    #[serde(flatten)]
    pub(crate) properties: Map<String, Value>,
}

fn first_method() -> u32 {
    1
}

fn is_first_method(method: &u32) -> bool {
    *method == first_method()
}

impl Finding {
    /// Raise this with any change to what the same options find.
    pub(crate) const METHOD: u32 = 2;
    /// The properties that have fields of their own.
    pub(super) const FIELDS: [&str; 7] =
        ["vars", "hex", "nonlinearity", "balanced", "resiliency", "degree", "algebraic_immunity"];

    /// Lines on what the user's own conditions and objective are about.
    pub(crate) fn remarks(&self) -> impl Iterator<Item = String> {
        let mut properties = self.properties.iter().map(|(name, value)| format!("{name} {value}"));
        let properties = Some(properties.join(", ")).filter(|line| !line.is_empty());
        let proof = if self.optimal {
            "no function has a better one"
        } else {
            "the best that this run saw"
        };
        let objective = self.objective.map(|value| format!("Its score is {value}: {proof}"));
        let unmet = self.unmet.iter().flatten().map(|condition| one_line(condition)).join("; ");
        let unmet = (!unmet.is_empty()).then(|| format!("It does not meet: {unmet}"));
        properties.into_iter().chain(objective).chain(unmet)
    }

    /// Says which conditions have starved the run.
    pub(crate) fn starvation(&self) -> impl Iterator<Item = Message> {
        self.rejected.iter().map(|(condition, &count)| {
            let note = format!(
                "run {}: the search cannot steer by {}, which only filters, and it rejected {} \
                 that met all that the search steers by",
                self.run,
                excerpt(condition),
                counted(count as usize, "function")
            );
            note.into()
        })
    }
}
