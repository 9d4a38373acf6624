//! The tables and properties against their plain definitions.

use itertools::{Itertools, iproduct};
use serde_json::json;

use super::*;
use crate::boolean::field::{Field, Modulus};
use crate::random::Rng;

/// `x^exponent` in GF(2^bits).
pub(crate) fn power_map(bits: usize, exponent: usize) -> SBox {
    let field = Field::new(Modulus::least_primitive(bits).unwrap());
    SBox::new((0..1 << bits).map(|x| field.power(x, exponent as _) as u32).collect()).unwrap()
}

pub(crate) fn random_permutation(bits: usize, rng: &mut Rng) -> SBox {
    let mut values = (0..1 << bits).collect_vec();
    rng.shuffle(&mut values);
    SBox::new(values).unwrap()
}

pub(crate) fn random(inputs: usize, outputs: usize, rng: &mut Rng) -> SBox {
    let values = (0..1 << inputs).map(|_| rng.below(1 << outputs) as u32);
    SBox::new(values.collect()).unwrap().with_outputs(outputs).unwrap()
}

#[test]
fn inversion_in_a_field_has_the_figures_of_the_aes() {
    let expected = json!({
        "inputs": 8, "outputs": 8, "bijective": true, "nonlinearity": 112, "degree": 7,
        "differential_uniformity": 4, "min_degree": 7, "boomerang_uniformity": 6,
        "differential_branch_number": 2, "linear_branch_number": 2, "fixed_points": 2, "apn": false,
    });
    assert_eq!(json!(power_map(8, 254).figures()), expected);
    assert_eq!(json!(power_map(5, 3).figures())["apn"], true);
}

#[test]
fn good_coordinates_can_have_a_linear_sum() {
    let sbox = SBox::new(vec![0, 2, 0, 1]).unwrap();
    assert!(sbox.coordinates().iter().all(|coordinate| coordinate.nonlinearity() == 1));
    assert_eq!(json!(sbox.figures())["nonlinearity"], 0);
}

fn plain_table(sbox: &SBox, holds: impl Fn(usize, usize, usize) -> bool) -> Vec<Vec<i32>> {
    let inputs = 0..sbox.values.len();
    let entry = |a, b| inputs.clone().filter(|&x| holds(a, b, x)).count() as i32;
    inputs.clone().map(|a| (0..1 << sbox.outputs()).map(|b| entry(a, b)).collect()).collect()
}

#[test]
fn tables_and_properties_are_as_defined() {
    let mut rng = Rng::for_test(94);
    let mut all = iproduct!(1..=5, 1..=6).map(|(n, m)| random(n, m, &mut rng)).collect_vec();
    all.extend([1, 2, 3, 3, 4, 4, 5, 6].map(|bits| random_permutation(bits, &mut rng)));
    all.push(power_map(4, 2));
    for sbox in all {
        let s = |x: usize| sbox.values[x] as usize;
        let figures = json!(sbox.figures());
        let ddt = plain_table(&sbox, |a, b, x| s(x) ^ s(x ^ a) == b);
        let mut lat = plain_table(&sbox, |a, b, x| ((a & x) ^ (b & s(x))).count_ones() % 2 == 0);
        lat.iter_mut().flatten().for_each(|entry| *entry -= sbox.values.len() as i32 / 2);
        assert_eq!([&sbox.ddt().unwrap(), &sbox.lat().unwrap()], [&ddt, &lat]);
        let places = iproduct!(0..sbox.values.len(), 0..1usize << sbox.outputs());
        let branch = |counts: &dyn Fn(usize, usize) -> bool| {
            places
                .clone()
                .filter(|&(a, b)| counts(a, b))
                .map(|(a, b)| a.count_ones() + b.count_ones())
                .min()
        };
        assert_eq!(
            figures["differential_branch_number"],
            json!(branch(&|a, b| a > 0 && ddt[a][b] > 0))
        );
        assert_eq!(figures["linear_branch_number"], json!(branch(&|a, b| b > 0 && lat[a][b] != 0)));
        let components = (1..1 << sbox.outputs()).map(|mask| sbox.component(mask).unwrap());
        let degrees = components.map(|f| if f.weight() == 0 { -1 } else { f.degree() as i32 });
        assert_eq!(figures["min_degree"], json!(degrees.min()));
        assert_eq!(figures["apn"].is_null(), sbox.inputs() != sbox.outputs());
        let bct = sbox.inverse().ok().map(|inverse| {
            let back = |y: usize| inverse.values[y] as usize;
            plain_table(&sbox, |a, b, x| back(s(x) ^ b) ^ back(s(x ^ a) ^ b) == a)
        });
        assert_eq!(sbox.bct().ok(), bct);
        let inner = bct.iter().flat_map(|rows| &rows[1..]).flat_map(|row| &row[1..]);
        assert_eq!(figures["boomerang_uniformity"], json!(inner.max()));
    }
}
