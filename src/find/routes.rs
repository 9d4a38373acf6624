//! The ways to search, called *routes*, and each one's share of a run's budget.
//!
//! No one route is best for every goal, so several take turns. The shares follow what each reached
//! on the cases of docs/finding.md.

use super::criteria::semi_bent;
use super::gradient::MIN_VARS;
use super::slices::Slices;
use super::starts::Starts;
use crate::boolean::TruthTable;
use crate::error::Result;
use crate::symmetry::{GivenGroup, Goal, Search, Style, Survey, Symmetry};

const MAIN_SHARE: u64 = 8;
const SIDE_SHARE: u64 = 2;

enum Way {
    Given(GivenGroup),
    /// It is set up when it first gets a turn.
    Survey(Style, Option<Box<Survey>>),
    Flips(Starts),
    Slices(Slices),
}

struct Route {
    way: Way,
    /// The work that it has had, divided by its share at the time.
    used: u64,
}

pub(super) struct Routes(Vec<Route>);

/// A low autocorrelation alone brings about the nonlinearity of a semi-bent function.
fn survey_share(style: Style, goal: &Goal) -> u64 {
    let needs_walsh = goal.nonlinearity > semi_bent(goal.vars, 0) || goal.resiliency > Some(0);
    let steers_walsh = style.walsh_weight > 0;
    match (goal.is_about_shifts(), style.shift_weight > 0) {
        _ if goal.is_about_slices() => 0,
        (false, false) => MAIN_SHARE,
        (false, true) => 0,
        (true, true) if steers_walsh == needs_walsh => MAIN_SHARE,
        (true, _) if steers_walsh => SIDE_SHARE,
        (true, _) => 0,
    }
}

/// Flips trade nonlinearity for other criteria, so for nonlinearity alone they are of no use. The
/// larger the size, the further the survey falls behind the constructions that they start from.
fn flips_share(goal: &Goal) -> u64 {
    let has_trade = goal.conditions.len() > 1 || goal.is_open_ended;
    let can_steer = goal.resiliency <= Some(1)
        && goal.correlation_immunity <= goal.resiliency.unwrap_or(0)
        && !(goal.is_about_slices() || goal.is_bent || goal.propagation > 0);
    match goal.vars {
        _ if !(has_trade && can_steer) => 0,
        ..MIN_VARS => 0,
        14.. => 8 * MAIN_SHARE,
        11.. if goal.indicator.is_none() => MAIN_SHARE,
        _ => 1,
    }
}

impl Way {
    fn share(&self, search: &Search) -> u64 {
        let goal = &search.goal;
        match self {
            Self::Given(group) => (!group.is_exhausted(search)).into(),
            Self::Survey(style, _) => survey_share(*style, goal),
            Self::Flips(starts) if starts.are_the_users => 1,
            Self::Flips(starts) => flips_share(goal) * u64::from(starts.can_reach(search)),
            Self::Slices(_) => goal.is_about_slices().into(),
        }
    }

    fn round(&mut self, search: &mut Search) -> Result<()> {
        match self {
            Self::Given(group) => {
                group.round(
                    if search.goal.is_about_shifts() { Style::BOTH } else { Style::PLAIN },
                    search,
                );
            }
            Self::Survey(style, survey) => {
                survey
                    .get_or_insert_with(|| Survey::new(*style, &search.goal).into())
                    .round(search);
            }
            Self::Flips(starts) => starts.round(search)?,
            Self::Slices(slices) => slices.round(search)?,
        }
        Ok(())
    }
}

impl Routes {
    /// The user's own group or starts rule out all other ways.
    pub(super) fn new(generators: &[Symmetry], starts: &[TruthTable], search: &mut Search) -> Self {
        let flips = Way::Flips(Starts::new(starts));
        let ways = if !generators.is_empty() {
            vec![Way::Given(GivenGroup::new(generators, search))]
        } else if !starts.is_empty() {
            vec![flips]
        } else {
            let surveys =
                [Style::SHIFTS, Style::BOTH, Style::PLAIN].map(|style| Way::Survey(style, None));
            surveys.into_iter().chain([flips, Way::Slices(Slices::new(search.goal.vars))]).collect()
        };
        Self(ways.into_iter().map(|way| Route { way, used: 0 }).collect())
    }

    /// Goes on until the goal is met, or the budget or all routes are spent.
    pub(super) fn pursue(&mut self, search: &mut Search) -> Result<()> {
        while !search.is_over() {
            let shares = self.0.iter_mut().map(|route| (route.way.share(search), route));
            let open = shares.filter(|&(share, _)| share > 0);
            let next = open.min_by_key(|(share, route)| (route.used, std::cmp::Reverse(*share)));
            let Some((share, route)) = next else { break };
            let before = search.work;
            route.way.round(search)?;
            route.used += 1 + (search.work - before) / share;
        }
        Ok(())
    }
}
