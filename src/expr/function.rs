//! What a tree computes, apart from how it is written.

use itertools::Itertools;

use super::{Expr, Terminal, block};
use crate::boolean::TruthTable;
use crate::error::Result;

/// Above this many candidates, dropping them in one order replaces the search over all subsets.
const SEARCHED_INPUTS: usize = 12;

/// A Boolean function of named terminals.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Function {
    /// Sorted; terminal `i` is variable `i` of the table.
    pub terminals: Vec<Terminal>,
    /// Zero on the rows that cannot occur.
    pub table: TruthTable,
}

impl Function {
    pub(crate) fn new(terminals: Vec<Terminal>, table: &TruthTable) -> Self {
        Self { table: table & &block::possible_rows(&terminals), terminals }
    }

    /// The tree's function, over its live terminals only.
    pub(crate) fn of(tree: &Expr) -> Result<Self> {
        let table = tree.truth_table()?;
        Ok(Self::new(tree.terminals().to_vec(), &table).live())
    }

    /// The rows that can occur: all of them, unless there are block terminals.
    pub(crate) fn care(&self) -> TruthTable {
        block::possible_rows(&self.terminals)
    }

    /// Whether some terminal's links with the others are not worked out. Equal tables then still mean
    /// equal functions, but different tables may differ only on rows that cannot occur.
    pub(crate) fn has_unknown_rows(&self) -> bool {
        self.terminals
            .iter()
            .any(|terminal| matches!(terminal, Terminal::Block(bit) if !bit.is_plain()))
    }

    /// The same function without the terminals that it does not need.
    pub(crate) fn live(&self) -> Self {
        let (kept, table, _) = fewest_inputs(&self.table, &self.care());
        Self { terminals: kept.iter().map(|&var| self.terminals[var].clone()).collect(), table }
    }

    /// The same function over `terminals`, which are sorted and include its own.
    pub(crate) fn over(&self, terminals: &[Terminal]) -> Self {
        let places =
            terminals.iter().positions(|terminal| self.terminals.contains(terminal)).collect_vec();
        Self::new(terminals.to_vec(), &self.table.spread(terminals.len(), &places))
    }
}

/// The rows where a partial function must be 1, and those where it must be 0.
#[derive(Clone)]
struct Demands(TruthTable, TruthTable);

impl Demands {
    fn without(&self, var: usize) -> Option<Self> {
        let (on, off) = (self.0.exists(var), self.1.exists(var));
        (&on & &off).is_zero().then_some(Self(on, off))
    }

    /// The most `candidates` that can go together, and what is then left.
    fn drop_most(&self, candidates: &[usize]) -> (Vec<usize>, Self) {
        let mut best = (Vec::new(), self.clone());
        for (at, &var) in candidates.iter().enumerate() {
            if candidates.len() - at <= best.0.len() {
                break;
            }
            let Some(rest) = self.without(var) else { continue };
            let (mut dropped, rest) = rest.drop_most(&candidates[at + 1..]);
            dropped.push(var);
            if dropped.len() > best.0.len() {
                best = (dropped, rest);
            }
            if candidates.len() > SEARCHED_INPUTS {
                break;
            }
        }
        best
    }
}

/// A smallest set of variables that determines `table` wherever `care` is 1, with the table and
/// the care set over just those.
pub(crate) fn fewest_inputs(
    table: &TruthTable,
    care: &TruthTable,
) -> (Vec<usize>, TruthTable, TruthTable) {
    let demands = Demands(table & care, &!table & care);
    let candidates =
        (0..table.vars()).rev().filter(|&var| demands.without(var).is_some()).collect_vec();
    let (dropped, Demands(on, off)) = demands.drop_most(&candidates);
    let kept = (0..table.vars()).filter(|var| !dropped.contains(var)).collect_vec();
    let (table, care) = (on.select(&kept), (&on | &off).select(&kept));
    (kept, table, care)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::{PAPER_TREES, parse};

    fn live(tree: &Expr) -> String {
        Function::of(tree).unwrap().terminals.iter().join(" ")
    }

    #[test]
    fn the_papers_trees_have_two_live_seeds() {
        let mut expected = ["f0 f1 v0 v1"; 8];
        expected[6..].copy_from_slice(&["f1 f3 v0 v1", "f0 f1 v0"]);
        assert_eq!(PAPER_TREES.iter().map(live).collect_vec(), expected);
    }

    #[test]
    fn rows_that_cannot_occur_keep_no_terminal_alive() {
        assert_eq!(live(&parse("f(x) XOR ([y=0] AND x.y)")), "f0(x)");
        assert_eq!(live(&parse("[x=y] AND (f(x) XOR f(y))")), "");
        assert_eq!(live(&parse("[x=y] AND (f0(x) XOR f1(y))")), "f0(x) f1(y) [x=y]");
    }
}
