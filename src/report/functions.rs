//! The classes of whole functions: what is found out about them, and their part of a report.

use std::cell::OnceCell;
use std::cmp::Reverse;

use itertools::Itertools;
use serde::Serialize;

use super::document::{Cell, Document, Table};
use super::pool::{self, Overview, Pool};
use super::summary;
use crate::boolean::TruthTable;
use crate::corpus::load::Collection;
use crate::equiv::Relation;
use crate::equiv::ea::{Class, Classes, EaMap, EaOptions, Invariants, Rules};
use crate::error::{Context, Result};
use crate::input::{Found, Tabulated};
use crate::measure::Measured;
use crate::words::{counted, heading};

/// More runs than this are not sorted for a figure that no one asked for.
const MAX_CHEAP_RUNS: usize = 1000;

/// The functions of one experiment, with their classes.
pub(crate) struct FunctionClasses {
    pub name: String,
    pub relation: Relation,
    pub functions: Vec<Found>,
    pool: Pool,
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
        let mut pool = Pool::default();
        for Collection { name, items } in collections {
            let start = functions.len();
            functions.extend(Tabulated::functions(items));
            pool.add(name, functions.len() - start);
        }
        functions
            .iter()
            .try_for_each(|found| Rules::check_size(found.table.vars()).at(&found.source))?;
        let classes = Rules::new(relation.scope(), options)
            .classes(functions.iter().map(|found| &found.table), on_done)?;
        Ok(Self { name, relation, functions, pool, classes })
    }

    /// The positions of the functions that are shown to be equivalent to none of any other file.
    pub(crate) fn new_positions(&self) -> Vec<usize> {
        let invariants = self.functions.iter().map(|_| OnceCell::new()).collect_vec();
        let of =
            |at: usize| invariants[at].get_or_init(|| Invariants::of(&self.classes.tables[at]));
        self.pool
            .new_positions(&self.classes.members, &self.classes.undecided(), |a, b| of(a) == of(b))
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
            new: self.pool.has_several_files().then(|| self.new_positions()),
        })
    }

    pub(crate) fn sentence(&self) -> String {
        format!(
            "{} of {}, {}",
            counted(self.functions.len(), "function"),
            counted(self.classes.vars(), "variable"),
            pool::class_count(&self.classes.members, self.classes.undecided().len(), self.relation)
        )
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
    fn table(&self, most: usize) -> Table {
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

    /// With so many of the largest classes.
    pub(crate) fn overview(&self, most: usize) -> Overview<'_> {
        let new = if self.pool.has_several_files() { self.new_positions() } else { Vec::new() };
        let name_of =
            |at: usize| heading(&self.functions[at].source, self.functions[at].label.as_deref());
        Overview {
            name: &self.name,
            sentence: self.sentence(),
            classes: &self.classes.members,
            table: self.table(most),
            novelty: self.pool.novelty(&new, "function", name_of),
        }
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

impl Document {
    pub(super) fn function_classes(&mut self, all: &[FunctionClasses]) {
        if all.is_empty() {
            return;
        }
        self.heading(2, "Classes of functions");
        self.paragraph(ABOUT);
        let overviews = all.iter().map(|sorted| sorted.overview(usize::MAX));
        self.overviews(overviews.collect(), "functions", "functions");
    }
}
