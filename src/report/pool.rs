//! What the classes of functions and those of S-boxes have in common: the files of a pool, and
//! their layout in a report.

use std::ops::Range;

use itertools::Itertools;

use super::document::{Block, Cell, Document, MAX_DETAILED, NamedTable, Table, plot};
use super::plots;
use crate::words::{counted, heading};

const MAX_NAMED: usize = 8;
const MAX_LISTED: usize = 30;

/// One file of a pool.
struct Part {
    name: String,
    positions: Range<usize>,
}

/// The files whose members are sorted together.
#[derive(Default)]
pub(crate) struct Pool(Vec<Part>);

impl Pool {
    pub(super) fn add(&mut self, name: String, members: usize) {
        let start = self.0.last().map_or(0, |part| part.positions.end);
        self.0.push(Part { name, positions: start..start + members });
    }

    pub(super) fn has_several_files(&self) -> bool {
        self.0.len() > 1
    }

    fn file_of(&self, position: usize) -> usize {
        self.0.partition_point(|part| part.positions.end <= position)
    }

    /// The positions that are shown to be equivalent to none of any other file. `may_match` says
    /// whether an undecided member could still belong to the class of another.
    pub(super) fn new_positions(
        &self,
        classes: &[Vec<usize>],
        undecided: &[usize],
        may_match: impl Fn(usize, usize) -> bool,
    ) -> Vec<usize> {
        let new = classes.iter().filter(|members| {
            let (first, file) = (members[0], self.file_of(members[0]));
            let mut doubtful = undecided.iter().filter(|&&other| self.file_of(other) != file);
            !undecided.contains(&first)
                && members.iter().all(|&at| self.file_of(at) == file)
                && !doubtful.any(|&other| may_match(other, first))
        });
        new.flatten().copied().sorted().collect()
    }

    /// For each file, which of its members no other file has. `name_of` names one by its position.
    pub(super) fn novelty(
        &self,
        new: &[usize],
        noun: &str,
        name_of: impl Fn(usize) -> String,
    ) -> Vec<String> {
        let parts = self.0.iter().filter(|_| self.has_several_files());
        let sentences = parts.map(|Part { name, positions }| {
            let own = new.iter().filter(|at| positions.contains(at)).collect_vec();
            let named = own.iter().take(MAX_NAMED).map(|&&at| name_of(at)).join(", ");
            let list = match own.len() {
                0 => String::new(),
                1..=MAX_NAMED => format!(": {named}"),
                _ => format!(": {named}, .."),
            };
            format!(
                "{}: {} of {} equivalent to none in the other files{list}.",
                heading(name, None),
                own.len(),
                counted(positions.len(), noun)
            )
        });
        sentences.collect()
    }
}

/// "3 classes under ea; the largest has 2", and how many members are undecided.
pub(super) fn class_count(
    classes: &[Vec<usize>],
    undecided: usize,
    relation: impl std::fmt::Display,
) -> String {
    let largest = classes.iter().map(Vec::len).max().unwrap_or(0);
    let count =
        format!("{} under {relation}; the largest has {largest}", counted(classes.len(), "class"));
    if undecided > 0 { format!("at most {count}; {undecided} undecided") } else { count }
}

/// One experiment's classes, as the terminal and a report show them.
pub(crate) struct Overview<'a> {
    pub name: &'a str,
    pub sentence: String,
    pub classes: &'a [Vec<usize>],
    /// The largest classes first.
    pub table: Table,
    pub novelty: Vec<String>,
}

impl Document {
    /// `file` names the table of all, and `members` is what they are called.
    pub(super) fn overviews(&mut self, all: Vec<Overview>, file: &'static str, members: &str) {
        let caption = format!(
            "Equivalence graph: a clique for each class, with its number of {members} (at most 12 \
             are drawn)."
        );
        let mut whole = Table::new(["experiment"], []);
        for (index, Overview { name, sentence, classes, table, novelty }) in
            all.into_iter().enumerate()
        {
            self.heading(3, name);
            self.paragraph(format!("{sentence}."));
            novelty.into_iter().for_each(|sentence| self.paragraph(sentence));
            self.show(&table, MAX_LISTED, &format!("tables/{file}.csv"));
            if index < MAX_DETAILED {
                let svg = plots::graph(&classes.iter().map(Vec::len).sorted().rev().collect_vec());
                self.blocks.push(Block::Figures(vec![plot(
                    format!("graph-{}", index + 1),
                    &caption,
                    svg,
                )]));
            }
            whole.header.extend(table.header.into_iter().filter(|_| index == 0));
            whole
                .rows
                .extend(table.rows.into_iter().map(|row| [vec![Cell::text(name)], row].concat()));
        }
        self.tables.push(NamedTable { name: file, table: whole });
    }
}
