//! Reports: what is found out about experiments, and its forms as Markdown, HTML, JSON and plots.

pub(crate) mod analysis;
mod document;
mod files;
mod html;
mod markdown;
mod paper;
mod plots;
mod reproduction;
mod sections;
mod statistics;
pub(crate) mod summary;
mod tables;

pub(crate) use document::{Cell, Table};
pub use files::Report;
pub(crate) use files::Subject;
