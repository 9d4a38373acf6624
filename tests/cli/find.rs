//! `find`, as its users use it.

use serde_json::json;

use crate::support::{Sandbox, contents, field, project, text};

const SURVEY: &str = "find --vars 9 --nonlinearity 244 --runs 2 --steps 60000";

#[test]
fn the_printed_group_can_be_searched_again_and_the_output_is_a_seed_file() {
    let sandbox = Sandbox::new();
    let found = &sandbox.json("find --vars 8 --nonlinearity 116 --balanced --degree 7")[0];
    assert_eq!([&found["found"], &found["balanced"]], [true, true]);
    let specs = found["group"].as_array().unwrap().iter();
    let group: String = specs.map(|spec| format!(" --group {spec}")).collect();
    let again = format!("find --vars 8 --nonlinearity 116 --balanced{group}");
    assert_eq!(sandbox.json(&again)[0]["orbits"], found["orbits"]);
    sandbox.write("seed", sandbox.run(&again));
    assert_eq!(sandbox.json("inspect seed")[0]["nonlinearity"], 116);
}

#[test]
fn threads_and_vector_levels_give_the_same_bytes() {
    let sandbox = Sandbox::new();
    for (out, level, threads) in [("a", "", 1), ("b", "portable", 2), ("c", "", 5)] {
        for command in [SURVEY, "find --vars 8 --nonlinearity 116 --resiliency 1 --runs 3"] {
            sandbox.shell(&format!(
                "GPCONS_SIMD={level} gpcons {command} --threads {threads} --out {out}"
            ));
        }
        assert_eq!(sandbox.contents(out).len(), 2);
        assert_eq!(sandbox.contents(out), sandbox.contents("a"));
    }
}

#[test]
fn a_stored_half_resumes_to_the_same_bytes_and_the_status_says_not_found() {
    let sandbox = Sandbox::new();
    let sample = contents(&project("tests/data/format-1-find"));
    for (name, content) in &sample {
        sandbox.write(
            &format!("corpus/{name}"),
            content.split_inclusive('\n').take(2).collect::<String>(),
        );
    }
    assert!(sandbox.ending(1, SURVEY).err.contains("Found 1 run already on disk"));
    assert_eq!(sandbox.contents("corpus"), sample);
}

#[test]
fn its_files_never_break_the_main_commands() {
    let sandbox = Sandbox::with_copy_of("tests/data/format-1-find", "corpus");
    for _ in 0..2 {
        sandbox.run("simplify corpus/");
        sandbox.run("equiv --report");
        assert!(sandbox.read("reports/report.md").contains("0 of 2 runs found"));
        sandbox.run("evolve --runs 1 --evals 600");
    }
    assert_eq!(field(&sandbox.json("inspect corpus")[1..], "vars"), json!([9, 9]));
}

#[test]
fn a_study_of_finds_is_the_same_in_shards() {
    let sandbox = Sandbox::new();
    let study = "runs = 2\nsteps = 20000\n[[find]]\nvars = [7, 8]\nnonlinearity = 116\n\
        immunity = ['optimal', 2]\n[[find]]\nvars = 9\nnonlinearity = 241\ngroup = 'dihedral'";
    sandbox.write("grid.toml", study);
    let local = sandbox.ending(0, "study grid.toml --out local --report-dir local/report");
    assert!(local.err.contains("skipped 2 combinations: by Mykkeltveit"), "{}", local.err);
    insta::assert_snapshot!(sandbox.read("local/report/report.md"));
    sandbox.run("study grid.toml --shard 2/2");
    sandbox.run("study grid.toml --shard 1/2");
    sandbox.run("study grid.toml --merge --report-dir studies/grid/report");
    assert_eq!(sandbox.contents("studies/grid"), sandbox.contents("local"));
}

#[test]
#[cfg(unix)]
fn the_committed_records_come_from_the_commands_of_the_docs() {
    let sandbox = Sandbox::new();
    let page = std::fs::read_to_string(project("docs/records.md")).unwrap();
    for command in
        page.lines().filter(|line| line.contains(" corpus/records") && !line.contains("]("))
    {
        let output = sandbox.shell(command);
        assert!(output.status.success(), "{command}: {}", text(&output.stderr));
    }
    assert!(sandbox.contents("corpus/records") == contents(&project("corpus/records")));
}
