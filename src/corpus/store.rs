//! Writes one experiment's file so that no finished run is ever lost.
//!
//! Runs are appended as they finish, in any order. Putting them in order replaces the file in one
//! rename. A lock keeps other processes out; `parts` says what happens where there are no locks.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::format::{self, Stored, Tail};
use super::lock::{self, Exclusive, Lock, Locker};
use super::parts;
use super::plan::{Plan, Record};
use crate::error::{Cause, Context, Error, Result, bail};
use crate::input::Text;
use crate::message::{Message, setting};

/// What a file and its parts hold.
pub(crate) struct OnDisk {
    pub results: Stored,
    /// Whether the file has just these runs, in order, so that nothing needs writing.
    pub is_tidy: bool,
}

fn runs_in(bytes: &[u8], path: &Path, experiment: &Plan) -> Result<Stored> {
    if format::header(experiment)?.as_bytes().starts_with(bytes) {
        return Ok(Stored { experiment: experiment.clone(), runs: Vec::new() });
    }
    let results =
        format::parse(&Text::decode(path.display().to_string(), bytes), Tail::Drop)?.stored;
    if results.experiment != *experiment {
        let fault = format!("{} holds an experiment with other settings or seeds", path.display());
        let remedy = ", and is left as it is; move it, or choose another ";
        bail!(Conflict, [fault, remedy, setting("folder").flagged("out")]);
    }
    Ok(results)
}

impl OnDisk {
    /// `bytes` are those of the file itself.
    fn of(bytes: &[u8], path: &Path, experiment: &Plan) -> Result<Self> {
        let mut results = runs_in(bytes, path, experiment)?;
        for part in parts::list(path)? {
            let runs = runs_in(&lock::visible_bytes(&part)?, &part, experiment)?.runs;
            runs.into_iter().for_each(|run| results.insert(run));
        }
        Ok(Self { is_tidy: results.render()?.as_bytes() == bytes, results })
    }
}

/// The runs that are on disk, without writing or locking.
pub(crate) fn peek(path: &Path, experiment: &Plan) -> Result<OnDisk> {
    OnDisk::of(&lock::visible_bytes(path)?, path, experiment)
}

/// Removes a file with its parts, once all their runs are elsewhere.
pub(crate) fn remove(path: &Path) -> Result<()> {
    parts::remove(path);
    match fs::remove_file(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(()),
        removed => removed.cannot("remove", path),
    }
}

/// A file that only this process writes, and only at its end.
struct Journal {
    file: Exclusive,
    length: u64,
}

impl Journal {
    /// Adds whole lines, or else nothing.
    fn add(&mut self, lines: &str) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(self.length))?;
        if let Err(cause) = self.file.write_all(lines.as_bytes()) {
            // Should this fail too, the next start drops the half line.
            let _ = self.file.set_len(self.length);
            return Err(cause);
        }
        self.length += lines.len() as u64;
        Ok(())
    }

    fn bytes(&mut self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.file.rewind()?;
        self.file.read_to_end(&mut bytes).map(|_| bytes)
    }

    /// Makes this all that the file holds, and waits until it is on the disk.
    fn replace_content(&mut self, text: &str) -> io::Result<()> {
        self.file.set_len(0)?;
        self.length = 0;
        self.add(text)?;
        self.file.sync_data()
    }
}

enum Destination {
    /// The experiment's file itself, under its lock.
    Locked(Journal),
    /// There are no locks, for this reason. The process's own part is made for its first run.
    Part { reason: io::Error, journal: Option<Journal> },
}

/// An experiment's file, open for more runs.
pub(crate) struct Store {
    path: PathBuf,
    destination: Destination,
    results: Stored,
}

/// The error for a write that failed without harm.
fn harmless(cause: io::Error, what: String) -> Error {
    let comfort = "; the runs in it are safe, and the same command will carry on";
    cause.into_error().at(what).followed_by(comfort)
}

fn cannot_order(cause: io::Error, path: &Path) -> Error {
    harmless(cause, format!("cannot put {} in order", path.display()))
}

/// Replaces the locked file at `path` by one with this text, and moves the lock over to that.
fn rewrite(path: &Path, journal: &mut Journal, text: &str) -> Result<()> {
    // Only the holder of the lock gets here, so one fixed name will do and none pile up.
    let spare =
        path.with_file_name(format!(".{}.tmp", path.file_name().unwrap_or_default().display()));
    let mut new = match lock::acquire(&spare, File::try_lock)? {
        Lock::Held(file) => Journal { file, length: 0 },
        Lock::Unavailable(cause) => return Err(cannot_order(cause, path)),
    };
    let replaced = new.replace_content(text).and_then(|()| {
        let old = std::mem::replace(journal, new);
        match fs::rename(&spare, path) {
            // SMB and older Windows do not replace a file that is open. Then they do not replace
            // it under another process either, so the old lock can go.
            Err(cause)
                if matches!(
                    cause.kind(),
                    ErrorKind::PermissionDenied | ErrorKind::ResourceBusy
                ) =>
            {
                drop(old);
                fs::rename(&spare, path)
            }
            renamed => renamed,
        }
    });
    replaced.map_err(|cause| {
        let _ = fs::remove_file(&spare);
        cannot_order(cause, path)
    })
}

/// Replaces the file at `path` without a lock; `text` must have every run.
fn publish(path: &Path, text: &str) -> Result<()> {
    let mut spare = parts::unique_file(path.parent().unwrap_or(Path::new("")), ".tmp")?;
    let written = spare.write_all(text.as_bytes()).and_then(|()| spare.as_file().sync_data());
    let renamed =
        written.and_then(|()| spare.into_temp_path().persist(path).map_err(io::Error::from));
    renamed.map_err(|cause| cannot_order(cause, path))
}

impl Store {
    pub(crate) fn open(path: &Path, experiment: &Plan) -> Result<Self> {
        Self::open_with(path, experiment, File::try_lock)
    }

    fn open_with(path: &Path, experiment: &Plan, locker: Locker) -> Result<Self> {
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder).cannot("create", folder)?;
        }
        match lock::acquire(path, locker)? {
            Lock::Held(file) => Self::locked(path, experiment, Journal { file, length: 0 }),
            Lock::Unavailable(reason) => Ok(Self {
                path: path.to_owned(),
                destination: Destination::Part { reason, journal: None },
                results: peek(path, experiment)?.results,
            }),
        }
    }

    /// Brings the file into a state in which lines can be added to it.
    fn locked(path: &Path, experiment: &Plan, mut journal: Journal) -> Result<Self> {
        let bytes = journal.bytes().cannot("read", path)?;
        let OnDisk { results, is_tidy } = OnDisk::of(&bytes, path, experiment)?;
        journal.length = bytes.len() as u64;
        if bytes.is_empty() {
            let written = journal.add(&results.render()?);
            written.map_err(|cause| harmless(cause, format!("cannot write {}", path.display())))?;
        } else if !is_tidy {
            rewrite(path, &mut journal, &results.render()?)?;
        }
        Ok(Self { path: path.to_owned(), destination: Destination::Locked(journal), results })
    }

    /// What the user should know about this file.
    pub(crate) fn warning(&self) -> Option<Message> {
        let Destination::Part { reason, .. } = &self.destination else { return None };
        let warning = format!(
            "cannot lock {} ({reason}), so until an experiment is complete its runs are kept in a \
             folder beside it. No finished run is at risk, but a second gpcons would repeat \
             the work",
            self.path.display()
        );
        Some(warning.into())
    }

    pub(crate) fn has(&self, run: usize) -> bool {
        self.results.has(run)
    }

    fn journal(&mut self) -> Result<&mut Journal> {
        match &mut self.destination {
            Destination::Locked(journal) | Destination::Part { journal: Some(journal), .. } => {
                Ok(journal)
            }
            Destination::Part { journal, .. } => {
                Ok(journal.insert(Journal { file: parts::create(&self.path)?.into(), length: 0 }))
            }
        }
    }

    pub(crate) fn append(&mut self, run: Record) -> Result<()> {
        let mut lines = format::line_of(&run)?;
        if self.journal()?.length == 0 {
            lines.insert_str(0, &format::header(&self.results.experiment)?);
        }
        let journal = self.journal()?;
        let mut written = journal.add(&lines);
        if run.is_costly() {
            written = written.and_then(|()| journal.file.sync_data());
        }
        written
            .map_err(|cause| harmless(cause, format!("cannot write {}", self.path.display())))?;
        self.results.insert(run);
        Ok(())
    }

    /// Leaves the file in its final form.
    pub(crate) fn close(self) -> Result<Stored> {
        let Self { path, destination, results } = self;
        let text = results.render()?;
        match destination {
            Destination::Locked(mut journal) => {
                if journal.bytes().cannot("read", &path)? != text.as_bytes() {
                    rewrite(&path, &mut journal, &text)?;
                } else if !parts::list(&path)?.is_empty() {
                    // The parts' runs must be on the disk here before the parts go.
                    journal.file.sync_data().cannot("write", &path)?;
                }
            }
            Destination::Part { journal, .. } => {
                drop(journal);
                if results.is_complete() {
                    publish(&path, &text)?;
                }
            }
        }
        if results.is_complete() {
            parts::remove(&path);
        }
        Ok(results)
    }
}

#[cfg(test)]
mod tests {
    use std::fs::TryLockError;

    use super::*;
    use crate::evolve::SearchOptions;

    fn experiment() -> Plan {
        let mut options = SearchOptions::new(4);
        options.gp.runs = 4;
        options.gp.evals = 500;
        crate::Experiment::search(&options).unwrap().into()
    }

    fn without_locks(path: &Path) -> Store {
        let locker: Locker = |_| Err(TryLockError::Error(ErrorKind::Unsupported.into()));
        Store::open_with(path, &experiment(), locker).unwrap()
    }

    fn add(store: &mut Store, runs: &[usize]) {
        runs.iter().for_each(|&run| store.append(experiment().run(run, &|_| {}).unwrap()).unwrap());
    }

    fn stored(path: &Path) -> Vec<usize> {
        peek(path, &experiment()).unwrap().results.runs.iter().map(Record::number).collect()
    }

    fn whole_text() -> String {
        let runs = (0..4).map(|run| experiment().run(run, &|_| {}).unwrap()).collect();
        Stored { experiment: experiment(), runs }.render().unwrap()
    }

    #[test]
    fn runs_in_any_order_and_a_half_line_end_as_the_whole_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("runs.jsonl");
        let mut store = Store::open(&path, &experiment()).unwrap();
        add(&mut store, &[2, 0]);
        assert_eq!(
            Store::open(&path, &experiment()).err().unwrap().kind(),
            crate::ErrorKind::Conflict
        );
        store.journal().unwrap().add("{\"run\":1,").unwrap();
        drop(store);

        let mut store = Store::open(&path, &experiment()).unwrap();
        add(&mut store, &[3, 1]);
        assert!(store.warning().is_none());
        store.close().unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), whole_text());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn without_locks_two_writers_lose_nothing_of_each_others() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("runs.jsonl");
        let [mut first, mut second, mut late] = [(); 3].map(|()| without_locks(&path));
        assert!(first.warning().unwrap().to_string().contains("cannot lock"));
        add(&mut first, &[0]);
        add(&mut second, &[2, 0]);
        add(&mut first, &[1]);
        add(&mut late, &[1]);
        second.close().unwrap();
        drop(first);
        assert_eq!(stored(&path), [0, 1, 2]);

        let mut last = without_locks(&path);
        add(&mut last, &[3]);
        last.close().unwrap();
        // One that knows less and ends later must not put its own view in the file's place.
        late.close().unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), whole_text());
    }

    #[test]
    fn parts_are_taken_up_where_there_are_locks() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("runs.jsonl");
        add(&mut without_locks(&path), &[3, 1]);
        let mut store = Store::open(&path, &experiment()).unwrap();
        assert!(store.has(1) && store.has(3));
        add(&mut store, &[0, 2]);
        store.close().unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), whole_text());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
