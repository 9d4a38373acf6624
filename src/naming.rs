//! The titles of experiments and the names of their files. Both are for people: no code reads
//! settings back from them.

use serde::Serialize;
use serde_json::{Value, to_value};

/// File systems end names at 255 bytes, and shards add to them.
const MAX_STEM: usize = 200;
/// The settings whose text a title shows. Of any other long text it shows a digest.
const SPELT_OUT: [&str; 5] = ["score", "callable", "where", "maximize", "minimize"];

/// FNV-1a: it only has to keep file names apart, and to stay the same for ever.
pub(crate) fn digest(text: &str) -> String {
    let hash = text
        .bytes()
        .fold(0x811c_9dc5u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    format!("{hash:08x}")
}

/// Whether a text can stand in a file's name on any system, and keeps apart from the next setting.
fn is_plain(text: &str) -> bool {
    text.bytes()
        .all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || b"-_".contains(&byte))
}

/// What a list of settings is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Use {
    Title,
    FileName,
}

impl Use {
    pub(crate) fn separator(self) -> &'static str {
        if self == Self::Title { " " } else { "_" }
    }
}

fn name_and_value(name: &str, value: &Value, purpose: Use) -> String {
    let name = name.replace('_', "-");
    match value {
        Value::Bool(_) => name,
        Value::String(text) if is_plain(text) => format!("{name}={text}"),
        _ if purpose == Use::Title && SPELT_OUT.contains(&&*name) => format!("{name}={value}"),
        Value::String(_) | Value::Array(_) => format!("{name}={}", digest(&value.to_string())),
        Value::Number(number) if number.is_f64() => {
            format!("{name}={}", number.to_string().trim_end_matches(".0"))
        }
        Value::Null | Value::Number(_) | Value::Object(_) => format!("{name}={value}"),
    }
}

/// The settings that differ from `defaults`, as `name=value`.
pub(crate) fn differences(
    settings: &impl Serialize,
    defaults: &impl Serialize,
    purpose: Use,
) -> Vec<String> {
    let [Ok(Value::Object(settings)), Ok(defaults)] = [to_value(settings), to_value(defaults)]
    else {
        return Vec::new();
    };
    let changed = settings.iter().filter(|(name, value)| defaults.get(name) != Some(value));
    changed.map(|(name, value)| name_and_value(name, value, purpose)).collect()
}

/// Different stems give different names, so no experiment takes another's file.
pub(crate) fn file_name(stem: String) -> String {
    match stem.get(..MAX_STEM).filter(|start| start.len() < stem.len()) {
        Some(start) => format!("{start}_{}.jsonl", digest(&stem)),
        None => stem + ".jsonl",
    }
}
