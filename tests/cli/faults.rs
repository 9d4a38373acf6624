//! Whatever happens, no finished run is lost, and the message names the cause.
#![cfg(unix)]

use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::process::{Child, Stdio};
use std::time::Duration;

use crate::support::{Printed, Sandbox, text};

const EVOLVE: &str = "evolve --runs 40 --evals 20000 --threads 3 --json";
const FILE: &str = "corpus/2-5-12-B_runs=40_evals=20000.jsonl";

fn whole() -> &'static str {
    static WHOLE: std::sync::LazyLock<String> = std::sync::LazyLock::new(|| {
        let sandbox = Sandbox::new();
        sandbox.run(&EVOLVE.replace("--threads 3", "--threads 1"));
        sandbox.read(FILE)
    });
    &WHOLE
}

fn lines(sandbox: &Sandbox, file: &str) -> Vec<String> {
    let content = std::fs::read_to_string(sandbox.path(file)).unwrap_or_default();
    content.split_inclusive('\n').filter(|line| line.ends_with('\n')).map(str::to_owned).collect()
}

/// Starts the command, and returns once its file has this many lines.
fn started(sandbox: &Sandbox, command: &str, file: &str, count: usize) -> Child {
    let mut child =
        sandbox.command(command).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    while lines(sandbox, file).len() < count && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_micros(300));
    }
    child
}

#[test]
fn a_killed_run_resumes_to_the_same_bytes() {
    let sandbox = Sandbox::new();
    for count in [0, 1, 2, 9, 10, 23, 39, 41] {
        let before = lines(&sandbox, FILE);
        let mut child = started(&sandbox, EVOLVE, FILE, count);
        child.kill().unwrap();
        child.wait().unwrap();
        let after = lines(&sandbox, FILE);
        assert!(before.iter().all(|line| after.contains(line)));
    }
    sandbox.run(EVOLVE);
    assert_eq!(sandbox.contents("corpus").len(), 1);
    assert_eq!(sandbox.read(FILE), whole());
}

#[test]
fn a_second_process_is_refused_and_ctrl_c_says_what_to_do() {
    let (sandbox, long, file) = (
        Sandbox::new(),
        "evolve --runs 100000 --evals 20000 --threads 1",
        "corpus/2-5-12-B_runs=100000_evals=20000.jsonl",
    );
    let child = started(&sandbox, long, file, 3);
    let second = sandbox.command(long).output().unwrap();
    sandbox.shell(&format!("kill -INT {}", child.id()));
    let first = child.wait_with_output().unwrap();
    assert!(
        text(&second.stderr).contains("another gpcons is writing")
            && second.status.code() == Some(2)
    );
    assert!(
        text(&first.stderr).contains("the same command will carry on")
            && first.status.code() == Some(130)
    );
    assert_eq!(
        lines(&sandbox, file)[1..3],
        whole().split_inclusive('\n').skip(1).take(2).collect::<Vec<_>>()
    );
}

#[test]
fn a_full_disk_loses_no_run() {
    let sandbox = Sandbox::new();
    // With the signal ignored, a write past the limit fails as it does on a full disk.
    let full = sandbox.shell(&format!("trap '' XFSZ; ulimit -f 8; gpcons {EVOLVE}"));
    assert!(
        text(&full.stderr).contains("File too large")
            && text(&full.stderr).contains("the same command will carry on")
    );
    assert!(sandbox.read(FILE).ends_with('\n') && lines(&sandbox, FILE).len() > 2);
    sandbox.run(EVOLVE);
    assert_eq!(sandbox.read(FILE), whole());

    sandbox.run("equiv -e f0 --report");
    let report = sandbox.contents("reports");
    assert_eq!(
        sandbox.shell("trap '' XFSZ; ulimit -f 8; gpcons equiv --report").status.code(),
        Some(2)
    );
    assert_eq!(sandbox.contents("reports"), report);
}

#[test]
fn a_file_cut_anywhere_is_named_and_then_completed() {
    let sandbox = Sandbox::new();
    let (command, file) =
        ("evolve --runs 2 --evals 600 --json", "corpus/2-5-12-B_runs=2_evals=600.jsonl");
    sandbox.run(command);
    let whole = sandbox.read(file);
    for length in [5, 100, whole.find('\n').unwrap() + 20, whole.len() - 2] {
        sandbox.write(file, &whole[..length]);
        sandbox.refuses("simplify", "this line is damaged");
        sandbox.run(command);
        assert_eq!(sandbox.read(file), whole);
    }
}

#[test]
fn a_damaged_or_newer_file_is_left_as_it_is() {
    let sandbox = Sandbox::new();
    for (from, to, cause) in [
        ("\"version\":1", "\"version\":99", "format version 99"),
        ("{\"run\":3,", "{\"run\":3;", ".jsonl:5:9: this line is damaged"),
        ("{\"run\":3,\"expr\":\"", "{\"run\":3,\"expr\":\"(", ".jsonl:5:"),
        ("{\"run\":3,", "{\"run\":2,", "run 2 is there twice"),
        ("\"seeds\":2", "\"seeds\":3", "the seeds do not match the settings"),
        ("{\"format\"", "\0\0\0", "this line is damaged"),
    ] {
        let damaged = whole().replace(from, to);
        sandbox.write(FILE, &damaged);
        sandbox.refuses("equiv", cause);
        sandbox.refuses(EVOLVE, cause);
        assert_eq!(sandbox.read(FILE), damaged);
    }
}

#[test]
fn a_read_only_folder_is_named_and_a_finished_experiment_needs_no_writing() {
    let sandbox = Sandbox::new();
    sandbox.write(FILE, whole());
    std::fs::copy(crate::support::GPCONS, sandbox.path("gpcons")).unwrap();
    for (name, mode) in [("", 0o755), (FILE, 0o444), ("corpus", 0o555)] {
        std::fs::set_permissions(sandbox.path(name), PermissionsExt::from_mode(mode)).unwrap();
    }
    let run = |arguments: &str| {
        let mut command = std::process::Command::new("sh");
        command.args(["-c", &format!("./gpcons {arguments}")]).current_dir(sandbox.path(""));
        // Permissions do not bind root.
        if text(&sandbox.shell("id -u").stdout).trim() == "0" {
            command.uid(65534);
        }
        command.output().unwrap()
    };
    assert_eq!(text(&run(EVOLVE).stdout).lines().count(), 40);
    assert!(
        text(&run("evolve --runs 1").stderr)
            .contains("cannot write corpus/2-5-12-B_runs=1.jsonl: Permission denied")
    );
    std::fs::set_permissions(sandbox.path("corpus"), PermissionsExt::from_mode(0o755)).unwrap();
}

#[test]
fn a_symlink_loop_is_passed_over_and_no_tree_counts_twice() {
    let sandbox = Sandbox::new();
    sandbox.write("corpus/a/trees.txt", "f0 XOR v0");
    for (target, link) in [("..", "corpus/a/up"), ("self", "corpus/self"), ("a", "corpus/b")] {
        symlink(target, sandbox.path(link)).unwrap();
    }
    let Printed { out: output, err: notes } = sandbox.ending(0, "simplify --json");
    assert!(
        output.lines().count() == 1 && notes.contains("corpus/self: this symbolic link is a loop"),
        "{notes}"
    );
}

#[test]
fn a_closed_pipe_is_no_error_and_changes_no_answer() {
    let sandbox = Sandbox::new();
    for (command, status) in [
        ("build --vars 20", 0),
        ("simplify -e a", 0),
        ("completions bash", 0),
        ("equiv -e a -e f0 --report", 1),
        ("prove -e f0*v0", 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = sandbox.command(command).stdout(writer).output().unwrap();
        assert!(
            output.status.code() == Some(status) && !text(&output.stderr).contains("error"),
            "{command}"
        );
    }
    assert!(sandbox.path("reports/report.html").exists());
}
