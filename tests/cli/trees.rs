use serde_json::json;

use crate::support::{CONCATENATION, Printed, Sandbox, field, text};

#[test]
fn simplify_reports_each_tree_in_order() {
    let sandbox = Sandbox::with_copy_of("corpus/paper", "paper");
    let results = sandbox.json("simplify paper/examples.txt");
    assert_eq!(field(&results, "size"), json!([6, 6, 6, 6, 6, 6, 6, 5]));
    let last = json!({
        "source": "paper/examples.txt:19", "size_before": 22, "expr": "NOT(IF(v0, f1, f0))",
        "size": 5, "minimal": true, "by_rules": true,
        "seeds_used": ["f0", "f1"], "dead": ["f2", "f3", "v1"],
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

fn rows_of(pla: &str) -> usize {
    pla.lines().filter(|line| !line.starts_with('.')).count()
}

#[test]
fn dont_cares_are_used_by_simplify_and_refused_elsewhere() {
    let sandbox = Sandbox::new();
    for (name, content) in [
        ("fd.pla", ".i 2\n.o 1\n11 1\n10 -\n.e"),
        ("fr.pla", ".i 2\n.o 1\n.type fr\n11 1\n0- 0\n.e"),
        ("fdr.pla", ".i 2\n.o 1\n.type fdr\n11 1\n10 -\n0- 0\n.e"),
        ("dr.pla", ".i 2\n.o 1\n.type dr\n10 -\n0- 0\n.e"),
        ("rows.txt", "0 0 0\n0 1 0\n1 0 -\n1 1 1"),
        ("first.txt", "1 0 -\n0 0 0\n0 1 0\n1 1 1"),
        ("bar.txt", "0 x | 0\n1 0 | -\n1 1 | 1"),
        ("rows.csv", "x0,x1,y\n0,x,0\n1,0,X\n1,1,1"),
    ] {
        sandbox.write(name, content);
        let result = &sandbox.json(&format!("simplify {name} --to sop"))[0];
        let found = ["expr", "minimal", "text", "cubes", "cubes_minimal"].map(|key| &result[key]);
        assert_eq!(json!(found), json!(["x0", true, "x0\n", 1, true]), "{name}");
        for command in ["inspect", "equiv", "prove"] {
            sandbox.refuses(&format!("{command} {name}"), "this needs a complete one");
        }
    }
    // Under `.type f` a dash says nothing.
    sandbox.write("f.pla", ".i 2\n.o 1\n.type f\n11 1\n10 -\n.e");
    assert_eq!(sandbox.json("simplify f.pla")[0]["size"], 3);
}

#[test]
fn open_inputs_stand_for_both_values_and_make_a_complete_function() {
    let sandbox = Sandbox::new();
    sandbox.write("or.txt", "a b c y\n1 x x 1\n0 1 x 1\n0 0 1 1\n0 0 0 0");
    assert_eq!(sandbox.json("inspect or.txt")[0]["hex"], "fe");
    for (table, hex) in [
        ("- - 1 1\n0 0 0 0\n0 1 0 1\n1 0 0 1\n1 1 0 0", "f6"),
        ("0 0 - 1\n0 1 0 0\n0 1 1 1\n1 - - 0", "51"),
        ("a b c f\n1 - - 1\n0 - - 0", "aa"),
        ("a b c | f\n1 - - 1\n0 1 - 1\n0 0 - 0", "ee"),
    ] {
        sandbox.write("open.txt", table);
        assert_eq!(field(&sandbox.json("inspect open.txt"), "hex"), json!([hex]), "{table}");
    }
    sandbox.write("clash.txt", "a b | y\n1 x | 1\nx 1 | 0\n0 0 | 0");
    sandbox
        .refuses("simplify clash.txt", "clash.txt:3: this row contradicts line 2 on the input 1 1");
}

#[test]
fn a_pla_whose_outputs_share_rows_does_not_grow() {
    let sandbox = Sandbox::new();
    // Each output has two primes, all different, but three rows serve both.
    sandbox.write("shared.pla", ".i 3\n.o 2\n111 11\n-01 10\n-10 01\n.e");
    let Printed { out: pla, err: notes } = sandbox.ending(0, "simplify shared.pla --to pla");
    assert_eq!(rows_of(&pla), 3, "{pla}");
    assert!(notes.contains("3 cubes, not proved to be the minimum"), "{notes}");
    sandbox.write("again.pla", pla);
    let [before, after] =
        ["shared", "again"].map(|name| sandbox.json(&format!("inspect {name}.pla")));
    assert_eq!(field(&before, "hex"), field(&after, "hex"));
}

#[test]
fn a_cover_of_block_terminals_is_not_called_minimum() {
    let result = Sandbox::new().json("simplify --to sop -e 'parity(x) XOR parity(y) XOR [x=y]'");
    assert_eq!(result[0]["cubes_minimal"], false);
}

#[test]
fn a_derivation_is_aligned_in_latex() {
    let tree = "IF(v0, NOT(f1), (v0 AND f2) XOR NOT(f0))";
    insta::assert_snapshot!(
        Sandbox::new().run(&format!("simplify --explain --to latex -e '{tree}'"))
    );
}
