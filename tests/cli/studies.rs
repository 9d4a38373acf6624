use crate::support::{Printed, Sandbox};

const STUDY: &str = "runs = 3\nevals = 2000\n[[evolve]]\nseed_vars = [4, 5]\nseed-kind = \
    ['balanced', 'bent']\n[[search]]\nvars = 6\n";

pub fn with_study() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("grid.toml", STUDY);
    sandbox
}

#[test]
fn a_dry_run_lists_the_work_and_names_what_is_impossible() {
    let sandbox = with_study();
    let Printed { out: listing, err: notes } = sandbox.ending(0, "study grid.toml --dry-run");
    assert!(
        listing.ends_with("4 experiments: 12 runs and 24000 evaluations to do.\n"),
        "{listing}"
    );
    assert!(
        notes.contains("skipped seed_kind = \"bent\", seed_vars = 5: bent functions exist only"),
        "{notes}"
    );
    assert_eq!(sandbox.contents("").len(), 1);
}

#[test]
fn merged_shards_give_the_bytes_of_a_local_study() {
    let sandbox = with_study();
    sandbox.run("study grid.toml --out local --report-dir local/report");
    insta::assert_snapshot!(sandbox.read("local/report/report.md"));
    sandbox.run("study grid.toml --shard 3/5");
    sandbox.run("study grid.toml --shard 1/5");
    sandbox.refuses("study grid.toml --merge", "7 runs missing, from shard 2/5, 4/5, 5/5");
    for shard in ["2/5", "5/5", "4/5", "1/5"] {
        sandbox.run(&format!("study grid.toml --shard {shard}"));
    }
    sandbox.run("study grid.toml --merge --report-dir studies/grid/report");
    assert_eq!(sandbox.contents("studies/grid"), sandbox.contents("local"));
    sandbox.refuses("study grid.toml --shard 0/5", "I from 1 to N");
}

#[test]
fn users_own_terminals_work_through_every_command() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "own.toml",
        "[[evolve]]\nencoding = 'block'\nruns = 2\nevals = 5000\nterminals = ['f(x)', \
         'x.rot(y,1)', '[wt(y)=0]', 'parity(x+y)']",
    );
    sandbox.run("study own.toml --out corpus");
    assert!(sandbox.run("simplify").contains("dot(x,rot(y,1))"));
    assert_eq!(sandbox.json("test --min-vars 12 --max-vars 12")[0]["nonlinearity"], 2010);
    assert_eq!(sandbox.json_ending(1, "prove")[0]["verdict"], "unknown");
}

#[test]
fn a_study_over_draws_counts_draws_and_each_is_one_evolve_command() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "draws.toml",
        "draws = 4\nruns = 3\nstop_at_optimum = true\n[evolve]\nseed_vars = 4",
    );
    sandbox.run("study draws.toml --out corpus --report-dir report");
    insta::assert_snapshot!(sandbox.read("report/tables/draws.csv"));
    assert!(sandbox.read("report/report.md").contains("(plots/draws.svg)"));
    let again = sandbox.ending(0, "evolve --seed-vars 4 --runs 3 --stop-at-optimum --rng-seed 3");
    assert!(again.err.contains("Found 3 runs already on disk"));
    assert!(again.out.contains("These rates hold for this draw"));
}
