//! An experiment's title and the name of its file. Both are for people: no code reads settings
//! back from them.

use itertools::Itertools;
use serde::Serialize;
use serde_json::{Value, to_value};

use super::experiment::{Experiment, Setup};
use super::options::SearchOptions;
use super::settings::digest;

/// File systems end names at 255 bytes, and shards add to them.
const MAX_STEM: usize = 200;

fn name_and_value(name: &str, value: &Value) -> String {
    let name = name.replace('_', "-");
    match value {
        Value::Bool(_) => name,
        Value::String(text) => format!("{name}={text}"),
        Value::Array(_) => format!("{name}={}", digest(&value.to_string())),
        Value::Null | Value::Number(_) | Value::Object(_) => format!("{name}={value}"),
    }
}

/// The settings that differ from `defaults`, as `name=value`.
fn differences(settings: &impl Serialize, defaults: &impl Serialize) -> Vec<String> {
    let [Ok(Value::Object(settings)), Ok(defaults)] = [to_value(settings), to_value(defaults)]
    else {
        return Vec::new();
    };
    let changed = settings.iter().filter(|(name, value)| defaults.get(name) != Some(value));
    changed.map(|(name, value)| name_and_value(name, value)).collect()
}

impl Experiment {
    /// `name`, and then every setting that is not the default.
    fn described(&self, name: String, separator: &str) -> String {
        let differences = match &self.setup {
            Setup::Evolve { settings, .. } => differences(settings, &settings.implied_by_name()),
            Setup::Search { settings } => differences(settings, &SearchOptions::new(settings.vars)),
        };
        [name].into_iter().chain(differences).join(separator)
    }

    /// The paper's name for it, such as `(2,5,12,B)`, and every setting that is not the default.
    pub fn title(&self) -> String {
        let name = match &self.setup {
            Setup::Evolve { settings, .. } => settings.paper_name().to_string(),
            Setup::Search { settings } => format!("search n={}", settings.vars),
        };
        self.described(name, " ")
    }

    /// Different settings give different names, so no experiment takes another's file.
    pub(crate) fn file_name(&self) -> String {
        let name = match &self.setup {
            Setup::Evolve { settings, .. } => settings.paper_name().joined('-'),
            Setup::Search { settings } => format!("search-{}", settings.vars),
        };
        let stem = self.described(name, "_");
        match stem.get(..MAX_STEM).filter(|start| start.len() < stem.len()) {
            Some(start) => format!("{start}_{}.jsonl", digest(&stem)),
            None => stem + ".jsonl",
        }
    }
}
