//! Decides what a block of values is: rows, truth tables, S-boxes or supports.

use itertools::Itertools;

use super::entry::Entry;
use super::groups::{Group, groups};
use super::options::Form;
use super::reader::Reader;
use super::statements::Block;
use super::tables::{self, Spelling};
use super::text::Text;
use super::{rows, sboxes, supports};
use crate::error::Result;

pub(super) struct Read {
    pub entries: Vec<Entry>,
    /// If not, the block's header is only a note.
    pub used_header: bool,
}

/// Blank lines divide tables. But a column of values that they cut unevenly is still one column.
fn paragraphs<'g, 'a>(groups: &'g [Group<'a>]) -> Vec<&'g [Group<'a>]> {
    let paragraphs =
        groups.chunk_by(|above, below| below.first_line <= above.last_line + 1).collect_vec();
    let is_column = groups.iter().all(|group| {
        group.words().exactly_one().is_ok_and(|word| super::values::Value::of(word).is_some())
    });
    let are_whole =
        paragraphs.iter().all(|lines| lines.len() >= 4 && lines.len().is_power_of_two());
    if is_column && !are_whole { vec![groups] } else { paragraphs }
}

fn paragraph(
    text: &Text,
    groups: &[Group],
    spelling: Spelling,
    reader: &mut Reader,
) -> Result<Vec<Entry>> {
    let form = reader.options.form;
    match form {
        Some(Form::Support) => supports::read(text, groups, reader),
        Some(Form::Sbox) => sboxes::read(text, groups, reader),
        None if sboxes::are_sboxes(text, groups, reader)? => sboxes::read(text, groups, reader),
        Some(
            Form::Hex | Form::Bits | Form::AnfVector | Form::Rows | Form::Formula | Form::Letters,
        )
        | None => tables::read(text, groups, spelling, reader),
    }
}

pub(super) fn read(
    text: &Text,
    block: &Block,
    spelling: Spelling,
    reader: &mut Reader,
) -> Result<Read> {
    if let Some(entries) = rows::read(text, block.header, &block.lines, reader)? {
        return Ok(Read { entries, used_header: true });
    }
    let groups = groups(&block.lines).map_err(|fault| text.error(fault))?;
    let mut entries = Vec::new();
    for groups in paragraphs(&groups).into_iter().filter(|groups| !groups.is_empty()) {
        entries.extend(paragraph(text, groups, spelling, reader)?);
    }
    Ok(Read { entries, used_header: false })
}
