//! Random functions, written in every form, read back as themselves.

use itertools::Itertools;
use proptest::prelude::*;

use crate::boolean::{BitOrder, TruthTable, bits};
use crate::input::{Form, ReadOptions, Reader, Text, unambiguous_hex};
use crate::random::{Rng, property_cases};

fn read(name: &str, content: &str, options: ReadOptions) -> Vec<TruthTable> {
    let found = Reader::new(options).functions(&Text::new(name, content));
    let found = found.unwrap_or_else(|error| panic!("{error} in\n{content}"));
    found.into_iter().map(|found| found.table).collect()
}

fn values(f: &TruthTable, spelling: [&str; 2]) -> Vec<String> {
    (0..f.rows()).map(|row| spelling[usize::from(f.get(row))].to_owned()).collect()
}

pub(super) fn wrapped(values: &[String], between: &str, width: usize) -> String {
    values.chunks(width).map(|line| line.join(between)).join(&format!("{}\n", between.trim()))
}

fn polynomial(f: &TruthTable, name: impl Fn(usize) -> String, times: &str, plus: &str) -> String {
    let mut terms = f.monomials().into_iter().map(|monomial| match monomial {
        0 => "1".to_owned(),
        _ => bits(monomial as u64).map(&name).join(times),
    });
    terms.join(plus)
}

fn small_index(var: usize) -> String {
    (var + 1)
        .to_string()
        .chars()
        .flat_map(|digit| char::from_u32(digit as u32 - 48 + '₀' as u32))
        .collect()
}

fn rows(f: &TruthTable, between: &str, rng: &mut Rng) -> String {
    let mut order = (0..f.rows()).collect_vec();
    rng.shuffle(&mut order);
    let mut lines = order.into_iter().map(|row| {
        (0..f.vars()).map(|var| row >> var & 1).chain([usize::from(f.get(row))]).join(between)
    });
    lines.join("\n")
}

/// A function whose ANF names every variable, so that no form has to say its size.
pub(super) fn function(vars: usize, rng: &mut Rng) -> TruthTable {
    let mut coefficients = TruthTable::random(vars, rng);
    coefficients.set((1 << vars) - 1);
    coefficients.set(1);
    coefficients.mobius()
}

pub(super) fn self_evident_forms(f: &TruthTable, rng: &mut Rng) -> Vec<String> {
    let binary = values(f, ["0", "1"]);
    let width = 3 + rng.below(20);
    let header = (1..=f.vars()).map(|var| format!("x{var},")).join("");
    vec![
        unambiguous_hex(f),
        format!("function 1 NL=4\nTT = {}", binary.concat()),
        binary.join("\n"),
        format!("({})", values(f, ["False", "True"]).join(", ")),
        format!("array([{}])", wrapped(&values(f, ["0.", "1."]), ", ", width)),
        format!("int tt[] = {{\n{}\n}};", wrapped(&binary, ", ", width)),
        values(f, ["1", "−1"]).join(" "),
        f.anf(),
        polynomial(f, |var| format!("x{}", var + 1), "", "+"),
        polynomial(f, |var| format!("X{var}"), " ", " +\n  "),
        format!("$f = {}$.", polynomial(f, |var| format!("x_{{{}}}", var + 1), "", " \\oplus ")),
        polynomial(f, |var| format!("x{}", small_index(var)), "", "\n ⊕ "),
        format!("anf={}", polynomial(f, |var| char::from(b'a' + var as u8).into(), "", "+")),
        rows(f, " ", rng),
        format!("{header}f\n{}", rows(f, ",", rng)),
    ]
}

proptest! {
    #![proptest_config(property_cases(120, 12))]

    #[test]
    fn every_form_reads_back(vars in 3usize..9, seed: u64) {
        let rng = &mut Rng::for_test(seed);
        let f = function(vars, rng);
        let plain = ReadOptions::default();
        for text in self_evident_forms(&f, rng) {
            prop_assert_eq!(&read("file", &text, plain), std::slice::from_ref(&f), "{}", text);
        }
        let told = |form| ReadOptions { form: Some(form), vars: Some(vars), ..plain };
        let reversed = ReadOptions { bit_order: BitOrder::F0First, ..told(Form::Hex) };
        for (name, text, options) in [
            ("file.truth", values(&f.reversed(), ["0", "1"]).concat(), plain),
            ("file", f.to_hex(BitOrder::F0First), reversed),
            ("file", wrapped(&values(&f, ["0", "1"]), " ", 4), told(Form::Bits)),
            ("file", format!("{{{}}}", f.ones().join(", ")), told(Form::Support)),
            ("file", values(&f.mobius(), ["0", "1"]).concat(), told(Form::AnfVector)),
        ] {
            prop_assert_eq!(&read(name, &text, options), std::slice::from_ref(&f), "{}", text);
        }
    }

    #[test]
    fn every_sbox_reads_back(vars in 4usize..9, seed: u64) {
        let mut sbox = (0..1usize << vars).collect_vec();
        Rng::for_test(seed).shuffle(&mut sbox);
        let coordinates =
            (0..vars).map(|bit| TruthTable::from_fn(vars, |x| sbox[x] >> bit & 1 == 1));
        let decimal = sbox.iter().map(usize::to_string).collect_vec();
        let hex = sbox.iter().map(|value| format!("{value:02x}")).collect_vec();
        let marked = hex.iter().map(|value| format!("0x{value}")).collect_vec();
        for text in [
            format!("[{}]", decimal.join(", ")),
            decimal.join("\n"),
            wrapped(&hex, " ", 16),
            format!("S = {{{}}};", wrapped(&marked, ", ", 8)),
        ] {
            let expected = coordinates.clone().collect_vec();
            prop_assert_eq!(read("file", &text, ReadOptions::default()), expected, "{}", text);
        }
    }
}

#[test]
fn an_anf_too_long_for_a_tree_reads_back() {
    let f = function(15, &mut Rng::for_test(11));
    for text in [f.anf(), polynomial(&f, |var| format!("x{}", var + 1), "", " +\n")] {
        assert!(read("file", &text, ReadOptions::default()) == [f.clone()]);
    }
}
