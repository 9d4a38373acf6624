//! The verdict on a construction. `general` comes only from its spectrum or a theorem, and
//! `refuted` only from seeds on which it was really built.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use super::catalogue::{Catalogue, Known};
use super::dobbertin;
use super::lemma::{self, Argument, Style};
use super::spectrum::{Spectrum, framed};
use super::witness::{Trials, Witness};
use super::{Construction, Encoding};
use crate::error::{Result, bail};
use crate::expr::{Function, Seed, Side};
use crate::text::Text;

/// The most live seed terminals and additional variables together.
const MAX_TERMINALS: usize = 16;

/// What is proved of a construction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// For all balanced seeds of every size, the result is balanced and meets the general bound.
    General,
    /// The same, provided that the named XORs of seeds are as good as the seeds.
    Conditional,
    /// There are balanced seeds on which it fails.
    Refuted,
    /// There is neither a proof nor such seeds.
    Unknown,
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(["general", "conditional", "refuted", "unknown"][*self as usize])
    }
}

/// A verdict with its grounds.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Proof {
    /// The verdict.
    pub verdict: Verdict,
    /// The encoding in which the tree was read.
    pub encoding: Encoding,
    /// The number k of additional variables with which it was read.
    pub extra_vars: usize,
    /// The largest sum of the spectrum's coefficients; a general construction has `2^(k/2)`.
    /// The block encoding has none.
    pub gain: Option<f64>,
    /// The XORs that must be as good as the seeds, for a conditional verdict or for bentness.
    pub conditions: Vec<String>,
    /// Whether it is proved that bent seeds give a bent function, under the same conditions.
    pub keeps_bentness: bool,
    /// The name of the known construction that this one is equivalent to.
    pub known_as: Option<String>,
    /// That construction, with the transformation to it and a citation.
    pub known: Option<Known>,
    /// For a refuted construction: the seeds on which it fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Witness>,
    /// The statement as plain text.
    pub lemma: String,
    /// The statement as a LaTeX `lemma`; it needs `amsmath` and `amsthm`.
    pub latex: String,
}

/// Proves or refutes constructions, and recognises known ones.
///
/// ```
/// use gpcons::{Construction, Prover, Verdict};
///
/// let proof = Prover::new()?.prove(&Construction::new("IF(v1, f1, v0 XNOR f0)".parse()?)?)?;
/// assert_eq!((proof.verdict, proof.gain), (Verdict::General, Some(2.0)));
/// assert_eq!(proof.known_as.as_deref(), Some("concatenation"));
/// # Ok::<(), gpcons::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Prover {
    catalogue: Catalogue,
}

impl Spectrum {
    /// The verdict, if the spectrum alone gives one.
    pub(super) fn verdict(&self) -> Option<Verdict> {
        let unconditional = || self.sums(Side::F).is_empty() && self.sums(Side::G).is_empty();
        (self.is_balanced() && self.has_least_gain())
            .then(|| if unconditional() { Verdict::General } else { Verdict::Conditional })
    }

    fn conditions(&self) -> Vec<String> {
        let of_side = |side| {
            self.sums(side)
                .into_iter()
                .map(move |sum| sum.iter().map(|&index| Seed { side, index }).join(" XOR "))
        };
        of_side(Side::F).chain(of_side(Side::G)).collect()
    }
}

impl Prover {
    /// A prover that knows the built-in catalogue.
    ///
    /// # Errors
    /// If that catalogue fails its checks.
    pub fn new() -> Result<Self> {
        Ok(Self { catalogue: Catalogue::built_in()? })
    }

    /// Adds the constructions of a catalogue file; they are tried first.
    ///
    /// # Errors
    /// If the file cannot be read, or an entry is malformed.
    pub fn catalogue_file(mut self, path: impl AsRef<std::path::Path>) -> Result<Self> {
        self.catalogue.extend(&Text::read(path.as_ref())?)?;
        Ok(self)
    }

    /// # Errors
    /// If the live seed terminals and the additional variables number more than 16.
    pub fn prove(&self, construction: &Construction) -> Result<Proof> {
        let frame = &construction.frame;
        let live = Function::of(&construction.expr)?;
        let count = live.terminals.iter().chain(&frame.variables).unique().count();
        if count > MAX_TERMINALS {
            bail!(
                "{count} live terminals and additional variables are past the limit of {MAX_TERMINALS} for a proof"
            );
        }
        let function = framed(&live, frame);
        let argument = match frame.encoding {
            Encoding::Block => {
                dobbertin::recognise(&live).map_or(Argument::None, Argument::Dobbertin)
            }
            _ => Argument::Spectrum(Spectrum::of(&function, frame)),
        };
        let (proved, spectrum) = match &argument {
            Argument::Spectrum(spectrum) => (spectrum.verdict(), Some(spectrum)),
            Argument::Dobbertin(_) => (Some(Verdict::General), None),
            Argument::None => (None, None),
        };
        let mut witness = None;
        if proved.is_none() {
            let trials = Trials::new(
                frame,
                &function.terminals,
                [Side::F, Side::G].map(|side| construction.seed_count(side)),
            );
            // The search works on the table; the witness is confirmed on the tree as written.
            if let Some(seeds) = trials.refute(&function.table) {
                witness = Witness::check(&construction.apply(seeds)?, seeds, frame);
            }
        }
        let verdict =
            proved.unwrap_or(if witness.is_some() { Verdict::Refuted } else { Verdict::Unknown });
        let known = self.catalogue.recognise(&live, matches!(argument, Argument::Dobbertin(_)));
        let state = |style| lemma::state(construction, &argument, verdict, witness.as_ref(), style);
        Ok(Proof {
            verdict,
            encoding: frame.encoding,
            extra_vars: frame.extra_vars(),
            gain: spectrum.map(Spectrum::gain),
            conditions: spectrum
                .filter(|spectrum| spectrum.has_least_gain())
                .map(Spectrum::conditions)
                .unwrap_or_default(),
            keeps_bentness: spectrum.is_some_and(Spectrum::has_least_gain),
            known_as: known.as_ref().map(|known| known.name.clone()),
            known,
            lemma: state(Style::Text),
            latex: state(Style::Latex),
            witness,
        })
    }
}
