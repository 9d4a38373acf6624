//! S-boxes as standards print them: below a header that counts the inputs, one row of outputs, a
//! row for each of several S-boxes, or a grid whose rows count too.

use itertools::Itertools;

use super::indexed::{self, Index, Indexed, Values, count_from, is_numeral};
use super::layout::Layout;
use super::options::ReadOptions;
use super::prose;
use super::text::{Fault, Line};
use crate::message::{message, setting};

const LEAST_COLUMNS: usize = 4;
/// The words that may name a row, as the two of `S(x)` do.
const MAX_NAME: usize = 3;

/// A digit of a header without the mark for the other digit: `x0`, `0x`, `_0` and `.0` are 0.
fn without_placeholder(word: &str) -> &str {
    let digits = word.trim_matches(['x', 'X', 'y', '_', '.']);
    if word.len() == 2 && digits.len() == 1 { digits } else { word }
}

/// The number of columns, if the line counts them from `first`.
fn header(line: Line, first: usize) -> Option<usize> {
    let cells = indexed::cells(line.code());
    let width = 1usize << cells.len().checked_ilog2()?;
    let (corner, counted) = cells.split_at(cells.len() - width);
    // `S0` or `id` before 0, 1, 2, .. names the identity, and `x0 x1 x2 x3` names variables.
    let names_a_map =
        corner.iter().any(|word| word.starts_with(['S', 's']) || word.starts_with("id"));
    let are_variables =
        counted[0] == "x0" && counted[width - 1] != "xf" && counted[width - 1] != "xF";
    if width < LEAST_COLUMNS || corner.len() > MAX_NAME || names_a_map || are_variables {
        return None;
    }
    let numbers = counted.iter().map(|word| without_placeholder(word));
    Index::of(numbers, |numbers| count_from(first, 1, numbers)).map(|_| width)
}

/// A line with at most a name before its values.
fn row(line: Line, width: usize) -> Option<Values> {
    let mut cells = indexed::cells(line.code());
    let named = cells.len().checked_sub(width).filter(|&count| count <= MAX_NAME)?;
    let words = cells.split_off(named);
    let label = (named > 0).then(|| match &cells[..] {
        [function, argument] if line.text.contains('(') => format!("{function}({argument})"),
        _ => cells.join(" "),
    });
    words.iter().all(|word| is_numeral(word)).then_some(Values { line: line.number, label, words })
}

pub(super) struct Headed {
    rows: Vec<Values>,
    /// The lines that it takes, with its headers and any rules.
    pub length: usize,
}

impl Headed {
    /// The table at the start of these lines. A wide one may go on below a further header.
    pub(super) fn at(lines: &[Line]) -> Option<Self> {
        let width = header(*lines.first()?, 0)?;
        let mut table = Self { rows: Vec::new(), length: 1 };
        // After a further header, the row that the next line adds to.
        let mut continued = None;
        let mut parts = 1;
        for (at, &line) in lines.iter().enumerate().skip(1) {
            if prose::is_rule(line.code().trim()) {
                continue;
            }
            if !table.rows.is_empty()
                && header(line, parts * width) == Some(width)
                && table.rows[0].label.is_some()
            {
                parts += 1;
                continued = Some(0);
                continue;
            }
            let is_next_table = !table.rows.is_empty() && header(line, 0).is_some();
            let Some(row) = row(line, width).filter(|_| !is_next_table) else { break };
            match continued.as_mut() {
                None => table.rows.push(row),
                Some(next) => {
                    let Some(earlier) = table.rows.get_mut(*next) else { break };
                    earlier.words.extend(row.words);
                    *next += 1;
                }
            }
            table.length = at + 1;
        }
        (!table.rows.is_empty()).then_some(table)
    }

    /// The step by which the names of the rows count, if they do.
    fn row_step(&self) -> Option<usize> {
        let names: Vec<&str> = self
            .rows
            .iter()
            .map(|row| row.label.as_deref()?.rsplit(' ').next())
            .collect::<Option<_>>()?;
        let names = names.iter().map(|name| without_placeholder(name));
        [1, self.rows[0].words.len()].into_iter().find(|&step| {
            Index::of(names.clone(), |numbers| count_from(0, step, numbers)).is_some()
        })
    }

    /// `None` if the header is more likely the first of several S-boxes.
    pub(super) fn values(self, top: Line, options: ReadOptions) -> Result<Option<Indexed>, Fault> {
        let width = self.rows[0].words.len();
        let count = self.rows.len();
        let are_whole = self.rows.iter().all(|row| row.are_below(width));
        let are_named = self.rows.iter().all(|row| row.label.is_some());
        let is_grid = match (self.row_step(), options.vars) {
            _ if count == 1 => false,
            _ if are_whole && !are_named => return Ok(None),
            (_, Some(vars)) => 1 << vars != width,
            (Some(1), None) if are_whole && count.is_power_of_two() => {
                let [each, all] =
                    [width, width * count].map(|inputs| setting("vars").to(inputs.ilog2()));
                let fault = format!("these {count} rows can be so many tables, or one; add ");
                return Err(top.fault(message!(fault, each, " or ", all)));
            }
            (Some(step), None) => step > 1 || !are_whole,
            (None, None) if are_named && !are_whole => {
                return Err(top.fault(
                    "the rows below this header do not count from 0, and \
                 each is no S-box by itself",
                ));
            }
            (None, None) => !are_whole,
        };
        let mut lists = self.rows;
        if is_grid {
            let words = lists.into_iter().flat_map(|row| row.words).collect_vec();
            lists = vec![Values { line: top.number, label: None, words }];
        }
        Ok(Some(Indexed { lists, layout: Layout::Headed }))
    }
}

/// Whether the line heads a Karnaugh map, whose columns are not in the order of their numbers.
pub(super) fn is_karnaugh_header(line: Line, next: Line) -> bool {
    line.text.contains("11")
        && indexed::cells(line.code()).ends_with(&["00", "01", "11", "10"].map(str::to_owned))
        && indexed::cells(next.code()).len() == 5
}
