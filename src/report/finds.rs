//! The part of a report on searches for a function: what they found, and in which groups.

use std::cmp::Reverse;

use itertools::Itertools;

use super::document::{Block, Cell, Document, Figure, MAX_DETAILED, NamedTable, Table};
use super::{functions, plots};
use crate::corpus::Findings;
use crate::find::{Finding, TriedGroup};
use crate::measure::histogram;
use crate::words::counted;

const MAX_GROUPS: usize = 10;
/// The hex digits on a line.
const LINE: usize = 64;

const ABOUT: &str = "A run searches among the functions that a group of symmetries fixes, or \
    changes single values of a good function. A group splits the inputs into orbits, and a step \
    changes the function on one orbit or at one input. Where no run met the criteria, the best is \
    the closest function seen.";

fn found(findings: &Findings) -> usize {
    findings.runs.iter().filter(|run| run.found).count()
}

pub(super) fn finding(all: &[Findings]) -> Option<String> {
    let runs = counted(all.iter().map(|findings| findings.runs.len()).sum(), "run");
    let found: usize = all.iter().map(found).sum();
    Some(match all {
        [] => return None,
        [only] => {
            let Finding { vars, nonlinearity, .. } = only.best()?;
            format!(
                "{found} of {runs} found a function that meets the criteria; the best has \
                 {vars} variables and nonlinearity {nonlinearity}."
            )
        }
        _ => format!(
            "In {} searches for a function, {found} of {runs} met their criteria.",
            all.len()
        ),
    })
}

fn search_row(findings: &Findings) -> Vec<Cell> {
    let best = findings.best();
    vec![
        Cell::text(findings.finder.title()),
        Cell::number(findings.runs.len()),
        Cell::number(found(findings)),
        Cell::optional(best.map(|best| best.nonlinearity)),
        Cell::optional(best.map(|best| best.resiliency)),
        Cell::optional(best.map(|best| best.degree)),
        Cell::number(findings.runs.iter().map(|run| run.groups_tried).sum::<usize>()),
        Cell::number(findings.runs.iter().map(|run| u128::from(run.steps)).sum::<u128>()),
    ]
}

/// The best groups of all runs.
fn best_groups(findings: &Findings) -> Vec<&TriedGroup> {
    let groups = findings.runs.iter().flat_map(|run| &run.best_groups);
    let ranked = groups.sorted_by_key(|tried| Reverse(tried.nonlinearity));
    ranked.unique_by(|tried| &tried.group).take(MAX_GROUPS).collect()
}

const GROUP_HEADER: [&str; 4] = ["nonlinearity", "orbits", "steps", "generators"];

fn group_row(tried: &TriedGroup) -> Vec<Cell> {
    let generators = Cell::code(tried.group.iter().map(|spec| format!("'{spec}'")).join(" "));
    vec![
        Cell::number(tried.nonlinearity),
        Cell::number(tried.orbits),
        Cell::number(tried.steps),
        generators,
    ]
}

fn all_groups(all: &[Findings]) -> Table {
    let rows = all.iter().flat_map(|findings| {
        let title = Cell::text(findings.finder.title());
        best_groups(findings)
            .into_iter()
            .map(move |tried| [vec![title.clone()], group_row(tried)].concat())
    });
    Table::new(["search"].into_iter().chain(GROUP_HEADER), rows)
}

impl Document {
    fn best_function(&mut self, number: usize, best: &Finding) {
        let Finding { run, nonlinearity, degree, resiliency, .. } = best;
        let immunity = Cell::optional(best.algebraic_immunity);
        self.paragraph(format!(
            "The best function is from run {run}. It has nonlinearity {nonlinearity}, resiliency \
             {resiliency}, degree {degree} and algebraic immunity {}.",
            immunity.as_str()
        ));
        best.remarks().for_each(|remark| self.paragraph(remark + "."));
        best.origin.iter().for_each(|origin| self.paragraph(format!("Its origin: {origin}.")));
        let histogram = histogram(&best.table.walsh_spectrum());
        self.blocks.push(Block::Figures(vec![Figure {
            file: Some(format!("spectrum-{number}")),
            caption: "The Walsh spectrum of the best function.".to_owned(),
            svg: plots::spectrum(&histogram),
        }]));
        let hex = best
            .table
            .to_string()
            .chars()
            .chunks(LINE)
            .into_iter()
            .map(String::from_iter)
            .join("\n");
        self.blocks.push(Block::Folded {
            summary: "Its truth table, in SageMath's order".to_owned(),
            starts_open: false,
            content: vec![Block::Preformatted(hex)],
        });
    }

    pub(super) fn finds(&mut self, all: &[Findings]) {
        if all.is_empty() {
            return;
        }
        self.heading(2, "Searches for a function");
        self.paragraph(ABOUT);
        let header = [
            "search",
            "runs",
            "found",
            "best nonlinearity",
            "its resiliency",
            "its degree",
            "groups",
            "steps",
        ];
        self.table("finds", Table::new(header, all.iter().map(search_row)));
        self.tables.push(NamedTable { name: "groups", table: all_groups(all) });
        for (number, findings) in (1..=MAX_DETAILED).zip(all) {
            self.heading(3, findings.finder.title());
            functions::different_in_words(&findings.found_tables())
                .into_iter()
                .for_each(|text| self.paragraph(text));
            let groups = best_groups(findings);
            if !groups.is_empty() {
                self.paragraph(
                    "These groups did best. Give each generator after --group to search in one.",
                );
                self.blocks.push(Block::Table(Table::new(
                    GROUP_HEADER,
                    groups.into_iter().map(group_row),
                )));
            }
            findings.best().into_iter().for_each(|best| self.best_function(number, best));
        }
    }
}
