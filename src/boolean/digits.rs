//! Truth tables as strings of hex digits or of bits.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{MAX_VARS, TruthTable};
use crate::error::{Result, bail};

/// How a hex string lists a function's values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum BitOrder {
    /// One integer whose bit i is f(i), as in SageMath
    #[default]
    Sage,
    /// f(0) is the first bit written, as in most papers
    F0First,
}

/// The number of variables of a table with `rows` values, which were written as `count` `unit`s.
fn vars_of(rows: usize, count: usize, unit: &str) -> Result<usize> {
    if count == 0 {
        bail!(Input, "the table has no {unit}");
    }
    if rows > 1 << MAX_VARS {
        bail!(Limit, "{count} {unit} are past the limit of {MAX_VARS} variables");
    }
    if !rows.is_power_of_two() {
        let above = count.next_power_of_two();
        bail!(
            Input,
            "{count} {unit} are not a truth table, whose length is a power of two such as {} or \
             {above}; look for a lost or doubled digit, or a dropped leading zero",
            above / 2
        );
    }
    Ok(rows.trailing_zeros() as usize)
}

/// The digits of a text that has nothing else. It has no branch for each, so it is much faster than
/// the loop that can name a fault.
pub(crate) fn only_digits(text: &str, radix: u32) -> Option<Vec<u8>> {
    let value = |byte: u8| match [byte.wrapping_sub(b'0'), (byte | 0x20).wrapping_sub(b'a')] {
        [digit @ ..10, _] => digit,
        [_, letter] => letter.saturating_add(10),
    };
    let found: Vec<u8> = text.bytes().map(value).collect();
    (u32::from(found.iter().copied().fold(0, u8::max)) < radix).then_some(found)
}

/// The digits of `text`, without white space and `0x` marks.
pub(crate) fn digits(text: &str, radix: u32) -> Result<Vec<u8>> {
    if let Some(found) = only_digits(text, radix) {
        return Ok(found);
    }
    let mut found = Vec::with_capacity(text.len());
    for group in text.split_whitespace() {
        let marked = group.strip_prefix("0x").or_else(|| group.strip_prefix("0X"));
        for symbol in marked.filter(|_| radix == 16).unwrap_or(group).chars() {
            let Some(digit) = symbol.to_digit(radix) else {
                let unit = if radix == 2 { "bit" } else { "hex digit" };
                bail!(Input, "{symbol:?} is not a {unit} (at digit {})", found.len() + 1);
            };
            found.push(digit as u8);
        }
    }
    Ok(found)
}

impl TruthTable {
    /// Reads hex digits; white space and `0x` are ignored. One digit is a function of two
    /// variables.
    ///
    /// # Errors
    /// If a character is not a hex digit, or the length is not that of a table.
    pub fn from_hex(text: &str, order: BitOrder) -> Result<Self> {
        Self::from_hex_digits(&digits(text, 16)?, order, None)
    }

    /// `vars` tells tables of 0, 1 and 2 variables apart, which all take one digit.
    pub(crate) fn from_hex_digits(
        digits: &[u8],
        order: BitOrder,
        vars: Option<usize>,
    ) -> Result<Self> {
        let written = vars_of(4 * digits.len(), digits.len(), "hex digits")?;
        let vars = vars.filter(|&vars| vars < 2 && written == 2).unwrap_or(written);
        let rows = 1usize << vars;
        if vars < 2 && digits[0] >> rows != 0 {
            bail!(Input, "{:x} is too large for a table of {vars} variable(s)", digits[0]);
        }
        let table = Self::from_word_fn(vars, |index| {
            let end = digits.len() - 16 * index;
            let sixteen = &digits[end.saturating_sub(16)..end];
            sixteen.iter().fold(0, |word, &digit| word << 4 | u64::from(digit))
        });
        Ok(if order == BitOrder::Sage { table } else { table.reversed() })
    }

    /// Reads the values f(0), f(1), ...
    pub(crate) fn from_bits(bits: &[u8]) -> Result<Self> {
        Ok(Self::from_fn(vars_of(bits.len(), bits.len(), "bits")?, |row| bits[row] == 1))
    }

    /// The table in lower-case hex, with its leading zeros.
    pub fn to_hex(&self, order: BitOrder) -> String {
        if order == BitOrder::F0First {
            return self.reversed().to_string();
        }
        self.to_string()
    }
}

/// Writes hex in SageMath's order.
impl fmt::Display for TruthTable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.rows().div_ceil(4).min(16);
        self.words().iter().rev().try_for_each(|word| write!(out, "{word:0width$x}"))
    }
}

impl fmt::Debug for TruthTable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "TruthTable({} vars, {self})", self.vars())
    }
}

impl Serialize for TruthTable {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for TruthTable {
    fn deserialize<D: Deserializer<'de>>(input: D) -> std::result::Result<Self, D::Error> {
        Self::from_hex(&String::deserialize(input)?, BitOrder::Sage)
            .map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Rng;

    #[test]
    fn hex_follows_sagemath() {
        let anf = |hex, order| TruthTable::from_hex(hex, order).unwrap().anf();
        assert_eq!(anf("aa", BitOrder::Sage), "x0");
        assert_eq!(anf("0xF0", BitOrder::Sage), "x2");
        assert_eq!(anf("1e", BitOrder::Sage), "x0*x1 + x0 + x1 + x2");
        assert_eq!(anf("78", BitOrder::F0First), "x0*x1 + x0 + x1 + x2");
        assert_eq!(anf("6a\n c0", BitOrder::Sage), "x0*x3 + x1*x2");
    }

    #[test]
    fn tables_of_every_size_round_trip() {
        let mut rng = Rng::for_test(2);
        for vars in (0..=9).cycle().take(100) {
            let f = TruthTable::random(vars, &mut rng);
            for order in [BitOrder::Sage, BitOrder::F0First] {
                let digits = digits(&f.to_hex(order), 16).unwrap();
                assert_eq!(TruthTable::from_hex_digits(&digits, order, Some(vars)).unwrap(), f);
            }
        }
    }

    #[test]
    fn the_quick_way_takes_just_the_digits() {
        for (symbol, radix) in itertools::iproduct!('\0'..'\u{300}', [2, 16]) {
            let plain = symbol.to_digit(radix).map(|digit| vec![digit as u8]);
            assert_eq!(only_digits(&symbol.to_string(), radix), plain, "{symbol:?}");
        }
    }

    #[test]
    fn a_lost_digit_is_refused_with_the_reason() {
        let error = TruthTable::from_hex(&"a".repeat(127), BitOrder::Sage).unwrap_err().to_string();
        assert!(error.contains("127 hex digits") && error.contains("64 or 128"), "{error}");
    }
}
