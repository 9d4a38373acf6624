//! Users' files as text: the one place that decodes them and names positions in them.

use std::{fs::File, io::Read, path::Path};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use itertools::Itertools;

use crate::error::{Context, Error, ErrorKind, Result, bail};
use crate::message::Message;

const MAX_BYTES: u64 = 256 << 20;

/// A failure at a byte offset of some text. [`Text::error`] turns that into a line and a column.
#[derive(Debug)]
pub(crate) struct Fault {
    pub at: usize,
    pub error: Error,
}

impl Fault {
    /// Malformed text.
    pub(crate) fn new(at: usize, message: impl Into<Message>) -> Self {
        Self { at, error: Error::new(ErrorKind::Input, message) }
    }

    /// Text that is past a limit.
    pub(crate) fn limit(at: usize, message: impl Into<Message>) -> Self {
        Self { at, error: Error::new(ErrorKind::Limit, message) }
    }

    /// The same fault in text that has `offset` more bytes before it.
    pub(crate) fn shifted(self, offset: usize) -> Self {
        Self { at: self.at + offset, ..self }
    }
}

/// Decoded text with `\n` line ends, and the name to report it under.
pub(crate) struct Text {
    pub name: String,
    pub content: String,
    /// The bytes were not Unicode, so characters outside ASCII are a guess.
    guessed: bool,
    /// For lines that were picked from a file, their numbers there; else empty.
    numbers: Vec<usize>,
}

/// One line without its end.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    /// From 1.
    pub number: usize,
    /// Its byte offset in the text.
    pub start: usize,
    pub text: &'a str,
}

/// The offset of the first `#` that is not one of VHDL's, as in `16#7c#`; or else the length.
fn comment_start(line: &str) -> usize {
    let mut from = 0;
    while let Some(at) = line[from..].find('#').map(|at| from + at) {
        let digits = line[at + 1..].bytes().take_while(u8::is_ascii_hexdigit).count();
        if digits == 0 || !line[..at].ends_with("16") || !line[at + 1 + digits..].starts_with('#') {
            return at;
        }
        from = at + digits + 2;
    }
    line.len()
}

impl<'a> Line<'a> {
    /// The line up to any comment.
    pub(crate) fn code(&self) -> &'a str {
        if self.text.trim_start().starts_with([';', '%']) {
            return "";
        }
        let code = &self.text[..comment_start(self.text)];
        let code =
            if code.contains('/') { code.split("//").next().unwrap_or_default() } else { code };
        code.trim_end()
    }

    /// At most so many characters, for a glance at a line that may be very long.
    pub(super) fn start_of(&self, most: usize) -> &'a str {
        self.text.char_indices().nth(most).map_or(self.text, |(end, _)| &self.text[..end])
    }

    pub(super) fn only_code(&self) -> Self {
        self.part(0..self.code().len())
    }

    /// Some bytes of the line, without the white space around them.
    pub(super) fn part(&self, range: std::ops::Range<usize>) -> Self {
        let text = self.text[range.clone()].trim_start();
        Self {
            number: self.number,
            start: self.start + range.end - text.len(),
            text: text.trim_end(),
        }
    }

    /// The offset just after it.
    pub(crate) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// A fault at its first character.
    pub(crate) fn fault(&self, message: impl Into<Message>) -> Fault {
        self.locate(Error::new(ErrorKind::Input, message))
    }

    /// Any failure, placed at its first character.
    pub(crate) fn locate(&self, error: Error) -> Fault {
        Fault { at: self.end() - self.text.trim_start().len(), error }
    }
}

/// Whether most pairs of bytes at the start have a zero on this side, and only there.
fn is_mostly_zero(bytes: &[u8], side: usize) -> bool {
    let pairs = bytes.chunks_exact(2).take(256);
    2 * pairs.clone().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > pairs.len()
}

/// UTF-16 without a byte-order mark shows as a zero in every other byte of ASCII text.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    if is_mostly_zero(bytes, 0) {
        Some(UTF_16BE)
    } else {
        is_mostly_zero(bytes, 1).then_some(UTF_16LE)
    }
}

fn read_limited(source: impl Read) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(MAX_BYTES + 1).read_to_end(&mut bytes).map(|_| bytes)
}

impl Text {
    pub(crate) fn new(name: impl Into<String>, content: &str) -> Self {
        // Invisible marks come from joined files and from pasting; Ctrl-Z ends DOS files.
        let changes = [
            ("\u{feff}", ""),
            ("\u{200b}", ""),
            ("\u{1a}", ""),
            ("\r\r\n", "\n"),
            ("\r\n", "\n"),
            ("\r", "\n"),
        ];
        let mut content = content.to_owned();
        for (old, new) in changes {
            // Looking is many times faster than replacing, and most files need no change.
            if content.contains(old) {
                content = content.replace(old, new);
            }
        }
        Self { name: name.into(), content, guessed: false, numbers: Vec::new() }
    }

    /// A text of parts of this one's lines, each with that line's number.
    pub(super) fn picked(&self, parts: Vec<(usize, impl AsRef<str>)>) -> Self {
        Self {
            name: self.name.clone(),
            content: parts.iter().map(|(_, part)| part.as_ref().trim()).join("\n"),
            guessed: self.guessed,
            numbers: parts.iter().map(|&(line, _)| self.number_in_file(line)).collect(),
        }
    }

    pub(super) fn number_in_file(&self, line: usize) -> usize {
        line.checked_sub(1).and_then(|index| self.numbers.get(index).copied()).unwrap_or(line)
    }

    pub(crate) fn decode(name: impl Into<String>, bytes: &[u8]) -> Self {
        let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
        let known = marked
            .or_else(|| unmarked_utf16(bytes))
            .or_else(|| str::from_utf8(bytes).is_ok().then_some(UTF_8));
        let content = known.unwrap_or(WINDOWS_1252).decode_with_bom_removal(bytes).0;
        Self { guessed: known.is_none(), ..Self::new(name, &content) }
    }

    /// Reads a file, or standard input for `-`.
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "stdin".to_owned() } else { path.display().to_string() };
        let bytes = if is_stdin {
            read_limited(std::io::stdin())
        } else {
            File::open(path).and_then(read_limited)
        };
        let bytes = bytes.cannot("read", path)?;
        if bytes.len() as u64 > MAX_BYTES {
            bail!(Limit, "{name}: larger than the limit of {} MiB for one file", MAX_BYTES >> 20);
        }
        Ok(Self::decode(name, &bytes))
    }

    /// Refuses what is not text at all.
    pub(crate) fn check(&self) -> Result<()> {
        match self.content.find('\0') {
            Some(at) => Err(self.error(Fault::new(
                at,
                "a zero byte: this is a binary or damaged file, or UTF-32; save it as UTF-8",
            ))),
            None => Ok(()),
        }
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = Line<'_>> + Clone {
        self.content.split('\n').enumerate().scan(0, |next, (index, text)| {
            let start = std::mem::replace(next, *next + text.len() + 1);
            Some(Line { number: index + 1, start, text })
        })
    }

    /// The lines that hold more than a comment.
    pub(crate) fn code_lines(&self) -> impl Iterator<Item = Line<'_>> + Clone {
        self.lines().filter(|line| !line.code().is_empty())
    }

    /// The first line that holds more than a comment, trimmed; empty if there is none.
    pub(crate) fn first_line(&self) -> &str {
        self.code_lines().next().map_or("", |line| line.text.trim())
    }

    /// `name:line`.
    pub(crate) fn place(&self, line: usize) -> String {
        format!("{}:{}", self.name, self.number_in_file(line))
    }

    /// What may be wrong with a line that the user cannot see.
    fn hint(&self, line: &str) -> &'static str {
        if self.guessed && !line.is_ascii() {
            " (the file is not Unicode and was read as Windows-1252; save it as UTF-8)"
        } else if line.contains('\u{a0}') {
            " (this line has a non-breaking space)"
        } else {
            ""
        }
    }

    /// `name:line:column: message`.
    pub(crate) fn error(&self, fault: Fault) -> Error {
        let before = self.content.get(..fault.at).unwrap_or(&self.content);
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        let line = self.content[line_start..].split('\n').next().unwrap_or_default();
        let place = self.place(before.matches('\n').count() + 1);
        let column = before[line_start..].chars().count() + 1;
        // A column within a picked part is not the file's column.
        let place = if self.numbers.is_empty() { format!("{place}:{column}") } else { place };
        fault.error.at(place).followed_by(self.hint(line))
    }

    /// Reads the text as TOML, with faults at their line and column.
    pub(crate) fn toml<T: serde::de::DeserializeOwned>(&self) -> Result<T> {
        self.check()?;
        toml::from_str(&self.content).map_err(|cause| {
            let fault = Fault::new(cause.span().map_or(0, |span| span.start), cause.message());
            self.error(fault).with_source(cause)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAVED: &str = "¬a\r\n# é\rb";

    fn utf16(to_bytes: fn(u16) -> [u8; 2], mark: &str) -> Vec<u8> {
        format!("{mark}{SAVED}").encode_utf16().flat_map(to_bytes).collect()
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        for bytes in [
            format!("\u{feff}{SAVED}").into_bytes(),
            utf16(u16::to_le_bytes, "\u{feff}"),
            utf16(u16::to_be_bytes, "\u{feff}"),
            utf16(u16::to_le_bytes, ""),
            utf16(u16::to_be_bytes, ""),
            WINDOWS_1252.encode(SAVED).0.into_owned(),
        ] {
            assert_eq!(Text::decode("file", &bytes).content, "¬a\n# é\nb");
        }
    }

    #[test]
    fn columns_count_characters() {
        let text = Text::new("file", "a\n¬¬?");
        assert_eq!(text.error(Fault::new(6, "here")).to_string(), "file:2:3: here");
    }
}
