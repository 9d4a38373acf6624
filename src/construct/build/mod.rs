//! The best balanced function of a size that gpcons can make.
//!
//! `plan` chains known constructions from one variable up. For odd sizes from 11, `flats` starts
//! instead from a function that a search finds; it also gives the resilient ones. `immune` gives
//! those of optimal algebraic immunity. `families` has the usual functions of the literature.

mod built;
mod families;
mod flats;
mod immune;
mod plan;
mod stages;

pub use built::{BuildOptions, Built, build};
pub use families::Family;
pub(crate) use plan::{CONCATENATION, best_balanced};
