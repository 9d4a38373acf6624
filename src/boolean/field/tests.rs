use itertools::iproduct;

use super::modulus::product;
use super::*;

#[test]
fn the_tables_agree_with_plain_products_whether_or_not_the_root_generates() {
    for bits in [0b11, 0b10, 0b111, 0b1_1111, 0b100_0011] {
        let field = Field::new(Modulus::new(bits).unwrap());
        let size = 1 << field.degree();
        for (x, y) in iproduct!(0..size, 0..size) {
            assert_eq!(field.product(x, y), product(x, y, bits));
            assert_eq!(product(field.quotient(x, y), y, bits), if y == 0 { 0 } else { x });
        }
    }
}

#[test]
fn the_irreducible_and_primitive_polynomials_have_their_known_numbers() {
    let counts = [(1, 1), (2, 2), (3, 2), (6, 6), (9, 6), (18, 18), (30, 16), (56, 48), (99, 60)];
    for (degree, expected) in (2..).zip(counts) {
        let all: Vec<_> =
            (1 << degree..2 << degree).filter_map(|it| Modulus::new(it).ok()).collect();
        assert_eq!((all.len(), all.iter().filter(|it| it.is_primitive()).count()), expected);
    }
}

/// The root's power that generates a subfield is a root of that subfield's polynomial.
#[test]
fn conways_polynomials_are_primitive_and_compatible() {
    for degree in 1..=24 {
        let modulus = Modulus::new(Modulus::conway(degree).unwrap().bits()).unwrap();
        assert!(modulus.degree() == degree && modulus.is_primitive());
        for smaller in (1..degree).filter(|&smaller| degree.is_multiple_of(smaller)) {
            let step = ((1 << degree) - 1) / ((1 << smaller) - 1);
            let terms = crate::boolean::bits(Modulus::conway(smaller).unwrap().bits() as u64);
            assert_eq!(terms.fold(0, |sum, it| sum ^ power_of_root(it * step, modulus.bits())), 0);
        }
    }
}
