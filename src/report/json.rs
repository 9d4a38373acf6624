//! report.json, with one experiment a line, which keeps a large report small and its changes
//! readable.

use itertools::Itertools;
use serde::Serialize;

use super::analysis::Analysis;
use super::summary;
use crate::corpus::Results;
use crate::error::{Result, to_json};

/// The layout; fields may be added without raising it.
const VERSION: u32 = 1;

#[derive(Serialize)]
struct Search {
    title: String,
    nonlinearities: Vec<usize>,
}

fn lines(items: impl Iterator<Item = impl Serialize>) -> Result<String> {
    items.map(|item| to_json(&item)).process_results(|mut lines| lines.join(",\n"))
}

pub(super) fn render(
    finding: &str,
    analyses: &[&Analysis],
    searches: &[Results],
) -> Result<String> {
    let searches = searches.iter().map(|results| Search {
        title: results.experiment.title(),
        nonlinearities: summary::nonlinearities(results),
    });
    Ok(format!(
        "{{\"version\":{VERSION},\"finding\":{},\n\"experiments\":[\n{}\n\
         ],\"searches\":[\n{}\n]}}\n",
        to_json(&finding)?,
        lines(analyses.iter())?,
        lines(searches)?
    ))
}
