//! A tree together with the meaning of its terminals.

use itertools::Itertools;

use super::encoding::Encoding;
use super::frame::Frame;
use super::seeds::Seeds;
use crate::boolean::{MAX_VARS, TruthTable, word_count};
use crate::error::{Result, bail};
use crate::expr::machine::{Inputs, Machine};
use crate::expr::{Expr, Kind, Seed, Side, Terminal};
use crate::message::setting;

/// What is known of a construction besides its tree. What is not, the tree's terminals decide.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shape {
    pub encoding: Option<Encoding>,
    pub extra_vars: Option<usize>,
}

impl Shape {
    /// This shape, with its gaps filled from another.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            encoding: self.encoding.or(other.encoding),
            extra_vars: self.extra_vars.or(other.extra_vars),
        }
    }

    fn encoding_for(self, terminals: &[Terminal]) -> Result<Encoding> {
        let Some(encoding) = self.encoding.or_else(|| Encoding::of(terminals)) else {
            bail!(
                Input,
                "the tree mixes terminals of different encodings: {}; in the paper's, a seed is \
                 plain f0",
                terminals.iter().join(", ")
            );
        };
        if let Some(foreign) = terminals.iter().find(|terminal| !encoding.has(terminal.kind())) {
            let fault = format!("the {encoding} encoding has no terminal `{foreign}`");
            bail!(Setting, [fault, "; leave out ", setting("encoding"), " to have it detected"]);
        }
        Ok(encoding)
    }

    fn frame_for(self, terminals: &[Terminal]) -> Result<Frame> {
        let encoding = self.encoding_for(terminals)?;
        let named = terminals.iter().filter(|each| each.is_variable()).cloned().collect_vec();
        let least = named.len().saturating_sub(encoding.free_variables(0));
        let extra_vars = self.extra_vars.unwrap_or(least);
        if extra_vars < least {
            let fault = format!("the tree names {} variables, which is too many for ", named.len());
            bail!(Setting, [fault, setting("extra_vars").to(extra_vars)]);
        }
        encoding.check_takes(extra_vars)?;
        if extra_vars >= MAX_VARS {
            bail!(
                Limit,
                "{extra_vars} additional variables and a seed are past the limit of {MAX_VARS} \
                 variables"
            );
        }
        let unnamed = (0..).map(Terminal::extra).filter(|variable| !named.contains(variable));
        let variables = named.iter().cloned().chain(unnamed);
        let variables = variables.take(encoding.free_variables(extra_vars)).sorted().collect();
        Ok(Frame { encoding, variables })
    }
}

impl Encoding {
    /// Refuses additional variables for an encoding that has none.
    pub(crate) fn check_takes(self, extra_vars: usize) -> Result<()> {
        if extra_vars > 0 && !self.has(Kind::Variable) {
            let fault = format!("the {self} encoding has no additional variables");
            bail!(Setting, [fault, "; leave out ", setting("extra_vars")]);
        }
        Ok(())
    }
}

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
        Self::over(expr.clone(), expr.terminals(), Shape { encoding, extra_vars })
    }

    /// `terminals` include the tree's own, and may have dead ones, as a circuit's inputs do.
    pub(crate) fn over(expr: Expr, terminals: &[Terminal], shape: Shape) -> Result<Self> {
        Ok(Self { expr, frame: shape.frame_for(terminals)? })
    }

    /// What its terminals stand for.
    pub fn encoding(&self) -> Encoding {
        self.frame.encoding
    }

    /// The number of its additional variables, whether the tree names them or not.
    pub fn extra_vars(&self) -> usize {
        self.frame.extra_vars()
    }

    /// The seeds of one side that the tree names, in order.
    pub(super) fn named_seeds(&self, side: Side) -> impl Iterator<Item = Seed> {
        let seeds = self.expr.terminals().iter().filter_map(Terminal::seed);
        seeds.filter(move |seed| seed.side == side).dedup()
    }

    /// How many seeds of one side a group needs: up to the highest that the tree names.
    pub(crate) fn seed_count(&self, side: Side) -> usize {
        let least = usize::from(side == Side::F || self.frame.encoding.has_g_seeds());
        self.named_seeds(side).map(|seed| seed.index + 1).max().unwrap_or(least)
    }

    /// The function built from these seeds. Its inputs are, from the least significant: those of
    /// the seeds f, those of the seeds g (or the second block), and the additional variables.
    ///
    /// # Errors
    /// If a seed is missing, the seeds differ in size, or the result would pass 24 variables.
    pub fn apply(&self, seeds: &Seeds) -> Result<TruthTable> {
        self.expr.check_terminal_count()?;
        let tables = self.frame.tables(self.expr.terminals(), seeds)?;
        let mut tables = tables.into_iter().map(|table| table.words().to_vec()).collect_vec();
        let vars = self.frame.built_vars(seeds);
        // A constant has no terminal to tell the machine how long its table is.
        if tables.is_empty() {
            tables.push(vec![0; word_count(vars)]);
        }
        let mut machine = Machine::new(Inputs::Tables(tables));
        Ok(TruthTable::from_words(vars, machine.run_nodes(self.expr.nodes())))
    }
}
