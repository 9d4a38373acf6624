use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::build::{best_balanced, random_bent};
use super::spectrum::{Factor, Spectrum, framed};
use super::*;
use crate::boolean::TruthTable;
use crate::expr::{Expr, Function, PAPER_TREES, Terminal, parse, random_expr, read};
use crate::random::Rng;

const ROTHAUS: &str = "f0*f1 + f0*f2 + f1*f2 + (f0+f1)*v0 + (f0+f2)*v1 + v0*v1";
const INDIRECT_SUM: &str = "IF(g0 XOR g1, f1, f0) XOR g0";

fn prove(tree: Expr) -> Proof {
    Prover::new().unwrap().prove(&Construction::new(tree).unwrap()).unwrap()
}

fn outcome(text: &str) -> (Verdict, String) {
    let proof = prove(parse(text));
    (proof.verdict, proof.known_as.unwrap_or_default())
}

/// The built function's spectrum as the symbolic one predicts it.
fn predicted(construction: &Construction, seeds: &Seeds) -> Vec<i32> {
    let frame = &construction.frame;
    let spectrum = Spectrum::of(&framed(&Function::of(&construction.expr).unwrap(), frame), frame);
    let n = seeds.vars() - usize::from(frame.encoding == Encoding::Inner);
    let sum = |vars, parts: Vec<TruthTable>| {
        parts
            .iter()
            .fold(TruthTable::constant(vars, false), |sum, part| &sum ^ part)
            .walsh_spectrum()
    };
    let mut values = Vec::new();
    for terms in &spectrum.cases {
        let mut case = vec![0.0; 1 << (n + seeds.g_vars())];
        for term in terms {
            let f = match &term.f {
                Factor::Seeds(list, last) => {
                    sum(seeds.vars(), list.iter().map(|&at| seeds.f[at].clone()).collect())
                        [usize::from(*last == Some(true)) << n..]
                        .to_vec()
                }
                Factor::Halves(halves) => {
                    let half = |half: &Terminal| {
                        TruthTable::from_fn(n, |x| {
                            seeds.f[half.seed().unwrap().index]
                                .get(x | usize::from(matches!(half, Terminal::Half(_, true))) << n)
                        })
                    };
                    sum(n, halves.iter().map(half).collect())
                }
            };
            let g = sum(
                seeds.g_vars(),
                term.g.iter().flatten().map(|&at| seeds.g[at].clone()).collect(),
            );
            for (at, value) in case.iter_mut().enumerate() {
                *value += term.coefficient * f64::from(f[at % (1 << n)] * g[at >> n]);
            }
        }
        values.extend(case.iter().map(|&value| value as i32));
    }
    values
}

fn random_construction(encoding: Encoding, k: usize, rng: &mut Rng) -> Construction {
    let variables = (0..encoding.free_variables(k)).map(|var| format!(" v{var}")).join("");
    let seeds = match encoding {
        Encoding::External => "f0 f1 f2 f3",
        Encoding::TwoSided => "f0 f1 g0 g1",
        _ => "p q",
    };
    let text = random_expr(&format!("{seeds}{variables}"), 1 + rng.below(5), rng).to_string();
    Construction::with_shape(
        parse(&text.replace('p', "f0(v0 XOR v1)").replace('q', "f1(v1)")),
        Some(encoding),
        Some(k),
    )
    .unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_symbolic_spectrum_is_that_of_the_built_function(seed: u64, k in 1..=4usize, n in 2..=6usize) {
        let mut rng = Rng::for_test(seed);
        for encoding in [Encoding::External, Encoding::TwoSided, Encoding::Inner] {
            let construction = random_construction(encoding, k, &mut rng);
            let mut random = |count, vars| (0..count).map(|_| TruthTable::random(vars, &mut rng)).collect_vec();
            let seeds = Seeds { f: random(4, n), g: random(if encoding == Encoding::TwoSided { 2 } else { 0 }, 3) };
            prop_assert_eq!(predicted(&construction, &seeds), construction.apply(&seeds).unwrap().walsh_spectrum());
        }
    }
}

#[test]
fn every_general_verdict_holds_on_real_seeds_and_every_witness_fails() {
    let (prover, mut rng) = (Prover::new().unwrap(), Rng::for_test(15));
    for (encoding, k) in [(Encoding::TwoSided, 0), (Encoding::Inner, 0), (Encoding::Inner, 2)] {
        let mut general = 0;
        for round in 0..400 {
            // Random trees are seldom general, so these are built around a part that is.
            let names = if encoding == Encoding::TwoSided {
                "f0 f1 g0 g1"
            } else if k == 0 {
                "v0"
            } else {
                "v0 v1 v2"
            };
            let mut part = || random_expr(names, round % 3, &mut rng);
            let text = match (encoding, k) {
                (Encoding::TwoSided, _) => {
                    format!("IF(({}) XOR g1, f0, f1) XOR ({})", part(), part())
                }
                (_, 0) => format!("f0({}) XOR ({})", part(), part()),
                _ => format!("IF(v1, f0(v0 XOR ({})), f1(v0 XOR ({})) XOR v2)", part(), part()),
            };
            let construction =
                Construction::with_shape(parse(&text), Some(encoding), Some(k)).unwrap();
            let proof = prover.prove(&construction).unwrap();
            let bent = (0..if encoding == Encoding::TwoSided { 2 } else { 0 })
                .map(|_| random_bent(4, &mut rng))
                .collect();
            let seeds = match &proof.witness {
                Some(witness) => Seeds { f: witness.seeds.clone(), g: witness.g_seeds.clone() },
                None => Seeds {
                    f: (0..2).map(|_| TruthTable::random_balanced(6, &mut rng)).collect(),
                    g: bent,
                },
            };
            let built = construction.apply(&seeds).unwrap();
            let peak = |table: &TruthTable| {
                table.walsh_spectrum().iter().map(|w| i64::from(*w).pow(2)).max().unwrap()
            };
            let holds = built.is_balanced()
                && peak(&built)
                    <= seeds.f.iter().map(peak).max().unwrap() << (built.vars() - seeds.vars());
            assert!(
                proof.verdict == Verdict::Conditional
                    || holds == (proof.verdict == Verdict::General),
                "{text}: {}",
                proof.verdict
            );
            general += usize::from(proof.verdict == Verdict::General);
        }
        assert!(general > 3, "{encoding}");
    }
}

#[test]
fn the_papers_first_seven_trees_are_general_and_the_eighth_is_refuted() {
    for tree in &PAPER_TREES[..7] {
        let proof = prove(tree.clone());
        assert_eq!(
            (proof.verdict, proof.gain, proof.known_as.as_deref()),
            (Verdict::General, Some(2.0), Some("concatenation"))
        );
        assert!(proof.keeps_bentness);
    }
    let witness = prove(PAPER_TREES[7].clone()).witness.unwrap();
    assert_eq!((witness.seeds.len(), witness.nonlinearity, witness.bound), (4, 48, 56));
    assert_eq!(
        prove(read::formula(&PAPER_TREES[7].to_string(), true).unwrap()).verdict,
        Verdict::General
    );
}

#[test]
fn known_constructions_get_their_verdicts_and_names() {
    let rothaus = prove(parse(ROTHAUS));
    assert_eq!((rothaus.verdict, rothaus.keeps_bentness), (Verdict::Conditional, true));
    assert_eq!(rothaus.conditions, ["f0 XOR f1 XOR f2"]);
    let unbalanced = prove(parse("f0(v0) XOR f1(v0) XOR v0"));
    assert!(
        unbalanced.verdict == Verdict::Refuted
            && unbalanced.keeps_bentness
            && unbalanced.conditions == ["f0 XOR f1"]
    );
    let four =
        prove(parse("(v0 AND v2) XOR (v1 AND v3) XOR IF(v2, IF(v3, f3, f2), IF(v3, f1, f0))"));
    assert_eq!((four.verdict, four.gain), (Verdict::General, Some(4.0)));
    for (text, verdict, name) in [
        (INDIRECT_SUM, Verdict::General, "indirect sum"),
        ("f1 XNOR (v0 OR v1)", Verdict::General, "direct sum"),
        ("IF(v0, f0, f1)", Verdict::Refuted, "Siegenthaler's concatenation"),
        ("IF(f0, f1 OR f2, f1 AND f2)", Verdict::Refuted, "majority"),
        ("f0(v0 XOR v2) XOR (v1 AND v2)", Verdict::General, "direct sum"),
        ("f0(v0) XOR v0 XOR (v1 AND v2)", Verdict::Refuted, ""),
        ("0", Verdict::Refuted, ""),
        ("IF([x=0], NOT(f(y)), x.y)", Verdict::General, "Dobbertin's construction"),
        (
            "IF([x=y], f(x), x.y XOR parity(y) XOR f(x+y))",
            Verdict::General,
            "Dobbertin's construction",
        ),
        ("IF([x=y], f(x), x.y)", Verdict::Refuted, ""),
        ("IF([y=0], f(x), x.y XOR f(x))", Verdict::Refuted, ""),
        ("IF([y=0], f(x), x.rot(y,1))", Verdict::Unknown, ""),
    ] {
        assert_eq!(outcome(text), (verdict, name.to_owned()), "{text}");
    }
}

#[test]
fn every_tree_that_dobbertins_theorem_takes_meets_its_formula() {
    let mut rng = Rng::for_test(16);
    let mut covered = 0;
    for round in 0..600 {
        let (zero, seed, product) =
            [("[y=0]", "f(x)", "x.y"), ("[x=y]", "f(y)", "x.y XOR parity(x)")][round % 2];
        let mut part = || {
            random_expr("f(x) f(y) f(x+y) parity(x) parity(y) [x=0] [y=0]", round / 2 % 2, &mut rng)
        };
        let tree =
            parse(&format!("IF({zero}, {seed} XOR ({}), {product} XOR ({}))", part(), part()));
        if super::dobbertin::recognise(&Function::of(&tree).unwrap()).is_some() {
            covered += 1;
            for m in 3..=6 {
                let seed = TruthTable::random_balanced(m, &mut rng);
                let built = Construction::new(tree.clone())
                    .unwrap()
                    .apply(&Seeds::new(vec![seed.clone()]))
                    .unwrap();
                assert_eq!(
                    (built.is_balanced(), built.nonlinearity()),
                    (true, (1 << (2 * m - 1)) - (1 << m) + seed.nonlinearity()),
                    "{tree}"
                );
            }
        }
    }
    assert!(covered > 20);
}

#[test]
fn the_indirect_sum_of_small_seeds_gives_240_and_bent_seeds_give_bent_functions() {
    let mut rng = Rng::for_test(17);
    let f = (0..2).map(|_| best_balanced(5, &[], &mut rng).unwrap().table).collect();
    let bent = (0..2).map(|_| random_bent(4, &mut rng)).collect_vec();
    let built = Construction::new(parse(INDIRECT_SUM))
        .unwrap()
        .apply(&Seeds { f, g: bent.clone() })
        .unwrap();
    assert_eq!((built.vars(), built.nonlinearity(), built.is_balanced()), (9, 240, true));
    assert!(
        Construction::new(PAPER_TREES[0].clone())
            .unwrap()
            .apply(&Seeds::new(bent))
            .unwrap()
            .is_bent()
    );
}

#[test]
fn the_seeds_inputs_are_the_least_significant() {
    let seeds = Seeds::new(vec![TruthTable::variable(2, 0), TruthTable::variable(2, 1)]);
    let anf = |text| Construction::new(parse(text)).unwrap().apply(&seeds).unwrap().anf();
    assert_eq!(anf("f0*v0 + f1*v1"), "x0*x2 + x1*x3");
    assert_eq!(anf("f0(v0)*v0 + f1(v1)"), "x0*x1 + x2");
    assert_eq!(anf("f0(x) * f1(y)"), "x0*x3");
}

#[test]
fn lemmas_read_well() {
    let trees = [
        "IF(v0, f0, v1 XOR f1)",
        ROTHAUS,
        "IF(v0, f0, f1)",
        "f0 AND \"$v_}\"",
        INDIRECT_SUM,
        "f0(v0 XOR v2) XOR (v1 AND v2)",
        "IF([y=0], f(x), x.y)",
    ];
    let proofs = trees.map(|text| prove(parse(text)));
    insta::assert_snapshot!(
        proofs
            .iter()
            .map(|proof| &proof.lemma)
            .chain(proofs.iter().map(|proof| &proof.latex))
            .join("\n\n")
    );
}
