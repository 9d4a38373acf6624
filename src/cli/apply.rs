use std::path::PathBuf;

use serde::Serialize;

use super::Common;
use super::console::{Console, note, reading, save, seed_file};
use super::inputs::Constructions;
use crate::boolean::{BitOrder, TruthTable};
use crate::construct::stages::Stages;
use crate::error::{Result, bail};
use crate::evolve::{Wanted, read_seed_file};

/// Build functions from your own seeds
///
/// The file holds whole groups f0, f1, .., each of which gives one function, or less than one group.
/// The output is itself a seed file, for the next stage.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  gpcons build --vars 5 > seeds.txt\n  gpcons apply -e 'IF(v0, f0, f1 XOR v1)' --seed-file seeds.txt --times 2"
)]
pub(super) struct Apply {
    #[command(flatten)]
    construction: Constructions,
    /// The seeds f0, f1, .., one hex table a line
    #[arg(long, value_name = "FILE")]
    seed_file: PathBuf,
    /// Two-sided: the seeds g0, g1, .. (default: random bent functions of 4 variables)
    #[arg(long, value_name = "FILE")]
    g_seed_file: Option<PathBuf>,
    /// How the seed files list a function's values; the output is always in SageMath's order
    #[arg(long, value_enum, default_value_t, value_name = "ORDER")]
    bit_order: BitOrder,
    /// Apply it this many times, each result being all the seeds f of the next stage
    #[arg(long, default_value_t = 1, value_name = "N")]
    times: usize,
    /// Also write the functions to applied-VARS.txt in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Serialize)]
struct Entry<'a> {
    vars: usize,
    hex: &'a TruthTable,
    nonlinearity: usize,
    balanced: bool,
}

impl Apply {
    pub(super) fn run(self, common: &Common, console: &mut Console) -> Result<()> {
        let inputs = &self.construction.inputs;
        if inputs.paths.is_empty() && inputs.formulas.is_empty() {
            bail!("apply needs a construction: give it with -e, or as a file with one tree");
        }
        let (_, constructions) = self.construction.load()?;
        let [construction] = &constructions[..] else {
            bail!(
                "apply takes one construction, but the input has {}; give the one you want with -e",
                constructions.len()
            );
        };
        let wanted = Wanted { kind: None, one_size: true, order: self.bit_order };
        let read = |path: &PathBuf| reading(false, |reader| read_seed_file(path, wanted, reader));
        let (f, g) = (
            read(&self.seed_file)?,
            self.g_seed_file.as_ref().map(read).transpose()?.unwrap_or_default(),
        );
        let Stages { tables, notes } =
            construction.apply_repeatedly(&f, &g, self.times, common.rng_seed.unwrap_or(0))?;
        notes.iter().for_each(|remark| note(format_args!("note: {remark}")));

        let entries: Vec<_> = tables
            .iter()
            .map(|hex| Entry {
                vars: hex.vars(),
                hex,
                nonlinearity: hex.nonlinearity(),
                balanced: hex.is_balanced(),
            })
            .collect();
        let comment = |entry: &Entry| {
            format!(
                "{} variables, {}balanced, nonlinearity {}",
                entry.vars,
                if entry.balanced { "" } else { "not " },
                entry.nonlinearity
            )
        };
        let text = seed_file(entries.iter().map(|entry| (comment(entry), entry.hex)));
        if let (Some(folder), Some(first)) = (&self.out, entries.first()) {
            save(folder, &format!("applied-{}.txt", first.vars), &text)?;
        }
        if console.json {
            entries.iter().try_for_each(|entry| console.object(entry))
        } else {
            console.text(text)
        }
    }
}
