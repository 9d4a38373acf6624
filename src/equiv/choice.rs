//! What the searches for a canonical form return.

use crate::boolean::TruthTable;
use crate::boolean::linear::AffineMap;

/// A search gets several equivalent tables to start from, and picks one change of one of them.
pub(super) struct Choice {
    /// The canonical table: the start, after `map`.
    pub table: TruthTable,
    /// The position of that start.
    pub start: usize,
    pub map: AffineMap,
}
