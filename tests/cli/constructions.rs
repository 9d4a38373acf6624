use serde_json::json;

use crate::support::{CONCATENATION, Printed, Sandbox, field};

#[test]
fn a_witness_of_prove_fails_under_apply() {
    let sandbox = Sandbox::new();
    let proof = &sandbox.json_ending(1, &format!("prove -e {CONCATENATION} --extra-vars 4"))[0];
    assert_eq!(proof["verdict"], "refuted");
    let seeds: Vec<_> = proof["witness"]["seeds"]
        .as_array()
        .unwrap()
        .iter()
        .map(|seed| seed.as_str().unwrap())
        .collect();
    sandbox.write("seeds", seeds.join("\n"));
    let built =
        &sandbox.json(&format!("apply -e {CONCATENATION} --extra-vars 4 --seed-file seeds"))[0];
    assert_eq!(
        (
            &proof["witness"]["seed_vars"],
            &built["vars"],
            &built["nonlinearity"],
            &proof["witness"]["bound"]
        ),
        (&json!(5), &json!(9), &json!(224), &json!(240))
    );
}

#[test]
fn an_experiments_tree_is_judged_over_the_experiments_variables() {
    let sandbox = Sandbox::new();
    sandbox.run("evolve --extra-vars 3 --depth 1 --runs 2 --evals 500");
    assert_eq!(field(&sandbox.json_ending(1, "prove"), "extra_vars"), json!([3, 3]));
}

#[test]
fn a_circuits_dead_input_counts_as_an_additional_variable() {
    let sandbox = Sandbox::new();
    sandbox.write("dead.pla", sandbox.run("simplify -e 'f0 + v0*v1 + v2 + v2' --to pla"));
    let proof = &sandbox.json_ending(1, "prove dead.pla")[0];
    assert_eq!((&proof["verdict"], &proof["extra_vars"]), (&json!("refuted"), &json!(3)));
}

#[test]
fn a_users_catalogue_names_a_construction() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "mine.toml",
        "[[construction]]\nname = 'gate'\nformula = 'f0 AND v0'\ncitation = 'unpublished'",
    );
    assert_eq!(
        sandbox.json_ending(1, "prove -e 'f1 OR v3' --catalogue mine.toml")[0]["known_as"],
        "gate"
    );
}

#[test]
fn the_census_prints_its_counts() {
    let census = &Sandbox::new().json("census --seeds 2 --extra-vars 2")[0];
    assert_eq!(
        (&census["general"], &census["classes"]),
        (&json!(64), &json!({"exact": 64, "output": 32, "perm": 10, "npn": 3, "affine": 2}))
    );
}

#[test]
fn each_stage_of_apply_is_a_seed_file_for_the_next() {
    let sandbox = Sandbox::new();
    sandbox.write("five", sandbox.run("build --vars 5"));
    sandbox.run(&format!("apply -e {CONCATENATION} --seed-file five --out stage"));
    let in_stages =
        sandbox.json(&format!("apply -e {CONCATENATION} --seed-file stage/applied-7.txt"));
    assert_eq!(
        in_stages,
        sandbox.json(&format!("apply -e {CONCATENATION} --seed-file five --times 2"))
    );
    assert_eq!((&in_stages[0]["vars"], &in_stages[0]["nonlinearity"]), (&json!(9), &json!(240)));
    let runs = sandbox.json("evolve --seed-file stage/applied-7.txt --runs 1 --evals 20000");
    assert_eq!(runs[0]["nonlinearity"], 240);
    sandbox.refuses(
        "apply -e 'f0 XOR (v0 OR v1)' --seed-file five --out stage",
        "holds other functions",
    );
    sandbox.refuses(
        &format!("apply -e {CONCATENATION} --seed-file five --times 10"),
        "stage 10 would build 1 function(s) of 25 variables",
    );
}

#[test]
fn apply_takes_every_encoding() {
    let sandbox = Sandbox::new();
    sandbox.write("seeds", "62a4ce5d\n5268ef4c");
    let built = |tree| {
        field(&sandbox.json(&format!("apply -e '{tree}' --seed-file seeds")), "nonlinearity")
    };
    assert_eq!(built("f0 + g0 + (f0 + f1)*(g0 + g1)"), json!([240]));
    assert_eq!(built("IF(v0, f0(v2), f1(v2) XOR v1)"), json!([56]));
    assert_eq!(built("IF([y=0], f(x), x.y)"), json!([492, 492]));
}

#[test]
fn too_few_seeds_go_in_turn_to_those_that_the_tree_names() {
    let sandbox = Sandbox::new();
    sandbox.write("seeds", "62a4ce5d\n5268ef4c");
    let Printed { out: from_one, err: note } =
        sandbox.ending(0, "apply -e 'IF(v0, f1, f3 XOR v1)' --seed-file seeds");
    assert_eq!(from_one, sandbox.run(&format!("apply -e {CONCATENATION} --seed-file seeds")));
    assert!(note.contains("f1 is its seed 1, f3 is its seed 2"), "{note}");
    sandbox.refuses("apply -e 'IF(v0, F0, F1)' --seed-file seeds", "names no seed");
    assert!(
        sandbox
            .ending(1, "prove -e 'IF(v0, fo, f1 XOR v1)'")
            .err
            .contains("additional variables: fo, v0, v1")
    );
}

#[test]
fn build_says_when_better_is_known() {
    let sandbox = Sandbox::new();
    assert!(
        sandbox
            .run("build --vars 13 --immunity optimal")
            .contains("4032 (the best published is 4036)")
    );
    let built = &sandbox.json("build --vars 12")[0];
    let measured = &sandbox.json(&format!("inspect --hex {}", built["hex"]))[0];
    assert_eq!(
        [
            &built["nonlinearity"],
            &built["best_known"],
            &measured["nonlinearity"],
            &measured["weight"]
        ],
        [2010, 2010, 2010, 2048]
    );
}
