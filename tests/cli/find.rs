//! `find`, as its users use it.

use serde_json::json;

use crate::support::{Sandbox, contents, field, project, text};

const SURVEY: &str = "find --vars 9 --nonlinearity 244 --runs 2 --steps 60000";
const QUIET: &str = "find --vars 8 --balanced --where 'degree >= 6' --minimize absolute_indicator \
    --runs 2 --steps 40000";
const BY_FLIPS: &str =
    "find --vars 14 --nonlinearity 8090 --balanced --where 'absolute_indicator <= 96' --runs 2";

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
        let resilient = "find --vars 8 --nonlinearity 116 --resiliency 1 --runs 3";
        for command in [SURVEY, resilient, QUIET, BY_FLIPS] {
            sandbox.shell(&format!(
                "GPCONS_SIMD={level} gpcons {command} --threads {threads} --out {out}"
            ));
        }
        assert_eq!(sandbox.contents(out).len(), 4);
        assert_eq!(sandbox.contents(out), sandbox.contents("a"));
    }
}

/// A sandbox whose corpus has only the first run of each of these files.
fn with_first_runs(sample: &[(String, String)]) -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, content) in sample {
        let half: String = content.split_inclusive('\n').take(2).collect();
        sandbox.write(&format!("corpus/{name}"), half);
    }
    sandbox
}

#[test]
fn a_half_of_release_2_keeps_its_run_and_is_completed_by_the_newer_method() {
    let sample = contents(&project("tests/data/format-1-find"));
    let sandbox = with_first_runs(&sample);
    let notes = sandbox.ending(1, SURVEY).err;
    assert!(notes.contains("Found 1 run already on disk") && notes.contains("method"), "{notes}");
    let [(name, stored)] = &sample[..] else { panic!("the sample is one file") };
    let completed = sandbox.read(&format!("corpus/{name}"));
    assert!(completed.lines().take(2).eq(stored.lines().take(2)));
    assert_eq!(field(&sandbox.json_ending(1, SURVEY), "method"), json!([null, 2]));
}

#[test]
fn a_half_of_format_3_resumes_to_the_same_bytes() {
    let sample = contents(&project("tests/data/format-3-find"));
    let sandbox = with_first_runs(&sample);
    for command in [QUIET, BY_FLIPS] {
        assert!(sandbox.ending(0, command).err.contains("Found 1 run already on disk"));
    }
    assert_eq!(sandbox.contents("corpus"), sample);
}

#[test]
fn a_failure_a_default_and_a_doubt_are_explained() {
    let sandbox = Sandbox::new();
    let starved = sandbox.ending(1, "find --vars 8 --balanced --where 'terms = 3' --steps 5000");
    assert!(starved.out.contains("# It does not meet: terms = 3"), "{}", starved.out);
    assert!(starved.err.contains("nonlinearity as 0") && starved.err.contains("only filters"));
    let doubted = sandbox.ending(1, "find --vars 9 --nonlinearity 244 --steps 100");
    assert!(doubted.err.contains("preprint"), "{}", doubted.err);
    sandbox.refuses("find --vars 8 --where 'degre > 3'", "did you mean `degree`");
    sandbox
        .refuses("find --vars 8 --maximize degree --minimize weight", "--maximize or --minimize");
}

#[test]
fn a_start_is_read_from_any_file_of_functions() {
    let sandbox = Sandbox::new();
    sandbox.write("bent", "x0*x1 + x2*x3 + x4*x5 + x6*x7");
    let found = &sandbox.json("find --vars 8 --balanced --nonlinearity 112 --start bent")[0];
    assert_eq!(found["origin"], "flips from the given start");
    sandbox.refuses("find --vars 8 --start bent --group rotation", "keeps no symmetry");
}

#[test]
#[cfg(unix)]
fn ctrl_c_prints_the_best_so_far() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    let sandbox = Sandbox::new();
    let mut command = sandbox.command("find --vars 9 --maximize nonlinearity --json --threads 1");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut progress = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(progress.any(|line| line.contains("run 0: nonlinearity 24")));
    sandbox.shell(&format!("kill -INT {}", child.id()));
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    sandbox.write("best", output.stdout);
    assert!(sandbox.json("inspect best")[0]["nonlinearity"].as_u64() >= Some(240));
}

#[test]
#[cfg(unix)]
fn each_row_of_the_docs_table_has_its_function_in_the_corpus() {
    let sandbox = Sandbox::with_copy_of("corpus/found", "corpus/found");
    let page = std::fs::read_to_string(project("docs/finding.md")).unwrap();
    let (_, section) = page.split_once("## What it reaches").unwrap();
    let (section, _) = section.split_once("\n## ").unwrap();
    let shorthands = section.split("```").nth(1).unwrap().trim_start_matches("sh");
    let rows = section.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    let mut count = 0;
    for command in rows {
        let output = sandbox.shell(&format!("{shorthands}\n{command}"));
        let notes = text(&output.stderr);
        assert!(output.status.success() && notes.contains("already on disk"), "{command}: {notes}");
        count += 1;
    }
    assert_eq!(count, sandbox.contents("corpus/found").len());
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
#[ignore = "long; .ci/run has it"]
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
