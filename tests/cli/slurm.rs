//! What gpcons asks of Slurm, seen through stand-ins for its commands. What Slurm itself does with
//! these jobs is tested by .ci/slurm-test.
#![cfg(unix)]

use crate::studies::with_study;
use crate::support::{Sandbox, text};

/// Notes its arguments, and numbers the jobs from 1.
const SBATCH: &str = "echo \"$@\" >> calls; printf %d $(wc -l < calls)";

fn with_slurm(sbatch: &str, squeue: &str) -> Sandbox {
    let sandbox = with_study();
    sandbox.write("bin/sbatch", format!("#!/bin/sh\n{sbatch}"));
    sandbox.write("bin/squeue", format!("#!/bin/sh\n{squeue}"));
    sandbox.shell("chmod +x bin/*");
    sandbox
}

/// All that the command prints.
fn submit(sandbox: &Sandbox, options: &str) -> String {
    let line = format!("SQUEUE_STATES=failed gpcons study grid.toml --slurm {options} 2>&1");
    text(&sandbox.shell(&line).stdout)
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{text}");
}

#[test]
fn slurm_gets_only_the_unfinished_shards_and_the_users_options() {
    let sandbox = with_slurm(SBATCH, "echo '1 4'; echo '99 3'");
    let first = submit(&sandbox, "--shards 4 --partition 'a b' --time 5 --account me");
    assert_has(&first, "job array 1 for shards 1-4, and job 2");
    assert!(sandbox.shell("SLURM_ARRAY_TASK_ID=2 sh studies/grid/slurm/array.sh").status.success());

    let second = submit(&sandbox, "--max-running 2");
    assert_has(&second, "job array 3 for shards 1,3, and job 4 to merge them.");
    assert_has(&second, "Still queued or running from before: 1 shard.");
    let calls = sandbox.read("calls");
    assert_has(&calls, "--array=1-4 --partition=a b --time=5 --account=me");
    assert_has(&calls, "--array=1,3%2 ");
    assert_has(&calls, "--dependency=afterany:1:3");
    sandbox.refuses("study grid.toml --slurm --max-running 0", "--max-running must be from 1");
}

#[test]
fn a_merge_that_could_not_be_submitted_is_submitted_next_time_and_only_once() {
    let sbatch = format!("case \"$*\" in *merge.sh) [ -e allowed ] || exit 1;; esac; {SBATCH}");
    let squeue = "case \"$*\" in *gpcons-merge*) echo '2 N/A';; *) echo '1 1'; echo '1 2';; esac";
    let sandbox = with_slurm(&sbatch, squeue);
    assert_has(&submit(&sandbox, "--shards 2"), "the same command will submit their merge");
    sandbox.write("allowed", "");
    assert_has(&submit(&sandbox, ""), "Submitted job 2 to merge the shards.");
    assert_has(&submit(&sandbox, ""), "Submitted nothing.");
    assert_has(&sandbox.read("calls"), "--dependency=afterany:1 ");
}

#[test]
fn jobs_are_looked_for_on_their_own_cluster() {
    let squeue = "case \"$*\" in *--clusters=far*) echo 'CLUSTER: far'; echo '1 1';; esac";
    let sandbox = with_slurm(&format!("{SBATCH}; echo ';far'"), squeue);
    submit(&sandbox, "--shards 2");
    assert_has(&submit(&sandbox, ""), "job array 3 for shards 2, and job 4");
    assert!(sandbox.read("calls").lines().skip(1).all(|call| call.contains("--clusters=far")));
}

#[test]
fn the_users_squeue_settings_hide_no_task() {
    let sandbox = with_slurm(SBATCH, "[ -n \"$SQUEUE_STATES\" ] || echo '1 1'");
    submit(&sandbox, "--shards 2");
    assert_has(&submit(&sandbox, ""), "job array 3 for shards 2, and");
}
