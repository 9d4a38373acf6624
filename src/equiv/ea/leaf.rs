//! From enough points of the graph to a basis, and to the function's table in that basis.

use super::colouring::{Coloured, point};
use super::split::Scope;
use crate::boolean::TruthTable;
use crate::boolean::linear::{AffineMap, Columns, Span};

/// So many points nearly always hold a basis, and then the others need no sorting.
const LIKELY_ENOUGH: usize = 48;

/// An outcome of the search.
pub(super) struct Leaf {
    pub table: TruthTable,
    /// From the table's inputs to the function's.
    pub frame: AffineMap,
    /// The basis of the whole space in which the graph is that of the table.
    pub basis: Columns,
}

/// `f` after the map, with all that the scope allows taken off: it is then 0 at 0, and perhaps at
/// each single variable.
pub(super) fn normalised(f: &TruthTable, frame: &AffineMap, scope: Scope) -> TruthTable {
    let table = f.after(frame);
    let table = table.negated_if(table.get(0));
    match scope {
        Scope::Affine => table,
        Scope::Extended => {
            let mask =
                (0..table.vars()).map(|var| 1 << var).filter(|&input| table.get(input)).sum();
            &table ^ &TruthTable::linear(table.vars(), mask)
        }
    }
}

/// The first points that are an affine basis of the inputs, if there are enough.
pub(super) fn first_basis(vars: usize, points: impl Iterator<Item = usize>) -> Option<Vec<usize>> {
    let mut span = Span::default();
    // With `t` kept and `y` dropped, affine independence is the ordinary kind.
    let basis: Vec<usize> =
        points.filter(|point| span.add(point & !(1 << vars))).take(vars + 1).collect();
    (basis.len() > vars).then_some(basis)
}

/// The same in order of colour.
pub(super) fn least_basis(vars: usize, mut points: Vec<Coloured>) -> Option<Vec<usize>> {
    if points.len() > 2 * LIKELY_ENOUGH {
        let least = points.select_nth_unstable(LIKELY_ENOUGH).0;
        least.sort_unstable();
        if let Some(basis) = first_basis(vars, least.iter().map(Coloured::vector)) {
            return Some(basis);
        }
    }
    first_basis(vars, points.iter().map(Coloured::vector))?;
    points.sort_unstable();
    first_basis(vars, points.iter().map(Coloured::vector))
}

impl Leaf {
    /// `points` are of the graph, and an affine basis.
    pub(super) fn of(f: &TruthTable, points: &[usize], scope: Scope) -> Self {
        let inputs = f.rows() - 1;
        let origin = points[0];
        let directions = points[1..].iter().map(|point| point ^ origin);
        let frame = AffineMap {
            columns: directions.clone().map(|vector| vector & inputs).collect(),
            offset: origin & inputs,
        };
        let mut basis: Columns = match scope {
            Scope::Extended => directions.collect(),
            Scope::Affine => frame.columns.clone(),
        };
        basis.extend([f.rows(), point(f, frame.offset)]);
        Self { table: normalised(f, &frame, scope), frame, basis }
    }
}
