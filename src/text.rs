//! Users' files as text: the one place that decodes them and names positions in them.

use std::{fs::File, io::Read, path::Path};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Context, Error, Result, bail};

const MAX_BYTES: u64 = 256 << 20;

/// A fault at a byte offset of some text.
#[derive(Debug)]
pub(crate) struct Fault {
    pub at: usize,
    pub message: String,
}

impl Fault {
    pub(crate) fn new(at: usize, message: impl ToString) -> Self {
        Self { at, message: message.to_string() }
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
}

/// One line without its end.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub number: usize,
    pub start: usize,
    pub text: &'a str,
}

impl Line<'_> {
    /// The line up to any comment.
    pub(crate) fn code(&self) -> &str {
        if self.text.trim_start().starts_with([';', '%']) {
            return "";
        }
        let code = self.text.split('#').next().unwrap_or_default();
        code.split("//").next().unwrap_or_default().trim_end()
    }

    pub(crate) fn fault(&self, message: impl ToString) -> Fault {
        Fault::new(self.start + self.text.len() - self.text.trim_start().len(), message)
    }
}

/// UTF-16 without a byte-order mark shows as a zero in every other byte of ASCII text.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(256);
    let mostly_zero = |side: usize| {
        2 * pairs().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > pairs().count()
    };
    [UTF_16BE, UTF_16LE]
        .into_iter()
        .zip([0, 1])
        .find_map(|(encoding, side)| mostly_zero(side).then_some(encoding))
}

impl Text {
    pub(crate) fn new(name: impl Into<String>, content: &str) -> Self {
        // Invisible marks come from joined files and from pasting; Ctrl-Z ends DOS files.
        let content = content.replace(['\u{feff}', '\u{200b}', '\u{1a}'], "");
        let content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        Self { name: name.into(), content, guessed: false }
    }

    pub(crate) fn decode(name: impl Into<String>, bytes: &[u8]) -> Self {
        let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
        let known = marked
            .or_else(|| unmarked_utf16(bytes))
            .or_else(|| str::from_utf8(bytes).is_ok().then_some(UTF_8));
        let (content, ..) = known.unwrap_or(WINDOWS_1252).decode(bytes);
        Self { guessed: known.is_none(), ..Self::new(name, &content) }
    }

    /// Reads a file, or standard input for `-`.
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let (name, reader): (String, Box<dyn Read>) = if path == Path::new("-") {
            ("stdin".to_owned(), Box::new(std::io::stdin()))
        } else {
            (path.display().to_string(), Box::new(File::open(path).cannot("read", path)?))
        };
        let mut bytes = Vec::new();
        reader.take(MAX_BYTES + 1).read_to_end(&mut bytes).cannot("read", path)?;
        if bytes.len() as u64 > MAX_BYTES {
            bail!("{name}: larger than the limit of {} MiB for one file", MAX_BYTES >> 20);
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

    /// `name:line`.
    pub(crate) fn place(&self, line: usize) -> String {
        format!("{}:{line}", self.name)
    }

    /// `name:line:column: message`.
    pub(crate) fn error(&self, fault: Fault) -> Error {
        let (before, after) =
            self.content.split_at_checked(fault.at).unwrap_or((&self.content, ""));
        let line = before.matches('\n').count() + 1;
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        let on_line =
            || before.rsplit('\n').take(1).chain(after.split('\n').take(1)).flat_map(str::chars);
        let hint = if self.guessed && !on_line().all(|symbol| symbol.is_ascii()) {
            " (the file is not Unicode and was read as Windows-1252; save it as UTF-8)"
        } else if on_line().any(|symbol| symbol == '\u{a0}') {
            " (this line has a non-breaking space)"
        } else {
            ""
        };
        Error::new(format!("{}:{column}: {}{hint}", self.place(line), fault.message))
    }

    /// Reads the text as TOML, with faults at their line and column.
    pub(crate) fn toml<T: serde::de::DeserializeOwned>(&self) -> Result<T> {
        self.check()?;
        toml::from_str(&self.content).map_err(|fault| {
            self.error(Fault::new(fault.span().map_or(0, |span| span.start), fault.message()))
        })
    }
}

/// A user's text with spaces for its control characters, so that it cannot leave a line or a comment.
pub(crate) fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// The start of a user's text, fit to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    let start: String = text
        .chars()
        .take(30)
        .map(|symbol| if symbol.is_control() { ' ' } else { symbol })
        .collect();
    format!("`{start}{}`", if text.chars().nth(30).is_some() { ".." } else { "" })
}

/// "1 tree", "2 trees".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let saved = "¬a\r\n# é\rb";
        let utf16 = |to_bytes: fn(u16) -> [u8; 2], mark: &str| -> Vec<u8> {
            format!("{mark}{saved}").encode_utf16().flat_map(to_bytes).collect()
        };
        for bytes in [
            format!("\u{feff}{saved}").into_bytes(),
            utf16(u16::to_le_bytes, "\u{feff}"),
            utf16(u16::to_be_bytes, "\u{feff}"),
            utf16(u16::to_le_bytes, ""),
            utf16(u16::to_be_bytes, ""),
            WINDOWS_1252.encode(saved).0.into_owned(),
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
