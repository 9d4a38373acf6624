//! Known minimum sizes, and that no stage changes a function.

use itertools::Itertools;
use proptest::prelude::*;

use super::*;
use crate::boolean::TruthTable;
use crate::expr::{Expr, Function, PAPER_TREES, Terminal, parse, random_expr};
use crate::random::{Rng, property_cases};

fn simplify(text: &str) -> Simplified {
    Simplifier::new().simplify(&parse(text)).unwrap()
}

#[test]
fn the_papers_trees_reach_their_minimum_sizes() {
    let results =
        PAPER_TREES.iter().map(|tree| Simplifier::new().simplify(tree).unwrap()).collect_vec();
    assert_eq!(
        results.iter().map(|result| result.size_before).collect_vec(),
        [6, 6, 10, 6, 10, 17, 17, 22]
    );
    assert_eq!(results.iter().map(|result| result.size).collect_vec(), [6, 6, 6, 6, 6, 6, 6, 5]);
    assert!(results.iter().all(|result| result.minimal));
    assert_eq!(results[0].expr, PAPER_TREES[0]);
    assert_eq!(results[6].seeds_used, ["f1", "f3"]);
    assert_eq!(results[7].dead, ["f2", "f3", "v1"]);
}

#[test]
fn all_functions_of_four_variables_get_their_known_sizes() {
    let terminals = (0..4).map(Terminal::extra).collect_vec();
    let mut histogram = [0; 15];
    for word in 0..1 << 16 {
        let table = TruthTable::from_words(4, &[word]);
        let anf = parse(&table.anf_over(&terminals.iter().map(Terminal::label).collect_vec()));
        let result = Simplifier::new().effort(0).simplify(&anf).unwrap();
        assert!(result.minimal);
        histogram[result.size - 1] += 1;
    }
    assert_eq!(
        histogram,
        [6, 4, 36, 48, 376, 552, 2690, 5344, 10571, 15558, 17683, 10737, 1705, 194, 32]
    );
}

#[test]
fn this_simplifies_to_that() {
    for (this, that) in [
        ("x XOR NOT(x)", "1"),
        ("(f2 XOR v0) XOR (v1 XOR f2)", "v0 XOR v1"),
        ("f0(v0 AND v0) XOR (f1(v1) AND2 f1(v1))", "f0(v0)"),
        ("IF(v0, f0(v1), f0(NOT(v1)))", "f0((v0 XNOR v1))"),
        ("IF([y=0], f(x+y), x.y OR ([x=0] AND x.y))", "IF([y=0], f0(x+y), x.y)"),
    ] {
        let result = simplify(this);
        assert_eq!(
            (result.size, Function::of(&result.expr).unwrap()),
            (parse(that).size(), Function::of(&parse(that)).unwrap()),
            "{this}"
        );
    }
}

#[test]
fn minimal_is_claimed_above_four_terminals_only_with_a_proof() {
    assert!(simplify("IF(a, b, c) XOR (d AND (e OR e))").minimal);
    assert!(simplify("IF(a, IF(b, c, d), IF(e, p, q))").minimal);
    let parity = simplify("a + b + c + d + e + p + q");
    assert_eq!((parity.size, parity.minimal), (13, false));
}

#[test]
fn a_disjoint_decomposition_is_found_in_a_sum_of_products() {
    let compact = parse("((a XOR b) AND (c XOR d)) XOR ((e OR p) AND (q XOR r)) XOR s");
    let expanded = compact.write(crate::Format::Sop).unwrap();
    assert_eq!(simplify(&expanded).size, compact.size());
}

#[test]
fn huge_and_deep_trees_are_simplified() {
    assert_eq!(simplify(&format!("{}a", "NOT ".repeat(99_999))).expr, parse("NOT(a)"));
    let chain = (0..20_000).map(|index| format!("x{}", index * 7 % 16)).join(" + ") + " + x3";
    assert_eq!(simplify(&chain).expr, parse("x3"));
}

#[test]
fn the_papers_largest_tree_is_explained() {
    let explain = |tree: &Expr| {
        let steps = Simplifier::new().explain(true).simplify(tree).unwrap().steps.unwrap();
        steps.iter().map(|step| format!("{}\n    {}\n", step.reason, step.expr)).join("")
    };
    insta::assert_snapshot!(
        explain(&PAPER_TREES[7]) + "\n" + &explain(&parse("(a AND b) OR (c AND a)"))
    );
}

#[test]
fn the_rules_alone_reach_the_minimum_of_the_papers_corpus_in_few_steps() {
    let trees = crate::read_trees(concat!(env!("CARGO_MANIFEST_DIR"), "/corpus/paper")).unwrap();
    let simplifier = Simplifier::new().rules_only(true).explain(true);
    let results = trees.iter().map(|tree| simplifier.simplify(tree).unwrap()).collect_vec();
    assert!(results.iter().all(|result| result.minimal && result.by_rules));
    let steps = results.iter().map(|result| result.steps.as_ref().unwrap()).collect_vec();
    assert!(steps.iter().copied().flatten().all(|step| !step.reason.contains("truth table")));
    assert!(steps.iter().map(|steps| steps.len()).sorted().nth(trees.len() / 2) <= Some(6));
    let is_reordering = |step: &Step| step.reason.contains("reordered");
    assert!(!steps.iter().flat_map(|own| own.windows(2)).any(|two| two.iter().all(is_reordering)));
}

#[test]
fn by_rules_says_what_the_rules_do_alone() {
    let mut rng = Rng::for_test(3);
    let mut counts = [0; 2];
    for round in 0..150 {
        let tree = random_expr(if round < 120 { "a b c d" } else { "a b c d e p" }, 4, &mut rng);
        let [all, alone] = [false, true]
            .map(|only| Simplifier::new().effort(1).rules_only(only).simplify(&tree).unwrap());
        assert!(alone.by_rules && all.size <= alone.size);
        assert_eq!(all.by_rules, all.size == alone.size, "{tree}");
        counts[usize::from(all.by_rules)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 5), "{counts:?}");
}

#[test]
fn effort_0_skips_the_egraph() {
    let tree = parse("(a AND b) OR (c AND a)");
    let none = Simplifier::new().effort(0);
    let [all, alone] =
        [none.clone(), none.rules_only(true)].map(|own| own.simplify(&tree).unwrap());
    assert_eq!((all.size, all.by_rules, alone.size, alone.minimal), (5, false, 7, false));
}

#[test]
fn dont_cares_give_the_smallest_of_all_completions() {
    let mut rng = Rng::for_test(4);
    let terminals = (0..4).map(Terminal::extra).collect_vec();
    let tree_of = |table: &TruthTable| Expr::of_table(table, &terminals).unwrap();
    for _ in 0..60 {
        let [table, first, second] = [(); 3].map(|()| TruthTable::random(4, &mut rng));
        let open = &first & &second;
        let completions = open.ones().powerset().map(|rows| {
            let other = &table ^ &TruthTable::from_fn(4, |row| rows.contains(&row));
            Simplifier::new().effort(0).simplify(&tree_of(&other)).unwrap().size
        });
        let result = (Simplifier::new().explain(true))
            .simplify_partial(&tree_of(&table), Some(&Function::of_table(&open, &terminals)))
            .unwrap();
        assert_eq!((Some(result.size), result.minimal), (completions.min(), true));
        let found = Function::of(&result.expr).unwrap().over(&terminals).table;
        assert!(found.agrees(&table, &!&open));
    }
}

#[test]
fn dont_cares_shrink_wide_functions_too() {
    let tree = parse("(a XOR b XOR c) AND (d OR e OR p OR q) AND NOT(r AND s)");
    let open = Function::of(&parse("NOT(d OR e OR p OR q) OR (r AND s)")).unwrap();
    let result = Simplifier::new().simplify_partial(&tree, Some(&open)).unwrap();
    assert_eq!((result.size, result.expr.terminal_names().join("")), (5, "abc".to_owned()));
}

#[test]
fn dead_nodes_are_those_that_the_output_does_not_need() {
    let marks = |text| dead_nodes(&parse(text)).iter().map(|&dead| u8::from(dead)).join("");
    assert_eq!(marks("IF(v0, f0, f1 XOR (v0 AND f2))"), "00000111");
    assert_eq!(marks("f0(v0) OR (v1 AND2 v1)"), "000111");
    // Either `v0` can go, but not both.
    assert_eq!(marks("f0 XOR (v0 OR v0)"), "00010");
    assert_eq!(marks("(f2 XOR v0) XOR f2"), "00101");
}

proptest! {
    #![proptest_config(property_cases(150, 2))]

    #[test]
    fn what_is_not_grey_names_all_that_the_function_needs(seed: u64) {
        let tree = random_expr("a b c d", 4, &mut Rng::for_test(seed));
        let kept = tree.nodes().iter().zip(dead_nodes(&tree)).filter(|(_, dead)| !dead);
        let named = kept.filter_map(|(&node, _)| tree.terminal_at(node).cloned());
        let live = Function::of(&tree).unwrap().terminals;
        prop_assert_eq!(named.sorted().dedup().collect_vec(), live);
    }

    #[test]
    fn simplifying_keeps_the_function_and_names_live_terminals_only(
        seed: u64,
        depth in 1..7usize,
        vars in 1..11usize,
    ) {
        let names = (0..vars).map(|var| format!("x{var}")).join(" ");
        let tree = random_expr(&names, depth, &mut Rng::for_test(seed));
        let result = Simplifier::new().effort(1).simplify(&tree).unwrap();
        let function = Function::of(&tree).unwrap();
        prop_assert!(result.size <= tree.size());
        prop_assert_eq!(result.expr.terminals(), &function.terminals);
        prop_assert_eq!(result.expr.truth_table().unwrap(), function.table);

        let explained = Simplifier::new().effort(1).explain(true).simplify(&tree).unwrap();
        let steps = explained.steps.unwrap();
        prop_assert_eq!(&explained.expr, &result.expr);
        prop_assert_eq!(steps.last().map_or(&tree, |step| &step.expr), &result.expr);
        prop_assert!(steps.iter().all(|step| !step.reason.is_empty()));
    }

    #[test]
    fn other_encodings_simplify_too(seed: u64, depth in 1..5usize) {
        let mut rng = Rng::for_test(seed);
        let names = "f(x) f(y) f(x+y) x.y [x=0] [y=0] [x=y] parity(x) [wt(x)=1]";
        let block = random_expr(names, depth, &mut rng);
        let inner = random_expr("p q v0 v1", depth, &mut rng).to_string();
        let inner = inner.replace('p', "f0(v0 XOR v2)").replace('q', "f1(f0(v1))");
        for tree in [block, parse(&inner)] {
            let result = Simplifier::new().effort(depth % 2).explain(true).simplify(&tree).unwrap();
            let last = result.steps.as_ref().unwrap().last();
            prop_assert_eq!(last.map_or(&tree, |step| &step.expr), &result.expr);
            let over_all = |expr: &Expr| Function::of(expr).unwrap().over(tree.terminals());
            prop_assert!(result.size <= tree.size());
            prop_assert_eq!(over_all(&result.expr), over_all(&tree));
        }
    }
}
