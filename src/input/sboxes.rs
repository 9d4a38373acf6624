//! S-boxes: a list with a number for each input.

use itertools::Itertools;

use super::entry::{Content, Entry};
use super::groups::Group;
use super::layout::Layout;
use super::literals::binary_digits;
use super::options::{Form, ReadOptions};
use super::reader::Reader;
use super::text::Text;
use super::values::{self, bare_digits, is_bit_string, is_decimal};
use crate::boolean::TruthTable;
use crate::boolean::digits::digits;
use crate::error::{Context, Result, bail};
use crate::sbox::SBox;
use crate::words::excerpt;

/// Fewer numbers with only spaces between them are more often a table in groups of digits.
pub(super) const LEAST_SPACED_VALUES: usize = 8;
/// A word of so many digits is no single value.
const LEAST_STRING: usize = 16;

/// Binary if all are bits of one width or have `0b`; else decimal, unless some shows itself as hex.
pub(super) fn radix<'a>(mut words: impl Iterator<Item = &'a str> + Clone) -> u32 {
    let are_bits = words.clone().all(is_bit_string) && words.clone().map(str::len).all_equal();
    if are_bits || words.clone().all(|word| binary_digits(word).is_some()) {
        2
    } else if words.all(is_decimal) {
        10
    } else {
        16
    }
}

pub(super) fn numbers<'a>(words: impl Iterator<Item = &'a str>, radix: u32) -> Result<Vec<u32>> {
    let numbers = (1..).zip(words).map(|(place, word)| {
        let digits = binary_digits(word).filter(|_| radix == 2).unwrap_or(bare_digits(word));
        match u32::from_str_radix(digits, radix) {
            Ok(number) => Ok(number),
            Err(_) => bail!(
                Input,
                "{} is not a number from 0 to 2^32 - 1 (at value {place})",
                excerpt(word)
            ),
        }
    });
    numbers.collect()
}

/// Whether each value of two bits or more occurs equally often, as in nearly every cipher.
pub(super) fn is_balanced(values: &[u32]) -> bool {
    let range = values.iter().max().map_or(0, |&largest| largest as usize + 1);
    if range <= 2 || !range.is_power_of_two() || range > values.len() {
        return false;
    }
    let mut counts = vec![0u32; range];
    values.iter().for_each(|&value| counts[value as usize] += 1);
    counts.iter().all_equal()
}

/// Whether the values make sense as an S-box by themselves: one for each input, and none wider.
pub(super) fn is_whole(values: &[u32]) -> bool {
    values.len() >= LEAST_SPACED_VALUES
        && values.len().is_power_of_two()
        && values.iter().all(|&value| (value as usize) < values.len())
}

pub(super) fn is_permutation(values: &[u32]) -> bool {
    is_whole(values) && is_balanced(values) && values.contains(&(values.len() as u32 - 1))
}

/// The values in a string of hex digits. Each has two digits if that makes no more output bits than
/// input bits, and else one.
fn split_digits(word: &str, vars: Option<usize>) -> Result<Vec<u32>> {
    let digits = digits(bare_digits(word), 16)?;
    let of_width = |width: usize| {
        let values = digits
            .chunks(width)
            .map(|value| value.iter().fold(0, |sum, &digit| sum << 4 | u32::from(digit)));
        values.collect_vec()
    };
    Ok(match vars.map(|vars| (digits.len() >> vars, digits.len() % (1 << vars))) {
        Some((width @ 1..=8, 0)) => of_width(width),
        Some(_) => bail!(Input, "{} digits do not make a value for each input", digits.len()),
        None => Some(of_width(2))
            .filter(|values| is_whole(values) && digits.len().is_multiple_of(2))
            .unwrap_or_else(|| of_width(1)),
    })
}

pub(super) fn of_digits(source: String, word: &str, vars: Option<usize>) -> Result<Entry> {
    let sbox = split_digits(word, vars).and_then(SBox::new).at(&source)?;
    Ok(Entry::new(source, Content::SBox(sbox)).laid_out(Layout::Digits))
}

/// Whether its hex digits are a permutation, which those of a truth table almost never are.
pub(crate) fn looks_like_an_sbox(table: &TruthTable, options: ReadOptions) -> bool {
    let digits = || split_digits(&table.to_hex(options.bit_order), None);
    (6..=11).contains(&table.vars()) && digits().is_ok_and(|it| is_permutation(&it))
}

pub(super) fn note_if_permutation(entry: &Entry, reader: &mut Reader) {
    let Content::Table { table, .. } = &entry.content else { return };
    let is_open = entry.layout == Layout::Hex && reader.options.form.is_none();
    if is_open && looks_like_an_sbox(table, reader.options) {
        let taken = "took this as a truth table, but its digits are a permutation; for an S-box";
        reader.suggest(format!("{}: {taken}", entry.source), Form::Sbox.setting());
    }
}

/// Where one S-box ends and the next begins, unless the user gives their size.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cut {
    Whole,
    ByGroup,
}

/// The numbers of one group. Rows of bits are each one number, with the highest bit first.
fn values_of(group: &Group, radix: u32, are_bit_rows: bool) -> Result<Vec<u32>> {
    if are_bit_rows {
        return numbers([group.words().join("").as_str()].into_iter(), 2);
    }
    numbers(group.words(), radix)
}

/// For a user who has said that these are S-boxes.
pub(super) fn read_as_told(
    text: &Text,
    groups: &[Group],
    reader: &mut Reader,
) -> Result<Vec<Entry>> {
    let words = groups.iter().flat_map(Group::words);
    let is_string = |word: &str| {
        values::is_hex(word) && !is_bit_string(word) && bare_digits(word).len() >= LEAST_STRING
    };
    if words.clone().all(is_string) || words.clone().count() == 1 {
        let strings =
            groups.iter().flat_map(|group| group.words().map(|word| (group.first_line, word)));
        return strings
            .map(|(line, word)| of_digits(text.place(line), word, reader.options.vars))
            .collect();
    }
    let radix = radix(words);
    let is_each_whole = |group: &Group| {
        radix != 2 && numbers(group.words(), radix).is_ok_and(|values| is_whole(&values))
    };
    read(
        text,
        groups,
        if groups.iter().all(is_each_whole) { Cut::ByGroup } else { Cut::Whole },
        reader,
    )
}

pub(super) fn read(
    text: &Text,
    groups: &[Group],
    cut: Cut,
    reader: &mut Reader,
) -> Result<Vec<Entry>> {
    let words = groups.iter().flat_map(Group::words);
    let radix = radix(words.clone());
    let are_bit_rows = radix == 2 && groups.len() > 1 && words.clone().all(|word| word.len() == 1);
    let are_several = cut == Cut::ByGroup && reader.options.vars.is_none();
    let count = words.count();
    if are_several && groups.len() > 1 && count.is_power_of_two() {
        let taken = format!(
            "{}: took these {} lists as so many S-boxes; if they are one",
            text.place(groups[0].first_line),
            groups.len()
        );
        reader.suggest(taken, reader.vars_setting().to(count.ilog2()));
    }
    let wanted = reader.options.vars.map_or(usize::MAX, |vars| 1 << vars);
    let mut entries = Vec::new();
    let mut values = Vec::new();
    let mut first = 0;
    for (last, group) in groups.iter().enumerate() {
        let own = values_of(group, radix, are_bit_rows);
        values.extend(own.map_err(|error| error.at(text.place(group.first_line)))?);
        if are_several || values.len() >= wanted || last + 1 == groups.len() {
            let source = text.place(groups[first].first_line);
            if reader.options.vars.is_some() && values.len() != wanted {
                bail!(Input, "{source}: this S-box has {} values, not {wanted}", values.len());
            }
            let sbox = SBox::new(std::mem::take(&mut values)).at(&source)?;
            entries.push(Entry::new(source, Content::SBox(sbox)).laid_out(Layout::List));
            first = last + 1;
        }
    }
    Ok(entries)
}
