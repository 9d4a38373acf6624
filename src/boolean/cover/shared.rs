//! Covers of several functions that have cubes in common, as the outputs of a PLA do.

use itertools::Itertools;

use super::cube::Cube;
use super::matrix::{MAX_ENTRIES, Matrix};
use super::problem::Problem;

/// With more cubes than this, their intersections are too many to try.
const MAX_INTERSECTED: usize = 600;

/// The cubes to choose from: those of the known covers, and what two of them have in common.
fn candidates(known: Vec<Cube>) -> Vec<Cube> {
    let mut cubes = known.into_iter().sorted().dedup().collect_vec();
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

/// A cover for each problem, with few different cubes among them; `None` if the search would be too
/// large. All problems have the same variables, and the `known` cubes include a cover of each.
pub(crate) fn share(problems: &[Problem], known: Vec<Cube>) -> Option<Vec<Vec<Cube>>> {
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
