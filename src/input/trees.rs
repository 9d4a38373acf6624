//! Reads trees, telling the notation by the text itself.

use super::files::Origin;
use super::reader::Reader;
use super::text::Text;
use super::{ecf, formula, json, lines, pla};
use crate::error::{Result, bail};
use crate::expr::Tree;

/// Whether a file is meant to hold trees, be they well formed or not.
pub(super) fn holds_trees(text: &Text) -> bool {
    if json::is_json(text) {
        return json::holds_trees(text);
    }
    text.check().is_ok() && (pla::is_pla(text) || ecf::is_log(text) || lines::holds_formulas(text))
}

impl Reader {
    /// All trees of a PLA, an ECF log, JSON Lines or a list of formulas.
    pub(crate) fn trees(&mut self, text: &Text) -> Result<Vec<Tree>> {
        if json::is_json(text) {
            return json::trees(text);
        }
        text.check()?;
        let trees = if pla::is_pla(text) {
            pla::trees(text)
        } else if ecf::is_log(text) {
            ecf::trees(text, self.xnor_implies)
        } else {
            lines::trees(text, self)
        };
        trees.map_err(|fault| text.error(fault))
    }

    /// The trees of a file; none if it lies in a folder and holds something else.
    pub(crate) fn trees_of_file(&mut self, text: &Text, origin: Origin) -> Result<Vec<Tree>> {
        if origin == Origin::InFolder && !holds_trees(text) {
            self.note(format!("passed over {}: it holds no trees", text.name));
            return Ok(Vec::new());
        }
        let trees = self.trees(text)?;
        if trees.is_empty() {
            bail!(Input, "{} holds no trees", text.name);
        }
        Ok(trees)
    }

    /// The whole text as one formula.
    pub(crate) fn formula(&self, text: &Text) -> Result<Tree> {
        let expr = formula::read(&text.content, self.xnor_implies);
        Ok(Tree::new(text.name.clone(), expr.map_err(|fault| text.error(fault))?))
    }
}
