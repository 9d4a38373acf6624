//! Whatever is written reads back, and awkward names stay names.

use clap::ValueEnum;
use proptest::prelude::*;

use super::walk::spell;
use super::*;
use crate::expr::{Function, parse, random_expr};
use crate::input::{Reader, Text};
use crate::random::{Rng, property_cases};

fn read_back(expr: &Expr, format: Format) -> Expr {
    let text = Text::new("written", &expr.write(format).unwrap());
    Reader::default().trees(&text).unwrap().remove(0).expr
}

fn check_round_trips(expr: &Expr, formats: &[Format]) {
    assert_eq!(read_back(expr, Format::Paper), *expr);
    assert_eq!(read_back(expr, Format::Prefix), *expr);
    for &format in formats {
        assert_eq!(
            Function::of(&read_back(expr, format)).unwrap(),
            Function::of(expr).unwrap(),
            "{format:?}"
        );
    }
}

/// The tree with `open` before a node's operands, `{}` there standing for its name, and `between`
/// between them.
fn as_calls(expr: &Expr, open: &str, between: &str) -> String {
    spell(expr, |text, gap| {
        text.push_str(&match gap.written {
            _ if gap.node.arity() == 0 => expr.label(gap.node),
            0 => open.replace("{}", &expr.label(gap.node).to_lowercase()),
            written if written < gap.node.arity() => between.to_owned(),
            _ => ")".to_owned(),
        });
    })
}

proptest! {
    #![proptest_config(property_cases(256, 1))]

    #[test]
    fn every_readable_notation_round_trips(seed: u64, depth in 0..6usize) {
        let mut rng = Rng::for_test(seed);
        let tables = [Format::Anf, Format::Sop, Format::Pla, Format::Latex];
        for (names, formats) in [
            ("f0 f12 g1 v0 x10 carry a", &tables[..]),
            (r#""and" "x_1" "<b>(" "1" in_a"#, &tables[..3]),
            ("f(x) f1(x+y) x.y [wt(x)>m/2] [x=y]", &tables[..3]),
        ] {
            check_round_trips(&random_expr(names, depth, &mut rng), formats);
        }
    }

    #[test]
    fn s_expressions_calls_and_c_read_back(seed: u64, depth in 0..6usize) {
        let expr = random_expr("f0 v0 v1 x", depth, &mut Rng::for_test(seed));
        prop_assert_eq!(&parse(&as_calls(&expr, "({} ", " ")), &expr);
        prop_assert_eq!(&parse(&as_calls(&expr, "{}(", ", ")), &expr);
        let module = expr.write(Format::Verilog).unwrap().replace("1'b", "");
        let c = module.split_once(" = ").unwrap().1.split_once(';').unwrap().0;
        prop_assert_eq!(Function::of(&parse(c)).unwrap(), Function::of(&expr).unwrap());
    }
}

#[test]
fn a_long_name_is_cut_for_latex_and_reads_back_whole() {
    let expr = parse(&format!("{} XOR b", "carry".repeat(30)));
    assert!(expr.write(Format::Latex).unwrap().contains("\\allowbreak"));
    assert_eq!(read_back(&expr, Format::Latex), expr);
}

#[test]
fn calls_round_trip() {
    check_round_trips(&parse("XOR f0() x f1() AND y x"), &[Format::Anf]);
    check_round_trips(
        &parse("f0(v0 XOR f1(v1)) AND f1(0)"),
        &[Format::Anf, Format::Sop, Format::Pla, Format::Latex],
    );
}

#[test]
fn every_writer_takes_constants_and_awkward_names() {
    let trees = ["IF(v0, f0, NOT(v1 XNOR f1) AND2 1)", "0", "1", "\"<b>&$x%\" OR z0"];
    let trees = trees.map(|text| Tree::new("a \"b\"\\".to_owned(), parse(text)));
    let documents = Format::value_variants()
        .iter()
        .map(|&format| format!("== {format:?}\n{}", document(format, &trees).unwrap().text));
    insta::assert_snapshot!(documents.collect::<String>());
}
