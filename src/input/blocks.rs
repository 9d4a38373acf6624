//! Decides what a block of values is: rows, truth tables, S-boxes or supports.

use itertools::Itertools;

use super::entry::Entry;
use super::groups::{Group, groups};
use super::layout::Layout;
use super::options::Form;
use super::reader::Reader;
use super::readings::Paragraph;
use super::statements::Block;
use super::tables::{self, Spelling};
use super::text::{Line, Text};
use super::{decimal, literals, pairs, rows, sboxes, supports, values};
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
        group.words().exactly_one().is_ok_and(|word| values::Value::of(word).is_some())
    });
    let are_whole =
        paragraphs.iter().all(|lines| lines.len() >= 4 && lines.len().is_power_of_two());
    if is_column && !are_whole { vec![groups] } else { paragraphs }
}

fn paragraph(paragraph: &Paragraph, reader: &mut Reader) -> Result<Vec<Entry>> {
    let &Paragraph { text, groups, spelling, .. } = paragraph;
    match reader.options.form {
        None => paragraph.read(reader),
        Some(Form::Support | Form::Minterms) => supports::read(text, groups, reader),
        Some(Form::Sbox) => sboxes::read_as_told(text, groups, reader),
        Some(Form::Decimal) => decimal::read(text, groups, reader),
        Some(
            Form::Hex
            | Form::Bits
            | Form::AnfVector
            | Form::Rows
            | Form::Formula
            | Form::Letters
            | Form::Trace,
        ) => Ok(tables::read(text, groups, spelling, reader)?.taken(reader)),
    }
}

/// What stands around a block.
pub(super) struct Surroundings<'a> {
    pub label: &'a str,
    /// The note directly above it.
    pub caption: Option<Line<'a>>,
    pub spelling: Spelling,
}

/// Whether the caption has a name for each cell of the line below it, between the same delimiters.
fn is_header(caption: Line, first: Line) -> bool {
    let cells = |line: Line| line.code().matches([',', ';', '\t', '|', '&']).count();
    cells(first) > 0
        && cells(caption) == cells(first)
        && values::open_brackets(first.text) == 0
        && !first.text.ends_with([',', ';', ']', '}', ')'])
}

pub(super) fn read(
    text: &Text,
    block: &Block,
    around: &Surroundings,
    reader: &mut Reader,
) -> Result<Read> {
    if let Some(entries) = rows::read(text, block.header, &block.lines, block.are_rows, reader)? {
        return Ok(Read { entries, used_header: true });
    }
    let options = reader.options;
    let may_be_pairs = options.form.is_none_or(|form| form == Form::Sbox);
    if let Some(pairs) = may_be_pairs.then(|| pairs::in_one_list(&block.lines, options)).flatten() {
        return Ok(Read { entries: pairs.entries(text, options)?, used_header: false });
    }
    let &Surroundings { label, caption, spelling } = around;
    let has_header = caption.is_some_and(|caption| is_header(caption, block.lines[0]));
    let groups = groups(&block.lines).map_err(|fault| text.error(fault))?;
    let mut entries = Vec::new();
    for groups in paragraphs(&groups).into_iter().filter(|groups| !groups.is_empty()) {
        entries
            .extend(paragraph(&Paragraph { text, groups, spelling, label, has_header }, reader)?);
    }
    let first = block.lines[0].text;
    if first.contains(['\'', '"', '#']) && literals::plain(first) != first {
        let tables = entries.iter_mut().filter(|entry| entry.layout == Layout::Hex);
        tables.for_each(|entry| entry.layout = Layout::Literal);
    }
    Ok(Read { entries, used_header: false })
}
