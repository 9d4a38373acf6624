//! Random groups of matrices with a useful number of orbits.
//!
//! A group is grown as a *chain*: a first symmetry of prime order, and then further ones that fit
//! it, each of which joins some orbits. Every group of the chain with few enough orbits is a
//! sample.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::landscape::Landscape;
use super::map::{Parts, Symmetry};
use super::normaliser::Solutions;
use super::orbits::Orbits;
use crate::boolean::field::{self, power_of_root};
use crate::boolean::linear::Columns;
use crate::random::Rng;

const MAX_GENERATORS: usize = 8;
const MAX_FAILURES: usize = 4;
const DRAWS: usize = 24;

/// The matrices of one prime order. They consist of equal-sized blocks, each of which multiplies by
/// `t` modulo an irreducible factor of `t^p + 1`.
struct Prime {
    is_two: bool,
    block_size: usize,
    factors: Vec<usize>,
}

fn is_prime(number: usize) -> bool {
    (2..=number.isqrt()).all(|divisor| !number.is_multiple_of(divisor))
}

fn coprime(a: usize, b: usize) -> bool {
    if b == 0 { a == 1 } else { coprime(b, a % b) }
}

impl Prime {
    /// `None` if its blocks are larger than `vars`.
    fn new(prime: usize, vars: usize) -> Option<Self> {
        if prime == 2 {
            return Some(Self { is_two: true, block_size: 2, factors: vec![0b101] });
        }
        let block_size = (1..=vars).find(|&size| (1 << size) % prime == 1)?;
        // Both ends of an irreducible polynomial are 1, and it has an odd number of terms.
        let candidates = ((1usize << block_size) + 1..2 << block_size).step_by(2);
        let factors = candidates
            .filter(|&modulus| modulus.count_ones() % 2 == 1 && power_of_root(prime, modulus) == 1);
        Some(Self {
            is_two: false,
            block_size,
            factors: factors.take((prime - 1) / block_size).collect(),
        })
    }

    fn matrix(&self, vars: usize, rng: &mut Rng) -> Columns {
        let mut blocks = vars / self.block_size;
        while blocks > 1 && rng.below(4) == 0 {
            blocks -= 1;
        }
        let mut columns = Columns::new();
        let mut factor = rng.pick(&self.factors);
        for first in (0..blocks).map(|block| block * self.block_size) {
            columns.extend(
                (0..self.block_size).map(|bit| field::product(1 << bit, 0b10, factor) << first),
            );
            if rng.coin() {
                factor = rng.pick(&self.factors);
            }
        }
        columns.extend((columns.len()..vars).map(|var| 1 << var));
        columns
    }
}

/// What one chain gave.
#[derive(Default)]
pub(super) struct Samples {
    pub groups: Vec<Landscape>,
    /// An estimate of the nanoseconds that it took.
    pub work: u64,
    /// The only slice that counts, if any.
    pub slice: Option<usize>,
}

impl Samples {
    pub(super) fn orbits(&mut self, vars: usize, generators: &[Symmetry]) -> Orbits {
        self.work += (4 + 3 * generators.len() as u64) << vars;
        Orbits::within(vars, self.slice, generators)
    }

    pub(super) fn add(&mut self, vars: usize, generators: &[Symmetry], orbits: Orbits) {
        let size = orbits.list.len() as u64;
        let landscape = Landscape::new(vars, generators.to_vec(), orbits);
        let columns = landscape.columns.len() as u64;
        self.work += (8 + 3 * generators.len() as u64) << vars;
        self.work += columns * (landscape.points() as u64 / 8 + 4 * size);
        self.groups.push(landscape);
    }
}

pub(super) struct Sampler {
    vars: usize,
    sizes: RangeInclusive<usize>,
    primes: Vec<Prime>,
}

/// Another generator of the same cyclic group. For an odd order, only squarings keep a block's
/// kind.
fn other_power(generator: &Symmetry, rng: &mut Rng) -> Symmetry {
    let order = generator.order();
    let exponent = if order % 2 == 1 && rng.below(4) > 0 {
        (1 << (1 + rng.below(generator.vars))) % order
    } else {
        std::iter::repeat_with(|| 1 + rng.below(order))
            .find(|&unit| coprime(unit, order))
            .unwrap_or(1)
    };
    generator.power(exponent)
}

/// What a further symmetry is to turn each generator into.
fn images(generators: &[Symmetry], rng: &mut Rng) -> Vec<Symmetry> {
    let mut images = generators.to_vec();
    if rng.below(3) == 0 {
        return images;
    }
    for (at, image) in images.iter_mut().enumerate() {
        if at == 0 || rng.coin() {
            *image = other_power(image, rng);
            if at > 0 && rng.below(4) == 0 {
                let earlier = rng.pick(&generators[..at]);
                *image = image.after(&earlier.power(rng.below(earlier.order())));
            }
        }
    }
    images
}

impl Sampler {
    /// `sizes` are the numbers of orbits that a sample may have.
    pub(super) fn new(vars: usize, sizes: RangeInclusive<usize>) -> Self {
        let primes = (2..=(2 << vars) / sizes.start()).filter(|&number| is_prime(number));
        Self { vars, sizes, primes: primes.filter_map(|prime| Prime::new(prime, vars)).collect() }
    }

    /// A symmetry of odd order has a fixed point, so other coordinates make it linear anyway.
    fn first(&self, affine: bool, rng: &mut Rng) -> Symmetry {
        let prime = &self.primes[rng.below(self.primes.len())];
        let columns = prime.matrix(self.vars, rng);
        if !(affine && prime.is_two) {
            return Symmetry::linear(columns);
        }
        let [shift, linear] = [(); 2].map(|()| rng.below(1 << self.vars));
        Symmetry::new(&Parts { columns, shift, linear, constant: rng.coin() })
    }

    /// A symmetry that fits the generators, of an order that should not leave too few orbits.
    fn further(
        &self,
        generators: &[Symmetry],
        size: usize,
        affine: bool,
        rng: &mut Rng,
    ) -> Option<Symmetry> {
        let mut solutions = Solutions::all(self.vars, affine);
        for (generator, image) in generators.iter().zip(images(generators, rng)) {
            solutions.require(generator, &image);
        }
        (0..DRAWS).find_map(|_| {
            let solution = solutions.draw(rng)?;
            let order = solution.order();
            let orders = 2..=order.min(4 * size / self.sizes.start());
            let orders = orders.filter(|&divisor| order.is_multiple_of(divisor)).collect_vec();
            (!orders.is_empty()).then(|| solution.power(order / rng.pick(&orders)))
        })
    }

    pub(super) fn chain(&self, rng: &mut Rng) -> Samples {
        let least = *self.sizes.start();
        let affine = rng.coin();
        let mut samples = Samples::default();
        let mut generators = Vec::new();
        let mut size = 1 << self.vars;
        let mut failures = 0;
        while failures < MAX_FAILURES && generators.len() < MAX_GENERATORS && 2 * size >= 3 * least
        {
            failures += 1;
            samples.work += 250 * (self.vars * self.vars) as u64;
            let next = if generators.is_empty() {
                Some(self.first(affine, rng))
            } else {
                self.further(&generators, size, affine, rng)
            };
            let Some(next) = next else { continue };
            generators.push(next);
            let orbits = samples.orbits(self.vars, &generators);
            if !orbits.are_possible() || !(least..size).contains(&orbits.list.len()) {
                generators.pop();
                continue;
            }
            failures = 0;
            size = orbits.list.len();
            if self.sizes.contains(&size) {
                samples.add(self.vars, &generators, orbits);
            }
        }
        samples
    }
}
