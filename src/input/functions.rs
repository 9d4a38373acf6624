//! Turns what was read into truth tables.

use std::sync::Arc;

use itertools::Itertools;

use super::entry::{Content, Entry};
use super::evidence::Leaning;
use super::found::{Found, FoundSBox, Tabulated};
use super::numbering::{numbers, too_many};
use super::reader::Reader;
use super::text::Text;
use crate::boolean::{MAX_VARS, TruthTable};
use crate::error::{Context, Result, bail};
use crate::expr::Terminal;
use crate::measure::Measured;
use crate::message::{message, setting};

/// Where a formula's names go among the function's variables.
struct Placement {
    places: Vec<usize>,
    /// The function's size, unless the user gives a larger one.
    vars: usize,
}

fn by_inputs(names: &[Terminal], inputs: &[Terminal]) -> Result<Placement> {
    let places = names.iter().map(|own| inputs.iter().position(|input| input == own));
    let Some(places) = places.collect() else {
        bail!(Input, "a seed has only one of its halves among the inputs");
    };
    Ok(Placement { places, vars: inputs.len() })
}

/// Whether names are `x0, x1, ..`, `x1, x2, ..` or `a, b, ..`, and so need no explaining.
fn is_obvious(names: &[Terminal]) -> bool {
    let counts_up = numbers(names).is_some_and(|numbers| {
        [0, 1].into_iter().any(|first| numbers.iter().copied().eq(first..first + numbers.len()))
    });
    counts_up
        || names
            .iter()
            .zip('a'..)
            .all(|(name, letter)| name.label().eq_ignore_ascii_case(&letter.to_string()))
}

/// The names of a formula's variables in order, unless each is the variable of its number.
fn own_names(entry: &Entry, vars: usize) -> Vec<Terminal> {
    let names = entry.terminals();
    let are_numbers = numbers(names).is_some_and(|all| all.iter().all(|&number| number < vars));
    match &entry.ports {
        _ if entry.is_bare_table() => Vec::new(),
        Some(ports) => ports.inputs.clone(),
        None if are_numbers => Vec::new(),
        None => names.to_vec(),
    }
}

/// Whether a file of formulas that are numbered one by one never names variable 0.
fn seems_to_count_from_one(entries: &[Entry]) -> bool {
    let formulas = entries.iter().filter(|entry| entry.ports.is_none());
    formulas
        .map(|entry| numbers(entry.terminals()))
        .all(|numbers| numbers.is_some_and(|numbers| !numbers.contains(&0)))
}

/// The functions of one text, made one by one.
struct Tabulator<'a> {
    reader: &'a mut Reader,
    /// Their size, if it is known.
    vars: Option<usize>,
    counts_from_one: bool,
    /// The names that the last note explained.
    explained: Vec<Terminal>,
    has_noted_gap: bool,
}

impl Tabulator<'_> {
    /// Says which variables names other than `x0, x1, ..` are.
    fn explain(&mut self, source: &str, names: &[Terminal]) {
        if self.explained != names {
            self.reader.note(format!("{source}: x0, x1, .. stand for {}", names.iter().join(", ")));
            self.explained = names.to_vec();
        }
    }

    /// Names such as `x0, x2` are the variables of those numbers; others take them in order.
    fn by_names(&mut self, entry: &Entry) -> Placement {
        let names = entry.terminals();
        let limit = self.vars.unwrap_or(MAX_VARS);
        let places = numbers(names).filter(|numbers| numbers.iter().all(|&number| number < limit));
        let places = places.unwrap_or_else(|| {
            self.explain(&entry.source, names);
            (0..names.len()).collect()
        });
        Placement { vars: places.last().map_or(0, |last| last + 1), places }
    }

    /// Gives the other reading of a function that has variables which it does not name.
    fn note_gap(&mut self, source: &str, table: &TruthTable, named: usize) {
        let taken =
            format!("{source}: variables count from 0, so this function has {}; ", table.vars());
        if !self.counts_from_one {
            let remedy = format!("for only the {named} that it names, add ");
            return self.reader.note(message!(taken, remedy, self.reader.vars_setting().to(named)));
        }
        let other = table.select(&(1..table.vars()).collect_vec());
        let kind = if Measured::new(other.clone()).is_bent() { ", bent" } else { "" };
        let result = format!(
            " it has {} variables{kind}, nonlinearity {}",
            other.vars(),
            other.nonlinearity()
        );
        self.reader.note(message!(taken, "under ", setting("first_var").to(1), result));
    }

    /// `named` is the entry as a function of just the variables that it names.
    fn placed(&mut self, entry: &Entry, named: &TruthTable) -> Result<TruthTable> {
        let placement = match &entry.ports {
            Some(ports) => {
                if !is_obvious(&ports.inputs)
                    && ports.output.is_none()
                    && !entry.is_table()
                    && entry.label.is_none()
                {
                    self.explain(&entry.source, &ports.inputs);
                }
                by_inputs(entry.terminals(), &ports.inputs)?
            }
            None => self.by_names(entry),
        };
        let vars = self.vars.unwrap_or(placement.vars);
        if vars < placement.vars {
            return too_many(placement.vars, vars);
        }
        let table = named.spread(vars, &placement.places);
        self.reader.count(table.rows())?;
        let has_gap = entry.ports.is_none() && self.vars.is_none() && vars > placement.places.len();
        if has_gap && !std::mem::replace(&mut self.has_noted_gap, true) {
            self.note_gap(&entry.source, &table, placement.places.len());
        }
        Ok(table)
    }

    fn tabulated(&mut self, entry: Entry) -> Result<Tabulated> {
        let table = match entry.content {
            Content::SBox(sbox) => {
                let Entry { source, label, .. } = entry;
                return Ok(Tabulated::SBox(FoundSBox { source, label, sbox: Arc::new(sbox) }));
            }
            Content::Table { ref table, .. } if entry.is_bare_table() => {
                match self.reader.options.vars {
                    Some(vars) if vars != table.vars() => too_many(table.vars(), vars),
                    Some(_) | None => Ok(table.clone()),
                }
            }
            Content::Table { ref table, .. } => self.placed(&entry, table),
            Content::Formula(ref expr) => {
                expr.truth_table().and_then(|it| self.placed(&entry, &it))
            }
        };
        let table = table.at(&entry.source)?;
        let own_names = own_names(&entry, table.vars());
        let mut found = Found::new(entry.source, entry.label, table);
        found.own_names = own_names;
        Ok(Tabulated::Function(found))
    }
}

impl Reader {
    /// The entries of one text as tables; `vars` is their size, if that is known.
    pub(crate) fn tabulate(
        &mut self,
        entries: Vec<Entry>,
        vars: Option<usize>,
    ) -> Result<Vec<Tabulated>> {
        let counts_from_one = seems_to_count_from_one(&entries);
        let vars = self.options.vars.or(vars);
        let mut tabulator = Tabulator {
            reader: self,
            vars,
            counts_from_one,
            explained: Vec::new(),
            has_noted_gap: false,
        };
        entries.into_iter().map(|entry| tabulator.tabulated(entry)).collect()
    }

    /// Every function of a text, in any form.
    pub(crate) fn functions(&mut self, text: &Text) -> Result<Vec<Found>> {
        let entries = self.entries(text, Leaning::Tables)?;
        self.tabulate(entries, None).map(Tabulated::functions)
    }
}
