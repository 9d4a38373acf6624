//! Calls about whole functions, which travel as their size and their hex.

use std::path::PathBuf;

use gpcons::{
    BitOrder, BuildOptions, EaComparison, EaOptions, Reading, Relation, Seeds, TruthTable,
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json, to_value};

use super::{each, joined};
use crate::arguments::Arguments;
use crate::errors::Outcome;

/// Hex alone does not tell the sizes below two variables apart.
#[derive(Serialize, Deserialize)]
struct Wire {
    vars: usize,
    hex: String,
}

impl Wire {
    fn of(table: &TruthTable) -> Self {
        Self { vars: table.vars(), hex: table.to_hex(BitOrder::Sage) }
    }

    fn table(&self) -> Outcome<TruthTable> {
        let bytes = TruthTable::from_hex(&self.hex, BitOrder::Sage)?.to_bytes();
        Ok(TruthTable::from_bytes(self.vars, &bytes)?)
    }
}

fn tables(arguments: &Arguments, name: &str) -> Outcome<Vec<TruthTable>> {
    arguments.get::<Vec<Wire>>(name)?.iter().map(Wire::table).collect()
}

pub(super) fn read(arguments: &Arguments) -> Outcome<Value> {
    let options = arguments.reading()?;
    let Reading { items, notes, .. } = match arguments.get::<Option<String>>("text")? {
        Some(text) => options.functions_in(&text)?,
        None => options.functions(arguments.get::<PathBuf>("path")?)?,
    };
    let items = each(&items, |found| {
        let origin = json!({"source": found.source, "label": found.label, "sbox": found.sbox()});
        Ok(joined(origin, to_value(Wire::of(&found.table))?))
    });
    Ok(json!({"items": items?, "notes": notes}))
}

pub(super) fn inspect(arguments: &Arguments) -> Outcome<Value> {
    each(&tables(arguments, "functions")?, |table| Ok(to_value(table.properties())?))
}

pub(super) fn to_tree(arguments: &Arguments) -> Outcome<Value> {
    each(&tables(arguments, "functions")?, |table| Ok(to_value(table.to_tree()?)?))
}

pub(super) fn build(arguments: &Arguments) -> Outcome<Value> {
    let mut options = BuildOptions::new(arguments.get("vars")?);
    options.resiliency = arguments.get("resiliency")?;
    options.immunity = arguments.get("immunity")?;
    options.rng_seed = arguments.get("rng_seed")?;
    Ok(to_value(options.build(&tables(arguments, "seeds")?)?)?)
}

pub(super) fn apply(arguments: &Arguments) -> Outcome<Value> {
    let seeds = Seeds::new(tables(arguments, "seeds")?).with_g(tables(arguments, "g_seeds")?);
    let mut built = Vec::new();
    for construction in arguments.constructions()? {
        let tables = construction.apply_times(
            &seeds,
            arguments.get("times")?,
            arguments.get("rng_seed")?,
        )?;
        built.extend(tables.iter().map(Wire::of));
    }
    Ok(to_value(built)?)
}

fn ea_options(arguments: &Arguments) -> Outcome<EaOptions> {
    let mut options = EaOptions::default();
    options.effort = arguments.get("effort")?;
    options.affine = arguments.choice("relation")? == Some(Relation::Affine);
    Ok(options)
}

/// Null if the budget runs out.
pub(super) fn classify(arguments: &Arguments) -> Outcome<Value> {
    Ok(to_value(ea_options(arguments)?.classify(&tables(arguments, "functions")?)?)?)
}

pub(super) fn compare(arguments: &Arguments) -> Outcome<Value> {
    let [first, second] = ["first", "second"].map(|name| arguments.get::<Wire>(name)?.table());
    Ok(match ea_options(arguments)?.compare(&first?, &second?)? {
        EaComparison::Equivalent(map) => {
            json!({"equivalent": true, "change": map.to_string(), "map": map})
        }
        EaComparison::Different(why) => json!({"equivalent": false, "difference": why}),
        _ => json!({"equivalent": null}),
    })
}
