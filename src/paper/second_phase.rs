//! The paper's claims about its second phase: which constructions keep their quality on fresh
//! seeds of every size.

use itertools::Itertools;

use super::claim::{Claim, Standing};
use super::grid::{Grid, Grids};
use super::printed;
use super::trials::{Ending, Setting, Tested, Trial};
use crate::evolve::SeedKind;
use crate::report::document::{Cell, Document, Table};
use crate::report::statistics::Share;

/// What we take "several runs" to mean.
const SEVERAL: usize = 2;

/// The paper tests only what reached the target.
fn passing(trial: &Trial) -> usize {
    trial.runs.iter().filter(|run| run.reached_target && run.passes_second_phase()).count()
}

fn none_pass(grids: &Grids, text: &str, test: fn(Setting) -> bool) -> Claim {
    let runs = grids.iter().flat_map(|grid| grid.with(test)).flat_map(|trial| &trial.runs);
    let tested = runs.filter(|run| run.reached_target).count();
    Claim::by_draws(text, grids.share(|grid| grid.with(test).all(|each| passing(each) == 0)), &[])
        .and(&format!("In all, {tested} such runs reached the target and were tested."))
}

/// `None` if a setting falls short that has fewer runs than the paper's, and no other does.
fn all_have_several(grid: &Grid) -> Option<bool> {
    let others = grid.with(|own| own.extra_vars == 2 && own.kind == SeedKind::Balanced);
    let short = others.filter(|trial| trial.finds_target() && passing(trial) < SEVERAL);
    match short.map(|trial| trial.runs.len()).max() {
        None => Some(true),
        Some(runs) => (runs >= printed::RUNS).then_some(false),
    }
}

fn several_runs(grids: &Grids) -> Claim {
    let outcomes = grids.iter().map(all_have_several).collect_vec();
    let draws = Share::of(outcomes.iter().map(|&outcome| outcome == Some(true)));
    let open = outcomes.iter().filter(|outcome| outcome.is_none()).count();
    let text = "The other settings give general ones in several runs";
    let mut claim = Claim::by_draws(text, draws, &[]).and(&format!(
        "These have two additional variables and balanced seeds, and reach the target; we ask for \
         {SEVERAL} runs in each. On {open} of the other draws only settings with fewer than {} \
         runs fall short, so the true share may be higher.",
        printed::RUNS
    ));
    if open > 0 && !outcomes.contains(&Some(false)) {
        claim.standing = Standing::Undecided;
    }
    claim
}

fn gives_the_table(run: &Ending) -> bool {
    run.second_phase.iter().map(|size| size.built).eq(printed::CONSTRUCTED)
}

fn tested<'a>(trials: impl Iterator<Item = &'a Trial>) -> impl Iterator<Item = &'a Ending> {
    trials.flat_map(|trial| &trial.runs).filter(|run| !run.second_phase.is_empty())
}

pub(super) fn claims(grids: &Grids) -> Vec<Claim> {
    let same_values = grids.share(|grid| {
        let passed = tested(grid.with(|_| true)).filter(|run| run.passes_second_phase());
        let passed = Share::of(passed.map(gives_the_table));
        passed.trials > 0 && passed.is_all()
    });
    let agreeing = tested(grids.trials()).map(|run| run.passes_second_phase() == run.is_general);
    vec![
        none_pass(grids, "One additional variable gives no general construction", |own| {
            own.extra_vars == 1
        }),
        none_pass(grids, "Bent seeds give no general construction", |own| {
            own.kind == SeedKind::Bent
        }),
        several_runs(grids),
        Claim::by_draws("All general constructions give the table's values", same_values, &[]).and(
            &format!("The second phase and our proofs agree on {} runs.", Share::of(agreeing)),
        ),
    ]
}

pub(super) fn table(document: &mut Document, grids: &Grids) {
    let passed = tested(grids.trials()).filter(|run| run.passes_second_phase());
    let rows = passed.map(|run| &run.second_phase).unique().collect_vec();
    let values = |at: usize, pick: fn(&Tested) -> usize| {
        Cell::number(rows.iter().map(|row| pick(&row[at])).unique().join(", "))
    };
    let sizes = printed::CONSTRUCTED.into_iter().enumerate().map(|(at, printed)| {
        let ours = [values(at, |size| size.seeds), values(at, |size| size.built)];
        [&[Cell::number(at + 7)], &ours[..], &[Cell::number(printed)]].concat()
    });
    document.heading(2, "What general constructions give");
    let header = ["variables", "seed nonlinearity", "nonlinearity", "paper"];
    document.table("constructed", Table::new(header, sizes));
}
