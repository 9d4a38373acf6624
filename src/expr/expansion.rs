//! A first tree for a truth table, made without any search.

use super::builder::{Builder, NodeId};
use super::node::Op;
use super::terminal::Terminal;
use super::tree::Expr;
use crate::boolean::{TruthTable, bits};
use crate::error::Result;

/// Splits the function on its last variable, and then each half in the same way.
fn split(table: &TruthTable, names: &[Terminal], builder: &mut Builder) -> Result<NodeId> {
    builder.check_size()?;
    if table.is_zero() || table.is_one() {
        return Ok(builder.constant(table.get(0)));
    }
    let [low, high] = table.halves();
    if low == high {
        return split(&low, names, builder);
    }
    let last = builder.leaf(&names[low.vars()]);
    let operands = if low == !&high {
        if low.is_zero() || high.is_zero() {
            return Ok(builder.negated_if(high.is_zero(), last));
        }
        return split(&low, names, builder).map(|low| builder.op(Op::Xor, &[low, last]));
    } else if low.is_zero() {
        return split(&high, names, builder).map(|high| builder.op(Op::And, &[high, last]));
    } else if high.is_zero() || high.is_one() {
        let op = if high.is_zero() { Op::And2 } else { Op::Or };
        return split(&low, names, builder).map(|low| builder.op(op, &[low, last]));
    } else {
        [last, split(&high, names, builder)?, split(&low, names, builder)?]
    };
    Ok(builder.op(Op::If, &operands))
}

fn polynomial(table: &TruthTable, names: &[Terminal]) -> Expr {
    let mut builder = Builder::default();
    let mut terms = Vec::new();
    for monomial in table.monomials() {
        let factors = bits(monomial as u64).map(|var| builder.leaf(&names[var])).collect();
        terms.push(builder.join(Op::And, factors, true));
    }
    let root = builder.join(Op::Xor, terms, false);
    builder.finish(root)
}

impl TruthTable {
    /// A tree over `x0, x1, ..` that computes the function.
    ///
    /// # Errors
    /// If it would pass 100,000 nodes, which takes more than 16 variables.
    pub fn to_tree(&self) -> Result<Expr> {
        Expr::of_table(self, &Terminal::table_inputs(self.vars()))
    }
}

impl Expr {
    /// The smaller of the table's ANF and its splitting; variable `i` is `names[i]`.
    pub(crate) fn of_table(table: &TruthTable, names: &[Terminal]) -> Result<Self> {
        let mut builder = Builder::default();
        let root =
            split(table, names, &mut builder).and_then(|root| builder.check_size().map(|()| root));
        let splitting = root.map(|root| builder.finish(root));
        let to_beat = splitting.as_ref().map_or(super::node::MAX_NODES, Self::size);
        let anf_size: usize =
            table.mobius().ones().map(|mask| 2 * mask.count_ones().max(1) as usize).sum();
        if anf_size <= to_beat + 1 { Ok(polynomial(table, names)) } else { splitting }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::Function;
    use crate::random::Rng;

    #[test]
    fn the_tree_computes_the_table() {
        let mut rng = Rng::for_test(40);
        for vars in (0..9).cycle().take(180).chain([16]) {
            let [first, second] = [(); 2].map(|()| TruthTable::random(vars, &mut rng));
            let table = if rng.coin() { &first & &second } else { first };
            let names = Terminal::table_inputs(vars);
            let tree = Expr::of_table(&table, &names).unwrap();
            assert_eq!(Function::of(&tree).unwrap().over(&names).table, table);
        }
    }
}
