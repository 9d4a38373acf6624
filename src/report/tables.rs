//! One table by itself: for the terminal, a spreadsheet or a paper.

use super::document::{Cell, Table};
use super::{latex, markdown};
use crate::error::{Error, ErrorKind, Result};
use crate::measure::Value;
use crate::words::one_line;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum TableFormat {
    /// For a spreadsheet or a program
    Csv,
    /// For a page on GitHub
    #[value(alias = "md")]
    Markdown,
    /// For a paper
    #[value(alias = "tex")]
    Latex,
}

impl TableFormat {
    /// A program finds a column by its name, and a reader prefers words.
    pub(crate) fn header(self, name: &str) -> String {
        if self == Self::Csv { name.to_owned() } else { name.replace('_', " ") }
    }

    /// CSV spells values as JSON does, which is what programs that read it expect.
    pub(crate) fn cell(self, value: &Value) -> Cell {
        match value {
            Value::Undefined => Cell::Missing,
            Value::Integer(_) | Value::Real(_) => Cell::number(value),
            Value::Text(text) => Cell::code(text),
            _ if self == Self::Csv => Cell::text(serde_json::json!(value)),
            _ => Cell::text(value),
        }
    }
}

/// Whether a spreadsheet would run this text as a formula.
fn looks_like_a_formula(text: &str) -> bool {
    text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@'])
}

fn csv_field(cell: &Cell) -> String {
    match cell {
        Cell::Missing => String::new(),
        Cell::Verdict(text) => (*text).to_owned(),
        // After an apostrophe it stays text.
        Cell::Text(text) | Cell::Code(text) if looks_like_a_formula(text) => format!("'{text}"),
        Cell::Text(text) | Cell::Code(text) | Cell::Number(text) => text.clone(),
    }
}

impl Table {
    fn write_csv(&self, bytes: &mut Vec<u8>) -> csv::Result<()> {
        let mut writer = csv::Writer::from_writer(bytes);
        writer.write_record(self.header.iter().map(|name| csv_field(&Cell::text(name))))?;
        self.rows.iter().try_for_each(|row| writer.write_record(row.iter().map(csv_field)))?;
        Ok(writer.flush()?)
    }

    pub(super) fn csv(&self) -> Result<String> {
        let mut bytes = Vec::new();
        self.write_csv(&mut bytes)
            .map_err(|cause| Error::caused_by(ErrorKind::Internal, cause).at("cannot write CSV"))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    pub(crate) fn written(&self, format: TableFormat) -> Result<String> {
        match format {
            TableFormat::Csv => self.csv(),
            TableFormat::Markdown => Ok(markdown::table(self) + "\n"),
            TableFormat::Latex => Ok(latex::render(self)),
        }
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
