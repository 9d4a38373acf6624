//! Finishes by linear algebra where colours never would.
//!
//! In a function such as `x.p(y) + g(y)`, colours soon fix `y` and the directions of `x`. What is
//! left are the *shears* `x -> x + Ly + a`. They change `g` linearly, so Gaussian elimination picks
//! one at once, where the search would try thousands.
//!
//! Let K be the common kernel of the linear functions that have a unique colour. A basis of the
//! space consists of uniquely coloured vectors, first those of K, and then of *lifts*, which the
//! colours fix only up to K. A shear adds vectors of K to the lifts.

use itertools::Itertools;

use super::automorphism::Automorphism;
use super::colouring::Coloured;
use super::leaf::first_basis;
use super::split::Scope;
use crate::boolean::TruthTable;
use crate::boolean::linear::{self, Columns, Invertible, Span, null_space, parity};

/// The bit of an equation that holds its right side; at most 100 unknowns lie below it.
const RIGHT_SIDE: u128 = 1 << 127;

/// The points that the chosen shear gives, and a basis of the shears that are automorphisms.
pub(super) struct Solved {
    pub points: Vec<usize>,
    pub automorphisms: Vec<Automorphism>,
}

struct Basis {
    vectors: Columns,
    /// The dimension of K.
    kernel: usize,
    /// The position of the first lift.
    lifts: usize,
}

fn by_colour(mut coloured: Vec<Coloured>) -> impl Iterator<Item = usize> + Clone {
    coloured.sort_unstable();
    coloured.into_iter().map(|each| each.vector())
}

/// For each of these independent linear functions, a vector on which it alone is 1.
fn dual_vectors(functions: &[usize], size: usize) -> Option<Vec<usize>> {
    let rows = Invertible::among(functions.iter().copied().chain(linear::identity(size)), size)?;
    Some(rows.transposed().inverse[..functions.len()].to_vec())
}

impl Basis {
    fn of(
        vars: usize,
        scope: Scope,
        vectors: Vec<Coloured>,
        functions: Vec<Coloured>,
    ) -> Option<Self> {
        let size = vars + 2;
        let mut span = Span::default();
        let functions = by_colour(functions).filter(|&function| span.add(function)).collect_vec();
        let kernel = size - functions.len();
        // A shear must keep `t`; and `y` too, unless it may add a linear function.
        let free_bits = vars + usize::from(scope == Scope::Extended);
        if null_space(&functions, size).iter().any(|vector| vector >> free_bits != 0) {
            return None;
        }
        let unique = by_colour(vectors);
        let in_kernel = unique
            .clone()
            .filter(|vector| functions.iter().all(|function| !parity(function & vector)));
        let mut span = Span::default();
        let mut vectors: Columns = in_kernel.filter(|&vector| span.add(vector)).collect();
        if vectors.len() < kernel {
            return None;
        }
        vectors.extend(unique.filter(|&vector| span.add(vector)));
        let lifts = vectors.len();
        vectors
            .extend(dual_vectors(&functions, size)?.into_iter().filter(|&vector| span.add(vector)));
        Some(Self { vectors, kernel, lifts })
    }

    fn unknowns(&self) -> usize {
        (self.vectors.len() - self.lifts) * self.kernel
    }

    /// Bit `j * kernel + i` of the shear adds vector `i` of K to lift `j`.
    fn sheared(&self, shear: u128) -> Columns {
        let mut vectors = self.vectors.clone();
        for (lift, vector) in vectors[self.lifts..].iter_mut().enumerate() {
            *vector ^= linear::apply(
                &self.vectors[..self.kernel],
                (shear >> (lift * self.kernel)) as usize,
            );
        }
        vectors
    }
}

/// Whether a vector with `t = 1` is off the graph.
fn is_off(f: &TruthTable, vector: usize) -> bool {
    f.get(vector & (f.rows() - 1)) != (vector & f.rows() != 0)
}

/// The mask of `is_off` on the coset of K at `corner`; `None` if it is not affine there.
fn slope(f: &TruthTable, kernel: &[usize], corner: usize) -> Option<usize> {
    let at_corner = is_off(f, corner);
    let slope = kernel
        .iter()
        .rev()
        .fold(0, |slope, step| slope << 1 | usize::from(is_off(f, corner ^ step) != at_corner));
    let mut vector = corner;
    let mut expected = at_corner;
    // A Gray code goes through the coset with one change at a time.
    for changed in (1..1usize << kernel.len()).map(|count| count.trailing_zeros() as usize) {
        vector ^= kernel[changed];
        expected ^= slope >> changed & 1 == 1;
        if is_off(f, vector) != expected {
            return None;
        }
    }
    Some(slope)
}

/// Asks, coset by coset, that the sheared corner lie on the graph.
fn equations(f: &TruthTable, basis: &Basis) -> Option<Span<u128>> {
    let (kernel, outside) = basis.vectors.split_at(basis.kernel);
    let fixed = basis.lifts - basis.kernel;
    let mut equations = Span::default();
    for coset in 1usize << fixed..1 << outside.len() {
        let corner = linear::apply(outside, coset);
        if corner >= 2 * f.rows() {
            let slope = slope(f, kernel, corner)? as u128;
            let left: u128 = crate::boolean::bits((coset >> fixed) as u64)
                .map(|lift| slope << (lift * basis.kernel))
                .sum();
            let rest = equations.reduced(left | if is_off(f, corner) { RIGHT_SIDE } else { 0 });
            // Where the earlier cosets have settled a corner, it stays as they leave it.
            if rest != RIGHT_SIDE {
                equations.add(rest);
            }
        }
    }
    Some(equations)
}

/// `vectors` and `functions` are all that have a unique colour. `None` if more than shears is left.
pub(super) fn solve(
    f: &TruthTable,
    scope: Scope,
    vectors: Vec<Coloured>,
    functions: Vec<Coloured>,
) -> Option<Solved> {
    let basis = Basis::of(f.vars(), scope, vectors, functions)?;
    let equations = equations(f, &basis)?;
    // With that bit as a further unknown that is 1, the right sides count.
    let chosen = basis.sheared(equations.solution(RIGHT_SIDE) & !RIGHT_SIDE);
    let free = (0..basis.unknowns()).filter(|unknown| !equations.leads().contains(unknown));
    let automorphisms = free.map(|free| {
        Automorphism::between(&basis.vectors, &basis.sheared(equations.solution(1 << free)))
    });
    let in_order = (0..4 * f.rows()).map(|coordinates| linear::apply(&chosen, coordinates));
    let points = in_order.filter(|&vector| vector >= 2 * f.rows() && !is_off(f, vector));
    Some(Solved {
        points: first_basis(f.vars(), points)?,
        automorphisms: automorphisms.collect::<Option<_>>()?,
    })
}
