//! Reads a text of formulas and tables, with any labels and notes between them.

use itertools::Itertools;

use super::blocks::{self, Surroundings};
use super::entry::{Content, Entry};
use super::evidence::{self, Evidence, Leaning, Strength};
use super::formula::Habits;
use super::layout::Layout;
use super::numbering::Style;
use super::options::Form;
use super::reader::Reader;
use super::statements::{self, Block, Body, Statement};
use super::tables::{Spelling, single_table};
use super::text::{Line, Text};
use super::written::{self, Parsed};
use super::{decimal, figures, hints, labels, numbering, prose};
use crate::boolean::field::Field;
use crate::error::{Context, Result, bail};
use crate::expr::{MAX_NODES, Ports};
use crate::message::message;
use crate::words::{counted, excerpt};

/// The entries so far, and what is known of how they are written.
struct Listing<'a> {
    text: &'a Text,
    reader: &'a mut Reader,
    leaning: Leaning,
    evidence: Evidence<'a>,
    /// Whether lines that could be formulas or tables are formulas.
    among_formulas: bool,
    spelling: Spelling,
    entries: Vec<Entry>,
    /// By entry, if it is a formula.
    habits: Vec<Option<Habits>>,
    style: Style,
    /// That of the polynomials so far.
    field: Option<Field>,
    notes: Vec<Line<'a>>,
    figures: Vec<Line<'a>>,
    /// The note directly above the statement at hand.
    caption: Option<Line<'a>>,
}

fn as_label(note: Line) -> String {
    note.text.split_whitespace().join(" ")
}

impl<'a> Listing<'a> {
    fn pass_over(&mut self, line: Line<'a>) {
        self.notes.push(line);
        if !prose::is_rule(line.code().trim()) {
            self.caption = Some(line);
        }
    }

    /// Adds entries under their own label, or else the note above them.
    fn add(&mut self, entries: Vec<Entry>, label: &str, habits: Option<Habits>) -> Result<()> {
        let caption = self.caption.take().map(as_label);
        let label = Some(label.to_owned()).filter(|label| !label.is_empty()).or(caption);
        for mut entry in entries {
            let bits = match &entry.content {
                Content::Formula(_) => 0,
                Content::Table { table, .. } => table.rows(),
                Content::SBox(sbox) => sbox.outputs() << sbox.inputs(),
            };
            self.reader.count(bits).at(&entry.source)?;
            entry.label = entry.label.or_else(|| label.clone());
            self.entries.push(entry);
            self.habits.push(habits);
        }
        Ok(())
    }

    fn add_formula(&mut self, line: Line, label: &str, parsed: Parsed) -> Result<()> {
        let mut entry = Entry::new(self.text.place(line.number), parsed.content);
        entry.layout = if parsed.by_letters { Layout::Letters } else { Layout::Formula };
        if entry.is_table() && self.leaning != Leaning::Tables {
            bail!(Limit, "{}: the tree is past the limit of {MAX_NODES} nodes", entry.source);
        }
        let declared = labels::declared_inputs(label);
        entry.ports = declared
            .filter(|inputs| entry.terminals().iter().all(|name| inputs.contains(name)))
            .map(Ports::of);
        self.style.juxtaposition |= parsed.habits.juxtaposition;
        self.style.letters |= parsed.by_letters;
        self.add(vec![entry], label, Some(parsed.habits))
    }

    /// Each line of a block as a formula.
    fn add_formulas(&mut self, mut label: &str, block: &Block) -> Result<()> {
        for &line in &block.lines {
            let parsed = written::parse(line.text, label, self.reader.options);
            let parsed = parsed.map_err(|fault| self.text.error(fault.shifted(line.start)))?;
            self.add_formula(line, label, parsed)?;
            label = "";
        }
        Ok(())
    }

    fn add_block(&mut self, label: &str, block: &Block<'a>) -> Result<()> {
        let options = self.reader.options;
        // Among formulas, a lone digit is a damaged formula rather than a table.
        let has_digit = label.is_empty()
            && block.lines.len() < 4
            && block.lines.iter().any(|line| line.text.len() == 1);
        if self.among_formulas && (has_digit || evidence::could_be_formulas(label, block, options))
        {
            return self.add_formulas(label, block);
        }
        let spelling = self.spelling.under_label(label, block.lines[0].text);
        let around = Surroundings { label, caption: self.caption, spelling };
        let read = blocks::read(self.text, block, &around, self.reader)?;
        if let Some(first) =
            read.entries.first().filter(|_| labels::names_an_anf(label) && options.form.is_none())
        {
            let taken =
                format!("{}: took this as a truth table; if it lists the ANF", first.source);
            self.reader.suggest(taken, Form::AnfVector.setting());
        }
        if let Some(header) = block.header.filter(|_| !read.used_header) {
            self.pass_over(header);
        }
        self.add(read.entries, label, None)
    }

    /// Whether a line that can be read as a formula is one, or else a note.
    fn is_formula(&self, statement: &Statement, parsed: &Parsed) -> Result<bool> {
        let options = self.reader.options;
        let code = statement.line.code().trim();
        let strength = evidence::strength(statement, parsed);
        let is_forbidden =
            strength == Strength::Sure && evidence::forbids_formulas(options, self.leaning);
        if is_forbidden || (!self.among_formulas && self.evidence.is_damaged_table(code)) {
            // This fails, and says which character is wrong.
            single_table(code, Form::Hex, options).at(self.text.place(statement.line.number))?;
        }
        Ok(match strength {
            Strength::Sure => true,
            Strength::Name => self.among_formulas,
            Strength::Words => {
                let is_first = self.entries.is_empty() && self.notes.is_empty();
                self.among_formulas
                    && !self.evidence.has_sure_values
                    && statement.label.is_empty()
                    && !self.evidence.is_heading(statement.line, is_first)
            }
        })
    }

    fn read(&mut self, statement: Statement<'a>) -> Result<()> {
        let is_formula = match &statement.body {
            Body::Formula(parsed) => self.is_formula(&statement, parsed)?,
            _ => false,
        };
        let Statement { line, label, body } = statement;
        match body {
            Body::Formula(parsed) if is_formula => self.add_formula(line, &label, parsed),
            Body::Values(block) => self.add_block(&label, &block),
            Body::Indexed(values) => {
                self.add(values.entries(self.text, self.reader.options)?, &label, None)
            }
            Body::Minterms(minterms) => {
                let source = self.text.place(line.number);
                let entry = minterms.entry(source.clone(), &label, self.reader).at(source)?;
                self.add(vec![entry], &label, None)
            }
            Body::Polynomial(written) => {
                let source = self.text.place(line.number);
                let entry = written.entry(self.text, source, &mut self.field, self.reader)?;
                self.add(vec![entry], &label, None)
            }
            Body::Figure => {
                self.figures.push(line);
                Ok(())
            }
            Body::NoteOr(fault) if self.among_formulas && !self.evidence.has_sure_values => {
                Err(self.text.error(fault))
            }
            Body::Formula(_) | Body::Note | Body::NoteOr(_) => {
                self.pass_over(line);
                Ok(())
            }
        }
    }

    /// A command that wants trees says so if it takes possible names for tables.
    fn note_names_as_tables(&mut self) {
        let is_open = !self.among_formulas
            && !self.evidence.has_sure_values
            && self.leaning == Leaning::Trees;
        if let Some(first) = self.evidence.value_lines.first().filter(|_| is_open) {
            let place = self.text.place(first.number);
            let taken =
                format!("{place}: took {} and the rest as truth tables; ", excerpt(first.text));
            self.reader.note(message!(
                taken,
                "if they are formulas, add ",
                Form::Formula.setting()
            ));
        }
    }

    /// Above a table, `Rule 30` is its caption. Where there is nothing else, it is the function.
    fn read_rule_numbers(&mut self) -> Result<()> {
        if self.entries.is_empty()
            && self.reader.options.form.is_none_or(|form| form == Form::Decimal)
        {
            for line in std::mem::take(&mut self.notes) {
                match decimal::rule(self.text, line, self.reader) {
                    Some(entry) => self.add(vec![entry?], "", None)?,
                    None => self.notes.push(line),
                }
            }
        }
        Ok(())
    }

    fn note_figures(&mut self) {
        let Some(first) = self.figures.first() else { return };
        self.reader.note(format!(
            "{}: passed over {} beside the functions, from {}; to make one a table, start \
             it with 0x",
            self.text.place(first.number),
            counted(self.figures.len(), "figure"),
            excerpt(first.text)
        ));
    }

    fn finish(mut self) -> Result<Vec<Entry>> {
        self.read_rule_numbers()?;
        self.note_figures();
        if let Some(&first) = self.notes.first() {
            self.reader.note_passed_over(self.text, first, self.notes.len());
        }
        // The only note of a file with several functions is its title, and no label.
        let functions: usize = self.entries.iter().map(Entry::function_count).sum();
        if let ([title], 2..) = (&self.notes[..], functions) {
            let title = as_label(*title);
            for entry in &mut self.entries {
                entry.label.take_if(|label| *label == title);
            }
        }
        self.note_names_as_tables();
        self.reader.end_text();
        let formulas = self.entries.iter().zip(&self.habits);
        let formulas = formulas
            .filter_map(|(entry, habits)| Some(hints::Written { entry, habits: (*habits)? }));
        hints::note_other_readings(&formulas.collect_vec(), self.style, self.reader);
        numbering::number_alike(&mut self.entries, self.style, self.reader.options)?;
        Ok(self.entries)
    }
}

pub(super) fn entries(text: &Text, leaning: Leaning, reader: &mut Reader) -> Result<Vec<Entry>> {
    let mut statements =
        statements::statements(text, reader.options).map_err(|fault| text.error(fault))?;
    // A user who has said what the text is, or has picked it out, has left no figures in it.
    if reader.options.form.is_none() && !reader.selection.is_given() && leaning != Leaning::Formulas
    {
        statements = figures::set_apart(text, statements, reader);
    }
    let evidence = Evidence::of(text, &statements, reader.options);
    let mut listing = Listing {
        text,
        reader,
        leaning,
        among_formulas: evidence.favours_formulas(leaning),
        spelling: Spelling::of(&evidence.value_lines),
        evidence,
        entries: Vec::new(),
        habits: Vec::new(),
        style: Style::default(),
        field: None,
        notes: Vec::new(),
        figures: Vec::new(),
        caption: None,
    };
    statements.into_iter().try_for_each(|statement| listing.read(statement))?;
    listing.finish()
}
