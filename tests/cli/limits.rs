//! Input at each limit works, and input past it is refused by name.

use itertools::Itertools;

use crate::support::Sandbox;

fn sum(stem: &str, count: usize) -> String {
    (0..count).map(|var| format!("{stem}{var}")).join(" + ")
}

#[test]
#[ignore = "long; .ci/run has it"]
fn functions_have_up_to_24_variables() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.json("inspect -e 'x0*x23 + x1'")[0]["nonlinearity"], 1 << 22);
    sandbox.refuses(&format!("inspect -e '{}'", sum("x", 25)), "past the limit of 24");
    sandbox.write("large", "a".repeat(1 << 23));
    sandbox.refuses("inspect large", "past the limit of 24 variables");
    sandbox.refuses("build --vars 25", "--vars must be from 3 to 24");
    sandbox.refuses("search --vars 21", "--vars must be from 3 to 20");
}

#[test]
fn trees_have_up_to_100000_nodes_at_any_depth() {
    let sandbox = Sandbox::new();
    let chain =
        |operators: usize| format!("{}f0{}", "(v0 XOR ".repeat(operators), ")".repeat(operators));
    sandbox.write("deep", format!("NOT({})", chain(49_999)));
    assert_eq!(sandbox.json("simplify deep")[0]["size"], 3);
    assert_eq!(sandbox.json("equiv deep --report")[0]["max_size"], 1);
    assert_eq!(sandbox.json_ending(1, "prove deep")[0]["verdict"], "refuted");
    sandbox.write("deeper", chain(50_000));
    sandbox.refuses("simplify deeper", "deeper:1:5: the tree is past the limit of 100000 nodes");
    sandbox.refuses("simplify deep --explain", "past the limit of 2000 for --explain");
}

#[test]
fn simplification_takes_up_to_20_terminals() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.json(&format!("simplify -e '{} + x7' --effort 1", sum("x", 20)))[0]["size"],
        37
    );
    sandbox.refuses(
        &format!("simplify -e '{}'", sum("x", 21)),
        "past the limit of 20 for simplification",
    );
}

#[test]
fn each_relation_has_its_limit() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("equiv -e '{} + {}' --relation affine", sum("f", 4), sum("v", 4)));
    sandbox.run(&format!("equiv -e '{}' --relation npn", sum("v", 8)));
    sandbox.run(&format!("equiv -e '{}' --relation exact", sum("v", 24)));
    sandbox.refuses(&format!("equiv -e '{}'", sum("v", 9)), "past the limit of 8 for `perm`");
    sandbox.refuses(
        &format!("equiv -e '{} + v0' --relation affine", sum("f", 5)),
        "past the limit of 4 and 4 for `affine`",
    );
}

#[test]
#[ignore = "long; .ci/run has it"]
fn a_corpus_of_100000_trees_gives_a_small_page() {
    let sandbox = Sandbox::new();
    let (names, operators) = (["f0", "f1", "v0", "v1"], ["AND", "OR", "XOR", "AND2", "XNOR"]);
    let tree = |number: usize| {
        let (name, operator) = (
            |at: usize| names[number >> (2 * at) & 3],
            |at: u32| operators[number / 5usize.pow(at) % 5],
        );
        format!(
            "IF({}, {} {} {}, ({} {} {}) {} {})\n",
            name(0),
            name(1),
            operator(0),
            name(2),
            name(3),
            operator(1),
            name(4),
            operator(2),
            name(5)
        )
    };
    sandbox.write("corpus/many.txt", (0..100_000).map(tree).join(""));
    assert!(sandbox.run("equiv --report").contains("100000 trees"));
    assert!(sandbox.read("reports/report.html").len() < 100_000);
    sandbox.write("corpus/more.txt", "f0\n".repeat(100_001));
    sandbox.refuses("equiv", "past the limit of 200000 trees");
}
