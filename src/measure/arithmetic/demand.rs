//! What a condition plainly demands of single properties. A search can steer by that.

use super::term::{Operator, Term};
use crate::boolean::TruthTable;
use crate::measure::function::Measured;

/// A property, or an item of one, must lie between two whole numbers.
#[derive(Debug, PartialEq)]
pub(crate) struct Demand {
    pub name: &'static str,
    pub index: Option<usize>,
    pub least: i64,
    pub most: i64,
}

impl Term<Measured> {
    fn depends_only_on_size(&self) -> bool {
        match self {
            Self::Number(_) | Self::Flag(_) => true,
            Self::Property(property) => property.name == "vars",
            Self::Item(..) | Self::Call(_) => false,
            Self::Negative(term) | Self::Not(term) | Self::Abs(term) => term.depends_only_on_size(),
            Self::Binary(_, sides) => sides.iter().all(Self::depends_only_on_size),
            Self::If(parts) => parts.iter().all(Self::depends_only_on_size),
        }
    }

    /// Its value, if all functions of this size have the same.
    fn constant(&self, vars: usize) -> Option<f64> {
        let any = || Measured::new(TruthTable::constant(vars, false));
        self.depends_only_on_size().then(|| self.number(&any()))?
    }

    /// For `self`, the operator, and then the number.
    fn compared(&self, operator: Operator, number: f64, vars: usize) -> Option<Demand> {
        let (name, index) = match self {
            Self::Property(property) => (property.name, None),
            Self::Item(list, index) => (list.name, Some(index.constant(vars)? as usize)),
            _ => return None,
        };
        let [least, most] = match operator {
            Operator::Less => [f64::MIN, number.ceil() - 1.0],
            Operator::AtMost => [f64::MIN, number.floor()],
            Operator::Equal => [number.ceil(), number.floor()],
            Operator::AtLeast => [number.ceil(), f64::MAX],
            Operator::Greater => [number.floor() + 1.0, f64::MAX],
            _ => return None,
        };
        Some(Demand { name, index, least: least as i64, most: most as i64 })
    }

    /// Those that hold whenever the term does. They need not be all that it asks.
    pub(super) fn demands(&self, vars: usize) -> Vec<Demand> {
        let Self::Binary(operator, sides) = self else {
            return Vec::from_iter(self.compared(Operator::Equal, 1.0, vars));
        };
        let [left, right] = &**sides;
        if *operator == Operator::And {
            return sides.iter().flat_map(|side| side.demands(vars)).collect();
        }
        let as_written = || left.compared(*operator, right.constant(vars)?, vars);
        let mirrored = || right.compared(operator.mirrored(), left.constant(vars)?, vars);
        Vec::from_iter(as_written().or_else(mirrored))
    }
}
