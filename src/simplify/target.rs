//! What a tree's simplest form must compute, and what is known of its size.

use itertools::Itertools;

use super::draft::{Derivation, Draft};
use super::library::FIVE_COMPLETE_TO;
use super::lookup::{self, Demand, Known};
use super::step::Step;
use super::tidy;
use crate::boolean::TruthTable;
use crate::error::{Result, bail};
use crate::expr::{Expr, Function, Kind, Node, Terminal};

const MAX_TERMINALS: usize = 20;

/// A function with the user's don't cares.
struct Partial {
    /// Those of the tree and of the don't cares together.
    terminals: Vec<Terminal>,
    table: TruthTable,
    care: TruthTable,
}

/// Every variable needs a leaf, and an operator joins at most three subtrees.
fn least_size_for(vars: usize) -> usize {
    (vars + vars / 2).max(1)
}

impl Partial {
    /// The rows that must be 1, and those that must be 0.
    fn sides(&self) -> [TruthTable; 2] {
        [&self.table & &self.care, &!&self.table & &self.care]
    }

    /// The variables that make any difference to what is asked.
    fn relevant(&self) -> Vec<usize> {
        self.sides().iter().flat_map(TruthTable::support).sorted().dedup().collect()
    }

    /// A smallest tree, if the enumeration is complete for so many variables.
    fn smallest_tree(&self) -> Option<Vec<Node>> {
        let vars = Some(self.relevant()).filter(|vars| vars.len() <= 4)?;
        let [table, care] = [&self.table, &self.care].map(|rows| rows.select(&vars));
        let mut nodes = Vec::new();
        lookup::smallest_known(Demand::of(&(&table & &care), &care))?
            .push_tree(vars.len(), &mut nodes);
        Some(nodes.iter().map(|node| node.renumbered(|var| vars[var])).collect())
    }

    fn least_size(&self) -> usize {
        let [on, off] = self.sides();
        let needed = (0..on.vars()).filter(|&var| !(&on.flipped(var) & &off).is_zero());
        self.smallest_tree().map_or_else(|| least_size_for(needed.count()), |tree| tree.len())
    }
}

pub(super) struct Target<'a> {
    pub tree: &'a Expr,
    /// What the tree computes, over its live terminals.
    pub function: Function,
    partial: Option<Partial>,
    /// No tree that meets the target is smaller.
    pub floor: usize,
}

fn has_kind(terminals: &[Terminal], kind: Kind) -> bool {
    terminals.iter().any(|terminal| terminal.kind() == kind)
}

fn least_size(tree: &Expr, Function { table, .. }: &Function) -> usize {
    // Sizes are proved only where terminals are independent leaves.
    if has_kind(tree.terminals(), Kind::Half) || has_kind(tree.terminals(), Kind::Block) {
        return 1;
    }
    let vars = table.vars();
    if vars > 5 {
        return least_size_for(vars);
    }
    let known = lookup::smallest_known(Demand::of(table, &TruthTable::constant(vars, true)));
    known.map_or(FIVE_COMPLETE_TO + 1, |Known { size, .. }| size.into())
}

impl<'a> Target<'a> {
    /// `dont_cares` is 1 where any value will do; its terminals are independent leaves.
    pub(super) fn new(tree: &'a Expr, dont_cares: Option<&Function>) -> Result<Self> {
        let others = dont_cares.iter().flat_map(|rows| &rows.terminals);
        let terminals = tree.terminals().iter().chain(others).sorted().dedup();
        let terminals = terminals.cloned().collect_vec();
        if terminals.len() > MAX_TERMINALS {
            bail!(
                Limit,
                "the tree has {} terminals, past the limit of {MAX_TERMINALS} for simplification",
                terminals.len()
            );
        }
        let function = Function::of(tree)?;
        let partial = dont_cares.map(|rows| Partial {
            table: function.over(&terminals).table,
            care: !&rows.over(&terminals).table,
            terminals,
        });
        let floor =
            partial.as_ref().map_or_else(|| least_size(tree, &function), Partial::least_size);
        Ok(Self { tree, function, partial, floor })
    }

    pub(super) fn has_dont_cares(&self) -> bool {
        self.partial.is_some()
    }

    /// For a function with don't cares: a smallest tree over its draft's terminals, if one is
    /// known.
    pub(super) fn smallest_completion(&self) -> Option<Vec<Node>> {
        self.partial.as_ref()?.smallest_tree()
    }

    pub(super) fn draft(&self, explain: bool) -> Draft {
        let draft = Draft::new(&self.tree.without_calls(), explain);
        match &self.partial {
            Some(partial) => draft.within(&partial.terminals, partial.care.clone()),
            None => draft,
        }
    }

    /// Putting the calls back also moves NOTs into operators. That can leave a step with nothing to
    /// do, or make one more necessary to reach the `result`.
    fn steps_with_calls(&self, steps: Vec<Step>, result: &Expr) -> Vec<Step> {
        let folded = steps.into_iter().map(|step| {
            let tree = tidy::with_calls(&step.expr);
            step.with_tree(tree)
        });
        let last = Step::new("each NOT moves into its operator".into(), result.clone());
        let mut kept = Vec::<Step>::new();
        for step in folded.chain([last]) {
            if step.expr != *kept.last().map_or(self.tree, |before| &before.expr) {
                kept.push(step);
            }
        }
        kept
    }

    /// The stages work on a seed's halves. This puts the calls back; if that leaves more than the
    /// input had, the input less its dead terminals is the result.
    pub(super) fn finish(&self, draft: Draft) -> Derivation {
        let found = draft.finish();
        if !has_kind(self.tree.terminals(), Kind::Half) {
            return found;
        }
        let expr = tidy::with_calls(&found.expr);
        let fallback = tidy::zeroed_outside(self.tree, &self.function.terminals);
        if expr.size() <= fallback.size() {
            let steps = self.steps_with_calls(found.steps, &expr);
            return Derivation { expr, steps };
        }
        let step = Step::new("0 stands for each dead terminal".into(), fallback.clone());
        Derivation {
            steps: Vec::from_iter((fallback != *self.tree).then_some(step)),
            expr: fallback,
        }
    }

    fn is_met_by(&self, own: &Function) -> bool {
        let all = self.tree.terminals();
        match &self.partial {
            Some(Partial { terminals, table, care }) => {
                own.over(terminals).table.agrees(table, care)
            }
            None => *own == self.function || own.over(all) == self.function.over(all),
        }
    }

    /// Confirms the result and every step on the rows that matter, apart from how they were found.
    pub(super) fn check(&self, found: &Derivation) -> Result<()> {
        for result in found.steps.iter().map(|step| &step.expr).chain([&found.expr]) {
            if !self.is_met_by(&Function::of(result)?) {
                bail!(Internal, "`{result}` is not equal to the input");
            }
        }
        Ok(())
    }
}
