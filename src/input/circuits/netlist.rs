//! Gates and the named wires between them, in any order.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::boolean::{MAX_VARS, TruthTable};
use crate::expr::{Expr, MAX_NODES, Node, Op, Ports, Terminal};
use crate::input::entry::{Content, Entry};
use crate::input::pla::{MAX_OUTPUTS, input_name, output_name};
use crate::input::reader::Reader;
use crate::input::text::{Fault, Text};
use crate::words::excerpt;

const MAX_GATES: usize = 1 << 22;
/// The nodes that all outputs together may have as trees.
const MAX_TREE_NODES: usize = 16 * MAX_NODES;
/// The words that simulating may compute: some seconds' work.
const MAX_WORK: usize = 1 << 30;

/// The position of a gate.
pub(super) type Signal = usize;

#[derive(Clone, Copy)]
enum Gate {
    Constant(bool),
    Input(usize),
    Op(Op, [Signal; 3]),
    /// A name for another signal, once something drives it.
    Wire(Option<Signal>),
}

struct Wire {
    name: String,
    /// The offset of its first mention.
    at: usize,
}

#[derive(Default)]
pub(super) struct Netlist {
    gates: Vec<Gate>,
    by_name: FxHashMap<String, Signal>,
    wires: FxHashMap<Signal, Wire>,
    inputs: Vec<Terminal>,
    outputs: Vec<Signal>,
}

impl Gate {
    fn operands(&self) -> &[Signal] {
        match self {
            Self::Op(op, operands) => &operands[..op.arity()],
            Self::Wire(driver) => driver.as_slice(),
            Self::Constant(_) | Self::Input(_) => &[],
        }
    }
}

impl Netlist {
    fn add(&mut self, gate: Gate) -> Signal {
        self.gates.push(gate);
        self.gates.len() - 1
    }

    /// A few bytes can stand for many gates, so readers ask as they go.
    pub(super) fn check_size(&self, at: usize) -> Result<(), Fault> {
        if self.gates.len() > MAX_GATES {
            return Err(Fault::limit(
                at,
                format!("the circuit is past the limit of {MAX_GATES} gates"),
            ));
        }
        Ok(())
    }

    pub(super) fn constant(&mut self, value: bool) -> Signal {
        self.add(Gate::Constant(value))
    }

    pub(super) fn op(&mut self, op: Op, operands: &[Signal]) -> Signal {
        self.add(Gate::Op(op, std::array::from_fn(|at| operands[at.min(operands.len() - 1)])))
    }

    /// Joins any number of operands; none gives `empty`.
    pub(super) fn join(&mut self, op: Op, operands: Vec<Signal>, empty: bool) -> Signal {
        let joined = operands.into_iter().reduce(|left, right| self.op(op, &[left, right]));
        joined.unwrap_or_else(|| self.constant(empty))
    }

    pub(super) fn wire(&mut self, name: &str, at: usize) -> Signal {
        if let Some(&signal) = self.by_name.get(name) {
            return signal;
        }
        let signal = self.add(Gate::Wire(None));
        self.by_name.insert(name.to_owned(), signal);
        self.wires.insert(signal, Wire { name: name.to_owned(), at });
        signal
    }

    pub(super) fn drive(&mut self, wire: Signal, driver: Signal, at: usize) -> Result<(), Fault> {
        match (self.gates[wire], self.wires.get(&wire)) {
            (Gate::Wire(None), _) => self.gates[wire] = Gate::Wire(Some(driver)),
            (_, Some(Wire { name, .. })) => {
                return Err(Fault::new(at, format!("{} gets a value twice", excerpt(name))));
            }
            (_, None) => return Err(Fault::new(at, "only a wire can get a value")),
        }
        Ok(())
    }

    pub(super) fn add_input(&mut self, name: &str, at: usize) -> Result<(), Fault> {
        if self.inputs.len() == MAX_VARS {
            return Err(Fault::limit(
                at,
                format!("the circuit is past the limit of {MAX_VARS} inputs"),
            ));
        }
        let terminal = input_name(name).map_err(|error| Fault { at, error })?;
        if self.inputs.contains(&terminal) {
            return Err(Fault::new(at, format!("the input {} is there twice", excerpt(name))));
        }
        let (wire, input) = (self.wire(name, at), self.add(Gate::Input(self.inputs.len())));
        self.inputs.push(terminal);
        self.drive(wire, input, at)
    }

    pub(super) fn add_output(&mut self, name: &str, at: usize) -> Result<(), Fault> {
        if self.outputs.len() == MAX_OUTPUTS {
            return Err(Fault::limit(
                at,
                format!("the circuit is past the limit of {MAX_OUTPUTS} outputs"),
            ));
        }
        output_name(name).map_err(|error| Fault { at, error })?;
        let wire = self.wire(name, at);
        self.outputs.push(wire);
        Ok(())
    }

    fn fault(&self, wire: Option<Signal>, what: &str) -> Fault {
        match wire.and_then(|wire| self.wires.get(&wire)) {
            Some(Wire { name, at }) => Fault::new(*at, format!("{} {what}", excerpt(name))),
            None => Fault::new(0, format!("a gate {what}")),
        }
    }

    /// The gates that the outputs need, each after its operands. A wire that nothing needs may stay
    /// without a value, as Yosys leaves some.
    fn order(&self) -> Result<Vec<Signal>, Fault> {
        #[derive(Clone, Copy, PartialEq)]
        enum State {
            New,
            Open,
            Done,
        }
        let mut states = vec![State::New; self.gates.len()];
        let mut order = Vec::new();
        let mut stack = self.outputs.clone();
        while let Some(&signal) = stack.last() {
            let gate = &self.gates[signal];
            if states[signal] != State::New {
                order.extend(stack.pop().filter(|_| states[signal] == State::Open));
                states[signal] = State::Done;
                continue;
            }
            states[signal] = State::Open;
            if matches!(gate, Gate::Wire(None)) {
                return Err(self.fault(Some(signal), "never gets a value"));
            }
            if gate.operands().iter().any(|&operand| states[operand] == State::Open) {
                let is_open_wire =
                    |each: &Signal| states[*each] == State::Open && self.wires.contains_key(each);
                let wire = stack.iter().copied().rfind(is_open_wire);
                return Err(
                    self.fault(wire, "depends on itself, so the circuit is not combinational")
                );
            }
            stack.extend(gate.operands().iter().filter(|&&operand| states[operand] == State::New));
        }
        Ok(order)
    }

    /// For each gate, the nodes of its tree, in which a shared gate is written out each time; and
    /// the gate that a chain of wires leads to.
    fn trees(&self, order: &[Signal]) -> Vec<Unfolded> {
        let mut all = vec![Unfolded { size: 0, root: 0 }; self.gates.len()];
        for &signal in order {
            all[signal] = match &self.gates[signal] {
                &Gate::Wire(Some(driver)) => all[driver],
                gate => {
                    let sizes = gate.operands().iter().map(|&operand| all[operand].size);
                    Unfolded { size: sizes.fold(1, usize::saturating_add), root: signal }
                }
            };
        }
        all
    }

    fn tree(&self, output: Signal, trees: &[Unfolded]) -> Expr {
        let mut nodes = Vec::new();
        let mut open = vec![output];
        while let Some(signal) = open.pop() {
            let gate = &self.gates[trees[signal].root];
            nodes.extend(match *gate {
                Gate::Constant(value) => Some(Node::Const(value)),
                Gate::Input(var) => Some(Node::Leaf(var as u32)),
                Gate::Op(op, _) => Some(Node::Op(op)),
                Gate::Wire(_) => None,
            });
            open.extend(gate.operands().iter().rev());
        }
        Expr::new(&nodes, &self.inputs).with_calls()
    }

    /// The table of each output, computed on 64 inputs at a time.
    fn tables(&self, order: &[Signal], reader: &mut Reader) -> Result<Vec<TruthTable>, Fault> {
        let vars = self.inputs.len();
        let variables = (0..vars).map(|var| TruthTable::variable(vars, var)).collect_vec();
        let words = crate::boolean::word_count(vars);
        if order.len() * words > MAX_WORK {
            return Err(Fault::limit(0, "the circuit has too many gates for its number of inputs"));
        }
        reader.count(self.outputs.len() << vars).map_err(|error| Fault { at: 0, error })?;
        let mut values = vec![0u64; self.gates.len()];
        let mut tables = vec![Vec::new(); self.outputs.len()];
        for word in 0..words {
            crate::control::checkpoint();
            for &signal in order {
                values[signal] = match self.gates[signal] {
                    Gate::Constant(value) => 0u64.wrapping_sub(value.into()),
                    Gate::Input(var) => variables[var].words()[word],
                    Gate::Op(op, [a, b, c]) => op.apply(values[a], values[b], values[c]),
                    Gate::Wire(driver) => driver.map_or(values[signal], |driver| values[driver]),
                };
            }
            tables
                .iter_mut()
                .zip(&self.outputs)
                .for_each(|(table, &output)| table.push(values[output]));
        }
        Ok(tables.iter().map(|words| TruthTable::from_word_fn(vars, |at| words[at])).collect())
    }

    /// Each output as a tree; or as a table, if shared gates would make the trees too large.
    pub(super) fn entries(&self, text: &Text, reader: &mut Reader) -> Result<Vec<Entry>, Fault> {
        if self.outputs.is_empty() {
            return Err(Fault::new(0, "this circuit has no output"));
        }
        let order = self.order()?;
        let trees = self.trees(&order);
        let mut sizes = self.outputs.iter().map(|&output| trees[output].size);
        let are_small = sizes.clone().all(|size| size <= MAX_NODES / 2)
            && sizes.by_ref().sum::<usize>() <= MAX_TREE_NODES;
        let contents = if are_small {
            self.outputs
                .iter()
                .map(|&output| Content::Formula(self.tree(output, &trees)))
                .collect_vec()
        } else {
            let tables = self.tables(&order, reader)?.into_iter();
            tables.map(|table| Content::Table { table, names: self.inputs.clone() }).collect()
        };
        let entries = self.outputs.iter().zip(contents).map(|(output, content)| {
            let name = &self.wires[output].name;
            Entry {
                label: Some(name.clone()),
                ports: Some(Ports { output: Some(name.clone()), inputs: self.inputs.clone() }),
                ..Entry::new(format!("{}:{name}", text.name), content)
            }
        });
        Ok(entries.collect())
    }
}

#[derive(Clone, Copy)]
struct Unfolded {
    size: usize,
    root: Signal,
}
