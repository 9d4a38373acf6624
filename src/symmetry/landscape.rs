//! All functions that one group fixes, in the form in which the search needs them.
//!
//! Such a function is a sign for each of the group's `k` orbits. Its spectrum has a symmetry too,
//! so only `k` Walsh values differ in magnitude; each is a *column*. The value in column `j` is the
//! sum over the orbits `i` of their sign times a fixed number `M[i][j]`.

use std::sync::OnceLock;

use fearless_simd::dispatch;

use super::map::Symmetry;
use super::orbits::{Member, Orbit, Orbits};
use crate::boolean::{TruthTable, kernel};

/// The most orbits that the search takes. A step's time grows as their square.
pub(crate) const MAX_ORBITS: usize = 1024;

pub(super) struct Landscape {
    pub vars: usize,
    pub generators: Vec<Symmetry>,
    orbits: Orbits,
    /// The orbits of masks whose Walsh value can be other than 0.
    pub columns: Vec<Orbit>,
    /// Whether the symmetries force some Walsh value to be 0.
    pub has_forced_zero: bool,
    /// `M`, row by row, with each row padded to `stride`.
    sums: Vec<i32>,
    stride: usize,
    shifts: OnceLock<Vec<Orbit>>,
}

/// For each `x` of `vars` bits that starts at bit `shift`, a row with `(-1)^(x.mask)` for each
/// column.
fn characters(columns: &[Orbit], stride: usize, shift: usize, vars: usize) -> Vec<i32> {
    let mut rows = vec![0; stride << vars];
    for (x, row) in rows.chunks_exact_mut(stride).enumerate() {
        for (value, column) in row.iter_mut().zip(columns) {
            *value = 1 - 2 * ((x & column.leader >> shift).count_ones() & 1) as i32;
        }
    }
    rows
}

fn mixed(value: u64) -> u64 {
    let value = (value ^ value >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (value ^ value >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

impl Landscape {
    /// The orbits are those of the generators, and possible.
    pub(super) fn new(vars: usize, generators: Vec<Symmetry>, orbits: Orbits) -> Self {
        let duals: Vec<Symmetry> = generators.iter().map(Symmetry::dual).collect();
        let mut columns = Orbits::of(vars, &duals).list;
        let has_forced_zero = columns.iter().any(|column| column.contradicts_itself);
        columns.retain(|column| !column.contradicts_itself);
        let stride = columns.len().next_multiple_of(16);
        let sums = vec![0; stride * orbits.list.len()];
        let mut landscape = Self {
            vars,
            generators,
            orbits,
            columns,
            has_forced_zero,
            sums,
            stride,
            shifts: OnceLock::new(),
        };
        dispatch!(kernel::level(), _ => landscape.add_up());
        landscape
    }

    /// A point's character is the product of those of its low and its high bits.
    #[inline(always)]
    fn add_up(&mut self) {
        let low_vars = self.vars / 2;
        let low = characters(&self.columns, self.stride, 0, low_vars);
        let high = characters(&self.columns, self.stride, low_vars, self.vars - low_vars);
        for (high_bits, high) in high.as_chunks::<16>().0.chunks_exact(self.stride / 16).enumerate()
        {
            for (low_bits, low) in
                low.as_chunks::<16>().0.chunks_exact(self.stride / 16).enumerate()
            {
                let member = self.orbits.member(high_bits << low_vars | low_bits);
                let Some(Member { orbit, is_opposite }) = member else { continue };
                let sign = if is_opposite { -1 } else { 1 };
                let row = self.sums[orbit * self.stride..].as_chunks_mut::<16>().0;
                for ((sums, low), high) in row.iter_mut().zip(low).zip(high) {
                    *sums = std::array::from_fn(|lane| {
                        sums[lane]
                            .wrapping_add(low[lane].wrapping_mul(high[lane]).wrapping_mul(sign))
                    });
                }
            }
        }
    }

    /// The number of orbits. Only on a slice is that not the number of columns too.
    pub(super) fn size(&self) -> usize {
        self.orbits.list.len()
    }

    pub(super) fn points(&self) -> usize {
        self.orbits.list.iter().map(|orbit| orbit.size).sum()
    }

    pub(super) fn is_a_slice(&self) -> bool {
        self.points() < 1 << self.vars
    }

    /// `None` off the slice.
    #[inline(always)]
    pub(super) fn member(&self, point: usize) -> Option<Member> {
        self.orbits.member(point)
    }

    pub(super) fn points_by_orbit(&self) -> Vec<Vec<usize>> {
        let mut points = vec![Vec::new(); self.size()];
        for point in 0..1 << self.vars {
            self.member(point).into_iter().for_each(|member| points[member.orbit].push(point));
        }
        points
    }

    /// The orbits of the shifts other than 0. The autocorrelation has one magnitude on each.
    #[inline]
    pub(super) fn shifts(&self) -> &[Orbit] {
        self.shifts.get_or_init(|| {
            let matrices = self.generators.iter().map(|it| Symmetry::linear(it.parts().columns));
            Orbits::of(self.vars, &matrices.collect::<Vec<_>>()).list.split_off(1)
        })
    }

    /// What the orbit adds to each column, if its sign is positive.
    pub(super) fn row(&self, orbit: usize) -> &[i32] {
        &self.sums[orbit * self.stride..][..self.columns.len()]
    }

    /// The function that is 1 on the leaders of the orbits with a negative sign.
    pub(super) fn table(&self, negative: &[bool]) -> TruthTable {
        TruthTable::from_fn(self.vars, |point| {
            self.member(point).is_some_and(|member| negative[member.orbit] != member.is_opposite)
        })
    }

    /// 1 on the first orbit of an odd size, if there is any.
    pub(super) fn an_odd_orbit(&self) -> TruthTable {
        let odd = self.orbits.list.iter().position(|orbit| orbit.size % 2 == 1);
        TruthTable::from_fn(self.vars, |point| {
            self.member(point).is_some_and(|it| Some(it.orbit) == odd)
        })
    }

    /// A number that is the same for groups that differ only by a change of coordinates. A rare
    /// clash costs no more than a group left untried.
    pub(super) fn fingerprint(&self) -> u64 {
        let mut by_column = vec![0u64; self.columns.len()];
        for (number, orbit) in self.orbits.list.iter().enumerate() {
            let magnitudes = self.row(number).iter().map(|sum| u64::from(sum.unsigned_abs()));
            let entries = magnitudes.clone().zip(&self.columns);
            let row = entries.fold(orbit.size as u64, |row, (sum, column)| {
                row.wrapping_add(mixed(sum << 20 | column.size as u64))
            });
            for (column, sum) in by_column.iter_mut().zip(magnitudes) {
                *column = column.wrapping_add(mixed(row.wrapping_add(sum)));
            }
        }
        by_column.into_iter().fold(0, |key, column| key.wrapping_add(mixed(column)))
    }
}
