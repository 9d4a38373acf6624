//! The finite facts on which the proofs of docs/methods/records.md rest.

use std::collections::BTreeSet;

use itertools::{Itertools, iproduct};

use super::*;
use crate::boolean::field::Subfields;
use crate::boolean::linear::apply;

fn sign(is_negative: bool) -> i32 {
    if is_negative { -1 } else { 1 }
}

fn field(degree: usize) -> Field {
    Field::new(Modulus::least_primitive(degree).unwrap())
}

fn trace(field: &Field, to: usize, x: usize) -> usize {
    apply(&field.trace_matrix(Subfields { from: field.degree(), to }), x)
}

fn magnitudes(values: impl IntoIterator<Item = i32>) -> BTreeSet<i32> {
    values.into_iter().map(i32::abs).collect()
}

#[test]
fn the_core_meets_the_premises_of_the_formula() {
    let (f, field) = (core().unwrap(), field(6));
    assert_eq!(f.nonlinearity(), 1000);
    assert!(iproduct!(0..8, 0..4).all(|(v, w)| f.get(64 * v + 512 * w) == (w != 0)));
    let cubes: BTreeSet<usize> = (1..64).map(|a| field.power(a, 3)).collect();
    let lambdas = moves(&field).map(|by_w| by_w[1]);
    for a in 0..64 {
        let factors = (0..4).map(|w_mask| {
            let term = |x: usize| {
                sign(
                    f.get(x)
                        ^ (trace(&field, 1, field.product(a, x % 64)) == 1)
                        ^ parity(x >> 9 & w_mask),
                )
            };
            let [on_zero, others] = [true, false].map(|is_zero| {
                (0..2048).filter(|x| (x % 64 == 0) == is_zero).map(term).sum::<i32>()
            });
            assert!(on_zero.abs() == 16 && others % 32 == 0);
            others / (2 * on_zero)
        });
        let chi = factors.dedup().exactly_one().ok().unwrap();
        assert!(chi.abs() <= 1 && (chi == 1) == cubes.contains(&a));
        let norms =
            lambdas.iter().filter(|&&lambda| trace(&field, 2, field.product(lambda, a)) != 0);
        assert!(norms.count() % 2 == 0 || !cubes.contains(&a));
    }
}

#[test]
fn the_formula_has_the_peak_and_the_zeros_that_the_proof_gives() {
    let spectrum = formula(&core().unwrap()).unwrap().walsh_spectrum();
    assert_eq!(magnitudes(spectrum.iter().copied()).last(), Some(&192));
    assert_eq!(spectrum.iter().filter(|&&value| value == 0).count(), 768);
}

#[test]
fn the_stored_table_is_balanced_with_the_peak_96() {
    let table = stored().unwrap().table;
    assert!(table.is_balanced() && table.vars() == 13 && table.peak().magnitude == 96);
}

/// A row for each x, with the value at `u + 8w`.
type Layer = [[i32; 32]; 8];

/// As docs/methods/records.md prints it.
fn printed_layer() -> Layer {
    let page = include_str!("../../../../docs/methods/records.md");
    let mut layer = [[0; 32]; 8];
    for (x, row) in page.lines().filter_map(|line| line.strip_prefix("    x=")?.split_once(' ')) {
        let values = row.chars().filter_map(|mark| "=-.+#".find(mark)).map(|at| at as i32 - 2);
        layer[x.parse::<usize>().unwrap()] = values.collect_array().unwrap();
    }
    layer
}

fn transformed(row: &[i32; 32], mask: usize) -> i32 {
    row.iter().enumerate().map(|(at, value)| value * sign(parity(at & mask))).sum()
}

/// `s_λ` for λ = 1 to 7, at one point.
fn copies(s: &Layer, field: &Field, x: usize, place: usize) -> Vec<i32> {
    (1..8)
        .map(|lambda| s[field.product(lambda, x)][field.product(lambda, place % 8) | place & 24])
        .collect()
}

fn last_layer(s: &Layer, field: &Field) -> Layer {
    std::array::from_fn(|x| {
        std::array::from_fn(|place| {
            let copies = copies(s, field, x, place);
            let live = (1..8).zip(&copies).filter(|&(_, &value)| value != 0).collect_vec();
            match live[..] {
                [] if x == 0 && place % 8 == 0 => 2 * sign(place == 24),
                [(_, 2 | -2)] => 0,
                [(a, p), (b, q), (c, r)] if a ^ b ^ c == 0 && (p * q * r).abs() == 1 => -p * q * r,
                _ => panic!("neither case holds at x = {x}, place {place}"),
            }
        })
    })
}

#[test]
fn the_printed_table_gives_a_function_of_nonlinearity_1000() {
    let (s, field) = (printed_layer(), field(3));
    let r = last_layer(&s, &field);
    let f = TruthTable::from_fn(11, |input| {
        let [v, place, x] = [input % 8, input / 8 % 32, input / 256];
        let terms = (1..8).zip(copies(&s, &field, x, place));
        let terms = terms
            .map(|(lambda, value)| value * sign(trace(&field, 1, field.product(lambda, v)) == 1));
        let twice = r[x][place] + terms.sum::<i32>();
        assert_eq!(twice.abs(), 2);
        twice < 0
    });
    assert_eq!(f.nonlinearity(), 1000);
}

#[test]
fn the_rows_of_the_printed_table_transform_as_the_proof_says() {
    let (s, field) = (printed_layer(), field(3));
    let r = last_layer(&s, &field);
    let plane = [2 + 8, 7 + 16];
    for mask in 0..32 {
        let [of_s, of_r] = [&s, &r].map(|layer| layer.each_ref().map(|row| transformed(row, mask)));
        let live = of_s.into_iter().filter(|&value| value != 0).collect_vec();
        if plane.iter().any(|vector| parity(vector & mask)) {
            assert!(matches!(live[..], [12 | -12]));
        } else {
            assert_eq!(live.iter().map(|value| value.abs()).collect_vec(), [8, 4, 4, 4]);
            assert!(live.iter().product::<i32>() < 0);
        }
        let rows = (1..8).filter(|&x| of_r[x] != 0).collect_vec();
        assert!(of_r[0].abs() == 4 && magnitudes(of_r).is_subset(&[0, 4].into()));
        let is_a_plane = rows.len() == 4 && rows.iter().fold(0, |sum, x| sum ^ x) == 0;
        assert!(
            rows.is_empty() || is_a_plane && rows.iter().map(|&x| of_r[x]).product::<i32>() < 0
        );
    }
}
