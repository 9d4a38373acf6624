//! A truth table that stays in Rust, so that a quick question costs no conversion.

use gpcons::{BitOrder, TruthTable};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};
use rayon::prelude::*;

use crate::errors::guarded;
use crate::job;

/// Up to here an answer takes less time than handing the GIL over might.
const QUICK_VARS: usize = 16;

/// The values of a Boolean function.
#[pyclass(frozen, eq, hash, module = "gpcons._native")]
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Table(TruthTable);

impl Table {
    fn measure<T: Send>(
        &self,
        py: Python<'_>,
        measure: impl FnOnce(&TruthTable) -> T + Send,
    ) -> PyResult<T> {
        let table = &self.0;
        guarded(py, || {
            Ok(if table.vars() <= QUICK_VARS {
                measure(table)
            } else {
                py.detach(|| measure(table))
            })
        })
    }
}

#[pymethods]
impl Table {
    #[new]
    fn new(py: Python<'_>, vars: usize, packed: &[u8]) -> PyResult<Self> {
        guarded(py, || Ok(Self(TruthTable::from_bytes(vars, packed)?)))
    }

    #[staticmethod]
    fn from_hex(py: Python<'_>, text: &str, f0_first: bool) -> PyResult<Self> {
        guarded(py, || Ok(Self(TruthTable::from_hex(text, order(f0_first))?)))
    }

    fn vars(&self) -> usize {
        self.0.vars()
    }

    fn packed<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, &self.0.to_bytes())
    }

    fn hex(&self, py: Python<'_>, f0_first: bool) -> PyResult<String> {
        self.measure(py, |table| table.to_hex(order(f0_first)))
    }

    fn anf(&self, py: Python<'_>) -> PyResult<String> {
        self.measure(py, TruthTable::anf)
    }

    fn weight(&self) -> usize {
        self.0.weight()
    }

    fn degree(&self, py: Python<'_>) -> PyResult<usize> {
        self.measure(py, TruthTable::degree)
    }

    fn nonlinearity(&self, py: Python<'_>) -> PyResult<usize> {
        self.measure(py, TruthTable::nonlinearity)
    }

    /// The bytes of 32-bit integers.
    fn walsh_spectrum<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyByteArray>> {
        let values = self.measure(py, TruthTable::walsh_spectrum)?;
        let bytes: Vec<u8> = values.into_iter().flat_map(i32::to_ne_bytes).collect();
        Ok(PyByteArray::new(py, &bytes))
    }

    /// The bytes of 64-bit integers.
    fn autocorrelation<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyByteArray>> {
        let values = self.measure(py, TruthTable::autocorrelation)?;
        let bytes: Vec<u8> = values.into_iter().flat_map(i64::to_ne_bytes).collect();
        Ok(PyByteArray::new(py, &bytes))
    }
}

fn order(f0_first: bool) -> BitOrder {
    if f0_first { BitOrder::F0First } else { BitOrder::Sage }
}

/// The nonlinearity of each table, on all cores.
#[pyfunction]
pub(crate) fn nonlinearities(
    py: Python<'_>,
    tables: Vec<Py<Table>>,
    threads: Option<usize>,
    watch: &Bound<'_, PyAny>,
) -> PyResult<Vec<usize>> {
    job::run(py, threads, watch, || {
        let each = tables.par_iter().inspect(|_| gpcons::Control::checkpoint());
        Ok(each.map(|table| table.get().0.nonlinearity()).collect())
    })
}
