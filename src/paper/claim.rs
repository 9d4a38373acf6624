//! One statement of the paper, and the rules by which it gets its verdict.

use std::fmt;

use itertools::Itertools;
use serde::{Serialize, Serializer};

use crate::report::document::{Block, Cell, Table};
use crate::report::statistics::Share;

/// With fewer draws, all of them may agree by chance.
pub(super) const MIN_DRAWS: usize = 10;

const TOO_FEW_DRAWS: &str = "The study has too few draws to decide.";
const ONE_EXCEPTION: &str =
    "That one draw goes the other way may be the luck of its runs rather than its seeds.";
const NO_CAUSE: &str = "No experiment here gives the paper's result.";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Standing {
    Reproduced,
    /// It fails as worded, and is proved with the changes that its evidence names.
    Amended,
    /// Several draws of seeds show it, and several do not.
    DependsOnSeeds,
    /// The paper supports two readings equally, and they have different verdicts.
    DependsOnReading,
    /// Our results are otherwise, and an experiment shows what gives the paper's.
    Differs,
    /// Our results are otherwise, and we do not know why.
    NotReproduced,
    /// The study is too small to tell.
    Undecided,
}

impl Standing {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Reproduced => "reproduced",
            Self::Amended => "holds in an amended form",
            Self::DependsOnSeeds => "depends on the seeds",
            Self::DependsOnReading => "depends on the reading",
            Self::Differs => "differs",
            Self::NotReproduced => "not reproduced, cause unknown",
            Self::Undecided => "undecided",
        }
    }
}

impl Serialize for Standing {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(self.name())
    }
}

/// For each draw of the study: whether it shows something, or `None` if it cannot tell.
#[derive(Clone, Debug, Default)]
pub(super) struct ByDraw(pub Vec<Option<bool>>);

impl ByDraw {
    /// Among the draws that can tell.
    pub(super) fn share(&self) -> Share {
        Share::of(self.0.iter().flatten().copied())
    }
}

impl FromIterator<Option<bool>> for ByDraw {
    fn from_iter<I: IntoIterator<Item = Option<bool>>>(outcomes: I) -> Self {
        Self(outcomes.into_iter().collect())
    }
}

/// A possible reason why our results are not the paper's, with what came of trying it.
pub(super) struct Suspect {
    pub is_shown: bool,
    pub finding: String,
}

/// A fair way to take a claim that is further from the paper's words than the one that is judged.
#[derive(Debug, Serialize)]
pub(super) struct OtherReading {
    pub reading: &'static str,
    pub draws: Share,
}

/// Its fields are those of report.json.
#[derive(Debug, Serialize)]
pub(crate) struct Claim {
    #[serde(rename = "claim")]
    pub(super) text: String,
    #[serde(rename = "verdict")]
    pub(super) standing: Standing,
    /// Whether the paper's conclusion rests on it. Any other claim is a detail.
    pub(super) central: bool,
    /// The draws that show it; none for a claim that involves no seeds.
    pub(super) draws: Option<Share>,
    pub(super) other_readings: Vec<OtherReading>,
    pub(super) evidence: String,
    #[serde(skip)]
    pub(super) by_draw: ByDraw,
}

impl fmt::Display for Claim {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let draws = self.draws.map(|draws| format!(" ({draws} draws)")).unwrap_or_default();
        write!(out, "{}: {}{draws}", self.text, self.standing.name())
    }
}

impl Claim {
    pub(super) fn new(text: impl ToString, standing: Standing, evidence: impl ToString) -> Self {
        Self {
            text: text.to_string(),
            standing,
            central: false,
            draws: None,
            other_readings: Vec::new(),
            evidence: evidence.to_string(),
            by_draw: ByDraw::default(),
        }
    }

    /// A claim that our results contradict. It differs only if a suspect is shown to be the cause.
    pub(super) fn contradicted(text: impl ToString, evidence: &str, suspects: &[Suspect]) -> Self {
        let (causes, cleared): (Vec<_>, Vec<_>) = suspects.iter().partition(|each| each.is_shown);
        let [causes, cleared] =
            [causes, cleared].map(|some| some.iter().map(|each| &each.finding).join(" "));
        if causes.is_empty() {
            return Self::new(text, Standing::NotReproduced, evidence).and(&cleared).and(NO_CAUSE);
        }
        Self::new(text, Standing::Differs, evidence).and(&format!("A sufficient cause: {causes}"))
    }

    /// A claim that describes the paper's one draw, judged by the share of ours that show the same.
    pub(super) fn by_draws(text: impl ToString, by_draw: ByDraw, suspects: &[Suspect]) -> Self {
        let draws = by_draw.share();
        let evidence = format!("{draws} draws show it (95% interval {}).", draws.interval());
        let exceptions = draws.hits.min(draws.trials - draws.hits);
        let claim = if draws.trials == 0 {
            Self::new(text, Standing::Undecided, "No draw of this study has the runs to tell.")
        } else if exceptions > 1 {
            Self::new(text, Standing::DependsOnSeeds, evidence)
        } else if exceptions == 1 {
            Self::new(text, Standing::Undecided, evidence).and(ONE_EXCEPTION)
        } else if draws.trials < MIN_DRAWS {
            Self::new(text, Standing::Undecided, evidence).and(TOO_FEW_DRAWS)
        } else if draws.is_all() {
            Self::new(text, Standing::Reproduced, evidence)
        } else {
            Self::contradicted(text, &evidence, suspects)
        };
        claim.on(by_draw)
    }

    /// With the draws that show it.
    pub(super) fn on(self, by_draw: ByDraw) -> Self {
        Self { draws: Some(by_draw.share()).filter(|draws| draws.trials > 0), by_draw, ..self }
    }

    pub(super) fn central(self) -> Self {
        Self { central: true, ..self }
    }

    /// Adds a sentence to the evidence.
    pub(super) fn and(mut self, sentence: &str) -> Self {
        self.evidence = format!("{} {sentence}", self.evidence).trim().to_owned();
        self
    }

    /// Gives another reading, whatever the verdict. `reading` completes "so many draws show it".
    pub(super) fn or_read(mut self, reading: &'static str, by_draw: &ByDraw) -> Self {
        let draws = by_draw.share();
        if draws.trials == 0 {
            return self;
        }
        self.other_readings.push(OtherReading { reading, draws });
        self.and(&format!("Another reading: {draws} draws show it {reading}."))
    }

    fn row(&self) -> Vec<Cell> {
        let mut others =
            self.other_readings.iter().map(|it| format!("{} {}", it.draws, it.reading));
        vec![
            Cell::text(&self.text),
            Cell::Verdict(self.standing.name()),
            Cell::optional(self.draws),
            Cell::text(others.join("; ")),
        ]
    }

    pub(super) fn table<'a>(claims: impl IntoIterator<Item = &'a Self>) -> Table {
        let header = ["claim", "verdict", "draws that show it", "under other readings"];
        Table::new(header, claims.into_iter().map(Self::row))
    }

    pub(super) fn block(&self) -> Block {
        Block::Claim {
            claim: format!("{}.", self.text),
            verdict: self.standing.name(),
            evidence: self.evidence.clone(),
        }
    }
}
