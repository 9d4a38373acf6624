//! Two trees side by side: the transformation between them, or why there is none.

use itertools::Itertools;

use super::answer::{Comparison, Transformation, image_of, keeps};
use super::canonical::{Canonical, exact_canonical};
use super::relation::Relation;
use super::seedless;
use super::whole_seeds::block_universe;
use crate::boolean::MAX_VARS;
use crate::boolean::linear::{self, AffineMap};
use crate::error::{Error, Result};
use crate::expr::{Expr, Function, Kind, Side, Terminal, row_in_words};

/// Two functions with their canonical forms under one relation.
struct Pair<'a> {
    first: &'a Function,
    second: &'a Function,
    from: Canonical,
    to: Canonical,
    relation: Relation,
}

fn failed_check() -> Error {
    Error::internal("a transformation failed its check")
}

impl<'a> Pair<'a> {
    fn new(first: &'a Function, second: &'a Function, relation: Relation) -> Result<Self> {
        let universe = block_universe([first, second]);
        let from = exact_canonical(first, relation, &universe)?;
        let to = exact_canonical(second, relation, &universe)?;
        Ok(Self { first, second, from, to, relation })
    }

    fn is_equivalent(&self) -> bool {
        self.from.key == self.to.key
    }

    /// The second function's inputs. Directions that are dead in the first still need names, for
    /// the map to be invertible, so new ones may follow.
    fn target_names(&self) -> Vec<Terminal> {
        let own = &self.to.inputs;
        let unused = (0..).map(Terminal::extra).filter(|name| !own.contains(name));
        own.iter().cloned().chain(unused).take(self.from.inputs.len().max(own.len())).collect()
    }

    /// From the second function's inputs to the common form, and from there to the first's.
    fn map(&self, inputs: usize) -> Option<AffineMap> {
        let mut columns = linear::inverse(&self.to.map.columns)?;
        columns.extend((self.to.inputs.len()..inputs).map(|var| 1 << var));
        let offset = linear::apply(&columns, self.to.map.offset);
        Some(self.from.map.after(&AffineMap { columns, offset }))
    }

    /// What turns the first of two equivalent functions into the second, checked on their tables.
    fn transformation(&self) -> Result<Transformation> {
        let Self { first, second, from, to, .. } = self;
        let names = self.target_names();
        let map = self.map(names.len()).ok_or_else(failed_check)?;
        let negate_output = from.negated != to.negated;

        let image = first.over(&from.inputs).table.after(&map).negated_if(negate_output);
        let target = second.over(&to.inputs);
        if !image.agrees(&target.table.extended(names.len()), &target.care().extended(names.len()))
        {
            return Err(failed_check());
        }
        let mut substitute = Vec::new();
        for (var, terminal) in from.inputs.iter().enumerate() {
            if first.terminals.contains(terminal) && !keeps(var, terminal, &map, &names) {
                substitute.push((terminal.to_string(), image_of(var, &map, &names)));
            }
        }
        Ok(Transformation { substitute, negate_output, add: None })
    }

    /// Why two functions are not equivalent, as simply as that can be said.
    fn reason(&self) -> String {
        if !self.relation.permutes() {
            let negations: &[bool] =
                if self.relation.negates_output() { &[false, true] } else { &[false] };
            let rows = negations.iter().map(|&negate| difference(self.first, self.second, negate));
            return match rows.collect::<Option<Vec<_>>>() {
                Some(rows) => rows.join(", yet "),
                None => "they depend on different terminals".to_owned(),
            };
        }
        for (kind, name) in [
            (Kind::Seed(Side::F), "seeds f"),
            (Kind::Seed(Side::G), "seeds g"),
            (Kind::Variable, "variables"),
        ] {
            let [a, b] = [&self.from, &self.to].map(|form| {
                let live = &form.inputs[..form.key.table.vars()];
                live.iter().filter(|input| input.kind() == kind).count()
            });
            if a != b {
                return format!(
                    "the number of live {name} is {a} in the first and {b} in the second"
                );
            }
        }
        format!(
            "their canonical truth tables are {} and {}",
            self.from.key.table, self.to.key.table
        )
    }
}

/// An input on which the first function differs from the second, or from its negation.
fn difference(first: &Function, second: &Function, negate: bool) -> Option<String> {
    let terminals =
        first.terminals.iter().chain(&second.terminals).cloned().sorted().dedup().collect_vec();
    if terminals.len() > MAX_VARS {
        return None;
    }
    let [first, second] = [first, second].map(|function| function.over(&terminals));
    let row = (&(&first.table ^ &second.table).negated_if(negate) & &first.care()).ones().next()?;
    let [a, b] = [first, second].map(|function| u8::from(function.table.get(row)));
    let values = format!("the first gives {a} and the second {b}");
    if terminals.is_empty() {
        return Some(values);
    }
    Some(format!("at {} {values}", row_in_words(&terminals, row)))
}

/// As [`compare`], for functions of live terminals only.
pub(crate) fn compare_functions(
    first: &Function,
    second: &Function,
    relation: Relation,
) -> Result<Comparison> {
    if seedless::takes_over([first, second], relation) {
        return seedless::compare(first, second, relation);
    }
    // The finest relation that holds gives the plainest transformation.
    let finer = Relation::ALL.into_iter().filter(|&finer| finer < relation);
    let finest = finer.flat_map(|finer| Pair::new(first, second, finer)).find(Pair::is_equivalent);
    let pair = finest.map_or_else(|| Pair::new(first, second, relation), Ok)?;
    Ok(if pair.is_equivalent() {
        Comparison::Equivalent(pair.transformation()?)
    } else if first.has_unknown_rows() || second.has_unknown_rows() {
        Comparison::Undecided
    } else {
        Comparison::Different(pair.reason())
    })
}

/// Decides whether two trees are equivalent. A transformation is checked before it is returned.
///
/// # Errors
/// As [`classify`](crate::classify).
pub fn compare(first: &Expr, second: &Expr, relation: Relation) -> Result<Comparison> {
    compare_functions(&Function::of(first)?, &Function::of(second)?, relation)
}
