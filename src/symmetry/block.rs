//! A *block*: columns of one kind, with what changing each orbit would do to them.
//!
//! A block's cost is the sum of the squares, or cubes, by which its values pass their thresholds.
//! Values are held in 16 bits, two columns to a word. A vector has such a word for each of 16
//! orbits, so one multiplication of pairs scores two columns for 16 changes.
//!
//! A value is at most 2^15 in magnitude, which wrapping arithmetic keeps exactly. By Parseval's
//! identity the Walsh values cost at most 2^30. Other costs can wrap in states that are very far
//! from any goal, which only misleads a step: every hit is tested apart from all this.

use fearless_simd::{i16x32, i32x16, prelude::*, u16x32, u32x16};

pub(super) const LANES: usize = 16;
/// Orbits are scored in *panels* of up to so many vectors, which share the loads of a column.
pub(super) const PANEL: usize = 4;
pub(super) const PANEL_ORBITS: usize = PANEL * LANES;
/// A word with -1 in both halves, and one with 1.
pub(super) const NEGATE: u32 = u32::MAX;
pub(super) const KEEP: u32 = 0x0001_0001;
/// A cube grows only in proportion from here on, so that its square part fits 16 bits.
pub(super) const CUBED_UP_TO: u16 = 64;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Words(pub [u32; LANES]);

impl Words {
    #[inline(always)]
    pub(super) fn halves<S: Simd>(&self, simd: S) -> i16x32<S> {
        u32x16::from_slice(simd, &self.0).bitcast()
    }

    #[inline(always)]
    pub(super) fn set<S: Simd>(&mut self, halves: i16x32<S>) {
        halves.bitcast::<u32x16<S>>().store_slice(&mut self.0);
    }
}

/// A number for each column, two to a word; `padding` fills the last vector.
pub(super) fn packed(
    values: impl Iterator<Item = i32>,
    columns: usize,
    padding: i32,
) -> Vec<Words> {
    let mut words = vec![Words::default(); columns.div_ceil(2 * LANES)];
    let padded = values.chain(std::iter::repeat(padding)).take(2 * LANES * words.len());
    for (column, value) in padded.enumerate() {
        words[column / 2 / LANES].0[column / 2 % LANES] |=
            u32::from(value as u16) << (column % 2 * 16);
    }
    words
}

/// What is asked of one column.
#[derive(Clone, Copy)]
pub(super) struct Column {
    /// The magnitude from which it costs.
    pub threshold: u16,
    /// The largest magnitude that a hit may have.
    pub limit: u16,
}

/// Where each word of a table by orbit and column lies: by panel, then pair of columns, then
/// vector.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub vectors: usize,
    pub pairs: usize,
}

impl Layout {
    /// The position of the vector that has this orbit's word for this pair of columns.
    #[inline(always)]
    pub(super) fn place(self, orbit: usize, pair: usize) -> usize {
        let before = orbit / PANEL_ORBITS * PANEL;
        before * self.pairs + pair * PANEL.min(self.vectors - before) + orbit / LANES % PANEL
    }
}

pub(super) struct Block {
    pub layout: Layout,
    /// What changing each orbit would take from each column. It is empty if the block costs
    /// nothing.
    pub changes: Vec<Words>,
    pub values: Vec<Words>,
    thresholds: Vec<Words>,
    limits: Vec<Words>,
    /// All ones in the padding after the last column.
    padding: Vec<Words>,
    pub weight: i32,
}

impl Block {
    /// Its values and changes start as 0.
    pub(super) fn new(orbits: usize, columns: &[Column], weight: i32) -> Self {
        let count = columns.len();
        let layout = Layout { vectors: orbits.div_ceil(LANES), pairs: count.div_ceil(2) };
        let scored = if weight > 0 { layout.vectors * layout.pairs } else { 0 };
        Self {
            layout,
            changes: vec![Words::default(); scored],
            values: packed([].into_iter(), count, 0),
            thresholds: packed(columns.iter().map(|it| it.threshold.into()), count, 0),
            limits: packed(columns.iter().map(|it| it.limit.into()), count, 0),
            padding: packed(columns.iter().map(|_| 0), count, -1),
            weight,
        }
    }

    pub(super) fn set_changes(&mut self, orbit: usize, row: &[Words]) {
        for pair in (0..self.layout.pairs).filter(|_| self.weight > 0) {
            self.changes[self.layout.place(orbit, pair)].0[orbit % LANES] =
                row[pair / LANES].0[pair % LANES];
        }
    }

    /// Changing an orbit back would undo what changing it did.
    #[inline(always)]
    pub(super) fn negate_changes<S: Simd>(&mut self, simd: S, orbit: usize) {
        if self.weight == 0 {
            return;
        }
        let lanes = u32x16::from_slice(
            simd,
            &const { [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15] },
        );
        let is_own = lanes.simd_eq(u32x16::splat(simd, (orbit % LANES) as u32));
        let signs: i16x32<S> =
            is_own.select(u32x16::splat(simd, NEGATE), u32x16::splat(simd, KEEP)).bitcast();
        let [first, second] = [0, 1].map(|pair| self.layout.place(orbit, pair));
        let own = orbit / LANES % PANEL;
        let panel = &mut self.changes[first - own..][..self.layout.pairs * (second - first)];
        for pair in panel.chunks_exact_mut(second - first) {
            let changes = &mut pair[own];
            changes.set(changes.halves(simd) * signs);
        }
    }

    /// The costs after changing each orbit of `WIDTH` vectors from vector `first`, unweighted.
    #[inline(always)]
    pub(super) fn costs<S: Simd, const WIDTH: usize, const IS_CUBIC: bool>(
        &self,
        simd: S,
        first: usize,
    ) -> [i32x16<S>; WIDTH] {
        let mut costs = [i32x16::splat(simd, 0); WIDTH];
        let pairs = self.layout.pairs;
        let changes = self.changes[first * pairs..][..WIDTH * pairs].as_chunks::<WIDTH>().0;
        for ((changes, values), thresholds) in
            changes.chunks(LANES).zip(&self.values).zip(&self.thresholds)
        {
            for ((changes, &value), &threshold) in changes.iter().zip(&values.0).zip(&thresholds.0)
            {
                let value: i16x32<S> = u32x16::splat(simd, value).bitcast();
                let threshold: u16x32<S> = u32x16::splat(simd, threshold).bitcast();
                for vector in 0..WIDTH {
                    let magnitudes: u16x32<S> =
                        (value - changes[vector].halves(simd)).abs().bitcast();
                    let excess = magnitudes.saturating_sub(threshold);
                    let capped = excess.min(u16x32::splat(simd, CUBED_UP_TO));
                    let factor: i16x32<S> =
                        if IS_CUBIC { capped * capped } else { excess }.bitcast();
                    costs[vector] += factor.pairwise_dot_product(excess.bitcast::<i16x32<S>>());
                }
            }
        }
        costs
    }

    /// The largest magnitude in each lane.
    #[inline(always)]
    pub(super) fn peaks<S: Simd>(&self, simd: S) -> u16x32<S> {
        let mut peaks = u16x32::splat(simd, 0);
        for values in &self.values {
            peaks = peaks.max(values.halves(simd).abs().bitcast::<u16x32<S>>());
        }
        peaks
    }

    #[inline(always)]
    pub(super) fn is_within_limits<S: Simd>(&self, simd: S) -> bool {
        let mut is_within = true;
        for (values, limits) in self.values.iter().zip(&self.limits) {
            let magnitudes: u16x32<S> = values.halves(simd).abs().bitcast();
            is_within &= magnitudes.simd_le(limits.halves(simd).bitcast::<u16x32<S>>()).all_true();
        }
        is_within
    }

    #[inline(always)]
    pub(super) fn has_a_zero<S: Simd>(&self, simd: S) -> bool {
        let zero = i16x32::splat(simd, 0);
        let mut has_any = false;
        for (values, padding) in self.values.iter().zip(&self.padding) {
            has_any |= (values.halves(simd) | padding.halves(simd)).simd_eq(zero).any_true();
        }
        has_any
    }
}
