//! `gpcons equiv`.

use std::cmp::Reverse;
use std::path::PathBuf;

use itertools::Itertools;
use serde::Serialize;

use super::common::Answer;
use super::console::{Console, note, unless_closed};
use super::equiv_functions;
use super::inputs::{Catalogues, Inputs, Sorted};
use super::saving::write_report;
use crate::construct::Prover;
use crate::corpus::Batch;
use crate::corpus::load::Collection;
use crate::equiv::ea::{self, EaOptions};
use crate::equiv::seedless;
use crate::equiv::{Comparison, Relation, Transformation, compare_functions};
use crate::error::{Context, Result};
use crate::expr::{Expr, Function, Terminal, Tree};
use crate::report::analysis::Analysis;
use crate::report::partition::{Count, Partition};
use crate::report::{Cell, Report, Subject, Table, summary};
use crate::simplify::Simplifier;
use crate::words::{counted, one_line};

const EXAMPLES: &str = "Examples:
  gpcons equiv -e 'IF(v0, f0, f1 XOR v1)' -e 'IF(v1, f1, f0 XOR v0)'
  gpcons equiv --relation npn --pool --report
  gpcons equiv --relation ea -e 'x1x2x3 + x4x5' -e 'x1x2x3 + x2x3 + x4x5 + x1x4 + x5'";

/// Sort trees or whole functions into equivalence classes
///
/// A file is one experiment, and so are all -e together; with -e the exit status is 1 unless they
/// form one class. For two trees it prints the transformation, or why there is none.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Equiv {
    #[command(flatten)]
    inputs: Inputs,
    /// When two trees count as the same (default: perm)
    #[arg(long, value_enum)]
    relation: Option<Relation>,
    /// For whole functions under ea and affine: the budget for each, in about a second's work
    #[arg(long, default_value_t = EaOptions::default().effort, value_name = "N")]
    effort: usize,
    /// Treat all inputs as one experiment; under ea, say which functions only one file has
    #[arg(long)]
    pool: bool,
    /// Write the report, with all relations side by side
    #[arg(long)]
    report: bool,
    /// The folder for the report
    #[arg(long, alias = "report-dir", default_value = "reports", value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    catalogues: Catalogues,
}

#[derive(Serialize)]
struct Entry<'a> {
    experiment: &'a str,
    relation: Relation,
    classes: &'a [Vec<usize>],
    max_size: usize,
    upper_bound: bool,
    seeds_used: Vec<String>,
    class_seeds_used: Vec<Vec<String>>,
    tree_seeds_used: Vec<Vec<String>>,
    /// By position, if any tree has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    labels: Option<Vec<Option<&'a str>>>,
    /// For two trees, one of these says how they compare.
    #[serde(skip_serializing_if = "Option::is_none")]
    transformation: Option<&'a Transformation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    difference: Option<&'a str>,
}

/// An experiment with its classes.
struct Classified {
    batch: Batch,
    partition: Partition,
}

fn simplified(expr: &Expr) -> Expr {
    Simplifier::new().effort(0).simplify(expr).map_or_else(|_| expr.clone(), |result| result.expr)
}

/// How the trees of these experiments compare, if there are just two.
fn comparison(experiments: &[Classified]) -> Result<Option<Comparison>> {
    let functions = experiments.iter().flat_map(|each| &each.partition.functions);
    let Some([first, second]) = functions.collect_array() else { return Ok(None) };
    let relation = experiments[0].partition.relation;
    compare_functions(first, second, relation).at("cannot compare the two trees").map(Some)
}

fn verdict(comparison: &Comparison, relation: Relation) -> String {
    match comparison {
        Comparison::Equivalent(how) => {
            format!("Equivalent under {relation}. From the first to the second: {how}.")
        }
        Comparison::Different(why) => format!("Not equivalent under {relation}: {why}."),
        Comparison::Undecided => format!("Not shown equivalent under {relation}, nor different."),
    }
}

impl Classified {
    fn entry<'a>(&'a self, comparison: Option<&'a Comparison>) -> Entry<'a> {
        let Self { batch, partition } = self;
        let classes = &partition.classes;
        let trees = 0..batch.trees.len();
        Entry {
            experiment: &batch.name,
            relation: partition.relation,
            classes,
            upper_bound: partition.is_upper_bound(),
            max_size: Count::of(classes).max_size,
            seeds_used: partition.seeds_used(trees.clone()),
            class_seeds_used: classes
                .iter()
                .map(|class| partition.seeds_used(class.clone()))
                .collect(),
            tree_seeds_used: trees.map(|at| partition.seeds_used([at])).collect(),
            labels: Some(batch.trees.iter().map(|tree| tree.label.as_deref()).collect_vec())
                .filter(|labels| labels.iter().any(Option::is_some)),
            transformation: comparison.and_then(Comparison::transformation),
            difference: comparison.and_then(Comparison::difference),
        }
    }

    fn row(&self, class: &[usize]) -> Vec<Cell> {
        let mut row = vec![
            Cell::number(class.len()),
            summary::positions(class, |at| self.batch.trees[at].label.as_deref()),
            Cell::text(summary::names(&self.partition.seeds_used(class.iter().copied()))),
        ];
        let smallest =
            class.iter().map(|&at| &self.batch.trees[at].expr).min_by_key(|expr| expr.size());
        row.extend(smallest.map(|expr| summary::formula(&simplified(expr))));
        row
    }

    fn listing(&self) -> String {
        let Self { batch, partition } = self;
        let Count { classes, max_size } = Count::of(&partition.classes);
        let largest = partition.classes.iter().sorted_by_key(|class| Reverse(class.len()));
        let rows = largest.take(equiv_functions::MAX_CLASSES).map(|class| self.row(class));
        let mut listing = format!(
            "{}: {}, {} under {} ({}); the largest has {max_size}; seeds used: {}\n{}",
            one_line(&batch.name),
            counted(batch.trees.len(), "tree"),
            counted(classes, "class"),
            partition.relation,
            partition.relation.in_words(),
            summary::names(&partition.seeds_used(0..batch.trees.len())),
            Table::new(["trees", "positions", "seeds used", "a member, simplified"], rows)
                .terminal(),
        );
        listing.extend(equiv_functions::unlisted(classes).map(|line| format!("\n{line}")));
        listing
    }

    fn print(&self, console: &mut Console) -> Result<()> {
        let comparison = comparison(std::slice::from_ref(self))?;
        if console.json {
            return console.object(&self.entry(comparison.as_ref()));
        }
        console.line(self.listing())?;
        comparison.map_or(Ok(()), |found| console.line(verdict(&found, self.partition.relation)))
    }
}

fn print(experiments: &[Classified], console: &mut Console) -> Result<()> {
    for (index, experiment) in experiments.iter().enumerate() {
        if index > 0 && !console.json {
            console.line("")?;
        }
        experiment.print(console)?;
    }
    // Two files of one tree each are two experiments, but were surely meant to be compared.
    if let [first, _] = experiments
        && let Some(comparison) = comparison(experiments)?
        && !console.json
    {
        console.line(format_args!("\n{}", verdict(&comparison, first.partition.relation)))?;
    }
    console.flush()
}

fn report(experiments: &[Classified], searches: Vec<Batch>, prover: &Prover) -> Result<Report> {
    let analyses =
        experiments.iter().map(|each| Analysis::of(&each.batch, &each.partition, prover));
    Report::of(&Subject {
        analyses: analyses.try_collect()?,
        findings: searches.iter().filter_map(|batch| batch.findings.clone()).collect(),
        searches: searches.into_iter().filter_map(|batch| batch.results).collect(),
        ..Subject::default()
    })
}

/// A table's variables are `x0, x1, ..`, so beside one, `x1x2` must become `x0*x1` to equal it.
fn name_like_tables(batches: &mut [Batch]) {
    if batches.iter().any(|batch| batch.has_tables) {
        for batch in batches {
            if batch.trees.iter_mut().map(Tree::number_inputs).filter(|&renamed| renamed).count()
                > 0
            {
                note(format!(
                    "{}: its variables go by x0, x1, .. here, as those of the tables do",
                    batch.name
                ));
            }
        }
    }
}

/// Small formulas stay trees, whose transformations keep their names.
fn are_whole_functions(batches: &[Batch]) -> bool {
    let mut trees = batches.iter().flat_map(|batch| &batch.trees);
    let fit = trees.clone().all(|tree| {
        let numbers = tree.inputs().iter().filter_map(|name| Some(name.numbered()?.number));
        tree.inputs().iter().all(Terminal::is_variable)
            && numbers
                .chain([tree.inputs().len().saturating_sub(1)])
                .all(|number| number < ea::MAX_VARS)
    });
    fit && (batches.iter().any(|batch| batch.has_tables) || trees.any(is_large))
}

fn is_large(tree: &Tree) -> bool {
    Function::of(&tree.expr)
        .is_ok_and(|function| seedless::takes_over([&function], Relation::Affine))
}

impl Equiv {
    fn classify(&self, mut batches: Vec<Batch>) -> Result<Vec<Classified>> {
        name_like_tables(&mut batches);
        if self.pool && !batches.is_empty() {
            batches = vec![Batch::pooled(batches)];
        }
        let mut experiments = Vec::new();
        for batch in batches {
            let partition = Partition::of(&batch, self.relation)?;
            if partition.relation != self.relation.unwrap_or_default() {
                let name = &batch.name;
                note(format!(
                    "{name} has too many live terminals for perm, so its classes are under output"
                ));
            }
            experiments.push(Classified { batch, partition });
        }
        if experiments.iter().any(|each| each.partition.is_upper_bound()) {
            note(summary::UPPER_BOUND);
        }
        Ok(experiments)
    }

    fn run_for_functions(
        &self,
        collections: Vec<Collection>,
        console: &mut Console,
    ) -> Result<Answer> {
        let request = equiv_functions::Request {
            relation: self.relation.unwrap_or_default(),
            options: EaOptions { effort: self.effort, ..EaOptions::default() },
            pool: self.pool,
            report: self.report.then_some(&self.out),
        };
        let is_one_class = request.run(collections, console)?;
        Ok(Answer::of(!self.inputs.has_direct_input() || is_one_class))
    }

    pub(super) fn run(self, console: &mut Console) -> Result<Answer> {
        let prover = self.catalogues.prover()?;
        if !self.report && self.out.as_os_str() != "reports" {
            note("nothing is written without --report");
        }
        if self.relation == Some(Relation::Ea) {
            return self.run_for_functions(self.inputs.collections()?, console);
        }
        let Sorted { batches, searches } = self.inputs.sorted()?;
        if self.relation == Some(Relation::Affine) && are_whole_functions(&batches) {
            return self.run_for_functions(
                equiv_functions::collections(batches, self.inputs.options)?,
                console,
            );
        }
        let experiments = self.classify(batches)?;
        // The report is written even if no one reads the listing to its end.
        let printed = print(&experiments, console);
        if self.report {
            write_report(&report(&experiments, searches, &prover)?, &self.out)?;
        }
        unless_closed(printed)?;
        let is_one_class =
            experiments.first().is_some_and(|first| first.partition.classes.len() == 1);
        Ok(Answer::of(!self.inputs.has_direct_input() || is_one_class))
    }
}
