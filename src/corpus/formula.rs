//! A tree with all that its file says about it.

use std::path::Path;

use super::batch::Batch;
use super::load::{Reading, Sources, batches};
use crate::construct::{Construction, Shape};
use crate::error::{Context, Result, bail};
use crate::expr::write::{self, Document, Format};
use crate::expr::{Expr, Tree};
use crate::input::ReadOptions;
use crate::simplify::{Simplified, Simplifier, derivation_latex};

/// A tree with what a bare [`Expr`] lacks: its place and label, a circuit's names and don't cares,
/// and its experiment's encoding and additional variables.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) tree: Tree,
    pub(crate) shape: Shape,
    is_beside_a_table: bool,
}

impl From<Expr> for Formula {
    fn from(expr: Expr) -> Self {
        Self::new(Tree::new("formula".to_owned(), expr), Shape::default())
    }
}

impl Formula {
    pub(crate) fn new(tree: Tree, shape: Shape) -> Self {
        Self { tree, shape, is_beside_a_table: false }
    }

    pub(crate) fn all_of(batches: Vec<Batch>) -> Vec<Self> {
        let is_beside_a_table = batches.iter().any(|batch| batch.has_tables);
        let trees = batches.into_iter().flat_map(|batch| batch.trees.into_iter().zip(batch.shapes));
        trees.map(|(tree, shape)| Self { tree, shape, is_beside_a_table }).collect()
    }

    /// Where it stands, such as `trees.txt:3`.
    pub fn source(&self) -> &str {
        &self.tree.source
    }

    /// What the text calls it.
    pub fn label(&self) -> Option<&str> {
        self.tree.label.as_deref()
    }

    /// Whether it was read together with a truth table, or is one. Such trees are best compared as
    /// functions, since a table's variables have no names.
    pub fn is_beside_a_table(&self) -> bool {
        self.is_beside_a_table
    }

    /// The tree itself.
    ///
    /// # Errors
    /// If it has don't cares, and so is not one function.
    pub fn expr(&self) -> Result<&Expr> {
        if self.tree.dont_cares.is_some() {
            bail!(
                Input,
                "{}: this has don't cares, and only `simplify` takes those",
                self.source()
            );
        }
        Ok(&self.tree.expr)
    }

    /// The tree as a construction over all that its file declares.
    ///
    /// # Errors
    /// If it has don't cares, or no one encoding has all of its terminals.
    pub fn construction(&self) -> Result<Construction> {
        self.construction_in(Shape::default())
    }

    /// The same, where the user's word on the shape outweighs the file's.
    pub(crate) fn construction_in(&self, given: Shape) -> Result<Construction> {
        let shape = given.or(self.shape);
        Construction::over(self.expr()?.clone(), self.tree.inputs(), shape).at(self.source())
    }

    /// As [`Simplifier::simplify`], but using any don't cares.
    ///
    /// # Errors
    /// The same.
    pub fn simplify(&self, simplifier: &Simplifier) -> Result<Simplified> {
        let Tree { expr, dont_cares, source, .. } = &self.tree;
        simplifier.simplify_partial(expr, dont_cares.as_ref()).at(source)
    }

    /// The `result` of simplifying it, in another notation. In LaTeX, a result that has its steps
    /// is the whole derivation.
    ///
    /// # Errors
    /// As for [`Expr::write`].
    pub fn write(&self, result: &Simplified, format: Format) -> Result<Document> {
        match &result.steps {
            Some(steps) if format == Format::Latex => {
                Ok(Document { text: derivation_latex(&self.tree.expr, steps), cubes: None })
            }
            Some(_) | None => {
                write::document(format, &[self.tree.replaced_by(result.expr.clone())])
            }
        }
    }
}

impl ReadOptions {
    /// As [`ReadOptions::trees`], with all that the files say about each tree.
    ///
    /// # Errors
    /// The same, except that don't cares are no error.
    pub fn formulas(self, path: impl AsRef<Path>) -> Result<Reading<Formula>> {
        self.read(|reader| {
            reader.takes_dont_cares = true;
            Ok(Formula::all_of(batches(&Sources::of_path(path.as_ref()), reader)?))
        })
    }
}
