//! Colours for the vectors of a function's space, and for the linear functions on it.
//!
//! A vector is `x`, then the value `y`, then the constant `t`. Each side's colours are refined by
//! the Walsh transform of the other's. This one step covers the spectrum, the autocorrelation, and
//! all that follows from them.

use fearless_simd::{Simd, dispatch};

use super::split::Scope;
use super::transform;
use crate::boolean::{TruthTable, kernel};

const ODD: u32 = 0x2c1b_3c6d;

/// The vectors, or the linear functions on them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Primal = 0,
    Dual = 1,
}

impl Side {
    pub(super) fn other(self) -> Self {
        match self {
            Self::Primal => Self::Dual,
            Self::Dual => Self::Primal,
        }
    }
}

#[inline(always)]
pub(in crate::equiv) fn mixed(value: u32) -> u32 {
    let value = (value ^ value >> 16).wrapping_mul(0x21f0_aaad);
    let value = (value ^ value >> 15).wrapping_mul(0x735a_2d97);
    value ^ value >> 15
}

/// A colour with something more known about it.
#[inline(always)]
fn recoloured(colour: u32, news: u32) -> u32 {
    mixed(colour.wrapping_mul(ODD).wrapping_add(news).wrapping_add(0x9e37_79b9))
}

/// The vector of the graph above this input.
pub(super) fn point(f: &TruthTable, input: usize) -> usize {
    input | (2 + usize::from(f.get(input))) << f.vars()
}

#[derive(Clone)]
pub(super) struct Colouring {
    /// The primal colours, and then the dual ones.
    colours: Vec<u32>,
}

impl Colouring {
    /// What every allowed map keeps: the graph, `t`, and the vector that only changes `y`.
    pub(super) fn of(f: &TruthTable, scope: Scope) -> Self {
        let rows = f.rows();
        let mut colours = vec![mixed(1); 8 * rows];
        if scope == Scope::Affine {
            colours[rows..2 * rows].fill(mixed(2));
        }
        colours[0] = mixed(3);
        colours[rows] = mixed(4);
        colours[2 * rows..4 * rows].fill(mixed(5));
        (0..rows).for_each(|input| colours[point(f, input)] = mixed(6));
        Self { colours }
    }

    pub(super) fn side(&self, side: Side) -> &[u32] {
        let size = self.colours.len() / 2;
        &self.colours[side as usize * size..][..size]
    }

    fn side_mut(&mut self, side: Side) -> &mut [u32] {
        let size = self.colours.len() / 2;
        &mut self.colours[side as usize * size..][..size]
    }

    pub(super) fn add(&mut self, side: Side, vector: usize, news: u32) {
        let colour = &mut self.side_mut(side)[vector];
        *colour = recoloured(*colour, news);
    }

    #[inline(always)]
    fn spread_with<S: Simd>(&mut self, simd: S, from: Side, scratch: &mut [u32]) -> u32 {
        scratch.copy_from_slice(self.side(from));
        transform::of_colours(simd, scratch);
        let mut sum = 0u32;
        for (colour, &news) in self.side_mut(from.other()).iter_mut().zip(&*scratch) {
            *colour = recoloured(*colour, news);
            sum = sum.wrapping_add(*colour);
        }
        sum
    }

    /// Refines the other side by this one, and returns a summary of its new colours.
    pub(super) fn spread(&mut self, from: Side, scratch: &mut [u32]) -> u32 {
        dispatch!(kernel::level(), simd => self.spread_with(simd, from, scratch))
    }
}

/// The vectors of one colour.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub colour: u32,
    pub size: u32,
}

/// The cells of one side, in a hash table.
pub(super) struct Cells {
    slots: Vec<Cell>,
    /// The slots in use.
    used: Vec<u32>,
}

impl Cells {
    pub(super) fn new(vectors: usize) -> Self {
        Self { slots: vec![Cell { colour: 0, size: 0 }; 4 * vectors], used: Vec::new() }
    }

    #[inline(always)]
    fn slot(&self, colour: u32) -> usize {
        let last = self.slots.len() - 1;
        let mut slot = colour as usize & last;
        while self.slots[slot].colour != colour && self.slots[slot].size != 0 {
            slot = (slot + 1) & last;
        }
        slot
    }

    pub(super) fn count(&mut self, colours: &[u32]) {
        for slot in self.used.drain(..) {
            self.slots[slot as usize] = Cell { colour: 0, size: 0 };
        }
        // Without a branch on whether a colour is new, which no processor could foresee.
        self.used.resize(colours.len() + 1, 0);
        let mut cells = 0;
        for &colour in colours {
            let slot = self.slot(colour);
            let size = self.slots[slot].size;
            self.slots[slot] = Cell { colour, size: size + 1 };
            self.used[cells] = slot as u32;
            cells += usize::from(size == 0);
        }
        self.used.truncate(cells);
    }

    pub(super) fn len(&self) -> usize {
        self.used.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Cell> {
        self.used.iter().map(|&slot| self.slots[slot as usize])
    }

    pub(super) fn is_unique(&self, colour: u32) -> bool {
        self.slots[self.slot(colour)].size == 1
    }

    /// Those of the vectors that no other shares its colour with.
    pub(super) fn unique(
        &self,
        colours: &[u32],
        vectors: impl Iterator<Item = usize>,
    ) -> Vec<Coloured> {
        let coloured =
            vectors.map(|vector| Coloured { colour: colours[vector], vector: vector as u32 });
        coloured.filter(|each| self.is_unique(each.colour)).collect()
    }
}

/// Sorts by colour, which is all that a choice may go by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Coloured {
    colour: u32,
    vector: u32,
}

impl Coloured {
    pub(super) fn vector(&self) -> usize {
        self.vector as usize
    }
}
