//! The fitness of a construction: the paper's objectives over groups of seeds, with its penalty.

use itertools::Itertools;

use super::cache::Cache;
use super::genome::{Alphabet, Genome};
use super::lanes::Lanes;
use super::{Fitness, Penalty, Settings};
use crate::boolean::kernel::{self, Peak, PeakFinder};
use crate::boolean::{TruthTable, word_count};
use crate::construct::{Encoding, Seeds};
use crate::error::Result;
use crate::expr::machine::{Inputs, Machine, Opcode};
use crate::expr::word::WordForm;
use crate::expr::{Terminal, block, fewest_inputs};

const CACHE_BYTES: usize = 4 << 20;

/// The objective of a balanced function: its nonlinearity, and under objective 2 a fraction that
/// grows as fewer Walsh values reach the peak.
pub(super) fn balanced_objective(peak: Peak, vars: usize, objective: u8) -> f64 {
    let rows = f64::from(1 << vars);
    peak.nonlinearity(vars) as f64
        + if objective == 2 { 1.0 - f64::from(peak.count) / rows } else { 0.0 }
}

/// The number of values that would have to change to balance the function.
#[inline(always)]
pub(super) fn imbalance(words: &[u64], vars: usize) -> u32 {
    let weight = match vars {
        0..6 => (words[0] << (64 - (1 << vars))).count_ones(),
        _ => {
            fearless_simd::dispatch!(kernel::level(), _ => words[..word_count(vars)].iter().map(|word| word.count_ones()).sum::<u32>())
        }
    };
    weight.abs_diff(1 << (vars - 1))
}

/// The objective of any function; unbalanced ones need no transform.
pub(super) fn objective(words: &[u64], vars: usize, objective: u8, peaks: &mut PeakFinder) -> f64 {
    match imbalance(words, vars) {
        0 => balanced_objective(peaks.peak(words, vars), vars, objective),
        distance => -f64::from(distance),
    }
}

/// Evaluates trees on the truth table of their own terminals.
pub(super) struct Semantics {
    forms: Box<[WordForm; 64]>,
    opcodes: Box<[Opcode; 64]>,
    lanes: Option<Lanes>,
    /// For more than six terminals.
    machine: Option<Machine>,
    care: TruthTable,
    table: Vec<u64>,
}

impl Semantics {
    pub(super) fn new(alphabet: &Alphabet, max_depth: usize) -> Self {
        let (vars, forms) = (alphabet.terminals.len(), alphabet.table(WordForm::of_any));
        Self {
            lanes: (vars <= 6 && kernel::has_wide_shuffles())
                .then(|| Lanes::new(alphabet, &forms, max_depth)),
            forms,
            opcodes: alphabet.table(Opcode::of),
            machine: (vars > 6).then(|| Machine::new(Inputs::Variables(vars))),
            care: block::possible_rows(&alphabet.terminals),
            table: vec![0; word_count(vars)],
        }
    }

    /// The tree's table, zero on the rows that cannot occur, and a mask of the symbols in it.
    #[inline(always)]
    pub(super) fn of(&mut self, tree: &Genome) -> (&[u64], u64) {
        let genes = tree.genes();
        let mut symbols = 0;
        if let Some(machine) = &mut self.machine {
            let words = machine.run(genes.iter().map(|gene| &self.opcodes[gene.symbol()]));
            self.table
                .iter_mut()
                .zip(words)
                .zip(self.care.words())
                .for_each(|((kept, word), care)| *kept = word & care);
            return (
                &self.table,
                genes.iter().fold(0, |symbols, gene| symbols | 1 << gene.symbol()),
            );
        }
        if let Some(lanes) = &self.lanes
            && let Some((word, symbols)) =
                fearless_simd::dispatch!(kernel::level(), simd => lanes.evaluate(simd, tree))
        {
            self.table[0] = word & self.care.words()[0];
            return (&self.table[..1], symbols);
        }
        // The top of the stack stays in a register; the depth limit keeps the rest within 32.
        let (mut stack, mut height, mut top) = ([0u64; 32], 2usize, 0);
        for gene in genes.iter().rev() {
            let (second, third) =
                (stack[height.wrapping_sub(1) % 32], stack[height.wrapping_sub(2) % 32]);
            stack[height % 32] = top;
            top = self.forms[gene.symbol()].apply(top, second, third);
            height = height + 1 - gene.arity();
            symbols |= 1 << gene.symbol();
        }
        self.table[0] = top & self.care.words()[0];
        (&self.table[..1], symbols)
    }
}

struct Group {
    /// Each terminal's table on this group's seeds.
    inputs: Vec<TruthTable>,
    vars: usize,
    target: f64,
    /// The block encoding weighs groups of different sizes alike.
    scale: f64,
}

/// The part of the fitness that depends on the construction's table alone.
struct Training {
    groups: Vec<Group>,
    fitness: Fitness,
    objective: u8,
    peaks: PeakFinder,
    /// Under the `live` penalty: the terminals, and the rows that can occur.
    live: Option<(Vec<Terminal>, TruthTable)>,
}

impl Training {
    /// `built` holds the built functions of all groups, one after another.
    fn score(&mut self, table: &[u64], mut built: &[u64]) -> f64 {
        let mut total = if self.fitness == Fitness::C { f64::INFINITY } else { 0.0 };
        for (index, group) in self.groups.iter().enumerate() {
            let value = objective(built, group.vars, self.objective, &mut self.peaks);
            built = &built[word_count(group.vars)..];
            total = if self.fitness == Fitness::C {
                total.min(value * group.scale)
            } else {
                total + value * group.scale
            };
            if self.fitness == Fitness::A && index == 0 && value < group.target {
                break;
            }
        }
        let Some((terminals, care)) = &self.live else { return total };
        let (kept, ..) = fewest_inputs(&TruthTable::from_words(care.vars(), table), care);
        // A seed of the inner encoding is one terminal, live if either half is.
        let whole =
            |var: usize| if let Terminal::Half(_, true) = terminals[var] { var - 1 } else { var };
        let missing = (0..terminals.len()).map(whole).dedup().count()
            - kept.into_iter().map(whole).dedup().count();
        total / (1 + missing) as f64
    }
}

pub(super) struct Scorer<'a> {
    alphabet: &'a Alphabet,
    penalise_text: bool,
    semantics: Semantics,
    cache: Cache,
    opcodes: Box<[Opcode; 64]>,
    /// Runs a tree on all groups at once.
    machine: Machine,
    training: Training,
}

impl<'a> Scorer<'a> {
    pub(super) fn new(
        settings: &Settings,
        alphabet: &'a Alphabet,
        seeds: &[Seeds],
    ) -> Result<Self> {
        let (frame, terminals) = (settings.frame(), &alphabet.terminals);
        let group = |seeds: &Seeds| {
            let vars = frame.built_vars(seeds);
            let scale = if settings.encoding == Encoding::Block {
                1.0 / f64::from(1 << seeds.vars())
            } else {
                1.0
            };
            Ok(Group {
                inputs: frame.tables(terminals, seeds)?,
                vars,
                target: settings.gp.target_for(vars) as f64,
                scale,
            })
        };
        let groups = seeds.iter().map(group).collect::<Result<Vec<_>>>()?;
        let joined = |terminal: usize| {
            groups.iter().flat_map(|group| group.inputs[terminal].words()).copied().collect()
        };
        // A truth table has no text, and the tree recovered from it names live terminals only.
        let semantic = settings.variation == super::Variation::Semantic;
        let live =
            settings.penalty == Penalty::Live || (semantic && settings.penalty == Penalty::Text);
        Ok(Self {
            alphabet,
            penalise_text: settings.penalty == Penalty::Text,
            semantics: Semantics::new(alphabet, settings.gp.depth),
            opcodes: alphabet.table(Opcode::of),
            cache: Cache::new(word_count(terminals.len()), CACHE_BYTES, settings.gp.evals),
            machine: Machine::new(Inputs::Tables((0..terminals.len()).map(joined).collect())),
            training: Training {
                groups,
                fitness: settings.fitness,
                objective: settings.gp.objective,
                peaks: PeakFinder::new(kernel::level()),
                live: live.then(|| (terminals.clone(), block::possible_rows(terminals))),
            },
        })
    }

    #[inline(always)]
    pub(super) fn of_tree(&mut self, tree: &Genome) -> f64 {
        let (table, symbols) = self.semantics.of(tree);
        let compute = || {
            let built =
                self.machine.run(tree.genes().iter().map(|gene| &self.opcodes[gene.symbol()]));
            self.training.score(table, built)
        };
        // One word is the common case, and a known length makes its lookup a few instructions.
        let score = if let &[word] = table {
            self.cache.get_or(&[word], compute)
        } else {
            self.cache.get_or(table, compute)
        };
        if self.penalise_text {
            score / f64::from(1 + self.alphabet.missing(symbols))
        } else {
            score
        }
    }

    pub(super) fn of_table(&mut self, words: &[u64]) -> f64 {
        self.cache.get_or(words, || {
            let table = TruthTable::from_words(self.alphabet.terminals.len(), words);
            let built = self
                .training
                .groups
                .iter()
                .flat_map(|group| table.compose(group.vars, &group.inputs).words().to_vec())
                .collect_vec();
            self.training.score(words, &built)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::construct::Construction;
    use crate::evolve::engine::Breeder;
    use crate::evolve::variation::TreeBreeder;
    use crate::evolve::{EvolveOptions, GpOptions, seeds};
    use crate::expr::{Expr, Function};
    use crate::random::Rng;

    /// The paper's formulas, term by term.
    fn plain_fitness(tree: &Expr, settings: &Settings, groups: &[Seeds]) -> f64 {
        let construction = Construction::with_shape(
            tree.clone(),
            Some(settings.encoding),
            Some(settings.extra_vars),
        )
        .unwrap();
        let value = |seeds: &Seeds| {
            let spectrum = construction.apply(seeds).unwrap().walsh_spectrum();
            let (rows, peak) =
                (spectrum.len() as f64, spectrum.iter().map(|w| w.abs()).max().unwrap());
            let indicator = 1.0 - spectrum.iter().filter(|w| w.abs() == peak).count() as f64 / rows;
            let value = match spectrum[0] {
                0 => {
                    (rows - f64::from(peak)) / 2.0
                        + f64::from(settings.gp.objective - 1) * indicator
                }
                sum => -f64::from(sum.abs()) / 2.0,
            };
            (value, if settings.encoding == Encoding::Block { value / rows.sqrt() } else { value })
        };
        let (raw, values): (Vec<_>, Vec<_>) = groups.iter().map(value).unzip();
        let total = match settings.fitness {
            Fitness::A
                if raw[0]
                    < settings.gp.target_for(settings.frame().built_vars(&groups[0])) as f64 =>
            {
                values[0]
            }
            Fitness::A | Fitness::B => values.iter().sum(),
            Fitness::C => values.iter().copied().fold(f64::INFINITY, f64::min),
        };
        let names = |terminals: &[Terminal]| {
            terminals.iter().map(|terminal| terminal.label().replace("(1)", "(0)")).unique().count()
        };
        let present = match settings.penalty {
            Penalty::Text => names(tree.terminals()),
            Penalty::Live => names(
                &Function::new(
                    settings.terminal_list(),
                    &Function::of(tree).unwrap().over(&settings.terminal_list()).table,
                )
                .live()
                .terminals,
            ),
            Penalty::None => return total,
        };
        total / (1 + names(&settings.terminal_list()) - present) as f64
    }

    #[test]
    fn the_cached_fitness_is_the_papers() {
        let mut rng = Rng::for_test(24);
        let shapes = [
            (Encoding::External, 2, 3, 1),
            (Encoding::External, 2, 4, 2),
            (Encoding::External, 4, 5, 4),
            (Encoding::TwoSided, 2, 3, 0),
            (Encoding::Inner, 1, 4, 2),
            (Encoding::Inner, 2, 4, 2),
            (Encoding::Block, 1, 5, 0),
        ];
        let variants = [
            (Fitness::A, Penalty::Text, 2),
            (Fitness::B, Penalty::Live, 1),
            (Fitness::C, Penalty::None, 2),
        ];
        for ((encoding, count, vars, extra), (fitness, penalty, objective)) in
            shapes.into_iter().cartesian_product(variants)
        {
            let gp = GpOptions {
                objective,
                target: (encoding != Encoding::Block).then_some(4),
                ..GpOptions::default()
            };
            let options = EvolveOptions {
                encoding,
                seeds: Some(count),
                seed_vars: Some(vars),
                extra_vars: Some(extra),
                fitness,
                penalty: Some(penalty),
                gp,
                ..EvolveOptions::default()
            };
            let settings = Settings::new(&options, &[]).unwrap();
            let (groups, _) = seeds::groups(&settings, &[]);
            let alphabet = Alphabet::new(settings.terminal_list());
            let scorer = || Scorer::new(&settings, &alphabet, &groups).unwrap();
            let (mut by_tree, mut by_table, mut tree) = (scorer(), scorer(), Genome::default());
            for round in 0..150 {
                TreeBreeder::new(&alphabet, 1 + round % 5).random(&mut tree, &mut rng);
                let expected = plain_fitness(&alphabet.expr(&tree), &settings, &groups);
                assert_eq!(by_tree.of_tree(&tree), expected, "{}", alphabet.expr(&tree));
                if penalty != Penalty::Text {
                    assert_eq!(
                        by_table.of_table(Semantics::new(&alphabet, 5).of(&tree).0),
                        expected
                    );
                }
            }
        }
    }
}
