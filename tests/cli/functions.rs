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
