//! Proofs and spectra, checked on functions that are really built.

use itertools::Itertools;
use proptest::prelude::*;

use super::build::best_balanced;
use super::encoding::Argument;
use super::spectrum::{Factor, Spectrum};
use super::*;
use crate::boolean::TruthTable;
use crate::expr::{Expr, Function, PAPER_TREES, Terminal, parse, random_expr};
use crate::input::formula;
use crate::random::{Rng, property_cases};

const ROTHAUS: &str = "f0*f1 + f0*f2 + f1*f2 + (f0+f1)*v0 + (f0+f2)*v1 + v0*v1";
const INDIRECT_SUM: &str = "IF(g0 XOR g1, f1, f0) XOR g0";

fn prove(tree: Expr) -> Proof {
    Prover::new().unwrap().prove(&Construction::new(tree).unwrap()).unwrap()
}

fn outcome(text: &str) -> (Verdict, String) {
    let proof = prove(parse(text));
    (proof.verdict, proof.known_as.unwrap_or_default())
}

fn spectrum_of_xor(vars: usize, parts: impl Iterator<Item = TruthTable>) -> Vec<i32> {
    parts.fold(TruthTable::constant(vars, false), |sum, part| &sum ^ &part).walsh_spectrum()
}

/// A factor's values on real seeds, for every mask of `n` variables.
fn values_of(factor: &Factor, seeds: &Seeds, n: usize) -> Vec<i32> {
    match factor {
        Factor::Seeds { seeds: list, last } => {
            let whole = spectrum_of_xor(seeds.vars(), list.iter().map(|&at| seeds.f[at].clone()));
            whole[usize::from(*last == Some(true)) << n..].to_vec()
        }
        Factor::Halves(halves) => {
            let tables = halves.iter().map(|half| {
                let Terminal::Half(seed, high) = *half else { panic!() };
                TruthTable::from_fn(n, |x| seeds.f[seed].get(x | usize::from(high) << n))
            });
            spectrum_of_xor(n, tables)
        }
    }
}

/// The built function's spectrum as the symbolic one predicts it.
fn predicted(Construction { expr, frame }: &Construction, seeds: &Seeds) -> Vec<i32> {
    let Argument::Spectrum(factors) = frame.encoding.definition().argument else { panic!() };
    let spectrum = Spectrum::of(&frame.complete(&Function::of(expr).unwrap()), frame, factors);
    let n = seeds.vars() - frame.encoding.free_variables(0);
    let mut values = Vec::new();
    for terms in &spectrum.cases {
        let mut case = vec![0.0; 1 << (n + seeds.g_vars())];
        for term in terms {
            let f = values_of(&term.f, seeds, n);
            let g_seeds = term.g.iter().flatten().map(|&at| seeds.g[at].clone());
            let g = spectrum_of_xor(seeds.g_vars(), g_seeds);
            for (at, value) in case.iter_mut().enumerate() {
                *value += term.coefficient * f64::from(f[at % (1 << n)] * g[at >> n]);
            }
        }
        values.extend(case.iter().map(|&value| value as i32));
    }
    values
}

fn random_tables(count: usize, vars: usize, rng: &mut Rng) -> Vec<TruthTable> {
    (0..count).map(|_| TruthTable::random(vars, rng)).collect()
}

fn squared_peak(table: &TruthTable) -> i64 {
    table.walsh_spectrum().iter().map(|w| i64::from(*w).pow(2)).max().unwrap()
}

fn random_construction(encoding: Encoding, k: usize, rng: &mut Rng) -> Construction {
    let variables = (0..encoding.free_variables(k)).map(|var| format!(" v{var}")).join("");
    let seeds = match encoding {
        Encoding::External => "f0 f1 f2 f3",
        Encoding::TwoSided => "f0 f1 g0 g1",
        Encoding::Inner => "p q",
        Encoding::Block => unreachable!(),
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
    #![proptest_config(property_cases(256, 3))]

    #[test]
    fn the_symbolic_spectrum_is_that_of_the_built_function(
        seed: u64,
        k in 1..=4usize,
        n in 2..=6usize,
    ) {
        let mut rng = Rng::for_test(seed);
        for encoding in [Encoding::External, Encoding::TwoSided, Encoding::Inner] {
            let construction = random_construction(encoding, k, &mut rng);
            let f = random_tables(4, n, &mut rng);
            let g = random_tables(if encoding.has_g_seeds() { 2 } else { 0 }, 3, &mut rng);
            let seeds = Seeds { f, g };
            let built = construction.apply(&seeds).unwrap();
            prop_assert_eq!(predicted(&construction, &seeds), built.walsh_spectrum());
        }
    }
}

#[test]
fn every_general_verdict_holds_on_real_seeds_and_every_witness_fails() {
    let prover = Prover::new().unwrap();
    let mut rng = Rng::for_test(15);
    for (encoding, k) in [(Encoding::TwoSided, 0), (Encoding::Inner, 0), (Encoding::Inner, 2)] {
        let mut general = 0;
        for round in 0..400 {
            // Random trees are seldom general, so these are built around a part that is.
            let names = encoding
                .terminals(2, 2, k)
                .into_iter()
                .filter(|each| !matches!(each, Terminal::Half(..)));
            let names = names.map(|terminal| terminal.label()).join(" ");
            let [a, b] = [(); 2].map(|()| random_expr(&names, round % 3, &mut rng));
            let text = match k {
                _ if encoding.has_g_seeds() => format!("IF(({a}) XOR g1, f0, f1) XOR ({b})"),
                0 => format!("f0({a}) XOR ({b})"),
                _ => format!("IF(v1, f0(v0 XOR ({a})), f1(v0 XOR ({b})) XOR v2)"),
            };
            let construction =
                Construction::with_shape(parse(&text), Some(encoding), Some(k)).unwrap();
            let proof = prover.prove(&construction).unwrap();
            let bent = (0..if encoding.has_g_seeds() { 2 } else { 0 })
                .map(|_| TruthTable::random_bent(4, &mut rng))
                .collect();
            let seeds = match &proof.witness {
                Some(witness) => Seeds { f: witness.seeds.clone(), g: witness.g_seeds.clone() },
                None => Seeds {
                    f: (0..2).map(|_| TruthTable::random_balanced(6, &mut rng)).collect(),
                    g: bent,
                },
            };
            let built = construction.apply(&seeds).unwrap();
            let holds = built.is_balanced()
                && squared_peak(&built)
                    <= seeds.f.iter().map(squared_peak).max().unwrap()
                        << (built.vars() - seeds.vars());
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
        prove(formula::read(&PAPER_TREES[7].to_string(), true).unwrap()).verdict,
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
        let [zero, seed, product] =
            [["[y=0]", "f(x)", "x.y"], ["[x=y]", "f(y)", "x.y XOR parity(x)"]][round % 2];
        let names = "f(x) f(y) f(x+y) parity(x) parity(y) [x=0] [y=0]";
        let [a, b] = [(); 2].map(|()| random_expr(names, round / 2 % 2, &mut rng));
        let tree = parse(&format!("IF({zero}, {seed} XOR ({a}), {product} XOR ({b}))"));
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
    let bent = (0..2).map(|_| TruthTable::random_bent(4, &mut rng)).collect_vec();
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
            .properties()
            .bent
    );
}

#[test]
fn the_seeds_inputs_are_the_least_significant() {
    let seeds = Seeds::new(vec![TruthTable::variable(2, 0), TruthTable::variable(2, 1)]);
    for [text, anf] in [
        ["f0*v0 + f1*v1", "x0*x2 + x1*x3"],
        ["f0(v0)*v0 + f1(v1)", "x0*x1 + x2"],
        ["f0(x) * f1(y)", "x0*x3"],
    ] {
        assert_eq!(Construction::new(parse(text)).unwrap().apply(&seeds).unwrap().anf(), anf);
    }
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
