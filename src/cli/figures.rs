//! A function's figures in words, as `build` and `find` print them.

use std::cmp::Ordering;

use crate::boolean::immunity;

pub(super) fn balance(resiliency: i32) -> String {
    match resiliency {
        ..0 => "not balanced".to_owned(),
        0 => "balanced".to_owned(),
        1.. => format!("balanced, resiliency {resiliency}"),
    }
}

pub(super) fn against_the_record(nonlinearity: usize, published: Option<usize>) -> String {
    let Some(best) = published else {
        return "we know of no published value to compare".to_owned();
    };
    match nonlinearity.cmp(&best) {
        Ordering::Less => format!("the best published is {best}"),
        Ordering::Equal => "the best published".to_owned(),
        Ordering::Greater => format!("above the best published value that we know of, {best}"),
    }
}

pub(super) fn no_immunity() -> String {
    format!("not computed: above {} variables, only a low one is", immunity::MAX_VARS)
}

pub(super) fn immunity(immunity: Option<usize>, vars: usize) -> String {
    immunity.map_or_else(no_immunity, |immunity| {
        format!("{immunity} of a possible {}", vars.div_ceil(2))
    })
}

pub(super) fn no_fast_immunity() -> String {
    format!("not computed above {} variables", immunity::MAX_VARS)
}

pub(super) fn fast_immunity(immunity: Option<usize>, vars: usize) -> String {
    immunity.map_or_else(no_fast_immunity, |immunity| format!("{immunity} of a possible {vars}"))
}
