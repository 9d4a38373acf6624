//! A search for a function: its checked settings, and its runs.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;
use serde_json::Value;

use super::bounds;
use super::criteria::Criteria;
use super::finding::Finding;
use super::gradient::MIN_VARS;
use super::measuring::Measuring;
use super::options::FindOptions;
use super::routes::Routes;
use super::watcher::{Glimpse, Watcher};
use crate::error::{Error, ErrorKind, OrInternal, Result, bail, check_range};
use crate::measure::Condition;
use crate::message::{Message, setting};
use crate::naming::{self, Use};
use crate::symmetry::{self, MAX_ORBITS, Orbits, Search, Symmetry};

const MAX_RUNS: usize = 100_000;
const MAX_SPECS: usize = 64;
/// Those that came with version 3 of the file format.
const NEWER_SETTINGS: [&str; 5] = ["where", "maximize", "minimize", "start", "callable"];
const NO_FUNCTION: &str = "the search tried no function";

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
#[derive(Clone)]
pub struct Finder {
    pub(crate) options: FindOptions,
    criteria: Arc<Criteria>,
    generators: Vec<Symmetry>,
    /// Whether it was read from a file that names a callable, which it then lacks.
    lacks_callable: bool,
}

/// All else follows from the options.
impl PartialEq for Finder {
    fn eq(&self, other: &Self) -> bool {
        self.options == other.options
    }
}

impl fmt::Debug for Finder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Finder").field("options", &self.options).finish_non_exhaustive()
    }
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

fn checked_generators(options: &FindOptions) -> Result<Vec<Symmetry>> {
    if options.group.len() > MAX_SPECS {
        bail!(Limit, [setting("group"), format!(" is past the limit of {MAX_SPECS} generators")]);
    }
    let generators = symmetry::generators(&options.group, options.vars)?;
    if !generators.is_empty() {
        check_orbits(&Orbits::of(options.vars, &generators))?;
    }
    Ok(generators)
}

fn check_starts(
    FindOptions { vars, start, group, .. }: &FindOptions,
    criteria: &Criteria,
) -> Result<()> {
    let fault = match start.iter().find(|table| table.vars() != *vars) {
        _ if start.is_empty() => return Ok(()),
        Some(other) => format!(" has a function of {} variables, not {vars}", other.vars()),
        None if *vars < MIN_VARS => format!(" needs at least {MIN_VARS} variables"),
        None if !group.is_empty() => {
            " changes single values, which keeps no symmetry of a group".to_owned()
        }
        None if criteria.goal.resiliency > Some(1) => {
            " can reach a resiliency of at most 1".to_owned()
        }
        None => return Ok(()),
    };
    bail!(Setting, [setting("start"), fault])
}

impl Finder {
    /// Checks the options.
    ///
    /// # Errors
    /// If a condition or a group is malformed, a known bound rules the criteria out, or a group has
    /// too many orbits.
    pub fn new(options: &FindOptions) -> Result<Self> {
        Self::calling(options, &[])
    }

    /// With further conditions in the user's own code, which the options name as their `callable`.
    pub(crate) fn calling(options: &FindOptions, calls: &[Arc<Condition>]) -> Result<Self> {
        let finder = Self::checked(options, calls)?;
        bounds::check_full_degree(&finder.criteria.goal, options).map(|()| finder)
    }

    /// A stored search must open, even if a bound that its release lacked shows it to be in vain.
    pub(crate) fn as_stored(options: &FindOptions) -> Result<Self> {
        Self::checked(options, &[])
    }

    fn checked(options: &FindOptions, calls: &[Arc<Condition>]) -> Result<Self> {
        let criteria = Criteria::of(options, calls)?;
        bounds::check(&criteria.goal, options)?;
        check_range(setting("runs"), options.runs, 1..=MAX_RUNS)?;
        check_range(setting("steps"), options.steps.unwrap_or(1), 1..=u64::MAX)?;
        check_starts(options, &criteria)?;
        Ok(Self {
            generators: checked_generators(options)?,
            lacks_callable: options.callable.is_some() && calls.is_empty(),
            // The default is written out, so that a later record cannot change a stored search.
            options: FindOptions { nonlinearity: Some(criteria.nonlinearity), ..options.clone() },
            criteria: criteria.into(),
        })
    }

    /// Says which nonlinearity was taken by default, beside other criteria.
    pub(crate) fn default_taken(&self) -> Option<Message> {
        self.criteria.default_taken.clone()
    }

    /// Says that a preprint rules the goal out.
    pub(crate) fn doubt(&self) -> Option<Message> {
        bounds::doubt(&self.criteria.goal)
    }

    /// The greater this is, the nearer a run came to what was asked.
    pub(crate) fn merit(&self, run: &Finding) -> impl PartialOrd + use<> {
        let sign = if self.options.minimize.is_some() { -1.0 } else { 1.0 };
        let has_zeros =
            self.criteria.goal.resiliency.is_none_or(|least| run.resiliency >= least as i32);
        let unmet = std::cmp::Reverse(run.unmet.as_ref().map_or(1, Vec::len));
        (run.found, has_zeros, unmet, run.objective.map(|value| sign * value), run.nonlinearity)
    }

    /// As a file has them. The newer ones are left out while they have their defaults, so that
    /// older releases read all that they can.
    pub(crate) fn settings(&self) -> Result<Value> {
        let settings = serde_json::to_value(&self.options);
        let mut settings =
            settings.map_err(|cause| Error::caused_by(ErrorKind::Internal, cause))?;
        let is_default =
            |value: &Value| value.is_null() || value.as_array().is_some_and(Vec::is_empty);
        let fields = settings.as_object_mut().or_internal("the settings are no object")?;
        fields.retain(|name, value| !(NEWER_SETTINGS.contains(&&**name) && is_default(value)));
        Ok(settings)
    }

    pub(crate) fn has_newer_settings(&self) -> bool {
        self.settings().is_ok_and(|all| NEWER_SETTINGS.iter().any(|name| all.get(name).is_some()))
    }

    /// `name`, and then every setting that is not the default.
    fn described(&self, name: String, purpose: Use) -> String {
        let defaults = FindOptions::new(self.options.vars);
        let differences = naming::differences(&self.options, &defaults, purpose);
        [name].into_iter().chain(differences).join(purpose.separator())
    }

    /// The size, and every setting that is not the default.
    pub fn title(&self) -> String {
        self.described(format!("find n={}", self.options.vars), Use::Title)
    }

    /// The name of its file. Different settings give different names.
    pub fn file_name(&self) -> String {
        naming::file_name(self.described(format!("find-{}", self.options.vars), Use::FileName))
    }

    /// Computes run number `run`, on all threads.
    ///
    /// # Errors
    /// If the search was stored from Python with a callable, or gpcons fails one of its own checks.
    pub fn run(&self, run: usize) -> Result<Finding> {
        self.run_watched(run, &|_| {})
    }

    /// The same, for a caller that wants to hear how it goes.
    pub(crate) fn run_watched(&self, run: usize, watch: &dyn Fn(&Glimpse)) -> Result<Finding> {
        if self.lacks_callable {
            bail!(
                Setting,
                "this search has a condition in Python, so only that program can run it"
            );
        }
        let Self { options, criteria, generators, .. } = self;
        let measuring = Measuring { run, criteria, given: generators, given_words: &options.group };
        let watcher = Watcher::new(&measuring, watch);
        let glimpse = |search: &Search| watcher.look_at(search);
        let mut search = Search::new(criteria.goal.clone(), options.steps, options.rng_seed, run);
        search.watch = &glimpse;
        let mut routes = Routes::new(generators, &options.start, &mut search);
        if criteria.objective.is_some() {
            return self.optimise(&mut routes, &mut search, &watcher);
        }
        routes.pursue(&mut search)?;
        measuring.in_full(search.best.as_ref().or_internal(NO_FUNCTION)?, &search)
    }

    /// Whenever the goal is met, it is raised beyond the value of that function.
    fn optimise(
        &self,
        routes: &mut Routes,
        search: &mut Search,
        watcher: &Watcher,
    ) -> Result<Finding> {
        let Criteria { goal, objective, .. } = &*self.criteria;
        let objective = objective.as_ref().or_internal("there is nothing to optimise")?;
        let mut record = None;
        let mut is_optimal = false;
        search.goal = objective.beyond(None, goal)?;
        while record.is_none() || !(is_optimal || search.is_spent()) {
            routes.pursue(search)?;
            let Some(best) = search.best.take_if(|best| best.standing.meets_goal) else { break };
            watcher.improved(&best, search, objective.score.text())?;
            search.goal = objective.beyond(objective.value(&best.function), goal)?;
            is_optimal = bounds::check(&search.goal, &self.options).is_err();
            record = Some(best);
        }
        let best = record.as_ref().or(search.best.as_ref()).or_internal(NO_FUNCTION)?;
        Ok(Finding { optimal: is_optimal, ..watcher.measuring.in_full(best, search)? })
    }
}
