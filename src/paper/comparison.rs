//! Claims that one sort of setting does worse than another.
//!
//! Settings are compared in pairs that differ in that one point. A draw counts as below, level or
//! above by the sum over its pairs, and the sign test over the draws decides.

use itertools::Itertools;

use super::claim::{Claim, Standing, Suspect};
use crate::report::document::Cell;
use crate::report::statistics::{SIGNIFICANCE, Share, Signs, holm, p_text};

/// The pairs of one sort, such as those with bent seeds.
pub(super) struct Part {
    /// It completes the claim's sentence.
    pub label: &'static str,
    /// For each draw: the result of the side that is said to be worse, less the other's.
    pub differences: Vec<i64>,
    /// For the case that the claim fails here.
    pub suspects: Vec<Suspect>,
}

pub(super) struct Comparison {
    pub text: &'static str,
    /// What completes the sentence for all parts together.
    pub whole: &'static str,
    /// What the pairs are.
    pub pairing: &'static str,
    pub parts: Vec<Part>,
}

impl Part {
    fn signs(&self) -> Signs {
        Signs::of(self.differences.iter().map(|difference| difference.cmp(&0)))
    }

    /// All parts as one, on the draws that all have.
    fn pooled(label: &'static str, parts: Vec<Self>) -> Self {
        let draws = parts.iter().map(|part| part.differences.len()).min().unwrap_or(0);
        let sums = (0..draws).map(|draw| parts.iter().map(|part| part.differences[draw]).sum());
        let differences = sums.collect();
        let suspects = parts.into_iter().flat_map(|part| part.suspects).collect();
        Self { label, differences, suspects }
    }

    /// `p` is its sign test's p-value, corrected for the number of parts.
    fn claim(&self, start: &str, pairing: &str, p: f64) -> Claim {
        let text = format!("{start} {}", self.label);
        let signs = self.signs();
        let Signs { below, level, above } = signs;
        let draws = Share::new(below, signs.pairs());
        let test = format!(
            "{pairing} They do worse on {below} draws, the same on {level} and better on {above} \
             ({}).",
            p_text(p)
        );
        let claim = match (p <= SIGNIFICANCE, below > above) {
            (true, true) => Claim::new(text, Standing::Reproduced, test),
            (true, false) => Claim::contradicted(text, &test, &self.suspects),
            (false, _) => {
                let claim = Claim::by_draws(text, draws, &self.suspects);
                Claim { evidence: test, ..claim }.and(&claim.evidence)
            }
        };
        Claim { draws: Some(draws), ..claim }
    }
}

impl Comparison {
    fn p_values(&self) -> Vec<f64> {
        holm(&self.parts.iter().map(|part| part.signs().p_value()).collect_vec())
    }

    /// One claim if all parts lean the same way, and else one for each part.
    pub(super) fn claims(mut self) -> Vec<Claim> {
        let leanings = self.parts.iter().map(Part::signs).map(|own| own.below.cmp(&own.above));
        if leanings.into_iter().all_equal() {
            self.parts = vec![Part::pooled(self.whole, self.parts)];
        }
        let parts = self.parts.iter().zip(self.p_values());
        parts.map(|(part, p)| part.claim(self.text, self.pairing, p)).collect()
    }

    /// A row for each part, whether the claim is split or not.
    pub(super) fn rows(&self) -> Vec<Vec<Cell>> {
        let rows = self.parts.iter().zip(self.p_values()).map(|(part, p)| {
            let Signs { below, level, above } = part.signs();
            let mut row = vec![Cell::text(format!("{} {}", self.text, part.label))];
            row.extend([below, level, above].map(Cell::number));
            row.push(Cell::number(p_text(p)));
            row
        });
        rows.collect()
    }
}
