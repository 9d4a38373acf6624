//! What each kind of seed demands, and the random changes that keep it.

use clap::ValueEnum;

use super::options::SeedKind;
use crate::boolean::{TruthTable, records};
use crate::error::{Result, bail};
use crate::message::setting;
use crate::random::Rng;

impl SeedKind {
    pub(super) fn is_bent(self) -> bool {
        self != Self::Balanced
    }

    /// The kind of the seed at this position of a group, or of a file.
    pub(super) fn at(self, position: usize) -> Self {
        match self {
            Self::MixedDual => [Self::SelfDual, Self::AntiSelfDual][position % 2],
            other => other,
        }
    }

    /// The property `self_dual` of one seed, where its kind fixes that.
    pub(super) fn duality(self) -> Option<i32> {
        match self {
            Self::SelfDual => Some(1),
            Self::AntiSelfDual => Some(-1),
            Self::Balanced | Self::Bent | Self::MixedDual => None,
        }
    }

    /// Whether it came with version 3 of the file format.
    pub(super) fn is_about_duality(self) -> bool {
        self.at(0).duality().is_some()
    }

    pub(super) fn name(self) -> String {
        self.to_possible_value().map_or(String::new(), |value| value.get_name().to_owned())
    }

    /// The nonlinearity of the seeds that gpcons finds itself.
    pub(super) fn nonlinearity(self, vars: usize) -> usize {
        if self.is_bent() {
            records::upper_bound(vars)
        } else {
            records::best_known_balanced(vars).unwrap_or(0)
        }
    }

    /// Another seed that is as good as this one.
    pub(super) fn variant(self, seed: &TruthTable, rng: &mut Rng) -> TruthTable {
        if self.is_about_duality() {
            seed.random_orthogonal_change(rng)
        } else {
            seed.random_affine_change(rng)
        }
    }

    /// `name` is that of the setting that gives the size.
    pub(super) fn check_size(self, name: &'static str, vars: usize) -> Result<()> {
        if self.is_bent() && vars % 2 == 1 {
            let fact = "bent functions exist only for an even number of variables, and ";
            bail!(Setting, [fact, setting(name), format!(" is {vars}")]);
        }
        Ok(())
    }

    /// `name` is that of the setting that gives the number of seeds in a group.
    pub(super) fn check_count(self, name: &'static str, count: usize) -> Result<()> {
        if self == Self::MixedDual && count % 2 == 1 {
            bail!(
                Setting,
                ["mixed seeds come in pairs, and ", setting(name), format!(" is {count}")]
            );
        }
        Ok(())
    }
}
