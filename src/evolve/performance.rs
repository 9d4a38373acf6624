//! How a tree does, measured on whole truth tables and apart from the fitness code.

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::options::GpOptions;
use super::settings::Settings;
use crate::boolean::TruthTable;
use crate::construct::{Construction, Seeds};
use crate::error::{OrInternal, Result};
use crate::expr::Expr;
use crate::measure::{self, Measured};

/// The properties that a run shows anyway, or that its experiment does.
const SHOWN: [&str; 3] = ["nonlinearity", "balanced", "vars"];

/// How a tree does on some groups of seeds, or as a function of its own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Score {
    /// The least nonlinearity among the built functions of the largest size.
    pub nonlinearity: usize,
    /// Whether all built functions are balanced.
    pub balanced: bool,
    /// Whether all are balanced and have at least the target's nonlinearity. With a score of your
    /// own: whether there is a target, and all have at least that score.
    pub reached_target: bool,
    /// For a construction: whether all are balanced and meet the general bound.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub met_general_bound: Option<bool>,
    /// With a score of your own: its least value on the built functions, if it is defined for all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub least_score: Option<f64>,
    /// The further properties that this score names, of the function on which it is least.
    #[serde(flatten)]
    pub(crate) properties: Map<String, Value>,
}

impl Score {
    /// Whether the tree reached the target, or at least did what a general construction does. The
    /// user's own score says nothing about that.
    pub(crate) fn is_good(&self, options: &GpOptions) -> bool {
        self.reached_target || self.met_general_bound == Some(true) && !options.has_own_score()
    }

    /// The value of a property that the score names.
    pub(crate) fn property(&self, name: &str) -> Option<Value> {
        match name {
            "nonlinearity" => Some(self.nonlinearity.into()),
            "balanced" => Some(self.balanced.into()),
            _ => self.properties.get(name).cloned(),
        }
    }

    fn by_own_score(
        self,
        built: &[Measured],
        own: &measure::Score,
        gp: &GpOptions,
    ) -> Result<Self> {
        let scored = built.iter().map(|f| (own.number(f), f));
        let worst = scored.reduce(|worst, next| if next.0 < worst.0 { next } else { worst });
        let (least_score, f) = worst.or_internal("no function was built")?;
        let named = own.properties().iter();
        let further = named.filter(|it| !SHOWN.contains(&it.name) && !it.is_spectrum());
        Ok(Self {
            reached_target: gp.target_score.is_some() && least_score >= gp.target_score,
            least_score,
            properties: further.map(|it| (it.name.to_owned(), json!(it.value(f)))).collect(),
            ..self
        })
    }

    pub(super) fn of_functions(built: Vec<TruthTable>, options: &GpOptions) -> Result<Self> {
        let built = built.into_iter().map(Measured::quiet).collect_vec();
        let largest = built.iter().max_set_by_key(|f| f.vars());
        let nonlinearity = largest.iter().map(|f| f.nonlinearity()).min();
        let balanced = built.iter().all(|f| f.table.is_balanced());
        let is_at_target =
            |f: &Measured| Some(f.nonlinearity() as f64) >= options.target_for(f.vars());
        let score = Self {
            nonlinearity: nonlinearity.or_internal("no function was built")?,
            balanced,
            reached_target: balanced && built.iter().all(is_at_target),
            met_general_bound: None,
            least_score: None,
            properties: Map::new(),
        };
        match options.own_score()? {
            Some(own) => score.by_own_score(&built, &own, options),
            None => Ok(score),
        }
    }

    /// Of a construction.
    pub(super) fn of(expr: &Expr, settings: &Settings, groups: &[Seeds]) -> Result<Self> {
        let construction = Construction { expr: expr.clone(), frame: settings.frame() };
        let built: Vec<_> = groups.iter().map(|seeds| construction.apply(seeds)).try_collect()?;
        let met_bound = built.iter().zip(groups).all(|(f, seeds)| {
            f.is_balanced() && f.nonlinearity() >= construction.frame.general_bound(seeds)
        });
        Ok(Self { met_general_bound: Some(met_bound), ..Self::of_functions(built, &settings.gp)? })
    }
}
