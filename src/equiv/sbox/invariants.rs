//! What equivalent S-boxes share, from the simplest on.

use itertools::Itertools;

use crate::equiv::Relation;
use crate::error::Result;
use crate::sbox::{SBox, TableKind};

struct Invariant {
    /// It completes "their .. differ", or "their .. are 4 and 6".
    name: &'static str,
    /// The coarsest relation that keeps it.
    relation: Relation,
    value: fn(&SBox) -> Result<String>,
    is_shown: bool,
}

/// How often each magnitude occurs in a table.
fn spectrum(sbox: &SBox, kind: TableKind) -> Result<String> {
    let counts = sbox.table(kind)?.magnitudes().sorted_unstable().dedup_with_count();
    Ok(counts.map(|(count, magnitude)| format!("{magnitude} x{count}")).join(", "))
}

/// Not every size has the property within its limits, but every size here has the table.
fn largest(sbox: &SBox, kind: TableKind) -> Result<u32> {
    Ok(sbox.table(kind)?.magnitudes().fold(0, u32::max))
}

fn measured(sbox: &SBox, what: &str) -> Result<String> {
    Ok(sbox.measure(what)?.to_string())
}

const fn shown(
    name: &'static str,
    relation: Relation,
    value: fn(&SBox) -> Result<String>,
) -> Invariant {
    Invariant { name, relation, value, is_shown: true }
}

const INVARIANTS: [Invariant; 9] = [
    shown("sizes", Relation::Ccz, |it| Ok(format!("{} to {} bits", it.inputs(), it.outputs()))),
    shown("numbers of different values", Relation::Affine, |it| Ok(it.image_size().to_string())),
    shown("differential uniformities", Relation::Ccz, |it| {
        Ok(largest(it, TableKind::Ddt)?.to_string())
    }),
    shown("nonlinearities", Relation::Ccz, |it| measured(it, "nonlinearity")),
    // Adding an affine function can turn a constant into one of degree 1.
    shown("degrees", Relation::Ea, |it| measured(it, "max(degree, 1)")),
    shown("least degrees", Relation::Ea, |it| measured(it, "max(min_degree, 1)")),
    shown("boomerang uniformities", Relation::Affine, |it| measured(it, "boomerang_uniformity")),
    Invariant {
        name: "difference tables",
        relation: Relation::Ccz,
        value: |it| spectrum(it, TableKind::Ddt),
        is_shown: false,
    },
    Invariant {
        name: "linear tables",
        relation: Relation::Ccz,
        value: |it| spectrum(it, TableKind::Lat),
        is_shown: false,
    },
];

/// The simplest invariant in which two S-boxes differ, in words.
pub(super) fn difference(pair: [&SBox; 2], relation: Relation) -> Result<Option<String>> {
    for Invariant { name, value, is_shown, .. } in
        INVARIANTS.iter().filter(|it| relation <= it.relation)
    {
        let [first, second] = [value(pair[0])?, value(pair[1])?];
        if first != second {
            return Ok(Some(match is_shown {
                true => format!("their {name} are {first} and {second}"),
                false => format!("their {name} differ in how often each magnitude occurs"),
            }));
        }
    }
    Ok(None)
}
