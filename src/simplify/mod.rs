//! Makes trees small: pruning, an e-graph, exact minima and a local search.

mod anneal;
mod context;
mod draft;
mod egraph;
mod library;
mod lookup;
mod prune;
mod rules;
mod synthesis;
mod tidy;
mod windows;

use itertools::Itertools;
use serde::Serialize;

use crate::boolean::TruthTable;
use crate::error::{Result, bail, check_range};
use crate::expr::{Expr, Function, Kind, MAX_NODES, Node, Terminal, seed_names};
use crate::text::Text;
use anneal::Annealer;
use draft::Draft;
use lookup::{Demand, Lookup};
pub(crate) use prune::dead_nodes;
use rules::Rule;

pub(crate) const MAX_TERMINALS: usize = 20;
pub(crate) const DEFAULT_EFFORT: usize = 10;
const PACE_PER_EFFORT: usize = 320;
const MAX_EFFORT: usize = 10_000;
/// Every step shows the whole tree, so an explanation grows with the square of its size.
const MAX_EXPLAINED_NODES: usize = 2000;

/// A tree's smallest form, as far as gpcons can find it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Simplified {
    /// The size of the input.
    pub size_before: usize,
    /// The result: checked equal to the input, and never larger.
    pub expr: Expr,
    /// The size of the result.
    pub size: usize,
    /// True only if it is proved that no equal tree is smaller.
    pub minimal: bool,
    /// The seeds on which the function depends.
    pub seeds_used: Vec<String>,
    /// The input's terminals on which it does not depend.
    pub dead: Vec<String>,
    /// The way from the input to the result, if an explanation was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steps: Option<Vec<Step>>,
}

/// One step of an explanation, checked by truth table.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// Why the step keeps the function.
    pub reason: String,
    /// The whole tree after the step.
    pub expr: Expr,
}

/// Simplifies trees. The result depends on the tree and these settings alone.
///
/// ```
/// let tree = "IF(v0, f0 OR (f0 AND f2), NOT(f1 XNOR v1))".parse()?;
/// let result = gpcons::Simplifier::new().simplify(&tree)?;
/// assert_eq!(result.expr.to_string(), "IF(v0, f0, (f1 XOR v1))");
/// assert!(result.minimal && result.dead == ["f2"]);
/// # Ok::<(), gpcons::Error>(())
/// ```
#[derive(Clone)]
pub struct Simplifier {
    user_rules: Vec<Rule>,
    effort: usize,
    explain: bool,
}

impl Default for Simplifier {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(fuzzing)]
pub(crate) fn check_rules(text: &Text) -> Result<()> {
    rules::load(text).map(drop)
}

/// The table of a constant or a terminal.
fn leaf_table(leaf: Node, vars: usize) -> TruthTable {
    match leaf {
        Node::Leaf(var) => TruthTable::variable(vars, var as usize),
        other => TruthTable::constant(vars, other == Node::Const(true)),
    }
}

/// A proved lower bound on the size of any tree for a function with no dead variable.
fn least_size(table: &TruthTable) -> usize {
    let vars = table.vars();
    if vars > 5 {
        // Every variable needs a leaf, and an operator joins at most three subtrees.
        return vars + vars / 2;
    }
    let known = lookup::smallest_known(Demand::of(table, &TruthTable::constant(vars, true)));
    known.map_or(library::FIVE_COMPLETE_TO + 1, |known| known.size.into())
}

impl Simplifier {
    /// The built-in rules, at effort 10.
    pub fn new() -> Self {
        Self { user_rules: Vec::new(), effort: DEFAULT_EFFORT, explain: false }
    }

    /// Sets how long to search above four live terminals, from 0 to 10,000. Time grows in
    /// proportion.
    #[must_use]
    pub fn effort(self, effort: usize) -> Self {
        Self { effort, ..self }
    }

    /// Sets whether results come with their steps. The results themselves stay the same.
    #[must_use]
    pub fn explain(self, explain: bool) -> Self {
        Self { explain, ..self }
    }

    /// Adds the rules of a rule file.
    ///
    /// # Errors
    /// If the file cannot be read, or a rule is malformed or unsound.
    pub fn rule_file(mut self, path: impl AsRef<std::path::Path>) -> Result<Self> {
        self.user_rules.extend(rules::load(&Text::read(path.as_ref())?)?);
        Ok(self)
    }

    /// # Errors
    /// If the tree has more than 20 terminals, or an explanation is asked for above 2,000 nodes.
    pub fn simplify(&self, tree: &Expr) -> Result<Simplified> {
        check_range("--effort", self.effort, 0..=MAX_EFFORT)?;
        if tree.terminals().len() > MAX_TERMINALS {
            bail!(
                "the tree has {} terminals, past the limit of {MAX_TERMINALS} for simplification",
                tree.terminals().len()
            );
        }
        if self.explain && tree.size() > MAX_EXPLAINED_NODES {
            bail!(
                "the tree has {} nodes, past the limit of {MAX_EXPLAINED_NODES} for --explain",
                tree.size()
            );
        }
        let function = Function::of(tree)?;
        // Sizes are proved only where terminals are independent leaves.
        let plain = tree
            .terminals()
            .iter()
            .all(|terminal| !matches!(terminal.kind(), Kind::Half | Kind::Block));
        let floor = if plain { least_size(&function.table) } else { 1 };

        let mut draft = Draft::new(&tree.without_calls(), self.explain);
        self.shrink(&mut draft, &function, floor)?;
        let (mut expr, mut steps) = draft.finish();
        if tree.terminals().iter().any(|terminal| terminal.kind() == Kind::Half) {
            expr = tidy::with_calls(&expr);
            steps.iter_mut().for_each(|step| step.expr = tidy::with_calls(&step.expr));
            let fallback = tidy::zeroed_outside(tree, &function.terminals);
            if expr.size() > fallback.size() {
                let step = Step {
                    reason: "0 stands for each dead terminal".to_owned(),
                    expr: fallback.clone(),
                };
                (steps, expr) =
                    (Vec::from_iter((self.explain && fallback != *tree).then_some(step)), fallback);
            }
        }
        for result in steps.iter().map(|step| &step.expr).chain([&expr]) {
            let own = Function::of(result)?;
            let all = tree.terminals();
            if own != function && own.over(all) != function.over(all) {
                bail!(
                    "internal error: `{result}` is not equal to the input; please report this tree"
                );
            }
        }
        Ok(Simplified {
            size_before: tree.size(),
            size: expr.size(),
            minimal: expr.size() <= floor,
            seeds_used: seed_names(&function.terminals),
            dead: dead_names(tree, &function, &expr),
            steps: self.explain.then_some(steps),
            expr,
        })
    }

    /// A small tree for a function that has none yet.
    pub(crate) fn formula(&self, function: &Function) -> Result<Expr> {
        let Some(nodes) = synthesis::synthesise(&function.table, &function.care(), MAX_NODES)
        else {
            bail!("found no tree for this function within the limit of {MAX_NODES} nodes");
        };
        Ok(self.simplify(&Expr::new(&tidy::ordered(&nodes), &function.terminals))?.expr)
    }

    fn shrink(&self, draft: &mut Draft, function: &Function, floor: usize) -> Result<()> {
        if draft.size() <= floor {
            return Ok(());
        }
        prune::prune(draft);
        prune::drop_dead_terminals(draft);
        if draft.size() <= floor {
            return Ok(());
        }
        let rules = || Ok(self.user_rules.iter().chain(rules::built_in()?).collect_vec());
        let rebuilt = |draft: &Draft| {
            synthesis::synthesise(&draft.table(), &draft.care, draft.size())
                .map(|nodes| tidy::ordered(&nodes))
        };
        if let Some(nodes) = rebuilt(draft) {
            if nodes.len() <= floor {
                // The result is settled, so the e-graph has only its reasons to add.
                if draft.explains() {
                    egraph::saturate(draft, &rules()?, Some(&nodes));
                }
                draft.step(nodes, || "the smallest tree with this truth table, from the enumeration of all small trees".to_owned());
                return Ok(());
            }
            if 3 * nodes.len() < 2 * draft.size()
                || draft.size() > anneal::MAX_TREE
                || draft.vars() > function.terminals.len()
            {
                draft
                    .offer(nodes, "rebuilt from the truth table, by decomposition and cofactoring");
                draft.compact();
            }
        }
        let mut lookup = Lookup::default();
        for round in 0..4 {
            let before = draft.size();
            if self.effort > 0 || !self.user_rules.is_empty() {
                egraph::saturate(draft, &rules()?, None);
            }
            if draft.vars() <= 6 && draft.size() <= anneal::MAX_TREE {
                self.search(draft, floor, &mut lookup);
                break;
            }
            if prune::fits_in_memory(draft) {
                windows::improve(draft, self.effort >> round, &mut lookup);
            }
            if draft.size() == before {
                break;
            }
            prune::prune(draft);
        }
        if let Some(nodes) = rebuilt(draft) {
            draft.offer(nodes, "rebuilt from the truth table, by decomposition and cofactoring");
        }
        Ok(())
    }

    fn search(&self, draft: &mut Draft, floor: usize, lookup: &mut Lookup) {
        let goal = Demand::of(&draft.table(), &draft.care);
        let pace = if draft.vars() == 0 { 0 } else { self.effort * PACE_PER_EFFORT };
        let best =
            Annealer::new(goal, vec![1; draft.vars()]).search(draft.nodes(), pace, floor, lookup);
        draft.offer(
            tidy::ordered(&best),
            "an equal tree, found by replacing subtrees under their don't cares",
        );
    }
}

/// The input's terminals that are not live; a seed of the inner encoding counts as one.
fn dead_names(tree: &Expr, function: &Function, result: &Expr) -> Vec<String> {
    let name = |terminal: &Terminal| match terminal {
        Terminal::Half(..) => seed_names([terminal]).concat(),
        _ => terminal.label(),
    };
    let live = function.terminals.iter().chain(result.terminals()).map(name).collect_vec();
    tree.terminals().iter().map(name).dedup().filter(|name| !live.contains(name)).collect()
}

#[cfg(test)]
mod tests;
