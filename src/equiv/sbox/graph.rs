//! An S-box as a set of points, and what that set is in the coordinates of some of its points.

use itertools::Itertools;
use num_bigint::BigUint;

use crate::boolean::linear::{AffineMap, Columns, Invertible, Span, apply, identity};
use crate::equiv::Relation;
use crate::error::{OrInternal, Result};
use crate::sbox::SBox;

pub(super) struct Graph {
    pub relation: Relation,
    pub inputs: usize,
    /// Of the inputs and the outputs together.
    pub bits: usize,
    /// By input.
    pub points: Vec<usize>,
    /// The dimension of the least flat that holds all points.
    pub rank: usize,
}

/// The graph in other coordinates.
#[derive(Clone)]
pub(super) struct Framed {
    /// It takes the new coordinates to the old.
    pub frame: AffineMap,
    /// Each point in the new coordinates.
    pub images: Vec<usize>,
}

impl Graph {
    pub(super) fn of(sbox: &SBox, relation: Relation) -> Self {
        let inputs = sbox.inputs();
        let points = sbox.values().iter().enumerate().map(|(x, &y)| x | (y as usize) << inputs);
        let points = points.collect_vec();
        let rank = rank_of(points.iter().map(|point| point ^ points[0]));
        Self { relation, inputs, bits: inputs + sbox.outputs(), points, rank }
    }

    pub(super) fn input_part(&self, vector: usize) -> usize {
        vector % (1 << self.inputs)
    }

    pub(super) fn output_part(&self, vector: usize) -> usize {
        vector ^ self.input_part(vector)
    }

    /// Vectors whose first independent ones are a basis of the shape that the relation allows: n
    /// vectors for the inputs, and then some within the outputs.
    fn in_shape(&self, directions: &[usize]) -> Result<Vec<usize>> {
        let inputs = directions.iter().map(|&vector| self.input_part(vector));
        if self.relation == Relation::Ccz {
            return Ok(directions.to_vec());
        }
        if self.relation == Relation::Affine {
            return Ok(inputs.chain(directions.iter().map(|&it| self.output_part(it))).collect());
        }
        let mut span = Span::default();
        let first =
            directions.iter().copied().filter(|&it| span.add(self.input_part(it))).collect_vec();
        let of_inputs =
            Invertible::among(inputs, self.inputs).or_internal("a graph lacks inputs")?;
        // A direction less its share of those first vectors has no input part.
        let rests = directions.iter().map(|&vector| {
            vector ^ apply(&first, apply(&of_inputs.inverse, self.input_part(vector)))
        });
        Ok(first.iter().copied().chain(rests).collect())
    }

    /// `basis` are the positions of `rank + 1` points that span the graph's flat.
    pub(super) fn framed(&self, basis: &[usize]) -> Result<Framed> {
        let origin = self.points[basis[0]];
        let directions = basis[1..].iter().map(|&at| self.points[at] ^ origin).collect_vec();
        // No point has a share of whatever completes the basis.
        let units = identity(self.bits).into_iter().rev();
        let matrix =
            Invertible::among(self.in_shape(&directions)?.into_iter().chain(units), self.bits);
        let Invertible { columns, inverse } = matrix.or_internal("a frame is singular")?;
        let images = self.points.iter().map(|point| apply(&inverse, point ^ origin));
        Ok(Framed { frame: AffineMap { columns, offset: origin }, images: images.collect() })
    }

    /// The allowed maps that move no point at all. There are several if the points leave some
    /// dimensions unused, as they do where a component is affine.
    pub(super) fn idle_maps(&self) -> BigUint {
        let outputs = self.bits - self.inputs;
        let values = self.points.iter().map(|point| self.output_part(point ^ self.points[0]));
        let [used, all] = match self.relation {
            Relation::Ccz => [self.rank, self.bits],
            Relation::Ea => [self.rank - self.inputs, outputs],
            _ => [rank_of(values), outputs],
        };
        // Each further basis vector may go anywhere outside the span of those before it.
        (used..all).map(|before| BigUint::from((1u64 << all) - (1 << before))).product()
    }

    /// Whether a matrix keeps the subspaces that the relation says it must.
    pub(super) fn allows(&self, columns: &Columns) -> bool {
        let (of_inputs, of_outputs) = columns.split_at(self.inputs);
        let keeps_outputs = of_outputs.iter().all(|&column| self.input_part(column) == 0);
        let keeps_inputs = of_inputs.iter().all(|&column| self.output_part(column) == 0);
        self.relation == Relation::Ccz
            || keeps_outputs && (self.relation == Relation::Ea || keeps_inputs)
    }
}

fn rank_of(vectors: impl Iterator<Item = usize>) -> usize {
    let mut span = Span::default();
    vectors.filter(|&vector| span.add(vector)).count()
}
