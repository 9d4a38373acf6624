//! Equivalence of S-boxes.
//!
//! An S-box's *graph* is its *points* `x + (S(x) << n)`. Two S-boxes are equivalent if an
//! invertible affine map carries one graph onto the other. Under `ccz` any such map will do. Under
//! `ea` it must keep the subspace of the outputs, and under `affine` that of the inputs too.
//!
//! As for functions, a canonical form comes from choosing a basis by nothing but what the graph
//! looks like. But only the graph's few points have colours that last, and only they are singled
//! out.
//!
//! | File | Job |
//! |---|---|
//! | `graph` | The points, and their coordinates in a chosen basis |
//! | `refinement` | Colours for the points |
//! | `search` | The search for the least form, and the automorphisms that it meets |
//! | `map`, `invariants` | The grounds for "equivalent" and for "different" |
//! | `classes` | One S-box, two, and many |

mod classes;
mod graph;
mod invariants;
mod map;
mod refinement;
mod search;

pub(crate) use classes::Classes;
pub use classes::{SBoxComparison, SBoxOptions};
pub use map::SBoxMap;

#[cfg(test)]
mod tests;
