//! `gpcons inspect`.

use std::sync::Arc;

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use super::console::{Console, sourced_json};
use super::figures;
use super::inputs::Inputs;
use crate::boolean::{BitOrder, Properties, SBoxProperties, TruthTable, records};
use crate::error::Result;
use crate::input::Found;
use crate::words::heading;

/// Without a flag, longer forms are left out.
const MAX_SHOWN: usize = 300;
const ANF_IN_JSON_VARS: usize = 12;

/// Functions are measured in parallel, so many values' worth at a time.
const CHUNK_ROWS: usize = 1 << 18;

const EXAMPLES: &str = "Examples:
  gpcons inspect --hex 6ac0
  gpcons inspect -e 'x0*x1 + x2' --spectrum";

/// Compute the cryptographic properties of Boolean functions
///
/// It reads truth tables in hex, bits, lists or rows, formulas, PLAs and S-boxes, with labels and
/// notes between them. It tells each form from the text, and notes any other likely reading.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Inspect {
    #[command(flatten)]
    inputs: Inputs,

    /// Print the whole Walsh spectrum and autocorrelation
    #[arg(long)]
    spectrum: bool,
    /// Print the ANF, the hex and the SageMath forms however long they are
    #[arg(long, alias = "anf", alias = "sage")]
    full: bool,
}

#[derive(Serialize)]
struct Entry<'a> {
    vars: usize,
    hex: &'a TruthTable,
    hex_f0_first: String,
    #[serde(flatten)]
    properties: Properties,
    anf: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    walsh_spectrum: Option<Vec<i32>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    autocorrelation: Option<Vec<i64>>,
    /// Of the S-box that it is a coordinate of.
    #[serde(skip_serializing_if = "Option::is_none")]
    sbox: Option<SBoxProperties>,
}

/// SageMath takes hex from three variables up, and a list of values for any number.
fn sage_table(table: &TruthTable) -> String {
    match table.vars() {
        0..3 => format!(
            "BooleanFunction([{}])",
            (0..table.rows()).map(|row| u8::from(table.get(row))).join(", ")
        ),
        _ => format!("BooleanFunction(\"{table}\")"),
    }
}

fn sage_anf(anf: &str, vars: usize) -> String {
    format!("BooleanFunction(BooleanPolynomialRing({vars}, \"x\")(\"{anf}\"))")
}

fn yes_or_no(flag: bool) -> &'static str {
    if flag { "yes" } else { "no" }
}

fn weight(properties: &Properties) -> String {
    let balance = if properties.balanced { "balanced" } else { "not balanced" };
    format!("{} ({balance})", properties.weight)
}

fn nonlinearity(properties: &Properties, vars: usize) -> String {
    let Properties { nonlinearity, balanced_upper_bound, upper_bound, .. } = properties;
    let bound = if vars > 1 && vars % 2 == 1 { " by Hou's bound" } else { "" };
    format!(
        "{nonlinearity} (at most {balanced_upper_bound} if balanced, {upper_bound} for any{bound})"
    )
}

fn records(properties: &Properties, vars: usize) -> Option<String> {
    let any = records::best_known(vars).map_or(String::new(), |best| format!(", {best} for any"));
    let [published, own] = [properties.best_known?, properties.gpcons_best?];
    Some(format!("published: {published} if balanced{any}; gpcons builds {own}, balanced"))
}

fn walsh_values(properties: &Properties) -> String {
    properties.walsh_histogram.iter().map(|(value, count)| format!("{value} x{count}")).join(", ")
}

fn algebraic_immunity(properties: &Properties) -> String {
    match properties.algebraic_immunity {
        Some(immunity) => immunity.to_string(),
        None => figures::no_immunity(),
    }
}

fn linear_structures(properties: &Properties) -> String {
    let basis = properties.linear_structures.iter().map(|shift| format!("{shift:#x}")).join(", ");
    if basis.is_empty() { "none".to_owned() } else { format!("spanned by {basis}") }
}

/// Named values, one a line.
struct Listing {
    lines: Vec<String>,
    /// Whether values of any length are shown.
    full: bool,
}

impl Listing {
    fn add(&mut self, name: &str, value: impl std::fmt::Display) {
        self.lines.push(format!("  {name:22}{value}"));
    }

    /// `None` is a value that is too long even to compute.
    fn add_if_short(&mut self, name: &str, value: impl Into<Option<String>>) {
        let shown = value.into().filter(|text| self.full || text.len() <= MAX_SHOWN);
        self.add(name, shown.as_deref().unwrap_or("(long; --full prints it)"));
    }
}

impl Entry<'_> {
    fn listing(&self, full: bool) -> String {
        let Self { vars, properties, .. } = self;
        let mut listing = Listing { lines: Vec::new(), full };
        listing.add("variables", vars);
        listing.add_if_short("hex", self.hex.to_string());
        listing.add_if_short("hex, f(0) first", self.hex_f0_first.clone());
        listing.add("weight", weight(properties));
        listing.add("nonlinearity", nonlinearity(properties, *vars));
        if let Some(records) = records(properties, *vars) {
            listing.add("records", records);
        }
        listing.add_if_short("Walsh values", walsh_values(properties));
        listing.add("bent", yes_or_no(properties.bent));
        listing.add("plateaued", yes_or_no(properties.plateaued));
        listing.add("degree", properties.degree);
        listing.add_if_short("ANF", self.anf.clone());
        listing.add("algebraic immunity", algebraic_immunity(properties));
        listing.add("correlation immunity", properties.correlation_immunity);
        listing.add("resiliency", properties.resiliency);
        listing.add("absolute indicator", properties.absolute_indicator);
        listing.add("sum of squares", properties.sum_of_squares_indicator);
        listing.add("linear structures", linear_structures(properties));
        listing.add_if_short("SageMath", sage_table(self.hex));
        if *vars > 1 {
            listing.add_if_short(
                "SageMath, by ANF",
                self.anf.as_ref().map(|anf| sage_anf(anf, *vars)),
            );
        }
        if let Some(values) = &self.walsh_spectrum {
            listing.add("Walsh spectrum", values.iter().join(" "));
        }
        if let Some(values) = &self.autocorrelation {
            listing.add("autocorrelation", values.iter().join(" "));
        }
        listing.lines.join("\n")
    }
}

fn sbox_listing(sbox: SBoxProperties) -> String {
    let [nonlinearity, uniformity] =
        [sbox.nonlinearity, sbox.differential_uniformity].map(|figure| {
            figure.map_or("not computed at this size".to_owned(), |figure| figure.to_string())
        });
    let mut listing = Listing { lines: Vec::new(), full: true };
    listing.add("bijective", yes_or_no(sbox.bijective));
    listing
        .add("nonlinearity", format_args!("{nonlinearity} (the least of any sum of coordinates)"));
    listing.add("degree", sbox.degree);
    listing.lines.push(format!("  differential uniformity {uniformity}"));
    format!(
        "An S-box from {} to {} bits, whose coordinates follow:\n{}\n\n",
        sbox.inputs,
        sbox.outputs,
        listing.lines.join("\n")
    )
}

/// A function with what is known of its S-box.
struct Item<'a> {
    found: &'a Found,
    sbox: Option<SBoxProperties>,
    starts_sbox: bool,
}

/// Measures each S-box once.
fn items(functions: &[Found]) -> Vec<Item<'_>> {
    let mut items = Vec::new();
    let same_sbox = functions
        .chunk_by(|a, b| a.sbox.as_ref().map(Arc::as_ptr) == b.sbox.as_ref().map(Arc::as_ptr));
    for coordinates in same_sbox {
        let sbox = coordinates[0].sbox.as_ref().map(|sbox| sbox.properties());
        items.extend(coordinates.iter().enumerate().map(|(at, found)| Item {
            found,
            sbox,
            starts_sbox: at == 0,
        }));
    }
    items
}

impl Inspect {
    fn entry<'a>(&self, table: &'a TruthTable, sbox: Option<SBoxProperties>) -> Entry<'a> {
        let has_anf =
            self.full || table.vars() <= ANF_IN_JSON_VARS || table.mobius().weight() <= MAX_SHOWN;
        Entry {
            vars: table.vars(),
            hex: table,
            hex_f0_first: table.to_hex(BitOrder::F0First),
            properties: table.properties(),
            anf: has_anf.then(|| table.anf()),
            walsh_spectrum: self.spectrum.then(|| table.walsh_spectrum()),
            autocorrelation: self.spectrum.then(|| table.autocorrelation()),
            sbox,
        }
    }

    fn text(&self, Item { found, sbox, starts_sbox }: &Item, json: bool) -> Result<String> {
        let entry = self.entry(&found.table, *sbox);
        if json {
            return sourced_json(&found.source, found.label.as_deref(), &entry);
        }
        let above = sbox.filter(|_| *starts_sbox).map(sbox_listing).unwrap_or_default();
        Ok(format!(
            "{above}{}\n{}",
            heading(&found.source, found.label.as_deref()),
            entry.listing(self.full)
        ))
    }

    pub(super) fn run(self, console: &mut Console) -> Result<()> {
        let functions = self.inputs.functions()?;
        let largest = functions.iter().map(|found| found.table.rows()).max().unwrap_or(1);
        let json = console.json;
        let mut gap = "";
        for chunk in items(&functions).chunks((CHUNK_ROWS / largest).clamp(1, 4096)) {
            for text in chunk.par_iter().map(|item| self.text(item, json)).collect::<Vec<_>>() {
                console.line(format_args!("{gap}{}", text?))?;
                gap = if json { "" } else { "\n" };
            }
        }
        Ok(())
    }
}
