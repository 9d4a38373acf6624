//! A function together with the account of how it was made.

use crate::boolean::TruthTable;
use crate::error::{Result, bail};

/// Each random recipe succeeds in a good share of its tries, so this many never all fail.
const MAX_TRIES: usize = 1000;

/// A function, with a line for each stage that led to it.
pub(crate) struct Stages {
    pub table: TruthTable,
    pub(super) recipe: Vec<String>,
}

impl Stages {
    /// `table` as a further stage after `recipe`.
    pub(super) fn after(mut recipe: Vec<String>, table: TruthTable, how: &str) -> Self {
        recipe.push(format!("n = {}, nonlinearity {}: {how}", table.vars(), table.nonlinearity()));
        Self { table, recipe }
    }
}

/// The first result of a step that can fail by chance.
pub(super) fn retried<T>(mut step: impl FnMut() -> Result<Option<T>>) -> Result<T> {
    for _ in 0..MAX_TRIES {
        if let Some(result) = step()? {
            return Ok(result);
        }
    }
    bail!(Internal, "a recipe failed {MAX_TRIES} times")
}
