//! `find`: the search for a function that meets a user's criteria.
//!
//! | File | Job |
//! |---|---|
//! | `options`, `criteria` | What the user asks for, as a goal and perhaps an objective |
//! | `bounds` | What rules some goals out |
//! | `routes` | The ways to search, and each one's share of the budget |
//! | `starts`, `flips`, `gradient` | Changing single values of a good function |
//! | `slices` | A search of its own for each slice |
//! | `watcher` | Progress |
//! | `finder`, `measuring`, `finding` | The public face, and a run's result |
//!
//! The first way of all, the survey of groups, is in `symmetry`.

mod bounds;
mod criteria;
mod finder;
mod finding;
mod flips;
mod gradient;
mod measuring;
mod options;
mod routes;
mod slices;
mod starts;
mod watcher;

pub use finder::Finder;
pub use finding::{Finding, TriedGroup};
pub use options::FindOptions;
pub(crate) use watcher::{Glimpse, Unfinished};

#[cfg(test)]
mod tests;
