//! The PLA format of the minimiser Espresso. Each row is a cube, with `-` for an input that it
//! ignores, and then a 1 for each output whose cover has that cube.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Document;
use super::circuit::Circuit;
use super::covered::{Covered, CubeCount, spread};
use crate::boolean::MAX_VARS;
use crate::boolean::cover::{self, Cube};
use crate::error::{Result, bail};
use crate::expr::terminal::places;
use crate::expr::{Terminal, Tree};
use crate::message::setting;
use crate::parallel;

/// The rows of all outputs together, up to which they are searched for cubes to share.
const MAX_SHARED_ROWS: usize = 1 << 26;
/// Every row has a column for every output, so a PLA grows with the square of their number.
const MAX_OUTPUTS: usize = 1000;

/// One output's cubes, and the column of each of their variables.
struct Columns {
    cubes: Vec<Cube>,
    places: Vec<usize>,
}

impl Columns {
    fn rows(&self, width: usize) -> impl Iterator<Item = Vec<char>> {
        self.cubes.iter().map(move |cube| {
            let mut row = vec!['-'; width];
            for literal in cube.literals() {
                row[self.places[literal.var]] = if literal.value { '1' } else { '0' };
            }
            row
        })
    }
}

/// Each output by its own cover; `None` if one has none.
fn separate(
    outputs: &[Covered],
    inputs: &[Terminal],
    cover: fn(&Covered) -> Option<&Vec<Cube>>,
) -> Option<Vec<Columns>> {
    let columns = outputs.iter().map(|output| {
        Some(Columns { cubes: cover(output)?.clone(), places: places(&output.terminals, inputs) })
    });
    columns.collect()
}

/// For each input part, its output part.
fn rows_of(outputs: &[Columns], inputs: usize) -> BTreeMap<Vec<char>, Vec<char>> {
    let mut rows = BTreeMap::new();
    for (index, output) in outputs.iter().enumerate() {
        for cube in output.rows(inputs) {
            rows.entry(cube).or_insert_with(|| vec!['0'; outputs.len()])[index] = '1';
        }
    }
    rows
}

/// Outputs that were given as covers may have shared their cubes, so minimising each by itself
/// could add rows. `None` for any others, and where the search would be too large.
fn shared(outputs: &[Covered], inputs: &[Terminal]) -> Result<Option<Vec<Columns>>> {
    let vars = inputs.len();
    let fits = vars <= MAX_VARS && outputs.len() << vars <= MAX_SHARED_ROWS;
    if outputs.len() < 2 || !fits || outputs.iter().any(|own| own.given.is_none()) {
        return Ok(None);
    }
    let placed = outputs.iter().map(|own| (own, places(&own.terminals, inputs))).collect_vec();
    let own = placed.iter().map(|(own, places)| spread(&own.cover.cubes, places));
    let given = placed.iter().flat_map(|(own, places)| Some(spread(own.given.as_ref()?, places)));
    let problems =
        placed.iter().map(|(own, places)| own.problem.spread(vars, places)).collect_vec();
    let known = own.chain(given).flatten().collect();
    let Some(covers) = cover::share(&problems, known) else { return Ok(None) };
    problems.iter().zip(&covers).try_for_each(|(own, cubes)| own.check(cubes))?;
    let columns = covers.into_iter().map(|cubes| Columns { cubes, places: (0..vars).collect() });
    Ok(Some(columns.collect()))
}

pub(super) fn document(trees: &[Tree]) -> Result<Document> {
    let outputs = trees.len();
    if outputs > MAX_OUTPUTS {
        let fault = format!("{outputs} trees are past the limit of {MAX_OUTPUTS} outputs");
        bail!(Limit, [fault, " in one PLA; use ", setting("json"), " for one PLA a tree"]);
    }
    let circuit = Circuit::of(trees);
    let covered = parallel::try_map(trees, Covered::of)?;
    let inputs = &circuit.inputs;
    let choices = [
        separate(&covered, inputs, |own| Some(&own.cover.cubes)),
        shared(&covered, inputs)?,
        separate(&covered, inputs, |own| own.given.as_ref()),
    ];
    let choices = choices.iter().flatten().map(|columns| rows_of(columns, inputs.len()));
    let rows = choices.min_by_key(BTreeMap::len).unwrap_or_default();
    // No output can do with fewer rows than its own least cover has.
    let mut counts = covered.iter().map(Covered::count);
    let is_minimum = counts.any(|own| own.is_minimum && own.cubes == rows.len());
    let cubes = Some(CubeCount { cubes: rows.len(), is_minimum });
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
    Ok(Document { text: text + ".e\n", cubes })
}
