//! The part of a report on single S-boxes: their properties, and their tables as heat maps.

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use super::document::{Block, Cell, Document, Figure, MAX_DETAILED, Table, plot};
use super::{TableFormat, plots};
use crate::error::Result;
use crate::input::FoundSBox;
use crate::measure::{Measurable, Row};
use crate::sbox::{SBox, TableKind};
use crate::words::{counted, heading};

const ABOUT: &str = "Each table has a row for every difference or mask of the input, and a column \
    for every one of the output. A darker cell is a larger entry, and so a better chance for an \
    attack; in the linear table, orange is negative. Grey cells are large for every S-box.";

/// An S-box with all its properties, as report.json has it.
#[derive(Serialize)]
pub(crate) struct Figured {
    #[serde(skip)]
    found: FoundSBox,
    source: String,
    label: Option<String>,
    #[serde(flatten)]
    figures: Row<'static>,
}

impl Figured {
    pub(crate) fn all_of(sboxes: &[FoundSBox]) -> Vec<Self> {
        let figured = sboxes.par_iter().map(|found| Self {
            source: found.source.clone(),
            label: found.label.clone(),
            figures: found.sbox.figures(),
            found: found.clone(),
        });
        figured.collect()
    }

    fn name(&self) -> String {
        heading(&self.source, self.label.as_deref())
    }
}

/// Those of its tables that it has, and that are within the limits.
pub(crate) fn heat_maps(sbox: &SBox) -> Result<Vec<(TableKind, String)>> {
    let grids = TableKind::ALL.into_iter().filter_map(|kind| sbox.table(kind).ok());
    grids.map(|grid| Ok((grid.kind, plots::heat_map(&grid)?))).collect()
}

fn figures(number: usize, sbox: &SBox) -> Result<Vec<Figure>> {
    let figures = heat_maps(sbox)?.into_iter().map(|(kind, svg)| {
        plot(format!("{}-{number}", kind.short_name()), &format!("{}.", kind.title()), svg)
    });
    Ok(figures.collect())
}

pub(super) fn finding(all: &[Figured]) -> Option<String> {
    (!all.is_empty())
        .then(|| format!("The properties and tables of {}.", counted(all.len(), "S-box")))
}

impl Document {
    pub(super) fn sboxes(&mut self, all: &[Figured]) -> Result<()> {
        if all.is_empty() {
            return Ok(());
        }
        let format = TableFormat::Markdown;
        let names = ["S-box"].into_iter().chain(SBox::properties().map(|property| property.name));
        let rows = all.iter().map(|each| {
            let values = each.figures.0.iter().map(|(_, value)| format.cell(value));
            [Cell::text(each.name())].into_iter().chain(values).collect_vec()
        });
        self.heading(2, "S-boxes");
        self.table("sboxes", Table::new(names.map(|name| format.header(name)), rows));
        self.paragraph(ABOUT);
        if all.len() > MAX_DETAILED {
            self.paragraph(format!("Only the tables of the first {MAX_DETAILED} are drawn."));
        }
        for (number, each) in (1..=MAX_DETAILED).zip(all) {
            self.heading(3, each.name());
            self.blocks.push(Block::Figures(figures(number, &each.found.sbox)?));
        }
        Ok(())
    }
}
