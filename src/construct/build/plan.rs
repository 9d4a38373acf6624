//! The chain of constructions that gives the most nonlinear balanced function of a size.

use super::flats::{self, CORE_PEAK, CORE_VARS};
use super::stages::Stages;
use crate::boolean::TruthTable;
use crate::construct::construction::Construction;
use crate::construct::seeds::Seeds;
use crate::error::Result;
use crate::expr::Side;
use crate::random::Rng;
use crate::symmetry::{FindOptions, Finder};

/// The concatenation never has the full degree; at these sizes a short search does better.
const SEARCHED_SIZES: [usize; 3] = [5, 7, 9];
const SEARCH_STEPS: u64 = 5_000_000;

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
    /// From the function of nonlinearity 1000.
    Flat,
    /// A search for the same nonlinearity as the method's, with the full degree.
    Searched {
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

impl Planned<'_> {
    fn starts_from_a_given_seed(&self, plan: &[Self]) -> bool {
        match self.source {
            Source::Given(_) => true,
            Source::Built { seed_vars, .. } => plan[seed_vars].starts_from_a_given_seed(plan),
            Source::Variable | Source::Flat | Source::Searched { .. } => false,
        }
    }
}

/// For each size up to `vars`, the source with the least peak.
fn plan(vars: usize, given: &[TruthTable], may_search: bool) -> Vec<Planned<'_>> {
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
        let flat = (may_search && size >= CORE_VARS && size % 2 == 1).then(|| Planned {
            source: Source::Flat,
            peak: (CORE_PEAK << ((size - CORE_VARS) / 2)) + best[flats::filling_vars(size)].peak,
        });
        let mut next =
            own.chain(flat).chain(built).min_by_key(|planned| planned.peak).unwrap_or(nothing);
        if let Source::Built { method, seed_vars } = next.source
            && may_search
            && SEARCHED_SIZES.contains(&size)
            && !next.starts_from_a_given_seed(&best)
        {
            next.source = Source::Searched { method, seed_vars };
        }
        best.push(next);
    }
    best
}

fn searched(vars: usize, peak: u64, rng: &mut Rng) -> Result<Option<Stages>> {
    let options = FindOptions {
        nonlinearity: Some(((1 << vars) - peak as usize) / 2),
        balanced: true,
        degree: Some(vars - 1),
        steps: Some(SEARCH_STEPS),
        rng_seed: rng.word(),
        ..FindOptions::new(vars)
    };
    let finding = Finder::new(&options)?.run(0)?;
    let how = "a search among symmetric functions, for the full degree";
    Ok(finding.found.then(|| Stages::after(Vec::new(), finding.table, how)))
}

impl Method {
    fn apply(&self, Stages { table, recipe }: Stages, rng: &mut Rng) -> Result<Stages> {
        let Self { name, formula, .. } = self;
        let construction = Construction::new(formula.parse()?)?;
        // Different seeds raise the degree, which equal ones would leave as it is.
        let seeds = (0..construction.seed_count(Side::F)).map(|_| table.random_affine_change(rng));
        let how = format!("{name}, {formula}, on random affine changes of the last");
        Ok(Stages::after(recipe, construction.apply(&Seeds::new(seeds.collect()))?, &how))
    }
}

fn carry_out(plan: &[Planned], vars: usize, rng: &mut Rng) -> Result<Stages> {
    match plan[vars].source {
        Source::Variable => {
            Ok(Stages::after(Vec::new(), TruthTable::variable(1, 0), "the variable x0"))
        }
        Source::Given(seed) => Ok(Stages::after(Vec::new(), seed.clone(), "your seed")),
        Source::Built { method, seed_vars } => method.apply(carry_out(plan, seed_vars, rng)?, rng),
        Source::Flat => {
            flats::balanced(carry_out(plan, flats::filling_vars(vars), rng)?, vars, rng)
        }
        Source::Searched { method, seed_vars } => match searched(vars, plan[vars].peak, rng)? {
            Some(stages) => Ok(stages),
            None => method.apply(carry_out(plan, seed_vars, rng)?, rng),
        },
    }
}

/// The most nonlinear function that the constructions alone give.
pub(crate) fn best_balanced(vars: usize, given: &[TruthTable], rng: &mut Rng) -> Result<Stages> {
    carry_out(&plan(vars, given, false), vars, rng)
}

/// The same, with searches where those do better.
pub(super) fn best_of_all(vars: usize, given: &[TruthTable], rng: &mut Rng) -> Result<Stages> {
    carry_out(&plan(vars, given, true), vars, rng)
}
