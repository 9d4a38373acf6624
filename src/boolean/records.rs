//! The best known nonlinearities, and the bounds on them.
//!
//! The squares of a function's Walsh values sum to `4^n` (Parseval's identity), so their peak is
//! at least `2^(n/2)`. How close a balanced function can come is open from eight variables on.

/// The best known nonlinearity of a balanced function, by number of variables.
/// Up to seven variables these are proved optimal.
const BEST_BALANCED: [usize; 21] = [
    0, 0, 0, 2, 4, 12, 26, 56, 116, 240, 492, 992, 2010, 4036, 8120, 16272, 32628, 65312, 130800,
    261696, 523756,
];

pub(crate) fn best_known_balanced(vars: usize) -> Option<usize> {
    BEST_BALANCED.get(vars).copied().filter(|_| vars > 0)
}

/// The covering radius bound `2^(n-1) - 2^(n/2-1)`, rounded down. Bent functions meet it.
pub(crate) fn upper_bound(vars: usize) -> usize {
    let rows = 1usize << vars;
    let least_peak = (rows - 1).isqrt() + 1;
    (rows - least_peak) / 2
}

/// The bound for balanced functions (Seberry, Zhang and Zheng): their nonlinearity is even, and
/// they are not bent.
pub(crate) fn balanced_upper_bound(vars: usize) -> usize {
    if vars <= 2 {
        0
    } else if vars.is_multiple_of(2) {
        upper_bound(vars) - 2
    } else {
        upper_bound(vars) & !1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bounds_have_their_published_values_and_hold_the_records() {
        assert_eq!([4, 7, 8, 9].map(upper_bound), [6, 58, 120, 244]);
        assert_eq!([4, 6, 8, 16].map(balanced_upper_bound), [4, 26, 118, 32638]);
        for vars in 1..=20 {
            assert!(best_known_balanced(vars).unwrap() <= balanced_upper_bound(vars));
        }
    }
}
