//! A score in the user's own code. A file cannot hold code, so it holds the user's name for it.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::measure::{Call, Score};

/// Carries out a whole run, with whatever the code needs around it.
pub(crate) type Host = fn(&mut (dyn FnMut() + Send));

#[derive(Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct OwnCode {
    pub name: String,
    /// `None` if only the name was read from a file.
    #[serde(skip)]
    pub(super) score: Option<Arc<Score>>,
    #[serde(skip)]
    pub host: Option<Host>,
}

impl OwnCode {
    pub(crate) fn new(name: &str, call: Call<crate::measure::Measured>) -> Self {
        Self { name: name.to_owned(), score: Some(Score::calling(name, call).into()), host: None }
    }
}

/// Only the user can say that two pieces of code are the same, and does so by their name.
impl PartialEq for OwnCode {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Debug for OwnCode {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(out)
    }
}
