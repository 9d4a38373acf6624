//! What a comparison of two trees says.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use crate::boolean::linear::AffineMap;
use crate::expr::{Builder, Expr, Op, Terminal};

/// What turns one tree into another: substitutions, all made at once, and perhaps a final NOT.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Transformation {
    /// Each terminal of the first tree that changes, and what takes its place.
    pub substitute: Vec<(String, Expr)>,
    /// Whether the output is negated.
    pub negate_output: bool,
    /// Under `ea`: a sum of variables that is added to the output.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub add: Option<Expr>,
}

/// The answer to whether two trees are equivalent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Comparison {
    /// They are, and this turns the first into the second.
    Equivalent(Transformation),
    /// They are not, for this reason.
    Different(String),
    /// Their tables differ, but they have block terminals with `rot` or `wt`, so perhaps only on
    /// inputs that cannot occur. Or they have no seeds, and the search ran out of its budget.
    Undecided,
}

impl fmt::Display for Transformation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let substitutions =
            self.substitute.iter().map(|(name, image)| format!("{name} -> {image}")).join(", ");
        let steps = [
            Some(substitutions).filter(|text| !text.is_empty()),
            self.add.as_ref().map(|sum| format!("add {sum}")),
            self.negate_output.then(|| "negate the output".to_owned()),
        ];
        let text = steps.into_iter().flatten().join("; ");
        out.write_str(if text.is_empty() { "no change" } else { &text })
    }
}

impl Comparison {
    pub(crate) fn transformation(&self) -> Option<&Transformation> {
        if let Self::Equivalent(transformation) = self { Some(transformation) } else { None }
    }
}

/// The XOR of the `names` that input `var` of the map's value depends on.
pub(super) fn image_of(var: usize, map: &AffineMap, names: &[Terminal]) -> Expr {
    let mut builder = Builder::default();
    let sources = map.columns.iter().positions(|column| column >> var & 1 == 1);
    let leaves = sources.map(|source| builder.leaf(&names[source])).collect();
    let sum = builder.join(Op::Xor, leaves, false);
    let root = builder.negated_if(map.offset >> var & 1 == 1, sum);
    builder.finish(root)
}

/// Whether the map gives input `var` of its value the value of the name `terminal`.
pub(super) fn keeps(var: usize, terminal: &Terminal, map: &AffineMap, names: &[Terminal]) -> bool {
    let sources = map.columns.iter().positions(|column| column >> var & 1 == 1);
    map.offset >> var & 1 == 0 && sources.map(|source| &names[source]).eq([terminal])
}
