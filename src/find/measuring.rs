//! From the state of a run to its result.

use std::cmp::Reverse;

use itertools::Itertools;

use super::criteria::Criteria;
use super::finding::{Finding, TriedGroup};
use crate::boolean::kernel;
use crate::error::{Error, ErrorKind, Result, bail};
use crate::measure::{self, Cost};
use crate::symmetry::{Candidate, Orbits, Origin, Search, Symmetry};

/// The groups that a run keeps for its report.
const MAX_LEADERS: usize = 8;

/// What a result is measured against.
pub(super) struct Measuring<'a> {
    pub run: usize,
    pub criteria: &'a Criteria,
    /// The user's own group, and the user's own words for it.
    pub given: &'a [Symmetry],
    pub given_words: &'a [String],
}

impl Measuring<'_> {
    fn written(&self, generators: &[Symmetry]) -> Vec<String> {
        if generators == self.given {
            return self.given_words.to_vec();
        }
        generators.iter().map(Symmetry::to_string).unique().collect()
    }

    fn best_groups(&self, search: &Search) -> Vec<TriedGroup> {
        let whole = search.groups.iter().filter(|group| !group.is_aside);
        let fit =
            whole.filter_map(|group| Some((group, group.best.filter(|best| best.has_zeros)?)));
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

    /// With nothing that takes long and is not known already. The spectrum is measured anew, by the
    /// plain transform and apart from all that found the function.
    pub(super) fn so_far(&self, best: &Candidate, search: &Search) -> Result<Finding> {
        let f = &best.function;
        let spectrum = kernel::plain_spectrum(&f.table);
        let peak = spectrum.iter().fold(0, |peak, value| peak.max(value.unsigned_abs() as usize));
        let nonlinearity = (f.table.rows() - peak) / 2;
        let resiliency = measure::resiliency(&spectrum);
        if (nonlinearity, resiliency) != (f.nonlinearity(), f.resiliency()) {
            bail!(Internal, "two transforms of a function disagree");
        }
        let (generators, origin) = match &best.origin {
            Origin::Group(generators) => (&generators[..], None),
            Origin::Other(words) => (&[][..], Some(words.clone())),
        };
        let found = best.standing.meets_goal;
        let objective = self.criteria.objective.as_ref().filter(|_| found);
        let mut finding = Finding {
            run: self.run,
            found,
            vars: f.vars(),
            table: f.table.clone(),
            nonlinearity,
            balanced: resiliency >= 0,
            resiliency,
            degree: f.degree(),
            algebraic_immunity: f.known_immunity(),
            group: self.written(generators),
            orbits: Orbits::of(f.vars(), generators).list.len(),
            steps: search.steps,
            groups_tried: search.groups.len(),
            best_groups: Vec::new(),
            origin,
            method: Finding::METHOD,
            unmet: Some(best.unmet.clone()),
            rejected: if found { Default::default() } else { search.rejections.clone() },
            objective: objective.and_then(|objective| objective.value(f)),
            optimal: false,
            properties: Default::default(),
        };
        // A function that meets the goal has been through all its conditions.
        self.add_properties(&mut finding, best, if found { Cost::Heavy } else { Cost::Transform })?;
        Ok(finding)
    }

    fn add_properties(&self, finding: &mut Finding, best: &Candidate, most: Cost) -> Result<()> {
        let Criteria { goal, objective, .. } = self.criteria;
        let named = goal.conditions.iter().flat_map(|condition| condition.properties());
        let named =
            named.chain(objective.iter().flat_map(|objective| objective.score.properties()));
        for property in named.filter(|it| it.cost <= most && !Finding::FIELDS.contains(&it.name)) {
            let value = serde_json::to_value(property.value(&best.function));
            let value = value.map_err(|cause| Error::caused_by(ErrorKind::Internal, cause))?;
            finding.properties.insert(property.name.to_owned(), value);
        }
        Ok(())
    }

    /// With every condition tested, whatever that takes.
    pub(super) fn in_full(&self, best: &Candidate, search: &Search) -> Result<Finding> {
        let mut finding = self.so_far(best, search)?;
        let f = &best.function;
        if !finding.found {
            let conditions = self.criteria.goal.conditions.iter();
            let unmet = conditions.filter(|condition| condition.holds(f) != Some(true));
            let unmet = unmet.map(|condition| condition.text().to_owned()).collect_vec();
            // A function that was never a hit may still meet every condition.
            finding.found = unmet.is_empty();
            finding.rejected.retain(|_, _| !unmet.is_empty());
            finding.unmet = Some(unmet);
            finding.objective = self.criteria.objective.as_ref().and_then(|it| it.value(f));
            self.add_properties(&mut finding, best, Cost::Heavy)?;
        }
        finding.algebraic_immunity = f.algebraic_immunity();
        finding.best_groups = self.best_groups(search);
        Ok(finding)
    }
}
