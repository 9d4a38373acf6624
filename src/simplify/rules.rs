//! Rule files. A line `name: left => right` says that any subtree of the left shape may be replaced
//! by the right one. Each rule is checked by truth table, so none can change a function.

use std::ops::Range;
use std::sync::LazyLock;

use egg::{
    Analysis, Applier, EGraph, ENodeOrVar, Pattern, PatternAst, SearchMatches, Searcher, Symbol,
};
use itertools::Itertools;

use super::draft::placed;
use super::language::{Gate, add_nodes};
use crate::boolean::TruthTable;
use crate::error::{Error, Result, bail};
use crate::expr::{Expr, Function, Node, Terminal, row_in_words};
use crate::input::{Fault, Line, Text, formula};

const MAX_RULE_NODES: usize = 100;
const MAX_RULE_NAMES: usize = 12;

/// The search in `merging` uses these alone, and stored runs depend on its results. So they stay as
/// they are, and new rules go into the files of [`FURTHER`].
const BASIC: [(&str, &str); 5] = [
    ("rules/constants.rules", include_str!("../../rules/constants.rules")),
    ("rules/negation.rules", include_str!("../../rules/negation.rules")),
    ("rules/factoring.rules", include_str!("../../rules/factoring.rules")),
    ("rules/choice.rules", include_str!("../../rules/choice.rules")),
    ("rules/order.rules", include_str!("../../rules/order.rules")),
];

const FURTHER: [(&str, &str); 1] =
    [("rules/branches.rules", include_str!("../../rules/branches.rules"))];

/// How egg's name for the right-to-left direction of a rule begins. No user's rule can have that,
/// since a colon ends a name.
pub(super) const REVERSED: &str = ":reversed ";

/// One direction of a rule. Unlike egg's own type it suits any e-graph.
#[derive(Clone)]
pub(super) struct Rule {
    pub name: Symbol,
    from: Side,
    to: Side,
}

/// One side of a rule, for egg and as a tree. Leaf `i` stands for any subtree, on both sides alike.
#[derive(Clone)]
struct Side {
    pattern: Pattern<Gate>,
    nodes: Vec<Node>,
}

impl Rule {
    /// The tree after this rule is applied to the subtree at `at`, if that has its shape.
    pub(super) fn applied_at(
        &self,
        tree: &[Node],
        sizes: &[usize],
        at: usize,
    ) -> Option<Vec<Node>> {
        let mut bound: [Option<&[Node]>; MAX_RULE_NAMES] = [None; _];
        let mut end = at;
        for node in &self.from.nodes {
            let taken = &tree[end..end + if node.leaf().is_some() { sizes[end] } else { 1 }];
            let wanted = match node.leaf() {
                Some(name) => *bound[name].get_or_insert(taken),
                None => std::slice::from_ref(node),
            };
            if taken != wanted {
                return None;
            }
            end += taken.len();
        }
        let mut rewritten = tree[..at].to_vec();
        for node in &self.to.nodes {
            rewritten
                .extend(node.leaf().map_or(Some(std::slice::from_ref(node)), |name| bound[name])?);
        }
        rewritten.extend(&tree[end..]);
        Some(rewritten)
    }

    pub(super) fn matches<A: Analysis<Gate>>(
        &self,
        egraph: &EGraph<Gate, A>,
        most: usize,
    ) -> Vec<SearchMatches<'_, Gate>> {
        self.from.pattern.search_with_limit(egraph, most)
    }

    pub(super) fn apply<A: Analysis<Gate>>(
        &self,
        egraph: &mut EGraph<Gate, A>,
        matches: &[SearchMatches<Gate>],
    ) {
        self.to.pattern.apply_matches(egraph, matches, self.name);
    }
}

fn load_all(files: &[(&str, &str)]) -> Result<Vec<Rule>> {
    files.iter().map(|(name, content)| load(&Text::new(*name, content))).flatten_ok().collect()
}

/// The rules of [`BASIC`], which are read on first use.
pub(super) fn basic() -> Result<&'static [Rule]> {
    static RULES: LazyLock<Result<Vec<Rule>>> = LazyLock::new(|| load_all(&BASIC));
    RULES.as_deref().map_err(Error::clone)
}

/// The other rules of `rules/`.
pub(super) fn further() -> Result<&'static [Rule]> {
    static RULES: LazyLock<Result<Vec<Rule>>> = LazyLock::new(|| load_all(&FURTHER));
    RULES.as_deref().map_err(Error::clone)
}

/// Reads a file of rules, only to see whether it can be read.
#[cfg(fuzzing)]
pub(crate) fn check(text: &Text) -> Result<()> {
    load(text).map(drop)
}

pub(super) fn load(text: &Text) -> Result<Vec<Rule>> {
    text.check()?;
    let mut rules = Vec::new();
    for line in text.code_lines() {
        let written = Written::read(line, text).map_err(|fault| text.error(fault))?;
        rules.extend(written.rules().map_err(|error| text.error(line.locate(error)))?);
    }
    Ok(rules)
}

/// One line of a rule file.
struct Written {
    name: String,
    left: Expr,
    right: Expr,
    both_ways: bool,
}

fn side(code: &str, range: Range<usize>, line: Line) -> std::result::Result<Expr, Fault> {
    let offset = line.start + range.start;
    formula::read(&code[range], false).map_err(|fault| fault.shifted(offset))
}

impl Written {
    fn read(line: Line, text: &Text) -> std::result::Result<Self, Fault> {
        // egg writes `?a` for a pattern's variable; here the mark is optional.
        let code = line.code().replace('?', " ");
        let colon = code.find(':');
        let start = colon.map_or(0, |colon| colon + 1);
        let both_ways = code[start..].contains("<=>");
        let arrow = if both_ways { "<=>" } else { "=>" };
        let Some(at) = code[start..].find(arrow).map(|at| start + at) else {
            let form = "a rule is `name: left => right`, or has `<=>` for both directions";
            return Err(line.fault(form));
        };
        Ok(Self {
            name: colon
                .map_or_else(|| text.place(line.number), |end| code[..end].trim().to_owned()),
            left: side(&code, start..at, line)?,
            right: side(&code, at + arrow.len()..code.len(), line)?,
            both_ways,
        })
    }

    /// One rule for each direction.
    fn rules(&self) -> Result<Vec<Rule>> {
        let mut rules = vec![rule(&self.name, &self.left, &self.right)?];
        if self.both_ways {
            let name = format!("{REVERSED}{}", self.name).into();
            rules.push(Rule { name, ..rule(&self.name, &self.right, &self.left)? });
        }
        Ok(rules)
    }
}

fn table_over(side: &Expr, names: &[Terminal]) -> Result<TruthTable> {
    Ok(Function::of(side)?.over(names).table)
}

/// Refuses a rule that is unsound, or that the e-graph cannot use.
fn rule(name: &str, from: &Expr, to: &Expr) -> Result<Rule> {
    let names = from.terminals();
    if from.size().max(to.size()) > MAX_RULE_NODES || names.len() > MAX_RULE_NAMES {
        bail!(
            Limit,
            "rule `{name}` is past the limit of {MAX_RULE_NODES} nodes a side and \
             {MAX_RULE_NAMES} names"
        );
    }
    if names.iter().any(|name| matches!(name, Terminal::Half(..) | Terminal::Block(_))) {
        bail!(Input, "rule `{name}` must use plain names, which stand for any subtree");
    }
    if let Some(free) = to.terminals().iter().find(|name| !names.contains(name)) {
        bail!(Input, "rule `{name}` brings in `{free}`, which the side that it matches lacks");
    }
    if let Some(row) = (&table_over(from, names)? ^ &table_over(to, names)?).ones().next() {
        let at = if names.is_empty() { "" } else { " at " };
        bail!(Input, "rule `{name}` is unsound: its sides differ{at}{}", row_in_words(names, row));
    }
    if matches!(from.nodes(), [Node::Leaf(_)]) {
        bail!(
            Input,
            "rule `{name}` would match every subtree; write it with `=>` from the other side"
        );
    }
    Ok(Rule { name: name.into(), from: Side::of(from, names), to: Side::of(to, names) })
}

impl Side {
    fn of(side: &Expr, names: &[Terminal]) -> Self {
        let nodes = placed(side.nodes(), side.terminals(), names);
        let mut ast = PatternAst::default();
        add_nodes(&nodes, |gate| {
            ast.add(match gate.node {
                Node::Leaf(name) => ENodeOrVar::Var(egg::Var::from_u32(name)),
                Node::Op(_) | Node::Const(_) | Node::Call(_) => ENodeOrVar::ENode(gate),
            })
        });
        Self { pattern: Pattern::new(ast), nodes }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_file_is_built_in_and_sound() {
        let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/rules")).unwrap();
        let files =
            files.filter(|file| file.as_ref().unwrap().path().extension().unwrap() == "rules");
        assert_eq!(files.count(), BASIC.len() + FURTHER.len());
        assert!(basic().unwrap().len() > 50 && !further().unwrap().is_empty());
    }

    #[test]
    fn a_bad_rule_is_refused_with_its_place() {
        let error = |rule: &str| {
            load(&Text::new("my", &format!("# mine\n{rule}"))).err().unwrap().to_string()
        };
        assert_eq!(
            error("wrong: a OR b => a XOR b"),
            "my:2:1: rule `wrong` is unsound: its sides differ at a = 1, b = 1"
        );
        assert_eq!(
            error("long: (and ?a ?a) => ?a junk"),
            "my:2:25: `junk` follows a complete formula"
        );
        assert!(error("a AND 0 <=> 0").contains("brings in `a`"));
        assert!(error("NOT(NOT(a)) <=> a").contains("would match every subtree"));
        assert!(error("a AND b").contains("a rule is"));
    }
}
