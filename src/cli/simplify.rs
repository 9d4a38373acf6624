use std::path::PathBuf;

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use super::console::Console;
use super::inputs::Inputs;
use crate::error::{Context, Result};
use crate::expr::read::Tree;
use crate::expr::write::{self, Format};
use crate::simplify::{DEFAULT_EFFORT, Simplified, Simplifier};
use crate::text::{counted, one_line};

/// Results are printed in order, this many at a time.
const CHUNK: usize = 256;

/// Find the smallest formula for each tree
///
/// Each result is checked equal to its input, is never larger, and names live terminals only. Up
/// to four live terminals it is always the true minimum; `minimal` is said only with a proof.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  gpcons simplify -e 'IF(v0, f0 OR (f0 AND f2), NOT(f1 XNOR v1))' --explain\n  gpcons simplify -e 'a & b | a & c' --to verilog"
)]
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
    format!("#    {}\n{}", tree.expr, { steps }.join(""))
}

fn remark(result: &Simplified) -> String {
    let list = |label: &str, names: &[String]| {
        if names.is_empty() { String::new() } else { format!("; {label} {}", names.join(" ")) }
    };
    let minimal = if result.minimal { ", minimal" } else { "" };
    format!(
        "size {} -> {}{minimal}{}{}",
        result.size_before,
        result.size,
        list("seeds", &result.seeds_used),
        list("dead", &result.dead)
    )
}

/// The result under the input's name and with all its inputs, as a circuit needs them.
fn in_place_of(tree: &Tree, result: &Simplified) -> Tree {
    let ports =
        tree.ports.clone().unwrap_or_else(|| (String::new(), tree.expr.terminals().to_vec()));
    Tree { source: tree.source.clone(), expr: result.expr.clone(), ports: Some(ports) }
}

impl Simplify {
    pub(super) fn run(self, console: &mut Console) -> Result<()> {
        let simplifier = self.rules.iter().try_fold(
            Simplifier::new().effort(self.effort).explain(self.explain),
            Simplifier::rule_file,
        )?;
        let trees = self.inputs.load()?.into_iter().flat_map(|batch| batch.trees).collect_vec();
        let (mut written, mut before, mut after) = (Vec::new(), 0, 0);
        for chunk in trees.chunks(CHUNK) {
            let results: Vec<_> = chunk
                .par_iter()
                .map(|tree| simplifier.simplify(&tree.expr).at(&tree.source))
                .collect();
            for (tree, result) in chunk.iter().zip(results) {
                let result = result?;
                (before, after) = (before + result.size_before, after + result.size);
                if console.json {
                    let text = self
                        .to
                        .map(|format| write::document(format, &[in_place_of(tree, &result)]))
                        .transpose()?;
                    console.sourced(&tree.source, &Entry { result: &result, text })?;
                } else if self.to.is_some() {
                    explanation(tree, &result).lines().for_each(super::console::note);
                    written.push(in_place_of(tree, &result));
                } else {
                    console.line(format_args!(
                        "{}{}  # {}: {}",
                        explanation(tree, &result),
                        result.expr,
                        one_line(&tree.source),
                        remark(&result)
                    ))?;
                }
            }
            console.flush()?;
        }
        let mean = |sum: usize| sum as f64 / trees.len() as f64;
        match self.to {
            _ if console.json => Ok(()),
            Some(format) => console.text(write::document(format, &written)?),
            None if trees.len() > 1 => console.line(format_args!(
                "# {}: mean size {:.2} -> {:.2}",
                counted(trees.len(), "tree"),
                mean(before),
                mean(after)
            )),
            None => Ok(()),
        }
    }
}
