//! Espresso's PLA format. Each output is one function.

use itertools::Itertools;

use super::lines::starts_as_prose;
use super::{Tree, formula};
use crate::boolean::cover::{self, Cube};
use crate::boolean::{MAX_VARS, TruthTable};
use crate::expr::{Builder, Expr, MAX_NODES, Node, Op, Terminal};
use crate::text::{Fault, Line, Text, excerpt};

const MAX_OUTPUTS: usize = 1000;

pub(super) fn is_pla(text: &Text) -> bool {
    let is_keyword = |line: Line| {
        matches!(
            line.code().split_whitespace().next(),
            Some(".i" | ".o" | ".type" | ".mv" | ".ilb" | ".ob")
        )
    };
    text.code_lines().take(10).any(is_keyword)
}

/// One description, up to its `.e`.
#[derive(Default)]
struct Pla<'a> {
    inputs: Option<usize>,
    outputs: Option<usize>,
    input_names: Option<Vec<Terminal>>,
    output_names: Option<Vec<String>>,
    declared_rows: Option<(usize, Line<'a>)>,
    /// Which sets the rows give: `f` on, `d` don't care, `r` off.
    sets: Option<String>,
    rows: Vec<(Cube, Vec<u8>, Line<'a>)>,
}

/// Names that gpcons itself writes for block terminals and halves keep their meaning.
fn terminal(name: &str) -> Result<Terminal, String> {
    match formula(name, false).as_ref().map(|expr| (expr.nodes(), expr.terminals())) {
        Ok(([Node::Leaf(_)], [terminal @ Terminal::Block(_)])) => Ok(terminal.clone()),
        Ok(([Node::Call(_), Node::Const(value)], halves)) => {
            Ok(halves[usize::from(*value)].clone())
        }
        _ => Terminal::named(name),
    }
}

fn count(values: &[&str], keyword: &str, most: usize) -> Result<usize, String> {
    match values.iter().exactly_one().ok().and_then(|value| value.parse().ok()) {
        Some(count) if count <= most => Ok(count),
        Some(count) => Err(format!("{keyword} {count} is past the limit of {most}")),
        None => Err(format!("{keyword} takes one whole number")),
    }
}

fn set_once<T>(field: &mut Option<T>, value: T, keyword: &str) -> Result<(), String> {
    field.replace(value).map_or(Ok(()), |_| Err(format!("{keyword} is given twice")))
}

impl<'a> Pla<'a> {
    fn keyword(&mut self, keyword: &str, values: &[&str], line: Line<'a>) -> Result<(), String> {
        match keyword {
            ".i" => set_once(&mut self.inputs, count(values, keyword, MAX_VARS)?, keyword),
            ".o" => set_once(&mut self.outputs, count(values, keyword, MAX_OUTPUTS)?, keyword),
            ".p" => set_once(
                &mut self.declared_rows,
                (count(values, keyword, usize::MAX)?, line),
                keyword,
            ),
            ".ilb" => set_once(
                &mut self.input_names,
                values.iter().map(|name| terminal(name)).try_collect()?,
                keyword,
            ),
            ".ob" => {
                let names = values.iter().map(|name| {
                    Terminal::named(name)
                        .map_or_else(|_| Terminal::named(&format!("_{name}")), Ok)
                        .map(|_| name.to_string())
                });
                set_once(&mut self.output_names, names.try_collect()?, keyword)
            }
            ".type" => match values {
                [sets @ ("f" | "r" | "fd" | "fr" | "dr" | "fdr")] => {
                    set_once(&mut self.sets, sets.to_string(), keyword)
                }
                _ => Err(".type must be f, r, fd, fr, dr or fdr".to_owned()),
            },
            _ => Err(format!(
                "{} is not supported; gpcons reads .i .o .ilb .ob .p .type and .e",
                excerpt(keyword)
            )),
        }
    }

    fn row(&mut self, line: Line<'a>) -> Result<(), Fault> {
        let (Some(inputs), Some(outputs)) = (self.inputs, self.outputs) else {
            return Err(line.fault("a row comes before .i and .o"));
        };
        let (mut cube, mut values, mut length) = (Cube::default(), Vec::new(), 0);
        for (at, symbol) in line
            .code()
            .char_indices()
            .filter(|&(_, symbol)| !symbol.is_whitespace() && symbol != '|')
        {
            match (length < inputs, symbol) {
                (true, '0' | '1') => cube = cube.with(length, symbol == '1'),
                (true, '-' | '2') => {}
                (false, '1' | '4') => values.push(b'1'),
                (false, '-' | '2') => values.push(b'-'),
                (false, '~' | '3') => values.push(b'~'),
                (false, '0') => values.push(b'0'),
                _ => {
                    return Err(Fault::new(
                        line.start + at,
                        format!("{symbol:?} cannot stand here in a PLA row"),
                    ));
                }
            }
            length += 1;
        }
        if length != inputs + outputs {
            return Err(line.fault(format!(
                "this row has {length} values, but .i and .o ask for {inputs} + {outputs}"
            )));
        }
        self.rows.push((cube, values, line));
        Ok(())
    }

    /// The cubes of one output, and whether they cover its zeros instead of its ones.
    fn cover(
        &self,
        inputs: usize,
        output: usize,
        name: &str,
        start: Line,
    ) -> Result<(Vec<Cube>, bool), Fault> {
        let has = |set: char| self.sets.as_deref().unwrap_or("fd").contains(set);
        let marked =
            |mark: u8| self.rows.iter().filter(move |(_, values, _)| values[output] == mark);
        let cubes = |mark: u8| marked(mark).map(|(cube, ..)| *cube).collect_vec();
        let open = format!(
            "output `{name}` has don't cares, so it is not one function; give those rows a 0 or a 1"
        );
        if let Some((.., line)) = marked(b'-').next().filter(|_| has('d')) {
            return Err(line.fault(open));
        }
        if has('f') && has('r') {
            let (on, off) =
                (cover::union(inputs, &cubes(b'1')), cover::union(inputs, &cubes(b'0')));
            if !(&on & &off).is_zero() {
                return Err(start.fault(format!("output `{name}` is both 0 and 1 on some input")));
            }
            if (&on | &off) != TruthTable::constant(inputs, true) {
                return Err(start
                    .fault(format!("{open} (under this .type, rows left out are don't cares)")));
            }
        }
        Ok(if has('f') { (cubes(b'1'), false) } else { (cubes(b'0'), true) })
    }

    fn trees(self, text: &Text, start: Line) -> Result<Vec<Tree>, Fault> {
        let (Some(inputs), Some(outputs)) = (self.inputs, self.outputs) else {
            return Err(start.fault("a PLA needs .i and .o"));
        };
        if let Some((declared, line)) =
            self.declared_rows.filter(|(declared, _)| *declared != self.rows.len())
        {
            return Err(line.fault(format!(
                ".p says {declared} rows, but there are {}: is the file whole?",
                self.rows.len()
            )));
        }
        // The default names are ABC's, padded to one width, so that its `cec` matches them up.
        let numbered = |stem: char, count: usize| {
            (0..count)
                .map(move |at| format!("{stem}{at:0width$}", width = (count - 1).to_string().len()))
        };
        let terminals = self.input_names.clone().unwrap_or_else(|| {
            numbered('x', inputs).map(|name| Terminal::variable(&name)).collect()
        });
        let names = self.output_names.clone().unwrap_or_else(|| numbered('z', outputs).collect());
        if terminals.len() != inputs || !terminals.iter().all_unique() {
            return Err(start.fault(format!(".ilb must give {inputs} different names")));
        }
        if names.len() != outputs {
            return Err(start.fault(format!(".ob must give {outputs} names")));
        }
        let tree = |(output, name): (usize, String)| {
            let (cubes, negate) = self.cover(inputs, output, &name, start)?;
            let expr = sum_of_products(&cubes, negate, &terminals)
                .or_else(|| {
                    sum_of_products(
                        &cover::minimised(&cover::union(inputs, &cubes)),
                        negate,
                        &terminals,
                    )
                })
                .ok_or_else(|| {
                    start.fault(format!("output `{name}` is past the limit of {MAX_NODES} nodes"))
                })?;
            Ok(Tree {
                source: format!("{}:{name}", text.name),
                expr,
                ports: Some((name, terminals.clone())),
            })
        };
        names.into_iter().enumerate().map(tree).collect()
    }
}

/// `None` if the tree would be too large.
fn sum_of_products(cubes: &[Cube], negate: bool, terminals: &[Terminal]) -> Option<Expr> {
    let mut builder = Builder::default();
    let mut products = Vec::new();
    for cube in cubes {
        let literals = cube.literals().map(|(var, value)| {
            let leaf = builder.leaf(&terminals[var]);
            builder.negated_if(!value, leaf)
        });
        let literals = literals.collect();
        products.push(builder.join(Op::And, literals, true));
        builder.check_size().ok()?;
    }
    let sum = builder.join(Op::Or, products, false);
    let root = builder.negated_if(negate, sum);
    builder.check_size().ok().map(|()| builder.finish(root))
}

pub(super) fn trees(text: &Text) -> Result<Vec<Tree>, Fault> {
    let mut lines = text.code_lines().peekable();
    lines.next_if(|line| starts_as_prose(line.text));
    let mut trees = Vec::new();
    while let Some(&start) = lines.peek() {
        let mut pla = Pla::default();
        for line in lines.by_ref() {
            match line.code().split_whitespace().collect_vec()[..] {
                [".e" | ".end"] => break,
                [keyword, ref values @ ..] if keyword.starts_with('.') => {
                    pla.keyword(keyword, values, line).map_err(|message| line.fault(message))?;
                }
                _ => pla.row(line)?,
            }
        }
        trees.extend(pla.trees(text, start)?);
    }
    Ok(trees)
}
