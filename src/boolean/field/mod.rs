//! The finite field of `2^m` elements. An element is a polynomial in `t` of degree below `m`, held
//! as the bits of its coefficients; products are taken modulo a fixed polynomial of degree `m`.

/// `t` times an element.
pub(crate) fn times_t(element: usize, modulus: usize) -> usize {
    (element << 1).min(element << 1 ^ modulus)
}

pub(crate) fn product(a: usize, b: usize, modulus: usize) -> usize {
    let digits = (0..modulus.ilog2()).rev();
    digits.fold(0, |sum, digit| times_t(sum, modulus) ^ ((b >> digit & 1) * a))
}

/// The field under the least modulus for which every element but 0 is a power of `t`.
pub(crate) struct Field {
    powers: Vec<usize>,
    /// The exponent of each element but 0.
    logarithms: Vec<usize>,
}

fn powers_of_t(modulus: usize) -> Vec<usize> {
    let next = |&power: &usize| Some(times_t(power, modulus)).filter(|&next| next != 1);
    std::iter::successors(Some(1), next).collect()
}

impl Field {
    pub(crate) fn new(degree: usize) -> Self {
        let size = 1 << degree;
        let mut candidates = (size + 1..2 * size).step_by(2).map(powers_of_t);
        let powers = candidates.find(|powers| powers.len() == size - 1).unwrap_or_default();
        let mut logarithms = vec![0; size];
        powers.iter().enumerate().for_each(|(exponent, &power)| logarithms[power] = exponent);
        Self { powers, logarithms }
    }

    pub(crate) fn power_of_t(&self, exponent: usize) -> usize {
        self.powers[exponent % self.powers.len()]
    }

    /// `y` is not 0.
    pub(crate) fn quotient(&self, x: usize, y: usize) -> usize {
        if x == 0 {
            return 0;
        }
        self.power_of_t(self.logarithms[x] + self.powers.len() - self.logarithms[y])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_undoes_multiplication() {
        let field = Field::new(6);
        for (x, y) in itertools::iproduct!(0..64, 1..64) {
            assert_eq!(product(field.quotient(x, y), y, 0b100_0011), x);
        }
    }
}
