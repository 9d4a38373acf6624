//! The block of Walsh values. Each orbit adds a fixed number to each, times its sign.

use fearless_simd::{i16x32, prelude::*};
use itertools::Itertools;

use super::aim::{Aim, Zeros};
use super::block::{Block, Column, Words, packed};
use super::landscape::Landscape;
use super::orbits::{Member, Orbit};

pub(super) struct WalshBlock {
    pub block: Block,
    /// What changing each orbit from a positive sign takes from the values, orbit by orbit.
    rows: Vec<Words>,
}

/// What the orbit adds to each column's double, if its sign is positive.
fn row(landscape: &Landscape, orbit: usize, duality: Option<i32>) -> impl Iterator<Item = i32> {
    let scale = if landscape.is_a_slice() { 2 } else { 1 };
    landscape.row(orbit).iter().zip(&landscape.columns).map(move |(sum, column)| {
        // A self-dual function has W(a) = 2^(n/2) (-1)^f(a).
        let wanted = duality.and_then(|sign| {
            let Member { is_opposite, .. } =
                landscape.member(column.leader).filter(|it| it.orbit == orbit)?;
            Some((if is_opposite { -sign } else { sign }) << (landscape.vars / 2))
        });
        scale * sum - wanted.unwrap_or(0)
    })
}

impl WalshBlock {
    fn of_rows(rows: Vec<Vec<i32>>, columns: &[Column], weight: i32) -> Self {
        let mut block = Block::new(rows.len(), columns, weight);
        let mut doubles = vec![0; columns.len()];
        let mut all = Vec::new();
        for (orbit, row) in rows.into_iter().enumerate() {
            doubles.iter_mut().zip(&row).for_each(|(double, sum)| *double += sum);
            let row = packed(row.into_iter(), columns.len(), 0);
            block.set_changes(orbit, &row);
            all.extend(row);
        }
        block.values = packed(doubles.iter().map(|double| double / 2), columns.len(), 0);
        Self { block, rows: all }
    }

    /// All columns, with all signs positive. `limit` is for those that need not be 0.
    pub(super) fn new(landscape: &Landscape, aim: &Aim, limit: u16) -> Self {
        let column = |masks: &Orbit| match aim.zeros {
            Zeros::AtWeights([least, most]) if (least..=most).contains(&masks.least_weight) => {
                // A slice of an odd size is as balanced as it can be at 1.
                Column { threshold: 0, limit: (landscape.points() % 2) as u16 }
            }
            _ => Column { threshold: aim.threshold, limit },
        };
        let rows = (0..landscape.size()).map(|orbit| row(landscape, orbit, aim.duality).collect());
        Self::of_rows(
            rows.collect(),
            &landscape.columns.iter().map(column).collect_vec(),
            aim.weight,
        )
    }

    /// One column that is drawn towards 0, with all signs positive.
    pub(super) fn towards_zero(landscape: &Landscape, column: usize) -> Self {
        let rows = (0..landscape.size()).map(|orbit| vec![landscape.row(orbit)[column]]);
        Self::of_rows(rows.collect(), &[Column { threshold: 0, limit: u16::MAX }], 1)
    }

    /// Changes an orbit, whose sign was negative or not.
    #[inline(always)]
    pub(super) fn flip<S: Simd>(&mut self, simd: S, orbit: usize, was_negative: bool) {
        let sign = i16x32::splat(simd, if was_negative { -1 } else { 1 });
        let row = &self.rows[orbit * self.block.values.len()..];
        for (values, sums) in self.block.values.iter_mut().zip(row) {
            values.set(values.halves(simd) - sums.halves(simd) * sign);
        }
        self.block.negate_changes(simd, orbit);
    }
}
