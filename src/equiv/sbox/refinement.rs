//! Colours for the points of a graph. Equivalent graphs must get the same ones.
//!
//! A *round* takes the Walsh transform of all vectors' colours, hashes it, and transforms back.
//! That tells each point how it lies among the others. The first round alone covers the linear
//! table, and the second the difference table. A clash of hashes costs time, but never the right
//! answer.

use fearless_simd::{Simd, dispatch};

use super::graph::Graph;
use crate::boolean::kernel;
use crate::equiv::Relation;
use crate::equiv::ea::{mixed, transform_colours};

const ODD: u32 = 0x2c1b_3c6d;

#[inline(always)]
pub(super) fn recoloured(colour: u32, news: u32) -> u32 {
    mixed(colour.wrapping_mul(ODD).wrapping_add(news).wrapping_add(0x9e37_79b9))
}

/// A colour for every vector, which lasts only through the rounds of one node.
pub(super) struct Refiner<'a> {
    graph: &'a Graph,
    colours: Vec<u32>,
}

impl<'a> Refiner<'a> {
    pub(super) fn new(graph: &'a Graph) -> Self {
        Self { graph, colours: vec![0; 1 << graph.bits] }
    }

    /// Starts anew, with all vectors of one colour.
    pub(super) fn clear(&mut self) {
        self.colours.fill(0);
    }

    /// Sets apart the subspaces that every allowed map keeps.
    #[inline(always)]
    fn mark_subspaces(&mut self) {
        let rows = 1 << self.graph.inputs;
        if self.graph.relation != Relation::Ccz {
            self.colours.iter_mut().step_by(rows).for_each(|it| *it = recoloured(*it, 1));
        }
        if self.graph.relation == Relation::Affine {
            self.colours[..rows].iter_mut().for_each(|it| *it = recoloured(*it, 2));
        }
    }

    #[inline(always)]
    fn round_with<S: Simd>(&mut self, simd: S, points: &mut [u32], origin: Option<usize>) {
        let shift = origin.unwrap_or(0);
        if origin.is_some() {
            self.mark_subspaces();
        } else {
            self.clear();
        }
        for (point, &colour) in self.graph.points.iter().zip(&*points) {
            self.colours[point ^ shift] = recoloured(self.colours[point ^ shift], colour);
        }
        transform_colours(simd, &mut self.colours);
        if origin.is_some() {
            self.colours.iter_mut().for_each(|it| *it = recoloured(*it, 3));
        } else {
            // Moving the graph negates some of these values, so their hash must be an odd function.
            let odd = |value: u32| value.wrapping_mul(mixed(value.min(value.wrapping_neg())) | 1);
            self.colours.iter_mut().for_each(|it| *it = odd(*it));
        }
        transform_colours(simd, &mut self.colours);
        self.colours.iter_mut().for_each(|it| *it = mixed(*it));
        for (point, colour) in self.graph.points.iter().zip(points) {
            *colour = recoloured(*colour, self.colours[point ^ shift]);
        }
    }

    /// Refines the points' colours. `origin` is a point that is already told from all others; with
    /// it as 0, the vectors off the graph have a meaning too, and keep their colours for the next
    /// round.
    pub(super) fn round(&mut self, points: &mut [u32], origin: Option<usize>) {
        dispatch!(kernel::level(), simd => self.round_with(simd, points, origin));
    }
}
