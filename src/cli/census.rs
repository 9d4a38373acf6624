//! `gpcons census`.

use std::collections::BTreeMap;
use std::fmt::Display;

use itertools::Itertools;

use super::console::Console;
use crate::construct::census::{self, CensusClass};
use crate::construct::listing::GENERAL;
use crate::error::Result;
use crate::job::constructions::CensusRequest;
use crate::report::{Cell, Table};
use crate::words::counted;

const EXAMPLES: &str = "Examples:
  gpcons census --seeds 2 --extra-vars 2 --relation affine
  gpcons census --anti-self-dual f1 --relation exact";

/// List every general construction of a shape, by class
///
/// The list is complete, by exhaustion for up to four terminals and through the spectrum beyond.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Census {
    #[command(flatten)]
    request: CensusRequest,
}

fn row(class: &CensusClass) -> Vec<Cell> {
    let minimal = Cell::text(if class.minimal { "yes" } else { "not proved" });
    vec![
        Cell::number(class.members),
        Cell::text(class.known_as.iter().join("")),
        Cell::number(class.expr.size()),
        minimal,
        Cell::code(&class.expr),
    ]
}

fn counts(by_name: &BTreeMap<impl Display, usize>) -> String {
    by_name.iter().map(|(name, count)| format!("{count} {name}")).join(", ")
}

impl Census {
    fn print(census: &census::Census, console: &mut Console) -> Result<()> {
        console.line(format_args!(
            "{} over {} and {}.",
            counted(census.general, "general construction"),
            counted(census.seeds, "seed"),
            counted(census.extra_vars, "additional variable")
        ))?;
        if let Some(verdicts) = &census.verdicts {
            let total: usize = verdicts.values().sum();
            console.line(format_args!("All {total} functions: {}.", counts(verdicts)))?;
        }
        if census.listed_by != GENERAL {
            console.line(format_args!(
                "Listed are the {} that {}.",
                census.listed, census.listed_by
            ))?;
        }
        if census.listed == 0 {
            let is_for_its_size = census.listed_by == GENERAL;
            let why = is_for_its_size
                .then_some("With an odd number of additional variables there can be none.");
            return why.map_or(Ok(()), |why| console.line(why));
        }
        let most = counted(census.max_live_seeds, "live seed");
        console.line(format_args!(
            "Classes: {}. None has more than {most}.",
            counts(&census.classes)
        ))?;
        let heads = ["members", "known as", "size", "minimal", "smallest formula"];
        let table = Table::new(heads, census.list.iter().map(row));
        console.line(format_args!("\nUnder {}:\n{}", census.relation, table.terminal()))
    }

    pub(super) fn run(self, console: &mut Console) -> Result<()> {
        let census = self.request.run()?;
        if console.json { console.object(&census) } else { Self::print(&census, console) }
    }
}
