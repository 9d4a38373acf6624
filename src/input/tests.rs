//! Each notation gives what it says, and each fault names its place.

use itertools::Itertools;

use super::trees::holds_trees;
use super::*;
use crate::boolean::TruthTable;
use crate::expr::{Function, MAX_NODES, parse};
use crate::random::Rng;

fn read(content: &str) -> std::result::Result<Vec<String>, String> {
    let trees =
        Reader::default().trees(&Text::new("file", content)).map_err(|error| error.to_string())?;
    Ok(trees.iter().map(|tree| tree.expr.to_string()).collect())
}

fn tables(content: &str, options: TableOptions) -> std::result::Result<String, String> {
    let found = Reader::default()
        .functions(&Text::new("file", content), options)
        .map_err(|error| error.to_string())?;
    Ok(found.iter().map(|Found { table, .. }| format!("{}:{table}", table.vars())).join(" "))
}

#[test]
fn every_notation_gives_the_same_tree() {
    for text in [
        "IF($v_0$, $f_0$, ($v_1$ XOR $f_{1}$))",
        "if v0 f0 xor v1 f1",
        "if_then_else(v0, f0, Xor(v1, f1))",
        "(ite v0 f0 (xor v1 f1))",
        "v[0] ? f[0] : v[1] ^ f[1]",
        "\\(\\text{IF}\\left(v_0,\\, f_0, v_1 \\text{ XOR } f_1\\right)\\)",
        "ITE(v0, f0, v1 ⊕ f1)",
        "\\mathrm{IF}(v_{0}, f_{0}, v_1 \\oplus f_1)",
        "(if v0 # the choice\n  f0\n\n  (xor v1 f1))",
        "Best of run: \n<HallOfFame size=\"1\">\n<Tree size=\"6\">IF v0 f0 XOR v1 f1 \
         </Tree>\n</HallOfFame>",
    ] {
        assert_eq!(read(text).unwrap(), ["IF(v0, f0, (v1 XOR f1))"], "{text}");
    }
}

#[test]
fn precedence_is_that_of_c() {
    for (text, meaning) in [
        ("a | b ^ c & ~d", "a OR (b XOR (c AND NOT(d)))"),
        ("a || b && c | d", "a OR (b AND (c OR d))"),
        ("x0*x1 + x2 + 1", "((x0 AND x1) XOR x2) XOR 1"),
        ("¬a ∧ b ∨ c", "(NOT(a) AND b) OR c"),
        ("NOT(a) AND2 b AND2 c", "(NOT(a) AND2 b) AND2 c"),
        ("a NAND b nor c", "NOT(NOT(a AND b) OR c)"),
        ("(and a b c)", "(a AND b) AND c"),
    ] {
        assert_eq!(parse(text), parse(meaning), "{text}");
    }
}

#[test]
fn a_fault_names_its_line_column_and_cause() {
    for (text, message) in [
        ("a AND b\nf0 XOR v0 v1", "file:2:11: `v1` follows a complete formula"),
        ("(xor a b) c", "file:1:11: `c` follows a complete formula"),
        ("XOR a b c", "file:1:9: `c` follows a complete formula"),
        ("f0 garbage\na", "file:1:4: `garbage` follows a complete formula"),
        ("IF(a, b)", "file:1:1: this operator takes 3 operand(s), not 2"),
        ("(xnor a b c)", "file:1:2: this operator takes 2 operand(s), not 3"),
        ("IF(a, b, c\na AND b", "file:1:11: expected `,` or `)`, found the end of the formula"),
        ("XOR a", "file:1:6: expected an operand, found the end of the formula"),
        (
            "x1x2 + x3",
            "file:1:1: `x1x2` looks like several names; put `*` between them for a product, \
             or quotes around it for one name",
        ),
        ("xor(f0, iff(v0, f1, v1))", "file:1:9: `iff` is not an operator"),
        ("IFF v0 f0 XOR v1 f1\nf0", "file:1:5: `v0 f0 XOR v1 f1` follows a complete formula"),
        ("a @ b", "file:1:3: `@` is no operator or name"),
        ("a + 2", "file:1:5: `2` is no name, and the only constants are 0 and 1"),
        ("<Tree size=\"4\">XOR a b </Tree>", "file:1:1: this tree has 3 nodes, but its tag says 4"),
        ("<Tree size=\"3\">XOR a", "file:1:1: this <Tree> has no end: the log was cut short"),
    ] {
        assert_eq!(read(text).unwrap_err(), message);
    }
}

#[test]
fn titles_and_comments_are_not_trees() {
    for title in ["Trees of run 3 (and 4)", "Results", "My results:", "# a", "; a", "// a", "% a"] {
        assert_eq!(read(&format!("{title}\n\na XOR b // note")).unwrap(), ["a XOR b"], "{title}");
    }
    assert_eq!(read("carry\ncarry XOR b").unwrap().len(), 2);
    assert!(read("carry XOR\na XOR b").is_err());
}

#[test]
fn prose_and_seed_files_hold_no_trees_but_a_broken_tree_does() {
    let holds = |content| holds_trees(&Text::new("file", content));
    assert!(
        !["Notes\nThese are runs 1 and 2, not the others.", "e8d1\n6ac0", ""]
            .into_iter()
            .any(holds)
    );
    assert!(["IF(v0, f0", "v0", ".i 2", "XOR v0", "x0 x1 + x2"].into_iter().all(holds));
}

#[test]
fn the_other_xnor_is_an_implication() {
    assert_eq!(formula::read("a XNOR b", true).unwrap(), parse("NOT(a) OR b"));
}

#[test]
fn trees_are_read_up_to_the_limit_at_any_depth() {
    let nested = |depth: usize| format!("{}a{}", "NOT(".repeat(depth), ")".repeat(depth));
    assert_eq!(parse(&nested(MAX_NODES - 1)).to_string(), nested(MAX_NODES - 1));
    for text in [
        nested(MAX_NODES),
        "(".repeat(3 * MAX_NODES),
        "a+".repeat(MAX_NODES) + "a",
        "NOT ".repeat(9 * MAX_NODES),
    ] {
        assert!(read(&text).unwrap_err().contains("past the limit of 100000"));
    }
}

#[test]
fn each_output_of_a_pla_is_a_function() {
    let pla =
        "# half adder\n.i 2\n.o 2\n.ilb a b[0]\n.ob sum carry\n.p 3\n01 10\n1 0|1~\n11 01\n.e\n";
    assert_eq!(
        read(pla).unwrap(),
        ["(NOT(a) AND \"b[0]\") OR (a AND NOT(\"b[0]\"))", "a AND \"b[0]\""]
    );
    let function = |text: &str| Function::of(&parse(&read(text).unwrap()[0])).unwrap();
    for pla in [".type fr\n1- 1\n0- 0", ".type r\n0- 0", ".type f\n1- 1\n01 -", "10 1\n11 4"] {
        assert_eq!(function(&format!(".i 2\n.o 1\n{pla}")), Function::of(&parse("x0")).unwrap());
    }
}

#[test]
fn a_pla_that_is_no_function_is_refused() {
    for (pla, message) in [
        (".ob y\n1- 1\n01 -", "file:5:1: output `y` has don't cares"),
        (".type fr\n1- 1\n01 0", "output `z0` has don't cares"),
        (".type fr\n1- 1\n-- 0", "both 0 and 1"),
        (".p 2\n11 1", ".p says 2 rows"),
        ("111 1", "has 4 values"),
        (".phase 0", "`.phase` is not supported"),
    ] {
        let error = read(&format!(".i 2\n.o 1\n{pla}")).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn tables_follow_the_stated_rules() {
    let plain = TableOptions::default();
    for (text, expected) in [
        ("01111000", "3:1e"),
        ("0x0110", "4:0110"),
        ("0110\n6ac0", "4:0110 4:6ac0"),
        ("01", "1:2"),
        ("[0, 1, 1, 0]", "2:6"),
        ("6a c0 12\n34", "5:6ac01234"),
        ("x0*x1 + x0 + x1 + x2", "3:1e"),
        ("x2", "3:f0"),
        ("p AND2 q", "2:2"),
        (".i 2\n.o 1\n.ilb q p\n10 1", "2:2"),
        ("{\"hex\":\"2\",\"vars\":1}", "1:2"),
    ] {
        assert_eq!(tables(text, plain).unwrap(), expected, "{text}");
    }
    assert_eq!(tables("0110", TableOptions { form: Some(Form::Hex), ..plain }).unwrap(), "4:0110");
    assert_eq!(
        tables("6ac0\n1234", TableOptions { vars: Some(5), ..plain }).unwrap(),
        "5:6ac01234"
    );
    assert_eq!(tables("x1 * x2", TableOptions { vars: Some(2), ..plain }).unwrap(), "2:8");
    assert!(tables("62a4ce5O", plain).unwrap_err().contains("'O' is not a hex digit"));
    assert!(tables("6ac0\n123", plain).unwrap_err().starts_with("file:2: 3 hex digits"));
}

#[test]
fn an_anf_too_long_for_a_tree_reads_back() {
    let f = TruthTable::random(15, &mut Rng::for_test(11));
    assert!(tables(&f.anf(), TableOptions::default()).unwrap() == format!("15:{f}"));
}
