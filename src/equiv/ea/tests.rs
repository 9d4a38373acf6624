//! The forms against published counts, against counting, and against random changes.

use itertools::Itertools;
use num_bigint::BigUint;
use proptest::prelude::*;

use super::{Classes, EaComparison, EaOptions, Rules, Scope};
use crate::boolean::TruthTable;
use crate::boolean::field::{Field, Modulus};
use crate::boolean::linear::{parity, random_invertible};
use crate::random::{Rng, property_cases};
use crate::{Experiment, SearchOptions};

fn rules(scope: Scope) -> Rules {
    Rules::new(scope, EaOptions::default())
}

fn classes(functions: &[TruthTable], scope: Scope) -> Classes {
    let classes = rules(scope).classes(functions.iter(), |_| {}).unwrap();
    assert!(classes.undecided().is_empty());
    classes
}

fn affine_maps(vars: usize) -> BigUint {
    (0..vars).map(|rank| BigUint::from((1u32 << vars) - (1 << rank))).product::<BigUint>() << vars
}

/// By class: its size up to what the scope may add, as its automorphisms give it.
fn orbit_sizes(classes: &Classes) -> Vec<BigUint> {
    let orders =
        classes.iter().map(|class| class.form.unwrap().automorphisms.parse::<BigUint>().unwrap());
    orders.map(|order| affine_maps(classes.vars()) / order).collect()
}

#[test]
fn all_small_functions_give_the_published_counts_and_sizes() {
    for (vars, extended, affine) in [(1, 1, 2), (2, 2, 3), (3, 3, 6), (4, 8, 18)] {
        let all =
            (0..1 << (1 << vars)).map(|word| TruthTable::from_words(vars, &[word])).collect_vec();
        let found = classes(&all, Scope::Extended);
        assert_eq!(found.members.len(), extended);
        let sizes = found.members.iter().map(|members| BigUint::from(members.len() >> (vars + 1)));
        assert_eq!(orbit_sizes(&found), sizes.collect_vec());
        let found = classes(&all, Scope::Affine);
        assert_eq!(found.members.len(), affine);
        let sizes = found.members.iter().map(|members| BigUint::from(members.len() / 2));
        assert_eq!(orbit_sizes(&found), sizes.collect_vec());
    }
}

/// A member of each class, by changing one value at a time until nothing new comes.
fn all_classes(vars: usize, scope: Scope) -> Classes {
    let mut known = vec![TruthTable::constant(vars, false)];
    let mut expanded = 0;
    while expanded < known.len() {
        let points = (0..1 << vars).map(|point| TruthTable::from_fn(vars, |x| x == point));
        let neighbours = known[expanded..]
            .iter()
            .cartesian_product(points)
            .map(|(f, point)| f ^ &point)
            .collect_vec();
        expanded = known.len();
        known = classes(&[known, neighbours].concat(), scope)
            .iter()
            .map(|class| class.table.clone())
            .collect();
    }
    classes(&known, scope)
}

#[test]
fn five_variables_have_48_classes_that_hold_every_function() {
    let found = all_classes(5, Scope::Extended);
    assert_eq!(found.members.len(), 48);
    assert_eq!(orbit_sizes(&found).into_iter().sum::<BigUint>(), BigUint::from(1u32 << 26));
    // Harrison's count of the affine classes, with complements identified.
    let found = all_classes(5, Scope::Affine);
    assert_eq!(found.members.len(), 206);
    assert_eq!(orbit_sizes(&found).into_iter().sum::<BigUint>(), BigUint::from(1u32 << 31));
}

fn maiorana_mcfarland(half: usize, image: impl Fn(usize) -> usize, g: &TruthTable) -> TruthTable {
    TruthTable::from_fn(2 * half, |input| {
        parity(input & image(input >> half)) ^ g.get(input >> half)
    })
}

fn sparse(vars: usize, degree: u32, terms: usize, rng: &mut Rng) -> TruthTable {
    let mut coefficients = TruthTable::constant(vars, false);
    let monomials = std::iter::repeat_with(|| rng.below(1 << vars));
    monomials
        .filter(|monomial| monomial.count_ones() <= degree)
        .take(terms)
        .for_each(|monomial| coefficients.set(monomial));
    coefficients.mobius()
}

fn evolved(vars: usize, rng: &mut Rng) -> TruthTable {
    let mut options = SearchOptions::new(vars);
    options.gp.evals = 1500;
    options.gp.rng_seed = rng.word();
    Experiment::search(&options).unwrap().run(0).unwrap().expr.truth_table().unwrap().extended(vars)
}

fn of_kind(kind: usize, vars: usize, rng: &mut Rng) -> TruthTable {
    let half = vars / 2;
    let g = TruthTable::random(half, rng);
    let field = Field::new(Modulus::least_primitive(half.max(1)).unwrap());
    let mut permutation = (0..1 << half).collect_vec();
    rng.shuffle(&mut permutation);
    match kind {
        0 => TruthTable::random(vars, rng),
        1 => maiorana_mcfarland(half, |y| permutation[y], &g).extended(vars),
        2 => maiorana_mcfarland(half, |y| field.quotient(1, y), &g),
        3 => sparse(vars, 2, 6, rng),
        4 => sparse(vars, 4, 1 + rng.below(6), rng),
        _ => evolved(vars, rng),
    }
}

fn image(f: &TruthTable, scope: Scope, rng: &mut Rng) -> TruthTable {
    let moved = f.substitute(&random_invertible(f.vars(), rng), rng.below(f.rows()));
    let mask = if scope == Scope::Extended { rng.below(f.rows()) } else { 0 };
    (&moved ^ &TruthTable::linear(f.vars(), mask)).negated_if(rng.coin())
}

proptest! {
    #![proptest_config(property_cases(300, 14))]

    #[test]
    fn a_random_image_keeps_its_form(kind in 0usize..6, vars in 5usize..10, seed: u64) {
        let rng = &mut Rng::for_test(seed);
        let f = of_kind(kind, vars, rng);
        for scope in [Scope::Extended, Scope::Affine] {
            let both = [f.clone(), image(&f, scope, rng)];
            let forms = both.each_ref().map(|f| rules(scope).framed(f).unwrap());
let [first, second] = forms.map(|framed| framed.unwrap().form);
            prop_assert_eq!(first, second);
            let answer = rules(scope).compare(&both[0], &both[1]).unwrap();
            prop_assert!(matches!(answer, EaComparison::Equivalent(_)));
        }
    }
}

#[test]
fn the_bent_functions_of_six_variables_are_all_counted() {
    let mut rng = Rng::for_test(81);
    let bent = (0..400)
        .map(|_| of_kind(1, 6, &mut rng))
        .chain([TruthTable::random_bent(6, &mut Rng::for_test(82))]);
    let found = classes(&bent.collect_vec(), Scope::Extended);
    assert_eq!(found.members.len(), 4);
    assert_eq!(orbit_sizes(&found).into_iter().sum::<BigUint>() * 128u32, 5_425_430_528u64.into());
}

#[test]
fn a_spent_budget_is_no_answer() {
    let mut rng = Rng::for_test(83);
    let f = of_kind(2, 10, &mut rng);
    let hurried = EaOptions { effort: 0, affine: false };
    assert_eq!(
        hurried.compare(&f, &image(&f, Scope::Extended, &mut rng)).unwrap(),
        EaComparison::Undecided
    );
    assert_eq!(hurried.classify(&[f]).unwrap(), None);
}
