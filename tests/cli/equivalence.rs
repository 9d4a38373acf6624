//! `equiv` on whole functions.

use serde_json::{Value, json};

use crate::support::{CONCATENATION, Sandbox};

fn value(hex: &str, input: u64) -> u64 {
    u64::from_str_radix(hex, 16).unwrap() >> input & 1
}

#[test]
fn the_map_turns_the_first_function_into_the_second() {
    let sandbox = Sandbox::new();
    for (relation, first, second) in
        [("ea", "7f808080", "d5d52ad5"), ("affine", "7f808080", "80807f80")]
    {
        let answer =
            &sandbox.json(&format!("equiv --relation {relation} --hex {first} --hex {second}"))[0];
        let map = &answer["map"];
        let [shift, linear, constant] =
            ["shift", "linear", "constant"].map(|name| map[name].as_u64().unwrap());
        let columns: Vec<u64> =
            map["columns"].as_array().unwrap().iter().flat_map(Value::as_u64).collect();
        for x in 0..32 {
            let image = (0..5).fold(shift, |sum, bit| sum ^ ((x >> bit & 1) * columns[bit]));
            let added = u64::from((linear & x).count_ones() % 2) ^ constant;
            assert_eq!(value(second, x), value(first, image) ^ added);
        }
        assert_eq!(answer["undecided"], json!([]));
        assert_eq!(answer["maps"], json!([null, map]));
    }
}

#[test]
fn the_substitutions_are_in_the_users_names() {
    let sandbox = Sandbox::new();
    for (first, second) in [("x1x2x3+x4x5", "x1x2x4+x2x5+x3x5"), ("a*b*c+d*e", "p*q*t+r*s+r*p+q")] {
        let text = sandbox.run(&format!("equiv --relation ea -e {first} -e {second}"));
        let how = text.split_once("to the second: ").unwrap().1.split_once(".\n").unwrap().0;
        let (substitutions, added) = how.split_once("; then add ").unwrap_or((how, "0"));
        let image = |name: &str| {
            let mut all = substitutions.split(", ").flat_map(|each| each.split_once(" -> "));
            format!("({})", all.find(|each| each.0 == name).map_or(name, |each| each.1))
        };
        let names = if first.contains('x') { "x1 x2 x3 x4 x5" } else { "a b c d e" };
        let [a, b, c, d, e] = &names.split(' ').map(image).collect::<Vec<_>>()[..] else {
            panic!()
        };
        let table = |text: &str| text.parse::<gpcons::Expr>().unwrap().truth_table().unwrap();
        let starred = second.replace('x', "*x").replace("+*", "+");
        assert_eq!(
            table(&format!("{a}*{b}*{c} + {d}*{e} + {added}")),
            table(starred.trim_start_matches('*')),
            "{how}"
        );
    }
}

#[test]
fn a_difference_has_its_simplest_reason() {
    let sandbox = Sandbox::new();
    for (relation, first, second, reason) in [
        ("ea", "x1x2", "x1x2x3", "the degree is 2 in the first and 3"),
        ("ea", "x1x2", "x1x2+x3x4", "the nonlinearity is 4 in the first and 6"),
        ("affine", "x1x2+x3x4", "x1x2+x3x4+x5", "the count of the rarer value"),
    ] {
        let answer =
            sandbox.json_ending(1, &format!("equiv --relation {relation} -e {first} -e {second}"));
        assert!(answer[0]["difference"].as_str().unwrap().starts_with(reason), "{}", answer[0]);
    }
}

#[test]
fn a_pool_shows_which_functions_are_new() {
    let sandbox = Sandbox::new();
    sandbox.write("known", "x1x2x3\nx1x2+x3x4\n");
    sandbox.write("mine", "old = x1x2x4 + x1x2\nnovel = x1x2x3 + x4x5\n");
    assert_eq!(sandbox.json("equiv --relation ea --pool mine known")[0]["new"], json!([1, 3]));
    insta::assert_snapshot!(sandbox.run("equiv --relation ea --pool mine known --report"));
    assert!(sandbox.read("reports/equivalence.dot").contains("e0_0 -- e0_2"));
    insta::assert_snapshot!(sandbox.read("reports/report.md"));
}

#[test]
fn a_spent_budget_is_undecided_and_a_construction_is_refused() {
    let sandbox = Sandbox::new();
    let pair = "equiv --relation ea -e x1x2x3+x1x4+x2x5+x3x6 -e x1x2x4+x1x3+x2x5+x4x6";
    assert_eq!(sandbox.json(pair)[0]["automorphisms"], json!(["688128"]));
    let hurried = &sandbox.json_ending(1, &format!("{pair} --effort 0"))[0];
    assert_eq!([&hurried["undecided"], &hurried["difference"]], [&json!([0, 1]), &Value::Null]);
    sandbox.refuses(&format!("equiv --relation ea -e {CONCATENATION}"), "construction with seeds");
    sandbox.refuses("census --relation ea", "construction with seeds");
    sandbox.refuses("equiv --relation ea -e x1x17", "past the limit of 16");
}

#[test]
fn a_search_says_how_many_of_its_functions_differ() {
    let sandbox = Sandbox::new();
    let summary = sandbox.run("search --vars 7 --runs 6 --evals 5000");
    let classes = sandbox.json("equiv --relation ea")[0]["classes"].as_array().unwrap().len();
    assert!(classes < 6 && summary.contains(&format!("equivalence: {classes}.")), "{summary}");
}

#[test]
fn the_library_compares_large_trees_by_their_names() {
    let trees =
        ["a*b*c + d*e", "p*q*r + s*t + t + p + q*r", "f0*v0"].map(|text| text.parse().unwrap());
    assert_eq!(gpcons::classify(&trees, gpcons::Relation::Affine).unwrap().len(), 3);
    assert_eq!(gpcons::classify(&trees[..2], gpcons::Relation::Ea).unwrap().len(), 1);
    let gpcons::Comparison::Equivalent(how) =
        gpcons::compare(&trees[0], &trees[1], gpcons::Relation::Ea).unwrap()
    else {
        panic!("they are equivalent");
    };
    let images = how.substitute.iter().map(|(_, image)| format!("({image})")).collect::<Vec<_>>();
    let [a, b, c, d, e] = &images[..] else { panic!("all five names change") };
    let added = how.add.map_or("0".to_owned(), |sum| sum.to_string());
    let result = format!("{a}*{b}*{c} + {d}*{e} + ({added}) + {}", u8::from(how.negate_output));
    assert_eq!(
        result.parse::<gpcons::Expr>().unwrap().truth_table().unwrap(),
        trees[1].truth_table().unwrap()
    );
}

#[test]
fn hex_that_is_taken_for_a_name_gets_a_note() {
    let notes = Sandbox::new().ending(0, "equiv --relation ea -e e888 -e fe80").err;
    assert!(notes.contains("took `fe80` as a variable's name; a truth table goes after --hex"));
}
