//! One statement of the paper, and how it stands beside our results.

use crate::report::document::Block;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standing {
    Holds,
    Differs,
    /// The data show neither.
    Undecided,
}

pub(super) struct Claim {
    pub text: &'static str,
    pub standing: Standing,
    pub evidence: String,
}

impl Claim {
    pub(super) fn new(text: &'static str, holds: bool, evidence: String) -> Self {
        Self { text, standing: if holds { Standing::Holds } else { Standing::Differs }, evidence }
    }

    /// Adds our explanation, if the claim does not hold.
    pub(super) fn or_because(mut self, reason: &str) -> Self {
        if self.standing != Standing::Holds {
            self.evidence = format!("{} {reason}", self.evidence);
        }
        self
    }

    pub(super) fn block(&self) -> Block {
        let verdict = match self.standing {
            Standing::Holds => "Holds",
            Standing::Differs => "Differs",
            Standing::Undecided => "Undecided",
        };
        Block::Claim { claim: self.text.to_owned(), verdict, evidence: self.evidence.clone() }
    }
}
