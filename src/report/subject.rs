//! What a report is about.

use itertools::Itertools;
use rayon::prelude::*;

use super::analysis::Analysis;
use super::functions::FunctionClasses;
use super::partition::Partition;
use super::sbox_classes::SBoxClasses;
use super::sboxes::Figured;
use crate::construct::{Construction, Prover};
use crate::corpus::{Batch, Findings, Kinds, Results, Stored};
use crate::error::Result;
use crate::evolve::generality::{self, SizeResult};

/// The sizes and the number of groups on which the paper tests its constructions.
const TESTED_SIZES: std::ops::RangeInclusive<usize> = 6..=18;
const TESTED_GROUPS: usize = 8;

/// Some experiments.
#[derive(Default)]
pub(crate) struct Subject {
    /// Those that hold constructions.
    pub analyses: Vec<Analysis>,
    /// The direct searches.
    pub searches: Vec<Results>,
    /// The searches for a function.
    pub findings: Vec<Findings>,
    /// Whole functions, sorted into classes.
    pub functions: Vec<FunctionClasses>,
    pub sbox_classes: Vec<SBoxClasses>,
    /// Those that are looked at one by one.
    pub sboxes: Vec<Figured>,
}

/// The paper's *second phase*, in which constructions are tried on fresh seeds of every size. By
/// experiment and run: its results, if it did well enough in training to be tested.
pub(crate) type SecondPhase = Vec<Vec<Option<Vec<SizeResult>>>>;

/// By run: its simplified tree, if it did well in training.
fn good_constructions(analysis: &Analysis) -> Result<Vec<Option<Construction>>> {
    let runs = analysis.results.iter().flat_map(|results| &results.runs);
    let constructions = runs.zip(&analysis.trees).map(|(run, tree)| {
        let expr = &tree.simplified.expr;
        let settings = analysis
            .settings()
            .filter(|settings| !settings.gp.has_own_score() && run.score.is_good(&settings.gp));
        settings
            .map(|settings| Construction::over(expr.clone(), expr.terminals(), settings.shape()))
            .transpose()
    });
    constructions.collect()
}

impl Subject {
    /// Experiments go under their file names, so the report does not depend on where they are.
    pub(crate) fn of_results(mut results: Vec<Results>, prover: &Prover) -> Result<Self> {
        results.retain(|results| !results.runs.is_empty());
        let searches =
            results.extract_if(.., |results| results.experiment.settings().is_none()).collect();
        let analyses = results.into_par_iter().map(|results| {
            let batch = Batch::of_results(results);
            Analysis::of(&batch, &Partition::of(&batch, None)?, prover)
        });
        Ok(Self { analyses: analyses.collect::<Result<_>>()?, searches, ..Self::default() })
    }

    pub(crate) fn of_stored(experiments: Vec<Stored>, prover: &Prover) -> Result<Self> {
        let Kinds { results, findings } = experiments.into_iter().collect();
        Ok(Self { findings, ..Self::of_results(results, prover)? })
    }

    pub(crate) fn second_phase(&self) -> Result<SecondPhase> {
        let by_run: Vec<_> = self.analyses.iter().map(good_constructions).try_collect()?;
        let different = by_run.iter().flatten().flatten().unique().cloned().collect_vec();
        let tested = generality::test(&different, TESTED_SIZES, TESTED_GROUPS, 0)?;
        let results: rustc_hash::FxHashMap<_, _> = different.iter().zip(tested).collect();
        let phase = by_run
            .iter()
            .map(|runs| runs.iter().map(|run| Some(results[run.as_ref()?].clone())).collect());
        Ok(phase.collect())
    }
}

/// For each experiment, how many runs meet the general bound at every size.
pub(crate) fn held(phase: &SecondPhase) -> Vec<usize> {
    let counts = phase.iter().map(|runs| {
        runs.iter().flatten().filter(|sizes| sizes.iter().all(SizeResult::holds)).count()
    });
    counts.collect()
}
