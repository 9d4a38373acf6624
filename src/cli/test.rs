use super::Common;
use super::console::Console;
use super::inputs::Constructions;
use crate::boolean::records;
use crate::error::Result;
use crate::evolve::generality::{self, SizeResult};
use crate::report::{Cell, Table};
use crate::text::one_line;

/// Try constructions on fresh seeds of every size
///
/// This is the paper's second phase. It measures real truth tables, and does not use `prove`.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gpcons test -e 'IF(v0, f0, f1 XOR v1)' --max-vars 12")]
pub(super) struct Test {
    #[command(flatten)]
    constructions: Constructions,
    /// The smallest function to build
    #[arg(long, default_value_t = 6, value_name = "N")]
    min_vars: usize,
    /// The largest function to build, up to 24
    #[arg(long, default_value_t = 18, value_name = "N")]
    max_vars: usize,
    /// The groups of seeds for each size
    #[arg(long, default_value_t = 8, value_name = "N")]
    groups: usize,
}

fn row(size: &SizeResult) -> Vec<Cell> {
    let numbers = [size.vars, size.seed_nonlinearity, size.nonlinearity, size.general_bound]
        .map(Cell::number);
    let remark = if size.holds() {
        ""
    } else if size.balanced {
        "short of the bound"
    } else {
        "unbalanced"
    };
    numbers
        .into_iter()
        .chain([Cell::optional(records::best_known_balanced(size.vars)), Cell::text(remark)])
        .collect()
}

impl Test {
    pub(super) fn run(self, common: &Common, console: &mut Console) -> Result<()> {
        let (sources, constructions) = self.constructions.load()?;
        let results = generality::test(
            &constructions,
            self.min_vars..=self.max_vars,
            self.groups,
            common.rng_seed.unwrap_or(0),
        )?;
        for (source, sizes) in sources.iter().zip(&results) {
            if console.json {
                sizes.iter().try_for_each(|size| console.sourced(source, size))?;
                continue;
            }
            let held = sizes.iter().filter(|size| size.holds()).count();
            let table = Table::new(
                ["vars", "seed nl", "worst nl", "general bound", "best known", ""],
                sizes.iter().map(row),
            );
            console.line(format_args!(
                "{}: balanced and at the general bound for {held} of {} sizes\n{}\n",
                one_line(source),
                sizes.len(),
                table.terminal()
            ))?;
        }
        Ok(())
    }
}
