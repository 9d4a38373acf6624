//! Symmetries as users write them: by a name, by cycles of variables, or by a matrix.

use std::fmt;

use itertools::Itertools;

use super::map::{Parts, Symmetry};
use crate::boolean::field::{Modulus, power_of_root};
use crate::error::{Result, bail};
use crate::message::{message, setting};
use crate::words::excerpt;

const FORMS: &str = "a group is rotation, rotation:K, dihedral, dihedral:K, frobenius, cycles such \
    as (0 1 2)(3 4), or a matrix by its columns such as [2,4,1]";

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([',', ' ', '\t', '\n']).filter(|word| !word.is_empty())
}

fn number_below(word: &str, limit: usize) -> Result<usize> {
    match word.parse() {
        Ok(number) if number < limit => Ok(number),
        Ok(_) | Err(_) => {
            bail!(Setting, "{} is not a number from 0 to {}", excerpt(word), limit - 1)
        }
    }
}

fn rotation(vars: usize, places: usize) -> Symmetry {
    Symmetry::permutation((0..vars).map(|var| (var + places) % vars))
}

/// Squaring in the field of `2^vars` elements.
fn frobenius(vars: usize) -> Result<Symmetry> {
    let modulus = Modulus::least_primitive(vars)?.bits();
    Ok(Symmetry::linear((0..vars).map(|bit| power_of_root(2 * bit, modulus)).collect()))
}

fn cycles(text: &str, vars: usize) -> Result<Symmetry> {
    let mut places: Vec<Option<usize>> = vec![None; vars];
    for cycle in text.split_inclusive(')') {
        let Some(inside) = cycle.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'))
        else {
            bail!(Setting, "each cycle needs its parentheses");
        };
        let cycle: Vec<usize> = words(inside).map(|word| number_below(word, vars)).try_collect()?;
        for (&var, &next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            if places[var].replace(next).is_some() {
                bail!(Setting, "variable {var} is there twice");
            }
        }
    }
    Ok(Symmetry::permutation(places.iter().enumerate().map(|(var, place)| place.unwrap_or(var))))
}

/// What follows the `[`.
fn matrix(text: &str, vars: usize) -> Result<Symmetry> {
    let Some((columns, rest)) = text.split_once(']') else { bail!(Setting, "the `]` is missing") };
    let columns = words(columns).map(|word| number_below(word, 1 << vars)).try_collect()?;
    let mut parts = Parts { columns, ..Parts::default() };
    if parts.columns.len() != vars {
        bail!(Setting, "the matrix has {} columns, not {vars}", parts.columns.len());
    }
    for word in words(rest) {
        match word.split_once('=') {
            Some(("shift", value)) => parts.shift = number_below(value, 1 << vars)?,
            Some(("linear", value)) => parts.linear = number_below(value, 1 << vars)?,
            Some(("constant", value)) => parts.constant = number_below(value, 2)? == 1,
            _ => bail!(Setting, "only shift=B, linear=C and constant=D can follow the matrix"),
        }
    }
    let symmetry = Symmetry::new(&parts);
    if !symmetry.is_invertible() {
        bail!(Setting, "the matrix is singular: some of its columns sum to 0");
    }
    Ok(symmetry)
}

fn generators_of(spec: &str, vars: usize) -> Result<Vec<Symmetry>> {
    if let Some(rest) = spec.strip_prefix('[') {
        return Ok(vec![matrix(rest, vars)?]);
    }
    if spec.starts_with('(') {
        return Ok(vec![cycles(spec, vars)?]);
    }
    let (name, places) = spec.split_once(':').unwrap_or((spec, "1"));
    let reversal = Symmetry::permutation((0..vars).rev());
    match name.to_lowercase().as_str() {
        "rotation" => Ok(vec![rotation(vars, number_below(places, vars + 1)?)]),
        "dihedral" => Ok(vec![rotation(vars, number_below(places, vars + 1)?), reversal]),
        "frobenius" if name == spec => Ok(vec![frobenius(vars)?]),
        _ => bail!(Setting, "{FORMS}"),
    }
}

/// The generators of all these together.
pub(crate) fn generators(specs: &[String], vars: usize) -> Result<Vec<Symmetry>> {
    let lists = specs.iter().map(|spec| {
        generators_of(spec.trim(), vars).map_err(|error| {
            error.after(message!(setting("group"), format!(" {}: ", excerpt(spec))))
        })
    });
    lists.flatten_ok().collect()
}

fn write_cycles(places: &[usize], out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let cycles = (0..places.len()).map(|first| {
        std::iter::successors(Some(first), |&var| Some(places[var]).filter(|&next| next != first))
            .collect_vec()
    });
    // Each cycle is written once, from its least variable.
    let mut cycles = cycles.filter(|cycle| cycle.len() > 1 && cycle.iter().min() == cycle.first());
    write!(out, "({})", cycles.by_ref().map(|cycle| cycle.iter().join(" ")).join(")("))
}

/// Writes a spec that reads back as this symmetry.
impl fmt::Display for Symmetry {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Parts { columns, shift, linear, constant } = self.parts();
        let extras = [("shift", shift), ("linear", linear), ("constant", constant.into())];
        let mut extras = extras.into_iter().filter(|&(_, value)| value != 0).peekable();
        if extras.peek().is_none() && columns.iter().all(|column| column.is_power_of_two()) {
            return write_cycles(
                &columns.iter().map(|column| column.ilog2() as usize).collect_vec(),
                out,
            );
        }
        write!(out, "[{}]", columns.iter().join(","))?;
        extras.try_for_each(|(name, value)| write!(out, ",{name}={value}"))
    }
}
