//! Some properties of many functions, as an array for each.

use itertools::Itertools;
use numpy::{PyArray1, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::keywords::Keywords;
use super::properties::to_python;
use super::table::Table;
use super::values::{self, RowReader};
use crate::error::{Context, Result};
use crate::measure::{Column, Cost, Measured, Value};
use crate::parallel;

/// A thread takes functions with so many values at a time: about a millisecond's cheap work.
const CHUNK_VALUES: usize = 1 << 20;

/// The values of one column. Most are small whole numbers, and those take a quarter of the room.
enum Cells {
    Narrow(Vec<i64>),
    Any(Vec<Value>),
}

impl Cells {
    #[inline]
    fn push(&mut self, value: Value, is_flag: bool) {
        let narrow = match value {
            Value::Flag(flag) => Some(flag.into()),
            Value::Integer(integer) => integer.try_into().ok(),
            _ => None,
        };
        match (&mut *self, narrow) {
            (Self::Narrow(cells), Some(narrow)) => cells.push(narrow),
            (Self::Any(cells), _) => cells.push(value),
            (Self::Narrow(_), None) => {
                let mut cells = std::mem::replace(self, Self::Any(Vec::new())).into_values(is_flag);
                cells.push(value);
                *self = Self::Any(cells);
            }
        }
    }

    fn into_values(self, is_flag: bool) -> Vec<Value> {
        let widened =
            |cell: i64| if is_flag { Value::Flag(cell == 1) } else { Value::Integer(cell.into()) };
        match self {
            Self::Narrow(cells) => cells.into_iter().map(widened).collect(),
            Self::Any(cells) => cells,
        }
    }
}

/// `None` for what a float cannot hold exactly.
fn as_float(value: &Value) -> Option<f64> {
    match *value {
        Value::Undefined => Some(f64::NAN),
        Value::Flag(flag) => Some(flag.into()),
        Value::Integer(integer) => Some(integer as f64).filter(|&float| float as i128 == integer),
        Value::Real(real) => Some(real),
        Value::Text(_) | Value::Integers(_) | Value::Counts(_) | Value::Fields(_) => None,
    }
}

/// Of the narrowest type that holds them all. Among numbers, undefined is NaN.
fn to_array<'py>(
    py: Python<'py>,
    chunks: Vec<Cells>,
    column: &Column,
) -> PyResult<Bound<'py, PyAny>> {
    let narrow = chunks
        .iter()
        .map(|chunk| if let Cells::Narrow(cells) = chunk { Some(&cells[..]) } else { None });
    if let Some(narrow) = narrow.collect::<Option<Vec<_>>>() {
        let array = PyArray1::from_vec(py, narrow.concat()).into_any();
        return if column.is_flag() { array.call_method1("astype", ("bool",)) } else { Ok(array) };
    }
    let values =
        chunks.into_iter().flat_map(|chunk| chunk.into_values(column.is_flag())).collect_vec();
    if let Some(floats) = values.iter().map(as_float).collect::<Option<Vec<f64>>>() {
        return Ok(PyArray1::from_vec(py, floats).into_any());
    }
    let objects = values.iter().map(|value| to_python(py, value).map(Bound::unbind));
    Ok(PyArray1::from_vec(py, objects.collect::<PyResult<Vec<_>>>()?).into_any())
}

/// For each column, its cells for these rows.
fn measured(
    rows: std::ops::Range<usize>,
    table: RowReader,
    columns: &[Column],
) -> Result<Vec<Cells>> {
    let mut cells =
        columns.iter().map(|_| Cells::Narrow(Vec::with_capacity(rows.len()))).collect_vec();
    let are_flags = columns.iter().map(Column::is_flag).collect_vec();
    for row in rows {
        let f = Measured::new(table(row).at(format_args!("row {row}"))?);
        for (at, column) in columns.iter().enumerate() {
            cells[at].push(column.value(&f), are_flags[at]);
        }
    }
    Ok(cells)
}

fn arrays<'py>(
    keywords: &Keywords<'py>,
    columns: &[Column],
    [count, width]: [usize; 2],
    table: RowReader,
) -> PyResult<Bound<'py, PyDict>> {
    let is_heavy = columns.iter().any(|column| column.cost() == Cost::Heavy);
    let size = (CHUNK_VALUES / width.max(64) / if is_heavy { 1024 } else { 1 }).max(1);
    let chunks = (0..count).step_by(size).map(|start| start..count.min(start + size)).collect_vec();
    let by_chunk = keywords.run("measure", |_| {
        parallel::try_map(&chunks, |rows| measured(rows.clone(), table, columns))
    })?;
    let mut by_chunk = by_chunk.into_iter().map(Vec::into_iter).collect_vec();
    let arrays = PyDict::new(keywords.py());
    for column in columns {
        let cells = by_chunk.iter_mut().filter_map(Iterator::next).collect();
        arrays.set_item(column.name(), to_array(keywords.py(), cells, column)?)?;
    }
    Ok(arrays)
}

/// `functions` is a list of tables, or an array of numbers with a function in each row.
#[pyfunction]
pub(super) fn measure<'py>(
    functions: &Bound<'py, PyAny>,
    keywords: Keywords<'py>,
) -> PyResult<Bound<'py, PyDict>> {
    let names: Vec<String> = keywords.list("names")?;
    let columns: Vec<Column> = names.iter().map(|name| Column::parse(name)).try_collect()?;
    if let Ok(array) = functions.cast::<PyUntypedArray>()
        && let &[count, width] = array.shape()
    {
        return values::with_rows(array, width, |rows| {
            arrays(&keywords, &columns, [count, width], rows)
        });
    }
    let tables: Vec<Py<Table>> = functions.extract()?;
    let widest = tables.iter().map(|f| f.get().table.rows()).fold(1, usize::max);
    arrays(&keywords, &columns, [tables.len(), widest], &|row| Ok(tables[row].get().table.clone()))
}
