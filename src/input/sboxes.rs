//! S-boxes: a list with a number for each input.

use itertools::Itertools;

use super::entry::{Content, Entry};
use super::groups::Group;
use super::options::Form;
use super::reader::Reader;
use super::text::Text;
use super::values::{Value, bare_digits, is_bit_string, is_decimal};
use crate::error::{Context, Result, bail};
use crate::message::message;
use crate::sbox::SBox;
use crate::words::excerpt;

/// Fewer numbers with only spaces between them are more often a table in groups of digits.
const LEAST_SPACED_VALUES: usize = 8;

/// Decimal, unless some number shows itself as hex.
pub(super) fn radix<'a>(mut words: impl Iterator<Item = &'a str>) -> u32 {
    if words.all(is_decimal) { 10 } else { 16 }
}

pub(super) fn numbers<'a>(words: impl Iterator<Item = &'a str>, radix: u32) -> Result<Vec<u32>> {
    let numbers =
        (1..).zip(words).map(|(place, word)| match u32::from_str_radix(bare_digits(word), radix) {
            Ok(number) => Ok(number),
            Err(_) => bail!(
                Input,
                "{} is not a number from 0 to 2^32 - 1 (at value {place})",
                excerpt(word)
            ),
        });
    numbers.collect()
}

/// Whether each value of two bits or more occurs equally often, as in nearly every cipher.
fn is_balanced(values: &[u32]) -> bool {
    let counts = values.iter().counts();
    let range = values.iter().max().map_or(0, |&largest| largest as usize + 1);
    range > 2 && range.is_power_of_two() && counts.len() == range && counts.values().all_equal()
}

/// Whether the words are bits with perhaps a typing error or two, signs, or quoted tables.
fn are_other_values(groups: &[Group]) -> bool {
    let words = groups.iter().flat_map(Group::words);
    let count = words.clone().count();
    let bits = words.clone().filter_map(Value::of).count();
    let are_quoted = groups.iter().any(|group| group.text.contains(['"', '\'']));
    count < 2
        || words.clone().all(is_bit_string)
        || (bits + 2 >= count && 4 * bits >= 3 * count)
        || (are_quoted && words.clone().all(|word| word.len() > 1))
        || words.filter_map(Value::of).contains(&Value::MinusOne)
}

/// What a paragraph of numbers looks like.
struct Looks {
    count: usize,
    /// They are in brackets or have commas.
    is_list: bool,
    /// One on each line.
    is_column: bool,
    has_one_width: bool,
    /// None has more than three digits.
    are_short: bool,
    are_decimal: bool,
    is_balanced: bool,
    /// As in a support, and never in a cipher.
    is_ascending: bool,
    /// Each line or list takes every value once.
    are_permutations: bool,
}

impl Looks {
    fn of(groups: &[Group]) -> Self {
        let words = groups.iter().flat_map(Group::words);
        let count = words.clone().count();
        let radix = radix(words.clone());
        let values = numbers(words.clone(), radix).unwrap_or_default();
        let mut widths = words.map(|word| bare_digits(word).len());
        let is_balanced = is_balanced(&values);
        Self {
            count,
            is_list: count > groups.len() && groups.iter().any(Group::is_list),
            is_column: count == groups.len(),
            has_one_width: widths.clone().all_equal(),
            are_short: widths.all(|width| width <= 3),
            are_decimal: radix == 10,
            is_balanced,
            is_ascending: !values.is_empty() && !is_balanced && values.is_sorted_by(|a, b| a < b),
            are_permutations: groups.iter().all(|group| is_permutation(group, radix)),
        }
    }

    /// Numbers with only spaces between them are an S-box only if they look like one.
    fn is_sbox(&self) -> bool {
        let is_whole = self.count.is_power_of_two() && !self.is_ascending;
        let is_no_table = !self.has_one_width || (self.is_balanced && !self.is_column);
        let is_spaced_sbox = self.count >= LEAST_SPACED_VALUES && self.are_short && is_no_table;
        self.are_permutations || (is_whole && (self.is_list || is_spaced_sbox))
    }
}

/// Whether a paragraph is S-boxes, where the user has not said.
pub(super) fn are_sboxes(text: &Text, groups: &[Group], reader: &mut Reader) -> Result<bool> {
    if are_other_values(groups) {
        return Ok(false);
    }
    let looks = Looks::of(groups);
    let place = text.place(groups[0].first_line);
    let count = looks.count;
    let [support, sbox, hex] = [Form::Support, Form::Sbox, Form::Hex].map(Form::setting);
    if looks.is_sbox() {
        if looks.has_one_width {
            let taken = format!("{place}: took these {count} numbers as S-box values; ");
            reader.suggest(taken + "for the digits of one table", hex);
        }
    } else if looks.is_list {
        let fault = if count.is_power_of_two() {
            message!("ascend, as an S-box seldom does (", sbox, " takes them as one)")
        } else {
            "are no S-box, which has a power of two of them".into()
        };
        let remedy = message!(
            "; if the function is 1 on them, add ",
            support,
            ", and to join their digits ",
            hex
        );
        bail!(Input, [format!("{place}: these {count} numbers "), fault, remedy]);
    } else if !looks.is_column && (looks.are_short || looks.are_decimal) {
        let taken = format!("{place}: joined these {count} numbers as hex digits; an S-box needs ");
        reader.suggest(message!(taken, sbox, "; for the inputs on which a function is 1"), support);
    }
    Ok(looks.is_sbox())
}

/// Whether the group by itself is an S-box that takes each value once.
fn is_permutation(group: &Group, radix: u32) -> bool {
    numbers(group.words(), radix).is_ok_and(|values| {
        values.len() >= LEAST_SPACED_VALUES && values.iter().all_unique() && is_balanced(&values)
    })
}

/// The numbers of one group. Rows of bits are each one number, with the highest bit first.
fn values_of(group: &Group, radix: u32, are_bit_rows: bool) -> Result<Vec<u32>> {
    if are_bit_rows {
        return numbers([group.words().join("").as_str()].into_iter(), 2);
    }
    numbers(group.words(), radix)
}

pub(super) fn read(text: &Text, groups: &[Group], reader: &mut Reader) -> Result<Vec<Entry>> {
    let words = groups.iter().flat_map(Group::words);
    let is_binary = words.clone().all(is_bit_string) && words.clone().map(str::len).all_equal();
    let are_bit_rows = is_binary && groups.len() > 1 && words.clone().all(|word| word.len() == 1);
    let radix = if is_binary { 2 } else { radix(words) };
    let are_several =
        reader.options.vars.is_none() && groups.iter().all(|group| is_permutation(group, radix));
    if are_several && groups.len() > 1 && groups.len().is_power_of_two() {
        let vars = groups.iter().flat_map(Group::words).count().ilog2();
        let taken = format!(
            "{}: took these {} lists as so many S-boxes; if they are one",
            text.place(groups[0].first_line),
            groups.len()
        );
        reader.suggest(taken, reader.vars_setting().to(vars));
    }
    let wanted = reader.options.vars.map_or(usize::MAX, |vars| 1 << vars);
    let mut entries = Vec::new();
    let mut values = Vec::new();
    let mut first = 0;
    for (last, group) in groups.iter().enumerate() {
        values.extend(values_of(group, radix, are_bit_rows).at(text.place(group.first_line))?);
        if are_several || values.len() >= wanted || last + 1 == groups.len() {
            let source = text.place(groups[first].first_line);
            if reader.options.vars.is_some() && values.len() != wanted {
                bail!(Input, "{source}: this S-box has {} values, not {wanted}", values.len());
            }
            let sbox = SBox::new(std::mem::take(&mut values)).at(&source)?;
            entries.push(Entry::new(source, Content::SBox(sbox)));
            first = last + 1;
        }
    }
    Ok(entries)
}
