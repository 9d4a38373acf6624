//! The polynomial that defines a field. It is held as the bits of its coefficients.

use std::fmt;

use itertools::Itertools;

use crate::boolean::MAX_VARS;
use crate::error::{Result, bail};
use crate::message::{message, setting};

/// Conway's polynomials of degree 1 to 24, which SageMath, Magma and GAP take by default.
const CONWAY: [usize; MAX_VARS] = [
    0x3, 0x7, 0xb, 0x13, 0x25, 0x5b, 0x83, 0x11d, 0x211, 0x46f, 0x805, 0x10eb, 0x201b, 0x40a9,
    0x8035, 0x1002d, 0x20009, 0x41403, 0x80027, 0x1006f3, 0x200065, 0x401f61, 0x800021, 0x101e6a9,
];

/// A polynomial of degree 1 to 24 that has no factors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Modulus(usize);

/// The product modulo any polynomial. It is quickest if `b` is small.
#[inline]
pub(crate) fn product(a: usize, b: usize, modulus: usize) -> usize {
    let digits = (0..usize::BITS - b.leading_zeros()).rev();
    digits.fold(0, |sum, digit| (sum << 1).min(sum << 1 ^ modulus) ^ ((b >> digit & 1) * a))
}

fn power(base: usize, exponent: usize, modulus: usize) -> usize {
    (0..usize::BITS - exponent.leading_zeros()).rev().fold(1, |power, digit| {
        let square = product(power, power, modulus);
        if exponent >> digit & 1 == 1 { product(square, base, modulus) } else { square }
    })
}

/// `a^exponent` modulo any polynomial.
pub(crate) fn power_of_root(exponent: usize, modulus: usize) -> usize {
    power(0b10, exponent, modulus)
}

fn divides(divisor: usize, polynomial: usize) -> bool {
    let shifts = (0..=polynomial.ilog2() - divisor.ilog2()).rev();
    shifts.fold(polynomial, |rest, shift| rest.min(rest ^ divisor << shift)) == 0
}

fn least_factor(polynomial: usize) -> Option<usize> {
    (2..2 << (polynomial.ilog2() / 2)).find(|&divisor| divides(divisor, polynomial))
}

/// Such as `x^3 + x + 1`, for a polynomial other than 0.
pub(super) fn written(polynomial: usize, letter: char) -> String {
    let exponents =
        (0..=polynomial.ilog2()).rev().filter(|exponent| polynomial >> exponent & 1 == 1);
    let mut terms = exponents.map(|exponent| match exponent {
        0 => "1".to_owned(),
        1 => letter.to_string(),
        _ => format!("{letter}^{exponent}"),
    });
    terms.join(" + ")
}

fn check_degree(degree: usize) -> Result<()> {
    if !(1..=MAX_VARS).contains(&degree) {
        bail!(Setting, "a field GF(2^n) needs an n from 1 to {MAX_VARS}, not {degree}");
    }
    Ok(())
}

impl Modulus {
    pub(crate) fn new(polynomial: usize) -> Result<Self> {
        check_degree(polynomial.max(1).ilog2() as usize)?;
        if let Some(factor) = least_factor(polynomial) {
            let [whole, factor] = [polynomial, factor].map(|each| written(each, 'x'));
            bail!(Setting, "{whole} is reducible, so it defines no field: {factor} divides it");
        }
        Ok(Self(polynomial))
    }

    /// From the setting of that name.
    pub(crate) fn chosen(bits: Option<u32>) -> Result<Option<Self>> {
        let modulus = bits.map(|bits| Self::new(bits as usize)).transpose();
        modulus.map_err(|error| error.after(message!(setting("modulus"), ": ")))
    }

    pub(crate) fn conway(degree: usize) -> Result<Self> {
        check_degree(degree).map(|()| Self(CONWAY[degree - 1]))
    }

    /// The least one, as a number, whose root is a generator.
    pub(crate) fn least_primitive(degree: usize) -> Result<Self> {
        let conway = Self::conway(degree)?;
        let mut smaller =
            ((1 << degree) + 1..conway.0).step_by(2).filter_map(|it| Self::new(it).ok());
        Ok(smaller.find(|modulus| modulus.is_primitive()).unwrap_or(conway))
    }

    /// The user's choice, which must have this degree; or else Conway's.
    pub(crate) fn for_size(vars: usize, chosen: Option<Self>) -> Result<Self> {
        match chosen {
            Some(modulus) if modulus.degree() != vars => bail!(
                Setting,
                "the modulus {modulus} has degree {}, but GF(2^{vars}) needs one of degree {vars}",
                modulus.degree()
            ),
            Some(modulus) => Ok(modulus),
            None => Self::conway(vars),
        }
    }

    pub(crate) fn bits(self) -> usize {
        self.0
    }

    pub(crate) fn degree(self) -> usize {
        self.0.ilog2() as usize
    }

    /// The element `a`.
    pub(crate) fn root(self) -> usize {
        power_of_root(1, self.0)
    }

    /// Whether every element but 0 is a power of this one.
    pub(super) fn has_generator(self, element: usize) -> bool {
        let order = (1usize << self.degree()) - 1;
        let small = (1..=order.isqrt()).filter(|&divisor| order.is_multiple_of(divisor));
        let mut proper = small.flat_map(|it| [it, order / it]).filter(|&it| it < order);
        element != 0 && proper.all(|divisor| power(element, divisor, self.0) != 1)
    }

    pub(crate) fn is_primitive(self) -> bool {
        self.has_generator(self.root())
    }

    /// Says which field is meant, in a sentence without its full stop.
    pub(crate) fn in_words(self) -> String {
        let is_conway = self.0 == CONWAY[self.degree() - 1];
        let name = if is_conway { "Conway's polynomial " } else { "" };
        format!("in GF(2^{}), a is a root of {name}{self}", self.degree())
    }
}

impl fmt::Display for Modulus {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&written(self.0, 'x'))
    }
}
