//! Puts a report together.

use std::path::Path;

use itertools::Itertools;
use serde::Serialize;

use super::analysis::Analysis;
use super::document::{Block, Document, NamedTable};
use super::files::{self, File};
use super::subject::{Subject, held};
use super::{
    dot, finds, functions, html, json, latex, markdown, sbox_classes, sboxes, searches, sections,
    summary,
};
use crate::construct::Prover;
use crate::corpus::{Findings, Results};
use crate::error::Result;

/// A report's files: Markdown, HTML, JSON and DOT, with plots as SVG and tables as CSV and LaTeX.
#[derive(Clone, Debug)]
pub struct Report {
    finding: String,
    files: Vec<File>,
}

impl Report {
    /// The report on some experiments, with classes under `perm`.
    ///
    /// # Errors
    /// If a tree is past the limits of simplification.
    pub fn new(results: &[Results]) -> Result<Self> {
        Self::of(&Subject::of_results(results.to_vec(), &Prover::new()?)?)
    }

    /// The report on some searches for a function.
    ///
    /// # Errors
    /// Only if gpcons fails one of its own checks.
    pub fn of_findings(findings: &[Findings]) -> Result<Self> {
        Self::of(&Subject { findings: findings.to_vec(), ..Subject::default() })
    }

    /// The report on experiments of both kinds, with the constructions that this prover knows.
    ///
    /// # Errors
    /// As for [`Report::new`].
    pub fn of_all(results: &[Results], findings: &[Findings], prover: &Prover) -> Result<Self> {
        let findings = findings.to_vec();
        Self::of(&Subject { findings, ..Subject::of_results(results.to_vec(), prover)? })
    }

    pub(crate) fn of(subject: &Subject) -> Result<Self> {
        Self::titled("gpcons report", subject, None)
    }

    /// `second_phase` has, for each experiment, how many runs hold at every size.
    fn titled(title: &str, subject: &Subject, second_phase: Option<&[usize]>) -> Result<Self> {
        let analyses = subject.analyses.iter().collect_vec();
        let mut document = Document::default();
        let mut sentences = Vec::new();
        let others = [
            finds::finding(&subject.findings),
            functions::finding(&subject.functions),
            sbox_classes::finding(&subject.sbox_classes),
            sboxes::finding(&subject.sboxes),
        ];
        let others = others.into_iter().flatten().collect_vec();
        if analyses.is_empty() && (others.is_empty() || !subject.searches.is_empty()) {
            sentences.push(searches::finding(&subject.searches)?);
        } else if !analyses.is_empty() {
            document.paragraph(sections::TERMS);
            document.draws(&analyses);
            document.runs(&analyses, second_phase);
            document.classes(&analyses);
            document.sizes(&analyses);
            document.details(&analyses);
            sentences.push(summary::finding(&analyses));
        }
        sentences.extend(others);
        document.searches(&subject.searches)?;
        document.finds(&subject.findings);
        document.function_classes(&subject.functions);
        document.sbox_classes(&subject.sbox_classes)?;
        document.sboxes(&subject.sboxes)?;
        Self::assemble(title, sentences.join(" "), document, &[(); 0], &analyses, subject)
    }

    /// A study's report has the second phase too.
    pub(crate) fn of_study(name: &str, subject: &Subject) -> Result<Self> {
        Self::titled(&format!("Study: {name}"), subject, Some(&held(&subject.second_phase()?)))
    }

    /// `claims` and `analyses` are those for report.json.
    pub(crate) fn assemble(
        title: &str,
        finding: String,
        mut document: Document,
        claims: &[impl Serialize],
        analyses: &[&Analysis],
        subject: &Subject,
    ) -> Result<Self> {
        document
            .blocks
            .splice(..0, [Block::Heading(1, title.to_owned()), Block::Lead(finding.clone())]);
        let mut files = vec![
            File::new("report.md", markdown::render(&document.blocks)),
            File::new("report.html", html::render(title, &document.blocks)),
            File::new("report.json", json::render(&finding, claims, analyses, subject)?),
            File::new("equivalence.dot", dot::render(analyses, subject)),
        ];
        for figure in document.figures() {
            let name = figure.file.as_ref().map(|name| format!("plots/{name}.svg"));
            files.extend(name.map(|name| File::new(name, figure.svg.clone() + "\n")));
        }
        for NamedTable { name, table } in &document.tables {
            files.push(File::new(format!("tables/{name}.csv"), table.csv()?));
            files.push(File::new(format!("tables/{name}.tex"), latex::render(table)));
        }
        Ok(Self { finding, files })
    }

    /// With further files, by their names in its folder.
    pub(crate) fn with_files(mut self, files: impl IntoIterator<Item = File>) -> Self {
        self.files.extend(files);
        self
    }

    /// What the report found, in a sentence.
    pub fn finding(&self) -> &str {
        &self.finding
    }

    /// Writes the files into `folder`, in place of any earlier report's.
    ///
    /// # Errors
    /// If a file cannot be written; the earlier report is then still whole.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        files::write(&self.files, folder.as_ref())
    }
}
