//! `gpcons find`.

use std::path::PathBuf;

use itertools::Itertools;

use super::common::{Answer, Common};
use super::console::{Console, tell, unless_closed};
use super::finding;
use super::progress::{self, Terminal};
use super::saving::Destination;
use crate::corpus::{Findings, Kinds};
use crate::error::Result;
use crate::find::FindOptions;
use crate::input::{ReadOptions, Selection};
use crate::job::experiment::{self, Completed};
use crate::job::seed_file::SeedSource;
use crate::report::{Subject, functions};

const EXAMPLES: &str = "Examples:
  gpcons find --vars 9 --nonlinearity 241 --group dihedral
  gpcons find --vars 8 --nonlinearity 116 --balanced --immunity optimal --report
  gpcons find --vars 10 --nonlinearity 480 --balanced --where 'absolute_indicator <= 16'
  gpcons find --vars 9 --balanced --immunity optimal --maximize nonlinearity --steps 99999";

/// Search for a function that meets your criteria
///
/// It searches among the functions that have a symmetry, and changes single values of good
/// functions; it chooses the way by the criteria. Runs are stored and resumed as by `evolve`. If no
/// run finds a function, it prints the best that each saw, and the exit status is 1. Ctrl-C prints
/// the best so far.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
// A start has the size of the result, so the reader needs no `--vars` of its own.
#[command(mut_arg("input_vars", |vars| vars.long("start-vars").hide(true)))]
pub(super) struct Find {
    #[command(flatten)]
    options: FindOptions,
    /// Start from the functions of this file, in any form, and only change single values of them
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: ReadOptions,
    #[command(flatten)]
    selection: Selection,
}

/// As a comment, so that the output stays a seed file.
fn print_variety(findings: &[Findings], console: &mut Console) -> Result<()> {
    let wanted = findings.iter().filter(|_| !console.json);
    let sentences =
        wanted.filter_map(|findings| functions::different_in_words(&findings.found_tables()));
    sentences
        .collect_vec()
        .iter()
        .try_for_each(|sentence| console.line(format_args!("# {sentence}")))
}

impl Find {
    pub(super) fn run(mut self, common: &Common, console: &mut Console) -> Result<Answer> {
        self.options.rng_seed = common.rng_seed();
        let reading = ReadOptions { vars: Some(self.options.vars), ..self.reading };
        let starts = SeedSource::of(self.start, reading, self.selection);
        let plan = experiment::finding(self.options, starts, Vec::new(), &Terminal)?;
        progress::print_best_if_interrupted(console.json);
        let Completed { stored, path } =
            experiment::complete(&plan, &self.destination.out, &Terminal)?;
        let Kinds { findings, .. } = [stored].into_iter().collect();
        let mut runs = findings.iter().flat_map(|findings| &findings.runs);
        let answer = Answer::of(runs.clone().any(|run| run.found));
        let printed =
            runs.try_for_each(|run| console.text(finding::text(run, false, console.json)?));
        let printed =
            printed.and_then(|()| print_variety(&findings, console)).and_then(|()| console.flush());
        if !console.json {
            tell(format_args!("Stored in {}.", path.display()));
        }
        self.destination.report_on(&Subject { findings, ..Subject::default() })?;
        unless_closed(printed).map(|()| answer)
    }
}
