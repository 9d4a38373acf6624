use serde_json::json;

use crate::support::{CONCATENATION, Sandbox, field, text};

#[test]
fn simplify_reports_each_tree_in_order() {
    let sandbox = Sandbox::with_copy_of("corpus/paper", "paper");
    let results = sandbox.json("simplify paper/examples.txt");
    assert_eq!(field(&results, "size"), json!([6, 6, 6, 6, 6, 6, 6, 5]));
    let last = json!({
        "source": "paper/examples.txt:19", "size_before": 22, "expr": "NOT(IF(v0, f1, f0))",
        "size": 5, "minimal": true, "seeds_used": ["f0", "f1"], "dead": ["f2", "f3", "v1"],
    });
    assert_eq!(results[7], last);
    assert_eq!(
        sandbox.json("simplify paper/examples.txt --xnor-implies")[7]["dead"],
        json!(["f2", "f3"])
    );
}

#[test]
fn what_simplify_prints_reads_back() {
    let sandbox = Sandbox::with_copy_of("corpus/paper", "paper");
    for options in
        ["", "--explain", "--json", "--to prefix", "--to anf", "--to sop", "--to pla", "--to latex"]
    {
        let output = sandbox.shell(&format!(
            "gpcons simplify paper/examples.txt {options} | gpcons equiv - --json"
        ));
        assert!(
            text(&output.stdout).contains(r#""classes":[[0,1,2,3],[4,5,6],[7]]"#),
            "{options}: {}",
            text(&output.stderr)
        );
    }
}

#[test]
fn a_circuit_keeps_its_names_and_its_dead_inputs() {
    let sandbox = Sandbox::new();
    sandbox.write("in.pla", ".i 3\n.o 1\n.ilb c b a\n.ob out\n110 1\n100 1\n");
    assert_eq!(
        sandbox.run("simplify in.pla --to pla"),
        ".i 3\n.o 1\n.ilb c b a\n.ob out\n.p 1\n1-0 1\n.e\n"
    );
}

#[test]
fn a_users_rule_is_checked_and_then_used() {
    let sandbox = Sandbox::new();
    sandbox.write("good.rules", "mine: (a OR b) AND2 (a AND b) => a XOR b");
    sandbox.write("bad.rules", "\nmine: a OR b => a XOR b");
    assert!(
        sandbox
            .run("simplify -e '(p OR q) AND2 (p AND q)' --rules good.rules --explain")
            .contains("rule mine")
    );
    sandbox.refuses("simplify -e p --rules bad.rules", "bad.rules:2:1: rule `mine` is unsound");
}

#[test]
fn a_bad_tree_in_a_folder_is_reported_with_its_place() {
    let sandbox = Sandbox::new();
    sandbox.write("corpus/deep/trees.txt", "f0 XOR v0\r\n\r\nIF(v0, f0, f1) v1\r\n");
    sandbox.refuses("equiv", "corpus/deep/trees.txt:3:16: `v1` follows a complete formula");
}

#[test]
fn equiv_answers_for_formulas_with_its_status() {
    let sandbox = Sandbox::new();
    let pair = format!("equiv -e {CONCATENATION} -e 'IF(v1, f0, f1 XOR v0)'");
    assert!(sandbox.run(&pair).contains("From the first to the second: v0 -> v1, v1 -> v0."));
    assert!(
        sandbox
            .ending(1, &format!("{pair} --relation exact"))
            .out
            .contains("at f0 = 0, f1 = 0, v0 = 1, v1 = 0 the first gives 0 and the second 1")
    );
    let entry = &sandbox.json_ending(1, &format!("{pair} -e 'f3 AND v0'"))[0];
    assert_eq!(
        [&entry["classes"], &entry["max_size"], &entry["seeds_used"], &entry["relation"]],
        [&json!([[0, 1], [2]]), &json!(2), &json!(["f0", "f1", "f3"]), &json!("perm")]
    );
}

#[test]
fn a_file_is_one_experiment_unless_pooled() {
    let sandbox = Sandbox::new();
    sandbox.write("corpus/a.txt", "f0 AND v0\nf0 XOR v0");
    sandbox.write("corpus/b.txt", "v1 AND f1");
    assert_eq!(field(&sandbox.json("equiv"), "classes"), json!([[[0], [1]], [[0]]]));
    assert_eq!(field(&sandbox.json("equiv --pool"), "classes"), json!([[[0, 2], [1]]]));
}
