use itertools::Itertools;
use serde::Serialize;

use super::console::{Console, reading};
use super::inputs::Inputs;
use crate::boolean::{BitOrder, MAX_VARS, Properties, TruthTable};
use crate::corpus::functions;
use crate::error::{Context, Result, check_range};
use crate::expr::read::tables::{Form, TableOptions};
use crate::text::one_line;

/// Without a flag, longer forms are left out.
const MAX_SHOWN: usize = 300;
const ANF_IN_JSON_VARS: usize = 12;

/// Compute the cryptographic properties of Boolean functions
///
/// It reads hex, bit strings, ANFs and formulas. In a file, text of only 0 and 1 is a bit string
/// with f(0) first, other text of only hex digits is hex, and the rest are formulas; --as overrides
/// that.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  gpcons inspect --hex 6ac0\n  gpcons inspect -e 'x0*x1 + x2' --spectrum"
)]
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
    /// The number of variables: for wrapped lines, tables of 0 or 1 variables, and unnamed variables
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

impl Inspect {
    fn listing(&self, entry: &Entry) -> String {
        let (p, vars) = (&entry.properties, entry.vars);
        let short = |text: Option<String>| {
            text.filter(|text| self.full || text.len() <= MAX_SHOWN)
                .unwrap_or_else(|| "(long; --full prints it)".to_owned())
        };
        let yes = |flag: bool| if flag { "yes" } else { "no" }.to_owned();
        let record =
            p.best_known.map_or(String::new(), |best| format!("best known balanced {best}; "));
        let structures = if p.linear_structures.is_empty() {
            "none".to_owned()
        } else {
            format!(
                "spanned by {}",
                p.linear_structures.iter().map(|shift| format!("{shift:#x}")).join(", ")
            )
        };
        let sage_anf = entry.anf.as_ref().map(|anf| {
            format!("BooleanFunction(BooleanPolynomialRing({}, \"x\")(\"{anf}\"))", vars)
        });
        let mut rows = vec![
            ("variables", vars.to_string()),
            ("hex", short(Some(entry.hex.to_string()))),
            ("hex, f(0) first", short(Some(entry.hex_f0_first.clone()))),
            ("weight", format!("{} ({}balanced)", p.weight, if p.balanced { "" } else { "not " })),
            (
                "nonlinearity",
                format!(
                    "{} ({record}at most {} if balanced, {} for any)",
                    p.nonlinearity, p.balanced_upper_bound, p.upper_bound
                ),
            ),
            (
                "Walsh values",
                short(Some(
                    p.walsh_histogram
                        .iter()
                        .map(|(value, count)| format!("{value} x{count}"))
                        .join(", "),
                )),
            ),
            ("bent", yes(p.bent)),
            ("plateaued", yes(p.plateaued)),
            ("degree", p.degree.to_string()),
            ("ANF", short(entry.anf.clone())),
            (
                "algebraic immunity",
                p.algebraic_immunity.map_or_else(
                    || "not computed above 14 variables".to_owned(),
                    |immunity| immunity.to_string(),
                ),
            ),
            ("correlation immunity", p.correlation_immunity.to_string()),
            ("resiliency", p.resiliency.to_string()),
            ("absolute indicator", p.absolute_indicator.to_string()),
            ("sum of squares", p.sum_of_squares_indicator.to_string()),
            ("linear structures", structures),
            ("SageMath", short(Some(sage_table(entry.hex)))),
        ];
        rows.extend((vars > 1).then(|| ("SageMath, by ANF", short(sage_anf))));
        rows.extend(
            entry.walsh_spectrum.as_ref().map(|values| ("Walsh spectrum", values.iter().join(" "))),
        );
        rows.extend(
            entry
                .autocorrelation
                .as_ref()
                .map(|values| ("autocorrelation", values.iter().join(" "))),
        );
        rows.iter().map(|(name, value)| format!("  {name:22}{value}")).join("\n")
    }

    pub(super) fn run(self, console: &mut Console) -> Result<()> {
        self.vars.map(|vars| check_range("--vars", vars, 0..=MAX_VARS)).transpose()?;
        let options = TableOptions { order: self.bit_order, form: self.form, vars: self.vars };
        let mut found = Vec::new();
        for (flag, form, texts) in
            [("--hex", Form::Hex, &self.hex), ("--bits", Form::Bits, &self.bits)]
        {
            for (number, text) in (1..).zip(texts) {
                let source = format!("{flag} #{number}");
                found.push((
                    source.clone(),
                    TableOptions { form: Some(form), ..options }.table(text).at(source)?,
                ));
            }
        }
        let paths = if found.is_empty() {
            self.inputs.paths_or_corpus()
        } else {
            self.inputs.paths.clone()
        };
        if found.is_empty() || !paths.is_empty() || !self.inputs.formulas.is_empty() {
            found.extend(reading(self.inputs.xnor_implies, |reader| {
                functions::load(&paths, &self.inputs.formulas, options, reader)
            })?);
        }
        for (index, (source, table)) in found.iter().enumerate() {
            let entry = Entry {
                vars: table.vars(),
                hex: table,
                hex_f0_first: table.to_hex(BitOrder::F0First),
                properties: table.properties(),
                anf: (self.full
                    || table.vars() <= ANF_IN_JSON_VARS
                    || table.mobius().weight() <= MAX_SHOWN)
                    .then(|| table.anf()),
                walsh_spectrum: self.spectrum.then(|| table.walsh_spectrum()),
                autocorrelation: self.spectrum.then(|| table.autocorrelation()),
            };
            match console.json {
                true => console.sourced(source, &entry)?,
                false => console.line(format_args!(
                    "{}{}\n{}",
                    if index > 0 { "\n" } else { "" },
                    one_line(source),
                    self.listing(&entry)
                ))?,
            }
        }
        Ok(())
    }
}
