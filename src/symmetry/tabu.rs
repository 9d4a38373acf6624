//! The *tabu search*: change the sign of the orbit that leaves the least cost, even if that is more
//! than before, and then leave that orbit alone for a few steps so as not to turn back.
//!
//! The cost is a weighted sum over blocks of columns. One block *leads*: the search halts whenever
//! its peak reaches a new low while all other columns are within their limits.

use fearless_simd::{Level, dispatch, i32x16, prelude::*, u16x32};

use super::aim::{Aim, Zeros};
use super::block::{Block, LANES, PANEL, PANEL_ORBITS};
use super::landscape::{Landscape, MAX_ORBITS};
use super::shift_block::ShiftBlock;
use super::walsh_block::WalshBlock;
use crate::random::Rng;

pub(super) struct Tabu<'a> {
    level: Level,
    landscape: &'a Landscape,
    walsh: WalshBlock,
    shifts: Option<ShiftBlock<'a>>,
    /// Where the shifts steer, a Walsh zero seldom comes by itself, so one column is drawn to 0.
    drawn: Option<WalshBlock>,
    shifts_lead: bool,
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
    /// The leading block's largest peak that makes a hit.
    pub wanted: u32,
}

/// Where a walk ended.
#[derive(Debug, PartialEq)]
pub(super) struct Halt {
    pub steps: usize,
    /// That of the leading block, if the state is one that was asked for.
    pub peak: Option<u32>,
}

impl<'a> Tabu<'a> {
    /// Starts with all signs positive.
    pub(super) fn new(landscape: &'a Landscape, aim: Aim, level: Level) -> Self {
        let size = landscape.size();
        let vectors = size.div_ceil(LANES);
        let leading_shifts = aim.shifts.filter(|shifts| shifts.limit < u16::MAX);
        let mut free_from = vec![[i32::MAX; LANES]; vectors];
        free_from.as_flattened_mut()[..size].fill(0);
        Self {
            level,
            landscape,
            walsh: WalshBlock::new(landscape, &aim, leading_shifts.map_or(u16::MAX, |_| aim.limit)),
            shifts: aim.shifts.map(|shifts| ShiftBlock::new(landscape, shifts)),
            drawn: None,
            shifts_lead: leading_shifts.is_some(),
            needs_any_zero: aim.zeros == Zeros::Any && !landscape.has_forced_zero,
            free_from,
            costs: vec![[0; LANES]; vectors],
            tenure: aim.tenure.map(|steps| steps.min(size / 2)),
            age: 0,
            negative: vec![false; size],
            least_cost: i32::MAX,
            wanted: leading_shifts.map_or(aim.limit, |shifts| shifts.limit).into(),
        }
    }

    #[inline(always)]
    fn flip<S: Simd>(&mut self, simd: S, orbit: usize) {
        let was_negative = self.negative[orbit];
        self.negative[orbit] ^= true;
        self.walsh.flip(simd, orbit, was_negative);
        if let Some(shifts) = &mut self.shifts {
            shifts.flip(simd, orbit, was_negative);
        }
        if let Some(drawn) = &mut self.drawn {
            drawn.flip(simd, orbit, was_negative);
        }
    }

    /// The costs after changing each orbit of `WIDTH` vectors from vector `first`.
    #[inline(always)]
    fn costs<S: Simd, const WIDTH: usize>(&self, simd: S, first: usize) -> [i32x16<S>; WIDTH] {
        let walsh = &self.walsh.block;
        let mut costs = match walsh.weight {
            0 => [i32x16::splat(simd, 0); WIDTH],
            _ => walsh.costs::<S, WIDTH, false>(simd, first),
        };
        // With one block, weights do not matter.
        let Some(ShiftBlock { block: shifts, .. }) = &self.shifts else { return costs };
        let of_shifts = shifts.costs::<S, WIDTH, true>(simd, first);
        for vector in 0..WIDTH {
            costs[vector] = costs[vector] * walsh.weight + of_shifts[vector] * shifts.weight;
        }
        if let Some(drawn) = &self.drawn {
            let of_drawn = drawn.block.costs::<S, WIDTH, false>(simd, first);
            for vector in 0..WIDTH {
                costs[vector] += of_drawn[vector];
            }
        }
        costs
    }

    /// Stores those costs, and returns the least of each lane.
    #[inline(always)]
    fn score<S: Simd, const WIDTH: usize>(&mut self, simd: S, first: usize) -> i32x16<S> {
        let barred = i32x16::splat(simd, i32::MAX);
        let mut least = barred;
        for (vector, costs) in (first..).zip(self.costs::<S, WIDTH>(simd, first)) {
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

    #[inline(always)]
    fn leading(&self) -> &Block {
        match &self.shifts {
            Some(shifts) if self.shifts_lead => &shifts.block,
            _ => &self.walsh.block,
        }
    }

    #[inline(always)]
    fn is_within_limits<S: Simd>(&self, simd: S) -> bool {
        if let Some(shifts) = &self.shifts
            && !shifts.block.is_within_limits(simd)
        {
            return false;
        }
        let walsh = &self.walsh.block;
        walsh.is_within_limits(simd) && (!self.needs_any_zero || walsh.has_a_zero(simd))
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
            let peaks = self.leading().peaks(simd);
            if peaks.simd_lt(below).all_true() && self.is_within_limits(simd) {
                return Halt { steps: step, peak: Some(peaks.reduce_max().into()) };
            }
        }
        Halt { steps, peak: None }
    }

    /// Takes up to so many steps, and halts early at a state that is within the limits of the aim,
    /// and whose leading peak is below `below`.
    pub(super) fn walk(&mut self, steps: usize, below: u32, rng: &mut Rng) -> Halt {
        dispatch!(self.level, simd => self.walk_with(simd, steps, below, rng))
    }

    /// Mask 0 is the likeliest to allow a zero, so it is drawn half of the time.
    #[inline(always)]
    fn draw_a_column<S: Simd>(&mut self, simd: S, rng: &mut Rng) {
        let column = if rng.coin() { 0 } else { rng.below(self.landscape.columns.len()) };
        let mut drawn = WalshBlock::towards_zero(self.landscape, column);
        for (orbit, _) in self.negative.iter().enumerate().filter(|&(_, &negative)| negative) {
            drawn.flip(simd, orbit, false);
        }
        self.drawn = Some(drawn);
    }

    #[inline(always)]
    fn restart_with<S: Simd>(&mut self, simd: S, rng: &mut Rng) {
        for orbit in 0..self.negative.len() {
            if rng.coin() {
                self.flip(simd, orbit);
            }
        }
        if self.needs_any_zero && self.shifts.is_some() {
            self.draw_a_column(simd, rng);
        }
    }

    /// Starts again from random signs.
    pub(super) fn restart(&mut self, rng: &mut Rng) {
        dispatch!(self.level, simd => self.restart_with(simd, rng));
        self.free_from.as_flattened_mut()[..self.negative.len()].fill(0);
        self.age = 0;
    }
}
