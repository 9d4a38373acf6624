//! Each property against its plain definition, and against published values.

use itertools::{Itertools, iproduct};

use super::Measured;
use crate::boolean::linear::{Span, Wide, parity};
use crate::boolean::{BitOrder, TruthTable};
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

fn weight(input: usize) -> usize {
    input.count_ones() as usize
}

/// Tries every g with so many monomials, by a Gray code. It gives the least `deg fg` for each
/// degree of g up to `most`.
fn plain_product_degrees(f: &TruthTable, most: usize) -> Vec<i64> {
    let monomials = (0..f.rows()).filter(|&m| weight(m) <= most).collect_vec();
    let mut coefficients = TruthTable::constant(f.vars(), false);
    let mut least = vec![i64::MAX; most + 1];
    for step in 1..1usize << monomials.len() {
        let monomial = monomials[step.trailing_zeros() as usize];
        coefficients.assign(monomial, !coefficients.get(monomial));
        let own = &mut least[coefficients.most_ones()];
        *own = (*own).min((f & &coefficients.mobius()).degree() as i64);
    }
    least.split_off(1)
}

#[test]
fn the_fast_algebraic_immunity_is_its_definition() {
    for f in samples() {
        let immunity = f.algebraic_immunity().unwrap();
        let Value::Integers(ours) = f.measure("product_degrees").unwrap() else { panic!() };
        assert_eq!(ours.len(), immunity.saturating_sub(1));
        // Above five variables, only the linear g are few enough to try.
        let tried = if f.vars() <= 5 { ours.len() } else { ours.len().min(1) };
        assert_eq!(ours[..tried], plain_product_degrees(&f, tried), "{f:?}");
        let least = (1..).zip(ours).map(|(g, fg)| g + fg).fold(2 * immunity as i64, i64::min);
        assert_eq!(f.measure("fast_algebraic_immunity").unwrap(), integer(least));
    }
}

/// Some g of degree e has `deg fg <= d` exactly if the products with the monomials of degree e are
/// dependent above d, beside those of lower degree.
#[test]
fn the_product_degrees_are_where_the_ranks_fall_short() {
    let rank = |f: &TruthTable, factor: usize, product: usize| {
        let mut span = Span::default();
        for monomial in (0..f.rows()).filter(|&m| weight(m) <= factor) {
            let anf = (f & &TruthTable::from_fn(f.vars(), |x| x & monomial == monomial)).mobius();
            span.add(Wide::from_fn(f.rows(), |term| weight(term) > product && anf.get(term)));
        }
        span.rank()
    };
    let mut rng = Rng::for_test(71);
    for vars in [6, 7, 8, 9, 10] {
        let majority = TruthTable::from_fn(vars, |x| 2 * weight(x) > vars);
        let near_bent = &TruthTable::random_bent(vars & !1, &mut rng) ^ &majority;
        for f in [TruthTable::random_balanced(vars, &mut rng), near_bent, majority] {
            let least = (1..f.algebraic_immunity().unwrap()).map(|e| {
                let monomials = (0..f.rows()).filter(|&m| weight(m) == e).count();
                (0..).find(|&d| rank(&f, e, d) < rank(&f, e - 1, d) + monomials).unwrap() as i64
            });
            assert_eq!(f.measure("product_degrees").unwrap(), Value::Integers(least.collect()));
        }
    }
}

#[test]
fn the_annihilator_has_the_least_degree_and_annihilates_its_side() {
    for f in samples() {
        let fields = serde_json::to_value(f.measure("annihilator").unwrap()).unwrap();
        let side = f.negated_if(fields["side"] == "f + 1");
        let mut coefficients = TruthTable::constant(f.vars(), false);
        for term in fields["anf"].as_str().unwrap().split(" + ") {
            let vars = term.split('*').filter_map(|var| var.strip_prefix('x'));
            coefficients.set(vars.map(|var| 1 << var.parse::<usize>().unwrap()).sum());
        }
        assert!((&side & &coefficients.mobius()).is_zero(), "{f:?}");
        assert_eq!(Some(coefficients.most_ones()), f.algebraic_immunity());
    }
}

#[test]
fn the_classes_of_the_anf_and_the_table_are_their_definitions() {
    let degrees = |f: &TruthTable| f.monomials().into_iter().map(weight).collect_vec();
    check("terms", |f| integer(degrees(f).len()));
    check("homogeneous", |f| Value::Flag(degrees(f).into_iter().all_equal()));
    check("homogeneous_distance", |f| {
        integer(degrees(f).len() - degrees(f).iter().max_set().len())
    });
    let pairs = |f: &TruthTable| iproduct!(0..f.rows(), 0..f.rows());
    let falls = |f: &TruthTable, (x, y): (usize, usize)| x & y == x && f.get(x) && !f.get(y);
    check("monotone", |f| Value::Flag(!pairs(f).any(|pair| falls(f, pair))));
    check("monotone_violations", |f| {
        integer(pairs(f).filter(|&(x, y)| falls(f, (x, y)) && weight(x ^ y) == 1).count())
    });
    check("symmetric", |f| {
        Value::Flag(pairs(f).all(|(x, y)| weight(x) != weight(y) || f.get(x) == f.get(y)))
    });
    let changed = |f: &TruthTable| {
        let turned = |x: usize| ((x << 1) % f.rows()) | ((2 * x) / f.rows());
        (0..f.rows()).filter(|&x| f.get(x) != f.get(turned(x))).count()
    };
    check("rotation_symmetric", |f| Value::Flag(changed(f) == 0));
    check("rotation_violations", |f| integer(changed(f)));
}

#[test]
fn the_slices_properties_are_their_definitions() {
    let distance = |f: &TruthTable, ones: usize, mask: usize, constant: bool| {
        let slice = (0..f.rows()).filter(|&x| weight(x) == ones);
        slice.filter(|&x| f.get(x) != parity(mask & x) ^ constant).count()
    };
    let nearest = |f: &TruthTable, ones: usize, masks: usize| {
        iproduct!(0..masks, [false, true]).map(|(a, c)| distance(f, ones, a, c)).min().unwrap()
    };
    check("weightwise_nonlinearities", |f| {
        Value::Integers((0..=f.vars()).map(|ones| nearest(f, ones, f.rows()) as i64).collect())
    });
    check("symmetric_distance", |f| {
        integer((0..=f.vars()).map(|k| nearest(f, k, 1)).sum::<usize>())
    });
    let gaps = |f: &TruthTable| {
        (1..f.vars())
            .map(|k| distance(f, k, 0, false).abs_diff(distance(f, k, 0, true)))
            .collect_vec()
    };
    check("weightwise_balanced", |f| Value::Flag(gaps(f).iter().all(|&gap| gap <= 1)));
    check("weightwise_imbalance", |f| integer(gaps(f).iter().map(|gap| gap / 2).sum::<usize>()));
}

#[test]
fn propagation_and_the_numbers_of_walsh_values_are_their_definitions() {
    check("propagation", |f| {
        let values = autocorrelation(f);
        let holds = |&most: &usize| (1..f.rows()).all(|a| weight(a) > most || values[a] == 0);
        integer((0..=f.vars()).rfind(holds).unwrap())
    });
    check("walsh_values", |f| integer(walsh(f).into_iter().unique().count()));
    check("five_valued_distance", |f| {
        integer(walsh(f).into_iter().counts().into_values().sorted().rev().skip(5).sum::<usize>())
    });
}

/// For each mask, the squared magnitude of its nega-Hadamard value.
fn nega_squares(f: &TruthTable) -> Vec<i64> {
    let square = |a: usize| {
        let mut by_power_of_i = [0i64; 4];
        for x in 0..f.rows() {
            by_power_of_i[(weight(x) + 2 * usize::from(f.get(x) ^ parity(a & x))) % 4] += 1;
        }
        let [one, i, minus_one, minus_i] = by_power_of_i;
        (one - minus_one).pow(2) + (i - minus_i).pow(2)
    };
    (0..f.rows()).map(square).collect()
}

#[test]
fn duals_and_negabent_functions_are_their_definitions() {
    let dual = |f: &TruthTable| {
        let walsh = walsh(f);
        let is_bent = walsh.iter().all(|value| value * value == f.rows() as i64);
        is_bent.then(|| TruthTable::from_fn(f.vars(), |a| walsh[a] < 0))
    };
    check("dual", |f| dual(f).map_or(Value::Undefined, |it| Value::Text(it.to_string())));
    check("self_dual", |f| {
        integer(i8::from(dual(f) == Some(f.clone())) - i8::from(dual(f) == Some(!f)))
    });
    for (name, sign) in [("dual_distance", 1), ("anti_dual_distance", -1)] {
        check(name, |f| {
            let root = (f.rows() as f64).sqrt();
            let wanted = |a| f64::from(sign) * if f.get(a) { -root } else { root };
            let sum: f64 =
                walsh(f).iter().enumerate().map(|(a, &w)| (w as f64 - wanted(a)).abs()).sum();
            if f.vars() % 2 == 1 {
                Value::Undefined
            } else {
                integer((sum / root / 2.0).ceil() as i64)
            }
        });
    }
    check("negabent", |f| Value::Flag(nega_squares(f).into_iter().all_equal()));
    check("negabent_distance", |f| {
        let rows = f.rows() as u64;
        integer(
            nega_squares(f).iter().map(|it| it.abs_diff(rows as i64)).sum::<u64>().div_ceil(rows),
        )
    });
    let all = (0..1 << 16).map(|word| TruthTable::from_words(4, &[word]));
    let kinds = all.map(|f| f.measure("self_dual").unwrap().to_string()).counts();
    assert_eq!([kinds["1"], kinds["-1"]], [20, 20]);
}
