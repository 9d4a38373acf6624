//! The options with every default filled in and every limit checked, as experiment files hold them.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{EvolveOptions, Fitness, GpOptions, Penalty, SearchOptions, SeedKind, Variation};
use crate::boolean::{TruthTable, records};
use crate::construct::Encoding;
use crate::construct::encoding::Frame;
use crate::error::{Context, Result, bail, check_range};
use crate::expr::{Expr, Kind, Node, Terminal};

/// The largest function that is evaluated in every step of a run.
const MAX_BUILT_VARS: usize = 20;
const MAX_TERMINALS: usize = 13;
/// A full tree of this depth is still within the limit on nodes.
const MAX_DEPTH: usize = 10;
/// Full trees have about `2^(depth + 1)` nodes, so this keeps a population near 200 MB.
const MAX_POPULATION_NODES: usize = 1 << 25;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Settings {
    pub encoding: Encoding,
    pub variation: Variation,
    pub seeds: usize,
    pub seed_vars: usize,
    pub seed_kind: SeedKind,
    /// The least nonlinearity of the seeds of the largest size.
    pub seed_nonlinearity: usize,
    /// A digest of the functions in the seed file, if they came from one.
    pub seed_file: Option<String>,
    pub extra_vars: usize,
    pub g_seeds: usize,
    pub g_vars: usize,
    pub g_kind: SeedKind,
    /// The user's own terminals; none means the encoding's.
    pub terminals: Vec<Expr>,
    pub groups: usize,
    pub fitness: Fitness,
    pub penalty: Penalty,
    #[serde(flatten)]
    pub gp: GpOptions,
}

/// FNV-1a: it only has to keep file names apart, and to stay the same for ever.
pub(super) fn digest(text: &str) -> String {
    let hash = text
        .bytes()
        .fold(0x811c_9dc5u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    format!("{hash:08x}")
}

impl GpOptions {
    /// `vars` is the size of the functions that are scored.
    fn check(&self, vars: usize) -> Result<()> {
        self.target
            .map(|target| check_range("--target", target, 0..=records::upper_bound(vars)))
            .transpose()?;
        check_range("--objective", self.objective, 1..=2)?;
        check_range("--runs", self.runs, 1..=100_000)?;
        check_range("--depth", self.depth, 1..=MAX_DEPTH)?;
        check_range(
            "--population",
            self.population,
            3..=MAX_POPULATION_NODES >> self.depth.max(5) >> 1,
        )?;
        if self.evals < self.population as u64 {
            bail!(
                "--evals {} does not cover the first population of {}; raise it, or lower --population",
                self.evals,
                self.population
            );
        }
        Ok(())
    }

    /// The nonlinearity to reach with this many variables.
    pub(crate) fn target_for(&self, vars: usize) -> usize {
        self.target
            .or(records::best_known_balanced(vars))
            .unwrap_or(records::balanced_upper_bound(vars))
    }
}

impl SearchOptions {
    pub(super) fn check(&self) -> Result<()> {
        check_range("--vars", self.vars, 3..=MAX_BUILT_VARS)?;
        self.gp.check(self.vars)
    }
}

impl SeedKind {
    /// The nonlinearity of the seeds that gpcons finds itself.
    pub(super) fn nonlinearity(self, vars: usize) -> usize {
        match self {
            Self::Balanced => records::best_known_balanced(vars).unwrap_or(0),
            Self::Bent => records::upper_bound(vars),
        }
    }

    fn check(self, flag: &str, vars: usize) -> Result<()> {
        if self == Self::Bent && vars % 2 == 1 {
            bail!(
                "bent functions exist only for an even number of variables, and {flag} is {vars}"
            );
        }
        Ok(())
    }
}

fn own_terminals(texts: &[String]) -> Result<Vec<Expr>> {
    let read = |text: &String| {
        let expr: Expr = text.parse().at(format_args!("terminal `{text}`"))?;
        if !matches!((expr.nodes(), expr.terminals()), ([Node::Leaf(_)], [Terminal::Block(_)])) {
            bail!(
                "terminal `{text}` is not one function of x and y, such as f(x+y), dot(x,rot(y,1)), [x=y], parity(x) or [wt(x)>m/2]"
            );
        }
        Ok(expr)
    };
    let terminals: Vec<Expr> = texts.iter().map(read).try_collect()?;
    Ok(terminals.into_iter().sorted_by(|a, b| a.terminals().cmp(b.terminals())).dedup().collect())
}

impl EvolveOptions {
    pub(crate) fn check_terminals(&self) -> Result<()> {
        own_terminals(&self.terminals).map(drop)
    }
}

impl Settings {
    /// `given` are the functions of the seed file, all of one size.
    pub(super) fn new(options: &EvolveOptions, given: &[TruthTable]) -> Result<Self> {
        let encoding = options.encoding;
        let (two_sided, block) = (encoding == Encoding::TwoSided, encoding == Encoding::Block);
        if !two_sided
            && (options.g_seeds.is_some() || options.g_vars.is_some() || options.g_kind.is_some())
        {
            bail!("--g-seeds, --g-vars and --g-kind need --encoding two-sided");
        }
        if !block && !options.terminals.is_empty() {
            bail!("terminals of your own need --encoding block");
        }
        let terminals = own_terminals(&options.terminals)?;
        let named_seeds = terminals
            .iter()
            .filter_map(|terminal| terminal.terminals()[0].seed())
            .map(|seed| seed.index + 1)
            .max();
        let file_vars = given.first().map(TruthTable::vars);
        let seed_vars = options.seed_vars.or(file_vars).unwrap_or(5);
        if file_vars.is_some_and(|vars| vars != seed_vars) {
            bail!(
                "--seed-vars is {seed_vars}, but the seed file's functions have {} variables",
                given[0].vars()
            );
        }
        check_range(
            "--seed-vars",
            seed_vars,
            3..=if given.is_empty() { 8 } else { MAX_BUILT_VARS },
        )?;
        let settings = Self {
            encoding,
            variation: options.variation,
            seeds: options.seeds.or(named_seeds).unwrap_or(if block { 1 } else { 2 }),
            seed_vars,
            seed_kind: options.seed_kind,
            seed_nonlinearity: given
                .iter()
                .map(TruthTable::nonlinearity)
                .min()
                .unwrap_or(options.seed_kind.nonlinearity(seed_vars)),
            seed_file: file_vars.map(|_| digest(&given.iter().join(" "))),
            extra_vars: options.extra_vars.unwrap_or(if two_sided || block { 0 } else { 2 }),
            g_seeds: options.g_seeds.unwrap_or(if two_sided { 2 } else { 0 }),
            g_vars: options.g_vars.unwrap_or(if two_sided { 4 } else { 0 }),
            g_kind: options.g_kind.unwrap_or(SeedKind::Bent),
            terminals,
            groups: options.groups,
            fitness: options.fitness,
            penalty: options.penalty.unwrap_or(if block { Penalty::None } else { Penalty::Text }),
            gp: options.gp.clone(),
        };
        settings.check().map(|()| settings)
    }

    pub(super) fn check(&self) -> Result<()> {
        check_range("--seeds", self.seeds, 1..=4)?;
        check_range("--seed-vars", self.seed_vars, 3..=MAX_BUILT_VARS)?;
        check_range("--groups", self.groups, 1..=64)?;
        self.seed_kind.check("--seed-vars", self.seed_vars)?;
        match self.encoding {
            Encoding::Block if self.extra_vars > 0 => {
                bail!("the block encoding has no additional variables; leave out --extra-vars")
            }
            Encoding::Block if self.gp.target.is_some() => {
                bail!("the block encoding trains on several sizes, so it takes no --target")
            }
            Encoding::Block => {}
            Encoding::TwoSided => {
                check_range("--extra-vars", self.extra_vars, 0..=4)?;
                check_range("--g-seeds", self.g_seeds, 1..=4)?;
                check_range("--g-vars", self.g_vars, 3..=8)?;
                self.g_kind.check("--g-vars", self.g_vars)?;
            }
            Encoding::External | Encoding::Inner => {
                check_range("--extra-vars", self.extra_vars, 1..=4)?
            }
        }
        let terminals = self.terminal_list();
        if let Some(seed) = terminals
            .iter()
            .filter_map(Terminal::seed)
            .find(|seed| !self.terminals.is_empty() && seed.index >= self.seeds)
        {
            bail!("a terminal reads {seed}, but --seeds is {}", self.seeds);
        }
        if terminals.len() > MAX_TERMINALS {
            bail!(
                "these settings give {} terminals, past the limit of {MAX_TERMINALS}",
                terminals.len()
            );
        }
        if self.built_vars() > MAX_BUILT_VARS {
            bail!(
                "the built functions would have {} variables, past the limit of {MAX_BUILT_VARS} for evolution",
                self.built_vars()
            );
        }
        self.gp.check(self.built_vars())
    }

    pub(crate) fn built_vars(&self) -> usize {
        self.encoding.built_vars(self.seed_vars, self.g_vars, self.extra_vars)
    }

    pub(super) fn frame(&self) -> Frame {
        Frame::standard(self.encoding, self.extra_vars)
    }

    /// Sorted.
    pub(crate) fn terminal_list(&self) -> Vec<Terminal> {
        if self.terminals.is_empty() {
            return self.encoding.terminals(self.seeds, self.g_seeds, self.extra_vars);
        }
        self.terminals
            .iter()
            .flat_map(Expr::terminals)
            .filter(|terminal| terminal.kind() == Kind::Block)
            .cloned()
            .collect()
    }

    /// The paper's name for the experiment.
    pub(crate) fn tuple(&self) -> [String; 4] {
        [
            self.seeds.to_string(),
            self.seed_vars.to_string(),
            self.seed_nonlinearity.to_string(),
            format!("{:?}", self.fitness),
        ]
    }

    /// What the same tuple and encoding would have by default.
    pub(super) fn defaults(&self) -> Option<Self> {
        let defaults =
            Self::new(&EvolveOptions { encoding: self.encoding, ..EvolveOptions::default() }, &[])
                .ok()?;
        let Self { seeds, seed_vars, seed_nonlinearity, fitness, .. } = *self;
        Some(Self {
            encoding: Encoding::External,
            seeds,
            seed_vars,
            seed_nonlinearity,
            fitness,
            ..defaults
        })
    }
}
