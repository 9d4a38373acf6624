//! The paper's claims about its first phase: which settings reach the target on their training
//! seeds.

use itertools::Itertools;

use super::claim::{Claim, MIN_DRAWS, Suspect};
use super::comparison::{Comparison, Part};
use super::grid::{Grid, Grids, Pair};
use super::trials::{Setting, Trial};
use crate::evolve::{Fitness, Objective, SeedKind};
use crate::report::statistics::Share;

/// A cause that is put forward for every draw is shown if every draw bears it out.
fn on_every_draw(draws: Share, finding: &str) -> Suspect {
    Suspect {
        is_shown: draws.is_all() && draws.trials >= MIN_DRAWS,
        finding: format!("On {draws} draws, {finding}"),
    }
}

/// Objective 2 first, and objective 1 second.
fn by_objective<'a>(grid: &Grid<'a>) -> Vec<Pair<'a>> {
    grid.pairs(
        |own| own.objective == Objective::WithPeakCount,
        |own| Setting { objective: Objective::Nonlinearity, ..own },
    )
}

fn is_most(pairs: &[Pair], test: impl Fn(&Pair) -> bool) -> bool {
    2 * pairs.iter().filter(|pair| test(pair)).count() > pairs.len()
}

fn best_fitness(trial: &Trial) -> f64 {
    trial.runs.iter().map(|run| run.fitness).fold(f64::NEG_INFINITY, f64::max)
}

fn objectives(grids: &Grids) -> [Claim; 2] {
    let leads = grids.iter().flat_map(by_objective).map(|pair| pair.lead()).collect_vec();
    let [worse, better] = [-1, 1].map(|lead| leads.iter().filter(|&&own| own == lead).count());
    let counts = format!(
        "Of {} pairs of settings over all draws, only objective 2 reaches the target in {better}, \
         and only objective 1 in {worse}.",
        leads.len()
    );
    let never_worse = grids.share(|grid| by_objective(grid).iter().all(|pair| pair.lead() >= 0));
    let mostly_better = grids.share(|grid| is_most(&by_objective(grid), |pair| pair.lead() > 0));
    let has_higher_fitness = |pair: &Pair| best_fitness(pair.first) > best_fitness(pair.second);
    let by_fitness = on_every_draw(
        grids.share(|grid| is_most(&by_objective(grid), has_higher_fitness)),
        "objective 2 does end with the higher fitness in most pairs, since it adds a fraction to \
         the same nonlinearity. That the paper compared those values is an inference.",
    );
    [
        Claim::by_draws("Objective 2 is never worse than objective 1", never_worse, &[])
            .and(&counts),
        Claim::by_draws("Objective 2 is almost always better", mostly_better, &[by_fitness])
            .and("We ask only that it alone reach the target in most pairs."),
    ]
}

fn is_bent_with_one_variable(setting: Setting) -> bool {
    setting.kind == SeedKind::Bent && setting.extra_vars == 1
}

/// Why bent seeds do so well at odd sizes.
fn bent_seeds_suffice(grids: &Grids) -> Suspect {
    let holds_on_unseen = |trial: &Trial| trial.runs.iter().any(|run| run.reached_target_on_unseen);
    on_every_draw(
        grids.share(|grid| grid.with(is_bent_with_one_variable).all(holds_on_unseen)),
        "every setting with bent seeds and one additional variable reaches the target, also on \
         unseen seeds: f0 XOR v0 is balanced, and for a bent f0 has the best nonlinearity there is \
         at 5 and 7 variables.",
    )
}

/// For each draw: how many more of the pairs' first settings than of their second find the target.
fn leads<'a>(grids: &Grids<'a>, pairs: impl Fn(&Grid<'a>) -> Vec<Pair<'a>>) -> Vec<i64> {
    grids.iter().map(|grid| pairs(grid).iter().map(Pair::lead).sum()).collect()
}

fn one_variable_against_two(grids: &Grids) -> Comparison {
    let balanced = leads(grids, |grid| {
        grid.pairs(
            |own| own.extra_vars == 1 && own.kind == SeedKind::Balanced,
            |own| Setting { extra_vars: 2, seed_vars: own.seed_vars - 1, ..own },
        )
    });
    let bent = leads(grids, |grid| {
        grid.pairs(is_bent_with_one_variable, |own| Setting { extra_vars: 2, ..own })
    });
    Comparison {
        text: "One additional variable does worse than two,",
        whole: "with either kind of seeds",
        pairing: "Settings with one variable are paired with those that build the same size from \
            two; for bent seeds, which allow no such pair, with those that have the same seeds.",
        parts: vec![
            Part { label: "with balanced seeds", differences: balanced, suspects: Vec::new() },
            Part {
                label: "with bent seeds",
                differences: bent,
                suspects: vec![bent_seeds_suffice(grids)],
            },
        ],
    }
}

fn bent_against_balanced(grids: &Grids) -> Comparison {
    let at = |vars: usize| {
        leads(grids, |grid| {
            grid.pairs(
                |own| own.kind == SeedKind::Bent && own.built_vars() == vars,
                |own| Setting { kind: SeedKind::Balanced, ..own },
            )
        })
    };
    Comparison {
        text: "Bent seeds do worse than balanced ones",
        whole: "at 7 and 8 variables",
        pairing: "Settings with bent seeds are paired with the same ones with balanced seeds.",
        parts: vec![
            Part {
                label: "at 7 variables",
                differences: at(7),
                suspects: vec![bent_seeds_suffice(grids)],
            },
            Part { label: "at 8 variables", differences: at(8), suspects: Vec::new() },
        ],
    }
}

pub(super) fn comparisons(grids: &Grids) -> [Comparison; 2] {
    [one_variable_against_two(grids), bent_against_balanced(grids)]
}

fn bent_seeds_do_the_same(grids: &Grids, vars: usize) -> Claim {
    // Bent seeds have an even size, which leaves one number of additional variables.
    let extra_vars = 2 - vars % 2;
    let agree = |grid: &Grid, is_compared: &dyn Fn(Setting) -> bool| {
        let bests = [SeedKind::Bent, SeedKind::Balanced].map(|kind| {
            grid.best_nonlinearity(|own| {
                own.kind == kind && own.built_vars() == vars && is_compared(own)
            })
        });
        bests.iter().all_equal()
    };
    let unlike = on_every_draw(
        grids.share(|grid| agree(grid, &|_| true)),
        "they do give the same if balanced seeds may take the other number of additional \
         variables, so the paper seems to compare the best of each kind.",
    );
    Claim::by_draws(
        format!("Bent and balanced seeds do the same at {vars} variables"),
        grids.share(|grid| agree(grid, &|own| own.extra_vars == extra_vars)),
        &[unlike],
    )
    .and("We compare the best nonlinearity of like settings.")
}

fn fitnesses(grids: &Grids) -> [Claim; 2] {
    let a_fails = grids.share(|grid| {
        !grid.with(|own| own.seeds == 2 && own.fitness == Fitness::A).any(Trial::finds_target)
    });
    let all_agree = grids.share(|grid| {
        [Fitness::B, Fitness::C].into_iter().all(|fitness| {
            let pairs = grid.pairs(
                |own| own.seeds == 4 && own.fitness == Fitness::A,
                |own| Setting { fitness, ..own },
            );
            pairs.iter().all(|pair| pair.lead() == 0)
        })
    });
    [
        Claim::by_draws("With two seeds, fitness A never reaches the target", a_fails, &[])
            .and("The paper itself lists (2,5,12,A) among the experiments that always succeed."),
        Claim::by_draws("With four seeds, fitness A, B and C do not differ", all_agree, &[])
            .and("A draw shows it if the three reach the target in just the same settings."),
    ]
}

fn never_26(grids: &Grids) -> Claim {
    let never =
        grids.share(|grid| !grid.with(|own| own.built_vars() == 6).any(Trial::finds_target));
    let reaching = grids.trials().filter(|trial| trial.setting.built_vars() == 6);
    let reaching = reaching.flat_map(|trial| &trial.runs).filter(|run| run.reached_target);
    let on_unseen = Share::of(reaching.map(|run| run.reached_target_on_unseen));
    Claim::by_draws("No construction reaches 26 at 6 variables", never, &[])
        .and(&format!("Of the runs that reach it, {on_unseen} also do on unseen seeds."))
}

pub(super) fn claims(grids: &Grids) -> Vec<Claim> {
    let [variables, kinds] = comparisons(grids);
    let mut claims = Vec::from(objectives(grids));
    claims.extend(variables.claims());
    claims.extend([5, 6].map(|vars| bent_seeds_do_the_same(grids, vars)));
    claims.extend(kinds.claims());
    claims.extend(fitnesses(grids));
    claims.push(never_26(grids));
    claims
}
