//! Every command reads through the same reader.

use serde_json::json;

use crate::support::{CONCATENATION, Sandbox, field};

#[test]
fn tree_commands_take_tables_and_keep_labels() {
    let sandbox = Sandbox::new();
    sandbox.write("tables", "f1 = 80\nf2 = 01\nf3 = 96\n");
    assert_eq!(sandbox.json("equiv tables --relation npn")[0]["classes"], json!([[0, 1], [2]]));
    assert_eq!(
        sandbox.json("equiv --hex 80 --hex 01 --relation npn")[0]["classes"],
        json!([[0, 1]])
    );
    sandbox.write("named", "y0 = 80\ny1 = x0*x1 + x0*x1\n");
    let results = sandbox.json("simplify named");
    assert_eq!(field(&results, "label"), json!(["y0", "y1"]));
    assert_eq!(field(&results, "size"), json!([5, 1]));
    assert!(sandbox.run("simplify named --to pla").contains(".ob y0 y1"));
    assert_eq!(sandbox.json(&format!("prove -e 'F = '{CONCATENATION}"))[0]["label"], "F");
}

#[test]
fn a_table_equals_its_formula_however_that_counts() {
    let sandbox = Sandbox::new();
    sandbox.run("equiv --relation exact --hex 78 -e x1x2+x3");
    sandbox.ending(1, "equiv --relation exact --hex 78 -e x1+x2x3");
}

#[test]
fn seed_files_take_every_form() {
    let sandbox = Sandbox::new();
    sandbox.write("formula", "x1x2 + x3");
    sandbox.write("hex", "78");
    sandbox.write("wrapped", "7\n8");
    let apply = format!("apply -e {CONCATENATION} --seed-file");
    let expected = sandbox.run(&format!("{apply} hex"));
    assert_eq!(sandbox.run(&format!("{apply} formula")), expected);
    assert_eq!(sandbox.run(&format!("{apply} wrapped --vars 3")), expected);
    assert!(sandbox.ending(0, &format!("{apply} wrapped")).err.contains("add --vars 3"));
    sandbox.run("evolve --seed-file wrapped --vars 3 --seeds 1 --groups 1 --runs 1 --evals 600");
    sandbox.run("build --vars 5 --seed-file wrapped --seed-vars 3");
    assert!(
        sandbox.ending(2, "build --vars 5 --seed-file wrapped").err.contains("add --seed-vars 3")
    );
}

#[test]
fn tables_beside_trees_in_a_folder_are_passed_over() {
    let sandbox = Sandbox::new();
    sandbox.write("corpus/seeds.txt", "e8\n");
    assert_eq!(sandbox.json("simplify").len(), 1);
    sandbox.write("corpus/trees.txt", "f0 XOR v0\nf1\n");
    assert_eq!(field(&sandbox.json("simplify"), "size"), json!([3, 1]));
}

#[test]
fn an_sbox_has_figures_of_its_own() {
    let sandbox = Sandbox::new();
    sandbox.write("present", "C 5 6 B 9 0 A D 3 E F 8 4 7 1 2");
    let coordinates = sandbox.json("inspect present");
    assert_eq!(field(&coordinates, "degree"), json!([2, 3, 3, 3]));
    let expected = json!({
        "inputs": 4, "outputs": 4, "bijective": true, "nonlinearity": 4, "degree": 3,
        "differential_uniformity": 4,
    });
    for (name, value) in expected.as_object().unwrap() {
        assert_eq!(coordinates[0]["sbox"][name], *value);
    }
}

#[test]
fn the_user_picks_a_part_of_each_line_or_a_column() {
    let sandbox = Sandbox::new();
    sandbox.write("log", "start\nrun 1 best 6ac0 nl 6\npause\nrun 2 best 0110 nl 2\n");
    let picked = sandbox.json(r"inspect log --match 'best (\w+)'");
    assert_eq!(field(&picked, "hex"), json!(["6ac0", "0110"]));
    assert_eq!(field(&picked, "source"), json!(["log:2", "log:4"]));
    sandbox.refuses("inspect log", "use --match or --column");
    sandbox.refuses("inspect log --match '('", "no regular expression");
    sandbox.refuses("inspect --hex e8 --column 1", "none is named");
    sandbox.write("table", "id,anf,tt\n1,\"AND(x0, x1)\",e8\n2,x0,96\n");
    assert_eq!(field(&sandbox.json("inspect table --column tt"), "hex"), json!(["e8", "96"]));
    assert_eq!(field(&sandbox.json("inspect table --column ANF"), "hex")[0], "8");
    sandbox.refuses("inspect table --column nl", "this header has `id`, `anf`, `tt`");
    sandbox.run(&format!("apply -e {CONCATENATION} --seed-file table --column tt"));
}

#[test]
fn what_was_read_is_said_and_a_form_is_obeyed_or_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("pairs", "0 -> 3\n1 -> 0\n2 -> 1\n3 -> 2\n");
    let said = sandbox.ending(0, "inspect pairs").err;
    assert_eq!(said, "note: pairs: read 1 S-box of 2 to 2 bits, from pairs\n");
    assert_eq!(sandbox.ending(0, "inspect pairs --as sbox").err, "");
    assert_eq!(sandbox.json("inspect --hex 3012 --as sbox")[0]["sbox"]["bijective"], true);
    sandbox.refuses("inspect --hex 3012 --as rows", "--as rows fits nothing");
    sandbox.write("json", r#"{"hex": "e8", "vars": 3}"#);
    sandbox.refuses("inspect json --as sbox", "--as sbox fits nothing");
    sandbox.refuses("inspect json --vars 4", "has 3 variables, not 4");
}

#[test]
fn dont_cares_are_used_and_never_cover_a_zero() {
    let sandbox = Sandbox::new();
    sandbox.write("terms", "minterms = [0, 1, 2]\ndontcares = [3, 7]\n");
    assert_eq!(sandbox.json("simplify terms")[0]["expr"], "NOT(x2)");
    sandbox.write("pla", ".i 2\n.o 1\n.type fdr\n00 1\n01 0\n10 0\n-1 -\n");
    assert!(sandbox.run("simplify pla --to pla").contains("\n00 1\n"));
}

#[test]
fn gpcons_reads_the_circuits_that_it_writes() {
    let sandbox = Sandbox::with_copy_of("corpus/paper", "paper");
    sandbox.write("odd", "IF(f0(v0), wire, a) XNOR f1\n");
    for trees in ["paper/examples.txt", "odd"] {
        let read_back = ["pla", "blif", "verilog"].map(|format| {
            sandbox.write("circuit", sandbox.run(&format!("simplify {trees} --to {format}")));
            field(&sandbox.json("inspect circuit"), "hex")
        });
        assert!(read_back.iter().all(|tables| *tables == read_back[0]), "{read_back:?}");
    }
}
