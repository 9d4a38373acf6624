//! What the truth table shows by itself.

use super::cache::Measured;
use crate::boolean::{BitOrder, TruthTable};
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
        compute: Count(Measured::weight),
    },
    Property {
        name: "balanced",
        meaning: "Whether the function is 1 on exactly half of its inputs.",
        cost: Cost::Pass,
        limit: None,
        compute: Flag(|f| 2 * f.weight() == f.table.rows()),
    },
    Property {
        name: "imbalance",
        meaning: "The fewest values to change to make the function balanced; undefined for no \
            variables.",
        cost: Cost::Pass,
        limit: None,
        compute: Integer(|f| Some(f.weight().abs_diff(1 << f.vars().checked_sub(1)?) as i128)),
    },
    Property {
        name: "monotone",
        meaning: "Whether changing an input bit from 0 to 1 never changes the value from 1 to 0.",
        cost: Cost::Pass,
        limit: None,
        compute: Flag(|f| monotone_violations(f) == 0),
    },
    Property {
        name: "monotone_violations",
        meaning: "The number of such changes that do.",
        cost: Cost::Pass,
        limit: None,
        compute: Count(monotone_violations),
    },
    Property {
        name: "rotation_symmetric",
        meaning: "Whether the function stays the same when its variables move round by one place.",
        cost: Cost::Pass,
        limit: None,
        compute: Flag(|f| rotation_violations(f) == 0),
    },
    Property {
        name: "rotation_violations",
        meaning: "The number of values that such a move changes.",
        cost: Cost::Pass,
        limit: None,
        compute: Count(rotation_violations),
    },
];

fn monotone_violations(Measured { table, .. }: &Measured) -> usize {
    let falls = |var| &(table & &!&table.flipped(var)) & &!&TruthTable::variable(table.vars(), var);
    (0..table.vars()).map(|var| falls(var).weight()).sum()
}

fn rotation_violations(Measured { table, .. }: &Measured) -> usize {
    let vars = table.vars();
    let moved: Vec<usize> = (0..vars).map(|var| (var + 1) % vars).collect();
    (table ^ &table.select(&moved)).weight()
}
