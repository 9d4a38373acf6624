//! `inspect` for S-boxes as wholes: when it goes by them, which to keep, and what to measure.

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use super::inspect::{Layout, Request, in_setting};
use super::listener::Listener;
use crate::error::{Context, Result, bail};
use crate::input::{FoundSBox, ReadOptions, Tabulated};
use crate::measure::{Column, Condition, Measurable, Measured, Row};
use crate::message::{message, setting};
use crate::parallel;
use crate::report::sboxes::Figured;
use crate::report::{Report, Subject};
use crate::sbox::{Grid, SBox, TableKind};
use crate::words::{counted, excerpt};

/// Every object has these.
const IDENTITY: &[&str] = &["inputs", "outputs"];
/// S-boxes are measured in parallel, so many at a time.
const CHUNK: usize = 64;

/// What the properties that a request names are properties of.
pub(crate) enum Route {
    Functions(Vec<Tabulated>),
    SBoxes(SBoxInspector),
}

/// The S-boxes that meet a request's conditions.
pub(crate) struct SBoxInspector {
    pub kept: Vec<FoundSBox>,
    pub columns: Vec<Column<SBox>>,
    table: Option<TableKind>,
}

/// What is found out about one S-box.
#[derive(Serialize)]
pub(crate) struct InspectedSBox<'a> {
    #[serde(flatten)]
    pub values: Row<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub table: Option<Grid>,
}

fn meeting(
    sboxes: Vec<FoundSBox>,
    conditions: &[Condition<SBox>],
    listener: &dyn Listener,
) -> Vec<FoundSBox> {
    // The first condition that it does not meet, and whether that is defined for it.
    let unmet = |found: &FoundSBox| {
        let answers = conditions.iter().map(|condition| (condition, condition.holds(&found.sbox)));
        answers.into_iter().find(|(_, holds)| *holds != Some(true))
    };
    let unmet: Vec<_> = sboxes.par_iter().map(unmet).collect();
    let undefined = unmet.iter().flatten().filter(|(_, holds)| holds.is_none());
    for text in undefined.map(|(condition, _)| condition.text()).unique() {
        listener
            .note(format!("left out the S-boxes for which {} is undefined", excerpt(text)).into());
    }
    if !sboxes.is_empty() && unmet.iter().all(Option::is_some) {
        listener.note(
            format!("of {}, none meets the conditions", counted(sboxes.len(), "S-box")).into(),
        );
    }
    sboxes
        .into_iter()
        .zip(unmet)
        .filter_map(|(found, unmet)| unmet.is_none().then_some(found))
        .collect()
}

impl Request {
    fn sbox_columns(&self, layout: Layout) -> Result<Vec<Column<SBox>>> {
        let mut columns = match layout {
            _ if self.show.is_empty() => SBox::properties().map(Column::Property).collect(),
            Layout::Objects => Column::named(IDENTITY)?,
            Layout::Listing | Layout::Table => Vec::new(),
        };
        for list in &self.show {
            columns.extend(Column::parse_list(list).map_err(in_setting("show"))?);
        }
        Ok(columns.into_iter().unique_by(|column| column.name().to_owned()).collect())
    }

    fn sbox_conditions(&self) -> Result<Vec<Condition<SBox>>> {
        let conditions = self.conditions.iter().map(|text| Condition::parse(text));
        let mut conditions: Vec<_> = conditions.try_collect().map_err(in_setting("where"))?;
        conditions.sort_by_key(Condition::cost);
        Ok(conditions)
    }

    pub(crate) fn sbox_inspector(
        &self,
        sboxes: Vec<FoundSBox>,
        layout: Layout,
        listener: &dyn Listener,
    ) -> Result<SBoxInspector> {
        let columns = self.sbox_columns(layout)?;
        let kept = meeting(sboxes, &self.sbox_conditions()?, listener);
        Ok(SBoxInspector { kept, columns, table: self.table })
    }

    /// Finds a mistake before any input is read, unless only that can show what the names mean.
    pub(crate) fn check(&self, layout: Layout) -> Result<()> {
        let mut texts = self.show.iter().chain(&self.conditions);
        let is_of_sboxes_alone = |name: &&str| Measured::properties().all(|it| it.name != *name);
        let own = SBox::properties().map(|it| it.name).filter(is_of_sboxes_alone).collect_vec();
        if texts.any(|text| own.iter().any(|name| text.contains(name))) {
            return Ok(());
        }
        self.inspector(layout, ReadOptions::default()).map(drop)
    }

    /// It goes by S-boxes if the input has nothing else, unless the request names what only a
    /// function has. `needs_sboxes` says that the caller wants something that only they have.
    pub(crate) fn route(
        &self,
        items: Vec<Tabulated>,
        layout: Layout,
        needs_sboxes: bool,
        listener: &dyn Listener,
    ) -> Result<Route> {
        if self.coordinates && needs_sboxes {
            bail!(
                Setting,
                [
                    "tables and reports are about whole S-boxes, so leave out ",
                    setting("coordinates")
                ]
            );
        }
        let count = items.iter().filter(|item| matches!(item, Tabulated::SBox(_))).count();
        let fits_sboxes = self.sbox_columns(layout).and(self.sbox_conditions()).is_ok();
        let fits_functions = self.inspector(layout, ReadOptions::default()).is_ok();
        let is_wanted = match (fits_sboxes, fits_functions) {
            (true, false) => true,
            (false, true) => false,
            _ => count == items.len() && !self.spectrum,
        };
        if needs_sboxes || is_wanted && !self.coordinates {
            return self
                .sbox_inspector(Tabulated::sboxes(items)?, layout, listener)
                .map(Route::SBoxes);
        }
        let chooses =
            !(self.show.is_empty() && self.conditions.is_empty()) || layout == Layout::Table;
        if count > 0 && chooses && fits_functions && !self.coordinates {
            listener.account(message!(
                "went by the coordinates of the S-boxes, as with ",
                setting("coordinates")
            ));
        }
        Ok(Route::Functions(items))
    }
}

impl SBoxInspector {
    /// `take` gets each S-box with its results, in order.
    pub(crate) fn run<'a>(
        &'a self,
        take: impl FnMut(&'a FoundSBox, InspectedSBox<'a>) -> Result<()>,
    ) -> Result<()> {
        let inspect = |FoundSBox { source, sbox, .. }: &FoundSBox| {
            let values = self.columns.iter().map(|column| (column.name(), column.value(sbox)));
            let table = self.table.map(|kind| sbox.table(kind).at(source)).transpose()?;
            Ok(InspectedSBox { values: Row(values.collect()), table })
        };
        parallel::in_chunks(&self.kept, CHUNK, inspect, take)
    }

    /// `None` if no S-box is kept.
    pub(crate) fn report(&self) -> Result<Option<Report>> {
        let subject = Subject { sboxes: Figured::all_of(&self.kept), ..Subject::default() };
        (!self.kept.is_empty()).then(|| Report::of(&subject)).transpose()
    }
}
