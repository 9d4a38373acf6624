//! Study files. Each section is a *grid*: any key may have a list of values, and every way to pick
//! one from each list is a combination.

use itertools::Itertools;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use toml::{Table, Value};

use crate::error::{Error, ErrorKind, Result, bail};
use crate::evolve::{EvolveOptions, GpOptions, SearchOptions};
use crate::find::FindOptions;
use crate::input::{Line, Text};
use crate::measure::Score;

const MAX_EXPERIMENTS: usize = 10_000;

/// The keys whose value is a list. For them, only a list of lists is an axis.
const LISTS: [&str; 4] = ["terminals", "group", "where", "start"];

/// An experiment that evolves constructions, perhaps on several draws of seeds.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Repeated {
    #[serde(flatten)]
    pub options: EvolveOptions,
    pub draws: Option<usize>,
}

/// The options of one experiment.
pub(crate) enum Options {
    Evolve(Box<Repeated>),
    Search(SearchOptions),
    Find(FindOptions),
}

/// One point of a grid.
pub(crate) struct Combination {
    /// The values that tell it from the grid's others.
    pub label: String,
    pub options: Options,
}

/// A kind of section.
#[derive(Clone, Copy)]
enum Section {
    Evolve,
    Search,
    Find,
}

fn keys_of(defaults: impl Serialize) -> Vec<String> {
    let fields = serde_json::to_value(defaults).unwrap_or_default();
    let keys = fields.as_object().into_iter().flat_map(|fields| fields.keys().cloned());
    // A study file holds no code.
    keys.filter(|key| key != "callable").collect()
}

/// Options without a score leave that key out.
fn with_score(keys: Vec<String>) -> Vec<String> {
    [keys, vec!["score".to_owned()]].concat()
}

impl Options {
    /// A score or condition that cannot be read is a mistake, not an impossible combination.
    fn check_texts(&self) -> Result<()> {
        let texts = match self {
            Self::Evolve(repeated) => Vec::from_iter(&repeated.options.gp.score),
            Self::Search(options) => Vec::from_iter(&options.gp.score),
            Self::Find(FindOptions { conditions, maximize, minimize, .. }) => {
                conditions.iter().chain(maximize).chain(minimize).collect()
            }
        };
        texts.into_iter().try_for_each(|text| <Score>::parse(text).map(drop))
    }
}

fn options_in<T: DeserializeOwned>(table: Table) -> std::result::Result<T, String> {
    table.try_into().map_err(|cause: toml::de::Error| cause.message().trim().to_owned())
}

impl Section {
    const ALL: [Self; 3] = [Self::Evolve, Self::Search, Self::Find];

    fn name(self) -> &'static str {
        match self {
            Self::Evolve => "evolve",
            Self::Search => "search",
            Self::Find => "find",
        }
    }

    fn keys(self) -> Vec<String> {
        match self {
            Self::Evolve => with_score(keys_of(Repeated::default())),
            Self::Search => with_score(keys_of(SearchOptions::new(0))),
            Self::Find => keys_of(FindOptions::new(0)),
        }
    }

    /// The keys without a default; each takes a number.
    fn required(self) -> &'static [&'static str] {
        match self {
            Self::Evolve => &[],
            Self::Search | Self::Find => &["vars"],
        }
    }

    fn options(self, mut table: Table) -> std::result::Result<Options, String> {
        // As on the command line, a target may be any number until the experiment settles it.
        if let Some(target) = table.remove("target") {
            table.insert("target_score".to_owned(), target);
        }
        let options = match self {
            Self::Evolve => options_in(table).map(Options::Evolve),
            Self::Search => options_in(table).map(Options::Search),
            Self::Find => options_in(table).map(Options::Find),
        }?;
        options.check_texts().map_err(|error| error.to_string()).map(|()| options)
    }
}

fn sets_key(line: &Line, key: &str) -> bool {
    let left = line.code().split(['=', ']']).next().unwrap_or_default();
    left.trim_matches([' ', '\t', '[', '"', '\'']).replace('-', "_") == key
}

/// Places an error at the line that sets `key`.
pub(super) fn at_key(text: &Text, key: &str, error: Error) -> Error {
    match text.code_lines().find(|line| sets_key(line, key)) {
        Some(line) => text.error(line.locate(error)),
        None => error.at(&text.name),
    }
}

pub(super) fn mistake<T>(text: &Text, key: &str, message: String) -> Result<T> {
    Err(at_key(text, key, Error::new(ErrorKind::Input, message)))
}

/// What the user may have meant by an unknown key.
fn hint(key: &str, known: &[String]) -> String {
    let nearest = known.iter().min_by_key(|name| strsim::damerau_levenshtein(name, key));
    match nearest.filter(|name| strsim::damerau_levenshtein(name, key) <= 2) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("the keys are {}", known.join(", ")),
    }
}

/// The table with `_` for `-` in its keys, all of which must be known.
fn checked(text: &Text, table: Table, known: &[String], place: &str) -> Result<Table> {
    let mut checked = Table::new();
    for (written, value) in table {
        let key = written.replace('-', "_");
        if !known.contains(&key) {
            return mistake(
                text,
                &key,
                format!("unknown key `{written}` {place}; {}", hint(&key, known)),
            );
        }
        if checked.insert(key.clone(), value).is_some() {
            return mistake(text, &key, format!("`{key}` is set twice {place}"));
        }
    }
    Ok(checked)
}

/// A key with all the values that it takes.
struct Axis {
    key: String,
    values: Vec<Value>,
}

impl Axis {
    fn new(text: &Text, section: Section, key: String, value: Value) -> Result<Self> {
        let values = match value {
            Value::Array(values)
                if !LISTS.contains(&&*key) || values.iter().any(Value::is_array) =>
            {
                values
            }
            Value::String(spec) if LISTS.contains(&&*key) => {
                vec![Value::Array(vec![spec.into()])]
            }
            single => vec![single],
        };
        if values.is_empty() {
            return mistake(text, &key, format!("`{key}` is an empty list"));
        }
        // Trying each value on its own finds the key at fault.
        for value in &values {
            let required =
                section.required().iter().map(|&name| (name.to_owned(), Value::Integer(3)));
            if let Err(cause) =
                section.options(required.chain([(key.clone(), value.clone())]).collect())
            {
                return mistake(text, &key, format!("`{key}` cannot be {value}: {cause}"));
            }
        }
        Ok(Self { key, values })
    }
}

pub(super) fn check_count(text: &Text, count: usize) -> Result<()> {
    if count > MAX_EXPERIMENTS {
        bail!(Limit, "{}: the study is past the limit of {MAX_EXPERIMENTS} experiments", text.name);
    }
    Ok(())
}

/// `values` has one value for each axis.
fn combination(
    text: &Text,
    section: Section,
    axes: &[Axis],
    values: &[&Value],
) -> Result<Combination> {
    let picks = axes.iter().zip(values);
    let varying = picks.clone().filter(|(axis, _)| axis.values.len() > 1);
    let label = varying.map(|(axis, value)| format!("{} = {value}", axis.key)).join(", ");
    match section.options(picks.map(|(axis, &value)| (axis.key.clone(), value.clone())).collect()) {
        Ok(options) => Ok(Combination { label, options }),
        Err(cause) => bail!(Input, "{}: {cause}", text.name),
    }
}

fn combinations(text: &Text, section: Section, grid: Table) -> Result<Vec<Combination>> {
    let absent = section.required().iter().find(|&&name| !grid.contains_key(name));
    let axes: Vec<Axis> =
        grid.into_iter().map(|(key, value)| Axis::new(text, section, key, value)).try_collect()?;
    if let Some(name) = absent {
        return mistake(text, section.name(), format!("[[{}]] needs `{name}`", section.name()));
    }
    check_count(text, axes.iter().fold(1, |count, axis| count.saturating_mul(axis.values.len())))?;
    let picks = axes.iter().map(|axis| &axis.values).multi_cartesian_product();
    picks.map(|values| combination(text, section, &axes, &values)).collect()
}

/// The grids of one kind, which may be written as `[name]` or as several `[[name]]`.
fn grids(text: &Text, section: Section, value: Option<&Value>) -> Result<Vec<Table>> {
    let name = section.name();
    let values = match value {
        Some(Value::Array(values)) => values.iter().collect(),
        single => Vec::from_iter(single),
    };
    let grids = values.into_iter().map(|value| match value.as_table() {
        Some(grid) => checked(text, grid.clone(), &section.keys(), &format!("in [[{name}]]")),
        None => mistake(text, name, format!("`{name}` must be a section: [[{name}]]")),
    });
    grids.collect()
}

/// All combinations of a study file. Keys at its top hold for every section that has them.
pub(crate) fn expand(text: &Text) -> Result<Vec<Combination>> {
    let mut top_keys = with_score(keys_of(GpOptions::default()));
    top_keys.extend(["steps", "draws", "stop_at_optimum"].map(str::to_owned));
    top_keys.extend(Section::ALL.map(|section| section.name().to_owned()));
    let top = checked(text, text.toml()?, &top_keys, "at the top of the study")?;

    let mut all = Vec::new();
    for section in Section::ALL {
        let keys = section.keys();
        let mut shared = top.clone();
        shared.retain(|key, _| keys.iter().any(|own| own == key));
        for grid in grids(text, section, top.get(section.name()))? {
            all.extend(combinations(
                text,
                section,
                shared.clone().into_iter().chain(grid).collect(),
            )?);
            check_count(text, all.len())?;
        }
    }
    Ok(all)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error(content: &str) -> String {
        expand(&Text::new("study", content)).err().unwrap().to_string()
    }

    #[test]
    fn a_mistake_is_refused_by_name_and_line() {
        assert_eq!(
            error("[[evolve]]\nseeds = 2\nseed-var = 5"),
            "study:3:1: unknown key `seed-var` in [[evolve]]; did you mean `seed_vars`?"
        );
        assert!(error("[[evolv]]").starts_with(
            "study:1:1: unknown key `evolv` at the top of the study; did you mean `evolve`?"
        ));
        assert!(
            error("[search]\nvars = 9\nseeds = 2").contains("unknown key `seeds` in [[search]]")
        );
        assert!(
            error("[evolve]\nfitness = ['A', 'D']")
                .starts_with("study:2:1: `fitness` cannot be \"D\"")
        );
        assert!(error("runs = -1\n[evolve]").starts_with("study:1:1: `runs` cannot be -1"));
        assert!(error("[search]").contains("needs `vars`"));
        assert!(error("[evolve\n").starts_with("study:1:"));
    }
}
