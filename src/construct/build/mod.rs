//! The best balanced function of a size that gpcons can make.
//!
//! `plan` chains known constructions from one variable up. For odd sizes from 11, `flats` starts
//! instead from a function that a search finds; it also gives resilient ones. `records` has
//! more nonlinear ones from 13 variables, of a lower degree. `immune` gives
//! those of optimal algebraic immunity. `families` has the usual functions of the literature.

mod built;
mod families;
mod flats;
mod immune;
mod in_group;
mod plan;
mod records;
mod stages;

pub use built::{BuildOptions, Built, build};
pub use families::Family;
pub(crate) use in_group::{PATTERSON_WIEDEMANN_VARS, patterson_wiedemann};
pub(crate) use plan::{CONCATENATION, best_balanced, most_nonlinear};
