//! Locks on files. A lock keeps other gpcons processes out, and ends with the process.
//!
//! On Windows and on SMB mounts a lock is mandatory: it also bars every other handle of the same
//! process. So the holder does all its reading and writing through the one handle that it gets
//! here.
//!
//! On Unix a lock belongs to an open file, which a forked child shares. So a lock is let go of by
//! name and not by closing, and a child of Python closes its copies, in case its parent is killed.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Read};
use std::ops::{Deref, DerefMut};
use std::path::Path;
use std::sync::atomic::{AtomicI32, Ordering};

use same_file::Handle;

use crate::error::{Context, Result, bail};

/// How to take a lock; tests put in one that fails.
pub(super) type Locker = fn(&File) -> std::result::Result<(), TryLockError>;

const VACANT: i32 = -1;
/// The descriptors of all [`Exclusive`] files, as far as there is room. A mutex would not do: a
/// fork could copy it locked.
static DESCRIPTORS: [AtomicI32; 1024] = [const { AtomicI32::new(VACANT) }; 1024];

/// An open file that only this process writes. Any lock on it ends when it is dropped.
pub(super) struct Exclusive {
    file: File,
    slot: Option<&'static AtomicI32>,
}

#[cfg(unix)]
fn descriptor(file: &File) -> i32 {
    std::os::fd::AsRawFd::as_raw_fd(file)
}

#[cfg(not(unix))]
fn descriptor(_: &File) -> i32 {
    VACANT
}

/// For a child that was just forked, which is to close them.
#[cfg(feature = "python")]
pub(crate) fn take_inherited_descriptors() -> Vec<i32> {
    let descriptors = DESCRIPTORS.iter().map(|slot| slot.swap(VACANT, Ordering::SeqCst));
    descriptors.filter(|&descriptor| descriptor != VACANT).collect()
}

impl From<File> for Exclusive {
    fn from(file: File) -> Self {
        let slot = DESCRIPTORS.iter().find(|slot| {
            slot.compare_exchange(VACANT, descriptor(&file), Ordering::SeqCst, Ordering::SeqCst)
                .is_ok()
        });
        Self { file, slot }
    }
}

impl Drop for Exclusive {
    fn drop(&mut self) {
        // It fails only where there are no locks to let go of.
        let _ = self.file.unlock();
        self.slot.inspect(|slot| slot.store(VACANT, Ordering::SeqCst));
    }
}

impl Deref for Exclusive {
    type Target = File;

    fn deref(&self) -> &File {
        &self.file
    }
}

impl DerefMut for Exclusive {
    fn deref_mut(&mut self) -> &mut File {
        &mut self.file
    }
}

pub(super) enum Lock {
    /// Open for reading and writing. It does not append, since Windows cannot shorten such a file.
    Held(Exclusive),
    /// The file system has no locks, and said so with this error.
    Unavailable(io::Error),
}

/// Opens or creates the file, and locks it. A second process is refused.
pub(super) fn acquire(path: &Path, locker: Locker) -> Result<Lock> {
    loop {
        let mut options = OpenOptions::new();
        let file = options.read(true).write(true).create(true).open(path).cannot("write", path)?;
        let file = Exclusive::from(file);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_of_the_handle_does_not_keep_the_lock() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("runs.jsonl");
        let Lock::Held(file) = acquire(&path, File::try_lock).unwrap() else { panic!("no locks") };
        // This is what a fork leaves in the child.
        let _copy = file.try_clone().unwrap();
        assert!(acquire(&path, File::try_lock).is_err());
        drop(file);
        assert!(acquire(&path, File::try_lock).is_ok());
    }
}
