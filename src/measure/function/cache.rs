//! What several properties are computed from.

use std::cell::OnceCell;

use crate::boolean::TruthTable;
use crate::boolean::field::{Field, Modulus};
use crate::boolean::kernel::{self, Peak};

/// A function, with whatever its properties have needed so far.
pub(crate) struct Measured {
    pub table: TruthTable,
    weight: OnceCell<u32>,
    peak: OnceCell<Peak>,
    spectrum: OnceCell<Vec<i32>>,
    coefficients: OnceCell<TruthTable>,
    autocorrelation: OnceCell<Vec<i64>>,
    immunity: OnceCell<Option<usize>>,
    pub(super) product_degrees: OnceCell<Option<Vec<usize>>>,
    /// The user's choice for the field whose elements are the inputs.
    pub modulus: Option<Modulus>,
    /// Whether long work keeps its progress to itself, as it must within a longer job.
    pub is_quiet: bool,
    field: OnceCell<Option<Field>>,
}

impl Measured {
    #[inline]
    pub(crate) fn new(table: TruthTable) -> Self {
        Self {
            table,
            weight: OnceCell::new(),
            peak: OnceCell::new(),
            spectrum: OnceCell::new(),
            coefficients: OnceCell::new(),
            autocorrelation: OnceCell::new(),
            immunity: OnceCell::new(),
            product_degrees: OnceCell::new(),
            modulus: None,
            is_quiet: false,
            field: OnceCell::new(),
        }
    }

    /// For one of the many functions of a longer job.
    #[inline]
    pub(crate) fn quiet(table: TruthTable) -> Self {
        Self { is_quiet: true, ..Self::new(table) }
    }

    pub(super) fn weight(&self) -> usize {
        *self.weight.get_or_init(|| kernel::weight(self.table.words())) as usize
    }

    pub(crate) fn vars(&self) -> usize {
        self.table.vars()
    }

    /// It has a kernel of its own, which is several times faster than the whole spectrum.
    pub(in crate::measure) fn peak(&self) -> Peak {
        *self.peak.get_or_init(|| self.table.peak())
    }

    pub(in crate::measure) fn spectrum(&self) -> &[i32] {
        self.spectrum.get_or_init(|| self.table.walsh_spectrum())
    }

    /// The algebraic normal form: bit `m` is the coefficient of the monomial `m`.
    pub(crate) fn coefficients(&self) -> &TruthTable {
        self.coefficients.get_or_init(|| self.table.mobius())
    }

    pub(in crate::measure) fn autocorrelation(&self) -> &[i64] {
        self.autocorrelation.get_or_init(|| kernel::autocorrelation(self.spectrum()))
    }

    /// `None` past its limit.
    pub(crate) fn algebraic_immunity(&self) -> Option<usize> {
        *self.immunity.get_or_init(|| self.table.algebraic_immunity())
    }

    /// The immunity, if it has been computed.
    pub(crate) fn known_immunity(&self) -> Option<usize> {
        *self.immunity.get()?
    }

    /// `None` if the modulus does not fit the function's size.
    pub(super) fn field(&self) -> Option<&Field> {
        let field = || Modulus::for_size(self.vars(), self.modulus).ok().map(Field::new);
        self.field.get_or_init(field).as_ref()
    }

    /// The modulus on which a value so far has depended.
    pub(crate) fn modulus_used(&self) -> Option<Modulus> {
        Some(self.field.get()?.as_ref()?.modulus)
    }
}
