//! Claims that one sort of setting has less of something than another.
//!
//! Each draw counts once, as below, level or above, and the sign test over the draws decides. The
//! readings of a claim are fixed beforehand, and never by how the results lean.

use std::cmp::Ordering;

use itertools::Itertools;

use super::claim::{ByDraw, Claim, Standing};
use crate::report::document::Cell;
use crate::report::statistics::{SIGNIFICANCE, Signs, holm, p_text};

/// One way to take the claim.
pub(super) struct Part {
    /// It completes the claim's sentence.
    pub label: &'static str,
    /// For each draw that can tell: how the side that is said to be below compares with the other.
    pub orders: Vec<Option<Ordering>>,
}

pub(super) struct Comparison {
    pub text: &'static str,
    /// What is compared, in sentences.
    pub method: &'static str,
    /// The reading that is nearest to the paper's words.
    pub judged: Part,
    pub others: Vec<Part>,
}

impl Part {
    fn signs(&self) -> Signs {
        Signs::of(self.orders.iter().flatten().copied())
    }

    fn by_draw(&self) -> ByDraw {
        self.orders.iter().map(|order| order.map(Ordering::is_lt)).collect()
    }
}

impl Comparison {
    fn parts(&self) -> impl Iterator<Item = &Part> {
        [&self.judged].into_iter().chain(&self.others)
    }

    /// Corrected for the number of readings.
    fn p_values(&self) -> Vec<f64> {
        holm(&self.parts().map(|part| part.signs().p_value()).collect_vec())
    }

    pub(super) fn claim(&self) -> Claim {
        let p = self.p_values()[0];
        let Signs { below, level, above } = self.judged.signs();
        let test = format!(
            "{} It is so on {below} draws, level on {level} and the other way round on \
             {above} ({}).",
            self.method,
            p_text(p)
        );
        let claim = match (p <= SIGNIFICANCE, below > above) {
            (true, true) => Claim::new(self.text, Standing::Reproduced, test),
            (true, false) => Claim::contradicted(self.text, &test, &[]),
            (false, _) => {
                let claim = Claim::by_draws(self.text, self.judged.by_draw(), &[]);
                Claim { evidence: test, ..claim }.and(&claim.evidence)
            }
        };
        let claim = claim.on(self.judged.by_draw());
        self.others.iter().fold(claim, |claim, part| {
            let claim = claim.or_read(part.label, &part.by_draw());
            match part.signs().above {
                0 => claim,
                above => claim.and(&format!("It is then the other way round on {above}.")),
            }
        })
    }

    /// A row for each reading.
    pub(super) fn rows(&self) -> Vec<Vec<Cell>> {
        let rows = self.parts().zip(self.p_values()).map(|(part, p)| {
            let Signs { below, level, above } = part.signs();
            let mut row = vec![Cell::text(format!("{}, {}", self.text, part.label))];
            row.extend([below, level, above].map(Cell::number));
            row.push(Cell::number(p_text(p)));
            row
        });
        rows.collect()
    }
}
