//! A search for a function: its checked settings, and the result of each run.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::goal::Goal;
use super::landscape::{Landscape, MAX_ORBITS};
use super::map::Symmetry;
use super::options::FindOptions;
use super::orbits::Orbits;
use super::search::{Best, Glimpse, Group, Search};
use super::{spec, survey};
use crate::boolean::{TruthTable, kernel};
use crate::error::{Result, bail, check_range};
use crate::message::setting;
use crate::{measure, naming};

const MAX_RUNS: usize = 100_000;
const MAX_SPECS: usize = 64;
/// The groups that a run keeps for its report.
const MAX_LEADERS: usize = 8;

/// How one group did in a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TriedGroup {
    /// Its generators, as [`FindOptions::group`] takes them.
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
    /// Symmetries that it has, as [`FindOptions::group`] takes them.
    pub group: Vec<String>,
    /// The number of their orbits.
    pub orbits: usize,
    /// The steps that the run took.
    pub steps: u64,
    /// The number of groups that it tried.
    pub groups_tried: usize,
    /// The best of those, best first.
    pub best_groups: Vec<TriedGroup>,
}

/// A search for a function with given criteria. Its runs are independent, and each is the same on
/// any machine.
///
/// ```
/// let mut options = gpcons::FindOptions::new(9);
/// options.nonlinearity = Some(241);
/// options.group = vec!["dihedral".into()];
/// let finding = gpcons::Finder::new(&options)?.run(0)?;
/// assert!(finding.found && finding.table.nonlinearity() == 241);
/// # Ok::<(), gpcons::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Finder {
    pub(crate) options: FindOptions,
    goal: Goal,
    generators: Vec<Symmetry>,
}

fn specs(generators: &[Symmetry]) -> Vec<String> {
    generators.iter().map(Symmetry::to_string).unique().collect()
}

fn check_orbits(orbits: &Orbits) -> Result<()> {
    let count = orbits.list.len();
    if count > MAX_ORBITS {
        let fault = format!(
            "this group has {count} orbits, past the limit of {MAX_ORBITS}; add generators with "
        );
        bail!(Limit, [fault, setting("group"), ", or leave that out for a survey"]);
    }
    if !orbits.are_possible() {
        bail!(
            Setting,
            "no function has these symmetries: they ask some value to be its own opposite"
        );
    }
    Ok(())
}

impl Finder {
    /// Checks the options.
    ///
    /// # Errors
    /// If a known bound rules the criteria out, or a group is malformed or has too many orbits.
    pub fn new(options: &FindOptions) -> Result<Self> {
        let finder = Self::as_stored(options)?;
        finder.goal.check_full_degree(options).map(|()| finder)
    }

    /// A stored search must open, even if a bound that its release lacked shows it to be in vain.
    pub(crate) fn as_stored(options: &FindOptions) -> Result<Self> {
        let goal = Goal::of(options)?;
        check_range(setting("runs"), options.runs, 1..=MAX_RUNS)?;
        check_range(setting("steps"), options.steps.unwrap_or(1), 1..=u64::MAX)?;
        if options.group.len() > MAX_SPECS {
            bail!(
                Limit,
                [setting("group"), format!(" is past the limit of {MAX_SPECS} generators")]
            );
        }
        let generators = spec::generators(&options.group, goal.vars)?;
        if !generators.is_empty() {
            check_orbits(&Orbits::of(goal.vars, &generators))?;
        }
        // The default is written out, so that a later record cannot change a stored search.
        let options = FindOptions { nonlinearity: Some(goal.nonlinearity), ..options.clone() };
        Ok(Self { options, goal, generators })
    }

    fn differences(&self) -> Vec<String> {
        naming::differences(&self.options, &FindOptions::new(self.goal.vars))
    }

    /// The size, and every setting that is not the default.
    pub fn title(&self) -> String {
        [format!("find n={}", self.goal.vars)].into_iter().chain(self.differences()).join(" ")
    }

    /// The name of its file. Different settings give different names.
    pub fn file_name(&self) -> String {
        naming::file_name(
            [format!("find-{}", self.goal.vars)].into_iter().chain(self.differences()).join("_"),
        )
    }

    /// The user's own words for the user's own group.
    fn written(&self, generators: &[Symmetry]) -> Vec<String> {
        if generators == self.generators { self.options.group.clone() } else { specs(generators) }
    }

    fn best_groups(&self, groups: &[Group]) -> Vec<TriedGroup> {
        let fit = groups
            .iter()
            .filter_map(|group| Some((group, group.best.filter(|best| best.has_zeros)?)));
        let best = fit.k_smallest_by_key(MAX_LEADERS, |(group, best)| {
            (Reverse(*best), Reverse(group.steps), group.orbits, group.least_cost)
        });
        let tried = best.map(|(group, best)| TriedGroup {
            group: self.written(&group.generators),
            orbits: group.orbits,
            steps: group.steps,
            nonlinearity: best.nonlinearity,
        });
        tried.collect()
    }

    /// Measures the best function anew, by the plain transform and apart from all that found it.
    fn finding(&self, run: usize, search: Search) -> Result<Finding> {
        let Some(Best { candidate, group }) = search.best else {
            bail!(Internal, "the search tried no function");
        };
        let table = candidate.table;
        let spectrum = kernel::plain_spectrum(&table);
        let peak = spectrum.iter().map(|value| value.unsigned_abs() as usize).max().unwrap_or(0);
        let nonlinearity = (table.rows() - peak) / 2;
        let resiliency = measure::resiliency(&spectrum);
        let degree = table.degree();
        let algebraic_immunity = table.algebraic_immunity();
        let goal = self.goal;
        let found = nonlinearity >= goal.nonlinearity
            && goal.resiliency.is_none_or(|least| resiliency >= least as i32)
            && degree >= goal.degree
            && algebraic_immunity >= Some(goal.immunity);
        Ok(Finding {
            run,
            found,
            vars: goal.vars,
            table,
            nonlinearity,
            balanced: resiliency >= 0,
            resiliency,
            degree,
            algebraic_immunity,
            group: self.written(&candidate.generators),
            orbits: search.groups[group].orbits,
            steps: search.steps,
            groups_tried: search.groups.len(),
            best_groups: self.best_groups(&search.groups),
        })
    }

    /// Computes run number `run`, on all threads.
    ///
    /// # Errors
    /// Only if gpcons fails one of its own checks.
    pub fn run(&self, run: usize) -> Result<Finding> {
        self.run_watched(run, &|_| {})
    }

    /// The same, for a caller that wants to hear how it goes.
    pub(crate) fn run_watched(
        &self,
        run: usize,
        watch: &(dyn Fn(&Glimpse) + Sync),
    ) -> Result<Finding> {
        let vars = self.goal.vars;
        let mut search =
            Search::new(self.goal, self.options.steps, self.options.rng_seed, run, watch);
        if self.generators.is_empty() {
            survey::survey(&mut search);
        } else {
            let orbits = Orbits::of(vars, &self.generators);
            search.in_group(&Arc::new(Landscape::new(vars, self.generators.clone(), orbits)));
        }
        self.finding(run, search)
    }
}
