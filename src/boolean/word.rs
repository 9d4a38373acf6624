//! Truth tables at the level of machine words. One `u64` holds 64 rows, so variables 0 to 5 change
//! within a word, and the higher ones from word to word.

/// The tables of the six variables that fit in one word.
pub(crate) const WORD_VARIABLES: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// For each number of ones, the rows of a word that have so many.
pub(super) const BY_WEIGHT: [u64; 7] = {
    let mut masks = [0; 7];
    let mut row = 0u64;
    while row < 64 {
        masks[row.count_ones() as usize] |= 1 << row;
        row += 1;
    }
    masks
};

/// The word whose bits all equal `value`.
#[inline(always)]
pub(crate) fn all_bits(value: bool) -> u64 {
    u64::from(value).wrapping_neg()
}

/// Word `index` of the table of variable `var`.
#[inline(always)]
pub(crate) fn variable_word(var: usize, index: usize) -> u64 {
    match WORD_VARIABLES.get(var) {
        Some(&word) => word,
        None => all_bits(index >> (var - 6) & 1 == 1),
    }
}

/// Word `index` of the table `words` with its input `var` negated.
#[inline(always)]
pub(crate) fn flipped_word(words: &[u64], var: usize, index: usize) -> u64 {
    match WORD_VARIABLES.get(var) {
        Some(high) => (words[index] & high) >> (1 << var) | (words[index] & !high) << (1 << var),
        // The number of words is a power of two, so the remainder only spares a bounds check.
        None => words[(index ^ 1 << (var - 6)) & (words.len() - 1)],
    }
}

/// The words that a table of `vars` variables takes.
#[inline(always)]
pub(crate) fn word_count(vars: usize) -> usize {
    1 << vars.saturating_sub(6)
}

/// The positions of the set bits, lowest first.
#[inline(always)]
pub(crate) fn bits(mut mask: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let position = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        position
    })
}
