//! `gpcons find`.

use itertools::Itertools;

use super::common::{Answer, Common};
use super::console::{Console, tell, unless_closed};
use super::figures;
use super::progress::Terminal;
use super::saving::Destination;
use crate::boolean::records;
use crate::corpus::{Findings, Kinds, Plan};
use crate::error::Result;
use crate::job::experiment::{self, Completed};
use crate::job::seed_file;
use crate::report::{Subject, functions};
use crate::symmetry::{FindOptions, Finder, Finding};
use crate::words::counted;

const EXAMPLES: &str = "Examples:
  gpcons find --vars 9 --nonlinearity 241 --group dihedral
  gpcons find --vars 8 --nonlinearity 116 --balanced --immunity optimal --report";

/// Search for a function that meets your criteria
///
/// It searches among the functions that have a symmetry: the one you give, or else random ones.
/// Runs are stored and resumed as by `evolve`. If no run finds a function, it prints the best that
/// each saw, and the exit status is 1.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Find {
    #[command(flatten)]
    options: FindOptions,
    #[command(flatten)]
    destination: Destination,
}

/// The published value, where the function has at least that of its kind; and ours, if higher.
fn record(&Finding { vars, resiliency, nonlinearity, .. }: &Finding) -> String {
    let [published, ours] = match resiliency {
        ..0 => [records::best_known(vars), records::gpcons_best_of_any_weight(vars)],
        0.. => [records::best_known_balanced(vars), records::gpcons_best(vars)],
    };
    if published.is_none_or(|best| nonlinearity < best) {
        return String::new();
    }
    let ours = ours.filter(|&best| best > nonlinearity).map(|best| format!("; ours is {best}"));
    format!(
        " ({}{})",
        figures::against_the_record(nonlinearity, published),
        ours.unwrap_or_default()
    )
}

fn description(finding: &Finding) -> String {
    let Finding { run, vars, nonlinearity, degree, orbits, .. } = finding;
    let effort = format!(
        "{} in {}",
        counted(finding.steps as usize, "step"),
        counted(finding.groups_tried, "group")
    );
    let outcome = if finding.found {
        format!("found after {effort}")
    } else {
        format!("not found after {effort}; this is the best seen")
    };
    let group = finding.group.iter().map(|spec| format!("--group '{spec}'")).join(" ");
    format!(
        "Run {run}: {outcome}\n\
         {vars} variables, {}, nonlinearity {nonlinearity}{}\n\
         degree {degree}, algebraic immunity {}\n\
         Its symmetry, with {orbits} orbits: {group}",
        figures::balance(finding.resiliency),
        record(finding),
        figures::immunity(finding.algebraic_immunity, *vars),
    )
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
        let plan = Plan::Find(Finder::new(&self.options)?.into());
        let Completed { stored, path } =
            experiment::complete(&plan, &self.destination.out, &Terminal)?;
        let Kinds { findings, .. } = [stored].into_iter().collect();
        let mut runs = findings.iter().flat_map(|findings| &findings.runs);
        let answer = Answer::of(runs.clone().any(|run| run.found));
        let printed = runs.try_for_each(|run| match console.json {
            true => console.object(run),
            false => console.text(seed_file::entry(&description(run), &run.table)),
        });
        let printed =
            printed.and_then(|()| print_variety(&findings, console)).and_then(|()| console.flush());
        if !console.json {
            tell(format_args!("Stored in {}.", path.display()));
        }
        self.destination.report_on(&Subject { findings, ..Subject::default() })?;
        unless_closed(printed).map(|()| answer)
    }
}
