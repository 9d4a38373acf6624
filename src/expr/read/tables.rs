//! Single functions: hex, bit strings, and formulas over numbered variables.

use itertools::Itertools;

use super::lines::starts_as_prose;
use super::{Reader, Tree, ecf, pla};
use crate::boolean::digits::digits;
use crate::boolean::{BitOrder, MAX_VARS, TruthTable};
use crate::error::{Context, Result, bail};
use crate::expr::{Expr, Terminal};
use crate::text::{Line, Text};

/// What a text that could be read in several ways is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Form {
    /// Hex digits
    Hex,
    /// The values f(0), f(1), .. as 0 and 1
    Bits,
    /// A formula or an ANF
    Formula,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct TableOptions {
    pub order: BitOrder,
    pub form: Option<Form>,
    /// The number of variables, where the user gives it.
    pub vars: Option<usize>,
}

/// A function, and where it was found.
pub(crate) type Found = (String, TruthTable);

fn is_digits(code: &str) -> bool {
    // One long word of nearly all hex digits is a table with a typo, not a name.
    let (word, strays) =
        (code.trim(), code.trim().chars().filter(|symbol| !symbol.is_ascii_hexdigit()).count());
    let mistyped =
        word.len() >= 8 && word.chars().all(char::is_alphanumeric) && 8 * strays <= word.len();
    mistyped
        || [16, 2]
            .into_iter()
            .any(|radix| digits(code, radix).is_ok_and(|digits| !digits.is_empty()))
}

/// Refuses more truth tables than 256 of the largest size.
pub(crate) fn check_total(bits: usize) -> Result<()> {
    const MAX_BITS: usize = 256 << MAX_VARS;
    if bits > MAX_BITS {
        bail!("the truth tables together are past the limit of {} MiB", MAX_BITS >> 23);
    }
    Ok(())
}

/// Whether a file of a folder is meant to hold truth tables.
pub(crate) fn holds_tables(text: &Text) -> bool {
    text.code_lines().take(2).any(|line| is_digits(line.code()) || line.text.contains("\"hex\""))
}

fn is_bits(code: &str) -> bool {
    digits(code, 2).is_ok()
}

impl TableOptions {
    /// The whole text as one table. Without `form`, text of only 0 and 1 is bits.
    pub(crate) fn table(&self, code: &str) -> Result<TruthTable> {
        let table = if self.form.map_or_else(|| is_bits(code), |form| form == Form::Bits) {
            TruthTable::from_bits(&digits(code, 2)?)?
        } else {
            TruthTable::from_hex_digits(&digits(code, 16)?, self.order, self.vars)?
        };
        if let Some(vars) = self.vars.filter(|&vars| vars != table.vars()) {
            bail!("this table has {} variables, not {vars}", table.vars());
        }
        Ok(table)
    }

    /// The lines of a list of tables, less any title.
    fn lines<'a>(text: &'a Text, reader: &mut Reader) -> Vec<Line<'a>> {
        let mut lines = text.code_lines().collect_vec();
        if lines.len() > 1 && !is_digits(lines[0].code()) && starts_as_prose(lines[0].code()) {
            let title = lines.remove(0);
            reader.note_title(text, title);
        }
        lines
    }

    /// Fixes the form for a whole file, so that one hex line of only 0 and 1 is not taken as bits.
    fn settled(self, lines: &[Line]) -> Self {
        let guess =
            if lines.iter().all(|line| is_bits(line.code())) { Form::Bits } else { Form::Hex };
        Self { form: Some(self.form.unwrap_or(guess)), ..self }
    }

    /// A seed file: one table a line, or the `hex` of each line of JSON.
    pub(crate) fn one_per_line(&self, text: &Text, reader: &mut Reader) -> Result<Vec<Found>> {
        text.check()?;
        if text.code_lines().next().is_some_and(|line| line.text.trim_start().starts_with('{')) {
            return json_tables(text);
        }
        let lines = Self::lines(text, reader);
        let options = self.settled(&lines);
        lines.iter().map(|line| options.joined(text, &[*line])).collect()
    }

    fn joined(&self, text: &Text, lines: &[Line]) -> Result<Found> {
        let place = text.place(lines[0].number);
        let table = self.table(&lines.iter().map(Line::code).join(" ")).at(&place)?;
        Ok((place, table))
    }

    /// Neighbouring lines are several tables if each is a whole one, and else one wrapped table.
    fn paragraph(&self, text: &Text, lines: &[Line], reader: &mut Reader) -> Result<Vec<Found>> {
        let lengths = lines
            .iter()
            .map(|line| {
                digits(line.code(), if self.form == Some(Form::Bits) { 2 } else { 16 })
                    .map_or(0, |digits| digits.len())
            })
            .collect_vec();
        if let Some(vars) = self.vars {
            let wanted =
                (1usize << vars).div_ceil(if self.form == Some(Form::Bits) { 1 } else { 4 });
            let (mut found, mut first, mut length) = (Vec::new(), 0, 0);
            for last in 0..lines.len() {
                length += lengths[last];
                if length >= wanted || last + 1 == lines.len() {
                    found.push(self.joined(text, &lines[first..=last])?);
                    (first, length) = (last + 1, 0);
                }
            }
            return Ok(found);
        }
        let (&last, others) = lengths.split_last().unwrap_or((&0, &[]));
        let wrapped = !others.is_empty()
            && others.iter().all_equal()
            && last <= others[0]
            && lengths.iter().sum::<usize>().is_power_of_two();
        if wrapped && !lengths.iter().all(|length| length.is_power_of_two()) {
            return Ok(vec![self.joined(text, lines)?]);
        }
        if wrapped && let Ok((place, whole)) = self.joined(text, lines) {
            let (count, vars) = (lines.len(), whole.vars());
            reader.warnings.push(format!("{place}: took these {count} lines as {count} functions; if they are one wrapped table, add --vars {vars}"));
        }
        lines.iter().map(|line| self.joined(text, &[*line])).collect()
    }

    /// Every function of a text, in any form.
    pub(crate) fn functions(&self, text: &Text, reader: &mut Reader) -> Result<Vec<Found>> {
        text.check()?;
        if text.content.trim_start().starts_with('{') {
            return json_tables(text);
        }
        let mut notes = Reader::default();
        let lines = Self::lines(text, &mut notes);
        let tables = lines.first().is_some_and(|line| is_digits(line.code()))
            && !pla::is_pla(text)
            && !ecf::is_log(text);
        if self.form.map_or(tables, |form| form != Form::Formula) {
            reader.warnings.append(&mut notes.warnings);
            let options = self.settled(&lines);
            let paragraphs = lines.chunk_by(|above, below| above.number + 1 == below.number);
            return paragraphs
                .map(|lines| options.paragraph(text, lines, reader))
                .flatten_ok()
                .collect();
        }
        if let [line] = lines[..]
            && let Some(table) = self.long_anf(line.code())
        {
            return Ok(vec![(text.place(line.number), table)]);
        }
        let trees = reader.trees(text)?;
        self.of_trees(&trees, reader)
    }

    pub(crate) fn of_trees(&self, trees: &[Tree], reader: &mut Reader) -> Result<Vec<Found>> {
        let mut bits = 0;
        let found = |tree: &Tree| {
            let table = self.of_tree(tree, reader)?;
            bits += table.rows();
            check_total(bits).at(&tree.source)?;
            Ok((tree.source.clone(), table))
        };
        trees.iter().map(found).collect()
    }

    /// An ANF over `x0, x1, ..` that is too long to be a tree.
    fn long_anf(&self, code: &str) -> Option<TruthTable> {
        if code.len() < crate::expr::MAX_NODES {
            return None;
        }
        let factor = |name: &str| match name.trim() {
            "1" => Some(0),
            name => name
                .strip_prefix('x')?
                .parse()
                .ok()
                .filter(|&var: &usize| var < MAX_VARS)
                .map(|var| 1usize << var),
        };
        let product =
            |term: &str| term.split('*').try_fold(0, |product, name| Some(product | factor(name)?));
        let monomials: Vec<usize> = code.split('+').map(product).collect::<Option<_>>()?;
        let needed = monomials.iter().max()?.checked_ilog2().map_or(0, |top| top as usize + 1);
        let vars = Some(self.vars.unwrap_or(needed)).filter(|&vars| vars >= needed)?;
        let mut words = vec![0; crate::boolean::word_count(vars)];
        monomials.iter().for_each(|monomial| words[monomial >> 6] ^= 1 << (monomial & 63));
        Some(TruthTable::from_words(vars, &words).mobius())
    }

    /// A tree as a function. Names such as `x0, x2` are the variables of those numbers; other
    /// names take the variables in their order.
    fn of_tree(&self, tree: &Tree, reader: &mut Reader) -> Result<TruthTable> {
        let (expr, source) = (&tree.expr, &tree.source);
        let table = expr.truth_table().at(source)?;
        let (places, natural_vars) = match &tree.ports {
            Some((_, inputs)) => {
                let place = |terminal| inputs.iter().position(|input| input == terminal);
                let places = expr.terminals().iter().map(place).collect::<Option<_>>();
                (
                    places
                        .ok_or("a seed has only one of its halves among the inputs")
                        .at(source)?,
                    inputs.len(),
                )
            }
            None => {
                let places = numbers(expr, self.vars.unwrap_or(MAX_VARS)).unwrap_or_else(|| {
                    reader.warnings.push(format!(
                        "{source}: x0, x1, .. stand for {}",
                        expr.terminals().iter().join(", ")
                    ));
                    (0..table.vars()).collect()
                });
                let vars = places.last().map_or(0, |last| last + 1);
                if self.vars.is_none() && vars > places.len() {
                    let named = places.len();
                    reader.warnings.push(format!(
                        "{source}: variables count from 0, so this function has {vars}; for only the {named} that it names, add --vars {named}"
                    ));
                }
                (places, vars)
            }
        };
        let vars = self.vars.unwrap_or(natural_vars);
        if vars < natural_vars {
            bail!("{source}: this function has {natural_vars} variables, not {vars}");
        }
        Ok(table.spread(vars, &places))
    }
}

/// The terminals' numbers, if they are variables of one stem and all below `limit`.
fn numbers(expr: &Expr, limit: usize) -> Option<Vec<usize>> {
    let (stems, numbers): (Vec<_>, Vec<_>) = expr
        .terminals()
        .iter()
        .map(Terminal::numbered)
        .collect::<Option<Vec<_>>>()?
        .into_iter()
        .unzip();
    (stems.iter().all_equal() && numbers.iter().all(|&number| number < limit)).then_some(numbers)
}

/// What `--json` prints: objects with `hex` in SageMath's order.
fn json_tables(text: &Text) -> Result<Vec<Found>> {
    #[derive(serde::Deserialize)]
    struct Entry {
        hex: String,
        vars: Option<usize>,
    }
    let entry = |line: Line| {
        let place = text.place(line.number);
        let Entry { hex, vars } = serde_json::from_str(line.text).at(&place)?;
        let table = TableOptions { order: BitOrder::Sage, form: Some(Form::Hex), vars }
            .table(&hex)
            .at(&place)?;
        Ok((place, table))
    };
    text.code_lines().map(entry).collect()
}

/// Hex that every reader here takes for hex.
pub(crate) fn unambiguous_hex(table: &TruthTable) -> String {
    let hex = table.to_string();
    if is_bits(&hex) { format!("0x{hex}") } else { hex }
}
