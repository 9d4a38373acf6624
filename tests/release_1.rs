//! A program written against release 1, which uses every item that it made public.
//!
//! It is frozen: if a change breaks it, the change breaks users' programs. Types are written out
//! so that none can change unnoticed.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use gpcons::{
    BitOrder, Built, Census, CensusClass, Comparison, Construction, Encoding, Error, EvolveOptions,
    Experiment, Expr, Fitness, Format, GpOptions, Known, Penalty, Proof, Properties, Prover,
    Relation, Report, Result, Results, Run, Score, SearchOptions, SeedKind, Seeds, Simplified,
    Simplifier, SizeResult, Step, Transformation, TruthTable, Variation, Verdict, Witness,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Compiles only if each type has these traits, and those that every public type has.
macro_rules! implement {
    ($($type:ty),+ => $($bounds:tt)+) => {{
        fn check<T: $($bounds)+ + Send + Sync + Unpin + 'static>() {}
        $(check::<$type>();)+
    }};
}

/// Compiles only if the value has these fields, of these types.
macro_rules! fields {
    ($value:expr => $($field:ident: $type:ty),+ $(,)?) => {
        $(let _: &$type = &$value.$field;)+
    };
}

trait Plain: Clone + Debug + UnwindSafe + RefUnwindSafe {}
impl<T: Clone + Debug + UnwindSafe + RefUnwindSafe> Plain for T {}

trait Stored: Plain + PartialEq + Serialize + DeserializeOwned {}
impl<T: Plain + PartialEq + Serialize + DeserializeOwned> Stored for T {}

const _: fn() = || {
    implement!(BitOrder => Plain + Copy + Default + Eq + ValueEnum);
    implement!(Format => Plain + Copy + Eq + ValueEnum);
    implement!(Encoding, Relation => Stored + Copy + Default + Hash + Ord + Display + ValueEnum);
    implement!(SeedKind, Fitness, Penalty, Variation => Stored + Copy + Eq + Hash + ValueEnum);
    implement!(Verdict => Plain + Copy + Hash + Ord + Serialize + Display);
    implement!(TruthTable => Stored + Hash + Ord + Display);
    implement!(Expr => Stored + Eq + Hash + Display + std::str::FromStr<Err = Error>);
    implement!(Seeds => Stored + Default + Eq);
    implement!(Score, Run => Stored);
    implement!(GpOptions, EvolveOptions => Stored + Default + Args);
    implement!(SearchOptions => Stored + Args);
    implement!(Properties, Built, Census, CensusClass, Proof, Witness => Plain + Serialize);
    implement!(Simplified, Step => Plain + Serialize);
    implement!(Known => Plain + Serialize + Display);
    implement!(SizeResult => Plain + Eq + Serialize);
    implement!(Transformation => Plain + Default + Eq + Serialize + Display);
    implement!(Comparison => Plain + Eq);
    implement!(Construction => Plain + Eq + Hash);
    implement!(Experiment => Plain + PartialEq);
    implement!(Prover, Results, Report => Plain);
    implement!(Simplifier => Clone + Default);
    implement!(Error => std::error::Error + UnwindSafe + RefUnwindSafe);
};

const CONCATENATION: &str = "IF(v0, f0, f1 XOR v1)";

fn table(hex: &str) -> Result<TruthTable> {
    TruthTable::from_hex(hex, BitOrder::Sage)
}

#[test]
fn truth_tables() -> Result<()> {
    let bent: TruthTable = table("6ac0")?;
    let figures: [usize; 4] = [bent.vars(), bent.weight(), bent.degree(), bent.nonlinearity()];
    assert_eq!(figures, [4, 6, 2, 6]);
    assert!(!bent.is_balanced());
    let texts: [String; 2] = [bent.anf(), bent.to_hex(BitOrder::F0First)];
    assert_eq!(texts, ["x0*x3 + x1*x2", "0356"]);
    let spectrum: Vec<i32> = bent.walsh_spectrum();
    assert!(spectrum.iter().all(|value| value.abs() == 4));
    let canonical: Option<TruthTable> = bent.npn_canonical();
    assert_eq!(canonical, (!&bent).npn_canonical());
    let other = table("ff00")?;
    assert_eq!(&(&bent & &other) ^ &(&bent | &other), &bent ^ &other);

    let properties: Properties = bent.properties();
    fields!(properties =>
        weight: usize, balanced: bool, nonlinearity: usize, best_known: Option<usize>,
        upper_bound: usize, balanced_upper_bound: usize, degree: usize, bent: bool,
        plateaued: bool, correlation_immunity: usize, resiliency: i32,
        algebraic_immunity: Option<usize>, absolute_indicator: u64,
        sum_of_squares_indicator: u128, linear_structures: Vec<usize>,
        walsh_histogram: Vec<(i32, usize)>,
    );
    assert_eq!(properties.walsh_histogram, [(-4, 6), (4, 10)]);

    let error: Error = table("xyz").unwrap_err();
    assert!(!error.to_string().is_empty());
    Ok(())
}

#[test]
fn trees_and_their_simplification() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("trees.txt"), "f0 OR (f0 AND f1)").unwrap();
    std::fs::write(folder.path().join("own.rules"), "swap: a AND b => b AND a").unwrap();
    let trees: Vec<Expr> = gpcons::read_trees(folder.path())?;
    let size: usize = trees[0].size();
    let names: Vec<String> = trees[0].terminal_names();
    let values: TruthTable = trees[0].truth_table()?;
    assert_eq!((size, names.join(" "), values.weight()), (5, "f0 f1".to_owned(), 2));

    use Format::{Anf, Blif, Dot, Latex, Paper, Pla, Prefix, Sop, Verilog};
    for format in [Paper, Prefix, Anf, Sop, Pla, Blif, Verilog, Latex, Dot] {
        let text: String = trees[0].write(format)?;
        assert!(text.contains('f'));
    }

    let simplifier: Simplifier = Simplifier::new().effort(1_usize).explain(true);
    let result: Simplified =
        simplifier.rule_file(folder.path().join("own.rules"))?.simplify(&trees[0])?;
    fields!(result =>
        size_before: usize, expr: Expr, size: usize, minimal: bool, seeds_used: Vec<String>,
        dead: Vec<String>, steps: Option<Vec<Step>>,
    );
    fields!(result.steps.as_ref().unwrap()[0] => reason: String, expr: Expr);
    assert_eq!(result.expr, "f0".parse()?);
    Ok(())
}

#[test]
fn equivalence() -> Result<()> {
    let trees: [Expr; 2] = [CONCATENATION.parse()?, "IF(v1, f1, f0 XOR v0)".parse()?];
    use Relation::{Affine, Exact, Npn, Output, Perm};
    for (relation, count) in [(Exact, 2), (Output, 2), (Perm, 1), (Npn, 1), (Affine, 1)] {
        let classes: Vec<Vec<usize>> = gpcons::classify(&trees, relation)?;
        assert_eq!(classes.len(), count);
        match gpcons::compare(&trees[0], &trees[1], relation)? {
            Comparison::Equivalent(how) => {
                fields!(how => substitute: Vec<(String, Expr)>, negate_output: bool);
                assert_eq!(count, 1);
            }
            Comparison::Different(why) => assert!(count == 2 && !String::is_empty(&why)),
            other => assert_ne!(other, Comparison::Undecided),
        }
    }
    Ok(())
}

#[test]
fn proofs_and_the_census() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let entry = "[[construction]]\nname = 'own'\nformula = 'f0 XOR v0'\ncitation = 'none'";
    std::fs::write(folder.path().join("own.toml"), entry).unwrap();
    let prover: Prover = Prover::new()?.catalogue_file(folder.path().join("own.toml"))?;

    let proof: Proof = prover.prove(&Construction::new(CONCATENATION.parse()?)?)?;
    fields!(proof =>
        verdict: Verdict, encoding: Encoding, extra_vars: usize, gain: Option<f64>,
        conditions: Vec<String>, keeps_bentness: bool, known_as: Option<String>,
        known: Option<Known>, witness: Option<Witness>, lemma: String, latex: String,
    );
    fields!(proof.known.as_ref().unwrap() =>
        name: String, formula: Expr, citation: String, relation: Option<Relation>,
        transformation: Option<Transformation>, special_case_of: Option<String>,
    );
    assert_eq!((proof.verdict, proof.gain), (Verdict::General, Some(2.0)));

    let weak = Construction::with_shape("f0 AND v0".parse()?, Some(Encoding::External), Some(2))?;
    let refutation = prover.prove(&weak)?;
    fields!(refutation.witness.as_ref().unwrap() =>
        seed_vars: usize, seeds: Vec<TruthTable>, g_seeds: Vec<TruthTable>, balanced: bool,
        nonlinearity: usize, bound: usize,
    );
    assert_eq!(refutation.verdict, Verdict::Refuted);
    assert_eq!([Verdict::Conditional, Verdict::Unknown].map(|v| v.to_string())[1], "unknown");

    let census: Census = prover.census(1_usize, 2_usize, Relation::Affine)?;
    fields!(census =>
        seeds: usize, extra_vars: usize, general: usize, classes: BTreeMap<Relation, usize>,
        verdicts: Option<BTreeMap<Verdict, usize>>, max_live_seeds: usize, relation: Relation,
        list: Vec<CensusClass>,
    );
    fields!(census.list[0] =>
        members: usize, expr: Expr, minimal: bool, seeds_used: Vec<String>,
        known_as: Option<String>,
    );
    assert_eq!(census.list.len(), 1);
    Ok(())
}

#[test]
fn building_applying_and_testing() -> Result<()> {
    let built: Built = gpcons::build(5_usize, &[] as &[TruthTable], 0_u64)?;
    fields!(built =>
        table: TruthTable, vars: usize, nonlinearity: usize, best_known: Option<usize>,
        degree: usize, algebraic_immunity: Option<usize>, recipe: String,
    );
    let seeds: Seeds = Seeds::new(vec![built.table; 2]).with_g(Vec::new());
    fields!(seeds => f: Vec<TruthTable>, g: Vec<TruthTable>);
    let construction: Construction = Construction::new(CONCATENATION.parse()?)?;
    let larger: TruthTable = construction.apply(&seeds)?;
    assert_eq!(larger.nonlinearity(), 56);

    let sizes: Vec<Vec<SizeResult>> = gpcons::test(&[construction], 7_usize..=7, 2_usize, 0_u64)?;
    fields!(sizes[0][0] =>
        vars: usize, seed_nonlinearity: usize, nonlinearity: usize, balanced: bool,
        general_bound: usize,
    );
    assert_eq!(sizes[0][0].nonlinearity, 56);
    Ok(())
}

fn small(gp: &mut GpOptions) {
    fields!(gp =>
        objective: u8, runs: usize, evals: u64, population: usize, depth: usize,
        target: Option<usize>, stop_at_target: bool, rng_seed: u64,
    );
    gp.runs = 2;
    gp.evals = 600;
}

#[test]
fn experiments_and_reports() -> Result<()> {
    let mut options = EvolveOptions::default();
    fields!(options =>
        seeds: Option<usize>, seed_vars: Option<usize>, extra_vars: Option<usize>,
        seed_kind: SeedKind, seed_file: Option<PathBuf>, groups: usize, fitness: Fitness,
        penalty: Option<Penalty>, encoding: Encoding, variation: Variation,
        g_seeds: Option<usize>, g_vars: Option<usize>, g_kind: Option<SeedKind>,
        terminals: Vec<String>, gp: GpOptions,
    );
    let _ = [SeedKind::Balanced, SeedKind::Bent];
    let _ = [Fitness::A, Fitness::B, Fitness::C];
    let _ = [Penalty::Text, Penalty::Live, Penalty::None];
    let _ = [Variation::Tree, Variation::Semantic];
    let _ = [Encoding::External, Encoding::TwoSided, Encoding::Inner, Encoding::Block];
    assert_eq!(options.gp, GpOptions::default());
    small(&mut options.gp);
    let experiment: Experiment = Experiment::evolve(&options)?;
    let title: String = experiment.title();
    assert!(title.starts_with("(2,5,12,B)"));

    let run: Run = experiment.run(1_usize)?;
    fields!(run =>
        run: usize, expr: Expr, fitness: f64, evaluations: u64, score: Score,
        unseen: Option<Score>, history: Vec<(u64, f64)>,
    );
    fields!(run.score =>
        nonlinearity: usize, balanced: bool, reached_target: bool,
        met_general_bound: Option<bool>,
    );
    let folder = tempfile::tempdir().unwrap();
    let results: Results = experiment.run_into(folder.path())?;
    fields!(results => experiment: Experiment, runs: Vec<Run>);
    let stored: Results = Results::read(folder.path().join("2-5-12-B_runs=2_evals=600.jsonl"))?;
    assert_eq!(stored.runs[1], run);

    let mut search = SearchOptions::new(5_usize);
    fields!(search => vars: usize, gp: GpOptions);
    small(&mut search.gp);
    let searched = Experiment::search(&search)?.run_into(folder.path())?;

    let report: Report = Report::new(&[results, searched])?;
    let finding: &str = report.finding();
    report.write(folder.path().join("report"))?;
    let page = std::fs::read_to_string(folder.path().join("report/report.json")).unwrap();
    assert!(page.contains(finding));
    Ok(())
}

#[test]
fn the_command_line() {
    let arguments = ["gpcons", "equiv", "-e", "f0", "-e", "f0*f1"].map(OsString::from);
    assert_eq!(gpcons::run_cli(arguments), ExitCode::from(1));
}
