//! The reports in the repository. The crate's package has neither them nor this file.

#[allow(dead_code)]
#[path = "cli/support.rs"]
mod support;

use support::{Sandbox, contents, project};

#[test]
fn the_committed_report_is_that_of_the_committed_corpus() {
    let sandbox = Sandbox::with_copy_of("corpus/paper", "corpus/paper");
    sandbox.run("equiv corpus/paper --report --out reports/paper");
    let committed = contents(&project("reports/paper"));
    assert!(committed.len() > 2);
    for (name, content) in committed {
        let is_current = sandbox.read(&format!("reports/paper/{name}")) == content;
        assert!(is_current, "make {name} again with the command in docs/reports.md");
    }
}

#[test]
fn the_kept_outcomes_give_the_verdicts_of_the_reproduction() {
    let sandbox = Sandbox::with_copy_of("reports/study-paper/outcomes", "kept/outcomes");
    let report = std::fs::read_to_string(project("reports/study-paper/report.md")).unwrap();
    let report = report.replace('\\', "");
    let claims = sandbox.json("study paper --judge kept");
    assert_eq!(claims.len(), 38);
    for claim in claims {
        let text = |name: &str| claim[name].as_str().unwrap();
        let row = format!("| {} | {} |", text("claim"), text("verdict"));
        assert!(report.contains(&row), "{claim}");
        assert!(report.contains(text("evidence")), "{claim}");
    }
}

#[test]
fn only_the_papers_study_is_judged_from_kept_outcomes() {
    let sandbox = Sandbox::new();
    sandbox.refuses("study open --judge kept", "only for the study `paper`");
    sandbox.refuses("study paper --judge elsewhere", "elsewhere/outcomes/constructions.csv");
}
