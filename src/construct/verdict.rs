//! The four things that can be said of a construction.

use std::fmt;

use serde::Serialize;

/// What is proved of a construction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// For all balanced seeds of every size, the result is balanced and meets the general bound.
    General,
    /// The same, provided that the named XORs of seeds are as good as the seeds.
    Conditional,
    /// There are balanced seeds on which it fails.
    Refuted,
    /// There is neither a proof nor such seeds.
    Unknown,
}

impl Verdict {
    pub(crate) const ALL: [Self; 4] =
        [Self::General, Self::Conditional, Self::Refuted, Self::Unknown];
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::General => "general",
            Self::Conditional => "conditional",
            Self::Refuted => "refuted",
            Self::Unknown => "unknown",
        })
    }
}
