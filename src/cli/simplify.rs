//! `gpcons simplify`.

use std::path::PathBuf;

use rayon::prelude::*;
use serde::Serialize;

use super::console::{Console, note, tell};
use super::inputs::Inputs;
use crate::corpus::Formula;
use crate::error::Result;
use crate::expr::Tree;
use crate::expr::write::{self, CubeCount, Document, Format};
use crate::simplify::{DEFAULT_EFFORT, Simplified, Simplifier, derivation_lines};
use crate::words::counted;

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
    /// How long to search above four live terminals, 0 to 10000; 0 also skips the e-graph
    #[arg(long, default_value_t = DEFAULT_EFFORT, value_name = "N")]
    effort: usize,
    /// Use only pruning and the named rules, to see what they do alone
    #[arg(long)]
    rules_only: bool,
    /// Show the checked steps from each input to its result; with --to latex, as an aligned
    /// derivation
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
    #[serde(flatten)]
    written: Option<Document>,
}

/// The steps as comments, so that the output reads back as a list of the results.
fn explanation(tree: &Tree, result: &Simplified) -> String {
    let lines = result.steps.iter().flat_map(|steps| derivation_lines(&tree.expr, steps));
    lines.map(|line| format!("# {line}\n")).collect()
}

fn note_cubes(CubeCount { cubes, is_minimum }: CubeCount) {
    let proof = if is_minimum { "which is the minimum" } else { "not proved to be the minimum" };
    note(format!("{}, {proof}", counted(cubes, "cube")));
}

fn labelled(label: &str, names: &[String]) -> String {
    if names.is_empty() { String::new() } else { format!("; {label} {}", names.join(" ")) }
}

fn remark(tree: &Tree, result: &Simplified) -> String {
    let minimal = if result.minimal { ", minimal" } else { "" };
    let means = if result.by_rules { "" } else { ", beyond the rules" };
    let open = if tree.dont_cares.is_some() { "; with don't cares" } else { "" };
    let seeds = labelled("seeds", &result.seeds_used);
    let dead = labelled("dead", &result.dead);
    format!("size {} -> {}{minimal}{means}{open}{seeds}{dead}", result.size_before, result.size)
}

/// Prints results as they come, and what can be said only of them all.
struct Printer<'a> {
    console: &'a mut Console,
    format: Option<Format>,
    /// The results so far, if they are to make one document.
    held_back: Vec<Tree>,
    totals: Totals,
}

#[derive(Default)]
struct Totals {
    trees: usize,
    nodes_before: usize,
    nodes_after: usize,
    minimal: usize,
    by_rules: usize,
}

impl Totals {
    fn add(&mut self, result: &Simplified) {
        self.trees += 1;
        self.nodes_before += result.size_before;
        self.nodes_after += result.size;
        self.minimal += usize::from(result.minimal);
        self.by_rules += usize::from(result.by_rules);
    }

    fn line(&self) -> String {
        let Self { trees, minimal, by_rules, .. } = *self;
        let [before, after] =
            [self.nodes_before, self.nodes_after].map(|sum| sum as f64 / trees as f64);
        format!(
            "# {trees} trees: mean size {before:.2} -> {after:.2}; {minimal} minimal; {by_rules} \
             by the rules alone"
        )
    }
}

impl<'a> Printer<'a> {
    fn new(console: &'a mut Console, format: Option<Format>) -> Self {
        Self { console, format, held_back: Vec::new(), totals: Totals::default() }
    }

    fn print(&mut self, formula: &Formula, result: &Simplified) -> Result<()> {
        let tree = &formula.tree;
        self.totals.add(result);
        if self.console.json {
            let written = self.format.map(|format| formula.write(result, format)).transpose()?;
            return self.console.about(tree, &Entry { result, written });
        }
        if self.format == Some(Format::Latex) && result.steps.is_some() {
            return self.console.text(formula.write(result, Format::Latex)?.text);
        }
        let steps = explanation(tree, result);
        if self.format.is_some() {
            steps.lines().for_each(tell);
            self.held_back.push(tree.replaced_by(result.expr.clone()));
            return Ok(());
        }
        let [source, remark] = [tree.heading(), remark(tree, result)];
        self.console.line(format_args!("{steps}{}  # {source}: {remark}", result.expr))
    }

    fn finish(self) -> Result<()> {
        match self.format {
            _ if self.console.json => Ok(()),
            Some(format) => {
                let Document { text, cubes } = write::document(format, &self.held_back)?;
                cubes.into_iter().for_each(note_cubes);
                self.console.text(text)
            }
            None if self.totals.trees > 1 => self.console.line(self.totals.line()),
            None => Ok(()),
        }
    }
}

impl Simplify {
    pub(super) fn run(self, console: &mut Console) -> Result<()> {
        let simplifier = Simplifier::new().effort(self.effort).explain(self.explain);
        let simplifier = simplifier.rules_only(self.rules_only);
        let simplifier = self.rules.iter().try_fold(simplifier, Simplifier::rule_file)?;
        let formulas = self.inputs.formulas()?;
        let mut printer = Printer::new(console, self.to);
        for chunk in formulas.chunks(CHUNK) {
            let results: Vec<_> =
                chunk.par_iter().map(|formula| formula.simplify(&simplifier)).collect();
            for (formula, result) in chunk.iter().zip(results) {
                printer.print(formula, &result?)?;
            }
            printer.console.flush()?;
        }
        printer.finish()
    }
}
