//! Whatever stands around random data, the reader gives that data or refuses, and never other data.

use itertools::Itertools;
use proptest::prelude::*;

use super::round_trip::{function, self_evident_forms, wrapped};
use crate::boolean::TruthTable;
use crate::input::{Reader, Text};
use crate::random::{Rng, property_cases};

fn one_of<T: Clone>(choices: &[T], rng: &mut Rng) -> T {
    choices[rng.below(choices.len())].clone()
}

/// Nothing, a caption, or a figure with or without its name.
fn other_line(vars: usize, rng: &mut Rng) -> String {
    let long = 10_000_000 * (1 + rng.below(2000));
    let lines = [
        String::new(),
        "Results of the second experiment\n".to_owned(),
        "----------\n".to_owned(),
        format!("{vars}\n"),
        format!("NL = {}\n", rng.below(1 << vars)),
        format!("evaluations: {long}\n"),
        format!("Seed: -{long}{long}\n"),
        format!("best score: {}.00000000000000\n", rng.below(200)),
        format!("counts: [{}]\n", (0..8).map(|_| rng.below(300)).join(", ")),
    ];
    one_of(&lines, rng)
}

fn function_forms(f: &TruthTable, rng: &mut Rng) -> Vec<String> {
    let (vars, rows) = (f.vars(), f.rows());
    let lines = |line: &dyn Fn(usize, &str, u8) -> String| {
        let input = |row: usize| (0..vars).map(|var| row >> var & 1).join(" ");
        (0..rows).map(|row| line(row, &input(row), f.get(row).into())).join("\n")
    };
    let binary = (0..rows).rev().map(|row| u8::from(f.get(row))).join("");
    let names = (0..vars).map(|var| format!("x{var}")).join(", ");
    let minterms =
        f.ones().map(|row| row.reverse_bits() >> (usize::BITS as usize - vars)).join(",");
    let mut forms = self_evident_forms(f, rng);
    forms.extend([
        lines(&|row, input, value| format!("{row} {input} {value}")),
        lines(&|row, input, value| format!("m{row} {input} | {value}")),
        lines(&|_, input, value| format!("{}: {value}", input.replace(' ', ""))),
        lines(&|row, _, value| format!("f[{row}] = {value};")),
        format!("INIT = {rows}'h{f}"),
        format!("0b{binary}"),
        format!("f({names}) = Σm({minterms})"),
    ]);
    forms
}

fn sbox_forms(sbox: &[usize], rng: &mut Rng) -> Vec<String> {
    let vars = sbox.len().ilog2() as usize;
    let spell = one_of(&[0, 1, 2], rng);
    let number = |value: usize| {
        [format!("{value}"), format!("{value:02x}"), format!("0x{value:X}")][spell].clone()
    };
    let values = sbox.iter().map(|&value| number(value)).collect_vec();
    let joint = one_of(&[" ", "\t", " -> ", ",", ": ", " | ", " = ", " & "], rng);
    let pairs = |first: usize| {
        values
            .iter()
            .enumerate()
            .map(|(x, y)| format!("{}{joint}{y}", number(x + first)))
            .collect_vec()
    };
    let grid = values
        .chunks(8)
        .enumerate()
        .map(|(row, own)| format!("{} {}", number(row), own.join(" ")))
        .join("\n");
    vec![
        pairs(0).join("\n"),
        pairs(1).join("\n"),
        values.iter().enumerate().map(|(x, y)| format!("case {x}: return {y};")).join("\n"),
        format!("x {}\nS(x) {}", (0..sbox.len()).map(number).join(" "), values.join(" ")),
        format!("{}\n{grid}", (0..8).map(number).join(" ")),
        grid,
        format!("S = [{}]", wrapped(&values, ", ", 1 + rng.below(20))),
        format!("sbox := []int{{\n{},\n}}", wrapped(&values, ", ", 8)),
        format!("[{}]", sbox.iter().map(|value| format!("0b{value:0vars$b}")).join(", ")),
        wrapped(&values, " ", 16),
    ]
}

/// The number of forms that are read, each of them rightly.
fn count_read(forms: Vec<String>, expected: &[TruthTable], rng: &mut Rng) -> usize {
    let vars = expected[0].vars();
    let read = forms.into_iter().filter(|form| {
        let text = format!("{}{form}\n{}", other_line(vars, rng), other_line(vars, rng));
        let Ok(found) = Reader::default().functions(&Text::new("file", &text)) else {
            return false;
        };
        assert!(found.iter().map(|found| &found.table).eq(expected), "misread:\n{text}");
        true
    });
    read.count()
}

proptest! {
    #![proptest_config(property_cases(100, 23))]

    #[test]
    fn a_function_is_read_or_refused(vars in 4usize..8, seed: u64) {
        let rng = &mut Rng::for_test(seed);
        let f = function(vars, rng);
        prop_assert!(count_read(function_forms(&f, rng), &[f], rng) >= 11);
    }

    #[test]
    fn an_sbox_is_read_or_refused(vars in 4usize..8, seed: u64) {
        let rng = &mut Rng::for_test(seed);
        let mut sbox = (0..1usize << vars).collect_vec();
        rng.shuffle(&mut sbox);
        let coordinates =
            (0..vars).map(|bit| TruthTable::from_fn(vars, |x| sbox[x] >> bit & 1 == 1));
        prop_assert!(count_read(sbox_forms(&sbox, rng), &coordinates.collect_vec(), rng) >= 2);
    }
}
