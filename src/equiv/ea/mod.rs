//! Extended affine (EA) equivalence of whole functions: `g(x) = f(Ax + b) + c.x + d`.
//!
//! The pairs `(x, f(x))` are the function's *graph*. With a constant 1 as a further coordinate,
//! they are vectors of `n + 2` bits, and an EA map is just a matrix that carries one graph to the
//! other. So a canonical form is a matter of choosing a basis by nothing but what the graph looks
//! like.
//!
//! The method is that of graph canonisers such as nauty. Vectors get *colours*, which are refined
//! until they tell a basis apart. Where they cannot, the search singles out each vector of one
//! colour in turn, and keeps the least outcome. Hashes only steer this: forms are compared as whole
//! tables.
//!
//! | File | Job |
//! |---|---|
//! | `split` | Takes off linear variables and products, which the search would be slow on |
//! | `colouring`, `transform`, `derivatives` | Colours, and their refinement |
//! | `search`, `automorphism` | The search, and the symmetries that prune it |
//! | `leaf`, `shears` | From final colours to a basis |
//! | `form`, `pair`, `classes` | One function, two, and many |

mod automorphism;
mod classes;
mod colouring;
mod derivatives;
mod form;
mod leaf;
mod pair;
mod search;
mod shears;
mod split;
mod transform;

pub(crate) use classes::{Class, Classes};
pub(super) use colouring::mixed;
pub(super) use form::WORK_PER_EFFORT;
pub use form::{EaForm, EaOptions};
pub(crate) use form::{MAX_VARS, Rules};
pub(crate) use pair::Invariants;
pub use pair::{EaComparison, EaMap};
pub(crate) use split::Scope;
pub(super) use transform::of_colours as transform_colours;

#[cfg(test)]
mod tests;
