//! A parsed score, and its value.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::measure::property::{Compute, Measurable, Property};
use crate::measure::value::Value;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operator {
    Or,
    And,
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Min,
    Max,
}

/// The user's own code, which gives `None` where its value is undefined.
pub(crate) struct Callback<M> {
    pub is_flag: bool,
    /// gpcons keeps no state in it that unwinding could break.
    pub call: AssertUnwindSafe<Call<M>>,
}

pub(crate) type Call<M> = Arc<dyn Fn(&M) -> Option<f64> + Send + Sync>;

pub(super) enum Term<M: 'static> {
    Number(f64),
    Flag(bool),
    /// A numeric one.
    Property(&'static Property<M>),
    /// The number at a position of a list, counted from 0.
    Item(&'static Property<M>, Box<Self>),
    Call(Callback<M>),
    Negative(Box<Self>),
    Not(Box<Self>),
    Abs(Box<Self>),
    Binary(Operator, Box<[Self; 2]>),
    If(Box<[Self; 3]>),
}

impl Operator {
    pub(super) fn compares(self) -> bool {
        use Operator::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
        matches!(self, Less | AtMost | Equal | Unequal | AtLeast | Greater)
    }

    /// The comparison that says the same when the sides change places.
    pub(super) fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Greater => Self::Less,
            other => other,
        }
    }

    /// The value of one side that makes the other irrelevant, even if that is undefined.
    pub(super) fn deciding_value(self) -> Option<bool> {
        (self == Self::And || self == Self::Or).then_some(self == Self::Or)
    }

    #[inline]
    fn apply(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Less => f64::from(left < right),
            Self::AtMost => f64::from(left <= right),
            Self::Equal => f64::from(left == right),
            Self::Unequal => f64::from(left != right),
            Self::AtLeast => f64::from(left >= right),
            Self::Greater => f64::from(left > right),
            Self::Plus => left + right,
            Self::Minus => left - right,
            Self::Times => left * right,
            Self::Divide => left / right,
            Self::Power if left == 2.0 && (0.0..64.0).contains(&right) && right.fract() == 0.0 => {
                (1u64 << right as u32) as f64
            }
            // The system's own power differs between machines, and a stored run must not.
            Self::Power => libm::pow(left, right),
            Self::Min | Self::And => left.min(right),
            Self::Max | Self::Or => left.max(right),
        }
    }
}

impl<M: Measurable> Property<M> {
    /// `None` if it is undefined; the parser lets no text or list get here.
    #[inline]
    fn number(&self, subject: &M) -> Option<f64> {
        if self.limit_passed(subject).is_some() {
            return None;
        }
        match self.compute {
            Compute::Flag(flag) => Some(flag(subject).into()),
            Compute::Sometimes(flag) => flag(subject).map(f64::from),
            Compute::Count(count) => Some(count(subject) as f64),
            Compute::Integer(integer) => integer(subject).map(|integer| integer as f64),
            Compute::Text(_) | Compute::List(_) | Compute::Spectrum(_) | Compute::Fields(_) => None,
        }
    }

    fn item(&self, subject: &M, index: f64) -> Option<f64> {
        let Value::Integers(items) = self.value(subject) else { return None };
        let index = (index >= 0.0 && index.fract() == 0.0).then_some(index as usize)?;
        Some(*items.get(index)? as f64)
    }
}

impl<M: Measurable> Term<M> {
    /// Whether it is yes or no, which count as 1 and 0.
    pub(super) fn is_flag(&self) -> bool {
        match self {
            Self::Flag(_) | Self::Not(_) => true,
            Self::Number(_) | Self::Item(..) | Self::Negative(_) | Self::Abs(_) => false,
            Self::Call(callback) => callback.is_flag,
            Self::Property(property) => property.is_flag(),
            Self::Binary(operator, _) => operator.compares() || operator.deciding_value().is_some(),
            Self::If(parts) => parts[1..].iter().all(Self::is_flag),
        }
    }

    fn binary(operator: Operator, [left, right]: &[Self; 2], subject: &M) -> Option<f64> {
        let left = left.number(subject);
        let Some(deciding) = operator.deciding_value().map(f64::from) else {
            return Some(operator.apply(left?, right.number(subject)?)).filter(|it| it.is_finite());
        };
        if left == Some(deciding) {
            return left;
        }
        let right = right.number(subject)?;
        if right == deciding { Some(right) } else { Some(operator.apply(left?, right)) }
    }

    /// A finite number, or `None` if it is undefined.
    pub(super) fn number(&self, subject: &M) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Flag(flag) => Some(f64::from(*flag)),
            Self::Property(property) => property.number(subject),
            Self::Item(list, index) => list.item(subject, index.number(subject)?),
            Self::Call(callback) => (callback.call.0)(subject).filter(|it| it.is_finite()),
            Self::Negative(term) => Some(-term.number(subject)?),
            Self::Not(term) => Some(1.0 - term.number(subject)?),
            Self::Abs(term) => Some(term.number(subject)?.abs()),
            Self::Binary(operator, sides) => Self::binary(*operator, sides, subject),
            Self::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                if condition.number(subject)? != 0.0 { then } else { otherwise }.number(subject)
            }
        }
    }
}
