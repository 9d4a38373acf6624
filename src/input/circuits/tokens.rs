//! The tokens of Verilog, without comments, attributes and `timescale`.

use std::sync::LazyLock;

use regex::Regex;

use crate::input::literals::pattern;
use crate::input::text::Fault;
use crate::words::excerpt;

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub at: usize,
    /// Empty at the end of the file. An escaped name has its backslash.
    pub text: &'a str,
}

impl Token<'_> {
    pub(super) fn is_name(self) -> bool {
        self.text
            .starts_with(|first: char| first.is_ascii_alphabetic() || matches!(first, '_' | '\\'))
    }

    /// `\a ` and `a` are the same name.
    pub(super) fn name(self) -> String {
        // gpcons writes a backquote so, since some tools would take it for a macro.
        self.text.strip_prefix('\\').unwrap_or(self.text).replace("#60", "`")
    }

    pub(super) fn unexpected(self, wanted: &str) -> Fault {
        let found = if self.text.is_empty() {
            "the end of the file".to_owned()
        } else {
            excerpt(self.text)
        };
        Fault::new(self.at, format!("expected {wanted}, but found {found}"))
    }
}

pub(super) struct Tokens<'a> {
    text: &'a str,
    pub next: Token<'a>,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut tokens = Self { text, next: Token { at: 0, text: "" } };
        tokens.advance();
        tokens
    }

    /// Returns the next token, and moves on.
    pub(super) fn advance(&mut self) -> Token<'a> {
        static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
            pattern(
                r"(?x) ^(?: \\\S+ | [0-9]*'[A-Za-z][0-9A-Za-z_?]* | [A-Za-z0-9_$]+
                | ~[\^&|] | \^~ | && | \|\| | [=!<>]= | >> | << | \S )",
            )
        });
        let mut rest = self.text[self.next.at + self.next.text.len()..].trim_start();
        let skipped = [["//", "\n"], ["`timescale", "\n"], ["/*", "*/"], ["(*", "*)"]];
        while let Some([opening, closing]) =
            skipped.iter().find(|[opening, _]| rest.starts_with(opening))
        {
            rest = rest[opening.len()..]
                .split_once(closing)
                .map_or("", |(_, after)| after)
                .trim_start();
        }
        let text = TOKEN.find(rest).map_or("", |token| token.as_str());
        std::mem::replace(&mut self.next, Token { at: self.text.len() - rest.len(), text })
    }

    pub(super) fn take(&mut self, text: &str) -> bool {
        let is_next = self.next.text == text;
        if is_next {
            self.advance();
        }
        is_next
    }

    pub(super) fn expect(&mut self, text: &str) -> Result<(), Fault> {
        if self.take(text) { Ok(()) } else { Err(self.next.unexpected(&format!("`{text}`"))) }
    }

    pub(super) fn name(&mut self) -> Result<Token<'a>, Fault> {
        if self.next.is_name() { Ok(self.advance()) } else { Err(self.next.unexpected("a name")) }
    }

    pub(super) fn number(&mut self) -> Result<u32, Fault> {
        let token = self.advance();
        token.text.parse().map_err(|_| token.unexpected("a number"))
    }
}
