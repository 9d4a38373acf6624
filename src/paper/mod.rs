//! The report of the study `paper`: each claim of the paper beside what our runs show.
//!
//! `trials` reduces the runs to plain facts, which `outcomes` keeps in two small files. A file for
//! each part of the paper judges its claims on those, by the rules in `claim` and `comparison`.
//! Every verdict is computed, so a smaller study leaves more of them undecided.

mod claim;
mod comparison;
mod direct;
mod examined;
mod examples;
mod first_phase;
mod grid;
mod layout;
mod misprints;
mod outcomes;
mod printed;
mod second_phase;
#[cfg(test)]
mod tests;
mod trials;
mod verdicts;

pub(crate) use claim::Claim;
pub(crate) use layout::report;
pub(crate) use verdicts::judged_again;
