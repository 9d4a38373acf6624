//! The map that shows two S-boxes equivalent.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use super::graph::Graph;
use super::search::Form;
use crate::boolean::linear::{self, AffineMap};
use crate::error::{OrInternal, Result, bail};

/// An invertible affine map that takes the graph of one S-box onto that of another. A point of a
/// graph is the number `x + (S(x) << n)`. It prints as its matrices.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SBoxMap {
    /// Its matrix: what each bit of a point adds to the point's image, by XOR.
    pub columns: Vec<usize>,
    /// The image of 0.
    pub shift: usize,
    #[serde(skip)]
    inputs: usize,
}

/// A matrix or a vector within the map.
struct Block {
    name: char,
    /// What it multiplies.
    factor: &'static str,
    /// Each as its bits, with bit 0 on the left.
    rows: Vec<String>,
}

impl SBoxMap {
    pub(super) fn identity(graph: &Graph) -> Self {
        Self { columns: linear::identity(graph.bits).to_vec(), shift: 0, inputs: graph.inputs }
    }

    /// For two graphs with the same form. It is checked on every point.
    pub(super) fn between(graphs: &[Graph; 2], [from, to]: [&Form; 2]) -> Result<Self> {
        let [first, second] = graphs;
        let columns = linear::inverse(&from.frame.columns).or_internal("a frame is singular")?;
        let back = AffineMap { offset: linear::apply(&columns, from.frame.offset), columns };
        let map = to.frame.after(&back);
        let mut images = first.points.iter().map(|&point| map.at(point));
        let is_right = linear::inverse(&map.columns).is_some()
            && first.allows(&map.columns)
            && images.all(|image| second.points[second.input_part(image)] == image);
        if !is_right {
            bail!(Internal, "the map between two equal forms does not hold");
        }
        Ok(Self { columns: map.columns.to_vec(), shift: map.offset, inputs: first.inputs })
    }

    /// The parts that give these bits of the image, but for matrices that are 0.
    fn blocks(&self, bits: std::ops::Range<usize>, names: [char; 3]) -> Vec<Block> {
        let (of_inputs, of_outputs) = self.columns.split_at(self.inputs);
        let parts = [(of_inputs, "x"), (of_outputs, "y"), (std::slice::from_ref(&self.shift), "")];
        let blocks = names.into_iter().zip(parts).map(|(name, (columns, factor))| {
            let row = |bit: usize| columns.iter().map(|column| column >> bit & 1).join(" ");
            Block { name, factor, rows: bits.clone().map(row).collect() }
        });
        blocks
            .filter(|it| it.factor.is_empty() || it.rows.iter().any(|row| row.contains('1')))
            .collect()
    }
}

fn sum(blocks: &[Block]) -> String {
    blocks.iter().map(|block| format!("{}{}", block.name, block.factor)).join(" + ")
}

fn side_by_side(blocks: &[Block], out: &mut fmt::Formatter<'_>) -> fmt::Result {
    for row in 0..blocks[0].rows.len() {
        let cells = blocks.iter().map(|Block { name, rows, .. }| match row {
            0 => format!("{name} = {}", rows[row]),
            _ => format!("    {}", rows[row]),
        });
        write!(out, "\n  {}", cells.format("     "))?;
    }
    Ok(())
}

impl fmt::Display for SBoxMap {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let input = self.blocks(0..self.inputs, ['A', 'B', 'a']);
        let output = self.blocks(self.inputs..self.columns.len(), ['C', 'D', 'b']);
        writeln!(out, "Wherever first(x) = y, second({}) = {}.", sum(&input), sum(&output))?;
        out.write_str("Vectors are columns, with bit 0 on top.")?;
        side_by_side(&input, out)?;
        writeln!(out)?;
        side_by_side(&output, out)
    }
}
