//! Removes what cannot affect the output: dead and constant subtrees, and dead terminals.

use itertools::{Itertools, iproduct};

use super::context::{Context, MAX_WORDS, operand_care};
use super::draft::{Draft, placed};
use super::step::Reason;
use crate::boolean::cover::Literal;
use crate::boolean::{TruthTable, word_count};
use crate::expr::{Node, Op, children, deeper, machine, subtree_sizes};

const MAX_PASSES: usize = 8;
/// A subtree that ends this small is pruned in one step, as one would by hand.
const ONE_STEP_TO: usize = 4;

/// A subtree with its truth table.
#[derive(Clone, Copy)]
struct Piece<'a> {
    nodes: &'a [Node],
    table: &'a TruthTable,
}

/// A subtree that could take another's place.
struct StandIn {
    nodes: Vec<Node>,
    table: TruthTable,
}

/// How things stood when the pass came to a subtree.
#[derive(Clone, Copy)]
struct Visit {
    /// The subtree's place in the pass's input.
    at: usize,
    /// Its place in the output.
    start: usize,
    /// The number of steps before it.
    steps: usize,
}

/// The search for the smallest stand-in for one subtree.
struct Contest<'a> {
    old: Piece<'a>,
    care: &'a TruthTable,
    best: Option<StandIn>,
}

impl Contest<'_> {
    /// Considers one or two pieces under an operator, or one piece by itself.
    fn enter(&mut self, op: Option<Op>, pieces: &[Piece]) {
        let size = op.iter().len() + pieces.iter().map(|piece| piece.nodes.len()).sum::<usize>();
        if size >= self.best.as_ref().map_or(self.old.nodes.len(), |best| best.nodes.len()) {
            return;
        }
        let [first, last] = [0, pieces.len() - 1].map(|index| pieces[index].table.words());
        let words = first.iter().zip(last).map(|(&a, &b)| op.map_or(a, |op| op.apply(a, b, 0)));
        let mut rows = itertools::izip!(words.clone(), self.old.table.words(), self.care.words());
        if rows.all(|(new, old, care)| (new ^ old) & care == 0) {
            let operands = pieces.iter().flat_map(|piece| piece.nodes).copied();
            self.best = Some(StandIn {
                nodes: op.map(Node::Op).into_iter().chain(operands).collect(),
                table: TruthTable::from_words(self.care.vars(), &words.collect_vec()),
            });
        }
    }
}

/// One walk over the tree. A replacement changes what its siblings must do, so each subtree is
/// judged against the tree as it stands by then.
struct Pass<'a> {
    draft: &'a mut Draft,
    /// The tree as it was before this pass.
    nodes: Vec<Node>,
    context: Context,
    /// The table of each terminal.
    variables: Vec<TruthTable>,
    /// The pruned tree so far.
    output: Vec<Node>,
}

impl Pass<'_> {
    fn rows_of(&self, literal: Literal) -> TruthTable {
        self.variables[literal.var].negated_if(!literal.value)
    }

    /// Whether the two functions agree wherever all the literals hold.
    fn agree_where(&self, [old, new]: [&TruthTable; 2], literals: &[Literal]) -> bool {
        let care = self.draft.care.clone();
        old.agrees(new, &literals.iter().fold(care, |rows, &each| &rows & &self.rows_of(each)))
    }

    /// Ends a reason with the branch on which two functions agree.
    fn with_branch(&self, reason: Reason, tables: [&TruthTable; 2], care: &TruthTable) -> Reason {
        let mut literals = iproduct!(0..self.variables.len(), [false, true])
            .map(|(var, value)| Literal { var, value })
            .filter(|&literal| (care & &!&self.rows_of(literal)).is_zero())
            .collect_vec();
        if !self.agree_where(tables, &literals) {
            return reason.text(" wherever it affects the output");
        }
        for at in (0..literals.len()).rev() {
            let fewer = [&literals[..at], &literals[at + 1..]].concat();
            if self.agree_where(tables, &fewer) {
                literals = fewer;
            }
        }
        literals.iter().enumerate().fold(reason, |reason, (at, literal)| {
            let link = if at == 0 { " on the branch where " } else { " and " };
            reason.text(link).value(&self.draft.terminals()[literal.var], literal.value)
        })
    }

    /// Why `new` may stand for `old`.
    fn reason(&self, old: &[Node], new: &[Node], care: &TruthTable) -> Reason {
        let before = Reason::default().formula(self.draft.expr(old));
        if care.is_zero() {
            return before.text(" is dead: no input lets it affect the output");
        }
        let verb = if matches!(new, [Node::Const(_)]) { " is constant " } else { " is " };
        let tables = [old, new].map(|nodes| machine::table_of(nodes, care.vars()));
        self.with_branch(before.text(verb).formula(self.draft.expr(new)), tables.each_ref(), care)
    }

    /// Replaces what the output has for the visited subtree.
    fn replace(&mut self, Visit { at, start, steps }: Visit, new: &[Node], care: &TruthTable) {
        let mut old = self.output.split_off(start);
        self.output.extend(new);
        if self.draft.explains() {
            if new.len() <= ONE_STEP_TO {
                self.draft.forget_steps_from(steps);
                old = self.nodes[self.context.span(at)].to_vec();
            }
            let reason = self.reason(&old, new, care);
            let whole = [&self.output, &self.nodes[self.context.span(at).end..]].concat();
            self.draft.step(whole, || reason);
        }
    }

    /// The value of the subtree at `at`, if it is constant on `care` without being a constant.
    fn hidden_constant(&self, at: usize, care: &TruthTable) -> Option<bool> {
        if matches!(self.nodes[at], Node::Const(_)) {
            return None;
        }
        [false, true].into_iter().find(|&value| {
            self.context.values[at].agrees(&TruthTable::constant(care.vars(), value), care)
        })
    }

    /// Appends the pruned subtree, and returns its table.
    fn visit(&mut self, at: usize, care: &TruthTable) -> TruthTable {
        let start = self.output.len();
        let visit = Visit { at, start, steps: self.draft.step_count() };
        if let Some(value) = self.hidden_constant(at, care) {
            self.output.extend(&self.nodes[self.context.span(at)]);
            self.replace(visit, &[Node::Const(value)], care);
            return TruthTable::constant(care.vars(), value);
        }
        self.output.push(self.nodes[at]);
        let Node::Op(op) = self.nodes[at] else { return self.context.values[at].clone() };
        // Where each pruned operand begins in the output, and where the last ends.
        let mut bounds = vec![self.output.len()];
        for (index, child) in
            children(&self.context.sizes, at).collect_vec().into_iter().enumerate()
        {
            let care = operand_care(op, &self.context.operands(at), index, care);
            self.context.values[child] = deeper(|| self.visit(child, &care));
            bounds.push(self.output.len());
        }
        let tables = self.context.operands(at);
        let value = op.apply_to(&tables);
        let operands = bounds.windows(2).zip(tables);
        let operands =
            operands.map(|(ends, table)| Piece { nodes: &self.output[ends[0]..ends[1]], table });
        let whole = Piece { nodes: &self.output[start..], table: &value };
        let Some(shorter) = self.shorter(whole, &operands.collect_vec(), care) else {
            return value;
        };
        self.replace(visit, &shorter.nodes, care);
        shorter.table
    }

    /// The smallest stand-in for `old` that is a variable, an operand, the negation of one, or two
    /// operands of an IF under a binary operator.
    fn shorter(&self, old: Piece, operands: &[Piece], care: &TruthTable) -> Option<StandIn> {
        let mut contest = Contest { old, care, best: None };
        let leaves = (0..self.variables.len()).map(|var| [Node::Leaf(var as u32)]).collect_vec();
        let variables =
            leaves.iter().zip(&self.variables).map(|(nodes, table)| Piece { nodes, table });
        for piece in operands.iter().copied().chain(variables) {
            contest.enter(None, &[piece]);
            contest.enter(Some(Op::Not), &[piece]);
        }
        if let [condition, then, otherwise] = *operands {
            for pair in [[condition, then], [condition, otherwise], [otherwise, condition]] {
                for op in [Op::And, Op::Or, Op::And2, Op::Xor, Op::Xnor] {
                    contest.enter(Some(op), &pair);
                }
            }
        }
        contest.best
    }
}

/// Prunes until a pass saves nothing.
fn passes(draft: &mut Draft) {
    for _ in 0..MAX_PASSES {
        let size = draft.size();
        let vars = draft.vars();
        let care = draft.care.clone();
        let mut pass = Pass {
            nodes: draft.nodes().to_vec(),
            context: Context::new(draft.nodes(), vars),
            variables: (0..vars).map(|var| TruthTable::variable(vars, var)).collect(),
            output: Vec::new(),
            draft,
        };
        pass.visit(0, &care);
        let output = pass.output;
        // If steps are kept, the pass has recorded them already.
        draft.step(output, Reason::default);
        draft.compact();
        if draft.size() == size {
            break;
        }
    }
}

/// For each subtree, the mask of the terminals that it names.
fn named_terminals(nodes: &[Node], sizes: &[usize]) -> Vec<u32> {
    let mut named = vec![0u32; nodes.len()];
    for (at, node) in nodes.iter().enumerate().rev() {
        let own = node.leaf().map_or(0, |var| 1 << var);
        named[at] = children(sizes, at).fold(own, |all, child| all | named[child]);
    }
    named
}

/// A tree over the draft's terminals, pruned as a tree of its own.
fn pruned_alone(draft: &Draft, subtree: &[Node]) -> Vec<Node> {
    let mut part = Draft::new(&draft.expr(subtree), false);
    passes(&mut part);
    placed(part.nodes(), part.terminals(), draft.terminals())
}

/// For a tree whose tables do not fit in memory: prunes each largest subtree of few terminals.
fn in_parts(draft: &mut Draft) {
    let nodes = draft.nodes();
    let sizes = subtree_sizes(nodes);
    let named = named_terminals(nodes, &sizes);
    let mut output = Vec::new();
    let mut at = 0;
    while at < nodes.len() {
        if sizes[at] == 1 || nodes.len() * word_count(named[at].count_ones() as usize) > MAX_WORDS {
            output.push(nodes[at]);
            at += 1;
        } else {
            output.extend(pruned_alone(draft, &nodes[at..at + sizes[at]]));
            at += sizes[at];
        }
    }
    draft.offer(output, "small subtrees are pruned one by one");
    draft.compact();
}

/// Whether there is room for the truth table of every subtree.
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
    let named = (0..draft.vars()).filter(|&var| draft.nodes().contains(&Node::Leaf(var as u32)));
    let dead = named.filter(|&var| !table.depends_on(var)).collect_vec();
    if dead.is_empty() {
        return;
    }
    let names = dead.iter().map(|&var| &draft.terminals()[var]).join(", ");
    let nodes = draft.nodes().iter().map(|&node| {
        if node.leaf().is_some_and(|var| dead.contains(&var)) { Node::Const(false) } else { node }
    });
    draft.step(nodes.collect(), || {
        format!("the function does not depend on {names}, so 0 can stand there").into()
    });
    draft.compact();
    prune(draft);
}

/// A tree over the draft's terminals, pruned as a tree of its own and without its dead terminals.
pub(super) fn without_dead_parts(draft: &Draft, tree: &[Node]) -> Vec<Node> {
    let mut part = Draft::new(&draft.expr(tree), false);
    passes(&mut part);
    drop_dead_terminals(&mut part);
    placed(part.nodes(), part.terminals(), draft.terminals())
}
