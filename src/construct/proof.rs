//! The verdict on a construction. `general` comes only from its spectrum or a theorem, and
//! `refuted` only from seeds on which it was really built.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::Serialize;

use super::catalogue::{Catalogue, Known};
use super::construction::Construction;
use super::dobbertin;
use super::duality::{Duality, Kinds};
use super::encoding::{Argument, Encoding};
use super::lemma::{Grounds, Latex, Lemma, Plain};
use super::spectrum::Spectrum;
use super::verdict::Verdict;
use super::witness::{Trials, Witness};
use crate::error::{Result, bail};
use crate::expr::{Function, Seed, Side};
use crate::input::Text;

/// The most live seed terminals and additional variables together.
const MAX_TERMINALS: usize = 16;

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
    /// The largest g such that F is (m + g)-resilient whenever the seeds, and the XORs of them that
    /// occur in the lemma, are m-resilient. `None` if there is no such g, and in the inner and
    /// block encodings, where gpcons derives none.
    pub resiliency_gain: Option<usize>,
    /// Whether it is proved that self-dual bent seeds always give a self-dual bent function.
    pub keeps_self_duality: bool,
    /// Each choice of seeds for which that is proved of F. A choice has 1 for each live seed that
    /// is to be self-dual, and -1 for each that is to be anti-self-dual.
    pub self_dual_from: Vec<BTreeMap<String, i32>>,
    /// The same for an anti-self-dual F.
    pub anti_self_dual_from: Vec<BTreeMap<String, i32>>,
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

/// The XORs of seeds that a bound on the spectrum rests on, as text.
fn conditions(spectrum: &Spectrum) -> Vec<String> {
    let of_sides = [Side::F, Side::G].into_iter().flat_map(|side| {
        let sums = spectrum.sums(side).into_iter();
        sums.map(move |sum| sum.iter().map(|&index| Seed { side, index }).join(" XOR "))
    });
    of_sides.collect()
}

fn by_name(kinds: &Kinds) -> BTreeMap<String, i32> {
    kinds.iter().map(|(seed, &kind)| (seed.to_string(), kind)).collect()
}

/// What the encoding's own argument finds for a function of live terminals.
fn grounds(construction: &Construction, live: &Function) -> Grounds {
    let frame = &construction.frame;
    match frame.encoding.definition().argument {
        Argument::Spectrum(factors) => {
            Grounds::Spectrum(Spectrum::of(&frame.complete(live), frame, factors))
        }
        Argument::Dobbertin => Grounds::Dobbertin(dobbertin::recognise(live)),
    }
}

/// Seeds on which the construction fails. The search works on its table, and what that finds is
/// confirmed on the tree as written.
fn find_witness(construction: &Construction, live: &Function) -> Result<Option<Witness>> {
    let frame = &construction.frame;
    let function = frame.complete(live);
    let [f_count, g_count] = [Side::F, Side::G].map(|side| construction.seed_count(side));
    let trials = Trials::new(frame, &function.terminals, f_count, g_count);
    let Some(seeds) = trials.refute(&function.table) else { return Ok(None) };
    Ok(Witness::check(&construction.apply(seeds)?, seeds, frame))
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

    /// The verdict on a construction, with its grounds.
    ///
    /// # Errors
    /// If the live seed terminals and the additional variables number more than 16.
    pub fn prove(&self, construction: &Construction) -> Result<Proof> {
        let frame = &construction.frame;
        let live = Function::of(&construction.expr)?;
        let count = live.terminals.iter().chain(&frame.variables).unique().count();
        if count > MAX_TERMINALS {
            bail!(
                Limit,
                "{count} live terminals and additional variables are past the limit of \
                 {MAX_TERMINALS} for a proof"
            );
        }
        let grounds = grounds(construction, &live);
        let proved = grounds.verdict();
        let witness = if proved.is_none() { find_witness(construction, &live)? } else { None };
        let verdict =
            proved.unwrap_or(if witness.is_some() { Verdict::Refuted } else { Verdict::Unknown });
        let known = self.catalogue.recognise(&live, matches!(grounds, Grounds::Dobbertin(Some(_))));
        let optimal = grounds.spectrum().filter(|spectrum| spectrum.has_least_gain());
        let duality =
            grounds.spectrum().map(|spectrum| Duality::of(&frame.complete(&live), spectrum));
        let duality = duality.unwrap_or_default();
        let lemma = Lemma {
            construction,
            grounds: &grounds,
            duality: &duality,
            verdict,
            witness: witness.as_ref(),
        };
        Ok(Proof {
            verdict,
            encoding: frame.encoding,
            extra_vars: frame.extra_vars(),
            gain: grounds.spectrum().map(Spectrum::gain),
            conditions: optimal.map(conditions).unwrap_or_default(),
            keeps_bentness: optimal.is_some(),
            resiliency_gain: grounds.spectrum().and_then(Spectrum::resiliency_gain),
            keeps_self_duality: duality.is_self_dual_with(&[]),
            self_dual_from: duality.self_dual.iter().map(by_name).collect(),
            anti_self_dual_from: duality.anti_self_dual.iter().map(by_name).collect(),
            known_as: known.as_ref().map(|known| known.name.clone()),
            known,
            lemma: lemma.written_in(&Plain),
            latex: lemma.written_in(&Latex),
            witness,
        })
    }
}
