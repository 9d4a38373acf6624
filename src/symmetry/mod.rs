//! The search for good functions among those that have a symmetry.
//!
//! There are far too many functions to try. But a *group* of symmetries splits the inputs into a
//! few dozen *orbits*, and a function that the group fixes is just one sign for each orbit. Among
//! so few choices a local search finds the best in milliseconds, and for some groups that best is a
//! record.
//!
//! | File | Job |
//! |---|---|
//! | `map`, `spec` | One symmetry, and how users write it |
//! | `orbits`, `landscape` | A group's orbits, and what each adds to each Walsh value |
//! | `goal`, `aim` | What a search is after, and the cost that it steers by |
//! | `block`, `walsh_block`, `shift_block`, `tabu` | The local search, where the time goes |
//! | `sampler`, `normaliser`, `permutations`, `source` | Random groups |
//! | `candidate`, `attempt` | The tests of a function, and a stretch of any search |
//! | `search` | A run's budget, and its best function |
//! | `in_group`, `groups`, `survey` | The steps of one group, and which group gets them |

mod aim;
mod attempt;
mod block;
mod candidate;
mod goal;
mod groups;
mod immunity;
mod in_group;
mod landscape;
mod map;
mod normaliser;
mod orbits;
mod permutations;
mod sampler;
mod search;
mod shift_block;
mod source;
mod spec;
mod survey;
mod tabu;
mod walsh_block;

pub(crate) use aim::Style;
pub(crate) use attempt::{Attempt, Walker};
pub(crate) use candidate::{Candidate, Origin};
pub(crate) use goal::Goal;
pub(crate) use groups::GivenGroup;
pub use immunity::Immunity;
pub(crate) use landscape::MAX_ORBITS;
pub(crate) use map::{MAX_VARS, Symmetry};
pub(crate) use orbits::Orbits;
pub(crate) use search::{Search, Task};
pub(crate) use spec::generators;
pub(crate) use survey::Survey;

#[cfg(test)]
pub(crate) mod tests;
