//! `gpcons simplify`.

use std::path::PathBuf;

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use super::console::{Console, tell};
use super::inputs::Inputs;
use crate::error::{Context, Result};
use crate::expr::Tree;
use crate::expr::write::{self, Format};
use crate::simplify::{DEFAULT_EFFORT, Simplified, Simplifier};
use crate::words::{counted, one_line};

/// Results are printed in order, this many at a time.
const CHUNK: usize = 256;

const EXAMPLES: &str = "Examples:
  gpcons simplify -e 'IF(v0, f0 OR (f0 AND f2), NOT(f1 XNOR v1))' --explain
  gpcons simplify -e 'a & b | a & c' --to verilog";

/// Find the smallest formula for each tree
///
/// Each result is checked equal to its input, is never larger, and names live terminals only. Up
/// to four live terminals it is always the true minimum; `minimal` is said only with a proof.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Simplify {
    #[command(flatten)]
    inputs: Inputs,
    /// A file of further rewrite rules, each checked by truth table; repeat it for several
    #[arg(long, value_name = "FILE")]
    rules: Vec<PathBuf>,
    /// How long to search above four live terminals, 0 to 10000; time grows in proportion
    #[arg(long, default_value_t = DEFAULT_EFFORT, value_name = "N")]
    effort: usize,
    /// Show the checked steps from each input to its result
    #[arg(long)]
    explain: bool,
    /// Print only the results, in this notation
    #[arg(long, value_enum, ignore_case = true, value_name = "FORMAT")]
    to: Option<Format>,
}

#[derive(Serialize)]
struct Entry<'a> {
    #[serde(flatten)]
    result: &'a Simplified,
    /// The result in the notation of `--to`.
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
}

/// The steps as comments, so that the output reads back as a list of the results.
fn explanation(tree: &Tree, result: &Simplified) -> String {
    let Some(steps) = &result.steps else { return String::new() };
    let steps = (1..).zip(steps).map(|(number, step)| {
        format!("# {number}. {}:\n#    {}\n", one_line(&step.reason), step.expr)
    });
    format!("#    {}\n{}", tree.expr, steps.collect::<String>())
}

fn labelled(label: &str, names: &[String]) -> String {
    if names.is_empty() { String::new() } else { format!("; {label} {}", names.join(" ")) }
}

fn remark(result: &Simplified) -> String {
    let minimal = if result.minimal { ", minimal" } else { "" };
    let seeds = labelled("seeds", &result.seeds_used);
    let dead = labelled("dead", &result.dead);
    format!("size {} -> {}{minimal}{seeds}{dead}", result.size_before, result.size)
}

/// Prints results as they come, and what can be said only of them all.
struct Printer<'a> {
    console: &'a mut Console,
    format: Option<Format>,
    /// The results so far, if they are to make one document.
    held_back: Vec<Tree>,
    trees: usize,
    nodes_before: usize,
    nodes_after: usize,
}

impl<'a> Printer<'a> {
    fn new(console: &'a mut Console, format: Option<Format>) -> Self {
        Self { console, format, held_back: Vec::new(), trees: 0, nodes_before: 0, nodes_after: 0 }
    }

    fn print(&mut self, tree: &Tree, result: &Simplified) -> Result<()> {
        self.trees += 1;
        self.nodes_before += result.size_before;
        self.nodes_after += result.size;
        if self.console.json {
            let text = self
                .format
                .map(|format| write::document(format, &[tree.replaced_by(result.expr.clone())]));
            return self.console.about(tree, &Entry { result, text: text.transpose()? });
        }
        let steps = explanation(tree, result);
        if self.format.is_some() {
            steps.lines().for_each(tell);
            self.held_back.push(tree.replaced_by(result.expr.clone()));
            return Ok(());
        }
        let source = tree.heading();
        self.console.line(format_args!("{steps}{}  # {source}: {}", result.expr, remark(result)))
    }

    fn finish(self) -> Result<()> {
        if self.console.json {
            return Ok(());
        }
        if let Some(format) = self.format {
            return self.console.text(write::document(format, &self.held_back)?);
        }
        if self.trees > 1 {
            let [before, after] =
                [self.nodes_before, self.nodes_after].map(|sum| sum as f64 / self.trees as f64);
            let trees = counted(self.trees, "tree");
            self.console.line(format_args!("# {trees}: mean size {before:.2} -> {after:.2}"))?;
        }
        Ok(())
    }
}

impl Simplify {
    pub(super) fn run(self, console: &mut Console) -> Result<()> {
        let simplifier = Simplifier::new().effort(self.effort).explain(self.explain);
        let simplifier = self.rules.iter().try_fold(simplifier, Simplifier::rule_file)?;
        let trees = self.inputs.batches()?.into_iter().flat_map(|batch| batch.trees).collect_vec();
        let mut printer = Printer::new(console, self.to);
        for chunk in trees.chunks(CHUNK) {
            let results: Vec<_> =
                chunk.par_iter().map(|tree| simplifier.simplify(&tree.expr)).collect();
            for (tree, result) in chunk.iter().zip(results) {
                printer.print(tree, &result.at(&tree.source)?)?;
            }
            printer.console.flush()?;
        }
        printer.finish()
    }
}
