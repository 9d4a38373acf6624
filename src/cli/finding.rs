//! A run of `find` in words, above its function.

use itertools::Itertools;

use super::figures;
use crate::boolean::records;
use crate::error::{Result, to_json};
use crate::find::Finding;
use crate::job::seed_file;
use crate::words::counted;

/// The published value, where the function has at least that of its kind; and ours, if higher.
fn record(&Finding { vars, resiliency, nonlinearity, .. }: &Finding) -> String {
    let [published, ours] = match resiliency {
        ..0 => [records::best_known(vars), records::gpcons_best_of_any_weight(vars)],
        0.. => [records::best_known_balanced(vars), records::gpcons_best(vars)],
    };
    if published.is_none_or(|best| nonlinearity < best) {
        return String::new();
    }
    let ours = ours.filter(|&best| best > nonlinearity).map(|best| format!("; ours is {best}"));
    format!(
        " ({}{})",
        figures::against_the_record(nonlinearity, published),
        ours.unwrap_or_default()
    )
}

fn origin(Finding { origin, group, orbits, .. }: &Finding) -> String {
    let group = group.iter().map(|spec| format!("--group '{spec}'")).join(" ");
    match origin {
        Some(origin) => format!("Its origin: {origin}"),
        None => format!("Its symmetry, with {orbits} orbits: {group}"),
    }
}

fn description(finding: &Finding, is_interrupted: bool) -> String {
    let Finding { run, vars, nonlinearity, degree, .. } = finding;
    let steps = counted(finding.steps as usize, "step");
    let effort = match finding.groups_tried {
        0 => steps,
        groups => format!("{steps} in {}", counted(groups, "group")),
    };
    let outcome = match finding.found {
        _ if is_interrupted => {
            "interrupted; this is the best so far, and it is not stored".to_owned()
        }
        true => format!("found after {effort}"),
        false => format!("not found after {effort}; this is the best seen"),
    };
    let immunity = match finding.algebraic_immunity {
        None => "not tested".to_owned(),
        known => figures::immunity(known, *vars),
    };
    let balance = figures::balance(finding.resiliency);
    let lines = [
        format!("Run {run}: {outcome}"),
        format!("{vars} variables, {balance}, nonlinearity {nonlinearity}{}", record(finding)),
        format!("degree {degree}, algebraic immunity {immunity}"),
    ];
    lines.into_iter().chain(finding.remarks()).chain([origin(finding)]).join("\n")
}

/// A line of JSON, or else an entry of a seed file.
pub(super) fn text(finding: &Finding, is_interrupted: bool, is_json: bool) -> Result<String> {
    if is_json {
        return Ok(to_json(finding)? + "\n");
    }
    Ok(seed_file::entry(&description(finding, is_interrupted), &finding.table))
}
