//! The PLA format of the minimiser Espresso. Each row is a cube, with `-` for an input that it
//! ignores, and then a 1 for each output whose cover has that cube.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::circuit::{Circuit, Output};
use crate::boolean::cover;
use crate::error::{Context, Result, bail};
use crate::expr::Terminal;
use crate::message::setting;

/// Every row has a column for every output, so a PLA grows with the square of their number.
const MAX_OUTPUTS: usize = 1000;

/// The input parts of the rows that cover one output.
fn cubes_of(Output { name, expr }: &Output, inputs: &[Terminal]) -> Result<Vec<Vec<char>>> {
    let terminals = expr.terminals().iter();
    let columns =
        terminals.filter_map(|own| inputs.iter().position(|input| input == own)).collect_vec();
    let mut rows = Vec::new();
    for cube in cover::minimised(&expr.truth_table().at(name)?) {
        let mut row = vec!['-'; inputs.len()];
        for literal in cube.literals() {
            row[columns[literal.var]] = if literal.value { '1' } else { '0' };
        }
        rows.push(row);
    }
    Ok(rows)
}

pub(super) fn document(circuit: &Circuit) -> Result<String> {
    let outputs = circuit.outputs.len();
    if outputs > MAX_OUTPUTS {
        let fault = format!("{outputs} trees are past the limit of {MAX_OUTPUTS} outputs");
        bail!(Limit, [fault, " in one PLA; use ", setting("json"), " for one PLA a tree"]);
    }
    let mut rows: BTreeMap<Vec<char>, Vec<char>> = BTreeMap::new();
    for (index, output) in circuit.outputs.iter().enumerate() {
        for cube in cubes_of(output, &circuit.inputs)? {
            rows.entry(cube).or_insert_with(|| vec!['0'; outputs])[index] = '1';
        }
    }
    let mut text = format!(
        ".i {}\n.o {outputs}\n.ilb {}\n.ob {}\n.p {}\n",
        circuit.inputs.len(),
        circuit.input_names().join(" "),
        circuit.output_names().join(" "),
        rows.len()
    );
    for (cube, values) in rows {
        text.extend(cube.into_iter().chain([' ']).chain(values).chain(['\n']));
    }
    Ok(text + ".e\n")
}
