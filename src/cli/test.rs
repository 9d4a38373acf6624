//! `gpcons test`.

use super::common::Common;
use super::console::Console;
use super::inputs::{Constructions, Loaded};
use crate::boolean::records;
use crate::error::Result;
use crate::evolve::generality::{self, SizeResult};
use crate::expr::Tree;
use crate::report::{Cell, Table};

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

fn remark(size: &SizeResult) -> &'static str {
    if size.holds() {
        ""
    } else if size.balanced {
        "short of the bound"
    } else {
        "unbalanced"
    }
}

fn row(size: &SizeResult) -> Vec<Cell> {
    vec![
        Cell::number(size.vars),
        Cell::number(size.seed_nonlinearity),
        Cell::number(size.nonlinearity),
        Cell::number(size.general_bound),
        Cell::optional(records::best_known_balanced(size.vars)),
        Cell::text(remark(size)),
    ]
}

fn listing(tree: &Tree, sizes: &[SizeResult]) -> String {
    let held = sizes.iter().filter(|size| size.holds()).count();
    let heads =
        ["variables", "nonlinearity of seeds", "of result", "general bound", "best known", ""];
    format!(
        "{}: balanced and at the general bound for {held} of {} sizes\n{}\n",
        tree.heading(),
        sizes.len(),
        Table::new(heads, sizes.iter().map(row)).terminal()
    )
}

impl Test {
    pub(super) fn run(self, common: &Common, console: &mut Console) -> Result<()> {
        let Loaded { trees, constructions } = self.constructions.load()?;
        let sizes = self.min_vars..=self.max_vars;
        let results = generality::test(&constructions, sizes, self.groups, common.rng_seed())?;
        for (tree, sizes) in trees.iter().zip(&results) {
            if console.json {
                sizes.iter().try_for_each(|size| console.about(tree, size))?;
            } else {
                console.line(listing(tree, sizes))?;
            }
        }
        Ok(())
    }
}
