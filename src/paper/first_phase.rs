//! The paper's claims about its first phase: which settings reach the target on their training
//! seeds.

use std::cmp::Ordering;

use itertools::Itertools;

use super::claim::{ByDraw, Claim};
use super::comparison::{Comparison, Part};
use super::grid::{Grid, Grids, Pair};
use super::printed;
use super::trials::Setting;
use crate::evolve::{Fitness, Objective, SeedKind};
use crate::report::statistics::Share;

/// Objective 2 first, and objective 1 second.
fn by_objective<'a>(grid: &Grid<'a>) -> Vec<Pair<'a>> {
    grid.pairs(
        |setting| setting.objective == Objective::WithPeakCount,
        |setting| Setting { objective: Objective::Nonlinearity, ..setting },
    )
}

fn is_most(pairs: &[Pair], test: impl Fn(&Pair) -> bool) -> bool {
    2 * pairs.iter().filter(|pair| test(pair)).count() > pairs.len()
}

fn objectives(grids: &Grids) -> [Claim; 2] {
    let leads = grids.iter().flat_map(by_objective).map(|pair| pair.lead()).collect_vec();
    let [worse, better] =
        [-1, 1].map(|wanted| leads.iter().filter(|&&lead| lead == wanted).count());
    let counts = format!(
        "Of {} pairs of settings over all draws, only objective 2 reaches the target in {better}, \
         and only objective 1 in {worse}.",
        leads.len()
    );
    let never_worse = grids.showing(|grid| by_objective(grid).iter().all(|pair| pair.lead() >= 0));
    let mostly_better = grids.showing(|grid| is_most(&by_objective(grid), |pair| pair.lead() > 0));
    let is_fitter = |pair: &Pair| pair.first.tally.best_fitness > pair.second.tally.best_fitness;
    let by_fitness = grids.showing(|grid| is_most(&by_objective(grid), is_fitter));
    [
        Claim::by_draws("Objective 2 is never worse than objective 1", never_worse, &[])
            .and(&counts),
        Claim::by_draws("Objective 2 is almost always better", mostly_better, &[])
            .and(
                "The paper's first phase is about reaching the target, so a draw shows it if \
                 objective 2 alone does so in most pairs.",
            )
            .or_read("if better means a higher fitness", &by_fitness)
            .and("That says little, since objective 2 adds a fraction to the same nonlinearity."),
    ]
}

fn is_bent_with_one_variable(setting: Setting) -> bool {
    setting.kind == SeedKind::Bent && setting.extra_vars == 1
}

/// For each draw: whether fewer of the pairs' first settings than of their second find the target.
fn in_pairs<'a>(
    grids: &Grids<'a>,
    pairs: impl Fn(&Grid<'a>) -> Vec<Pair<'a>>,
) -> Vec<Option<Ordering>> {
    grids.each(|grid| Some(pairs(grid).iter().map(Pair::lead).sum::<i64>().cmp(&0)))
}

fn finding_target(grid: &Grid, extra_vars: usize) -> Share {
    let trials = grid.with(|setting| setting.extra_vars == extra_vars);
    Share::of(trials.map(|trial| trial.tally.finds_target()))
}

pub(super) fn one_variable_against_two(grids: &Grids) -> Comparison {
    let in_all = grids.each(|grid| {
        let [one, two] = [1, 2].map(|extra_vars| finding_target(grid, extra_vars));
        Some((one.hits * two.trials).cmp(&(two.hits * one.trials)))
    });
    let balanced = in_pairs(grids, |grid| {
        grid.pairs(
            |setting| setting.extra_vars == 1 && setting.kind == SeedKind::Balanced,
            |setting| Setting {
                extra_vars: 2,
                seed_vars: setting.seed_vars.saturating_sub(1),
                ..setting
            },
        )
    });
    let bent = in_pairs(grids, |grid| {
        grid.pairs(is_bent_with_one_variable, |setting| Setting { extra_vars: 2, ..setting })
    });
    Comparison {
        text: "One additional variable generally does worse than two",
        method: "The paper names no subset, so we count all settings: it does worse if a smaller \
            share of its settings reaches the target.",
        judged: Part { label: "over all settings", orders: in_all },
        others: vec![
            Part { label: "for balanced seeds alone, at the same built sizes", orders: balanced },
            Part { label: "for bent seeds alone, at the same seed sizes", orders: bent },
        ],
    }
}

fn one_variable(grids: &Grids) -> Claim {
    let finding = |test: &dyn Fn(Setting) -> bool| {
        let trials = grids.iter().flat_map(|grid| grid.with(test));
        Share::of(trials.map(|trial| trial.tally.finds_target()))
    };
    let [one, two] = [1, 2].map(|extra_vars| finding(&|it| it.extra_vars == extra_vars));
    let [of_balanced, of_bent] = [SeedKind::Balanced, SeedKind::Bent]
        .map(|kind| finding(&|it| it.extra_vars == 1 && it.kind == kind));
    one_variable_against_two(grids).claim().central().and(&format!(
        "Over all draws, {one} settings with one variable reach the target, and {two} with two. \
         With one, the kind of seeds decides: {of_balanced} settings with balanced seeds reach it, \
         and {of_bent} with bent ones."
    ))
}

/// Why bent seeds do so well at odd sizes. That explains our result, but not the paper's.
fn bent_seeds_suffice(grids: &Grids, vars: usize) -> String {
    let draws = grids.showing(|grid| {
        let trials = grid.with(|it| is_bent_with_one_variable(it) && it.built_vars() == vars);
        let holding = Share::of(trials.map(|trial| trial.tally.at_target_on_unseen_too > 0));
        holding.trials > 0 && holding.is_all()
    });
    let draws = draws.share();
    format!(
        "On {draws} draws, every setting with bent seeds reaches the target at {vars} variables, \
         also on unseen seeds. That must be possible: f0 XOR v0 is balanced, and for a bent f0 it \
         has the best nonlinearity there is at that size. Why the paper's runs missed it, we do \
         not know."
    )
}

/// One sentence of the paper compares the kinds of seeds at all four sizes, so all four are read
/// alike.
fn bent_against_balanced(grids: &Grids, vars: usize) -> Claim {
    let (text, claimed) = match vars {
        ..=6 => {
            (format!("Bent and balanced seeds do the same at {vars} variables"), Ordering::Equal)
        }
        _ => {
            (format!("Bent seeds do worse than balanced ones at {vars} variables"), Ordering::Less)
        }
    };
    let among = |is_compared: &dyn Fn(Setting) -> bool| {
        grids.showing(|grid| {
            let [bent, balanced] = [SeedKind::Bent, SeedKind::Balanced].map(|kind| {
                grid.best_nonlinearity(|it| {
                    it.kind == kind && it.built_vars() == vars && is_compared(it)
                })
            });
            bent.cmp(&balanced) == claimed
        })
    };
    // Bent seeds have an even size, which leaves one number of additional variables.
    let in_like_settings = among(&|setting| setting.extra_vars == 2 - vars % 2);
    Claim::by_draws(text, among(&|_| true), &[])
        .and(&if vars == 7 { bent_seeds_suffice(grids, vars) } else { String::new() })
        .and(
            "The paper speaks of results for a size, so we compare the best nonlinearity of each \
             kind.",
        )
        .or_read("among settings with the same number of additional variables", &in_like_settings)
}

/// `None` if they differ only in settings with fewer runs than the paper's.
fn fitnesses_agree(grid: &Grid) -> Option<bool> {
    let pairs = [Fitness::B, Fitness::C].into_iter().flat_map(|fitness| {
        grid.pairs(
            |setting| setting.seeds == 4 && setting.fitness == Fitness::A,
            |setting| Setting { fitness, ..setting },
        )
    });
    let differing = pairs.filter(|pair| pair.lead() != 0);
    printed::none_in_full(differing.map(|pair| pair.first.tally.runs))
}

fn fitnesses(grids: &Grids) -> [Claim; 2] {
    let a_fails = grids.showing(|grid| {
        let mut trials = grid.with(|setting| setting.seeds == 2 && setting.fitness == Fitness::A);
        trials.all(|trial| !trial.tally.finds_target())
    });
    let agreeing: ByDraw = grids.each(fitnesses_agree);
    let method = format!(
        "A draw shows it if the three reach the target in just the same settings. On {} further \
         draws they differ, but only in settings with fewer runs than the paper's.",
        grids.iter().count() - agreeing.share().trials
    );
    [
        Claim::by_draws("With two seeds, fitness A never reaches the target", a_fails, &[])
            .and("The paper itself lists (2,5,12,A) among the experiments that always succeed."),
        Claim::by_draws("With four seeds, fitness A, B and C do not differ", agreeing, &[])
            .and(&method),
    ]
}

fn never_26(grids: &Grids) -> Claim {
    let builds_six = |setting: Setting| setting.built_vars() == 6;
    let never =
        grids.showing(|grid| grid.with(builds_six).all(|trial| !trial.tally.finds_target()));
    let on_unseen = Share::new(
        grids.total(builds_six, |trial| trial.tally.at_target_on_unseen_too),
        grids.total(builds_six, |trial| trial.tally.at_target),
    );
    Claim::by_draws("No construction reaches 26 at 6 variables", never, &[])
        .and(&format!("Of the runs that reach it, {on_unseen} also do on unseen seeds."))
}

pub(super) fn claims(grids: &Grids) -> Vec<Claim> {
    let mut claims = Vec::from(objectives(grids));
    claims.push(one_variable(grids));
    claims.extend((5..=8).map(|vars| bent_against_balanced(grids, vars)));
    claims.extend(fitnesses(grids));
    claims.push(never_26(grids));
    claims
}
