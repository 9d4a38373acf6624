//! Sentences for the user that may name a setting.
//!
//! A setting has one name, which Rust spells `seed_vars` and the command line `--seed-vars`. A
//! [`Message`] keeps that name apart from the text around it, so each caller sees its own spelling.

use std::fmt::{self, Display};

/// A piece of a [`Message`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Text(String),
    Setting(Setting),
}

/// Something that the caller chooses: a field or an argument in Rust, and a flag in a command.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Setting {
    /// The name in Rust, with `_` between its words.
    pub name: &'static str,
    /// The name on the command line, which is mostly the same.
    pub flag: &'static str,
    /// The value that the message suggests for it.
    pub value: Option<String>,
}

/// The setting of this name.
pub(crate) fn setting(name: &'static str) -> Setting {
    Setting { name, flag: name, value: None }
}

impl Setting {
    /// The same setting, with a suggested value.
    pub(crate) fn to(self, value: impl Display) -> Self {
        Self { value: Some(value.to_string()), ..self }
    }

    /// For a setting that the command line knows by another name.
    pub(crate) fn flagged(self, flag: &'static str) -> Self {
        Self { flag, ..self }
    }

    fn in_rust(&self) -> String {
        match &self.value {
            Some(value) => format!("`{}` = {value}", self.name),
            None => format!("`{}`", self.name),
        }
    }
}

/// An error's text, or a note. It prints with settings spelt as in Rust.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Message(Vec<Part>);

impl Message {
    pub(crate) fn of(pieces: impl IntoIterator<Item = Self>) -> Self {
        Self(pieces.into_iter().flat_map(|piece| piece.0).collect())
    }

    /// The text, with each setting spelt by `spell`.
    pub(crate) fn spelt(&self, spell: fn(&Setting) -> String) -> String {
        let texts = self.0.iter().map(|part| match part {
            Part::Text(text) => text.clone(),
            Part::Setting(setting) => spell(setting),
        });
        texts.collect()
    }
}

impl Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.spelt(Setting::in_rust))
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self(vec![Part::Text(text)])
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<Setting> for Message {
    fn from(setting: Setting) -> Self {
        Self(vec![Part::Setting(setting)])
    }
}

/// Joins texts, settings and other messages into one [`Message`].
macro_rules! message {
    ($($piece:expr),+ $(,)?) => {
        $crate::message::Message::of([$($crate::message::Message::from($piece)),+])
    };
}
pub(crate) use message;
