//! Runs the examples of the docs and of `--help`.
//!
//! In a `console` block, a line that starts with `$ ` is a command and the lines below it are its
//! standard output, where `...` stands for any lines. A block marked `title="NAME"` is written
//! to that file first.
#![cfg(unix)]

use rayon::prelude::*;

use crate::support::{Sandbox, contents, project, text};

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.iter().all(|line| line.is_empty()),
        ["...", rest @ ..] => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        [first, rest @ ..] => actual.first() == Some(first) && matches(rest, &actual[1..]),
    }
}

/// Returns the number of commands.
fn check_page(name: &str, page: &str) -> usize {
    // A page that needs no file of the project must work in an empty folder.
    let sandbox = match page.contains("corpus/paper") {
        true => Sandbox::with_copy_of("corpus/paper", "corpus/paper"),
        false => Sandbox::new(),
    };
    let mut commands = 0;
    for (info, body) in
        page.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
    {
        if let Some((_, file)) = info.split_once("title=") {
            sandbox.write(file.trim_matches('"'), body);
        }
        for example in format!("\n{body}").split("\n$ ").skip(1).filter(|_| info == "console") {
            let lines: Vec<_> = example.trim_end().lines().collect();
            let output = sandbox.shell(lines[0]);
            let printed = text(&output.stdout);
            assert!(
                matches!(output.status.code(), Some(0 | 1)),
                "{name}: {}\n{}",
                lines[0],
                text(&output.stderr)
            );
            assert!(
                matches(&lines[1..], &printed.lines().collect::<Vec<_>>()),
                "{name}: {}\n{printed}",
                lines[0]
            );
            commands += 1;
        }
    }
    commands
}

#[test]
fn the_readmes_examples_print_what_it_shows() {
    assert!(check_page("README.md", &std::fs::read_to_string(project("README.md")).unwrap()) >= 2);
}

#[test]
fn the_docs_examples_print_what_they_show() {
    assert!(
        contents(&project("docs"))
            .par_iter()
            .map(|(name, page)| check_page(name, page))
            .sum::<usize>()
            >= 15
    );
}

#[test]
#[ignore = "long; .ci/run has it"]
fn every_help_has_examples_that_run() {
    let sandbox = Sandbox::new();
    let help = sandbox.run("--help");
    let commands = help
        .split_once("Commands:\n")
        .unwrap()
        .1
        .lines()
        .map_while(|line| line.split_whitespace().next());
    for command in [""].into_iter().chain(commands).filter(|&command| command != "help") {
        let help = sandbox.run(&format!("{command} --help"));
        let examples = help.split_once("\nExample").unwrap().1.lines().skip(1);
        for example in examples {
            let output = sandbox.shell(example);
            assert!(output.status.success(), "{example}\n{}", text(&output.stderr));
        }
    }
}
