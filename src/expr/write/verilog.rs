//! A Verilog module with one continuous assignment for each tree.

use itertools::Itertools;

use super::{Circuit, spell};
use crate::expr::{Node, Op};

/// The keywords of IEEE 1364-2005, and those of SystemVerilog that are likely names.
const KEYWORDS: &str = "always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos \
    config deassign default defparam design disable edge else end endcase endconfig endfunction \
    endgenerate endmodule endprimitive endspecify endtable endtask event for force forever fork \
    function generate genvar highz0 highz1 if ifnone incdir include initial inout input instance \
    integer join large liblist library localparam macromodule medium module nand negedge nmos nor \
    noshowcancelled not notif0 notif1 or output parameter pmos posedge primitive pull0 pull1 \
    pulldown pullup pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg release repeat \
    rnmos rpmos rtran rtranif0 rtranif1 scalared showcancelled signed small specify specparam \
    strong0 strong1 supply0 supply1 table task time tran tranif0 tranif1 tri tri0 tri1 triand trior \
    trireg unsigned use uwire vectored wait wand weak0 weak1 while wire wor xnor xor \
    bit byte do final int logic new null priority ref return this type var";

/// A name that is not a plain identifier is escaped, which keeps its identity.
fn identifier(name: String) -> String {
    let plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !name.starts_with(|first: char| first.is_ascii_digit());
    if plain && !KEYWORDS.split(' ').any(|keyword| keyword == name) {
        name
    } else {
        format!("\\{name} ")
    }
}

/// The text before, between and after the operands.
fn pieces(op: Op) -> &'static [&'static str] {
    match op {
        Op::Or => &["(", " | ", ")"],
        Op::Xor => &["(", " ^ ", ")"],
        Op::And => &["(", " & ", ")"],
        Op::And2 => &["(", " & ~", ")"],
        Op::Xnor => &["(~(", " ^ ", "))"],
        Op::Not => &["(~", ")"],
        Op::If => &["(", " ? ", " : ", ")"],
    }
}

pub(super) fn document(circuit: &Circuit) -> String {
    let inputs = circuit.input_names().map(identifier).join(", ");
    let outputs = circuit.output_names().map(identifier).join(", ");
    let mut text =
        format!("module gpcons ({inputs}, {outputs});\n  input {inputs};\n  output {outputs};\n");
    for (name, expr) in &circuit.outputs {
        let value = spell(expr, |text, node, index, _| match node {
            Node::Const(value) => text.push_str(if value { "1'b1" } else { "1'b0" }),
            Node::Leaf(at) | Node::Call(at) => {
                text.push_str(&identifier(expr.terminals()[at as usize].label()))
            }
            Node::Op(op) => text.push_str(pieces(op)[index]),
        });
        text += &format!("  assign {} = {value};\n", identifier(name.clone()));
    }
    text + "endmodule\n"
}
