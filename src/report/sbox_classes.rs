//! The classes of S-boxes: what is found out about them, and their part of a report.

use std::cmp::Reverse;

use itertools::Itertools;
use serde::Serialize;

use super::document::{Cell, Document, Table};
use super::pool::{self, Overview, Pool};
use super::summary;
use crate::equiv::Relation;
use crate::equiv::sbox::{Classes, SBoxComparison, SBoxMap, SBoxOptions};
use crate::error::{Context, Result};
use crate::input::FoundSBox;
use crate::measure::{Column, Row, Value};
use crate::sbox::SBox;
use crate::words::{counted, heading};

const ABOUT: &str = "Two S-boxes S and T are equivalent under affine if T = B o S o A for \
    invertible affine maps A and B. Under ea, an affine function may be added too. Under ccz, any \
    invertible affine map may take the pairs (x, S(x)) to the pairs (x, T(x)). An automorphism is \
    such a change that turns an S-box into itself.";

/// What all members of a class share, under any relation.
const SHARED: [&str; 4] = ["inputs", "outputs", "nonlinearity", "differential_uniformity"];

/// The S-boxes of one file, or all that are given directly.
#[derive(Clone)]
pub(crate) struct SBoxFile {
    pub name: String,
    pub sboxes: Vec<FoundSBox>,
}

/// The S-boxes of one experiment, with their classes.
pub(crate) struct SBoxClasses {
    pub name: String,
    pub found: Vec<FoundSBox>,
    pool: Pool,
    pub classes: Classes,
}

/// One experiment, as JSON has it.
#[derive(Serialize)]
pub(crate) struct Summary<'a> {
    experiment: &'a str,
    relation: Relation,
    classes: &'a [Vec<usize>],
    max_size: usize,
    /// Whether the true classes may be fewer.
    upper_bound: bool,
    undecided: Vec<usize>,
    automorphisms: Vec<Option<String>>,
    descriptions: Vec<Row<'static>>,
    maps: Vec<Option<SBoxMap>>,
    sources: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    labels: Option<Vec<Option<&'a str>>>,
    /// In a pool.
    #[serde(skip_serializing_if = "Option::is_none")]
    new: Option<Vec<usize>>,
    /// For just two S-boxes: what turns the first into the second, or why nothing does.
    #[serde(skip_serializing_if = "Option::is_none")]
    map: Option<SBoxMap>,
    #[serde(skip_serializing_if = "Option::is_none")]
    difference: Option<String>,
}

fn description(sbox: &SBox) -> Result<Row<'static>> {
    let values = Column::named(&SHARED)?.into_iter().map(|column| column.value(sbox));
    Ok(Row(SHARED.into_iter().zip(values).collect()))
}

/// A list of values does not show output bits that are always 0. That matters only beside a wider
/// S-box with an affine component, which alone could be equivalent to one with such bits.
fn widened(found: &[FoundSBox]) -> Result<Vec<SBox>> {
    let sboxes = found.iter().map(|found| &*found.sbox);
    let least =
        sboxes.clone().map(|sbox| (sbox.inputs(), sbox.outputs())).into_grouping_map().min();
    let wider = sboxes.clone().filter(|sbox| sbox.outputs() > least[&sbox.inputs()]);
    let degenerate =
        wider.filter(|sbox| sbox.measure("nonlinearity").ok() == Some(Value::Integer(0)));
    let widths = degenerate.map(|sbox| (sbox.inputs(), sbox.outputs())).into_grouping_map().max();
    let width_for =
        |sbox: &SBox| sbox.outputs().max(widths.get(&sbox.inputs()).copied().unwrap_or(0));
    sboxes.map(|sbox| sbox.clone().with_outputs(width_for(sbox))).collect()
}

impl SBoxClasses {
    /// All the files as one experiment; `on_done` hears of so many more S-boxes.
    pub(crate) fn of(
        name: String,
        files: Vec<SBoxFile>,
        options: SBoxOptions,
        on_done: impl Fn(usize) + Sync,
    ) -> Result<Self> {
        let mut pool = Pool::default();
        let mut found = Vec::new();
        for SBoxFile { name, sboxes } in files {
            pool.add(name, sboxes.len());
            found.extend(sboxes);
        }
        found
            .iter()
            .try_for_each(|found| SBoxOptions::check_size(&found.sbox).at(&found.source))?;
        let classes = options.classes(widened(&found)?, on_done)?;
        Ok(Self { name, found, pool, classes })
    }

    /// Says which S-boxes were taken with more output bits than their values need.
    pub(crate) fn notes(&self) -> impl Iterator<Item = String> {
        let pairs = self.found.iter().zip(&self.classes.sboxes);
        pairs.filter(|(found, taken)| found.sbox.outputs() != taken.outputs()).map(
            |(found, taken)| {
                let bits = counted(taken.outputs(), "output bit");
                format!("{}: took this S-box with {bits}, as another of its size has", found.source)
            },
        )
    }

    /// How its S-boxes compare, if there are just two.
    pub(crate) fn pair(&self) -> Result<Option<SBoxComparison>> {
        (self.found.len() == 2).then(|| self.classes.compare(0, 1)).transpose()
    }

    /// The positions of the S-boxes that are shown to be equivalent to none of any other file.
    pub(crate) fn new_positions(&self) -> Vec<usize> {
        let may_match =
            |a, b| !matches!(self.classes.compare(a, b), Ok(SBoxComparison::Different(_)));
        self.pool.new_positions(&self.classes.members, &self.classes.undecided(), may_match)
    }

    /// By position: the map from the first member of its class, for all but those.
    fn maps(&self) -> Result<Vec<Option<SBoxMap>>> {
        let mut maps = vec![None; self.found.len()];
        for members in &self.classes.members {
            for &at in &members[1..] {
                maps[at] = self.classes.map(members[0], at)?;
            }
        }
        Ok(maps)
    }

    pub(crate) fn summary(&self) -> Result<Summary<'_>> {
        let Classes { relation, sboxes, members, .. } = &self.classes;
        let undecided = self.classes.undecided();
        let labels = self.found.iter().map(|found| found.label.as_deref());
        let (map, difference) = match self.pair()? {
            Some(SBoxComparison::Equivalent(map)) => (Some(map), None),
            Some(SBoxComparison::Different(why)) => (None, Some(why)),
            Some(SBoxComparison::Undecided) | None => (None, None),
        };
        Ok(Summary {
            experiment: &self.name,
            relation: *relation,
            classes: members,
            max_size: members.iter().map(Vec::len).max().unwrap_or(0),
            upper_bound: !undecided.is_empty(),
            undecided,
            automorphisms: members
                .iter()
                .map(|class| self.classes.automorphisms(class[0]))
                .collect(),
            descriptions: members
                .iter()
                .map(|class| description(&sboxes[class[0]]))
                .try_collect()?,
            maps: self.maps()?,
            sources: self.found.iter().map(|found| found.source.as_str()).collect(),
            labels: labels.clone().any(|label| label.is_some()).then(|| labels.collect()),
            new: self.pool.has_several_files().then(|| self.new_positions()),
            map,
            difference,
        })
    }

    pub(super) fn sentence(&self) -> String {
        let Classes { relation, members, .. } = &self.classes;
        let classes = pool::class_count(members, self.classes.undecided().len(), relation);
        format!("{}, {classes}", counted(self.found.len(), "S-box"))
    }

    fn row(&self, class: &[usize]) -> Result<Vec<Cell>> {
        let Row(shared) = description(&self.classes.sboxes[class[0]])?;
        let positions = summary::positions(class, |at| self.found[at].label.as_deref());
        let mut row = vec![Cell::number(class.len()), positions];
        row.extend(shared.iter().map(|(_, value)| Cell::number(value)));
        row.push(Cell::number(
            self.classes.automorphisms(class[0]).unwrap_or("undecided".to_owned()),
        ));
        Ok(row)
    }

    /// With so many of the largest classes.
    pub(crate) fn overview(&self, most: usize) -> Result<Overview<'_>> {
        let header = [
            "S-boxes",
            "positions",
            "inputs",
            "outputs",
            "nonlinearity",
            "uniformity",
            "automorphisms",
        ];
        let largest = self.classes.members.iter().sorted_by_key(|class| Reverse(class.len()));
        let rows: Vec<_> = largest.take(most).map(|class| self.row(class)).try_collect()?;
        let name_of = |at: usize| heading(&self.found[at].source, self.found[at].label.as_deref());
        Ok(Overview {
            name: &self.name,
            sentence: self.sentence(),
            classes: &self.classes.members,
            table: Table::new(header, rows),
            novelty: self.pool.novelty(&self.new_positions(), "S-box", name_of),
        })
    }
}

pub(super) fn finding(all: &[SBoxClasses]) -> Option<String> {
    match all {
        [] => None,
        [only] => Some(format!("{}.", only.sentence())),
        _ => Some(format!("{} files of S-boxes, each sorted into classes.", all.len())),
    }
}

impl Document {
    pub(super) fn sbox_classes(&mut self, all: &[SBoxClasses]) -> Result<()> {
        if !all.is_empty() {
            self.heading(2, "Classes of S-boxes");
            self.paragraph(ABOUT);
            let overviews = all.iter().map(|sorted| sorted.overview(usize::MAX)).try_collect()?;
            self.overviews(overviews, "sbox-classes", "S-boxes");
        }
        Ok(())
    }
}
