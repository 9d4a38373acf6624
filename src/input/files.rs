//! Finds the files to read under the paths that a user gives.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

use super::reader::Reader;
use crate::error::{Context, Error, ErrorKind, Result};

/// In a folder, files with these endings are something else.
const OTHER_ENDINGS: &str = "md rst toml json yaml yml csv tsv html svg png jpg pdf tex bib dot \
    blif v sh py rs ipynb rules shard part tmp bak orig lock zip gz tar xz";
/// So are files whose names start like this.
const OTHER_NAMES: [&str; 6] = ["readme", "license", "licence", "copying", "changelog", "makefile"];

/// How a file came to be read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Origin {
    /// The user named it, so it is read whatever it holds.
    Named,
    /// It lies in a folder, where files of other things are passed over.
    InFolder,
}

/// What a file that lies in a folder seems to hold, be it well formed or not.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Holding {
    Trees,
    Tables,
    SomethingElse,
}

pub(crate) struct InputFile {
    pub path: PathBuf,
    pub origin: Origin,
}

fn is_other_file(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let ending = name.rsplit_once('.').map_or("", |(_, ending)| ending);
    OTHER_ENDINGS.split(' ').any(|other| other == ending)
        || OTHER_NAMES.iter().any(|other| name.starts_with(other))
        || name.ends_with('~')
}

/// Whether an entry is not hidden, and was not reached before through another link.
fn is_new(entry: &DirEntry, seen: &mut FxHashSet<PathBuf>) -> bool {
    let hidden = entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".");
    !hidden && entry.path().canonicalize().map_or(true, |real| seen.insert(real))
}

fn in_folder(folder: &Path, reader: &mut Reader) -> Result<Vec<InputFile>> {
    let mut files = Vec::new();
    let mut seen = FxHashSet::default();
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    for entry in walk.filter_entry(|entry| is_new(entry, &mut seen)) {
        match entry {
            Ok(entry) if entry.file_type().is_file() && !is_other_file(entry.path()) => {
                files.push(InputFile { path: entry.into_path(), origin: Origin::InFolder });
            }
            Ok(_) => {}
            Err(cause) => match cause.path().filter(|link| link.is_symlink()) {
                Some(link) => reader.note(format!(
                    "passed over {}: this symbolic link is a loop or leads nowhere",
                    link.display()
                )),
                None => return Err(Error::caused_by(ErrorKind::Io, cause)).cannot("read", folder),
            },
        }
    }
    Ok(files)
}

fn check_exists(path: &Path) -> Result<()> {
    if path == Path::new("-") {
        return Ok(());
    }
    match path.metadata() {
        Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => {
            let message = format!("there is no file or folder {}", path.display());
            Err(Error::new(ErrorKind::Io, message).with_source(cause))
        }
        found => found.map(drop).cannot("read", path),
    }
}

/// The files under the paths, in a fixed order.
pub(crate) fn files(paths: &[PathBuf], reader: &mut Reader) -> Result<Vec<InputFile>> {
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            files.extend(in_folder(path, reader)?);
        } else {
            check_exists(path)?;
            files.push(InputFile { path: path.clone(), origin: Origin::Named });
        }
    }
    Ok(files)
}
