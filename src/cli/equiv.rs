use std::path::PathBuf;

use itertools::Itertools;
use serde::Serialize;

use super::Answer;
use super::console::{Console, note, write_report};
use super::inputs::{Catalogues, Inputs};
use crate::corpus::sources::Batch;
use crate::equiv::{Comparison, Relation, Transformation, compare_functions};
use crate::error::{Context, Result};
use crate::report::analysis::{Analysis, Count, Partition};
use crate::report::{Cell, Report, Subject, Table, summary};
use crate::simplify::Simplifier;
use crate::text::{counted, one_line};

const MAX_CLASSES: usize = 30;
const MAX_MEMBERS: usize = 8;

/// Sort trees into equivalence classes
///
/// A file is one experiment, and so are all -e together; with -e the exit status is 1 unless they
/// form one class. For two trees it prints the transformation, or why there is none.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  gpcons equiv -e 'IF(v0, f0, f1 XOR v1)' -e 'IF(v1, f1, f0 XOR v0)'\n  gpcons equiv --relation npn --pool --report"
)]
pub(super) struct Equiv {
    #[command(flatten)]
    inputs: Inputs,
    /// When two trees count as the same (default: perm)
    #[arg(long, value_enum)]
    relation: Option<Relation>,
    /// Treat all inputs as one experiment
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
    /// For two trees, one of these says how they compare.
    #[serde(skip_serializing_if = "Option::is_none")]
    transformation: Option<&'a Transformation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    difference: Option<&'a str>,
}

fn entry<'a>(
    batch: &'a Batch,
    partition: &'a Partition,
    comparison: Option<&'a Comparison>,
) -> Entry<'a> {
    Entry {
        experiment: &batch.name,
        relation: partition.relation,
        classes: &partition.classes,
        upper_bound: partition.is_upper_bound(),
        max_size: Count::of(&partition.classes).max_size,
        seeds_used: partition.seeds_used(0..batch.trees.len()),
        class_seeds_used: partition
            .classes
            .iter()
            .map(|class| partition.seeds_used(class.iter().copied()))
            .collect(),
        tree_seeds_used: (0..batch.trees.len()).map(|at| partition.seeds_used([at])).collect(),
        transformation: comparison.and_then(|found| {
            if let Comparison::Equivalent(how) = found { Some(how) } else { None }
        }),
        difference: comparison.and_then(|found| {
            if let Comparison::Different(why) = found { Some(why.as_str()) } else { None }
        }),
    }
}

fn listing(batch: &Batch, partition: &Partition) -> String {
    let Count { classes, max_size } = Count::of(&partition.classes);
    let row = |class: &Vec<usize>| {
        let smallest = class.iter().map(|&at| &batch.trees[at].expr).min_by_key(|expr| expr.size());
        let shown = smallest.map(|expr| {
            Simplifier::new()
                .effort(0)
                .simplify(expr)
                .map_or_else(|_| expr.clone(), |result| result.expr)
        });
        let members = class.iter().take(MAX_MEMBERS).join(" ")
            + if class.len() > MAX_MEMBERS { " .." } else { "" };
        let seeds = summary::names(&partition.seeds_used(class.iter().copied()));
        [Cell::number(class.len()), Cell::text(members), Cell::text(seeds)]
            .into_iter()
            .chain(shown.as_ref().map(summary::formula))
            .collect()
    };
    let largest = partition
        .classes
        .iter()
        .sorted_by_key(|class| std::cmp::Reverse(class.len()))
        .take(MAX_CLASSES);
    format!(
        "{}: {}, {} under {}; the largest has {max_size}; seeds used: {}\n{}{}",
        one_line(&batch.name),
        counted(batch.trees.len(), "tree"),
        counted(classes, "class"),
        partition.relation,
        summary::names(&partition.seeds_used(0..batch.trees.len())),
        Table::new(["trees", "positions", "seeds used", "a member, simplified"], largest.map(row))
            .terminal(),
        if classes > MAX_CLASSES {
            format!("\n  and {} more; --json lists them all", classes - MAX_CLASSES)
        } else {
            String::new()
        },
    )
}

impl Equiv {
    fn print(batches: &[Batch], partitions: &[Partition], console: &mut Console) -> Result<()> {
        let compare = |partitions: &[Partition]| match partitions
            .iter()
            .flat_map(|partition| &partition.functions)
            .collect_tuple()
        {
            Some((first, second)) => compare_functions(first, second, partitions[0].relation)
                .at("cannot compare the two trees")
                .map(Some),
            None => Ok(None),
        };
        let verdict = |comparison: Comparison, relation: Relation| match comparison {
            Comparison::Equivalent(how) => {
                format!("Equivalent under {relation}. From the first to the second: {how}.")
            }
            Comparison::Different(why) => format!("Not equivalent under {relation}: {why}."),
            Comparison::Undecided => {
                format!("Not shown equivalent under {relation}, nor different.")
            }
        };
        for (index, (batch, partition)) in batches.iter().zip(partitions).enumerate() {
            let comparison = compare(std::slice::from_ref(partition))?;
            if console.json {
                console.object(&entry(batch, partition, comparison.as_ref()))?;
                continue;
            }
            console.line(format_args!(
                "{}{}",
                if index > 0 { "\n" } else { "" },
                listing(batch, partition)
            ))?;
            comparison.map_or(Ok(()), |comparison| {
                console.line(verdict(comparison, partition.relation))
            })?;
        }
        // Two files of one tree each are two experiments, but were surely meant to be compared.
        if let Some(comparison) =
            compare(partitions)?.filter(|_| partitions.len() == 2 && !console.json)
        {
            console.line(format_args!("\n{}", verdict(comparison, partitions[0].relation)))?;
        }
        console.flush()
    }

    pub(super) fn run(self, console: &mut Console) -> Result<Answer> {
        let prover = self.catalogues.prover()?;
        let (mut batches, searches) = self.inputs.load_apart_from_searches()?;
        if !self.report && self.out.as_os_str() != "reports" {
            note("note: nothing is written without --report");
        }
        if self.pool && !batches.is_empty() {
            batches = vec![Batch::pooled(batches)];
        }
        let partitions: Vec<Partition> =
            batches.iter().map(|batch| Partition::of(batch, self.relation)).try_collect()?;
        for (batch, _) in batches
            .iter()
            .zip(&partitions)
            .filter(|(_, partition)| partition.relation != self.relation.unwrap_or_default())
        {
            note(format_args!(
                "note: {} has too many live terminals for perm, so its classes are under output",
                batch.name
            ));
        }
        if partitions.iter().any(Partition::is_upper_bound) {
            note(format_args!("note: {}", summary::UPPER_BOUND));
        }
        let printed = Self::print(&batches, &partitions, console);
        if self.report {
            let analyses = batches
                .iter()
                .zip(&partitions)
                .map(|(batch, partition)| Analysis::of(batch, partition, &prover))
                .try_collect()?;
            let subject = Subject {
                analyses,
                searches: searches.into_iter().filter_map(|batch| batch.results).collect(),
            };
            write_report(&Report::of("gpcons report", &subject, None)?, &self.out)?;
        }
        super::console::unless_closed(printed)?;
        Ok(Answer::of(
            self.inputs.formulas.is_empty()
                || partitions.first().is_some_and(|partition| partition.classes.len() == 1),
        ))
    }
}
