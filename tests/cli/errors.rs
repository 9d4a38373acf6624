//! The library's errors, as a program meets them.

use std::error::Error as _;

use gpcons::{Error, ErrorKind, EvolveOptions, Experiment, Expr, Results, SearchOptions};

use crate::support::Sandbox;

fn refusal(change: fn(&mut EvolveOptions)) -> Error {
    let mut options = EvolveOptions::default();
    change(&mut options);
    Experiment::evolve(&options).unwrap_err()
}

#[test]
fn errors_have_a_kind() {
    assert_eq!("f0 XOR".parse::<Expr>().unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(refusal(|options| options.gp.runs = 0).kind(), ErrorKind::Setting);
    let names: Vec<String> = (0..30).map(|var| format!("x{var}")).collect();
    let wide: Expr = names.join("+").parse().unwrap();
    assert_eq!(wide.truth_table().unwrap_err().kind(), ErrorKind::Limit);

    let sandbox = Sandbox::new();
    sandbox.run("search --vars 4 --runs 1 --evals 500");
    let file = "corpus/search-4_runs=1_evals=500.jsonl";
    sandbox.write(file, sandbox.read(file).replace("\"depth\":5", "\"depth\":6"));
    let mut options = SearchOptions::new(4);
    options.gp.runs = 1;
    options.gp.evals = 500;
    let clash = Experiment::search(&options).unwrap().run_into(sandbox.path("corpus")).unwrap_err();
    assert_eq!(clash.kind(), ErrorKind::Conflict);
    assert!(clash.to_string().ends_with("choose another `folder`"), "{clash}");
}

#[test]
fn the_systems_answer_is_the_source() {
    let error = Results::read(Sandbox::new().path("none.jsonl")).unwrap_err();
    let source = error.source().unwrap().downcast_ref::<std::io::Error>().unwrap();
    assert_eq!(error.kind(), ErrorKind::Io);
    assert_eq!(source.kind(), std::io::ErrorKind::NotFound);
}

#[test]
fn the_library_names_fields_where_the_command_names_flags() {
    for error in [
        refusal(|options| options.seed_vars = Some(2)),
        refusal(|options| options.seed_kind = gpcons::SeedKind::Bent),
        refusal(|options| options.g_vars = Some(4)),
        refusal(|options| options.terminals = vec!["x.y".into()]),
        refusal(|options| options.gp.evals = 1),
        refusal(|options| options.gp.objective = 3),
        gpcons::test(&[], 6..=99, 1, 0).unwrap_err(),
    ] {
        assert!(error.to_string().contains('`') && !error.to_string().contains("--"), "{error}");
    }
    Sandbox::new().refuses("evolve --seed-vars 2", "--seed-vars must be");
}
