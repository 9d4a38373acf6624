//! Calls about trees, which travel as their text.

use std::path::PathBuf;

use gpcons::{Comparison, Expr, Format, Formula, Reading, Relation, Simplifier};
use serde_json::{Value, json, to_value};

use super::{each, joined};
use crate::arguments::Arguments;
use crate::errors::Outcome;

/// Where a tree is from, and what it is over if it is a construction.
fn origin(formula: &Formula) -> Value {
    let shape = formula.construction().ok().map(|construction| {
        json!({"encoding": construction.encoding(), "extra_vars": construction.extra_vars()})
    });
    json!({"source": formula.source(), "label": formula.label(), "shape": shape})
}

pub(super) fn read(arguments: &Arguments) -> Outcome<Value> {
    let Reading { items, notes, .. } =
        arguments.reading()?.formulas(arguments.get::<PathBuf>("path")?)?;
    let items = each(&items, |own| {
        Ok(joined(
            origin(own),
            json!({"expr": own.expr()?, "beside_a_table": own.is_beside_a_table()}),
        ))
    })?;
    Ok(json!({"items": items, "notes": notes}))
}

pub(super) fn parse(arguments: &Arguments) -> Outcome<Value> {
    each(&arguments.get::<Vec<String>>("texts")?, |text| {
        let expr: Expr = text.parse()?;
        Ok(json!({"expr": expr, "size": expr.size(), "terminals": expr.terminal_names()}))
    })
}

pub(super) fn draw(arguments: &Arguments) -> Outcome<Value> {
    Ok(arguments.get::<Expr>("tree")?.drawing().into())
}

pub(super) fn write(arguments: &Arguments) -> Outcome<Value> {
    let format = arguments.choice("to")?.unwrap_or(Format::Paper);
    Ok(arguments.get::<Expr>("tree")?.write(format)?.into())
}

/// Takes the trees of a `path`, or else `trees`.
pub(super) fn simplify(arguments: &Arguments) -> Outcome<Value> {
    let simplifier = Simplifier::new()
        .effort(arguments.get("effort")?)
        .explain(arguments.get("explain")?)
        .rules_only(arguments.get("rules_only")?);
    let rules: Vec<PathBuf> = arguments.get("rules")?;
    let simplifier = rules.iter().try_fold(simplifier, Simplifier::rule_file)?;
    let format = arguments.choice::<Format>("to")?;
    let path = arguments.get::<Option<PathBuf>>("path")?;
    let reading = path.map(|path| Outcome::Ok(arguments.reading()?.formulas(path)?)).transpose()?;
    let given: Vec<_> =
        arguments.get::<Vec<Expr>>("trees")?.into_iter().map(Formula::from).collect();
    let items = each(reading.as_ref().map_or(&given, |reading| &reading.items), |formula| {
        let result = formula.simplify(&simplifier)?;
        let written = format.map(|format| formula.write(&result, format)).transpose()?;
        let origin = if reading.is_some() { origin(formula) } else { json!({}) };
        Ok(joined(joined(origin, to_value(result)?), to_value(written)?))
    });
    Ok(json!({"items": items?, "notes": reading.map(|own| own.notes).unwrap_or_default()}))
}

fn relation(arguments: &Arguments) -> Outcome<Relation> {
    Ok(arguments.choice("relation")?.unwrap_or_default())
}

pub(super) fn classify(arguments: &Arguments) -> Outcome<Value> {
    let trees: Vec<Expr> = arguments.get("trees")?;
    Ok(to_value(gpcons::classify(&trees, relation(arguments)?)?)?)
}

pub(super) fn compare(arguments: &Arguments) -> Outcome<Value> {
    let [first, second] = ["first", "second"].map(|name| arguments.get::<Expr>(name));
    Ok(match gpcons::compare(&first?, &second?, relation(arguments)?)? {
        Comparison::Equivalent(how) => {
            json!({"equivalent": true, "change": how.to_string(), "transformation": how})
        }
        Comparison::Different(why) => json!({"equivalent": false, "difference": why}),
        _ => json!({"equivalent": null}),
    })
}

pub(super) fn prove(arguments: &Arguments) -> Outcome<Value> {
    let prover = arguments.prover()?;
    each(&arguments.constructions()?, |construction| Ok(to_value(prover.prove(construction)?)?))
}

pub(super) fn test(arguments: &Arguments) -> Outcome<Value> {
    let sizes = arguments.get("min_vars")?..=arguments.get("max_vars")?;
    let groups = arguments.get("groups")?;
    Ok(to_value(gpcons::test(
        &arguments.constructions()?,
        sizes,
        groups,
        arguments.get("rng_seed")?,
    )?)?)
}

pub(super) fn census(arguments: &Arguments) -> Outcome<Value> {
    let [seeds, extra_vars] = ["seeds", "extra_vars"].map(|name| arguments.get(name));
    Ok(to_value(arguments.prover()?.census(seeds?, extra_vars?, relation(arguments)?)?)?)
}
