//! `gpcons inspect`.

use itertools::Itertools;
use serde::Serialize;

use super::console::Console;
use super::inputs::Inputs;
use crate::boolean::{BitOrder, MAX_VARS, Properties, TruthTable, immunity};
use crate::error::{Context, Result, check_range};
use crate::input::{Form, Found, TableOptions};
use crate::message::setting;
use crate::words::one_line;

/// Without a flag, longer forms are left out.
const MAX_SHOWN: usize = 300;
const ANF_IN_JSON_VARS: usize = 12;

const EXAMPLES: &str = "Examples:
  gpcons inspect --hex 6ac0
  gpcons inspect -e 'x0*x1 + x2' --spectrum";

/// Compute the cryptographic properties of Boolean functions
///
/// It reads hex, bit strings, ANFs and formulas. In a file, text of only 0 and 1 is a bit string
/// with f(0) first, other text of only hex digits is hex, and the rest are formulas; --as overrides
/// that.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Inspect {
    #[command(flatten)]
    inputs: Inputs,
    /// A truth table in hex; spaces, line breaks and 0x are ignored; repeat it for several
    #[arg(long, value_name = "H")]
    hex: Vec<String>,
    /// A truth table as the bits f(0), f(1), ..; repeat it for several
    #[arg(long, value_name = "B")]
    bits: Vec<String>,
    /// How hex input lists a function's values
    #[arg(long, value_enum, default_value_t, value_name = "ORDER")]
    bit_order: BitOrder,
    /// What the text in files is
    #[arg(long = "as", value_enum, value_name = "FORM")]
    form: Option<Form>,
    /// The number of variables: for wrapped lines, tables of 0 or 1 variables, and unnamed
    /// variables
    #[arg(long, value_name = "N")]
    vars: Option<usize>,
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

fn nonlinearity(properties: &Properties) -> String {
    let Properties { nonlinearity, balanced_upper_bound, upper_bound, best_known, .. } = properties;
    let record = best_known.map_or(String::new(), |best| format!("best known balanced {best}; "));
    format!(
        "{nonlinearity} ({record}at most {balanced_upper_bound} if balanced, {upper_bound} for any)"
    )
}

fn walsh_values(properties: &Properties) -> String {
    properties.walsh_histogram.iter().map(|(value, count)| format!("{value} x{count}")).join(", ")
}

fn algebraic_immunity(properties: &Properties) -> String {
    match properties.algebraic_immunity {
        Some(immunity) => immunity.to_string(),
        None => format!("not computed above {} variables", immunity::MAX_VARS),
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
        listing.add("nonlinearity", nonlinearity(properties));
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

/// The tables given after one flag.
fn given_tables(flag: &str, texts: &[String], options: TableOptions) -> Result<Vec<Found>> {
    let tables = (1..).zip(texts).map(|(number, text)| {
        let source = format!("{flag} #{number}");
        Ok(Found { table: options.table(text).at(&source)?, source })
    });
    tables.collect()
}

impl Inspect {
    fn functions(&self) -> Result<Vec<Found>> {
        if let Some(vars) = self.vars {
            check_range(setting("vars"), vars, 0..=MAX_VARS)?;
        }
        let options = TableOptions { order: self.bit_order, form: self.form, vars: self.vars };
        let mut found =
            given_tables("--hex", &self.hex, TableOptions { form: Some(Form::Hex), ..options })?;
        found.extend(given_tables(
            "--bits",
            &self.bits,
            TableOptions { form: Some(Form::Bits), ..options },
        )?);
        if found.is_empty() || !self.inputs.is_empty() {
            found.extend(self.inputs.functions(options)?);
        }
        Ok(found)
    }

    fn entry<'a>(&self, table: &'a TruthTable) -> Entry<'a> {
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
        }
    }

    pub(super) fn run(self, console: &mut Console) -> Result<()> {
        for (index, Found { source, table }) in self.functions()?.iter().enumerate() {
            let entry = self.entry(table);
            if console.json {
                console.sourced(source, &entry)?;
            } else {
                let gap = if index > 0 { "\n" } else { "" };
                console.line(format_args!(
                    "{gap}{}\n{}",
                    one_line(source),
                    entry.listing(self.full)
                ))?;
            }
        }
        Ok(())
    }
}
