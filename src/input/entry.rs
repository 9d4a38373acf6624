//! One function, tree or S-box, as a text has it.

use super::layout::Layout;
use crate::boolean::TruthTable;
use crate::expr::{Expr, Function, Ports, Terminal, Tree};
use crate::sbox::SBox;

pub(crate) enum Content {
    Formula(Expr),
    /// Variable `i` is `names[i]`. Most forms name none.
    Table {
        table: TruthTable,
        names: Vec<Terminal>,
    },
    SBox(SBox),
}

pub(crate) struct Entry {
    /// The place, such as `trees.txt:3`.
    pub source: String,
    pub label: Option<String>,
    pub content: Content,
    pub layout: Layout,
    /// Its variables in their order, once that is known.
    pub ports: Option<Ports>,
    /// 1 on the rows where any value will do, if the reader takes such.
    pub dont_cares: Option<Function>,
}

impl Entry {
    pub(super) fn new(source: String, content: Content) -> Self {
        let layout =
            if matches!(content, Content::Formula(_)) { Layout::Formula } else { Layout::Hex };
        Self { source, label: None, content, layout, ports: None, dont_cares: None }
    }

    pub(super) fn laid_out(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    pub(crate) fn of_table(source: String, table: TruthTable) -> Self {
        Self::new(source, Content::Table { table, names: Vec::new() })
    }

    /// The names that occur in it.
    pub(super) fn terminals(&self) -> &[Terminal] {
        match &self.content {
            Content::Formula(expr) => expr.terminals(),
            Content::Table { names, .. } => names,
            Content::SBox(_) => &[],
        }
    }

    /// Whether it is a table whose variables have no names.
    pub(crate) fn is_bare_table(&self) -> bool {
        self.is_table() && self.terminals().is_empty()
    }

    pub(crate) fn is_sbox(&self) -> bool {
        matches!(self.content, Content::SBox(_))
    }

    /// The Boolean functions that it stands for: an S-box has one for each output bit.
    pub(super) fn function_count(&self) -> usize {
        match &self.content {
            Content::Formula(_) | Content::Table { .. } => 1,
            Content::SBox(sbox) => sbox.outputs(),
        }
    }

    /// Whether it has a terminal that is no plain variable.
    pub(crate) fn has_seeds(&self) -> bool {
        !self.terminals().iter().all(Terminal::is_variable)
    }

    pub(crate) fn is_table(&self) -> bool {
        !matches!(self.content, Content::Formula(_))
    }
}

impl From<Tree> for Entry {
    fn from(Tree { source, label, expr, ports, dont_cares, .. }: Tree) -> Self {
        Self { label, ports, dont_cares, ..Self::new(source, Content::Formula(expr)) }
    }
}
