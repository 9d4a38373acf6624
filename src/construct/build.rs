//! The best balanced function of a size that the known constructions give.

use serde::Serialize;

use super::{Construction, Seeds};
use crate::boolean::{MAX_VARS, TruthTable, records};
use crate::error::{Result, bail, check_range};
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

#[derive(Clone, Copy)]
enum Source<'a> {
    Variable,
    Given(&'a TruthTable),
    Built(&'a Method, usize),
}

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

/// For each size, the source with the least peak.
fn plan(vars: usize, given: &[TruthTable]) -> Vec<Source<'_>> {
    let mut best = vec![(u64::MAX, Source::Variable), (2, Source::Variable)];
    for size in 2..=vars {
        let own = given
            .iter()
            .filter(|seed| seed.vars() == size)
            .map(|seed| (u64::from(seed.peak().magnitude), Source::Given(seed)));
        let built = METHODS.iter().filter_map(|method| {
            let from = (method.seed_vars)(size).filter(|&from| from > 0)?;
            Some(((method.peak)(from, best[from].0), Source::Built(method, from)))
        });
        best.push(own.chain(built).min_by_key(|(peak, _)| *peak).unwrap_or(best[0]));
    }
    best.into_iter().map(|(_, source)| source).collect()
}

fn carry_out(plan: &[Source], vars: usize, rng: &mut Rng) -> Result<Stages> {
    let (table, mut recipe, how) = match plan[vars] {
        Source::Variable => (TruthTable::variable(1, 0), Vec::new(), "the variable x0".to_owned()),
        Source::Given(seed) => (seed.clone(), Vec::new(), "your seed".to_owned()),
        Source::Built(method, from) => {
            let Stages { table, recipe } = carry_out(plan, from, rng)?;
            let construction = Construction::new(method.formula.parse()?)?;
            // Different seeds raise the degree, which equal ones would leave as it is.
            let seeds = (0..construction.seed_count(crate::expr::Side::F))
                .map(|_| table.random_affine_change(rng))
                .collect();
            let how = format!(
                "{}, {}, on random affine changes of the last",
                method.name, method.formula
            );
            (construction.apply(&Seeds::new(seeds))?, recipe, how)
        }
    };
    recipe.push(format!("n = {vars}, nonlinearity {}: {how}", table.nonlinearity()));
    Ok(Stages { table, recipe })
}

/// `given` are balanced.
pub(crate) fn best_balanced(vars: usize, given: &[TruthTable], rng: &mut Rng) -> Result<Stages> {
    carry_out(&plan(vars, given), vars, rng)
}

/// A random affine change of the inner product; `vars` is even.
pub(crate) fn random_bent(vars: usize, rng: &mut Rng) -> TruthTable {
    TruthTable::from_fn(vars, |row| (row & row >> (vars / 2)).count_ones() % 2 == 1)
        .random_affine_change(rng)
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
    check_range("--vars", vars, 3..=MAX_VARS)?;
    if let Some(at) = seeds.iter().position(|seed| !seed.is_balanced()) {
        bail!("seed {} is not balanced", at + 1);
    }
    let mut rng = Rng::new(rng_seed, Purpose::Build, &[]);
    let Stages { table, mut recipe } = best_balanced(vars, seeds, &mut rng)?;
    let table = table.random_affine_change(&mut rng);
    recipe.push("a random affine change of the last".to_owned());
    if !table.is_balanced() {
        bail!("internal error: the built function is not balanced; please report this command");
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
