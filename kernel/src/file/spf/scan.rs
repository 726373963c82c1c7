//! Finds where each instance starts and what entity it is, without decoding its attributes.

use memchr::{memchr, memchr_iter, memchr3, memmem};

use super::parse::{Parser, comment_end, string_end};
use super::recent::RecentNames;
use crate::file::index::{Entry, Index};
use crate::file::{Entity, SimpleRecord, Span, SyntaxError};

/// Past this many unreadable statements, the text is taken not to be an IFC file.
const MOST_PROBLEMS: usize = 1000;

pub(crate) fn scan(text: &[u8]) -> Result<Index, SyntaxError> {
    let mut scanner = Scanner {
        text,
        parser: Parser::new(text, 0),
        index: Index::default(),
        plain_until: 0,
        recent: RecentNames::new(),
    };
    scanner.file()?;
    Ok(scanner.index)
}

struct Scanner<'a> {
    text: &'a [u8],
    parser: Parser<'a>,
    index: Index,
    /// No comment starts between the parser and here. Comments are rare, so they are sought apart.
    plain_until: usize,
    recent: RecentNames<'a>,
}

impl<'a> Scanner<'a> {
    fn file(&mut self) -> Result<(), SyntaxError> {
        if !self.keyword("ISO-10303-21") {
            return Err(self.parser.expected(
                "an IFC file, which begins with ISO-10303-21; or is XML or a zip archive",
            ));
        }
        self.parser.expect(b';', "`;`")?;
        let mut has_data = false;
        loop {
            if self.keyword("HEADER") {
                self.section(Self::header_entity)?;
            } else if self.keyword("DATA") {
                if !has_data && self.index.header.is_empty() {
                    let span = Span::new(self.parser.at - "DATA".len(), self.parser.at);
                    self.index.problems.push(SyntaxError::new(
                        span,
                        "the HEADER section is missing or empty",
                    ));
                }
                has_data = true;
                let earlier = self.index.problems.len();
                self.section(Self::instance)?;
                self.note_loss(earlier);
            } else if self.keyword("ANCHOR") || self.keyword("REFERENCE") {
                self.section(Self::skip_statement)?;
            } else if !has_data {
                return Err(self.parser.expected("a DATA section"));
            } else if self.keyword("END-ISO-10303-21") {
                return Ok(());
            } else if self.parser.peek() == Some(b'#') {
                return Err(self.parser.expected("no instance after ENDSEC"));
            } else {
                let problem = self.parser.expected("END-ISO-10303-21;");
                self.index.problems.push(problem);
                if self.parser.peek().is_some() {
                    self.note_loss(self.index.problems.len() - 1);
                }
                return Ok(());
            }
        }
    }

    fn note_loss(&mut self, problem: usize) {
        if self.index.loss.is_none() {
            self.index.loss = self.index.problems.get(problem).cloned();
        }
    }

    fn keyword(&mut self, keyword: &str) -> bool {
        self.parser.peek();
        let start = self.parser.at;
        let found = self.parser.word().eq_ignore_ascii_case(keyword.as_bytes());
        if !found {
            self.parser.at = start;
        }
        found
    }

    /// Reads statements up to ENDSEC. One that is unreadable is noted and stepped over.
    fn section(
        &mut self,
        statement: impl Fn(&mut Self) -> Result<(), SyntaxError>,
    ) -> Result<(), SyntaxError> {
        self.skip_statement()?;
        loop {
            let Some(first) = self.parser.peek() else {
                return Err(self.cut_short());
            };
            if first != b'#' && self.keyword("ENDSEC") {
                return self.parser.expect(b';', "`;`");
            }
            let start = self.parser.at;
            if let Err(problem) = statement(self) {
                self.parser.at = self.next_statement(start).ok_or_else(|| self.cut_short())?;
                self.index.problems.push(problem);
                if self.index.problems.len() > MOST_PROBLEMS {
                    return Err(self.index.problems.swap_remove(0));
                }
            }
        }
    }

    fn cut_short(&self) -> SyntaxError {
        let end = self.text.trim_ascii_end().len();
        SyntaxError::new(
            Span::new(end, end),
            "the file is cut short: it ends before ENDSEC, or within a comment",
        )
    }

    /// After a fault nothing tells strings from the rest, so this looks for `;` before a line
    /// break or an instance.
    fn next_statement(&self, start: usize) -> Option<usize> {
        memchr_iter(b';', &self.text[start..])
            .map(|found| start + found + 1)
            .find(|&after| {
                let next = self.text[after..]
                    .iter()
                    .find(|byte| !matches!(byte, b' ' | b'\t'));
                matches!(next, Some(b'\r' | b'\n' | b'#' | b'E'))
            })
    }

    fn header_entity(&mut self) -> Result<(), SyntaxError> {
        let mut parser = Parser::new(self.text, self.parser.at);
        let part: SimpleRecord = parser.part()?;
        parser.expect(b';', "`;`")?;
        self.parser.at = parser.at;
        self.index.header.push(part);
        Ok(())
    }

    #[inline]
    fn instance(&mut self) -> Result<(), SyntaxError> {
        let start = self.parser.at;
        let id = self.parser.instance_name()?;
        self.parser.expect(b'=', "`=`")?;
        let kind = self.kind(start);
        self.index.entries.push(Entry {
            id,
            offset: start as u32,
            entity: kind,
        });
        self.skip_statement()
    }

    /// The kind of the instance at `start`, whose entity comes next.
    #[inline]
    fn kind(&mut self, start: usize) -> Entity {
        self.parser.peek();
        let rest = &self.text[self.parser.at..];
        if let Some(kind) = self.recent.kind(rest) {
            return kind;
        }
        let name = self.entity_name();
        if name.is_empty() {
            return self.complex_kind(start);
        }
        let kind = Entity::named(name);
        self.recent.remember(rest, name.len(), kind);
        kind
    }

    /// The name that comes next. Finding its `(` with one vector search is several times faster
    /// than reading it byte by byte, and is right unless a comment intervenes.
    #[inline]
    fn entity_name(&mut self) -> &'a [u8] {
        const LONGEST_NAME: usize = 64;
        let (start, text) = (self.parser.at, self.text);
        let window = text
            .get(start..self.plain_until.min(start + LONGEST_NAME))
            .unwrap_or_default();
        match memchr(b'(', window) {
            Some(length) => window[..length].trim_ascii_end(),
            None => self.parser.word(),
        }
    }

    #[cold]
    fn complex_kind(&self, start: usize) -> Entity {
        let parts = Parser::new(self.text, start)
            .instance()
            .map(|instance| instance.parts);
        let kinds = parts
            .unwrap_or_default()
            .into_iter()
            .map(|part| Entity::named(part.name.as_bytes()));
        kinds
            .max_by_key(|kind| kind.ancestry().count())
            .unwrap_or(Entity::Other)
    }

    /// Moves past the next `;` that is in no string or comment.
    #[inline(always)]
    fn skip_statement(&mut self) -> Result<(), SyntaxError> {
        let text = self.text;
        loop {
            let from = self.parser.at;
            if self.plain_until <= from {
                self.plain_until = plain_until(text, from);
            }
            let Some(found) = memchr3(b';', b'\'', b'=', &text[from..self.plain_until]) else {
                self.parser.at = match &text[self.plain_until..] {
                    [] => return Err(self.cut_short()),
                    [b'/', b'*', ..] => comment_end(text, self.plain_until),
                    _ => self.plain_until,
                };
                continue;
            };
            let at = from + found;
            self.parser.at = at + 1;
            match text[at] {
                b';' => return Ok(()),
                b'=' => {
                    if let Some(next) = instance_after_bracket(&text[from..at]) {
                        self.parser.at = from + next;
                        return Ok(());
                    }
                }
                _ => {
                    self.parser.at = string_end(text, at).unwrap_or(text.len());
                    // A lone apostrophe would turn the rest of the file inside out.
                    if !matches!(self.parser.peek(), Some(b',' | b')' | b';')) {
                        let message =
                            "the string is not closed, or holds an apostrophe that is not doubled";
                        return Err(SyntaxError::new(Span::new(at, at + 1), message));
                    }
                }
            }
        }
    }
}

/// The next `/*`, or a place one cache's worth ahead, so that the scan finds in
/// the cache what this search has read.
fn plain_until(text: &[u8], from: usize) -> usize {
    let ahead = text.len().min(from + (1 << 16));
    let with_next_byte = &text[from..text.len().min(ahead + 1)];
    memmem::find(with_next_byte, b"/*").map_or(ahead, |found| from + found)
}

/// Where `#1` starts if `before_equals` ends in `) #1`: the instance before has lost its `;`.
/// Decoding that one reports it, and this one is not lost with it.
#[cold]
fn instance_after_bracket(before_equals: &[u8]) -> Option<usize> {
    let start = memchr::memrchr(b'#', before_equals)?;
    let is_number = before_equals[start + 1..]
        .trim_ascii_end()
        .iter()
        .all(u8::is_ascii_digit);
    (is_number && before_equals[..start].trim_ascii_end().ends_with(b")")).then_some(start)
}
