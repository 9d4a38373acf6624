//! Espresso's PLA format. Outputs share the rows that they have in common.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Circuit;
use crate::boolean::cover;
use crate::error::{Context, Result, bail};

/// Every row has a column for every output, so a PLA grows with the square of their number.
const MAX_OUTPUTS: usize = 1000;

pub(super) fn document(circuit: &Circuit) -> Result<String> {
    let (inputs, outputs) = (circuit.inputs.len(), circuit.outputs.len());
    if outputs > MAX_OUTPUTS {
        bail!(
            "{outputs} trees are past the limit of {MAX_OUTPUTS} outputs in one PLA; use --json for one PLA a tree"
        );
    }
    let mut rows: BTreeMap<Vec<char>, Vec<char>> = BTreeMap::new();
    for (output, (name, expr)) in circuit.outputs.iter().enumerate() {
        let column = |terminal| circuit.inputs.iter().position(|input| input == terminal);
        let columns = expr.terminals().iter().filter_map(column).collect_vec();
        for cube in cover::minimised(&expr.truth_table().at(name)?) {
            let mut row = vec!['-'; inputs];
            cube.literals()
                .for_each(|(var, value)| row[columns[var]] = if value { '1' } else { '0' });
            rows.entry(row).or_insert_with(|| vec!['0'; outputs])[output] = '1';
        }
    }
    let mut text = format!(
        ".i {inputs}\n.o {outputs}\n.ilb {}\n.ob {}\n.p {}\n",
        circuit.input_names().join(" "),
        circuit.output_names().join(" "),
        rows.len()
    );
    for (row, values) in rows {
        text.extend(row.into_iter().chain([' ']).chain(values).chain(['\n']));
    }
    Ok(text + ".e\n")
}
