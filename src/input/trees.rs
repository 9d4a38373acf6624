//! Turns what was read into trees.

use super::entry::{Content, Entry};
use super::evidence::Leaning;
use super::reader::Reader;
use super::text::Text;
use crate::error::{Context, Result};
use crate::expr::{Expr, Ports, Terminal, Tree};

impl Entry {
    /// A table gets a tree that computes it, over `x0, x1, ..` unless it has names.
    pub(crate) fn into_tree(self) -> Result<Tree> {
        let Self { source, label, content, mut ports, dont_cares, .. } = self;
        let expr = match content {
            Content::Formula(expr) => expr,
            Content::Table { table, mut names } => {
                if names.is_empty() {
                    names = Terminal::table_inputs(table.vars());
                }
                let expr =
                    Expr::of_table(&table, &names).at(format_args!("{source}: as a formula"))?;
                ports.get_or_insert(Ports::of(names));
                expr
            }
        };
        Ok(Tree { source, label, expr, ports, dont_cares, products: None })
    }
}

impl Reader {
    /// Every tree of a text, in any form.
    pub(crate) fn trees(&mut self, text: &Text) -> Result<Vec<Tree>> {
        self.entries(text, Leaning::Trees)?.into_iter().map(Entry::into_tree).collect()
    }
}
