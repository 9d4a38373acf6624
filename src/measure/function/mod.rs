//! The properties of a Boolean function, in a file for each family.

mod algebra;
mod autocorrelation;
mod cache;
mod records;
pub(super) mod spectrum;
mod values;

pub(crate) use cache::Measured;

use super::property::{Measurable, Property};

impl Measurable for Measured {
    const KIND: &str = "function";
    const FAMILIES: &[&[Property<Self>]] = &[
        values::PROPERTIES,
        spectrum::PROPERTIES,
        algebra::PROPERTIES,
        autocorrelation::PROPERTIES,
        records::PROPERTIES,
    ];
}

#[cfg(test)]
mod tests;
