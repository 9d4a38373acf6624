//! A truth table from its values: a list, an array, or the rows of an array.

use std::fmt::Display;

use fearless_simd::dispatch;
use numpy::{PyArrayDescrMethods, PyReadonlyArrayDyn, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyInt, PyTuple};

use crate::boolean::{MAX_VARS, TruthTable, kernel};
use crate::error::{Error, ErrorKind, Result, bail};

const NOT_FLAT: &str = "a truth table is one flat list of 0 and 1";

/// A type of NumPy's numbers.
trait Number: numpy::Element + Copy + PartialOrd + Display + From<bool> + TryFrom<i8> {}
impl<T: numpy::Element + Copy + PartialOrd + Display + From<bool> + TryFrom<i8>> Number for T {}

fn vars_of(count: usize) -> Result<usize> {
    if count > 1 << MAX_VARS {
        bail!(Limit, "{count} values are past the limit of {MAX_VARS} variables");
    }
    if !count.is_power_of_two() {
        bail!(Input, "{count} values are no truth table, which has a power of two");
    }
    Ok(count.ilog2() as usize)
}

/// The lowest bit of each of eight bytes. The product moves them all into its highest byte.
#[inline(always)]
fn gathered(eight: [u8; 8]) -> u64 {
    u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56
}

/// `None` unless every value is `zero` or `one`. It has no branch for each, so that it vectorises.
#[inline(always)]
fn packed<T: Number>(values: &[T], vars: usize, [zero, one]: [T; 2]) -> Option<TruthTable> {
    let (whole, rest) = values.as_chunks::<64>();
    let mut padded = [zero; 64];
    padded[..rest.len()].copy_from_slice(rest);
    let mut table = TruthTable::constant(vars, false);
    let mut are_all_known = true;
    let chunks = if whole.is_empty() { std::slice::from_ref(&padded) } else { whole };
    for (word, values) in table.words_mut().iter_mut().zip(chunks) {
        let mut ones = [0; 64];
        for (bit, &value) in ones.iter_mut().zip(values) {
            *bit = (value == one).into();
            are_all_known &= (value == zero) | (value == one);
        }
        *word = ones.as_chunks().0.iter().rev().fold(0, |word, &eight| word << 8 | gathered(eight));
    }
    are_all_known.then_some(table)
}

/// The values are 0 and 1, or the signs 1 and -1 in their places.
fn table_of<T: Number>(values: &[T]) -> Result<TruthTable> {
    let vars = vars_of(values.len())?;
    let [zero, one] = [false, true].map(T::from);
    let minus_one = T::try_from(-1).ok();
    let pack = |pair| dispatch!(kernel::level(), _ => packed(values, vars, pair));
    if let Some(table) = pack([zero, one]).or_else(|| pack([one, minus_one?])) {
        return Ok(table);
    }
    let other = minus_one.filter(|_| values.iter().any(|&value| value < zero)).unwrap_or(zero);
    let wrong = values.iter().enumerate().find(|&(_, &value)| value != one && value != other);
    let (at, value) = wrong.ok_or_else(|| Error::internal("values were refused for no reason"))?;
    let rule = "values are 0 and 1, or else 1 and -1; for an S-box, pass SBox(..)";
    bail!(Input, "value {at} is {value}, but {rule}")
}

/// `None` unless each is the very object 0, 1, `False` or `True`. Python keeps one of each, and
/// comparing addresses is several times faster than asking for values.
fn plain_bits(values: &Bound<'_, PyTuple>) -> Option<Vec<u8>> {
    let py = values.py();
    let integers = [0u8, 1].map(|bit| PyInt::new(py, bit));
    let [zero, one] = integers.each_ref().map(Bound::as_ptr);
    let [no, yes] = [false, true].map(|bit| PyBool::new(py, bit).as_ptr());
    let mut are_all_plain = true;
    let bits = values.iter_borrowed().map(|value| {
        let [is_zero, is_one] =
            [[zero, no], [one, yes]].map(|[a, b]| (value.as_ptr() == a) | (value.as_ptr() == b));
        are_all_plain &= is_zero | is_one;
        u8::from(is_one)
    });
    let bits = bits.collect();
    are_all_plain.then_some(bits)
}

/// From a list, a tuple or the like.
pub(super) fn of_sequence(values: &Bound<'_, PyAny>) -> PyResult<TruthTable> {
    vars_of(values.len()?)?;
    let values = values.py().get_type::<PyTuple>().call1((values,))?.cast_into::<PyTuple>()?;
    if let Some(bits) = plain_bits(&values) {
        return Ok(table_of(&bits)?);
    }
    let numbers = values.try_iter()?.map(|value| {
        value?.extract::<f64>().map_err(|_| Error::new(ErrorKind::Input, NOT_FLAT).into())
    });
    Ok(table_of(&numbers.collect::<PyResult<Vec<f64>>>()?)?)
}

/// Gives the function in each row of an array, on any thread.
pub(super) type RowReader<'a> = &'a (dyn Fn(usize) -> Result<TruthTable> + Sync);

fn with_rows_of<T: Number, R>(
    array: &Bound<'_, PyAny>,
    width: usize,
    job: impl FnOnce(RowReader) -> PyResult<R>,
) -> PyResult<R> {
    let array: PyReadonlyArrayDyn<T> = array.extract()?;
    let values = array.as_slice()?;
    job(&|row| table_of(&values[row * width..][..width]))
}

/// Whether [`with_rows`] takes it.
pub(super) fn has_numbers(array: &Bound<'_, PyUntypedArray>) -> bool {
    b"biuf".contains(&array.dtype().kind())
}

/// Lends the job the rows of an array of numbers, each of so many values.
pub(super) fn with_rows<R>(
    array: &Bound<'_, PyUntypedArray>,
    width: usize,
    job: impl FnOnce(RowReader) -> PyResult<R>,
) -> PyResult<R> {
    let py = array.py();
    let dtype = array.dtype();
    let is_ready =
        array.is_c_contiguous() && array.is_aligned() && dtype.is_native_byteorder() != Some(false);
    match (dtype.kind(), dtype.itemsize()) {
        (b'b', _) if is_ready => {
            with_rows_of::<u8, R>(&array.call_method1(intern!(py, "view"), ("u1",))?, width, job)
        }
        (b'u', 1) if is_ready => with_rows_of::<u8, R>(array, width, job),
        (b'i', 1) if is_ready => with_rows_of::<i8, R>(array, width, job),
        (b'i', 4) if is_ready => with_rows_of::<i32, R>(array, width, job),
        (b'i', 8) if is_ready => with_rows_of::<i64, R>(array, width, job),
        // Any other number is 0, 1 or -1 just if its float is.
        _ => {
            let floats = py.import("numpy")?.call_method1("require", (array, "f8", "CA"))?;
            with_rows_of::<f64, R>(&floats, width, job)
        }
    }
}

pub(super) fn of_array(array: &Bound<'_, PyUntypedArray>) -> PyResult<TruthTable> {
    match *array.shape() {
        [width] if has_numbers(array) => with_rows(array, width, |row| Ok(row(0)?)),
        [_] => of_sequence(array),
        _ => Err(Error::new(ErrorKind::Input, NOT_FLAT).into()),
    }
}

/// From a number whose bit `i` is `f(i)`.
pub(super) fn of_integer(number: &Bound<'_, PyAny>, vars: usize) -> PyResult<TruthTable> {
    let number = number.call_method0("__index__")?;
    let rows = 1usize << vars;
    if number.lt(0)? || number.call_method0("bit_length")?.gt(rows)? {
        let fault = format!("a truth table of {vars} variables is a number from 0 to 2^{rows} - 1");
        return Err(Error::new(ErrorKind::Input, fault).into());
    }
    let bytes = number.call_method1("to_bytes", (rows.div_ceil(8), "little"))?;
    Ok(TruthTable::from_bytes(vars, bytes.cast::<PyBytes>()?.as_bytes())?)
}

/// From what a callable gives for each input, as a number.
pub(super) fn of_callable(callable: &Bound<'_, PyAny>, vars: usize) -> PyResult<TruthTable> {
    let values = (0..1usize << vars).map(|input| {
        callable.py().check_signals()?;
        let value = callable.call1((input,))?;
        value.extract::<f64>().map_err(|_| {
            Error::new(ErrorKind::Input, format!("value {input} is {value:?}, and no number"))
                .into()
        })
    });
    Ok(table_of(&values.collect::<PyResult<Vec<f64>>>()?)?)
}
