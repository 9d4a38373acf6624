//! Watching and stopping a long call from another thread.
//!
//! Long loops call [`checkpoint`]. Once a stop is asked for, that unwinds the stack as far as
//! [`Control::run`], so that no function between needs a way to fail. No panic hook hears of it.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use crate::error::{Error, ErrorKind, Result, bail, check_range};
use crate::message::{Message, setting};

const MAX_THREADS: usize = 1024;

thread_local! {
    /// Set in each thread that a control has started.
    static CURRENT: OnceCell<Control> = const { OnceCell::new() };
}

/// What unwinds from a checkpoint.
struct Stopped;

#[derive(Debug, Default)]
struct News {
    status: String,
    notes: Vec<String>,
}

#[derive(Debug, Default)]
struct Shared {
    is_stopped: AtomicBool,
    /// Hears of each status at once.
    observer: OnceLock<fn(&str)>,
    news: Mutex<News>,
}

/// Runs calls of this library so that another thread can watch and stop them. Clones share all.
///
/// ```
/// use gpcons::{Control, ErrorKind, Experiment, SearchOptions};
///
/// let experiment = Experiment::search(&SearchOptions::new(18))?;
/// let control = Control::new();
/// control.clone().stop();
/// let error = control.run(None, || experiment.run(0)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Stopped);
/// # Ok::<(), gpcons::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Control(Arc<Shared>);

impl Control {
    /// One that has not been stopped.
    pub fn new() -> Self {
        Self::default()
    }

    fn news(&self) -> MutexGuard<'_, News> {
        self.0.news.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Does the job on so many threads of its own; by default one for each core.
    ///
    /// # Errors
    /// The job's own, or [`ErrorKind::Stopped`]. Runs that were stored by then stay stored.
    pub fn run<T: Send>(
        &self,
        threads: Option<usize>,
        job: impl FnOnce() -> Result<T> + Send,
    ) -> Result<T> {
        if let Some(threads) = threads {
            check_range(setting("threads"), threads, 1..=MAX_THREADS)?;
        }
        let control = self.clone();
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads.unwrap_or(0))
            .start_handler(move |_| CURRENT.with(|current| drop(current.set(control.clone()))))
            .build()
            .map_err(|cause| Error::caused_by(ErrorKind::Io, cause).at("cannot start threads"))?;
        match catch_unwind(AssertUnwindSafe(|| pool.install(job))) {
            Ok(outcome) => outcome,
            Err(cause) if cause.is::<Stopped>() => bail!(Stopped, "the work was stopped"),
            Err(panic) => resume_unwind(panic),
        }
    }

    /// Makes the job end soon. This needs the default `panic = "unwind"`.
    pub fn stop(&self) {
        self.0.is_stopped.store(true, Ordering::Relaxed);
    }

    /// For a long loop of the job's own: ends the job here if it has been stopped.
    pub fn checkpoint() {
        checkpoint();
    }

    /// How far the job has come, in words; empty if it does not tell.
    pub fn status(&self) -> String {
        self.news().status.clone()
    }

    /// What the job has assumed or warned of since the last call.
    pub fn take_notes(&self) -> Vec<String> {
        std::mem::take(&mut self.news().notes)
    }
}

fn with_current(action: impl FnOnce(&Control)) {
    CURRENT.with(|current| current.get().map(action));
}

/// Ends the job if it has been stopped. It must not be called while a `LazyLock` is being filled,
/// which would never recover.
#[inline]
pub(crate) fn checkpoint() {
    with_current(|control| {
        if control.0.is_stopped.load(Ordering::Relaxed) {
            resume_unwind(Box::new(Stopped));
        }
    });
}

/// Stops the job, and ends this part of it at once.
#[cfg(feature = "python")]
pub(crate) fn abort() -> ! {
    with_current(Control::stop);
    resume_unwind(Box::new(Stopped))
}

pub(crate) fn set_status(status: String) {
    with_current(|control| {
        control.0.observer.get().into_iter().for_each(|observer| observer(&status));
        control.news().status = status;
    });
}

/// From now on, the running job tells its status to this function too.
pub(crate) fn observe_status(observer: fn(&str)) {
    with_current(|control| _ = control.0.observer.set(observer));
}

/// Whether a job that is stopped from the start notices, which shows that it passes a checkpoint.
#[cfg(test)]
pub(crate) fn notices_a_stop<T>(job: impl FnOnce() -> T + Send) -> bool {
    let control = Control::new();
    control.stop();
    let outcome = control.run(Some(1), || {
        job();
        Ok(())
    });
    outcome.is_err_and(|error| error.kind() == ErrorKind::Stopped)
}

/// For a public function that has no other way to pass a note on.
pub(crate) fn note(note: &Message) {
    with_current(|control| control.news().notes.push(note.to_string()));
}
