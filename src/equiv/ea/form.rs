//! The canonical form of one function.

use super::leaf::normalised;
use super::search;
use super::split::{Scope, Split};
use crate::boolean::TruthTable;
use crate::boolean::linear::{self, AffineMap};
use crate::error::{Result, bail};
use crate::words::counted;

pub(crate) const MAX_VARS: usize = 16;
/// The vectors that the search may visit for each unit of effort: about a second's work.
pub(in crate::equiv) const WORK_PER_EFFORT: u64 = 1 << 28;
/// With more variables the colours leave the processor's cache, and each variable about doubles the
/// time that a vector takes.
const MAX_CACHED_VARS: usize = 14;

/// How hard to try for extended affine (EA) equivalence, `g(x) = f(Ax + b) + c.x + d`.
///
/// ```
/// use gpcons::{BitOrder, EaComparison, EaOptions, TruthTable};
///
/// let [first, second] = ["6ac0", "7888"].map(|hex| TruthTable::from_hex(hex, BitOrder::Sage));
/// let (first, second) = (first?, second?);
/// let options = EaOptions::default();
/// assert!(matches!(options.compare(&first, &second)?, EaComparison::Equivalent(_)));
/// assert_eq!(options.canonical(&first)?.unwrap().automorphisms, "11520");
/// # Ok::<(), gpcons::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EaOptions {
    /// The budget for each function, counted in work. A unit is about a second.
    pub effort: usize,
    /// Whether only a constant may be added, so that `c` is 0: plain affine equivalence.
    pub affine: bool,
}

impl Default for EaOptions {
    fn default() -> Self {
        Self { effort: 30, affine: false }
    }
}

impl EaOptions {
    pub(super) fn rules(self) -> Rules {
        Rules::new(if self.affine { Scope::Affine } else { Scope::Extended }, self)
    }
}

/// What stands for a function's class.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EaForm {
    /// A member of the class. Two functions of one size are equivalent exactly if these are equal.
    /// A later release may choose another member, so compare only forms from one release.
    pub table: TruthTable,
    /// The number of maps `Ax + b` that change the function only by an affine one, in decimal.
    pub automorphisms: String,
    /// The variables of what is left without the products and the linear variables.
    pub core_vars: usize,
    /// The products of two variables that split off.
    pub products: usize,
}

/// A form, and how it comes from its function.
#[derive(Clone)]
pub(super) struct Framed {
    pub form: EaForm,
    /// The form is the function after this map, but for what the scope allows to add.
    pub frame: AffineMap,
}

/// A relation on whole functions, with a budget.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
    pub scope: Scope,
    work: u64,
}

impl EaForm {
    /// What splits off, in words.
    pub fn structure(&self) -> String {
        let products = counted(self.products, "product");
        let article = if matches!(self.core_vars, 8 | 11) { "an" } else { "a" };
        match (self.core_vars, self.products) {
            (0, 0) => "affine".to_owned(),
            (0, _) => format!("quadratic: {products}"),
            (core, 0) if core == self.table.vars() => "nothing splits off".to_owned(),
            (core, 0) => format!("{article} {core}-variable function"),
            (core, _) => format!("{article} {core}-variable function plus {products}"),
        }
    }
}

impl Rules {
    /// For a figure that no one asked for: a few hundredths of a second.
    pub(crate) const CHEAP: Self = Self { scope: Scope::Extended, work: WORK_PER_EFFORT / 16 };

    pub(crate) fn new(scope: Scope, options: EaOptions) -> Self {
        Self { scope, work: WORK_PER_EFFORT.saturating_mul(options.effort as u64) }
    }

    pub(crate) fn check_size(vars: usize) -> Result<()> {
        if vars > MAX_VARS {
            bail!(Limit, "{vars} variables are past the limit of {MAX_VARS} for this relation");
        }
        Ok(())
    }

    /// `None` if the budget runs out.
    pub(super) fn framed(self, f: &TruthTable) -> Result<Option<Framed>> {
        let split = Split::of(f, self.scope);
        let mut frame = AffineMap::identity(0);
        let mut automorphisms = split.automorphism_factor();
        if !split.core.is_empty() {
            let core = f.substitute(&split.core, 0);
            let work = self.work >> core.vars().saturating_sub(MAX_CACHED_VARS);
            let Some(best) = search::least(&core, self.scope, work)? else { return Ok(None) };
            frame.columns = linear::product(&split.core, &best.leaf.frame.columns);
            frame.offset = linear::apply(&split.core, best.leaf.frame.offset);
            automorphisms *= best.automorphisms;
        }
        frame.columns.extend(split.pairs.iter().chain(&split.linear).copied());
        // What splits off is a fact about the function, whatever the relation may add to it.
        let parts =
            if self.scope == Scope::Extended { split } else { Split::of(f, Scope::Extended) };
        let form = EaForm {
            table: normalised(f, &frame, self.scope),
            automorphisms: automorphisms.to_string(),
            core_vars: parts.core.len(),
            products: parts.products(),
        };
        Ok(Some(Framed { form, frame }))
    }
}

impl EaOptions {
    /// The canonical form; `None` if the budget runs out.
    ///
    /// # Errors
    /// If the function has more than 16 variables.
    pub fn canonical(self, function: &TruthTable) -> Result<Option<EaForm>> {
        Rules::check_size(function.vars())?;
        Ok(self.rules().framed(function)?.map(|framed| framed.form))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Rng;

    #[test]
    fn a_budget_buys_half_the_vectors_for_each_variable_past_the_cache() {
        for (vars, price) in [(14, 1), (15, 2), (16, 4)] {
            let mut rng = Rng::for_test(80);
            let mut f = TruthTable::constant(vars, false);
            // The symmetry makes the search branch, and only that costs any work.
            for point in (0..60).map(|_| rng.below(1 << vars)) {
                f.set(point);
                f.set(point.reverse_bits() >> (usize::BITS as usize - vars));
            }
            let is_enough =
                |work: &u64| search::least(&f, Scope::Extended, *work).unwrap().is_some();
            let needed = (0..40).map(|power| 1 << power).find(is_enough).unwrap();
            let decides =
                |work| Rules { scope: Scope::Extended, work }.framed(&f).unwrap().is_some();
            assert!(decides(price * needed) && !decides(price * needed / 2), "{vars}");
        }
    }
}
