//! `gpcons simplify`.

use super::console::{Console, note, tell};
use super::inputs::Inputs;
use crate::corpus::Formula;
use crate::error::Result;
use crate::expr::Tree;
use crate::expr::write::{self, CubeCount, Document, Format};
use crate::job::simplify::{Request, Simplification};
use crate::job::{Input, Sourced};
use crate::simplify::{Simplified, derivation_lines};
use crate::words::counted;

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
    #[command(flatten)]
    request: Request,
    /// Print only the results, in this notation
    #[arg(long, value_enum, ignore_case = true, value_name = "FORMAT")]
    to: Option<Format>,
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

    fn print(&mut self, formula: &Formula, simplification: &Simplification) -> Result<()> {
        let tree = &formula.tree;
        let Simplification { result, written } = simplification;
        self.totals.add(result);
        if self.console.json {
            return self.console.object(&Sourced::about(tree, simplification));
        }
        if let Some(derivation) = written {
            return self.console.text(&derivation.text);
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
        // Otherwise all results make one document.
        let is_each_written =
            console.json || (self.to == Some(Format::Latex) && self.request.explain);
        let formulas = self.inputs.read(Input::formulas)?;
        let mut printer = Printer::new(console, self.to);
        self.request.run(&formulas, self.to.filter(|_| is_each_written), |formula, result| {
            printer.print(formula, &result)?;
            printer.console.flush()
        })?;
        printer.finish()
    }
}
