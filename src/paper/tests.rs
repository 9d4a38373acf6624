//! The verdicts on made-up results, whose answers are known.

use itertools::{Itertools, iproduct};

use super::claim::{Claim, Standing};
use super::direct::{self, DirectRuns};
use super::examined::{self, Variant};
use super::grid::Grids;
use super::outcomes::Outcomes;
use super::trials::{Draw, Ending, Formula, Setting, Solutions, Tally, Trial};
use super::{first_phase, printed, second_phase, verdicts};
use crate::evolve::{Fitness, Objective, SeedKind};
use crate::report::files::File;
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

/// The draws that show each other reading.
#[track_caller]
fn other_hits(claims: &[Claim], words: &str) -> Vec<usize> {
    find(claims, words).other_readings.iter().map(|other| other.draws.hits).collect()
}

fn trial(setting: Setting, runs: &[Ending]) -> Trial {
    let solutions = Solutions { exact_classes: 1, output_classes: 1, perm_classes: 1 };
    Trial { setting, tally: Tally::of(setting, runs), solutions }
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
        .filter(|it| it.kind == SeedKind::Balanced || it.seed_vars % 2 == 0);
    let draws = (0..draws).map(|draw| {
        let trials =
            settings.clone().map(|setting| trial(setting, &vec![end(draw, setting); runs]));
        Draw { trials: trials.collect() }
    });
    draws.collect()
}

fn reaching(reached: bool) -> Ending {
    Ending { reached_target: reached, reached_target_on_unseen: reached, ..Ending::default() }
}

fn judged(claims: fn(&Grids) -> Vec<Claim>, draws: &[Draw]) -> Vec<Claim> {
    claims(&Grids::of(&draws.iter().collect_vec()))
}

fn first_phase(draws: usize, runs: usize, reaches: impl Fn(usize, Setting) -> bool) -> Vec<Claim> {
    judged(first_phase::claims, &grid(draws, runs, |draw, it| reaching(reaches(draw, it))))
}

#[test]
fn a_comparison_has_the_same_readings_however_the_results_lean() {
    let reversing = first_phase(10, 1, |_, it| (it.kind == SeedKind::Bent) == (it.extra_vars == 1));
    let uniform = first_phase(10, 1, |_, it| it.extra_vars == 2);
    for (claims, others) in [(reversing, [10, 0]), (uniform, [10, 10])] {
        let claim = find(&claims, "One additional variable");
        assert_eq!(claim.standing, Standing::Reproduced);
        assert!(claim.evidence.contains("round on 0 (p = 0.006)"), "{}", claim.evidence);
        assert_eq!(other_hits(&claims, "One additional variable"), others);
    }
    let opposite = first_phase(10, 1, |_, it| it.extra_vars == 1);
    assert_eq!(standing(&opposite, "One additional variable"), Standing::NotReproduced);
}

#[test]
fn a_cause_for_our_result_is_none_for_the_papers() {
    let with = |reached_target_on_unseen| {
        let end = Ending { reached_target: true, reached_target_on_unseen, ..Ending::default() };
        standing(&judged(first_phase::claims, &grid(10, 1, |_, _| end.clone())), "ones at 7")
    };
    assert_eq!([with(true), with(false)], [Standing::NotReproduced; 2]);
}

#[test]
fn many_runs_on_few_draws_decide_nothing() {
    let claims = first_phase(3, 200, |_, it| it.extra_vars == 2);
    assert!(claims.iter().all(|claim| claim.standing == Standing::Undecided), "{claims:#?}");
}

#[test]
fn what_some_draws_show_depends_on_the_seeds() {
    let claims = first_phase(10, 1, |draw, it| draw < 3 && it.extra_vars == 2);
    let never = find(&claims, "26");
    assert_eq!((never.standing, never.draws), (Standing::DependsOnSeeds, Some(Share::new(7, 10))));
    assert_eq!(standing(&claims, "One additional variable"), Standing::DependsOnSeeds);
    assert_eq!(standing(&claims, "never worse"), Standing::Reproduced);
    assert_eq!(standing(&claims, "do not differ"), Standing::Reproduced);
    // Two of the three hold on the draws where the other fails.
    let sentence = verdicts::on_one_draw(&claims.iter().collect_vec()).unwrap();
    assert!(
        sentence.contains(
            "3 claims that depend on the seeds, none shows them all, \
        and the most that one shows is 2."
        ),
        "{sentence}"
    );
}

#[test]
fn objectives_and_fitnesses_are_compared_in_pairs() {
    let claims = first_phase(10, 1, |_, it| it.objective == Objective::WithPeakCount);
    assert_eq!(standing(&claims, "almost always better"), Standing::Reproduced);
    let claims = first_phase(10, 1, |_, it| it.objective == Objective::Nonlinearity);
    assert_eq!(standing(&claims, "never worse"), Standing::NotReproduced);
    for (runs, telling) in [(30, 10), (5, 1)] {
        let claims = first_phase(10, runs, |draw, it| draw > 0 && it.fitness == Fitness::C);
        assert_eq!(standing(&claims, "fitness A never"), Standing::Reproduced);
        assert_eq!(find(&claims, "do not differ").draws, Some(Share::new(1, telling)));
    }
}

#[test]
fn a_single_exception_decides_nothing() {
    let with = |reaching| standing(&first_phase(10, 1, |draw, _| draw < reaching), "26");
    assert_eq!([with(1), with(9)], [Standing::Undecided; 2]);
    assert_eq!([with(2), with(8)], [Standing::DependsOnSeeds; 2]);
}

#[test]
fn kinds_of_seeds_are_judged_by_their_best_with_like_settings_beside() {
    let draws = grid(10, 1, |draw, it| {
        let is_poor = draw > 0 && it.kind == SeedKind::Balanced && it.extra_vars == 1;
        Ending { nonlinearity: if is_poor { 8 } else { 12 }, ..Ending::default() }
    });
    let claims = judged(first_phase::claims, &draws);
    assert_eq!(standing(&claims, "the same at 5"), Standing::Reproduced);
    assert_eq!(other_hits(&claims, "the same at 5"), [1]);
    assert_eq!(other_hits(&claims, "the same at 6"), [10]);
}

#[test]
fn a_draw_with_too_few_runs_to_tell_is_no_failure() {
    let with_runs = |runs| {
        grid(10, runs, |draw, it| {
            let passes = it.extra_vars == 2 && it.kind == SeedKind::Balanced && draw < 6;
            let row = printed::CONSTRUCTED.map(|built| if passes { built } else { built - 2 });
            Ending { second_phase: row.into(), ..reaching(true) }
        })
    };
    let several = |draws: &[Draw]| {
        let claims = judged(second_phase::claims, draws);
        assert_eq!(standing(&claims, "Bent seeds"), Standing::Reproduced);
        (standing(&claims, "several"), find(&claims, "several").draws.unwrap())
    };
    let [mut few, full] = [5, 30].map(with_runs);
    assert_eq!(several(&few), (Standing::Undecided, Share::new(6, 6)));
    few.iter_mut().zip(full).for_each(|(draw, more)| draw.trials.extend(more.trials));
    assert_eq!(several(&few), (Standing::DependsOnSeeds, Share::new(6, 10)));
}

/// The eight experiments under each setup, in which every tree has the size that `size` gives.
/// Each tree uses one seed, and under C not always the same one.
fn eight_on_draws(runs: usize, size: impl Fn(usize, Variant) -> usize) -> Vec<Draw> {
    let variants = [Variant::Ours, Variant::RawSeeds, Variant::ObjectiveOne, Variant::LastBest];
    let draws = (0..20).map(|draw| {
        let trials = iproduct!(&printed::EXAMINED, variants).map(|(printed, variant)| {
            let name = printed.name;
            let ends = (0..runs).map(|run| {
                let seed = if name.fitness == Fitness::C { run } else { draw } % name.seeds;
                let is_general = name.seed_vars == 5 || draw == 0;
                let live_seeds = vec![format!("f{seed}")];
                Ending { size: size(draw, variant), is_general, live_seeds, ..reaching(true) }
            });
            let output_classes = printed.classes + if name.seeds == 2 { 3 } else { 4 };
            let solutions =
                Solutions { exact_classes: output_classes + 1, output_classes, perm_classes: 7 };
            Trial { solutions, ..trial(variant.of(name), &ends.collect_vec()) }
        });
        Draw { trials: trials.collect() }
    });
    draws.collect()
}

fn eight(runs: usize, size: impl Fn(usize, Variant) -> usize) -> Vec<Claim> {
    examined::claims(&eight_on_draws(runs, size).iter().collect_vec())
}

#[test]
fn the_eight_are_judged_by_the_share_of_draws() {
    let claims = eight(30, |_, _| 37);
    assert_eq!(standing(&claims, "certain settings"), Standing::Reproduced);
    assert_eq!(standing(&claims, "The six"), Standing::Reproduced);
    assert_eq!(find(&claims, "(2,4,4,B)").draws, Some(Share::new(1, 20)));
    assert_eq!(find(&claims, "f2 and f3").draws, Some(Share::new(10, 20)));
    assert_eq!(standing(&claims, "median"), Standing::Reproduced);
    assert_eq!(standing(&claims, "27 solutions"), Standing::NotReproduced);
    assert_eq!(standing(&claims, "finds the concatenation"), Standing::NotReproduced);
}

#[test]
fn solutions_are_counted_up_to_negation_with_the_other_relations_beside() {
    let claims = eight(30, |_, _| 37);
    assert_eq!(standing(&claims, "11 to 15"), Standing::Reproduced);
    assert_eq!(other_hits(&claims, "11 to 15"), [0, 0]);
}

#[test]
fn seeds_are_counted_in_one_way_under_every_fitness() {
    let claims = eight(30, |_, _| 37);
    assert_eq!(standing(&claims, "all four seeds"), Standing::DependsOnReading);
    assert_eq!(other_hits(&claims, "all four seeds"), [0]);
    assert_eq!(standing(&claims, "Fewer of four seeds"), Standing::Reproduced);
    assert_eq!(other_hits(&claims, "Fewer of four seeds"), [0, 0]);
    assert_eq!(standing(&claims, "two of the four"), Standing::NotReproduced);
}

#[test]
fn the_concatenation_need_not_be_the_smallest_tree_and_the_direct_sum_is_none() {
    let mut draws = eight_on_draws(30, |_, _| 37);
    for (at, draw) in draws.iter_mut().enumerate() {
        for Trial { tally, .. } in &mut draw.trials {
            tally.simplest = Some(if at < 5 { Formula::Concatenation } else { Formula::DirectSum });
            tally.by_live_seeds[2] = usize::from(at < 12);
        }
    }
    let claims = examined::claims(&draws.iter().collect_vec());
    assert_eq!(find(&claims, "finds the concatenation").draws, Some(Share::new(12, 20)));
    assert_eq!(other_hits(&claims, "finds the concatenation"), [5]);
}

#[test]
fn a_claim_about_30_runs_is_not_judged_from_10() {
    assert!(eight(10, |_, _| 37).iter().all(|claim| claim.standing == Standing::Undecided));
}

#[test]
fn another_setup_is_a_cause_only_if_significantly_many_draws_show_it() {
    let on = |draws: usize| {
        eight(30, move |draw, variant| match variant {
            Variant::LastBest if draw < draws => 37,
            _ => 29,
        })
    };
    assert_eq!(standing(&on(3), "median"), Standing::NotReproduced);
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
    assert_eq!(claims.iter().map(|it| it.standing).collect_vec(), [Standing::Reproduced; 2]);
    let claims = direct::claims(&[search(9, 5, &[[240, 99], [238, 1]])]);
    assert_eq!(standing(&claims, "n = 9"), Standing::NotReproduced);
    let claims = direct::claims(&[search(9, 5, &[[240, 10]])]);
    assert_eq!(standing(&claims, "Direct search"), Standing::Undecided);
}

#[test]
fn each_size_has_its_own_verdict_and_each_p_its_own_quantity() {
    let claims = direct::claims(&[
        search(12, 5, &[[1984, 25], [2000, 75]]),
        search(14, 5, &[[8064, 50], [8104, 50]]),
    ]);
    let expected = "is -0.7 (p = 1.000). 0 of 100 runs reach its best value, against \
        its 14 of 100 (p < 0.001).";
    assert!(find(&claims, "n = 12").evidence.contains(expected), "{claims:#?}");
    assert_eq!(standing(&claims, "n = 12"), Standing::NotReproduced);
    assert_eq!(standing(&claims, "n = 14"), Standing::Reproduced);
}

#[test]
fn depth_is_a_cause_only_where_it_closes_the_gap_that_was_found() {
    let with_deeper = |counts: &[[usize; 2]]| {
        let claims =
            direct::claims(&[search(12, 5, &[[1984, 25], [2000, 75]]), search(12, 6, counts)]);
        standing(&claims, "n = 12")
    };
    assert_eq!(with_deeper(&[[1984, 5], [2000, 16], [2008, 9]]), Standing::Differs);
    // This raises the mean, but it is the runs at the best value that are missing.
    assert_eq!(with_deeper(&[[2004, 30]]), Standing::NotReproduced);
}

#[test]
fn outcomes_are_read_back_whole_and_a_damaged_row_is_named() {
    let draws = (7..).zip(eight_on_draws(30, |draw, _| draw)).collect();
    let outcomes =
        Outcomes { draws, searches: vec![search(9, 5, &[[240, 3]]), search(10, 6, &[[480, 1]])] };
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("outcomes")).unwrap();
    let write = |edit: fn(String) -> String| {
        for File { name, content } in outcomes.files().unwrap() {
            std::fs::write(folder.path().join(name), edit(content)).unwrap();
        }
        Outcomes::read(folder.path())
    };
    assert_eq!(write(|content| content).unwrap(), outcomes);
    let error = write(|content| content.replace("240 240", "240 x")).unwrap_err().to_string();
    assert!(error.contains("direct-search.csv") && error.contains("line: 2"), "{error}");
}
