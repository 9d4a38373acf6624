//! Every general construction of a shape in the paper's encoding. docs/proofs.md shows why the
//! list is complete.

use std::collections::BTreeMap;

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use super::encoding::Frame;
use super::spectrum::Spectrum;
use super::witness::Trials;
use super::{Construction, Encoding, Prover, Verdict};
use crate::boolean::TruthTable;
use crate::equiv::{Relation, classes_of};
use crate::error::{Result, bail, check_range};
use crate::expr::{Expr, Function, Terminal, seed_names};
use crate::simplify::Simplifier;

const MAX_EXHAUSTED: usize = 4;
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
    /// How many classes they form under each relation.
    pub classes: BTreeMap<Relation, usize>,
    /// How many functions got each verdict, if the space was small enough to try them all.
    pub verdicts: Option<BTreeMap<Verdict, usize>>,
    /// The most seeds that any general construction uses.
    pub max_live_seeds: usize,
    /// The relation of `list`.
    pub relation: Relation,
    /// The classes, smallest formula first.
    pub list: Vec<CensusClass>,
}

/// One class of general constructions.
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

/// Judges every function of the terminals.
fn by_exhaustion(
    frame: &Frame,
    terminals: &[Terminal],
    seeds: usize,
) -> Vec<(TruthTable, Verdict)> {
    let trials = Trials::new(frame, terminals, [seeds, 0]);
    let judge = |word: u64| {
        let function = Function {
            terminals: terminals.to_vec(),
            table: TruthTable::from_words(terminals.len(), &[word]),
        };
        let failed =
            || trials.refute(&function.table).map_or(Verdict::Unknown, |_| Verdict::Refuted);
        let verdict = Spectrum::of(&function, frame).verdict().unwrap_or_else(failed);
        (function.table, verdict)
    };
    (0..1u64 << (1 << terminals.len())).into_par_iter().map(judge).collect()
}

/// A general spectrum gives each `b` one seed and one sign. This tries all such spectra, and keeps
/// those whose inverse transform is a Boolean function.
fn by_spectrum(seeds: usize, extra_vars: usize) -> Vec<TruthTable> {
    let (points, root) = (1usize << extra_vars, 1i32 << (extra_vars / 2));
    let function = |choices: Vec<usize>| {
        let value = |row: usize| {
            let negative = |(b, choice): (usize, &usize)| {
                ((row >> (choice / 2)) + choice + (b & row >> seeds).count_ones() as usize) as i32
                    & 1
            };
            choices.iter().enumerate().map(|term| 1 - 2 * negative(term)).sum::<i32>()
        };
        (0..points << seeds)
            .all(|row| value(row).abs() == root)
            .then(|| TruthTable::from_fn(seeds + extra_vars, |row| value(row) < 0))
    };
    std::iter::repeat_n(0..2 * seeds, points)
        .multi_cartesian_product()
        .filter_map(function)
        .sorted()
        .collect()
}

fn describe(members: &[&Function], frame: &Frame, prover: &Prover) -> Result<CensusClass> {
    // Renaming changes no size, so one member stands for all its renamings; a negation can.
    let renamings = members.iter().map(|&member| member.clone()).collect_vec();
    let classes = classes_of(&renamings, Relation::Perm).map_err(|(_, error)| error)?;
    let first_named = |class: &Vec<usize>| {
        class.iter().map(|&at| members[at]).min_by_key(|member| &member.terminals)
    };
    let negation =
        |member: &Function| Function { table: !&member.table, terminals: member.terminals.clone() };
    let candidates = classes
        .iter()
        .filter_map(first_named)
        .flat_map(|member| [member.clone(), negation(member)]);
    let simplifier = Simplifier::new().effort(1);
    let simplest = |member: Function| simplifier.simplify(&simplifier.formula(&member)?);
    let results = candidates
        .filter(|candidate| members.contains(&candidate))
        .map(simplest)
        .collect::<Result<Vec<_>>>()?;
    let minimal = results.iter().all(|result| result.minimal);
    let Some(best) =
        results.into_iter().min_by_key(|result| (result.size, result.expr.nodes().to_vec()))
    else {
        bail!("internal error: a class of the census is empty");
    };
    let known_as =
        prover.prove(&Construction { expr: best.expr.clone(), frame: frame.clone() })?.known_as;
    Ok(CensusClass {
        members: members.len(),
        expr: best.expr,
        minimal,
        seeds_used: best.seeds_used,
        known_as,
    })
}

impl Prover {
    /// Lists every general construction over `seeds` seeds and `extra_vars` additional variables,
    /// by class under `relation`.
    ///
    /// # Errors
    /// Outside 1 to 6 seeds and 0 to 4 additional variables, and for several seeds with four.
    pub fn census(&self, seeds: usize, extra_vars: usize, relation: Relation) -> Result<Census> {
        check_range("--seeds", seeds, 1..=6)?;
        check_range("--extra-vars", extra_vars, 0..=4)?;
        let frame = Frame::standard(Encoding::External, extra_vars);
        let terminals = Encoding::External.terminals(seeds, 0, extra_vars);
        let (mut verdicts, mut tables) = (None, Vec::new());
        if terminals.len() <= MAX_EXHAUSTED {
            let judged = by_exhaustion(&frame, &terminals, seeds);
            let count =
                |verdict| (verdict, judged.iter().filter(|(_, other)| *other == verdict).count());
            verdicts = Some(
                [Verdict::General, Verdict::Conditional, Verdict::Refuted, Verdict::Unknown]
                    .map(count)
                    .into(),
            );
            tables.extend(
                judged
                    .into_iter()
                    .filter(|(_, verdict)| *verdict == Verdict::General)
                    .map(|(table, _)| table),
            );
        } else if extra_vars.is_multiple_of(2) {
            if (2 * seeds)
                .checked_pow(1 << extra_vars)
                .is_none_or(|assignments| assignments > MAX_ASSIGNMENTS)
            {
                bail!(
                    "with 4 additional variables the limit is 1 seed: two already give 896 x 896 general constructions"
                );
            }
            tables = by_spectrum(seeds, extra_vars);
        }
        let functions =
            tables.iter().map(|table| Function::new(terminals.clone(), table).live()).collect_vec();
        let classes = |relation| classes_of(&functions, relation).map_err(|(_, error)| error);
        let described = |class: &Vec<usize>| {
            describe(&class.iter().map(|&at| &functions[at]).collect_vec(), &frame, self)
        };
        let mut list = classes(relation)?.par_iter().map(described).collect::<Result<Vec<_>>>()?;
        list.sort_by_cached_key(|class| (class.expr.size(), class.expr.nodes().to_vec()));
        Ok(Census {
            seeds,
            extra_vars,
            general: functions.len(),
            classes: Relation::ALL
                .into_iter()
                .map(|relation| Ok((relation, classes(relation)?.len())))
                .collect::<Result<_>>()?,
            verdicts,
            max_live_seeds: functions
                .iter()
                .map(|function| seed_names(&function.terminals).len())
                .max()
                .unwrap_or(0),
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
            let terminals = Encoding::External.terminals(seeds, 0, extra_vars);
            let judged =
                by_exhaustion(&Frame::standard(Encoding::External, extra_vars), &terminals, seeds);
            let general = judged
                .into_iter()
                .filter(|(_, verdict)| *verdict == Verdict::General)
                .map(|(table, _)| table);
            assert_eq!(general.collect_vec(), by_spectrum(seeds, extra_vars));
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
