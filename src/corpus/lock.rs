//! Locks on files. A lock keeps other gpcons processes out, and ends with the process.
//!
//! On Windows and on SMB mounts a lock is mandatory: it also bars every other handle of the same
//! process. So the holder does all its reading and writing through the one handle that it gets
//! here.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use same_file::Handle;

use crate::error::{Context, Result, bail};

/// How to take a lock; tests put in one that fails.
pub(super) type Locker = fn(&File) -> std::result::Result<(), TryLockError>;

pub(super) enum Lock {
    /// Open for reading and writing. It does not append, since Windows cannot shorten such a file.
    Held(File),
    /// The file system has no locks, and said so with this error.
    Unavailable(io::Error),
}

/// Opens or creates the file, and locks it. A second process is refused.
pub(super) fn acquire(path: &Path, locker: Locker) -> Result<Lock> {
    loop {
        let mut options = OpenOptions::new();
        let file = options.read(true).write(true).create(true).open(path).cannot("write", path)?;
        match locker(&file) {
            Ok(()) => {}
            Err(TryLockError::Error(cause)) => return Ok(Lock::Unavailable(cause)),
            Err(TryLockError::WouldBlock) => bail!(
                Conflict,
                "another gpcons is writing {}; wait for it to end, then run this command again",
                path.display()
            ),
        }
        // The process that held the lock may have replaced the file just before letting go.
        let held = file.try_clone().and_then(Handle::from_file).cannot("read", path)?;
        if Handle::from_path(path).is_ok_and(|current| current == held) {
            return Ok(Lock::Held(file));
        }
    }
}

/// A file's bytes, without locking it. There are none if it does not exist, or if a writer's
/// mandatory lock hides them for now.
pub(super) fn visible_bytes(path: &Path) -> Result<Vec<u8>> {
    let mut file = match File::open(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        opened => opened.cannot("read", path)?,
    };
    let mut bytes = Vec::new();
    match file.read_to_end(&mut bytes) {
        Err(_) if matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)) => Ok(Vec::new()),
        read => read.map(|_| bytes).cannot("read", path),
    }
}
