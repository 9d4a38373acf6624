//! A table as LaTeX that fits the page of an `article`.
//!
//! A small table is a plain `tabular`. Any other is a `longtable`, which runs over pages, in small
//! type and with columns of fixed widths in which text wraps. TeX would set overlong text into the
//! margin, so the widths are worked out here, from upper bounds on the widths of the characters.

use itertools::Itertools;

use super::document::{Cell, Table};
use crate::expr::write::latex_text::{BREAK, escape, lacks_a_glyph};

// Lengths are in points, and text is measured at the size 10.
/// The narrowest line of the class `article`.
const LINE: f64 = 345.0;
/// The room for a plain table, which grows with the document's type and may be indented.
const PLAIN_WIDTH: f64 = 300.0;
const PLAIN_ROWS: usize = 30;
/// The space around each column, in a plain table and in a long one.
const PLAIN_PADDING: f64 = 12.0;
const PADDING: f64 = 6.0;
/// The width of text in the long table's type of 8 points.
const SMALL: f64 = 0.86;
/// A column of text is not made narrower than this, while turning its neighbours' headers helps.
const COMFORTABLE: f64 = 70.0;
/// The width of a header that is turned on its side.
const TURNED: f64 = 10.0;

/// At least the width of a character in Computer Modern.
fn character_width(character: char, is_code: bool) -> f64 {
    match character {
        _ if lacks_a_glyph(character) => 60.0,
        _ if is_code && character.is_ascii() => 5.3,
        ' ' | 'i' | 'j' | 'l' | 'f' | '.' | ',' | ':' | ';' | '-' | '\'' | '!' | '[' | ']' => 3.4,
        'r' | 's' | 't' | '(' | ')' | 'I' => 4.0,
        '0'..='9' | 'a' | 'c' | 'e' | 'g' | 'o' | 'z' | '/' => 5.0,
        'm' | 'w' | '%' | '#' => 8.4,
        'a'..='z' => 5.6,
        'M' | 'W' => 10.3,
        _ if character.is_ascii() => 7.9,
        _ => 10.3,
    }
}

fn text_width(text: &str, is_code: bool) -> f64 {
    text.chars().map(|character| character_width(character, is_code)).sum()
}

fn widest_word(text: &str, is_code: bool) -> f64 {
    text.split(' ').map(|word| text_width(word, is_code)).fold(0.0, f64::max)
}

fn is_code(cell: &Cell) -> bool {
    matches!(cell, Cell::Code(_))
}

/// What one column needs.
struct Column {
    is_numeric: bool,
    /// Its widest cell on one line, and the widest word in any cell.
    cell: f64,
    word: f64,
    /// The same for its header.
    header: f64,
    header_word: f64,
}

impl Column {
    fn of(table: &Table, at: usize) -> Self {
        let cells = table.rows.iter().filter_map(|row| row.get(at));
        let [cell, word] = [text_width, widest_word].map(|measure| {
            cells.clone().map(|cell| measure(cell.as_str(), is_code(cell))).fold(0.0, f64::max)
        });
        Self {
            is_numeric: table.is_numeric(at),
            cell,
            word,
            header: text_width(&table.header[at], false),
            header_word: widest_word(&table.header[at], false),
        }
    }

    /// Whether turning its header would make it narrower.
    fn gains_by_turning(&self) -> bool {
        self.header_word > self.cell.max(TURNED)
    }

    /// The widths that it should not go below and that it can use, in small type.
    fn wishes(&self, turn_headers: bool) -> Wishes {
        let is_turned = turn_headers && self.gains_by_turning();
        let [header_word, header] =
            if is_turned { [TURNED; 2] } else { [self.header_word, self.header] };
        let body = if self.is_numeric {
            self.cell
        } else {
            self.cell.min(COMFORTABLE.max(self.word.min(2.0 * COMFORTABLE)))
        };
        Wishes { least: SMALL * body.max(header_word), most: SMALL * self.cell.max(header) }
    }
}

struct Wishes {
    least: f64,
    most: f64,
}

/// The level up to which all wishes can be granted within `room`, so that only the widest go short.
fn fair_level(wishes: &[Wishes], room: f64, granted: fn(&Wishes, f64) -> f64) -> f64 {
    let levels = (0..=LINE as usize).rev().map(|level| level as f64);
    let mut fitting =
        levels.filter(|&level| wishes.iter().map(|each| granted(each, level)).sum::<f64>() <= room);
    fitting.next().unwrap_or(0.0)
}

/// Shares out the room: each column gets its least width if all can, and more as far as it goes.
fn widths(wishes: &[Wishes], room: f64) -> Vec<f64> {
    let is_enough = wishes.iter().map(|each| each.least).sum::<f64>() <= room;
    let granted: fn(&Wishes, f64) -> f64 = if is_enough {
        |each, level| level.clamp(each.least, each.most.max(each.least))
    } else {
        |each, level| level.min(each.least)
    };
    let level = fair_level(wishes, room, granted);
    wishes.iter().map(|each| granted(each, level)).collect()
}

/// Text for a column of this width; a word that is wider may be cut anywhere.
fn wrapped(text: &str, is_code: bool, width: f64) -> String {
    let mut words = text.split(' ').map(|word| {
        if SMALL * text_width(word, is_code) <= width {
            return escape(word);
        }
        word.chars().map(|character| escape(&character.to_string())).join(BREAK)
    });
    words.join(" ")
}

fn cell_text(cell: &Cell, width: f64) -> String {
    let text = wrapped(cell.as_str(), is_code(cell), width);
    if is_code(cell) { format!("\\texttt{{{text}}}") } else { text }
}

fn body(table: &Table, widths: &[f64]) -> String {
    let rows = table
        .rows
        .iter()
        .map(|row| row.iter().zip(widths).map(|(cell, &width)| cell_text(cell, width)).join(" & "));
    rows.map(|row| row + " \\\\\n").collect()
}

/// A `tabular` that needs no package.
fn plain(table: &Table, columns: &[Column]) -> String {
    let layout: String =
        columns.iter().map(|column| if column.is_numeric { 'r' } else { 'l' }).collect();
    let header = table.header.iter().map(|name| escape(name)).join(" & ");
    let rows = body(table, &vec![f64::INFINITY; columns.len()]);
    format!(
        "\\begin{{tabular}}{{{layout}}}\n\\hline\n{header} \\\\\n\\hline\n{rows}\\hline\n\
         \\end{{tabular}}\n"
    )
}

fn header_cell(name: &str, column: &Column, width: f64, turn_headers: bool) -> String {
    let side = if column.is_numeric { "r" } else { "l" };
    if turn_headers && column.gains_by_turning() {
        return format!("\\rotatebox{{90}}{{{}\\,}}", escape(name));
    }
    // A box of its own, so that all headers stand on their last lines.
    let ragged = if side == "r" { "\\raggedleft" } else { "\\raggedright" };
    format!("\\parbox[b]{{\\linewidth}}{{{ragged}\\strut {}\\strut}}", wrapped(name, false, width))
}

fn long(table: &Table, columns: &[Column]) -> String {
    let room = LINE - 1.0 - PADDING * columns.len() as f64;
    let turn_headers = columns.iter().map(|column| column.wishes(false).least).sum::<f64>() > room;
    let widths =
        widths(&columns.iter().map(|column| column.wishes(turn_headers)).collect_vec(), room);
    let layout = columns.iter().zip(&widths).map(|(column, width)| {
        let ragged = if column.is_numeric { "\\raggedleft" } else { "\\raggedright" };
        format!("  >{{{ragged}\\arraybackslash}}p{{{:.1}pt}}\n", (10.0 * width).ceil() / 10.0)
    });
    let mut header = itertools::izip!(&table.header, columns, &widths)
        .map(|(name, column, &width)| header_cell(name, column, width, turn_headers));
    format!(
        "% Needs the packages array, booktabs, graphicx and longtable.\n\
         \\begingroup\\fontsize{{8}}{{9.5}}\\selectfont\\frenchspacing\
         \\setlength{{\\tabcolsep}}{{3pt}}\n\
         \\begin{{longtable}}{{\n{}}}\n\
         \\toprule\n{} \\\\\n\\midrule\n\\endhead\n\
         \\bottomrule\n\\endfoot\n\
         {}\\end{{longtable}}\n\\endgroup\n",
        layout.collect::<String>(),
        header.join(" &\n"),
        body(table, &widths)
    )
}

pub(super) fn render(table: &Table) -> String {
    let columns = (0..table.header.len()).map(|at| Column::of(table, at)).collect_vec();
    let width: f64 =
        columns.iter().map(|column| column.cell.max(column.header) + PLAIN_PADDING).sum();
    if width <= PLAIN_WIDTH && table.rows.len() <= PLAIN_ROWS {
        plain(table, &columns)
    } else {
        long(table, &columns)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table(rows: usize, text: &str) -> String {
        render(&Table::new(["name", "runs"], vec![vec![Cell::text(text), Cell::number(30)]; rows]))
    }

    /// That TeX agrees with the widths is tested by .ci/latex-test.
    #[test]
    fn only_a_table_that_fits_a_page_is_a_plain_tabular() {
        assert!(table(3, "short").starts_with("\\begin{tabular}{lr}"));
        assert!(table(144, "short").contains("\\begin{longtable}"));
        let wide = table(3, &"long".repeat(50));
        assert!(wide.contains("\\begin{longtable}") && wide.contains(BREAK));
    }

    #[test]
    fn the_widest_columns_give_way_first() {
        let wishes = [[20.0, 30.0], [60.0, 500.0], [60.0, 900.0]]
            .map(|[least, most]| Wishes { least, most });
        assert_eq!(widths(&wishes, 230.0), [30.0, 100.0, 100.0]);
        assert_eq!(widths(&wishes, 100.0), [20.0, 40.0, 40.0]);
    }
}
