//! The Berkeley Logic Interchange Format. A gate is a line `.names` with its inputs and its output,
//! and then the cubes on which that is 1, or those on which it is 0.

use itertools::Itertools;

use super::netlist::{Netlist, Signal};
use crate::expr::Op;
use crate::input::text::{Fault, Text};
use crate::words::excerpt;

/// What Yosys may add about a gate, and what has no bearing on its function.
const REMARKS: [&str; 5] =
    [".attr", ".param", ".cname", ".default_input_arrival", ".default_output_required"];

/// A line, with those that a backslash joins to it.
struct Command<'a> {
    at: usize,
    words: Vec<&'a str>,
}

fn commands(text: &Text) -> Vec<Command<'_>> {
    let mut commands = Vec::<Command>::new();
    let mut goes_on = false;
    for line in text.lines() {
        let code = line.text.split('#').next().unwrap_or_default().trim_end();
        let words = code.trim_end_matches('\\').split_whitespace();
        match commands.last_mut() {
            Some(last) if goes_on => last.words.extend(words),
            _ => commands.push(Command { at: line.start, words: words.collect() }),
        }
        goes_on = code.ends_with('\\');
    }
    commands.retain(|command| !command.words.is_empty());
    commands
}

fn cube(netlist: &mut Netlist, inputs: &[Signal], values: &str) -> Option<Signal> {
    let mut literals = Vec::new();
    for (&input, value) in inputs.iter().zip(values.bytes()) {
        match value {
            b'1' => literals.push(input),
            b'0' => literals.push(netlist.op(Op::Not, &[input])),
            b'-' => {}
            _ => return None,
        }
    }
    (values.len() == inputs.len()).then(|| netlist.join(Op::And, literals, true))
}

/// An XOR or an IF as cubes names each operand twice, which would double the tree at every gate.
fn as_operator(count: usize, rows: &[Command]) -> Option<Op> {
    let operators = [Op::Xor, Op::Xnor, Op::Or, Op::And2, Op::If].into_iter();
    operators.filter(|op| op.arity() == count).find(|op| {
        let ones =
            (0..1u64 << count).filter(|row| op.apply(row & 1, row >> 1 & 1, row >> 2 & 1) & 1 == 1);
        let ones = ones.map(|row| (0..count).map(|var| row >> var & 1).join("") + " 1");
        ones.sorted().eq(rows.iter().map(|row| row.words.join(" ")).sorted())
    })
}

fn gate(netlist: &mut Netlist, head: &Command, rows: &[Command]) -> Result<(), Fault> {
    let wires = head.words[1..].iter().map(|name| netlist.wire(name, head.at)).collect_vec();
    let Some((&output, inputs)) = wires.split_last() else {
        return Err(Fault::new(head.at, ".names needs an output"));
    };
    if let Some(op) = as_operator(inputs.len(), rows) {
        let driver = netlist.op(op, inputs);
        return netlist.drive(output, driver, head.at);
    }
    let value = rows.first().and_then(|row| row.words.last().copied()).unwrap_or("1");
    let mut cubes = Vec::new();
    for row in rows {
        let values = match row.words[..] {
            [last] if last == value => Some(""),
            [values, last] if last == value => Some(values),
            _ => None,
        };
        let cube = values
            .filter(|_| matches!(value, "0" | "1"))
            .and_then(|values| cube(netlist, inputs, values));
        cubes.push(cube.ok_or_else(|| {
            let form = format!(
                "this row must have 0, 1 or - for each of {} inputs, and \
             then the same 0 or 1 as the first",
                inputs.len()
            );
            Fault::new(row.at, form)
        })?);
        netlist.check_size(row.at)?;
    }
    let sum = netlist.join(Op::Or, cubes, false);
    let driver = if value == "0" { netlist.op(Op::Not, &[sum]) } else { sum };
    netlist.drive(output, driver, head.at)
}

pub(super) fn read(text: &Text) -> Result<Netlist, Fault> {
    let commands = commands(text);
    let mut netlist = Netlist::default();
    let mut has_ended = false;
    for part in commands.chunk_by(|_, next| !next.words[0].starts_with('.')) {
        let (head @ &Command { at, .. }, rows) = (&part[0], &part[1..]);
        match (&head.words[..], rows) {
            ([".model", ..], _) if has_ended => {
                return Err(Fault::new(at, "a second model is not supported; flatten the circuit"));
            }
            _ if has_ended => return Err(Fault::new(at, "this stands after .end")),
            ([".names", ..], _) => gate(&mut netlist, head, rows)?,
            ([".inputs", names @ ..], []) => {
                names.iter().try_for_each(|name| netlist.add_input(name, at))?
            }
            ([".outputs", names @ ..], []) => {
                names.iter().try_for_each(|name| netlist.add_output(name, at))?
            }
            ([".conn", from, to], []) => {
                let [from, to] = [from, to].map(|name| netlist.wire(name, at));
                netlist.drive(to, from, at)?;
            }
            ([".end"], []) => has_ended = true,
            ([keyword, ..], []) if *keyword == ".model" || REMARKS.contains(keyword) => {}
            ([".model" | ".inputs" | ".outputs" | ".end", ..], [row, ..]) => {
                return Err(Fault::new(row.at, "this row stands below no .names"));
            }
            _ => {
                let fault = format!(
                    "{} is not supported; gpcons reads BLIF with .inputs, .outputs and .names",
                    excerpt(head.words[0])
                );
                return Err(Fault::new(at, fault));
            }
        }
    }
    if !has_ended {
        return Err(Fault::new(
            text.content.trim_end().len(),
            "there is no .end: is the file whole?",
        ));
    }
    Ok(netlist)
}
