//! The known bounds that rule some goals out.

use super::options::FindOptions;
use crate::boolean::records::{self, Preprint};
use crate::error::{Result, bail};
use crate::message::{Message, setting};
use crate::symmetry::Goal;

const BALANCED: &str =
    "Parseval's identity, since a balanced function is not bent and has an even nonlinearity";

/// A most nonlinearity, and who showed it.
struct Bound {
    name: &'static str,
    most: usize,
}

/// Ends a refusal that rests on a nonlinearity which the user never gave.
fn if_default(options: &FindOptions) -> Message {
    match options.nonlinearity {
        Some(_) => "".into(),
        None => Message::of([
            "; that nonlinearity is the default, so ask for less with ".into(),
            setting("nonlinearity").into(),
        ]),
    }
}

fn tightest_bound(goal: &Goal) -> Bound {
    let vars = goal.vars;
    let parseval = Bound { name: "Parseval's identity", most: records::upper_bound(vars) };
    let mut bounds = vec![Bound { name: "Hou's bound", most: records::hou_bound(vars) }];
    bounds.extend((vars == 7).then_some(Bound { name: "Mykkeltveit's theorem", most: 56 }));
    bounds.extend(goal.resiliency.map(|resiliency| Bound {
        name: if resiliency == 0 {
            BALANCED
        } else {
            "Sarkar and Maitra's divisibility of the Walsh values"
        },
        most: records::resilient_upper_bound(vars, resiliency),
    }));
    bounds.into_iter().fold(parseval, |a, b| std::cmp::min_by_key(a, b, |bound| bound.most))
}

fn check_nonlinearity(goal: &Goal) -> Result<()> {
    let Goal { vars, nonlinearity, .. } = *goal;
    let Bound { name, most } = tightest_bound(goal);
    if nonlinearity <= most {
        return Ok(());
    }
    let parseval = records::upper_bound(vars);
    let mut fault = format!(
        "by {name}, such a function of {vars} variables has a nonlinearity of at most \
         {most}, not {nonlinearity}"
    );
    if most < parseval && parseval < nonlinearity {
        fault += &format!("; Parseval's identity alone allows {parseval}");
    }
    bail!(Setting, [fault])
}

/// A function is its own complement's annihilator, so its degree is at least its immunity.
fn check_degree(goal: &Goal, options: &FindOptions) -> Result<()> {
    let vars = goal.vars;
    let degree = goal.degree.max(goal.immunity);
    let asked =
        if goal.degree < degree { "degree, and so an algebraic immunity," } else { "degree" };
    if let Some(resiliency) = goal.resiliency {
        let most = (vars - resiliency - 1).max(1);
        if degree > most {
            bail!(
                Setting,
                "by Siegenthaler's bound, a function of {vars} variables and resiliency \
                 {resiliency} has a {asked} of at most {most}, not {degree}"
            );
        }
    }
    if vars.is_multiple_of(2)
        && goal.nonlinearity == records::upper_bound(vars)
        && degree > vars / 2
    {
        let fault = format!(
            "a nonlinearity of {} makes a function of {vars} variables bent, and by Rothaus's \
             bound a bent one has a degree of at most {}, not {degree}",
            goal.nonlinearity,
            vars / 2
        );
        bail!(Setting, [fault, if_default(options)]);
    }
    Ok(())
}

/// A function of full degree has an odd weight, and so an odd distance from every affine one.
pub(super) fn check_full_degree(goal: &Goal, options: &FindOptions) -> Result<()> {
    let Goal { vars, nonlinearity, degree, .. } = *goal;
    let Bound { name, most } = tightest_bound(goal);
    if degree == vars && nonlinearity | 1 > most {
        let fault = format!(
            "degree {degree} makes the nonlinearity of a function of {vars} variables odd, so \
             by {name} it is at most {}, not {nonlinearity}",
            most - 1
        );
        bail!(Setting, [fault, if_default(options)]);
    }
    Ok(())
}

/// What no function of the size has, whatever else is asked.
fn check_ranges(goal: &Goal) -> Result<()> {
    let vars = goal.vars;
    if goal.immunity > vars.div_ceil(2) {
        bail!(
            Setting,
            "by the bound of Courtois and Meier, {vars} variables allow an algebraic immunity of \
             at most {}",
            vars.div_ceil(2)
        );
    }
    if goal.is_bent && vars % 2 == 1 {
        bail!(Setting, "a bent function has an even number of variables, not {vars}");
    }
    if goal.indicator.is_some_and(|most| most < 0) {
        bail!(Setting, "an absolute indicator is never negative");
    }
    let ranges = [
        ("resiliency", goal.resiliency.unwrap_or(0), vars - 1),
        ("correlation immunity", goal.correlation_immunity, vars),
        ("degree", goal.degree, vars),
        ("fast algebraic immunity", goal.fast_immunity, vars),
        ("propagation", goal.propagation, vars),
    ];
    if let Some((name, least, most)) = ranges.into_iter().find(|(_, least, most)| least > most) {
        bail!(Setting, "{vars} variables allow a {name} of at most {most}, not {least}");
    }
    Ok(())
}

/// Refuses a goal that an established bound rules out, but for [`check_full_degree`].
pub(super) fn check(goal: &Goal, options: &FindOptions) -> Result<()> {
    check_ranges(goal)?;
    check_nonlinearity(goal)?;
    check_degree(goal, options)
}

/// A warning, if a preprint rules the goal out.
pub(super) fn doubt(goal: &Goal) -> Option<Message> {
    let is_balanced = goal.resiliency.is_some();
    let Preprint { most, source } = records::preprint(goal.vars, is_balanced)?;
    let kind = if is_balanced { "balanced function" } else { "function" };
    let doubt = format!(
        "a preprint that no one has refereed says that no {kind} of {} variables has a \
         nonlinearity above {most} ({source}), so this search is probably in vain",
        goal.vars
    );
    (goal.nonlinearity > most).then(|| doubt.into())
}
