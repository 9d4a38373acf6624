//! Several trees as one circuit with named inputs and outputs.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::expr::read::Tree;
use crate::expr::{Expr, Terminal};

pub(super) struct Circuit {
    /// In the order of a circuit that was read, and else sorted.
    pub inputs: Vec<Terminal>,
    /// Names that differ from each other and from the inputs; the trees have no calls.
    pub outputs: Vec<(String, Expr)>,
}

impl Circuit {
    pub(super) fn of(trees: &[Tree]) -> Self {
        let declared =
            trees.iter().filter_map(|tree| tree.ports.as_ref()).flat_map(|(_, inputs)| inputs);
        let named = trees.iter().flat_map(|tree| tree.expr.terminals()).unique().sorted();
        let mut inputs = declared.chain(named).unique().cloned().collect_vec();
        // Espresso and ABC both refuse a circuit without inputs.
        if inputs.is_empty() {
            inputs.push(Terminal::variable("x0"));
        }
        let mut taken: FxHashSet<String> = inputs.iter().map(Terminal::label).collect();
        let outputs = trees.iter().enumerate().map(|(index, tree)| {
            let mut name = tree
                .ports
                .as_ref()
                .map(|(name, _)| name.clone())
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| format!("z{index}"));
            while !taken.insert(name.clone()) {
                name = format!("{name}_{index}");
            }
            (name, tree.expr.without_calls())
        });
        Self { outputs: outputs.collect(), inputs }
    }

    pub(super) fn input_names(&self) -> impl Iterator<Item = String> {
        self.inputs.iter().map(Terminal::label)
    }

    pub(super) fn output_names(&self) -> impl Iterator<Item = String> {
        self.outputs.iter().map(|(name, _)| name.clone())
    }
}
