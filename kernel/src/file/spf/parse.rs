//! Decodes one instance or header entity.

use memchr::{memchr, memmem};

use super::text;
use crate::file::{Data, Instance, Quirk, SimpleRecord, Span, SyntaxError, Value, excerpt, limits};

type Parsed<T> = Result<T, SyntaxError>;

pub(crate) struct Parser<'a> {
    text: &'a [u8],
    pub at: usize,
    values: usize,
    /// The first place of each quirk met so far.
    pub quirks: Vec<(Quirk, Span)>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a [u8], at: usize) -> Self {
        Self {
            text,
            at,
            values: 0,
            quirks: Vec::new(),
        }
    }

    /// Skips white space and comments, and returns the next byte.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.get(self.at)? {
                b' ' | b'\t' | b'\r' | b'\n' | 0x0c => self.at += 1,
                b'/' if self.text.get(self.at + 1) == Some(&b'*') => {
                    self.at = comment_end(self.text, self.at);
                }
                byte => return Some(byte),
            }
        }
    }

    #[inline(always)]
    pub fn accept(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    #[inline]
    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = &self.text[self.at..];
        let count = rest
            .iter()
            .position(|byte| !wanted(*byte))
            .unwrap_or(rest.len());
        self.at += count;
        &rest[..count]
    }

    /// A name as written, or nothing.
    #[inline(always)]
    pub fn word(&mut self) -> &'a [u8] {
        match self.peek() {
            Some(b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'!') => {
                self.take_while(|byte| NAME_BYTES[usize::from(byte)])
            }
            _ => &[],
        }
    }

    #[cold]
    pub fn expected(&mut self, what: &str) -> SyntaxError {
        if self.peek().is_none() {
            let end = self.text.trim_ascii_end().len();
            return SyntaxError::new(
                Span::new(end, end),
                format!("expected {what}, but the file ends"),
            );
        }
        let rest = &self.text[self.at..];
        let length = 1 + rest[1..]
            .iter()
            .take(20)
            .take_while(|b| !b",();\r\n ".contains(b))
            .count();
        let found = excerpt(&String::from_utf8_lossy(&rest[..length]));
        SyntaxError::new(
            Span::new(self.at, self.at + length),
            format!("expected {what}, found `{found}`"),
        )
    }

    #[inline(always)]
    pub fn expect(&mut self, byte: u8, what: &str) -> Parsed<()> {
        if self.accept(byte) {
            Ok(())
        } else {
            Err(self.expected(what))
        }
    }

    fn note(&mut self, quirk: Quirk, start: usize) {
        if self.quirks.iter().all(|(known, _)| *known != quirk) {
            self.quirks.push((quirk, Span::new(start, self.at)));
        }
    }

    /// `word` is ASCII.
    fn upper_case(&mut self, word: &[u8]) -> String {
        let mut upper = String::from_utf8(word.to_vec()).unwrap_or_default();
        upper.make_ascii_uppercase();
        if upper.as_bytes() != word {
            self.note(Quirk::LowerCase, self.at - word.len());
        }
        upper
    }

    /// `#123`
    #[inline(always)]
    pub fn instance_name(&mut self) -> Parsed<u64> {
        self.expect(b'#', "an instance such as #1=…")?;
        let start = self.at;
        let mut id = 0u64;
        while let Some(digit @ b'0'..=b'9') = self.text.get(self.at) {
            id = id.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
            self.at += 1;
        }
        match self.at - start {
            0 => Err(self.expected("an instance number after #")),
            // Nineteen digits always fit, which spares checking each step.
            1..=19 => Ok(id),
            _ => String::from_utf8_lossy(&self.text[start..self.at])
                .parse()
                .map_err(|_| {
                    SyntaxError::limit(
                        Span::new(start, self.at),
                        "the instance number exceeds 64 bits",
                    )
                }),
        }
    }

    /// `#1=NAME(…);` or `#1=(NAME(…)NAME(…));`
    pub fn instance(&mut self) -> Parsed<Instance> {
        let start = self.at;
        let id = self.instance_name()?;
        self.expect(b'=', "`=`")?;
        let is_complex = self.accept(b'(');
        let mut parts = vec![self.part()?];
        while is_complex && !self.accept(b')') {
            parts.push(self.part()?);
        }
        self.expect(b';', "`;` to end the instance")?;
        Ok(Instance {
            id,
            span: Span::new(start, self.at),
            parts,
            is_complex,
        })
    }

    /// `NAME(…)`
    pub fn part(&mut self) -> Parsed<SimpleRecord> {
        let word = self.word();
        if word.is_empty() {
            return Err(self.expected("an entity name"));
        }
        self.count_value()?;
        let name = self.upper_case(word);
        Ok(SimpleRecord {
            name,
            values: self.list(0)?,
        })
    }

    fn count_value(&mut self) -> Parsed<()> {
        self.values += 1;
        if self.values > limits::VALUES_PER_INSTANCE {
            let message = format!(
                "more than {} values in one instance",
                limits::VALUES_PER_INSTANCE
            );
            return Err(SyntaxError::limit(Span::new(self.at, self.at), message));
        }
        Ok(())
    }

    fn list(&mut self, depth: usize) -> Parsed<Vec<Value>> {
        self.expect(b'(', "`(`")?;
        if self.accept(b')') {
            return Ok(Vec::new());
        }
        // Few entities have more attributes, and few lists more items.
        let mut items = Vec::with_capacity(if depth == 0 { 10 } else { 4 });
        loop {
            items.push(self.value(depth + 1)?);
            if !self.accept(b',') {
                self.expect(b')', "`,` or `)`")?;
                return Ok(items);
            }
        }
    }

    fn value(&mut self, depth: usize) -> Parsed<Value> {
        let first = self.peek();
        let start = self.at;
        self.count_value()?;
        if depth > limits::NESTING {
            let message = format!("brackets are nested more than {} deep", limits::NESTING);
            return Err(SyntaxError::limit(Span::new(start, start), message));
        }
        let data = match first {
            Some(mark @ (b'$' | b'*')) => {
                self.at += 1;
                if mark == b'$' {
                    Data::Omitted
                } else {
                    Data::Derived
                }
            }
            Some(b'#') => Data::Reference(self.instance_name()?),
            Some(b'(') => Data::List(self.list(depth)?),
            Some(b'\'') => self.string()?,
            Some(b'"') => self.binary()?,
            Some(b'.') if !self.text.get(start + 1).is_some_and(u8::is_ascii_digit) => {
                self.enumeration()?
            }
            Some(b'0'..=b'9' | b'+' | b'-' | b'.') => self.number()?,
            _ => self.typed(depth)?,
        };
        Ok(Value {
            span: Span::new(start, self.at),
            data,
        })
    }

    fn typed(&mut self, depth: usize) -> Parsed<Data> {
        let start = self.at;
        let word = self.word();
        let name = self.upper_case(word);
        if name.is_empty() || !self.accept(b'(') {
            self.at = start;
            return Err(self.expected("a value"));
        }
        let inner = self.value(depth + 1)?;
        self.expect(b')', "`)` after a typed value")?;
        Ok(Data::Typed(name.into(), Box::new(inner)))
    }

    fn enumeration(&mut self) -> Parsed<Data> {
        self.at += 1;
        let word = self.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if word.is_empty() {
            return Err(self.expected("an enumeration item"));
        }
        let item = self.upper_case(word);
        self.expect(b'.', "`.` to end the enumeration item")?;
        Ok(Data::Enumeration(item))
    }

    fn binary(&mut self) -> Parsed<Data> {
        self.at += 1;
        let digits = self.take_while(|byte| byte.is_ascii_hexdigit());
        let digits = self.upper_case(digits);
        self.expect(b'"', "`\"` to end the binary value")?;
        Ok(Data::Binary(digits))
    }

    fn string(&mut self) -> Parsed<Data> {
        let (start, source) = (self.at, self.text);
        let Some(end) = string_end(source, start) else {
            return Err(SyntaxError::new(
                Span::new(start, start + 1),
                "the string is never closed",
            ));
        };
        self.at = end;
        Ok(Data::Text(text::decode(
            &source[start + 1..end - 1],
            &mut |quirk| self.note(quirk, start),
        )))
    }

    fn number(&mut self) -> Parsed<Data> {
        let start = self.at;
        let bytes =
            self.take_while(|byte| matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.' | b'E' | b'e'));
        let written = std::str::from_utf8(bytes).unwrap_or_default();
        let point = memchr(b'.', bytes);
        if point.is_none()
            && let Ok(integer) = written.parse()
        {
            return Ok(Data::Integer(integer));
        }
        let span = Span::new(start, self.at);
        match written.parse::<f64>() {
            Ok(real) if real.is_finite() => {
                let follows_digit = |at: usize| at > 0 && bytes[at - 1].is_ascii_digit();
                if !point.is_some_and(follows_digit) || bytes.contains(&b'e') {
                    self.note(Quirk::MalformedReal, start);
                }
                Ok(Data::Real(real))
            }
            Ok(_) => Err(SyntaxError::new(
                span,
                format!("{} is too large for a 64-bit number", excerpt(written)),
            )),
            Err(_) => Err(SyntaxError::new(
                span,
                format!("`{}` is not a number", excerpt(written)),
            )),
        }
    }
}

/// Which bytes a name may hold. The hyphen is for `END-ISO-10303-21`.
const NAME_BYTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'!' | b'-');
        byte += 1;
    }
    table
};

/// The offset after the comment that opens at `start`, or the end of the text.
pub(super) fn comment_end(text: &[u8], start: usize) -> usize {
    memmem::find(&text[start + 2..], b"*/").map_or(text.len(), |found| start + found + 4)
}

/// The offset after the string that opens at `start`.
#[inline]
pub(super) fn string_end(text: &[u8], start: usize) -> Option<usize> {
    let mut at = start + 1;
    loop {
        at += memchr(b'\'', &text[at..])? + 1;
        if text.get(at) != Some(&b'\'') {
            return Some(at);
        }
        at += 1;
    }
}
