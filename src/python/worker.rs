//! Long work on threads of its own, while the calling thread looks out for Ctrl-C.
//!
//! Each call starts its own threads. A pool that outlived it would hang any process that
//! `multiprocessing` forks later. So what runs in the caller's thread must never use rayon.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;

use super::errors::{guarded, of_panic};
use crate::control::{self, Control};
use crate::corpus::runner::{Progress, ToControl};
use crate::error::{Context, Result};
use crate::find::Unfinished;
use crate::job::Listener;
use crate::message::Message;

const LOOK_EVERY: Duration = Duration::from_millis(50);

/// Keeps notes until the calling thread can turn them into warnings.
#[derive(Default)]
struct Inbox {
    notes: Mutex<Vec<String>>,
    unfinished: Arc<Unfinished>,
}

impl Inbox {
    fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.notes.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// The exception that has ended a job, with the best function of each run that it cut short.
    fn with_unfinished(&self, py: Python<'_>, exception: PyErr) -> PyErr {
        if let Ok(runs) = pythonize::pythonize(py, &self.unfinished.all()) {
            // An exception that takes no attributes is still the one to raise.
            let _ = exception.value(py).setattr("unfinished", runs);
        }
        exception
    }
}

impl Listener for Inbox {
    fn note(&self, note: Message) {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner).push(note.to_string());
    }

    /// A note is a warning here, and a sure reading deserves none: the result shows what was read.
    fn account(&self, _: Message) {}

    fn watch_runs(&self) -> Box<dyn Progress> {
        Box::new(ToControl::keeping(self.unfinished.clone()))
    }

    fn watch_functions(&self, count: usize) -> Box<dyn Fn(usize) + Sync> {
        let done = Mutex::new(0);
        Box::new(move |more| {
            let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
            *done += more;
            control::set_status(format!("{done}/{count} functions"));
        })
    }
}

fn warn(py: Python<'_>, notes: Vec<String>) -> PyResult<()> {
    notes
        .into_iter()
        .try_for_each(|note| py.import("gpcons._errors")?.call_method1("note", (note,)).map(drop))
}

/// Does a short job in the caller's thread.
pub(super) fn at_once<T>(
    py: Python<'_>,
    job: impl FnOnce(&dyn Listener) -> Result<T>,
) -> PyResult<T> {
    guarded(|| {
        let inbox = Inbox::default();
        let outcome = job(&inbox);
        warn(py, inbox.take())?;
        Ok(outcome?)
    })
}

/// How a long job is to run.
pub(super) struct Worker<'a> {
    /// What its progress calls it.
    pub name: &'a str,
    pub threads: Option<usize>,
    pub shows_progress: bool,
}

impl Worker<'_> {
    pub(super) fn run<T: Send>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&dyn Listener) -> Result<T> + Send,
    ) -> PyResult<T> {
        let watch =
            py.import("gpcons._watch")?.call_method1("Watch", (self.name, self.shows_progress))?;
        let (control, inbox, is_done) = (Control::new(), Inbox::default(), OnceLock::new());
        let pass_on_notes = || warn(py, [inbox.take(), control.take_notes()].concat());
        let caller = thread::current();
        thread::scope(|scope| {
            let worker = thread::Builder::new().spawn_scoped(scope, || {
                let outcome = control.run(self.threads, || job(&inbox));
                is_done.get_or_init(|| ());
                caller.unpark();
                outcome
            });
            let worker = worker.at("cannot start a thread")?;
            let mut waited = Ok(());
            while waited.is_ok() && is_done.get().is_none() && !worker.is_finished() {
                py.detach(|| thread::park_timeout(LOOK_EVERY));
                waited = py.check_signals().and_then(|()| pass_on_notes());
                waited =
                    waited.and_then(|()| watch.call_method1("show", (control.status(),)).map(drop));
            }
            // The worker must have let go of its files before the caller can try again.
            control.stop();
            let outcome = py.detach(|| worker.join()).map_err(of_panic).flatten();
            let cleared = watch.call_method0("clear");
            let waited = waited.map_err(|exception| inbox.with_unfinished(py, exception));
            waited.and(cleared).and_then(|_| pass_on_notes())?;
            Ok(outcome?)
        })
    }
}
