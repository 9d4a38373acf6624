//! The questions of `equiv` that a program asks one at a time: which classes some things form,
//! whether two are equivalent, and whether one is new.

use itertools::Itertools;
use serde::Serialize;

use super::equiv::{Grounds, Material, Request};
use super::input::{Batches, Input};
use super::item::Item;
use super::listener::Listener;
use crate::boolean::TruthTable;
use crate::corpus::Batch;
use crate::corpus::load::Collection;
use crate::equiv::{self, Relation};
use crate::error::{OrInternal, Result, bail};
use crate::expr::Tree;
use crate::input::{Entry, Found, Origin, Tabulated};
use crate::message::setting;

/// Whether two things are equivalent.
#[derive(Serialize)]
pub(crate) struct Answer {
    relation: Relation,
    /// `None` if that stays undecided.
    equivalent: Option<bool>,
    /// In words, what turns the first into the second.
    #[serde(skip_serializing_if = "Option::is_none")]
    change: Option<String>,
    #[serde(flatten)]
    grounds: Grounds,
}

pub(super) fn undecided<T>() -> Result<T> {
    bail!(Limit, ["the budget ran out before all classes were decided; raise ", setting("effort")])
}

fn collection(name: &str, tables: Vec<TruthTable>) -> Collection {
    let functions = tables.into_iter().enumerate();
    let functions = functions.map(|(at, table)| Found::new(format!("{name} {at}"), None, table));
    Collection { name: name.to_owned(), items: functions.map(Tabulated::Function).collect() }
}

fn tree(position: usize, item: &Item) -> Result<Tree> {
    Ok(item.formula(format!("tree {position}"))?.tree)
}

/// Beside a table, a formula without seeds takes the table's names: x0, x1, and so on.
fn trees(items: &[Item], listener: &dyn Listener) -> Result<Vec<Tree>> {
    let has_tables = items.iter().any(Item::is_function);
    let trees = items.iter().enumerate().map(|(position, item)| {
        if has_tables && !item.has_seeds()? {
            return tree(position, &Item::Function(item.function(listener)?));
        }
        tree(position, item)
    });
    trees.collect()
}

impl Request {
    fn takes_items_as_functions(self, items: &[Item]) -> Result<bool> {
        let formulas = items.iter().enumerate().filter(|(_, item)| !item.is_function());
        let trees: Vec<Tree> = formulas.map(|(at, item)| tree(at, item)).try_collect()?;
        Ok(self.takes_functions(trees.iter(), trees.len() < items.len()))
    }

    /// A plain list has no way to say that two classes may be one, so undecided is an error.
    pub(super) fn pooled_classes(
        self,
        material: Material,
        listener: &dyn Listener,
    ) -> Result<Vec<Vec<usize>>> {
        let outcome = Self { pool: true, ..self }.sort(material, listener)?;
        if outcome.is_decided() { Ok(outcome.first_classes().to_vec()) } else { undecided() }
    }

    pub(crate) fn classes_in(
        self,
        input: &Input,
        listener: &dyn Listener,
    ) -> Result<Vec<Vec<usize>>> {
        self.pooled_classes(self.material(input, listener)?, listener)
    }

    pub(crate) fn classes_of(
        self,
        items: &[Item],
        listener: &dyn Listener,
    ) -> Result<Vec<Vec<usize>>> {
        let material = if self.takes_items_as_functions(items)? {
            let tables = items.iter().map(|item| item.function(listener)).try_collect()?;
            Material::Functions(vec![collection("function", tables)])
        } else {
            let entries = trees(items, listener)?.into_iter().map(Entry::from).collect();
            let batch = Batch::of_entries("trees".to_owned(), entries, Origin::Named)?;
            Material::Trees(Batches { of_trees: vec![batch], ..Batches::default() })
        };
        self.pooled_classes(material, listener)
    }

    fn compare_trees(self, pair: &[Item; 2], listener: &dyn Listener) -> Result<Grounds> {
        let trees = trees(pair, listener)?;
        Ok(equiv::compare(&trees[0].expr, &trees[1].expr, self.relation())?.into())
    }

    fn compare_functions(self, pair: &[Item; 2], listener: &dyn Listener) -> Result<Grounds> {
        let [first, second] = pair.each_ref().map(|item| item.function(listener));
        let mut grounds = Grounds::from(self.rules().compare(&first?, &second?)?);
        // Two formulas can also be told in their own names, and release 2 did that under `affine`.
        let are_formulas = !pair.iter().any(Item::is_function);
        if grounds.map.is_some() && are_formulas && self.relation() == Relation::Affine {
            grounds.transformation = self.compare_trees(pair, listener)?.transformation;
        }
        Ok(grounds)
    }

    pub(crate) fn compare(self, pair: &[Item; 2], listener: &dyn Listener) -> Result<Answer> {
        let grounds = match self.takes_items_as_functions(pair)? {
            true => self.compare_functions(pair, listener)?,
            false => self.compare_trees(pair, listener)?,
        };
        let Grounds { transformation, map, difference } = &grounds;
        let change = transformation.as_ref().map(ToString::to_string);
        let change = change.or_else(|| map.as_ref().map(ToString::to_string));
        let equivalent = (change.is_some() || difference.is_some()).then_some(change.is_some());
        Ok(Answer { relation: self.relation(), equivalent, change, grounds })
    }
}

/// Whether a function is new in a pool with the known ones, as `equiv --relation ea --pool` says.
pub(crate) fn is_new(
    function: Vec<TruthTable>,
    known: Vec<TruthTable>,
    effort: usize,
    listener: &dyn Listener,
) -> Result<bool> {
    if function.len() != 1 || known.is_empty() {
        let counts = format!("not {} with {}", function.len(), known.len());
        bail!(Input, "this compares one function with one or more known ones, {counts}");
    }
    let request = Request { relation: Some(Relation::Ea), sbox: false, effort, pool: true };
    let collections = vec![collection("function", function), collection("known function", known)];
    let pool = request.sort_functions(collections, listener)?.pop();
    let pool = pool.or_internal("a pool has no classes")?;
    match (pool.new_positions().contains(&0), &pool.classes.members[0][..]) {
        (true, _) => Ok(true),
        (false, [_alone]) => undecided(),
        (false, _) => Ok(false),
    }
}
