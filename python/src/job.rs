//! Long work on threads of its own, while the calling thread looks out for Ctrl-C.
//!
//! Each job starts its own threads. A pool that outlived it would hang any process that
//! `multiprocessing` forks later.

use std::thread::{self, ScopedJoinHandle};
use std::time::Duration;

use gpcons::{Control, ErrorKind};
use pyo3::prelude::*;

use crate::errors::{Failure, Outcome};

const LOOK_EVERY: Duration = Duration::from_millis(50);

/// Tells `watch` the status and the new notes.
fn tell(control: &Control, watch: &Bound<'_, PyAny>) -> PyResult<()> {
    watch.call1((control.status(), control.take_notes())).map(drop)
}

/// Returns once the worker has woken this thread, or else with the exception that came meanwhile.
fn wait<T>(
    worker: &ScopedJoinHandle<T>,
    is_done: impl Fn() -> bool + Sync,
    control: &Control,
    watch: &Bound<'_, PyAny>,
) -> PyResult<()> {
    let py = watch.py();
    while !is_done() && !worker.is_finished() {
        py.detach(|| thread::park_timeout(LOOK_EVERY));
        py.check_signals()?;
        tell(control, watch)?;
    }
    Ok(())
}

pub(crate) fn run<T: Send>(
    py: Python<'_>,
    threads: Option<usize>,
    watch: &Bound<'_, PyAny>,
    work: impl FnOnce() -> Outcome<T> + Send,
) -> PyResult<T> {
    let control = Control::new();
    let caller = thread::current();
    let done = std::sync::OnceLock::new();
    thread::scope(|scope| {
        let worker = thread::Builder::new().spawn_scoped(scope, || {
            let outcome = control.run(threads, || Ok(work()));
            done.get_or_init(|| ());
            caller.unpark();
            outcome?
        });
        let worker =
            worker.map_err(|cause| Failure::of_kind(ErrorKind::Io, cause).exception(py))?;
        let waited = wait(&worker, || done.get().is_some(), &control, watch);
        // The worker must have let go of its files before the caller can try again.
        control.stop();
        let outcome = py.detach(|| worker.join()).map_err(Failure::of_panic).flatten();
        waited.and_then(|()| tell(&control, watch))?;
        outcome.map_err(|failure| failure.exception(py))
    })
}
