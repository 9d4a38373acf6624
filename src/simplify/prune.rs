//! Removes what cannot affect the output: dead and constant subtrees, and dead terminals.

use itertools::Itertools;

use super::Draft;
use super::context::{Context, MAX_WORDS, operand_care};
use crate::boolean::{TruthTable, word_count};
use crate::expr::{Expr, Node, Op, children, deeper, subtree_sizes};

const MAX_PASSES: usize = 8;

/// One walk over the tree. A replacement changes what its siblings must do, so each subtree is
/// judged against the tree as it stands by then.
struct Pass<'a> {
    draft: &'a mut Draft,
    nodes: Vec<Node>,
    context: Context,
    variables: Vec<TruthTable>,
    output: Vec<Node>,
}

impl Pass<'_> {
    /// The branch on which two functions agree, in words.
    fn branch(&self, old: &TruthTable, new: &TruthTable, care: &TruthTable) -> String {
        let implied = |(var, value): &(usize, bool)| {
            (care & &self.variables[*var].negated_if(*value)).is_zero()
        };
        let mut literals = (0..self.variables.len())
            .cartesian_product([false, true])
            .filter(implied)
            .collect_vec();
        let holds = |literals: &[(usize, bool)]| {
            let rows = literals.iter().fold(self.draft.care.clone(), |rows, &(var, value)| {
                &rows & &self.variables[var].negated_if(!value)
            });
            old.agrees(new, &rows)
        };
        if !holds(&literals) {
            return " wherever it affects the output".to_owned();
        }
        for at in (0..literals.len()).rev() {
            let fewer = [&literals[..at], &literals[at + 1..]].concat();
            if holds(&fewer) {
                literals = fewer;
            }
        }
        let condition = literals
            .iter()
            .map(|&(var, value)| format!("{} = {}", self.draft.terminals()[var], u8::from(value)))
            .join(" and ");
        if condition.is_empty() { condition } else { format!(" on the branch where {condition}") }
    }

    /// Replaces the output from `start` on, which stands for the input's subtree at `at`.
    fn replace(&mut self, start: usize, at: usize, new: &[Node], care: &TruthTable) {
        let old = self.output.split_off(start);
        self.output.extend(new);
        if self.draft.explains() {
            let (before, after) = (self.draft.expr(&old), self.draft.expr(new));
            let table = |nodes| Node::table(nodes, care.vars());
            let reason = match care.is_zero() {
                true => format!("`{before}` is dead: no input lets it affect the output"),
                false => format!(
                    "`{before}` is {}`{after}`{}",
                    if matches!(new, [Node::Const(_)]) { "constant " } else { "" },
                    self.branch(&table(&old), &table(new), care)
                ),
            };
            let whole = [&self.output, &self.nodes[at + self.context.sizes[at]..]].concat();
            self.draft.step(whole, || reason);
        }
    }

    /// Appends the pruned subtree, and returns its table.
    fn visit(&mut self, at: usize, care: &TruthTable) -> TruthTable {
        let (start, node) = (self.output.len(), self.nodes[at]);
        let constant = |value| TruthTable::constant(care.vars(), value);
        if !matches!(node, Node::Const(_))
            && let Some(value) = [false, true]
                .into_iter()
                .find(|&value| self.context.values[at].agrees(&constant(value), care))
        {
            self.output.extend(&self.nodes[at..at + self.context.sizes[at]]);
            self.replace(start, at, &[Node::Const(value)], care);
            return constant(value);
        }
        self.output.push(node);
        let Node::Op(op) = node else { return self.context.values[at].clone() };
        let positions = children(&self.context.sizes, at).collect_vec();
        let mut starts = Vec::new();
        for (index, &child) in positions.iter().enumerate() {
            let operands = positions.iter().map(|&child| &self.context.values[child]).collect_vec();
            let care = operand_care(op, &operands, index, care);
            starts.push(self.output.len());
            self.context.values[child] = deeper(|| self.visit(child, &care));
        }
        starts.push(self.output.len());
        let operands = positions.iter().map(|&child| &self.context.values[child]).collect_vec();
        let value = op.apply_to(&operands);
        let parts = starts.windows(2).map(|ends| &self.output[ends[0]..ends[1]]).collect_vec();
        match self.shorter(&value, care, &operands, &parts, self.output.len() - start) {
            Some((new, value)) => {
                self.replace(start, at, &new, care);
                value
            }
            None => value,
        }
    }

    /// The smallest stand-in below `size` that is a variable, an operand, the negation of one, or
    /// two operands of an IF under a binary operator.
    fn shorter(
        &self,
        value: &TruthTable,
        care: &TruthTable,
        operands: &[&TruthTable],
        parts: &[&[Node]],
        size: usize,
    ) -> Option<(Vec<Node>, TruthTable)> {
        let leaves = (0..self.variables.len()).map(|var| [Node::Leaf(var as u32)]).collect_vec();
        let singles = parts
            .iter()
            .copied()
            .zip(operands.iter().copied())
            .chain(leaves.iter().map(|leaf| &leaf[..]).zip(&self.variables));
        let mut best: Option<(Vec<Node>, TruthTable)> = None;
        let mut consider = |op: Option<Op>, parts: &[&[Node]], operands: &[&TruthTable]| {
            let length = op.iter().len() + parts.iter().map(|part| part.len()).sum::<usize>();
            let [a, b] = [0, operands.len() - 1].map(|index| operands[index].words());
            let word = |i: usize| op.map_or(a[i], |op| op.apply(a[i], b[i], 0));
            if length < best.as_ref().map_or(size, |(nodes, _)| nodes.len())
                && value
                    .words()
                    .iter()
                    .zip(care.words())
                    .enumerate()
                    .all(|(i, (value, care))| (word(i) ^ value) & care == 0)
            {
                let nodes = op.map(Node::Op).into_iter().chain(parts.concat()).collect();
                best = Some((nodes, TruthTable::from_word_fn(care.vars(), word)));
            }
        };
        for (part, table) in singles {
            consider(None, &[part], &[table]);
            consider(Some(Op::Not), &[part], &[table]);
        }
        if parts.len() == 3 {
            for ((first, second), op) in [(0, 1), (0, 2), (2, 0)].into_iter().cartesian_product([
                Op::And,
                Op::Or,
                Op::And2,
                Op::Xor,
                Op::Xnor,
            ]) {
                consider(
                    Some(op),
                    &[parts[first], parts[second]],
                    &[operands[first], operands[second]],
                );
            }
        }
        best
    }
}

fn passes(draft: &mut Draft) {
    for _ in 0..MAX_PASSES {
        let (nodes, vars, care) = (draft.nodes().to_vec(), draft.vars(), draft.care.clone());
        let size = nodes.len();
        let variables = (0..vars).map(|var| TruthTable::variable(vars, var)).collect();
        let mut pass = Pass {
            context: Context::new(&nodes, vars),
            draft,
            nodes,
            variables,
            output: Vec::new(),
        };
        pass.visit(0, &care);
        let output = pass.output;
        draft.step(output, String::new);
        draft.compact();
        if draft.size() == size {
            break;
        }
    }
}

/// For a tree whose tables do not fit in memory: prunes each largest subtree of few terminals.
fn in_parts(draft: &mut Draft) {
    let nodes = draft.nodes();
    let sizes = subtree_sizes(nodes);
    let mut supports = vec![0u32; nodes.len()];
    for (at, node) in nodes.iter().enumerate().rev() {
        let own = if let Node::Leaf(var) = node { 1 << var } else { 0 };
        supports[at] = children(&sizes, at).fold(own, |support, child| support | supports[child]);
    }
    let (mut output, mut at) = (Vec::new(), 0);
    while at < nodes.len() {
        if sizes[at] == 1
            || nodes.len() * word_count(supports[at].count_ones() as usize) > MAX_WORDS
        {
            output.push(nodes[at]);
            at += 1;
            continue;
        }
        let mut part = Draft::new(&draft.expr(&nodes[at..at + sizes[at]]), false);
        passes(&mut part);
        let place = |index: usize| {
            draft.terminals().partition_point(|terminal| *terminal < part.terminals()[index])
        };
        output.extend(part.nodes().iter().map(|node| node.renumbered(place)));
        at += sizes[at];
    }
    draft.offer(output, "small subtrees are pruned one by one");
    draft.compact();
}

pub(super) fn fits_in_memory(draft: &Draft) -> bool {
    draft.size() * word_count(draft.vars()) <= MAX_WORDS
}

pub(super) fn prune(draft: &mut Draft) {
    if !fits_in_memory(draft) {
        in_parts(draft);
    }
    if fits_in_memory(draft) {
        passes(draft);
    }
}

/// Sets to 0 the terminals that cancel out, as in `(f2 XOR v0) XOR f2`, and prunes again.
pub(super) fn drop_dead_terminals(draft: &mut Draft) {
    let table = draft.table();
    let dead = (0..draft.vars()).filter(|&var| !table.depends_on(var)).collect_vec();
    if dead.is_empty() {
        return;
    }
    let names = dead.iter().map(|&var| &draft.terminals()[var]).join(", ");
    let zeroed = |&node: &Node| match node {
        Node::Leaf(var) if dead.contains(&(var as usize)) => Node::Const(false),
        other => other,
    };
    let nodes = draft.nodes().iter().map(zeroed).collect();
    draft.step(nodes, || format!("the function does not depend on {names}, so 0 can stand there"));
    draft.compact();
    prune(draft);
}

/// The positions of the nodes that the output does not need, for drawing them in grey: subtrees
/// that no input lets through or that are constant where one does, and dead terminals.
pub(crate) fn dead_nodes(tree: &Expr) -> Vec<bool> {
    let lowered = tree.without_calls();
    let (nodes, vars) = (lowered.nodes(), tree.terminals().len());
    let mut dead = vec![false; nodes.len()];
    if nodes.len() * word_count(vars) <= MAX_WORDS {
        let (context, care) =
            (Context::new(nodes, vars), crate::expr::block::possible_rows(tree.terminals()));
        for at in 0..nodes.len() {
            let (care, value) = (context.care_at(nodes, at, &care), &context.values[at]);
            let unused =
                matches!(nodes[at], Node::Leaf(var) if !context.values[0].depends_on(var as usize));
            if unused || (value & &care).is_zero() || (&!value & &care).is_zero() {
                dead[at..at + context.sizes[at]].fill(true);
            }
        }
    }
    // The halves that stand for calls have no place in the tree itself.
    let is_half = |node: &Node| matches!(*node, Node::Leaf(var) if tree.terminals()[var as usize].kind() == crate::expr::Kind::Half);
    nodes.iter().zip(dead).filter(|(node, _)| !is_half(node)).map(|(_, dead)| dead).collect()
}
