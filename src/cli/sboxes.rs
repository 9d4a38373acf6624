//! What `inspect` prints about S-boxes as wholes.

use itertools::Itertools;

use super::console::Console;
use super::listing;
use crate::error::Result;
use crate::input::FoundSBox;
use crate::job::Sourced;
use crate::job::inspect_sboxes::{InspectedSBox, SBoxInspector};
use crate::report::{Cell, Table, TableFormat};
use crate::sbox::Grid;
use crate::words::heading;

/// Each row after its number.
fn numbered_rows(grid: &Grid) -> impl Iterator<Item = Vec<Cell>> {
    let rows = grid.rows().enumerate();
    rows.map(|(at, row)| {
        [Cell::number(at)].into_iter().chain(row.iter().map(Cell::number)).collect()
    })
}

/// The headers are in hex, as papers print them, which keeps the columns narrow.
fn grid_for_a_terminal(grid: &Grid) -> String {
    let hex_width = |count: usize| format!("{:x}", count - 1).len();
    let left = hex_width(grid.rows().len());
    let widest = grid.entries.iter().map(|entry| entry.to_string().len()).max().unwrap_or(0);
    let width = 1 + widest.max(hex_width(grid.columns));
    let header = (0..grid.columns).map(|at| format!("{at:width$x}")).join("");
    let mut rows = grid.rows().enumerate().map(|(at, row)| {
        format!("  {at:left$x} |{}", row.iter().map(|entry| format!("{entry:width$}")).join(""))
    });
    let (title, index) = (grid.kind.title(), grid.kind.index());
    format!(
        "{title}, with a row for each input {index} and a column for each output {index}:\n  \
         {:left$} |{header}\n{}",
        "",
        rows.join("\n")
    )
}

/// A row for each S-box; or with their tables, a row for each of those.
fn one_table(inspector: &SBoxInspector, format: TableFormat) -> Result<Table> {
    let has_labels = inspector.kept.iter().any(|found| found.label.is_some());
    let origin = |found: &FoundSBox| {
        let label = has_labels.then(|| Cell::text(found.label.as_deref().unwrap_or("")));
        [Cell::text(&found.source)].into_iter().chain(label).collect_vec()
    };
    let mut names =
        inspector.columns.iter().map(|column| format.header(column.name())).collect_vec();
    let mut has_origin = true;
    let mut rows = Vec::new();
    inspector.run(|found, InspectedSBox { values, table }| {
        let Some(grid) = table else {
            rows.push(
                origin(found)
                    .into_iter()
                    .chain(values.0.iter().map(|(_, it)| format.cell(it)))
                    .collect(),
            );
            return Ok(());
        };
        let widest =
            inspector.kept.iter().map(|found| 1usize << found.sbox.outputs()).fold(0, usize::max);
        names =
            ["input".to_owned()].into_iter().chain((0..widest).map(|at| at.to_string())).collect();
        has_origin = inspector.kept.len() > 1;
        let start = if has_origin { origin(found) } else { Vec::new() };
        let padding = vec![Cell::Missing; widest - grid.columns];
        rows.extend(numbered_rows(&grid).map(|row| [&start[..], &row, &padding].concat()));
        Ok(())
    })?;
    let first = ["source"].into_iter().chain(has_labels.then_some("label")).filter(|_| has_origin);
    Ok(Table::new(first.map(str::to_owned).chain(names), rows))
}

pub(super) fn print(
    inspector: &SBoxInspector,
    to: Option<TableFormat>,
    console: &mut Console,
) -> Result<()> {
    if let Some(format) = to {
        return console.text(one_table(inspector, format)?.written(format)?);
    }
    let mut gap = "";
    inspector.run(|FoundSBox { source, label, .. }, result| {
        if console.json {
            return console.object(&Sourced { source, label: label.as_deref(), result });
        }
        let parts = [heading(source, label.as_deref()), listing::named(&result.values)];
        let text =
            parts.into_iter().chain(result.table.as_ref().map(grid_for_a_terminal)).join("\n");
        console.line(format_args!("{}{text}", std::mem::replace(&mut gap, "\n")))
    })
}
