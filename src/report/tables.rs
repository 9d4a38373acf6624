//! One table as CSV, as LaTeX, and for the terminal.

use itertools::Itertools;

use super::document::{Cell, Table};
use crate::error::{Context, Result};
use crate::expr::write::latex::escape;
use crate::text::one_line;

impl Table {
    pub(super) fn csv(&self) -> Result<String> {
        // A spreadsheet would run such text as a formula; after an apostrophe it stays text.
        let field = |cell: &Cell| match cell {
            Cell::Number(text) if text == "-" => String::new(),
            Cell::Text(text) | Cell::Code(text)
                if text.starts_with(['\t', '\r'])
                    || text.trim_start().starts_with(['=', '+', '-', '@']) =>
            {
                format!("'{text}")
            }
            other => other.as_str().to_owned(),
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(&self.header).at("cannot write CSV")?;
        self.rows
            .iter()
            .try_for_each(|row| writer.write_record(row.iter().map(field)))
            .at("cannot write CSV")?;
        String::from_utf8(writer.into_inner().at("cannot write CSV")?).at("cannot write CSV")
    }

    /// A `tabular` that needs no package.
    pub(super) fn latex(&self) -> String {
        let columns: String = (0..self.header.len())
            .map(|column| if self.is_numeric(column) { 'r' } else { 'l' })
            .collect();
        let cell = |cell: &Cell| {
            if let Cell::Code(code) = cell {
                format!("\\texttt{{{}}}", escape(code))
            } else {
                escape(cell.as_str())
            }
        };
        let rows =
            self.rows.iter().map(|row| row.iter().map(cell).join(" & ") + " \\\\\n").join("");
        let header = self.header.iter().map(|name| escape(name)).join(" & ");
        format!(
            "\\begin{{tabular}}{{{columns}}}\n\\hline\n{header} \\\\\n\\hline\n{rows}\\hline\n\\end{{tabular}}\n"
        )
    }

    /// Aligned columns, indented under whatever introduces them.
    pub(crate) fn terminal(&self) -> String {
        let mut table = comfy_table::Table::new();
        table.load_style(comfy_table::presets::NOTHING).set_header(&self.header);
        table.add_rows(self.rows.iter().map(|row| row.iter().map(|cell| one_line(cell.as_str()))));
        for (index, column) in table.column_iter_mut().enumerate() {
            column.set_padding((2, 0));
            if self.is_numeric(index) {
                column.set_cell_alignment(comfy_table::CellAlignment::Right);
            }
        }
        table.trim_fmt()
    }
}
