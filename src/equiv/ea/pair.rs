//! Two functions side by side: the map between them, or why there is none.

use std::collections::BTreeMap;
use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use super::form::{EaOptions, Framed, Rules};
use super::split::Scope;
use crate::boolean::linear::{self, AffineMap};
use crate::boolean::{TruthTable, bits};
use crate::error::{Result, bail};

/// What turns one function into another: `second(x) = first(Ax + shift) + linear.x + constant`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct EaMap {
    /// The matrix A, which takes bit `i` to `columns[i]`.
    pub columns: Vec<usize>,
    /// Added to the input.
    pub shift: usize,
    /// The mask of the variables that are added to the output.
    pub linear: usize,
    /// 0 or 1.
    pub constant: u8,
}

/// The answer to whether two functions are equivalent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EaComparison {
    /// They are, and this map has been checked on the whole table.
    Equivalent(EaMap),
    /// They are not, for this reason.
    Different(String),
    /// The budget ran out.
    Undecided,
}

/// `x0 + x2 + 1`.
fn sum(mask: usize, constant: bool, names: &[String]) -> String {
    bits(mask as u64).map(|var| names[var].as_str()).chain(constant.then_some("1")).join(" + ")
}

impl EaMap {
    /// Substitutions to make in the first function, all at once, and what to add to it. Each
    /// function has a name for every variable.
    pub(crate) fn in_names(&self, first: &[String], second: &[String]) -> String {
        let rows = linear::transposed(&self.columns).into_iter().enumerate();
        let images = rows.map(|(var, row)| sum(row, self.shift >> var & 1 == 1, second));
        let changed = first.iter().zip(images).filter(|(name, image)| *name != image);
        let substitutions = changed.map(|(name, image)| format!("{name} -> {image}")).join(", ");
        let added = sum(self.linear, self.constant == 1, second);
        match [substitutions.is_empty(), added.is_empty()] {
            [true, true] => "no change".to_owned(),
            [true, false] => format!("add {added}"),
            [false, true] => substitutions,
            [false, false] => format!("{substitutions}; then add {added}"),
        }
    }
}

/// Writes substitutions to make in the first function, all at once, and what to add to it.
impl fmt::Display for EaMap {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = (0..usize::BITS).map(|var| format!("x{var}")).collect_vec();
        out.write_str(&self.in_names(&names, &names))
    }
}

/// Figures that equivalent functions share. They can tell functions apart, but never together.
#[derive(PartialEq)]
pub(crate) struct Invariants {
    /// Adding an affine function turns degree 0 into 1, so 0 counts as 1.
    pub degree: usize,
    pub nonlinearity: usize,
    /// How often each magnitude occurs.
    walsh: BTreeMap<u64, usize>,
    autocorrelation: BTreeMap<u64, usize>,
}

fn magnitudes(values: impl IntoIterator<Item = i64>) -> BTreeMap<u64, usize> {
    values.into_iter().map(i64::unsigned_abs).counts().into_iter().collect()
}

fn unlike<T: PartialEq + fmt::Display>(name: &str, [first, second]: [T; 2]) -> Option<String> {
    (first != second).then(|| format!("{name} is {first} in the first and {second} in the second"))
}

fn unlike_counts(name: &str, counts: [&BTreeMap<u64, usize>; 2]) -> Option<String> {
    let magnitudes = counts.iter().flat_map(|counts| counts.keys()).sorted().rev();
    let mut differences = magnitudes.filter_map(|magnitude| {
        let name = format!("the count of the magnitude {magnitude} in the {name}");
        unlike(&name, counts.map(|counts| counts.get(magnitude).copied().unwrap_or(0)))
    });
    differences.next()
}

impl Invariants {
    pub(crate) fn of(f: &TruthTable) -> Self {
        Self {
            degree: f.degree().max(1),
            nonlinearity: f.nonlinearity(),
            walsh: magnitudes(f.walsh_spectrum().into_iter().map(i64::from)),
            autocorrelation: magnitudes(f.autocorrelation()),
        }
    }

    /// The simplest that differs.
    fn difference(&self, other: &Self) -> Option<String> {
        unlike("the degree", [self.degree, other.degree])
            .or_else(|| unlike("the nonlinearity", [self.nonlinearity, other.nonlinearity]))
            .or_else(|| unlike_counts("Walsh spectrum", [&self.walsh, &other.walsh]))
            .or_else(|| {
                unlike_counts(
                    "autocorrelation spectrum",
                    [&self.autocorrelation, &other.autocorrelation],
                )
            })
    }
}

/// A function, with its form if that was found.
#[derive(Clone, Copy)]
pub(super) struct Canonised<'a> {
    pub table: &'a TruthTable,
    pub framed: Option<&'a Framed>,
}

/// From the second function's inputs to the common form, and from there to the first's.
fn input_map(first: &Framed, second: &Framed) -> Option<AffineMap> {
    let columns = linear::inverse(&second.frame.columns)?;
    let offset = linear::apply(&columns, second.frame.offset);
    Some(first.frame.after(&AffineMap { columns, offset }))
}

/// Completes a map of the inputs, and checks the result on every input.
fn checked(
    first: &TruthTable,
    second: &TruthTable,
    inputs: Option<AffineMap>,
    scope: Scope,
) -> Result<EaMap> {
    if let Some(inputs) = inputs.filter(|map| linear::inverse(&map.columns).is_some()) {
        let rest = &first.after(&inputs) ^ second;
        let constant = rest.get(0);
        let units = (0..rest.vars()).map(|var| 1 << var);
        let mask =
            units.filter(|&unit| scope == Scope::Extended && rest.get(unit) != constant).sum();
        if rest == TruthTable::linear(rest.vars(), mask).negated_if(constant) {
            return Ok(EaMap {
                columns: inputs.columns.to_vec(),
                shift: inputs.offset,
                linear: mask,
                constant: constant.into(),
            });
        }
    }
    bail!(Internal, "a map failed its check")
}

fn simple_difference(first: &TruthTable, second: &TruthTable, scope: Scope) -> Option<String> {
    let [own, other] = [first, second].map(Invariants::of);
    own.difference(&other).or_else(|| {
        let weights = [first, second].map(|f| f.weight().min(f.rows() - f.weight()));
        unlike("the count of the rarer value", weights).filter(|_| scope == Scope::Affine)
    })
}

impl Canonised<'_> {
    /// Both have one size.
    pub(super) fn compare(self, second: Self, scope: Scope) -> Result<EaComparison> {
        // Where the inputs need no change, that is the plainest answer, and needs no search.
        if let Ok(map) =
            checked(self.table, second.table, Some(AffineMap::identity(self.table.vars())), scope)
        {
            return Ok(EaComparison::Equivalent(map));
        }
        let forms = self.framed.zip(second.framed);
        if let Some((from, to)) = forms.filter(|(from, to)| from.form.table == to.form.table) {
            return checked(self.table, second.table, input_map(from, to), scope)
                .map(EaComparison::Equivalent);
        }
        let by_forms = forms.map(|_| "their canonical forms differ".to_owned());
        let reason = simple_difference(self.table, second.table, scope).or(by_forms);
        Ok(reason.map_or(EaComparison::Undecided, EaComparison::Different))
    }
}

impl Rules {
    /// The smaller function is taken over the variables of the larger.
    pub(crate) fn compare(self, first: &TruthTable, second: &TruthTable) -> Result<EaComparison> {
        let vars = first.vars().max(second.vars());
        Self::check_size(vars)?;
        let [first, second] = [first, second].map(|f| f.extended(vars));
        if let Some(reason) = simple_difference(&first, &second, self.scope) {
            return Ok(EaComparison::Different(reason));
        }
        let (from, to) = rayon::join(|| self.framed(&first), || self.framed(&second));
        let (from, to) = (from?, to?);
        let second = Canonised { table: &second, framed: to.as_ref() };
        Canonised { table: &first, framed: from.as_ref() }.compare(second, self.scope)
    }
}

impl EaOptions {
    /// Decides whether two functions are equivalent. The smaller is taken over the variables of the
    /// larger.
    ///
    /// # Errors
    /// If a function has more than 16 variables.
    pub fn compare(self, first: &TruthTable, second: &TruthTable) -> Result<EaComparison> {
        self.rules().compare(first, second)
    }
}
