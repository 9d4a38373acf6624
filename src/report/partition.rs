//! The classes of one batch of trees.

use serde::Serialize;

use crate::corpus::Batch;
use crate::equiv::{Relation, classes_of};
use crate::error::{Context, Result};
use crate::expr::{Function, seed_names};
use crate::parallel;

/// The classes of one batch under one relation.
pub(crate) struct Partition {
    /// What each tree computes.
    pub functions: Vec<Function>,
    pub relation: Relation,
    /// Lists of positions, in order of their first members.
    pub classes: Vec<Vec<usize>>,
}

impl Partition {
    /// With no relation it takes `perm`; or, for a stored experiment past that one's limit,
    /// `output`.
    pub(crate) fn of(batch: &Batch, wanted: Option<Relation>) -> Result<Self> {
        let functions =
            parallel::try_map(&batch.trees, |tree| Function::of(&tree.expr).at(&tree.source))?;
        let mut relation = wanted.unwrap_or_default();
        let mut classes = classes_of(&functions, relation);
        if classes.is_err() && wanted.is_none() && batch.results.is_some() {
            relation = Relation::Output;
            classes = classes_of(&functions, relation);
        }
        let classes =
            classes.map_err(|refusal| refusal.error.at(&batch.trees[refusal.position].source))?;
        Ok(Self { functions, relation, classes })
    }

    /// Whether the true classes and live seeds may be fewer.
    pub(crate) fn is_upper_bound(&self) -> bool {
        self.functions.iter().any(Function::has_unknown_rows)
    }

    /// The seeds that are live in any of these trees.
    pub(crate) fn seeds_used(&self, members: impl IntoIterator<Item = usize>) -> Vec<String> {
        seed_names(members.into_iter().flat_map(|at| &self.functions[at].terminals))
    }
}

/// How many classes there are, and how many members the largest has.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct Count {
    pub classes: usize,
    pub max_size: usize,
}

impl Count {
    pub(crate) fn of(classes: &[Vec<usize>]) -> Self {
        Self { classes: classes.len(), max_size: classes.iter().map(Vec::len).max().unwrap_or(0) }
    }
}
