//! The options with every default filled in and every limit checked, as experiment files hold them.

use std::fmt;
use std::ops::Not;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::options::{
    EvolveOptions, Fitness, GpOptions, Penalty, SearchOptions, SeedKind, Variation,
};
use crate::boolean::TruthTable;
use crate::construct::{Encoding, Frame, Shape};
use crate::error::{Context, Result, bail, check_range};
use crate::expr::{Expr, Kind, Node, Terminal};
use crate::message::setting;
use crate::naming::digest;

/// The largest seeds that gpcons finds by itself.
pub(super) const MAX_FOUND_VARS: usize = 8;
const DEFAULT_SEED_VARS: usize = 5;

/// The largest function that is evaluated in every step of a run.
const MAX_BUILT_VARS: usize = 20;
const MAX_TERMINALS: usize = 13;
/// A full tree of this depth is still within the limit on nodes.
const MAX_DEPTH: usize = 10;
/// Full trees have about `2^(depth + 1)` nodes, so this keeps a population near 200 MB.
const MAX_POPULATION_NODES: usize = 1 << 25;

/// An experiment that evolves constructions. [`EvolveOptions`] explains the fields.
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
    // Format version 1 lacks these three, and its files must keep their bytes.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub stop_at_optimum: bool,
    #[serde(default, skip_serializing_if = "Not::not")]
    pub raw_seeds: bool,
    #[serde(default, skip_serializing_if = "Not::not")]
    pub last_best: bool,
    #[serde(flatten)]
    pub gp: GpOptions,
}

/// How the paper names an experiment: `(2,5,12,B)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PaperName {
    pub seeds: usize,
    pub seed_vars: usize,
    pub seed_nonlinearity: usize,
    pub fitness: Fitness,
}

impl PaperName {
    pub(super) fn joined(&self, separator: char) -> String {
        let Self { seeds, seed_vars, seed_nonlinearity, fitness } = self;
        format!("{seeds}{separator}{seed_vars}{separator}{seed_nonlinearity}{separator}{fitness:?}")
    }
}

impl fmt::Display for PaperName {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "({})", self.joined(','))
    }
}

impl GpOptions {
    /// `vars` is the size of the functions that are scored.
    fn check(&self, vars: usize) -> Result<()> {
        self.check_scoring(vars)?;
        check_range(setting("runs"), self.runs, 1..=100_000)?;
        check_range(setting("depth"), self.depth, 1..=MAX_DEPTH)?;
        let most = MAX_POPULATION_NODES >> (self.depth.max(5) + 1);
        check_range(setting("population"), self.population, 3..=most)?;
        if self.evals < self.population as u64 {
            let fault = format!(" does not cover the first population of {}", self.population);
            let evals = setting("evals").to(self.evals);
            bail!(Setting, [evals, fault, "; raise it, or lower ", setting("population")]);
        }
        Ok(())
    }
}

impl SearchOptions {
    pub(super) fn check(&self) -> Result<()> {
        check_range(setting("vars"), self.vars, 3..=MAX_BUILT_VARS)?;
        self.gp.check(self.vars)
    }
}

fn own_terminal(text: &str) -> Result<Expr> {
    let expr: Expr = text.parse().at(format_args!("terminal `{text}`"))?;
    if !matches!((expr.nodes(), expr.terminals()), ([Node::Leaf(_)], [Terminal::Block(_)])) {
        bail!(
            Setting,
            "terminal `{text}` is not one function of x and y, such as f(x+y), dot(x,rot(y,1)), \
             [x=y], parity(x) or [wt(x)>m/2]"
        );
    }
    Ok(expr)
}

impl EvolveOptions {
    /// The user's block terminals, sorted and each once.
    pub(crate) fn own_terminals(&self) -> Result<Vec<Expr>> {
        let terminals: Vec<Expr> =
            self.terminals.iter().map(|text| own_terminal(text)).try_collect()?;
        Ok(terminals
            .into_iter()
            .sorted_by(|a, b| a.terminals().cmp(b.terminals()))
            .dedup()
            .collect())
    }

    /// Refuses options that the encoding has no use for.
    fn check_encoding(&self) -> Result<()> {
        let sets_g = self.g_seeds.is_some() || self.g_vars.is_some() || self.g_kind.is_some();
        if sets_g && !self.encoding.has_g_seeds() {
            let [seeds, vars, kind] = ["g_seeds", "g_vars", "g_kind"].map(setting);
            let two_sided = setting("encoding").to(Encoding::TwoSided);
            bail!(Setting, [seeds, ", ", vars, " and ", kind, " need ", two_sided]);
        }
        if !self.terminals.is_empty() && !self.encoding.has(Kind::Block) {
            bail!(
                Setting,
                ["terminals of your own need ", setting("encoding").to(Encoding::Block)]
            );
        }
        Ok(())
    }

    /// The size of the seeds, which the `given` ones must have too.
    fn checked_seed_vars(&self, given: &[TruthTable]) -> Result<usize> {
        let file_vars = given.first().map(TruthTable::vars);
        let seed_vars = self.seed_vars.or(file_vars).unwrap_or(DEFAULT_SEED_VARS);
        if let Some(vars) = file_vars.filter(|&vars| vars != seed_vars) {
            let fault =
                format!(" is {seed_vars}, but the seed file's functions have {vars} variables");
            bail!(Setting, [setting("seed_vars"), fault]);
        }
        let most = if given.is_empty() { MAX_FOUND_VARS } else { MAX_BUILT_VARS };
        check_range(setting("seed_vars"), seed_vars, 3..=most).map(|()| seed_vars)
    }
}

impl Settings {
    /// `given` are the functions of the seed file, all of one size.
    pub(super) fn new(options: &EvolveOptions, given: &[TruthTable]) -> Result<Self> {
        options.check_encoding()?;
        let terminals = options.own_terminals()?;
        let seed_vars = options.checked_seed_vars(given)?;
        let read_seeds = terminals.iter().flat_map(Expr::terminals).filter_map(Terminal::seed);
        let needed_seeds = read_seeds.map(|seed| seed.index + 1).max();
        let evolution = &options.encoding.definition().evolution;
        let has_g = options.encoding.has_g_seeds();
        let penalty = if evolution.needs_all_terminals { Penalty::Text } else { Penalty::None };
        let given_nonlinearity = given.iter().map(TruthTable::nonlinearity).min();
        let settings = Self {
            encoding: options.encoding,
            variation: options.variation,
            seeds: options.seeds.or(needed_seeds).unwrap_or(evolution.default_seeds),
            seed_vars,
            seed_kind: options.seed_kind,
            seed_nonlinearity: given_nonlinearity
                .unwrap_or(options.seed_kind.nonlinearity(seed_vars)),
            seed_file: (!given.is_empty()).then(|| digest(&given.iter().join(" "))),
            extra_vars: options.extra_vars.unwrap_or(evolution.default_extra_vars),
            g_seeds: options.g_seeds.unwrap_or(if has_g { 2 } else { 0 }),
            g_vars: options.g_vars.unwrap_or(if has_g { 4 } else { 0 }),
            g_kind: options.g_kind.unwrap_or(SeedKind::Bent),
            terminals,
            groups: options.groups,
            fitness: options.fitness,
            penalty: options.penalty.unwrap_or(penalty),
            stop_at_optimum: options.stop_at_optimum,
            raw_seeds: options.raw_seeds,
            last_best: options.last_best,
            gp: options.gp.settled()?,
        };
        settings.check().map(|()| settings)
    }

    pub(super) fn check(&self) -> Result<()> {
        check_range(setting("seeds"), self.seeds, 1..=4)?;
        check_range(setting("seed_vars"), self.seed_vars, 3..=MAX_BUILT_VARS)?;
        check_range(setting("groups"), self.groups, 1..=64)?;
        self.seed_kind.check_size("seed_vars", self.seed_vars)?;
        self.seed_kind.check_count("seeds", self.seeds)?;
        self.check_encoding()?;
        self.check_terminals()?;
        self.check_switches()?;
        if self.built_vars() > MAX_BUILT_VARS {
            bail!(
                Limit,
                "the built functions would have {} variables, past the limit of {MAX_BUILT_VARS} \
                 for evolution",
                self.built_vars()
            );
        }
        self.gp.check(self.built_vars())
    }

    fn check_encoding(&self) -> Result<()> {
        let encoding = self.encoding;
        let evolution = &encoding.definition().evolution;
        encoding.check_takes(self.extra_vars)?;
        check_range(setting("extra_vars"), self.extra_vars, evolution.extra_vars.clone())?;
        if evolution.several_sizes && self.gp.target.is_some() {
            let fault = format!("the {encoding} encoding trains on several sizes, so it takes no ");
            bail!(Setting, [fault, setting("target")]);
        }
        if encoding.has_g_seeds() {
            check_range(setting("g_seeds"), self.g_seeds, 1..=4)?;
            check_range(setting("g_vars"), self.g_vars, 3..=MAX_FOUND_VARS)?;
            self.g_kind.check_size("g_vars", self.g_vars)?;
            self.g_kind.check_count("g_seeds", self.g_seeds)?;
        }
        Ok(())
    }

    fn check_switches(&self) -> Result<()> {
        if self.last_best && self.stop_at_optimum {
            let [last, stop] = ["last_best", "stop_at_optimum"].map(setting);
            bail!(Setting, [last, " needs the whole of each run, so it cannot go with ", stop]);
        }
        if self.fitness == Fitness::A && self.gp.target_for(self.built_vars()).is_none() {
            let [fitness, target] = [setting("fitness").to("A"), setting("target")];
            bail!(Setting, [fitness, " needs a ", target, ", since your own score has no default"]);
        }
        if self.raw_seeds && self.seed_file.is_some() {
            let [raw, file] = ["raw_seeds", "seed_file"].map(setting);
            bail!(Setting, [raw, " is about the seeds that gpcons finds, not those of ", file]);
        }
        Ok(())
    }

    fn check_terminals(&self) -> Result<()> {
        let mut read_seeds =
            self.terminals.iter().flat_map(Expr::terminals).filter_map(Terminal::seed);
        if let Some(seed) = read_seeds.find(|seed| seed.index >= self.seeds) {
            let fault = format!("a terminal reads {seed}, but ");
            bail!(Setting, [fault, setting("seeds"), format!(" is {}", self.seeds)]);
        }
        let count = self.terminal_list().len();
        if count > MAX_TERMINALS {
            bail!(
                Limit,
                "these settings give {count} terminals, past the limit of {MAX_TERMINALS}"
            );
        }
        Ok(())
    }

    pub(crate) fn built_vars(&self) -> usize {
        self.encoding.built_vars(self.seed_vars, self.g_vars, self.extra_vars)
    }

    pub(super) fn frame(&self) -> Frame {
        Frame::standard(self.encoding, self.extra_vars)
    }

    /// What the experiment's trees are to be read as.
    pub(crate) fn shape(&self) -> Shape {
        Shape { encoding: Some(self.encoding), extra_vars: Some(self.extra_vars) }
    }

    /// The terminals that its trees may name, sorted.
    pub(crate) fn terminal_list(&self) -> Vec<Terminal> {
        if self.terminals.is_empty() {
            return self.encoding.terminals(self.seeds, self.g_seeds, self.extra_vars);
        }
        let own = self.terminals.iter().flat_map(Expr::terminals);
        own.filter(|terminal| terminal.kind() == Kind::Block).cloned().collect()
    }

    pub(crate) fn paper_name(&self) -> PaperName {
        let Self { seeds, seed_vars, seed_nonlinearity, fitness, .. } = *self;
        PaperName { seeds, seed_vars, seed_nonlinearity, fitness }
    }

    /// The settings that its paper name stands for: the defaults of its encoding, but with the
    /// paper's encoding itself, so that another is always named.
    pub(super) fn implied_by_name(&self) -> Option<Self> {
        let options = EvolveOptions { encoding: self.encoding, ..EvolveOptions::default() };
        let defaults = Self::new(&options, &[]).ok()?;
        let PaperName { seeds, seed_vars, seed_nonlinearity, fitness } = self.paper_name();
        Some(Self {
            encoding: Encoding::External,
            seeds,
            seed_vars,
            seed_nonlinearity,
            fitness,
            ..defaults
        })
    }

    /// Whether this is the paper's experiment of its name, but perhaps for budget and random seed.
    pub(crate) fn is_the_papers(&self) -> bool {
        let GpOptions { runs, evals, rng_seed, .. } = self.gp;
        self.implied_by_name().is_some_and(|paper| {
            let gp = GpOptions { runs, evals, rng_seed, ..paper.gp };
            *self == Self { gp, stop_at_optimum: self.stop_at_optimum, ..paper }
        })
    }
}
