//! One Verilog module of wires and continuous assignments.

use super::netlist::Netlist;
use super::tokens::{Token, Tokens};
use super::verilog_expression::{Parser, Range};
use crate::input::text::{Fault, Text};
use crate::words::excerpt;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Input,
    Output,
    Wire,
}

/// Whether the text starts as a module does. In a file whose name says Verilog, the word will do.
pub(super) fn starts_module(text: &Text, has_ending: bool) -> bool {
    let mut tokens = Tokens::new(&text.content);
    tokens.take("module")
        && (has_ending || tokens.name().is_ok() && matches!(tokens.next.text, "(" | ";" | "#"))
}

fn unsupported(token: Token) -> Fault {
    let what = match token.text {
        "" => return Fault::new(token.at, "there is no `endmodule`: is the file whole?"),
        "module" => "a second module".to_owned(),
        other => excerpt(other),
    };
    let fault = format!(
        "{what} is not supported; gpcons reads one Verilog module with input, output, wire and \
         assign, as Yosys writes it after `synth -flatten`"
    );
    Fault::new(token.at, fault)
}

struct Module<'a> {
    parser: Parser<'a>,
    /// In the order of the module's head, each with its kind once that is declared.
    ports: Vec<(Token<'a>, Option<Kind>)>,
}

/// The start of a declaration: `input wire [3:0]`.
#[derive(Clone, Copy)]
struct Declared {
    kind: Kind,
    range: Option<Range>,
}

impl<'a> Module<'a> {
    fn declared(&mut self) -> Result<Option<Declared>, Fault> {
        let tokens = &mut self.parser.tokens;
        let kind = match tokens.next.text {
            "input" => Kind::Input,
            "output" => Kind::Output,
            "wire" | "logic" => Kind::Wire,
            _ => return Ok(None),
        };
        tokens.advance();
        let _ = tokens.take("wire") || tokens.take("logic");
        if matches!(tokens.next.text, "reg" | "signed") {
            return Err(unsupported(tokens.next));
        }
        Ok(Some(Declared { kind, range: self.parser.range()? }))
    }

    fn declare(
        &mut self,
        name: Token<'a>,
        Declared { kind, range }: Declared,
    ) -> Result<(), Fault> {
        self.parser.declare(name, range)?;
        if kind == Kind::Wire {
            return Ok(());
        }
        match self.ports.iter_mut().find(|(port, _)| port.name() == name.name()) {
            Some((_, declared @ None)) => *declared = Some(kind),
            _ => {
                return Err(Fault::new(
                    name.at,
                    format!(
                        "{} must be in the module's head, and declared once",
                        excerpt(name.text)
                    ),
                ));
            }
        }
        Ok(())
    }

    fn head(&mut self) -> Result<(), Fault> {
        self.parser.tokens.expect("module")?;
        self.parser.tokens.name()?;
        self.parser.tokens.expect("(")?;
        let mut declared = None;
        loop {
            declared = self.declared()?.or(declared);
            let name = self.parser.tokens.name()?;
            self.ports.push((name, None));
            if self.ports.len() > 2 * crate::input::pla::MAX_OUTPUTS {
                return Err(Fault::limit(
                    name.at,
                    "the module is past the limit on inputs and outputs",
                ));
            }
            declared.map_or(Ok(()), |declared| self.declare(name, declared))?;
            if !self.parser.tokens.take(",") {
                return self
                    .parser
                    .tokens
                    .expect(")")
                    .and_then(|()| self.parser.tokens.expect(";"));
            }
        }
    }

    fn statement(&mut self) -> Result<(), Fault> {
        let declared = self.declared()?;
        if declared.is_none() && !self.parser.tokens.take("assign") {
            return Err(unsupported(self.parser.tokens.next));
        }
        loop {
            if let Some(declared) = declared {
                self.declare(self.parser.tokens.next, declared)?;
            }
            let target = self.parser.operand()?;
            if declared.is_none() || self.parser.tokens.next.text == "=" {
                self.parser.assign(target)?;
            }
            if !self.parser.tokens.take(",") {
                return self.parser.tokens.expect(";");
            }
        }
    }

    /// The bits of a vector are inputs or outputs from its least significant on.
    fn netlist(mut self) -> Result<Netlist, Fault> {
        for (port, kind) in self.ports {
            let add = match kind {
                Some(Kind::Input) => Netlist::add_input,
                Some(Kind::Output) => Netlist::add_output,
                Some(Kind::Wire) | None => {
                    return Err(Fault::new(
                        port.at,
                        format!("{} is neither an input nor an output", excerpt(port.text)),
                    ));
                }
            };
            for bit in self.parser.bit_names(port, None)? {
                add(&mut self.parser.netlist, &bit, port.at)?;
            }
        }
        Ok(self.parser.netlist)
    }
}

pub(super) fn read(text: &Text) -> Result<Netlist, Fault> {
    let mut module = Module { parser: Parser::new(&text.content), ports: Vec::new() };
    module.head()?;
    while !module.parser.tokens.take("endmodule") {
        module.statement()?;
    }
    match module.parser.tokens.next {
        Token { text: "", .. } => module.netlist(),
        further => Err(unsupported(further)),
    }
}
