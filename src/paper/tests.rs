//! The verdicts on made-up results, whose answers are known.

use itertools::{Itertools, iproduct};

use super::claim::{Claim, Standing};
use super::direct::{self, DirectRuns};
use super::examined::{self, Reading};
use super::grid::Grids;
use super::printed;
use super::trials::{Draw, Ending, Setting, Tested, Trial};
use super::{first_phase, second_phase};
use crate::evolve::{Fitness, Objective, SeedKind};
use crate::report::statistics::Share;

#[track_caller]
fn find<'a>(claims: &'a [Claim], words: &str) -> &'a Claim {
    let found = claims.iter().filter(|claim| claim.text.contains(words));
    found.exactly_one().unwrap_or_else(|_| panic!("not just one `{words}` in {claims:#?}"))
}

#[track_caller]
fn standing(claims: &[Claim], words: &str) -> Standing {
    find(claims, words).standing
}

/// The whole grid, in which `end` says how every run of a setting ends on a draw.
fn grid(draws: usize, runs: usize, end: impl Fn(usize, Setting) -> Ending) -> Vec<Draw> {
    let kinds = [SeedKind::Balanced, SeedKind::Bent];
    let objectives = [Objective::Nonlinearity, Objective::WithPeakCount];
    let fitnesses = [Fitness::A, Fitness::B, Fitness::C];
    let any = Setting::named(printed::EXAMINED[0].name);
    let settings = iproduct!(5..=8, 1..=2, [2, 4], kinds, objectives, fitnesses)
        .map(|(vars, extra_vars, seeds, kind, objective, fitness)| {
            let seed_vars = vars - extra_vars;
            Setting { seeds, seed_vars, extra_vars, kind, objective, fitness, ..any }
        })
        .filter(|own| own.kind == SeedKind::Balanced || own.seed_vars % 2 == 0);
    let draws = (0..draws).map(|draw| {
        let trials = settings.clone().map(|setting| Trial {
            setting,
            runs: vec![end(draw, setting); runs],
            solutions: 1,
        });
        Draw { trials: trials.collect() }
    });
    draws.collect()
}

fn reaching(reached: bool) -> Ending {
    Ending { reached_target: reached, reached_target_on_unseen: reached, ..Ending::default() }
}

fn first_phase(draws: usize, runs: usize, reaches: impl Fn(usize, Setting) -> bool) -> Vec<Claim> {
    first_phase::claims(&Grids::of(&grid(draws, runs, |draw, own| reaching(reaches(draw, own)))))
}

#[test]
fn a_comparison_is_split_where_it_reverses_and_whole_where_it_does_not() {
    let reversing =
        first_phase(10, 1, |_, own| (own.kind == SeedKind::Bent) == (own.extra_vars == 1));
    assert_eq!(standing(&reversing, "two, with balanced seeds"), Standing::Reproduced);
    let bent = find(&reversing, "two, with bent seeds");
    assert_eq!((bent.standing, bent.draws), (Standing::Differs, Some(Share::new(0, 10))));
    assert!(bent.evidence.contains("better on 10 (p = 0.004)"), "{}", bent.evidence);

    let uniform = first_phase(10, 1, |_, own| own.extra_vars == 2);
    assert_eq!(standing(&uniform, "One additional variable"), Standing::Reproduced);
}

#[test]
fn a_reversal_whose_cause_fails_its_test_is_undecided() {
    let draws = grid(10, 1, |_, own| Ending {
        reached_target: own.kind == SeedKind::Bent,
        ..Ending::default()
    });
    let claims = first_phase::claims(&Grids::of(&draws));
    assert_eq!(standing(&claims, "Bent seeds do worse"), Standing::Undecided);
}

#[test]
fn many_runs_on_few_draws_decide_nothing() {
    let claims = first_phase(3, 200, |_, own| own.extra_vars == 2);
    assert!(claims.iter().all(|claim| claim.standing == Standing::Undecided), "{claims:#?}");
}

#[test]
fn what_some_draws_show_depends_on_the_seeds() {
    let claims = first_phase(10, 1, |draw, own| draw < 3 && own.extra_vars == 2);
    let never = find(&claims, "26");
    assert_eq!((never.standing, never.draws), (Standing::DependsOnSeeds, Some(Share::new(7, 10))));
    assert_eq!(standing(&claims, "One additional variable"), Standing::DependsOnSeeds);
    assert_eq!(standing(&claims, "never worse"), Standing::Reproduced);
    assert_eq!(standing(&claims, "do not differ"), Standing::Reproduced);
}

#[test]
fn objectives_and_fitnesses_are_compared_in_pairs() {
    let claims = first_phase(10, 1, |_, own| own.objective == Objective::WithPeakCount);
    assert_eq!(standing(&claims, "almost always better"), Standing::Reproduced);
    let claims = first_phase(10, 1, |_, own| own.objective == Objective::Nonlinearity);
    assert_eq!(standing(&claims, "never worse"), Standing::Undecided);
    let claims = first_phase(10, 1, |draw, own| draw > 0 && own.fitness == Fitness::C);
    assert_eq!(standing(&claims, "fitness A never"), Standing::Reproduced);
    assert_eq!(find(&claims, "do not differ").draws, Some(Share::new(1, 10)));
}

#[test]
fn kinds_of_seeds_are_compared_in_like_settings() {
    let draws = grid(10, 1, |_, own| {
        let is_poor = own.kind == SeedKind::Balanced && own.extra_vars == 1;
        Ending { nonlinearity: if is_poor { 8 } else { 12 }, ..Ending::default() }
    });
    let claims = first_phase::claims(&Grids::of(&draws));
    assert_eq!(standing(&claims, "the same at 5"), Standing::Differs);
    assert_eq!(standing(&claims, "the same at 6"), Standing::Reproduced);
}

#[test]
fn too_few_runs_cannot_refute_several_general_ones() {
    let claims_with = |runs| {
        let draws = grid(10, runs, |draw, own| {
            let passes = own.extra_vars == 2 && own.kind == SeedKind::Balanced && draw < 6;
            let row = printed::CONSTRUCTED.map(|built| Tested { seeds: 0, built: built - 2 });
            let row =
                row.map(|size| Tested { built: size.built + 2 * usize::from(passes), ..size });
            Ending { second_phase: row.into(), ..reaching(true) }
        });
        second_phase::claims(&Grids::of(&draws))
    };
    assert_eq!(find(&claims_with(30), "several").draws, Some(Share::new(6, 10)));
    assert_eq!(standing(&claims_with(5), "several"), Standing::Undecided);
    assert_eq!(standing(&claims_with(5), "Bent seeds"), Standing::Reproduced);
}

/// The eight experiments under each reading, in which every tree has the size that `size` gives.
fn eight(runs: usize, size: impl Fn(usize, Reading) -> usize) -> Vec<Claim> {
    let readings = [Reading::Ours, Reading::RawSeeds, Reading::ObjectiveOne, Reading::LastBest];
    let draws = (0..20).map(|draw| {
        let trials = iproduct!(&printed::EXAMINED, readings).map(|(printed, reading)| {
            let is_general = printed.name.seed_vars == 5 || draw == 0;
            let live_seeds = vec![format!("f{}", draw % 4)];
            let end =
                Ending { size: size(draw, reading), is_general, live_seeds, ..reaching(true) };
            let solutions = printed.classes + if printed.name.seeds == 2 { 3 } else { 4 };
            Trial { setting: reading.of(printed.name), runs: vec![end; runs], solutions }
        });
        Draw { trials: trials.collect() }
    });
    examined::claims(&draws.collect_vec())
}

#[test]
fn the_eight_are_judged_by_the_share_of_draws() {
    let claims = eight(30, |_, _| 37);
    assert_eq!(standing(&claims, "The six"), Standing::Reproduced);
    assert_eq!(find(&claims, "(2,4,4,B)").draws, Some(Share::new(1, 20)));
    assert_eq!(find(&claims, "f2 or f3").draws, Some(Share::new(10, 20)));
    assert_eq!(standing(&claims, "median"), Standing::Reproduced);
    assert_eq!(standing(&claims, "11 to 15"), Standing::Reproduced);
    assert_eq!(standing(&claims, "27 solutions"), Standing::Undecided);
    assert_eq!(standing(&claims, "simplest"), Standing::Undecided);
}

#[test]
fn a_claim_about_30_runs_is_not_judged_from_10() {
    assert!(eight(10, |_, _| 37).iter().all(|claim| claim.standing == Standing::Undecided));
}

#[test]
fn another_reading_is_a_cause_only_if_significantly_many_draws_show_it() {
    let on = |draws: usize| {
        eight(30, move |draw, reading| match reading {
            Reading::LastBest if draw < draws => 37,
            _ => 29,
        })
    };
    assert_eq!(standing(&on(3), "median"), Standing::Undecided);
    let claims = on(8);
    assert_eq!(standing(&claims, "median"), Standing::Differs);
    assert!(find(&claims, "median").evidence.contains("cause: With the last best tree, 8 of 20"));
}

/// `counts` are pairs of a nonlinearity and its runs.
fn search(vars: usize, depth: usize, counts: &[[usize; 2]]) -> DirectRuns {
    let nonlinearities = counts.iter().flat_map(|&[value, runs]| vec![value; runs]).collect();
    DirectRuns { vars, depth, evals: printed::EVALS, nonlinearities }
}

#[test]
fn a_variance_of_zero_does_not_stand_in_for_the_papers() {
    let claims = direct::claims(&[search(9, 5, &[[240, 100]]), search(13, 5, &[[4032, 100]])]);
    assert_eq!(claims.iter().map(|own| own.standing).collect_vec(), [Standing::Reproduced; 2]);
    let claims = direct::claims(&[search(9, 5, &[[240, 99], [238, 1]])]);
    assert_eq!(standing(&claims, "n = 9"), Standing::Undecided);
    let claims = direct::claims(&[search(9, 5, &[[240, 10]])]);
    assert_eq!(standing(&claims, "Direct search"), Standing::Undecided);
}

#[test]
fn depth_is_a_cause_only_where_it_closes_the_gap() {
    let with_deeper = |counts: &[[usize; 2]]| {
        direct::claims(&[
            search(10, 5, &[[488, 50], [492, 50]]),
            search(10, 6, &[[492, 30]]),
            search(12, 5, &[[1984, 52], [2000, 48]]),
            search(12, 6, counts),
        ])
    };
    let claims = with_deeper(&[[1984, 5], [2000, 16], [2008, 9]]);
    assert_eq!(standing(&claims, "n = 12"), Standing::Differs);
    assert_eq!(standing(&claims, "n = 10"), Standing::Undecided);
    assert_eq!(standing(&with_deeper(&[[1984, 15], [2000, 15]]), "n = 12"), Standing::Undecided);
}
