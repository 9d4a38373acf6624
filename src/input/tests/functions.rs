//! Each form that people publish gives its function, each doubt a note, and each fault its place.

use itertools::Itertools;

use crate::input::{Form, Found, Plus, ReadOptions, Reader, Text};

/// The functions as `vars:hex`, or the error; and then the notes.
pub(super) struct Outcome {
    pub tables: String,
    labels: Vec<String>,
    notes: String,
}

pub(super) fn outcome(content: &str, options: ReadOptions) -> Outcome {
    let mut reader = Reader::new(options);
    let found = reader.functions(&Text::new("file", content));
    let notes = reader.notes.iter().join("\n");
    let labels =
        found.iter().flatten().map(|found| found.label.clone().unwrap_or_default()).collect();
    let tables = match found {
        Ok(found) => {
            found.iter().map(|Found { table, .. }| format!("{}:{table}", table.vars())).join(" ")
        }
        Err(error) => error.to_string(),
    };
    Outcome { tables, labels, notes }
}

pub(super) fn plain() -> ReadOptions {
    ReadOptions::default()
}

pub(super) fn form(form: Form) -> ReadOptions {
    ReadOptions { form: Some(form), ..plain() }
}

pub(super) fn vars(vars: usize) -> ReadOptions {
    ReadOptions { vars: Some(vars), ..plain() }
}

/// Each case is a text, its functions, and a part of its notes; an empty part means no note.
#[track_caller]
pub(super) fn check(options: ReadOptions, cases: &[[&str; 3]]) {
    let mut faults = Vec::new();
    for &[text, expected, note] in cases {
        let Outcome { tables, notes, .. } = outcome(text, options);
        if tables != expected || !notes.contains(note) || notes.is_empty() != note.is_empty() {
            faults.push(format!("{text:?} gives {tables} with the notes {notes:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[track_caller]
pub(super) fn check_refused(options: ReadOptions, cases: &[[&str; 2]]) {
    let faults = cases.iter().filter_map(|[text, cause]| {
        let tables = outcome(text, options).tables;
        (!tables.starts_with("file:") || !tables.contains(cause))
            .then(|| format!("{text:?} gives {tables}"))
    });
    assert_eq!(faults.collect_vec(), [""; 0]);
}

#[test]
fn what_release_1_read_keeps_its_meaning() {
    check(
        plain(),
        &[
            ["01111000", "3:1e", ""],
            ["0x0110", "4:0110", ""],
            ["0110\n6ac0", "4:0110 4:6ac0", "`vars` = 5"],
            ["01", "1:2", ""],
            ["[0, 1, 1, 0]", "2:6", ""],
            ["6a c0 12\n34", "5:6ac01234", "joined these 4 numbers"],
            ["6ac0 1234", "5:6ac01234", ""],
            ["f0", "3:f0", ""],
            ["x0*x1 + x0 + x1 + x2", "3:1e", ""],
            ["x2", "3:f0", "count from 0"],
            ["x0*x2", "3:a0", "for only the 2 that it names"],
            ["x1*x3 + x2*x4", "5:3cf0cc00", "`first_var` = 1 it has 4 variables, bent"],
            ["p AND2 q", "2:2", "stand for p, q"],
            ["ac + bd", "2:6", "`form` = letters"],
            ["P + P*Q", "2:2", "`plus` = or"],
            [".i 2\n.o 1\n.ilb q p\n10 1", "2:2", ""],
            ["{\"hex\":\"2\",\"vars\":1}", "1:2", ""],
        ],
    );
    check(form(Form::Hex), &[["0110", "4:0110", ""], ["{0x6a, 0xc0}", "4:6ac0", ""]]);
    check(vars(5), &[["6ac0\n1234", "5:6ac01234", ""]]);
    check(vars(2), &[["x1 * x2", "2:8", ""], ["x0*x7\nx7", "2:8 2:c", "stand for x0, x7"]]);
}

#[test]
fn products_need_no_sign() {
    for text in [
        "x1x3+x2x4",
        "X1X3 + X2X4.",
        "x1 x3 ⊕ x2 x4",
        "$x_1x_3 \\oplus x_2x_{4}$,",
        "x_{1}x_{3} + x_{2} x_{4};",
        "x₁x₃ ⊕ x₂x₄",
        "x[1]x[3] + x(2)x(4)",
        "(x1+1)(x3+x2) + x3 + x2(x1+x4+1)",
        "x1x3 +\n  x2x4",
        "f &= x_1x_3 \\\\\n & \\oplus x_2x_4.",
        "f =\n x0x2 + x1x3",
        "40 anf=ac+bd fix=12",
    ] {
        check(plain(), &[[text, "4:6ca0", ""]]);
    }
    check(
        plain(),
        &[
            ["0\nx1\nx2x3\n1", "3:00 3:aa 3:c0 3:ff", ""],
            ["x1x2\nx0", "3:c0 3:aa", ""],
            ["a0 b0 + a1\na1 b0", "3:6c 3:c0", "stand for a0, a1, b0"],
            ["anf=\nanf=1+bc", "3:00 3:3f", ""],
            ["f(x_1,\\dots,x_3) = x_1x_2\ng(b, a) = a", "3:88 2:c", ""],
        ],
    );
    check(form(Form::Letters), &[["ac + bd", "4:6ca0", ""], ["xy+z", "3:78", "stand for x, y, z"]]);
    let logic = ReadOptions { plus: Some(Plus::Or), ..form(Form::Letters) };
    check(logic, &[["AB' + A'B + AB", "2:e", ""]]);
    let first = |first| ReadOptions { first_var: Some(first), ..plain() };
    check(first(1), &[["x1*x2\nx3", "3:88 3:f0", ""]]);
    check(first(0), &[["x1x2", "3:c0", ""]]);
    check(vars(3), &[["x1*x2\nx3", "3:88 3:f0", ""], ["x1x2", "3:88", ""]]);
    check_refused(first(1), &[["x1\nx0*x1", "file:2: this formula names variable 0"]]);
    check_refused(vars(2), &[["x1x3", "has 3 variables, not 2"]]);
}

#[test]
fn labels_go_with_their_functions_and_notes_are_counted() {
    let text = "Results, 2024\n=======\nTT # : 1 NL=1 d=2\n0 0 0 1\nn = 2\nf2\n0 1 1 1\n\
        Truth table: 0110\nf(x1,x2) = x1x2, deg = 2\nnot balanced\nNL(f) = 1000";
    let Outcome { tables, labels, notes } = outcome(text, plain());
    assert_eq!(tables, "2:8 2:e 2:6 2:8");
    assert_eq!(labels, ["TT # : 1 NL=1 d=2", "f2", "Truth table", "f(x1,x2)"]);
    assert!(notes.starts_with("file:1: passed over "), "{notes}");
    check(
        plain(),
        &[
            ["group 0 size 1\n0000\n\ngroup 1 size 1\n6ac0", "4:0000 4:6ac0", "2 lines of notes"],
            ["p6[1]=x1x2\n2. x2", "2:8 2:c", ""],
            ["f1 = e8\nf2 = 01\nTT = 0001", "3:e8 3:01 2:8", ""],
            ["best 6ac06ac06ac06ac0 (NL 24)", "6:6ac06ac06ac06ac0", ""],
            ["x1x2\nCubics\nx1x2x3", "3:88 3:80", "`Cubics`"],
            ["e8\nnot balanced\nWalsh spectrum: 4 -4 0 0\n88", "3:e8 3:88", "2 lines"],
        ],
    );
}

#[test]
fn what_is_damaged_is_never_a_note() {
    check_refused(
        plain(),
        &[
            ["62a4ce5O", "'O' is not a hex digit"],
            ["6ac0\n123", "file:2: 3 hex digits"],
            ["6ac0\ngac0\n8778", "file:2: 'g' is not a hex digit"],
            ["one\n0 1 1 0\ntwo\n0 1 2 0", "file:4: `2` is not a bit"],
            ["one\n0 1 1 0\ntwo\n0 1 O 0", "file:4: `O` is not a bit"],
            ["TT = 0110100", "7 bits"],
            ["[0, 1, 1,\n0", "never closed"],
            ["1 -1 0 1", "neither 1 nor -1"],
            ["x1x2\nx1x2 + + x3", "file:2:8"],
            ["6ac0\nx1x2 + x3 x4@", "file:2:13"],
            ["y0 = x1x2 and so on", "file:1:"],
            ["x1x2 +", "expected an operand"],
            ["y0 =\ny1 = x1", "nothing follows"],
            ["x1x2\n2", "file:2:1"],
        ],
    );
}

#[test]
fn lists_come_in_any_brackets_and_spellings() {
    for text in [
        "(False, False, True, False)",
        "{0, 0, 1, 0}",
        "array([0., 0.,\n       1., 0.], dtype=float32)",
        "[np.int64(0), np.int64(0), np.int64(1), np.int64(0)]",
        "static const int tt[4] = {\n  0, 0, /* high */\n  1, 0, // end\n};",
        "{\n0,0,1,0\n}",
        "0\n0\n1\n0",
        "0\n\n0\n\n1\n\n0",
        "[0; 0; 1; 0]",
        "0, 0,\n1, 0",
        "1 1 −1 1",
        "[+1.0, 1.0, -1.0, 1.0]",
        "0.000e+00\n0.000e+00\n1.000e+00\n0.000e+00",
    ] {
        check(plain(), &[[text, "2:4", ""]]);
    }
    check(
        plain(),
        &[
            ["[[0, 0, 1, 0], [0, 1, 1, 0]]", "2:4 2:6", ""],
            ["[1, 1]\n[1, -1]", "1:0 1:2", ""],
            ["['6ac0', '8778']", "4:6ac0 4:8778", ""],
            ["f\n0\n0\n1\n0", "2:4", "title"],
        ],
    );
    check(form(Form::AnfVector), &[["0 0 1 1", "2:4", ""]]);
}

#[test]
fn rows_come_in_any_order() {
    check(
        plain(),
        &[
            ["a b f\n1 1 0\n0 0 0\n0 1 1\n1 0 0", "2:4", ""],
            ["\"x1\";\"x2\";\"f(x1, x2)\"\n0;0;0\n0;1;1\n1;0;0\n1;1;0\n1;1;0", "2:4", ""],
            [
                "| a | b | y |\n|---|---|---|\n| F | F | F |\n| F | T | T |\n| T | F | F |\n| \
                 T | T | F |",
                "2:4",
                "",
            ],
            ["0,0,0\n0,1,1\n1,0,0\n1,1,0", "2:4", ""],
            ["00 -> 0\n01 -> 1\n10 -> 0\n11 -> 0", "2:4", ""],
            ["f(0,0) = 0\nf(0,1) = 1\nf(1,0) = 0\nf(1,1) = 0", "2:4", ""],
            ["a b sum carry\n0 0 0 0\n0 1 1 0\n1 0 1 0\n1 1 0 1", "2:6 2:8", "first 2 columns"],
            ["0 0 0 0\n0 1 1 0\n1 0 1 0\n1 1 0 1", "2:6 2:8", "`form` = bits"],
            ["0 0 0 0\n0 1 0 1\n0 0 1 1\n0 1 1 0", "2:0 2:a 2:c 2:6", "as 4 functions"],
        ],
    );
    check_refused(
        plain(),
        &[
            ["a b f\n0 0 0\n0 1 1\n1 1 0", "1 of 4 rows is missing: 1 0"],
            [
                "0 0 0\n0 1 1\n1 0 0\n1 1 0\n0 1 0",
                "file:5: this row contradicts line 2 on the input 0 1",
            ],
            ["a,b,f\nn/a,0,0\n0,1,1\n1,0,0\n1,1,0", "file:2:1: this row has a value other"],
            ["a b f\n0 0 0\n0 1 1\n1 0\n1 1 0", "file:4: this row has 2 values"],
            ["a b f\n0 0 0\n0 1 1\n1 0 2\n1 1 0", "file:4:1: this row has a value other"],
        ],
    );
}

#[test]
fn an_sbox_is_its_coordinates() {
    let coordinates = "3:36 3:e2 3:9a";
    check(
        plain(),
        &[
            ["[0, 7, 1, 4, 5, 3, 2, 6]", "3:36 3:e2 3:9a", "`form` = hex"],
            ["0 7 1 4 5 3 2 6", coordinates, "`form` = hex"],
            ["uint8_t S[8] = {0x0, 0x7, 0x1, 0x4,\n0x5, 0x3, 0x2, 0x6};", coordinates, "S-box"],
            ["[0, 10, 1, 4]", "2:4 2:2 2:8 2:2", ""],
            ["1 2 4 7", "4:1247", "`form` = support"],
        ],
    );
    check(
        form(Form::Sbox),
        &[["0\n3\n1\n2", "2:6 2:a", ""], ["[[0 0]\n[1 1]\n[0 1]\n[1 0]]", "2:6 2:a", ""]],
    );
    check_refused(
        plain(),
        &[["[0, 7, 1, 4, 5, 3, 2]", "7 numbers"], ["{1, 2, 4, 7}", "`form` = support"]],
    );
}

#[test]
fn a_support_lists_the_ones() {
    let support = ReadOptions { vars: Some(3), ..form(Form::Support) };
    check(
        support,
        &[
            ["1 2 4 7", "3:96", ""],
            ["{1, 2}\n{}\n{0x7}", "3:06 3:00 3:80", ""],
            ["{100, 011}", "3:42", ""],
        ],
    );
    check(form(Form::Support), &[["0 3", "2:9", "took 2 variables"]]);
    check_refused(support, &[["1 8", "take 4 variables"], ["1 1", "twice"]]);
}

#[test]
fn a_foreign_form_is_refused_by_its_name() {
    check_refused(
        plain(),
        &[["aag 1 1 0 1 0", "AIGER"], ["x^{254} + x", "polynomial over a field"]],
    );
}
