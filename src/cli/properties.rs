//! `gpcons properties`.

use super::console::Console;
use crate::error::Result;
use crate::job::inspect;
use crate::report::{Cell, Table, TableFormat};

/// List the properties that gpcons computes
///
/// Each name is a field of the JSON, an attribute in Python, and a word for --show and --where.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gpcons properties")]
pub(super) struct Properties {
    /// Print the list as a table in this format
    #[arg(long, value_enum, ignore_case = true, value_name = "FORMAT")]
    to: Option<TableFormat>,
}

impl Properties {
    pub(super) fn run(self, console: &mut Console) -> Result<()> {
        let properties = inspect::properties();
        if let Some(format) = console.table_format(self.to)? {
            let rows = properties.iter().map(|property| {
                let texts = [property.of, property.kind, &property.explanation()];
                [Cell::code(property.name)].into_iter().chain(texts.map(Cell::text)).collect()
            });
            return console
                .text(Table::new(["name", "of", "value", "meaning"], rows).written(format)?);
        }
        properties.iter().try_for_each(|property| match console.json {
            true => console.object(property),
            false => console.line(format_args!(
                "{} ({}, {})\n{}",
                property.name,
                property.of,
                property.kind,
                textwrap::indent(&textwrap::fill(&property.explanation(), 76), "    ")
            )),
        })
    }
}
