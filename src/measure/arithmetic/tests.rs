use std::cell::Cell;

use proptest::prelude::*;

use super::*;
use crate::boolean::{BitOrder, TruthTable};
use crate::measure::property::Compute;

fn of_a_bent_function(text: &str) -> Value {
    TruthTable::from_hex("6ac0", BitOrder::Sage).unwrap().measure(text).unwrap()
}

#[test]
fn operators_bind_as_in_mathematics() {
    let integers = [
        ("1 + 2 * 3 - 4", 3),
        ("10 - 3 - 2", 5),
        ("24 / 4 / 2", 3),
        ("2^3^2", 512),
        ("-2^2", -4),
        ("4 * 2^-1 * 3", 6),
        ("2**(vars - 1) − 2^(vars/2 - 1)", 6),
        ("min(7, nonlinearity, 9) + max(1, 2) + abs(resiliency)", 9),
        ("if(balanced, 1, -1) * (bent + bent)", -2),
        ("1_000 * 2e-3", 2),
    ];
    for (text, expected) in integers {
        assert_eq!(of_a_bent_function(text), Value::Integer(expected), "{text}");
    }
    let flags = [
        ("nonlinearity ≥ 6 and degree == 2", true),
        ("not balanced and bent", true),
        ("not weight = 6", false),
        ("bent or balanced and degree > 2", true),
        ("balanced = false", true),
        ("weight != 6 || degree < 2 || vars <= 3", false),
    ];
    for (text, expected) in flags {
        assert_eq!(of_a_bent_function(text), Value::Flag(expected), "{text}");
    }
}

#[test]
fn what_is_undefined_spreads_unless_it_cannot_matter() {
    for text in ["1 / 0", "min(1, 0 / 0)", "1 / (1 / 0)", "(-1)^0.5 > 0", "bent and 1/0 > 0"] {
        assert_eq!(of_a_bent_function(text), Value::Undefined, "{text}");
    }
    for text in ["1/0 > 0 or bent", "not (1/0 > 0 and balanced)", "if(bent, 1, 1/0) = 1"] {
        assert_eq!(of_a_bent_function(text), Value::Flag(true), "{text}");
    }
}

/// Counts how often its costly property is computed.
struct Spy(Cell<usize>);

impl Measurable for Spy {
    const KIND: &str = "spy";
    const ONE: &str = "a spy";
    const FAMILIES: &[&[Property<Self>]] = &[&[Property {
        name: "costly",
        meaning: "",
        cost: Cost::Heavy,
        limit: None,
        compute: Compute::Count(|spy| spy.0.replace(spy.0.get() + 1)),
    }]];
}

#[test]
fn only_what_is_reached_is_computed() {
    let spy = Spy(Cell::new(0));
    for text in ["if(1 > 2, costly, 0)", "1 > 2 and costly > 0", "1 < 2 or costly > 0"] {
        assert!(Score::parse(text).unwrap().number(&spy).is_some());
    }
    assert_eq!(spy.0.get(), 0);
    Score::parse("if(1 < 2, costly, 0)").unwrap().number(&spy);
    assert_eq!(spy.0.get(), 1);
}

#[test]
fn a_mistake_is_shown_in_its_place() {
    let texts = [
        "degree ≥ 2 and nonlinarity > 4",
        "AI >= 3",
        "nl > 2^n",
        "immunity = 3",
        "absolute-indicator < 40",
        "zzz > 1",
        "nonlinearity",
        "bent and degree + 1",
        "2 < degree < 5",
        "hex = 6",
        "degree >",
        "degree => 2",
        "(degree > 2",
        "if(bent, 1) > 0",
        "max(degree) > 0",
        "2vars > 4",
        "degree 2",
        "degree % 2 = 0",
        "",
    ];
    let errors = texts.map(|text| Condition::<Measured>::parse(text).err().unwrap().to_string());
    insta::assert_snapshot!(errors.join("\n"));
}

#[test]
fn the_deepest_text_is_computed_and_a_deeper_one_refused() {
    assert_eq!(of_a_bent_function(&("-".repeat(499) + "1")), Value::Integer(-1));
    let error = Score::<Measured>::parse(&"(".repeat(100_000)).err().unwrap();
    assert!(error.to_string().contains("past the limit of 500"));
}

proptest! {
    #![proptest_config(crate::random::property_cases(2000, 4))]

    #[test]
    fn any_text_is_refused_or_gives_a_finite_number(
        text in "(vars|bent|min|if|not|and|or|abs|[-+*/^(),<=>!. 019eé≤]){0,12}"
    ) {
        let f = Measured::new(TruthTable::variable(2, 0));
        match Score::parse(&text) {
            Ok(score) => prop_assert!(score.number(&f).is_none_or(f64::is_finite)),
            Err(error) => prop_assert!(error.to_string().ends_with('^')),
        }
    }
}

#[test]
fn an_item_of_a_list_is_a_number_and_undefined_past_its_end() {
    let f = crate::TruthTable::from_words(4, &[0x6ac0]);
    assert_eq!(f.measure("walsh_spectrum[vars - 4] + 1").unwrap(), crate::Value::Integer(5));
    for text in ["walsh_spectrum[16]", "walsh_spectrum[-1]", "walsh_spectrum[0.5]"] {
        assert_eq!(f.measure(text).unwrap(), crate::Value::Undefined);
    }
}

#[test]
fn a_condition_demands_only_what_it_surely_implies() {
    let demands = |text| {
        let all = super::Condition::parse(text).unwrap().demands(8).into_iter();
        all.map(|it| (it.name, it.least.max(-99), it.most.min(99))).collect::<Vec<_>>()
    };
    assert_eq!(demands("balanced and degree > vars / 3"), [("balanced", 1, 1), ("degree", 3, 99)]);
    assert_eq!(demands("24.5 >= absolute_indicator"), [("absolute_indicator", -99, 24)]);
    for text in ["balanced or bent", "not balanced", "degree >= resiliency", "degree != 3"] {
        assert_eq!(demands(text), []);
    }
}
