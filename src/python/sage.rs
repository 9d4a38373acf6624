//! SageMath's polynomials, read without importing it.

use std::collections::BTreeMap;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use rustc_hash::FxHashMap;

use crate::boolean::field::{Field, Modulus, Polynomial, Subfields};
use crate::boolean::{MAX_VARS, TruthTable};
use crate::error::{Error, ErrorKind, OrInternal};

/// SageMath cannot be imported just to ask, so its classes are known by their names.
pub(super) fn has_class(value: &Bound<'_, PyAny>, name: &str) -> PyResult<bool> {
    for class in value.get_type().mro() {
        if class.getattr("__name__")?.eq(name)? {
            return class
                .getattr("__module__")?
                .call_method1("startswith", ("sage.",))?
                .is_truthy();
        }
    }
    Ok(false)
}

/// SageMath prints a Boolean polynomial many times faster than it lists the terms.
pub(super) fn of_boolean_polynomial(polynomial: &Bound<'_, PyAny>) -> PyResult<TruthTable> {
    let names: Vec<String> =
        polynomial.call_method0("parent")?.call_method0("variable_names")?.extract()?;
    if names.len() > MAX_VARS {
        let fault = format!("{} variables are past the limit of {MAX_VARS}", names.len());
        return Err(Error::new(ErrorKind::Limit, fault).into());
    }
    let masks = names.iter().enumerate().map(|(var, name)| (name.as_str(), 1 << var));
    let masks: FxHashMap<&str, usize> = masks.chain([("1", 0)]).collect();
    let mut coefficients = TruthTable::constant(names.len(), false);
    for term in polynomial.str()?.to_str()?.split('+').map(str::trim).filter(|&term| term != "0") {
        let monomial: Option<usize> = term.split('*').map(|factor| masks.get(factor)).sum();
        coefficients.set(monomial.or_internal("SageMath printed a term in an unknown way")?);
    }
    Ok(coefficients.mobius())
}

/// A polynomial over GF(2), of a degree that fits.
fn bits_of(polynomial: &Bound<'_, PyAny>) -> PyResult<usize> {
    let coefficients: Vec<Bound<PyAny>> = polynomial.call_method0("list")?.extract()?;
    coefficients.iter().rev().try_fold(0, |bits, it| Ok(bits << 1 | usize::from(it.is_truthy()?)))
}

/// A polynomial in one variable over GF(2^n), with that field.
pub(super) fn over_field(polynomial: &Bound<'_, PyAny>) -> PyResult<(Polynomial, Field)> {
    let ring = polynomial.call_method0("base_ring")?;
    let is_binary =
        has_class(&ring, "FiniteField")? && ring.call_method0("characteristic")?.eq(2)?;
    if !is_binary || ring.call_method0("degree")?.gt(MAX_VARS)? {
        let fault = format!("SageMath's polynomial must be over GF(2^n), with n up to {MAX_VARS}");
        return Err(PyTypeError::new_err(fault));
    }
    let field = Field::new(Modulus::new(bits_of(&ring.call_method0("modulus")?)?)?);
    let coefficients: BTreeMap<i128, Bound<PyAny>> = polynomial.call_method0("dict")?.extract()?;
    let terms = coefficients.into_iter().map(|(exponent, coefficient)| {
        let element = Polynomial::Element(bits_of(&coefficient.call_method0("polynomial")?)?);
        let power = Polynomial::Power(Box::new(Polynomial::Variable), exponent);
        Ok(Polynomial::Product(vec![element, power]))
    });
    Ok((Polynomial::Sum(terms.collect::<PyResult<_>>()?), field))
}

/// As in SageMath, such a polynomial stands for its trace.
pub(super) fn trace_of(polynomial: &Bound<'_, PyAny>) -> PyResult<TruthTable> {
    let (inner, field) = over_field(polynomial)?;
    let vars = field.degree();
    let values =
        Polynomial::Trace(Box::new(inner), Subfields { from: vars, to: 1 }).values(&field)?;
    Ok(TruthTable::from_fn(vars, |input| values[input] == 1))
}
