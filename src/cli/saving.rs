//! The files that commands leave besides experiments: seed files and reports.

use std::path::Path;

use super::console::tell;
use crate::boolean::TruthTable;
use crate::error::{Context, Result, bail};
use crate::input::unambiguous_hex;
use crate::report::Report;

/// A function as an entry of a seed file: on a line, under a comment.
pub(super) fn seed_entry(comment: &str, table: &TruthTable) -> String {
    let comment: String = comment.lines().map(|line| format!("# {line}\n")).collect();
    format!("{comment}{}\n", unambiguous_hex(table))
}

/// Writes a new file; one that is there with other content is never replaced.
pub(super) fn save(folder: &Path, name: &str, content: &str) -> Result<()> {
    let path = folder.join(name);
    std::fs::create_dir_all(folder).cannot("create", folder)?;
    if std::fs::read(&path).is_ok_and(|old| !content.as_bytes().starts_with(&old)) {
        bail!(
            Conflict,
            "{} holds other functions, and is left as it is; move it, or choose another --out",
            path.display()
        );
    }
    std::fs::write(&path, content).cannot("write", &path)?;
    tell(format_args!("Wrote {}.", path.display()));
    Ok(())
}

pub(super) fn write_report(report: &Report, folder: &Path) -> Result<()> {
    report.write(folder)?;
    tell(format_args!(
        "The report is {}, with Markdown, JSON, DOT, plots and tables beside it.",
        folder.join("report.html").display()
    ));
    Ok(())
}
