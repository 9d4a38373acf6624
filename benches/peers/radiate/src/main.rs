//! The paper's GP on radiate, with the evaluator that a careful user would write: trees on whole
//! words, the weight before the transform, and a construction's fitness cached by its table.
//!
//! `radiate-peer EVALS VARS` searches directly, and `radiate-peer EVALS 7 HEX..` evolves
//! constructions on pairs of 5-variable seeds. It prints the evaluations made and the best fitness.

use std::collections::HashMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use radiate::prelude::*;

static EVALUATIONS: AtomicUsize = AtomicUsize::new(0);

/// Evaluates a tree on `N` words at once, and notes the terminals that it names.
fn evaluate<const N: usize>(
    node: &TreeNode<Op<f32>>,
    leaves: &[[u64; N]],
    named: &mut u32,
) -> [u64; N] {
    if let Op::Var(_, index, _) = node.value() {
        *named |= 1 << index;
        return leaves[*index];
    }
    let mut operands = [[0; N]; 3];
    for (operand, child) in operands.iter_mut().zip(node.children().unwrap_or_default()) {
        *operand = evaluate(child, leaves, named);
    }
    let [a, b, c] = operands;
    match node.value().name() {
        "OR" => std::array::from_fn(|i| a[i] | b[i]),
        "XOR" => std::array::from_fn(|i| a[i] ^ b[i]),
        "AND" => std::array::from_fn(|i| a[i] & b[i]),
        "AND2" => std::array::from_fn(|i| a[i] & !b[i]),
        "XNOR" => std::array::from_fn(|i| !(a[i] ^ b[i])),
        "NOT" => a.map(|word| !word),
        _ => std::array::from_fn(|i| a[i] & b[i] | !a[i] & c[i]),
    }
}

/// The paper's second objective.
fn objective(words: &[u64]) -> f32 {
    let rows = 64 * words.len();
    let distance =
        words.iter().map(|word| word.count_ones() as usize).sum::<usize>().abs_diff(rows / 2);
    if distance > 0 {
        return -(distance as f32);
    }
    let mut values: Vec<i32> =
        (0..rows).map(|row| 1 - 2 * (words[row / 64] >> (row % 64) & 1) as i32).collect();
    for half in (0..rows.ilog2()).map(|stage| 1 << stage) {
        for pair in values.chunks_exact_mut(2 * half) {
            let (low, high) = pair.split_at_mut(half);
            low.iter_mut().zip(high).for_each(|(a, b)| (*a, *b) = (*a + *b, *a - *b));
        }
    }
    let peak = values.iter().map(|value| value.abs()).max().unwrap_or(0);
    (rows as f32 - peak as f32) / 2.0 + 1.0
        - values.iter().filter(|value| value.abs() == peak).count() as f32 / rows as f32
}

fn variables<const N: usize>(count: usize) -> Vec<[u64; N]> {
    let word = |var: usize, at: usize| {
        (0..64).fold(0, |word, bit| word | (((at * 64 + bit) >> var & 1) as u64) << bit)
    };
    (0..count).map(|var| std::array::from_fn(|at| word(var, at))).collect()
}

fn evolve(
    terminals: usize,
    evals: usize,
    fitness: impl Fn(&TreeNode<Op<f32>>) -> f32 + Send + Sync + 'static,
) {
    random_provider::seed(1);
    let operators =
        [("OR", 2), ("XOR", 2), ("AND", 2), ("AND2", 2), ("XNOR", 2), ("NOT", 1), ("IF", 3)];
    // radiate holds and varies the trees; `evaluate` gives the operators their meaning.
    let operators =
        operators.map(|(name, arity)| Op::Fn(name, Arity::Exact(arity), |_| 0.0)).to_vec();
    let store = vec![
        (NodeType::Vertex, operators),
        (NodeType::Leaf, (0..terminals).map(Op::var).collect()),
    ];
    let best = GeneticEngine::builder()
        .codec(TreeCodec::single(5, store).constraint(|root| root.height() <= 5))
        .population_size(500)
        .alter(alters![
            TreeCrossover::new(0.9).with_max_size(364),
            OperationMutator::new(0.02, 1.0)
        ])
        .fitness_fn(move |tree: Tree<Op<f32>>| {
            EVALUATIONS.fetch_add(1, Ordering::Relaxed);
            tree.root().map_or(f32::MIN, &fitness)
        })
        .build()
        .run(move |_| EVALUATIONS.load(Ordering::Relaxed) >= evals)
        .unwrap();
    println!("{} {}", EVALUATIONS.load(Ordering::Relaxed), best.score().as_f32());
}

fn direct<const N: usize>(vars: usize, evals: usize) {
    let leaves = variables::<N>(vars);
    evolve(vars, evals, move |root| objective(&evaluate(root, &leaves, &mut 0)));
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let (evals, vars): (usize, usize) =
        (arguments[1].parse().unwrap(), arguments[2].parse().unwrap());
    match vars {
        9 => return direct::<8>(vars, evals),
        12 => return direct::<64>(vars, evals),
        16 => return direct::<1024>(vars, evals),
        18 => return direct::<4096>(vars, evals),
        _ => {}
    }
    let seeds: Vec<[u64; 2]> = arguments[3..]
        .iter()
        .map(|hex| [u64::from_str_radix(hex, 16).unwrap() * 0x1_0000_0001; 2])
        .collect();
    let groups: Vec<_> =
        seeds.chunks(2).map(|pair| [pair, &variables::<2>(7)[5..]].concat()).collect();
    let (own, cache) = (variables::<1>(4), Mutex::new(HashMap::new()));
    evolve(4, evals, move |root| {
        let mut named = 0;
        let table = evaluate(root, &own, &mut named);
        let sum =
            || groups.iter().map(|group| objective(&evaluate(root, group, &mut 0))).sum::<f32>();
        *cache.lock().unwrap().entry(table).or_insert_with(sum) / (5 - named.count_ones()) as f32
    });
}
