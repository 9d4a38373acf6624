//! What the truth table shows by itself.

use super::cache::Measured;
use crate::boolean::BitOrder;
use crate::measure::property::Compute::{Count, Flag, Integer, Text};
use crate::measure::property::{Cost, Property};

pub(super) const PROPERTIES: &[Property<Measured>] = &[
    Property {
        name: "vars",
        meaning: "The number of variables, n.",
        cost: Cost::Pass,
        limit: None,
        compute: Count(Measured::vars),
    },
    Property {
        name: "hex",
        meaning: "The truth table as SageMath writes it: one number in hex, whose bit i is f(i).",
        cost: Cost::Pass,
        limit: None,
        compute: Text(|f| Some(f.table.to_hex(BitOrder::Sage))),
    },
    Property {
        name: "hex_f0_first",
        meaning: "The truth table in hex as papers print it, with f(0) first.",
        cost: Cost::Pass,
        limit: None,
        compute: Text(|f| Some(f.table.to_hex(BitOrder::F0First))),
    },
    Property {
        name: "weight",
        meaning: "The number of inputs on which the function is 1.",
        cost: Cost::Pass,
        limit: None,
        compute: Count(|f| f.table.weight()),
    },
    Property {
        name: "balanced",
        meaning: "Whether the function is 1 on exactly half of its inputs.",
        cost: Cost::Pass,
        limit: None,
        compute: Flag(|f| f.table.is_balanced()),
    },
    Property {
        name: "imbalance",
        meaning: "The fewest values to change to make the function balanced; undefined for no \
            variables.",
        cost: Cost::Pass,
        limit: None,
        compute: Integer(
            |f| Some(f.table.weight().abs_diff(1 << f.vars().checked_sub(1)?) as i128),
        ),
    },
];
