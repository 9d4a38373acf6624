//! What `inspect` prints about a function, one property a line.

use std::fmt::Display;

use itertools::Itertools;

use super::figures;
use crate::boolean::TruthTable;
use crate::boolean::records::{self, Preprint};
use crate::error::{OrInternal, Result};
use crate::measure::{Row, Value};
use crate::words::one_line;

/// Without a flag, longer forms are left out.
const MAX_SHOWN: usize = 300;
const NAME_WIDTH: usize = 21;
const SBOX_NAME_WIDTH: usize = 27;

/// Named values, of which each is taken out as it gets its line.
struct Listing<'a> {
    values: Row<'a>,
    lines: Vec<String>,
    /// Whether values of any length are shown.
    full: bool,
}

/// SageMath takes hex from three variables up, and a list of values for any number.
fn sage_table(table: &TruthTable) -> String {
    let values = (0..table.rows()).map(|row| u8::from(table.get(row)));
    match table.vars() {
        0..3 => format!("BooleanFunction([{}])", values.format(", ")),
        _ => format!("BooleanFunction(\"{table}\")"),
    }
}

impl Listing<'_> {
    fn take(&mut self, name: &str) -> Result<Value> {
        self.values.remove(name).or_internal("a usual property was not measured")
    }

    fn add(&mut self, label: &str, value: impl Display) {
        self.lines.push(format!("  {label:NAME_WIDTH$} {value}"));
    }

    fn add_plain(&mut self, name: &str) -> Result<()> {
        self.take(name).map(|value| self.add(&name.replace('_', " "), value))
    }

    /// An undefined value is one that was too long even to compute.
    fn add_if_short(&mut self, label: &str, value: &Value) {
        let text = Some(value.to_string()).filter(|text| self.full || text.len() <= MAX_SHOWN);
        let text = text.filter(|_| *value != Value::Undefined);
        self.add(label, text.as_deref().unwrap_or("(long; --full prints it)"));
    }

    fn add_table(&mut self) -> Result<()> {
        let names = ["vars", "hex", "hex_f0_first", "weight", "balanced"];
        let [vars, hex, f0_first, weight, balanced] = names.map(|name| self.take(name));
        self.add("variables", vars?);
        self.add_if_short("hex", &hex?);
        self.add_if_short("hex, f(0) first", &f0_first?);
        let balance = if balanced? == Value::Flag(true) { "balanced" } else { "not balanced" };
        self.add("weight", format_args!("{} ({balance})", weight?));
        Ok(())
    }

    fn add_nonlinearity(&mut self, vars: usize) -> Result<()> {
        let names = ["nonlinearity", "balanced_upper_bound", "upper_bound"];
        let [value, if_balanced, for_any] = names.map(|name| self.take(name));
        let bound = if vars > 1 && vars % 2 == 1 { " by Hou's bound" } else { "" };
        let bounds = format!("at most {} if balanced, {} for any{bound}", if_balanced?, for_any?);
        self.add("nonlinearity", format_args!("{} ({bounds})", value?));
        self.add_preprints(vars)?;
        let [published, ours] = [self.take("best_known")?, self.take("gpcons_best")?];
        if published != Value::Undefined {
            let any =
                records::best_known(vars).map_or(String::new(), |it| format!(", {it} for any"));
            let records = format!("published: {published} if balanced{any}; gpcons builds {ours}");
            self.add("records", records + ", balanced");
        }
        Ok(())
    }

    fn add_preprints(&mut self, vars: usize) -> Result<()> {
        let kinds = [
            ("preprint_balanced_upper_bound", true, "if balanced"),
            ("preprint_upper_bound", false, "for any"),
        ];
        for (name, is_balanced, kind) in kinds {
            let most = self.take(name)?;
            if let Some(Preprint { source, .. }) = records::preprint(vars, is_balanced) {
                self.add(
                    "preprint",
                    format_args!("at most {most} {kind} (not refereed: {source})"),
                );
            }
        }
        Ok(())
    }

    fn add_immunities(&mut self) -> Result<()> {
        match self.take("algebraic_immunity")? {
            Value::Undefined => self.add("algebraic immunity", figures::no_immunity()),
            immunity => self.add("algebraic immunity", immunity),
        }
        let fast = match [self.take("fast_algebraic_immunity")?, self.take("product_degrees")?] {
            [Value::Undefined, _] => figures::no_fast_immunity(),
            [fast, Value::Integers(degrees)] if !degrees.is_empty() => {
                let factors = (1..=degrees.len()).join(", ");
                format!(
                    "{fast} (least deg fg for deg g = {factors}: {})",
                    degrees.iter().join(", ")
                )
            }
            [fast, _] => fast.to_string(),
        };
        self.add("fast alg. immunity", fast);
        Ok(())
    }

    fn add_autocorrelation(&mut self) -> Result<()> {
        self.add_plain("absolute_indicator")?;
        self.take("sum_of_squares_indicator").map(|sum| self.add("sum of squares", sum))?;
        let structures = match self.take("linear_structures")? {
            Value::Integers(basis) if !basis.is_empty() => {
                format!("spanned by {:#x}", basis.iter().format(", "))
            }
            _ => "none".to_owned(),
        };
        self.add("linear structures", structures);
        Ok(())
    }

    fn add_sage(&mut self, table: &TruthTable, anf: Value) {
        self.add_if_short("SageMath", &Value::Text(sage_table(table)));
        let ring = format!("BooleanPolynomialRing({}, \"x\")", table.vars());
        let by_anf = match anf {
            Value::Text(anf) => Value::Text(format!("BooleanFunction({ring}(\"{anf}\"))")),
            missing => missing,
        };
        if table.vars() > 1 {
            self.add_if_short("SageMath, by ANF", &by_anf);
        }
    }

    /// All that has no line yet.
    fn finish(mut self) -> String {
        for (name, value) in std::mem::take(&mut self.values).0 {
            self.add(&name.replace('_', " ").replace("walsh", "Walsh"), value);
        }
        self.lines.join("\n")
    }
}

/// Properties that the user named, under those names.
pub(super) fn named(Row(values): &Row) -> String {
    let width =
        values.iter().map(|(name, _)| name.chars().count() + 1).fold(NAME_WIDTH, usize::max);
    values.iter().map(|(name, value)| format!("  {:width$} {value}", one_line(name))).join("\n")
}

/// The usual properties, with those that belong together on one line.
pub(super) fn usual(table: &TruthTable, values: &Row, full: bool) -> Result<String> {
    let mut listing = Listing { values: values.clone(), lines: Vec::new(), full };
    listing.add_table()?;
    listing.add_nonlinearity(table.vars())?;
    let [histogram, anf] = [listing.take("walsh_histogram")?, listing.take("anf")?];
    listing.add_if_short("Walsh values", &histogram);
    ["bent", "plateaued", "degree"].into_iter().try_for_each(|name| listing.add_plain(name))?;
    listing.add_if_short("ANF", &anf);
    listing.add_immunities()?;
    listing.add_plain("correlation_immunity")?;
    listing.add_plain("resiliency")?;
    listing.add_autocorrelation()?;
    listing.add_sage(table, anf);
    Ok(listing.finish())
}

pub(super) fn of_sbox(figures: &Row) -> Result<String> {
    let mut listing = Listing { values: figures.clone(), lines: Vec::new(), full: true };
    let [inputs, outputs] = [listing.take("inputs")?, listing.take("outputs")?];
    let mut lines = listing.values.0.iter().map(|(name, value)| {
        let remark = match value {
            Value::Undefined => " here, or not computed at this size",
            _ if *name == "nonlinearity" => " (the least of any sum of coordinates)",
            _ => "",
        };
        format!("  {:SBOX_NAME_WIDTH$} {value}{remark}", name.replace('_', " "))
    });
    let lines = lines.join("\n");
    Ok(format!("An S-box from {inputs} to {outputs} bits, whose coordinates follow:\n{lines}"))
}
