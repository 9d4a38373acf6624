//! Known constructions, and finding the one that a function is equivalent to.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::equiv::{Comparison, Relation, Transformation, compare_functions};
use crate::error::{Context, Result, bail};
use crate::expr::{Expr, Function, Terminal};
use crate::text::Text;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default)]
    construction: Vec<Entry>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: String,
    formula: Expr,
    citation: String,
    special_case_of: Option<SpecialCase>,
    theorem: Option<Theorem>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct SpecialCase {
    name: String,
    with: BTreeMap<String, Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Theorem {
    Dobbertin,
}

/// The known construction that a tree is.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Known {
    /// Its name.
    pub name: String,
    /// Its formula in the catalogue.
    pub formula: Expr,
    /// Where it is published.
    pub citation: String,
    /// The finest relation under which the two are equivalent. There is none for a variant that
    /// the construction's theorem covers.
    pub relation: Option<Relation>,
    /// What turns the tree into the catalogue's formula.
    pub transformation: Option<Transformation>,
    /// The wider construction of which this one is a special case, and how.
    pub special_case_of: Option<String>,
}

/// A sentence or two, ending in the citation.
impl std::fmt::Display for Known {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Known as: {}, {}", self.name, self.formula)?;
        match self.relation.zip(self.transformation.as_ref()) {
            Some((Relation::Exact, _)) => write!(out, " (the same function).")?,
            Some((relation, how)) => write!(out, " (under {relation}: {how}).")?,
            None => write!(out, " (a variant that its theorem covers).")?,
        }
        self.special_case_of
            .iter()
            .try_for_each(|case| write!(out, " That is a special case of: {case}."))?;
        write!(out, " See {}.", self.citation)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Catalogue {
    entries: Vec<(Entry, Function)>,
}

impl SpecialCase {
    /// Whether `wider`, with the substitutions made, is `function`.
    fn holds(&self, wider: &Function, function: &Function) -> bool {
        let input = |terminal: &Terminal| {
            let own = || Function::new(vec![terminal.clone()], &crate::TruthTable::variable(1, 0));
            let image =
                self.with.get(&terminal.label()).map_or_else(|| Ok(own()), Function::of).ok()?;
            image
                .terminals
                .iter()
                .all(|name| function.terminals.contains(name))
                .then(|| image.over(&function.terminals).table)
        };
        let inputs: Option<Vec<_>> = wider.terminals.iter().map(input).collect();
        inputs.is_some_and(|inputs| {
            wider
                .table
                .compose(function.terminals.len(), &inputs)
                .agrees(&function.table, &function.care())
        })
    }
}

impl Catalogue {
    const MAX_TERMINALS: usize = 12;

    pub(super) fn built_in() -> Result<Self> {
        let mut catalogue = Self::default();
        catalogue.extend(&Text::new(
            "rules/catalogue.toml",
            include_str!("../../rules/catalogue.toml"),
        ))?;
        Ok(catalogue)
    }

    pub(super) fn extend(&mut self, text: &Text) -> Result<()> {
        let place = |entry: &Entry| format!("{}: `{}`", text.name, entry.name);
        let mut added = Vec::new();
        for entry in text.toml::<File>()?.construction {
            let function = Function::of(&entry.formula).at(place(&entry))?;
            if function.terminals.len() > Self::MAX_TERMINALS {
                bail!(
                    "{} is past the limit of {} live terminals",
                    place(&entry),
                    Self::MAX_TERMINALS
                );
            }
            added.push((entry, function));
        }
        self.entries.splice(..0, added);
        for (entry, function) in &self.entries {
            if let Some(case) = &entry.special_case_of
                && !self
                    .entries
                    .iter()
                    .any(|(wider, table)| wider.name == case.name && case.holds(table, function))
            {
                bail!(
                    "{}: no entry `{}` gives this formula under the stated substitutions",
                    place(entry),
                    case.name
                );
            }
        }
        Ok(())
    }

    /// `by_dobbertin` tells that his theorem covers the function.
    pub(super) fn recognise(&self, function: &Function, by_dobbertin: bool) -> Option<Known> {
        let known = |entry: &Entry, found: Option<(Relation, Transformation)>| Known {
            name: entry.name.clone(),
            formula: entry.formula.clone(),
            citation: entry.citation.clone(),
            relation: found.as_ref().map(|(relation, _)| *relation),
            transformation: found.map(|(_, transformation)| transformation),
            special_case_of: entry.special_case_of.as_ref().map(|case| {
                format!(
                    "{}, with {}",
                    case.name,
                    case.with.iter().map(|(name, image)| format!("{name} = {image}")).join(", ")
                )
            }),
        };
        // No relation changes the number of live seeds, which rules out most entries at once.
        let seeds = |function: &Function| {
            function
                .terminals
                .iter()
                .filter_map(Terminal::seed)
                .unique()
                .counts_by(|seed| seed.side)
        };
        let candidates = self.entries.iter().filter(|(_, other)| seeds(other) == seeds(function));
        let equivalent = Relation::ALL.into_iter().cartesian_product(candidates).find_map(
            |(relation, (entry, other))| match compare_functions(function, other, relation) {
                Ok(Comparison::Equivalent(transformation)) => {
                    Some(known(entry, Some((relation, transformation))))
                }
                _ => None,
            },
        );
        let covering = self
            .entries
            .iter()
            .find(|(entry, _)| by_dobbertin && entry.theorem == Some(Theorem::Dobbertin));
        equivalent.or_else(|| covering.map(|(entry, _)| known(entry, None)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::parse;

    fn extended(entry: &str) -> Result<Catalogue> {
        let mut catalogue = Catalogue::built_in().unwrap();
        catalogue
            .extend(&Text::new(
                "mine",
                &format!("[[construction]]\nname = 'mine'\ncitation = 'me'\n{entry}"),
            ))
            .map(|()| catalogue)
    }

    #[test]
    fn users_entries_are_matched_by_canonical_form() {
        let known = extended("formula = 'f0 AND v0'")
            .unwrap()
            .recognise(&Function::of(&parse("f3 OR v1")).unwrap(), false)
            .unwrap();
        assert_eq!((known.name.as_str(), known.relation), ("mine", Some(Relation::Npn)));
    }

    #[test]
    fn a_bad_entry_is_refused() {
        let error = |entry| extended(entry).unwrap_err().to_string();
        assert!(error("formula = 'f0 AND'").starts_with("mine:4:11: expected an operand"));
        assert!(error("formula = 'f0'\nauthor = 1").contains("unknown field `author`"));
        assert!(error("formula = 'f0 AND v0'\nspecial_case_of = { name = 'direct sum', with = { g0 = 'v0' } }").contains("no entry `direct sum` gives"));
    }
}
