//! `search` and `evolve` with the user's own score.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::support::{Sandbox, contents, field, project};

const OBJECTIVE_2: &str = "'if(balanced, nonlinearity + 1 - peak_count / 2^vars, -imbalance)'";
const SELF_DUAL: &str = "search --vars 4 --runs 2 --evals 5000 --score -dual_distance --target 0";
const MIXED: &str = "evolve --seed-kind mixed-dual --seed-vars 4 --penalty live --stop-at-optimum \
    --score '1 / (1 + dual_distance)' --target 1";

#[test]
fn objective_2_as_a_score_gives_the_very_same_runs() {
    let sandbox = Sandbox::new();
    for experiment in [
        "search --vars 5",
        "search --vars 12",
        "search --vars 14",
        "evolve",
        "evolve --fitness A --target 56 --variation semantic",
        "evolve --encoding block --fitness C",
    ] {
        let command = format!("{experiment} --runs 2 --evals 3000");
        let built_in = sandbox.json(&command);
        let scored = sandbox.json(&format!("{command} --score {OBJECTIVE_2}"));
        for name in ["expr", "fitness", "history", "nonlinearity"] {
            assert_eq!(field(&built_in, name), field(&scored, name), "{experiment}");
        }
    }
}

#[test]
fn a_run_shows_what_its_score_names_and_the_summary_claims_no_nonlinearity() {
    let sandbox = Sandbox::new();
    let runs = sandbox.json(SELF_DUAL);
    let measured = sandbox.json("inspect corpus --show dual_distance,self_dual");
    for (run, function) in runs.iter().zip_eq(&measured) {
        assert_eq!(run["dual_distance"], function["dual_distance"]);
        assert_eq!(run["fitness"], -function["dual_distance"].as_f64().unwrap());
        assert_eq!(run["reached_target"], function["self_dual"] == 1);
    }
    let summary =
        sandbox.run(SELF_DUAL) + &sandbox.run("evolve --runs 2 --evals 600 --score degree");
    assert!(
        summary.contains("dual_distance 0") && !summary.contains("target (balanced"),
        "{summary}"
    );
}

#[test]
fn an_undefined_score_ranks_below_all_others() {
    let sandbox = Sandbox::new();
    let rare = "search --vars 5 --runs 1 --evals 3000 --score '-1000 / (weight = 7)'";
    assert_eq!(sandbox.json(rare)[0]["fitness"], -1000.0);
    for command in ["search --vars 5", "evolve"] {
        let never = format!("{command} --runs 2 --evals 600 --score dual_distance --report");
        for _ in 0..2 {
            assert_eq!(field(&sandbox.json(&never), "fitness"), json!([null, null]));
        }
        let report = sandbox.read("reports/report.html");
        assert!(!report.contains("NaN") && !report.contains("inf "));
    }
    sandbox.run("equiv --report");
    sandbox.run("evolve --runs 2 --evals 600 --score 'weight * 10^306' --report");
}

#[test]
fn settings_that_do_not_go_together_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.refuses("search --vars 6 --score degre", "did you mean `degree`");
    sandbox.refuses("search --vars 6 --target -0.5", "for a score, add --score");
    sandbox.refuses("search --vars 6 --score degree --target nan", "finite");
    sandbox.refuses("search --vars 6 --score degree --objective 1", "takes the place of");
    sandbox.refuses("search --vars 6 --score degree --stop-at-target", "needs a --target");
    sandbox.refuses("evolve --score degree --fitness A", "needs a --target");
    sandbox.refuses("evolve --seed-kind mixed-dual --seed-vars 4 --seeds 3", "in pairs");
    sandbox.write("seeds", "x0*x1 + x2*x3\nx0*x1 + x2*x3");
    sandbox.refuses(
        "evolve --seed-kind mixed-dual --seed-file seeds",
        "seeds:2: this seed is not anti",
    );
    sandbox.write("study.toml", "[[search]]\nvars = 6\nscore = ['degree', 'degre']");
    sandbox.refuses("study study.toml", "study.toml:3:1");
}

#[test]
fn evolution_finds_the_four_self_dual_constructions_of_mixed_seeds() {
    let sandbox = Sandbox::new();
    let runs = sandbox.json(MIXED).into_iter().filter(|run| run["at_optimum"] == true);
    sandbox.write("best", runs.map(|run| run.to_string()).join("\n"));
    let classes = &sandbox.json("equiv best --relation exact")[0]["classes"];
    assert_eq!(classes.as_array().unwrap().len(), 4);
    let choices = field(&sandbox.json("prove best"), "self_dual_from");
    let choices = choices.as_array().unwrap().iter().all_equal_value().unwrap();
    assert_eq!(*choices, json!([{"f0": 1, "f1": -1}]));
}

#[test]
fn a_half_of_format_3_resumes_to_the_same_bytes() {
    let sandbox = Sandbox::new();
    let sample = contents(&project("tests/data/format-3"));
    for (name, content) in &sample {
        let half: String = content.split_inclusive('\n').take(2).collect();
        sandbox.write(&format!("corpus/{name}"), half);
    }
    for command in [SELF_DUAL.to_owned(), format!("{MIXED} --runs 2")] {
        assert!(sandbox.ending(0, &command).err.contains("Found 1 run already on disk"));
    }
    assert_eq!(sandbox.contents("corpus"), sample);
}

#[test]
fn a_study_over_scores_compares_them_and_is_the_same_in_shards() {
    let sandbox = Sandbox::new();
    let study = "runs = 8\nevals = 1500\ntarget = 27.5\n[[search]]\nvars = 6\ndepth = [2, 5]\n\
        score = ['nonlinearity', 'nonlinearity - degree / 8']";
    sandbox.write("scores.toml", study);
    sandbox.run("study scores.toml --out local --report-dir local/report");
    insta::assert_snapshot!(sandbox.read("local/report/report.md"));
    let report: Value = serde_json::from_str(&sandbox.read("local/report/report.json")).unwrap();
    assert_eq!(report["comparisons"].as_array().unwrap().len(), 6);
    sandbox.run("study scores.toml --shard 2/2");
    sandbox.run("study scores.toml --shard 1/2");
    sandbox.run("study scores.toml --merge --report-dir studies/scores/report");
    assert_eq!(sandbox.contents("studies/scores"), sandbox.contents("local"));
}
