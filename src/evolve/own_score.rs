//! The user's own score in place of the paper's objective, and the target that goes with either.

use std::sync::Arc;

use super::options::GpOptions;
use super::own_code::OwnCode;
use crate::boolean::{TruthTable, records};
use crate::error::{Result, bail, check_range};
use crate::measure::Score;
use crate::message::{message, setting};

impl GpOptions {
    /// Scores functions by your own code, in place of the objective. It gives `None` where the
    /// score is undefined, and must give the same for the same function, since results are cached.
    ///
    /// An experiment's file holds only the `name`, and is resumed only under that name. So choose a
    /// new one whenever you change the code.
    ///
    /// ```
    /// let mut options = gpcons::SearchOptions::new(6);
    /// options.gp.evals = 20_000;
    /// options.gp.score_by("bent", |f| Some(f.nonlinearity() as f64));
    /// assert_eq!(gpcons::Experiment::search(&options)?.run(0)?.fitness, 28.0);
    /// # Ok::<(), gpcons::Error>(())
    /// ```
    pub fn score_by(
        &mut self,
        name: &str,
        score: impl Fn(&TruthTable) -> Option<f64> + Send + Sync + 'static,
    ) {
        self.callable = Some(OwnCode::new(name, Arc::new(move |f| score(&f.table))));
    }

    pub(crate) fn has_own_score(&self) -> bool {
        self.score.is_some() || self.callable.is_some()
    }

    /// The score that is given as text, if any is.
    pub(crate) fn written_score(&self) -> Result<Option<Score>> {
        let parsed = self.score.as_deref().map(Score::parse).transpose();
        parsed.map_err(|error| error.after(message!(setting("score"), ", ")))
    }

    pub(super) fn own_score(&self) -> Result<Option<Arc<Score>>> {
        match &self.callable {
            None => Ok(self.written_score()?.map(Arc::new)),
            Some(OwnCode { score: Some(score), .. }) => Ok(Some(score.clone())),
            Some(OwnCode { name, .. }) => bail!(
                Setting,
                "this experiment is scored by the code `{name}`, so only that program can run it"
            ),
        }
    }

    /// What a function must score to reach the target. The user's own score has no default.
    pub(crate) fn target_for(&self, vars: usize) -> Option<f64> {
        if self.has_own_score() {
            return self.target_score;
        }
        let best =
            || records::best_known_balanced(vars).unwrap_or(records::balanced_upper_bound(vars));
        Some(self.target.unwrap_or_else(best) as f64)
    }

    /// With the target in the one field that suits its meaning, so that equal experiments have
    /// equal files however it was given.
    pub(super) fn settled(&self) -> Result<Self> {
        let target = self.target_score.or(self.target.map(|target| target as f64));
        if target.is_some_and(|target| !target.is_finite()) {
            bail!(Setting, [setting("target"), " must be a finite number"]);
        }
        if self.has_own_score() {
            let score = self.score.as_deref().map(|text| text.trim().to_owned());
            // Adding 0 turns -0 into 0.
            let target_score = target.map(|target| target + 0.0);
            return Ok(Self { score, target: None, target_score, ..self.clone() });
        }
        if let Some(target) = target.filter(|target| target.fract() != 0.0 || *target < 0.0) {
            let fault = format!(" is a nonlinearity, so it cannot be {target}; for a score, add ");
            bail!(Setting, [setting("target"), fault, setting("score")]);
        }
        Ok(Self {
            target: target.map(|target| target as usize),
            target_score: None,
            ..self.clone()
        })
    }

    /// `vars` is the size of the functions that are scored.
    pub(super) fn check_scoring(&self, vars: usize) -> Result<()> {
        check_range(setting("target"), self.target.unwrap_or(0), 0..=records::upper_bound(vars))?;
        check_range(setting("objective"), self.objective, 1..=2)?;
        self.written_score()?;
        if self.score.is_some() && self.callable.is_some() {
            bail!(Setting, ["give ", setting("score"), " as text or as code, not as both"]);
        }
        if self.has_own_score() && self.objective != Self::default().objective {
            bail!(Setting, [setting("score"), " takes the place of ", setting("objective")]);
        }
        if self.stop_at_target && self.target_for(vars).is_none() {
            let [stop, target] = ["stop_at_target", "target"].map(setting);
            bail!(Setting, [stop, " needs a ", target, ", since your own score has no default"]);
        }
        Ok(())
    }
}
