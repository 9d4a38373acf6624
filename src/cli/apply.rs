//! `gpcons apply`.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::common::Common;
use super::console::{Console, note, reading};
use super::inputs::Constructions;
use super::saving::{save, seed_entry};
use crate::boolean::TruthTable;
use crate::construct::stages::Stages;
use crate::construct::{Construction, Seeds};
use crate::error::{Result, bail};
use crate::evolve::{Wanted, read_seed_file};
use crate::input::{ReadOptions, Reader};

const EXAMPLE: &str = "Example:
  gpcons build --vars 5 > seeds.txt
  gpcons apply -e 'IF(v0, f0, f1 XOR v1)' --seed-file seeds.txt --times 2";

/// Build functions from your own seeds
///
/// The file holds whole groups f0, f1, .., each of which gives one function, or less than one
/// group. The output is itself a seed file, for the next stage.
#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
pub(super) struct Apply {
    #[command(flatten)]
    construction: Constructions,
    /// The seeds f0, f1, .., in any form; --as, --vars, --bit-order and --first-var are about them
    #[arg(long, value_name = "FILE")]
    seed_file: PathBuf,
    /// Two-sided: the seeds g0, g1, .. (default: random bent functions of 4 variables)
    #[arg(long, value_name = "FILE")]
    g_seed_file: Option<PathBuf>,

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

impl<'a> Entry<'a> {
    fn of(hex: &'a TruthTable) -> Self {
        Self {
            vars: hex.vars(),
            hex,
            nonlinearity: hex.nonlinearity(),
            balanced: hex.is_balanced(),
        }
    }

    fn in_seed_file(&self) -> String {
        let Self { vars, hex, nonlinearity, balanced } = self;
        let balance = if *balanced { "balanced" } else { "not balanced" };
        seed_entry(&format!("{vars} variables, {balance}, nonlinearity {nonlinearity}"), hex)
    }
}

fn read_seeds(path: &Path, options: ReadOptions) -> Result<Vec<TruthTable>> {
    let wanted = Wanted { kind: None, one_size: true };
    reading(Reader::new(options), |reader| read_seed_file(path, wanted, reader))
}

impl Apply {
    fn the_construction(&self) -> Result<Construction> {
        if self.construction.inputs.is_empty() {
            bail!(
                Setting,
                "apply needs a construction: give it with -e, or as a file with one tree"
            );
        }
        match &self.construction.load()?.constructions[..] {
            [only] => Ok(only.clone()),
            several => bail!(
                Input,
                "apply takes one construction, but the input has {}; give the one you want with -e",
                several.len()
            ),
        }
    }

    pub(super) fn run(mut self, common: &Common, console: &mut Console) -> Result<()> {
        let options = self.construction.inputs.options;
        self.construction.inputs.options = options.for_formulas();
        let construction = self.the_construction()?;
        let f = read_seeds(&self.seed_file, options)?;
        let g =
            self.g_seed_file.as_ref().map_or(Ok(Vec::new()), |path| read_seeds(path, options))?;
        let Stages { tables, notes } =
            construction.apply_repeatedly(&Seeds { f, g }, self.times, common.rng_seed())?;
        notes.into_iter().for_each(note);

        let entries: Vec<Entry> = tables.iter().map(Entry::of).collect();
        let text: String = entries.iter().map(Entry::in_seed_file).collect();
        if let (Some(folder), Some(first)) = (&self.out, entries.first()) {
            save(folder, &format!("applied-{}.txt", first.vars), &text)?;
        }
        if console.json {
            return entries.iter().try_for_each(|entry| console.object(entry));
        }
        console.text(text)
    }
}
