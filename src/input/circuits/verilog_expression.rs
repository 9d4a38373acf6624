//! Verilog's expressions over bits and vectors, as gates.
//!
//! Verilog widens operands by rules that depend on the whole assignment. To be safe from those,
//! operands must have one width here, unless one is a number.

use itertools::Itertools;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::netlist::{Netlist, Signal};
use super::tokens::{Token, Tokens};
use crate::expr::{Op, deeper};
use crate::input::text::Fault;
use crate::words::excerpt;

const MAX_WIDTH: usize = 4096;
/// The bits that all operands of a file may have together.
const MAX_BITS: usize = 1 << 24;
const MAX_DEPTH: usize = 100_000;
/// The operators of two operands, from the loosest to the tightest.
const LEVELS: [&[&str]; 7] =
    [&["||"], &["&&"], &["|"], &["^", "~^", "^~"], &["&"], &["==", "!="], &[">>"]];

/// `[left:right]`, whose right end is the least significant.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Range {
    left: u32,
    right: u32,
}

pub(super) struct Bits {
    /// The least significant first.
    signals: Vec<Signal>,
    /// Whether it is a number as written, to which more leading zeros do no harm.
    is_number: bool,
}

impl Bits {
    fn of(signals: Vec<Signal>) -> Self {
        Self { signals, is_number: false }
    }
}

pub(super) struct Parser<'a> {
    pub tokens: Tokens<'a>,
    pub netlist: Netlist,
    vectors: FxHashMap<String, Option<Range>>,
    bits: usize,
    depth: usize,
}

impl Range {
    fn indices(self) -> Vec<u32> {
        if self.left >= self.right {
            (self.right..=self.left).collect()
        } else {
            (self.left..=self.right).rev().collect()
        }
    }
}

/// The bits of a literal such as `4'h8`. One without a width has as many as it needs.
fn literal(text: &str) -> Option<Vec<bool>> {
    let (width, based) = text.split_once('\'').unwrap_or(("", text));
    let (radix, digits) = match based.split_at_checked(1)? {
        ("b" | "B", digits) => (2, digits),
        ("h" | "H", digits) => (16, digits),
        ("d" | "D", digits) => (10, digits),
        _ => (10, based),
    };
    let number =
        BigUint::parse_bytes(digits.as_bytes(), radix).filter(|_| digits.len() <= MAX_WIDTH)?;
    let width = if width.is_empty() { number.bits().max(1) } else { width.parse().ok()? };
    (1..=MAX_WIDTH as u64).contains(&width).then(|| (0..width).map(|bit| number.bit(bit)).collect())
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            tokens: Tokens::new(text),
            netlist: Netlist::default(),
            vectors: FxHashMap::default(),
            bits: 0,
            depth: 0,
        }
    }

    /// `[3:0]` or `[2]`, if one is next.
    pub(super) fn range(&mut self) -> Result<Option<Range>, Fault> {
        let at = self.tokens.next.at;
        if !self.tokens.take("[") {
            return Ok(None);
        }
        let left = self.tokens.number()?;
        let right = if self.tokens.take(":") { self.tokens.number()? } else { left };
        if left.abs_diff(right) as usize >= MAX_WIDTH {
            return Err(Fault::limit(
                at,
                format!("this vector is past the limit of {MAX_WIDTH} bits"),
            ));
        }
        self.tokens.expect("]").map(|()| Some(Range { left, right }))
    }

    pub(super) fn declare(&mut self, name: Token, range: Option<Range>) -> Result<(), Fault> {
        if !name.is_name() {
            return Err(name.unexpected("a name"));
        }
        match self.vectors.insert(name.name(), range) {
            Some(before) if before != range => {
                Err(Fault::new(name.at, format!("{} has had another width", excerpt(name.text))))
            }
            Some(_) | None => Ok(()),
        }
    }

    /// The names of a wire's bits, or of a part of them.
    pub(super) fn bit_names(
        &self,
        token: Token,
        part: Option<Range>,
    ) -> Result<Vec<String>, Fault> {
        let name = token.name();
        let whole = self.vectors.get(&name).copied().flatten();
        let is_within = |part: Range, Range { left, right }| {
            [part.left, part.right]
                .iter()
                .all(|end| (left.min(right)..=left.max(right)).contains(end))
        };
        match (whole, part) {
            (None, None) => Ok(vec![name]),
            (Some(whole), _) if part.is_none_or(|part| is_within(part, whole)) => Ok(part
                .unwrap_or(whole)
                .indices()
                .iter()
                .map(|index| format!("{name}[{index}]"))
                .collect()),
            _ => Err(Fault::new(token.at, format!("{} has no such bit", excerpt(&name)))),
        }
    }

    fn concatenation(&mut self) -> Result<Bits, Fault> {
        let mut parts = vec![self.expression()?];
        while self.tokens.take(",") {
            parts.push(self.expression()?);
        }
        self.tokens.expect("}")?;
        Ok(Bits::of(parts.into_iter().rev().flat_map(|part| part.signals).collect()))
    }

    fn any(&mut self, bits: Bits) -> Signal {
        self.netlist.join(Op::Or, bits.signals, false)
    }

    fn unary(&mut self, sign: &str) -> Result<Bits, Fault> {
        let Bits { mut signals, .. } = self.operand()?;
        let reduction = match sign.trim_matches('~') {
            "&" => Some(Op::And),
            "^" => Some(Op::Xor),
            "|" | "!" => Some(Op::Or),
            _ => None,
        };
        if let Some(op) = reduction {
            signals = vec![self.netlist.join(op, signals, false)];
        }
        if sign.contains(['~', '!']) {
            signals.iter_mut().for_each(|signal| *signal = self.netlist.op(Op::Not, &[*signal]));
        }
        Ok(Bits::of(signals))
    }

    fn simple_operand(&mut self, token: Token) -> Result<Bits, Fault> {
        match token.text {
            "(" => self.expression().and_then(|inner| self.tokens.expect(")").map(|()| inner)),
            "{" => self.concatenation(),
            "~" | "!" | "&" | "|" | "^" | "~&" | "~|" | "~^" | "^~" => self.unary(token.text),
            _ if token.is_name() => {
                let part = self.range()?;
                let names = self.bit_names(token, part)?;
                Ok(Bits::of(names.iter().map(|name| self.netlist.wire(name, token.at)).collect()))
            }
            text => {
                let bits = literal(text)
                    .ok_or_else(|| token.unexpected("a wire, or a number without x and z"))?;
                Ok(Bits {
                    signals: bits.into_iter().map(|bit| self.netlist.constant(bit)).collect(),
                    is_number: true,
                })
            }
        }
    }

    /// Runs a step that may call itself, within the limits.
    fn nested(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<Bits, Fault>,
    ) -> Result<Bits, Fault> {
        let at = self.tokens.next.at;
        self.depth += 1;
        if self.depth > MAX_DEPTH || self.bits > MAX_BITS {
            return Err(Fault::limit(at, "the module is past the limit on its size"));
        }
        self.netlist.check_size(at)?;
        let bits = deeper(|| step(self))?;
        self.depth -= 1;
        self.bits += bits.signals.len();
        Ok(bits)
    }

    pub(super) fn operand(&mut self) -> Result<Bits, Fault> {
        self.nested(|parser| {
            let token = parser.tokens.advance();
            parser.simple_operand(token)
        })
    }

    fn widened(
        &mut self,
        Bits { mut signals, is_number }: Bits,
        width: usize,
        at: usize,
    ) -> Result<Vec<Signal>, Fault> {
        if signals.len() < width && !is_number {
            let fault = format!(
                "operands of {} and {width} bits are not supported; give them one width",
                signals.len()
            );
            return Err(Fault::new(at, fault));
        }
        signals.resize(width, self.netlist.constant(false));
        Ok(signals)
    }

    fn bitwise(
        &mut self,
        op: Op,
        first: &[Signal],
        [left, right]: [Bits; 2],
        at: usize,
    ) -> Result<Bits, Fault> {
        let width = left.signals.len().max(right.signals.len());
        let pairs = self.widened(left, width, at)?.into_iter().zip(self.widened(right, width, at)?);
        Ok(Bits::of(pairs.map(|(a, b)| self.netlist.op(op, &[first, &[a, b]].concat())).collect()))
    }

    /// Yosys writes a lookup table as a number that its inputs shift.
    fn shifted(
        &mut self,
        Bits { mut signals, .. }: Bits,
        by: &Bits,
        at: usize,
    ) -> Result<Bits, Fault> {
        let zero = self.netlist.constant(false);
        for (bit, &condition) in by.signals.iter().enumerate() {
            let moved = |at: usize| signals.get(at + (1 << bit.min(30))).copied().unwrap_or(zero);
            let choices =
                (0..signals.len()).map(|at| [condition, moved(at), signals[at]]).collect_vec();
            signals = choices.iter().map(|operands| self.netlist.op(Op::If, operands)).collect();
            self.netlist.check_size(at)?;
        }
        Ok(Bits::of(signals))
    }

    fn apply(&mut self, sign: Token, left: Bits, right: Bits) -> Result<Bits, Fault> {
        let op = match sign.text {
            ">>" => return self.shifted(left, &right, sign.at),
            "|" | "||" => Op::Or,
            "&" | "&&" => Op::And,
            "^" | "!=" => Op::Xor,
            _ => Op::Xnor,
        };
        let operands = match sign.text {
            "||" | "&&" => [left, right].map(|bits| Bits::of(vec![self.any(bits)])),
            _ => [left, right],
        };
        let bits = self.bitwise(op, &[], operands, sign.at)?;
        Ok(match sign.text {
            "==" => Bits::of(vec![self.netlist.join(Op::And, bits.signals, true)]),
            "!=" => Bits::of(vec![self.any(bits)]),
            _ => bits,
        })
    }

    /// Operands joined by operators of this level or a tighter one.
    fn binary(&mut self, least: usize) -> Result<Bits, Fault> {
        let mut left = self.operand()?;
        while let Some(level) = LEVELS
            .iter()
            .position(|signs| signs.contains(&self.tokens.next.text))
            .filter(|&level| level >= least)
        {
            let sign = self.tokens.advance();
            let right = self.binary(level + 1)?;
            left = self.apply(sign, left, right)?;
        }
        match self.tokens.next {
            Token {
                at,
                text: sign @ ("+" | "-" | "*" | "/" | "%" | "<<" | "<" | ">" | "<=" | ">=" | "{"),
            } => Err(Fault::new(
                at,
                format!("`{sign}` is not supported in an expression of Verilog"),
            )),
            _ => Ok(left),
        }
    }

    fn expression(&mut self) -> Result<Bits, Fault> {
        let first = self.binary(0)?;
        let at = self.tokens.next.at;
        if !self.tokens.take("?") {
            return Ok(first);
        }
        let condition = self.any(first);
        let then = self.nested(Self::expression)?;
        self.tokens.expect(":")?;
        let otherwise = self.nested(Self::expression)?;
        self.bitwise(Op::If, &[condition], [then, otherwise], at)
    }

    /// Reads `= ..`. The target takes as many of the low bits as it has.
    pub(super) fn assign(&mut self, target: Bits) -> Result<(), Fault> {
        let at = self.tokens.next.at;
        self.tokens.expect("=")?;
        let value = self.expression()?;
        let drivers = self.widened(value, target.signals.len(), at)?;
        target
            .signals
            .into_iter()
            .zip(drivers)
            .try_for_each(|(wire, driver)| self.netlist.drive(wire, driver, at))
    }
}
