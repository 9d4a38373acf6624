//! The user's Python code, called from the threads of a job.

use std::sync::{Arc, OnceLock};

use pyo3::prelude::*;

use super::table::Table;
use crate::control;
use crate::evolve::OwnCode;
use crate::job::experiment::Callable;
use crate::measure::Measured;

/// Keeps the first exception of any callable, which ends the job.
#[derive(Clone, Default)]
pub(super) struct Raised(Arc<OnceLock<PyErr>>);

/// What the package makes of a callable: `call` takes a `Table`, and gives a number or `None`.
#[derive(FromPyObject)]
pub(super) struct Wrapped {
    name: String,
    call: Py<PyAny>,
}

impl Raised {
    pub(super) fn callable(&self, Wrapped { name, call }: Wrapped) -> Callable {
        let raised = self.clone();
        let call = move |f: &Measured| {
            let table = Table::from(f.table.clone());
            let outcome = Python::attach(|py| call.call1(py, (table,))?.extract(py));
            outcome.unwrap_or_else(|error| {
                raised.0.get_or_init(|| error);
                control::abort()
            })
        };
        Callable { name, call: Arc::new(call) }
    }

    pub(super) fn score(&self, wrapped: Wrapped) -> OwnCode {
        let Callable { name, call } = self.callable(wrapped);
        let mut code = OwnCode::new(&name, call);
        // Python would otherwise make and free its state for this thread on every call.
        code.host = Some(|run| Python::attach(|py| py.detach(run)));
        code
    }

    /// The job's outcome, unless a callable has raised an exception.
    pub(super) fn or<T>(&self, py: Python<'_>, outcome: PyResult<T>) -> PyResult<T> {
        self.0.get().map_or(outcome, |error| Err(error.clone_ref(py)))
    }
}
