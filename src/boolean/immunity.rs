//! Algebraic immunity, which measures a function's resistance to algebraic attacks.
//!
//! An *annihilator* of `f` is a nonzero function that is 0 wherever `f` is 1. The immunity is the
//! least degree of an annihilator of `f` or of `f + 1`.
//!
//! A function of degree at most `d` is fixed by its values on the *ball*: the inputs with at most
//! `d` ones. An annihilator's values there are unknown only where `f` is 0, and each other input
//! where `f` is 1 gives a linear equation for them. Only a sample of those is solved. If that
//! leaves a solution, it is tried on all inputs, and those on which it fails join the sample.

use itertools::Itertools;

use super::linear::{Equation, Span, Vector, Wide, WideSpan};
use super::word::WORD_VARIABLES;
use super::{TruthTable, bits};
use crate::random::{Purpose, Rng};

/// Up to this size the immunity is always computed. Each further variable takes eight times as
/// long.
pub(crate) const MAX_VARS: usize = 16;
/// Above that size, only degrees whose ball has at most so many inputs are tried.
const CHEAP_BALL: usize = 10_000;
/// The equations in a sample beyond the number of unknowns.
const SURPLUS: usize = 64;

pub(crate) fn ball_size(vars: usize, degree: usize) -> usize {
    let binomials = (0..degree).scan(1, |binomial, weight| {
        *binomial = *binomial * (vars - weight) / (weight + 1);
        Some(*binomial)
    });
    1 + binomials.sum::<usize>()
}

/// The inputs with at most so many ones, or the monomials of at most that degree, by rising degree.
pub(super) fn ball(vars: usize, degree: usize) -> Vec<usize> {
    let sets = (0..=degree).flat_map(|weight| (0..vars).combinations(weight));
    sets.map(|set| set.iter().map(|var| 1 << var).sum()).collect()
}

/// The search for an annihilator of at most one degree.
struct System<'a> {
    f: &'a TruthTable,
    ball: &'a [usize],
    /// The inputs of the ball on which `f` is 0.
    unknowns: Vec<usize>,
    /// By variable: the unknowns that lack it.
    lacking: Vec<Wide>,
    /// By the weight of an input: the unknowns that count in its equation, if it has all their
    /// ones.
    counting: Vec<Wide>,
}

/// Whether `n` choose `k` is odd, by Lucas's theorem.
fn is_odd_binomial(n: usize, k: usize) -> bool {
    n & k == k
}

fn those(unknowns: &[usize], test: impl Fn(usize) -> bool) -> Wide {
    Wide::from_fn(unknowns.len(), |at| test(unknowns[at]))
}

/// Up to `count` random inputs on which the table is 1, each at most once.
fn sample(table: &TruthTable, count: usize, rng: &mut Rng) -> Vec<usize> {
    // The words are drawn first, since a list of all inputs could have millions.
    let mut words =
        table.words().iter().copied().enumerate().filter(|&(_, word)| word != 0).collect_vec();
    let mut inputs = Vec::new();
    while inputs.len() < count && !words.is_empty() {
        let at = rng.below(words.len());
        let (index, word) = &mut words[at];
        let start = rng.below(64) as u32;
        let bit = (start + word.rotate_right(start).trailing_zeros()) as usize % 64;
        inputs.push(*index << 6 | bit);
        *word ^= 1 << bit;
        if *word == 0 {
            words.swap_remove(at);
        }
    }
    inputs
}

fn indicator(vars: usize, inputs: impl Iterator<Item = usize>) -> TruthTable {
    let mut table = TruthTable::constant(vars, false);
    inputs.for_each(|input| table.set(input));
    table
}

impl System<'_> {
    /// The value at `x` is the sum of those at the `y` of the ball below `x` for which
    /// `|x| - |y| - 1` choose `degree - |y|` is odd.
    fn equation(&self, input: usize) -> Wide {
        let mut equation = self.counting[input.count_ones() as usize].clone();
        for var in bits((!input & (self.f.rows() - 1)) as u64) {
            equation.intersect(&self.lacking[var]);
        }
        equation
    }

    /// A random solution other than 0. Some unknown must be free.
    fn solution(&self, equations: &WideSpan, rng: &mut Rng) -> Wide {
        let mut is_free = vec![true; self.unknowns.len()];
        equations.leads().for_each(|lead| is_free[lead] = false);
        let mut values = Wide::zero(is_free.len());
        for (count, unknown) in is_free.into_iter().positions(|free| free).enumerate() {
            if count == 0 || rng.coin() {
                values.flip(unknown);
            }
        }
        equations.solution(values)
    }

    /// The function of low degree with these values for the unknowns, and 0 on the rest of the
    /// ball.
    fn function(&self, values: &Wide) -> TruthTable {
        let vars = self.f.vars();
        let ones = self.unknowns.iter().enumerate().filter(|&(at, _)| values.has(at));
        let coefficients = indicator(vars, ones.map(|(_, &input)| input)).mobius();
        indicator(vars, self.ball.iter().copied().filter(|&monomial| coefficients.get(monomial)))
            .mobius()
    }
}

/// One of at most this degree, if there is any.
fn annihilator(f: &TruthTable, degree: usize, ball: &[usize]) -> Option<TruthTable> {
    let unknowns = ball.iter().copied().filter(|&input| !f.get(input)).collect_vec();
    let lacking = (0..f.vars()).map(|var| those(&unknowns, |input| input >> var & 1 == 0));
    let counting = (0..=f.vars()).map(|weight| {
        those(&unknowns, |input| {
            let ones = input.count_ones() as usize;
            weight > degree && is_odd_binomial(weight - ones - 1, degree - ones)
        })
    });
    let system =
        System { f, ball, lacking: lacking.collect(), counting: counting.collect(), unknowns };
    let mut rng = Rng::new(0, Purpose::Immunity, &[]);
    let mut failing = f & &!&indicator(f.vars(), ball.iter().copied());
    let mut equations = WideSpan::default();
    let full_rank = system.unknowns.len();
    while equations.rank() < full_rank {
        let inputs = sample(&failing, full_rank - equations.rank() + SURPLUS, &mut rng);
        equations.extend(inputs.into_iter().map(|input| system.equation(input)), drop);
        if equations.rank() < full_rank {
            let candidate = system.function(&system.solution(&equations, &mut rng));
            failing = f & &candidate;
            if failing.is_zero() {
                return Some(candidate);
            }
        }
    }
    None
}

/// For a table of one word, where the system costs more to set up than to solve: whether the
/// monomials of at most this degree are dependent on the inputs where `f` is 1.
fn has_annihilator_in_word(f: &TruthTable, degree: usize) -> bool {
    let mut span = Span::default();
    let mut monomials = (0..f.rows() as u64).filter(|mask| mask.count_ones() as usize <= degree);
    monomials.any(|monomial| {
        !span.add(bits(monomial).fold(f.words()[0], |all, var| all & WORD_VARIABLES[var]))
    })
}

impl TruthTable {
    /// Whether the immunity is at least this; it takes as long as the size makes it.
    pub(crate) fn has_immunity(&self, least: usize) -> bool {
        let Some(degree) = least.checked_sub(1) else { return true };
        if self.vars() <= WORD_VARIABLES.len() {
            return [self, &!self].into_iter().all(|f| !has_annihilator_in_word(f, degree));
        }
        let ball = ball(self.vars(), degree);
        // For a balanced function of odd size, one side settles optimality (Canteaut, 2005).
        let one_side_will_do = 2 * ball.len() == self.rows() && self.is_balanced();
        annihilator(self, degree, &ball).is_none()
            && (one_side_will_do || annihilator(&!self, degree, &ball).is_none())
    }

    /// An annihilator of at most this degree, of this function and not of its negation.
    pub(crate) fn annihilator(&self, degree: usize) -> Option<Self> {
        annihilator(self, degree, &ball(self.vars(), degree))
    }

    /// `None` if the function has more than [`MAX_VARS`] variables, and the immunity is too high to
    /// be cheap.
    pub(crate) fn algebraic_immunity(&self) -> Option<usize> {
        let vars = self.vars();
        // Counting monomials shows that an annihilator of this degree always exists.
        let most = vars.div_ceil(2);
        let limit = if vars > MAX_VARS { CHEAP_BALL } else { self.rows() / 8 };
        let cheap = (0..most).take_while(|&degree| ball_size(vars, degree) <= limit).count();
        if !self.has_immunity(cheap) {
            return (0..cheap).find(|&degree| !self.has_immunity(degree + 1));
        }
        // Most functions that get this far are at the top, or one below.
        (vars <= MAX_VARS)
            .then(|| (cheap + 1..=most).rfind(|&least| self.has_immunity(least)).unwrap_or(cheap))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the monomials up to this degree are dependent on the inputs where `f` is 1.
    fn plainly_has_annihilator(f: &TruthTable, degree: usize) -> bool {
        let mut basis: Vec<TruthTable> = Vec::new();
        for monomial in (0..f.rows()).filter(|monomial| monomial.count_ones() as usize <= degree) {
            let mut values = f & &TruthTable::from_fn(f.vars(), |x| x & monomial == monomial);
            for member in &basis {
                if member.ones().next().is_some_and(|first| values.get(first)) {
                    values = &values ^ member;
                }
            }
            if values.is_zero() {
                return true;
            }
            basis.push(values);
        }
        false
    }

    #[test]
    fn it_matches_plain_elimination() {
        let mut rng = Rng::for_test(60);
        for vars in (0..=10).cycle().take(330) {
            let mut f = TruthTable::random_balanced(vars, &mut rng);
            for _ in 0..rng.below(4) {
                let linear = TruthTable::linear(vars, rng.below(1 << vars));
                f = if rng.coin() {
                    &f & &TruthTable::random(vars, &mut rng)
                } else {
                    &f | &linear
                };
            }
            let plain = (0..).find(|&degree| {
                plainly_has_annihilator(&f, degree) || plainly_has_annihilator(&!&f, degree)
            });
            assert_eq!(f.algebraic_immunity(), plain, "{f}");
        }
    }

    #[test]
    fn the_elimination_can_be_stopped() {
        let f = TruthTable::random(10, &mut Rng::for_test(62));
        assert!(crate::control::notices_a_stop(|| f.algebraic_immunity()));
    }

    #[test]
    fn majority_has_the_largest_possible_immunity() {
        let majority = |vars| TruthTable::from_fn(vars, |x| 2 * x.count_ones() as usize > vars);
        assert_eq!(majority(15).algebraic_immunity(), Some(8));
        assert_eq!(majority(17).algebraic_immunity(), None);
    }

    #[test]
    fn a_low_immunity_is_found_at_any_size_and_one_changed_value_shows() {
        let mut rng = Rng::for_test(61);
        let quadratic = TruthTable::random_bent(18, &mut rng);
        let mut f = &quadratic & &TruthTable::random(18, &mut rng);
        assert_eq!(f.algebraic_immunity(), Some(2));
        f.set((!&quadratic).ones().last().unwrap());
        assert_eq!(f.algebraic_immunity(), Some(3));
    }
}
