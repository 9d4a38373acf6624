//! What `find` reaches and refuses, and the flips against a plain version of themselves.

use fearless_simd::dispatch;
use itertools::Itertools;

use super::flips::{Habits, State};
use super::{FindOptions, Finder, Finding};
use crate::boolean::TruthTable;
use crate::boolean::kernel::levels;
use crate::measure::Value;
use crate::random::Rng;
use crate::symmetry::tests::{generators, has_symmetry};
use crate::symmetry::{Goal, Immunity, Orbits};

/// Runs a search, and checks that the function has the symmetries that come with it.
fn find(vars: usize, nonlinearity: usize, change: impl FnOnce(&mut FindOptions)) -> Finding {
    let mut options = FindOptions { nonlinearity: Some(nonlinearity), ..FindOptions::new(vars) };
    change(&mut options);
    let finding = Finder::new(&options).unwrap().run(0).unwrap();
    assert_eq!(finding.found, finding.unmet.as_ref().unwrap().is_empty());
    for condition in options.conditions.iter().filter(|_| finding.found) {
        assert_eq!(finding.table.measure(condition).unwrap(), Value::Flag(true), "{condition}");
    }
    let symmetries = generators(&finding.group, vars);
    assert!(symmetries.iter().all(|symmetry| has_symmetry(&finding.table, symmetry)));
    assert_eq!(Orbits::of(vars, &symmetries).list.len(), finding.orbits);
    finding
}

#[test]
fn a_survey_reaches_known_profiles() {
    for [vars, resiliency, degree, nonlinearity] in
        [[5, 0, 4, 12], [7, 2, 4, 56], [8, 1, 6, 116], [9, 1, 7, 240]]
    {
        let finding = find(vars, nonlinearity, |options| {
            options.resiliency = Some(resiliency);
            options.degree = Some(degree);
        });
        let measured = finding.table.properties();
        assert!(finding.found && measured.resiliency >= resiliency as i32);
        assert_eq!([measured.degree, measured.nonlinearity], [degree, nonlinearity]);
    }
    let immune = find(8, 116, |options| {
        options.balanced = true;
        options.immunity = Some(Immunity::Optimal);
    });
    assert!(immune.found && immune.table.is_balanced() && immune.algebraic_immunity == Some(4));
    assert!((3..=14).all(|vars| find(vars, 2, |_| {}).found));
}

#[test]
fn a_spent_budget_gives_the_best_seen() {
    let finding = find(9, 244, |options| options.steps = Some(30_000));
    assert!(!finding.found && finding.steps == 30_000 && finding.groups_tried > 1);
    assert_eq!(finding.nonlinearity, finding.best_groups[0].nonlinearity);
    // All functions of this group are tried long before the default budget ends.
    let symmetric = find(9, 242, |options| options.group = vec!["rotation".into(), "(0 1)".into()]);
    assert!(!symmetric.found && symmetric.nonlinearity == 240);
}

#[test]
fn what_cannot_be_is_refused_by_name() {
    type Change = fn(&mut FindOptions);
    let cases: [(usize, usize, Change, &str); 10] = [
        (8, 121, |_| {}, "Parseval"),
        (11, 1001, |_| {}, "Hou"),
        (8, 120, |options| options.balanced = true, "not bent"),
        (8, 118, |options| options.resiliency = Some(1), "Sarkar and Maitra"),
        (8, 0, |options| options.immunity = Some(Immunity::AtLeast(5)), "Courtois"),
        (8, 120, |options| options.degree = Some(5), "Rothaus"),
        (8, 0, |options| (options.resiliency, options.degree) = (Some(2), Some(6)), "Siegenthaler"),
        (3, 2, |options| options.group = vec!["[1,2,3]".into()], "singular"),
        (3, 2, |options| options.group = vec!["[1,2,4],constant=1".into()], "own opposite"),
        (16, 2, |options| options.group = vec!["rotation".into()], "4116 orbits"),
    ];
    for (vars, nonlinearity, change, cause) in cases {
        let mut options =
            FindOptions { nonlinearity: Some(nonlinearity), ..FindOptions::new(vars) };
        change(&mut options);
        let error = Finder::new(&options).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn full_degree_is_refused_only_where_no_odd_nonlinearity_is_left() {
    let options = |vars, nonlinearity, degree| FindOptions {
        nonlinearity,
        degree: Some(degree),
        ..FindOptions::new(vars)
    };
    let refusal = |options| Finder::new(&options).unwrap_err().to_string();
    assert!(refusal(options(5, Some(12), 5)).ends_with("by Hou's bound it is at most 11, not 12"));
    assert!(refusal(options(7, None, 7)).contains("at most 55, not 56; that nonlinearity is the"));
    assert!(refusal(options(8, None, 7)).contains("not 7; that nonlinearity is the default"));
    assert!(refusal(options(8, Some(120), 7)).ends_with("at most 4, not 7"));
    assert!(Finder::as_stored(&options(5, Some(12), 5)).is_ok());
    assert!(Finder::new(&options(9, Some(242), 9)).is_ok());
    assert!(Finder::new(&options(5, Some(11), 5)).unwrap().run(0).unwrap().found);
}

fn with(conditions: &str) -> impl FnOnce(&mut FindOptions) {
    move |options| options.conditions = conditions.split(", ").map(str::to_owned).collect()
}

const DESIGNERS: &str = "balanced, degree = vars - 1, 2 * algebraic_immunity >= vars, \
    fast_algebraic_immunity >= vars - 1";

#[test]
fn each_route_meets_conditions_of_its_kind() {
    let slices = "weightwise_balanced, weightwise_nonlinearities[2] >= 9, \
        weightwise_nonlinearities[3] >= 22, 28 <= weightwise_nonlinearities[4]";
    for (vars, nonlinearity, conditions) in [
        (8, 116, DESIGNERS),
        (12, 1996, DESIGNERS),
        (10, 480, "balanced and absolute_indicator <= 24"),
        (14, 8090, "balanced, absolute_indicator < 100"),
        (14, 8080, "resiliency >= 1, degree >= 12"),
        (8, 0, "self_dual = 1"),
        (6, 0, "self_dual = -1"),
        (8, 0, slices),
        (7, 48, "propagation >= 2, balanced"),
        (7, 40, "correlation_immunity >= 2, not balanced"),
    ] {
        assert!(find(vars, nonlinearity, with(conditions)).found, "{conditions}");
    }
}

#[test]
fn a_failure_names_what_is_unmet_and_the_filter_that_starved_it() {
    let finding = find(8, 100, |options| {
        with("balanced, terms = 3")(options);
        options.steps = Some(5000);
    });
    assert_eq!(finding.unmet.as_deref().unwrap(), ["terms = 3"]);
    assert_eq!(finding.properties["terms"], finding.table.monomials().len());
    let [note] = finding.starvation().collect_array().unwrap();
    assert!(note.to_string().contains("cannot steer by `terms = 3`"));
}

#[test]
#[ignore = "long; .ci/run has it"]
fn optimising_ends_early_only_where_a_bound_shows_the_best() {
    let best = |vars, change: fn(&mut FindOptions)| {
        let finding = find(vars, 0, |options| {
            (options.balanced, options.steps) = (true, Some(300_000));
            change(options);
        });
        (finding.objective.unwrap(), finding.optimal, finding.steps < 300_000)
    };
    assert_eq!(best(6, |it| it.maximize = Some("nonlinearity".into())), (26.0, true, true));
    assert_eq!(best(8, |it| it.maximize = Some("nonlinearity".into())), (116.0, false, false));
    assert_eq!(best(7, |it| it.maximize = Some("degree".into())), (6.0, true, true));
    assert_eq!(best(6, |it| it.minimize = Some("absolute_indicator".into())), (16.0, false, false));
    assert_eq!(best(5, |it| it.minimize = Some("-nonlinearity / 8".into())), (-1.5, false, false));
}

#[test]
fn flips_go_from_a_given_start() {
    let bent = TruthTable::random_bent(8, &mut Rng::for_test(52));
    let from_bent = |options: &mut FindOptions| options.start = vec![bent.clone()];
    assert_eq!(find(8, 120, from_bent).table, bent);
    let balanced = find(8, 112, |options| {
        from_bent(options);
        options.balanced = true;
    });
    assert!(balanced.found && balanced.groups_tried == 0);
    assert_eq!(balanced.origin.unwrap(), "flips from the given start");
}

#[test]
fn a_preprint_warns_and_a_default_is_named() {
    let finder = |nonlinearity| {
        Finder::new(&FindOptions { nonlinearity, balanced: true, ..FindOptions::new(9) }).unwrap()
    };
    assert!(finder(Some(242)).doubt().unwrap().to_string().contains("above 240 (Shittu"));
    assert!(
        finder(None).default_taken().unwrap().to_string().contains("as 240, the best published")
    );
    assert!(finder(Some(240)).doubt().or(finder(Some(240)).default_taken()).is_none());
}

#[test]
fn every_level_makes_the_flip_that_leaves_the_least_cost() {
    let mut rng = Rng::for_test(53);
    for (vars, steers_shifts) in [(7, false), (8, true), (9, false), (10, true), (14, true)] {
        let habits = Habits::draw(vars, steers_shifts, false, &mut rng);
        let start = TruthTable::random(vars, &mut rng);
        let paths = levels().into_iter().map(|level| {
            dispatch!(level.level, simd => {
                let mut state = State::new(simd, &start, &Goal::any(vars), &habits, &mut rng);
                let steps = (0..12).map(|_| {
                    let point = state.best_flip(simd, usize::MAX).unwrap();
                    state.flip(simd, point, 0);
                    point
                });
                (steps.collect_vec(), state.walsh.peak as u32)
            })
        });
        let (points, peak) = paths.dedup().exactly_one().ok().unwrap();
        let mut f = start.clone();
        for (step, &point) in points.iter().enumerate() {
            let cost_after = |x: usize| {
                let mut next = f.clone();
                next.assign(x, !f.get(x));
                habits.plain_cost(&next)
            };
            let others =
                (0..f.rows()).step_by(1 + f.rows() / 300).filter(|x| !points[..step].contains(x));
            let least = others.map(cost_after).fold(f64::MAX, f64::min);
            assert!(cost_after(point) <= least * 1.00001, "{vars} variables, step {step}");
            f.assign(point, !f.get(point));
        }
        assert_eq!(peak, f.peak().magnitude);
    }
}
