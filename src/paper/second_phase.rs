//! The paper's claims about its second phase: which constructions keep their quality on fresh
//! seeds of every size.

use itertools::Itertools;

use super::claim::{ByDraw, Claim};
use super::grid::{Grid, Grids};
use super::printed;
use super::trials::{FIRST_TESTED_VARS, Setting, Trial, passes_second_phase, second_phase_values};
use crate::evolve::SeedKind;
use crate::evolve::generality::SizeResult;
use crate::report::document::{Cell, Document, Table};
use crate::report::statistics::Share;
use crate::report::subject::SecondPhase;

/// What we take "several runs" to mean.
const SEVERAL: usize = 2;

/// The paper tests only what reached the target.
fn none_pass(grids: &Grids, text: &str, test: fn(Setting) -> bool) -> Claim {
    let tested = grids.total(test, |trial| trial.tally.at_target);
    let none = grids.showing(|grid| grid.with(test).all(|it| it.tally.passed_after_target == 0));
    Claim::by_draws(text, none, &[])
        .and(&format!("In all, {tested} such runs reached the target and were tested."))
}

/// The settings with two additional variables and balanced seeds, each with as many runs as the
/// draw has of it.
fn two_variable_settings<'a>(grid: &Grid<'a>) -> impl Iterator<Item = &'a Trial> {
    let all = grid.with(|setting| setting.extra_vars == 2 && setting.kind == SeedKind::Balanced);
    all.map(|trial| grid.draw.in_full(trial.setting).unwrap_or(trial))
}

fn other_settings<'a>(grid: &Grid<'a>) -> impl Iterator<Item = &'a Trial> {
    two_variable_settings(grid).filter(|trial| trial.tally.finds_target())
}

fn has_several(trial: &Trial) -> bool {
    trial.tally.passed_after_target >= SEVERAL
}

/// `None` if a setting falls short that has fewer runs than the paper's, and no other does.
fn all_have_several(grid: &Grid) -> Option<bool> {
    let short = other_settings(grid).filter(|trial| !has_several(trial));
    printed::none_in_full(short.map(|trial| trial.tally.runs))
}

fn several_runs(grids: &Grids) -> Claim {
    let by_draw: ByDraw = grids.each(all_have_several);
    let open = grids.iter().count() - by_draw.share().trials;
    let left_out = (open > 0).then(|| {
        format!(
            "{open} further draws are left out: on those, only settings with fewer than the \
             paper's {} runs fall short.",
            printed::RUNS
        )
    });
    let with_all =
        grids.showing(|grid| two_variable_settings(grid).all(|it| it.tally.passed >= SEVERAL));
    let settings = Share::of(grids.iter().flat_map(other_settings).map(has_several));
    Claim::by_draws("All other settings give general ones in several runs", by_draw, &[])
        .and(left_out.as_deref().unwrap_or(""))
        .and(&format!(
            "These settings have two additional variables and balanced seeds, and reach the \
             target. A draw shows it if each has at least {SEVERAL} general runs. Over all draws, \
             {settings} settings do."
        ))
        .or_read("if settings that miss the target count too", &with_all)
}

fn same_values(grids: &Grids) -> Claim {
    let by_draw = grids.each(|grid| {
        let passed = grid.with(|_| true).filter(|trial| trial.tally.passed > 0);
        let same = Share::of(passed.map(|it| it.tally.with_the_tables_values == it.tally.passed));
        (same.trials > 0).then_some(same.is_all())
    });
    let agreeing = Share::new(
        grids.total(|_| true, |trial| trial.tally.tested_as_proved),
        grids.total(|_| true, |trial| trial.tally.tested),
    );
    Claim::by_draws("All general constructions give the table's values", by_draw, &[])
        .and(&format!(
            "A construction passes the second phase if it gives at least those values, and the \
             claim is that none gives more. Passing and being proved general agree on {agreeing} \
             tested runs."
        ))
        .central()
}

pub(super) fn claims(grids: &Grids) -> Vec<Claim> {
    vec![
        none_pass(grids, "One additional variable gives no general construction", |setting| {
            setting.extra_vars == 1
        }),
        none_pass(grids, "Bent seeds give no general construction", |setting| {
            setting.kind == SeedKind::Bent
        }),
        several_runs(grids),
        same_values(grids),
    ]
}

pub(super) fn table(document: &mut Document, phase: &SecondPhase) {
    let tested = phase.iter().flatten().flatten();
    let passed =
        tested.filter(|sizes| passes_second_phase(&second_phase_values(sizes))).collect_vec();
    let values = |vars: usize, pick: fn(&SizeResult) -> usize| {
        let sizes = passed.iter().copied().flatten().filter(|size| size.vars == vars);
        Cell::number(sizes.map(pick).unique().join(", "))
    };
    let rows = (FIRST_TESTED_VARS..).zip(printed::CONSTRUCTED).map(|(vars, printed)| {
        let ours =
            [values(vars, |size| size.seed_nonlinearity), values(vars, |size| size.nonlinearity)];
        [&[Cell::number(vars)], &ours[..], &[Cell::number(printed)]].concat()
    });
    document.heading(2, "What general constructions give");
    let header = ["variables", "seed nonlinearity", "nonlinearity", "paper"];
    document.table("constructed", Table::new(header, rows));
}
