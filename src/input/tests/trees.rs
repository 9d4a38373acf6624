//! Each notation gives what it says, and each fault names its place.

use crate::input::{Holding, Reader, Text, formula, holding};

use crate::expr::{Function, MAX_NODES, parse};

fn read(content: &str) -> std::result::Result<Vec<String>, String> {
    let trees =
        Reader::default().trees(&Text::new("file", content)).map_err(|error| error.to_string())?;
    Ok(trees.iter().map(|tree| tree.expr.to_string()).collect())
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
        ("x1 x2 + ~x3 x4'", "(x1 AND x2) XOR (NOT(x3) AND NOT(x4))"),
        ("a | b -> c -> d", "NOT(a OR b) OR (NOT(c) OR d)"),
        ("a & b \\leftrightarrow c", "(a AND b) XNOR c"),
        ("\\overline{x_1 + x_2}\\bar{x}_3 (a+1)'", "NOT(x1 XOR x2) AND NOT(x3) AND NOT(a XOR 1)"),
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
        (
            "f0 garbage\na",
            "file:1:4: `garbage` follows a complete formula; to read only a part of the file, \
             use `match` or `column`",
        ),
        ("IF(a, b)", "file:1:1: this operator takes 3 operand(s), not 2"),
        ("(xnor a b c)", "file:1:2: this operator takes 2 operand(s), not 3"),
        ("IF(a, b, c\na AND b", "file:1:11: expected `,` or `)`, found the end of the formula"),
        ("XOR a", "file:1:6: expected an operand, found the end of the formula"),
        ("(a AND b) (c OR d)", "file:1:11: `(c OR d)` follows a complete formula"),
        ("g(x1 + x2)", "file:1:1: `g` is not an operator"),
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
    let holds = |content| holding(&Text::new("file", content)) == Holding::Trees;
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
fn a_pla_is_read_as_espresso_reads_it() {
    let expected = ["x0 AND x1", "NOT(x0) AND x1"];
    for pla in [
        ".i 2\n.o 2\n1\n1 1\n0\n01\n01\n.e",
        "demo\n.i 2\n.o 2\n11 10\n01 01\n.e\nmade by hand\n00 11",
        ".i 2\n.o 2\n.type fr\n11 13\n01 31\n-0 33\n.end\n.e",
    ] {
        assert_eq!(read(pla).unwrap(), expected, "{pla}");
    }
    let mut reader = Reader::default();
    reader.trees(&Text::new("file", "demo\n.i 1\n.o 1\n#.phase 0\n1 1")).unwrap();
    assert_eq!(reader.notes[0].to_string(), "file:1: took `demo` as a title");
    assert!(reader.notes[1].to_string().starts_with("file:4: by `#.phase`"));
}

#[test]
fn words_that_are_hex_are_tables_unless_they_are_plain_leaves() {
    assert_eq!(read("88\naa").unwrap(), ["x0 AND x1", "x0"]);
    assert_eq!(read("f0\nf1\na\n0").unwrap(), ["f0", "f1", "a", "0"]);
    assert_eq!(read("aa\naa XOR b").unwrap(), ["aa", "aa XOR b"]);
    assert_eq!(read("aa  # -e #1: size 3 -> 1").unwrap(), ["aa"]);
    assert_eq!(read("0\n0\n0\n1").unwrap(), ["x0 AND x1"]);
}

#[test]
fn a_pla_that_is_no_function_is_refused() {
    for (pla, message) in [
        (".ob y\n1- 1\n01 -", "file:5:1: output `y` has don't cares"),
        (".type fr\n1- 1\n01 0", "output `z0`, by the rows that it leaves out, has don't"),
        (".type fr\n1- 1\n-- 0", "both 0 and 1"),
        (".p 2\n11 1", ".p says 2 rows"),
        ("111 1", "has 4 values"),
        ("11\n10 1", "file:3:1: this row has 2 values"),
        ("11 1\n1\n.e", "file:4:1: this row has 1 values"),
        (".phase 0", "`.phase` is not supported"),
    ] {
        let error = read(&format!(".i 2\n.o 1\n{pla}")).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}
