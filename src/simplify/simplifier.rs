//! The simplifier: which stages a tree goes through, and what is proved of the result.

use itertools::Itertools;
use serde::Serialize;

use super::anneal::{self, Annealer};
use super::draft::{Derivation, Draft, Step};
use super::lookup::{self, Demand, Lookup};
use super::rules::{self, Rule};
use super::{egraph, library, prune, synthesis, tidy, windows};
use crate::boolean::TruthTable;
use crate::error::{Result, bail, check_range};
use crate::expr::{Expr, Function, Kind, MAX_NODES, Node, Terminal, seed_names};
use crate::input::Text;
use crate::message::setting;

const MAX_TERMINALS: usize = 20;
pub(crate) const DEFAULT_EFFORT: usize = 10;
/// The moves of the local search, for each unit of effort.
const PACE_PER_EFFORT: usize = 320;
const MAX_EFFORT: usize = 10_000;
/// Every step shows the whole tree, so an explanation grows with the square of its size.
const MAX_EXPLAINED_NODES: usize = 2000;

/// Rules and windows take turns this often, each time with half the effort.
const ROUNDS: usize = 4;
const REBUILT: &str = "rebuilt from the truth table, by decomposition and cofactoring";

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

/// A proved lower bound on the size of any tree that equals `tree`, whose function is given.
fn least_size(tree: &Expr, Function { table, .. }: &Function) -> usize {
    // Sizes are proved only where terminals are independent leaves.
    if tree.terminals().iter().any(|terminal| matches!(terminal.kind(), Kind::Half | Kind::Block)) {
        return 1;
    }
    let vars = table.vars();
    if vars > 5 {
        // Every variable needs a leaf, and an operator joins at most three subtrees.
        return vars + vars / 2;
    }
    let known = lookup::smallest_known(Demand::of(table, &TruthTable::constant(vars, true)));
    known.map_or(library::FIVE_COMPLETE_TO + 1, |known| known.size.into())
}

/// A tree built from the draft's truth table, unless it would be larger than the draft.
fn rebuilt(draft: &Draft) -> Option<Vec<Node>> {
    let nodes = synthesis::synthesise(&draft.table(), &draft.care, draft.size())?;
    Some(tidy::ordered(&nodes))
}

/// The stages work on a seed's halves. This puts the calls back; if that leaves more than the input
/// had, the input less its dead terminals is the result.
fn with_calls(tree: &Expr, function: &Function, found: Derivation) -> Derivation {
    let expr = tidy::with_calls(&found.expr);
    let fallback = tidy::zeroed_outside(tree, &function.terminals);
    if expr.size() <= fallback.size() {
        let steps = found.steps.into_iter();
        let steps = steps.map(|step| Step { expr: tidy::with_calls(&step.expr), ..step });
        return Derivation { expr, steps: steps.collect() };
    }
    let reason = "0 stands for each dead terminal".to_owned();
    let step = (fallback != *tree).then(|| Step { reason, expr: fallback.clone() });
    Derivation { expr: fallback, steps: Vec::from_iter(step) }
}

/// Confirms the result and every step on the truth table, apart from how they were found.
fn check_equal(tree: &Expr, function: &Function, found: &Derivation) -> Result<()> {
    for result in found.steps.iter().map(|step| &step.expr).chain([&found.expr]) {
        let own = Function::of(result)?;
        if own != *function && own.over(tree.terminals()) != function.over(tree.terminals()) {
            bail!(
                Internal,
                "internal error: `{result}` is not equal to the input; please report this tree"
            );
        }
    }
    Ok(())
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

    fn check_limits(&self, tree: &Expr) -> Result<()> {
        check_range(setting("effort"), self.effort, 0..=MAX_EFFORT)?;
        if tree.terminals().len() > MAX_TERMINALS {
            bail!(
                Limit,
                "the tree has {} terminals, past the limit of {MAX_TERMINALS} for simplification",
                tree.terminals().len()
            );
        }
        if self.explain && tree.size() > MAX_EXPLAINED_NODES {
            let nodes = format!("the tree has {} nodes, ", tree.size());
            let limit = format!("past the limit of {MAX_EXPLAINED_NODES} for ");
            bail!(Limit, [nodes, limit, setting("explain")]);
        }
        Ok(())
    }

    /// The smallest tree that it finds for the same function.
    ///
    /// # Errors
    /// If the tree has more than 20 terminals, or an explanation is asked for above 2,000 nodes.
    pub fn simplify(&self, tree: &Expr) -> Result<Simplified> {
        self.check_limits(tree)?;
        let function = Function::of(tree)?;
        let floor = least_size(tree, &function);
        let mut draft = Draft::new(&tree.without_calls(), self.explain);
        self.shrink(&mut draft, &function, floor)?;
        let mut found = draft.finish();
        if tree.terminals().iter().any(|terminal| terminal.kind() == Kind::Half) {
            found = with_calls(tree, &function, found);
        }
        check_equal(tree, &function, &found)?;
        let Derivation { expr, steps } = found;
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
            bail!(Limit, "found no tree for this function within the limit of {MAX_NODES} nodes");
        };
        let first = Expr::new(&tidy::ordered(&nodes), &function.terminals);
        Ok(self.simplify(&first)?.expr.with_calls())
    }

    /// The user's rules, and then the built-in ones.
    fn rules(&self) -> Result<Vec<&Rule>> {
        Ok(self.user_rules.iter().chain(rules::built_in()?).collect())
    }

    /// Goes through the stages, until the draft has reached the size `floor`.
    fn shrink(&self, draft: &mut Draft, function: &Function, floor: usize) -> Result<()> {
        if draft.size() <= floor {
            return Ok(());
        }
        prune::prune(draft);
        prune::drop_dead_terminals(draft);
        if draft.size() <= floor {
            return Ok(());
        }
        if let Some(nodes) = rebuilt(draft) {
            if nodes.len() <= floor {
                return self.take_minimum(draft, nodes);
            }
            // The user's own tree is the better start, unless it is far larger or has more
            // terminals.
            if 3 * nodes.len() < 2 * draft.size()
                || draft.size() > anneal::MAX_TREE
                || draft.vars() > function.terminals.len()
            {
                draft.offer(nodes, REBUILT);
                draft.compact();
            }
        }
        self.rewrite_and_search(draft, floor)?;
        if let Some(nodes) = rebuilt(draft) {
            draft.offer(nodes, REBUILT);
        }
        Ok(())
    }

    /// The result is settled, so the e-graph has only its reasons to add.
    fn take_minimum(&self, draft: &mut Draft, minimum: Vec<Node>) -> Result<()> {
        if draft.explains() {
            egraph::saturate(draft, &self.rules()?, Some(&minimum));
        }
        let reason =
            "the smallest tree with this truth table, from the enumeration of all small trees";
        draft.step(minimum, || reason.to_owned());
        Ok(())
    }

    fn rewrite_and_search(&self, draft: &mut Draft, floor: usize) -> Result<()> {
        let mut lookup = Lookup::default();
        for round in 0..ROUNDS {
            let before = draft.size();
            if self.effort > 0 || !self.user_rules.is_empty() {
                egraph::saturate(draft, &self.rules()?, None);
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
        Ok(())
    }

    /// The local search on the whole of a tree of up to six terminals.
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
    let live = function.terminals.iter().chain(result.terminals());
    let live = live.map(Terminal::whole_label).collect_vec();
    let named = tree.terminals().iter().map(Terminal::whole_label).dedup();
    named.filter(|name| !live.contains(name)).collect()
}
