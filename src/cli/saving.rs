//! The files that commands leave: experiments, seed files and reports.

use std::path::{Path, PathBuf};

use super::console::tell;
use crate::error::{Context, Result};
use crate::job::seed_file;
use crate::report::{Report, Subject};

/// Where an experiment goes.
#[derive(clap::Args)]
pub(super) struct Destination {
    /// The folder for the experiment's file
    #[arg(long, default_value = "corpus", value_name = "DIR")]
    pub out: PathBuf,
    /// Also write the report on this experiment
    #[arg(long)]
    pub report: bool,
    /// The folder for the report
    #[arg(long, default_value = "reports", value_name = "DIR", requires = "report")]
    report_dir: PathBuf,
}

impl Destination {
    /// Writes the report, if one is wanted.
    pub(super) fn report_on(&self, subject: &Subject) -> Result<()> {
        if self.report { write_report(&Report::of(subject)?, &self.report_dir) } else { Ok(()) }
    }
}

pub(super) fn save(folder: &Path, name: &str, content: &str) -> Result<()> {
    std::fs::create_dir_all(folder).cannot("create", folder)?;
    seed_file::save(&folder.join(name), content)?;
    tell(format_args!("Wrote {}.", folder.join(name).display()));
    Ok(())
}

pub(super) fn tell_of_report(folder: &Path) {
    tell(format_args!(
        "The report is {}, with Markdown, JSON, DOT, plots and tables beside it.",
        folder.join("report.html").display()
    ));
}

pub(super) fn write_report(report: &Report, folder: &Path) -> Result<()> {
    report.write(folder).map(|()| tell_of_report(folder))
}
