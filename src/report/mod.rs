//! Reports: what is found out about experiments, and its forms as Markdown, HTML, JSON and plots.
//!
//! A report is made in three steps. `partition` and `analysis` compute plain values. `sections`
//! lays those out as a `Document`, which knows nothing of formats. One file for each format then
//! renders it, and escapes whatever text it holds.

pub(crate) mod analysis;
mod assembly;
pub(crate) mod document;
mod dot;
pub(crate) mod draws;
pub(crate) mod examined;
pub(crate) mod files;
mod finds;
pub(crate) mod functions;
mod html;
mod json;
mod latex;
mod markdown;
pub(crate) mod partition;
pub(crate) mod plots;
pub(crate) mod pool;
pub(crate) mod sbox_classes;
pub(crate) mod sboxes;
pub(crate) mod sections;
pub(crate) mod statistics;
pub(crate) mod subject;
pub(crate) mod summary;
mod tables;

pub use assembly::Report;
pub(crate) use document::{Cell, Table};
pub(crate) use subject::Subject;
pub(crate) use tables::TableFormat;
pub(crate) mod comparisons;
mod ranks;
pub(crate) mod scored;
pub(crate) mod searches;
