//! A function given by its *support*: the inputs on which it is 1.

use itertools::Itertools;

use super::entry::Entry;
use super::groups::Group;
use super::layout::Layout;
use super::reader::Reader;
use super::sboxes::{numbers, radix};
use super::text::Text;
use super::values::{is_bit_string, is_decimal};
use crate::boolean::{MAX_VARS, TruthTable};
use crate::error::{Context, Result, bail};

/// The inputs of one function.
struct Support {
    source: String,
    rows: Vec<u32>,
    /// The variables that it takes to have those rows.
    vars: usize,
}

/// The length of the words, if they are inputs such as `011`, with the first variable first.
fn bit_string_length(words: &[&str], vars: Option<usize>) -> Option<usize> {
    let length =
        words.iter().map(|word| word.len()).all_equal_value().ok().filter(|&length| length > 1)?;
    let is_padded = words.iter().any(|word| word.starts_with('0'));
    (words.iter().all(|word| is_bit_string(word)) && (is_padded || vars == Some(length)))
        .then_some(length)
}

fn support(source: String, groups: &[Group], vars: Option<usize>) -> Result<Support> {
    let words = groups.iter().flat_map(Group::words).collect_vec();
    if let Some(length) = bit_string_length(&words, vars).filter(|&length| length <= MAX_VARS) {
        let rows = numbers(words.into_iter(), 2).at(&source)?;
        let rows = rows.iter().map(|row| row.reverse_bits() >> (32 - length)).collect();
        return Ok(Support { source, rows, vars: length });
    }
    // Bits of one width without a leading 0, as in `10 11`, are decimal numbers here.
    let radix =
        if words.iter().copied().all(is_decimal) { 10 } else { radix(words.iter().copied()) };
    let rows = numbers(words.iter().copied(), radix).at(&source)?;
    let vars =
        rows.iter().max().and_then(|row| row.checked_ilog2()).map_or(0, |top| top as usize + 1);
    Ok(Support { source, rows, vars })
}

impl Support {
    fn table(&self, vars: usize) -> Result<TruthTable> {
        if self.vars > vars {
            bail!(Input, "these inputs take {} variables, and there are only {vars}", self.vars);
        }
        let mut table = TruthTable::constant(vars, false);
        for &row in &self.rows {
            if table.get(row as usize) {
                bail!(Input, "the input {row} is there twice");
            }
            table.set(row as usize);
        }
        Ok(table)
    }
}

pub(super) fn read(text: &Text, groups: &[Group], reader: &mut Reader) -> Result<Vec<Entry>> {
    let given = reader.options.vars;
    let place = text.place(groups[0].first_line);
    // Lines that go on ascending are one wrapped list.
    let whole = support(place.clone(), groups, given)?;
    let is_column = groups.iter().all(|group| group.words().count() == 1);
    let is_wrapped =
        whole.rows.is_sorted_by(|a, b| a < b) && groups.iter().all(|group| !group.in_brackets);
    let supports = if is_column || is_wrapped {
        vec![whole]
    } else {
        groups
            .chunks(1)
            .map(|group| support(text.place(group[0].first_line), group, given))
            .try_collect()?
    };
    let vars = given.unwrap_or_else(|| {
        supports.iter().map(|support| support.vars).max().unwrap_or(0).min(MAX_VARS)
    });
    if given.is_none() {
        let taken =
            format!("{place}: took {vars} variables, the fewest that have these inputs; for more");
        reader.suggest(taken, reader.vars_setting());
    }
    let mut room = Reader::default();
    let entries = supports.into_iter().map(|support| {
        let table = support
            .table(vars)
            .and_then(|table| room.count(table.rows()).map(|()| table))
            .at(&support.source)?;
        Ok(Entry::of_table(support.source, table).laid_out(Layout::Support))
    });
    entries.collect()
}
