use itertools::Itertools;

use super::console::Console;
use super::inputs::Catalogues;
use crate::construct::census::CensusClass;
use crate::equiv::Relation;
use crate::error::Result;
use crate::report::{Cell, Table};
use crate::text::counted;

/// List every general construction of a shape, by class
///
/// The list is complete, by exhaustion for up to four terminals and through the spectrum beyond.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gpcons census --seeds 2 --extra-vars 2 --relation affine")]
pub(super) struct Census {
    /// Seeds, 1 to 6
    #[arg(long, default_value_t = 2, value_name = "S")]
    seeds: usize,
    /// Additional variables, 0 to 4; with 4 there can be one seed only
    #[arg(long, default_value_t = 2, value_name = "K")]
    extra_vars: usize,
    /// The relation whose classes are listed
    #[arg(long, value_enum, default_value_t)]
    relation: Relation,
    #[command(flatten)]
    catalogues: Catalogues,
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

impl Census {
    pub(super) fn run(self, console: &mut Console) -> Result<()> {
        let census =
            self.catalogues.prover()?.census(self.seeds, self.extra_vars, self.relation)?;
        if console.json {
            return console.object(&census);
        }
        let shape = format!(
            "{} and {}",
            counted(self.seeds, "seed"),
            counted(self.extra_vars, "additional variable")
        );
        console.line(format_args!(
            "{} over {shape}.",
            counted(census.general, "general construction")
        ))?;
        if let Some(verdicts) = &census.verdicts {
            let counts =
                verdicts.iter().map(|(verdict, count)| format!("{count} {verdict}")).join(", ");
            console.line(format_args!(
                "All {} functions: {counts}.",
                verdicts.values().sum::<usize>()
            ))?;
        }
        if census.general == 0 {
            return console.line("With an odd number of additional variables there can be none.");
        }
        let classes =
            census.classes.iter().map(|(relation, count)| format!("{count} {relation}")).join(", ");
        console.line(format_args!(
            "Classes: {classes}. None has more than {}.",
            counted(census.max_live_seeds, "live seed")
        ))?;
        let table = Table::new(
            ["members", "known as", "size", "minimal", "smallest formula"],
            census.list.iter().map(row),
        );
        console.line(format_args!("\nUnder {}:\n{}", census.relation, table.terminal()))
    }
}
