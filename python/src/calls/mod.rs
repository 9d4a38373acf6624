//! The calls that the package makes, by name. Each takes keywords and gives JSON.

mod experiments;
mod functions;
mod trees;

use gpcons::{Control, ErrorKind};
use rayon::prelude::*;
use serde_json::Value;

use crate::arguments::Arguments;
use crate::errors::{Failure, Outcome};

/// The results for all items, in order; of several failures, that of the first item.
fn each<T: Sync>(items: &[T], step: impl Fn(&T) -> Outcome<Value> + Sync) -> Outcome<Value> {
    let outcomes: Vec<_> = items.par_iter().inspect(|_| Control::checkpoint()).map(&step).collect();
    outcomes.into_iter().collect()
}

/// The fields of both objects.
fn joined(mut first: Value, second: Value) -> Value {
    if let (Value::Object(fields), Value::Object(more)) = (&mut first, second) {
        fields.extend(more);
    }
    first
}

pub(crate) fn dispatch(name: &str, arguments: &str) -> Outcome<String> {
    let call = match name {
        "evolve" => experiments::evolve,
        "search" => experiments::search,
        "find" => experiments::find,
        "open" => experiments::open,
        "report" => experiments::report,
        "read" => functions::read,
        "inspect" => functions::inspect,
        "build" => functions::build,
        "apply" => functions::apply,
        "to_tree" => functions::to_tree,
        "classify_functions" => functions::classify,
        "compare_functions" => functions::compare,
        "read_trees" => trees::read,
        "parse" => trees::parse,
        "draw" => trees::draw,
        "write" => trees::write,
        "simplify" => trees::simplify,
        "classify_trees" => trees::classify,
        "compare_trees" => trees::compare,
        "prove" => trees::prove,
        "test" => trees::test,
        "census" => trees::census,
        _ => return Err(Failure::of_kind(ErrorKind::Internal, format!("no call `{name}`"))),
    };
    Ok(call(&Arguments::parse(arguments)?)?.to_string())
}
