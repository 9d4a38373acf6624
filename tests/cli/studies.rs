use crate::support::{Sandbox, text};

const STUDY: &str = "runs = 3\nevals = 2000\n[[evolve]]\nseed_vars = [4, 5]\nseed-kind = ['balanced', 'bent']\n[[search]]\nvars = 6\n";

fn with_study() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("grid.toml", STUDY);
    sandbox
}

#[test]
fn a_dry_run_lists_the_work_and_names_what_is_impossible() {
    let sandbox = with_study();
    let (listing, notes) = sandbox.ending(0, "study grid.toml --dry-run");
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
    sandbox.write("own.toml", "[[evolve]]\nencoding = 'block'\nruns = 2\nevals = 5000\nterminals = ['f(x)', 'x.rot(y,1)', '[wt(y)=0]', 'parity(x+y)']");
    sandbox.run("study own.toml --out corpus");
    assert!(sandbox.run("simplify").contains("dot(x,rot(y,1))"));
    assert_eq!(sandbox.json("test --min-vars 12 --max-vars 12")[0]["nonlinearity"], 2010);
    assert_eq!(sandbox.json_ending(1, "prove")[0]["verdict"], "unknown");
}

/// What Slurm itself does with these jobs is tested by .ci/slurm-test.
#[test]
#[cfg(unix)]
fn slurm_gets_only_the_unfinished_shards_and_the_users_options() {
    let sandbox = with_study();
    sandbox.write("bin/sbatch", "#!/bin/sh\necho \"$@\" >> calls\nwc -l < calls");
    sandbox.write("bin/squeue", "#!/bin/sh\necho '1 4'; echo '99 3'");
    let submit = |options: &str| {
        text(
            &sandbox
                .shell(&format!("chmod +x bin/*; gpcons study grid.toml --slurm {options}"))
                .stdout,
        )
    };
    assert!(
        submit("--shards 4 --partition 'a b' --time 5 --account me")
            .contains("job array 1 for shards 1-4, and job 2")
    );
    assert!(sandbox.shell("SLURM_ARRAY_TASK_ID=2 sh studies/grid/slurm/array.sh").status.success());
    assert!(submit("").contains("job array 3 for shards 1,3, and job 4 to merge them. Still queued or running from before: 1 shard."));
    let calls = sandbox.read("calls");
    assert!(
        calls.contains("--array=1-4 --partition=a b --time=5 --account=me")
            && calls.contains("--dependency=afterany:1:3"),
        "{calls}"
    );
}
