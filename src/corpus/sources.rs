//! Finds the trees in files and folders. A file is one experiment.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use walkdir::WalkDir;

use super::format::{self, Results, Tail};
use crate::construct::{Construction, Encoding};
use crate::error::{Context, Result, bail};
use crate::expr::Expr;
use crate::expr::read::{self, Reader, Tree};
use crate::text::{Text, counted};

const MAX_TREES: usize = 200_000;

/// In a folder, files with these endings are something else.
const OTHER_ENDINGS: &str = "md rst toml json yaml yml csv tsv html svg png jpg pdf tex bib dot blif v sh py rs \
    ipynb rules shard tmp bak orig lock zip gz tar xz";
const OTHER_NAMES: [&str; 6] = ["readme", "license", "licence", "copying", "changelog", "makefile"];

/// The trees of one file, or of all `-e`.
pub(crate) struct Batch {
    pub name: String,
    pub trees: Vec<Tree>,
    /// For an experiment file; its runs go with the trees one for one.
    pub results: Option<Results>,
    /// Whether the user named it, as opposed to a folder that holds it.
    pub named: bool,
    /// By tree: the encoding and additional variables of its experiment.
    shapes: Vec<Option<(Encoding, usize)>>,
}

impl Batch {
    fn new(name: String, trees: Vec<Tree>, results: Option<Results>, named: bool) -> Self {
        let settings = results.as_ref().and_then(|results| results.experiment.settings());
        let shapes =
            vec![settings.map(|settings| (settings.encoding, settings.extra_vars)); trees.len()];
        Self { name, trees, results, named, shapes }
    }

    pub(crate) fn of_results(name: String, results: Results) -> Self {
        let trees = results
            .runs
            .iter()
            .map(|run| Tree::new(format!("{name}:{}", run.run + 2), run.expr.clone()))
            .collect();
        Self::new(name, trees, Some(results), true)
    }

    /// All trees as one experiment.
    pub(crate) fn pooled(batches: Vec<Self>) -> Self {
        let (trees, shapes) =
            batches.into_iter().flat_map(|batch| batch.trees.into_iter().zip(batch.shapes)).unzip();
        Self { name: "pool".to_owned(), trees, results: None, named: true, shapes }
    }

    pub(crate) fn is_search(&self) -> bool {
        self.results.as_ref().is_some_and(|results| results.experiment.settings().is_none())
    }

    /// Tree `at` in the shape that the user gives, or else its experiment's, or else its own.
    pub(crate) fn construction(
        &self,
        at: usize,
        encoding: Option<Encoding>,
        extra_vars: Option<usize>,
    ) -> Result<Construction> {
        let (tree, (own_encoding, own_vars)) = (&self.trees[at], self.shapes[at].unzip());
        let terminals = tree.ports.as_ref().map_or(tree.expr.terminals(), |(_, inputs)| inputs);
        Construction::over(
            tree.expr.clone(),
            terminals,
            encoding.or(own_encoding),
            extra_vars.or(own_vars),
        )
        .at(&tree.source)
    }
}

fn is_other_file(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let ending = name.rsplit_once('.').map_or("", |(_, ending)| ending);
    OTHER_ENDINGS.split(' ').any(|other| other == ending)
        || OTHER_NAMES.iter().any(|other| name.starts_with(other))
        || name.ends_with('~')
}

/// The files under the paths in a fixed order, each with whether it was named itself.
pub(crate) fn files(paths: &[PathBuf], reader: &mut Reader) -> Result<Vec<(PathBuf, bool)>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            if path != Path::new("-") && !path.try_exists().cannot("read", path)? {
                let remedy = if path.components().eq(Path::new("corpus").components()) {
                    "; `gpcons evolve` makes it"
                } else if path.to_string_lossy().contains(['(', ' ']) {
                    "; a formula goes after -e"
                } else {
                    ""
                };
                bail!("there is no file or folder {}{remedy}", path.display());
            }
            files.push((path.clone(), true));
            continue;
        }
        let mut seen = rustc_hash::FxHashSet::default();
        let is_new = |entry: &walkdir::DirEntry| {
            let hidden =
                entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".");
            !hidden && entry.path().canonicalize().map_or(true, |real| seen.insert(real))
        };
        for entry in WalkDir::new(path)
            .follow_links(true)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(is_new)
        {
            match entry {
                Ok(entry) if entry.file_type().is_file() && !is_other_file(entry.path()) => {
                    files.push((entry.into_path(), false))
                }
                Ok(_) => {}
                Err(error) => match error.path().filter(|link| link.is_symlink()) {
                    Some(link) => reader.warnings.push(format!(
                        "passed over {}: this symbolic link is a loop or leads nowhere",
                        link.display()
                    )),
                    None => return Err(error).cannot("read", path),
                },
            }
        }
    }
    Ok(files)
}

/// The `expr` of each line, as `--json` prints them.
fn json_trees(text: &Text) -> Result<Vec<Tree>> {
    #[derive(Deserialize)]
    struct Entry {
        expr: Expr,
    }
    let tree = |line| {
        format::parse_line(text, line, "each line must be a JSON object with an `expr`")
            .map(|Entry { expr }| Tree::new(text.place(line.number), expr))
    };
    text.code_lines().map(tree).collect()
}

/// `None` for a file of a folder that holds something other than trees.
pub(crate) fn batch(text: &Text, named: bool, reader: &mut Reader) -> Result<Option<Batch>> {
    let name = text.name.clone();
    let first = text.code_lines().next().map(|line| line.text.trim());
    if format::is_experiment(text)
        || (name.ends_with(".jsonl") && first.is_some_and(|line| !line.starts_with('{')))
    {
        let (results, lines) = Results::parse(text, Tail::Refuse)?;
        if results.missing().next().is_some() {
            let (done, all) = (results.runs.len(), counted(results.experiment.gp().runs, "run"));
            reader.warnings.push(format!(
                "{name} holds {done} of its {all}; the command that made it will complete it"
            ));
        }
        let trees = results
            .runs
            .iter()
            .zip(lines)
            .map(|(run, line)| Tree::new(text.place(line), run.expr.clone()))
            .collect();
        return Ok(Some(Batch::new(name, trees, Some(results), named)));
    }
    let json = first.filter(|line| line.starts_with('{'));
    let is_other_json = |line: &str| {
        serde_json::from_str::<serde_json::Value>(line)
            .is_ok_and(|value| value.get("expr").is_none())
    };
    if !named
        && json.map_or_else(
            || !read::holds_trees(text),
            |line| is_other_json(line) || !name.ends_with(".jsonl") && !line.contains("\"expr\""),
        )
    {
        reader.warnings.push(format!("passed over {name}: it holds no trees"));
        return Ok(None);
    }
    let trees = if json.is_some() { json_trees(text)? } else { reader.trees(text)? };
    if trees.is_empty() {
        bail!("{name} holds no trees");
    }
    Ok(Some(Batch::new(name, trees, None, named)))
}

/// The name under which formula number `index` of the command line is reported.
pub(crate) fn formula_text(index: usize, formula: &str) -> Text {
    Text::new(format!("-e #{}", index + 1), formula)
}

/// One batch for all `formulas`, if there are any, and then one for each file.
pub(crate) fn load(
    paths: &[PathBuf],
    formulas: &[String],
    reader: &mut Reader,
) -> Result<Vec<Batch>> {
    let mut batches = Vec::new();
    if !formulas.is_empty() {
        let texts =
            formulas.iter().enumerate().map(|(index, formula)| formula_text(index, formula));
        let trees = texts
            .map(|text| Ok(Tree::new(text.name.clone(), reader.formula(&text)?)))
            .collect::<Result<_>>()?;
        batches.push(Batch::new("-e".to_owned(), trees, None, true));
    }
    let mut count = formulas.len();
    for (path, named) in files(paths, reader)? {
        let Some(batch) = batch(&Text::read(&path)?, named, reader)? else { continue };
        count += batch.trees.len();
        if count > MAX_TREES {
            bail!(
                "{}: with this file the input is past the limit of {MAX_TREES} trees",
                batch.name
            );
        }
        batches.push(batch);
    }
    batches.retain(|batch| !batch.trees.is_empty());
    if batches.is_empty() {
        let names: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
        bail!("found no trees in {}; `gpcons evolve` makes some", names.join(", "));
    }
    Ok(batches)
}

/// Reads every tree of a file or a folder, in any notation that the commands read.
///
/// # Errors
/// If a tree is malformed, with its file, line and column, or if there is none.
pub fn read_trees(path: impl AsRef<Path>) -> Result<Vec<Expr>> {
    let batches = load(&[path.as_ref().to_owned()], &[], &mut Reader::default())?;
    Ok(batches.into_iter().flat_map(|batch| batch.trees).map(|tree| tree.expr).collect())
}
