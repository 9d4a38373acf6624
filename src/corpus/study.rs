//! Study files: grids of `evolve` and `search` settings.

use std::path::Path;

use itertools::Itertools;
use rayon::prelude::*;
use serde::de::DeserializeOwned;
use toml::{Table, Value};

use crate::error::{Error, Result, bail};
use crate::evolve::{EvolveOptions, Experiment, GpOptions, SearchOptions, Wanted, read_seed_file};
use crate::expr::read::Reader;
use crate::text::Text;

const MAX_EXPERIMENTS: usize = 10_000;
const QUICK_RUNS: usize = 10;
const QUICK_EVALS: u64 = 50_000;

const BUILT_IN: [(&str, &str); 2] = [
    ("paper", include_str!("studies/paper.toml")),
    ("encodings", include_str!("studies/encodings.toml")),
];

/// What the command line changes in every experiment.
#[derive(Clone, Copy, Default)]
pub(crate) struct Overrides {
    pub quick: bool,
    pub rng_seed: Option<u64>,
}

pub(crate) struct Study {
    /// Fit for a folder's name.
    pub name: String,
    pub built_in: Option<&'static str>,
    pub experiments: Vec<Experiment>,
    /// Why each impossible combination is left out.
    pub skipped: Vec<String>,
}

pub(crate) enum Combination {
    Evolve(Box<EvolveOptions>),
    Search(SearchOptions),
}

/// An error at the line that sets `key`.
fn error_at(text: &Text, key: &str, message: String) -> Error {
    let sets_key = |line: &crate::text::Line| {
        line.code().split(['=', ']']).next().is_some_and(|left| {
            left.trim_matches([' ', '\t', '[', '"', '\'']).replace('-', "_") == key
        })
    };
    match text.code_lines().find(sets_key) {
        Some(line) => text.error(line.fault(message)),
        None => Error::new(format!("{}: {message}", text.name)),
    }
}

fn keys_of(defaults: impl serde::Serialize) -> Vec<String> {
    serde_json::to_value(defaults)
        .ok()
        .and_then(|value| Some(value.as_object()?.keys().cloned().collect()))
        .unwrap_or_default()
}

/// The table with `_` for `-` in its keys, all of which must be known.
fn checked(text: &Text, table: Table, known: &[String], place: &str) -> Result<Table> {
    let mut checked = Table::new();
    for (written, value) in table {
        let key = written.replace('-', "_");
        if !known.contains(&key) {
            let nearest = known
                .iter()
                .min_by_key(|name| strsim::damerau_levenshtein(name, &key))
                .filter(|name| strsim::damerau_levenshtein(name, &key) <= 2);
            let hint = nearest.map_or_else(
                || format!("the keys are {}", known.join(", ")),
                |name| format!("did you mean `{name}`?"),
            );
            return Err(error_at(text, &key, format!("unknown key `{written}` {place}; {hint}")));
        }
        if checked.insert(key.clone(), value).is_some() {
            return Err(error_at(text, &key, format!("`{key}` is set twice {place}")));
        }
    }
    Ok(checked)
}

/// Every way to pick one value from each list of the grid.
fn combinations<T: DeserializeOwned>(
    text: &Text,
    grid: &Table,
    required: Option<&str>,
) -> Result<Vec<(String, T)>> {
    let mut axes = Vec::new();
    for (key, value) in grid {
        let values = match value {
            // A list of terminals is one value; a list of such lists is an axis.
            Value::Array(values) if key != "terminals" || values.iter().any(Value::is_array) => {
                values.clone()
            }
            single => vec![single.clone()],
        };
        if values.is_empty() {
            return Err(error_at(text, key, format!("`{key}` is an empty list")));
        }
        // Trying each value on its own finds the key at fault.
        for value in &values {
            let alone = required
                .map(|name| (name.to_owned(), Value::Integer(3)))
                .into_iter()
                .chain([(key.clone(), value.clone())]);
            if let Err(error) = Table::from_iter(alone).try_into::<T>() {
                return Err(error_at(
                    text,
                    key,
                    format!("`{key}` cannot be {value}: {}", error.message().trim()),
                ));
            }
        }
        axes.push((key, values));
    }
    if let Some(name) = required.filter(|name| !grid.contains_key(*name)) {
        return Err(error_at(text, "search", format!("[[search]] needs `{name}`")));
    }
    if axes
        .iter()
        .try_fold(1usize, |count, (_, values)| count.checked_mul(values.len()))
        .is_none_or(|count| count > MAX_EXPERIMENTS)
    {
        bail!("{}: the study is past the limit of {MAX_EXPERIMENTS} experiments", text.name);
    }
    let picks = axes
        .iter()
        .map(|(key, values)| values.iter().map(move |value| (*key, value, values.len() > 1)))
        .multi_cartesian_product();
    let options = picks.map(|pick| {
        let label = pick
            .iter()
            .filter(|(.., varies)| *varies)
            .map(|(key, value, _)| format!("{key} = {value}"))
            .join(", ");
        let options =
            Table::from_iter(pick.into_iter().map(|(key, value, _)| (key.clone(), value.clone())))
                .try_into();
        options
            .map(|options| (label, options))
            .map_err(|error| Error::new(format!("{}: {}", text.name, error.message())))
    });
    options.collect()
}

pub(crate) fn expand(text: &Text) -> Result<Vec<(String, Combination)>> {
    let sections = ["evolve", "search"];
    let top_keys = [keys_of(GpOptions::default()), sections.map(str::to_owned).to_vec()].concat();
    let mut shared = checked(text, text.toml()?, &top_keys, "at the top of the study")?;
    let grids = sections.map(|section| (section, shared.remove(section)));
    let mut all = Vec::new();
    for (section, grids) in grids {
        let grids = grids.map_or(Vec::new(), |value| {
            if let Value::Array(grids) = value { grids } else { vec![value] }
        });
        for grid in grids {
            let Value::Table(grid) = grid else {
                return Err(error_at(
                    text,
                    section,
                    format!("`{section}` must be a section: [[{section}]]"),
                ));
            };
            let known = if section == "evolve" {
                keys_of(EvolveOptions::default())
            } else {
                keys_of(SearchOptions::new(0))
            };
            let grid = Table::from_iter(shared.clone().into_iter().chain(checked(
                text,
                grid,
                &known,
                &format!("in [[{section}]]"),
            )?));
            if section == "evolve" {
                all.extend(
                    combinations(text, &grid, None)?
                        .into_iter()
                        .map(|(label, options)| (label, Combination::Evolve(options))),
                );
            } else {
                all.extend(
                    combinations(text, &grid, Some("vars"))?
                        .into_iter()
                        .map(|(label, options)| (label, Combination::Search(options))),
                );
            }
            if all.len() > MAX_EXPERIMENTS {
                bail!(
                    "{}: the study is past the limit of {MAX_EXPERIMENTS} experiments",
                    text.name
                );
            }
        }
    }
    Ok(all)
}

impl Overrides {
    fn apply(self, gp: &mut GpOptions) {
        gp.rng_seed = self.rng_seed.unwrap_or(gp.rng_seed);
        if self.quick {
            (gp.runs, gp.evals) =
                (gp.runs.min(QUICK_RUNS), gp.evals.min(QUICK_EVALS.max(gp.population as u64)));
        }
    }
}

impl Study {
    /// `source` is the name of a built-in study, or a file.
    pub(crate) fn load(source: &Path, overrides: Overrides) -> Result<Self> {
        let built_in = BUILT_IN.into_iter().find(|(name, _)| source.as_os_str() == *name);
        if built_in.is_none() && !source.is_file() {
            bail!(
                "there is no study file {}; the built-in studies are {}",
                source.display(),
                BUILT_IN.map(|(name, _)| name).join(" and ")
            );
        }
        let text = built_in
            .map_or_else(|| Text::read(source), |(name, content)| Ok(Text::new(name, content)))?;
        let mut combinations = expand(&text)?;
        for (_, combination) in &mut combinations {
            match combination {
                Combination::Search(options) => overrides.apply(&mut options.gp),
                Combination::Evolve(options) => {
                    overrides.apply(&mut options.gp);
                    // A seed file that cannot be read is a mistake, not an impossible combination.
                    if let Some(path) = &mut options.seed_file {
                        *path = source.with_file_name("").join(&path);
                        read_seed_file(
                            path,
                            Wanted { one_size: true, ..Wanted::default() },
                            &mut Reader::default(),
                        )
                        .map_err(|error| error_at(&text, "seed_file", error.to_string()))?;
                    }
                    options
                        .check_terminals()
                        .map_err(|error| error_at(&text, "terminals", error.to_string()))?;
                }
            }
        }
        let experiment = |(label, combination): &(String, Combination)| {
            let experiment = match combination {
                Combination::Evolve(options) => Experiment::evolve(options),
                Combination::Search(options) => Experiment::search(options),
            };
            experiment.map_err(|error| (label.clone(), error.to_string()))
        };
        let (experiments, skipped): (Vec<_>, Vec<_>) = combinations
            .par_iter()
            .map(experiment)
            .collect::<Vec<_>>()
            .into_iter()
            .partition_result();
        if experiments.is_empty() {
            let cause =
                skipped.first().map_or("it has no [[evolve]] or [[search]]", |(_, cause)| cause);
            bail!("{}: the study has nothing to run: {cause}", text.name);
        }
        let notice = |cause: &String| match &skipped
            .iter()
            .filter(|(_, other)| other == cause)
            .collect_vec()[..]
        {
            [(label, _)] if !label.is_empty() => format!("skipped {label}: {cause}"),
            all => format!("skipped {}: {cause}", crate::text::counted(all.len(), "combination")),
        };
        Ok(Self {
            name: format!(
                "{}{}",
                source.file_stem().unwrap_or_default().display(),
                if overrides.quick { "-quick" } else { "" }
            ),
            built_in: built_in.map(|(name, _)| name),
            experiments: experiments.into_iter().unique_by(Experiment::file_name).collect(),
            skipped: skipped.iter().map(|(_, cause)| cause).unique().map(notice).collect(),
        })
    }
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

    #[test]
    fn the_papers_grid_has_every_possible_combination() {
        let study = Study::load(Path::new("paper"), Overrides::default()).unwrap();
        let (evolved, searched): (Vec<_>, Vec<_>) =
            study.experiments.iter().partition(|experiment| experiment.settings().is_some());
        // Four sizes, two k, two seed counts, two objectives and three fitnesses; bent at half of them.
        assert_eq!((evolved.len(), searched.len()), (96 + 48, 10));
        assert!(
            study.skipped.len() == 3
                && study.skipped.iter().all(|notice| notice.contains("bent functions exist only"))
        );
    }
}
