//! Covers of several functions that have cubes in common, as the outputs of a PLA do.

use itertools::Itertools;

use super::cube::Cube;
use super::matrix::{MAX_ENTRIES, Matrix};
use super::problem::Problem;

/// With more cubes than this, their intersections are too many to try.
const MAX_INTERSECTED: usize = 600;

fn distinct(covers: &[Vec<Cube>]) -> Vec<Cube> {
    covers.iter().flatten().copied().sorted().dedup().collect()
}

/// The cubes to choose from: those of the known covers, and what two of them have in common.
fn candidates(known: [&[Vec<Cube>]; 2]) -> Vec<Cube> {
    let mut cubes = distinct(&known.concat());
    if cubes.len() <= MAX_INTERSECTED {
        let pairs = cubes.iter().array_combinations();
        cubes.extend(pairs.filter_map(|[first, second]| first.meet(*second)).collect_vec());
    }
    cubes.into_iter().sorted_by_key(|&cube| (cube.fixed.count_ones(), cube)).dedup().collect()
}

/// The rows of all outputs, one output after another, that the cube may cover and that need it.
fn rows_served(cube: Cube, problems: &[Problem]) -> Vec<u32> {
    let served = problems.iter().enumerate().filter(|(_, own)| cube.implies(&own.upper));
    let rows = served.flat_map(|(output, own)| {
        let rows = cube.rows(own.vars()).filter(|&row| own.lower.get(row));
        rows.map(move |row| (output << own.vars() | row) as u32)
    });
    rows.collect()
}

/// Those of the cubes that one output may use and has a use for.
fn cover_from(cubes: &[Cube], problem: &Problem) -> Vec<Cube> {
    let columns = cubes.iter().map(|&cube| rows_served(cube, std::slice::from_ref(problem)));
    Matrix::new(columns.collect()).solve().columns.into_iter().map(|at| cubes[at]).collect()
}

/// `None` if the covering problem is too large.
fn searched(problems: &[Problem], known: [&[Vec<Cube>]; 2]) -> Option<Vec<Vec<Cube>>> {
    let vars = problems.first()?.vars();
    let cubes = candidates(known);
    let sizes = cubes.iter().map(|cube| cube.size(vars)).sum::<usize>();
    if sizes.max(1 << vars) * problems.len() > 4 * MAX_ENTRIES {
        return None;
    }
    let columns = cubes.iter().map(|&cube| rows_served(cube, problems)).collect_vec();
    if columns.iter().map(Vec::len).sum::<usize>() > MAX_ENTRIES {
        return None;
    }
    let chosen = Matrix::new(columns).solve().columns.into_iter().map(|at| cubes[at]).collect_vec();
    Some(problems.iter().map(|problem| cover_from(&chosen, problem)).collect())
}

/// A cover for each problem, with few different cubes among them: no more than the `separate`
/// covers have, or the `given` ones. All problems have the same variables; without them it only
/// takes the better of those two.
pub(crate) fn share(
    problems: Option<&[Problem]>,
    separate: Vec<Vec<Cube>>,
    given: Vec<Vec<Cube>>,
) -> Vec<Vec<Cube>> {
    let searched = problems.and_then(|problems| searched(problems, [&separate, &given]));
    let all = [Some(separate), searched, Some(given)].into_iter().flatten();
    all.min_by_key(|covers| distinct(covers).len()).unwrap_or_default()
}
