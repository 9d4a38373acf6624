//! One statement of the paper, and the rules by which it gets its verdict.

use itertools::Itertools;
use serde::{Serialize, Serializer};

use crate::report::document::{Block, Cell};
use crate::report::statistics::Share;

/// With fewer draws, all of them may agree by chance.
pub(super) const MIN_DRAWS: usize = 10;

const TOO_FEW_DRAWS: &str = "The study has too few draws to decide.";
const NO_CAUSE: &str = "No experiment here shows a cause.";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Standing {
    Reproduced,
    /// Some draws of seeds show it, and others do not.
    DependsOnSeeds,
    /// Our results are otherwise, and an experiment shows why.
    Differs,
    Undecided,
}

impl Standing {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Reproduced => "reproduced",
            Self::DependsOnSeeds => "depends on the seeds",
            Self::Differs => "differs",
            Self::Undecided => "undecided",
        }
    }
}

impl Serialize for Standing {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(self.name())
    }
}

/// A possible reason why our results are not the paper's, with what came of trying it.
pub(super) struct Suspect {
    pub is_shown: bool,
    pub finding: String,
}

/// Its fields are those of report.json.
#[derive(Debug, Serialize)]
pub(super) struct Claim {
    #[serde(rename = "claim")]
    pub(super) text: String,
    #[serde(rename = "verdict")]
    pub(super) standing: Standing,
    /// The draws that show it; none for a claim that involves no seeds.
    pub(super) draws: Option<Share>,
    pub(super) evidence: String,
}

impl Claim {
    pub(super) fn new(text: impl ToString, standing: Standing, evidence: impl ToString) -> Self {
        Self { text: text.to_string(), standing, draws: None, evidence: evidence.to_string() }
    }

    /// A claim that our results contradict. It differs only if a suspect is shown to be the cause.
    pub(super) fn contradicted(text: impl ToString, evidence: &str, suspects: &[Suspect]) -> Self {
        let (causes, cleared): (Vec<_>, Vec<_>) = suspects.iter().partition(|each| each.is_shown);
        let [causes, cleared] =
            [causes, cleared].map(|some| some.iter().map(|each| &each.finding).join(" "));
        if causes.is_empty() {
            return Self::new(text, Standing::Undecided, evidence).and(&cleared).and(NO_CAUSE);
        }
        Self::new(text, Standing::Differs, evidence).and(&format!("The cause: {causes}"))
    }

    /// A claim that describes the paper's one draw, judged by the share of ours that show the same.
    pub(super) fn by_draws(text: impl ToString, draws: Share, suspects: &[Suspect]) -> Self {
        let evidence = format!("{draws} draws show it (95% interval {}).", draws.interval());
        let claim = if draws.hits > 0 && !draws.is_all() {
            Self::new(text, Standing::DependsOnSeeds, evidence)
        } else if draws.trials < MIN_DRAWS {
            Self::new(text, Standing::Undecided, evidence).and(TOO_FEW_DRAWS)
        } else if draws.is_all() {
            Self::new(text, Standing::Reproduced, evidence)
        } else {
            Self::contradicted(text, &evidence, suspects)
        };
        Self { draws: Some(draws), ..claim }
    }

    /// Adds a sentence to the evidence.
    pub(super) fn and(mut self, sentence: &str) -> Self {
        self.evidence = format!("{} {sentence}", self.evidence).trim().to_owned();
        self
    }

    pub(super) fn row(&self) -> Vec<Cell> {
        let verdict = Cell::Verdict(self.standing.name());
        vec![Cell::text(&self.text), verdict, Cell::optional(self.draws)]
    }

    pub(super) fn block(&self) -> Block {
        Block::Claim {
            claim: format!("{}.", self.text),
            verdict: self.standing.name(),
            evidence: self.evidence.clone(),
        }
    }
}
