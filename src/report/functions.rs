//! The classes of whole functions: what is found out about them, and their part of a report.

use std::cmp::Reverse;
use std::ops::Range;

use itertools::Itertools;
use serde::Serialize;

use super::document::{Block, Cell, Document, MAX_DETAILED, NamedTable, Table, plot};
use super::{plots, summary};
use crate::boolean::TruthTable;
use crate::corpus::load::Collection;
use crate::equiv::Relation;
use crate::equiv::ea::{Class, Classes, EaMap, EaOptions, Invariants, Rules};
use crate::error::{Context, Result};
use crate::input::{Found, Tabulated};
use crate::measure::Measured;
use crate::words::{counted, heading};

const MAX_NAMED: usize = 8;
const MAX_LISTED: usize = 30;
/// More runs than this are not sorted for a figure that no one asked for.
const MAX_CHEAP_RUNS: usize = 1000;

/// One file of a pool.
pub(crate) struct Part {
    pub name: String,
    pub positions: Range<usize>,
}

/// The functions of one experiment, with their classes.
pub(crate) struct FunctionClasses {
    pub name: String,
    pub relation: Relation,
    pub functions: Vec<Found>,
    /// The files that it pools.
    pub parts: Vec<Part>,
    pub classes: Classes,
}

/// What all members of a class share.
#[derive(Serialize)]
pub(crate) struct Description {
    /// 0 counts as 1, since adding an affine function can turn one into the other.
    degree: usize,
    nonlinearity: usize,
    absolute_indicator: usize,
    /// `None` if the budget ran out.
    structure: Option<String>,
}

/// One experiment, as JSON has it.
#[derive(Serialize)]
pub(crate) struct Summary<'a> {
    experiment: &'a str,
    relation: Relation,
    vars: usize,
    classes: &'a [Vec<usize>],
    max_size: usize,
    /// Whether the true classes may be fewer.
    upper_bound: bool,
    undecided: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    automorphisms: Option<Vec<Option<&'a str>>>,
    descriptions: Vec<Description>,
    maps: Vec<Option<EaMap>>,
    sources: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    labels: Option<Vec<Option<&'a str>>>,
    /// In a pool.
    #[serde(skip_serializing_if = "Option::is_none")]
    new: Option<Vec<usize>>,
}

impl Description {
    fn of(class: &Class) -> Self {
        Self {
            degree: class.table.degree().max(1),
            nonlinearity: class.table.nonlinearity(),
            absolute_indicator: Measured::new(class.table.clone()).absolute_indicator(),
            structure: class.form.map(|form| form.structure()),
        }
    }
}

impl FunctionClasses {
    /// All the collections as one experiment; `on_done` hears of so many more functions.
    pub(crate) fn of(
        name: String,
        collections: Vec<Collection>,
        relation: Relation,
        options: EaOptions,
        on_done: impl Fn(usize) + Sync,
    ) -> Result<Self> {
        let mut functions = Vec::new();
        let mut parts = Vec::new();
        for Collection { name, items } in collections {
            let start = functions.len();
            functions.extend(Tabulated::functions(items));
            parts.push(Part { name, positions: start..functions.len() });
        }
        functions
            .iter()
            .try_for_each(|found| Rules::check_size(found.table.vars()).at(&found.source))?;
        let classes = Rules::new(relation.scope(), options)
            .classes(functions.iter().map(|found| &found.table), on_done)?;
        Ok(Self { name, relation, functions, parts, classes })
    }

    fn part_of(&self, position: usize) -> usize {
        self.parts.partition_point(|part| part.positions.end <= position)
    }

    /// The positions of the functions that are shown to be equivalent to none of any other file.
    pub(crate) fn new_positions(&self) -> Vec<usize> {
        let tables = &self.classes.tables;
        let undecided = self
            .classes
            .undecided()
            .into_iter()
            .map(|at| (self.part_of(at), Invariants::of(&tables[at])))
            .collect_vec();
        let new = self.classes.iter().filter(|class| {
            let part = self.part_of(class.members[0]);
            let mut doubtful = undecided.iter().filter(|(other, _)| *other != part);
            class.form.is_some()
                && class.members.iter().all(|&at| self.part_of(at) == part)
                && doubtful.all(|(_, invariants)| *invariants != Invariants::of(class.table))
        });
        new.flat_map(|class| class.members).copied().sorted().collect()
    }

    fn max_size(&self) -> usize {
        self.classes.members.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// Only for `ea` are the automorphisms counted in full.
    fn automorphisms<'a>(&self, class: &Class<'a>) -> Option<&'a str> {
        class.form.filter(|_| self.relation == Relation::Ea).map(|form| form.automorphisms.as_str())
    }

    pub(crate) fn summary(&self) -> Result<Summary<'_>> {
        let undecided = self.classes.undecided();
        let labels = self.functions.iter().map(|found| found.label.as_deref());
        let classes = self.classes.iter();
        Ok(Summary {
            experiment: &self.name,
            relation: self.relation,
            vars: self.classes.vars(),
            classes: &self.classes.members,
            max_size: self.max_size(),
            upper_bound: !undecided.is_empty(),
            undecided,
            automorphisms: (self.relation == Relation::Ea)
                .then(|| classes.clone().map(|class| self.automorphisms(&class)).collect()),
            descriptions: classes.map(|class| Description::of(&class)).collect(),
            maps: self.classes.maps()?,
            sources: self.functions.iter().map(|found| found.source.as_str()).collect(),
            labels: labels.clone().any(|label| label.is_some()).then(|| labels.collect()),
            new: (self.parts.len() > 1).then(|| self.new_positions()),
        })
    }

    pub(crate) fn sentence(&self) -> String {
        let undecided = self.classes.undecided().len();
        let sentence = format!(
            "{} of {}, {}{} under {}; the largest has {}",
            counted(self.functions.len(), "function"),
            counted(self.classes.vars(), "variable"),
            if undecided > 0 { "at most " } else { "" },
            counted(self.classes.members.len(), "class"),
            self.relation,
            self.max_size()
        );
        if undecided > 0 { format!("{sentence}; {undecided} undecided") } else { sentence }
    }

    fn row(&self, class: &Class) -> Vec<Cell> {
        let Description { degree, nonlinearity, absolute_indicator, structure } =
            Description::of(class);

        vec![
            Cell::number(class.members.len()),
            summary::positions(class.members, |at| self.functions[at].label.as_deref()),
            Cell::number(degree),
            Cell::number(nonlinearity),
            Cell::number(absolute_indicator),
            Cell::optional(self.automorphisms(class)),
            Cell::text(structure.as_deref().unwrap_or("undecided")),
        ]
    }

    /// So many of the largest classes.
    pub(crate) fn table(&self, most: usize) -> Table {
        let header = [
            "functions",
            "positions",
            "degree",
            "nonlinearity",
            "absolute indicator",
            "automorphisms",
            "structure",
        ];
        let largest = self.classes.iter().sorted_by_key(|class| Reverse(class.members.len()));
        Table::new(header, largest.take(most).map(|class| self.row(&class)))
    }

    /// For each file of a pool, which of its functions no other file has.
    pub(crate) fn novelty(&self) -> Vec<String> {
        if self.parts.len() < 2 {
            return Vec::new();
        }
        let new = self.new_positions();
        let sentences = self.parts.iter().map(|Part { name, positions }| {
            let own = new
                .iter()
                .filter(|at| positions.contains(at))
                .map(|&at| &self.functions[at])
                .collect_vec();
            let named = own
                .iter()
                .take(MAX_NAMED)
                .map(|found| heading(&found.source, found.label.as_deref()))
                .join(", ");
            let list = match own.len() {
                0 => String::new(),
                1..=MAX_NAMED => format!(": {named}"),
                _ => format!(": {named}, .."),
            };
            format!(
                "{}: {} of {} equivalent to none in the other files{list}.",
                heading(name, None),
                own.len(),
                counted(positions.len(), "function")
            )
        });
        sentences.collect()
    }
}

/// How many of a search's results really differ, if that is cheap to say.
pub(crate) fn different_in_words(tables: &[TruthTable]) -> Option<String> {
    if !(2..=MAX_CHEAP_RUNS).contains(&tables.len()) {
        return None;
    }
    let classes = Rules::CHEAP.classes(tables.iter(), |_| {}).ok()?;
    let bound = if classes.undecided().is_empty() { "" } else { "at most " };
    Some(format!(
        "Really different among these {} functions, by extended affine equivalence: {bound}{}.",
        tables.len(),
        classes.members.len()
    ))
}

pub(super) fn finding(all: &[FunctionClasses]) -> Option<String> {
    match all {
        [] => None,
        [only] => Some(format!("{}.", only.sentence())),
        _ => {
            Some(format!("{} experiments of whole functions, each sorted into classes.", all.len()))
        }
    }
}

const ABOUT: &str = "Two functions are equivalent under affine if an invertible affine change of \
    the inputs turns one into the other or its negation. Under ea, an affine function may be added \
    too. An automorphism is such a change that turns a function into itself.";

const ABOUT_GRAPH: &str = "Equivalence graph: a clique for each class, with its number of \
    functions (at most 12 are drawn).";

impl Document {
    pub(super) fn function_classes(&mut self, all: &[FunctionClasses]) {
        if all.is_empty() {
            return;
        }
        self.heading(2, "Classes of functions");
        self.paragraph(ABOUT);
        let mut whole = Table::new(["experiment"], []);
        for (index, sorted) in all.iter().enumerate() {
            let table = sorted.table(usize::MAX);
            self.heading(3, &sorted.name);
            self.paragraph(format!("{}.", sorted.sentence()));
            sorted.novelty().into_iter().for_each(|sentence| self.paragraph(sentence));
            self.show(&table, MAX_LISTED, "tables/functions.csv");
            if index < MAX_DETAILED {
                let sizes = sorted.classes.members.iter().map(Vec::len).sorted().rev();
                let svg = plots::graph(&sizes.collect_vec());
                let graph = plot(format!("graph-{}", index + 1), ABOUT_GRAPH, svg);
                self.blocks.push(Block::Figures(vec![graph]));
            }
            whole.header.extend(table.header.into_iter().filter(|_| index == 0));
            whole.rows.extend(
                table.rows.into_iter().map(|row| [vec![Cell::text(&sorted.name)], row].concat()),
            );
        }
        self.tables.push(NamedTable { name: "functions", table: whole });
    }
}
