//! What a tree computes, apart from how it is written.

use itertools::Itertools;

use super::possible::possible_rows;
use super::terminal::{Terminal, places};
use super::tree::Expr;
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
        Self { table: table & &possible_rows(&terminals), terminals }
    }

    /// The tree's function, over its live terminals only.
    pub(crate) fn of(tree: &Expr) -> Result<Self> {
        let table = tree.truth_table()?;
        Ok(Self::new(tree.terminals().to_vec(), &table).live())
    }

    /// The function of a table whose variable `i` is `names[i]`, over its live terminals only.
    pub(crate) fn of_table(table: &TruthTable, names: &[Terminal]) -> Self {
        let order = table.support().into_iter().sorted_by_key(|&var| &names[var]).collect_vec();
        Self::new(order.iter().map(|&var| names[var].clone()).collect(), &table.select(&order))
    }

    /// The rows that can occur: all of them, unless there are block terminals.
    pub(crate) fn care(&self) -> TruthTable {
        possible_rows(&self.terminals)
    }

    /// Whether some terminal's links with the others are not worked out. Equal tables then still
    /// mean equal functions, but different tables may differ only on rows that cannot occur.
    pub(crate) fn has_unknown_rows(&self) -> bool {
        self.terminals
            .iter()
            .any(|terminal| matches!(terminal, Terminal::Block(bit) if !bit.is_plain()))
    }

    /// The same function without the terminals that it does not need.
    pub(crate) fn live(&self) -> Self {
        let Reduced { kept, table, .. } = fewest_inputs(&self.table, &self.care());
        Self { terminals: kept.iter().map(|&var| self.terminals[var].clone()).collect(), table }
    }

    /// The same function over `terminals`, which are sorted and include its own.
    pub(crate) fn over(&self, terminals: &[Terminal]) -> Self {
        let places = places(&self.terminals, terminals);
        Self::new(terminals.to_vec(), &self.table.spread(terminals.len(), &places))
    }
}

/// A function with don't cares.
#[derive(Clone)]
struct Partial {
    /// The rows where it must be 1.
    on: TruthTable,
    /// The rows where it must be 0.
    off: TruthTable,
}

/// Some variables that a partial function can do without, and what it is then.
struct Dropped {
    vars: Vec<usize>,
    rest: Partial,
}

impl Partial {
    /// The function made independent of `var`, unless it needs that variable.
    fn without(&self, var: usize) -> Option<Self> {
        let rest = Self { on: self.on.exists(var), off: self.off.exists(var) };
        (&rest.on & &rest.off).is_zero().then_some(rest)
    }

    /// The most `candidates` that can go together.
    fn drop_most(&self, candidates: &[usize]) -> Dropped {
        let mut best = Dropped { vars: Vec::new(), rest: self.clone() };
        for (at, &var) in candidates.iter().enumerate() {
            if candidates.len() - at <= best.vars.len() {
                break;
            }
            let Some(rest) = self.without(var) else { continue };
            let mut dropped = rest.drop_most(&candidates[at + 1..]);
            dropped.vars.push(var);
            if dropped.vars.len() > best.vars.len() {
                best = dropped;
            }
            if candidates.len() > SEARCHED_INPUTS {
                break;
            }
        }
        best
    }
}

/// A function with don't cares, over just some of its variables.
pub(crate) struct Reduced {
    /// Those variables, ascending.
    pub kept: Vec<usize>,
    pub table: TruthTable,
    pub care: TruthTable,
}

/// `table` over a smallest set of variables that determines it wherever `care` is 1.
pub(crate) fn fewest_inputs(table: &TruthTable, care: &TruthTable) -> Reduced {
    let whole = Partial { on: table & care, off: &!table & care };
    let candidates =
        (0..table.vars()).rev().filter(|&var| whole.without(var).is_some()).collect_vec();
    let Dropped { vars: dropped, rest } = whole.drop_most(&candidates);
    let kept = (0..table.vars()).filter(|var| !dropped.contains(var)).collect_vec();
    Reduced { table: rest.on.select(&kept), care: (&rest.on | &rest.off).select(&kept), kept }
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
