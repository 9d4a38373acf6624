//! Published numbers of classes, and transformations checked apart from the code that finds them.

use itertools::{Itertools, iproduct};

use super::*;
use crate::boolean::TruthTable;
use crate::expr::{Expr, Function, PAPER_TREES, Terminal, parse, random_expr};
use crate::random::Rng;

fn terminals(names: &str) -> Vec<Terminal> {
    names.split(' ').map(|name| Terminal::named(name).unwrap()).collect()
}

fn all_functions(names: &str) -> Vec<Function> {
    let terminals = terminals(names);
    let tables = (0..1u64 << (1 << terminals.len()))
        .map(|word| TruthTable::from_words(terminals.len(), &[word]));
    tables.map(|table| Function::new(terminals.clone(), &table).live()).collect()
}

/// Makes the substitutions in the tree's text, apart from the code under test.
fn transformed(tree: &Expr, transformation: &Transformation) -> Expr {
    let tree = tree.without_calls();
    let mut words = tree.nodes().iter().map(|&node| {
        let label = tree.label(node);
        match transformation.substitute.iter().find(|(name, _)| *name == label) {
            Some((_, image)) => image.write(crate::Format::Prefix).unwrap(),
            None if node.arity() == 0 => parse(&label).write(crate::Format::Prefix).unwrap(),
            None => label,
        }
    });
    parse(&format!("{} {}", if transformation.negate_output { "NOT" } else { "" }, words.join(" ")))
}

fn random_sign(relation: Relation, rng: &mut Rng) -> &'static str {
    if relation >= Relation::Npn && rng.coin() { " + 1" } else { "" }
}

fn reason(first: &str, second: &str, relation: Relation) -> String {
    match compare(&parse(first), &parse(second), relation).unwrap() {
        Comparison::Different(why) => why,
        other => panic!("{other:?}"),
    }
}

fn error(text: &str, relation: Relation) -> String {
    classify(&[parse(text)], relation).unwrap_err().to_string()
}

fn check_equivalent(first: &Expr, second: &Expr, relation: Relation) {
    let Comparison::Equivalent(transformation) = compare(first, second, relation).unwrap() else {
        panic!("{first} and {second} under {relation}");
    };
    let same = Comparison::Equivalent(Transformation::default());
    assert_eq!(
        compare(&transformed(first, &transformation), second, Relation::Exact).unwrap(),
        same
    );
}

#[test]
fn four_variables_give_the_published_numbers_of_classes() {
    let functions = all_functions("a b c d");
    assert_eq!(
        Relation::ALL.map(|relation| classes_of(&functions, relation).unwrap().len()),
        [65536, 32768, 1992, 222, 18]
    );
}

#[test]
fn the_classes_are_the_orbits_of_the_generators() {
    let functions = all_functions("f0 f1 v0 v1");
    let moves: [(Relation, [usize; 4], usize); 5] = [
        (Relation::Perm, [2, 1, 4, 8], 0),
        (Relation::Perm, [1, 2, 8, 4], 0),
        (Relation::Npn, [1, 2, 4, 8], 1),
        (Relation::Npn, [1, 2, 4, 8], 4),
        (Relation::Affine, [1, 2, 12, 8], 0),
    ];
    for relation in [Relation::Perm, Relation::Npn, Relation::Affine] {
        let mut orbits = petgraph::unionfind::UnionFind::new(1 << 16);
        for (word, (_, columns, offset)) in
            iproduct!(0..1usize << 16, moves.iter().filter(|(from, ..)| *from <= relation))
        {
            orbits.union(word, word ^ 0xffff);
            orbits.union(
                word,
                TruthTable::from_words(4, &[word as u64]).substitute(columns, *offset).words()[0]
                    as usize,
            );
        }
        assert!(
            classes_of(&functions, relation).unwrap() == grouping::grouped(orbits.into_labeling()),
            "{relation}"
        );
    }
}

#[test]
fn the_papers_trees_fall_into_the_known_classes() {
    assert_eq!(
        classify(&PAPER_TREES, Relation::Perm).unwrap(),
        [vec![0, 1, 2, 3], vec![4, 5, 6], vec![7]]
    );
    assert_eq!(classify(&PAPER_TREES, Relation::Npn).unwrap(), [(0..7).collect(), vec![7]]);
}

#[test]
fn a_random_transformation_is_found_again() {
    let mut rng = Rng::for_test(13);
    let symmetric = [
        "(f0 AND v0) + (f1 AND v1) + (f2 AND v2) + (f3 AND v3)",
        "f0*f1 + f2*f3 + v0*v1 + v2*v3",
        "f0+f1+f2+f3+v0+v1+v2+v3",
    ];
    for round in 0..300 {
        let tree = symmetric.get(round / 3).map_or_else(
            || random_expr("f0 f1 f2 f3 v0 v1 v2 v3", 1 + round % 5, &mut rng),
            |text| parse(text),
        );
        let relation = Relation::ALL[2 + round % 3];
        let mut seeds = [0, 1, 2, 7];
        let mut variables = [0, 1, 2, 3];
        rng.shuffle(&mut seeds);
        rng.shuffle(&mut variables);
        let mut substitute = Vec::new();
        for at in 0..4 {
            let mixed = variables[at + 1..]
                .iter()
                .filter(|_| relation == Relation::Affine && rng.coin())
                .map(|other| format!(" + v{other}"))
                .join("");

            substitute.push((
                format!("f{at}"),
                parse(&format!("f{}{}", seeds[at], random_sign(relation, &mut rng))),
            ));
            substitute.push((
                format!("v{at}"),
                parse(&format!("v{}{mixed}{}", variables[at], random_sign(relation, &mut rng))),
            ));
        }
        check_equivalent(
            &tree,
            &transformed(
                &tree,
                &Transformation { substitute, negate_output: rng.coin(), add: None },
            ),
            relation,
        );
    }
}

#[test]
fn a_direction_can_be_dead_under_affine() {
    check_equivalent(&parse("f0 AND (v0 XOR v1)"), &parse("f1 AND v0"), Relation::Affine);
    check_equivalent(&parse("f1 AND v0"), &parse("f0 AND (v0 XOR v1 XOR w)"), Relation::Affine);
}

#[test]
fn other_encodings_have_their_own_symmetries() {
    check_equivalent(
        &parse("IF([y=0], f(x), x.y)"),
        &parse("x.y XOR ([y=0] AND f(x+y))"),
        Relation::Exact,
    );
    check_equivalent(
        &parse("IF([y=0], f0(x), x.y)"),
        &parse("IF([x=0], f1(y), x.y)"),
        Relation::Perm,
    );
    check_equivalent(
        &parse("IF([y=0], f(x), x.y)"),
        &parse("IF([x=0], NOT(f(y)), x.y)"),
        Relation::Npn,
    );
    check_equivalent(&parse("f0(v0) AND2 f1(1)"), &parse("f2(v1) AND2 f0(1)"), Relation::Perm);
    check_equivalent(&parse("f0(v0) XOR v1"), &parse("f1(v0 XOR v1) XNOR v0"), Relation::Affine);
    for (first, second) in [
        ("f0 AND v0", "g0 AND v0"),
        ("f0(0) AND f0(1)", "f0(0) AND f1(1)"),
        ("f(x) AND [x=0]", "f(x) AND [y=0]"),
    ] {
        assert_eq!(classify(&[parse(first), parse(second)], Relation::Affine).unwrap().len(), 2);
    }
}

#[test]
fn trees_of_different_encodings_can_share_a_corpus() {
    let trees = [
        "IF(f(y), x.y, parity(x)) + [x=0] + f(x+y) + [x=y]",
        "f0*f1*f2*f3*v0*v1",
        "f0(v0)",
        "[y=0] AND x.y",
        "0",
    ]
    .map(parse);
    assert_eq!(
        classify(&trees, Relation::Affine).unwrap(),
        [vec![0], vec![1], vec![2], vec![3, 4]]
    );
}

#[test]
fn a_difference_comes_with_its_reason() {
    assert_eq!(
        compare(&parse("[wt(y)=0]"), &parse("[y=0]"), Relation::Exact).unwrap(),
        Comparison::Undecided
    );

    assert_eq!(
        reason("a OR b", "a XOR b", Relation::Exact),
        "at a = 1, b = 1 the first gives 1 and the second 0"
    );
    assert_eq!(
        reason("f0 AND f1", "f0 AND v0", Relation::Npn),
        "the number of live seeds f is 2 in the first and 1 in the second"
    );
    assert!(
        reason("a AND b", "a XOR b", Relation::Npn).starts_with("their canonical truth tables are")
    );
}

#[test]
fn too_many_terminals_are_refused_by_name() {
    assert!(error("a+b+c+d+e+h+i+j+k", Relation::Perm).contains("limit of 8"));
    assert!(error("f0+v0+v1+v2+v3+v4", Relation::Affine).contains("limit of 4 and 4"));
}

#[test]
fn an_undecided_tree_is_refused_and_not_called_different() {
    let functions = ["a*b", "a*b*c + a*d + b*e + c*h"]
        .map(|text| crate::expr::Function::of(&parse(text)).unwrap());
    let hurried = ea::Rules::new(ea::Scope::Extended, ea::EaOptions { effort: 0, affine: false });
    let refusal = classes::with_seedless_apart(&functions, Relation::Ea, hurried).unwrap_err();
    assert_eq!(refusal.position, 1);
    assert!(refusal.error.to_string().contains("budget ran out"));
}
