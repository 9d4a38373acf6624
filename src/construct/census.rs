//! The census: every general construction over some seeds and additional variables, in the paper's
//! encoding. docs/methods/proofs.md shows why the list is complete.

use std::collections::BTreeMap;

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use super::construction::Construction;
use super::encoding::{Encoding, Factors};
use super::frame::Frame;
use super::listing::Listing;
use super::proof::Prover;
use super::spectrum::Spectrum;
use super::verdict::Verdict;
use super::witness::Trials;
use crate::boolean::TruthTable;
use crate::equiv::{Relation, classes_of};
use crate::error::{Result, bail, check_range};
use crate::expr::{Expr, Function, seed_names};
use crate::message::setting;
use crate::parallel;
use crate::simplify::Simplifier;

/// Up to this many terminals, every function is judged.
const MAX_EXHAUSTED: usize = 4;
/// Beyond that, the most spectra to try.
const MAX_ASSIGNMENTS: usize = 1 << 16;

/// The general constructions over some seeds and additional variables.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Census {
    /// The number of seeds.
    pub seeds: usize,
    /// The number of additional variables.
    pub extra_vars: usize,
    /// How many functions of those terminals are general constructions.
    pub general: usize,
    /// How many are listed: the general ones, unless the command asked for others.
    pub listed: usize,
    /// What those do, in words.
    pub listed_by: String,
    /// How many classes they form under each relation.
    pub classes: BTreeMap<Relation, usize>,
    /// How many functions got each verdict, if the space was small enough to try them all.
    pub verdicts: Option<BTreeMap<Verdict, usize>>,
    /// The most seeds that any listed construction uses.
    pub max_live_seeds: usize,
    /// The relation of `list`.
    pub relation: Relation,
    /// The classes, smallest formula first.
    pub list: Vec<CensusClass>,
}

/// One class of the listed constructions.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CensusClass {
    /// How many functions it has.
    pub members: usize,
    /// The smallest formula found for any of them.
    pub expr: Expr,
    /// Whether it is proved that no member has a smaller one.
    pub minimal: bool,
    /// The seeds that this formula uses.
    pub seeds_used: Vec<String>,
    /// The known construction that it is.
    pub known_as: Option<String>,
}

/// The verdict on every function of the terminals, by its table.
fn by_exhaustion(seeds: usize, extra_vars: usize) -> Vec<Verdict> {
    let frame = Frame::standard(Encoding::External, extra_vars);
    let terminals = Encoding::External.terminals(seeds, 0, extra_vars);
    let trials = Trials::new(&frame, &terminals, seeds, 0);
    let verdicts = (0..1usize << (1 << terminals.len())).into_par_iter().map(|word| {
        let table = TruthTable::from_words(terminals.len(), &[word as u64]);
        let function = Function { terminals: terminals.clone(), table };
        Spectrum::of(&function, &frame, Factors::Seeds).verdict().unwrap_or_else(|| {
            trials.refute(&function.table).map_or(Verdict::Unknown, |_| Verdict::Refuted)
        })
    });
    verdicts.collect()
}

fn general_among(verdicts: &[Verdict], vars: usize) -> Vec<TruthTable> {
    let words = verdicts.iter().positions(|&verdict| verdict == Verdict::General);
    words.map(|word| TruthTable::from_words(vars, &[word as u64])).collect()
}

fn all_tables(terminals: usize) -> Result<Vec<TruthTable>> {
    if terminals > MAX_EXHAUSTED {
        let limit = format!(
            " judges every function, so its limit is {MAX_EXHAUSTED} seeds and variables together"
        );
        bail!(Limit, [setting("resiliency_gain"), limit]);
    }
    Ok((0..1 << (1 << terminals)).map(|word| TruthTable::from_words(terminals, &[word])).collect())
}

/// One case of a general spectrum: a single seed, with a sign.
#[derive(Clone, Copy)]
struct Case {
    seed: usize,
    negative: bool,
}

/// One row of the inverse transform of a spectrum, times `2^(k/2)`.
fn inverse_at(cases: &[Case], seeds: usize, row: usize) -> i32 {
    let signs = cases.iter().enumerate().map(|(b, case)| {
        let flips = (row >> case.seed & 1) as u32 + (b & row >> seeds).count_ones();
        if (flips % 2 == 1) == case.negative { 1 } else { -1 }
    });
    signs.sum()
}

/// A general spectrum gives each `b` one seed and one sign. This tries all such spectra, and keeps
/// those whose inverse transform is a Boolean function.
fn by_spectrum(seeds: usize, extra_vars: usize) -> Result<Vec<TruthTable>> {
    if extra_vars % 2 == 1 {
        return Ok(Vec::new());
    }
    if (2 * seeds).checked_pow(1 << extra_vars).is_none_or(|spectra| spectra > MAX_ASSIGNMENTS) {
        bail!(
            Limit,
            "with 4 additional variables the limit is 1 seed: two already give 896 x 896 general \
             constructions"
        );
    }
    let vars = seeds + extra_vars;
    let root = 1i32 << (extra_vars / 2);
    let choices = (0..seeds).flat_map(|seed| [false, true].map(|negative| Case { seed, negative }));
    let spectra = std::iter::repeat_n(choices, 1 << extra_vars).multi_cartesian_product();
    let tables = spectra
        .filter(|cases| (0..1 << vars).all(|row| inverse_at(cases, seeds, row).abs() == root))
        .map(|cases| TruthTable::from_fn(vars, |row| inverse_at(&cases, seeds, row) < 0));
    Ok(tables.sorted().collect())
}

fn classes(functions: &[Function], relation: Relation) -> Result<Vec<Vec<usize>>> {
    classes_of(functions, relation).map_err(|refusal| refusal.error)
}

/// The members of a class among which its smallest formula is. Renaming changes no size, so one
/// member stands for all its renamings; negating the output can.
fn candidates(members: &[Function]) -> Result<Vec<Function>> {
    let mut candidates = Vec::new();
    for renamings in classes(members, Relation::Perm)? {
        let renamings = renamings.iter().map(|&at| &members[at]);
        let Some(first) = renamings.min_by_key(|member| &member.terminals) else { continue };
        let negation = Function { table: !&first.table, terminals: first.terminals.clone() };
        candidates.push(first.clone());
        candidates.extend(members.contains(&negation).then_some(negation));
    }
    Ok(candidates)
}

fn describe(members: &[Function], frame: &Frame, prover: &Prover) -> Result<CensusClass> {
    let simplifier = Simplifier::new().effort(1);
    let results: Vec<_> = (candidates(members)?.iter())
        .map(|member| simplifier.simplify(&simplifier.formula(member)?))
        .try_collect()?;
    let minimal = results.iter().all(|result| result.minimal);
    let Some(best) =
        results.into_iter().min_by_key(|result| (result.size, result.expr.nodes().to_vec()))
    else {
        bail!(Internal, "a class of the census is empty");
    };
    let proof = prover.prove(&Construction { expr: best.expr.clone(), frame: frame.clone() })?;
    Ok(CensusClass {
        members: members.len(),
        expr: best.expr,
        minimal,
        seeds_used: best.seeds_used,
        known_as: proof.known_as,
    })
}

fn tally(verdicts: Vec<Verdict>) -> BTreeMap<Verdict, usize> {
    let counts = verdicts.into_iter().counts();
    Verdict::ALL.map(|verdict| (verdict, counts.get(&verdict).copied().unwrap_or(0))).into()
}

impl Prover {
    /// Lists every general construction over `seeds` seeds and `extra_vars` additional variables,
    /// by class under `relation`.
    ///
    /// # Errors
    /// Outside 1 to 6 seeds and 0 to 4 additional variables, and for several seeds with four.
    pub fn census(&self, seeds: usize, extra_vars: usize, relation: Relation) -> Result<Census> {
        self.census_of(&Listing::default(), seeds, extra_vars, relation)
    }

    pub(crate) fn census_of(
        &self,
        listing: &Listing,
        seeds: usize,
        extra_vars: usize,
        relation: Relation,
    ) -> Result<Census> {
        check_range(setting("seeds"), seeds, 1..=6)?;
        check_range(setting("extra_vars"), extra_vars, 0..=4)?;
        let frame = Frame::standard(Encoding::External, extra_vars);
        let terminals = Encoding::External.terminals(seeds, 0, extra_vars);
        let verdicts = (terminals.len() <= MAX_EXHAUSTED).then(|| by_exhaustion(seeds, extra_vars));
        let general = match &verdicts {
            Some(verdicts) => general_among(verdicts, terminals.len()),
            None => by_spectrum(seeds, extra_vars)?,
        };
        let wanted = listing.checked(seeds)?;
        let tables = if wanted.is_among_the_general() {
            general.clone()
        } else {
            all_tables(terminals.len())?
        };
        let whole =
            tables.into_iter().map(|table| Function { terminals: terminals.clone(), table });
        let listed = whole.filter(|function| wanted.has(function, &frame));
        let functions =
            listed.map(|function| Function::new(function.terminals, &function.table).live());
        let functions = functions.collect_vec();
        let mut list = parallel::try_map(&classes(&functions, relation)?, |class| {
            describe(&class.iter().map(|&at| functions[at].clone()).collect_vec(), &frame, self)
        })?;
        list.sort_by_cached_key(|class| (class.expr.size(), class.expr.nodes().to_vec()));
        let counts =
            Relation::ALL.map(|relation| Ok((relation, classes(&functions, relation)?.len())));
        let live_seeds = functions.iter().map(|function| seed_names(&function.terminals).len());
        Ok(Census {
            seeds,
            extra_vars,
            general: general.len(),
            listed: functions.len(),
            listed_by: wanted.in_words(),
            classes: counts.into_iter().collect::<Result<_>>()?,
            verdicts: verdicts.map(tally),
            max_live_seeds: live_seeds.max().unwrap_or(0),
            relation,
            list,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn census(seeds: usize, extra_vars: usize) -> Census {
        Prover::new().unwrap().census(seeds, extra_vars, Relation::Affine).unwrap()
    }

    #[test]
    fn two_seeds_give_the_concatenation_and_the_direct_sum() {
        let census = census(2, 2);
        assert_eq!(census.verdicts.unwrap().into_values().collect_vec(), [64, 104, 65368, 0]);
        assert_eq!(census.classes.into_values().collect_vec(), [64, 32, 10, 3, 2]);
        let classes = census
            .list
            .iter()
            .map(|class| (class.members, class.expr.size(), class.known_as.as_deref().unwrap()));
        assert_eq!(classes.collect_vec(), [(16, 5, "direct sum"), (48, 6, "concatenation")]);
    }

    #[test]
    fn four_keep_self_duality_and_mixed_seeds_give_four_more_with_both_live() {
        let live_seeds = |listing: Listing| {
            let census = Prover::new().unwrap().census_of(&listing, 2, 2, Relation::Exact).unwrap();
            census.list.iter().map(|class| class.seeds_used.len()).sorted().collect_vec()
        };
        assert_eq!(live_seeds(Listing { keeps_self_duality: true, ..Listing::default() }), [1; 4]);
        let mixed = Listing { anti_self_dual: vec!["f1".into()], ..Listing::default() };
        assert_eq!(live_seeds(mixed), [1, 1, 1, 1, 2, 2, 2, 2]);
        // Each adds v0 + v1 to one of f0, f1 and f0 + f1, or to its negation.
        assert_eq!(live_seeds(Listing { resiliency_gain: Some(2), ..Listing::default() }).len(), 6);
    }

    #[test]
    fn more_seeds_add_nothing_new() {
        let all = (1..=6).map(|seeds| census(seeds, 2)).collect_vec();
        assert_eq!(
            all.iter().map(|census| census.general).collect_vec(),
            [8, 64, 168, 320, 520, 768]
        );
        assert!(all[1..].iter().all(|census| census.max_live_seeds == 2 && census.list.len() == 2));
    }

    #[test]
    fn the_spectrum_and_exhaustion_agree() {
        for (seeds, extra_vars) in [(1, 2), (2, 2), (3, 0)] {
            let general = general_among(&by_exhaustion(seeds, extra_vars), seeds + extra_vars);
            assert_eq!(general, by_spectrum(seeds, extra_vars).unwrap());
        }
    }

    #[test]
    fn odd_shapes_have_none_and_one_seed_has_one_for_each_bent_function() {
        for (seeds, extra_vars) in [(3, 1), (1, 3)] {
            assert_eq!(census(seeds, extra_vars).verdicts.unwrap()[&Verdict::Refuted], 65536);
        }
        assert_eq!(census(1, 4).general, 896);
    }
}
