//! Each property against its plain definition, and against published values.

use itertools::Itertools;

use super::Measured;
use crate::boolean::{BitOrder, TruthTable, linear::parity};
use crate::measure::{Measurable, Value};
use crate::random::Rng;

/// Random functions of 0 to 7 variables, and some with much structure.
fn samples() -> Vec<TruthTable> {
    let mut rng = Rng::for_test(70);
    let mut samples = Vec::new();
    for vars in (0..=7).cycle().take(24) {
        let random = TruthTable::random(vars, &mut rng);
        let linear = TruthTable::linear(vars, rng.below(1 << vars));
        let half = TruthTable::random(vars / 2, &mut rng).extended(vars);
        samples.extend([&half ^ &linear, &random & &half, random, linear]);
        samples.push(TruthTable::random_balanced(vars, &mut rng));
        samples.push(TruthTable::random_bent(vars & !1, &mut rng).extended(vars));
        samples.push(TruthTable::from_fn(vars, |x| 2 * x.count_ones() as usize > vars));
        samples.push(TruthTable::constant(vars, rng.coin()));
    }
    samples
}

#[track_caller]
fn check(name: &str, definition: impl Fn(&TruthTable) -> Value) {
    for f in samples() {
        assert_eq!(f.measure(name).unwrap(), definition(&f), "{name} of {f:?}");
    }
}

fn integer(value: impl TryInto<i128>) -> Value {
    Value::Integer(value.try_into().ok().unwrap())
}

/// The inputs on which `differs` is false, less those on which it is true.
fn agreement(f: &TruthTable, differs: impl Fn(usize) -> bool) -> i64 {
    (0..f.rows()).map(|x| if differs(x) { -1 } else { 1 }).sum()
}

fn walsh(f: &TruthTable) -> Vec<i64> {
    (0..f.rows()).map(|a| agreement(f, |x| f.get(x) ^ parity(a & x))).collect()
}

fn autocorrelation(f: &TruthTable) -> Vec<i64> {
    (0..f.rows()).map(|a| agreement(f, |x| f.get(x) ^ f.get(x ^ a))).collect()
}

fn correlation_immunity(f: &TruthTable) -> usize {
    let walsh = walsh(f);
    let holds = |m: &usize| (1..f.rows()).all(|a| a.count_ones() as usize > *m || walsh[a] == 0);
    (0..=f.vars()).rfind(holds).unwrap()
}

#[test]
fn the_table_shows_weight_and_balance() {
    check("weight", |f| integer((0..f.rows()).filter(|&x| f.get(x)).count()));
    check("balanced", |f| Value::Flag(walsh(f)[0] == 0));
}

#[test]
fn the_spectrums_properties_are_their_definitions() {
    check("walsh_spectrum", |f| Value::Integers(walsh(f)));
    check("walsh_histogram", |f| {
        let counts = walsh(f).into_iter().map(|value| value as i32).counts();
        Value::Counts(counts.into_iter().sorted().collect())
    });
    check("nonlinearity", |f| {
        let distances = (0..f.rows()).map(|a| (f ^ &TruthTable::linear(f.vars(), a)).weight());
        integer(distances.map(|distance| distance.min(f.rows() - distance)).min().unwrap())
    });
    check("bent", |f| Value::Flag(walsh(f).iter().map(|w| w.abs()).all_equal()));
    check("plateaued", |f| {
        Value::Flag(walsh(f).iter().filter(|&&w| w != 0).map(|w| w.abs()).all_equal())
    });
    check("correlation_immunity", |f| integer(correlation_immunity(f)));
    check("resiliency", |f| {
        if f.is_balanced() { integer(correlation_immunity(f)) } else { integer(-1) }
    });
}

#[test]
fn imbalance_and_peak_count_are_their_definitions() {
    check("imbalance", |f| {
        if f.vars() == 0 { Value::Undefined } else { integer(walsh(f)[0].abs() / 2) }
    });
    check("peak_count", |f| integer(walsh(f).iter().max_set_by_key(|value| value.abs()).len()));
}

#[test]
fn the_autocorrelations_properties_are_their_definitions() {
    check("autocorrelation", |f| Value::Integers(autocorrelation(f)));
    check("absolute_indicator", |f| {
        integer(autocorrelation(f)[1..].iter().map(|value| value.abs()).max().unwrap_or(0))
    });
    check("sum_of_squares_indicator", |f| {
        integer(autocorrelation(f).iter().map(|value| value * value).sum::<i64>())
    });
    for f in samples() {
        let basis = Measured::new(f.clone()).linear_structures().collect_vec();
        let sums = (0..1 << basis.len()).map(|some| crate::boolean::linear::apply(&basis, some));
        let all = autocorrelation(&f).into_iter().positions(|r| r.abs() == f.rows() as i64);
        assert_eq!(sums.sorted().collect_vec(), all.collect_vec());
    }
}

#[test]
fn the_degree_is_that_of_the_largest_cube_with_an_odd_weight() {
    check("degree", |f| {
        let is_odd = |&top: &usize| f.ones().filter(|x| x & !top == 0).count() % 2 == 1;
        integer((0..f.rows()).filter(is_odd).map(usize::count_ones).max().unwrap_or(0))
    });
}

fn aes_sbox(x: u8) -> u8 {
    let times = |a: u8, b: u8| {
        (0..8).rev().fold(0u8, |p, bit| (p << 1) ^ ((p >> 7) * 0x1b) ^ ((b >> bit & 1) * a))
    };
    let inverse = (0..254).fold(1, |power, _| times(power, x));
    (0..5).fold(0x63, |sum, turn| sum ^ inverse.rotate_left(turn))
}

#[test]
fn the_aes_coordinates_have_their_known_properties() {
    assert_eq!([aes_sbox(0), aes_sbox(0x53)], [0x63, 0xed]);
    for bit in 0..8 {
        let p = TruthTable::from_fn(8, |x| aes_sbox(x as u8) >> bit & 1 == 1).properties();
        assert_eq!((p.nonlinearity, p.degree, p.algebraic_immunity), (112, 7, Some(4)));
        assert_eq!((p.absolute_indicator, p.sum_of_squares_indicator), (32, 133120));
    }
}

#[test]
fn immunity_takes_annihilators_of_both_sides() {
    for (hex, immunity) in [("7f", 1), ("80", 1), ("00", 0), ("ff", 0)] {
        let f = TruthTable::from_hex(hex, BitOrder::Sage).unwrap();
        assert_eq!(f.measure("algebraic_immunity").unwrap(), integer(immunity));
    }
}

#[test]
fn the_largest_values_do_not_overflow() {
    let f = Measured::new(TruthTable::variable(22, 3));
    assert!(f.is_plateaued() && f.sum_of_squares_indicator() == 1 << 66);
    assert_eq!(f.absolute_indicator(), 1 << 22);
}

#[test]
fn the_released_struct_is_a_view_of_the_table() {
    for f in samples() {
        let fields = serde_json::to_value(f.properties()).unwrap();
        for (name, field) in fields.as_object().unwrap() {
            assert_eq!(&serde_json::to_value(f.measure(name).unwrap()).unwrap(), field, "{name}");
        }
    }
}

#[test]
fn names_are_unique_and_meanings_are_sentences() {
    assert!(Measured::properties().map(|property| property.name).all_unique());
    assert!(Measured::properties().all(|property| property.meaning.ends_with('.')));
}
