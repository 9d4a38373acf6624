//! Which random groups a survey tries for a goal.

use std::ops::RangeInclusive;

use super::aim::Style;
use super::candidate::resists;
use super::goal::Goal;
use super::landscape::{Landscape, MAX_ORBITS};
use super::permutations::Permutations;
use super::sampler::{Sampler, Samples};
use crate::random::Rng;

/// The random functions of a group by which it is judged, and the degree of g up to which they must
/// resist fast algebraic attacks.
const TRIALS: usize = 2;
const TRIED_DEGREE: usize = 2;

/// A small group leaves few orbits on a small slice, but too many Walsh values.
const MAX_COLUMNS: usize = 4096;

/// From this size on, the most nonlinear functions that surveys found had at most so many orbits.
/// Such groups are quick to try, so they have the first second of level 0 to themselves.
const FEW_ORBITS_FROM_VARS: usize = 11;
const FEW_ORBITS: usize = 64;
const FEW_ORBITS_WORK: u64 = 1_000_000_000;

/// A new group.
pub(super) struct Sample {
    pub landscape: Landscape,
    pub fingerprint: u64,
    pub style: Style,
    /// Whether its functions can have the wanted degree and fast algebraic immunity.
    pub is_capable: bool,
}

pub(super) struct Chain {
    pub samples: Vec<Sample>,
    pub work: u64,
}

pub(super) struct Source {
    style: Style,
    matrices: Sampler,
    /// For the start of a survey, if the goal suits groups with few orbits.
    few_orbits: Option<Sampler>,
}

/// The numbers of orbits worth trying. Fewer leave too little choice, and more take too long.
fn sizes(goal: &Goal) -> RangeInclusive<usize> {
    let all = 1usize << goal.vars;
    if goal.fast_immunity > 0 && goal.vars >= 9 {
        return 40..=200;
    }
    let least = if goal.vars >= 13 { 11 } else { (all / 8).clamp(2, 20) };
    // Very symmetric functions seldom have a high degree or immunity.
    let is_demanding =
        goal.vars >= 12 || goal.degree > 0 || goal.immunity > 0 || goal.resiliency > Some(0);
    match (is_demanding, goal.is_about_shifts()) {
        (false, _) => least..=100,
        // A step costs several times as much there.
        (true, true) => least..=120,
        (true, false) => least..=160,
    }
}

fn permutations(goal: &Goal) -> Permutations {
    // A rotation of all variables leaves about so many orbits, and smaller groups are worth a try.
    let most_orbits = (3 * goal.points() / (2 * goal.vars)).clamp(64, MAX_ORBITS / 2);
    let is_plain = goal.slice.is_none() && goal.duality.is_none();
    Permutations {
        vars: goal.vars,
        most_orbits: if is_plain { most_orbits } else { most_orbits.min(200) },
        slice: goal.slice,
        may_complement: is_plain,
    }
}

fn is_capable(landscape: &Landscape, goal: &Goal, work: &mut u64, rng: &mut Rng) -> bool {
    let has_chance = |_| {
        let negative: Vec<bool> = (0..landscape.size()).map(|_| rng.coin()).collect();
        let mut f = landscape.table(&negative);
        // An odd weight gives the full degree, which a balanced function never has.
        if goal.resiliency.is_some() && f.weight() % 2 == 1 {
            f = &f ^ &landscape.an_odd_orbit();
        }
        *work += 4 << goal.vars;
        f.degree() >= goal.degree && resists(&f, goal, TRIED_DEGREE, work)
    };
    goal.fast_immunity == 0 && goal.degree == 0 || (0..TRIALS).any(has_chance)
}

impl Source {
    pub(super) fn new(goal: &Goal, style: Style) -> Self {
        let sizes = sizes(goal);
        let is_plain = goal.resiliency.is_none() && goal.immunity == 0 && goal.fast_immunity == 0;
        let suits_few = goal.vars >= FEW_ORBITS_FROM_VARS && is_plain && !goal.is_about_shifts();
        Self {
            style,
            few_orbits: suits_few.then(|| Sampler::new(goal.vars, *sizes.start()..=FEW_ORBITS)),
            matrices: Sampler::new(goal.vars, sizes),
        }
    }

    /// For resiliency 1, enough Walsh zeros anywhere will do. Whatever else goes by the ones in a
    /// mask or a shift must be in place, which takes a group of permutations.
    pub(super) fn chain(&self, goal: &Goal, work_so_far: u64, rng: &mut Rng) -> Chain {
        let is_early = work_so_far < FEW_ORBITS_WORK;
        let matrices = self.few_orbits.as_ref().filter(|_| is_early).unwrap_or(&self.matrices);
        let order = goal.resiliency.unwrap_or(2 * goal.correlation_immunity);
        let in_place = goal.slice.is_some()
            || goal.duality.is_some()
            || goal.propagation > 0
            || order > 1
            || order == 1 && rng.below(4) > 0;
        let Samples { groups, mut work, .. } =
            if in_place { permutations(goal).sample(rng) } else { matrices.chain(rng) };
        let groups = groups.into_iter().filter(|landscape| landscape.columns.len() <= MAX_COLUMNS);
        let samples = groups.map(|landscape| {
            // With zeros in place, the coordinates matter.
            let weights =
                landscape.columns.iter().filter(|column| in_place && column.least_weight <= 2);
            Sample {
                fingerprint: landscape.fingerprint().wrapping_add(weights.count() as u64),
                is_capable: is_capable(&landscape, goal, &mut work, rng),
                style: Style { in_place, ..self.style },
                landscape,
            }
        });
        Chain { samples: samples.collect(), work }
    }
}
