//! Rule files: `name: left => right`, each rule checked by truth table.

use std::sync::LazyLock;

use egg::{ENodeOrVar, Pattern, PatternAst, Rewrite};
use itertools::Itertools;

use super::egraph::{Gate, Tables, add_nodes};
use crate::error::Result;
use crate::expr::{Expr, Function, Node, Terminal, read};
use crate::text::{Fault, Line, Text};

const MAX_RULE_NODES: usize = 100;
const MAX_RULE_NAMES: usize = 12;

const BUILT_IN: [(&str, &str); 5] = [
    ("rules/constants.rules", include_str!("../../rules/constants.rules")),
    ("rules/negation.rules", include_str!("../../rules/negation.rules")),
    ("rules/factoring.rules", include_str!("../../rules/factoring.rules")),
    ("rules/choice.rules", include_str!("../../rules/choice.rules")),
    ("rules/order.rules", include_str!("../../rules/order.rules")),
];

pub(super) type Rule = Rewrite<Gate, Tables>;

pub(super) fn built_in() -> Result<&'static [Rule]> {
    static RULES: LazyLock<Result<Vec<Rule>>> = LazyLock::new(|| {
        BUILT_IN
            .iter()
            .map(|(name, content)| load(&Text::new(*name, content)))
            .flatten_ok()
            .collect()
    });
    RULES.as_deref().map_err(|error| crate::Error::new(error.to_string()))
}

pub(super) fn load(text: &Text) -> Result<Vec<Rule>> {
    text.check()?;
    text.code_lines()
        .map(|line| rules_of(line, text).map_err(|fault| text.error(fault)))
        .flatten_ok()
        .collect()
}

fn rules_of(line: Line, text: &Text) -> std::result::Result<Vec<Rule>, Fault> {
    // egg writes `?a` for a pattern's variable; here the mark is optional.
    let code = line.code().replace('?', " ");
    let (name, start) = match code.split_once(':') {
        Some((name, _)) => (name.trim().to_owned(), name.len() + 1),
        None => (text.place(line.number), 0),
    };
    let Some((arrow, at)) = ["<=>", "=>"]
        .into_iter()
        .find_map(|arrow| Some((arrow, start + code[start..].find(arrow)?)))
    else {
        return Err(line.fault("a rule is `name: left => right`, or has `<=>` for both directions"));
    };
    let side = |from: usize, to: usize| {
        read::formula(&code[from..to], false).map_err(|fault| fault.shifted(line.start + from))
    };
    let (left, right) = (side(start, at)?, side(at + arrow.len(), code.len())?);
    let mut directions = vec![(&left, &right)];
    if arrow == "<=>" {
        directions.push((&right, &left));
    }
    let rules = directions.into_iter().map(|(from, to)| rule(&name, from, to));
    rules.try_collect().map_err(|message| line.fault(format!("rule `{name}` {message}")))
}

fn rule(name: &str, from: &Expr, to: &Expr) -> std::result::Result<Rule, String> {
    let names = from.terminals();
    if from.size().max(to.size()) > MAX_RULE_NODES || names.len() > MAX_RULE_NAMES {
        return Err(format!(
            "is past the limit of {MAX_RULE_NODES} nodes a side and {MAX_RULE_NAMES} names"
        ));
    }
    if names.iter().any(|name| matches!(name, Terminal::Half(..) | Terminal::Block(_))) {
        return Err("must use plain names, which stand for any subtree".to_owned());
    }
    if let Some(free) = to.terminals().iter().find(|name| !names.contains(name)) {
        return Err(format!("brings in `{free}`, which the side that it matches lacks"));
    }
    let table = |side: &Expr| {
        Function::of(side)
            .map(|function| function.over(names).table)
            .map_err(|error| error.to_string())
    };
    if let Some(row) = (&table(from)? ^ &table(to)?).ones().next() {
        let input = names
            .iter()
            .enumerate()
            .map(|(var, name)| format!("{name} = {}", row >> var & 1))
            .join(", ");
        return Err(format!(
            "is unsound: its sides differ{}{input}",
            if input.is_empty() { "" } else { " at " }
        ));
    }
    if matches!(from.nodes(), [Node::Leaf(_)]) {
        return Err("would match every subtree; write it with `=>` from the other side".to_owned());
    }
    Rewrite::new(name, pattern(from, names), pattern(to, names))
}

fn pattern(side: &Expr, names: &[Terminal]) -> Pattern<Gate> {
    let mut ast = PatternAst::default();
    add_nodes(side.nodes(), |gate| {
        ast.add(match gate.node {
            Node::Leaf(index) => {
                let place = names.partition_point(|name| *name < side.terminals()[index as usize]);
                ENodeOrVar::Var(egg::Var::from_u32(place as u32))
            }
            _ => ENodeOrVar::ENode(gate),
        })
    });
    Pattern::new(ast)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_file_is_built_in_and_sound() {
        let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/rules")).unwrap();
        let files =
            files.filter(|file| file.as_ref().unwrap().path().extension().unwrap() == "rules");
        assert_eq!(files.count(), BUILT_IN.len());
        assert!(built_in().unwrap().len() > 50);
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
        assert_eq!(error("long: (and ?a ?a) => ?a ?b"), "my:2:26: `b` follows a complete formula");
        assert!(error("a AND 0 <=> 0").contains("brings in `a`"));
        assert!(error("NOT(NOT(a)) <=> a").contains("would match every subtree"));
        assert!(error("a AND b").contains("a rule is"));
    }
}
