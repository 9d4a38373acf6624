//! A function or an S-box that was read, with what its text says of it.

use std::sync::Arc;

use itertools::Itertools;

use crate::boolean::TruthTable;
use crate::error::{Result, bail};
use crate::expr::Terminal;
use crate::sbox::SBox;

/// A function that was read.
#[derive(Clone)]
#[non_exhaustive]
pub struct Found {
    /// Where it stands, such as `functions.txt:3`.
    pub source: String,
    /// What the text calls it.
    pub label: Option<String>,
    /// Its values.
    pub table: TruthTable,
    /// Only for [`Found::sbox`]; the crate itself goes by [`Tabulated::SBox`].
    coordinate_of: Option<Arc<SBox>>,
    /// What the text calls its first variables; none if they go by their numbers.
    pub(super) own_names: Vec<Terminal>,
}

/// An S-box that was read.
#[derive(Clone)]
pub(crate) struct FoundSBox {
    pub source: String,
    pub label: Option<String>,
    pub sbox: Arc<SBox>,
}

/// Whatever a text holds, as a table of values.
pub(crate) enum Tabulated {
    Function(Found),
    SBox(FoundSBox),
}

impl Found {
    pub(crate) fn new(source: String, label: Option<String>, table: TruthTable) -> Self {
        Self { source, label, table, coordinate_of: None, own_names: Vec::new() }
    }

    /// The figures of the S-box that it is a coordinate of, as `gpcons inspect` gives them in JSON.
    pub fn sbox(&self) -> Option<impl serde::Serialize + use<>> {
        self.coordinate_of.as_ref().map(|sbox| sbox.figures())
    }

    /// Names for so many variables: its own, and then `x` with the next free number.
    pub(crate) fn variable_names(&self, vars: usize) -> Vec<String> {
        let given = self.own_names.iter().map(Terminal::to_string).collect_vec();
        let further = (given.len()..).map(|var| format!("x{var}"));
        let further = further.filter(|name| !given.contains(name));
        given.iter().cloned().chain(further).take(vars).collect()
    }
}

impl std::fmt::Debug for Found {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = out.debug_struct("Found");
        fields
            .field("source", &self.source)
            .field("label", &self.label)
            .field("table", &self.table)
            .finish()
    }
}

impl FoundSBox {
    /// Its output bits, the least significant first.
    pub(crate) fn coordinates(&self) -> Vec<Found> {
        let coordinates =
            self.sbox.coordinates().into_iter().enumerate().map(|(bit, table)| Found {
                coordinate_of: Some(self.sbox.clone()),
                ..Found::new(format!("{}:y{bit}", self.source), self.label.clone(), table)
            });
        coordinates.collect()
    }
}

impl Tabulated {
    /// The number of inputs.
    pub(crate) fn rows(&self) -> usize {
        match self {
            Self::Function(found) => found.table.rows(),
            Self::SBox(found) => 1 << found.sbox.inputs(),
        }
    }

    pub(crate) fn label(&self) -> Option<&str> {
        match self {
            Self::Function(Found { label, .. }) | Self::SBox(FoundSBox { label, .. }) => {
                label.as_deref()
            }
        }
    }

    pub(crate) fn function_count(&self) -> usize {
        match self {
            Self::Function(_) => 1,
            Self::SBox(found) => found.sbox.outputs(),
        }
    }

    /// For a command that takes only S-boxes.
    pub(crate) fn sboxes(items: impl IntoIterator<Item = Self>) -> Result<Vec<FoundSBox>> {
        let sboxes = items.into_iter().map(|item| match item {
            Self::SBox(found) => Ok(found),
            Self::Function(Found { source, .. }) => {
                bail!(Input, "{source}: this is a Boolean function, and not an S-box")
            }
        });
        sboxes.collect()
    }

    /// For a command that takes only functions, to which an S-box is its coordinates.
    pub(crate) fn functions(items: impl IntoIterator<Item = Self>) -> Vec<Found> {
        let mut functions = Vec::new();
        for item in items {
            match item {
                Self::Function(found) => functions.push(found),
                Self::SBox(found) => functions.extend(found.coordinates()),
            }
        }
        functions
    }
}
