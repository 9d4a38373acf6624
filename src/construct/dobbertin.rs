//! Recognises the trees of the block encoding that Dobbertin's theorem covers.
//!
//! Let (w, u) be (x, y), (y, x) or (x, x + y). If F is `w.u + h(u)` for `u != 0`, with any `h`, and
//! is a seed `f(w)` plus a constant for `u = 0`, then `W_F(a, b) = ±2^m [a != 0] ± W_f(a)`.

use itertools::Itertools;

use crate::boolean::TruthTable;
use crate::expr::block::{Bit, Block, Vector};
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
    let projected = |rows: TruthTable| {
        (0..table.vars())
            .filter(|var| !inputs.contains(var))
            .fold(rows, |rows, var| rows.exists(var))
    };
    (&projected(table & care) & &projected(&!table & care)).is_zero()
}

pub(super) fn recognise(function: &Function) -> Option<Match> {
    let seeds = function
        .terminals
        .iter()
        .filter_map(Terminal::seed)
        .map(|seed| seed.index)
        .dedup()
        .collect_vec();
    let [x, y, sum] = [&[Block::X][..], &[Block::Y], &[Block::X, Block::Y]].map(Vector::of);
    let dot = Bit::Dot(x.clone(), y.clone());
    let of_vector = |vector: &Vector| {
        let seeded = seeds.iter().map(|&seed| Bit::Seed(seed, vector.clone()));
        seeded.chain([Bit::IsZero(vector.clone()), Bit::Parity(vector.clone())]).collect_vec()
    };
    let needed = [&x, &y, &sum]
        .into_iter()
        .flat_map(of_vector)
        .chain([dot.clone()])
        .map(|bit| Terminal::Block(bit.into()));
    let terminals = needed.chain(function.terminals.iter().cloned()).sorted().dedup().collect_vec();
    if seeds.len() > MAX_SEEDS || terminals.len() > 3 * MAX_SEEDS + 9 {
        return None;
    }
    let function = function.over(&terminals);
    let care = function.care();
    let position = |bit: &Bit| {
        terminals.partition_point(|terminal| *terminal < Terminal::Block(bit.clone().into()))
    };
    let table = |bit: &Bit| TruthTable::variable(terminals.len(), position(bit));
    [(&x, &y), (&y, &x), (&x, &sum)].into_iter().find_map(|(w, u)| {
        // x.(x + y) is x.y plus the parity of x.
        let product =
            if *u == sum { &table(&dot) ^ &table(&Bit::Parity(x.clone())) } else { table(&dot) };
        let (of_u, zero) =
            (of_vector(u).iter().map(position).collect_vec(), table(&Bit::IsZero(u.clone())));
        let is_seed = |&&seed: &&usize| {
            is_function_of(
                &(&function.table ^ &table(&Bit::Seed(seed, w.clone()))),
                &(&care & &zero),
                &of_u,
            )
        };
        let seed = *seeds.iter().find(is_seed)?;
        is_function_of(&(&function.table ^ &product), &(&care & &!&zero), &of_u).then(|| Match {
            seed,
            w: w.clone(),
            u: u.clone(),
        })
    })
}
