//! Decides which variable each name of a formula is.
//!
//! By default each formula is numbered by itself, and `x2` is variable 2. A file that writes
//! products as `x1x2` follows the habit of papers instead: it counts from 1 unless it names `x0`,
//! and all its functions have one size.

use itertools::Itertools;

use super::entry::Entry;
use super::options::ReadOptions;
use crate::boolean::MAX_VARS;
use crate::error::{Context, Result, bail};
use crate::expr::{Ports, Terminal};
use crate::message::setting;

/// Letters up to this one count by their place in the alphabet; `xy+z` has just three variables.
const LAST_COUNTED_LETTER: u8 = b'p';

/// How a file writes its products.
#[derive(Clone, Copy, Default)]
pub(super) struct Style {
    pub juxtaposition: bool,
    /// Each letter is a variable.
    pub letters: bool,
}

/// The numbers of names such as `x0, x2`, if they have one stem.
pub(super) fn numbers(names: &[Terminal]) -> Option<Vec<usize>> {
    let names: Vec<_> = names.iter().map(Terminal::numbered).collect::<Option<_>>()?;
    names
        .iter()
        .map(|name| name.stem)
        .all_equal()
        .then(|| names.iter().map(|name| name.number).collect())
}

/// The names that an entry has, or is declared to have.
fn names_of(entry: &Entry) -> &[Terminal] {
    entry.ports.as_ref().map_or(entry.terminals(), |ports| &ports.inputs)
}

/// The variables `x<first>`, `x<first + 1>`, .. under any stem.
#[derive(Clone, Copy)]
struct Range {
    first: usize,
    count: usize,
}

impl Range {
    fn names(self, stem: &str) -> Vec<Terminal> {
        let numbers = self.first..self.first + self.count;
        numbers.map(|number| Terminal::variable(&format!("{stem}{number}"))).collect()
    }
}

/// `None` unless every formula has numbered names that fit one range.
fn common_range(
    formulas: &[&mut Entry],
    style: Style,
    options: ReadOptions,
) -> Result<Option<Range>> {
    let Some(all) =
        formulas.iter().map(|entry| numbers(names_of(entry))).collect::<Option<Vec<_>>>()
    else {
        return Ok(None);
    };
    let with_zero = all.iter().position(|numbers| numbers.contains(&0));
    let end = all.iter().flatten().max().map_or(0, |last| last.saturating_add(1));
    let vars = options.vars;
    let needs_one = style.juxtaposition || vars.is_some_and(|vars| end > vars);
    let first = options.first_var.unwrap_or(usize::from(needs_one && with_zero.is_none()));
    if let Some(at) = with_zero.filter(|_| first == 1) {
        let fault = format!("{}: this formula names variable 0, against ", formulas[at].source);
        bail!(Input, [fault, setting("first_var").to(1)]);
    }
    let needed = end.saturating_sub(first);
    // Where the user or the habit of papers says what the numbers are, no gap may be closed.
    if let Some(vars) =
        vars.filter(|&vars| needed > vars && (style.juxtaposition || options.first_var.is_some()))
    {
        let at = all.iter().position(|numbers| numbers.contains(&(end - 1))).unwrap_or(0);
        return too_many(needed, vars).at(&formulas[at].source);
    }
    Ok((needed <= vars.unwrap_or(MAX_VARS))
        .then_some(Range { first, count: vars.unwrap_or(needed) }))
}

pub(super) fn too_many<T>(needed: usize, vars: usize) -> Result<T> {
    bail!(Input, "this function has {needed} variables, not {vars}")
}

/// The alphabet up to the last of these names, if they are early letters of one case.
fn alphabet(names: &[Terminal]) -> Option<Vec<Terminal>> {
    let letters: Vec<u8> =
        names.iter().map(|name| name.label().bytes().exactly_one().ok()).collect::<Option<_>>()?;
    let last =
        *letters.iter().max().filter(|last| last.to_ascii_lowercase() <= LAST_COUNTED_LETTER)?;
    let first = if last.is_ascii_lowercase() { b'a' } else { b'A' };
    let alphabet = (first..=last).map(|letter| Terminal::variable(&char::from(letter).to_string()));
    letters.iter().all(|&letter| letter >= first).then(|| alphabet.collect())
}

/// All names of the file in their order, if that gives functions of a possible size.
fn common_names(
    formulas: &[&mut Entry],
    style: Style,
    options: ReadOptions,
) -> Option<Vec<Terminal>> {
    let most = options.vars.unwrap_or(MAX_VARS);
    let names = formulas.iter().flat_map(|entry| names_of(entry)).unique().take(most + 1);
    let names = names.cloned().sorted().collect_vec();
    if let Some(alphabet) =
        alphabet(&names).filter(|alphabet| style.letters && alphabet.len() <= most)
    {
        return Some(alphabet);
    }
    (names.len() <= most).then_some(names)
}

/// Gives all formulas of a file the same variables, if its style or the user asks for that.
pub(super) fn number_alike(
    entries: &mut [Entry],
    style: Style,
    options: ReadOptions,
) -> Result<()> {
    if !(style.juxtaposition
        || style.letters
        || options.first_var.is_some()
        || options.vars.is_some())
    {
        return Ok(());
    }
    let formulas = entries
        .iter_mut()
        .filter(|entry| !entry.is_table() || (entry.ports.is_none() && !entry.is_bare_table()));
    let mut formulas =
        formulas.filter(|entry| entry.terminals().iter().all(Terminal::is_variable)).collect_vec();
    let range = if style.letters { None } else { common_range(&formulas, style, options)? };
    let names = if range.is_some() { None } else { common_names(&formulas, style, options) };
    let usual_stem = formulas
        .iter()
        .find_map(|entry| Some(entry.terminals().first()?.numbered()?.stem.to_owned()));
    for entry in formulas.iter_mut().filter(|entry| entry.ports.is_none()) {
        let own_stem = entry.terminals().first().and_then(Terminal::numbered).map(|name| name.stem);
        let stem = own_stem.or(usual_stem.as_deref()).unwrap_or("x");
        entry.ports = range.map(|range| range.names(stem)).or_else(|| names.clone()).map(Ports::of);
    }
    Ok(())
}
