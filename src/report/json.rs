//! report.json, with one experiment a line, which keeps a large report small and its changes
//! readable.

use itertools::Itertools;
use serde::Serialize;

use super::analysis::Analysis;
use super::subject::Subject;
use super::{comparisons, searches};
use crate::error::{Result, to_json};
use crate::find::Finding;

/// The layout; fields may be added without raising it.
const VERSION: u32 = 1;

#[derive(Serialize)]
struct SearchSummary {
    title: String,
    nonlinearities: Vec<usize>,
    fitnesses: Vec<f64>,
}

#[derive(Serialize)]
struct FindSummary<'a> {
    title: String,
    runs: &'a [Finding],
}

fn lines(items: impl Iterator<Item = impl Serialize>) -> Result<String> {
    items.map(|item| to_json(&item)).process_results(|mut lines| lines.join(",\n"))
}

/// `claims` are those of the paper, in the report that reproduces it.
pub(super) fn render(
    finding: &str,
    claims: &[impl Serialize],
    analyses: &[&Analysis],
    subject: &Subject,
) -> Result<String> {
    let searches = subject.searches.iter().map(|results| SearchSummary {
        title: results.experiment.title(),
        nonlinearities: searches::nonlinearities(results),
        fitnesses: results.runs.iter().map(|run| run.fitness).collect(),
    });
    let mut text = format!("{{\"version\":{VERSION},\"finding\":{},\n", to_json(&finding)?);
    if !claims.is_empty() {
        text += &format!("\"claims\":[\n{}\n],", lines(claims.iter())?);
    }
    text += &format!("\"experiments\":[\n{}\n],", lines(analyses.iter())?);
    text += &format!("\"searches\":[\n{}\n]", lines(searches)?);
    let pairs = comparisons::all(&subject.searches)?;
    if !pairs.is_empty() {
        text += &format!(",\"comparisons\":[\n{}\n]", lines(pairs.iter())?);
    }
    if !subject.findings.is_empty() {
        let finds = subject
            .findings
            .iter()
            .map(|each| FindSummary { title: each.finder.title(), runs: &each.runs });
        text += &format!(",\"finds\":[\n{}\n]", lines(finds)?);
    }
    if !subject.functions.is_empty() {
        let summaries = subject.functions.iter().map(|sorted| sorted.summary());
        let summaries = summaries.collect::<Result<Vec<_>>>()?.into_iter();
        text += &format!(",\"functions\":[\n{}\n]", lines(summaries)?);
    }
    if !subject.sbox_classes.is_empty() {
        let summaries = subject.sbox_classes.iter().map(|sorted| sorted.summary());
        let summaries = summaries.collect::<Result<Vec<_>>>()?.into_iter();
        text += &format!(",\"sbox_classes\":[\n{}\n]", lines(summaries)?);
    }
    if !subject.sboxes.is_empty() {
        text += &format!(",\"sboxes\":[\n{}\n]", lines(subject.sboxes.iter())?);
    }
    Ok(text + "}\n")
}
