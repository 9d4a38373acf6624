//! Files with an index, figures or other text around their data give that data, or a refusal.

use itertools::Itertools;

use super::functions::{check, check_refused, form, plain, vars};
use crate::input::{Form, ReadOptions};

const SBOX: &str = "3:36 3:e2 3:9a";
const VALUES: [usize; 8] = [0, 7, 1, 4, 5, 3, 2, 6];

fn each(between: &str, item: impl Fn(usize, usize) -> String) -> String {
    VALUES.iter().enumerate().map(|(x, &y)| item(x, y)).join(between)
}

#[test]
fn an_index_is_no_value() {
    for text in [
        each("\n", |x, y| format!("{x} -> {y}")),
        each("\n", |x, y| format!("S[{x}] = {y};")),
        each("\n", |x, y| format!("3'd{x}: out = 3'b{y:03b};")),
        each("\n", |x, y| format!("when \"{x:03b}\" => y <= \"{y:03b}\";")),
        format!("input,output\n{}", each("\n", |x, y| format!("0x{x},0x{y}"))),
        format!("{{{}}}", each(", ", |x, y| format!("{x}: {y}"))),
        format!("x | 0 1 2 3 4 5 6 7\nS(x) | {}", VALUES.iter().join(" ")),
        "x 0 1 2 3\ny 0 7 1 4\nx 4 5 6 7\ny 5 3 2 6".to_owned(),
        "  0 1 2 3\n0 0 7 1 4\n1 5 3 2 6".to_owned(),
        format!("[{}]", each(", ", |_, y| format!("0b{y:03b}"))),
        format!("[{}]", each(", ", |_, y| format!("'{y:03b}'"))),
    ] {
        check(plain(), &[[&text, SBOX, ""]]);
    }
    let short = each("\n", |x, y| format!("S({}) = {}", x + 1, y + 5));
    check_refused(
        plain(),
        &[
            [&short, "counts from 1"],
            [
                &(0..15).map(|x| format!("4'h{x:x}: y = 4'h{:x};", x ^ 5)).join("\n"),
                "these 15 lines",
            ],
            ["1,6ac0,6,2\n2,7888,6,2", "`column`"],
            ["ab 00 01 11 10\n00 0 1 1 0", "Karnaugh"],
        ],
    );
}

#[test]
fn arrays_come_in_any_language() {
    for text in [
        format!("var s = [8]byte{{{}}}", VALUES.iter().join(", ")),
        format!("byte[] S = new byte[] {{{}}};", each(", ", |_, y| format!("(byte) 0x{y}"))),
        format!("constant S : t := (\n{} -- all\n);", each(", ", |_, y| format!("x\"{y}\""))),
        format!("S := ({});", each(", ", |_, y| format!("16#{y}#"))),
    ] {
        check(plain(), &[[&text, SBOX, "S-box values"]]);
    }
}

#[test]
fn each_whole_line_is_an_sbox_and_digits_are_one_when_told() {
    let both = format!("{SBOX} 3:00 3:00 3:ff");
    check(plain(), &[["[0, 7, 1, 4, 5, 3, 2, 6]\n[4, 4, 4, 4, 4, 4, 4, 4]", &both, "`vars` = 4"]]);
    check(plain(), &[["0007010405030206", "6:0007010405030206", "`form` = sbox"]]);
    check(form(Form::Sbox), &[["07145326", SBOX, ""], ["mine,0007010405030206", SBOX, ""]]);
}

#[test]
fn a_figure_is_no_function() {
    check(
        plain(),
        &[
            ["3\n01101001", "3:96", "1 figure"],
            ["4\n6ac0\n6", "4:6ac0", "2 figures"],
            ["x1x2x3x4\n1\n12", "4:8000 4:ffff", "1 figure"],
            ["steps: 10000000\ntook: 0.12345678901234567\n01101001", "3:96", "2 lines"],
            ["weights: [0, 5, 0,\n  70]\n01101001", "3:96", "title"],
            ["e8\n01\n7c", "3:e8 3:01 3:7c", ""],
            ["6ac0\n\n88", "4:6ac0 3:88", "if it is a figure"],
            ["ANF = 00010110", "3:68", "anf-vector"],
        ],
    );
    check_refused(
        plain(),
        &[
            ["best x1x2 + x3 score: 2", "`match`"],
            ["sizes = [12, 340, 55, 7]", "do not look like an S-box"],
            ["from 6ac06ac06ac06ac0 gives 8778877887788778 now", "several tables"],
        ],
    );
}

#[test]
fn rows_may_have_an_index_a_colon_or_letters() {
    check(
        plain(),
        &[
            ["00: 0\n01: 1\n10: 0\n11: 0", "2:4", ""],
            ["n,a,b,f\n0,0,0,0\n1,0,1,1\n2,1,0,0\n3,1,1,0", "2:4", ""],
            ["m0 F F F\nm1 F T T\nm2 T F F\nm3 T T F", "2:4", ""],
            [
                "a & b & f \\\\\n\\hline\n0 & 0 & 0 \\\\\n0 & 1 & 1 \\\\\n\\hline\n1 & 0 \
                 & 0 \\\\\n1 & 1 & 0",
                "2:4",
                "",
            ],
            ["f[0] = 0\nf[1] = 0\nf[2] = 1\nf[3] = 0", "2:4", ""],
        ],
    );
    let cut = "a b c f\n0 0 0 1\n0 0 1 0\n0 1 0 1\n0 1 1 1\n1 0 0 0";
    check_refused(plain(), &[[cut, "3 of 8 rows are missing"]]);
}

#[test]
fn numbers_and_lists_of_terms_are_functions() {
    check(
        plain(),
        &[
            ["INIT = 16'h88", "4:0088", ""],
            ["8'b1110_0000", "3:e0", ""],
            ["8'd30", "3:1e", ""],
            ["0b00011110", "3:1e", ""],
            ["0b10", "4:0b10", ""],
            ["Rule 30", "3:1e", ""],
            ["F(A,B,C) = \\sum m(1, 3)", "3:50", ""],
            ["F(A,B) = ΠM(0,1)", "2:a", ""],
            ["minterms = [1, 4]", "3:12", "took 3 variables"],
            ["anf=+a+bc\nanf=ab+\nanf=c", "3:95 3:88 3:f0", ""],
            ["F(A,B) = AB", "2:8", ""],
        ],
    );
    check(ReadOptions { form: Some(Form::Decimal), ..vars(3) }, &[["30\n110", "3:1e 3:6e", ""]]);
    check_refused(
        plain(),
        &[
            ["110000", "6 bits"],
            ["27328", "`form` = decimal `vars` = 4"],
            ["Σm(1,3) + d(2)", "don't cares"],
            ["f = +x1+x2x3", "file:1:"],
            ["F = A'BC + AB'", "`form` = letters"],
        ],
    );
}
