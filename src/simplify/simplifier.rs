//! The simplifier: which stages a tree goes through, and what is proved of the result.

use itertools::Itertools;
use serde::Serialize;

use super::draft::{Derivation, Draft};
use super::rules::{self, Rule};
use super::search::{self, TreeSearch};
use super::step::Step;
use super::target::Target;
use super::{prune, rewriting, synthesis, tidy};
use crate::error::{Result, bail, check_range};
use crate::expr::{Expr, Function, MAX_NODES, Terminal, seed_names};
use crate::input::Text;
use crate::message::setting;

pub(crate) const DEFAULT_EFFORT: usize = 10;
const MAX_EFFORT: usize = 10_000;
/// Every step shows the whole tree, so an explanation grows with the square of its size.
const MAX_EXPLAINED_NODES: usize = 2000;

const ENUMERATED: &str =
    "the smallest tree with this truth table, from the enumeration of all small trees";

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
    /// Whether pruning and the named rules alone reached this size.
    pub by_rules: bool,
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
    means: Means,
}

/// What may make a tree smaller, beside pruning.
#[derive(Clone, Copy, PartialEq)]
enum Means {
    All,
    RulesOnly,
    /// For trees that go into experiment files, which must not change as the rules do.
    TablesOnly,
}

/// A result, before it is checked.
struct Found {
    derivation: Derivation,
    by_rules: bool,
}

impl Default for Simplifier {
    fn default() -> Self {
        Self::new()
    }
}

impl Simplifier {
    /// The built-in rules, at effort 10.
    pub fn new() -> Self {
        Self { user_rules: Vec::new(), effort: DEFAULT_EFFORT, explain: false, means: Means::All }
    }

    /// Sets how long to search above four live terminals, from 0 to 10,000. Time grows in
    /// proportion. At 0 there is no e-graph either, unless rules are added.
    #[must_use]
    pub fn effort(self, effort: usize) -> Self {
        Self { effort, ..self }
    }

    /// Sets whether results come with their steps. The results themselves stay the same.
    #[must_use]
    pub fn explain(self, explain: bool) -> Self {
        Self { explain, ..self }
    }

    /// Sets whether pruning and the named rules work alone, without the enumeration and the search.
    #[must_use]
    pub fn rules_only(self, rules_only: bool) -> Self {
        Self { means: if rules_only { Means::RulesOnly } else { Means::All }, ..self }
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
        self.simplify_partial(tree, None)
    }

    /// The same, where any value will do on the rows on which `dont_cares` is 1.
    pub(crate) fn simplify_partial(
        &self,
        tree: &Expr,
        dont_cares: Option<&Function>,
    ) -> Result<Simplified> {
        crate::control::checkpoint();
        self.check_limits(tree)?;
        let target = Target::new(tree, dont_cares)?;
        let Found { derivation, by_rules } = self.shrink(&target)?;
        target.check(&derivation)?;
        let Derivation { expr, steps } = derivation;
        let function = if target.has_dont_cares() { Function::of(&expr)? } else { target.function };
        Ok(Simplified {
            size_before: tree.size(),
            size: expr.size(),
            minimal: expr.size() <= target.floor,
            by_rules,
            seeds_used: seed_names(&function.terminals),
            dead: dead_names(tree, &function, &expr),
            steps: self.explain.then_some(steps),
            expr,
        })
    }

    /// A small tree for a function that has none yet. It is the same in every release.
    pub(crate) fn formula(&self, function: &Function) -> Result<Expr> {
        let Some(nodes) = synthesis::synthesise(&function.table, &function.care(), MAX_NODES)
        else {
            bail!(Limit, "found no tree for this function within the limit of {MAX_NODES} nodes");
        };
        let first = Expr::new(&tidy::ordered(&nodes), &function.terminals);
        let by_tables = Self { means: Means::TablesOnly, ..self.clone() };
        Ok(by_tables.simplify(&first)?.expr.with_calls())
    }

    /// The user's rules, and then these; none if there is to be no e-graph.
    fn rules(&self, built_in: &[&'static [Rule]]) -> Vec<&Rule> {
        if self.effort == 0 && self.user_rules.is_empty() {
            return Vec::new();
        }
        self.user_rules.iter().chain(built_in.iter().copied().flatten()).collect()
    }

    fn rewritten(&self, mut draft: Draft, floor: usize) -> Result<Draft> {
        if draft.size() > floor && self.means != Means::TablesOnly {
            let rules = self.rules(&[rules::basic()?, rules::further()?]);
            if !rules.is_empty() {
                rewriting::rewrite(&mut draft, &rules, floor);
            }
        }
        Ok(draft)
    }

    /// Goes through the stages, until one has reached the target's floor.
    fn shrink(&self, target: &Target) -> Result<Found> {
        let floor = target.floor;
        let mut draft = target.draft(self.explain);
        if draft.size() > floor {
            prune::prune(&mut draft);
            prune::drop_dead_terminals(&mut draft);
        }
        let mut rewritten = self.rewritten(draft.clone(), floor)?;
        if rewritten.size() <= floor || self.means == Means::RulesOnly {
            return Ok(Found { derivation: target.finish(rewritten), by_rules: true });
        }
        let anew = target.smallest_completion().or_else(|| search::rebuilt(&draft));
        if let Some(minimum) = anew.as_ref().filter(|nodes| nodes.len() <= floor) {
            rewritten.step_to(&draft.expr(minimum), ENUMERATED);
            return Ok(Found { derivation: target.finish(rewritten), by_rules: false });
        }
        // The search starts from the pruned tree, so that further built-in rules change nothing in
        // it.
        let rules = self.rules(&[rules::basic()?]);
        let live = target.function.terminals.len();
        TreeSearch { rules: &rules, effort: self.effort, floor, live }.run(&mut draft, anew);

        let [rewritten, searched] = [rewritten, draft].map(|draft| target.finish(draft));
        let [own, other] =
            [&rewritten, &searched].map(|found| (found.expr.size(), found.expr.terminals().len()));
        let by_rules = own <= other && self.means != Means::TablesOnly;
        Ok(Found { derivation: if by_rules { rewritten } else { searched }, by_rules })
    }
}

/// The input's terminals that are not live; a seed of the inner encoding counts as one.
fn dead_names(tree: &Expr, function: &Function, result: &Expr) -> Vec<String> {
    let live = function.terminals.iter().chain(result.terminals());
    let live = live.map(Terminal::whole_label).collect_vec();
    let named = tree.terminals().iter().map(Terminal::whole_label).dedup();
    named.filter(|name| !live.contains(name)).collect()
}
