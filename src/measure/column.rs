//! What a user asks to see of each function: properties, or scores made of them.

use serde::{Serialize, Serializer};

use super::arithmetic::{self, Score};
use super::function::Measured;
use super::property::{Measurable, Property, limits_passed};
use super::value::{Value, as_object};
use crate::boolean::TruthTable;
use crate::error::{OrInternal, Result};

pub(crate) enum Column<M: 'static = Measured> {
    Property(&'static Property<M>),
    Score(Score<M>),
}

impl<M: Measurable> Column<M> {
    /// A property's name, or arithmetic over the properties.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        match M::property(text.trim()) {
            Some(property) => Ok(Self::Property(property)),
            None => Score::parse(text).map(Self::Score),
        }
    }

    /// The same for any number of them, with commas between.
    pub(crate) fn parse_list(text: &str) -> Result<Vec<Self>> {
        arithmetic::split_at_commas(text).map(Self::parse).collect()
    }

    /// For names that gpcons itself asks for.
    pub(crate) fn named(names: &[&str]) -> Result<Vec<Self>> {
        let properties = names.iter().map(|name| M::property(name).map(Self::Property));
        properties.collect::<Option<_>>().or_internal("a property is missing from the table")
    }

    pub(crate) fn name(&self) -> &str {
        match self {
            Self::Property(property) => property.name,
            Self::Score(score) => score.text(),
        }
    }

    /// All that it is made of.
    fn properties(&self) -> &[&'static Property<M>] {
        match self {
            Self::Property(property) => std::slice::from_ref(property),
            Self::Score(score) => score.properties(),
        }
    }

    #[inline]
    pub(crate) fn value(&self, subject: &M) -> Value {
        match self {
            Self::Property(property) => property.value(subject),
            Self::Score(score) => score.value(subject),
        }
    }

    /// Why it is undefined, as far as limits are the cause.
    pub(crate) fn limits_passed(&self, subject: &M) -> Vec<String> {
        limits_passed(self.properties(), subject)
    }

    /// Whether its values are yes or no.
    #[cfg(feature = "python")]
    pub(crate) fn is_flag(&self) -> bool {
        match self {
            Self::Property(property) => property.is_flag(),
            Self::Score(score) => score.is_flag(),
        }
    }

    #[cfg(feature = "python")]
    pub(crate) fn cost(&self) -> super::property::Cost {
        super::property::greatest_cost(self.properties())
    }
}

/// Values under their names, in order. It serialises as one object.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Row<'a>(pub Vec<(&'a str, Value)>);

impl Row<'_> {
    pub(crate) fn remove(&mut self, name: &str) -> Option<Value> {
        let at = self.0.iter().position(|(other, _)| *other == name)?;
        Some(self.0.remove(at).1)
    }
}

impl Serialize for Row<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
        as_object(&self.0, out)
    }
}

impl TruthTable {
    /// Computes one property, or a score such as `nonlinearity - absolute_indicator / 8`, and
    /// nothing else. `gpcons properties` lists the names.
    ///
    /// ```
    /// use gpcons::{BitOrder, TruthTable, Value};
    ///
    /// let bent = TruthTable::from_hex("6ac0", BitOrder::Sage)?;
    /// assert_eq!(bent.measure("bent")?, Value::Flag(true));
    /// assert_eq!(bent.measure("nonlinearity / vars")?, Value::Real(1.5));
    /// # Ok::<(), gpcons::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is malformed, or names no property.
    pub fn measure(&self, what: &str) -> Result<Value> {
        Ok(Column::parse(what)?.value(&Measured::new(self.clone())))
    }
}
