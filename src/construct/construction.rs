//! A tree together with the meaning of its terminals.

use itertools::Itertools;

use super::encoding::{Encoding, Frame, Seeds};
use crate::boolean::{MAX_VARS, TruthTable};
use crate::error::{Result, bail};
use crate::expr::machine::{Inputs, Machine, Opcode};
use crate::expr::{Expr, Kind, Side, Terminal};

/// A tree read as a recipe that turns seed functions into a larger function.
///
/// ```
/// use gpcons::{BitOrder, Construction, Seeds, TruthTable};
///
/// let concatenation = Construction::new("IF(v0, f0, f1 XOR v1)".parse()?)?;
/// let seed = TruthTable::from_hex("1e", BitOrder::Sage)?;
/// let built = concatenation.apply(&Seeds::new(vec![seed.clone(), seed]))?;
/// assert_eq!((built.vars(), built.nonlinearity(), built.is_balanced()), (5, 12, true));
/// # Ok::<(), gpcons::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Construction {
    pub(crate) expr: Expr,
    pub(crate) frame: Frame,
}

impl Construction {
    /// Takes the encoding and the additional variables from the terminals that the tree names.
    ///
    /// # Errors
    /// If no one encoding has all of its terminals.
    pub fn new(expr: Expr) -> Result<Self> {
        Self::with_shape(expr, None, None)
    }

    /// As [`Construction::new`], for a tree that may not name all that it is over.
    ///
    /// # Errors
    /// Also if the tree has a terminal that the encoding lacks, or more variables than given.
    pub fn with_shape(
        expr: Expr,
        encoding: Option<Encoding>,
        extra_vars: Option<usize>,
    ) -> Result<Self> {
        Self::over(expr.clone(), expr.terminals(), encoding, extra_vars)
    }

    /// `terminals` include the tree's own, and may have dead ones, as a circuit's inputs do.
    pub(crate) fn over(
        expr: Expr,
        terminals: &[Terminal],
        encoding: Option<Encoding>,
        extra_vars: Option<usize>,
    ) -> Result<Self> {
        let Some(encoding) = encoding.or_else(|| Encoding::of(terminals)) else {
            bail!(
                "the tree mixes terminals of different encodings: {}; in the paper's, a seed is plain f0",
                terminals.iter().join(", ")
            );
        };
        if let Some(foreign) = terminals.iter().find(|terminal| !encoding.has(terminal)) {
            bail!(
                "the {encoding} encoding has no terminal `{foreign}`; leave out --encoding to have it detected"
            );
        }
        let named = terminals
            .iter()
            .filter(|terminal| terminal.kind() == Kind::Variable)
            .cloned()
            .collect_vec();
        let least = named.len().saturating_sub(encoding.free_variables(0));
        let extra_vars = extra_vars.unwrap_or(least);
        if extra_vars < least {
            bail!(
                "the tree names {} variables, which is too many for --extra-vars {extra_vars}",
                named.len()
            );
        }
        if encoding == Encoding::Block && extra_vars > 0 {
            bail!("the block encoding has no additional variables; leave out --extra-vars");
        }
        if extra_vars >= MAX_VARS {
            bail!(
                "{extra_vars} additional variables and a seed are past the limit of {MAX_VARS} variables"
            );
        }
        let unnamed = (0..).map(Terminal::extra).filter(|variable| !named.contains(variable));
        let variables = named
            .iter()
            .cloned()
            .chain(unnamed)
            .take(encoding.free_variables(extra_vars))
            .sorted()
            .collect();
        Ok(Self { expr, frame: Frame { encoding, variables } })
    }

    /// How many seeds of one side a group needs: up to the highest that the tree names.
    pub(crate) fn seed_count(&self, side: Side) -> usize {
        let seeds = self
            .expr
            .terminals()
            .iter()
            .filter_map(Terminal::seed)
            .filter(|seed| seed.side == side);
        let least = usize::from(side == Side::F || self.frame.encoding == Encoding::TwoSided);
        seeds.map(|seed| seed.index + 1).max().unwrap_or(least)
    }

    /// The function built from these seeds. Its inputs are, from the least significant: those of
    /// the seeds f, those of the seeds g (or the second block), and the additional variables.
    ///
    /// # Errors
    /// If a seed is missing, the seeds differ in size, or the result would pass 24 variables.
    pub fn apply(&self, seeds: &Seeds) -> Result<TruthTable> {
        if self.expr.terminals().len() > MAX_VARS {
            bail!(
                "the tree has {} terminals, past the limit of {MAX_VARS}",
                self.expr.terminals().len()
            );
        }
        let mut tables = self
            .frame
            .tables(self.expr.terminals(), seeds)?
            .iter()
            .map(|table| table.words().to_vec())
            .collect_vec();
        let vars = self.frame.built_vars(seeds);
        // A constant has no terminal to tell the machine how long its table is.
        if tables.is_empty() {
            tables.push(vec![0; crate::boolean::word_count(vars)]);
        }
        let mut machine = Machine::new(Inputs::Tables(tables));
        Ok(TruthTable::from_words(
            vars,
            machine.run(self.expr.nodes().iter().map(|&node| Opcode::of(node))),
        ))
    }
}
