//! Chooses the recipe for what is asked, and measures what comes of it.

use serde::Serialize;

use super::families::Family;
use super::plan::Means;
use super::records::LEAST_RESILIENT_VARS;
use super::stages::Stages;
use super::{flats, immune, plan};
use crate::boolean::field::Modulus;
use crate::boolean::{MAX_VARS, TruthTable, immunity, records};
use crate::error::{Result, bail, check_range};
use crate::measure::Measured;
use crate::message::setting;
use crate::random::{Purpose, Rng};
use crate::symmetry::Immunity;

/// What to build.
#[derive(Clone, Debug, PartialEq, clap::Args)]
#[non_exhaustive]
pub struct BuildOptions {
    /// Variables of the function, 3 to 24
    #[arg(long, value_name = "N")]
    pub vars: usize,
    /// 1 for a resilient function, at odd sizes from 13; 0 is balance
    #[arg(long, default_value_t = 0, value_name = "0|1")]
    pub resiliency: usize,
    /// A function of optimal algebraic immunity, up to 16 variables
    #[arg(long, value_name = "optimal")]
    pub immunity: Option<Immunity>,
    /// The least algebraic degree; at odd sizes from 13, a high one costs some nonlinearity
    #[arg(long, value_name = "D")]
    pub degree: Option<usize>,
    /// A function of this published family, in place of the most nonlinear balanced one
    #[arg(long, value_enum, ignore_case = true, value_name = "NAME")]
    pub family: Option<Family>,
    /// For a family over a field: its modulus, as the bits of the coefficients
    #[arg(skip)]
    pub modulus: Option<u32>,
    /// The random seed; another gives another function of the same nonlinearity
    #[arg(skip)]
    pub rng_seed: u64,
}

/// A function that gpcons built, measured on its own truth table.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Built {
    /// The function.
    #[serde(rename = "hex")]
    pub table: TruthTable,
    /// Its number of variables.
    pub vars: usize,
    /// Its nonlinearity.
    pub nonlinearity: usize,
    /// The best published nonlinearity of a balanced function of this size; for a resilient one,
    /// that of a resilient function, where we know of a source; and for one that is not balanced,
    /// that of any function.
    pub best_known: Option<usize>,
    /// The same among the functions that gpcons builds.
    pub gpcons_best: Option<usize>,
    /// Whether it is balanced, as all but some families are.
    pub balanced: bool,
    /// Its resiliency; -1 if it is not balanced.
    pub resiliency: i32,
    /// Its algebraic degree.
    pub degree: usize,
    /// Its algebraic immunity: up to 16 variables, and above that if it is low.
    pub algebraic_immunity: Option<usize>,
    /// Its fast algebraic immunity, up to 16 variables.
    pub fast_algebraic_immunity: Option<usize>,
    /// The stages that built it, one a line.
    pub recipe: String,
    /// The family that was asked for.
    pub family: Option<Family>,
    /// Where that family is published.
    pub citation: Option<&'static str>,
}

impl BuildOptions {
    /// A balanced function of this size.
    pub fn new(vars: usize) -> Self {
        Self {
            vars,
            resiliency: 0,
            immunity: None,
            degree: None,
            family: None,
            modulus: None,
            rng_seed: 0,
        }
    }

    fn no_recipe<T>(&self, has: &str) -> Result<T> {
        let resiliency = (self.resiliency > 0).then(|| format!("resiliency {}", self.resiliency));
        let wanted =
            resiliency.into_iter().chain(self.immunity.map(|least| format!("immunity {least}")));
        bail!(
            Setting,
            "there is no recipe for {} at {} variables, only for {has}; `gpcons find` searches for \
             any criteria, up to 16 variables",
            wanted.collect::<Vec<_>>().join(" with "),
            self.vars
        )
    }

    fn stages(&self, means: Means, seeds: &[TruthTable], rng: &mut Rng) -> Result<Stages> {
        let vars = self.vars;
        if let Some(family) = self.family {
            if self.resiliency > 0
                || self.immunity.is_some()
                || self.degree.is_some()
                || !seeds.is_empty()
            {
                bail!(Setting, [setting("family"), " takes no further criteria, and no seeds"]);
            }
            return family.member(vars, Modulus::chosen(self.modulus)?, rng);
        }
        match (self.resiliency, self.immunity) {
            (0, None) => {
                let Stages { table, mut recipe } = plan::best_by(means, vars, seeds, rng)?;
                recipe.push("a random affine change of the last".to_owned());
                Ok(Stages { table: table.random_affine_change(rng), recipe })
            }
            (1, None) if vars >= 13 && vars % 2 == 1 => {
                let has_record = means == Means::Records && vars >= LEAST_RESILIENT_VARS;
                if has_record {
                    super::records::resilient(vars, rng)
                } else {
                    flats::resilient(vars, rng)
                }
            }
            (_, None) => self.no_recipe("resiliency 1 at odd sizes from 13"),
            (0, Some(least))
                if vars <= immunity::MAX_VARS && least.least(vars) <= vars.div_ceil(2) =>
            {
                immune::optimal(vars, rng)
            }
            (0, Some(_)) => self.no_recipe("up to the optimal immunity, at up to 16 variables"),
            (_, Some(_)) => self.no_recipe("one of the two at a time"),
        }
    }

    /// By the most nonlinear recipe that gives the wanted degree.
    fn stages_of_degree(&self, seeds: &[TruthTable]) -> Result<Stages> {
        let least = self.degree.unwrap_or(0);
        let mut most = 0;
        for means in [Means::Records, Means::Searches] {
            let stages =
                self.stages(means, seeds, &mut Rng::new(self.rng_seed, Purpose::Build, &[]))?;
            most = stages.table.degree().max(most);
            if most >= least {
                return Ok(stages);
            }
        }
        bail!(
            Setting,
            "the recipes for these criteria give a degree of {most}, not {least}; `gpcons find` \
             searches for any criteria, up to 16 variables"
        )
    }

    /// Builds the function. Any `seeds` take part where they are as good as gpcons's own.
    ///
    /// # Errors
    /// If there is no recipe for the options, or a seed is not balanced or cannot take part.
    pub fn build(&self, seeds: &[TruthTable]) -> Result<Built> {
        let vars = self.vars;
        check_range(setting("vars"), vars, 3..=MAX_VARS)?;
        if let Some(at) = seeds.iter().position(|seed| !seed.is_balanced()) {
            bail!(Input, "seed {} is not balanced", at + 1);
        }
        if !seeds.is_empty() && (self.resiliency > 0 || self.immunity.is_some()) {
            bail!(
                Setting,
                [
                    "the recipes for ",
                    setting("resiliency"),
                    " and ",
                    setting("immunity"),
                    " take no seeds"
                ]
            );
        }
        let Stages { table, recipe } = self.stages_of_degree(seeds)?;
        let f = Measured::new(table);
        let [nonlinearity, degree] = [f.nonlinearity(), f.degree()];
        let resiliency = f.resiliency();
        if self.family.is_none() && resiliency < self.resiliency as i32 {
            bail!(Internal, "the built function misses its criteria");
        }
        let [best_known, gpcons_best] = match (resiliency, self.resiliency) {
            (..0, _) => [records::best_known(vars), records::gpcons_best_of_any_weight(vars)],
            (_, 0) => [records::best_known_balanced(vars), records::gpcons_best(vars)],
            (_, 1..) => [records::best_known_resilient(vars), records::gpcons_best_resilient(vars)],
        };
        Ok(Built {
            vars,
            nonlinearity,
            best_known,
            gpcons_best,
            balanced: resiliency >= 0,
            resiliency,
            degree,
            algebraic_immunity: f.algebraic_immunity(),
            fast_algebraic_immunity: f.fast_algebraic_immunity(),
            recipe: recipe.join("\n"),
            family: self.family,
            citation: self.family.map(Family::citation),
            table: f.table,
        })
    }
}

/// The most nonlinear balanced function of 3 to 24 variables that gpcons can construct. Any
/// `seeds` take part where they are as good as its own, and another `rng_seed` gives another
/// function of the same nonlinearity.
///
/// ```
/// let built = gpcons::build(11, &[], 0)?;
/// assert_eq!((built.nonlinearity, built.best_known), (996, Some(992)));
/// # Ok::<(), gpcons::Error>(())
/// ```
///
/// # Errors
/// If the size is out of range, or a seed is not balanced.
pub fn build(vars: usize, seeds: &[TruthTable], rng_seed: u64) -> Result<Built> {
    BuildOptions { rng_seed, ..BuildOptions::new(vars) }.build(seeds)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_gives_our_best_value_at_every_size() {
        for vars in 3..=23 {
            let mut rng = Rng::for_test(vars as u64);
            let table = plan::best_by(Means::Records, vars, &[], &mut rng).unwrap().table;
            assert_eq!(Some(table.nonlinearity()), records::gpcons_best(vars));
            assert!(table.is_balanced(), "{vars}");
            assert!(table.degree() == vars - 1 || vars >= 13 && vars % 2 == 1, "{vars}");
        }
    }

    #[test]
    fn a_high_degree_costs_a_little_nonlinearity() {
        let with = |vars, resiliency, degree| {
            let options =
                BuildOptions { resiliency, degree: Some(degree), ..BuildOptions::new(vars) };
            options.stages_of_degree(&[]).map(|stages| stages.table.nonlinearity())
        };
        let values = [with(13, 0, 9), with(13, 0, 10), with(15, 0, 14), with(17, 0, 16)];
        assert_eq!(values.map(Result::unwrap), [4048, 4044, 16282, 65336]);
        assert_eq!([with(15, 1, 10), with(15, 1, 11)].map(Result::unwrap), [16288, 16280]);
        assert!(with(13, 0, 13).unwrap_err().to_string().contains("a degree of 12, not 13"));
    }

    #[test]
    fn the_even_sizes_have_a_low_absolute_indicator() {
        for (vars, indicator) in [(12, 80), (14, 144), (16, 272)] {
            let f = Measured::new(BuildOptions::new(vars).stages_of_degree(&[]).unwrap().table);
            assert_eq!(f.absolute_indicator(), indicator);
        }
    }

    #[test]
    fn resilient_functions_pass_the_published_ones() {
        for (vars, nonlinearity) in [(13, 4040), (15, 16288), (17, 65344), (19, 261760)] {
            let options =
                BuildOptions { resiliency: 1, rng_seed: vars as u64, ..BuildOptions::new(vars) };
            let built = options.build(&[]).unwrap();
            assert_eq!((built.nonlinearity, built.resiliency), (nonlinearity, 1));
            assert_eq!(built.gpcons_best, Some(nonlinearity));
        }
        let even = BuildOptions { resiliency: 1, ..BuildOptions::new(14) };
        assert!(even.build(&[]).unwrap_err().to_string().contains("gpcons find"));
    }

    #[test]
    fn optimal_immunity_costs_little_nonlinearity() {
        for (vars, nonlinearity) in (3..).zip([2, 4, 12, 26, 56, 116, 240, 492, 996, 2010, 4032]) {
            let options =
                BuildOptions { immunity: Some(Immunity::Optimal), ..BuildOptions::new(vars) };
            let table = options.build(&[]).unwrap().table;
            assert_eq!(table.nonlinearity(), nonlinearity);
            assert_eq!(table.algebraic_immunity(), Some(vars.div_ceil(2)));
        }
    }

    #[test]
    fn a_given_seed_takes_part_only_if_it_is_as_good() {
        let good = build(7, &[], 1).unwrap().table;
        assert!(
            build(9, &[good], 0).unwrap().recipe.starts_with("n = 7, nonlinearity 56: your seed")
        );
        assert_eq!(build(9, &[TruthTable::variable(7, 0)], 0).unwrap().nonlinearity, 240);
        assert_ne!(build(9, &[], 0).unwrap().table, build(9, &[], 1).unwrap().table);
    }
}
