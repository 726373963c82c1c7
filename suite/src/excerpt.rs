//! The line of a file that a finding marks, cut to a readable length.

use std::ops::Range;

use ifc_gauge_kernel::{Finding, Model};

use crate::text;

/// Bytes shown before the mark, of it and after it. A whole file may be one line.
const BEFORE: usize = 120;
const MARKED: usize = 100;
const AFTER: usize = 60;

/// Printable text on one line.
pub(crate) struct Excerpt {
    pub text: String,
    pub marked: Range<usize>,
}

impl Excerpt {
    /// `None` if the finding concerns the whole file.
    pub(crate) fn of(model: &Model, finding: &Finding) -> Option<Self> {
        let source = model.source();
        let span = visible(source, finding.span.clone())?;
        let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let reach = |from: usize, most: usize| {
            from + source[from..]
                .iter()
                .take(most)
                .take_while(|byte| !is_break(byte))
                .count()
        };
        let start = span.start
            - source[..span.start]
                .iter()
                .rev()
                .take(BEFORE)
                .take_while(|byte| !is_break(byte))
                .count();
        let mark_end = reach(span.start, span.len().min(MARKED));
        let end = if mark_end < span.end {
            mark_end
        } else {
            reach(mark_end, AFTER)
        };
        let ellipsis = |beyond: Option<&u8>| {
            if beyond.is_some_and(|byte| !is_break(byte)) {
                "…"
            } else {
                ""
            }
        };
        let mut text = format!(
            "{}{}",
            ellipsis(source[..start].last()),
            shown(&source[start..span.start])
        );
        let mark_start = text.len();
        text += &shown(&source[span.start..mark_end]);
        let marked = mark_start..text.len();
        text += &shown(&source[mark_end..end]);
        text += ellipsis(source.get(end));
        Some(Self { text, marked })
    }
}

/// A place between two bytes is marked by the one after it, or at the end of the text by the last.
fn visible(source: &[u8], span: Range<usize>) -> Option<Range<usize>> {
    if span.end == 0 {
        return None;
    }
    if !source.get(span.clone())?.is_empty() {
        return Some(span);
    }
    let last = source.trim_ascii_end().len().checked_sub(1)?;
    Some(span.start.min(last)..span.start.min(last) + 1)
}

fn shown(bytes: &[u8]) -> String {
    text::printable(&String::from_utf8_lossy(bytes)).replace('\t', " ")
}
