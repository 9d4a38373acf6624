//! A report's content, apart from its form. Text here is plain; each writer escapes it.

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell {
    Text(String),
    /// Set flush right.
    Number(String),
    Code(String),
    /// The verdict on a claim, which the HTML page colours.
    Verdict(&'static str),
    /// In place of a number that there is not.
    Missing,
}

impl Cell {
    pub(crate) fn text(value: impl ToString) -> Self {
        Self::Text(value.to_string())
    }

    pub(crate) fn number(value: impl ToString) -> Self {
        Self::Number(value.to_string())
    }

    pub(crate) fn code(value: impl ToString) -> Self {
        Self::Code(value.to_string())
    }

    /// A number, or a dash where there is none.
    pub(crate) fn optional(value: Option<impl ToString>) -> Self {
        value.map_or(Self::Missing, Self::number)
    }

    pub(crate) fn as_str(&self) -> &str {
        match self {
            Self::Text(text) | Self::Number(text) | Self::Code(text) => text,
            Self::Verdict(text) => text,
            Self::Missing => "-",
        }
    }

    pub(crate) fn is_number(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Missing)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    pub(crate) fn new<S: ToString>(
        header: impl IntoIterator<Item = S>,
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Self {
        Self {
            header: header.into_iter().map(|name| name.to_string()).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().all(|row| row.get(column).is_none_or(Cell::is_number))
    }
}

pub(crate) struct Figure {
    /// Its file under `plots/`, without the ending; a figure with none is only on the HTML page.
    pub file: Option<String>,
    pub caption: String,
    pub svg: String,
}

/// So many experiments get plots of their own.
pub(crate) const MAX_DETAILED: usize = 16;

pub(crate) fn plot(file: String, caption: &str, svg: String) -> Figure {
    Figure { file: Some(file), caption: caption.to_owned(), svg }
}

pub(crate) enum Block {
    /// Level 1 is the title.
    Heading(usize, String),
    /// The finding, set apart.
    Lead(String),
    Paragraph(String),
    Preformatted(String),
    Table(Table),
    Figures(Vec<Figure>),
    /// A claim of the paper, whether it holds, and the evidence.
    Claim {
        claim: String,
        verdict: &'static str,
        evidence: String,
    },
    /// Folded away under a summary, on the HTML page only.
    Folded {
        summary: String,
        starts_open: bool,
        content: Vec<Block>,
    },
}

/// A page stays small: it shows this many rows of a table, and the table's files have them all.
const MAX_SHOWN_ROWS: usize = 160;

/// A table, and its file's name without the ending.
pub(crate) struct NamedTable {
    pub name: &'static str,
    pub table: Table,
}

#[derive(Default)]
pub(crate) struct Document {
    pub blocks: Vec<Block>,
    /// Written under `tables/` as CSV and LaTeX.
    pub tables: Vec<NamedTable>,
}

impl Document {
    pub(crate) fn heading(&mut self, level: usize, text: impl ToString) {
        self.blocks.push(Block::Heading(level, text.to_string()));
    }

    pub(crate) fn paragraph(&mut self, text: impl ToString) {
        self.blocks.push(Block::Paragraph(text.to_string()));
    }

    /// Shows the table's first rows; `file` names where all of them are.
    pub(crate) fn show(&mut self, table: &Table, most: usize, file: &str) {
        self.blocks
            .push(Block::Table(Table::new(&table.header, table.rows.iter().take(most).cloned())));
        if table.rows.len() > most {
            self.paragraph(format!(
                "These are the first {most} of {} rows; {file} has them all.",
                table.rows.len()
            ));
        }
    }

    /// Shows the table, and keeps it for its files.
    pub(crate) fn table(&mut self, name: &'static str, table: Table) {
        self.show(&table, MAX_SHOWN_ROWS, &format!("tables/{name}.csv"));
        self.tables.push(NamedTable { name, table });
    }

    /// The figures that are not folded away.
    pub(crate) fn figures(&self) -> impl Iterator<Item = &Figure> {
        let blocks = self.blocks.iter();
        blocks.flat_map(|block| if let Block::Figures(all) = block { &all[..] } else { &[] })
    }
}
