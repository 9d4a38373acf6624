//! A formula in one variable `x` over a field, and its values.

use super::arithmetic::{Field, Subfields};
use super::modulus::written;
use crate::boolean::linear::apply;
use crate::control::checkpoint;
use crate::error::{Result, bail};

/// The most operations for all inputs together, which take about a minute.
const MAX_WORK: u64 = 1 << 33;
/// The inputs that go through the formula together.
const BATCH: usize = 1 << 12;

#[derive(Clone, Debug)]
pub(crate) enum Polynomial {
    Variable,
    Element(usize),
    Sum(Vec<Self>),
    Product(Vec<Self>),
    /// As is usual in cryptography, a negative power of 0 is 0.
    Power(Box<Self>, i128),
    /// The degree `from` divides that of the field, and `to` divides `from`.
    Trace(Box<Self>, Subfields),
}

impl Polynomial {
    fn size(&self) -> u64 {
        match self {
            Self::Variable | Self::Element(_) => 1,
            Self::Sum(parts) | Self::Product(parts) => parts.iter().map(Self::size).sum(),
            Self::Power(inner, _) | Self::Trace(inner, _) => 1 + inner.size(),
        }
    }

    fn joined(
        parts: &[Self],
        field: &Field,
        inputs: &[usize],
        neutral: usize,
        join: impl Fn(usize, usize) -> usize,
    ) -> Result<Vec<usize>> {
        let mut all = vec![neutral; inputs.len()];
        for part in parts {
            checkpoint();
            let values = part.at(field, inputs)?;
            all.iter_mut().zip(values).for_each(|(all, value)| *all = join(*all, value));
        }
        Ok(all)
    }

    fn trace(&self, subfields: Subfields, field: &Field, inputs: &[usize]) -> Result<Vec<usize>> {
        let Subfields { from, to } = subfields;
        let values = self.at(field, inputs)?;
        if let Some(at) = values.iter().position(|&value| !field.is_in_subfield(value, from)) {
            let input = if inputs[at] == 0 { "0".to_owned() } else { written(inputs[at], 'a') };
            bail!(
                Input,
                "Tr_{to}^{from} takes values of the subfield GF(2^{from}), but at x = {input} it \
                 is given {}, which lies outside",
                written(values[at], 'a')
            );
        }
        let matrix = field.trace_matrix(subfields);
        Ok(values.into_iter().map(|value| apply(&matrix, value)).collect())
    }

    fn at(&self, field: &Field, inputs: &[usize]) -> Result<Vec<usize>> {
        Ok(match self {
            Self::Variable => inputs.to_vec(),
            Self::Element(element) => vec![*element; inputs.len()],
            Self::Sum(terms) => Self::joined(terms, field, inputs, 0, |a, b| a ^ b)?,
            Self::Product(factors) => {
                Self::joined(factors, field, inputs, 1, |a, b| field.product(a, b))?
            }
            Self::Power(base, exponent) => {
                let reduced = exponent.rem_euclid(field.order() as i128) as u64;
                let power = |x| if *exponent == 0 { 1 } else { field.power(x, reduced) };
                base.at(field, inputs)?.into_iter().map(power).collect()
            }
            Self::Trace(inner, subfields) => inner.trace(*subfields, field, inputs)?,
        })
    }

    /// The value for each element in turn.
    pub(crate) fn values(&self, field: &Field) -> Result<Vec<u32>> {
        let vars = field.degree();
        if self.size() > MAX_WORK >> vars {
            bail!(
                Limit,
                "a polynomial over GF(2^{vars}) may have {} numbers, letters and powers",
                MAX_WORK >> vars
            );
        }
        let mut values = Vec::with_capacity(1 << vars);
        for first in (0..1 << vars).step_by(BATCH) {
            checkpoint();
            let inputs: Vec<usize> = (first..1 << vars).take(BATCH).collect();
            values.extend(self.at(field, &inputs)?.into_iter().map(|value| value as u32));
        }
        Ok(values)
    }
}
