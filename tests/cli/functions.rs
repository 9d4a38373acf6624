use serde_json::json;

use crate::support::{Sandbox, field};

#[test]
fn every_form_of_a_function_reads_alike() {
    let sandbox = Sandbox::new();
    sandbox.write("wrapped", "\u{feff}# a comment\r\n0x6a c\r\n0\r\n");
    sandbox.write("bits", "0000 0011 0101 0110");
    for input in [
        "--hex 6AC0",
        "--hex '0x6a c0'",
        "--hex 0356 --bit-order f0-first",
        "-e 'x0*x3 + x1*x2'",
        "--bits 0000001101010110",
        "wrapped",
        "bits",
    ] {
        assert_eq!(sandbox.json(&format!("inspect {input}"))[0]["anf"], "x0*x3 + x1*x2", "{input}");
    }
    assert_eq!(sandbox.json("inspect bits --as hex")[0]["vars"], 6);
}

#[test]
fn the_fields_have_their_names() {
    let entry = &Sandbox::new().json("inspect --hex 18 --spectrum")[0];
    let expected = json!({
        "vars": 3, "hex": "18", "weight": 2, "balanced": false, "nonlinearity": 2, "degree": 2,
        "resiliency": -1, "correlation_immunity": 1, "algebraic_immunity": 1,
        "absolute_indicator": 8, "walsh_spectrum": [4, 0, 0, -4, 0, 4, 4, 0],
    });
    for (name, value) in expected.as_object().unwrap() {
        assert_eq!(&entry[name], value, "{name}");
    }
}

#[test]
fn tables_of_no_and_one_variable_round_trip() {
    let sandbox = Sandbox::new();
    let printed = sandbox.run("inspect -e 0 -e 1 -e x0 -e 'NOT x0' --json");
    sandbox.write("printed", printed);
    let again = sandbox.json("inspect printed");
    assert_eq!(
        (field(&again, "vars"), field(&again, "anf")),
        (json!([0, 0, 1, 1]), json!(["0", "1", "x0", "x0 + 1"]))
    );
    assert_eq!(sandbox.json("inspect --hex 2 --vars 1")[0]["anf"], "x0");
}

#[test]
fn a_hex_string_of_127_digits_is_refused_with_the_reason() {
    Sandbox::new().refuses(
        &format!("inspect --hex {}", "a".repeat(127)),
        "127 hex digits are not a truth table",
    );
}

#[test]
fn a_searchs_functions_have_all_its_variables() {
    let sandbox = Sandbox::new();
    let runs = sandbox.json("search --vars 10 --runs 3 --evals 500 --depth 2");
    let functions = sandbox.json("inspect");
    assert_eq!(
        (field(&functions, "vars"), field(&functions, "nonlinearity")),
        (json!([10, 10, 10]), field(&runs, "nonlinearity"))
    );
}

#[test]
fn a_trace_form_names_its_modulus_and_follows_the_flag() {
    let sandbox = Sandbox::new();
    let printed = sandbox.ending(0, "inspect -e 'Tr(a*x^3)' --vars 8");
    let note =
        "a is a root of Conway's polynomial x^8 + x^4 + x^3 + x^2 + 1; for another, add --modulus";
    assert!(printed.err.contains(note), "{}", printed.err);
    assert!(printed.out.contains("at most 116 if balanced (not refereed: Shittu"));
    let shown = sandbox.json("inspect -e 'Tr(a*x^3)' --modulus 0x11b --show trace_form");
    assert_eq!(shown[0]["trace_form"], "Tr(a*x^3)");
    sandbox.refuses("inspect -e 'Tr(x^3)' --modulus 'x^4+1'", "--modulus: x^4 + 1 is reducible");
    sandbox.refuses("inspect -e 'Tr(x^3)'", "give its n with --vars");
}

#[test]
fn past_its_limit_a_property_is_null_with_a_note() {
    let printed = Sandbox::new().ending(0, "inspect -e 'x0*x16' --vars 17 --json");
    assert!(printed.out.contains(r#""fast_algebraic_immunity":null"#));
    assert!(printed.err.contains("`fast_algebraic_immunity` is computed for up to 16"));
}

#[test]
fn a_family_is_built_with_its_source() {
    let sandbox = Sandbox::new();
    assert!(sandbox.run("build --vars 6 --family majority").contains("# Source: Dalai"));
    sandbox.refuses("build --vars 7 --family dillon", "takes an even size");
    sandbox.refuses("build --vars 8 --family carlet-feng --modulus 0x11b", "generator");
}
