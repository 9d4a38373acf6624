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
//! | `tabu` | The local search; this is where the time goes |
//! | `sampler`, `normaliser`, `permutations` | Random groups |
//! | `options`, `goal` | What the user asks for, and the bounds that rule some of that out |
//! | `attempt`, `search`, `survey` | A stretch of search, a run's budget, and who gets it |
//! | `finder` | The public face |

mod attempt;
mod finder;
mod goal;
mod landscape;
mod map;
mod normaliser;
mod options;
mod orbits;
mod permutations;
mod sampler;
mod search;
mod spec;
mod survey;
mod tabu;

pub use finder::{Finder, Finding, TriedGroup};
pub use options::{FindOptions, Immunity};
pub(crate) use search::Glimpse;

#[cfg(test)]
mod tests;
