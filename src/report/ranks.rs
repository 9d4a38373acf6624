//! The Mann-Whitney U test: whether the values of one sample tend to lie above another's.

use itertools::Itertools;
use statrs::distribution::{ContinuousCDF, Normal};

/// With fewer values in either sample, the normal distribution can make a p-value too small.
const APPROXIMATED_FROM: usize = 20;
/// Counting all ways to split more values would hold a report up.
const MAX_COUNTED: usize = 300;

#[derive(Clone, Copy, Debug)]
pub(crate) struct RankTest {
    /// The share of all pairs in which the first sample's value is higher, with ties as halves.
    /// This is Vargha and Delaney's A.
    pub share_higher: f64,
    /// Two-sided.
    pub p_value: f64,
}

/// Twice each value's rank, where equal values share the mean of theirs. So all are whole numbers.
fn doubled_ranks(values: &[f64]) -> Vec<usize> {
    let sorted = values.iter().copied().sorted_by(f64::total_cmp).collect_vec();
    let rank = |&value: &f64| {
        sorted.partition_point(|&it| it < value) + sorted.partition_point(|&it| it <= value) + 1
    };
    values.iter().map(rank).collect()
}

/// The share of all ways to pick `count` of the ranks whose sum is at least `gap` from its mean.
fn exact_p_value(ranks: &[usize], count: usize, gap: usize) -> f64 {
    // By the number of ranks picked, and their sum.
    let mut ways = vec![vec![0.0; 2 * ranks.len() * count + 1]; count + 1];
    ways[0][0] = 1.0;
    for &rank in ranks {
        for picked in (1..=count).rev() {
            let (fewer, own) = ways.split_at_mut(picked);
            own[0][rank..].iter_mut().zip(&fewer[picked - 1]).for_each(|(own, more)| *own += more);
        }
    }
    let mean = count * (ranks.len() + 1);
    let far = ways[count].iter().enumerate().filter(|(sum, _)| sum.abs_diff(mean) >= gap);
    far.map(|(_, ways)| ways).sum::<f64>() / ways[count].iter().sum::<f64>()
}

/// The same by the normal distribution, corrected for ties and for continuity.
fn approximate_p_value(ranks: &[usize], count: usize, gap: usize) -> f64 {
    let [all, own] = [ranks.len(), count].map(|it| it as f64);
    let squares: f64 = ranks.iter().map(|&rank| (rank as f64 - (all + 1.0)).powi(2)).sum();
    let deviation = (own * (all - own) / (all * (all - 1.0)) * squares).sqrt();
    if gap <= 1 { 1.0 } else { 2.0 * Normal::standard().sf((gap - 1) as f64 / deviation) }
}

impl RankTest {
    /// `None` if a sample is empty.
    pub(crate) fn of(first: &[f64], second: &[f64]) -> Option<Self> {
        let smaller = Some(first.len().min(second.len())).filter(|&count| count > 0)?;
        let ranks = doubled_ranks(&[first, second].concat());
        let sum: usize = ranks[..first.len()].iter().sum();
        // The other sample's sum is just as far from its own mean.
        let gap = sum.abs_diff(first.len() * (ranks.len() + 1));
        let is_counted = smaller < APPROXIMATED_FROM && ranks.len() <= MAX_COUNTED;
        let p_value = if is_counted { exact_p_value } else { approximate_p_value };
        let doubled_wins = sum - first.len() * (first.len() + 1);
        Some(Self {
            share_higher: doubled_wins as f64 / (2 * first.len() * second.len()) as f64,
            p_value: p_value(&ranks, smaller, gap).min(1.0),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn repeated(counts: &[usize]) -> Vec<f64> {
        let values = (0..).zip(counts).flat_map(|(value, &count)| vec![f64::from(value); count]);
        values.collect()
    }

    #[test]
    fn large_samples_get_the_p_value_of_scipys_mannwhitneyu() {
        let test = RankTest::of(&repeated(&[3, 10, 12, 5]), &repeated(&[9, 12, 4, 0])).unwrap();
        assert!(
            (test.p_value - 0.000_761_341_715).abs() < 1e-9 && test.share_higher == 564.5 / 750.0
        );
        assert_eq!(RankTest::of(&[1.0; 30], &[1.0; 30]).unwrap().p_value, 1.0);
    }

    #[test]
    fn small_samples_get_the_share_of_all_splits_that_are_as_uneven() {
        let wins = |first: &[f64], all: &[f64]| -> f64 {
            let pairs = first.iter().cartesian_product(all);
            pairs.map(|(a, b)| f64::from(a.total_cmp(b) as i8)).sum::<f64>().abs()
        };
        let undefined = f64::NEG_INFINITY;
        let (first, second) = ([3.0, 3.0, 2.0, 5.0, 3.0], [1.0, 2.0, undefined, 3.0]);
        let all = [&first[..], &second].concat();
        let splits = all.iter().copied().combinations(5);
        let uneven = splits.filter(|picked| wins(picked, &all) >= wins(&first, &all)).count();
        assert_eq!(RankTest::of(&first, &second).unwrap().p_value, uneven as f64 / 126.0);
        // The normal distribution would call this significant.
        assert_eq!(RankTest::of(&[1.0; 3], &[0.0; 3]).unwrap().p_value, 0.1);
    }
}
