//! `inspect` and `properties`: which functions to keep, and what to measure of them.

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use super::listener::Listener;
use crate::boolean::field::Modulus;
use crate::error::{Context, Error, Result};
use crate::input::{Found, ReadOptions, Tabulated};
use crate::measure::{Column, Condition, Listed, Measurable, Measured, Property, Row, Value};
use crate::message::{message, setting};
use crate::parallel;
use crate::sbox::{Grid, SBox, TableKind};
use crate::words::{counted, excerpt};

/// What is shown unless the user names the properties. Programs rely on these fields.
#[rustfmt::skip]
const USUAL: &[&str] = &[
    "vars", "hex", "hex_f0_first", "weight", "balanced", "nonlinearity", "best_known",
    "gpcons_best", "upper_bound", "balanced_upper_bound", "degree", "bent", "plateaued",
    "correlation_immunity", "resiliency", "algebraic_immunity", "absolute_indicator",
    "sum_of_squares_indicator", "linear_structures", "walsh_histogram", "anf",
    "fast_algebraic_immunity", "product_degrees", "preprint_upper_bound",
    "preprint_balanced_upper_bound",
];
/// The same for a table, which is to fit a page.
#[rustfmt::skip]
const USUAL_IN_A_TABLE: &[&str] = &[
    "vars", "balanced", "nonlinearity", "degree", "resiliency", "algebraic_immunity",
    "fast_algebraic_immunity", "absolute_indicator", "sum_of_squares_indicator",
];
const SPECTRA: &[&str] = &["walsh_spectrum", "autocorrelation"];
/// Every object has these, so that it can be read back as its function.
const IDENTITY: &[&str] = &["vars", "hex"];

/// An ANF that no one asked for is given up to so many variables, or so many terms. Beyond, its
/// text would be many times the rest.
const ANF_VARS: usize = 12;
const ANF_TERMS: usize = 300;

/// Functions are measured in parallel, so many values' worth at a time.
const CHUNK_ROWS: usize = 1 << 18;
const MAX_CHUNK: usize = 4096;

#[derive(Clone, clap::Args)]
#[group(id = "inspection")]
pub(crate) struct Request {
    /// Show only these properties, or arithmetic over them; `gpcons properties` lists the names
    #[arg(long, value_name = "A,B,..", allow_hyphen_values = true)]
    pub show: Vec<String>,
    /// Keep only the functions or S-boxes that meet this, such as 'degree >= 3'; repeat it for
    /// several
    #[arg(long = "where", value_name = "CONDITION", allow_hyphen_values = true)]
    pub conditions: Vec<String>,
    /// Print the whole Walsh spectrum and autocorrelation
    #[arg(long)]
    pub spectrum: bool,
    /// Print the ANF, the hex and the SageMath forms however long they are
    #[arg(long, alias = "anf", alias = "sage")]
    pub full: bool,
    /// Print this table of each S-box
    #[arg(long, value_enum, ignore_case = true, value_name = "TABLE")]
    pub table: Option<TableKind>,
    /// Make --show, --where and --to go by the coordinates of S-boxes, and not by the S-boxes
    #[arg(long)]
    pub coordinates: bool,
}

/// What the results are made into.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Layout {
    Objects,
    Listing,
    Table,
}

/// A request with its texts parsed.
pub(crate) struct Inspector {
    pub columns: Vec<Column>,
    /// The cheapest first.
    conditions: Vec<Condition>,
    modulus: Option<Modulus>,
    leaves_out_long_anf: bool,
    measures_sboxes: bool,
    table: Option<TableKind>,
}

/// What is found out about one function.
#[derive(Serialize)]
pub(crate) struct Inspected<'a> {
    #[serde(skip)]
    pub found: &'a Found,
    #[serde(flatten)]
    pub values: Row<'a>,
    /// The figures of the S-box that it is a coordinate of.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sbox: Option<&'a Row<'static>>,
    /// That S-box's table, if one is wanted; only its first coordinate has it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub table: Option<Grid>,
}

/// What becomes of one function or S-box.
struct Outcome<T> {
    /// `None` if no function of it is kept.
    output: Option<T>,
    functions: usize,
    kept: usize,
    /// Why values are missing. Many functions have the same to say.
    notes: Vec<String>,
}

/// The whole table of properties.
pub(crate) fn properties() -> Vec<Listed> {
    let of_functions = Measured::properties().map(Property::listed);
    of_functions.chain(SBox::properties().map(Property::listed)).collect()
}

pub(super) fn in_setting(name: &'static str) -> impl Fn(Error) -> Error {
    move |error| error.after(message!(setting(name), ", "))
}

impl Request {
    fn columns(&self, layout: Layout) -> Result<Vec<Column>> {
        let mut columns = Column::named(match (self.show.is_empty(), layout) {
            (true, Layout::Objects | Layout::Listing) => USUAL,
            (true, Layout::Table) => USUAL_IN_A_TABLE,
            (false, Layout::Objects) => IDENTITY,
            (false, Layout::Listing | Layout::Table) => &[],
        })?;
        for list in &self.show {
            columns.extend(Column::parse_list(list).map_err(in_setting("show"))?);
        }
        columns.extend(Column::named(if self.spectrum { SPECTRA } else { &[] })?);
        Ok(columns.into_iter().unique_by(|column| column.name().to_owned()).collect())
    }

    pub(crate) fn inspector(&self, layout: Layout, reading: ReadOptions) -> Result<Inspector> {
        let conditions = self.conditions.iter().map(|text| Condition::parse(text));
        let mut conditions: Vec<_> = conditions.try_collect().map_err(in_setting("where"))?;
        conditions.sort_by_key(Condition::cost);
        Ok(Inspector {
            columns: self.columns(layout)?,
            conditions,
            modulus: Modulus::chosen(reading.modulus)?,
            leaves_out_long_anf: self.show.is_empty() && !self.full,
            measures_sboxes: self.show.is_empty() && layout != Layout::Table,
            table: self.table,
        })
    }
}

fn has_long_anf(f: &Measured) -> bool {
    f.vars() > ANF_VARS && f.coefficients().weight() > ANF_TERMS
}

impl Inspector {
    fn keeps(&self, f: &Measured, notes: &mut Vec<String>) -> bool {
        self.conditions.iter().all(|condition| {
            let holds = condition.holds(f);
            if holds.is_none() {
                let text = excerpt(condition.text());
                notes.push(format!("left out the functions for which {text} is undefined"));
                notes.extend(condition.limits_passed(f));
            }
            holds == Some(true)
        })
    }

    fn values(&self, f: &Measured, notes: &mut Vec<String>) -> Row<'_> {
        let values = self.columns.iter().map(|column| {
            if self.leaves_out_long_anf && column.name() == "anf" && has_long_anf(f) {
                return (column.name(), Value::Undefined);
            }
            let value = column.value(f);
            if value == Value::Undefined {
                notes.extend(column.limits_passed(f));
            }
            (column.name(), value)
        });
        let values = Row(values.collect());
        notes.extend(f.modulus_used().map(Modulus::in_words));
        values
    }

    /// One function by itself, or the coordinates of an S-box.
    fn outcome<T>(
        &self,
        functions: &[Found],
        sbox: Option<&SBox>,
        render: impl Fn(&[Inspected]) -> Result<T>,
    ) -> Result<Outcome<T>> {
        let figures = sbox.filter(|_| self.measures_sboxes).map(SBox::figures);
        let measured = functions.par_iter().map(|found| {
            let mut f = Measured::new(found.table.clone());
            f.modulus = self.modulus;
            let mut notes = Vec::new();
            let values = self.keeps(&f, &mut notes).then(|| self.values(&f, &mut notes));
            (
                values.map(|values| Inspected {
                    found,
                    values,
                    sbox: figures.as_ref(),
                    table: None,
                }),
                notes,
            )
        });
        let (kept, notes): (Vec<_>, Vec<_>) = measured.collect::<Vec<_>>().into_iter().unzip();
        let mut kept = kept.into_iter().flatten().collect_vec();
        if let Some(((first, sbox), kind)) = kept.first_mut().zip(sbox).zip(self.table) {
            first.table = Some(sbox.table(kind).at(&first.found.source)?);
        }
        Ok(Outcome {
            output: (!kept.is_empty()).then(|| render(&kept)).transpose()?,
            functions: functions.len(),
            kept: kept.len(),
            notes: notes.concat(),
        })
    }

    /// `render` gets each function that is kept, or all kept coordinates of an S-box together, on
    /// any thread. `take` gets what comes of that, in order, with the item's position.
    pub(crate) fn run<T: Send>(
        &self,
        items: &[Tabulated],
        listener: &dyn Listener,
        render: impl Fn(&[Inspected]) -> Result<T> + Sync,
        mut take: impl FnMut(usize, T) -> Result<()>,
    ) -> Result<()> {
        let largest = items.iter().map(Tabulated::rows).fold(1, usize::max);
        let chunk = (CHUNK_ROWS / largest).clamp(1, MAX_CHUNK);
        let inspect = |item: &Tabulated| match item {
            Tabulated::Function(found) => self.outcome(std::slice::from_ref(found), None, &render),
            Tabulated::SBox(found) => {
                self.outcome(&found.coordinates(), Some(&found.sbox), &render)
            }
        };
        let [mut position, mut functions, mut kept] = [0; 3];
        let mut notes = Vec::new();
        parallel::in_chunks(items, chunk, inspect, |_, outcome| {
            functions += outcome.functions;
            kept += outcome.kept;
            for note in outcome.notes {
                if !notes.contains(&note) {
                    notes.push(note);
                }
            }
            position += 1;
            outcome.output.map_or(Ok(()), |output| take(position - 1, output))
        })?;
        if kept == 0 && functions > 0 {
            notes.push(format!("of {}, none meets the conditions", counted(functions, "function")));
        }
        notes.into_iter().for_each(|note| listener.note(note.into()));
        Ok(())
    }
}
