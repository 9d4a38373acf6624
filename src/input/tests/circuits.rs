//! BLIF and Verilog give their outputs, and name what is not supported.

use itertools::Itertools;

use super::functions::{check, check_refused, plain};

fn module(body: &str) -> String {
    format!(
        "/* by hand */\n(* top *)\nmodule m(a, y);\n input [2:0] a;\n output y;\n{body}\nendmodule"
    )
}

fn model(body: &str) -> String {
    format!(".model m\n.inputs a b \\\n c\n.outputs y\n{body}\n.end")
}

#[test]
fn gates_come_in_any_order() {
    check(
        plain(),
        &[
            [
                &model(".names t c y\n01 1\n10 1\n.names a b t\n0- 0\n-0 0\n.names $undef"),
                "3:78",
                "",
            ],
            [&model(".names y\n1"), "3:ff", ""],
            [&module("assign y = t ^ a[2];\nwire t = a[0] & a[1];"), "3:78", ""],
            [&module("assign y = a[2] ^ a[0] & a[1];"), "3:78", ""],
            [&module("assign y = 8'h78 >> {a[2], a[1:0]};"), "3:78", ""],
            [&module("assign y = a[2] ? ~&a[1:0] : a[1:0] == 3;"), "3:78", ""],
            [
                "module m(input \\p.q , r, output [1:0] y); assign y = {r, !\\p.q }; endmodule",
                "2:5 2:c",
                "",
            ],
            [".model m\n.i 2\n.o 1\n11 1\n.e", "2:8", ""],
        ],
    );
}

#[test]
fn shared_gates_are_not_written_out() {
    let chain = (0..200).map(|at| format!("assign w{} = w{at} & w{at};", at + 1)).join("\n");
    check(plain(), &[[&module(&format!("assign w0 = ^a, y = w200;\n{chain}")), "3:96", ""]]);
}

#[test]
fn what_is_not_supported_is_named() {
    check_refused(
        plain(),
        &[
            [&model(".latch a y 0"), "`.latch` is not supported"],
            [&model(".names a t y\n11 1"), "`t` never gets a value"],
            [&model(".names a y y\n11 1"), "`y` depends on itself"],
            [&model(".names a y\n1 1\n.names b y\n1 1"), "gets a value twice"],
            [".model m\n.inputs a\n.outputs y\n.names a y", "is the file whole?"],
            [&module("always @(a) y = a;"), "`always` is not supported"],
            [&module("assign y = a[0] + a[1];"), "`+` is not supported"],
            [&module("assign y = ~a[0] & a;"), "give them one width"],
            [&module("assign y = a[3];"), "no such bit"],
        ],
    );
}
