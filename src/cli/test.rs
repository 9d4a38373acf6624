//! `gpcons test`.

use super::common::Common;
use super::console::Console;
use super::inputs::Inputs;
use crate::boolean::records;
use crate::error::Result;
use crate::evolve::generality::SizeResult;
use crate::expr::Tree;
use crate::job::constructions::TestRequest;
use crate::job::{Input, Sourced};
use crate::report::{Cell, Table};

/// Try constructions on fresh seeds of every size
///
/// This is the paper's second phase. It measures real truth tables, and does not use `prove`.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gpcons test -e 'IF(v0, f0, f1 XOR v1)' --max-vars 12")]
pub(super) struct Test {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    request: TestRequest,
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
        ["variables", "nonlinearity of seeds", "of result", "general bound", "best published", ""];
    format!(
        "{}: balanced and at the general bound for {held} of {} sizes\n{}\n",
        tree.heading(),
        sizes.len(),
        Table::new(heads, sizes.iter().map(row)).terminal()
    )
}

impl Test {
    pub(super) fn run(self, common: &Common, console: &mut Console) -> Result<()> {
        let formulas = self.inputs.read(Input::constructions)?;
        let results = self.request.run(&formulas, common.rng_seed())?;
        for (tree, sizes) in formulas.iter().map(|formula| &formula.tree).zip(&results) {
            if console.json {
                sizes.iter().try_for_each(|size| console.object(&Sourced::about(tree, size)))?;
            } else {
                console.line(listing(tree, sizes))?;
            }
        }
        Ok(())
    }
}
