//! Sorts many functions into classes by their forms; no two are ever compared directly.

use itertools::Itertools;
use rayon::prelude::*;

use super::form::{EaForm, EaOptions, Framed, Rules};
use super::pair::{Canonised, EaComparison, EaMap};
use super::split::Scope;
use crate::boolean::TruthTable;
use crate::control::checkpoint;
use crate::equiv::grouping::grouped;
use crate::error::Result;

/// Some functions, over one size, and their classes.
pub(crate) struct Classes {
    pub scope: Scope,
    pub tables: Vec<TruthTable>,
    forms: Vec<Option<Framed>>,
    /// Ascending positions, in order of their first members. A function without a form is only with
    /// its exact copies.
    pub members: Vec<Vec<usize>>,
}

pub(crate) struct Class<'a> {
    pub members: &'a [usize],
    /// The first member.
    pub table: &'a TruthTable,
    /// `None` if the budget ran out.
    pub form: Option<&'a EaForm>,
}

impl Rules {
    /// All are taken over the largest size among them. `on_done` hears of so many more functions.
    pub(crate) fn classes<'a>(
        self,
        functions: impl Iterator<Item = &'a TruthTable> + Clone,
        on_done: impl Fn(usize) + Sync,
    ) -> Result<Classes> {
        let vars = functions.clone().map(TruthTable::vars).max().unwrap_or(0);
        Self::check_size(vars)?;
        let tables = functions.map(|f| f.extended(vars)).collect_vec();
        let copies = grouped(&tables);
        let distinct =
            copies.par_iter().with_max_len((1usize << 12 >> vars).max(1)).map(|copies| {
                checkpoint();
                let framed = self.framed(&tables[copies[0]]);
                on_done(copies.len());
                framed
            });
        let mut forms = vec![None; tables.len()];
        for (copies, framed) in copies.iter().zip(distinct.collect::<Vec<_>>()) {
            let framed = framed?;
            copies[1..].iter().for_each(|&at| forms[at].clone_from(&framed));
            forms[copies[0]] = framed;
        }
        let keys = tables
            .iter()
            .zip(&forms)
            .map(|(table, framed)| framed.as_ref().map(|framed| &framed.form.table).ok_or(table));
        Ok(Classes { scope: self.scope, members: grouped(keys), tables, forms })
    }
}

impl Classes {
    pub(crate) fn vars(&self) -> usize {
        self.tables.first().map_or(0, TruthTable::vars)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Class<'_>> + Clone {
        self.members.iter().map(|members| Class {
            members,
            table: &self.tables[members[0]],
            form: self.forms[members[0]].as_ref().map(|framed| &framed.form),
        })
    }

    /// The positions of the functions for which the budget ran out.
    pub(crate) fn undecided(&self) -> Vec<usize> {
        self.forms.iter().positions(Option::is_none).collect()
    }

    pub(crate) fn compare(&self, first: usize, second: usize) -> Result<EaComparison> {
        let [first, second] = [first, second]
            .map(|at| Canonised { table: &self.tables[at], framed: self.forms[at].as_ref() });
        first.compare(second, self.scope)
    }

    /// By position: the map from the first member of its class, for all but those.
    pub(crate) fn maps(&self) -> Result<Vec<Option<EaMap>>> {
        let mut maps = vec![None; self.tables.len()];
        for members in &self.members {
            for &at in &members[1..] {
                if let EaComparison::Equivalent(map) = self.compare(members[0], at)? {
                    maps[at] = Some(map);
                }
            }
        }
        Ok(maps)
    }
}

impl EaOptions {
    /// Sorts functions into classes, over the largest size among them. Each class lists positions,
    /// and the classes come in order of their first members. `None` if the budget runs out for any.
    ///
    /// # Errors
    /// If a function has more than 16 variables.
    pub fn classify(self, functions: &[TruthTable]) -> Result<Option<Vec<Vec<usize>>>> {
        let classes = self.rules().classes(functions.iter(), |_| {})?;
        Ok(classes.undecided().is_empty().then_some(classes.members))
    }
}
