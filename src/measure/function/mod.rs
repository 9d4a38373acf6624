//! The properties of a Boolean function, in a file for each family.

mod algebra;
mod autocorrelation;
mod cache;
mod duality;
mod immunity;
mod records;
mod slices;
pub(super) mod spectrum;
mod values;

pub(crate) use cache::Measured;

use super::property::{Measurable, Property};

impl Measurable for Measured {
    const KIND: &str = "function";
    const ONE: &str = "a function";
    const FAMILIES: &[&[Property<Self>]] = &[
        values::PROPERTIES,
        spectrum::PROPERTIES,
        duality::PROPERTIES,
        algebra::PROPERTIES,
        immunity::PROPERTIES,
        autocorrelation::PROPERTIES,
        slices::PROPERTIES,
        records::PROPERTIES,
    ];
}

#[cfg(test)]
mod tests;
