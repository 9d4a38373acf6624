//! Covers against a plain search through all sets of primes, and against known least sizes.

use itertools::Itertools;

use super::primes::{irredundant, primes};
use super::refine::refined;
use super::*;
use crate::boolean::TruthTable;
use crate::random::Rng;

fn whole(table: TruthTable) -> Problem {
    Problem { lower: table.clone(), upper: table }
}

/// A quarter of its rows are don't cares.
fn random(vars: usize, rng: &mut Rng) -> Problem {
    let [table, first, second] = [(); 3].map(|()| TruthTable::random(vars, rng));
    Problem::new(&table, &(&first & &second))
}

#[track_caller]
fn assert_covers(problem: &Problem, cubes: &[Cube]) {
    for row in 0..problem.lower.rows() {
        let is_one = cubes.iter().any(|cube| row as u32 & cube.fixed == cube.values);
        assert!(if is_one { problem.upper.get(row) } else { !problem.lower.get(row) }, "row {row}");
    }
}

/// Whether `count` of the primes can cover the rows in `open`.
fn can_cover(open: &TruthTable, primes: &[TruthTable], count: usize) -> bool {
    let Some(row) = open.ones().next() else { return true };
    let mut options = primes.iter().filter(|prime| prime.get(row));
    count > 0 && options.any(|prime| can_cover(&(open & &!prime), primes, count - 1))
}

#[test]
fn small_covers_are_the_least_that_a_plain_search_finds() {
    let mut rng = Rng::for_test(9);
    let all_of_three = (0..256).map(|word| whole(TruthTable::from_words(3, &[word])));
    let mut proved = 0;
    for problem in all_of_three.chain((0..600).map(|round| random(round % 6, &mut rng))) {
        let Cover { cubes, is_minimum } = problem.minimised(None);
        assert_covers(&problem, &cubes);
        let primes = primes(&problem.upper).into_iter();
        let primes = primes.map(|prime| union(problem.vars(), &[prime])).collect_vec();
        assert!(cubes.is_empty() || !can_cover(&problem.lower, &primes, cubes.len() - 1));
        proved += usize::from(is_minimum);
    }
    assert!(proved > 850);
}

#[test]
fn the_bound_never_passes_the_true_minimum() {
    let mut rng = Rng::for_test(10);
    for _ in 0..200 {
        let columns = (0..14).map(|_| (0..16).filter(|_| rng.below(4) == 0).collect_vec());
        let matrix = matrix::Matrix::new(columns.collect());
        let tables = matrix.rows_in.iter();
        let tables = tables.map(|rows| TruthTable::from_fn(4, |row| rows.contains(&(row as u32))));
        let tables = tables.collect_vec();
        let all = TruthTable::from_fn(4, |row| row < matrix.columns_with.len());
        let least = (0..).find(|&count| can_cover(&all, &tables, count)).unwrap();
        assert!(bound::least_columns(&matrix, least + 2) <= least);
        assert_eq!(matrix.solve().columns.len(), least);
    }
}

#[test]
fn nine_inputs_of_which_three_to_six_are_set_take_84_cubes() {
    let problem = whole(TruthTable::from_fn(9, |row| (3..=6).contains(&row.count_ones())));
    let Cover { cubes, is_minimum } = problem.minimised(None);
    assert_covers(&problem, &cubes);
    assert_eq!((cubes.len(), is_minimum), (84, true));
}

#[test]
fn refining_keeps_a_cover_and_improves_on_a_first_one() {
    let mut rng = Rng::for_test(11);
    for vars in 0..=10 {
        let problem = random(vars, &mut rng);
        let first = irredundant(&problem.lower, &problem.upper);
        assert_covers(&problem, &first);
        let better = refined(&problem, first.clone());
        assert_covers(&problem, &better);
        assert!(better.len() + usize::from(vars >= 8) <= first.len());
    }
}

#[test]
fn a_wide_cover_is_no_larger_than_the_one_given() {
    let mut rng = Rng::for_test(12);
    let given = (0..40).map(|_| {
        let fixed = (rng.word() & 0xffff) as u32;
        Cube { fixed, values: rng.word() as u32 & fixed }
    });
    let given = given.collect_vec();
    let problem = whole(union(17, &given));
    let cover = problem.minimised(Some(&given));
    assert!(problem.check(&cover.cubes).is_ok() && cover.cubes.len() <= 40 && !cover.is_minimum);
}

#[test]
fn outputs_share_cubes_where_that_saves_rows() {
    let mut rng = Rng::for_test(13);
    let problems = (0..4).map(|_| random(5, &mut rng)).collect_vec();
    let separate = problems.iter().map(|problem| problem.minimised(None).cubes).collect_vec();
    let shared = share(&problems, separate.concat()).unwrap();
    problems.iter().zip(&shared).for_each(|(problem, cubes)| assert_covers(problem, cubes));
    let [shared, separate] =
        [shared, separate].map(|all| all.concat().into_iter().unique().count());
    assert!(shared < separate);
}
