//! Recognises the trees of the block encoding that Dobbertin's theorem covers.
//!
//! The inner product `x.y` is bent, but not balanced, because it is constant where `y = 0`.
//! Dobbertin's construction puts a balanced seed there. More generally, let (w, u) be (x, y), (y,
//! x) or (x, x + y). If F is `w.u + h(u)` for `u != 0`, with any `h`, and is a seed `f(w)` plus a
//! constant for `u = 0`, then `W_F(a, b) = ±2^m [a != 0] ± W_f(a)`.

use itertools::Itertools;

use crate::boolean::TruthTable;
use crate::expr::block::{Bit, Vector};
use crate::expr::{Function, Terminal};

/// More would make the table over all of their terminals too large.
const MAX_SEEDS: usize = 3;

/// The terms in which the theorem applies.
#[derive(Clone, Debug)]
pub(super) struct Match {
    pub seed: usize,
    pub w: Vector,
    pub u: Vector,
}

/// Whether the variables in `inputs` decide `table` on the rows of `care`.
fn is_function_of(table: &TruthTable, care: &TruthTable, inputs: &[usize]) -> bool {
    let [on, off] = [table & care, &!table & care].map(|rows| {
        let others = (0..table.vars()).filter(|var| !inputs.contains(var));
        others.fold(rows, |rows, var| rows.exists(var))
    });
    (&on & &off).is_zero()
}

/// The standard terminals that depend on this vector alone.
fn bits_of(vector: &Vector, seeds: &[usize]) -> Vec<Bit> {
    let seeded = seeds.iter().map(|&seed| Bit::Seed(seed, vector.clone()));
    seeded.chain([Bit::IsZero(vector.clone()), Bit::Parity(vector.clone())]).collect()
}

/// A function over all terminals that the theorem speaks of.
struct Widened {
    function: Function,
    care: TruthTable,
    seeds: Vec<usize>,
}

impl Widened {
    fn of(function: &Function) -> Option<Self> {
        let seeds = function.terminals.iter().filter_map(Terminal::seed);
        let seeds = seeds.map(|seed| seed.index).dedup().collect_vec();
        let needed = Vector::plain().into_iter().flat_map(|vector| bits_of(&vector, &seeds));
        let needed = needed.chain([Bit::x_dot_y()]).map(|bit| Terminal::Block(bit.into()));
        let terminals =
            needed.chain(function.terminals.iter().cloned()).sorted().dedup().collect_vec();
        if seeds.len() > MAX_SEEDS || terminals.len() > 3 * MAX_SEEDS + 9 {
            return None;
        }
        let function = function.over(&terminals);
        Some(Self { care: function.care(), function, seeds })
    }

    fn position(&self, bit: Bit) -> usize {
        let wanted = Terminal::Block(bit.into());
        self.function.terminals.partition_point(|terminal| *terminal < wanted)
    }

    fn table(&self, bit: Bit) -> TruthTable {
        TruthTable::variable(self.function.terminals.len(), self.position(bit))
    }

    /// Whether, on these rows, the function is `part` plus something that depends on `u` alone.
    fn is_up_to(&self, u: &Vector, part: &TruthTable, rows: &TruthTable) -> bool {
        let inputs =
            bits_of(u, &self.seeds).into_iter().map(|bit| self.position(bit)).collect_vec();
        is_function_of(&(&self.function.table ^ part), &(&self.care & rows), &inputs)
    }

    /// `product` is the table of `w.u`.
    fn matches(&self, w: &Vector, u: &Vector, product: &TruthTable) -> Option<Match> {
        let at_zero = self.table(Bit::IsZero(u.clone()));
        let mut seeds = self.seeds.iter().copied();
        let seed = seeds
            .find(|&seed| self.is_up_to(u, &self.table(Bit::Seed(seed, w.clone())), &at_zero))?;
        self.is_up_to(u, product, &!&at_zero).then(|| Match { seed, w: w.clone(), u: u.clone() })
    }
}

/// `None` if the theorem is not seen to apply.
pub(super) fn recognise(function: &Function) -> Option<Match> {
    let widened = Widened::of(function)?;
    let [x, y, sum] = Vector::plain();
    let x_dot_y = widened.table(Bit::x_dot_y());
    let x_dot_sum = &x_dot_y ^ &widened.table(Bit::Parity(x.clone()));
    (widened.matches(&x, &y, &x_dot_y))
        .or_else(|| widened.matches(&y, &x, &x_dot_y))
        .or_else(|| widened.matches(&x, &sum, &x_dot_sum))
}
