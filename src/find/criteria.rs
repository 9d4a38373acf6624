//! From the user's options to a goal. Every criterion becomes a condition.

use std::sync::Arc;

use super::options::FindOptions;
use crate::boolean::records;
use crate::error::{Error, Result, bail, check_range};
use crate::measure::{Condition, Measured, Score};
use crate::message::{Message, message, setting};
use crate::symmetry::{Goal, MAX_VARS};

/// What is to be as great, or as small, as the budget allows.
pub(super) struct Objective {
    pub score: Score,
    pub is_maximised: bool,
}

pub(super) struct Criteria {
    pub goal: Goal,
    pub objective: Option<Objective>,
    /// The least nonlinearity, from its flag or by default.
    pub nonlinearity: usize,
    /// Says which default that is.
    pub default_taken: Option<Message>,
}

fn in_setting(name: &'static str) -> impl Fn(Error) -> Error {
    move |error| error.after(message!(setting(name), ", "))
}

impl Objective {
    fn of(options: &FindOptions) -> Result<Option<Self>> {
        let (name, text) = match [&options.maximize, &options.minimize] {
            [None, None] => return Ok(None),
            [Some(text), None] => ("maximize", text),
            [None, Some(text)] => ("minimize", text),
            [Some(_), Some(_)] => {
                let remedy = "; make one a condition, or put both into one score";
                bail!(Setting, ["give ", setting("maximize"), " or ", setting("minimize"), remedy]);
            }
        };
        let score = Score::parse(text).map_err(in_setting(name))?;
        Ok(Some(Self { score, is_maximised: name == "maximize" }))
    }

    pub(super) fn value(&self, f: &Measured) -> Option<f64> {
        self.score.number(f)
    }

    /// The goal, for a function that also beats this value; with none, any value will do.
    pub(super) fn beyond(&self, value: Option<f64>, goal: &Goal) -> Result<Goal> {
        // Far beyond any real value, but still a whole number that a demand can hold.
        const FAR: f64 = 1e18;
        let (sign, worst) = if self.is_maximised { ('>', -FAR) } else { ('<', FAR) };
        goal.clone().and_that(&format!("({}) {sign} {}", self.score.text(), value.unwrap_or(worst)))
    }
}

/// `2^(n-1) - 2^(n/2)`, with n/2 rounded down; but no more than resiliency allows.
pub(super) fn semi_bent(vars: usize, resiliency: usize) -> usize {
    (1usize << (vars - 1)).saturating_sub(1 << (vars / 2).max(resiliency + 1))
}

/// The conditions that have flags of their own, but for the nonlinearity.
fn flagged(options: &FindOptions) -> impl Iterator<Item = String> {
    let immunity = options.immunity.map(|immunity| immunity.least(options.vars));
    let least = [
        ("resiliency", options.resiliency),
        ("degree", options.degree),
        ("algebraic_immunity", immunity),
    ];
    let least = least.into_iter().filter_map(|(name, least)| Some(format!("{name} >= {}", least?)));
    options.balanced.then(|| "balanced".to_owned()).into_iter().chain(least)
}

/// The nonlinearity to ask for if the user names none.
struct DefaultNonlinearity {
    value: usize,
    words: &'static str,
}

impl DefaultNonlinearity {
    /// No published value is about the user's own conditions, so beside those nothing is asked.
    fn of(goal: &Goal, has_own_conditions: bool) -> Self {
        let published = |value: Option<usize>, words| Self { value: value.unwrap_or(0), words };
        match goal.resiliency {
            _ if has_own_conditions => Self { value: 0, words: "so any will do" },
            None => {
                published(records::best_known(goal.vars), "the best published for any function")
            }
            Some(0) => published(
                records::best_known_balanced(goal.vars),
                "the best published for a balanced function",
            ),
            Some(order) => Self {
                value: semi_bent(goal.vars, order),
                words: "that of a semi-bent function, as far as resiliency allows",
            },
        }
    }
}

impl Criteria {
    /// `calls` are conditions in the user's own code.
    pub(super) fn of(options: &FindOptions, calls: &[Arc<Condition>]) -> Result<Self> {
        let vars = options.vars;
        check_range(setting("vars"), vars, 3..=MAX_VARS)?;
        check_range(setting("resiliency"), options.resiliency.unwrap_or(0), 0..=vars - 1)?;
        check_range(setting("degree"), options.degree.unwrap_or(0), 0..=vars)?;
        let objective = Objective::of(options)?;
        let mut goal =
            flagged(options).try_fold(Goal::any(vars), |goal, text| goal.and_that(&text))?;
        for text in &options.conditions {
            goal = goal.and_that(text).map_err(in_setting("where"))?;
        }
        goal = calls.iter().cloned().fold(goal, Goal::and);

        let has_own =
            !options.conditions.is_empty() || options.callable.is_some() || objective.is_some();
        let DefaultNonlinearity { value: default, words } = DefaultNonlinearity::of(&goal, has_own);
        let is_named = goal.nonlinearity > 0
            || objective
                .iter()
                .flat_map(|it| it.score.properties())
                .any(|it| it.name == "nonlinearity");
        let has_criteria = !goal.conditions.is_empty() || has_own;
        let default_taken =
            (options.nonlinearity.is_none() && has_criteria && !is_named).then(|| {
                let taken =
                    format!("took the least nonlinearity as {default}, {words}; for another, add ");
                message!(taken, setting("nonlinearity"))
            });
        let nonlinearity = options.nonlinearity.unwrap_or(default);
        if nonlinearity > 0 {
            goal = goal.and_that(&format!("nonlinearity >= {nonlinearity}"))?;
        }
        goal.is_open_ended = objective.is_some() || goal.nonlinearity == 0;
        Ok(Self { goal, objective, nonlinearity, default_taken })
    }
}
