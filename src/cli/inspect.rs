//! `gpcons inspect`.

use std::path::PathBuf;

use itertools::Itertools;

use super::console::Console;
use super::inputs::Inputs;
use super::progress::{self, Terminal};
use super::saving::write_report;
use super::{listing, sboxes};
use crate::error::{Result, to_json};
use crate::input::Tabulated;
use crate::job::inspect::{Inspected, Inspector, Layout, Request};
use crate::job::inspect_sboxes::{Route, SBoxInspector};
use crate::job::{Input, Sourced};
use crate::report::{Cell, Table, TableFormat};
use crate::words::heading;

const EXAMPLES: &str = "Examples:
  gpcons inspect --hex 6ac0
  gpcons inspect -e 'x0*x1 + x2' --spectrum
  gpcons inspect -e 'Tr(x^254)' --vars 8
  gpcons inspect --hex C56B90AD3EF84712 --table ddt
  gpcons inspect --hex 6ac0 --hex 8000 --where bent --show nonlinearity,degree --to csv";

/// Compute the cryptographic properties of Boolean functions and S-boxes
///
/// It reads truth tables in hex, bits, lists or rows, formulas, trace forms, PLAs and S-boxes, with
/// labels and notes between them. It tells each form from the text, and notes any other likely
/// reading.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Inspect {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    request: Request,
    /// Print one table in this format, with a row for each function or S-box
    #[arg(long, value_enum, ignore_case = true, value_name = "FORMAT")]
    to: Option<TableFormat>,
    /// Write a report on the S-boxes, with their tables as heat maps
    #[arg(long)]
    report: bool,
    /// The folder for the report
    #[arg(
        long,
        alias = "report-dir",
        default_value = "reports",
        value_name = "DIR",
        requires = "report"
    )]
    out: PathBuf,
}

fn objects(functions: &[Inspected]) -> Result<String> {
    let lines = functions.iter().map(|result| {
        let label = result.found.label.as_deref();
        to_json(&Sourced { source: &result.found.source, label, result })
    });
    lines.process_results(|mut lines| lines.join("\n"))
}

fn table(inspector: &Inspector, items: &[Tabulated], format: TableFormat) -> Result<String> {
    let has_labels = items.iter().any(|item| item.label().is_some());
    let row = |Inspected { found, values, .. }: &Inspected| {
        let label = has_labels.then(|| Cell::text(found.label.as_deref().unwrap_or("")));
        let values = values.0.iter().map(|(_, value)| format.cell(value));
        [Cell::text(&found.source)].into_iter().chain(label).chain(values).collect_vec()
    };
    let names = ["source"].into_iter().chain(has_labels.then_some("label"));
    let names = names.chain(inspector.columns.iter().map(|column| column.name()));
    let mut table = Table::new(names.map(|name| format.header(name)), []);
    let rows = |functions: &[Inspected]| Ok(functions.iter().map(row).collect_vec());
    inspector.run(items, &Terminal, rows, |_, rows| {
        table.rows.extend(rows);
        Ok(())
    })?;
    table.written(format)
}

impl Inspect {
    fn listings(&self, functions: &[Inspected]) -> Result<String> {
        let sbox = functions.first().and_then(|first| first.sbox).map(listing::of_sbox);
        let listings = functions.iter().map(|Inspected { found, values, .. }| {
            let lines = match self.request.show[..] {
                [] => listing::usual(&found.table, values, self.request.full)?,
                _ => listing::named(values),
            };
            Ok(format!("{}\n{lines}", heading(&found.source, found.label.as_deref())))
        });
        sbox.into_iter().chain(listings).process_results(|mut parts| parts.join("\n\n"))
    }

    fn print_functions(
        &self,
        request: &Request,
        items: &[Tabulated],
        layout: Layout,
        console: &mut Console,
    ) -> Result<()> {
        let inspector = request.inspector(layout, self.inputs.options)?;
        if let Some(format) = self.to {
            return console.text(table(&inspector, items, format)?);
        }
        if console.json {
            return inspector.run(items, &Terminal, objects, |_, lines| console.line(lines));
        }
        let mut gap = "";
        inspector.run(
            items,
            &Terminal,
            |some| self.listings(some),
            |_, text| console.line(format_args!("{}{text}", std::mem::replace(&mut gap, "\n"))),
        )
    }

    /// Unless the user chooses what to see, the coordinates follow each S-box.
    fn print_sboxes(
        &self,
        inspector: &SBoxInspector,
        layout: Layout,
        console: &mut Console,
    ) -> Result<()> {
        let is_table_alone = self.request.table.is_some() && layout != Layout::Objects;
        if !self.request.show.is_empty() || layout == Layout::Table || is_table_alone {
            return sboxes::print(inspector, self.to, console);
        }
        let items = inspector.kept.iter().cloned().map(Tabulated::SBox).collect_vec();
        let unfiltered = Request { conditions: Vec::new(), ..self.request.clone() };
        self.print_functions(&unfiltered, &items, layout, console)
    }

    pub(super) fn run(mut self, console: &mut Console) -> Result<()> {
        let format = console.table_format(self.to)?;
        let layout = if console.json { Layout::Objects } else { Layout::Listing };
        let layout = format.map_or(layout, |_| Layout::Table);
        let needs_sboxes = self.report || self.request.table.is_some();
        if needs_sboxes {
            self.inputs.options = self.inputs.options.for_sboxes();
        }
        self.request.check(layout)?;
        progress::show_status();
        match self.request.route(
            self.inputs.read(Input::tables)?,
            layout,
            needs_sboxes,
            &Terminal,
        )? {
            Route::Functions(items) => self.print_functions(&self.request, &items, layout, console),
            Route::SBoxes(inspector) => {
                // The report is written even if no one reads the listing to its end.
                let printed =
                    self.print_sboxes(&inspector, layout, console).and_then(|()| console.flush());
                let report = self.report.then(|| inspector.report()).transpose()?.flatten();
                report.map_or(Ok(()), |report| write_report(&report, &self.out)).and(printed)
            }
        }
    }
}
