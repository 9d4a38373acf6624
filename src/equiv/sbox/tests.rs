//! Forms and group orders against enumeration, known counts and random images.

use std::collections::HashSet;

use itertools::{Itertools, iproduct};
use proptest::prelude::*;
use rayon::prelude::*;

use super::graph::Graph;
use super::search::least;
use super::*;
use crate::boolean::field::{Field, Modulus, Subfields};
use crate::boolean::linear::{self, AffineMap, Columns, random_invertible};
use crate::equiv::Relation::{self, Affine, Ccz, Ea};
use crate::measure::Value;
use crate::random::{Rng, property_cases};
use crate::sbox::SBox;
use crate::sbox::tests::{power_map, random, random_permutation};

const RELATIONS: [Relation; 3] = [Affine, Ea, Ccz];

fn order(sbox: &SBox, relation: Relation) -> u128 {
    SBoxOptions::new(relation).automorphisms(sbox).unwrap().unwrap().parse().unwrap()
}

fn classes(sboxes: &[SBox], relation: Relation) -> Vec<Vec<usize>> {
    SBoxOptions::new(relation).classify(sboxes).unwrap().unwrap()
}

/// The S-box whose graph is the image of this one's, if that image is a graph.
fn mapped(sbox: &SBox, map: &AffineMap) -> Option<SBox> {
    let graph = Graph::of(sbox, Ccz);
    let images = graph.points.iter().map(|&point| map.at(point));
    let images = images.sorted_by_key(|&image| graph.input_part(image)).collect_vec();
    let is_graph = images.iter().map(|&image| graph.input_part(image)).all_unique();
    let values = images.iter().map(|image| (image >> graph.inputs) as u32).collect();
    is_graph.then(|| SBox::new(values).unwrap().with_outputs(sbox.outputs()).unwrap())
}

fn random_image(sbox: &SBox, relation: Relation, rng: &mut Rng) -> SBox {
    let [inputs, outputs] = [sbox.inputs(), sbox.outputs()];
    // Few maps of no shape give a graph, so for most S-boxes none of these does.
    let tries = (0..if relation == Ccz { 300 } else { 0 })
        .map(|_| random_invertible(inputs + outputs, rng));
    let other =
        tries.into_iter().find_map(|columns| mapped(sbox, &AffineMap { columns, offset: 0 }));
    let mut columns = random_invertible(inputs, rng);
    if relation != Affine {
        columns.iter_mut().for_each(|column| *column |= rng.below(1 << outputs) << inputs);
    }
    columns.extend(random_invertible(outputs, rng).iter().map(|column| column << inputs));
    let map = AffineMap { columns, offset: rng.below(1 << (inputs + outputs)) };
    mapped(other.as_ref().unwrap_or(sbox), &map).unwrap()
}

#[test]
fn forms_and_orders_are_those_of_trying_every_map() {
    for (inputs, outputs) in [(1, 1), (1, 2), (2, 1), (2, 2), (3, 1), (1, 3)] {
        let bits = inputs + outputs;
        let tables = std::iter::repeat_n(0..1 << outputs, 1 << inputs).multi_cartesian_product();
        let all =
            tables.map(|it| SBox::new(it).unwrap().with_outputs(outputs).unwrap()).collect_vec();
        let matrices = std::iter::repeat_n(0..1 << bits, bits).multi_cartesian_product();
        let matrices =
            matrices.map(Columns::from).filter(|it| linear::inverse(it).is_some()).collect_vec();
        for relation in RELATIONS {
            for class in classes(&all, relation) {
                let first = &all[class[0]];
                let graph = Graph::of(first, relation);
                let maps = iproduct!(matrices.iter().filter(|it| graph.allows(it)), 0..1 << bits);
                let maps =
                    maps.map(|(columns, offset)| AffineMap { columns: columns.clone(), offset });
                let images = maps.filter_map(|map| mapped(first, &map)).counts();
                assert_eq!(images[first] as u128, order(first, relation), "{first:?} {relation}");
                assert!(
                    images.len() == class.len()
                        && class.iter().all(|&at| images.contains_key(&all[at]))
                );
            }
        }
    }
}

#[test]
fn the_permutations_of_3_bits_form_4_affine_classes() {
    // Adding a constant makes any of them fix 0.
    let rests = (1..8).permutations(7).map(|rest| SBox::new([vec![0], rest].concat()).unwrap());
    assert_eq!(classes(&rests.collect_vec(), Affine).len(), 4);
}

/// One member of each class. Classes are added until their sizes, by the orbit-stabiliser theorem,
/// sum to the number of all permutations.
fn classes_of_4_bits() -> Vec<SBox> {
    const AFFINE_MAPS: u128 = 322_560;
    let mut known = HashSet::new();
    let mut members: Vec<SBox> = Vec::new();
    let mut left: u128 = (1..=16).product();
    let mut candidates = vec![SBox::new((0..16).collect()).unwrap()];
    for next in 0.. {
        let forms = candidates
            .par_iter()
            .map(|it| least(&Graph::of(it, Affine), u64::MAX).unwrap().unwrap());
        for (sbox, form) in candidates.iter().zip(forms.collect::<Vec<_>>()) {
            if known.insert(form.points) {
                left -= AFFINE_MAPS.pow(2) / u128::try_from(form.automorphisms).unwrap();
                members.push(sbox.clone());
            }
        }
        if left == 0 {
            break;
        }
        let swapped = (0..16).array_combinations().map(|[a, b]| {
            let mut values = members[next].values().to_vec();
            values.swap(a, b);
            SBox::new(values).unwrap()
        });
        candidates = swapped.collect();
    }
    members
}

#[test]
fn the_permutations_of_4_bits_form_302_affine_classes_of_which_16_are_optimal() {
    let mut all = classes_of_4_bits();
    assert_eq!(all.len(), 302);
    all.retain(|it| {
        it.measure("nonlinearity = 4 and differential_uniformity = 4").unwrap() == Value::Flag(true)
    });
    assert_eq!([all.len(), classes(&all, Ccz).len()], [16, 7]);
}

#[test]
fn known_functions_have_their_published_group_orders() {
    let field = Field::new(Modulus::least_primitive(8).unwrap());
    let trace = field.trace_matrix(Subfields { from: 8, to: 1 });
    let with_trace =
        (0..256).map(|x| (field.power(x, 3) ^ linear::apply(&trace, field.power(x, 9))) as u32);
    let all = [power_map(8, 254), power_map(8, 3), SBox::new(with_trace.collect()).unwrap()];
    assert_eq!(all.each_ref().map(|sbox| order(sbox, Ccz)), [4080, 522_240, 6144]);
    assert_eq!(classes(&all, Ccz).len(), 3);
}

#[test]
fn the_cube_in_gf_32_is_ccz_equivalent_to_its_inverse_but_not_ea() {
    let cube = power_map(5, 3);
    let compare =
        |relation| SBoxOptions::new(relation).compare(&cube, &cube.inverse().unwrap()).unwrap();
    assert!(matches!(compare(Ccz), SBoxComparison::Equivalent(_)));
    assert_eq!(compare(Ea), SBoxComparison::Different("their degrees are 2 and 3".to_owned()));
}

#[test]
fn a_spent_budget_is_no_answer() {
    let cube = power_map(5, 3);
    let hurried = SBoxOptions { effort: 0, relation: Ccz };
    let image = random_image(&cube, Ea, &mut Rng::for_test(95));
    assert_eq!(hurried.compare(&cube, &image).unwrap(), SBoxComparison::Undecided);
    assert!(matches!(
        hurried.compare(&cube, &power_map(5, 1)).unwrap(),
        SBoxComparison::Different(_)
    ));
    assert_eq!(hurried.classify(&[cube]).unwrap(), None);
}

proptest! {
    #![proptest_config(property_cases(96, 96))]

    #[test]
    fn a_random_image_keeps_its_form(
        inputs in 2usize..7, outputs in 1usize..7, kind in 0..4, seed: u64
    ) {
        let rng = &mut Rng::for_test(seed);
        let mostly_0 = |rng: &mut Rng| (rng.below(8) == 0) as u32 * rng.below(1 << outputs) as u32;
        let sbox = match kind {
            0 => random(inputs, outputs, rng),
            1 => random_permutation(inputs, rng),
            2 => power_map(inputs, 1 + rng.below((1 << inputs) - 2)),
            _ => SBox::new((0..1 << inputs).map(|_| mostly_0(rng)).collect()).unwrap(),
        };
        for relation in RELATIONS {
            let image = random_image(&sbox, relation, rng);
            let answer = SBoxOptions::new(relation).compare(&sbox, &image).unwrap();
            prop_assert!(matches!(answer, SBoxComparison::Equivalent(_)), "{relation}: {answer:?}");
            prop_assert_eq!(order(&sbox, relation), order(&image, relation));
            prop_assert_eq!(invariants::difference([&sbox, &image], relation).unwrap(), None);
        }
    }
}
