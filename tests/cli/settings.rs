//! Stored settings that this release does not know.

use crate::support::Sandbox;

#[test]
fn an_unknown_stored_setting_is_refused_and_its_file_left_alone() {
    let commands = [
        "evolve --runs 2 --evals 600",
        "search --vars 5 --runs 2 --evals 600",
        "find --vars 5 --runs 2",
    ];
    for command in commands {
        let sandbox = Sandbox::new();
        sandbox.run(command);
        let (name, whole) = sandbox.contents("corpus").remove(0);
        let file = format!("corpus/{name}");
        let half_done: String = whole.split_inclusive('\n').take(2).collect();
        for (place, addition) in [
            ("\"settings\":{", "\"novelty\":null,"),
            ("\"settings\":{", "\"novelty\":{\"a\":1},"),
            ("{\"format\":\"gpcons-experiment\",", "\"novelty\":false,"),
            ("\"training\":[{", "\"novelty\":[],"),
        ] {
            if half_done.contains(place) {
                let newer = half_done.replacen(place, &format!("{place}{addition}"), 1);
                sandbox.write(&file, &newer);
                sandbox.refuses(command, "novelty`, which this gpcons does not know");
                sandbox.refuses(&format!("simplify {file}"), "install a newer gpcons");
                assert_eq!(sandbox.read(&file), newer);
            }
        }
    }
}

#[test]
fn a_known_setting_may_be_written_out_at_its_default() {
    let sandbox = Sandbox::new();
    sandbox.run("evolve --runs 2 --evals 600");
    let (name, whole) = sandbox.contents("corpus").remove(0);
    let edited = whole.replacen("\"settings\":{", "\"settings\":{\"raw_seeds\":false,", 1);
    sandbox.write(&format!("corpus/{name}"), edited);
    assert_eq!(sandbox.json("simplify").len(), 2);
}
