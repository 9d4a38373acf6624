//! Takes from a function the part that is plain: variables in which it is linear, and products of
//! two variables that occur nowhere else. What is left is its *core*.
//!
//! All this shows in the *derivatives* `f(x) + f(x + u)`: those directions `u` whose derivative is
//! affine. The core's class does not depend on any choice made here.

use itertools::Itertools;
use num_bigint::BigUint;

use crate::boolean::TruthTable;
use crate::boolean::linear::{Span, Traced, null_space, parity, relations};

/// Which changes do not count.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    /// `f(Ax + b) + c.x + d`.
    Extended,
    /// `f(Ax + b) + d`.
    Affine,
}

/// A direction whose derivative is affine.
#[derive(Clone, Copy)]
struct Direction {
    vector: usize,
    /// The mask of that derivative.
    slope: usize,
}

impl Direction {
    fn add_if(&mut self, condition: bool, other: Self) {
        if condition {
            self.vector ^= other.vector;
            self.slope ^= other.slope;
        }
    }
}

/// A basis of the inputs, in three parts.
pub(super) struct Split {
    pub core: Vec<usize>,
    /// The two directions of each product, one after the other.
    pub pairs: Vec<usize>,
    /// The directions in which the function is linear; under [`Scope::Affine`], constant.
    pub linear: Vec<usize>,
    /// The further directions with an affine derivative, which stay in the core.
    tied: usize,
}

fn derivative(f: &TruthTable, var: usize) -> TruthTable {
    f ^ &f.flipped(var)
}

/// A basis of the directions with an affine derivative. Each is a linear structure of all the
/// derivatives along the variables, and so is orthogonal to the differences within their spectra.
fn affine_directions(f: &TruthTable) -> Vec<Direction> {
    let vars = f.vars();
    let mut differences = Span::default();
    for var in 0..vars {
        let spectrum = derivative(f, var).walsh_spectrum();
        let mut support = spectrum.iter().positions(|&value| value != 0);
        let first = support.next().unwrap_or(0);
        if support.any(|mask| differences.add(mask ^ first) && differences.rank() == vars) {
            return Vec::new();
        }
    }
    let directions =
        null_space(&differences.basis().copied().collect_vec(), vars).into_iter().map(|vector| {
            let at_zero = f.get(0) ^ f.get(vector);
            let slope = (0..vars).map(|var| {
                usize::from(at_zero ^ f.get(1 << var) ^ f.get(vector ^ 1 << var)) << var
            });
            Direction { vector, slope: slope.sum() }
        });
    directions.collect()
}

/// Takes out two directions that form a product, and makes the others independent of those.
fn take_pair(directions: &mut Vec<Direction>) -> Option<[Direction; 2]> {
    let mut pairs = (0..directions.len()).array_combinations();
    let [first, second] =
        pairs.find(|&[a, b]| parity(directions[a].slope & directions[b].vector))?;
    let [v, u] = [directions.remove(second), directions.remove(first)];
    for other in directions {
        let [meets_u, meets_v] = [u, v].map(|taken| parity(other.slope & taken.vector));
        other.add_if(meets_v, u);
        other.add_if(meets_u, v);
    }
    Some([u, v])
}

/// A basis of the sums of these directions whose derivative is constant.
fn with_no_slope(directions: &[Direction]) -> Vec<usize> {
    relations(directions.iter().map(|each| Traced { image: each.slope, origin: each.vector }))
}

/// Of directions in which `f` is linear, a basis of those in which it is constant.
fn constant_among(linear: Vec<usize>, f: &TruthTable) -> Vec<usize> {
    let slope = |vector| usize::from(f.get(vector) != f.get(0));
    relations(linear.into_iter().map(|origin| Traced { image: slope(origin), origin }))
}

fn product_of(factors: impl Iterator<Item = u64>) -> BigUint {
    factors.map(BigUint::from).product()
}

impl Split {
    pub(super) fn of(f: &TruthTable, scope: Scope) -> Self {
        let mut directions = affine_directions(f);
        let mut pairs = Vec::new();
        if scope == Scope::Extended {
            pairs.extend(std::iter::from_fn(|| take_pair(&mut directions)).flatten());
        }
        let mut linear = with_no_slope(&directions);
        if scope == Scope::Affine {
            linear = constant_among(linear, f);
        }
        let mut taken = Span::default();
        linear.iter().for_each(|&vector| _ = taken.add(vector));
        let mut core = null_space(&pairs.iter().map(|pair| pair.slope).collect_vec(), f.vars());
        core.retain(|&vector| taken.add(vector));
        Self {
            core,
            tied: directions.len() - linear.len(),
            pairs: pairs.iter().map(|pair| pair.vector).collect(),
            linear,
        }
    }

    pub(super) fn products(&self) -> usize {
        self.pairs.len() / 2
    }

    /// How many times as many automorphisms the function has as its core: those of the products,
    /// those of the linear part, and the ways to add the other variables to either.
    pub(super) fn automorphism_factor(&self) -> BigUint {
        let products = self.products();
        let linear = self.linear.len();
        let others = self.core.len() + self.pairs.len();
        let symplectic = product_of((1..=products).map(|size| (1 << (2 * size)) - 1));
        let invertible = product_of((0..linear).map(|rank| (1 << linear) - (1 << rank)));
        (symplectic * invertible)
            << (products * (products + 2 + 2 * self.tied) + linear * (others + 1))
    }
}
