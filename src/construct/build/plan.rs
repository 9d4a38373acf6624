//! The chain of constructions that gives the most nonlinear balanced function of a size.

use std::ops::RangeInclusive;

use super::flats::{self, CORE_PEAK, CORE_VARS};
use super::records;
use super::stages::Stages;
use crate::boolean::TruthTable;
use crate::construct::construction::Construction;
use crate::construct::seeds::Seeds;
use crate::error::Result;
use crate::expr::Side;
use crate::random::Rng;
use crate::symmetry::{Goal, Search, Style, Survey};

/// At these sizes a short search does better than the constructions. The concatenation never has
/// the full degree. And Dobbertin's construction has the absolute indicator 2^(n/2) plus that of
/// its seed, which from 6 to 8 variables can be 16.
const SEARCHED_SIZES: RangeInclusive<usize> = 5..=9;
const QUIET_SIZES: RangeInclusive<usize> = 6..=8;
const SEARCH_STEPS: u64 = 50_000_000;

/// Which ways to make a function may take part.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Means {
    Constructions,
    /// Searches too. All that these give has the full degree.
    Searches,
    /// The functions of the highest nonlinearity too, whose degree is lower.
    Records,
}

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
    /// As nonlinear as any function that we have of that size.
    Record,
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
            Source::Variable | Source::Flat | Source::Record | Source::Searched { .. } => false,
        }
    }
}

/// For each size up to `vars`, the source with the least peak.
fn plan(vars: usize, given: &[TruthTable], means: Means) -> Vec<Planned<'_>> {
    let may_search = means >= Means::Searches;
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
        let record = (means == Means::Records && records::SIZES.contains(&size)).then(|| Planned {
            source: Source::Record,
            peak: CORE_PEAK << ((size - CORE_VARS) / 2),
        });
        let all = own.chain(record).chain(flat).chain(built);
        let mut next = all.min_by_key(|planned| planned.peak).unwrap_or(nothing);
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
    let nonlinearity = ((1 << vars) - peak as usize) / 2;
    let mut wanted = format!("balanced and nonlinearity >= {nonlinearity} and degree = vars - 1");
    let mut how = "a search among symmetric functions, for the full degree".to_owned();
    let mut style = Style::PLAIN;
    if QUIET_SIZES.contains(&vars) {
        wanted += " and absolute_indicator <= 16";
        how += " and absolute indicator 16";
        style = Style::BOTH;
    }
    let mut search =
        Search::new(Goal::any(vars).and_that(&wanted)?, Some(SEARCH_STEPS), rng.word(), 0);
    Survey::new(style, &search.goal).complete(&mut search);
    Ok(search.into_found().map(|table| Stages::after(Vec::new(), table, &how)))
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
        Source::Record => records::balanced(vars, rng),
        Source::Searched { method, seed_vars } => match searched(vars, plan[vars].peak, rng)? {
            Some(stages) => Ok(stages),
            None => method.apply(carry_out(plan, seed_vars, rng)?, rng),
        },
    }
}

/// The most nonlinear function that the constructions alone give.
pub(crate) fn best_balanced(vars: usize, given: &[TruthTable], rng: &mut Rng) -> Result<Stages> {
    best_by(Means::Constructions, vars, given, rng)
}

pub(super) fn best_by(
    means: Means,
    vars: usize,
    given: &[TruthTable],
    rng: &mut Rng,
) -> Result<Stages> {
    carry_out(&plan(vars, given, means), vars, rng)
}

/// The most nonlinear functions that gpcons makes: a balanced one, and any other that is better.
pub(crate) fn most_nonlinear(vars: usize, rng: &mut Rng) -> Result<Vec<TruthTable>> {
    let mut tables = vec![best_by(Means::Records, vars, &[], rng)?.table];
    if vars == CORE_VARS {
        tables.push(flats::core(rng)?.table);
    }
    Ok(tables)
}
