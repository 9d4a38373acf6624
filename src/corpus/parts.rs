//! Where runs go on a file system without locks.
//!
//! Two processes could then write one file at once, and overwrite each other's runs. So each writes
//! a *part* of its own instead, in the experiment format, in a folder beside the experiment's file.
//! That file is replaced only by one that has every run, and only then are the parts removed. Runs
//! are reproducible, so whichever process does that last writes the same bytes.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use tempfile::NamedTempFile;

use crate::error::{Context, Result};

const PART: &str = ".part";

fn folder(file: &Path) -> PathBuf {
    let mut name = file.as_os_str().to_owned();
    name.push(".parts");
    name.into()
}

/// The parts of an experiment's file, in a fixed order.
pub(super) fn list(file: &Path) -> Result<Vec<PathBuf>> {
    let folder = folder(file);
    let entries = match fs::read_dir(&folder) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.cannot("read", &folder)?,
    };
    let paths: Vec<PathBuf> =
        entries.map_ok(|entry| entry.path()).try_collect().cannot("read", &folder)?;
    let parts = paths.into_iter().filter(|path| path.to_string_lossy().ends_with(PART));
    Ok(parts.sorted().collect())
}

/// A file with a name that no other process has, and with the user's usual permissions.
pub(super) fn unique_file(folder: &Path, ending: &str) -> Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.suffix(ending).make_in(folder, |path| File::create_new(path)).cannot("write in", folder)
}

/// A new, empty part.
pub(super) fn create(file: &Path) -> Result<File> {
    let folder = folder(file);
    fs::create_dir_all(&folder).cannot("create", &folder)?;
    let mut part = unique_file(&folder, PART)?;
    part.disable_cleanup(true);
    Ok(part.into_file())
}

/// Removes the parts, once their runs are all elsewhere. What cannot be removed does no harm.
pub(super) fn remove(file: &Path) {
    for part in list(file).unwrap_or_default() {
        let _ = fs::remove_file(part);
    }
    let _ = fs::remove_dir(folder(file));
}
