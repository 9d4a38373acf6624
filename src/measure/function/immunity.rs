//! How the function resists algebraic attacks.

use super::cache::Measured;
use crate::boolean::immunity::MAX_VARS;
use crate::control;
use crate::measure::property::Compute::{Fields, Integer, List};
use crate::measure::property::{Cost, Limit, Property};
use crate::measure::value::{Named, Value};

/// From this size on, the products take long enough to show their progress.
const SLOW_VARS: usize = 15;

const IF_LOW: Limit<Measured> = Limit {
    words: "up to 16 variables, and for more only if the algebraic immunity is low",
    is_past: |f| f.algebraic_immunity().is_none(),
};
const UP_TO_16: Limit<Measured> =
    Limit { words: "up to 16 variables", is_past: |f| f.vars() > MAX_VARS };

pub(super) const PROPERTIES: &[Property<Measured>] = &[
    Property {
        name: "algebraic_immunity",
        meaning: "The least degree of an annihilator of f or of its negation. An annihilator of f \
            is a nonzero function that is 0 wherever f is 1.",
        cost: Cost::Heavy,
        limit: Some(Limit {
            words: "up to 16 variables, and for more only if it is low",
            ..IF_LOW
        }),
        compute: Integer(|f| f.algebraic_immunity().map(|immunity| immunity as i128)),
    },
    Property {
        name: "annihilator",
        meaning: "An annihilator of that least degree: its `anf`, and the `side` that it \
            annihilates, which is f or f + 1.",
        cost: Cost::Heavy,
        limit: Some(IF_LOW),
        compute: Fields(annihilator),
    },
    Property {
        name: "product_degrees",
        meaning: "The least degree of f*g among the g of degree 1, then among those of degree 2, \
            and so on for each degree below the algebraic immunity.",
        cost: Cost::Heavy,
        limit: Some(UP_TO_16),
        compute: List(|f| {
            let degrees = f.product_degrees().map(|all| all.iter().map(|&degree| degree as i64));
            degrees.map_or(Value::Undefined, |degrees| Value::Integers(degrees.collect()))
        }),
    },
    Property {
        name: "fast_algebraic_immunity",
        meaning: "Carlet's fast algebraic immunity (FAI): the least deg g + deg f*g for those g, \
            or twice the algebraic immunity if that is less.",
        cost: Cost::Heavy,
        limit: Some(UP_TO_16),
        compute: Integer(|f| f.fast_algebraic_immunity().map(|immunity| immunity as i128)),
    },
];

fn annihilator(f: &Measured) -> Option<Named> {
    let degree = f.algebraic_immunity()?;
    [("f", false), ("f + 1", true)].into_iter().find_map(|(side, is_negated)| {
        let anf = f.table.negated_if(is_negated).annihilator(degree)?.anf();
        Some(vec![("anf", Value::Text(anf)), ("side", Value::Text(side.to_owned()))])
    })
}

impl Measured {
    fn show_status(&self, status: impl FnOnce() -> String) {
        if self.vars() >= SLOW_VARS && !self.is_quiet {
            control::set_status(status());
        }
    }

    /// No product falls below the immunity, since `f*g` annihilates `f + 1`.
    fn product_degrees(&self) -> Option<&[usize]> {
        let degrees = self.product_degrees.get_or_init(|| {
            let immunity = (self.vars() <= MAX_VARS).then(|| self.algebraic_immunity())??;
            let degrees =
                self.table.product_degrees(immunity.saturating_sub(1), immunity, |done| {
                    self.show_status(|| format!("fast algebraic immunity: {:.0}%", 100.0 * done));
                });
            self.show_status(String::new);
            Some(degrees)
        });
        degrees.as_deref()
    }

    /// `None` past its limit.
    pub(crate) fn fast_algebraic_immunity(&self) -> Option<usize> {
        let sums = (1..).zip(self.product_degrees()?).map(|(factor, product)| factor + product);
        Some(sums.fold(2 * self.algebraic_immunity()?, usize::min))
    }
}
