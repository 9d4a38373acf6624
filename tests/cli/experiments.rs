use serde_json::json;

use crate::support::{Sandbox, contents, field, project, text};

#[test]
fn the_three_main_commands_work_in_an_empty_folder_and_beside_other_files() {
    let sandbox = Sandbox::new();
    assert!(sandbox.run("evolve --runs 3 --evals 5000").contains("3 of 3 runs reached the target"));
    sandbox.run("search --vars 14 --runs 2 --evals 1000");
    sandbox.write("corpus/README.md", "# Notes\nIF(");
    sandbox.write("corpus/study.toml", "[[evolve]]");
    sandbox.write("corpus/notes.txt", "These are runs 1 and 2.");
    sandbox.write("corpus/seeds.txt", "62a4ce5d\n5268ef4c");
    let before = sandbox.contents("corpus");
    assert_eq!(sandbox.json("simplify corpus/").len(), 5);
    assert_eq!(sandbox.json("equiv --report").len(), 1);
    assert!(sandbox.read("reports/report.md").contains("search n=14"));
    assert_eq!(sandbox.contents("corpus"), before);
}

#[test]
fn the_committed_corpus_is_what_evolve_computes() {
    for (name, seeds, fitness) in
        [("2-5-12-B", 2, gpcons::Fitness::B), ("4-5-12-C", 4, gpcons::Fitness::C)]
    {
        let stored = gpcons::Results::read(project(&format!("corpus/paper/{name}.jsonl"))).unwrap();
        let mut options = gpcons::EvolveOptions::default();
        (options.seeds, options.fitness) = (Some(seeds), fitness);
        assert_eq!(stored.experiment, gpcons::Experiment::evolve(&options).unwrap());
        assert_eq!(stored.experiment.run(29).unwrap(), stored.runs[29]);

        let tested = Sandbox::new().json(&format!(
            "test '{}' --min-vars 7 --max-vars 7",
            project(&format!("corpus/paper/{name}.jsonl")).display()
        ));
        assert_eq!(
            (field(&tested, "nonlinearity"), field(&tested, "balanced")),
            (json!(vec![56; 30]), json!(vec![true; 30]))
        );
    }
}

#[test]
fn files_of_format_version_1_open_whole_and_resume_to_the_same_bytes() {
    let sandbox = Sandbox::with_copy_of("tests/data/format-1", "corpus");
    assert_eq!(sandbox.json("simplify").len(), 10);
    for (name, content) in sandbox.contents("corpus") {
        sandbox.write(
            &format!("corpus/{name}"),
            content.split_inclusive('\n').take(2).collect::<String>(),
        );
    }
    for command in [
        "evolve",
        "evolve --encoding block",
        "evolve --encoding two-sided --penalty live",
        "evolve --encoding inner --variation semantic --seeds 1",
        "search --vars 6",
    ] {
        assert!(
            sandbox
                .ending(0, &format!("{command} --runs 2 --evals 2000"))
                .err
                .contains("Found 1 run already on disk")
        );
    }
    assert_eq!(sandbox.contents("corpus"), contents(&project("tests/data/format-1")));
}

#[test]
fn files_of_format_version_2_open_whole_and_resume_to_the_same_bytes() {
    let sandbox = Sandbox::with_copy_of("tests/data/format-2", "corpus");
    assert_eq!(sandbox.json("simplify").len(), 4);
    for (name, content) in sandbox.contents("corpus") {
        assert!(content.contains("\"version\":2"));
        let half: String = content.split_inclusive('\n').take(2).collect();
        sandbox.write(&format!("corpus/{name}"), half);
    }
    for flags in ["--stop-at-optimum", "--raw-seeds --last-best"] {
        let notes = sandbox.ending(0, &format!("evolve {flags} --runs 2 --evals 2000")).err;
        assert!(notes.contains("Found 1 run already on disk"));
    }
    assert_eq!(sandbox.contents("corpus"), contents(&project("tests/data/format-2")));
}

#[test]
fn stopping_at_the_optimum_changes_nothing_but_the_count_of_evaluations() {
    let sandbox = Sandbox::new();
    for (settings, at_optimum) in [
        ("", json!(true)),
        ("--seed-vars 4 --fitness C --penalty live", json!(true)),
        ("--variation semantic --fitness A --objective 1", json!(true)),
        ("--encoding block --terminal 'f(x)' --terminal x.y --terminal '[y=0]'", json!(true)),
        ("--encoding two-sided --g-seeds 1", json!(true)),
        ("--depth 1", json!(false)),
        ("--seeds 3", json!(null)),
    ] {
        let command = format!("evolve {settings} --runs 2 --evals 20000");
        let stopped = sandbox.json(&format!("{command} --stop-at-optimum"));
        for (mut stopped, mut whole) in stopped.into_iter().zip(sandbox.json(&command)) {
            let flag = stopped.as_object_mut().unwrap().shift_remove("at_optimum");
            assert_eq!(flag.unwrap_or_default(), at_optimum, "{settings}");
            if at_optimum == true {
                let last_improvement = whole["history"].as_array().unwrap().last().unwrap();
                whole["evaluations"] = last_improvement[0].clone();
            }
            assert_eq!(stopped, whole, "{settings}");
        }
    }
}

#[test]
fn the_last_best_tree_is_another_with_the_same_fitness() {
    let sandbox = Sandbox::new();
    let [first, last] = ["", "--last-best"]
        .map(|flag| sandbox.json(&format!("evolve --runs 3 --evals 10000 {flag}")));
    assert_eq!(field(&first, "history"), field(&last, "history"));
    assert_ne!(field(&first, "expr"), field(&last, "expr"));
}

#[test]
fn threads_and_vector_levels_give_the_same_bytes() {
    let sandbox = Sandbox::new();
    let levels = text(&sandbox.shell("GPCONS_SIMD=? gpcons census").stderr);
    let levels: Vec<_> = levels.trim().rsplit("only ").next().unwrap().split(", ").collect();
    assert!(levels.contains(&"portable"));
    for (index, level) in levels.iter().chain(&levels[..1]).enumerate() {
        for command in ["evolve --seeds 4 --extra-vars 3", "search --vars 11", "search --vars 16"] {
            let line = format!(
                "GPCONS_SIMD={level} gpcons {command} --runs 4 --evals 2000 --threads {} \
                 --out {index} --json",
                index + 1
            );
            assert!(sandbox.shell(&line).status.success());
        }
        assert_eq!(sandbox.contents(&index.to_string()), sandbox.contents("0"), "{level}");
    }
}

#[test]
fn other_settings_go_to_other_files_and_never_replace_one() {
    let sandbox = Sandbox::new();
    for settings in [
        "",
        "--rng-seed 1",
        "--penalty live",
        "--objective 1",
        "--groups 2",
        "--depth 4",
        "--extra-vars 1",
    ] {
        sandbox.run(&format!("evolve --runs 1 --evals 600 {settings}"));
    }
    assert_eq!(sandbox.contents("corpus").len(), 7);
    let (name, other) = (
        "corpus/2-5-12-B_runs=1_evals=600.jsonl",
        sandbox.read("corpus/2-5-12-B_runs=1_evals=600_rng-seed=1.jsonl"),
    );
    sandbox.write(name, &other);
    sandbox.refuses("evolve --runs 1 --evals 600", "other settings");
    assert_eq!(sandbox.read(name), other);
}

#[test]
fn a_run_stops_early_only_when_asked() {
    let sandbox = Sandbox::new();
    for command in ["evolve", "search --vars 7", "evolve --variation semantic"] {
        assert_eq!(
            field(&sandbox.json(&format!("{command} --runs 2 --evals 30000")), "evaluations"),
            json!([30000, 30000])
        );
        let stopped = sandbox.json(&format!("{command} --runs 2 --evals 30000 --stop-at-target"));
        assert!(
            stopped.iter().all(
                |run| run["evaluations"].as_u64().unwrap() < 30000 && run["nonlinearity"] == 56
            )
        );
    }
}

#[test]
fn direct_search_reaches_the_papers_value_at_nine_variables() {
    assert_eq!(
        field(&Sandbox::new().json("search --vars 9 --runs 10 --stop-at-target"), "nonlinearity"),
        json!(vec![240; 10])
    );
}

#[test]
fn impossible_settings_are_refused_before_anything_is_written() {
    let sandbox = Sandbox::new();
    sandbox.write("unbalanced", "62a4ce5d\n62a4ce5f");
    sandbox.write("mixed", "62a4ce5d\n1e");
    sandbox.write("good", "62a4ce5d");
    for (settings, cause) in [
        ("--seed-kind bent", "bent functions exist only for an even number"),
        ("--seed-file unbalanced", "unbalanced:2: this seed is not balanced"),
        ("--seed-file mixed", "mixed:2: this seed has 3 variables"),
        ("--seed-file good --seed-vars 6", "the seed file's functions have 5"),
        ("--seed-file good --seed-kind bent", "good:1: this seed is not bent"),
        ("--seed-file absent", "cannot read absent"),
        ("--runs 0", "--runs must be from 1"),
        ("--seeds 5", "--seeds must be from 1 to 4"),
        ("--extra-vars 0", "--extra-vars must be from 1 to 4"),
        ("--evals 10", "does not cover the first population"),
        ("--population 2", "--population must be from 3"),
        ("--depth 11", "--depth must be from 1 to 10"),
        ("--threads 0", "--threads must be from 1"),
        ("--last-best --stop-at-optimum", "--last-best needs the whole of each run"),
        ("--raw-seeds --seed-file good", "--raw-seeds is about the seeds that gpcons finds"),
        ("--g-vars 4", "need --encoding two-sided"),
        ("--encoding block --terminal 'f(x) AND x.y'", "is not one function of x and y"),
    ] {
        sandbox.refuses(&format!("evolve {settings}"), cause);
    }
    sandbox.refuses("simplify", "there is no file or folder corpus; `gpcons evolve` makes it");
}

#[test]
fn overfitting_and_idle_names_are_said_plainly() {
    let sandbox = Sandbox::new();
    let summary =
        |settings| sandbox.run(&format!("evolve --seeds 4 --runs 8 --evals 20000 {settings}"));
    assert!(
        summary("--seed-vars 3 --groups 1")
            .contains("8 runs overfitted: good on the training seeds, but not general")
    );
    assert!(
        summary("").contains("In 8 runs, the formula names a seed or variable that has no effect")
            && !summary("").contains("overfitted")
    );
}

#[test]
fn the_wider_encodings_rediscover_their_constructions() {
    let sandbox = Sandbox::new();
    sandbox.run("evolve --encoding two-sided --penalty live --runs 3 --evals 100000 --out two");
    assert_eq!(field(&sandbox.json("prove two"), "known_as"), json!(vec!["indirect sum"; 3]));
    sandbox.run("evolve --encoding block --runs 3 --stop-at-target --out block");
    assert_eq!(
        field(&sandbox.json("prove block"), "known_as"),
        json!(vec!["Dobbertin's construction"; 3])
    );
    assert_eq!(
        field(&sandbox.json("test block --min-vars 12 --max-vars 14"), "nonlinearity"),
        json!([2010, 8120, 2010, 8120, 2010, 8120])
    );
}

#[test]
fn a_fresh_experiment_is_summed_up_as_a_stored_one_is() {
    let sandbox = Sandbox::new();
    for encoding in ["external", "two-sided", "inner", "block"] {
        let command =
            format!("evolve --encoding {encoding} --variation semantic --runs 1 --evals 600");
        assert_eq!(sandbox.run(&command), sandbox.run(&command), "{encoding}");
    }
}
