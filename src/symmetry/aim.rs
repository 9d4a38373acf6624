//! From a goal to the cost that the tabu search steers by.

use super::goal::Goal;

/// Which Walsh values a result must have as 0.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Zeros {
    None,
    /// At least one, wherever it is.
    Any,
    /// Those at all masks whose number of ones is from the first of these to the second.
    AtWeights([u32; 2]),
}

/// The choices that the goal leaves open.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    /// Whether the zeros must be where the goal needs them. If not, they are moved there
    /// afterwards.
    pub in_place: bool,
    /// How much the Walsh values count in the cost.
    pub walsh_weight: i32,
    /// The same for the autocorrelation.
    pub shift_weight: i32,
}

/// What the autocorrelation must be like. Its values are multiples of 4, and are held as quarters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shifts {
    /// The magnitude from which a value costs.
    pub threshold: u16,
    /// The largest that a hit may have.
    pub limit: u16,
    /// The values must be 0 at the shifts with up to so many ones.
    pub zeros: u32,
    pub weight: i32,
}

/// What the search steers by. Walsh values are held as halves, but whole on a slice, where they can
/// be odd.
#[derive(Clone, Copy, Debug)]
pub(super) struct Aim {
    /// The magnitude from which a Walsh value costs.
    pub threshold: u16,
    /// The largest that a hit may have.
    pub limit: u16,
    pub weight: i32,
    pub zeros: Zeros,
    /// With it, the columns are how far the Walsh values are from those of a self-dual function.
    pub duality: Option<i32>,
    pub shifts: Option<Shifts>,
    /// The fewest steps for which a changed orbit is left alone, and the most.
    pub tenure: [usize; 2],
}

impl Style {
    /// The Walsh values alone.
    pub(crate) const PLAIN: Self = Self { in_place: false, walsh_weight: 1, shift_weight: 0 };
    /// The autocorrelation alone.
    pub(crate) const SHIFTS: Self = Self { walsh_weight: 0, shift_weight: 1, ..Self::PLAIN };
    pub(crate) const BOTH: Self = Self { walsh_weight: 4, ..Self::SHIFTS };
}

fn shifts(goal: &Goal, weight: i32) -> Shifts {
    let limit = goal.indicator.map_or(u16::MAX, |most| (most / 4).clamp(0, 1 << 14) as u16);
    // A loose limit would leave nothing to steer by.
    let tight = limit.min((1usize << goal.vars).isqrt() as u16 / 3);
    let threshold = if goal.indicator.is_some() { 2 * tight / 3 } else { u16::MAX };
    Shifts { threshold, limit, zeros: goal.propagation as u32, weight }
}

impl Aim {
    pub(super) fn at(goal: &Goal, style: Style) -> Self {
        let zeros = match (goal.resiliency, goal.correlation_immunity as u32) {
            (None, 0) => Zeros::None,
            (None, order) => Zeros::AtWeights([1, order]),
            (Some(resiliency), _) if style.in_place => Zeros::AtWeights([0, resiliency as u32]),
            (Some(_), _) => Zeros::Any,
        };
        let unit = if goal.slice.is_some() { 1 } else { 2 };
        let aim = Self {
            // The values of a bent function, which are as even as any can be.
            threshold: (goal.points().isqrt() / unit) as u16,
            limit: (goal.peak() / unit) as u16,
            weight: style.walsh_weight,
            zeros,
            duality: goal.duality,
            shifts: (style.shift_weight > 0).then(|| shifts(goal, style.shift_weight)),
            tenure: [3, 12],
        };
        let order = goal.resiliency.unwrap_or(goal.correlation_immunity);
        if goal.duality.is_some() {
            Self { threshold: 0, limit: 0, ..aim }
        } else if order > 0 {
            // Many values are 0, so the others must come close to the peak.
            let peak = goal.peak().min((4 << order).max(2 * goal.points().isqrt()));
            Self { threshold: (peak.saturating_sub(8) / 2) as u16, tenure: [2, 8], ..aim }
        } else {
            aim
        }
    }
}
