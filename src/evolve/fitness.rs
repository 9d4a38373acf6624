//! The fitness of a construction: its objective values on the training groups, combined into one,
//! and divided by a penalty for the terminals that it does not use.

use itertools::Itertools;

use super::cache::Cache;
use super::genome::{Alphabet, Genome};
use super::objective::Judge;
use super::options::{Fitness, Penalty, Variation};
use super::semantics::{Meaning, Semantics};
use super::settings::Settings;
use crate::boolean::{TruthTable, word_count};
use crate::construct::Seeds;
use crate::error::Result;
use crate::expr::machine::{Inputs, Machine, Opcode};
use crate::expr::possible::possible_rows;
use crate::expr::{Terminal, fewest_inputs};

const CACHE_BYTES: usize = 4 << 20;
/// Four terminals have 65,536 tables, and five have over four billion.
const MAX_ENUMERATED_TERMINALS: usize = 4;

/// One training group.
struct Group {
    /// Each terminal's table on this group's seeds.
    inputs: Vec<TruthTable>,
    /// The size of the built function.
    vars: usize,
    target: Option<f64>,
    /// What its objective value is multiplied by, so that groups of different sizes weigh alike.
    scale: f64,
}

impl Group {
    fn new(seeds: &Seeds, settings: &Settings, terminals: &[Terminal]) -> Result<Self> {
        let frame = settings.frame();
        let vars = frame.built_vars(seeds);
        let several_sizes = settings.encoding.definition().evolution.several_sizes;
        Ok(Self {
            inputs: frame.tables(terminals, seeds)?,
            vars,
            target: settings.gp.target_for(vars),
            scale: if several_sizes { 1.0 / f64::from(1 << seeds.vars()) } else { 1.0 },
        })
    }
}

/// Counts the terminals that a table does not depend on.
struct LivePenalty {
    /// For each terminal, the one that it counts as: a seed's two halves are one.
    counted_as: Vec<usize>,
    /// The rows that can occur.
    care: TruthTable,
}

impl LivePenalty {
    fn new(terminals: &[Terminal]) -> Self {
        let counted_as = terminals.iter().enumerate().map(|(var, terminal)| {
            if matches!(terminal, Terminal::Half(_, true)) { var - 1 } else { var }
        });
        Self { counted_as: counted_as.collect(), care: possible_rows(terminals) }
    }

    fn names(&self) -> usize {
        self.counted_as.iter().dedup().count()
    }

    fn missing(&self, table: &[u64]) -> usize {
        let live = fewest_inputs(&TruthTable::from_words(self.care.vars(), table), &self.care).kept;
        self.names() - live.iter().map(|&var| self.counted_as[var]).dedup().count()
    }
}

/// The part of the fitness that depends on the construction's table alone.
struct Training {
    groups: Vec<Group>,
    fitness: Fitness,
    judge: Judge,
    live_penalty: Option<LivePenalty>,
}

/// The construction that is 1 on a single row of its table.
struct Row {
    table: u64,
    /// What it builds on all groups, one after another.
    built: Vec<u64>,
}

impl Training {
    /// `built` holds the built functions of all groups, one after another.
    fn combined(&mut self, mut built: &[u64]) -> f64 {
        let mut total = match self.fitness {
            Fitness::A | Fitness::B => 0.0,
            Fitness::C => f64::INFINITY,
        };
        for (index, group) in self.groups.iter().enumerate() {
            let value = self.judge.of_table(built, group.vars);
            built = &built[word_count(group.vars)..];
            match self.fitness {
                Fitness::A if index == 0 && Some(value) < group.target => {
                    return total + value * group.scale;
                }
                // However large the user's scores are, a fitness must fit a file.
                Fitness::A | Fitness::B => total = (total + value * group.scale).min(f64::MAX),
                Fitness::C => total = total.min(value * group.scale),
            }
        }
        total
    }

    fn score(&mut self, table: &[u64], built: &[u64]) -> f64 {
        let missing = self.live_penalty.as_ref().map_or(0, |penalty| penalty.missing(table));
        self.combined(built) / (1 + missing) as f64
    }

    /// The built functions of all groups, one after another.
    fn built(&self, table: &TruthTable) -> Vec<u64> {
        let mut built = Vec::new();
        for group in &self.groups {
            built.extend(table.compose(group.vars, &group.inputs).words());
        }
        built
    }

    fn row(&self, row: usize, terminals: usize) -> Row {
        let table = 1 << row;
        Row { table, built: self.built(&TruthTable::from_words(terminals, &[table])) }
    }

    /// One terminal's tables on all groups, one after another.
    fn joined_inputs(&self, terminal: usize) -> Vec<u64> {
        self.groups.iter().flat_map(|group| group.inputs[terminal].words()).copied().collect()
    }
}

/// Scores the trees of one run. It remembers fitnesses by table, since a population soon holds
/// many trees of few functions.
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
        let terminals = &alphabet.terminals;
        let penalise_dead = match settings.penalty {
            Penalty::Live => true,
            // A truth table has no text, and the tree recovered from it names live terminals only.
            Penalty::Text => settings.variation == Variation::Semantic,
            Penalty::None => false,
        };
        let training = Training {
            groups: seeds
                .iter()
                .map(|seeds| Group::new(seeds, settings, terminals))
                .try_collect()?,
            fitness: settings.fitness,
            judge: Judge::new(&settings.gp)?,
            live_penalty: penalise_dead.then(|| LivePenalty::new(terminals)),
        };
        let inputs = (0..terminals.len()).map(|terminal| training.joined_inputs(terminal));
        Ok(Self {
            alphabet,
            penalise_text: settings.penalty == Penalty::Text,
            semantics: Semantics::new(alphabet, settings.gp.depth),
            opcodes: alphabet.table(Opcode::of),
            cache: Cache::new(word_count(terminals.len()), CACHE_BYTES, settings.gp.evals),
            machine: Machine::new(Inputs::Tables(inputs.collect())),
            training,
        })
    }

    #[inline(always)]
    pub(super) fn of_tree(&mut self, tree: &Genome) -> f64 {
        let Self { semantics, cache, opcodes, machine, training, .. } = self;
        let Meaning { table, symbols } = semantics.of(tree);
        // One word is the common case, and a known length makes its lookup a few instructions.
        let score = if let &[word] = table {
            cache.get_or(&[word], || training.score(table, tree.run_on(machine, opcodes)))
        } else {
            cache.get_or(table, || training.score(table, tree.run_on(machine, opcodes)))
        };
        if self.penalise_text {
            score / f64::from(1 + self.alphabet.missing(symbols))
        } else {
            score
        }
    }

    /// The fitness of a construction that is given as its table.
    pub(super) fn of_table(&mut self, words: &[u64]) -> f64 {
        self.cache.get_or(words, || {
            let table = TruthTable::from_words(self.alphabet.terminals.len(), words);
            let built = self.training.built(&table);
            self.training.score(words, &built)
        })
    }

    /// A fitness that no individual exceeds: the best over all tables of the terminals. Only a
    /// limit on depth can keep every tree below it.
    pub(super) fn optimum(&mut self) -> Option<f64> {
        let terminals = &self.alphabet.terminals;
        if terminals.len() > MAX_ENUMERATED_TERMINALS {
            return None;
        }
        let dead = LivePenalty::new(terminals);
        let rows = dead.care.ones().map(|row| self.training.row(row, terminals.len()));
        let rows = rows.collect_vec();
        let mut table = [0];
        let mut built = vec![0; rows.first()?.built.len()];
        let mut best = self.at_best(&table, &built, &dead, f64::NEG_INFINITY);
        // In the order of a Gray code, each table differs from the last in one row.
        for step in 1..1u32 << rows.len() {
            let row = &rows[step.trailing_zeros() as usize];
            table[0] ^= row.table;
            built.iter_mut().zip(&row.built).for_each(|(word, change)| *word ^= change);
            best = self.at_best(&table, &built, &dead, best);
        }
        Some(best)
    }

    /// The greater of `best` and the highest fitness that an individual with this table can have.
    fn at_best(&mut self, table: &[u64], built: &[u64], dead: &LivePenalty, best: f64) -> f64 {
        // A penalty only brings a score closer to zero.
        if best >= 0.0 && self.training.combined(built) <= best {
            return best;
        }
        let score = self.training.score(table, built);
        if score >= 0.0 || !self.penalise_text || self.training.live_penalty.is_some() {
            return best.max(score);
        }
        // A negative score gains from the penalty, so the best tree names as little as it can.
        best.max(score / (1 + dead.missing(table).min(dead.names() - 1)) as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::construct::{Construction, Encoding};
    use crate::evolve::engine::Breeder;
    use crate::evolve::variation::TreeBreeder;
    use crate::evolve::{EvolveOptions, GpOptions, seeds::Draws};
    use crate::expr::{Expr, Function, parse};
    use crate::random::Rng;

    fn plain_objective(built: &TruthTable, objective: u8) -> f64 {
        let spectrum = built.walsh_spectrum();
        let rows = spectrum.len() as f64;
        let peak = spectrum.iter().map(|w| w.abs()).max().unwrap();
        let indicator = 1.0 - spectrum.iter().filter(|w| w.abs() == peak).count() as f64 / rows;
        match spectrum[0] {
            0 => (rows - f64::from(peak)) / 2.0 + f64::from(objective - 1) * indicator,
            sum => -f64::from(sum.abs()) / 2.0,
        }
    }

    fn names(terminals: &[Terminal]) -> usize {
        terminals.iter().map(Terminal::whole_label).unique().count()
    }

    /// The paper's formulas, term by term.
    fn plain_fitness(tree: &Expr, settings: &Settings, groups: &[Seeds]) -> f64 {
        let construction = Construction { expr: tree.clone(), frame: settings.frame() };
        let built = groups.iter().map(|seeds| construction.apply(seeds).unwrap()).collect_vec();
        let raw = built.iter().map(|f| plain_objective(f, settings.gp.objective)).collect_vec();
        let is_block = matches!(settings.encoding, Encoding::Block);
        let scales = built.iter().map(|f| if is_block { (f.rows() as f64).sqrt() } else { 1.0 });
        let values = raw.iter().zip(scales).map(|(value, scale)| value / scale).collect_vec();
        let total = match settings.fitness {
            Fitness::A if Some(raw[0]) < settings.gp.target_for(built[0].vars()) => values[0],
            Fitness::A | Fitness::B => values.iter().sum(),
            Fitness::C => values.iter().copied().fold(f64::INFINITY, f64::min),
        };
        let all = settings.terminal_list();
        let present = match settings.penalty {
            Penalty::Text => names(tree.terminals()),
            Penalty::Live => names(&Function::of(tree).unwrap().over(&all).live().terminals),
            Penalty::None => return total,
        };
        total / (1 + names(&all) - present) as f64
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
                target: (!encoding.definition().evolution.several_sizes).then_some(4),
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
            let groups = Draws::default().for_settings(&settings, &[]).training;
            let alphabet = Alphabet::new(settings.terminal_list());
            let [mut by_tree, mut by_table] =
                [(); 2].map(|()| Scorer::new(&settings, &alphabet, &groups).unwrap());
            let mut tree = Genome::default();
            for round in 0..150 {
                TreeBreeder::new(&alphabet, 1 + round % 5).random(&mut tree, &mut rng);
                let expected = plain_fitness(&alphabet.expr(&tree), &settings, &groups);
                assert_eq!(by_tree.of_tree(&tree), expected, "{}", alphabet.expr(&tree));
                if penalty != Penalty::Text {
                    assert_eq!(
                        by_table.of_table(Semantics::new(&alphabet, 5).of(&tree).table),
                        expected
                    );
                }
            }
        }
    }

    fn optimum_of(options: &EvolveOptions) -> Option<f64> {
        crate::Experiment::evolve(options).unwrap().optimum()
    }

    #[test]
    fn the_optima_of_the_default_draw_are_known_and_five_terminals_have_none() {
        let default = EvolveOptions::default;
        assert_eq!(optimum_of(&default()), Some(226.0));
        assert_eq!(optimum_of(&EvolveOptions { seed_vars: Some(4), ..default() }), Some(99.5));
        assert_eq!(optimum_of(&EvolveOptions { seeds: Some(3), ..default() }), None);
    }

    #[test]
    fn the_optimum_is_the_best_plain_fitness_of_any_table() {
        let shapes = [
            EvolveOptions { extra_vars: Some(1), ..EvolveOptions::default() },
            EvolveOptions {
                encoding: Encoding::Block,
                terminals: ["f(x)", "[y=0]", "x.y"].map(String::from).into(),
                ..EvolveOptions::default()
            },
            // Nothing that these seeds build is balanced, so every fitness is negative.
            EvolveOptions {
                encoding: Encoding::TwoSided,
                seeds: Some(1),
                g_seeds: Some(1),
                seed_vars: Some(4),
                seed_kind: crate::SeedKind::Bent,
                ..EvolveOptions::default()
            },
        ];
        let penalties = [Penalty::Text, Penalty::Live, Penalty::None];
        for (shape, penalty, fitness) in
            itertools::iproduct!(shapes, penalties, [Fitness::A, Fitness::C])
        {
            let options = EvolveOptions { penalty: Some(penalty), fitness, ..shape };
            let settings = Settings::new(&options, &[]).unwrap();
            let groups = Draws::default().for_settings(&settings, &[]).training;
            let terminals = settings.terminal_list();
            let dead = terminals.iter().map(|name| format!("({name} XOR {name})")).join(" XOR ");
            let mut best = f64::NEG_INFINITY;
            for word in 0..1 << (1 << terminals.len()) {
                let table = TruthTable::from_words(terminals.len(), &[word]);
                let function = Function::new(terminals.clone(), &table).live();
                let bare = crate::Simplifier::new().effort(0).formula(&function).unwrap();
                let first = format!("({bare}) XOR {0} XOR {0}", terminals[0]);
                let trees = [first, format!("({bare}) XOR {dead}")].map(|text| parse(&text));
                for tree in trees.iter().chain([&bare]).filter(|tree| !tree.terminals().is_empty())
                {
                    best = best.max(plain_fitness(tree, &settings, &groups));
                }
            }
            assert_eq!(optimum_of(&options), Some(best), "{options:?}");
        }
    }
}
