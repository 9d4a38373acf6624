//! What a census lists, if not the general constructions.

use itertools::Itertools;

use super::duality::Duality;
use super::encoding::Factors;
use super::frame::Frame;
use super::spectrum::Spectrum;
use crate::error::{Result, bail};
use crate::expr::{Function, Seed};
use crate::message::setting;

/// What the constructions of a plain census do.
pub(crate) const GENERAL: &str = "are general";

#[derive(Default, clap::Args)]
pub(crate) struct Listing {
    /// List those that make a self-dual bent function of any self-dual bent seeds
    #[arg(long)]
    pub keeps_self_duality: bool,
    /// The same, where this seed is anti-self-dual instead; repeat it for several
    #[arg(long, value_name = "SEED", value_delimiter = ',')]
    pub anti_self_dual: Vec<String>,
    /// List those that add at least this to the seeds' resiliency, whether general or not
    #[arg(long, value_name = "G")]
    pub resiliency_gain: Option<usize>,
}

/// A listing that is checked against the number of seeds.
pub(super) struct Wanted {
    /// The anti-self-dual seeds, if F is to be self-dual.
    pub anti_self_dual: Option<Vec<Seed>>,
    pub resiliency_gain: Option<usize>,
}

impl Listing {
    pub(super) fn checked(&self, seeds: usize) -> Result<Wanted> {
        let seed_of = |name: &String| match (0..seeds)
            .map(Seed::f)
            .find(|it| it.to_string() == name.trim())
        {
            Some(seed) => Ok(seed),
            None => {
                let fault = format!(" is one of {}", (0..seeds).map(Seed::f).join(", "));
                bail!(Setting, [setting("anti_self_dual"), fault])
            }
        };
        let anti: Vec<Seed> = self.anti_self_dual.iter().map(seed_of).try_collect()?;
        let is_about_duality = self.keeps_self_duality || !anti.is_empty();
        Ok(Wanted {
            anti_self_dual: is_about_duality.then_some(anti),
            resiliency_gain: self.resiliency_gain,
        })
    }
}

impl Wanted {
    /// Whether only general constructions are listed. All that are proved self-dual are general.
    pub(super) fn is_among_the_general(&self) -> bool {
        self.resiliency_gain.is_none() || self.anti_self_dual.is_some()
    }

    /// `function` is over all seeds and variables.
    pub(super) fn has(&self, function: &Function, frame: &Frame) -> bool {
        let spectrum = Spectrum::of(function, frame, Factors::Seeds);
        let is_self_dual =
            |anti: &Vec<Seed>| Duality::of(function, &spectrum).is_self_dual_with(anti);
        spectrum.resiliency_gain() >= self.resiliency_gain
            && self.anti_self_dual.as_ref().is_none_or(is_self_dual)
    }

    /// It completes "constructions that".
    pub(super) fn in_words(&self) -> String {
        let duality = self.anti_self_dual.as_ref().map(|anti| match anti[..] {
            [] => "keep self-duality".to_owned(),
            _ => format!(
                "give a self-dual function from anti-self-dual {} and self-dual other seeds",
                anti.iter().join(" and ")
            ),
        });
        let gain =
            self.resiliency_gain.map(|gain| format!("add at least {gain} to the resiliency"));
        let words = duality.into_iter().chain(gain).join(" and ");
        if words.is_empty() { GENERAL.to_owned() } else { words }
    }
}
