//! The *tabu search*: change the sign of the orbit that leaves the least cost, even if that is more
//! than before, and then leave that orbit alone for a few steps so as not to turn back.
//!
//! The cost is the sum of the squares by which the columns' Walsh values pass a threshold. Values
//! are halved and held in 16 bits, two columns to a word. A vector has such a word for each of 16
//! orbits, so one multiplication of pairs scores two columns for 16 changes.
//!
//! Nothing here can go wrong by overflow. A halved value is at most 2^15 in magnitude, so wrapping
//! arithmetic keeps that magnitude exactly; and by Parseval's identity the cost is at most 2^30.

use fearless_simd::{Level, dispatch, i16x32, i32x16, prelude::*, u16x32, u32x16};

use super::landscape::{Landscape, MAX_ORBITS};
use crate::random::Rng;

const LANES: usize = 16;
/// Orbits are scored in *panels* of up to so many vectors, which share the loads of a column.
const PANEL: usize = 4;
const PANEL_ORBITS: usize = PANEL * LANES;
/// A word with -1 in both halves, and one with 1.
const NEGATE: u32 = u32::MAX;
const KEEP: u32 = 0x0001_0001;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Words([u32; LANES]);

impl Words {
    #[inline(always)]
    fn halves<S: Simd>(&self, simd: S) -> i16x32<S> {
        u32x16::from_slice(simd, &self.0).bitcast()
    }

    #[inline(always)]
    fn set<S: Simd>(&mut self, halves: i16x32<S>) {
        halves.bitcast::<u32x16<S>>().store_slice(&mut self.0);
    }
}

/// A number for each column, two to a word.
fn packed(values: impl Iterator<Item = i32>, columns: usize) -> Vec<Words> {
    let mut words = vec![Words::default(); columns.div_ceil(2 * LANES)];
    for (column, value) in values.enumerate() {
        words[column / 2 / LANES].0[column / 2 % LANES] |=
            u32::from(value as u16) << (column % 2 * 16);
    }
    words
}

/// Which Walsh values a result must have as 0.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Zeros {
    None,
    /// At least one, wherever it is.
    Any,
    /// Those at all masks with at most so many ones.
    UpToWeight(u32),
}

/// What the search steers by.
#[derive(Clone, Copy, Debug)]
pub(super) struct Aim {
    /// Half the magnitude from which a Walsh value costs.
    pub threshold: u16,
    pub zeros: Zeros,
    /// The fewest steps for which a changed orbit is left alone, and the most.
    pub tenure: [usize; 2],
}

pub(super) struct Tabu {
    level: Level,
    size: usize,
    /// Words for a value in each column.
    pairs: usize,
    /// What changing each orbit would take from each column: by panel, then pair, then vector.
    changes: Vec<Words>,
    /// `M`, row by row.
    rows: Vec<Words>,
    walsh: Vec<Words>,
    thresholds: Vec<Words>,
    /// All ones in the columns that must end at 0.
    must_be_zero: Vec<Words>,
    /// All ones in the padding after the last column.
    padding: Vec<Words>,
    needs_any_zero: bool,
    /// By orbit: the step from which it may change again.
    free_from: Vec<[i32; LANES]>,
    costs: Vec<[i32; LANES]>,
    tenure: [usize; 2],
    /// The steps since the last restart.
    age: i32,
    /// By orbit.
    pub negative: Vec<bool>,
    /// The least cost of any state so far.
    pub least_cost: i32,
}

/// Where a walk ended.
#[derive(Debug, PartialEq)]
pub(super) struct Halt {
    pub steps: usize,
    /// Half the largest Walsh magnitude, if the state is one that was asked for.
    pub peak: Option<u32>,
}

impl Tabu {
    /// Starts with all signs positive.
    pub(super) fn new(landscape: &Landscape, aim: Aim, level: Level) -> Self {
        let size = landscape.size();
        let pairs = size.div_ceil(2);
        let vectors = size.div_ceil(LANES);
        let zeros = landscape.columns.iter().map(|column| {
            matches!(aim.zeros, Zeros::UpToWeight(weight) if column.least_weight <= weight)
        });
        let mut walsh = vec![0; size];
        let mut rows = Vec::new();
        for row in (0..size).map(|orbit| landscape.row(orbit)) {
            walsh.iter_mut().zip(row).for_each(|(walsh, sum)| *walsh += sum);
            rows.extend(packed(row.iter().copied(), size));
        }
        let mut tabu = Self {
            level,
            size,
            pairs,
            changes: vec![Words::default(); vectors * pairs],
            rows,
            walsh: packed(walsh.iter().map(|value| value / 2), size),
            thresholds: packed(
                zeros.clone().map(|zero| if zero { 0 } else { aim.threshold.into() }),
                size,
            ),
            must_be_zero: packed(zeros.map(|zero| -i32::from(zero)), size),
            padding: packed(
                (0..size.next_multiple_of(2 * LANES)).map(|column| -i32::from(column >= size)),
                size,
            ),
            needs_any_zero: aim.zeros == Zeros::Any && !landscape.has_forced_zero,
            free_from: vec![[i32::MAX; LANES]; vectors],
            costs: vec![[0; LANES]; vectors],
            tenure: aim.tenure.map(|steps| steps.min(size / 2)),
            age: 0,
            negative: vec![false; size],
            least_cost: i32::MAX,
        };
        tabu.lay_out_changes();
        tabu.free_from.as_flattened_mut()[..size].fill(0);
        tabu
    }

    /// The position of the orbit's first vector in `changes`, and the distance to each next one.
    #[inline(always)]
    fn place(&self, orbit: usize) -> [usize; 2] {
        let before = orbit / PANEL_ORBITS * PANEL;
        [before * self.pairs + orbit / LANES % PANEL, PANEL.min(self.costs.len() - before)]
    }

    fn lay_out_changes(&mut self) {
        for (orbit, row) in self.rows.chunks_exact(self.walsh.len()).enumerate() {
            let [first, stride] = self.place(orbit);
            for pair in 0..self.pairs {
                self.changes[first + pair * stride].0[orbit % LANES] =
                    row[pair / LANES].0[pair % LANES];
            }
        }
    }

    #[inline(always)]
    fn flip<S: Simd>(&mut self, simd: S, orbit: usize) {
        let sign = i16x32::splat(simd, if self.negative[orbit] { -1 } else { 1 });
        self.negative[orbit] ^= true;
        let row = &self.rows[orbit * self.walsh.len()..];
        for (walsh, sums) in self.walsh.iter_mut().zip(row) {
            walsh.set(walsh.halves(simd) - sums.halves(simd) * sign);
        }
        let lanes = u32x16::from_slice(
            simd,
            &const { [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15] },
        );
        let is_own = lanes.simd_eq(u32x16::splat(simd, (orbit % LANES) as u32));
        let signs: i16x32<S> =
            is_own.select(u32x16::splat(simd, NEGATE), u32x16::splat(simd, KEEP)).bitcast();
        let [first, stride] = self.place(orbit);
        let own = orbit / LANES % PANEL;
        for pair in self.changes[first - own..][..self.pairs * stride].chunks_exact_mut(stride) {
            let changes = &mut pair[own];
            changes.set(changes.halves(simd) * signs);
        }
    }

    /// Scores the orbits of `WIDTH` vectors from vector `first`, and returns the least of each
    /// lane.
    #[inline(always)]
    fn score<S: Simd, const WIDTH: usize>(&mut self, simd: S, first: usize) -> i32x16<S> {
        let mut costs = [i32x16::splat(simd, 0); WIDTH];
        let changes =
            self.changes[first * self.pairs..][..WIDTH * self.pairs].as_chunks::<WIDTH>().0;
        for ((changes, walsh), thresholds) in
            changes.chunks(LANES).zip(&self.walsh).zip(&self.thresholds)
        {
            for ((changes, &walsh), &threshold) in changes.iter().zip(&walsh.0).zip(&thresholds.0) {
                let walsh: i16x32<S> = u32x16::splat(simd, walsh).bitcast();
                let threshold: u16x32<S> = u32x16::splat(simd, threshold).bitcast();
                for vector in 0..WIDTH {
                    let magnitudes: u16x32<S> =
                        (walsh - changes[vector].halves(simd)).abs().bitcast();
                    let excess: i16x32<S> = magnitudes.saturating_sub(threshold).bitcast();
                    costs[vector] += excess.pairwise_dot_product(excess);
                }
            }
        }
        let barred = i32x16::splat(simd, i32::MAX);
        let mut least = barred;
        for (vector, costs) in (first..).zip(costs) {
            let is_tabu = i32x16::from_slice(simd, &self.free_from[vector])
                .simd_gt(i32x16::splat(simd, self.age));
            let costs = is_tabu.select(barred, costs);
            costs.store_slice(&mut self.costs[vector]);
            least = least.min(costs);
        }
        least
    }

    #[inline(always)]
    fn least_cost_of_a_change<S: Simd>(&mut self, simd: S) -> i32 {
        let mut least = i32x16::splat(simd, i32::MAX);
        let mut first = 0;
        while first < self.costs.len() {
            least = least.min(match self.costs.len() - first {
                1 => self.score::<S, 1>(simd, first),
                2 => self.score::<S, 2>(simd, first),
                3 => self.score::<S, 3>(simd, first),
                _ => self.score::<S, PANEL>(simd, first),
            });
            first += PANEL;
        }
        least.reduce_min()
    }

    /// One of the orbits of this cost; `draw` is a fraction of 2^32 that says which.
    #[inline(always)]
    fn pick<S: Simd>(&self, simd: S, cost: i32, draw: u32) -> usize {
        let mut ties = [0u64; MAX_ORBITS / PANEL_ORBITS];
        let mut count = 0;
        for (ties, panel) in ties.iter_mut().zip(self.costs.chunks(PANEL)) {
            let mut mask = 0;
            for (vector, costs) in panel.iter().enumerate() {
                let equal = i32x16::from_slice(simd, costs).simd_eq(i32x16::splat(simd, cost));
                mask |= equal.to_bitmask() << (vector * LANES);
            }
            *ties = mask;
            count += mask.count_ones();
        }
        let mut skipped = ((u64::from(draw) * u64::from(count)) >> 32) as u32;
        for (panel, &ties) in ties.iter().enumerate() {
            if skipped < ties.count_ones() {
                let rest = (0..skipped).fold(ties, |rest, _| rest & (rest - 1));
                return panel * PANEL_ORBITS + rest.trailing_zeros() as usize;
            }
            skipped -= ties.count_ones();
        }
        0
    }

    /// The largest magnitude in each lane.
    #[inline(always)]
    fn peaks<S: Simd>(&self, simd: S) -> u16x32<S> {
        let mut peaks = u16x32::splat(simd, 0);
        for walsh in &self.walsh {
            peaks = peaks.max(walsh.halves(simd).abs().bitcast::<u16x32<S>>());
        }
        peaks
    }

    #[inline(always)]
    fn has_its_zeros<S: Simd>(&self, simd: S) -> bool {
        let zero = i16x32::splat(simd, 0);
        let mut has_all = true;
        let mut has_any = !self.needs_any_zero;
        for ((walsh, must_be_zero), padding) in
            self.walsh.iter().zip(&self.must_be_zero).zip(&self.padding)
        {
            has_all &= (walsh.halves(simd) & must_be_zero.halves(simd)).simd_eq(zero).all_true();
            has_any |= (walsh.halves(simd) | padding.halves(simd)).simd_eq(zero).any_true();
        }
        has_all && has_any
    }

    #[inline(always)]
    fn walk_with<S: Simd>(&mut self, simd: S, steps: usize, below: u32, rng: &mut Rng) -> Halt {
        let [shortest, longest] = self.tenure;
        let below = u16x32::splat(simd, u16::try_from(below).unwrap_or(u16::MAX));
        for step in 1..=steps {
            let draw = rng.word();
            let cost = self.least_cost_of_a_change(simd);
            let orbit = self.pick(simd, cost, (draw >> 32) as u32);
            self.flip(simd, orbit);
            self.least_cost = self.least_cost.min(cost);
            self.age += 1;
            let tenure = shortest
                + (((draw & 0xffff_ffff) * (longest - shortest + 1) as u64) >> 32) as usize;
            self.free_from[orbit / LANES][orbit % LANES] = self.age + tenure as i32;
            let peaks = self.peaks(simd);
            if peaks.simd_lt(below).all_true() && self.has_its_zeros(simd) {
                return Halt { steps: step, peak: Some(peaks.reduce_max().into()) };
            }
        }
        Halt { steps, peak: None }
    }

    /// Takes up to so many steps, and halts early at a state that has the zeros of the aim, and
    /// half of whose largest Walsh magnitude is below `below`.
    pub(super) fn walk(&mut self, steps: usize, below: u32, rng: &mut Rng) -> Halt {
        dispatch!(self.level, simd => self.walk_with(simd, steps, below, rng))
    }

    #[inline(always)]
    fn restart_with<S: Simd>(&mut self, simd: S, rng: &mut Rng) {
        for orbit in 0..self.size {
            if rng.coin() {
                self.flip(simd, orbit);
            }
        }
    }

    /// Starts again from random signs.
    pub(super) fn restart(&mut self, rng: &mut Rng) {
        dispatch!(self.level, simd => self.restart_with(simd, rng));
        self.free_from.as_flattened_mut()[..self.size].fill(0);
        self.age = 0;
    }
}
