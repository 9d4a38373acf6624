//! The properties of release 2 as one struct. New ones get no field here.

use serde::Serialize;

use super::function::Measured;
use super::function::spectrum::histogram;
use crate::boolean::{TruthTable, records};

/// The usual properties of a function. [`TruthTable::measure`] gives these and all others, each
/// alone.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Properties {
    /// The number of inputs on which the function is 1.
    pub weight: usize,
    /// Whether that is half of all inputs.
    pub balanced: bool,
    /// The distance to the nearest affine function.
    pub nonlinearity: usize,
    /// The best published nonlinearity of a balanced function of this size.
    pub best_known: Option<usize>,
    /// The best that gpcons itself builds for a balanced function of this size.
    pub gpcons_best: Option<usize>,
    /// The bound on the nonlinearity of any function of this size; for an odd size, Hou's.
    pub upper_bound: usize,
    /// The bound on the nonlinearity of a balanced function of this size.
    pub balanced_upper_bound: usize,
    /// The algebraic degree; 0 for both constants.
    pub degree: usize,
    /// Whether all Walsh values have one magnitude.
    pub bent: bool,
    /// Whether all nonzero Walsh values have one magnitude.
    pub plateaued: bool,
    /// The largest `m` with `W(a) = 0` for every `a` of weight 1 to `m`.
    pub correlation_immunity: usize,
    /// The correlation immunity of a balanced function, and -1 for any other.
    pub resiliency: i32,
    /// The least degree of a nonzero annihilator of `f` or `f + 1`: up to 16 variables, and above
    /// that if it is low.
    pub algebraic_immunity: Option<usize>,
    /// The largest magnitude of the autocorrelation at a nonzero shift.
    pub absolute_indicator: u64,
    /// The sum of the squared autocorrelation over all shifts, zero included.
    pub sum_of_squares_indicator: u128,
    /// A basis of the shifts `a` for which `f(x) + f(x + a)` is constant.
    pub linear_structures: Vec<usize>,
    /// Each Walsh value with the number of times that it occurs, ascending.
    pub walsh_histogram: Vec<(i32, usize)>,
}

impl TruthTable {
    /// Computes all the usual properties at once.
    pub fn properties(&self) -> Properties {
        let vars = self.vars();
        let f = Measured::new(self.clone());
        Properties {
            weight: self.weight(),
            balanced: self.is_balanced(),
            nonlinearity: f.nonlinearity(),
            best_known: records::best_known_balanced(vars),
            gpcons_best: records::gpcons_best(vars),
            upper_bound: records::hou_bound(vars),
            balanced_upper_bound: records::balanced_upper_bound(vars),
            degree: f.degree(),
            bent: f.is_bent(),
            plateaued: f.is_plateaued(),
            correlation_immunity: f.correlation_immunity(),
            resiliency: f.resiliency(),
            algebraic_immunity: f.algebraic_immunity(),
            absolute_indicator: f.absolute_indicator() as u64,
            sum_of_squares_indicator: f.sum_of_squares_indicator(),
            linear_structures: f.linear_structures().collect(),
            walsh_histogram: histogram(f.spectrum()),
        }
    }
}
