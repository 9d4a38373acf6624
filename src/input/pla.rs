//! The PLA format of the minimiser Espresso. Each output is one function.
//!
//! Keywords such as `.i 3` come first. Each row then has a *cube*, which is `0`, `1` or `-`
//! (either) for each input, and a mark for each output that says what the output is on that cube.

use itertools::Itertools;

use super::formula;
use super::reader::Reader;
use super::text::{Fault, Line, Text};
use crate::boolean::cover::{self, Cube, Problem};
use crate::boolean::{MAX_VARS, TruthTable};
use crate::error::{self, Error, ErrorKind, bail};
use crate::expr::{Builder, Expr, Function, MAX_NODES, Node, Op, Ports, Terminal, Tree};
use crate::words::excerpt;

pub(super) const MAX_OUTPUTS: usize = 1000;

pub(super) fn is_pla(text: &Text) -> bool {
    let mut words =
        text.code_lines().take(10).flat_map(|line| line.code().split_whitespace().next());
    words.any(|word| matches!(word, ".i" | ".o" | ".type" | ".mv" | ".ilb" | ".ob"))
}

/// What a row says about one output.
#[derive(Clone, Copy, PartialEq)]
enum Mark {
    On,
    Off,
    DontCare,
    Nothing,
}

impl Mark {
    fn of(symbol: char) -> Option<Self> {
        match symbol {
            '1' | '4' => Some(Self::On),
            '0' | '3' => Some(Self::Off),
            '-' | '2' => Some(Self::DontCare),
            '~' => Some(Self::Nothing),
            _ => None,
        }
    }
}

/// Which marks count, by `.type`; the others say nothing.
#[derive(Clone, Copy)]
struct Counted {
    on: bool,
    dont_care: bool,
    off: bool,
}

impl Counted {
    const DEFAULT: Self = Self { on: true, dont_care: true, off: false };

    fn of(values: &[&str]) -> error::Result<Self> {
        let [sets @ ("f" | "r" | "fd" | "fr" | "dr" | "fdr")] = values else {
            bail!(Input, ".type must be f, r, fd, fr, dr or fdr");
        };
        Ok(Self { on: sets.contains('f'), dont_care: sets.contains('d'), off: sets.contains('r') })
    }
}

struct Row<'a> {
    cube: Cube,
    marks: Vec<Mark>,
    /// The values read so far, of inputs and outputs together.
    length: usize,
    /// Its first.
    line: Line<'a>,
}

/// What `.p` says.
#[derive(Clone, Copy)]
struct RowCount<'a> {
    count: usize,
    line: Line<'a>,
}

/// One output: the OR of the cubes, or the negation of that.
struct Cover {
    cubes: Vec<Cube>,
    negated: bool,
}

/// One description, up to its `.e`.
struct Pla<'a> {
    first_line: Line<'a>,
    inputs: Option<usize>,
    outputs: Option<usize>,
    input_names: Option<Vec<Terminal>>,
    output_names: Option<Vec<String>>,
    declared_rows: Option<RowCount<'a>>,
    counted: Option<Counted>,
    rows: Vec<Row<'a>>,
}

fn named(name: &str) -> error::Result<Terminal> {
    Terminal::named(name).map_err(|message| Error::new(ErrorKind::Input, message))
}

/// Names that gpcons itself writes for block terminals and halves keep their meaning.
pub(super) fn input_name(name: &str) -> error::Result<Terminal> {
    match formula::read(name, false).as_ref().map(|expr| (expr.nodes(), expr.terminals())) {
        Ok(([Node::Leaf(_)], [terminal @ Terminal::Block(_)])) => Ok(terminal.clone()),
        Ok(([Node::Call(_), Node::Const(value)], halves)) => {
            Ok(halves[usize::from(*value)].clone())
        }
        _ => named(name),
    }
}

/// An output is no terminal, so even a name such as `f01` will do.
pub(super) fn output_name(name: &str) -> error::Result<String> {
    named(name).or_else(|_| named(&format!("_{name}"))).map(|_| name.to_owned())
}

/// The default names are ABC's, padded to one width, so that its `cec` matches them up.
fn default_names(stem: char, count: usize) -> impl Iterator<Item = String> {
    let width = count.saturating_sub(1).to_string().len();
    (0..count).map(move |at| format!("{stem}{at:0width$}"))
}

fn count(values: &[&str], keyword: &str, most: usize) -> error::Result<usize> {
    match values.iter().exactly_one().ok().and_then(|value| value.parse().ok()) {
        Some(count) if count <= most => Ok(count),
        Some(count) => bail!(Limit, "{keyword} {count} is past the limit of {most}"),
        None => bail!(Input, "{keyword} takes one whole number"),
    }
}

fn set_once<T>(field: &mut Option<T>, value: T, keyword: &str) -> error::Result<()> {
    if field.replace(value).is_some() {
        bail!(Input, "{keyword} is given twice");
    }
    Ok(())
}

impl<'a> Pla<'a> {
    fn new(first_line: Line<'a>) -> Self {
        Self {
            first_line,
            inputs: None,
            outputs: None,
            input_names: None,
            output_names: None,
            declared_rows: None,
            counted: None,
            rows: Vec::new(),
        }
    }

    fn keyword(&mut self, keyword: &str, values: &[&str], line: Line<'a>) -> error::Result<()> {
        let names = values.iter().copied();
        match keyword {
            ".i" => set_once(&mut self.inputs, count(values, keyword, MAX_VARS)?, keyword),
            ".o" => set_once(&mut self.outputs, count(values, keyword, MAX_OUTPUTS)?, keyword),
            ".p" => {
                let count = count(values, keyword, usize::MAX)?;
                set_once(&mut self.declared_rows, RowCount { count, line }, keyword)
            }
            ".ilb" => {
                set_once(&mut self.input_names, names.map(input_name).try_collect()?, keyword)
            }
            ".ob" => {
                set_once(&mut self.output_names, names.map(output_name).try_collect()?, keyword)
            }
            // Some tools name a PLA as they would a BLIF.
            ".model" | ".name" => Ok(()),
            ".type" => set_once(&mut self.counted, Counted::of(values)?, keyword),
            _ => bail!(
                Input,
                "{} is not supported; gpcons reads .i .o .ilb .ob .p .type and .e",
                excerpt(keyword)
            ),
        }
    }

    /// The last row, if it lacks values.
    fn unfinished_row(&self) -> Option<&Row<'a>> {
        self.rows.last().filter(|row| Some(row.length) < self.width())
    }

    fn width(&self) -> Option<usize> {
        Some(self.inputs? + self.outputs?)
    }

    fn wrong_length(&self, row: &Row) -> Fault {
        let [inputs, outputs] = [self.inputs, self.outputs].map(Option::unwrap_or_default);
        row.line.fault(format!(
            "this row has {} values, but .i and .o ask for {inputs} + {outputs}",
            row.length
        ))
    }

    /// A line starts a row, or goes on with one that lacks values.
    fn row(&mut self, line: Line<'a>) -> Result<(), Fault> {
        let [Some(inputs), Some(width)] = [self.inputs, self.width()] else {
            return Err(line.fault("a row comes before .i and .o"));
        };
        let unfinished = self.rows.pop_if(|row| row.length < width);
        let before = unfinished.as_ref().map(|row| row.length);
        let mut row =
            unfinished.unwrap_or(Row { cube: Cube::default(), marks: Vec::new(), length: 0, line });
        for (at, symbol) in line.code().char_indices() {
            match (symbol, Mark::of(symbol)) {
                _ if symbol.is_whitespace() || symbol == '|' => continue,
                (_, Some(mark)) if row.length >= inputs => row.marks.push(mark),
                ('0' | '1', _) => row.cube = row.cube.with(row.length, symbol == '1'),
                ('-' | '2', _) => {}
                _ => {
                    let message = format!("{symbol:?} cannot stand here in a PLA row");
                    return Err(Fault::new(line.start + at, message));
                }
            }
            row.length += 1;
        }
        if row.length > width {
            row.length = before.unwrap_or(row.length);
            return Err(self.wrong_length(&row));
        }
        self.rows.push(row);
        Ok(())
    }

    fn marked(&self, output: usize, mark: Mark) -> impl Iterator<Item = &Row<'a>> {
        self.rows.iter().filter(move |row| row.marks[output] == mark)
    }

    fn cubes(&self, output: usize, mark: Mark) -> Vec<Cube> {
        self.marked(output, mark).map(|row| row.cube).collect()
    }

    /// The rows on which an output may have any value, if there are such. As in Espresso, a don't
    /// care outweighs a 1. But a row that is marked 0 must never be covered.
    fn open_rows(
        &self,
        vars: usize,
        output: usize,
        name: &str,
    ) -> Result<Option<TruthTable>, Fault> {
        let counted = self.counted.unwrap_or(Counted::DEFAULT);
        let marked = if counted.dont_care { self.cubes(output, Mark::DontCare) } else { vec![] };
        if marked.is_empty() && !(counted.on && counted.off) {
            return Ok(None);
        }
        let off =
            cover::union(vars, &if counted.off { self.cubes(output, Mark::Off) } else { vec![] });
        let marked = &cover::union(vars, &marked) & &!&off;
        if !(counted.on && counted.off) {
            return Ok((!marked.is_zero()).then_some(marked));
        }
        let on = cover::union(vars, &self.cubes(output, Mark::On));
        if !(&on & &off).is_zero() {
            let message = format!("output `{name}` is both 0 and 1 on some input");
            return Err(self.first_line.fault(message));
        }
        let open = &marked | &!&(&on | &off);
        Ok((!open.is_zero()).then_some(open))
    }

    fn dont_cares(
        &self,
        output: usize,
        name: &str,
        inputs: &[Terminal],
        reader: &mut Reader,
    ) -> Result<Option<Function>, Fault> {
        let Some(open) = self.open_rows(inputs.len(), output, name)? else { return Ok(None) };
        let marked = self.marked(output, Mark::DontCare).next();
        let left_out = if marked.is_none() { ", by the rows that it leaves out," } else { "" };
        let line = marked.map_or(self.first_line, |row| row.line);
        (reader.check_dont_cares(&format!("output `{name}`{left_out}"), inputs))
            .and_then(|()| reader.count(open.rows()))
            .map_err(|error| line.locate(error))?;
        Ok(Some(Function::of_table(&open, inputs)))
    }

    /// One output as a tree. If the cover as written is too large for that, a smaller one may do.
    fn formula(&self, output: usize, name: &str, inputs: &[Terminal]) -> Result<Expr, Fault> {
        let negated = !self.counted.unwrap_or(Counted::DEFAULT).on;
        let cubes = self.cubes(output, if negated { Mark::Off } else { Mark::On });
        let written = Cover { cubes, negated };
        let expr = written.formula(inputs).or_else(|| {
            let table = cover::union(inputs.len(), &written.cubes);
            let problem = Problem { lower: table.clone(), upper: table };
            Cover { cubes: problem.minimised(Some(&written.cubes)).cubes, negated }.formula(inputs)
        });
        expr.ok_or_else(|| {
            let message = format!("output `{name}` is past the limit of {MAX_NODES} nodes");
            self.first_line.locate(Error::new(ErrorKind::Limit, message))
        })
    }

    fn check_row_count(&self) -> Result<(), Fault> {
        match self.declared_rows.filter(|declared| declared.count != self.rows.len()) {
            Some(RowCount { count, line }) => Err(line.fault(format!(
                ".p says {count} rows, but there are {}: is the file whole?",
                self.rows.len()
            ))),
            None => Ok(()),
        }
    }

    fn trees(&self, text: &Text, reader: &mut Reader) -> Result<Vec<Tree>, Fault> {
        let [Some(inputs), Some(outputs)] = [self.inputs, self.outputs] else {
            return Err(self.first_line.fault("a PLA needs .i and .o"));
        };
        if let Some(row) = self.unfinished_row() {
            return Err(self.wrong_length(row));
        }
        self.check_row_count()?;
        let terminals = self.input_names.clone().unwrap_or_else(|| {
            default_names('x', inputs).map(|name| Terminal::variable(&name)).collect()
        });
        let names =
            self.output_names.clone().unwrap_or_else(|| default_names('z', outputs).collect());
        if terminals.len() != inputs || !terminals.iter().all_unique() {
            return Err(self.first_line.fault(format!(".ilb must give {inputs} different names")));
        }
        if names.len() != outputs {
            return Err(self.first_line.fault(format!(".ob must give {outputs} names")));
        }
        let trees = names.into_iter().enumerate().map(|(output, name)| {
            Ok(Tree {
                source: format!("{}:{name}", text.name),
                label: self.output_names.is_some().then(|| name.clone()),
                dont_cares: self.dont_cares(output, &name, &terminals, reader)?,
                expr: self.formula(output, &name, &terminals)?,
                products: None,
                ports: Some(Ports { output: Some(name), inputs: terminals.clone() }),
            })
        });
        trees.collect()
    }
}

impl Cover {
    /// The sum of products; `None` if that tree would be too large.
    fn formula(&self, inputs: &[Terminal]) -> Option<Expr> {
        let mut builder = Builder::default();
        let mut products = Vec::new();
        for cube in &self.cubes {
            let literals = cube.literals().map(|literal| {
                let leaf = builder.leaf(&inputs[literal.var]);
                builder.negated_if(!literal.value, leaf)
            });
            let literals = literals.collect();
            products.push(builder.join(Op::And, literals, true));
            builder.check_size().ok()?;
        }
        let sum = builder.join(Op::Or, products, false);
        let root = builder.negated_if(self.negated, sum);
        builder.check_size().ok().map(|()| builder.finish(root))
    }
}

fn is_keyword(line: &Line) -> bool {
    line.text.trim_start().starts_with('.')
}

/// Espresso writes this comment when it has negated some outputs, and nothing else shows that.
fn note_phase(text: &Text, reader: &mut Reader) {
    let phases = text
        .lines()
        .filter_map(|line| Some((line.number, line.text.trim().strip_prefix("#.phase")?)));
    if let Some((number, _)) = phases.into_iter().find(|(_, phase)| phase.contains('0')) {
        reader.note(format!(
            "{}: by `#.phase`, the rows give the negation of each output marked 0; they are \
             read as they stand",
            text.place(number)
        ));
    }
}

pub(super) fn trees(text: &Text, reader: &mut Reader) -> Result<Vec<Tree>, Fault> {
    let mut lines = text.code_lines().peekable();
    let mut trees = Vec::new();
    let mut passed_over = Vec::new();
    loop {
        // A title, or text after `.e`. Before the first keyword, a row is still an error.
        let is_first = trees.is_empty();
        passed_over
            .extend(lines.peeking_take_while(|line| {
                !(is_keyword(line) || is_first && looks_like_row(line))
            }));
        let Some(&first_line) = lines.peek() else { break };
        let mut pla = Pla::new(first_line);
        for line in lines.by_ref() {
            match line.code().split_whitespace().collect_vec()[..] {
                [".e" | ".end", ..] => break,
                [keyword, ref values @ ..] if keyword.starts_with('.') => {
                    pla.keyword(keyword, values, line).map_err(|error| line.locate(error))?;
                }
                _ => pla.row(line)?,
            }
        }
        // Some files end twice.
        if is_first || !matches!(first_line.code().trim(), ".e" | ".end") {
            trees.extend(pla.trees(text, reader)?);
        }
    }
    if let Some(&first) = passed_over.first() {
        reader.note_passed_over(text, first, passed_over.len());
    }
    note_phase(text, reader);
    Ok(trees)
}

fn looks_like_row(line: &Line) -> bool {
    line.code().contains(['0', '1'])
        && line.code().chars().all(|symbol| "01-~| \t".contains(symbol))
}
