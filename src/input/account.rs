//! Says in one line what was read from a text.

use itertools::Itertools;

use super::entry::{Content, Entry};
use crate::words::counted;

/// "4", or "3 to 8".
fn range(sizes: impl Iterator<Item = usize>) -> String {
    sizes
        .minmax()
        .into_option()
        .into_iter()
        .flat_map(|(least, most)| [least, most])
        .dedup()
        .join(" to ")
}

fn vars(entry: &Entry) -> usize {
    match (&entry.ports, &entry.content) {
        (Some(ports), _) => ports.inputs.len(),
        (None, Content::Formula(expr)) => expr.terminals().len(),
        (None, Content::Table { table, .. }) => table.vars(),
        (None, Content::SBox(sbox)) => sbox.inputs(),
    }
}

/// "1 S-box of 8 to 8 bits, from pairs", for all entries that are not plain.
pub(super) fn in_words(entries: &[Entry]) -> Option<String> {
    let sbox_size = |entry: &Entry| match &entry.content {
        Content::SBox(sbox) => Some([sbox.inputs(), sbox.outputs()]),
        Content::Formula(_) | Content::Table { .. } => None,
    };
    let kind = |entry: &Entry| Some((entry.layout.name()?, sbox_size(entry)));
    let by_kind = entries.iter().into_group_map_by(|entry| kind(entry));
    let parts = entries.iter().filter_map(kind).unique().map(|(name, size)| {
        let same = &by_kind[&Some((name, size))];
        let what = match size {
            Some([inputs, outputs]) => {
                format!("{} of {inputs} to {outputs} bits", counted(same.len(), "S-box"))
            }
            None => {
                let sizes = range(same.iter().copied().map(vars));
                let unit = if sizes == "1" { "variable" } else { "variables" };
                format!("{} of {sizes} {unit}", counted(same.len(), "function"))
            }
        };
        format!("{what}, from {name}")
    });
    Some(parts.collect_vec().join("; ")).filter(|words| !words.is_empty())
}
