//! `simplify`.

use std::path::PathBuf;

use serde::Serialize;

use crate::corpus::Formula;
use crate::error::Result;
use crate::expr::write::{Document, Format};
use crate::parallel;
use crate::simplify::{DEFAULT_EFFORT, Simplified, Simplifier};

/// Results are handed on in order, this many at a time.
const CHUNK: usize = 256;

#[derive(clap::Args)]
#[group(id = "simplification")]
pub(crate) struct Request {
    /// A file of further rewrite rules, each checked by truth table; repeat it for several
    #[arg(long, value_name = "FILE")]
    pub rules: Vec<PathBuf>,
    /// How long to search above four live terminals, 0 to 10000; 0 also skips the e-graph
    #[arg(long, default_value_t = DEFAULT_EFFORT, value_name = "N")]
    pub effort: usize,
    /// Use only pruning and the named rules, to see what they do alone
    #[arg(long)]
    pub rules_only: bool,
    /// Show the checked steps from each input to its result; with --to latex, as an aligned
    /// derivation
    #[arg(long)]
    pub explain: bool,
}

#[derive(Serialize)]
pub(crate) struct Simplification {
    #[serde(flatten)]
    pub result: Simplified,
    /// The result in the notation that was asked for.
    #[serde(flatten)]
    pub written: Option<Document>,
}

impl Request {
    /// `take` gets the results in order, each written by itself in any `notation`.
    pub(crate) fn run<'a>(
        &self,
        formulas: &'a [Formula],
        notation: Option<Format>,
        take: impl FnMut(&'a Formula, Simplification) -> Result<()>,
    ) -> Result<()> {
        let simplifier = Simplifier::new().effort(self.effort).explain(self.explain);
        let simplifier = simplifier.rules_only(self.rules_only);
        let simplifier = self.rules.iter().try_fold(simplifier, Simplifier::rule_file)?;
        let simplify = |formula: &Formula| {
            let result = formula.simplify(&simplifier)?;
            let written = notation.map(|format| formula.write(&result, format)).transpose()?;
            Ok(Simplification { result, written })
        };
        parallel::in_chunks(formulas, CHUNK, simplify, take)
    }
}
