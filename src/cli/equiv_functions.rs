//! `gpcons equiv` for whole functions.

use std::path::Path;

use itertools::Itertools;
use serde::Serialize;

use super::console::{Console, note, unless_closed};
use super::progress;
use super::saving::write_report;
use crate::corpus::Batch;
use crate::corpus::load::Collection;
use crate::equiv::Relation;
use crate::equiv::ea::{EaComparison, EaMap, EaOptions, Rules};
use crate::error::Result;
use crate::input::{Entry, Found, ReadOptions, Reader};
use crate::report::functions::{Sorted, Summary};
use crate::report::{Report, Subject};
use crate::words::one_line;

/// So many classes are listed in the terminal.
pub(super) const MAX_CLASSES: usize = 30;

/// The line below a listing of so many classes, if it leaves some out.
pub(super) fn unlisted(classes: usize) -> Option<String> {
    (classes > MAX_CLASSES)
        .then(|| format!("  and {} more; --json lists them all", classes - MAX_CLASSES))
}

/// What the user asks of it.
pub(super) struct Request<'a> {
    pub relation: Relation,
    pub options: EaOptions,
    pub pool: bool,
    /// The folder, if there is to be a report.
    pub report: Option<&'a Path>,
}

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    summary: Summary<'a>,
    /// For two functions, at most one of these says how they compare.
    #[serde(skip_serializing_if = "Option::is_none")]
    map: Option<EaMap>,
    #[serde(skip_serializing_if = "Option::is_none")]
    difference: Option<String>,
}

/// Trees without seeds, as functions.
pub(super) fn collections(batches: Vec<Batch>, options: ReadOptions) -> Result<Vec<Collection>> {
    let collections = batches.into_iter().map(|Batch { name, trees, .. }| {
        let functions =
            Reader::new(options).tabulate(trees.into_iter().map(Entry::from).collect(), None)?;
        Ok(Collection { name, functions })
    });
    collections.collect()
}

fn verdict(comparison: &EaComparison, both: [&Found; 2], relation: Relation) -> String {
    match comparison {
        EaComparison::Equivalent(map) => {
            let EaMap { columns, shift, linear, constant } = map;
            let [first, second] = both.map(|found| found.variable_names(columns.len()));
            format!(
                "Equivalent under {relation}. From the first to the second: {}.\n\
                 So second(x) = first(Ax + b) + c.x + d, where A has the columns {columns:?}, \
                 b = {shift}, c = {linear} and d = {constant}.",
                one_line(&map.in_names(&first, &second))
            )
        }
        EaComparison::Different(why) => format!("Not equivalent under {relation}: {why}."),
        EaComparison::Undecided => format!(
            "Undecided under {relation}: the budget ran out; a larger --effort may decide it."
        ),
    }
}

fn print(sorted: &Sorted, console: &mut Console) -> Result<()> {
    let comparison =
        (sorted.functions.len() == 2).then(|| sorted.classes.compare(0, 1)).transpose()?;
    if console.json {
        let mut line = Line { summary: sorted.summary()?, map: None, difference: None };
        match comparison {
            Some(EaComparison::Equivalent(map)) => line.map = Some(map),
            Some(EaComparison::Different(why)) => line.difference = Some(why),
            Some(EaComparison::Undecided) | None => {}
        }
        return console.object(&line);
    }
    console.line(format_args!("{}: {}", one_line(&sorted.name), sorted.sentence()))?;
    console.line(sorted.table(MAX_CLASSES).terminal())?;
    unlisted(sorted.classes.members.len()).map_or(Ok(()), |line| console.line(line))?;
    sorted.novelty().iter().try_for_each(|sentence| console.line(sentence))?;
    match (comparison, &sorted.functions[..]) {
        (Some(comparison), [f, g]) => console.line(verdict(&comparison, [f, g], sorted.relation)),
        _ => Ok(()),
    }
}

impl Request<'_> {
    fn sort(&self, collections: Vec<Collection>) -> Result<Vec<Sorted>> {
        let bar =
            progress::for_functions(collections.iter().map(|each| each.functions.len()).sum());
        let experiments = if self.pool {
            vec![collections]
        } else {
            collections.into_iter().map(|each| vec![each]).collect()
        };
        let sorted = experiments.into_iter().map(|collections| {
            let name = if self.pool { "pool".to_owned() } else { collections[0].name.clone() };
            Sorted::of(name, collections, self.relation, self.options, |count| {
                bar.inc(count as u64)
            })
        });
        sorted.collect()
    }

    fn print_all(&self, experiments: &[Sorted], console: &mut Console) -> Result<()> {
        for (index, sorted) in experiments.iter().enumerate() {
            if index > 0 && !console.json {
                console.line("")?;
            }
            print(sorted, console)?;
        }
        // Two files of one function each are two experiments, but were surely meant to be compared.
        if let [first, second] = experiments
            && let Some([f, g]) = first.functions.iter().chain(&second.functions).collect_array()
            && !console.json
        {
            let comparison =
                Rules::new(first.classes.scope, self.options).compare(&f.table, &g.table)?;
            console.line(format_args!("\n{}", verdict(&comparison, [f, g], self.relation)))?;
        }
        console.flush()
    }

    /// Returns whether the first experiment is one class.
    pub(super) fn run(&self, collections: Vec<Collection>, console: &mut Console) -> Result<bool> {
        let experiments = self.sort(collections)?;
        if experiments.iter().any(|sorted| !sorted.classes.undecided().is_empty()) {
            note(
                "the budget ran out for some functions, each of which counts as a class of \
                 its own; a larger --effort may decide them",
            );
        }
        let printed = self.print_all(&experiments, console);
        let is_one_class =
            experiments.first().is_some_and(|first| first.classes.members.len() == 1);
        if let Some(folder) = self.report {
            write_report(
                &Report::of(&Subject { functions: experiments, ..Subject::default() })?,
                folder,
            )?;
        }
        unless_closed(printed).map(|()| is_one_class)
    }
}
