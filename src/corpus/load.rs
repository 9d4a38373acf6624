//! Gathers the input of a command. Experiment files are read here, and all else by `input`.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::batch::{Batch, entries_of};
use super::format::{self, Tail};
use super::results::Kinds;
use crate::equiv::seedless::NO_SEEDS;
use crate::error::{Result, bail};
use crate::expr::Expr;
use crate::input::{
    self, Entry, Form, Found, Holding, Layout, Leaning, Origin, ReadOptions, Reader, Tabulated,
    Text, json,
};
use crate::message::setting;
use crate::sbox::SBox;
use crate::words::counted;

const MAX_TREES: usize = 200_000;

/// A formula or a table that is given directly.
pub(crate) struct Given {
    pub text: Text,
    /// For a table, whether it is hex or bits.
    pub form: Option<Form>,
}

/// Where a command's input is.
#[derive(Default)]
pub(crate) struct Sources {
    pub paths: Vec<PathBuf>,
    pub given: Vec<Given>,
    /// What those are called together.
    pub given_name: &'static str,
}

impl Given {
    fn entries(&self, reader: &mut Reader) -> Result<Vec<Entry>> {
        let Self { text, form } = self;
        let Some(form) = *form else { return reader.given(text) };
        Ok(vec![reader.given_table(text, form)?])
    }
}

impl Sources {
    pub(crate) fn of_path(path: &Path) -> Self {
        Self { paths: vec![path.to_owned()], ..Self::default() }
    }

    fn check(&self, reader: &Reader) -> Result<()> {
        if reader.selection.is_given() && self.paths.is_empty() {
            bail!(
                Setting,
                [
                    setting("match"),
                    " and ",
                    setting("column"),
                    " choose from a file, and none is named"
                ]
            );
        }
        reader.options.check()
    }

    fn listed(&self) -> String {
        self.paths.iter().map(|path| path.display()).join(", ")
    }
}

/// A `.jsonl` file whose first line is no JSON is taken for a damaged experiment.
fn is_experiment(text: &Text) -> bool {
    json::is_experiment(text)
        || (text.name.ends_with(".jsonl") && !text.first_line().is_empty() && !json::is_json(text))
}

/// An experiment file: one experiment of either kind, and the line of each run.
struct Opened {
    kinds: Kinds,
    lines: Vec<usize>,
}

fn open(text: &Text, reader: &mut Reader) -> Result<Opened> {
    let format::Parsed { stored, lines } = format::parse(text, Tail::Refuse)?;
    reader.has_read(Layout::Stored);
    if !stored.is_complete() {
        reader.note(format!(
            "{} holds {} of its {}; the command that made it will complete it",
            text.name,
            stored.runs.len(),
            counted(stored.experiment.runs(), "run")
        ));
    }
    Ok(Opened { kinds: [stored].into_iter().collect(), lines })
}

impl Opened {
    fn batch(mut self, name: String, origin: Origin) -> Result<Batch> {
        match self.kinds.findings.pop() {
            Some(findings) => Batch::of_findings(name, findings, &self.lines, origin),
            None => Ok(Batch::of_file(name, self.kinds.results.remove(0), &self.lines, origin)),
        }
    }
}

fn check_count(count: usize, name: &str) -> Result<()> {
    if count > MAX_TREES {
        bail!(Limit, "{name}: with this file the input is past the limit of {MAX_TREES} trees");
    }
    Ok(())
}

/// The trees of one file.
pub(crate) fn batch(text: &Text, origin: Origin, reader: &mut Reader) -> Result<Batch> {
    if is_experiment(text) {
        return open(text, reader)?.batch(text.name.clone(), origin);
    }
    let entries = reader.entries(text, Leaning::Trees)?;
    if entries.is_empty() {
        bail!(Input, [format!("{} holds no trees", text.name), reader.remedy_for_nothing()]);
    }
    check_count(entries.len(), &text.name)?;
    Batch::of_entries(text.name.clone(), entries, origin)
}

/// What a file holds; one that the user names is read whatever that is.
fn holding(text: &Text, origin: Origin) -> Holding {
    if origin == Origin::Named || is_experiment(text) {
        Holding::Trees
    } else {
        input::holding(text)
    }
}

/// The batches so far.
struct Gathered<'a> {
    reader: &'a mut Reader,
    batches: Vec<Batch>,
    trees: usize,
}

impl Gathered<'_> {
    fn add(&mut self, batch: Batch) -> Result<()> {
        self.trees += batch.trees.len();
        check_count(self.trees, &batch.name)?;
        if batch.trees.is_empty() && batch.findings.is_some() {
            let name = &batch.name;
            self.reader
                .note(format!("passed over {name}: a file of `find` holds functions, not trees"));
        }
        if !batch.trees.is_empty() || batch.findings.is_some() {
            self.batches.push(batch);
        }
        Ok(())
    }

    /// Beside trees, the tables in a folder are their seeds or results, and are passed over.
    fn add_path(&mut self, path: &PathBuf) -> Result<()> {
        let before = self.batches.len();
        let mut tables = Vec::new();
        for file in input::files(std::slice::from_ref(path), self.reader)? {
            let text = self.reader.open(&file.path)?;
            match holding(&text, file.origin) {
                Holding::Tables if self.reader.options.form.is_none() => tables.push(file),
                Holding::Trees | Holding::Tables => self.add_file(&text, file.origin)?,
                Holding::SomethingElse => {
                    self.reader.note(format!("passed over {}: it holds no trees", text.name))
                }
            }
        }
        if self.batches.len() == before {
            for file in tables {
                self.add_file(&self.reader.open(&file.path)?, file.origin)?;
            }
        } else if let [first, others @ ..] = &tables[..] {
            let more = if others.is_empty() {
                String::new()
            } else {
                format!(" and {} more", others.len())
            };
            self.reader.note(format!(
                "passed over {}{more}: tables, but no trees; a file that you name is read",
                first.path.display()
            ));
        }
        Ok(())
    }

    fn add_file(&mut self, text: &Text, origin: Origin) -> Result<()> {
        let batch = batch(text, origin, self.reader)?;
        self.add(batch)
    }
}

/// One batch for all that is given directly, and then one for each file that has trees.
pub(crate) fn batches(sources: &Sources, reader: &mut Reader) -> Result<Vec<Batch>> {
    sources.check(reader)?;
    let given =
        sources.given.iter().map(|given| given.entries(reader)).flatten_ok().try_collect()?;
    let mut gathered = Gathered { reader, batches: Vec::new(), trees: 0 };
    gathered.add(Batch::of_entries(sources.given_name.to_owned(), given, Origin::Named)?)?;
    sources.paths.iter().try_for_each(|path| gathered.add_path(path))?;
    if gathered.batches.is_empty() {
        bail!(Input, "found no trees in {}; `gpcons evolve` makes some", sources.listed());
    }
    Ok(gathered.batches)
}

/// The functions and S-boxes of one file, or all that are given directly.
pub(crate) struct Collection {
    pub name: String,
    pub items: Vec<Tabulated>,
}

/// What a text holds, before it is turned into functions.
struct Contents {
    entries: Vec<Entry>,
    /// The size of all, if the text says it.
    vars: Option<usize>,
}

fn contents(text: &Text, reader: &mut Reader) -> Result<Contents> {
    if !json::is_experiment(text) {
        return Ok(Contents { entries: reader.entries(text, Leaning::Tables)?, vars: None });
    }
    let opened = open(text, reader)?;
    if let Some(findings) = opened.kinds.findings.first() {
        return Ok(Contents {
            entries: entries_of(&text.name, findings, &opened.lines),
            vars: None,
        });
    }
    let batch = opened.batch(text.name.clone(), Origin::Named)?;
    // A search's tree need not name all of its variables.
    let search = batch.results.as_ref().filter(|_| batch.is_search());
    let vars = search.map(|results| results.experiment.vars());
    Ok(Contents { entries: batch.trees.into_iter().map(Entry::from).collect(), vars })
}

/// What becomes of trees with seeds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Constructions {
    /// Their seeds are taken as variables.
    AsFunctions,
    /// In a folder they are passed over, and anywhere else refused.
    Refused,
}

impl Constructions {
    fn check(self, entries: &[Entry]) -> Result<()> {
        match entries.iter().find(|entry| self == Self::Refused && entry.has_seeds()) {
            Some(entry) => bail!(Input, "{}: {NO_SEEDS}", entry.source),
            None => Ok(()),
        }
    }
}

/// One collection for all that is given directly, and then one for each file that has functions.
pub(crate) fn collections(
    sources: &Sources,
    constructions: Constructions,
    reader: &mut Reader,
) -> Result<Vec<Collection>> {
    sources.check(reader)?;
    let mut given = Collection { name: sources.given_name.to_owned(), items: Vec::new() };
    for each in &sources.given {
        let entries = each.entries(reader)?;
        constructions.check(&entries)?;
        given.items.extend(reader.tabulate(entries, None)?);
    }
    let mut collections = vec![given];
    let mut refusal = None;
    for file in input::files(&sources.paths, reader)? {
        let text = reader.open(&file.path)?;
        if holding(&text, file.origin) == Holding::SomethingElse {
            reader.note(format!("passed over {}: it holds no functions", text.name));
            continue;
        }
        let Contents { entries, vars } = contents(&text, reader)?;
        match constructions.check(&entries) {
            Ok(()) => collections
                .push(Collection { items: reader.tabulate(entries, vars)?, name: text.name }),
            Err(error) if file.origin == Origin::Named => return Err(error),
            Err(error) => {
                reader.note(format!(
                    "passed over {}: it holds constructions, not functions",
                    text.name
                ));
                refusal.get_or_insert(error);
            }
        }
    }
    collections.retain(|collection| !collection.items.is_empty());
    match refusal {
        Some(error) if collections.is_empty() => Err(error),
        None if collections.is_empty() => {
            bail!(
                Input,
                [
                    format!("found no functions in {}", sources.listed()),
                    reader.remedy_for_nothing()
                ]
            )
        }
        Some(_) | None => Ok(collections),
    }
}

/// The functions and S-boxes that are given directly, and then those of each file.
pub(crate) fn tables(sources: &Sources, reader: &mut Reader) -> Result<Vec<Tabulated>> {
    let collections = collections(sources, Constructions::AsFunctions, reader)?;
    Ok(collections.into_iter().flat_map(|collection| collection.items).collect())
}

/// The same for the content of one file.
pub(crate) fn tables_in(text: &str, reader: &mut Reader) -> Result<Vec<Tabulated>> {
    reader.options.check()?;
    let Contents { entries, vars } = contents(&Text::new("text", text), reader)?;
    reader.tabulate(entries, vars)
}

/// Reads every tree of a file or a folder, in any notation that the commands read.
///
/// # Errors
/// If a tree is malformed, with its file, line and column, or if there is none.
pub fn read_trees(path: impl AsRef<Path>) -> Result<Vec<Expr>> {
    Ok(ReadOptions::default().trees(path)?.items)
}

/// What was read, and how.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading<T> {
    /// In the order of the text.
    pub items: Vec<T>,
    /// What was passed over or assumed, and the setting for any other likely reading.
    pub notes: Vec<String>,
}

impl ReadOptions {
    pub(super) fn read<T>(
        self,
        load: impl FnOnce(&mut Reader) -> Result<Vec<T>>,
    ) -> Result<Reading<T>> {
        self.check()?;
        let mut reader = Reader::new(self);
        let items = load(&mut reader)?;
        reader.check_obeyed()?;
        Ok(Reading { items, notes: reader.notes.iter().map(ToString::to_string).collect() })
    }

    /// Reads every function of a file or a folder, as `gpcons inspect` does.
    ///
    /// # Errors
    /// If anything is malformed, with its file and line, or if there is no function.
    pub fn functions(self, path: impl AsRef<Path>) -> Result<Reading<Found>> {
        self.read(|reader| {
            tables(&Sources::of_path(path.as_ref()), reader).map(Tabulated::functions)
        })
    }

    /// The same for the content of a file.
    ///
    /// ```
    /// let reading = gpcons::ReadOptions::default().functions_in("f = x1x2 + x3x4\nTT = 6ac0")?;
    /// assert_eq!(reading.items[0].label.as_deref(), Some("f"));
    /// assert!(reading.items.iter().all(|found| found.table.nonlinearity() == 6));
    /// # Ok::<(), gpcons::Error>(())
    /// ```
    ///
    /// # Errors
    /// If anything is malformed, with its line.
    pub fn functions_in(self, text: &str) -> Result<Reading<Found>> {
        self.read(|reader| tables_in(text, reader).map(Tabulated::functions))
    }

    /// Reads every S-box in the content of a file: lists, tables, digits or polynomials.
    ///
    /// ```
    /// let mut options = gpcons::ReadOptions::default();
    /// options.vars = Some(5);
    /// let cube = &options.sboxes_in("x^3")?.items[0];
    /// assert_eq!(cube.measure("apn")?, gpcons::Value::Flag(true));
    /// # Ok::<(), gpcons::Error>(())
    /// ```
    ///
    /// # Errors
    /// If anything is malformed, or is no S-box.
    pub fn sboxes_in(self, text: &str) -> Result<Reading<SBox>> {
        self.for_sboxes().read(|reader| {
            let found = Tabulated::sboxes(tables_in(text, reader)?)?;
            Ok(found.iter().map(|found| SBox::clone(&found.sbox)).collect())
        })
    }

    /// Reads every tree of a file or a folder, as `gpcons simplify` does. A truth table becomes a
    /// tree over `x0, x1, ..`.
    ///
    /// # Errors
    /// If anything is malformed, with its file and line, or if there is no tree.
    pub fn trees(self, path: impl AsRef<Path>) -> Result<Reading<Expr>> {
        self.read(|reader| {
            let batches = batches(&Sources::of_path(path.as_ref()), reader)?;
            Ok(batches.into_iter().flat_map(|batch| batch.trees).map(|tree| tree.expr).collect())
        })
    }
}
