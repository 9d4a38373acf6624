//! A lower bound on the columns that a covering needs, by Lagrangian relaxation.
//!
//! Give each row any price of at least 0, and call a column's *excess* what its rows' prices come
//! to above 1. Every covering then has at least as many columns as all prices less all excesses.
//! The prices are whole numbers of a small unit, so the bound is exact.

use super::matrix::Matrix;

/// The price 1.
const ONE: i64 = 1 << 24;
const MAX_ROUNDS: usize = 600;
/// The entries that all rounds together may look at.
const BUDGET: usize = 1 << 27;
/// After so many rounds without a better bound, the steps are halved.
const PATIENCE: usize = 15;

/// What some prices show.
struct Pricing {
    bound: i64,
    /// For each row: 1 less the number of its columns that have an excess.
    slopes: Vec<i64>,
}

fn pricing(matrix: &Matrix, prices: &[i64]) -> Pricing {
    let mut pricing = Pricing { bound: prices.iter().sum(), slopes: vec![1; prices.len()] };
    for rows in &matrix.rows_in {
        let excess = rows.iter().map(|&row| prices[row as usize]).sum::<i64>() - ONE;
        if excess > 0 {
            pricing.bound -= excess;
            rows.iter().for_each(|&row| pricing.slopes[row as usize] -= 1);
        }
    }
    pricing
}

/// Prices at which no column has an excess.
fn first_prices(matrix: &Matrix) -> Vec<i64> {
    let longest = matrix.columns_with.iter().map(|columns| {
        columns.iter().map(|&column| matrix.rows_in[column as usize].len()).max().unwrap_or(1)
    });
    longest.map(|rows| ONE / rows as i64).collect()
}

/// The number of some rows of which no two share a column.
fn rows_apart(matrix: &Matrix) -> usize {
    let mut rows: Vec<_> = matrix.columns_with.iter().collect();
    rows.sort_by_key(|columns| columns.len());
    let mut is_taken = vec![false; matrix.rows_in.len()];
    let mut count = 0;
    for columns in rows {
        if columns.iter().all(|&column| !is_taken[column as usize]) {
            columns.iter().for_each(|&column| is_taken[column as usize] = true);
            count += 1;
        }
    }
    count
}

/// `known` is the size of some covering.
pub(super) fn least_columns(matrix: &Matrix, known: usize) -> usize {
    let goal = known as i64 * ONE;
    let mut prices = first_prices(matrix);
    let mut best = 0;
    let mut stride = 1.0;
    let mut idle = 0;
    for _ in 0..MAX_ROUNDS.min(BUDGET / matrix.entries().max(1)) {
        let Pricing { bound, mut slopes } = pricing(matrix, &prices);
        idle = if bound > best { 0 } else { idle + 1 };
        best = best.max(bound);
        if idle > 0 && idle % PATIENCE == 0 {
            stride /= 2.0;
        }
        for (slope, _) in slopes.iter_mut().zip(&prices).filter(|&(_, &price)| price == 0) {
            *slope = (*slope).max(0);
        }
        let steepness: f64 = slopes.iter().map(|&slope| (slope * slope) as f64).sum();
        if best > goal - ONE || steepness == 0.0 {
            break;
        }
        let step = stride * (goal - bound) as f64 / steepness;
        for (price, slope) in prices.iter_mut().zip(slopes) {
            *price = (*price + (step * slope as f64) as i64).clamp(0, ONE);
        }
    }
    (((best + ONE - 1) / ONE) as usize).max(rows_apart(matrix))
}
