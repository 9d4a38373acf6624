//! Writes one experiment's file so that no finished run is ever lost.
//!
//! Runs are appended as they finish, in any order. Putting them in order replaces the file in one
//! rename. A lock on the file keeps other processes out, and ends with the process.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::format::{self, Results, Tail};
use crate::error::{Context, Result, bail};
use crate::evolve::{Experiment, Run};
use crate::text::Text;

/// Runs shorter than this cost less to repeat than to force to the disk one by one.
const SYNCED_FROM_EVALUATIONS: u64 = 100_000;

pub(super) struct Store {
    path: PathBuf,
    file: File,
    length: u64,
    results: Results,
}

fn content(path: &Path) -> Result<Vec<u8>> {
    match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Vec::new()),
        other => other.cannot("read", path),
    }
}

fn runs_in(bytes: &[u8], path: &Path, experiment: &Experiment) -> Result<Results> {
    if format::header(experiment)?.as_bytes().starts_with(bytes) {
        return Ok(Results { experiment: experiment.clone(), runs: Vec::new() });
    }
    let (results, _) =
        Results::parse(&Text::decode(path.display().to_string(), bytes), Tail::Drop)?;
    if results.experiment != *experiment {
        bail!(
            "{} holds an experiment with other settings or seeds, and is left as it is; move it, or choose another --out",
            path.display()
        );
    }
    Ok(results)
}

/// The runs that are on disk, without writing or locking; the flag tells a file in its final form.
pub(super) fn peek(path: &Path, experiment: &Experiment) -> Result<(Results, bool)> {
    let bytes = content(path)?;
    let results = runs_in(&bytes, path, experiment)?;
    let tidy = results.render()?.as_bytes() == bytes;
    Ok((results, tidy))
}

fn locked(path: &Path) -> Result<File> {
    loop {
        let file = OpenOptions::new()
            .read(true)
            .append(true)
            .create(true)
            .open(path)
            .cannot("write", path)?;
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => bail!(
                "another gpcons is writing {}; wait for it to end, then run this command again",
                path.display()
            ),
            Err(TryLockError::Error(error)) => {
                return Err(error).at(format_args!(
                    "cannot lock {}, so use a folder on a file system with locks",
                    path.display()
                ));
            }
            Ok(()) => {}
        }
        // The process that held the lock may have replaced the file just before letting go.
        let held = file.try_clone().and_then(same_file::Handle::from_file).cannot("read", path)?;
        if same_file::Handle::from_path(path).is_ok_and(|current| current == held) {
            return Ok(file);
        }
    }
}

impl Store {
    pub(super) fn open(path: &Path, experiment: &Experiment) -> Result<Self> {
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder).cannot("create", folder)?;
        }
        let mut file = locked(path)?;
        let mut bytes = Vec::new();
        std::io::Read::read_to_end(&mut file, &mut bytes).cannot("read", path)?;
        let results = runs_in(&bytes, path, experiment)?;
        let mut store = Self { path: path.to_owned(), file, length: bytes.len() as u64, results };
        if bytes.is_empty() {
            store.write(&format::header(experiment)?)?;
        } else if store.results.render()?.as_bytes() != bytes {
            store.rewrite()?;
        }
        Ok(store)
    }

    pub(super) fn has(&self, run: usize) -> bool {
        self.results.has(run)
    }

    fn write(&mut self, line: &str) -> Result<()> {
        if let Err(error) = self.file.write_all(line.as_bytes()) {
            // Should this fail too, the next start drops the half line.
            let _ = self.file.set_len(self.length);
            bail!(
                "cannot write {}: {error}; the runs in it are safe, and the same command will carry on",
                self.path.display()
            );
        }
        self.length += line.len() as u64;
        Ok(())
    }

    pub(super) fn append(&mut self, run: Run) -> Result<()> {
        self.write(&format::line_of(&run)?)?;
        if run.evaluations >= SYNCED_FROM_EVALUATIONS {
            self.file.sync_data().cannot("write", &self.path)?;
        }
        let place = self.results.runs.partition_point(|other| other.run < run.run);
        self.results.runs.insert(place, run);
        Ok(())
    }

    fn rewrite(&mut self) -> Result<()> {
        // Only the holder of the lock gets here, so one fixed name will do and none pile up.
        let spare = self.path.with_file_name(format!(
            ".{}.tmp",
            self.path.file_name().unwrap_or_default().display()
        ));
        let (mut file, text) = (locked(&spare)?, self.results.render()?);
        let written = file
            .set_len(0)
            .and_then(|()| file.write_all(text.as_bytes()))
            .and_then(|()| file.sync_data());
        if let Err(error) = written.and_then(|()| fs::rename(&spare, &self.path)) {
            let _ = fs::remove_file(&spare);
            bail!(
                "cannot put {} in order: {error}; the runs in it are safe, and the same command will carry on",
                self.path.display()
            );
        }
        (self.file, self.length) = (file, text.len() as u64);
        Ok(())
    }

    /// Leaves the file in its final form.
    pub(super) fn close(mut self) -> Result<Results> {
        if content(&self.path)? != self.results.render()?.as_bytes() {
            self.rewrite()?;
        }
        Ok(self.results)
    }
}
