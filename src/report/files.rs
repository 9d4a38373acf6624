//! Puts a report together, and writes its files.

use std::fs;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use petgraph::visit::EdgeRef;
use rayon::prelude::*;
use serde::Serialize;

use super::analysis::{Analysis, Partition, did_well};
use super::document::{Block, Document};
use super::{html, markdown, reproduction, sections, summary};
use crate::construct::Prover;
use crate::corpus::Results;
use crate::corpus::sources::Batch;
use crate::equiv::graph::equivalence_graph;
use crate::equiv::grouped;
use crate::error::{Context, Result};
use crate::evolve::generality::{self, SizeResult};
use crate::expr::write::dot::quote;

/// The layout of report.json; fields may be added without raising it.
const JSON_VERSION: u32 = 1;

/// What a report is about.
#[derive(Default)]
pub(crate) struct Subject {
    pub analyses: Vec<Analysis>,
    pub searches: Vec<Results>,
}

/// By experiment and run: its results at every size, if it did well enough to be tested.
pub(super) type SecondPhase = Vec<Vec<Option<Vec<SizeResult>>>>;

/// A report's files: Markdown, HTML, JSON and DOT, with plots as SVG and tables as CSV and LaTeX.
#[derive(Clone, Debug)]
pub struct Report {
    finding: String,
    files: Vec<(PathBuf, String)>,
}

impl Subject {
    /// Experiments go under their file names, so the report does not depend on where they are.
    pub(crate) fn of_results(results: Vec<Results>, prover: &Prover) -> Result<Self> {
        let (evolved, searches): (Vec<_>, Vec<_>) = results
            .into_iter()
            .filter(|results| !results.runs.is_empty())
            .partition(|results| results.experiment.settings().is_some());
        let analysis = |results: Results| {
            let batch = Batch::of_results(results.experiment.file_name(), results);
            Analysis::of(&batch, &Partition::of(&batch, None)?, prover)
        };
        Ok(Self {
            analyses: evolved.into_par_iter().map(analysis).collect::<Result<_>>()?,
            searches,
        })
    }

    /// The paper's second phase, on the runs that did well in the first.
    fn second_phase(&self) -> Result<SecondPhase> {
        let (mut places, mut constructions) = (Vec::new(), Vec::new());
        for (experiment, analysis) in self.analyses.iter().enumerate() {
            let (Some(results), Some(settings)) = (&analysis.results, analysis.settings()) else {
                continue;
            };
            for (at, (_, tree)) in results
                .runs
                .iter()
                .zip(&analysis.trees)
                .enumerate()
                .filter(|(_, (run, _))| did_well(&run.score))
            {
                places.push((experiment, at));
                constructions.push(crate::Construction::with_shape(
                    tree.simplified.expr.clone(),
                    Some(settings.encoding),
                    Some(settings.extra_vars),
                )?);
            }
        }
        let groups = grouped(&constructions);
        let tested = generality::test(
            &groups.iter().map(|group| constructions[group[0]].clone()).collect_vec(),
            6..=18,
            8,
            0,
        )?;
        let mut phase: SecondPhase =
            self.analyses.iter().map(|analysis| vec![None; analysis.trees.len()]).collect();
        for (group, sizes) in groups.iter().zip(tested) {
            group.iter().for_each(|&at| phase[places[at].0][places[at].1] = Some(sizes.clone()));
        }
        Ok(phase)
    }
}

pub(super) fn held(phase: &SecondPhase) -> Vec<usize> {
    phase
        .iter()
        .map(|runs| {
            runs.iter().flatten().filter(|sizes| sizes.iter().all(SizeResult::holds)).count()
        })
        .collect()
}

fn dot(analyses: &[&Analysis]) -> String {
    let mut text =
        "graph equivalence {\n  node [shape=circle, style=filled, colorscheme=set312];\n"
            .to_owned();
    for (index, analysis) in analyses.iter().enumerate() {
        let graph = equivalence_graph(
            &analysis.classes.iter().map(|class| &class.members[..]).collect_vec(),
        );
        text += &format!(
            "  subgraph cluster_{index} {{\n    label={};\n",
            quote(&format!("{} ({})", analysis.title, analysis.relation))
        );
        for node in graph.node_indices() {
            text += &format!(
                "    e{index}_{0} [label=\"{0}\", fillcolor={1}];\n",
                node.index(),
                graph[node] % 12 + 1
            );
        }
        graph.edge_references().for_each(|edge| {
            text += &format!(
                "    e{index}_{} -- e{index}_{};\n",
                edge.source().index(),
                edge.target().index()
            )
        });
        text += "  }\n";
    }
    text + "}\n"
}

/// One experiment a line, which keeps a large report small and its changes readable.
fn json(finding: &str, analyses: &[&Analysis], searches: &[Results]) -> Result<String> {
    fn compact(value: impl Serialize) -> Result<String> {
        serde_json::to_string(&value).at("cannot write JSON")
    }
    let search = |results: &Results| {
        compact(
            serde_json::json!({"title": results.experiment.title(), "nonlinearities": summary::nonlinearities(results)}),
        )
    };
    let (experiments, searches): (Vec<_>, Vec<_>) =
        (analyses.iter().map(compact).try_collect()?, searches.iter().map(search).try_collect()?);
    Ok(format!(
        "{{\"version\":{JSON_VERSION},\"finding\":{},\n\"experiments\":[\n{}\n],\"searches\":[\n{}\n]}}\n",
        compact(finding)?,
        experiments.join(",\n"),
        searches.join(",\n")
    ))
}

impl Report {
    /// The report on some experiments, with classes under `perm`.
    ///
    /// # Errors
    /// If a tree is past the limits of simplification.
    pub fn new(results: &[Results]) -> Result<Self> {
        Self::of("gpcons report", &Subject::of_results(results.to_vec(), &Prover::new()?)?, None)
    }

    pub(crate) fn of(
        title: &str,
        subject: &Subject,
        second_phase: Option<&[usize]>,
    ) -> Result<Self> {
        let analyses = subject.analyses.iter().collect_vec();
        let mut document = Document::default();
        let mut finding = format!(
            "{} for balanced functions, and no constructions.",
            crate::text::counted(subject.searches.len(), "direct search experiment")
        );
        if !analyses.is_empty() {
            finding = summary::finding(&analyses);
            document.runs(&analyses, second_phase);
            document.classes(&analyses);
            document.sizes(&analyses);
            document.details(&analyses);
        }
        document.searches(&subject.searches);
        Self::assemble(title, finding, document, &analyses, &subject.searches)
    }

    /// A study's report has the second phase too; the paper's has its claims.
    pub(crate) fn of_study(
        name: &str,
        is_paper: bool,
        subject: &Subject,
        prover: &Prover,
    ) -> Result<Self> {
        let phase = subject.second_phase()?;
        if !is_paper {
            return Self::of(&format!("Study: {name}"), subject, Some(&held(&phase)));
        }
        let (finding, document, examined) = reproduction::document(subject, &phase, prover)?;
        Self::assemble("The paper, reproduced", finding, document, &examined, &subject.searches)
    }

    fn assemble(
        title: &str,
        finding: String,
        mut document: Document,
        analyses: &[&Analysis],
        searches: &[Results],
    ) -> Result<Self> {
        document
            .blocks
            .splice(..0, [Block::Heading(1, title.to_owned()), Block::Lead(finding.clone())]);
        let mut files = vec![
            ("report.md".into(), markdown::render(&document.blocks)),
            ("report.html".into(), html::render(title, &document.blocks)),
            ("report.json".into(), json(&finding, analyses, searches)?),
            ("equivalence.dot".into(), dot(analyses)),
        ];
        let figures = document
            .blocks
            .iter()
            .filter_map(
                |block| if let Block::Figures(figures) = block { Some(figures) } else { None },
            )
            .flatten();
        files.extend(figures.filter_map(|figure| {
            Some((format!("plots/{}.svg", figure.file.as_ref()?).into(), figure.svg.clone() + "\n"))
        }));
        for (name, table) in &document.tables {
            files.extend([
                (format!("tables/{name}.csv").into(), table.csv()?),
                (format!("tables/{name}.tex").into(), table.latex()),
            ]);
        }
        Ok(Self { finding, files })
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
        let folder = folder.as_ref();
        let stage = |(name, content): &(PathBuf, String)| {
            let path = folder.join(name);
            let parent = path.parent().unwrap_or(folder);
            fs::create_dir_all(parent).cannot("create", parent)?;
            // Made as a plain file, so that it gets the user's usual permissions.
            let mut file = tempfile::Builder::new()
                .make_in(parent, |spare| fs::File::create_new(spare))
                .cannot("write", &path)?;
            std::io::Write::write_all(file.as_file_mut(), content.as_bytes())
                .cannot("write", &path)?;
            Ok((file.into_temp_path(), path))
        };
        for (spare, path) in self.files.iter().map(stage).collect::<Result<Vec<_>>>()? {
            spare.persist(&path).cannot("write", &path)?;
        }
        // What an earlier report had and this one lacks would pass for current.
        let plots = ["matrix", "graph", "convergence"]
            .into_iter()
            .cartesian_product(1..=sections::MAX_DETAILED)
            .map(|(plot, number)| format!("plots/{plot}-{number}.svg"));
        let tables = [
            "runs",
            "classes",
            "sizes",
            "formulas",
            "searches",
            "direct",
            "records",
            "constructed",
            "simplest",
            "examples",
        ]
        .into_iter()
        .cartesian_product(["csv", "tex"])
        .map(|(table, ending)| format!("tables/{table}.{ending}"));
        for stale in plots
            .chain(tables)
            .chain(["plots/sizes.svg".to_owned()])
            .filter(|name| self.files.iter().all(|(own, _)| own != Path::new(name)))
        {
            let _ = fs::remove_file(folder.join(stale));
        }
        Ok(())
    }
}
