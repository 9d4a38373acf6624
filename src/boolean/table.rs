//! The truth table, and the operations that move its variables.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use smallvec::SmallVec;

use super::linear::{self, AffineMap};
use super::word::{BY_WEIGHT, all_bits, bits, flipped_word, variable_word, word_count};
use crate::error::{Result, bail, check_range};
use crate::message::setting;

/// The most variables that a function may have.
pub(crate) const MAX_VARS: usize = 24;

/// A Boolean function of up to 24 variables. Bit `i` is `f(i)`, and `x0` is the least
/// significant input, as in SageMath.
///
/// ```
/// use gpcons::{BitOrder, TruthTable};
///
/// let bent = TruthTable::from_hex("6ac0", BitOrder::Sage)?;
/// assert_eq!((bent.vars(), bent.weight(), bent.nonlinearity()), (4, 6, 6));
/// assert_eq!(bent.anf(), "x0*x3 + x1*x2");
/// # Ok::<(), gpcons::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TruthTable {
    vars: usize,
    /// Below six variables the unused high bits are zero.
    words: SmallVec<[u64; 4]>,
}

impl TruthTable {
    /// The table whose word `i` is `word(i)`.
    pub(crate) fn from_word_fn(vars: usize, word: impl FnMut(usize) -> u64) -> Self {
        let mut words: SmallVec<_> = (0..word_count(vars)).map(word).collect();
        if vars < 6 {
            words[0] &= (1 << (1 << vars)) - 1;
        }
        Self { vars, words }
    }

    /// Takes the first `2^vars` bits of `words`.
    pub(crate) fn from_words(vars: usize, words: &[u64]) -> Self {
        Self::from_word_fn(vars, |index| words[index])
    }

    /// The same, in this table's size and memory.
    #[inline]
    pub(crate) fn overwritten(mut self, words: &[u64]) -> Self {
        if self.vars < 6 {
            return Self::from_words(self.vars, words);
        }
        self.words.copy_from_slice(&words[..word_count(self.vars)]);
        self
    }

    /// The table whose value on each row is `value(row)`.
    pub(crate) fn from_fn(vars: usize, mut value: impl FnMut(usize) -> bool) -> Self {
        let rows = 1 << vars.min(6);
        Self::from_word_fn(vars, |index| {
            (0..rows).fold(0, |word, bit| word | u64::from(value(index << 6 | bit)) << bit)
        })
    }

    pub(crate) fn constant(vars: usize, value: bool) -> Self {
        Self::from_word_fn(vars, |_| all_bits(value))
    }

    pub(crate) fn variable(vars: usize, var: usize) -> Self {
        Self::from_word_fn(vars, |index| variable_word(var, index))
    }

    /// 1 on the inputs with so many ones.
    pub(crate) fn slice(vars: usize, ones: usize) -> Self {
        Self::from_word_fn(vars, |index| {
            let inside = ones.checked_sub(index.count_ones() as usize);
            inside.and_then(|inside| BY_WEIGHT.get(inside)).map_or(0, |&word| word)
        })
    }

    /// The XOR of the variables in `mask`.
    pub(crate) fn linear(vars: usize, mask: usize) -> Self {
        let first = bits(mask as u64 % 64).fold(0, |word, var| word ^ variable_word(var, 0));
        Self::from_word_fn(vars, |index| first ^ all_bits(linear::parity(index & mask >> 6)))
    }

    /// The function whose value `f(i)` is bit `i % 8` of byte `i / 8`.
    ///
    /// # Errors
    /// If `vars` is past 24, or the bytes are not just enough for its values.
    pub fn from_bytes(vars: usize, bytes: &[u8]) -> Result<Self> {
        check_range(setting("vars"), vars, 0..=MAX_VARS)?;
        if bytes.len() != (1usize << vars).div_ceil(8) {
            bail!(Input, "{} bytes are no truth table of {vars} variables", bytes.len());
        }
        Ok(Self::from_word_fn(vars, |index| {
            let eight = &bytes[8 * index..bytes.len().min(8 * index + 8)];
            eight.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
        }))
    }

    /// The values as [`TruthTable::from_bytes`] takes them.
    pub fn to_bytes(&self) -> Vec<u8> {
        let bytes = self.words.iter().flat_map(|word| word.to_le_bytes());
        bytes.take(self.rows().div_ceil(8)).collect()
    }

    /// The number of variables.
    pub fn vars(&self) -> usize {
        self.vars
    }

    /// The number of inputs on which the function is 1.
    pub fn weight(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether the function is 1 on exactly half of its inputs.
    pub fn is_balanced(&self) -> bool {
        2 * self.weight() == self.rows()
    }

    pub(crate) fn rows(&self) -> usize {
        1 << self.vars
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    /// Below six variables, the unused high bits must stay zero.
    #[cfg(feature = "python")]
    pub(crate) fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    #[inline]
    pub(crate) fn get(&self, row: usize) -> bool {
        self.words[row >> 6] >> (row & 63) & 1 == 1
    }

    /// Makes the function 1 on this row.
    pub(crate) fn set(&mut self, row: usize) {
        self.words[row >> 6] |= 1 << (row & 63);
    }

    pub(crate) fn assign(&mut self, row: usize, value: bool) {
        self.words[row >> 6] ^= u64::from(self.get(row) != value) << (row & 63);
    }

    /// The inputs on which the function is 1, ascending.
    pub(crate) fn ones(&self) -> impl Iterator<Item = usize> {
        let words = self.words.iter().enumerate();
        words.flat_map(|(index, &word)| bits(word).map(move |bit| index << 6 | bit))
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// Whether the function is 1 on every row.
    pub(crate) fn is_one(&self) -> bool {
        self.weight() == self.rows()
    }

    /// Whether the two functions agree wherever `care` is 1.
    pub(crate) fn agrees(&self, other: &Self, care: &Self) -> bool {
        let mut words = self.words.iter().zip(other.words()).zip(care.words());
        words.all(|((own, other), care)| (own ^ other) & care == 0)
    }

    pub(crate) fn negated_if(&self, negate: bool) -> Self {
        let mask = all_bits(negate);
        Self::from_word_fn(self.vars, |index| self.words[index] ^ mask)
    }

    /// `then` where `self` is 1, and `otherwise` elsewhere.
    pub(crate) fn choose(&self, then: &Self, otherwise: &Self) -> Self {
        let [condition, then, otherwise] = [self, then, otherwise].map(Self::words);
        Self::from_word_fn(self.vars, |i| condition[i] & then[i] | !condition[i] & otherwise[i])
    }

    /// The function with input `var` negated.
    pub(crate) fn flipped(&self, var: usize) -> Self {
        let words = self.words();
        Self::from_word_fn(self.vars, |index| flipped_word(words, var, index))
    }

    /// The function `x -> f(x + shift)`.
    pub(crate) fn shifted(&self, shift: usize) -> Self {
        Self::from_word_fn(self.vars, |index| {
            let word = self.words[index ^ shift >> 6];
            bits(shift as u64 % 64).fold(word, |word, var| flipped_word(&[word], var, 0))
        })
    }

    /// The function with input `var` held at `value`; it keeps its number of variables.
    pub(crate) fn cofactor(&self, var: usize, value: bool) -> Self {
        let held = Self::variable(self.vars, var).negated_if(!value);
        held.choose(self, &self.flipped(var))
    }

    /// The two functions of one variable less that result when the last one is 0 and when it is 1.
    pub(crate) fn halves(&self) -> [Self; 2] {
        let half = self.rows() / 2;
        [0, half].map(|start| {
            Self::from_word_fn(self.vars - 1, |index| {
                self.words[start / 64 + index] >> (start % 64)
            })
        })
    }

    /// The same values in the opposite order.
    pub(crate) fn reversed(&self) -> Self {
        let unused = 64usize.saturating_sub(self.rows());
        let last = self.words.len() - 1;
        Self::from_word_fn(self.vars, |index| self.words[last - index].reverse_bits() >> unused)
    }

    /// 1 where the function is 1 for either value of `var`.
    pub(crate) fn exists(&self, var: usize) -> Self {
        self | &self.flipped(var)
    }

    /// Whether `var` is *live*: negating it changes the value on some row. Otherwise it is *dead*.
    pub(crate) fn depends_on(&self, var: usize) -> bool {
        *self != self.flipped(var)
    }

    /// The variables on which the function depends.
    pub(crate) fn support(&self) -> Vec<usize> {
        (0..self.vars).filter(|&var| self.depends_on(var)).collect()
    }

    /// The function `z -> f(columns * z + offset)`: any affine change of the inputs. The result has
    /// one variable for each column, so this may also drop or add variables.
    pub(crate) fn substitute(&self, columns: &[usize], offset: usize) -> Self {
        let low = &columns[..columns.len().min(6)];
        let high = &columns[low.len()..];
        let mut within_word = [0; 64];
        for bit in 1..1usize << low.len() {
            within_word[bit] = within_word[bit & (bit - 1)] ^ low[bit.trailing_zeros() as usize];
        }
        Self::from_word_fn(columns.len(), |index| {
            let base = linear::apply(high, index) ^ offset;
            let rows = within_word[..1 << low.len()].iter().enumerate();
            rows.fold(0, |word, (bit, row)| word | u64::from(self.get(base ^ row)) << bit)
        })
    }

    /// The function `z -> f(map(z))`.
    pub(crate) fn after(&self, map: &AffineMap) -> Self {
        self.substitute(&map.columns, map.offset)
    }

    /// The function of the listed variables, in that order, with the others held at 0.
    pub(crate) fn select(&self, vars: &[usize]) -> Self {
        if vars.iter().copied().eq(0..self.vars) {
            return self.clone();
        }
        self.substitute(&vars.iter().map(|var| 1 << var).collect::<SmallVec<[_; 8]>>(), 0)
    }

    /// The same function among `vars` variables, where its variable `i` becomes `places[i]`.
    pub(crate) fn spread(&self, vars: usize, places: &[usize]) -> Self {
        let mut columns = vec![0; vars];
        for (var, &place) in places.iter().enumerate() {
            columns[place] |= 1 << var;
        }
        self.substitute(&columns, 0)
    }

    /// The function of `vars` variables that results when `inputs[i]` feeds variable `i`.
    pub(crate) fn compose(&self, vars: usize, inputs: &[Self]) -> Self {
        let values: SmallVec<[u64; 64]> =
            (0..self.rows()).map(|row| all_bits(self.get(row))).collect();
        let mut choices = values.clone();
        Self::from_word_fn(vars, |index| {
            // Each input halves the list, by choosing between its two halves on 64 rows at once.
            choices.copy_from_slice(&values);
            for (var, input) in inputs.iter().enumerate().rev() {
                let (low, high) = choices[..2 << var].split_at_mut(1 << var);
                let input = input.words[index];
                low.iter_mut().zip(high).for_each(|(low, high)| *low ^= (*low ^ *high) & input);
            }
            choices[0]
        })
    }

    /// The same function with dead variables added above its own.
    pub(crate) fn extended(&self, vars: usize) -> Self {
        let first = (self.vars..6).fold(self.words[0], |word, var| word | word << (1 << var));
        let last = self.words.len() - 1;
        Self::from_word_fn(vars, |index| if last == 0 { first } else { self.words[index & last] })
    }
}

macro_rules! pointwise {
    ($trait:ident, $method:ident) => {
        impl $trait for &TruthTable {
            type Output = TruthTable;

            /// Combines the functions input by input. The one with fewer variables ignores the
            /// other's further ones.
            fn $method(self, other: Self) -> TruthTable {
                if self.vars != other.vars {
                    let vars = self.vars.max(other.vars);
                    return (&self.extended(vars)).$method(&other.extended(vars));
                }
                let [left, right] = [self, other].map(TruthTable::words);
                TruthTable::from_word_fn(self.vars, |i| left[i].$method(right[i]))
            }
        }
    };
}
pointwise!(BitAnd, bitand);
pointwise!(BitOr, bitor);
pointwise!(BitXor, bitxor);

impl Not for &TruthTable {
    type Output = TruthTable;

    fn not(self) -> TruthTable {
        self.negated_if(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Rng;

    #[test]
    fn word_operations_match_their_definitions() {
        let mut rng = Rng::for_test(1);
        for vars in 1..=9 {
            let f = TruthTable::random(vars, &mut rng);
            for var in 0..vars {
                let bit = 1 << var;
                assert_eq!(f.flipped(var), TruthTable::from_fn(vars, |x| f.get(x ^ bit)));
                assert_eq!(f.cofactor(var, true), TruthTable::from_fn(vars, |x| f.get(x | bit)));
                assert_eq!(f.cofactor(var, false), TruthTable::from_fn(vars, |x| f.get(x & !bit)));
            }
            assert_eq!(f.reversed(), TruthTable::from_fn(vars, |x| f.get(f.rows() - 1 - x)));
            assert_eq!(f.extended(10), TruthTable::from_fn(10, |x| f.get(x % f.rows())));
            let mut places: Vec<usize> = (0..10).collect();
            rng.shuffle(&mut places);
            assert_eq!(f.spread(10, &places[..vars]).select(&places[..vars]), f);
        }
    }

    #[test]
    fn negation_stays_within_the_table() {
        let six = TruthTable::from_words(2, &[6]);
        assert_eq!((!&six).to_string(), "9");
    }
}
