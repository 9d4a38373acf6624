//! The questions of `equiv --sbox` that a program asks one at a time.

use serde::Serialize;

use super::equiv::{Material, Request};
use super::listener::Listener;
use super::sameness::undecided;
use crate::equiv::Relation;
use crate::equiv::sbox::{SBoxComparison, SBoxMap};
use crate::error::{OrInternal, Result, bail};
use crate::input::FoundSBox;
use crate::report::sbox_classes::{SBoxClasses, SBoxFile};

/// Whether two S-boxes are equivalent.
#[derive(Default, Serialize)]
pub(crate) struct Answer {
    relation: Relation,
    /// `None` if that stays undecided.
    equivalent: Option<bool>,
    /// The map, as its matrices.
    #[serde(skip_serializing_if = "Option::is_none")]
    change: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    map: Option<SBoxMap>,
    #[serde(skip_serializing_if = "Option::is_none")]
    difference: Option<String>,
}

fn file(sboxes: Vec<FoundSBox>) -> SBoxFile {
    SBoxFile { name: String::new(), sboxes }
}

impl Request {
    fn pooled(self, files: Vec<SBoxFile>, listener: &dyn Listener) -> Result<SBoxClasses> {
        let sorted = Self { pool: true, ..self }.sort_sboxes(files, listener)?.pop();
        sorted.or_internal("a pool has no classes")
    }

    pub(crate) fn classes_of_sboxes(
        self,
        sboxes: Vec<FoundSBox>,
        listener: &dyn Listener,
    ) -> Result<Vec<Vec<usize>>> {
        self.pooled_classes(Material::SBoxes(vec![file(sboxes)]), listener)
    }

    pub(crate) fn compare_sboxes(
        self,
        pair: Vec<FoundSBox>,
        listener: &dyn Listener,
    ) -> Result<Answer> {
        let count = pair.len();
        let Some(comparison) = self.pooled(vec![file(pair)], listener)?.pair()? else {
            bail!(Input, "this compares two S-boxes, not {count}");
        };
        let open = Answer { relation: self.relation(), ..Answer::default() };
        Ok(match comparison {
            SBoxComparison::Equivalent(map) => Answer {
                equivalent: Some(true),
                change: Some(map.to_string()),
                map: Some(map),
                ..open
            },
            SBoxComparison::Different(why) => {
                Answer { equivalent: Some(false), difference: Some(why), ..open }
            }
            SBoxComparison::Undecided => open,
        })
    }

    /// Whether an S-box is equivalent to none of the known ones.
    pub(crate) fn is_new_sbox(
        self,
        sbox: Vec<FoundSBox>,
        known: Vec<FoundSBox>,
        listener: &dyn Listener,
    ) -> Result<bool> {
        if sbox.len() != 1 || known.is_empty() {
            let counts = format!("not {} with {}", sbox.len(), known.len());
            bail!(Input, "this compares one S-box with one or more known ones, {counts}");
        }
        let pool = self.pooled(vec![file(sbox), file(known)], listener)?;
        match (pool.new_positions().contains(&0), &pool.classes.members[0][..]) {
            (true, _) => Ok(true),
            (false, [_alone]) => undecided(),
            (false, _) => Ok(false),
        }
    }
}
