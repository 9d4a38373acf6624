//! One entry of the table of properties.

use serde::Serialize;

use super::value::{Named, Value};

/// A kind of thing that has a table of properties.
pub(crate) trait Measurable: Sized + 'static {
    /// What `gpcons properties` calls the kind.
    const KIND: &str;
    /// What a sentence calls one of them.
    const ONE: &str;
    /// Its properties, by family.
    const FAMILIES: &[&[Property<Self>]];

    fn properties() -> impl Iterator<Item = &'static Property<Self>> + Clone {
        Self::FAMILIES.iter().copied().flatten()
    }

    fn property(name: &str) -> Option<&'static Property<Self>> {
        Self::properties().find(|property| property.name == name)
    }
}

/// Something that can be measured of an `M`.
pub(crate) struct Property<M> {
    pub name: &'static str,
    /// A sentence that defines it.
    pub meaning: &'static str,
    pub cost: Cost,
    pub limit: Option<Limit<M>>,
    pub compute: Compute<M>,
}

/// How a property's time grows with the size. Cheap conditions are tried first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Cost {
    /// At most a look at each value.
    Pass,
    /// A few fast transforms, on one thread.
    Transform,
    /// Far more, such as solving a large system. Such work must pass a checkpoint now and then.
    Heavy,
}

/// The sizes at which a property is computed. Past them it is undefined.
pub(crate) struct Limit<M> {
    /// It completes "computed for ..".
    pub words: &'static str,
    pub is_past: fn(&M) -> bool,
}

/// The kind of a property's value, with the function that gives it.
pub(crate) enum Compute<M> {
    Flag(fn(&M) -> bool),
    /// Yes, no or undefined.
    Sometimes(fn(&M) -> Option<bool>),
    Count(fn(&M) -> usize),
    /// A whole number that can be negative, huge or undefined.
    Integer(fn(&M) -> Option<i128>),
    Text(fn(&M) -> Option<String>),
    List(fn(&M) -> Value),
    /// Several values under names.
    Fields(fn(&M) -> Option<Named>),
    /// A number for each input. Python gives it as an array.
    Spectrum(fn(&M) -> Vec<i64>),
}

/// A line of `gpcons properties`.
#[derive(Serialize)]
pub(crate) struct Listed {
    pub name: &'static str,
    pub of: &'static str,
    pub meaning: &'static str,
    pub kind: &'static str,
    pub cost: Cost,
    pub limit: Option<&'static str>,
}

impl<M: Measurable> Property<M> {
    /// The limit that keeps it from being computed for this subject.
    #[inline]
    pub(crate) fn limit_passed(&self, subject: &M) -> Option<&Limit<M>> {
        self.limit.as_ref().filter(|limit| (limit.is_past)(subject))
    }

    #[inline]
    pub(crate) fn value(&self, subject: &M) -> Value {
        if self.limit_passed(subject).is_some() {
            return Value::Undefined;
        }
        match self.compute {
            Compute::Flag(flag) => Value::Flag(flag(subject)),
            Compute::Sometimes(flag) => flag(subject).map_or(Value::Undefined, Value::Flag),
            Compute::Count(count) => Value::Integer(count(subject) as i128),
            Compute::Integer(integer) => integer(subject).map_or(Value::Undefined, Value::Integer),
            Compute::Text(text) => text(subject).map_or(Value::Undefined, Value::Text),
            Compute::List(list) => list(subject),
            Compute::Fields(fields) => fields(subject).map_or(Value::Undefined, Value::Fields),
            Compute::Spectrum(spectrum) => Value::Integers(spectrum(subject)),
        }
    }

    pub(crate) fn is_flag(&self) -> bool {
        matches!(self.compute, Compute::Flag(_) | Compute::Sometimes(_))
    }

    /// Whether it can take part in arithmetic, where yes is 1 and no is 0.
    pub(crate) fn is_numeric(&self) -> bool {
        self.is_flag() || matches!(self.compute, Compute::Count(_) | Compute::Integer(_))
    }

    pub(crate) fn is_list(&self) -> bool {
        matches!(self.compute, Compute::List(_) | Compute::Spectrum(_))
    }

    pub(crate) fn is_spectrum(&self) -> bool {
        matches!(self.compute, Compute::Spectrum(_))
    }

    pub(crate) fn kind(&self) -> &'static str {
        match self.compute {
            Compute::Flag(_) | Compute::Sometimes(_) => "yes or no",
            Compute::Count(_) | Compute::Integer(_) => "number",
            Compute::Text(_) => "text",
            Compute::List(_) | Compute::Spectrum(_) => "list",
            Compute::Fields(_) => "record",
        }
    }

    pub(crate) fn listed(&self) -> Listed {
        let Self { name, meaning, cost, .. } = *self;
        let limit = self.limit.as_ref().map(|limit| limit.words);
        Listed { name, of: M::KIND, meaning, kind: self.kind(), cost, limit }
    }
}

impl Listed {
    /// Its meaning, and any limit.
    pub(crate) fn explanation(&self) -> String {
        let limit = self.limit.map(|words| format!(" It is computed for {words}."));
        self.meaning.to_owned() + limit.as_deref().unwrap_or("")
    }
}

pub(super) fn greatest_cost<M>(properties: &[&Property<M>]) -> Cost {
    properties.iter().map(|property| property.cost).fold(Cost::Pass, Cost::max)
}

/// A note for each of the properties that is past its limit for this subject.
pub(super) fn limits_passed<M: Measurable>(
    properties: &[&Property<M>],
    subject: &M,
) -> Vec<String> {
    let notes = properties.iter().filter_map(|property| {
        let words = property.limit_passed(subject)?.words;
        Some(format!("`{}` is computed for {words}; elsewhere it is undefined", property.name))
    });
    notes.collect()
}
