use crate::support::Sandbox;

#[test]
fn the_report_on_the_papers_examples() {
    let sandbox = Sandbox::with_copy_of("corpus/paper", ".");
    sandbox.run("equiv examples.txt --report");
    for name in [
        "report.md",
        "report.json",
        "report.html",
        "equivalence.dot",
        "tables/classes.csv",
        "tables/classes.tex",
    ] {
        insta::assert_snapshot!(
            name.replace(['/', '.'], "_"),
            sandbox.read(&format!("reports/{name}"))
        );
    }
}

#[test]
fn a_new_report_leaves_nothing_of_the_old_one() {
    let sandbox = Sandbox::with_copy_of("tests/data/format-1", "corpus");
    sandbox.run("equiv --report");
    sandbox.run("equiv -e f0 --report");
    sandbox.run("equiv -e f0 --report --out fresh");
    assert_eq!(sandbox.contents("reports"), sandbox.contents("fresh"));
}

#[test]
fn names_stay_text_in_every_output() {
    let sandbox = Sandbox::new();
    let name = "=cmd <script>alert(1)<script> | $(x) \"a\" 'b' \\input{c} &lt;.txt";
    sandbox.write(name, "\"=<script>|$(x)\" XOR f0\n\"=<script>|$(x)\"");
    assert!(sandbox.command("equiv --report").arg(name).output().unwrap().status.success());
    for (file, content) in sandbox.contents("reports") {
        let has = |text: &str| content.contains(text);
        match file.rsplit('.').next().unwrap() {
            "html" | "svg" | "md" => assert!(!has("<script") && !has("} &lt;.txt"), "{file}"),
            "tex" => assert!(!has("\\input") && !has(" $(") && !has("<") && !has("|"), "{file}"),
            "dot" => assert!(has(r#"| $(x) \"a\" 'b' \\input{c} &amp;lt;.txt"#)),
            "csv" => {
                let records: Vec<_> = csv::Reader::from_reader(content.as_bytes())
                    .into_records()
                    .map(Result::unwrap)
                    .collect();
                assert!(records.iter().all(|record| record[0] == format!("'{name}")
                    && record.iter().all(|cell| !cell.starts_with('='))));
            }
            _ => {
                let report: serde_json::Value = serde_json::from_str(&content).unwrap();
                assert_eq!(report["experiments"][0]["experiment"], name);
            }
        }
    }
    let markdown = sandbox.read("reports/report.md");
    for table in markdown.split("\n\n").filter(|block| block.starts_with('|')) {
        let widths: Vec<_> = table
            .lines()
            .map(|row| row.replace("\\\\", "").replace("\\|", "").matches('|').count())
            .collect();
        assert!(widths.iter().all(|width| *width == widths[0]), "{table}");
    }
}
