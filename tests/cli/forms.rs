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
    assert_eq!(coordinates[0]["sbox"], expected);
}
