//! Improves a cover cube by cube, with the three steps of Espresso: *expand* each cube to a prime,
//! make the cover *irredundant*, and *reduce* each cube to the part that only it covers, so that
//! the next expansion can go another way.

use std::cmp::Reverse;

use super::cube::Cube;
use super::problem::Problem;

/// The rows that it may look at. A cover whose cubes are too large for that stays as it is.
const BUDGET: usize = 1 << 30;
/// It ends after so many passes that save no cube.
const PATIENCE: usize = 3;

struct Refiner<'a> {
    problem: &'a Problem,
    cubes: Vec<Cube>,
    /// For each row, how many cubes have it.
    holders: Vec<u32>,
}

impl Refiner<'_> {
    fn count(&mut self, cube: Cube, change: i32) {
        for row in cube.rows(self.problem.vars()) {
            self.holders[row] = self.holders[row].wrapping_add_signed(change);
        }
    }

    /// The cube's rows that must be covered, and that a single cube has.
    fn lone_rows(&self, cube: Cube) -> impl Iterator<Item = usize> {
        let rows = cube.rows(self.problem.vars());
        rows.filter(|&row| self.holders[row] == 1 && self.problem.lower.get(row))
    }

    /// Drops literals, each time the one that takes over most of what single other cubes cover.
    /// `turn` varies the choice among equals.
    fn expanded(&mut self, mut cube: Cube, turn: usize) -> Cube {
        loop {
            let free = cube.literals().map(|literal| literal.var);
            let free = free.filter(|&var| cube.mirrored(var).implies(&self.problem.upper));
            let best = free.max_by_key(|&var| {
                (self.lone_rows(cube.mirrored(var)).count(), (var + turn) % self.problem.vars())
            });
            let Some(var) = best else { return cube };
            self.count(cube.mirrored(var), 1);
            cube = cube.without(var);
        }
    }

    /// Whether the cover needs the cube; if not, it is taken out of the counts.
    fn keeps(&mut self, cube: Cube) -> bool {
        let is_needed = self.lone_rows(cube).next().is_some();
        if !is_needed {
            self.count(cube, -1);
        }
        is_needed
    }

    fn expand(&mut self, turn: usize) {
        for cube in std::mem::take(&mut self.cubes) {
            if self.keeps(cube) {
                let prime = self.expanded(cube, turn);
                self.cubes.push(prime);
            }
        }
    }

    fn make_irredundant(&mut self) {
        let mut cubes = std::mem::take(&mut self.cubes);
        cubes.sort_by_key(|cube| Reverse(cube.fixed.count_ones()));
        cubes.retain(|&cube| self.keeps(cube));
        self.cubes = cubes;
    }

    fn reduce(&mut self) {
        let vars = self.problem.vars();
        for cube in std::mem::take(&mut self.cubes).into_iter().rev() {
            let lone = self.lone_rows(cube).map(|row| Cube::of_row(row, vars)).reduce(Cube::join);
            self.count(cube, -1);
            lone.inspect(|&smaller| self.count(smaller, 1));
            self.cubes.extend(lone);
        }
    }
}

/// A cover with no more cubes than this one.
pub(super) fn refined(problem: &Problem, cubes: Vec<Cube>) -> Vec<Cube> {
    let vars = problem.vars();
    let work_of_a_pass = |cubes: &[Cube]| {
        cubes.iter().map(|cube| cube.size(vars) + vars).sum::<usize>() * (vars + 4)
    };
    let mut work = work_of_a_pass(&cubes);
    if work > BUDGET {
        return cubes;
    }
    let mut refiner = Refiner { problem, cubes: cubes.clone(), holders: vec![0; 1 << vars] };
    cubes.iter().for_each(|&cube| refiner.count(cube, 1));
    let mut best = cubes;
    let mut last_gain = 0;
    for turn in 0.. {
        refiner.expand(turn);
        refiner.make_irredundant();
        if refiner.cubes.len() < best.len() {
            last_gain = turn;
        }
        best.clone_from(&refiner.cubes);
        work += work_of_a_pass(&best);
        if turn >= last_gain + PATIENCE || work > BUDGET {
            break;
        }
        refiner.reduce();
    }
    best
}
