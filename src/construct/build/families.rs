//! The families of functions that papers compare theirs with.

use serde::Serialize;

use super::stages::Stages;
use crate::boolean::TruthTable;
use crate::boolean::field::{Field, Modulus};
use crate::boolean::linear::parity;
use crate::error::{Result, bail};
use crate::random::Rng;

/// A published family of functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Family {
    /// Balanced, with optimal algebraic immunity and a good nonlinearity
    CarletFeng,
    /// 1 where more than half of the variables are
    Majority,
    /// The variable whose number, counted from 1, is the number of ones in the input
    HiddenWeightedBit,
    /// A random bent function g(x/y) over a field, for an even size
    Dillon,
    /// A random bent function x.p(y) + g(y), for an even size
    MaioranaMcfarland,
}

/// `g(x/y)`, and `row(x)` where `y` is 0. It is bent if `g` is balanced and the row is constant.
pub(super) fn of_quotients(field: &Field, g: &TruthTable, row: &TruthTable) -> TruthTable {
    let half = field.degree();
    TruthTable::from_fn(2 * half, |input| match (input % (1 << half), input >> half) {
        (x, 0) => row.get(x),
        (x, y) => g.get(field.quotient(x, y)),
    })
}

/// `x.p(y) + g(y)` for a random permutation `p` and a random `g`, each of `half` bits.
pub(super) fn maiorana_mcfarland(half: usize, rng: &mut Rng) -> TruthTable {
    let mut permutation: Vec<usize> = (0..1 << half).collect();
    rng.shuffle(&mut permutation);
    let g = TruthTable::from_fn(half, |_| rng.coin());
    TruthTable::from_fn(2 * half, |input| {
        parity(input & permutation[input >> half]) ^ g.get(input >> half)
    })
}

/// The user's modulus, or else the least whose root is a generator.
fn field(degree: usize, chosen: Option<Modulus>) -> Result<Field> {
    let modulus = chosen.map_or_else(|| Modulus::least_primitive(degree), Ok)?;
    Modulus::for_size(degree, Some(modulus)).map(Field::new)
}

fn carlet_feng(field: &Field) -> Result<TruthTable> {
    let modulus = field.modulus;
    if !modulus.is_primitive() {
        bail!(
            Setting,
            "this family needs a modulus whose root is a generator, and {modulus} has none"
        );
    }
    let mut table = TruthTable::constant(field.degree(), false);
    table.set(0);
    let exponents = 0..table.rows() as u64 / 2 - 1;
    exponents.for_each(|exponent| table.set(field.power_of_generator(exponent)));
    Ok(table)
}

fn dillon(field: &Field, rng: &mut Rng) -> TruthTable {
    let g = TruthTable::random_balanced(field.degree(), rng);
    of_quotients(field, &g.negated_if(g.get(0)), &TruthTable::constant(field.degree(), false))
}

fn hidden_weighted_bit(input: usize) -> bool {
    input != 0 && input >> (input.count_ones() - 1) & 1 == 1
}

impl Family {
    pub(crate) fn name(self) -> String {
        let value = clap::ValueEnum::to_possible_value(&self);
        value.iter().map(|value| value.get_name()).collect()
    }

    pub(super) fn citation(self) -> &'static str {
        match self {
            Self::CarletFeng => {
                "Carlet and Feng, An Infinite Class of Balanced Functions with Optimal Algebraic \
                 Immunity, Good Immunity to Fast Algebraic Attacks and Good Nonlinearity, \
                 ASIACRYPT 2008"
            }
            Self::Majority => {
                "Dalai, Maitra and Sarkar, Basic Theory in Construction of Boolean Functions with \
                 Maximum Possible Annihilator Immunity, Designs, Codes and Cryptography 40 (2006)"
            }
            Self::HiddenWeightedBit => {
                "Wang, Carlet, Stănică and Tan, Cryptographic Properties of the Hidden Weighted \
                 Bit Function, Discrete Applied Mathematics 174 (2014)"
            }
            Self::Dillon => {
                "Dillon, Elementary Hadamard Difference Sets, PhD thesis, University of Maryland \
                 (1974)"
            }
            Self::MaioranaMcfarland => {
                "McFarland, A Family of Difference Sets in Non-cyclic Groups, Journal of \
                 Combinatorial Theory A 15 (1973)"
            }
        }
    }

    fn half_of(self, vars: usize) -> Result<usize> {
        if vars % 2 == 1 {
            bail!(
                Setting,
                "the family {} is bent, which takes an even size, not {vars}",
                self.name()
            );
        }
        Ok(vars / 2)
    }

    pub(crate) fn member(
        self,
        vars: usize,
        modulus: Option<Modulus>,
        rng: &mut Rng,
    ) -> Result<Stages> {
        let made = |table, how: &str| Ok(Stages::after(Vec::new(), table, how));
        match self {
            Self::CarletFeng => {
                let field = field(vars, modulus)?;
                let last = (1 << (vars - 1)) - 2;
                let how = format!("1 on 0, 1, a, .., a^{last}; {}", field.modulus.in_words());
                made(carlet_feng(&field)?, &how)
            }
            Self::Majority => made(
                TruthTable::from_fn(vars, |input| 2 * input.count_ones() as usize > vars),
                "1 where more than half of the variables are",
            ),
            Self::HiddenWeightedBit => made(
                TruthTable::from_fn(vars, hidden_weighted_bit),
                "x(w - 1) on the inputs with w ones, and 0 at 0",
            ),
            Self::Dillon => {
                let field = field(self.half_of(vars)?, modulus)?;
                let how = "g(x/y) for a random balanced g with g(0) = 0, and x/0 = 0";
                made(dillon(&field, rng), &format!("{how}; {}", field.modulus.in_words()))
            }
            Self::MaioranaMcfarland => made(
                maiorana_mcfarland(self.half_of(vars)?, rng),
                "x.p(y) + g(y) for a random permutation p and a random g",
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::construct::build::{BuildOptions, Built};

    fn built(family: Family, vars: usize, rng_seed: u64) -> Built {
        BuildOptions { family: Some(family), rng_seed, ..BuildOptions::new(vars) }
            .build(&[])
            .unwrap()
    }

    #[test]
    fn the_families_have_their_known_nonlinearity_and_immunities() {
        let known = [
            [[24, 3, 5], [22, 3, 6], [20, 3, 4]],
            [[54, 4, 6], [44, 4, 6], [44, 3, 6]],
            [[112, 4, 7], [93, 4, 6], [88, 4, 6]],
            [[232, 5, 9], [186, 5, 6], [186, 4, 7]],
            [[478, 5, 9], [386, 5, 8], [372, 4, 8]],
            [[980, 6, 10], [772, 6, 8], [772, 5, 9]],
            [[1984, 6, 11], [1586, 6, 10], [1544, 5, 9]],
        ];
        for (vars, row) in (6..).zip(known) {
            let ours =
                [Family::CarletFeng, Family::Majority, Family::HiddenWeightedBit].map(|it| {
                    let built = built(it, vars, 0);
                    let immunities = [built.algebraic_immunity, built.fast_algebraic_immunity];
                    [built.nonlinearity, immunities[0].unwrap(), immunities[1].unwrap()]
                });
            assert_eq!(ours, row, "{vars} variables");
        }
    }

    /// It is 2^(m-1) + 2 at the sizes 2^m and 2^m + 1, and 2 more at the next two sizes (IACR
    /// ePrint 2019/286).
    #[test]
    #[ignore = "long; .ci/run has it"]
    fn majority_has_its_published_fast_algebraic_immunity() {
        for vars in (4..=11usize).chain([16]) {
            let power = 1 << vars.ilog2();
            let published = power / 2 + if vars < power + 2 { 2 } else { 4 };
            assert_eq!(built(Family::Majority, vars, 0).fast_algebraic_immunity, Some(published));
        }
    }

    #[test]
    fn the_random_families_are_bent_and_go_by_the_seed() {
        for family in [Family::Dillon, Family::MaioranaMcfarland] {
            let [first, again, other] = [1, 1, 2].map(|rng_seed| built(family, 10, rng_seed));
            assert!(first.table == again.table && first.table != other.table);
            assert_eq!([first.nonlinearity, other.nonlinearity], [496; 2]);
            assert_eq!(first.best_known, Some(496));
        }
    }
}
