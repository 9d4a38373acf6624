//! Labels and hints that must be true.

use crate::support::Sandbox;

#[test]
fn a_published_value_is_called_published_with_ours_beside_it() {
    let found = Sandbox::new().run("find --vars 11 --balanced");
    assert!(found.contains("nonlinearity 992 (the best published; ours is 996)"), "{found}");
}

#[test]
fn equiv_says_how_many_seeds_each_tree_uses() {
    let listing = Sandbox::new().ending(1, "equiv -e f0+v0 -e f1+v0 -e f0*f1").out;
    for words in ["seeds used: 1 to 2 of f0 f1\n", "  1 of f0 f1  ", "  2 of f0 f1  "] {
        assert!(listing.contains(words), "{listing}");
    }
}

#[test]
fn products_split_off_under_either_relation() {
    let sandbox = Sandbox::new();
    sandbox.write("bent.txt", "7888");
    for relation in ["ea", "affine"] {
        let listing = sandbox.run(&format!("equiv bent.txt --relation {relation}"));
        assert!(listing.contains("quadratic: 2 products"), "{listing}");
    }
}

#[test]
fn hints_name_the_flag_that_was_meant() {
    let sandbox = Sandbox::new();
    sandbox.refuses("evolve --seed 3", "'--rng-seed'");
    sandbox.refuses("find --vars 5 --seed=3", "'--rng-seed'");
    sandbox.refuses("inspect 6ac0", "if it is a truth table, write --hex 6ac0");
    sandbox.refuses("find --vars 8 --degree 7", "the default, so ask for less with --nonlinearity");
}

#[test]
fn search_writes_the_report_that_equiv_would() {
    let sandbox = Sandbox::new();
    sandbox.run("search --vars 5 --runs 2 --evals 600 --report --report-dir own");
    sandbox.run("equiv --report");
    assert_eq!(sandbox.contents("own"), sandbox.contents("reports"));
}
