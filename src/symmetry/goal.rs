//! The criteria of a search, and the known bounds that rule some out.

use super::map::MAX_VARS;
use super::options::FindOptions;
use crate::boolean::{TruthTable, records};
use crate::error::{Result, bail, check_range};
use crate::message::{Message, setting};

/// Least values. Where the user gives none, every function meets it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Goal {
    pub vars: usize,
    pub nonlinearity: usize,
    /// `None` if the function need not be balanced.
    pub resiliency: Option<usize>,
    pub degree: usize,
    pub immunity: usize,
}

const BALANCED: &str =
    "Parseval's identity, since a balanced function is not bent and has an even nonlinearity";

/// A most nonlinearity, and who showed it.
struct Bound {
    name: &'static str,
    most: usize,
}

/// `2^(n-1) - 2^(n/2)`, with n/2 rounded down; but no more than resiliency allows.
fn semi_bent(vars: usize, resiliency: usize) -> usize {
    (1usize << (vars - 1)).saturating_sub(1 << (vars / 2).max(resiliency + 1))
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

impl Goal {
    pub(super) fn of(options: &FindOptions) -> Result<Self> {
        let vars = options.vars;
        check_range(setting("vars"), vars, 3..=MAX_VARS)?;
        check_range(setting("resiliency"), options.resiliency.unwrap_or(0), 0..=vars - 1)?;
        check_range(setting("degree"), options.degree.unwrap_or(0), 0..=vars)?;
        let immunity = options.immunity.map_or(0, |immunity| immunity.least(vars));
        if immunity > vars.div_ceil(2) {
            bail!(
                Setting,
                "by the bound of Courtois and Meier, {vars} variables allow an algebraic immunity \
                 of at most {}",
                vars.div_ceil(2)
            );
        }
        // At an odd size, only balanced functions have optimal immunity.
        let is_balanced = options.balanced || 2 * immunity > vars;
        let resiliency = options.resiliency.or(is_balanced.then_some(0));
        let published = match resiliency {
            None => records::best_known(vars),
            Some(0) => records::best_known_balanced(vars),
            Some(resiliency) => Some(semi_bent(vars, resiliency)),
        };
        let nonlinearity = options.nonlinearity.or(published).unwrap_or(0);
        let goal =
            Self { vars, nonlinearity, resiliency, degree: options.degree.unwrap_or(0), immunity };
        goal.check_nonlinearity()?;
        goal.check_degree(options)?;
        Ok(goal)
    }

    fn tightest_bound(&self) -> Bound {
        let vars = self.vars;
        let parseval = Bound { name: "Parseval's identity", most: records::upper_bound(vars) };
        let mut bounds = vec![Bound { name: "Hou's bound", most: records::hou_bound(vars) }];
        bounds.extend((vars == 7).then_some(Bound { name: "Mykkeltveit's theorem", most: 56 }));
        bounds.extend(self.resiliency.map(|resiliency| Bound {
            name: if resiliency == 0 {
                BALANCED
            } else {
                "Sarkar and Maitra's divisibility of the Walsh values"
            },
            most: records::resilient_upper_bound(vars, resiliency),
        }));
        bounds.into_iter().fold(parseval, |a, b| std::cmp::min_by_key(a, b, |bound| bound.most))
    }

    fn check_nonlinearity(&self) -> Result<()> {
        let Self { vars, nonlinearity, .. } = *self;
        let Bound { name, most } = self.tightest_bound();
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
    fn check_degree(&self, options: &FindOptions) -> Result<()> {
        let vars = self.vars;
        let degree = self.degree.max(self.immunity);
        let asked =
            if self.degree < degree { "degree, and so an algebraic immunity," } else { "degree" };
        if let Some(resiliency) = self.resiliency {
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
            && self.nonlinearity == records::upper_bound(vars)
            && degree > vars / 2
        {
            let fault = format!(
                "a nonlinearity of {} makes a function of {vars} variables bent, and by Rothaus's \
                 bound a bent one has a degree of at most {}, not {degree}",
                self.nonlinearity,
                vars / 2
            );
            bail!(Setting, [fault, if_default(options)]);
        }
        Ok(())
    }

    /// A function of full degree has an odd weight, and so an odd distance from every affine one.
    pub(super) fn check_full_degree(&self, options: &FindOptions) -> Result<()> {
        let Self { vars, nonlinearity, degree, .. } = *self;
        let Bound { name, most } = self.tightest_bound();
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

    /// The largest Walsh magnitude that a result may have. With resiliency m, all are multiples of
    /// 2^(m+2).
    pub(super) fn peak(&self) -> usize {
        let peak = (1 << self.vars) - 2 * self.nonlinearity;
        let step = self.resiliency.map_or(2, |resiliency| 4 << resiliency.min(self.vars - 2));
        peak / step * step
    }

    /// Whether the criteria that the spectrum does not show are met.
    pub(super) fn is_met_algebraically(&self, table: &TruthTable) -> bool {
        (self.degree == 0 || table.degree() >= self.degree) && table.has_immunity(self.immunity)
    }
}
