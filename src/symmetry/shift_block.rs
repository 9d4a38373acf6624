//! The block of autocorrelation values, with a column for each orbit of shifts.
//!
//! These values are quadratic in the signs, so what changing an orbit would do depends on the signs
//! of all others. The *coupling* of two orbits at a shift is the sum of `sign(x) sign(x + shift)`
//! over the `x` of the one with `x + shift` in the other, for positive orbits.

use fearless_simd::{i16x32, prelude::*, u32x16};
use itertools::Itertools;

use super::aim::Shifts;
use super::block::{Block, Column, KEEP, LANES, NEGATE, PANEL, Words, packed};
use super::landscape::Landscape;

/// The couplings of all orbits are kept if they take at most so many vectors, which is 32 MiB.
const MAX_KEPT: usize = 1 << 19;

pub(super) struct ShiftBlock<'a> {
    pub block: Block,
    landscape: &'a Landscape,
    /// The points of each orbit.
    points: Vec<Vec<usize>>,
    /// For each orbit, its couplings with all others, laid out like the block's changes. It is
    /// empty if they are not kept.
    couplings: Vec<Vec<Words>>,
    /// The sign of each orbit, in both halves of a word.
    signs: Vec<Words>,
}

impl<'a> ShiftBlock<'a> {
    /// With all signs positive. Only the values that must be 0 get a limit; the search watches
    /// the peak of the others.
    pub(super) fn new(landscape: &'a Landscape, aim: Shifts) -> Self {
        let columns =
            landscape.shifts().iter().map(|shifts| match shifts.least_weight <= aim.zeros {
                true => Column { threshold: 0, limit: 0 },
                false => Column { threshold: aim.threshold, limit: u16::MAX },
            });
        let columns = columns.collect_vec();
        let block = Block::new(landscape.size(), &columns, aim.weight);
        let signs = vec![Words([KEEP; LANES]); block.layout.vectors];
        let points = landscape.points_by_orbit();
        let mut this = Self { block, landscape, points, couplings: Vec::new(), signs };
        let mut values = vec![0; columns.len()];
        for orbit in 0..landscape.size() {
            let mut row = vec![0; columns.len()];
            this.for_each_pair(orbit, |other, column, sign| {
                values[column] += sign;
                row[column] += if other == orbit { 0 } else { sign };
            });
            this.block.set_changes(orbit, &packed(row.into_iter(), columns.len(), 0));
        }
        this.block.values = packed(values.iter().map(|value| value / 4), columns.len(), 0);
        if landscape.size() * this.block.changes.len() <= MAX_KEPT {
            this.couplings = (0..landscape.size()).map(|orbit| this.couplings_of(orbit)).collect();
        }
        this
    }

    /// For each point of the orbit and each column's shift: the orbit that it is shifted into, the
    /// column, and the product of the two points' signs.
    fn for_each_pair(&self, orbit: usize, mut take: impl FnMut(usize, usize, i32)) {
        let members =
            self.points[orbit].iter().filter_map(|&at| Some((at, self.landscape.member(at)?)));
        for (point, own) in members {
            for (column, shifts) in self.landscape.shifts().iter().enumerate() {
                if let Some(other) = self.landscape.member(point ^ shifts.leader) {
                    take(
                        other.orbit,
                        column,
                        1 - 2 * i32::from(own.is_opposite != other.is_opposite),
                    );
                }
            }
        }
    }

    fn couplings_of(&self, orbit: usize) -> Vec<Words> {
        let layout = self.block.layout;
        let mut halves = vec![[[0i16; 2]; LANES]; self.block.changes.len()];
        self.for_each_pair(orbit, |other, column, sign| {
            let half = &mut halves[layout.place(other, column / 2)][other % LANES][column % 2];
            *half = half.wrapping_add(if other == orbit { 0 } else { sign as i16 });
        });
        let word = |[low, high]: [i16; 2]| u32::from(low as u16) | u32::from(high as u16) << 16;
        halves.into_iter().map(|lanes| Words(lanes.map(word))).collect()
    }

    /// Changes an orbit, whose sign was negative or not.
    #[inline(always)]
    pub(super) fn flip<S: Simd>(&mut self, simd: S, orbit: usize, was_negative: bool) {
        let layout = self.block.layout;
        for (at, values) in self.block.values.iter_mut().enumerate() {
            let mut row = [0; LANES];
            for (word, pair) in row.iter_mut().zip(at * LANES..layout.pairs) {
                *word = self.block.changes[layout.place(orbit, pair)].0[orbit % LANES];
            }
            values.set(values.halves(simd) - u32x16::from_slice(simd, &row).bitcast::<i16x32<S>>());
        }
        let computed = self.couplings.is_empty().then(|| self.couplings_of(orbit));
        let couplings = computed.as_ref().unwrap_or_else(|| &self.couplings[orbit]);
        let twice = i16x32::splat(simd, if was_negative { -2 } else { 2 });
        let panels = self.block.changes.chunks_mut(PANEL * layout.pairs);
        for ((changes, couplings), signs) in
            panels.zip(couplings.chunks(PANEL * layout.pairs)).zip(self.signs.chunks(PANEL))
        {
            let width = signs.len();
            for (changes, couplings) in
                changes.chunks_exact_mut(width).zip(couplings.chunks_exact(width))
            {
                for ((changes, couplings), signs) in changes.iter_mut().zip(couplings).zip(signs) {
                    let taken = couplings.halves(simd) * signs.halves(simd) * twice;
                    changes.set(changes.halves(simd) - taken);
                }
            }
        }
        self.block.negate_changes(simd, orbit);
        self.signs[orbit / LANES].0[orbit % LANES] = if was_negative { KEEP } else { NEGATE };
    }
}
