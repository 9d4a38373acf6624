use crate::boolean::TruthTable;
use crate::boolean::field::{Modulus, product};
use crate::input::{Form, Leaning, ReadOptions, Reader, Tabulated, Text, modulus};
use crate::measure::{Measurable, Measured, Value};
use crate::random::Rng;

const CONWAY_8: usize = 0x11d;

fn over(vars: usize) -> ReadOptions {
    ReadOptions { vars: Some(vars), ..ReadOptions::default() }
}

fn read_all(text: &str, options: ReadOptions) -> Result<Vec<TruthTable>, String> {
    let found = Reader::new(options).functions(&Text::new("t", text));
    Ok(found.map_err(|error| error.to_string())?.into_iter().map(|it| it.table).collect())
}

#[track_caller]
fn read(text: &str, options: ReadOptions) -> TruthTable {
    let [only] = read_all(text, options).unwrap().try_into().unwrap();
    only
}

fn power(x: usize, exponent: usize) -> usize {
    (0..exponent).fold(1, |power, _| product(power, x, CONWAY_8))
}

/// From GF(2^degree) to GF(2).
fn trace(x: usize, degree: usize) -> usize {
    (0..degree).fold(0, |sum, bit| sum ^ power(x, 1 << bit))
}

#[test]
fn every_spelling_gives_the_function_of_the_definition() {
    let plain = |value: &dyn Fn(usize) -> usize| TruthTable::from_fn(8, |x| value(x) == 1);
    let sum = plain(&|x| trace(product(8, power(x, 5), CONWAY_8) ^ power(x, 9), 8));
    let inverse = plain(&|x| trace(power(x, 254), 8));
    let norm = plain(&|x| trace(power(x, 17), 4));
    let cases: [(&TruthTable, &[&str]); 3] = [
        (
            &sum,
            &[
                "Tr(a^3*x^5 + x^9)",
                "f(x) = tr(a^3 x^5) ⊕ trace(x**9).",
                "Tr(α³x⁵ + x⁹)",
                "Tr(a^3*x^(2^2+1)) +\n  Tr(x^{2^3+1})",
                r"$f(x) = \mathrm{Tr}_1^n\left(\alpha^{3}x^{5} + x^{2^{n/2-1}+1}\right)$",
                r"f(x) &= \operatorname{Tr}^{8}_{1}\bigl(\alpha^3\cdot x^5\bigr)+{\rm Tr}(x^9) \\",
                "Table 3 has Tr(x^3) and other forms\nTr_1^4(Tr_4^8(a^258*x^5 + x^9))",
            ],
        ),
        (&inverse, &["Tr(x^254)", "Tr(1/x)", "Tr(x^-1)", r"\Tr(\frac{1}{x})", "Tr(x^(2^n-2))"]),
        (
            &norm,
            &["Tr_1^4(x^17)", "Tr_4(x^17)", "Tr4(x^16*x)", r"Tr_1^{n/2}(x^{2^{\frac{n}{2}}+1})"],
        ),
    ];
    for (expected, texts) in cases {
        texts.iter().for_each(|text| assert_eq!(&read(text, over(8)), expected, "{text}"));
    }
    assert_eq!([inverse.nonlinearity(), norm.nonlinearity()], [112, 120]);
}

#[test]
fn what_has_no_sure_value_is_refused_with_its_place() {
    let cases = [
        ("Tr_1^4(x^3)", "t:1: Tr_1^4 takes values of the subfield GF(2^4), but at x = a"),
        ("Tr_1^3(x)", "GF(2^3) is no subfield of GF(2^8)"),
        ("Tr_{8/2}(x)", "as Tr_k^m"),
        ("Tr(x^2^3+1)", "t:1:7: a power in an exponent needs brackets"),
        ("Tr(x^(2^k+1))", "t:1:9: `k` has no meaning"),
        ("Tr(x^(n/3))", "does not give a whole number"),
        ("Tr(3*x)", "a coefficient is 0, 1 or made of a"),
        ("Tr(1/ax)", "where the divisor ends"),
        ("Tr(x^3", "never closed"),
        ("x + Tr(x)", "values other than 0 and 1"),
        ("f = x^3 + x", "for a polynomial over a field"),
    ];
    for (text, expected) in cases {
        let error = read_all(text, over(8)).unwrap_err();
        assert!(error.contains(expected), "{text}: {error}");
    }
    assert!(read_all("Tr(x^3)", ReadOptions::default()).unwrap_err().contains("give its n"));
    for (bits, expected) in [(0x101, "x^8 + 1 is reducible"), (0x13, "needs one of degree 8")] {
        let options = ReadOptions { modulus: Some(bits), ..over(8) };
        assert!(read_all("Tr(x)", options).unwrap_err().contains(expected));
    }
}

#[test]
fn a_modulus_has_several_spellings_and_no_guessed_one() {
    for text in ["x^8+x^4+x^3+x+1", "1 + t + t^3 + t^{4} + t**8", "0x11B", "283", "100011011"] {
        assert_eq!(modulus::parse(text), Ok(0x11b), "{text}");
    }
    for text in [r"\alpha^6 + \alpha + 1", "α^6 + α + 1 = 0", r"$\omega^{6}+\omega+1$"] {
        assert_eq!(modulus::parse(text), Ok(67), "{text}");
    }
    assert_eq!([modulus::parse("11"), modulus::parse("1011")], [Ok(11), Ok(11)]);
    assert!(["x^2+x+x", "x^40+1", "", "2x"].iter().all(|text| modulus::parse(text).is_err()));
}

#[test]
fn a_polynomial_is_an_sbox_with_all_the_bits_of_its_field() {
    let options =
        ReadOptions { form: Some(Form::Sbox), modulus: Some(0x11b), ..Default::default() };
    let mut reader = Reader::new(options);
    let entries = reader.entries(&Text::new("t", "x^254\nx^255"), Leaning::Tables).unwrap();
    let coordinates = Tabulated::functions(reader.tabulate(entries, None).unwrap());
    assert_eq!(coordinates.len(), 16);
    // In the field of the AES, the inverse of 0x53 is 0xca.
    assert!((0..8).all(|bit| coordinates[bit].table.get(0x53) == (0xca >> bit & 1 == 1)));
}

#[test]
fn a_functions_polynomial_and_trace_form_read_back_as_it() {
    let mut rng = Rng::for_test(90);
    let sizes = (1..=9).map(|vars| (vars, None)).chain([(8, Some(0x11b)), (4, Some(0x1f))]);
    for (vars, modulus) in sizes.cycle().take(33) {
        let options = ReadOptions { form: Some(Form::Trace), modulus, ..over(vars) };
        let mut f = Measured::new(TruthTable::random(vars, &mut rng));
        f.modulus = Modulus::chosen(modulus).unwrap();
        for name in ["polynomial", "trace_form"] {
            let text = Measured::property(name).unwrap().value(&f).to_string();
            assert_eq!(read(&text, options), f.table, "{text}");
        }
    }
    let text = "Tr_1^4(a^17*x^17) + Tr(a^3*x^5) + 1";
    assert_eq!(read(text, over(8)).measure("trace_form").unwrap(), Value::Text(text.into()));
}
