//! Combinational circuits in BLIF and Verilog. Each reader makes a `netlist`, whose outputs are the
//! functions.

mod blif;
mod netlist;
mod tokens;
mod verilog;
mod verilog_expression;

use super::entry::Entry;
use super::layout::Layout;
use super::reader::Reader;
use super::text::Text;
use crate::error::Result;

/// The format of a circuit, by the file's ending or its first keyword.
pub(super) fn format(text: &Text) -> Option<Layout> {
    let name = text.name.to_lowercase();
    let has_keyword = |keywords: &[&str]| {
        let mut firsts =
            text.code_lines().take(10).flat_map(|line| line.code().split_whitespace().next());
        firsts.any(|first| keywords.contains(&first))
    };
    if name.ends_with(".blif") || has_keyword(&[".model", ".inputs", ".names"]) {
        Some(Layout::Blif)
    } else {
        verilog::starts_module(text, name.ends_with(".v") || name.ends_with(".sv"))
            .then_some(Layout::Verilog)
    }
}

pub(super) fn entries(text: &Text, format: Layout, reader: &mut Reader) -> Result<Vec<Entry>> {
    let netlist = if format == Layout::Blif { blif::read(text) } else { verilog::read(text) };
    let entries = netlist.and_then(|netlist| netlist.entries(text, reader));
    let entries = entries.map_err(|fault| text.error(fault))?;
    Ok(entries.into_iter().map(|entry| entry.laid_out(format)).collect())
}
