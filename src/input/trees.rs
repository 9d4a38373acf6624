//! Turns what was read into trees.

use super::entry::{Content, Entry};
use super::evidence::Leaning;
use super::found::{Found, FoundSBox};
use super::reader::Reader;
use super::text::Text;
use crate::error::{Context, Result};
use crate::expr::{Expr, Ports, Terminal, Tree};

impl Entry {
    /// A table gets a tree that computes it, over `x0, x1, ..` unless it has names. An S-box gets
    /// one for each coordinate.
    fn add_to(self, trees: &mut Vec<Tree>) -> Result<()> {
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
            Content::SBox(sbox) => {
                let coordinates = FoundSBox { source, label, sbox: sbox.into() }.coordinates();
                return coordinates.into_iter().try_for_each(
                    |Found { source, label, table, .. }| {
                        Self { label, ..Self::of_table(source, table) }.add_to(trees)
                    },
                );
            }
        };
        trees.push(Tree { source, label, expr, ports, dont_cares, products: None });
        Ok(())
    }

    pub(crate) fn trees(entries: Vec<Self>) -> Result<Vec<Tree>> {
        let mut trees = Vec::with_capacity(entries.len());
        entries.into_iter().try_for_each(|entry| entry.add_to(&mut trees))?;
        Ok(trees)
    }
}

impl Reader {
    /// Every tree of a text, in any form.
    pub(crate) fn trees(&mut self, text: &Text) -> Result<Vec<Tree>> {
        Entry::trees(self.entries(text, Leaning::Trees)?)
    }
}
