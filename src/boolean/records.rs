//! The best nonlinearities in print, which the names here call known; our own; and the bounds.
//!
//! The squares of a function's Walsh values sum to `4^n` (Parseval's identity), so their peak is
//! at least `2^(n/2)`. How close a balanced function can come is open from eight variables on.

/// The best published nonlinearity of a balanced function, by number of variables. Up to seven
/// variables these are proved optimal. docs/records.md has the sources.
const BEST_BALANCED: [usize; 25] = [
    0, 0, 0, 2, 4, 12, 26, 56, 116, 240, 492, 992, 2010, 4036, 8120, 16272, 32628, 65312, 130800,
    261696, 523756, 1047680, 2096096, 4192512, 8386522,
];

pub(crate) fn best_known_balanced(vars: usize) -> Option<usize> {
    BEST_BALANCED.get(vars).copied().filter(|_| vars > 0)
}

/// What adding a bent function makes of a function of `base` variables with this Walsh peak; `None`
/// unless the size is odd and at least that.
fn extended(vars: usize, base: usize, peak: usize) -> Option<usize> {
    let pairs = vars.checked_sub(base).filter(|more| more.is_multiple_of(2))? / 2;
    Some(((1 << vars) - (peak << pairs)) / 2)
}

/// The best published nonlinearity of any function, as far as we know it.
pub(crate) fn best_known(vars: usize) -> Option<usize> {
    match vars {
        _ if vars.is_multiple_of(2) => Some(upper_bound(vars)),
        ..=7 => best_known_balanced(vars),
        8..=13 => extended(vars, 9, 28),
        _ => extended(vars, 15, 216),
    }
}

/// The same for a function of resiliency 1, at the odd sizes from 15.
pub(crate) fn best_known_resilient(vars: usize) -> Option<usize> {
    extended(vars, 15, 240)
}

/// What `build` gives for a balanced function; a test holds it to that.
pub(crate) fn gpcons_best(vars: usize) -> Option<usize> {
    match vars {
        11 => Some(996),
        22 => Some(2096100),
        _ => gpcons_best_of_any_weight(vars).or(best_known_balanced(vars)),
    }
}

/// The same for resiliency 1, at the sizes that it has a recipe for.
pub(crate) fn gpcons_best_resilient(vars: usize) -> Option<usize> {
    if vars == 13 { Some(4040) } else { gpcons_best_of_any_weight(vars).filter(|_| vars > 13) }
}

/// Where that is above [`best_known`]; a test holds it to the functions in corpus/records.
pub(crate) fn gpcons_best_of_any_weight(vars: usize) -> Option<usize> {
    extended(vars, 11, 48)
}

/// The covering radius bound `2^(n-1) - 2^(n/2-1)`, rounded down. Bent functions meet it.
pub(crate) fn upper_bound(vars: usize) -> usize {
    let rows = 1usize << vars;
    let least_peak = (rows - 1).isqrt() + 1;
    (rows - least_peak) / 2
}

/// Hou showed that for an odd size from 3, no function passes the even number at or below that
/// bound.
pub(crate) fn hou_bound(vars: usize) -> usize {
    if vars.is_multiple_of(2) { upper_bound(vars) } else { upper_bound(vars) & !1 }
}

/// The bound for a function of this resiliency m (Sarkar and Maitra). Its Walsh values are
/// multiples of `2^(m+2)`, and those at masks with more than m ones must alone make up Parseval's
/// sum.
pub(crate) fn resilient_upper_bound(vars: usize, resiliency: usize) -> usize {
    let rows = 1u64 << vars;
    let masks = (0..rows).filter(|mask| mask.count_ones() as usize > resiliency).count() as u64;
    let mut peaks = (0..rows).step_by(4 << resiliency);
    let peak = peaks.find(|peak| peak * peak * masks >= rows * rows).unwrap_or(rows);
    ((rows - peak) / 2) as usize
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

/// A bound that no one has refereed yet. It is worth a warning, but never a refusal.
pub(crate) struct Preprint {
    pub most: usize,
    pub source: &'static str,
}

/// What the preprints of 2026 claim below the established bounds.
pub(crate) fn preprint(vars: usize, is_balanced: bool) -> Option<Preprint> {
    let (most, source) = match (vars, is_balanced) {
        (9, false) => (242, "Wang, Lou and Wang, arXiv:2610.17871"),
        (9, true) => (240, "Shittu, doi:10.5281/zenodo.24447815"),
        (8.., true) if vars.is_multiple_of(2) => {
            (upper_bound(vars) - 4, "Shittu, doi:10.5281/zenodo.24546078")
        }
        _ => return None,
    };
    Some(Preprint { most, source })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn our_records_of_any_weight_are_those_of_the_corpus() {
        for vars in [11, 13, 15] {
            let best = gpcons_best_of_any_weight(vars).unwrap();
            let kind = if vars == 11 { "" } else { "-balanced" };
            let folder = env!("CARGO_MANIFEST_DIR");
            let file = format!("{folder}/corpus/records/{vars}-{best}{kind}.txt");
            let text = std::fs::read_to_string(file).unwrap();
            let hex = text.lines().find(|line| !line.starts_with('#')).unwrap();
            let table = crate::TruthTable::from_hex(hex, crate::BitOrder::Sage).unwrap();
            assert_eq!((table.vars(), table.nonlinearity()), (vars, best));
        }
    }

    #[test]
    fn the_bounds_have_their_published_values_and_hold_the_records() {
        assert_eq!([4, 7, 8, 9].map(upper_bound), [6, 58, 120, 244]);
        assert_eq!([4, 6, 8, 16].map(balanced_upper_bound), [4, 26, 118, 32638]);
        assert_eq!([9, 11, 13, 15].map(hou_bound), [244, 1000, 4050, 16292]);
        assert_eq!([0, 1, 2, 3, 7].map(|m| resilient_upper_bound(8, m)), [118, 116, 112, 112, 0]);
        let published = [9, 11, 13, 15, 17, 23].map(|vars| best_known(vars).unwrap());
        assert_eq!(published, [242, 996, 4040, 16276, 65320, 4192576]);
        assert_eq!([13, 15, 19].map(best_known_resilient), [None, Some(16264), Some(261664)]);
        let claimed = [8, 9, 10, 12, 14, 16].map(|vars| preprint(vars, true).unwrap().most);
        assert_eq!(claimed, [116, 240, 492, 2012, 8124, 32636]);
        for vars in 1..=24 {
            assert!(gpcons_best(vars).unwrap() <= balanced_upper_bound(vars));
        }
    }
}
