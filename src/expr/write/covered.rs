//! A tree's small cover, for the notations that write one.

use itertools::Itertools;
use serde::Serialize;

use crate::boolean::TruthTable;
use crate::boolean::cover::{self, Cover, Cube, Problem};
use crate::error::{Context, Result};
use crate::expr::products::Products;
use crate::expr::terminal::places;
use crate::expr::{Function, Kind, Terminal, Tree};

/// What is to be said of a written cover. Its fields are those of `simplify --json`.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct CubeCount {
    /// The number of its cubes.
    pub cubes: usize,
    /// Whether it is proved that no cover has fewer.
    #[serde(rename = "cubes_minimal")]
    pub is_minimum: bool,
}

/// One tree as a covering problem.
pub(super) struct Covered {
    /// Those of the problem's variables; sorted.
    pub terminals: Vec<Terminal>,
    pub problem: Problem,
    /// The cover that the user gave, if any.
    pub given: Option<Vec<Cube>>,
    pub cover: Cover,
}

pub(super) fn spread(cubes: &[Cube], places: &[usize]) -> Vec<Cube> {
    cubes.iter().map(|cube| cube.spread(places)).collect()
}

impl Covered {
    pub(super) fn of(tree: &Tree) -> Result<Self> {
        let products = tree.products.clone().or_else(|| Products::of(&tree.expr));
        let given = products.iter().flat_map(|products| &products.terminals);
        let open = tree.dont_cares.iter().flat_map(|rows| &rows.terminals);
        let terminals = tree.expr.terminals().iter().chain(given).chain(open);
        let terminals = terminals.sorted().dedup().cloned().collect_vec();
        let vars = terminals.len();
        let table = tree.expr.truth_table().at(&tree.source)?;
        let table = table.spread(vars, &places(tree.expr.terminals(), &terminals));
        let mut open = TruthTable::constant(vars, false);
        if let Some(Function { terminals: own, table }) = &tree.dont_cares {
            open = table.spread(vars, &places(own, &terminals));
        }
        let given = products.map(|own| spread(&own.cubes, &places(&own.terminals, &terminals)));
        // A simplified tree differs from its input only on rows that do not matter or cannot occur.
        if let Some(cubes) = &given {
            open = &open | &(&cover::union(vars, cubes) ^ &table);
        }
        let problem = Problem::new(&table, &open);
        let mut cover = problem.minimised(given.as_deref());
        // Some rows of block terminals cannot occur, and a cover that used those might be smaller.
        cover.is_minimum &= terminals.iter().all(|terminal| terminal.kind() != Kind::Block);
        problem.check(&cover.cubes)?;
        Ok(Self { terminals, problem, given, cover })
    }

    pub(super) fn count(&self) -> CubeCount {
        CubeCount { cubes: self.cover.cubes.len(), is_minimum: self.cover.is_minimum }
    }
}
