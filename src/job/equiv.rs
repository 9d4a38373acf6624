//! `equiv`: whether the input is trees, whole functions or S-boxes, and its classes.

use itertools::Itertools;
use serde::Serialize;

use super::input::{Batches, Input};
use super::listener::Listener;
use crate::construct::Prover;
use crate::corpus::Batch;
use crate::corpus::load::Collection;
use crate::equiv::ea::{self, EaComparison, EaMap, EaOptions, Rules};
use crate::equiv::sbox::SBoxOptions;
use crate::equiv::{Comparison, Relation, Transformation, compare_functions, seedless};
use crate::error::{Context, Result};
use crate::expr::{Function, Terminal, Tree};
use crate::input::{Entry, Found, Reader, Tabulated};
use crate::message::{message, setting};
use crate::report::analysis::Analysis;
use crate::report::functions::{self, FunctionClasses};
use crate::report::partition::{Count, Partition};
use crate::report::sbox_classes::{SBoxClasses, SBoxFile};
use crate::report::{Report, Subject, summary};

const MAX_NOTES: usize = 3;

#[derive(Clone, Copy, clap::Args)]
#[group(id = "equivalence")]
pub(crate) struct Request {
    /// When two count as the same (default: perm; for S-boxes, affine)
    #[arg(long, value_enum)]
    pub relation: Option<Relation>,
    /// Compare whole S-boxes, under affine, ea or ccz, instead of their coordinates
    #[arg(long)]
    pub sbox: bool,
    /// For S-boxes, and whole functions under ea and affine: the budget for each, in about a
    /// second's work
    #[arg(long, default_value_t = EaOptions::default().effort, value_name = "N")]
    pub effort: usize,
    /// Treat all inputs as one experiment; for functions under ea and for S-boxes, say which only
    /// one file has
    #[arg(long)]
    pub pool: bool,
}

/// What is to be sorted, experiment by experiment.
pub(super) enum Material {
    Trees(Batches),
    Functions(Vec<Collection>),
    SBoxes(Vec<SBoxFile>),
}

/// The classes of each experiment.
pub(crate) enum Outcome {
    Trees {
        experiments: Vec<TreeClasses>,
        /// They have no classes, but are part of a report.
        searches: Vec<Batch>,
    },
    Functions(Vec<FunctionClasses>),
    SBoxes(Vec<SBoxClasses>),
}

pub(crate) struct TreeClasses {
    pub batch: Batch,
    pub partition: Partition,
}

/// Two functions, and how they compare.
pub(crate) struct FunctionPair<'a> {
    pub functions: [&'a Found; 2],
    pub comparison: EaComparison,
}

/// One experiment of trees, as JSON has it.
#[derive(Serialize)]
pub(crate) struct TreeSummary<'a> {
    experiment: &'a str,
    relation: Relation,
    classes: &'a [Vec<usize>],
    max_size: usize,
    upper_bound: bool,
    seeds_used: Vec<String>,
    class_seeds_used: Vec<Vec<String>>,
    tree_seeds_used: Vec<Vec<String>>,
    /// By position, if any tree has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    labels: Option<Vec<Option<&'a str>>>,
    #[serde(flatten)]
    grounds: Grounds,
}

/// One experiment of whole functions, as JSON has it.
#[derive(Serialize)]
pub(crate) struct FunctionSummary<'a> {
    #[serde(flatten)]
    summary: functions::Summary<'a>,
    #[serde(flatten)]
    grounds: Grounds,
}

/// For just two things: what turns the first into the second, or why nothing does.
#[derive(Default, Serialize)]
pub(crate) struct Grounds {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transformation: Option<Transformation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub map: Option<EaMap>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<String>,
}

impl From<Comparison> for Grounds {
    fn from(comparison: Comparison) -> Self {
        match comparison {
            Comparison::Equivalent(how) => Self { transformation: Some(how), ..Self::default() },
            Comparison::Different(why) => Self { difference: Some(why), ..Self::default() },
            Comparison::Undecided => Self::default(),
        }
    }
}

impl From<EaComparison> for Grounds {
    fn from(comparison: EaComparison) -> Self {
        match comparison {
            EaComparison::Equivalent(map) => Self { map: Some(map), ..Self::default() },
            EaComparison::Different(why) => Self { difference: Some(why), ..Self::default() },
            EaComparison::Undecided => Self::default(),
        }
    }
}

fn can_be_a_table(tree: &Tree) -> bool {
    let numbers = tree.inputs().iter().filter_map(|name| Some(name.numbered()?.number));
    tree.inputs().iter().all(Terminal::is_variable)
        && numbers.chain([tree.inputs().len().saturating_sub(1)]).all(|last| last < ea::MAX_VARS)
}

fn is_large(tree: &Tree) -> bool {
    Function::of(&tree.expr)
        .is_ok_and(|function| seedless::takes_over([&function], Relation::Affine))
}

/// A table's variables are `x0, x1, ..`, so beside one, `x1x2` must become `x0*x1` to equal it.
fn name_like_tables(batches: &mut [Batch], listener: &dyn Listener) {
    if !batches.iter().any(|batch| batch.has_tables) {
        return;
    }
    for Batch { name, trees, .. } in batches {
        if trees.iter_mut().map(Tree::number_inputs).filter(|&renamed| renamed).count() > 0 {
            let note =
                format!("{name}: its variables go by x0, x1, .. here, as those of the tables do");
            listener.note(note.into());
        }
    }
}

fn note_coordinates(has_sboxes: bool, listener: &dyn Listener) {
    if has_sboxes {
        let compared = "compared the S-boxes' coordinates, one output bit with another, which does \
            not say whether the S-boxes are equivalent; for that, add ";
        listener.note(message!(compared, setting("sbox")));
    }
}

impl Request {
    pub(crate) fn relation(self) -> Relation {
        self.relation.unwrap_or(if self.sbox { Relation::Affine } else { Relation::default() })
    }

    fn sbox_options(self) -> Result<SBoxOptions> {
        let options = SBoxOptions { relation: self.relation(), effort: self.effort };
        options.check_relation().map(|()| options)
    }

    fn options(self) -> EaOptions {
        EaOptions { effort: self.effort, ..EaOptions::default() }
    }

    pub(super) fn rules(self) -> Rules {
        Rules::new(self.relation().scope(), self.options())
    }

    /// Whether these trees, and any tables beside them, are compared as whole functions. Small
    /// formulas stay trees where they can, since a transformation of trees keeps their names.
    pub(super) fn takes_functions<'a>(
        self,
        mut trees: impl Iterator<Item = &'a Tree> + Clone,
        has_tables: bool,
    ) -> bool {
        match self.relation() {
            Relation::Ea => true,
            Relation::Ccz => false,
            Relation::Affine => {
                trees.clone().all(can_be_a_table) && (has_tables || trees.any(is_large))
            }
            Relation::Exact | Relation::Output | Relation::Perm | Relation::Npn => false,
        }
    }

    pub(super) fn material(self, input: &Input, listener: &dyn Listener) -> Result<Material> {
        if self.sbox || self.relation() == Relation::Ccz {
            self.sbox_options()?;
            return input.sbox_files(listener).map(Material::SBoxes);
        }
        // If nothing in the input can change that, no table need take the way through a tree.
        if self.takes_functions([].iter(), false) {
            let collections = input.collections(listener)?;
            let mut items = collections.iter().flat_map(|collection| &collection.items);
            note_coordinates(items.any(|item| matches!(item, Tabulated::SBox(_))), listener);
            return Ok(Material::Functions(collections));
        }
        let batches = input.batches(listener)?;
        note_coordinates(batches.of_trees.iter().any(|batch| batch.has_sboxes), listener);
        let trees = batches.of_trees.iter().flat_map(|batch| &batch.trees);
        if !self.takes_functions(trees, batches.of_trees.iter().any(|batch| batch.has_tables)) {
            return Ok(Material::Trees(batches));
        }
        let collections = batches.of_trees.into_iter().map(|Batch { name, trees, .. }| {
            let entries = trees.into_iter().map(Entry::from).collect();
            Ok(Collection { name, items: Reader::new(input.options).tabulate(entries, None)? })
        });
        collections.collect::<Result<_>>().map(Material::Functions)
    }

    fn sort_trees(self, batches: Batches, listener: &dyn Listener) -> Result<Outcome> {
        let Batches { of_trees: mut batches, of_searches: searches } = batches;
        name_like_tables(&mut batches, listener);
        if self.pool && !batches.is_empty() {
            batches = vec![Batch::pooled(batches)];
        }
        let mut experiments = Vec::new();
        for batch in batches {
            let partition = Partition::of(&batch, self.relation)?;
            if partition.relation != self.relation() {
                let why = "has too many live terminals for perm, so its classes are under output";
                listener.note(format!("{} {why}", batch.name).into());
            }
            experiments.push(TreeClasses { batch, partition });
        }
        if experiments.iter().any(|each| each.partition.is_upper_bound()) {
            listener.note(summary::UPPER_BOUND.into());
        }
        Ok(Outcome::Trees { experiments, searches })
    }

    pub(super) fn sort_functions(
        self,
        collections: Vec<Collection>,
        listener: &dyn Listener,
    ) -> Result<Vec<FunctionClasses>> {
        let items = collections.iter().flat_map(|collection| &collection.items);
        let on_done = listener.watch_functions(items.map(Tabulated::function_count).sum());
        let sort = |name: String, collections: Vec<Collection>| {
            FunctionClasses::of(name, collections, self.relation(), self.options(), &on_done)
        };
        if self.pool {
            return Ok(vec![sort("pool".to_owned(), collections)?]);
        }
        collections.into_iter().map(|each| sort(each.name.clone(), vec![each])).collect()
    }

    pub(super) fn sort_sboxes(
        self,
        files: Vec<SBoxFile>,
        listener: &dyn Listener,
    ) -> Result<Vec<SBoxClasses>> {
        let on_done = listener.watch_functions(files.iter().map(|file| file.sboxes.len()).sum());
        let sort = |name: String, files: Vec<SBoxFile>| {
            let sorted = SBoxClasses::of(name, files, self.sbox_options()?, &on_done)?;
            sorted.notes().take(MAX_NOTES).for_each(|note| listener.note(note.into()));
            Ok(sorted)
        };
        // Two files of one S-box each were surely meant to be compared.
        let is_pair = files.len() == 2 && files.iter().all(|file| file.sboxes.len() == 1);
        if self.pool || is_pair {
            return Ok(vec![sort("pool".to_owned(), files)?]);
        }
        files.into_iter().map(|file| sort(file.name.clone(), vec![file])).collect()
    }

    pub(super) fn sort(self, material: Material, listener: &dyn Listener) -> Result<Outcome> {
        match material {
            Material::Trees(batches) => self.sort_trees(batches, listener),
            Material::Functions(collections) => {
                self.sort_functions(collections, listener).map(Outcome::Functions)
            }
            Material::SBoxes(files) => self.sort_sboxes(files, listener).map(Outcome::SBoxes),
        }
    }

    pub(crate) fn run(self, input: &Input, listener: &dyn Listener) -> Result<Outcome> {
        let outcome = self.sort(self.material(input, listener)?, listener)?;
        if !outcome.is_decided() {
            let note = "the budget ran out for some, each of which counts as a class of \
                its own; a larger --effort may decide them";
            listener.note(note.into());
        }
        Ok(outcome)
    }

    /// How the functions of these experiments compare, if there are just two.
    pub(crate) fn function_pair(
        self,
        experiments: &[FunctionClasses],
    ) -> Result<Option<FunctionPair<'_>>> {
        let all = experiments.iter().flat_map(|each| &each.functions);
        let Some(functions @ [first, second]) = all.collect_array() else { return Ok(None) };
        let comparison = match experiments {
            // Their forms are known already.
            [only] => only.classes.compare(0, 1)?,
            _ => self.rules().compare(&first.table, &second.table)?,
        };
        Ok(Some(FunctionPair { functions, comparison }))
    }

    pub(crate) fn function_summary(self, classes: &FunctionClasses) -> Result<FunctionSummary<'_>> {
        let pair = self.function_pair(std::slice::from_ref(classes))?;
        let grounds = pair.map_or_else(Grounds::default, |pair| pair.comparison.into());
        Ok(FunctionSummary { summary: classes.summary()?, grounds })
    }
}

impl TreeClasses {
    /// How the trees of these experiments compare, if there are just two.
    pub(crate) fn pair(experiments: &[Self]) -> Result<Option<Comparison>> {
        let functions = experiments.iter().flat_map(|each| &each.partition.functions);
        let Some([first, second]) = functions.collect_array() else { return Ok(None) };
        let relation = experiments[0].partition.relation;
        compare_functions(first, second, relation).at("cannot compare the two trees").map(Some)
    }

    pub(crate) fn summary(&self) -> Result<TreeSummary<'_>> {
        let Self { batch, partition } = self;
        let classes = &partition.classes;
        let trees = 0..batch.trees.len();
        Ok(TreeSummary {
            experiment: &batch.name,
            relation: partition.relation,
            classes,
            upper_bound: partition.is_upper_bound(),
            max_size: Count::of(classes).max_size,
            seeds_used: partition.seeds_used(trees.clone()),
            class_seeds_used: classes
                .iter()
                .map(|class| partition.seeds_used(class.clone()))
                .collect(),
            tree_seeds_used: trees.map(|at| partition.seeds_used([at])).collect(),
            labels: Some(batch.trees.iter().map(|tree| tree.label.as_deref()).collect_vec())
                .filter(|labels| labels.iter().any(Option::is_some)),
            grounds: Self::pair(std::slice::from_ref(self))?
                .map_or_else(Grounds::default, Into::into),
        })
    }
}

impl Outcome {
    /// Whether the budget was enough for every function.
    pub(super) fn is_decided(&self) -> bool {
        match self {
            Self::Trees { .. } => true,
            Self::Functions(all) => all.iter().all(|each| each.classes.undecided().is_empty()),
            Self::SBoxes(all) => all.iter().all(|each| each.classes.undecided().is_empty()),
        }
    }

    /// Those of the first experiment, which is all that is given directly, or a pool.
    pub(crate) fn first_classes(&self) -> &[Vec<usize>] {
        match self {
            Self::Trees { experiments, .. } => {
                experiments.first().map_or(&[], |first| &first.partition.classes)
            }
            Self::Functions(all) => all.first().map_or(&[], |first| &first.classes.members),
            Self::SBoxes(all) => all.first().map_or(&[], |first| &first.classes.members),
        }
    }

    pub(crate) fn report(self, prover: &Prover) -> Result<Report> {
        Report::of(&match self {
            Self::Trees { experiments, searches } => Subject {
                analyses: (experiments.iter())
                    .map(|each| Analysis::of(&each.batch, &each.partition, prover))
                    .try_collect()?,
                findings: searches.iter().filter_map(|batch| batch.findings.clone()).collect(),
                searches: searches.into_iter().filter_map(|batch| batch.results).collect(),
                ..Subject::default()
            },
            Self::Functions(functions) => Subject { functions, ..Subject::default() },
            Self::SBoxes(sbox_classes) => Subject { sbox_classes, ..Subject::default() },
        })
    }
}
