//! All that the verdicts rest on, and the two small files beside the report that keep it.

use std::collections::BTreeMap;
use std::path::Path;

use csv::StringRecord;
use serde::{Deserialize, Serialize};

use super::direct::DirectRuns;
use super::trials::{Draw, Trial};
use crate::error::{Context, Error, ErrorKind, OrInternal, Result};
use crate::input::Text;
use crate::report::files::{File, OUTCOMES_OF_DIRECT_SEARCH, OUTCOMES_OF_DRAWS};
use crate::report::subject::{SecondPhase, Subject};

#[derive(Debug, Default, PartialEq)]
pub(super) struct Outcomes {
    /// By the random seed that stands for the draw.
    pub draws: BTreeMap<u64, Draw>,
    pub searches: Vec<DirectRuns>,
}

/// The first column of a row.
#[derive(Serialize, Deserialize)]
struct DrawNumber {
    draw: u64,
}

fn csv_of(rows: impl Iterator<Item = impl Serialize>) -> Result<String> {
    let failure = |cause| Error::caused_by(ErrorKind::Internal, cause).at("cannot write CSV");
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.serialize(row).map_err(failure)?;
    }
    let bytes = writer.into_inner().ok().and_then(|bytes| String::from_utf8(bytes).ok());
    bytes.or_internal("CSV in memory could not be finished")
}

/// `take` gets each row, with the names of the columns.
fn read_rows(
    path: &Path,
    mut take: impl FnMut(&StringRecord, Option<&StringRecord>) -> csv::Result<()>,
) -> Result<()> {
    let text = Text::read(path)?;
    let mut reader = csv::Reader::from_reader(text.content.as_bytes());
    let header = reader.headers().cloned();
    let read =
        header.and_then(|header| reader.records().try_for_each(|row| take(&row?, Some(&header))));
    read.map_err(|cause| Error::caused_by(ErrorKind::Input, cause)).at(&text.name)
}

impl Outcomes {
    pub(super) fn of(subject: &Subject, phase: &SecondPhase) -> Result<Self> {
        let searches = subject.searches.iter().map(DirectRuns::of).collect();
        let mut outcomes = Self { searches, ..Self::default() };
        for (analysis, tested) in subject.analyses.iter().zip(phase) {
            let draw = analysis.draw().or_internal("an experiment of a study has no draw")?;
            outcomes.draws.entry(draw).or_default().trials.push(Trial::of(analysis, tested)?);
        }
        Ok(outcomes)
    }

    pub(super) fn files(&self) -> Result<[File; 2]> {
        let rows = self.draws.iter().flat_map(|(&draw, Draw { trials })| {
            trials.iter().map(move |it| (DrawNumber { draw }, it.setting, it.solutions, &it.tally))
        });
        Ok([
            File::new(OUTCOMES_OF_DRAWS, csv_of(rows)?),
            File::new(OUTCOMES_OF_DIRECT_SEARCH, csv_of(self.searches.iter())?),
        ])
    }

    /// From the folder of a report.
    pub(super) fn read(folder: &Path) -> Result<Self> {
        let mut outcomes = Self::default();
        read_rows(&folder.join(OUTCOMES_OF_DRAWS), |row, header| {
            let DrawNumber { draw } = row.deserialize(header)?;
            let trial = Trial {
                setting: row.deserialize(header)?,
                tally: row.deserialize(header)?,
                solutions: row.deserialize(header)?,
            };
            outcomes.draws.entry(draw).or_default().trials.push(trial);
            Ok(())
        })?;
        read_rows(&folder.join(OUTCOMES_OF_DIRECT_SEARCH), |row, header| {
            row.deserialize(header).map(|search| outcomes.searches.push(search))
        })?;
        Ok(outcomes)
    }
}
