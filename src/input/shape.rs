//! The shape of a paragraph of numbers, found once for all the readings that compete for it.

use itertools::Itertools;

use super::groups::Group;
use super::indexed::{Index, count_from};
use super::literals::binary_digits;
use super::sboxes::{is_balanced, numbers, radix};
use super::values::{Value, bare_digits, is_bit_string};

/// A value of an S-box of up to 12 bits has at most so many digits.
const SHORT: usize = 3;
/// Fewer numbers can count by chance.
const LEAST_COUNTED: usize = 3;

pub(super) struct Shape {
    pub count: usize,
    /// How many each line or list has.
    pub lengths: Vec<usize>,
    /// Empty unless each is a number of up to 32 bits.
    pub values: Vec<u32>,
    pub radix: u32,
    /// They are in brackets or have commas.
    pub is_list: bool,
    /// One on each line.
    pub is_column: bool,
    pub are_quoted: bool,
    /// Each starts with `0b`.
    pub are_marked_binary: bool,
    pub has_one_width: bool,
    /// All but the last, which is not longer: the groups of digits in one table.
    pub are_even_groups: bool,
    pub are_short: bool,
    /// Each value occurs equally often, as in nearly every cipher.
    pub is_balanced: bool,
}

/// Whether the words are single bits or signs, with perhaps a typing error or two.
pub(super) fn are_single_values(groups: &[Group]) -> bool {
    let words = groups.iter().flat_map(Group::words);
    let count = words.clone().count();
    let bits = words.clone().filter_map(Value::of).count();
    let are_uneven_bits =
        words.clone().all(is_bit_string) && !words.clone().map(str::len).all_equal();
    count < 2
        || are_uneven_bits
        || (bits + 2 >= count && 4 * bits >= 3 * count)
        || words.filter_map(Value::of).contains(&Value::MinusOne)
}

impl Shape {
    pub(super) fn of(groups: &[Group]) -> Self {
        let words = groups.iter().flat_map(Group::words);
        let lengths = groups.iter().map(|group| group.words().count()).collect_vec();
        let count = lengths.iter().sum();
        let radix = radix(words.clone());
        let values = numbers(words.clone(), radix).unwrap_or_default();
        let widths = words
            .clone()
            .map(|word| bare_digits(word).len())
            .dedup_with_count()
            .take(3)
            .collect_vec();
        Self {
            count,
            lengths,
            radix,
            is_list: count > groups.len() && groups.iter().any(Group::is_list),
            is_column: count == groups.len(),
            are_quoted: groups.iter().any(|group| group.text.contains(['"', '\'']))
                && words.clone().all(|word| word.len() > 1),
            are_marked_binary: words.clone().all(|word| binary_digits(word).is_some()),
            has_one_width: widths.len() == 1,
            are_even_groups: matches!(widths[..], [_])
                || matches!(widths[..], [(_, full), (1, last)] if last < full),
            are_short: words.map(|word| bare_digits(word).len()).all(|width| width <= SHORT),
            is_balanced: is_balanced(&values),
            values,
        }
    }

    /// The values of each line or list.
    pub(super) fn lines(&self) -> impl Iterator<Item = &[u32]> {
        let mut rest = &self.values[..];
        self.lengths.iter().map_while(move |&length| rest.split_off(..length))
    }

    /// As in a support, and never in a cipher.
    pub(super) fn is_ascending(&self) -> bool {
        !self.is_balanced && self.values.is_sorted_by(|a, b| a < b)
    }

    /// Whether, as one S-box, it has no more output bits than input bits.
    pub(super) fn is_narrow(&self) -> bool {
        self.values.iter().all(|&value| (value as usize) < self.count)
    }

    /// Whether the lines are records, whose columns mean different things: one of them counts, or
    /// has far longer numbers than another.
    pub(super) fn has_columns(&self, groups: &[Group]) -> bool {
        let Ok(&width) = self.lengths.iter().all_equal_value() else { return false };
        if width < 2 || groups.len() < 2 || self.is_balanced && width > LEAST_COUNTED {
            return false;
        }
        let words = groups.iter().flat_map(Group::words).collect_vec();
        let columns = (0..width).map(|at| words[at..].iter().step_by(width).copied());
        let counts = |numbers: &[usize]| {
            numbers.len() >= LEAST_COUNTED && numbers[0] <= 1 && count_from(numbers[0], 1, numbers)
        };
        let lengths = columns
            .clone()
            .map(|column| column.map(|word| bare_digits(word).len()).minmax().into_option());
        let lengths = lengths.flatten().collect_vec();
        let is_uneven = lengths.iter().any(|&(least, _)| least > SHORT)
            && lengths.iter().any(|&(_, most)| most <= SHORT);
        is_uneven
            || columns
                .into_iter()
                .any(|column| Index::of(column, counts).is_some_and(|index| index.radix != 2))
    }
}
