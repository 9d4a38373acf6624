//! Reads single functions, whether a text has them as truth tables or as formulas.

use super::files::Origin;
use super::reader::Reader;
use super::tables::{self, Form, Found, TableOptions};
use super::text::Text;
use super::{ecf, json, numbering, pla, trees};
use crate::boolean::{MAX_VARS, TruthTable};
use crate::error::{Context, Result, bail};
use crate::expr::Tree;

/// Counts the memory of the truth tables read so far.
#[derive(Default)]
pub(crate) struct Total {
    bits: usize,
}

impl Total {
    /// Refuses more truth tables than 256 of the largest size.
    pub(crate) fn add(&mut self, table: &TruthTable) -> Result<()> {
        const MAX_BITS: usize = 256 << MAX_VARS;
        self.bits += table.rows();
        if self.bits > MAX_BITS {
            bail!(Limit, "the truth tables together are past the limit of {} MiB", MAX_BITS >> 23);
        }
        Ok(())
    }
}

impl Reader {
    /// Every function of a text, in any form.
    pub(crate) fn functions(&mut self, text: &Text, options: TableOptions) -> Result<Vec<Found>> {
        text.check()?;
        if text.content.trim_start().starts_with('{') {
            return json::tables(text);
        }
        let list = tables::List::of(text);
        let is_tables = match options.form {
            Some(form) => form != Form::Formula,
            None => list.starts_with_digits() && !pla::is_pla(text) && !ecf::is_log(text),
        };
        if is_tables {
            return list.by_paragraph(options, self);
        }
        if let [line] = list.lines[..]
            && let Some(table) = numbering::long_anf(line.code(), options.vars)
        {
            return Ok(vec![Found { source: text.place(line.number), table }]);
        }
        let trees = self.trees(text)?;
        self.functions_of_trees(&trees, options.vars)
    }

    /// The functions of a file; none if it lies in a folder and holds something else.
    pub(crate) fn functions_of_file(
        &mut self,
        text: &Text,
        origin: Origin,
        options: TableOptions,
    ) -> Result<Vec<Found>> {
        if json::is_json(text) && !text.first_line().contains("\"hex\"") {
            let trees = self.trees_of_file(text, origin)?;
            return self.functions_of_trees(&trees, options.vars);
        }
        if origin == Origin::InFolder && !tables::holds_tables(text) && !trees::holds_trees(text) {
            self.note(format!("passed over {}: it holds no functions", text.name));
            return Ok(Vec::new());
        }
        self.functions(text, options)
    }

    /// Each tree as a function; `vars` is their size, if the user gives it.
    pub(crate) fn functions_of_trees(
        &mut self,
        trees: &[Tree],
        vars: Option<usize>,
    ) -> Result<Vec<Found>> {
        let mut total = Total::default();
        let mut found = Vec::new();
        for tree in trees {
            let table = numbering::table_of(tree, vars, self).at(&tree.source)?;
            total.add(&table).at(&tree.source)?;
            found.push(Found { source: tree.source.clone(), table });
        }
        Ok(found)
    }

    /// A seed file: one table a line, or the `hex` of each line of JSON.
    pub(crate) fn seeds(&mut self, text: &Text, options: TableOptions) -> Result<Vec<Found>> {
        text.check()?;
        if json::is_json(text) {
            return json::tables(text);
        }
        tables::List::of(text).by_line(options, self)
    }
}
