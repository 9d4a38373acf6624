//! Several trees as one circuit with named inputs and outputs, as PLA, BLIF and Verilog need it.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::expr::{Expr, Terminal, Tree};

pub(super) struct Circuit {
    /// In the order of a circuit that was read, and else sorted.
    pub inputs: Vec<Terminal>,
    pub outputs: Vec<Output>,
}

pub(super) struct Output {
    /// It differs from those of all other outputs and inputs.
    pub name: String,
    /// It has no calls.
    pub expr: Expr,
}

fn inputs_of(trees: &[Tree]) -> Vec<Terminal> {
    let declared = trees.iter().flat_map(|tree| &tree.ports).flat_map(|ports| &ports.inputs);
    let named = trees.iter().flat_map(|tree| tree.expr.terminals()).unique().sorted();
    let inputs = declared.chain(named).unique().cloned().collect_vec();
    // Espresso and ABC both refuse a circuit without inputs.
    if inputs.is_empty() { vec![Terminal::variable("x0")] } else { inputs }
}

impl Circuit {
    pub(super) fn of(trees: &[Tree]) -> Self {
        let inputs = inputs_of(trees);
        let mut taken: FxHashSet<String> = inputs.iter().map(Terminal::label).collect();
        let mut outputs = Vec::new();
        for (index, tree) in trees.iter().enumerate() {
            let own_name = tree.ports.as_ref().and_then(|ports| ports.output.clone());
            let mut name = own_name.unwrap_or_else(|| format!("z{index}"));
            while !taken.insert(name.clone()) {
                name = format!("{name}_{index}");
            }
            outputs.push(Output { name, expr: tree.expr.without_calls() });
        }
        Self { inputs, outputs }
    }

    pub(super) fn input_names(&self) -> impl Iterator<Item = String> {
        self.inputs.iter().map(Terminal::label)
    }

    pub(super) fn output_names(&self) -> impl Iterator<Item = String> {
        self.outputs.iter().map(|output| output.name.clone())
    }
}
