//! The catalogue of known constructions, and finding the one that a function is equivalent to.
//! rules/catalogue.toml shows the format.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::boolean::TruthTable;
use crate::equiv::{Comparison, Relation, Transformation, compare_functions};
use crate::error::{Context, Result, bail};
use crate::expr::{Expr, Function, Side, Terminal};
use crate::input::Text;

/// The most live terminals of an entry.
const MAX_TERMINALS: usize = 12;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default)]
    construction: Vec<Catalogued>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Catalogued {
    name: String,
    formula: Expr,
    citation: String,
    special_case_of: Option<SpecialCase>,
    /// Whatever this theorem covers goes by the entry's name, equivalent to it or not.
    theorem: Option<Theorem>,
}

/// The claim that an entry is the entry `name`, with formulas in place of some terminals.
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

/// An entry, with what its formula computes.
#[derive(Clone, Debug)]
struct Listed {
    entry: Catalogued,
    function: Function,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Catalogue {
    listed: Vec<Listed>,
}

impl SpecialCase {
    /// What takes the terminal's place, as a table over `terminals`; `None` if it needs others.
    fn image(&self, terminal: &Terminal, terminals: &[Terminal]) -> Option<TruthTable> {
        let image = match self.with.get(&terminal.label()) {
            Some(formula) => Function::of(formula).ok()?,
            None => Function::new(vec![terminal.clone()], &TruthTable::variable(1, 0)),
        };
        image
            .terminals
            .iter()
            .all(|name| terminals.contains(name))
            .then(|| image.over(terminals).table)
    }

    /// Whether `wider`, with the substitutions made, is `function`.
    fn holds(&self, wider: &Function, function: &Function) -> bool {
        let inputs = wider.terminals.iter().map(|each| self.image(each, &function.terminals));
        inputs.collect::<Option<Vec<_>>>().is_some_and(|inputs| {
            let narrowed = wider.table.compose(function.terminals.len(), &inputs);
            narrowed.agrees(&function.table, &function.care())
        })
    }

    fn in_words(&self) -> String {
        let mut substitutions = self.with.iter().map(|(name, image)| format!("{name} = {image}"));
        format!("{}, with {}", self.name, substitutions.join(", "))
    }
}

impl Catalogued {
    fn place(&self, text: &Text) -> String {
        format!("{}: `{}`", text.name, self.name)
    }

    /// The entry as an answer, so far without a transformation to it.
    fn known(&self) -> Known {
        Known {
            name: self.name.clone(),
            formula: self.formula.clone(),
            citation: self.citation.clone(),
            relation: None,
            transformation: None,
            special_case_of: self.special_case_of.as_ref().map(SpecialCase::in_words),
        }
    }
}

/// The live seeds f and g. No relation changes their numbers.
fn seed_counts(function: &Function) -> [usize; 2] {
    let seeds = function.terminals.iter().filter_map(Terminal::seed).unique();
    [Side::F, Side::G].map(|side| seeds.clone().filter(|seed| seed.side == side).count())
}

impl Catalogue {
    pub(super) fn built_in() -> Result<Self> {
        let mut catalogue = Self::default();
        let text = Text::new("rules/catalogue.toml", include_str!("../../rules/catalogue.toml"));
        catalogue.extend(&text).map(|()| catalogue)
    }

    /// Puts a file's entries in front of the others.
    pub(super) fn extend(&mut self, text: &Text) -> Result<()> {
        let mut added = Vec::new();
        for entry in text.toml::<File>()?.construction {
            let place = entry.place(text);
            let function = Function::of(&entry.formula).at(&place)?;
            if function.terminals.len() > MAX_TERMINALS {
                bail!(Limit, "{place} is past the limit of {MAX_TERMINALS} live terminals");
            }
            added.push(Listed { entry, function });
        }
        self.listed.splice(..0, added);
        self.check_special_cases(text)
    }

    fn check_special_cases(&self, text: &Text) -> Result<()> {
        for Listed { entry, function } in &self.listed {
            let Some(case) = &entry.special_case_of else { continue };
            let mut wider = self.listed.iter().filter(|wider| wider.entry.name == case.name);
            if !wider.any(|wider| case.holds(&wider.function, function)) {
                bail!(
                    Input,
                    "{}: no entry `{}` gives this formula under the stated substitutions",
                    entry.place(text),
                    case.name
                );
            }
        }
        Ok(())
    }

    /// The entry that is equivalent under the finest relation. Failing that, `by_dobbertin` tells
    /// that his theorem covers the function.
    pub(super) fn recognise(&self, function: &Function, by_dobbertin: bool) -> Option<Known> {
        let counts = seed_counts(function);
        let candidates =
            self.listed.iter().filter(|listed| seed_counts(&listed.function) == counts);
        for (relation, listed) in Relation::ALL.into_iter().cartesian_product(candidates) {
            if let Ok(Comparison::Equivalent(how)) =
                compare_functions(function, &listed.function, relation)
            {
                let known = listed.entry.known();
                return Some(Known {
                    relation: Some(relation),
                    transformation: Some(how),
                    ..known
                });
            }
        }
        let mut entries = self.listed.iter().map(|listed| &listed.entry);
        entries
            .find(|entry| by_dobbertin && entry.theorem == Some(Theorem::Dobbertin))
            .map(Catalogued::known)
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

    fn error(entry: &str) -> String {
        extended(entry).unwrap_err().to_string()
    }

    #[test]
    fn a_bad_entry_is_refused() {
        assert!(error("formula = 'f0 AND'").starts_with("mine:4:11: expected an operand"));
        assert!(error("formula = 'f0'\nauthor = 1").contains("unknown field `author`"));
        let case = "special_case_of = { name = 'direct sum', with = { g0 = 'v0' } }";
        let message = error(&format!("formula = 'f0 AND v0'\n{case}"));
        assert!(message.contains("no entry `direct sum` gives"));
    }
}
