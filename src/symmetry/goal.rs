//! What a search is after: its conditions, and what they demand that it can steer by.

use std::sync::Arc;

use crate::boolean::{TruthTable, records};
use crate::error::Result;
use crate::measure::{Condition, Demand};

/// The conditions decide whether a function meets the goal. The other fields are read off them,
/// and only guide the search. Each is a least value, unless it says otherwise.
#[derive(Clone, Default)]
pub(crate) struct Goal {
    pub vars: usize,
    /// The cheapest first.
    pub conditions: Vec<Arc<Condition>>,
    pub nonlinearity: usize,
    /// `None` if the function need not be balanced.
    pub resiliency: Option<usize>,
    pub correlation_immunity: usize,
    pub degree: usize,
    pub immunity: usize,
    pub fast_immunity: usize,
    /// The most that the absolute indicator may be.
    pub indicator: Option<i64>,
    pub propagation: usize,
    pub is_bent: bool,
    /// 1 for a self-dual function, and -1 for an anti-self-dual one.
    pub duality: Option<i32>,
    pub is_weightwise_balanced: bool,
    /// By slice.
    pub weightwise_nonlinearities: Vec<usize>,
    /// For a part of a search: the only slice that counts. The nonlinearity and the balance are
    /// then those on that slice.
    pub slice: Option<usize>,
    /// Whether a better function than the first that meets the goal is worth some more steps.
    pub is_open_ended: bool,
}

fn raise(value: &mut usize, least: usize) {
    *value = least.max(*value);
}

impl Goal {
    /// The goal that every function meets.
    pub(crate) fn any(vars: usize) -> Self {
        Self { vars, weightwise_nonlinearities: vec![0; vars + 1], ..Self::default() }
    }

    fn heed(&mut self, Demand { name, index, least: lowest, most }: Demand) {
        let least = lowest.clamp(0, 1 << 30) as usize;
        match name {
            "nonlinearity" => raise(&mut self.nonlinearity, least),
            "bent" if least > 0 => self.is_bent = true,
            "balanced" if least > 0 => self.resiliency = self.resiliency.max(Some(0)),
            "imbalance" if most == 0 => self.resiliency = self.resiliency.max(Some(0)),
            "resiliency" if lowest >= 0 => self.resiliency = self.resiliency.max(Some(least)),
            "correlation_immunity" => raise(&mut self.correlation_immunity, least),
            "degree" => raise(&mut self.degree, least),
            "algebraic_immunity" => raise(&mut self.immunity, least),
            "fast_algebraic_immunity" => raise(&mut self.fast_immunity, least),
            "absolute_indicator" if most < i64::MAX => {
                self.indicator = self.indicator.into_iter().chain([most]).min();
            }
            "propagation" => raise(&mut self.propagation, least),
            "self_dual" if lowest > 0 => self.duality = Some(1),
            "self_dual" if most < 0 => self.duality = Some(-1),
            "dual_distance" if most == 0 => self.duality = Some(1),
            "anti_dual_distance" if most == 0 => self.duality = Some(-1),
            "weightwise_balanced" if least > 0 => self.is_weightwise_balanced = true,
            "weightwise_imbalance" if most == 0 => self.is_weightwise_balanced = true,
            "weightwise_nonlinearities" => {
                let own = index.and_then(|ones| self.weightwise_nonlinearities.get_mut(ones));
                own.into_iter().for_each(|own| raise(own, least));
            }
            _ => {}
        }
    }

    /// The same goal with one more condition.
    pub(crate) fn and(mut self, condition: Arc<Condition>) -> Self {
        condition.demands(self.vars).into_iter().for_each(|demand| self.heed(demand));
        self.is_bent |= self.duality.is_some();
        if self.is_bent {
            raise(&mut self.nonlinearity, records::upper_bound(self.vars));
        }
        // At an odd size, only balanced functions have optimal immunity.
        if 2 * self.immunity > self.vars {
            self.resiliency = self.resiliency.max(Some(0));
        }
        if self.resiliency.is_some() {
            self.resiliency = self.resiliency.max(Some(self.correlation_immunity));
        }
        self.conditions.push(condition);
        self.conditions.sort_by_key(|condition| (condition.cost(), names_products(condition)));
        self
    }

    /// The same, from its text.
    pub(crate) fn and_that(self, condition: &str) -> Result<Self> {
        Ok(self.and(Condition::parse(condition)?.into()))
    }

    /// The part of the goal that one slice decides.
    pub(crate) fn on_slice(&self, ones: usize) -> Result<Self> {
        let least = self.weightwise_nonlinearities[ones];
        let goal = Self::any(self.vars)
            .and_that(&format!("weightwise_nonlinearities[{ones}] >= {least}"))?;
        Ok(Self {
            slice: Some(ones),
            nonlinearity: least,
            resiliency: self.is_weightwise_balanced.then_some(0),
            is_open_ended: self.is_open_ended,
            ..goal
        })
    }

    pub(crate) fn is_about_slices(&self) -> bool {
        self.is_weightwise_balanced || self.weightwise_nonlinearities.iter().any(|&least| least > 0)
    }

    pub(crate) fn is_about_shifts(&self) -> bool {
        self.indicator.is_some() || self.propagation > 0
    }

    /// The inputs that count.
    pub(super) fn points(&self) -> usize {
        self.slice.map_or(1 << self.vars, |ones| TruthTable::slice(self.vars, ones).weight())
    }

    /// The largest Walsh magnitude that a result may have. With resiliency m, all are multiples of
    /// 2^(m+2).
    pub(crate) fn peak(&self) -> usize {
        let peak = self.points().saturating_sub(2 * self.nonlinearity);
        let resiliency = self.resiliency.filter(|_| self.slice.is_none());
        let step = resiliency.map_or(1, |resiliency| 4 << resiliency.min(self.vars - 2));
        peak / step * step
    }
}

/// Whether it needs the degrees of products, which cost several times what the immunity does.
pub(super) fn names_products(condition: &Condition) -> bool {
    let mut names = condition.properties().iter().map(|property| property.name);
    names.any(|name| matches!(name, "fast_algebraic_immunity" | "product_degrees"))
}
