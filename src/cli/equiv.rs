//! `gpcons equiv`.

use std::cmp::Reverse;
use std::path::PathBuf;

use itertools::Itertools;

use super::common::Answer;
use super::console::{Console, note, unless_closed};
use super::inputs::Inputs;
use super::saving::write_report;
use crate::equiv::ea::{EaComparison, EaMap};
use crate::equiv::sbox::SBoxComparison;
use crate::equiv::{Comparison, Relation};
use crate::error::{ErrorKind, Result};
use crate::job::constructions::Catalogues;
use crate::job::equiv::{FunctionPair, Outcome, Request, TreeClasses};
use crate::report::functions::FunctionClasses;
use crate::report::partition::{Count, Partition};
use crate::report::pool::Overview;
use crate::report::sbox_classes::SBoxClasses;
use crate::report::{Cell, Table, summary};
use crate::simplify::Simplifier;
use crate::words::{counted, one_line};

/// So many classes are listed in the terminal.
const MAX_CLASSES: usize = 30;

const EXAMPLES: &str = "Examples:
  gpcons equiv -e 'IF(v0, f0, f1 XOR v1)' -e 'IF(v1, f1, f0 XOR v0)'
  gpcons equiv --relation npn --pool --report
  gpcons equiv --relation ea -e 'x1x2x3 + x4x5' -e 'x1x2x3 + x2x3 + x4x5 + x1x4 + x5'
  gpcons equiv --relation ccz -e 'x^3' -e 'x^21' --vars 5";

/// Sort trees, whole functions or S-boxes into equivalence classes
///
/// A file is one experiment, and so are all -e together; with -e the exit status is 1 unless they
/// form one class. For two trees it prints the transformation, or why there is none.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Equiv {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    request: Request,
    /// Write the report, with all relations side by side
    #[arg(long)]
    report: bool,
    /// The folder for the report
    #[arg(long, alias = "report-dir", default_value = "reports", value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    catalogues: Catalogues,
}

/// The line below a listing of so many classes, if it leaves some out.
fn unlisted(classes: usize) -> Option<String> {
    (classes > MAX_CLASSES)
        .then(|| format!("  and {} more; --json lists them all", classes - MAX_CLASSES))
}

fn seeds_used(partition: &Partition, members: &[usize]) -> String {
    let counts = members.iter().map(|&at| partition.seeds_used([at]).len());
    summary::seeds_of(counts, &partition.seeds_used(members.iter().copied()))
}

fn class_row(TreeClasses { batch, partition }: &TreeClasses, class: &[usize]) -> Result<Vec<Cell>> {
    let mut row = vec![
        Cell::number(class.len()),
        summary::positions(class, |at| batch.trees[at].label.as_deref()),
        Cell::text(seeds_used(partition, class)),
    ];
    let members = class.iter().map(|&at| &batch.trees[at].expr);
    if let Some(smallest) = members.min_by_key(|expr| expr.size()) {
        row.push(match Simplifier::new().effort(0).simplify(smallest) {
            // Classes can have more terminals than simplification takes.
            Err(error) if error.kind() == ErrorKind::Limit => summary::formula(smallest),
            result => summary::formula(&result?.expr),
        });
    }
    Ok(row)
}

fn tree_verdict(experiments: &[TreeClasses]) -> Result<Option<String>> {
    Ok(TreeClasses::pair(experiments)?.map(|comparison| {
        let relation = experiments[0].partition.relation;
        match comparison {
            Comparison::Equivalent(how) => {
                format!("Equivalent under {relation}. From the first to the second: {how}.")
            }
            Comparison::Different(why) => format!("Not equivalent under {relation}: {why}."),
            Comparison::Undecided => {
                format!("Not shown equivalent under {relation}, nor different.")
            }
        }
    }))
}

fn tree_listing(experiment: &TreeClasses) -> Result<Vec<String>> {
    let TreeClasses { batch, partition } = experiment;
    let Count { classes, max_size } = Count::of(&partition.classes);
    let largest = partition.classes.iter().sorted_by_key(|class| Reverse(class.len()));
    let rows: Vec<_> =
        largest.take(MAX_CLASSES).map(|class| class_row(experiment, class)).try_collect()?;
    let headline = format!(
        "{}: {}, {} under {} ({}); the largest has {max_size}; seeds used: {}",
        one_line(&batch.name),
        counted(batch.trees.len(), "tree"),
        counted(classes, "class"),
        partition.relation,
        partition.relation.in_words(),
        seeds_used(partition, &partition.classes.concat()),
    );
    let table = Table::new(["trees", "positions", "seeds used", "a member, simplified"], rows);
    Ok([headline, table.terminal()].into_iter().chain(unlisted(classes)).collect())
}

fn function_verdict(
    FunctionPair { functions, comparison }: FunctionPair,
    relation: Relation,
) -> String {
    match &comparison {
        EaComparison::Equivalent(map) => {
            let EaMap { columns, shift, linear, constant } = map;
            let [first, second] = functions.map(|found| found.variable_names(columns.len()));
            format!(
                "Equivalent under {relation}. From the first to the second: {}.\n\
                 So second(x) = first(Ax + b) + c.x + d, where A has the columns {columns:?}, \
                 b = {shift}, c = {linear} and d = {constant}.",
                one_line(&map.in_names(&first, &second))
            )
        }
        EaComparison::Different(why) => format!("Not equivalent under {relation}: {why}."),
        EaComparison::Undecided => undecided(relation),
    }
}

fn listing(Overview { name, sentence, classes, table, novelty }: Overview) -> Vec<String> {
    let lines = [format!("{}: {sentence}", one_line(name)), table.terminal()];
    lines.into_iter().chain(unlisted(classes.len())).chain(novelty).collect()
}

fn sbox_verdict(experiments: &[SBoxClasses]) -> Result<Option<String>> {
    let [only] = experiments else { return Ok(None) };
    let relation = only.classes.relation;
    Ok(only.pair()?.map(|comparison| match comparison {
        SBoxComparison::Equivalent(map) => format!("Equivalent under {relation}. {map}"),
        SBoxComparison::Different(why) => format!("Not equivalent under {relation}: {why}."),
        SBoxComparison::Undecided => undecided(relation),
    }))
}

fn undecided(relation: Relation) -> String {
    format!("Undecided under {relation}: the budget ran out; a larger --effort may decide it.")
}

/// `verdict` says how the members of some experiments compare, if there are just two.
fn print_listings<E>(
    experiments: &[E],
    listing: fn(&E) -> Result<Vec<String>>,
    verdict: impl Fn(&[E]) -> Result<Option<String>>,
    console: &mut Console,
) -> Result<()> {
    for (index, experiment) in experiments.iter().enumerate() {
        let gap = if index > 0 { "\n" } else { "" };
        console.line(format_args!("{gap}{}", listing(experiment)?.join("\n")))?;
        verdict(std::slice::from_ref(experiment))?.map_or(Ok(()), |line| console.line(line))?;
    }
    // Two files of one member each are two experiments, but were surely meant to be compared.
    let across = if experiments.len() == 2 { verdict(experiments)? } else { None };
    across.map_or(Ok(()), |line| console.line(format_args!("\n{line}")))
}

fn print(request: Request, outcome: &Outcome, console: &mut Console) -> Result<()> {
    match outcome {
        Outcome::Trees { experiments, .. } if console.json => {
            experiments.iter().try_for_each(|each| console.object(&each.summary()?))
        }
        Outcome::Functions(experiments) if console.json => {
            experiments.iter().try_for_each(|each| console.object(&request.function_summary(each)?))
        }
        Outcome::Trees { experiments, .. } => {
            print_listings(experiments, tree_listing, tree_verdict, console)
        }
        Outcome::Functions(experiments) => {
            let verdict = |some: &[FunctionClasses]| {
                let pair = request.function_pair(some)?;
                Ok(pair.map(|pair| function_verdict(pair, request.relation())))
            };
            print_listings(
                experiments,
                |it| Ok(listing(it.overview(MAX_CLASSES))),
                verdict,
                console,
            )
        }
        Outcome::SBoxes(experiments) if console.json => {
            experiments.iter().try_for_each(|each| console.object(&each.summary()?))
        }
        Outcome::SBoxes(experiments) => print_listings(
            experiments,
            |it| it.overview(MAX_CLASSES).map(listing),
            sbox_verdict,
            console,
        ),
    }
}

impl Equiv {
    pub(super) fn run(self, console: &mut Console) -> Result<Answer> {
        let prover = self.catalogues.prover()?;
        if !self.report && self.out.as_os_str() != "reports" {
            note("nothing is written without --report");
        }
        let outcome = self.inputs.read(|input, listener| self.request.run(input, listener))?;
        let is_one_class = outcome.first_classes().len() == 1;
        // The report is written even if no one reads the listing to its end.
        let printed = print(self.request, &outcome, console).and_then(|()| console.flush());
        if self.report {
            write_report(&outcome.report(&prover)?, &self.out)?;
        }
        unless_closed(printed).map(|()| Answer::of(!self.inputs.has_direct_input() || is_one_class))
    }
}
