//! Scores the flips of all single values at once, by one transform.
//!
//! Let `s(x)` be the function's signs, and let each Walsh value W cost `c(W)`. A flip moves every W
//! by 2, up or down. So flipping `x` saves a constant plus `s(x) G(x) / 2`, where G is the
//! transform of the *gradient* `c(W + 2) - c(W - 2)`. The same works for the autocorrelation.
//!
//! All vector levels do the same operations on floats in the same order, and none is fused, so
//! their results are the same to the last bit.

use fearless_simd::{f32x16, mask32x16, prelude::*, u32x16};

use crate::boolean::TruthTable;

const LANES: usize = 16;
/// The vectors that go through the first stages of a transform together.
const FIRST: usize = 8;
/// The size of a function that fills those.
pub(super) const MIN_VARS: usize = (FIRST * LANES).ilog2() as usize;
/// Stages within so many vectors run together, while those are in the first-level cache.
const CHUNK: usize = 256;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes([f32; LANES]);

impl Lanes {
    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::from_slice(simd, &self.0)
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, values: f32x16<S>) {
        values.store_slice(&mut self.0);
    }
}

/// A number for each point or mask.
#[derive(Clone)]
pub(super) struct Numbers(Vec<Lanes>);

impl std::ops::Index<usize> for Numbers {
    type Output = f32;

    fn index(&self, at: usize) -> &f32 {
        &self.0[at / LANES].0[at % LANES]
    }
}

impl std::ops::IndexMut<usize> for Numbers {
    fn index_mut(&mut self, at: usize) -> &mut f32 {
        &mut self.0[at / LANES].0[at % LANES]
    }
}

/// As many stages of a transform as `RADIX` vectors take, between whole vectors.
#[inline(always)]
fn butterflies<S: Simd, const RADIX: usize>(vectors: &mut [f32x16<S>; RADIX], first_half: usize) {
    for half in [1, 2, 4] {
        for low in 0..RADIX {
            if half >= first_half && half < RADIX && low & half == 0 {
                let [a, b] = [vectors[low], vectors[low | half]];
                vectors[low] = a + b;
                vectors[low | half] = a - b;
            }
        }
    }
}

/// The first seven stages. Five times over, a pair of vectors is sorted into its even and its odd
/// places, which are added and subtracted; that leaves all in their natural order.
#[inline(always)]
fn first_stages<S: Simd>(simd: S, lanes: &mut [Lanes; FIRST]) {
    let mut vectors = [f32x16::splat(simd, 0.0); FIRST];
    for pair in 0..FIRST / 2 {
        let [mut low, mut high] = [lanes[2 * pair].load(simd), lanes[2 * pair + 1].load(simd)];
        for _ in 0..5 {
            let (even, odd) = low.deinterleave(high);
            [low, high] = [even + odd, even - odd];
        }
        [vectors[2 * pair], vectors[2 * pair + 1]] = [low, high];
    }
    butterflies(&mut vectors, 2);
    for at in 0..FIRST {
        lanes[at].store(vectors[at]);
    }
}

/// The stages between `RADIX` vectors that lie `stride` apart.
#[inline(always)]
fn pass<S: Simd, const RADIX: usize>(simd: S, lanes: &mut [Lanes], stride: usize) {
    for part in lanes.chunks_exact_mut(RADIX * stride) {
        for first in 0..stride {
            let mut vectors = [f32x16::splat(simd, 0.0); RADIX];
            for at in 0..RADIX {
                vectors[at] = part[first + at * stride].load(simd);
            }
            butterflies(&mut vectors, 1);
            for at in 0..RADIX {
                part[first + at * stride].store(vectors[at]);
            }
        }
    }
}

#[inline(always)]
fn later_stages<S: Simd>(simd: S, lanes: &mut [Lanes], mut stride: usize) {
    while stride < lanes.len() {
        let radix = match lanes.len() / stride {
            2 => 2,
            4 | 16 => 4,
            _ => 8,
        };
        match radix {
            2 => pass::<S, 2>(simd, lanes, stride),
            4 => pass::<S, 4>(simd, lanes, stride),
            _ => pass::<S, 8>(simd, lanes, stride),
        }
        stride *= radix;
    }
}

impl Numbers {
    /// Their count is a power of two, from `2^MIN_VARS`.
    pub(super) fn of(values: impl Iterator<Item = f32>) -> Self {
        let values: Vec<f32> = values.collect();
        Self(values.as_chunks().0.iter().copied().map(Lanes).collect())
    }

    #[inline(always)]
    pub(super) fn transform<S: Simd>(&mut self, simd: S) {
        for chunk in self.0.chunks_mut(CHUNK) {
            for lanes in chunk.as_chunks_mut().0 {
                first_stages(simd, lanes);
            }
            later_stages(simd, chunk, FIRST);
        }
        later_stages(simd, &mut self.0, CHUNK);
    }

    /// Adds `a * b * scale`, place by place.
    #[inline(always)]
    pub(super) fn add_products<S: Simd>(&mut self, simd: S, [a, b]: [&Self; 2], scale: f32) {
        for ((sum, a), b) in self.0.iter_mut().zip(&a.0).zip(&b.0) {
            sum.store(sum.load(simd) + a.load(simd) * b.load(simd) * scale);
        }
    }

    /// The root of the sum of the squares.
    #[inline(always)]
    pub(super) fn norm<S: Simd>(&self, simd: S) -> f32 {
        let mut sums = f32x16::splat(simd, 0.0);
        for lanes in &self.0 {
            sums += lanes.load(simd) * lanes.load(simd);
        }
        sums.as_slice().iter().sum::<f32>().sqrt()
    }

    /// The place of the greatest product with `signs`, among the signs that do not oppose
    /// `direction`. A sign that is not a number is never chosen.
    #[inline(always)]
    pub(super) fn best_place<S: Simd>(
        &self,
        simd: S,
        signs: &Self,
        direction: f32,
    ) -> Option<usize> {
        let zero = f32x16::splat(simd, 0.0);
        // Two records take turns, so that neither waits for its last comparison.
        let mut greatest = [f32x16::splat(simd, f32::MIN); 2];
        let mut places = [u32x16::splat(simd, 0); 2];
        let pairs = self.0.as_chunks::<2>().0.iter().zip(signs.0.as_chunks::<2>().0);
        let mut place = u32x16::splat(simd, 0);
        for (values, signs) in pairs {
            for turn in 0..2 {
                let signs = signs[turn].load(simd);
                let products = values[turn].load(simd) * signs;
                let wins = products.simd_gt(greatest[turn]) & (signs * direction).simd_ge(zero);
                greatest[turn] = wins.select(products, greatest[turn]);
                places[turn] = wins.select(place, places[turn]);
            }
            place += 2 * LANES as u32;
        }
        let mut best = None;
        let mut record = f32::MIN;
        for at in 0..2 * LANES {
            let product = greatest[at / LANES].as_slice()[at % LANES];
            if product > record {
                record = product;
                best = Some(places[at / LANES].as_slice()[at % LANES] as usize + at);
            }
        }
        best
    }
}

/// A value `v` costs `weight * (scale * (|v| - threshold))^8`, or nothing below the threshold.
#[derive(Clone, Copy)]
pub(super) struct Cost {
    pub threshold: f32,
    pub scale: f32,
    pub weight: f32,
    /// How far a flip moves a value.
    pub step: f32,
}

/// The Walsh values or the autocorrelation, with the gradient of their cost.
pub(super) struct Graded {
    pub values: Numbers,
    pub gradient: Numbers,
    /// The largest magnitude among the values.
    pub peak: f32,
    cost: Cost,
}

#[inline(always)]
fn eighth_power<S: Simd>(values: f32x16<S>) -> f32x16<S> {
    let squares = values * values;
    let fourths = squares * squares;
    fourths * fourths
}

impl Graded {
    /// The gradient and the peak come with the first call of [`Graded::shift`].
    pub(super) fn new(values: Numbers, cost: Cost) -> Self {
        Self { gradient: values.clone(), values, peak: 0.0, cost }
    }

    /// Takes `amount` from each value where `pattern` is 0, and adds it where that is 1.
    #[inline(always)]
    pub(super) fn shift<S: Simd>(&mut self, simd: S, pattern: &TruthTable, amount: f32) {
        let Cost { threshold, scale, weight, step } = self.cost;
        let [down, up] = [f32x16::splat(simd, -amount), f32x16::splat(simd, amount)];
        let [far, near] = [(threshold - step) * scale, (threshold + step) * scale];
        let zero = f32x16::splat(simd, 0.0);
        let mut peaks = zero;
        let fours = self.values.0.as_chunks_mut::<4>().0.iter_mut();
        for ((values, gradient), &word) in
            fours.zip(self.gradient.0.as_chunks_mut::<4>().0).zip(pattern.words())
        {
            for at in 0..4 {
                let rises = mask32x16::from_bitmask(simd, word >> (LANES * at));
                let value = values[at].load(simd) + rises.select(up, down);
                values[at].store(value);
                peaks = peaks.max(value.abs());
                let scaled = value.abs() * scale;
                let slope = eighth_power((scaled - far).max(zero))
                    - eighth_power((scaled - near).max(zero));
                gradient[at].store((slope * weight).copysign(value));
            }
        }
        self.peak = peaks.reduce_max();
    }
}
