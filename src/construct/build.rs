//! The best balanced function of a size that the known constructions give.

use serde::Serialize;

use super::construction::Construction;
use super::seeds::Seeds;
use crate::boolean::{MAX_VARS, TruthTable, records};
use crate::error::{Result, bail, check_range};
use crate::expr::Side;
use crate::message::setting;
use crate::random::{Purpose, Rng};

/// A construction as a step from one size to a larger one.
struct Method {
    name: &'static str,
    formula: &'static str,
    /// The seeds' size for a result of the given size.
    seed_vars: fn(usize) -> Option<usize>,
    /// The largest Walsh magnitude of the result, from the seeds' size and theirs.
    peak: fn(usize, u64) -> u64,
}

pub(crate) const CONCATENATION: &str = "IF(v0, f0, (f1 XOR v1))";

const METHODS: [Method; 3] = [
    Method {
        name: "Dobbertin's construction",
        formula: "IF([y=0], f0(x), x.y)",
        seed_vars: |vars| vars.is_multiple_of(2).then_some(vars / 2),
        peak: |vars, peak| (1 << vars) + peak,
    },
    Method {
        name: "the concatenation",
        formula: CONCATENATION,
        seed_vars: |vars| vars.checked_sub(2),
        peak: |_, peak| 2 * peak,
    },
    Method {
        name: "Siegenthaler's concatenation",
        formula: "IF(v0, f0, f1)",
        seed_vars: |vars| vars.checked_sub(1),
        peak: |_, peak| 2 * peak,
    },
];

/// Where the function of one size comes from.
#[derive(Clone, Copy)]
enum Source<'a> {
    /// The function x0, from which all others start.
    Variable,
    Given(&'a TruthTable),
    Built {
        method: &'a Method,
        seed_vars: usize,
    },
}

/// A source, with the largest Walsh magnitude of what it gives.
#[derive(Clone, Copy)]
struct Planned<'a> {
    source: Source<'a>,
    peak: u64,
}

/// A function, with a line for each stage that led to it.
pub(crate) struct Stages {
    pub table: TruthTable,
    recipe: Vec<String>,
}

/// A balanced function built by known constructions, measured on its own truth table.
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
    /// The best known nonlinearity of a balanced function of this size, up to 20 variables.
    pub best_known: Option<usize>,
    /// Its algebraic degree.
    pub degree: usize,
    /// Its algebraic immunity, up to 14 variables.
    pub algebraic_immunity: Option<usize>,
    /// The stages that built it, one a line.
    pub recipe: String,
}

/// For each size up to `vars`, the source with the least peak.
fn plan(vars: usize, given: &[TruthTable]) -> Vec<Planned<'_>> {
    let nothing = Planned { source: Source::Variable, peak: u64::MAX };
    let mut best = vec![nothing, Planned { source: Source::Variable, peak: 2 }];
    for size in 2..=vars {
        let own = given.iter().filter(|seed| seed.vars() == size).map(|seed| Planned {
            source: Source::Given(seed),
            peak: seed.peak().magnitude.into(),
        });
        let built = METHODS.iter().filter_map(|method| {
            let seed_vars = (method.seed_vars)(size).filter(|&from| from > 0)?;
            let peak = (method.peak)(seed_vars, best[seed_vars].peak);
            Some(Planned { source: Source::Built { method, seed_vars }, peak })
        });
        best.push(own.chain(built).min_by_key(|planned| planned.peak).unwrap_or(nothing));
    }
    best
}

impl Stages {
    /// `table` as a further stage after `recipe`.
    fn after(mut recipe: Vec<String>, table: TruthTable, how: &str) -> Self {
        recipe.push(format!("n = {}, nonlinearity {}: {how}", table.vars(), table.nonlinearity()));
        Self { table, recipe }
    }
}

fn carry_out(plan: &[Planned], vars: usize, rng: &mut Rng) -> Result<Stages> {
    Ok(match plan[vars].source {
        Source::Variable => {
            Stages::after(Vec::new(), TruthTable::variable(1, 0), "the variable x0")
        }
        Source::Given(seed) => Stages::after(Vec::new(), seed.clone(), "your seed"),
        Source::Built { method: Method { name, formula, .. }, seed_vars } => {
            let Stages { table, recipe } = carry_out(plan, seed_vars, rng)?;
            let construction = Construction::new(formula.parse()?)?;
            // Different seeds raise the degree, which equal ones would leave as it is.
            let seeds =
                (0..construction.seed_count(Side::F)).map(|_| table.random_affine_change(rng));
            let how = format!("{name}, {formula}, on random affine changes of the last");
            Stages::after(recipe, construction.apply(&Seeds::new(seeds.collect()))?, &how)
        }
    })
}

/// The most nonlinear function that the methods give, from x0 or from the balanced `given` ones.
pub(crate) fn best_balanced(vars: usize, given: &[TruthTable], rng: &mut Rng) -> Result<Stages> {
    carry_out(&plan(vars, given), vars, rng)
}

/// The most nonlinear balanced function of 3 to 24 variables that gpcons can construct. Any
/// `seeds` take part where they are better than its own, and another `rng_seed` gives another
/// function of the same nonlinearity.
///
/// ```
/// let built = gpcons::build(10, &[], 0)?;
/// assert_eq!((built.nonlinearity, built.best_known), (492, Some(492)));
/// # Ok::<(), gpcons::Error>(())
/// ```
///
/// # Errors
/// If the size is out of range, or a seed is not balanced.
pub fn build(vars: usize, seeds: &[TruthTable], rng_seed: u64) -> Result<Built> {
    check_range(setting("vars"), vars, 3..=MAX_VARS)?;
    if let Some(at) = seeds.iter().position(|seed| !seed.is_balanced()) {
        bail!(Input, "seed {} is not balanced", at + 1);
    }
    let mut rng = Rng::new(rng_seed, Purpose::Build, &[]);
    let Stages { table, mut recipe } = best_balanced(vars, seeds, &mut rng)?;
    let table = table.random_affine_change(&mut rng);
    recipe.push("a random affine change of the last".to_owned());
    if !table.is_balanced() {
        bail!(
            Internal,
            "internal error: the built function is not balanced; please report this command"
        );
    }
    Ok(Built {
        vars,
        nonlinearity: table.nonlinearity(),
        best_known: records::best_known_balanced(vars),
        degree: table.degree(),
        algebraic_immunity: table.algebraic_immunity(),
        recipe: recipe.join("\n"),
        table,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_reaches_the_records_except_at_four_odd_sizes() {
        for vars in 3..=20 {
            let built = build(vars, &[], vars as u64).unwrap();
            let short = [(13, 4032), (15, 16256), (17, 65280), (19, 261632)]
                .into_iter()
                .find(|(size, _)| *size == vars);
            assert_eq!(
                Some(built.nonlinearity),
                short.map(|(_, value)| value).or(built.best_known)
            );
            assert!(built.table.is_balanced());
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
