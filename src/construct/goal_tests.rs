//! The claims on self-duality and resiliency, against functions that are really built.

use itertools::{Itertools, iproduct};
use rayon::prelude::*;

use super::duality::Duality;
use super::encoding::{Encoding, Factors};
use super::spectrum::Spectrum;
use super::{Construction, Frame, Prover, Seeds};
use crate::boolean::TruthTable;
use crate::expr::{Function, Seed, parse};
use crate::measure::Measured;
use crate::random::Rng;

/// Every table of four terminals, with its spectrum.
fn all_tables(seeds: usize, check: impl Fn(&Frame, &Function, &Spectrum) + Sync) {
    let frame = Frame::standard(Encoding::External, 4 - seeds);
    let terminals = Encoding::External.terminals(seeds, 0, 4 - seeds);
    (0..1u64 << 16).into_par_iter().for_each(|word| {
        let function =
            Function { terminals: terminals.clone(), table: TruthTable::from_words(4, &[word]) };
        check(&frame, &function, &Spectrum::of(&function, &frame, Factors::Seeds));
    });
}

fn built(frame: &Frame, function: &Function, seeds: &[TruthTable]) -> Measured {
    let seeds = Seeds::new(seeds.to_vec());
    let inputs = frame.tables(&function.terminals, &seeds).unwrap();
    Measured::new(function.table.compose(frame.built_vars(&seeds), &inputs))
}

/// All functions of four variables that are self-dual for the sign 1, or anti-self-dual for -1.
fn all_with_duality(sign: i32) -> Vec<TruthTable> {
    let tables = (0..1 << 16).map(|word| Measured::new(TruthTable::from_words(4, &[word])));
    tables.filter(|f| f.is_bent() && f.dual_distance(sign) == Some(0)).map(|f| f.table).collect()
}

#[test]
fn self_duality_is_claimed_exactly_where_all_seeds_of_four_variables_give_it() {
    let by_kind = [1, -1].map(all_with_duality);
    assert_eq!(by_kind.each_ref().map(Vec::len), [20, 20]);
    all_tables(2, |frame, function, spectrum| {
        let Duality { self_dual, anti_self_dual } = Duality::of(function, spectrum);
        for (first, second, (sign, claims)) in
            iproduct!(0..2, 0..2, [(1, &self_dual), (-1, &anti_self_dual)])
        {
            let mut pairs = iproduct!(&by_kind[first], &by_kind[second]);
            let always = pairs.all(|(f0, f1)| {
                built(frame, function, &[f0.clone(), f1.clone()]).dual_distance(sign) == Some(0)
            });
            let kinds = [first, second].into_iter().enumerate();
            let kinds = kinds.map(|(at, kind)| (Seed::f(at), 1 - 2 * kind as i32)).collect();
            assert_eq!(claims.contains(&kinds), always, "{}", function.table);
        }
    });
}

/// Seeds on variables of their own, each a random function plus `order + 1` further variables. So
/// each XOR of them is `order`-resilient.
fn resilient_seeds(count: usize, order: usize, rng: &mut Rng) -> Vec<TruthTable> {
    let vars = count * (order + 1) + 2;
    let seed = |at: usize| {
        let own = TruthTable::linear(vars, ((2 << order) - 1) << (2 + at * (order + 1)));
        &TruthTable::random(2, rng).extended(vars) ^ &own
    };
    (0..count).map(seed).collect()
}

/// Linear seeds, of which each XOR in turn is no more than `order`-resilient.
fn tight_seeds(order: usize) -> Vec<Vec<TruthTable>> {
    let low = (2 << order) - 1;
    let high = low << (order + 1);
    let seeds =
        |masks: [usize; 2]| masks.map(|mask| TruthTable::linear(2 * order + 2, mask)).into();
    [[low, high], [low, low | high]].map(seeds).into()
}

#[test]
fn the_resiliency_gain_holds_and_is_the_largest_that_does() {
    let random = [0, 1].map(|order| resilient_seeds(2, order, &mut Rng::for_test(91)));
    let tight = [0, 1, 2].map(tight_seeds);
    all_tables(2, |frame, function, spectrum| {
        let resiliency = |seeds: &Vec<TruthTable>| built(frame, function, seeds).resiliency();
        let least = |order: usize| tight[order].iter().map(resiliency).min().unwrap();
        let Some(gain) = spectrum.resiliency_gain() else {
            // No seeds take it past its two variables.
            return assert!(least(2) < 2, "{}", function.table);
        };
        for (order, random) in random.iter().enumerate() {
            let claimed = (order + gain) as i32;
            assert!(resiliency(random) >= claimed && least(order) == claimed, "{}", function.table);
        }
    });
}

#[test]
fn with_one_seed_or_three_the_claims_hold_too() {
    for count in [1, 3] {
        let resilient = resilient_seeds(count, 0, &mut Rng::for_test(92));
        all_tables(count, |frame, function, spectrum| {
            if let Some(gain) = spectrum.resiliency_gain() {
                assert!(built(frame, function, &resilient).resiliency() >= gain as i32);
            }
            // F has an odd size.
            assert!(Duality::of(function, spectrum).self_dual.is_empty());
        });
    }
}

#[test]
fn the_indirect_sum_keeps_self_duality_and_adds_to_the_resiliency() {
    let construction = Construction::new(parse("IF(g0 XOR g1, f1, f0) XOR g0")).unwrap();
    let proof = Prover::new().unwrap().prove(&construction).unwrap();
    assert_eq!((proof.keeps_self_duality, proof.resiliency_gain), (true, Some(1)));
    let mut rng = Rng::for_test(93);
    let by_kind = [1, -1].map(all_with_duality);
    for (sign, choices) in [(1, &proof.self_dual_from), (-1, &proof.anti_self_dual_from)] {
        for kinds in choices {
            let mut seed = |&kind: &i32| by_kind[usize::from(kind < 0)][rng.below(20)].clone();
            let mut f = kinds.values().map(&mut seed).collect_vec();
            let g = f.split_off(2);
            let built = Measured::new(construction.apply(&Seeds { f, g }).unwrap());
            assert_eq!(built.dual_distance(sign), Some(0));
        }
    }
    let [f, g] = [(); 2].map(|()| tight_seeds(0).remove(0));
    assert_eq!(Measured::new(construction.apply(&Seeds { f, g }).unwrap()).resiliency(), 1);
}
