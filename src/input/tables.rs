//! Truth tables written out: as hex digits, as bits, or as a list of values.

use itertools::Itertools;

use super::entry::Entry;
use super::groups::Group;
use super::layout::Layout;
use super::literals::binary_digits;
use super::options::{Form, ReadOptions};
use super::reader::Reader;
use super::text::{Line, Text};
use super::values::{self, Value, is_bit_string};
use super::{labels, sboxes};
use crate::boolean::digits::{digits, only_digits};
use crate::boolean::{BitOrder, MAX_VARS, TruthTable};
use crate::error::{Context, Result, bail};
use crate::message::{Message, message};
use crate::words::excerpt;

/// How a whole file spells its tables, which one of them alone may not show.
#[derive(Clone, Copy, Default)]
pub(super) struct Spelling {
    /// So `0110` is hex too.
    pub hex: bool,
    /// The powers of two among the lengths of its hex tables, as a mask.
    hex_lengths: usize,
    /// Values are 1 and -1, so a list of only 1 is the zero function.
    pub signs: bool,
}

impl Spelling {
    pub(super) fn of(lines: &[Line]) -> Self {
        let mut spelling = Self::default();
        for word in lines.iter().flat_map(|line| values::words(line.text)) {
            let value = Value::of(word);
            spelling.signs |= value == Some(Value::MinusOne);
            if value.is_none() && !is_bit_string(word) && values::is_hex(word) {
                spelling.hex = true;
                let length = values::bare_digits(word).len();
                spelling.hex_lengths |= if length.is_power_of_two() { length } else { 0 };
            }
        }
        spelling
    }

    /// Under labels, a file may give one function both as hex and as bits. So there, 0 and 1 are
    /// hex only if the label says so, or if they are as many as in a hex table.
    pub(super) fn under_label(self, label: &str, first_line: &str) -> Self {
        let length = values::words(first_line).next().map_or(0, str::len);
        let is_as_long = length.is_power_of_two() && self.hex_lengths & length != 0;
        Self {
            hex: labels::names_hex(label) || is_as_long || (self.hex && label.is_empty()),
            ..self
        }
    }
}

/// Hex that every reader here takes for hex.
pub(crate) fn unambiguous_hex(table: &TruthTable) -> String {
    let hex = table.to_string();
    if is_bit_string(&hex) { format!("0x{hex}") } else { hex }
}

/// What each digit of a table is.
#[derive(Clone, Copy, PartialEq)]
enum Unit {
    HexDigit,
    Bit,
    /// 1 for 0 and -1 for 1.
    Sign,
    /// After `0b`, with f(0) last.
    BinaryDigit,
}

impl Unit {
    fn of(groups: &[Group], spelling: Spelling, form: Option<Form>) -> Self {
        let mut words = groups.iter().flat_map(Group::words);
        let values = words.clone().filter_map(Value::of);
        let count = words.clone().count();
        // One by one, with perhaps a typing error among them.
        let are_values = count > 1 && 4 * values.clone().count() >= 3 * count;
        let has_zero = values.clone().contains(&Value::Zero);
        // `0b10` is also four hex digits.
        let is_binary = |word| {
            binary_digits(word).is_some_and(|bits| bits.len() >= 4 && bits.len().is_power_of_two())
        };
        if form == Some(Form::Hex) {
            Self::HexDigit
        } else if count > 0 && words.clone().all(is_binary) {
            Self::BinaryDigit
        } else if values.clone().contains(&Value::MinusOne)
            || (spelling.signs && are_values && !has_zero)
        {
            Self::Sign
        } else if form == Some(Form::Bits) || are_values {
            Self::Bit
        } else if spelling.hex
            || !words.all(|word| is_bit_string(word) || Value::of(word).is_some())
        {
            Self::HexDigit
        } else {
            Self::Bit
        }
    }

    fn layout(self) -> Layout {
        match self {
            Self::HexDigit => Layout::Hex,
            Self::Bit | Self::Sign => Layout::Bits,
            Self::BinaryDigit => Layout::Literal,
        }
    }

    fn bits(self) -> usize {
        if self == Self::HexDigit { 4 } else { 1 }
    }

    fn digits<'a>(self, words: impl Iterator<Item = &'a str>) -> Result<Vec<u8>> {
        if self == Self::HexDigit {
            return digits(&words.map(values::bare_digits).join(" "), 16);
        }
        if self == Self::BinaryDigit {
            return digits(&words.flat_map(binary_digits).join(" "), 2);
        }
        let mut bits = Vec::new();
        for word in words {
            let place = bits.len() + 1;
            match (self, Value::of(word)) {
                (Self::Bit, Some(Value::Zero)) | (Self::Sign, Some(Value::One)) => bits.push(0),
                (Self::Bit, Some(Value::One)) | (Self::Sign, Some(Value::MinusOne)) => bits.push(1),
                (Self::Sign, _) => {
                    bail!(Input, "{} is neither 1 nor -1 (at value {place})", excerpt(word))
                }
                _ if word.len() > 1 && place == 1 || is_bit_string(word) => {
                    bits.extend(digits(word, 2)?)
                }
                _ => bail!(Input, "{} is not a bit (at value {place})", excerpt(word)),
            }
        }
        Ok(bits)
    }

    fn table(self, digits: &[u8], options: ReadOptions) -> Result<TruthTable> {
        let table = match self {
            Self::HexDigit => TruthTable::from_hex_digits(digits, options.bit_order, options.vars)?,
            Self::BinaryDigit if options.bit_order == BitOrder::Sage => {
                TruthTable::from_bits(digits)?.reversed()
            }
            Self::Bit | Self::Sign | Self::BinaryDigit => TruthTable::from_bits(digits)?,
        };
        if let Some(vars) = options.vars.filter(|&vars| vars != table.vars()) {
            bail!(Input, "this table has {} variables, not {vars}", table.vars());
        }
        Ok(if options.form == Some(Form::AnfVector) { table.mobius() } else { table })
    }
}

/// The whole text as one table, in hex or else in bits.
pub(crate) fn single_table(text: &str, form: Form, options: ReadOptions) -> Result<TruthTable> {
    let unit = if form == Form::Hex { Unit::HexDigit } else { Unit::Bit };
    // Cutting a text into words takes longer than all the rest, and plain digits are one word.
    let plain = only_digits(text, 1 << unit.bits());
    unit.table(&plain.map_or_else(|| unit.digits(values::words(text)), Ok)?, options)
}

/// A table from its values one by one, as bits or as signs.
pub(super) fn of_values<'a>(words: impl Iterator<Item = &'a str> + Clone) -> Result<TruthTable> {
    let are_signs = words.clone().filter_map(Value::of).contains(&Value::MinusOne);
    TruthTable::from_bits(&if are_signs { Unit::Sign } else { Unit::Bit }.digits(words)?)
}

/// What a text is by itself, with no flag or file to say.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Lone {
    /// As many hex digits as a truth table has.
    Hex,
    /// That too, but as often meant as a formula: a letter, a constant, or a seed such as `f0`.
    HexOrName,
    SomethingElse,
}

impl Lone {
    pub(crate) fn of(text: &str) -> Self {
        let text = text.trim();
        let digits = text.strip_prefix("0x").or(text.strip_prefix("0X")).unwrap_or(text);
        if !digits.len().is_power_of_two() || only_digits(digits, 16).is_none() {
            return Self::SomethingElse;
        }
        match text.as_bytes() {
            [b'0' | b'1' | b'a'..=b'f' | b'A'..=b'F'] | [b'f', b'0'..=b'9'] => Self::HexOrName,
            _ => Self::Hex,
        }
    }
}

/// The digits of one group.
struct Piece {
    line: usize,
    digits: Vec<u8>,
}

/// Whether pieces of these lengths could be one table, wrapped at a fixed width.
fn could_be_wrapped(pieces: &[Piece]) -> bool {
    let [full @ .., last] = pieces else { return false };
    full.first().is_some_and(|first| last.digits.len() <= first.digits.len())
        && full.iter().map(|piece| piece.digits.len()).all_equal()
        && total_length(pieces).is_power_of_two()
}

fn total_length(pieces: &[Piece]) -> usize {
    pieces.iter().map(|piece| piece.digits.len()).sum()
}

/// Neighbouring lines of tables.
struct Paragraph<'a> {
    text: &'a Text,
    unit: Unit,
    options: ReadOptions,
    pieces: Vec<Piece>,
}

impl Paragraph<'_> {
    /// The files of the IWLS contests have one function a line, with its last value first.
    fn is_truth_file(&self) -> bool {
        self.text.name.to_lowercase().ends_with(".truth")
    }

    fn joined(&self, pieces: &[Piece]) -> Result<Entry> {
        let source = self.text.place(pieces[0].line);
        let mut digits: Vec<u8> = pieces.iter().flat_map(|piece| &piece.digits).copied().collect();
        if self.unit == Unit::Bit
            && self.is_truth_file()
            && self.options.bit_order == BitOrder::Sage
        {
            digits.reverse();
        }
        let table = self.unit.table(&digits, self.options).at(&source)?;
        Ok(Entry::of_table(source, table).laid_out(self.unit.layout()))
    }

    fn one_by_one(&self) -> Result<Vec<Entry>> {
        self.pieces.chunks(1).map(|piece| self.joined(piece)).collect()
    }

    /// Each table takes lines until it has enough digits.
    fn of_known_size(&self, vars: usize) -> Result<Vec<Entry>> {
        let wanted = (1usize << vars).div_ceil(self.unit.bits());
        let mut entries = Vec::new();
        let mut first = 0;
        let mut length = 0;
        for (last, piece) in self.pieces.iter().enumerate() {
            length += piece.digits.len();
            if length >= wanted || last + 1 == self.pieces.len() {
                entries.push(self.joined(&self.pieces[first..=last])?);
                first = last + 1;
                length = 0;
            }
        }
        Ok(entries)
    }

    /// The note for whole tables that could also be the lines of one.
    fn wrapping_note(&self, reader: &Reader) -> Option<Message> {
        let vars = (total_length(&self.pieces) * self.unit.bits()).checked_ilog2()? as usize;
        if !could_be_wrapped(&self.pieces) || vars > MAX_VARS || self.is_truth_file() {
            return None;
        }
        let count = self.pieces.len();
        let source = self.text.place(self.pieces[0].line);
        Some(message!(
            format!("{source}: took these {count} lines as {count} functions; "),
            "if they are one wrapped table, add ",
            reader.vars_setting().to(vars)
        ))
    }

    /// The lines are several tables if each is a whole one, and else one wrapped table.
    fn of_unknown_size(&self, reader: &Reader) -> Result<Tables> {
        let mut lengths = self.pieces.iter().map(|piece| piece.digits.len());
        let is_column = self.unit != Unit::HexDigit && lengths.clone().all(|length| length == 1);
        let are_whole = lengths.all(usize::is_power_of_two);
        let is_wrapped = could_be_wrapped(&self.pieces) && !reader.selection.is_given();
        if is_column || (!are_whole && (is_wrapped || self.is_ragged_list())) {
            return Ok(vec![self.joined(&self.pieces)?].into());
        }
        let note = self.wrapping_note(reader).filter(|_| is_wrapped);
        let wrapping = Some(Wrapping { bits: total_length(&self.pieces) * self.unit.bits(), note });
        Ok(Tables { entries: self.one_by_one()?, wrapping })
    }

    /// Values of 1 and -1 take different room, so their lines wrap unevenly.
    fn is_ragged_list(&self) -> bool {
        self.unit == Unit::Sign && total_length(&self.pieces).is_power_of_two()
    }
}

/// Neighbouring lines that were taken as tables of their own.
struct Wrapping {
    bits: usize,
    /// If they could be one table.
    note: Option<Message>,
}

/// A reading as tables, of which the user hears nothing until it is taken.
pub(super) struct Tables {
    entries: Vec<Entry>,
    wrapping: Option<Wrapping>,
}

impl From<Vec<Entry>> for Tables {
    fn from(entries: Vec<Entry>) -> Self {
        Self { entries, wrapping: None }
    }
}

impl Tables {
    pub(super) fn taken(self, reader: &mut Reader) -> Vec<Entry> {
        if let Some(Wrapping { bits, note }) = self.wrapping {
            reader.consider_wrapping(bits, note);
        }
        self.entries.iter().for_each(|entry| sboxes::note_if_permutation(entry, reader));
        self.entries
    }
}

pub(super) fn read(
    text: &Text,
    groups: &[Group],
    spelling: Spelling,
    reader: &Reader,
) -> Result<Tables> {
    let options = reader.options;
    let unit = Unit::of(groups, spelling, options.form);
    let mut pieces = Vec::new();
    for group in groups {
        // A list of quoted strings is a list of tables.
        let are_strings = group.text.contains(['"', '\''])
            && group.words().all(|word| word.len() > 1 && values::is_hex(word));
        let lists = if are_strings {
            group.words().map(|word| unit.digits([word].into_iter())).collect()
        } else {
            vec![unit.digits(group.words())]
        };
        for digits in lists {
            let digits = digits.map_err(|error| error.at(text.place(group.first_line)))?;
            pieces.push(Piece { line: group.first_line, digits });
        }
    }
    let paragraph = Paragraph { text, unit, options, pieces };
    let are_lists = groups.iter().all(|group| group.in_brackets)
        && paragraph.pieces.iter().all(|piece| piece.digits.len() > 1);
    match options.vars {
        Some(vars) => paragraph.of_known_size(vars).map(Tables::from),
        None if are_lists && !(groups.len() >= 8 && could_be_wrapped(&paragraph.pieces)) => {
            paragraph.one_by_one().map(Tables::from)
        }
        None => paragraph.of_unknown_size(reader),
    }
}
